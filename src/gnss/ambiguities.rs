//! A decorrelated float solution, and what every estimator does with one.

use super::distribution::{bootstrapped_success_rate, rounds_to_zero};
use crate::engine::Call;
use crate::error::{Outcome, Result};
use crate::linalg::factor::{Factor, Form};
use crate::linalg::isa::{Cpu, Portable};
use crate::linalg::scalar::{square, sum_error};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::linalg::view::{Matrix, check_result};
use crate::problem::covariance::Covariance;
use crate::problem::tolerance::hides_differences;
use crate::reduce::basis::Basis;
use crate::search::best::Best;
use crate::search::order::ZigZag;
use crate::search::tree::{Collector, Tree};
use crate::solve::meter::SwapMeter;
use core::ops::Range;

pub struct Ambiguities<'a, 'e> {
    pub call: Call<'e>,
    pub problem: Covariance<'a, 'e>,
    /// The first outcome of the reduction or of a search that was not `Complete`, if any.
    pub outcome: Outcome,
    /// Each level's value or estimate, as `condition_on` left it.
    conditioned: &'e mut [f64],
}

impl<'a, 'e> Ambiguities<'a, 'e> {
    /// Includes one search at a time. That starts at level 0, or with `any_levels` at any level.
    pub fn scratch_size(n: usize, with_x_to_z: bool, any_levels: bool) -> ScratchSize {
        let nested = Tree::scratch_size(n, any_levels).max(Covariance::reduction_scratch_size(n));
        Self::own_scratch_size(n, with_x_to_z) + nested
    }

    pub fn own_scratch_size(n: usize, with_x_to_z: bool) -> ScratchSize {
        Covariance::scratch_size(n, with_x_to_z) + vector_size(n)
    }

    /// Applies the context's reduction, which is LAMBDA by default.
    pub fn new(
        call: Call<'e>,
        w: Matrix<'a>,
        x_hat: Option<&'a [f64]>,
        with_x_to_z: bool,
        scratch: &mut Scratch<'e>,
    ) -> Result<Self> {
        let problem = Covariance::new(call.cpu, w, x_hat, with_x_to_z, scratch)?;
        Self::decorrelated(call, problem, scratch)
    }

    /// Like `new`, but keeps both Z and its inverse, and charges the reduction to the node limit.
    pub fn within_limit(
        call: Call<'e>,
        w: Matrix<'a>,
        x_hat: &'a [f64],
        scratch: &mut Scratch<'e>,
    ) -> Result<Self> {
        let mut problem = Covariance::new(call.cpu, w, Some(x_hat), true, scratch)?;
        let meter = SwapMeter::start(&call, &mut problem.basis);
        let mut it = Self::decorrelated(call, problem, scratch)?;
        let finished = meter.stop(&mut it.call, &mut it.problem.basis);
        it.outcome = Outcome::of_search(finished).and(it.outcome);
        Ok(it)
    }

    fn decorrelated(
        call: Call<'e>,
        mut problem: Covariance<'a, 'e>,
        scratch: &mut Scratch<'e>,
    ) -> Result<Self> {
        let outcome = problem.decorrelate(call.settings.reduction, scratch.nested())?;
        call.report.swaps += problem.basis.swaps;
        Ok(Self { conditioned: scratch.take(problem.basis.n())?, call, problem, outcome })
    }

