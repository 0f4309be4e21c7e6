//! The last resort of a search whose verification has failed: a search that the caller's objective
//! judges, point by point.

use super::fence::Fence;
use super::filter::Filter;
use crate::engine::Call;
use crate::error::{Outcome, Result};
use crate::linalg::scratch::Scratch;
use crate::problem::contest::Contest;
use crate::problem::objective::Objective;
use crate::problem::points::Points;
use crate::problem::region::Region;
use crate::problem::shortlist::Shortlist;
use crate::problem::ties::Ties;
use crate::reduce::basis::Basis;

/// 16 KiB of stack, for when the context of a small problem has less than that to spare.
const SMALL_PROBLEM_BLOCKS: usize = 512;

/// Improves the `points` and sets their outcome. This needs memory that a context's size does not
/// include. Without it, or after any other failure, the points stay and the outcome is
/// `PrecisionLost`.
#[cold]
pub fn settle(
    call: &mut Call,
    basis: &mut Basis,
    region: Region,
    objective: impl Objective,
    points: &mut Points,
    scratch: Scratch,
) {
    points.outcome = Outcome::PrecisionLost;
    // An ellipsoid does not let the origin move.
    if points.found > 0 && !matches!(region, Region::Ellipsoid { .. }) {
        let _ = scratch.or_stack::<SMALL_PROBLEM_BLOCKS, _>(|scratch| {
            try_to_settle(call, basis, region, objective, points, scratch)
        });
    }
}

fn try_to_settle(
    call: &mut Call,
    basis: &mut Basis,
    region: Region,
    objective: impl Objective,
    points: &mut Points,
    mut scratch: Scratch,
) -> Result<()> {
    basis.apply_journal();
    let mut list = Shortlist::new(points.n, points.count, &mut scratch)?;
    let mut contest = Contest::new(objective, &mut list, Ties::of_lattice(basis.resolution()));
    for rank in 0..points.found {
        contest.offer(points.point(rank))?;
    }
    let mut filter =
        Filter::new(basis.reborrow(), if region.is_box() { Fence::ByLevel } else { Fence::Mapped });
    filter.sharpen(call, &mut contest, region, scratch.nested())?;
    let verdict = filter.search(call, &mut contest, region, scratch)?;
    points.outcome = verdict.outcome(&mut contest, region)?;
    list.write_to(points);
    Ok(())
}
