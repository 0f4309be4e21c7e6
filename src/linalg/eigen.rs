//! Extreme eigenvalues of a symmetric matrix by Jacobi's method, which needs no more memory than
//! the matrix and finds small eigenvalues of definite matrices to high relative accuracy.

use super::scalar::sqrt;
use super::scratch::{Scratch, ScratchSize, matrix_size};
use super::view::check_result;
use crate::error::Result;

/// Convergence is quadratic; about ten sweeps are usual.
const MAX_SWEEPS: usize = 60;

pub fn scratch_size(n: usize) -> ScratchSize {
    matrix_size(n, n)
}

/// The least and the greatest eigenvalue. `entry(i, j)` is asked only for i ≥ j. Returns nothing if the
/// call is stopped.
pub fn extreme_eigenvalues(
    n: usize,
    mut entry: impl FnMut(usize, usize) -> f64,
    mut scratch: Scratch,
) -> Result<Option<(f64, f64)>> {
    let a: &mut [f64] = scratch.take(n * n)?;
    for j in 0..n {
        for i in j..n {
            a[i + j * n] = entry(i, j);
            a[j + i * n] = a[i + j * n];
        }
    }
    for _ in 0..MAX_SWEEPS {
        let mut has_rotated = false;
        for q in 0..n {
            (0..q).for_each(|p| has_rotated |= annihilate(a, n, p, q));
            if scratch.pulse.work(4 * q * n) {
                return Ok(None);
            }
        }
        if !has_rotated {
            break;
        }
    }
    check_result(a)?;
    let diagonal = (0..n).map(|i| a[i + i * n]);
    Ok(Some(
        diagonal
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x))),
    ))
}

/// Rotates entry (p, q) to zero, unless it is negligible already. Returns whether it rotated.
fn annihilate(a: &mut [f64], n: usize, p: usize, q: usize) -> bool {
    let (app, aqq, apq) = (a[p + p * n], a[q + q * n], a[p + q * n]);
    if !(apq.abs() > f64::EPSILON * sqrt(app.abs()) * sqrt(aqq.abs())) {
        return false;
    }
    let cotangent = (aqq - app) / (2.0 * apq);
    let tangent = 1.0_f64.copysign(cotangent) / (cotangent.abs() + libm::hypot(cotangent, 1.0));
    let cosine = 1.0 / sqrt(1.0 + tangent * tangent);
    let sine = tangent * cosine;
    for i in 0..n {
        let (x, y) = (a[i + p * n], a[i + q * n]);
        (a[i + p * n], a[i + q * n]) = (cosine * x - sine * y, sine * x + cosine * y);
        (a[p + i * n], a[q + i * n]) = (a[i + p * n], a[i + q * n]);
    }
    (a[p + p * n], a[q + q * n]) = (app - tangent * apq, aqq + tangent * apq);
    (a[p + q * n], a[q + p * n]) = (0.0, 0.0);
    true
}
