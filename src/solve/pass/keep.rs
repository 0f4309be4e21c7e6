//! Takes a walk's points back to the caller's unknowns, and merges them with those so far.

use super::goal::Goal;
use crate::error::{Error, Outcome, Result};
use crate::linalg::factor::Form;
use crate::linalg::isa::{Isa, Quad};
use crate::problem::points::Points;
use crate::problem::region::Region;
use crate::reduce::basis::Basis;
use crate::search::best::Best;

/// Turns the points from the levels' integers into the caller's unknowns, four at a time.
#[inline(always)]
pub fn map_back<I: Isa>(isa: I, basis: &Basis, best: &mut Best, z: &mut [Quad]) -> Result<()> {
    for first in (0..best.len()).step_by(4) {
        let ranks = first..best.len().min(first + 4);
        for rank in ranks.clone() {
            z.iter_mut().zip(best.point(rank)).for_each(|(z, integer)| z[rank % 4] = *integer);
        }
        if basis.form == Form::Standard {
            z.reverse();
        }
        basis.journal.undo(isa, basis.form, z)?;
        for rank in ranks {
            basis.map_back(isa, |k| z[k][rank % 4], best.point(rank))?;
        }
        z.fill([0.0; 4]);
    }
    Ok(())
}

/// Merges a walk's `best` points into `points`, and sets the outcome. A complete walk replaces the
/// earlier points, unless it found fewer, which only rounding can cause.
pub fn keep(
    points: &mut Points,
    best: &mut Best,
    goal: Goal,
    complete: bool,
    basis: &Basis,
) -> Result<()> {
    let lost_known_points = best.len() < points.found;
    points.nearest_left_out = best.nearest_left_out;
    points.outcome = match complete {
        false => Outcome::NodeLimit,
        true if lost_known_points => Outcome::PrecisionLost,
        true if best.is_full() => Outcome::Complete,
        true => Outcome::FewerPoints,
    };
    if complete && !lost_known_points {
        points.found = 0;
    }
    points.merge(best);

    let must_be_full = matches!(goal.region, Region::All);
    if goal.sq_radius < f64::INFINITY || points.is_full() || (points.found > 0 && !must_be_full) {
        return Ok(());
    }
    if complete || !matches!(goal.region, Region::Ellipsoid { .. }) {
        // The region does hold enough points, so the walk missed them because distances overflowed.
        return Err(Error::NotRepresentable);
    }
    // The walk met only dead ends, but every ellipsoid holds the origin.
    points.point_mut(0).fill(0.0);
    points.sq_norms[0] = basis.target.iter().zip(basis.factor.d()).map(|(t, d)| d * t * t).sum();
    points.found = 1;
    Ok(())
}
