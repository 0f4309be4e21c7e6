//! Between nalgebra's types and the core's.

use crate::linalg::view::Matrix;
use core::ffi::CStr;
use nalgebra::{DMatrix, DVector};

pub fn view<'a>(name: &'static CStr, matrix: &'a DMatrix<f64>) -> Matrix<'a> {
    Matrix::new(name, matrix.as_slice(), matrix.nrows(), matrix.ncols(), matrix.nrows())
}

pub fn vector(len: usize, entry: impl Fn(usize) -> f64) -> DVector<f64> {
    DVector::from_fn(len, |i, _| entry(i))
}
