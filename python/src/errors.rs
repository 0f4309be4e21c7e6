//! The library's errors as exceptions that name a Python argument.

use ilsq::Error;
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyValueError};

/// `matrix` is the argument that is meant where the library names none.
fn message(error: Error, matrix: &str) -> String {
    match error {
        // The library's index counts by columns, and a complex number as two.
        Error::NotFinite(argument, _) => format!("{argument} has an entry that is NaN or infinite"),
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

fn exception(error: Error, message: String) -> PyErr {
    match error {
        Error::OutOfMemory => PyMemoryError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub fn about(matrix: &str) -> impl Fn(Error) -> PyErr {
    move |error| exception(error, message(error, matrix))
}

pub fn about_joint_covariance(error: Error, ambiguities: usize) -> PyErr {
    match error {
        Error::NotPositiveDefinite(index) if index >= ambiguities => {
            about("the joint covariance of w, q_b and q_bx")(error)
        }
        _ => about("w")(error),
    }
}

pub fn in_cssrlib_terms(error: Error) -> PyErr {
    let text = message(error, "Qahat");
    let rename = |word| match word {
        "w" => "Qahat",
        "x_hat" => "ahat",
        "count" => "ncands",
        other => other,
    };
    exception(error, text.split(' ').map(rename).collect::<Vec<_>>().join(" "))
}
