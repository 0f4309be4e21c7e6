//! The search of the reduced lattice, for a box that hardly binds.

use super::method::{Method, Problem, Verdict};
use crate::engine::Call;
use crate::error::Result;
use crate::linalg::factor::Form;
use crate::linalg::qr::Qr;
use crate::linalg::scalar::{Halves, sqrt, square};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::problem::factored_design::FactoredDesign;
use crate::problem::mapped_box;
use crate::problem::region::{Region, bounds_scratch_size};
use crate::reduce::basis::Basis;
use crate::reduce::lll::{lll, size_reduce};
use crate::search::estimate::typical_sq_distance;
use crate::solve::fence::Fence;
use crate::solve::filter::{self, Filter};
use crate::solve::meter::{SwapMeter, cubic_fee, pay};
use crate::solve::strategy;

/// A box that does not bind gets this many times the nodes of a turn.
const FAVOUR: u64 = 16;

pub struct Reduced<'s> {
    filter: Filter<'s>,
    /// See `count_binding`.
    binding: usize,
    /// The size of the tree that the basis is reduced for.
    reduced_for: f64,
}

impl<'s> Reduced<'s> {
    pub fn scratch_size(n: usize) -> ScratchSize {
        Basis::scratch_size(n, false)
    }

    /// What `new` and `run` need beside.
    pub fn nested_scratch_size(rows: usize, n: usize) -> ScratchSize {
        let factoring = Qr::scratch_size(rows, n) + bounds_scratch_size(n) + vector_size(n);
        factoring.max(filter::scratch_size(n))
    }

    /// Whether the shape and the bounds leave the method a chance. Integer data may turn out to have
    /// full rank only once it is reduced.
    pub fn is_promising(problem: &Problem) -> bool {
        let n = problem.n();
        !cfg!(ilsq_without = "reduced")
            && problem.design.a.rows() >= n
            && problem.narrow_unknowns() <= most_binding(n)
    }

    /// Factors and reduces for a first turn of this many nodes, unless the box binds too much.
    pub fn new(
        call: &mut Call,
        problem: &mut Problem,
        turn: u64,
        scratch: &mut Scratch<'s>,
    ) -> Result<Option<Self>> {
        let n = problem.n();
        if !pay(call, cubic_fee(n)) {
            return Ok(None);
        }
        let basis = Basis::new(call.cpu, Form::Standard, n, false, scratch)?;
        let (mut nested, residuals) = (scratch.nested(), problem.contest.objective.residuals());
        let mut factored = FactoredDesign::around(basis, problem.design, residuals, &mut nested)?;
        factored.load(true)?;
        let meter = SwapMeter::start(call, &mut factored.basis);
        let stabilized = factored.stabilize();
        meter.stop(call, &mut factored.basis);
        stabilized?;
        let region = problem.bounds.region();
        let Some(binding) = count_binding(&factored.basis, region, nested.nested())? else {
            return Ok(None);
        };
        let nodes = share_of(turn, binding);
        let mut call = call.with_allowance(nodes);
        let meter = SwapMeter::start(&call, &mut factored.basis);
        lll(&mut factored.basis, 0.99, Halves::TowardZero);
        meter.stop(&mut call, &mut factored.basis);
        size_reduce(&mut factored.basis);
        factored.recentre(Region::All, nested.nested())?;
        call.report.swaps += core::mem::take(&mut factored.basis.swaps);

        let provenance = factored.provenance();
        let mut filter = Filter::new(factored.basis, Fence::Mapped);
        filter.calibrate(region, provenance, scratch.nested())?;
        filter.measure_constant(&mut problem.contest, scratch.nested())?;
        Ok(Some(Self { filter, binding, reduced_for: nodes as f64 / 8.0 }))
    }

    /// Its nodes in a turn that gives the other methods `turn` each.
    pub fn nodes(&self, turn: u64) -> u64 {
        share_of(turn, self.binding)
    }
}

impl Method for Reduced<'_> {
    fn applies(&self, _: &Problem) -> bool {
        true
    }

    fn run(
        &mut self,
        call: &mut Call,
        problem: &mut Problem,
        mut scratch: Scratch,
    ) -> Result<Verdict> {
        let (filter, region) = (&mut self.filter, problem.bounds.region());
        let sizes = self.reduced_for..call.nodes_left() as f64 / 8.0;
        self.reduced_for = self.reduced_for.max(sizes.end);
        let is_pinned = filter.open.len() < filter.basis.n();
        if !is_pinned && strategy::reduce_for(call, &mut filter.basis, sizes, scratch.nested())? {
            call.report.swaps += core::mem::take(&mut filter.basis.swaps);
            filter.aim(&mut problem.contest, region, scratch.nested())?;
        }
        filter.search(call, &mut problem.contest, region, scratch)
    }
}

fn share_of(turn: u64, binding: usize) -> u64 {
    turn.saturating_mul(FAVOUR) / (1 + binding as u64)
}

/// With more binding bounds than this, few points of the reduced lattice lie in the box.
fn most_binding(n: usize) -> usize {
    4 + n / 4
}

/// The number of bounds that the points near the real solution are likely to cross. Returns `None`
/// if they are too many, or if the real solution is far outside one.
fn count_binding(basis: &Basis, region: Region, mut scratch: Scratch) -> Result<Option<usize>> {
    let n = basis.n();
    let (slopes, sq_radius) = (scratch.take(n)?, typical_sq_distance(basis.weights()));
    // A point at that radius is this many standard deviations out in a given direction, or less.
    let usual_reach = 2.0 * sqrt(sq_radius / n as f64);
    let mut binding = 0;
    for i in 0..n {
        let clearance = mapped_box::estimate(basis, region, i, slopes).clearance;
        if clearance < 0.0 && square(clearance) > 4.0 * sq_radius {
            return Ok(None);
        }
        binding += usize::from(clearance < usual_reach);
    }
    Ok((binding <= most_binding(n)).then_some(binding))
}
