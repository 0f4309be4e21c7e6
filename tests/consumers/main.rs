//! A user's Rust program.

use ilsq::nalgebra::{DMatrix, DVector};

fn main() -> Result<(), ilsq::Error> {
    let a = DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 1.0, 3.0]);
    let best = ilsq::Context::new().solve_standard(&a, &DVector::from_row_slice(&[3.2, 4.1]), 1)?;
    assert_eq!(best.points.as_slice(), [1.0, 1.0]);
    Ok(())
}
