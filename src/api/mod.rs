//! The safe Rust interface, over nalgebra's matrices.

mod context;
mod gnss;
mod quadratic;
mod results;
mod standard;

pub use context::Context;
pub use gnss::{Estimate, FixedSolution, FloatSolution, Resolution};
pub use results::{
    Candidates, MixedCandidates, QuadraticForm, ReducedQuadratic, ReducedStandard, StandardForm,
};

use crate::linalg::view::Matrix;
use core::ffi::CStr;
use nalgebra::{DMatrix, DVector};

fn view<'a>(name: &'static CStr, matrix: &'a DMatrix<f64>) -> Matrix<'a> {
    Matrix::new(name, matrix.as_slice(), matrix.nrows(), matrix.ncols(), matrix.nrows())
}

fn vector(len: usize, entry: impl Fn(usize) -> f64) -> DVector<f64> {
    DVector::from_fn(len, |i, _| entry(i))
}
