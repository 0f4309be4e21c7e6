//! Keywords, as the settings of a context. `None` leaves the library's default.

use crate::errors::about;
use crate::names;
use ilsq::Context;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

/// The node limit, the reduction, the search, δ, and whether to run portable code.
#[derive(FromPyObject)]
pub struct Settings(Option<u64>, PyBackedStr, PyBackedStr, Option<f64>, bool);

impl Settings {
    pub fn context(self) -> PyResult<Context> {
        let Self(node_limit, reduction, search, delta, portable) = self;
        let mut context = Context::new();
        context.set_reduction(names::reduction(&reduction)?);
        context.set_search(names::search(&search)?);
        context.set_portable(portable);
        node_limit.map_or(Ok(()), |it| context.set_node_limit(it)).map_err(about("node_limit"))?;
        delta.map_or(Ok(()), |it| context.set_delta(it)).map_err(about("delta"))?;
        Ok(context)
    }
}

/// The failure rate, the least ratio and the smallest subset.
#[derive(FromPyObject)]
pub struct Acceptance(Option<f64>, Option<f64>, Option<usize>);

impl Acceptance {
    pub fn apply(self, context: &mut Context) -> PyResult<()> {
        let Self(failure_rate, min_ratio, min_fixed) = self;
        failure_rate
            .map_or(Ok(()), |it| context.set_failure_rate(it))
            .map_err(about("failure_rate"))?;
        min_ratio.map_or(Ok(()), |it| context.set_min_ratio(it)).map_err(about("min_ratio"))?;
        min_fixed.map_or(Ok(()), |it| context.set_min_fixed(it)).map_err(about("min_fixed"))
    }
}
