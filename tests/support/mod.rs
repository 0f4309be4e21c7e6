//! Problems, references and build helpers for the tests and the benchmarks.

// Each program that includes this module uses a part of it.
#![allow(dead_code)]

pub mod box_cases;
pub mod brute_force;
pub mod c_abi;
pub mod families;
pub mod field;
pub mod native;
pub mod octave;
pub mod oracle;
pub mod peers;
pub mod plain_search;
pub mod plot;
pub mod random;
pub mod recorded;
pub mod reference;
pub mod skips;
pub mod sky;
pub mod structure_cases;
pub mod thesis_cases;
pub mod trials;
pub mod viterbi;

pub type Matrix = ilsq::nalgebra::DMatrix<f64>;
pub type Vector = ilsq::nalgebra::DVector<f64>;

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    let allowed = tolerance * expected.abs();
    assert!(
        (actual - expected).abs() <= allowed,
        "{actual} is not within {tolerance} of {expected}"
    );
}

pub fn rows<const N: usize>(rows: &[[f64; N]]) -> Matrix {
    Matrix::from_row_slice(rows.len(), N, rows.as_flattened())
}

pub fn vector(entries: &[f64]) -> Vector {
    Vector::from_column_slice(entries)
}
