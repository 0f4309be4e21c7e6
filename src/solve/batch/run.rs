//! The loop over a batch's problems.

use crate::engine::Call;
use crate::error::{Outcome, Result};
use crate::linalg::scratch::Scratch;
use crate::problem::batch::{Answers, Chunk};
use crate::problem::points::Points;
use crate::settings::{Reduction, Report, Search};

/// Is told of each problem that was refused or not completed, in ascending order.
pub type Exceptions<'a> = &'a mut dyn FnMut(usize, Result<Outcome>);

/// With fewer nodes, the lanes could prove what a single call does not.
const LEAST_NODES_FOR_LANES: u64 = 2000;

pub trait Batch {
    /// Answers some of the chunk's problems.
    #[cfg(has_lanes)]
    fn in_lanes(&mut self, call: &mut Call, chunk: &mut Chunk, scratch: Scratch);

    /// Writes no output if it fails.
    fn alone(&mut self, call: Call, problem: usize, scratch: Scratch) -> Result<Outcome>;
}

/// What the problems share must have been checked, since this writes outputs and cannot fail.
#[allow(unused_mut, unused_variables)]
pub fn run(
    mut call: Call,
    batch: &mut dyn Batch,
    problems: usize,
    exceptions: Exceptions,
    mut scratch: Scratch,
) -> Outcome {
    let settings = call.settings;
    let may_use_lanes = (settings.reduction, settings.search)
        == (Reduction::Default, Search::Default)
        && settings.node_limit >= LEAST_NODES_FOR_LANES
        && !cfg!(ilsq_without = "lockstep");
    for mut chunk in Chunk::all_of(problems) {
        #[cfg(has_lanes)]
        if may_use_lanes {
            batch.in_lanes(&mut call, &mut chunk, scratch.nested());
        }
        for problem in chunk.unanswered() {
            // The node limit is for each problem.
            let mut report = Report::default();
            let result =
                batch.alone(Call { report: &mut report, ..call }, problem, scratch.nested());
            call.report.nodes += report.nodes;
            call.report.swaps += report.swaps;
            if result != Ok(Outcome::Complete) {
                exceptions(problem, result);
            }
        }
    }
    Outcome::Complete
}

/// Writes one problem's points as a single call does, and returns their outcome.
pub fn write(answers: &mut Answers, problem: usize, points: &Points) -> Outcome {
    let Points { n, count, found, .. } = *points;
    for rank in 0..count {
        let x = &mut answers.x[(problem * count + rank) * n..][..n];
        if rank < found {
            x.copy_from_slice(&points.point(rank)[..n])
        } else {
            x.fill(f64::NAN)
        }
        if let Some(sq_norms) = &mut answers.sq_norms {
            sq_norms[problem * count + rank] =
                if rank < found { points.sq_norms[rank] } else { f64::INFINITY };
        }
    }
    points.outcome
}
