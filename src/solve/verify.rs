//! Decides whether rounding could have changed a search's answer.
//!
//! Each point's objective is computed again from the caller's own data, without the reduction. The
//! disagreement measures the rounding errors of everything in between. The answer stands if those
//! errors are too small to reorder the points kept and the nearest one left out, or if the points
//! that they could reorder are truly tied.

use crate::error::{Error, Outcome, Result};
use crate::linalg::scalar::{sqrt, sum_error};
use crate::linalg::scratch::padded;
use crate::problem::points::Points;
use crate::problem::tolerance::{SAFETY_FACTOR, Tolerance, hides_differences};
use crate::reduce::basis::Basis;
use crate::search::best::finest_gap;

/// Replaces the searched norms, which lack the constant `offset`, by `objective`'s. Returns whether
/// the points and their outcome can be trusted.
#[inline(always)]
pub fn confirm(
    tolerance: Tolerance,
    points: &mut Points,
    basis: &Basis,
    offset: f64,
    mut objective: impl FnMut(&Points, usize) -> f64,
) -> Result<bool> {
    let resolution = basis.resolution();
    // The least gap between neighbours in the ranking, relative to the nearer, and the last norm.
    let (mut least_gap, mut searched) = (f64::INFINITY, 0.0);
    let (mut error, mut previous) = (tolerance.expected, 0.0);
    for rank in 0..points.found {
        searched = points.sq_norms[rank];
        let next =
            points.sq_norms[..points.found].get(rank + 1).unwrap_or(&points.nearest_left_out);
        least_gap = least_gap.min((next - searched) / searched);
        let actual = objective(points, rank);
        if !actual.is_finite() {
            return Err(Error::NotRepresentable);
        }
        error =
            error.max(SAFETY_FACTOR * (searched + offset - actual).abs() / (actual + resolution));
        // Tied points keep the search's order, so a norm may have to be raised to stay in order.
        previous = actual.max(previous);
        points.sq_norms[rank] = previous;
    }
    // A large offset would mask errors in the comparison above. It comes from a long residual, whose
    // rounding also moves the target.
    error = error.max(SAFETY_FACTOR * f64::EPSILON * sqrt(offset / (searched + resolution)));

    let far_from_any_tie = error <= tolerance.margin && least_gap >= tolerance.margin;
    let order_is_sure = least_gap > finest_gap(padded(points.n)).max(2.0 * error);
    let ties_are_true = !hides_differences(error.max(sum_error(points.n)), searched, resolution);
    Ok(match points.outcome {
        // Nothing is claimed to be optimal, and no nodes are left to try again.
        Outcome::NodeLimit => true,
        Outcome::PrecisionLost => false,
        _ => {
            far_from_any_tie || (error <= tolerance.negligible && (order_is_sure || ties_are_true))
        }
    })
}
