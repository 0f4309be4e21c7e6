//! The best points of many estimates that share one W.

use super::run::{Batch, Exceptions, run, write, write_none};
use crate::engine::{Call, Engine};
use crate::error::{Outcome, Result, check_count, require_size};
use crate::linalg::scratch::{Room, Scratch, ScratchSize};
use crate::linalg::view::Matrix;
use crate::problem::batch::Answers;
use crate::problem::covariance::{Covariance, pivots};
use crate::problem::points::Points;
use crate::settings::Reduction;
use crate::solve::quadratic;

pub fn scratch_size(n: usize, count: usize, room: Room) -> ScratchSize {
    let alone = quadratic::scratch_size(n, count, room);
    #[cfg(has_lanes)]
    let alone = alone.max(room.optional(crate::fast::lockstep::lattice_scratch_size(n, count)));
    alone
}

/// `x_hat` has one column for each problem.
pub fn solve(
    engine: &mut Engine,
    (w, x_hat): (Matrix, Matrix),
    count: usize,
    answers: Answers,
    exceptions: Exceptions,
) -> Result<()> {
    let n = w.order()?;
    check_count(count)?;
    require_size(x_hat.rows() == n, c"x_hat")?;
    let (mut call, mut scratch) = engine.begin_elastic(|room| scratch_size(n, count, room))?;
    if scratch.holds(quadratic::scratch_size(n, count, Room::Ample)) {
        call.room = Room::Ample;
    }
    let pivoting =
        call.settings.reduction == Reduction::Default || pivots(call.settings.reduction)?;
    Covariance::new(call.cpu, w, None, false, &mut scratch.nested())?
        .factor_accurately(pivoting)?;
    run(call, &mut Estimates { w, x_hat, count, answers }, x_hat.columns(), exceptions, scratch);
    Ok(())
}

struct Estimates<'a, 'o> {
    w: Matrix<'a>,
    x_hat: Matrix<'a>,
    count: usize,
    answers: Answers<'o>,
}

impl Batch for Estimates<'_, '_> {
    #[cfg(has_lanes)]
    fn in_lanes(
        &mut self,
        call: &mut Call,
        chunk: &mut crate::problem::batch::Chunk,
        scratch: Scratch,
    ) {
        let Self { w, x_hat, count, answers } = self;
        crate::fast::lockstep::nearest_points(call, (*w, *x_hat), *count, chunk, answers, scratch);
    }

    fn alone(&mut self, call: Call, problem: usize, mut scratch: Scratch) -> Result<Outcome> {
        let mut points = Points::new(self.w.rows(), self.count, &mut scratch)?;
        // An easy solve reports nothing by itself.
        call.pulse.work(16 * self.w.rows().pow(2));
        quadratic::find_points(
            call,
            self.w,
            self.x_hat.column(problem),
            &mut points,
            None,
            scratch,
        )?;
        Ok(write(&mut self.answers, problem, &points))
    }

    fn abandon(&mut self, problem: usize) {
        write_none(&mut self.answers, problem, self.w.rows(), self.count);
    }
}
