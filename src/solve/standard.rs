//! min |y − Ax|² over the integers: free, within a box or an ellipsoid, or with real unknowns too.

use super::named::{apply, choose, is_unimodular, reduction_scratch_size, sorts};
use super::pass::Goal;
use super::{pass, strategy, verify};
use crate::engine::{Call, Engine};
use crate::error::{Outcome, Result, check_count};
use crate::linalg::factor::Form;
use crate::linalg::scratch::{Scratch, ScratchSize, matrix_size};
use crate::linalg::view::{Dense, check_result};
use crate::problem::design::{Design, FactoredDesign};
use crate::problem::points::Points;
use crate::problem::region::{BOUNDARY_TOLERANCE, Region};
use crate::problem::tolerance::Tolerance;
use crate::reduce::journal::Journal;
use crate::reduce::lll::size_reduce;
use crate::settings::Reduction;

/// Enough for `columns` columns, however many of them are real.
pub fn scratch_size(rows: usize, columns: usize, count: usize) -> ScratchSize {
    let nested =
        pass::scratch_size(Form::Standard, columns, count).max(reduction_scratch_size(columns));
    let solutions = 2 * Points::scratch_size(columns, count) + matrix_size(columns, count);
    solutions
        + FactoredDesign::scratch_size(rows, columns, false)
        + Journal::scratch_size(columns)
        + nested
}

pub struct Solution<'e> {
    pub points: Points<'e>,
    /// The real unknowns that go with each point.
    pub reals: Dense<'e>,
    /// Whether the points also lie in the caller's region, when they were sought without it.
    inside: bool,
}

impl<'e> Solution<'e> {
    fn new(design: Design, count: usize, scratch: &mut Scratch<'e>) -> Result<Self> {
        let reals = Dense { data: scratch.take(design.reals() * count)?, rows: design.reals() };
        Ok(Self { points: Points::new(design.a.columns(), count, scratch)?, reals, inside: false })
    }

    fn is_final(&self) -> bool {
        matches!(self.points.outcome, Outcome::Complete | Outcome::FewerPoints)
    }
}

pub fn solve<'e>(
    engine: &'e mut Engine,
    design: Design,
    region: Region,
    count: usize,
) -> Result<Solution<'e>> {
    design.check_sizes()?;
    check_count(count)?;
    let (mut call, mut scratch) =
        engine.begin(scratch_size(design.a.rows(), design.reals() + design.a.columns(), count))?;
    design.check_entries()?;
    region.check(design.a.columns())?;
    Goal::new(region, call.settings.search, 0.0)?;
    let mut solution = Solution::new(design, count, &mut scratch)?;
    let task = Task { design, region, constrained: true };
    if matches!(region, Region::All) || call.settings.reduction != Reduction::Default {
        task.run(&mut call, &mut solution, scratch)?;
        return Ok(solution);
    }

    // A box rules out the strong reductions, and an ellipsoid rules out moving the origin. Where
    // that hurts, the constraint is often slack: the free solution lies inside, and is the answer.
    let limit = call.settings.node_limit;
    let trial =
        if region.is_box() { 1000 + 20 * (design.a.columns() as u64).pow(2) } else { limit };
    call.settings.node_limit = limit.min(trial);
    let first_try = task.run(&mut call, &mut solution, scratch.nested());
    if first_try.is_ok() && (solution.is_final() || call.report.nodes >= limit) {
        return Ok(solution);
    }
    let mut spare = Solution::new(design, count, &mut scratch)?;
    for allowance in [trial, limit] {
        call.settings.node_limit = limit.min(call.report.nodes.saturating_add(allowance));
        let free = Task { constrained: false, ..task }.run(&mut call, &mut spare, scratch.nested());
        if free.is_err() || !spare.inside {
            break;
        }
        if spare.is_final() || call.report.nodes >= limit {
            return Ok(spare);
        }
    }
    first_try?;
    call.settings.node_limit = limit;
    if !region.is_box() {
        return Ok(solution);
    }
    task.run(&mut call, &mut spare, scratch)?;
    let improved = spare.is_final() || spare.points.sq_norms[0] <= solution.points.sq_norms[0];
    Ok(if improved { spare } else { solution })
}

