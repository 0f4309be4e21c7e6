//! What the unit tests share: the problems and references of `tests/support`, and scratch memory.

// The unit tests use a part of each file.
#![allow(dead_code)]

#[path = "../tests/support/box_cases.rs"]
pub mod box_cases;
#[path = "../tests/support/brute_force.rs"]
pub mod brute_force;
#[path = "../tests/support/families/mod.rs"]
pub mod families;
#[path = "../tests/support/native.rs"]
mod native;
#[path = "../tests/support/oracle/mod.rs"]
pub mod oracle;
#[path = "../tests/support/random.rs"]
pub mod random;
#[path = "../tests/support/recorded.rs"]
pub mod recorded;
#[path = "../tests/support/skips.rs"]
mod skips;
#[path = "../tests/support/sky.rs"]
pub mod sky;
#[path = "../tests/support/viterbi.rs"]
pub mod viterbi;

use crate::engine::{Call, Engine, Memory};
use crate::linalg::scratch::{Scratch, padded};
use crate::linalg::view;
use crate::problem::design::Design;
use crate::problem::shortlist::Shortlist;

pub type Matrix = nalgebra::DMatrix<f64>;
pub type Vector = nalgebra::DVector<f64>;

pub const AMPLE_BYTES: usize = 1 << 20;

pub fn rows<const N: usize>(rows: &[[f64; N]]) -> Matrix {
    Matrix::from_row_slice(rows.len(), N, rows.as_flattened())
}

/// Runs `work` as one call with this many bytes of scratch memory.
pub fn in_call<T>(bytes: usize, work: impl FnOnce(Call, Scratch) -> T) -> T {
    let mut engine = Engine::new(Memory::growing());
    let (call, scratch) = engine.begin(bytes as u64 / 8).unwrap();
    work(call, scratch)
}

pub fn view_of(a: &Matrix) -> view::Matrix<'_> {
    view::Matrix::new(c"a", a.as_slice(), a.nrows(), a.ncols(), a.nrows())
}

pub fn design_of<'a>(a: &'a Matrix, y: &'a Vector) -> Design<'a> {
    Design { real: None, a: view_of(a), y: Some(y.as_slice()) }
}

pub fn padded_point(x: &[f64]) -> Vec<f64> {
    (0..padded(x.len())).map(|i| x.get(i).copied().unwrap_or(0.0)).collect()
}

/// The list's points of `n` unknowns and their values, best first. The list stays as it is.
pub fn contents_of(list: &Shortlist, n: usize) -> (Matrix, Vec<f64>) {
    let mut entries: Vec<_> = (0..list.len()).map(|slot| list.in_slot(slot)).collect();
    entries.sort_by(|a, b| a.1.partial_cmp(&b.1).unwrap());
    let points = Matrix::from_fn(n, entries.len(), |i, rank| entries[rank].0[i]);
    (points, entries.iter().map(|(_, value)| value.high).collect())
}
