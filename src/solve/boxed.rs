//! The default strategy within a box: three exact searches, each tried only when it is needed.
//!
//! Chang and Han's search goes first, with few nodes, and settles easy problems. After it comes the
//! search around the real relaxation. If the box hardly binds, that takes turns with a search of the
//! reduced lattice. The best points so far pass from each search to the next.

use super::meter::SwapMeter;
use super::pass::{self, BoxMethod, Goal};
use super::task::{Solution, Task};
use super::{strategy, verify};
use crate::engine::Call;
use crate::error::{Outcome, Result};
use crate::linalg::factor::Form;
use crate::linalg::scalar::{Halves, sqrt, square};
use crate::linalg::scratch::{Scratch, ScratchSize};
use crate::problem::factored_design::FactoredDesign;
use crate::problem::mapped_box::clearance;
use crate::problem::points::Points;
use crate::problem::region::Region;
use crate::problem::relaxation::Relaxation;
use crate::problem::tolerance::Tolerance;
use crate::reduce::lll::{lll, size_reduce};
use crate::search::estimate::typical_sq_distance;

/// What the relaxed search needs. The other two need no more than a `Task`.
pub fn scratch_size(rows: usize, n: usize, count: usize) -> ScratchSize {
    let nested =
        Relaxation::nested_scratch_size(rows, n).max(pass::scratch_size(Form::Standard, n, count));
    Relaxation::scratch_size(rows, n) + nested
}

pub fn solve(
    call: &mut Call,
    task: Task,
    solution: &mut Solution,
    mut scratch: Scratch,
) -> Result<()> {
    let (m, n) = (task.design.a.rows(), task.design.a.columns());
    // Up to n = 64, the relaxation takes about as long to set up as these nodes do. Beyond that, a
    // tree that has outgrown them is usually far larger still.
    let trial = 500 + ((n as u64).pow(3) / 32).min(128 * n as u64);
    let has_full_rank =
        m >= n && task.run(&mut call.with_allowance(trial), solution, scratch.nested()).is_ok();
    if !has_full_rank {
        (solution.points.found, solution.points.outcome) = (0, Outcome::NodeLimit);
    }
    let is_over = |call: &Call, points: &Points| {
        points.is_proven() || (points.found > 0 && call.nodes_left() == 0)
    };

    // Integer data may turn out to have full rank after all, once it is reduced.
    let is_narrow = |&i: &usize| task.region.limits(i).1 - task.region.limits(i).0 < 4.0;
    let mut may_reduce = m >= n && (0..n).filter(is_narrow).count() <= most_binding(n);
    let mut turn = 1000 + 20 * (n as u64).pow(2);
    while !is_over(call, &solution.points) {
        if may_reduce {
            let searched = search_reduced(call, task, turn, solution, scratch.nested());
            may_reduce = searched == Ok(true) && solution.points.outcome != Outcome::PrecisionLost;
            if searched == Ok(true) && is_over(call, &solution.points) {
                break;
            }
        }
        let mut part = call.with_allowance(if may_reduce { turn } else { u64::MAX });
        let searched =
            search_relaxed(&mut part, task, has_full_rank, &mut solution.points, scratch.nested());
        if searched.is_err() || solution.points.outcome == Outcome::PrecisionLost {
            // The first search has a careful factorization that this one lacks.
            return if has_full_rank && call.nodes_left() > 0 {
                task.run(call, solution, scratch)
            } else {
                searched
            };
        }
        turn = turn.saturating_mul(8);
    }
    Ok(())
}

/// With more bounds than this in the way, few points of the reduced lattice lie in the box.
fn most_binding(n: usize) -> usize {
    4 + n / 4
}

fn search_relaxed(
    call: &mut Call,
    task: Task,
    has_full_rank: bool,
    points: &mut Points,
    mut scratch: Scratch,
) -> Result<()> {
    let Relaxation { basis, penalties, mut objective } =
        Relaxation::new(call.cpu, task.design, task.region, has_full_rank, &mut scratch)?;
    call.report.swaps += basis.swaps;
    let goal = Goal::new(task.region, call.settings.search, Tolerance::CAREFUL.margin)?;
    points.remeasure(|x| objective.without_constant(x));
    pass::search(
        call,
        &basis,
        Goal { box_method: BoxMethod::Penalized(penalties), ..goal },
        points,
        scratch,
    )?;
    let actual = |points: &Points, rank| objective.without_constant(points.point(rank));
    if !verify::confirm(Tolerance::CAREFUL, points, &basis, 0.0, actual)? {
        points.outcome = Outcome::PrecisionLost;
    }
    points.remeasure(|x| objective.whole(x).value());
    Ok(())
}

/// Searches the reduced lattice for a few `turn`s of nodes, the more the less the box binds. Returns
/// false without searching if it binds too much.
fn search_reduced(
    call: &mut Call,
    task: Task,
    turn: u64,
    solution: &mut Solution,
    mut scratch: Scratch,
) -> Result<bool> {
    let mut factored = FactoredDesign::new(call.cpu, task.design, true, false, &mut scratch)?;
    let meter = SwapMeter::start(call, &mut factored.basis);
    factored.stabilize()?;
    meter.stop(call, &mut factored.basis);
    let Some(binding) = count_binding(&factored, task.region, scratch.nested())? else {
        return Ok(false);
    };
    let allowance = turn.saturating_mul(16) / (1 + binding as u64);
    let mut call = call.with_allowance(allowance);
    let meter = SwapMeter::start(&call, &mut factored.basis);
    lll(&mut factored.basis, 0.99, Halves::TowardZero);
    meter.stop(&mut call, &mut factored.basis);
    strategy::reduce_for(&mut call, &mut factored.basis, allowance as f64 / 8.0, scratch.nested())?;
    size_reduce(&mut factored.basis);
    factored.recentre(Region::All, scratch.nested())?;
    call.report.swaps += factored.basis.swaps;

    let FactoredDesign { qr, basis, residuals, sq_residual, .. } = &mut factored;
    let goal = Goal::new(task.region, call.settings.search, Tolerance::CAREFUL.margin)?;
    solution.points.remeasure(|x| residuals.objective(task.design, qr, x) - *sq_residual);
    pass::search(
        &mut call,
        basis,
        Goal { box_method: BoxMethod::Mapped, ..goal },
        &mut solution.points,
        scratch,
    )?;
    if !task.confirm(Tolerance::CAREFUL, factored, solution)? {
        solution.points.outcome = Outcome::PrecisionLost;
    }
    Ok(true)
}

/// The number of bounds that the points near the real solution are likely to cross. There is none
/// if they are too many, or if the real solution is far outside one.
fn count_binding(
    factored: &FactoredDesign,
    region: Region,
    mut scratch: Scratch,
) -> Result<Option<usize>> {
    let (basis, n) = (&factored.basis, factored.basis.n());
    let (slopes, sq_radius) =
        (scratch.take(n)?, typical_sq_distance(basis.factor.d().iter().copied()));
    // A point at that radius is this many standard deviations out in a given direction, or less.
    let usual_reach = 2.0 * sqrt(sq_radius / n as f64);
    let mut binding = 0;
    for i in 0..n {
        let (_, clearance) = clearance(basis, region, i, slopes);
        if clearance < 0.0 && square(clearance) > 4.0 * sq_radius {
            return Ok(None);
        }
        binding += usize::from(clearance < usual_reach);
    }
    Ok((binding <= most_binding(n)).then_some(binding))
}
