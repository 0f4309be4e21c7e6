//! One reduction and search of the standard form, repeated more carefully if rounding mattered.

use super::meter::SwapMeter;
use super::named::{apply, choose, is_unimodular, reduction_scratch_size, sorts};
use super::pass::{AUDITED_ABOVE, Goal};
use super::settle::settle;
use super::strategy::needs_unreduced_attempt;
use super::verify::Constant;
use super::{pass, strategy, verify};
use crate::engine::Call;
use crate::error::{Outcome, Result};
use crate::linalg::factor::Form;
use crate::linalg::scalar::{sum_error, sum_of_squares};
use crate::linalg::scratch::{Room, Scratch, ScratchSize};
use crate::linalg::view::{Dense, check_result};
use crate::problem::design::Design;
use crate::problem::factored_design::FactoredDesign;
use crate::problem::objective::MixedMisfit;
use crate::problem::points::Points;
use crate::problem::region::{BOUNDARY_TOLERANCE, Region};
use crate::problem::tolerance::{Tolerance, WORST_ERROR};
use crate::reduce::journal::Journal;
use crate::reduce::lll::size_reduce;
use crate::settings::Reduction;
use core::cell::RefCell;

/// What `Task::run` needs for `columns` columns, however many of them are real.
pub fn scratch_size(rows: usize, columns: usize, count: usize, room: Room) -> ScratchSize {
    let nested = pass::scratch_size(Form::Standard, columns, count, room)
        .max(reduction_scratch_size(columns))
        .max(strategy::scratch_size(columns, room));
    FactoredDesign::scratch_size(rows, columns, false)
        + Journal::scratch_size(columns, room)
        + nested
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
        solution.points.found = 0;
        if quick && self.attempt(call, false, solution, scratch.nested()) == Ok(true) {
            return Ok(());
        }
        let careful = self.attempt(call, true, solution, scratch.nested());
        if needs_unreduced_attempt(call, self.design.a.columns(), careful) {
            call.settings.reduction = Reduction::SortedQr;
            return self.attempt(call, true, solution, scratch).map(drop);
        }
        careful.map(drop)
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
        factored.basis.journal = Journal::new(factored.basis.n(), call.room, &mut scratch)?;
        let tolerance = if careful {
            Some(Tolerance::CAREFUL)
        } else {
            Tolerance::quick(factored.expected_error())
        };
        let Some(tolerance) = tolerance else { return Ok(false) };
        let goal = Goal::new(region, call.settings.search, tolerance.margin)?;

        call.pulse.set_constant(factored.sq_residual);
        let is_large = by_stages && factored.basis.n() > AUDITED_ABOVE;
        if careful && is_large && solution.points.found == 0 && factored.check_rank().is_ok() {
            // A reduction that the node limit cuts short can give worse first points than none.
            let (basis, points) = (&factored.basis, &mut solution.points);
            let _ =
                pass::search(&mut call.with_allowance(0), basis, goal, points, scratch.nested());
        }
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
        // The first attempt's points stay, in case this one runs out of nodes.
        let FactoredDesign { qr, basis, residuals, sq_residual, .. } = &mut factored;
        let work = RefCell::new((qr, residuals));
        let error = sum_error(self.design.a.rows());
        // What a search should find at x, rounded upwards so that it does find x again.
        let audit = |x: &[f64]| {
            let (qr, residuals) = &mut *work.borrow_mut();
            (residuals.objective(self.design, qr, x).high * (1.0 + error) - *sq_residual).max(0.0)
        };
        points.remeasure(audit);
        call.pulse.set_constant(*sq_residual);
        // The rounding of a large constant would look like an error of the basis.
        let is_audited = by_stages && error * *sq_residual < WORST_ERROR * basis.resolution();
        let goal = Goal { audit: is_audited.then_some(&audit), ..goal };
        if by_stages {
            strategy::reduce_and_search(call, basis, careful, goal, points, scratch.nested())?;
        } else {
            pass::search(call, basis, goal, points, scratch.nested())?;
        }
        call.report.swaps += basis.swaps;
        self.confirm(call, tolerance, factored, solution, scratch)
    }

    /// Verifies the points against the caller's data, and fills in their real unknowns. After the
    /// careful attempt they are final, and their outcome says whether to trust them.
    fn confirm(
        self,
        call: &mut Call,
        tolerance: Tolerance,
        factored: FactoredDesign,
        solution: &mut Solution,
        scratch: Scratch,
    ) -> Result<bool> {
        let FactoredDesign { mut qr, mut basis, mut residuals, sq_residual, condition, .. } =
            factored;
        let (Solution { points, reals, inside }, design) = (solution, self.design);
        let actual =
            |points: &Points, rank| residuals.objective(design, &mut qr, points.point(rank)).high;
        let constant = Constant { value: sq_residual, condition };
        let expected = tolerance.expected.max(f64::EPSILON * condition);
        if !verify::confirm(Tolerance { expected, ..tolerance }, points, &basis, constant, actual)?
        {
            if !tolerance.is_careful() {
                return Ok(false);
            }
            let region = if self.constrained { self.region } else { Region::All };
            let objective =
                MixedMisfit { design, qr: &mut qr, residuals: &mut residuals, condition };
            settle(call, &mut basis, region, objective, points, scratch);
        }
        *inside = true;
        for rank in 0..points.found {
            if let Region::Ellipsoid { alpha } = self.region {
                residuals.combine(design.a, points.point(rank));
                let sq_norm = sum_of_squares(residuals.high);
                *inside &= sq_norm <= alpha * alpha * (1.0 + 2.0 * BOUNDARY_TOLERANCE);
            }
            if design.reals() > 0 {
                residuals.objective(design, &mut qr, points.point(rank));
                reals.column_mut(rank).copy_from_slice(residuals.real_origin);
            }
        }
        check_result(reals.data)?;
        if self.constrained && !*inside {
            points.outcome = Outcome::PrecisionLost;
        }
        Ok(true)
    }
}
