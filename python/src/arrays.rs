//! The arrays of one problem cross the boundary as bytes. That ties the module to no version of NumPy,
//! and no other thread can change an input during a call.

use crate::errors::{Asymmetry, Fault};
use ilsq::FloatSolution;
use ilsq::nalgebra::{DMatrix, DVector, DefaultAllocator, Dim, Dyn, OMatrix, allocator::Allocator};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};

/// A filter's rounding leaves a covariance slightly asymmetric. Entries (i, j) and (j, i) may differ
/// by this much times the standard deviations of i and j.
const ASYMMETRY_TOLERANCE: f64 = 1e-6;

/// This and the next read the attributes of their namesakes in `ilsq/_records.py`.
#[derive(FromPyObject)]
pub struct Packed<'py> {
    doubles: Bound<'py, PyBytes>,
    rows: usize,
    columns: usize,
}

#[derive(FromPyObject)]
pub struct PackedFloatSolution<'py> {
    w: Packed<'py>,
    x_hat: Bound<'py, PyBytes>,
    b_hat: Bound<'py, PyBytes>,
    q_b: Packed<'py>,
    q_bx: Packed<'py>,
}

/// The arrays that a [`FloatSolution`] borrows.
pub struct OwnedFloatSolution {
    w: DMatrix<f64>,
    x_hat: DVector<f64>,
    b_hat: DVector<f64>,
    q_b: DMatrix<f64>,
    q_bx: DMatrix<f64>,
}

impl OwnedFloatSolution {
    pub fn new(packed: PackedFloatSolution) -> PyResult<Self> {
        Ok(Self {
            w: covariance("w", packed.w)?,
            x_hat: vector(packed.x_hat.as_bytes()),
            b_hat: vector(packed.b_hat.as_bytes()),
            q_b: covariance("q_b", packed.q_b)?,
            q_bx: matrix(packed.q_bx),
        })
    }

    pub fn borrowed(&self) -> FloatSolution<'_> {
        let Self { w, x_hat, b_hat, q_b, q_bx } = self;
        FloatSolution { w, x_hat, b_hat, q_b, q_bx }
    }
}

fn doubles(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().map(|&chunk| f64::from_ne_bytes(chunk)).collect()
}

pub fn vector(bytes: &[u8]) -> DVector<f64> {
    DVector::from_vec(doubles(bytes))
}

pub fn matrix(packed: Packed) -> DMatrix<f64> {
    DMatrix::from_vec(packed.rows, packed.columns, doubles(packed.doubles.as_bytes()))
}

/// A square matrix, refused unless both triangles agree. The library would read only the lower.
pub fn covariance(name: &str, packed: Packed) -> PyResult<DMatrix<f64>> {
    let w = matrix(packed);
    check_symmetry(&w).map_err(|fault| fault.about(name, w.nrows()))?;
    Ok(w)
}

pub fn check_symmetry(w: &DMatrix<f64>) -> Result<(), Fault> {
    let (n, entries) = (w.nrows(), w.as_slice());
    let deviations: Vec<f64> = entries.iter().step_by(n + 1).map(|it| it.abs().sqrt()).collect();
    for (j, &deviation) in deviations.iter().enumerate() {
        // A variance that is not finite lets any gap pass here, and the library then refuses it.
        let allowed = |i: usize| ASYMMETRY_TOLERANCE * deviation * deviations[i];
        let gap = |i: usize| (entries[i + j * n] - entries[j + i * n]).abs();
        if let Some(i) = (j + 1..n).find(|&i| gap(i) > allowed(i) || gap(i).is_nan()) {
            let is_upper = entries[i + j * n].is_finite() && !entries[j + i * n].is_finite();
            let (row, column) = if is_upper { (j, i) } else { (i, j) };
            return Err(Fault::Asymmetry(Asymmetry { row, column, is_finite: gap(i).is_finite() }));
        }
    }
    Ok(())
}

/// The entries as doubles, column after column.
pub fn columns<C: Dim>(py: Python, values: &OMatrix<f64, Dyn, C>) -> Py<PyByteArray>
where
    DefaultAllocator: Allocator<Dyn, C>,
{
    let chunks: Vec<[u8; 8]> = values.as_slice().iter().map(|it| it.to_ne_bytes()).collect();
    PyByteArray::new(py, chunks.as_flattened()).unbind()
}
