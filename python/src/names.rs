//! The settings that Python chooses by name. The names are the library's.

use crate::errors::input_error;
use ilsq::{Reduction, Search, SuccessRate};
use pyo3::PyResult;

fn choose<T: Copy, All: Iterator<Item = T>>(
    argument: &str,
    given: &str,
    all: fn() -> All,
    name: fn(T) -> &'static str,
) -> PyResult<T> {
    all().find(|&choice| name(choice).eq_ignore_ascii_case(given)).ok_or_else(|| {
        let known: Vec<_> = all().map(name).collect();
        let message = format!("{argument} must be one of {known:?}, not {given:?}");
        input_error(message, "bad_parameter", None)
    })
}

pub fn reduction(given: &str) -> PyResult<Reduction> {
    choose("reduction", given, Reduction::all, Reduction::name)
}

pub fn search(given: &str) -> PyResult<Search> {
    choose("search", given, Search::all, Search::name)
}

pub fn formula(given: &str) -> PyResult<SuccessRate> {
    choose("formula", given, SuccessRate::all, SuccessRate::name)
}