#[derive(Clone, Copy)]
struct Task<'a> {
    design: Design<'a>,
    region: Region<'a>,
    /// Whether the search keeps to `region`.
    constrained: bool,
}

impl Task<'_> {
    /// Tries plain arithmetic first, and repeats with a refreshed factorization if rounding could
    /// have mattered.
    fn run(self, call: &mut Call, solution: &mut Solution, mut scratch: Scratch) -> Result<()> {
        // Whether a point is on an ellipsoid's boundary must be known to 11 digits, so that form always
        // takes the careful attempt.
        let quick = !(self.constrained && matches!(self.region, Region::Ellipsoid { .. }));
        let settled = quick && self.attempt(call, false, solution, scratch.nested()) == Ok(true);
        if !settled && !self.attempt(call, true, solution, scratch)? {
            solution.points.outcome = Outcome::PrecisionLost;
        }
        Ok(())
    }

    /// Returns whether the points are final.
    fn attempt(
        self,
        call: &mut Call,
        careful: bool,
        solution: &mut Solution,
        mut scratch: Scratch,
    ) -> Result<bool> {
        let region = if self.constrained { self.region } else { Region::All };
        let reduction = choose(call.settings.reduction, region)?;
        let by_stages = call.settings.reduction == Reduction::Default && !region.is_box();
        let mut factored = FactoredDesign::new(
            call.cpu,
            self.design,
            by_stages || sorts(reduction),
            false,
            &mut scratch,
        )?;
        factored.basis.journal = Journal::new(factored.basis.n(), &mut scratch)?;
        let tolerance = if careful {
            Some(Tolerance::CAREFUL)
        } else {
            Tolerance::quick(factored.expected_error())
        };
        let Some(tolerance) = tolerance else { return Ok(false) };
        let goal = Goal::new(region, call.settings.search, tolerance.margin)?;

        if careful && is_unimodular(reduction) {
            factored.stabilize()
        } else {
            factored.check_rank()
        }?;
        if careful || !by_stages {
            apply(call, &mut factored.basis, reduction, region, scratch.nested())?;
        }
        if careful {
            if !region.is_box() {
                size_reduce(&mut factored.basis);
            }
            factored.recentre(region, scratch.nested())?;
        }
        let points = &mut solution.points;
        points.found = 0;
        if by_stages {
            strategy::reduce_and_search(call, &mut factored.basis, careful, goal, points, scratch)?;
        } else {
            pass::search(call, &factored.basis, goal, points, scratch)?;
        }
        call.report.swaps += factored.basis.swaps;
        self.confirm(tolerance, factored, solution)
    }

    fn confirm(
        self,
        tolerance: Tolerance,
        factored: FactoredDesign,
        solution: &mut Solution,
    ) -> Result<bool> {
        let FactoredDesign { mut qr, basis, mut residuals, sq_residual, .. } = factored;
        let Solution { points, reals, inside } = solution;
        *inside = true;
        let trusted = verify::confirm(tolerance, points, &basis, sq_residual, |points, rank| {
            let x = points.point(rank);
            *inside &= match self.region {
                Region::All => true,
                Region::Box { lower, upper } => {
                    (0..basis.n()).all(|i| lower[i] <= x[i] && x[i] <= upper[i])
                }
                Region::Ellipsoid { alpha } => {
                    residuals.combine(self.design.a, x);
                    let sq_norm: f64 = residuals.high.iter().map(|x| x * x).sum();
                    sq_norm <= alpha * alpha * (1.0 + 2.0 * BOUNDARY_TOLERANCE)
                }
            };
            let objective = residuals.objective(self.design, &mut qr, x);
            reals
                .column_mut(rank)
                .iter_mut()
                .enumerate()
                .for_each(|(i, x)| *x = residuals.real_unknown(i));
            objective
        })?;
        check_result(reals.data)?;
        Ok(trusted && (*inside || !self.constrained))
    }
}
