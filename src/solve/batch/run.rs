//! The loop over a batch's problems.

use crate::engine::Call;
use crate::error::{Outcome, Result};
use crate::linalg::scratch::Scratch;
use crate::problem::batch::{Answers, Chunk};
use crate::problem::points::Points;
use crate::settings::{Reduction, Report, Search};

/// Is told of each problem that was refused or not completed, in ascending order.
pub type Exceptions<'a> = &'a mut dyn FnMut(usize, Result<Outcome>);

/// Under a lower node limit, the lanes could finish a problem that a single call would not, and the two
/// would give different statuses.
const LEAST_NODES_FOR_LANES: u64 = 2000;

pub trait Batch {
    /// Answers some of the chunk's problems.
    #[cfg(has_lanes)]
    fn in_lanes(&mut self, call: &mut Call, chunk: &mut Chunk, scratch: Scratch);

    /// Writes no output if it fails.
    fn alone(&mut self, call: Call, problem: usize, scratch: Scratch) -> Result<Outcome>;

    /// Fills the outputs of a problem that a stopped call did not reach.
    fn abandon(&mut self, problem: usize);
}

/// What the problems share must have been checked, since this writes outputs and cannot fail.
#[allow(unused_mut, unused_variables)]
pub fn run(
    mut call: Call,
    batch: &mut dyn Batch,
    problems: usize,
    exceptions: Exceptions,
    mut scratch: Scratch,
) {
    let settings = call.settings;
    let may_use_lanes = (settings.reduction, settings.search)
        == (Reduction::Default, Search::Default)
        && settings.node_limit >= LEAST_NODES_FOR_LANES
        && !cfg!(ilsq_without = "lockstep");
    for mut chunk in Chunk::all_of(problems) {
        #[cfg(has_lanes)]
        if may_use_lanes && !call.pulse.is_stopped() {
            batch.in_lanes(&mut call, &mut chunk, scratch.nested());
        }
        for problem in chunk.unanswered() {
            if call.pulse.work(2000) {
                batch.abandon(problem);
                exceptions(problem, Ok(Outcome::Stopped));
                continue;
            }
            // The node limit is for each problem.
            let mut report = Report::default();
            let own = Call { report: &mut report, ..call };
            let result = call.pulse.aside(|| batch.alone(own, problem, scratch.nested()));
            let result = result
                .map(|outcome| if call.pulse.is_stopped() { Outcome::Stopped } else { outcome });
            call.report.nodes += report.nodes;
            call.report.swaps += report.swaps;
            if result != Ok(Outcome::Complete) {
                exceptions(problem, result);
            }
        }
    }
}

/// Writes one problem's points as a single call does, and returns their outcome.
pub fn write(answers: &mut Answers, problem: usize, points: &Points) -> Outcome {
    let Points { n, count, found, .. } = *points;
    write_none(answers, problem, n, count);
    for rank in 0..found {
        answers.x[(problem * count + rank) * n..][..n].copy_from_slice(&points.point(rank)[..n]);
    }
    if let Some(sq_norms) = &mut answers.sq_norms {
        sq_norms[problem * count..][..found].copy_from_slice(&points.sq_norms[..found]);
    }
    points.outcome
}

/// Writes what stands for points that were not found.
pub fn write_none(answers: &mut Answers, problem: usize, n: usize, count: usize) {
    answers.x[problem * count * n..][..count * n].fill(f64::NAN);
    if let Some(sq_norms) = &mut answers.sq_norms {
        sq_norms[problem * count..][..count].fill(f64::INFINITY);
    }
}
