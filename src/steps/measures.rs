//! The thesis's measures of a covariance matrix and of its reduction.

use super::quadratic::load_factor;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::linalg::eigen::{self, extreme_eigenvalues};
use crate::linalg::extended::{Extended, accurate_dot};
use crate::linalg::factor::Factor;
use crate::linalg::isa::Portable;
use crate::linalg::scalar::sqrt;
use crate::linalg::scratch::{ScratchSize, matrix_size};
use crate::linalg::view::{Dense, Matrix, Part, check_result};
use crate::problem::covariance::Covariance;

pub fn scratch_size(n: usize) -> ScratchSize {
    Covariance::scratch_size(n, false) + matrix_size(n, n).max(eigen::scratch_size(n))
}

/// ‖W − Z⁻ᵀLᵀDLZ⁻¹‖₂ / ‖W‖₂. The product is formed in extended precision, so that the measure
/// shows the reduction's errors and not its own.
pub fn backward_error(
    engine: &mut Engine,
    w: Matrix,
    z_inverse: Matrix,
    l: Matrix,
    d: &[f64],
) -> Result<f64> {
    let n = w.order()?;
    z_inverse.check_shape(n, n)?;
    l.check_shape(n, n)?;
    let (_, mut scratch) = engine.begin(scratch_size(n))?;
    w.check_finite(Part::Lower)?;
    z_inverse.check_integer()?;
    let mut factor = Factor::new(n, &mut scratch)?;
    load_factor(&mut factor, l, Some(d))?;
    let mut root = Dense { data: scratch.take(n * n)?, rows: n };
    for j in 0..n {
        for (k, entry) in root.column_mut(j).iter_mut().enumerate() {
            *entry = accurate_dot(
                Portable,
                (k..n).map(|t| (factor.at(k, t), z_inverse.at(n - 1 - t, j))),
            );
        }
    }
    let difference = |i: usize, j: usize| {
        let subtract = |sum: Extended, k: usize| {
            sum.add_product(Portable, -root.at(k, i) * factor.d()[k], root.at(k, j))
        };
        (0..n).fold(Extended::from(w.at(i, j)), subtract).value()
    };
    let norm = |(least, most): (f64, f64)| least.abs().max(most.abs());
    let error = extreme_eigenvalues(n, difference, scratch.nested())?.map(norm);
    let size = extreme_eigenvalues(n, |i, j| w.at(i, j), scratch)?.map(norm);
    let Some((error, size)) = error.zip(size) else { return Ok(f64::NAN) };
    if size == 0.0 { Err(Error::NotPositiveDefinite(0)) } else { finite(error / size) }
}

/// ψ: the sum of the magnitudes of the correlation coefficients below the diagonal.
pub fn correlation_sum(engine: &mut Engine, w: Matrix) -> Result<f64> {
    check_definite(engine, w)?;
    let correlation = |i: usize, j: usize| w.at(i, j).abs() / sqrt(w.at(i, i)) / sqrt(w.at(j, j));
    Ok((0..w.rows())
        .flat_map(|i| (0..i).map(move |j| correlation(i, j)))
        .fold(0.0, |sum, x| sum + x))
}

/// The 2-norm condition number.
pub fn condition_number(engine: &mut Engine, w: Matrix) -> Result<f64> {
    check_definite(engine, w)?;
    let (_, scratch) = engine.begin(scratch_size(w.rows()))?;
    let Some((least, most)) = extreme_eigenvalues(w.rows(), |i, j| w.at(i, j), scratch)? else {
        return Ok(f64::NAN);
    };
    if least > 0.0 { finite(most / least) } else { Err(Error::NotRepresentable) }
}

fn check_definite(engine: &mut Engine, w: Matrix) -> Result<()> {
    let (call, mut scratch) = engine.begin(scratch_size(w.order()?))?;
    Covariance::new(call.cpu, w, None, false, &mut scratch)?.factor_accurately(true)
}

fn finite(value: f64) -> Result<f64> {
    check_result(&[value]).map(|()| value)
}
