//! min |y − Ax|² over the integers: free, within a box or an ellipsoid, or with real unknowns too.

use super::boxed;
use super::pass::Goal;
use super::task::{self, Solution, Task};
use crate::engine::{Call, Engine};
use crate::error::{Result, check_count};
use crate::linalg::scratch::{Room, Scratch, ScratchSize, matrix_size};
use crate::problem::design::Design;
use crate::problem::points::Points;
use crate::problem::region::Region;
use crate::problem::shortlist::Shortlist;
use crate::settings::Reduction;

/// Enough for `columns` columns, however many of them are real.
pub fn scratch_size(rows: usize, columns: usize, count: usize, room: Room) -> ScratchSize {
    let points = Points::scratch_size(columns, count);
    // An ellipsoid has two solutions at a time, and a mixed problem has its real unknowns.
    let by_task =
        points + matrix_size(columns, count) + task::scratch_size(rows, columns, count, room);
    let in_box = Shortlist::scratch_size(columns, count) + boxed::scratch_size(rows, columns, room);
    points + by_task.max(in_box)
}

pub fn solve<'e>(
    engine: &'e mut Engine,
    design: Design,
    region: Region,
    count: usize,
) -> Result<Solution<'e>> {
    let is_default = engine.settings.reduction == Reduction::Default;
    // The default strategy for a box finds out for itself whether the bounds make up for the rows.
    if is_default && region.is_box() { design.check_dimensions() } else { design.check_sizes() }?;
    check_count(count)?;
    let (rows, columns) = (design.a.rows(), design.reals() + design.a.columns());
    let (call, scratch) =
        engine.begin_elastic(|room| call_scratch_size(rows, columns, count, room))?;
    solve_in(call, design, region, count, scratch)
}

/// `ilsq_context_size` assumes at least as many rows as columns. So a wide A may ask for that much,
/// which the box's methods put to use.
pub fn call_scratch_size(rows: usize, columns: usize, count: usize, room: Room) -> ScratchSize {
    scratch_size(if room == Room::Ample { rows.max(columns) } else { rows }, columns, count, room)
}

/// For sizes that have been checked.
pub fn solve_in<'s>(
    mut call: Call,
    design: Design,
    region: Region,
    count: usize,
    mut scratch: Scratch<'s>,
) -> Result<Solution<'s>> {
    let is_default = call.settings.reduction == Reduction::Default;
    design.check_entries()?;
    region.check(design.a.columns())?;
    Goal::new(region, call.settings.search, 0.0)?;
    let (task, mut solution) =
        (Task { design, region, constrained: true }, Solution::new(design, count, &mut scratch)?);
    match region {
        Region::Box { .. } if is_default => {
            let mut list = Shortlist::new(design.a.columns(), count, &mut scratch)?;
            solution.points.outcome = boxed::solve(&mut call, design, region, &mut list, scratch)?;
            list.write_to(&mut solution.points);
        }
        Region::Ellipsoid { .. } if is_default => {
            return solve_in_ellipsoid(call, task, solution, scratch);
        }
        _ => task.run(&mut call, &mut solution, scratch)?,
    }
    Ok(solution)
}

/// An ellipsoid rules out moving the origin, so a solution far from zero can lose precision. The
/// constraint is then often slack: the free solution lies inside, and is the answer.
fn solve_in_ellipsoid<'e>(
    mut call: Call,
    task: Task,
    mut solution: Solution<'e>,
    mut scratch: Scratch<'e>,
) -> Result<Solution<'e>> {
    let first_try = task.run(&mut call.reborrow(), &mut solution, scratch.nested());
    if first_try.is_ok() && (solution.points.is_proved() || call.nodes_left() == 0) {
        return Ok(solution);
    }
    let mut free = Solution::new(task.design, solution.points.count, &mut scratch)?;
    let unconstrained = Task { constrained: false, ..task };
    let ran = scratch.pulse.aside(|| unconstrained.run(&mut call, &mut free, scratch)).is_ok();
    if ran && free.inside && (free.points.is_proved() || call.nodes_left() == 0) {
        return Ok(free);
    }
    first_try.map(|()| solution)
}
