//! The search around the real relaxation. The relaxation's optimum bounds the cost from the root
//! on, where a plain search would meet that cost only in its last levels.

use super::method::{Method, Problem, Verdict};
use crate::engine::Call;
use crate::error::Result;
use crate::linalg::isa::Cpu;
use crate::linalg::scratch::{Scratch, ScratchSize, array_size};
use crate::problem::relaxation::{self, Relaxation};
use crate::reduce::basis::Basis;
use crate::search::penalty::Penalty;
use crate::solve::fence::Fence;
use crate::solve::filter::{self, Filter};
use crate::solve::meter::{cubic_fee, pay};

pub struct Relaxed<'s> {
    filter: Filter<'s>,
    /// Whether the filter is built for the present bounds. It stays from turn to turn.
    pub is_built: bool,
}

impl<'s> Relaxed<'s> {
    pub fn scratch_size(n: usize) -> ScratchSize {
        Basis::permuted_scratch_size(n) + array_size::<Penalty>(n)
    }

    /// What `prepare` and `run` need beside.
    pub fn nested_scratch_size(rows: usize, n: usize) -> ScratchSize {
        relaxation::scratch_size(rows, n).max(filter::scratch_size(n))
    }

    /// The nodes charged for solving the real problem, factoring again and ordering the columns.
    pub fn fee(n: usize) -> u64 {
        3 * cubic_fee(n)
    }

    pub fn new(cpu: Cpu, n: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        let basis = Basis::permuted(cpu, n, scratch)?;
        Ok(Self { filter: Filter::new(basis, Fence::Penalized(scratch.take(n)?)), is_built: false })
    }

    pub fn filter(&self) -> Option<&Filter<'s>> {
        self.is_built.then_some(&self.filter)
    }

    /// Builds the filter unless that is done. Its fee comes from the whole call's nodes, not from
    /// those of one turn.
    pub fn prepare(
        &mut self,
        call: &mut Call,
        problem: &mut Problem,
        mut scratch: Scratch,
    ) -> Result<()> {
        if self.is_built {
            return Ok(());
        }
        let Filter { basis, fence, open, .. } = &mut self.filter;
        let Fence::Penalized(penalties) = fence else { unreachable!("`new` has made the fence") };
        let (design, region) = (problem.design, problem.bounds.region());
        let thorough = pay(call, Self::fee(problem.n()));
        let residuals = problem.contest.objective.residuals();
        let relaxation = Relaxation { design, region, residuals, basis, penalties };
        let provenance = relaxation.build(problem.has_full_rank, thorough, scratch.nested())?;
        call.report.swaps += core::mem::take(&mut basis.swaps);
        *open = 0..problem.n();
        self.filter.calibrate(region, provenance, scratch.nested())?;
        self.filter.measure_constant(&mut problem.contest, scratch)?;
        self.is_built = true;
        Ok(())
    }
}

impl Method for Relaxed<'_> {
    fn applies(&self, _: &Problem) -> bool {
        self.is_built
    }

    fn run(&mut self, call: &mut Call, problem: &mut Problem, scratch: Scratch) -> Result<Verdict> {
        self.filter.search(call, &mut problem.contest, problem.bounds.region(), scratch)
    }
}
