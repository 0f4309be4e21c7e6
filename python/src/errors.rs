//! The library's errors as exceptions, in terms of the Python call's own arguments.

use ilsq::Error;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

pyo3::import_exception!(ilsq._errors, InputError);

/// Becomes an int or a tuple, either of which indexes the caller's array.
#[derive(IntoPyObject)]
pub enum Index {
    Entry(usize),
    RowAndColumn(usize, usize),
}

pub fn input_error(message: String, cause: &'static str, index: Option<Index>) -> PyErr {
    InputError::new_err((message, cause, index))
}

/// An entry of a covariance that its mirror image does not match.
#[derive(Clone, Copy)]
pub struct Asymmetry {
    pub row: usize,
    pub column: usize,
    pub is_finite: bool,
}

/// Why a problem is refused. A stack may have a million, so this holds no text.
#[derive(Clone, Copy)]
pub enum Fault {
    Library(Error),
    Asymmetry(Asymmetry),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl Fault {
    pub fn cause(self) -> &'static str {
        match self {
            Self::Library(error) => error.name(),
            Self::Asymmetry(it) if it.is_finite => "not_symmetric",
            Self::Asymmetry(_) => "not_finite",
        }
    }

    /// The arguments are those of [`about`].
    pub fn about(self, matrix: &str, rows: usize) -> PyErr {
        match self {
            Self::Library(error) => about(matrix, rows)(error),
            Self::Asymmetry(Asymmetry { row, column, is_finite }) => {
                let fault = if is_finite { "not symmetric" } else { "NaN or infinite" };
                let (i, j) = (row.max(column), row.min(column));
                let message = format!("{matrix} is {fault} at [{i}, {j}] or [{j}, {i}]");
                input_error(message, self.cause(), Some(Index::RowAndColumn(row, column)))
            }
        }
    }
}

/// Many of the library's errors name no argument. For those, `matrix` is the one at fault.
fn message(error: Error, matrix: &str) -> String {
    match error {
        Error::NotFinite(argument, _) => {
            let name = argument.to_string();
            // `mimo` has its own name for the library's A.
            let name = if matrix == "h" && name == "a" { matrix } else { &name };
            format!("{name} has an entry that is NaN or infinite")
        }
        Error::NotPositiveDefinite(_) => format!("{matrix} is not positive definite"),
        Error::RankDeficient(_) => {
            format!("{matrix} is rank deficient, or too ill-conditioned for double precision")
        }
        Error::EmptyBox(_) => "lower and upper leave an unknown no integer".into(),
        Error::Underdetermined | Error::TooLarge => format!("{matrix}: {error}"),
        Error::NotRepresentable => {
            let estimate = if matches!(matrix, "w" | "Qahat") { "x_hat" } else { "y" };
            format!("{estimate} or {matrix} is out of range: {error}")
        }
        Error::SizeOverflow => "count is too large".into(),
        _ => error.to_string(),
    }
}

/// The library counts a matrix's entries down its columns, of which each has `rows`.
fn index(error: Error, rows: usize) -> Option<Index> {
    match error {
        Error::NotFinite(argument, index) | Error::NotInteger(argument, index) => {
            Some(match argument.to_string().as_str() {
                "w" | "a" | "b" | "q_b" | "q_bx" => Index::RowAndColumn(index % rows, index / rows),
                _ => Index::Entry(index),
            })
        }
        Error::NotPositiveDefinite(index)
        | Error::RankDeficient(index)
        | Error::EmptyBox(index) => Some(Index::Entry(index)),
        _ => None,
    }
}

fn exception(error: Error, message: String, index: Option<Index>) -> PyErr {
    match error {
        Error::OutOfMemory => PyMemoryError::new_err(message),
        _ => input_error(message, error.name(), index),
    }
}

/// The library names a refused setting as Python's keyword does.
pub fn about_setting(error: Error) -> PyErr {
    exception(error, error.to_string(), None)
}

/// For a call whose matrices all have this many rows, and are together called `matrix`.
pub fn about(matrix: &str, rows: usize) -> impl Fn(Error) -> PyErr {
    move |error| exception(error, message(error, matrix), index(error, rows))
}

/// For a call with `n` ambiguities and `p` real parameters, which the library numbers in that order.
pub fn about_float_solution(n: usize, p: usize) -> impl Fn(Error) -> PyErr {
    move |error| match error {
        Error::NotPositiveDefinite(unknown) if unknown >= n => {
            about("the joint covariance of w, q_b and q_bx", n + p)(error)
        }
        Error::NotFinite(argument, _) if argument.to_string() != "w" => about("w", p)(error),
        _ => about("w", n)(error),
    }
}

/// For `compat.mlambda`, whose `n` unknowns come under cssrlib's names.
pub fn in_cssrlib_terms(error: Error, n: usize) -> PyErr {
    let text = message(error, "Qahat");
    let rename = |word| match word {
        "w" => "Qahat",
        "x_hat" => "ahat",
        "count" => "ncands",
        other => other,
    };
    exception(error, text.split(' ').map(rename).collect::<Vec<_>>().join(" "), index(error, n))
}
