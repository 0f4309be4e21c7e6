//! What the compiled functions return. An array is a bytearray of doubles, column after column.

use crate::arrays::columns;
use ilsq::{Candidates, Context};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

type Buffer = Py<PyByteArray>;

#[pyclass(frozen, get_all)]
pub struct Found {
    points: Buffer,
    sq_norms: Buffer,
    outcome: &'static str,
    nodes: u64,
}

impl Found {
    pub fn new(py: Python, best: &Candidates, context: &Context) -> Self {
        Self {
            points: columns(py, &best.points),
            sq_norms: columns(py, &best.sq_norms),
            outcome: best.outcome.name(),
            nodes: context.report().nodes,
        }
    }
}

#[pyclass(frozen, get_all)]
pub struct FoundMixed {
    pub integers: Py<Found>,
    pub reals: Buffer,
}

#[pyclass(frozen, get_all)]
pub struct Estimated {
    pub found: Py<Found>,
    pub fixed: usize,
    pub success_rate: f64,
    pub ratio: Option<f64>,
    pub averaged: u64,
}

#[pyclass(frozen, get_all)]
pub struct Conditioned {
    pub b: Buffer,
    pub q_b: Buffer,
    pub outcome: &'static str,
}

#[pyclass(frozen, get_all)]
pub struct Resolved {
    pub decision: &'static str,
    pub outcome: &'static str,
    pub x: Buffer,
    /// One byte for each ambiguity.
    pub is_fixed: Buffer,
    pub b: Buffer,
    pub q_b: Buffer,
    pub fixed: usize,
    pub ratio: f64,
    pub success_rate: f64,
    pub probability: f64,
    pub variance_factor: f64,
}

#[pyclass(frozen, get_all)]
pub struct Factors {
    pub z: Buffer,
    pub z_inverse: Buffer,
    pub l: Buffer,
    pub d: Buffer,
    pub z_hat: Buffer,
    pub outcome: &'static str,
}

#[pyclass(frozen, get_all)]
pub struct Rate {
    pub rate: f64,
    pub outcome: &'static str,
}

/// What is left to tell of a stack, whose results are in the caller's arrays.
#[pyclass(frozen, get_all)]
pub struct Tally {
    pub nodes: u64,
    /// The statuses that the problems' codes stand for.
    pub names: Vec<&'static str>,
    /// The first problem that was refused, and what a single call would have raised.
    pub refusal: Option<(usize, Py<PyBaseException>)>,
}
