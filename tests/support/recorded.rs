//! The recorded GNSS problems, read in place from `../shared/data`, which users do not have.

use super::native::source;
use super::skips::{excuse, skip};
use super::{Matrix, Vector};
use std::path::PathBuf;

pub const REAL_SETS: [&str; 7] = [
    "gps_l1",
    "gps_dual",
    "multi_l1",
    "multi_dual",
    "multi_triple",
    "multi_triple_filtered",
    "multi_triple_iono",
];

pub struct Recorded {
    pub w: Matrix,
    pub x_hat: Vector,
    /// The best and the second best point.
    pub points: Matrix,
    pub sq_norms: [f64; 2],
}

/// A path under `../shared`, or `None` after saying that what needs it is skipped.
pub fn shared(relative: &str) -> Option<PathBuf> {
    if !source("../shared").exists() {
        excuse("the recorded data in ../shared is not distributed");
        return None;
    }
    let path = source("../shared").join(relative);
    if !path.exists() {
        skip(&format!("../shared/{relative} is absent"));
        return None;
    }
    Some(path)
}

/// The little-endian doubles of `../shared/data/<name>.f64`.
pub fn doubles(name: &str) -> Option<impl Iterator<Item = f64> + use<>> {
    let bytes = std::fs::read(shared(&format!("data/{name}.f64"))?).expect("readable");
    let values: Vec<f64> =
        bytes.as_chunks().0.iter().map(|&chunk| f64::from_le_bytes(chunk)).collect();
    Some(values.into_iter())
}

/// Records are n, x̂, W by columns, two points, and their squared norms.
pub fn load(set: &str) -> Option<Vec<Recorded>> {
    let mut values = doubles(&format!("problems/{set}"))?;
    let mut problems = Vec::new();
    while let Some(n) = values.next() {
        let n = n as usize;
        let x_hat = Vector::from_iterator(n, values.by_ref().take(n));
        let w = Matrix::from_iterator(n, n, values.by_ref().take(n * n));
        let points = Matrix::from_iterator(n, 2, values.by_ref().take(2 * n));
        let sq_norms = [(); 2].map(|()| values.next().expect("a whole record"));
        problems.push(Recorded { w, x_hat, points, sq_norms });
    }
    Some(problems)
}
