//! How likely a fix is to be right, from W alone. The bounds are Teunissen's, as collected by
//! Verhagen.

use super::ambiguities::Ambiguities;
use super::distribution::{chi_squared_tails, rounds_to_zero};
use super::minima;
use crate::engine::Engine;
use crate::error::{Outcome, Result, check_unknowns};
use crate::linalg::eigen::{self, extreme_eigenvalues};
use crate::linalg::factor::{Factor, Form};
use crate::linalg::scalar::square;
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::linalg::view::Matrix;
use crate::problem::covariance::Covariance;
use crate::search::shortest::Shortest;
use crate::search::tree::Tree;
use crate::steps::quadratic::check_variances;
use core::f64::consts::PI;

/// A formula for a success rate, evaluated after the context's reduction. The bounds are on the
/// success rate of integer least squares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SuccessRate {
    /// Exact for bootstrapping, and usually the sharpest lower bound.
    Bootstrapped,
    /// As if every conditional variance were ADOP². An approximation, and an upper bound for
    /// bootstrapping only.
    AdopApproximation,
    /// The mass of the ellipsoid of volume one.
    AdopUpperBound,
    /// From the variances of z. It bounds rounding too.
    VarianceLowerBound,
    /// From the greatest eigenvalue of z's covariance.
    EigenvalueLowerBound,
    /// From the least eigenvalue.
    EigenvalueUpperBound,
    /// The mass of the largest ellipsoid within the pull-in region. It takes a search.
    PullInLowerBound,
    /// From n pairs of the pull-in region's bounding planes.
    PullInUpperBound,
    /// The same from the planes of the shortest independent integer vectors, among the 100·n nearest
    /// to zero. It is usually sharper, and takes n searches.
    ShortestVectorsUpperBound,
}

/// Only the bound from the shortest vectors needs the `minima`.
pub fn scratch_size(n: usize, with_minima: bool) -> ScratchSize {
    let minima = if with_minima { minima::scratch_size(n) } else { 0 };
    Ambiguities::scratch_size(n, false, false) + eigen::scratch_size(n).max(minima)
}

fn sq_adop(factor: &Factor) -> f64 {
    libm::exp(factor.d().iter().map(|&d| libm::log(d)).sum::<f64>() / factor.n() as f64)
}

/// The ambiguity dilution of precision, det(W)^(1/2n), in cycles.
pub fn adop(engine: &mut Engine, w: Matrix) -> Result<f64> {
    let (call, mut scratch) = engine.begin(scratch_size(w.order()?, false))?;
    let mut problem = Covariance::new(call.cpu, w, None, false, &mut scratch)?;
    problem.factor_accurately(true)?;
    Ok(libm::sqrt(sq_adop(&problem.basis.factor)))
}

/// For each k, the bootstrapped success rate of the z from k on, and that of z(k) given those after it.
pub fn level_rates<'e>(engine: &'e mut Engine, d: &[f64]) -> Result<[&'e [f64]; 2]> {
    check_unknowns(d.len())?;
    let (_, mut scratch) = engine.begin(2 * vector_size(d.len()))?;
    check_variances(d, d.len())?;
    let (trailing, single): (&mut [f64], &mut [f64]) =
        (scratch.take(d.len())?, scratch.take(d.len())?);
    let mut product = 1.0;
    for k in (0..d.len()).rev() {
        single[k] = rounds_to_zero(d[k]);
        product *= single[k];
        trailing[k] = product;
    }
    Ok([trailing, single])
}

pub fn success_rate(
    engine: &mut Engine,
    w: Matrix,
    formula: SuccessRate,
) -> Result<(f64, Outcome)> {
    let n = w.order()?;
    let with_minima = matches!(formula, SuccessRate::ShortestVectorsUpperBound);
    let (call, mut scratch) = engine.begin(scratch_size(n, with_minima))?;
    let mut float = Ambiguities::new(call, w, None, false, &mut scratch)?;
    let factor = &float.problem.basis.factor;
    let all_round_to_zero = |variance: f64| libm::pow(rounds_to_zero(variance.max(0.0)), n as f64);
    let eigenvalues = |scratch| extreme_eigenvalues(n, |i, j| factor.gram(i, j), scratch);
    let rate = match formula {
        SuccessRate::Bootstrapped => float.success_rate(n),
        SuccessRate::AdopApproximation => all_round_to_zero(sq_adop(factor)),
        SuccessRate::AdopUpperBound => {
            let half = n as f64 / 2.0;
            let unit_volume = libm::exp(libm::lgamma(half + 1.0) / half) / PI;
            chi_squared_tails(n, unit_volume / sq_adop(factor)).0
        }
        SuccessRate::VarianceLowerBound => {
            (0..n).map(|i| rounds_to_zero(factor.gram(i, i))).product()
        }
        // A stopped call gets the bounds that hold for any W.
        SuccessRate::EigenvalueLowerBound => {
            eigenvalues(scratch)?.map_or(0.0, |(_, most)| all_round_to_zero(most))
        }
        SuccessRate::EigenvalueUpperBound => {
            eigenvalues(scratch)?.map_or(1.0, |(least, _)| all_round_to_zero(least))
        }
        SuccessRate::PullInLowerBound => {
            chi_squared_tails(n, shortest_sq_length(&mut float, scratch)? / 4.0).0
        }
        SuccessRate::ShortestVectorsUpperBound => minima::upper_bound(&mut float, scratch)?,
        SuccessRate::PullInUpperBound => {
            // The planes halfway to each ±unit vector. The projections on those vectors have the
            // conditional variances 1 / (d·length⁴).
            let row = scratch.take(n)?;
            (0..n)
                .map(|i| {
                    rounds_to_zero(
                        1.0 / square(factor.inverse_row(i, row) * factor.d()[i]) * factor.d()[i],
                    )
                })
                .product()
        }
    };
    Ok((rate, float.outcome))
}

/// The squared length of the shortest non-zero integer vector or, at the node limit, a lower bound on it.
fn shortest_sq_length(float: &mut Ambiguities, mut scratch: Scratch) -> Result<f64> {
    let (factor, mut scratch) = (&float.problem.basis.factor, scratch.nested());
    let mut tree =
        Tree::new(float.call.cpu, Form::Quadratic, factor, 0..factor.n(), |_| 0.0, &mut scratch)?;
    let mut shortest = Shortest { sq_length: f64::INFINITY, point: &mut [] };
    let complete = shortest.search(&mut tree, float.call.nodes_left());
    float.call.report.nodes += tree.nodes;
    float.outcome = float.outcome.and(Outcome::of_search(complete));
    Ok(if complete { shortest.sq_length } else { float.problem.basis.resolution() })
}
