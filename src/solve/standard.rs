//! min |y − Ax|² over the integers: free, within a box or an ellipsoid, or with real unknowns too.

use super::model::{Data, Model};
use super::points::Points;
use super::region::{BOUNDARY_TOLERANCE, Region};
use super::standard_steps::{apply, is_unimodular, reduction_words, resolve, sorts};
use super::trust::Tolerance;
use super::walk::Goal;
use super::{staged, walk};
use crate::engine::{Engine, Work};
use crate::error::{Outcome, Result, check_count};
use crate::linalg::factor::Form;
use crate::linalg::scratch::{Scratch, Words, matrix_words};
use crate::linalg::view::{Dense, check_result};
use crate::reduce::journal::Journal;
use crate::reduce::lll::size_reduce;
use crate::settings::Reduction;

/// Enough for `columns` columns, however many of them are real.
pub fn words(rows: usize, columns: usize, count: usize) -> Words {
    let nested = walk::words(Form::Standard, columns, count).max(reduction_words(columns));
    let solutions = 2 * Points::words(columns, count) + matrix_words(columns, count);
    solutions + Model::words(rows, columns, false) + Journal::words(columns) + nested
}

pub struct Solution<'e> {
    pub points: Points<'e>,
    /// The real unknowns that go with each point.
    pub reals: Dense<'e>,
    /// Whether the points also lie in the caller's region, when they were sought without it.
    inside: bool,
}

impl<'e> Solution<'e> {
    fn new(data: Data, count: usize, scratch: &mut Scratch<'e>) -> Result<Self> {
        let reals = Dense { data: scratch.take(data.reals() * count)?, rows: data.reals() };
        Ok(Self { points: Points::new(data.a.columns, count, scratch)?, reals, inside: false })
    }

    fn is_final(&self) -> bool {
        matches!(self.points.outcome, Outcome::Complete | Outcome::FewerPoints)
    }
}

pub fn solve<'e>(
    engine: &'e mut Engine,
    data: Data,
    region: Region,
    count: usize,
) -> Result<Solution<'e>> {
    data.check_sizes()?;
    check_count(count)?;
    let (mut work, mut scratch) =
        engine.begin(words(data.a.rows, data.reals() + data.a.columns, count))?;
    data.check_entries()?;
    region.check(data.a.columns)?;
    Goal::new(region, work.settings.search, 0.0)?;
    let mut solution = Solution::new(data, count, &mut scratch)?;
    let task = Task { data, region, constrained: true };
    if matches!(region, Region::All) || work.settings.reduction != Reduction::Default {
        task.run(&mut work, &mut solution, scratch)?;
        return Ok(solution);
    }

    // A box rules out the strong reductions, and an ellipsoid rules out moving the origin. Where
    // that hurts, the constraint is often slack: the free solution lies inside, and is the answer.
    let limit = work.settings.node_limit;
    let trial = if region.is_box() { 1000 + 20 * (data.a.columns as u64).pow(2) } else { limit };
    work.settings.node_limit = limit.min(trial);
    let first_try = task.run(&mut work, &mut solution, scratch.nested());
    if first_try.is_ok() && (solution.is_final() || work.report.nodes >= limit) {
        return Ok(solution);
    }
    let mut spare = Solution::new(data, count, &mut scratch)?;
    for allowance in [trial, limit] {
        work.settings.node_limit = limit.min(work.report.nodes.saturating_add(allowance));
        let free = Task { constrained: false, ..task }.run(&mut work, &mut spare, scratch.nested());
        if free.is_err() || !spare.inside {
            break;
        }
        if spare.is_final() || work.report.nodes >= limit {
            return Ok(spare);
        }
    }
    first_try?;
    work.settings.node_limit = limit;
    if !region.is_box() {
        return Ok(solution);
    }
    task.run(&mut work, &mut spare, scratch)?;
    let improved = spare.is_final() || spare.points.sq_norms[0] <= solution.points.sq_norms[0];
    Ok(if improved { spare } else { solution })
}

#[derive(Clone, Copy)]
struct Task<'a> {
    data: Data<'a>,
    region: Region<'a>,
    /// Whether the search keeps to `region`.
    constrained: bool,
}

impl Task<'_> {
    /// Tries plain arithmetic first, and repeats with a refreshed factorization if rounding could
    /// have mattered.
    fn run(self, work: &mut Work, solution: &mut Solution, mut scratch: Scratch) -> Result<()> {
        // An ellipsoid's boundary needs more digits than any objective value.
        let quick = !(self.constrained && matches!(self.region, Region::Ellipsoid { .. }));
        let settled = quick && self.attempt(work, false, solution, scratch.nested()) == Ok(true);
        if !settled && !self.attempt(work, true, solution, scratch)? {
            solution.points.outcome = Outcome::PrecisionLost;
        }
        Ok(())
    }

    /// Returns whether the points are final.
    fn attempt(
        self,
        work: &mut Work,
        careful: bool,
        solution: &mut Solution,
        mut scratch: Scratch,
    ) -> Result<bool> {
        let region = if self.constrained { self.region } else { Region::All };
        let reduction = resolve(work.settings.reduction, region)?;
        let staged = work.settings.reduction == Reduction::Default && !region.is_box();
        let mut model =
            Model::new(work.cpu, self.data, staged || sorts(reduction), false, &mut scratch)?;
        model.basis.journal = Journal::new(model.basis.n(), &mut scratch)?;
        let tolerance = if careful {
            Some(Tolerance::CAREFUL)
        } else {
            Tolerance::quick(model.expected_error())
        };
        let Some(tolerance) = tolerance else { return Ok(false) };
        let goal = Goal::new(region, work.settings.search, tolerance.margin)?;

        if careful && is_unimodular(reduction) { model.stabilize() } else { model.check_rank() }?;
        if careful || !staged {
            apply(work, &mut model.basis, reduction, region, scratch.nested())?;
        }
        if careful {
            if !region.is_box() {
                size_reduce(&mut model.basis);
            }
            model.recentre(region, scratch.nested())?;
        }
        let points = &mut solution.points;
        points.found = 0;
        if staged {
            staged::reduce_and_search(work, &mut model.basis, careful, goal, points, scratch)?;
        } else {
            walk::search(work, &model.basis, goal, points, scratch)?;
        }
        work.report.swaps += model.basis.swaps;
        self.confirm(tolerance, model, solution)
    }

    fn confirm(self, tolerance: Tolerance, model: Model, solution: &mut Solution) -> Result<bool> {
        let Model { mut qr, basis, mut residuals, sq_residual, .. } = model;
        let Solution { points, reals, inside } = solution;
        *inside = true;
        let trusted = tolerance.confirm(points, &basis, sq_residual, |points, rank| {
            let x = points.point(rank);
            *inside &= match self.region {
                Region::All => true,
                Region::Box { lower, upper } => {
                    (0..basis.n()).all(|i| lower[i] <= x[i] && x[i] <= upper[i])
                }
                Region::Ellipsoid { alpha } => {
                    residuals.combine(self.data.a, x);
                    let sq_norm: f64 = residuals.high.iter().map(|x| x * x).sum();
                    sq_norm <= alpha * alpha * (1.0 + 2.0 * BOUNDARY_TOLERANCE)
                }
            };
            let objective = residuals.objective(self.data, &mut qr, x);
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