    pub fn basis(&self) -> &Basis<'e> {
        &self.problem.basis
    }

    pub fn n(&self) -> usize {
        self.basis().n()
    }

    /// The bootstrapped success rate of the first `fixed` levels.
    pub fn success_rate(&self, fixed: usize) -> f64 {
        bootstrapped_success_rate(&self.basis().factor.d()[..fixed])
    }

    /// The rate to report with a fix: that of the `fixed` levels, or of all if there are none.
    pub fn success_rate_of_fix(&self, fixed: usize) -> f64 {
        self.success_rate(if fixed == 0 { self.n() } else { fixed })
    }

    /// The most levels whose bootstrapped success rate is at least `min_success_rate`.
    pub fn reliable_levels(&self, min_success_rate: f64) -> usize {
        let mut rate = 1.0;
        let still_reliable = |d: &&f64| {
            rate *= rounds_to_zero(**d);
            rate >= min_success_rate
        };
        self.basis().factor.d().iter().take_while(still_reliable).count()
    }

    /// Sets `conditioned` to `known` followed by the other levels' estimates given those. Returns
    /// the squared distance of the known levels.
    fn condition_on(&mut self, known: &[f64]) -> f64 {
        let (basis, centres) = (&self.problem.basis, &mut *self.conditioned);
        centres.copy_from_slice(basis.target);
        let mut sq_norm = 0.0;
        for (k, &z) in known.iter().enumerate() {
            let residual = z - core::mem::replace(&mut centres[k], z);
            basis.factor.add_row(k, residual, centres);
            sq_norm += square(residual) / basis.factor.d()[k];
        }
        sq_norm
    }

    /// Every level's estimate, given the values of the first ones.
    pub fn centres(&mut self, known: &[f64]) -> &[f64] {
        self.condition_on(known);
        self.conditioned
    }

    /// Walks the `levels` that follow the `known` ones. It finds `first_points` points even beyond the
    /// node limit.
    pub fn search(
        &mut self,
        known: &[f64],
        levels: usize,
        points: &mut dyn Collector,
        first_points: usize,
        scratch: Scratch,
    ) -> Result<()> {
        self.condition_on(known);
        let levels = known.len()..known.len() + levels;
        let limit = [self.call.nodes_left(), (levels.len() + first_points - 1) as u64];
        let (complete, nodes) = walk(
            self.call.cpu,
            &self.problem.basis.factor,
            levels,
            self.conditioned,
            points,
            limit,
            scratch,
        )?;
        self.call.report.nodes += nodes;
        self.outcome = self.outcome.and(Outcome::of_search(complete));
        Ok(())
    }

    /// Fills `best`, in order, with the best values of the `levels` that follow the `known` ones.
    pub fn find_best(
        &mut self,
        known: &[f64],
        levels: usize,
        best: &mut Best,
        scratch: Scratch,
    ) -> Result<()> {
        best.reset(f64::INFINITY, 0.0);
        let count = best.capacity();
        self.search(known, levels, best, count, scratch)?;
        best.finish()?;
        if hides_differences(
            sum_error(levels),
            best.sq_distance(0),
            self.resolution_of(known.len(), levels),
        ) {
            self.outcome = self.outcome.and(Outcome::PrecisionLost);
        }
        Ok(())
    }

    /// No two points of the `levels` from `first` on are closer than this, in squared distance.
    fn resolution_of(&self, first: usize, levels: usize) -> f64 {
        1.0 / self.basis().factor.d()[first..][..levels].iter().copied().fold(0.0, f64::max)
    }

    /// Whether unknown `i` depends on the first `fixed` levels alone.
    pub fn is_determined(&self, i: usize, fixed: usize) -> bool {
        (fixed..self.n()).all(|k| self.basis().z_to_x.column(k)[i] == 0.0)
    }

    /// Writes to the padded `x` the unknowns when the first levels are `known` and the rest are
    /// conditioned on them. If `known` is `integer`, the unknowns that it determines are exact
    /// integers. Returns the squared distance from x̂.
    pub fn unknowns(&mut self, known: &[f64], integer: bool, x: &mut [f64]) -> Result<f64> {
        let sq_norm = self.condition_on(known);
        let basis = &self.problem.basis;
        if integer {
            basis.map_back(Portable, |k| known.get(k).copied().unwrap_or(0.0), x)?;
        }
        for i in (0..self.n()).filter(|&i| !(integer && self.is_determined(i, known.len()))) {
            // As a correction to x̂, which is then returned as it was if nothing is known.
            let shifts = self.conditioned.iter().zip(&*basis.target).map(|(z, z_hat)| z - z_hat);
            let correction: f64 =
                shifts.enumerate().map(|(k, shift)| shift * basis.z_to_x.column(k)[i]).sum();
            x[i] = self.problem.x_hat[i] + correction;
        }
        [x, &[sq_norm][..]].into_iter().try_for_each(check_result)?;
        Ok(sq_norm)
    }
}

/// Walks the tree of `levels` around `centres`. `first_points` is the number of nodes that the first
/// points take, and those are walked whatever the limit. Returns whether the walk was complete, and its
/// nodes.
pub fn walk(
    cpu: Cpu,
    factor: &Factor,
    levels: Range<usize>,
    centres: &[f64],
    points: &mut dyn Collector,
    [node_limit, first_points]: [u64; 2],
    mut scratch: Scratch,
) -> Result<(bool, u64)> {
    let (centres, pulse) = (&centres[levels.clone()], scratch.pulse);
    let mut tree =
        Tree::new(cpu, Form::Quadratic, factor, levels, |k| centres[k], &mut scratch.nested())?;
    tree.set_floors(Tree::isolated_cost);
    tree.first_points = first_points;
    Ok((
        pulse.aside(|| tree.enumerate(&mut ZigZag, points, node_limit.max(first_points))),
        tree.nodes,
    ))
}

/// Teunissen's aperture bootstrapping accepts when the residual, divided by β, bootstraps to zero.
pub fn within_aperture(largest_residual: f64, beta: f64) -> bool {
    largest_residual < 0.5 * beta || beta == 1.0
}
