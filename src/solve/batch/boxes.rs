//! The best point of each of many problems in one box.

use super::run::{Batch, Exceptions, run, write, write_none};
use crate::engine::{Call, Engine};
use crate::error::{Outcome, Result, check_unknowns, require_size};
use crate::linalg::scratch::{Room, Scratch, ScratchSize, vector_size};
use crate::linalg::view::Part;
use crate::problem::batch::{Answers, Boxes};
use crate::problem::design::{Design, check_rows};
use crate::settings::Reduction;
use crate::solve::pass::Goal;
use crate::solve::{named, standard};

/// Soft output keeps the best point and two bounds while it solves. Up to this many unknowns they are on
/// the stack. Beyond that they take scratch memory that the solve's optional stages would have had.
pub(super) const MOST_ON_STACK: usize = 64;

pub fn scratch_size(rows: usize, n: usize, room: Room) -> ScratchSize {
    let kept = if n > MOST_ON_STACK { vector_size(3 * n) } else { 0 };
    let least = standard::call_scratch_size(rows, n, 1, Room::Least) + kept;
    standard::call_scratch_size(rows, n, 1, room).max(least)
}

pub fn solve(
    engine: &mut Engine,
    boxes: Boxes,
    answers: Answers,
    exceptions: Exceptions,
) -> Result<()> {
    let (call, scratch) = begin(engine, boxes)?;
    run(call, &mut BestPoints { boxes, answers }, boxes.y.columns(), exceptions, scratch);
    Ok(())
}

/// Checks what the problems share, and lends the memory for one of them.
pub(super) fn begin<'e>(
    engine: &'e mut Engine,
    Boxes { a, y, region }: Boxes,
) -> Result<(Call<'e>, Scratch<'e>)> {
    let is_default = engine.settings.reduction == Reduction::Default;
    check_unknowns(a.columns)?;
    check_rows(a.rows, if is_default { 1 } else { a.columns })?;
    require_size(y.rows() == a.rows, c"y")?;
    let (call, mut scratch) =
        engine.begin_elastic(|room| scratch_size(a.rows, a.columns, room) + a.scratch_size())?;
    if a.is_shared() {
        a.of_problem(0, &mut scratch.nested())?.check_finite(Part::All)?;
    }
    region.check(a.columns)?;
    Goal::new(region, call.settings.search, 0.0)?;
    named::choose(call.settings.reduction, region)?;
    Ok((call, scratch))
}

struct BestPoints<'a, 'o> {
    boxes: Boxes<'a>,
    answers: Answers<'o>,
}

impl Batch for BestPoints<'_, '_> {
    #[cfg(has_lanes)]
    fn in_lanes(&mut self, call: &mut Call, chunk: &mut crate::problem::batch::Chunk, _: Scratch) {
        crate::fast::lockstep::best_points(call, self.boxes, chunk, &mut self.answers);
    }

    fn alone(&mut self, call: Call, problem: usize, mut scratch: Scratch) -> Result<Outcome> {
        let (Boxes { a, y, region }, mut scratch) = (self.boxes, scratch.nested());
        let design = Design {
            real: None,
            a: a.of_problem(problem, &mut scratch)?,
            y: Some(y.column(problem)),
        };
        call.pulse.work(a.factoring_steps());
        let solution = standard::solve_in(call, design, region, 1, scratch)?;
        Ok(write(&mut self.answers, problem, &solution.points))
    }

    fn abandon(&mut self, problem: usize) {
        write_none(&mut self.answers, problem, self.boxes.a.columns, 1);
    }
}
