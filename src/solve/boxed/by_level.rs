//! Chang and Han's search: A's own triangle, its columns ordered so that wrong integers fail early.

use super::method::{Method, Problem, Verdict};
use crate::engine::Call;
use crate::error::Result;
use crate::linalg::qr::Qr;
use crate::linalg::scalar::clamp;
use crate::linalg::scratch::{Scratch, ScratchSize};
use crate::problem::factored_design::FactoredDesign;
use crate::problem::region::bounds_scratch_size;
use crate::problem::ties::Ties;
use crate::reduce::basis::Basis;
use crate::reduce::ordering;
use crate::solve::fence::Fence;
use crate::solve::filter::{self, Filter};
use crate::solve::meter::{can_pay, cubic_fee, pay};

pub struct ByLevel {
    /// The node limit of the search, apart from the ordering's fee.
    pub nodes: u64,
}

impl ByLevel {
    pub fn scratch_size(rows: usize, n: usize) -> ScratchSize {
        let nested = Qr::scratch_size(rows, n)
            .max(ordering::scratch_size(n) + bounds_scratch_size(n))
            .max(filter::scratch_size(n));
        Basis::permuted_scratch_size(n) + nested
    }
}

impl Method for ByLevel {
    fn applies(&self, problem: &Problem) -> bool {
        problem.design.a.rows() >= problem.n()
    }

    fn run(
        &mut self,
        call: &mut Call,
        problem: &mut Problem,
        mut scratch: Scratch,
    ) -> Result<Verdict> {
        let (region, n) = (problem.bounds.region(), problem.n());
        let basis = Basis::permuted(call.cpu, n, &mut scratch)?;
        (0..n).for_each(|i| {
            basis.origin[i] = clamp(0.0, problem.bounds.lower[i], problem.bounds.upper[i])
        });
        // If the ordering costs too much, that of the sorted QR serves.
        let is_ordered = can_pay(call, cubic_fee(n));
        let (mut nested, residuals) = (scratch.nested(), problem.contest.objective.residuals());
        let mut factored = FactoredDesign::around(basis, problem.design, residuals, &mut nested)?;
        factored.load(!is_ordered)?;
        factored.check_rank()?;
        let (provenance, mut basis) = (factored.provenance(), factored.basis);
        if pay(call, cubic_fee(n)) {
            let mut scratch = scratch.nested();
            let bounds = region.bounds(&basis, &mut scratch)?;
            ordering::chang_han(&mut basis, &bounds, scratch)?;
        }
        call.report.swaps += basis.swaps;
        if !problem.has_full_rank {
            (problem.has_full_rank, problem.contest.ties) =
                (true, Ties::of_lattice(basis.resolution()));
        }
        let mut filter = Filter::new(basis, Fence::ByLevel);
        filter.calibrate(region, provenance, scratch.nested())?;
        filter.search(&mut call.with_allowance(self.nodes), &mut problem.contest, region, scratch)
    }
}
