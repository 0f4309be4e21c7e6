//! Arrays cross the boundary as bytes. That ties the module to no version of NumPy, and no other
//! thread can change an input during a call.

use ilsq::nalgebra::{DMatrix, DVector, DefaultAllocator, Dim, Dyn, OMatrix, allocator::Allocator};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};

/// What a filter's rounding can do to a covariance, relative to the standard deviations.
const ASYMMETRY_TOLERANCE: f64 = 1e-6;

/// Doubles by columns, and the numbers of rows and columns.
pub type Packed<'py> = (Bound<'py, PyBytes>, usize, usize);

fn doubles(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().map(|&chunk| f64::from_ne_bytes(chunk)).collect()
}

pub fn vector(bytes: &[u8]) -> DVector<f64> {
    DVector::from_vec(doubles(bytes))
}

pub fn matrix((bytes, rows, columns): Packed) -> DMatrix<f64> {
    DMatrix::from_vec(rows, columns, doubles(bytes.as_bytes()))
}

/// A square matrix, refused unless both triangles agree. The library would read only the lower.
pub fn covariance(name: &str, packed: Packed) -> PyResult<DMatrix<f64>> {
    let w = matrix(packed);
    let (n, entries) = (w.nrows(), w.as_slice());
    let deviations: Vec<f64> = entries.iter().step_by(n + 1).map(|it| it.abs().sqrt()).collect();
    for (j, &deviation) in deviations.iter().enumerate() {
        // The library refuses a variance that is not finite.
        let allowed = |i: usize| ASYMMETRY_TOLERANCE * deviation * deviations[i];
        let gap = |i: usize| (entries[i + j * n] - entries[j + i * n]).abs();
        if let Some(i) = (j + 1..n).find(|&i| gap(i) > allowed(i) || gap(i).is_nan()) {
            let fault = if gap(i).is_finite() { "not symmetric" } else { "NaN or infinite" };
            return Err(PyValueError::new_err(format!(
                "{name} is {fault} at [{i}, {j}] or [{j}, {i}]"
            )));
        }
    }
    Ok(w)
}

pub fn columns<'py, C: Dim>(
    py: Python<'py>,
    values: &OMatrix<f64, Dyn, C>,
) -> Bound<'py, PyByteArray>
where
    DefaultAllocator: Allocator<Dyn, C>,
{
    let chunks: Vec<[u8; 8]> = values.as_slice().iter().map(|it| it.to_ne_bytes()).collect();
    PyByteArray::new(py, chunks.as_flattened())
}
