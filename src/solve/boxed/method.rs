//! What the methods for a box have in common.

use crate::engine::Call;
use crate::error::{Outcome, Result};
use crate::linalg::scratch::Scratch;
use crate::problem::contest::Contest;
use crate::problem::design::Design;
use crate::problem::objective::Misfit;
use crate::problem::region::Region;
use crate::problem::shortlist::Shortlist;
use crate::reduce::ordering::Bounds;
pub use crate::solve::filter::Verdict;

/// A box-constrained problem, and what is known about it so far.
pub struct Problem<'a, 's> {
    pub design: Design<'a>,
    /// Integer bounds. They shrink as values are ruled out, but always contain the contest's
    /// points.
    pub bounds: Bounds<'a>,
    pub contest: Contest<'a, 's, Misfit<'a, 'a>>,
    /// False until a factorization has shown it.
    pub has_full_rank: bool,
}

/// `schedule::solve`, for the methods that recurse on a derived problem. It is passed as a pointer
/// so that they need not import the schedule.
pub type Solver = fn(&mut Call, Design, Region, &mut Shortlist, Scratch) -> Result<Outcome>;

pub trait Method {
    /// Whether the method is worth a try. This costs little.
    fn applies(&self, problem: &Problem) -> bool;

    /// Works within the call's node limit, starting from the points so far.
    fn run(&mut self, call: &mut Call, problem: &mut Problem, scratch: Scratch) -> Result<Verdict>;
}

impl Problem<'_, '_> {
    pub fn n(&self) -> usize {
        self.design.a.columns()
    }

    /// The number of unknowns that have at most four values.
    pub fn narrow_unknowns(&self) -> usize {
        self.bounds.lower.iter().zip(&*self.bounds.upper).filter(|(l, u)| *u - *l < 4.0).count()
    }

    /// Runs a method for at most `nodes` nodes. A method that does not apply, or that fails, gives up
    /// and leaves the problem to the others.
    pub fn attempt(
        &mut self,
        method: &mut dyn Method,
        call: &mut Call,
        nodes: u64,
        scratch: Scratch,
    ) -> Verdict {
        self.insist(method, call, nodes, scratch).unwrap_or(Verdict::GaveUp)
    }

    /// As `attempt`, but an error is passed on.
    pub fn insist(
        &mut self,
        method: &mut dyn Method,
        call: &mut Call,
        nodes: u64,
        scratch: Scratch,
    ) -> Result<Verdict> {
        if self.contest.is_won() {
            return Ok(Verdict::Proved);
        }
        if !method.applies(self) {
            return Ok(Verdict::GaveUp);
        }
        let verdict = method.run(&mut call.with_allowance(nodes), self, scratch)?;
        self.contest.list.show_best(call.pulse);
        Ok(match verdict {
            _ if self.contest.is_won() => Verdict::Proved,
            Verdict::Proved if self.contest.is_undecided() => Verdict::GaveUp,
            verdict => verdict,
        })
    }

    /// Whether there are points to return and no nodes to improve them.
    pub fn is_out_of_nodes(&self, call: &Call) -> bool {
        call.nodes_left() == 0 && self.contest.list.len() > 0
    }
}
