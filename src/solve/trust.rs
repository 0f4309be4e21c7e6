//! Decides whether rounding could have changed a search's answer.
//!
//! Each point's objective is computed again from the caller's own data, without the reduction. The
//! disagreement measures the rounding errors of everything in between. The answer stands if those
//! errors are too small to reorder the points kept and the nearest one left out.

use super::points::Points;
use crate::error::{Error, Outcome, Result};
use crate::linalg::factor::Form;
use crate::reduce::basis::Basis;

/// The largest relative error that is ever accepted, even far from any tie.
pub const WORST_ERROR: f64 = 1e-6;

/// Other points may err by more than the few that are measured.
pub const SAFETY_FACTOR: f64 = 8.0;

/// The relative errors that one attempt at a problem may have.
#[derive(Clone, Copy)]
pub struct Tolerance {
    /// The error expected of the factorization, which the second computation may share.
    expected: f64,
    /// The search looks this much further than it must. Points any closer are near ties.
    pub margin: f64,
    /// Up to this error, near ties are simply ties, and either order is right.
    negligible: f64,
}

impl Tolerance {
    /// For the last attempt, with the data factored as accurately as doubles allow.
    pub const CAREFUL: Self = Self { expected: 0.0, margin: WORST_ERROR, negligible: 1e-9 };

    /// For a first attempt in plain arithmetic, if that has a chance.
    pub fn quick(expected: f64) -> Option<Self> {
        let margin = expected.max(1e-9);
        (expected <= WORST_ERROR).then_some(Self { expected, margin, negligible: 1e-12 })
    }

    pub fn is_careful(self) -> bool {
        self.negligible == Self::CAREFUL.negligible
    }

    /// Replaces the searched norms, which lack the constant `offset`, by `objective`'s. Returns
    /// whether the points and their outcome can be trusted.
    #[inline(always)]
    pub fn confirm(
        self,
        points: &mut Points,
        basis: &Basis,
        offset: f64,
        mut objective: impl FnMut(&Points, usize) -> f64,
    ) -> Result<bool> {
        let resolution = resolution(basis);
        let (mut error, mut near_tie, mut previous) = (self.expected, false, 0.0);
        for rank in 0..points.found {
            let searched = points.sq_norms[rank];
            let next =
                points.sq_norms[..points.found].get(rank + 1).unwrap_or(&points.nearest_left_out);
            near_tie |= *next < searched * (1.0 + self.margin);
            let actual = objective(points, rank);
            if !actual.is_finite() {
                return Err(Error::NotRepresentable);
            }
            error = error
                .max(SAFETY_FACTOR * (searched + offset - actual).abs() / (actual + resolution));
            // Ties keep the search's order, and the norms ascend all the same.
            previous = actual.max(previous);
            points.sq_norms[rank] = previous;
        }
        let harmless = error <= self.negligible || (error <= self.margin && !near_tie);
        Ok(match points.outcome {
            // Nothing is claimed to be optimal, and no nodes are left to try again.
            Outcome::NodeLimit => true,
            Outcome::PrecisionLost => false,
            _ => harmless,
        })
    }
}

/// No two integer points are closer than this, in squared distance.
#[inline(always)]
pub fn resolution(basis: &Basis) -> f64 {
    let d = basis.factor.d().iter();
    match basis.form {
        Form::Standard => d.fold(f64::INFINITY, |least, &d| if d < least { d } else { least }),
        Form::Quadratic => 1.0 / d.fold(0.0, |most, &d| if d > most { d } else { most }),
    }
}
