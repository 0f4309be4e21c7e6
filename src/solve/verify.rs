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

/// The objective minus the searched norm: the squared residual of the real solution.
#[derive(Clone, Copy, Default)]
pub struct Constant {
    pub value: f64,
    /// The condition number of the factored columns. It magnifies the effect of the residual's
    /// rounding on the target.
    pub condition: f64,
}

/// Replaces the searched norms by `objective`'s. Returns whether the points and their outcome can
/// be trusted.
#[inline(always)]
pub fn confirm(
    tolerance: Tolerance,
    points: &mut Points,
    basis: &Basis,
    Constant { value: offset, condition }: Constant,
    mut objective: impl FnMut(&Points, usize) -> f64,
) -> Result<bool> {
    let resolution = basis.resolution();
    // The least gap between neighbours in the ranking, relative to the nearer, and the last norm.
    let (mut least_gap, mut searched) = (f64::INFINITY, 0.0);
    let mut error = tolerance.expected;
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
        points.sq_norms[rank] = actual;
    }
    points.restore_order();
    // A large offset would mask errors in the comparison above. It comes from a long residual, whose
    // rounding also moves the target.
    let rounding = f64::EPSILON * condition.max(SAFETY_FACTOR);
    error = error.max(rounding * sqrt(offset / (searched + resolution)));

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Engine, Memory};
    use crate::linalg::factor::Form;

    /// Two points of a lattice with unit steps: their searched norms and that of the nearest one
    /// left out, and the relative error of the second.
    fn trusts(
        tolerance: Tolerance,
        norms: [f64; 3],
        error: f64,
        offset: f64,
        outcome: Outcome,
    ) -> bool {
        let mut engine = Engine::new(Memory::growing());
        let (call, mut scratch) = engine.begin(1000).unwrap();
        let mut basis = Basis::new(call.cpu, Form::Standard, 2, false, &mut scratch).unwrap();
        basis.factor.fill(|_, _| 0.0, |_| 1.0);
        let mut points = Points::new(2, 2, &mut scratch).unwrap();
        points.sq_norms.copy_from_slice(&norms[..2]);
        (points.found, points.nearest_left_out, points.outcome) = (2, norms[2], outcome);
        let actual = [norms[0] + offset, norms[1] * (1.0 + error) + offset];
        let trusted = confirm(
            tolerance,
            &mut points,
            &basis,
            Constant { value: offset, condition: 1.0 },
            |_, rank| actual[rank],
        )
        .unwrap();
        assert_eq!(points.sq_norms, [actual[0].min(actual[1]), actual[0].max(actual[1])]);
        trusted
    }

    #[test]
    fn an_answer_stands_only_if_the_errors_cannot_have_changed_it() {
        let (quick, careful) = (Tolerance::quick(1e-15).unwrap(), Tolerance::CAREFUL);
        let cases = [
            // Far from any tie, the error need only be within the margin.
            (quick, [3.0, 9.0, 10.0], 1.3e-10, 0.0, true),
            (quick, [3.0, 9.0, 10.0], -1.5e-10, 0.0, false),
            (careful, [3.0, 9.0, 10.0], 1e-7, 0.0, true),
            (careful, [3.0, 9.0, 10.0], 2e-7, 0.0, false),
            // Near a tie, among the points kept or with the one left out, it must be negligible.
            (quick, [9.0, 9.0 + 8e-9, 10.0], 1e-11, 0.0, false),
            (quick, [3.0, 9.0, 9.0 + 8e-9], 1e-11, 0.0, false),
            (quick, [3.0, 9.0, 9.0 + 1e-8], 1e-11, 0.0, true),
            (quick, [3.0, 9.0, 9.0], 1e-13, 0.0, true),
            (careful, [9.0, 9.0, 10.0], -1e-11, 0.0, true),
            (careful, [3.0, 9.0, 9.0], 1e-9, 0.0, false),
            // Under a large constant a tie is not believed, but a clear gap still is.
            (careful, [1e9, 2e9, 2e9], 0.0, 0.0, true),
            (careful, [1e9, 1e10, 1e10], 0.0, 0.0, false),
            (careful, [1e9, 1e10, 1e10 + 1e-5], 0.0, 0.0, false),
            (careful, [1e9, 1e10, 1e10 + 1e-3], 0.0, 0.0, true),
            (careful, [1e9, 1e10, 1e10 + 1.4], 1e-11, 0.0, false),
            (careful, [1e9, 1e10, 1e10 + 1.8], 1e-11, 0.0, true),
            // A long residual is an error of its own.
            (careful, [0.5, 1.0, 2.0], 0.0, 5e17, true),
            (careful, [0.5, 1.0, 2.0], 0.0, 8e17, false),
        ];
        for (tolerance, norms, error, offset, expected) in cases {
            let trusted = trusts(tolerance, norms, error, offset, Outcome::Complete);
            assert_eq!(trusted, expected, "{norms:?} {error} {offset}");
        }
        assert!(trusts(quick, [3.0, 9.0, 9.0], 0.1, 0.0, Outcome::NodeLimit));
        assert!(!trusts(quick, [3.0, 9.0, 10.0], 0.0, 0.0, Outcome::PrecisionLost));
        assert!(hides_differences(1e-9, 1e3, 0.01) && !hides_differences(1e-9, 1e3, 100.0));
        assert!(Tolerance::quick(2e-6).is_none() && careful.is_careful() && !quick.is_careful());
    }
}
