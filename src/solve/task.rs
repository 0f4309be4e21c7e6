//! One reduction and search of the standard form, repeated more carefully if rounding mattered.

use super::meter::SwapMeter;
use super::named::{apply, choose, is_unimodular, reduction_scratch_size, sorts};
use super::pass::Goal;
use super::{pass, strategy, verify};
use crate::engine::Call;
use crate::error::{Outcome, Result};
use crate::linalg::factor::Form;
use crate::linalg::scalar::sum_of_squares;
use crate::linalg::scratch::{Scratch, ScratchSize};
use crate::linalg::view::{Dense, check_result};
use crate::problem::design::Design;
use crate::problem::factored_design::FactoredDesign;
use crate::problem::points::Points;
use crate::problem::region::{BOUNDARY_TOLERANCE, Region};
use crate::problem::tolerance::Tolerance;
use crate::reduce::journal::Journal;
use crate::reduce::lll::size_reduce;
use crate::settings::Reduction;

/// What `Task::run` needs for `columns` columns, however many of them are real.
pub fn scratch_size(rows: usize, columns: usize, count: usize) -> ScratchSize {
    let nested = pass::scratch_size(Form::Standard, columns, count)
        .max(reduction_scratch_size(columns))
        .max(strategy::scratch_size(columns));
    FactoredDesign::scratch_size(rows, columns, false) + Journal::scratch_size(columns) + nested
}

pub struct Solution<'e> {
    pub points: Points<'e>,
    /// The real unknowns that go with each point.
    pub reals: Dense<'e>,
    /// Whether the points also lie in the caller's ellipsoid, when they were sought without it.
    pub inside: bool,
}

impl<'e> Solution<'e> {
    pub fn new(design: Design, count: usize, scratch: &mut Scratch<'e>) -> Result<Self> {
        let reals = Dense { data: scratch.take(design.reals() * count)?, rows: design.reals() };
        Ok(Self { points: Points::new(design.a.columns(), count, scratch)?, reals, inside: false })
    }
}

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub design: Design<'a>,
    pub region: Region<'a>,
    /// Whether the search keeps to `region`.
    pub constrained: bool,
}

impl Task<'_> {
    /// Tries plain arithmetic first, and repeats with a refreshed factorization if rounding could
    /// have mattered.
    pub fn run(self, call: &mut Call, solution: &mut Solution, mut scratch: Scratch) -> Result<()> {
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

        let meter = by_stages.then(|| SwapMeter::start(call, &mut factored.basis));
        if careful && is_unimodular(reduction) {
            factored.stabilize()
        } else {
            factored.check_rank()
        }?;
        if careful || !by_stages {
            apply(call, &mut factored.basis, reduction, region, scratch.nested())?;
        }
        if let Some(meter) = meter {
            meter.stop(call, &mut factored.basis);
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

    /// Verifies the points against the caller's data, and fills in their real unknowns.
    pub fn confirm(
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
            if let Region::Ellipsoid { alpha } = self.region {
                residuals.combine(self.design.a, x);
                let sq_norm = sum_of_squares(residuals.high);
                *inside &= sq_norm <= alpha * alpha * (1.0 + 2.0 * BOUNDARY_TOLERANCE);
            }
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
