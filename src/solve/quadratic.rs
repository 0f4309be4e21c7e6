//! min (x − x̂)ᵀW⁻¹(x − x̂) over the integers.

use super::meter::SwapMeter;
use super::pass::Goal;
use super::settle::settle;
use super::verify::Constant;
use super::{pass, strategy, verify};
use crate::engine::{Call, Engine};
use crate::error::{Outcome, Result, check_count};
use crate::fast::lookahead;
use crate::linalg::cholesky::Cholesky;
use crate::linalg::factor::Form;
use crate::linalg::scalar::{Halves, round};
use crate::linalg::scratch::{Room, Scratch, ScratchSize};
use crate::linalg::view::Matrix;
use crate::problem::covariance::{Covariance, pivots};
use crate::problem::objective::WeightedDistance;
use crate::problem::points::{Inspector, Points, Shape};
use crate::problem::region::Region;
use crate::problem::tolerance::Tolerance;
use crate::reduce::basis::Basis;
use crate::reduce::journal::Journal;
use crate::reduce::lll::lll;
use crate::settings::Reduction;
use core::cell::RefCell;

pub fn scratch_size(n: usize, count: usize, room: Room) -> ScratchSize {
    let search = pass::scratch_size(Form::Quadratic, n, count, room);
    Points::scratch_size(n, count)
        + Covariance::scratch_size(n, false)
        + Journal::scratch_size(n, room)
        + search.max(strategy::scratch_size(n, room))
}

/// The band path borrows the memory of the look-ahead walk, which only x86-64 has. Elsewhere it needs
/// as much beyond `scratch_size`, which may not grow.
pub fn spare_scratch_size(n: usize) -> ScratchSize {
    let lacks_walk = cfg!(all(has_lanes, not(target_arch = "x86_64")));
    if lacks_walk { lookahead::share(Form::Quadratic, n) } else { 0 }
}

pub fn solve<'e>(
    engine: &'e mut Engine,
    w: Matrix,
    x_hat: &[f64],
    count: usize,
) -> Result<Points<'e>> {
    let n = w.order()?;
    check_count(count)?;
    let (call, mut scratch) =
        engine.begin_with_spare(spare_scratch_size(n), |room| scratch_size(n, count, room))?;
    let mut points = Points::new(n, count, &mut scratch)?;
    find_points(call, w, x_hat, &mut points, None, scratch)?;
    Ok(points)
}

/// Tries plain arithmetic first, and repeats in extended precision if rounding could have mattered.
#[inline]
#[allow(unused_mut)]
pub fn find_points(
    mut call: Call,
    w: Matrix,
    x_hat: &[f64],
    points: &mut Points,
    mut inspector: Option<Inspector>,
    mut scratch: Scratch,
) -> Result<()> {
    let reduction = call.settings.reduction;
    let pivoting = reduction == Reduction::Default || pivots(reduction)?;
    points.found = 0;
    #[cfg(has_lanes)]
    if crate::fast::band::solve(&mut call, w, x_hat, points, &mut inspector, scratch.nested()) {
        return Ok(());
    }
    let mut problem = Covariance::new(call.cpu, w, Some(x_hat), false, &mut scratch)?;
    problem.basis.journal = Journal::new(w.rows(), call.room, &mut scratch)?;

    let has_head_start = cfg!(has_lanes) && points.found > 0;
    let mut settled = attempt_quickly(&mut call, &mut problem, pivoting, points, scratch.nested());
    // Points to start from change how far the lattice is reduced, and so which tied point is met first.
    // Starting afresh gives the same one as a processor without the band path.
    if has_head_start
        && settled
        && points.has_near_tie()
        && call.nodes_left() / 16 > call.report.nodes
    {
        call.report.swaps += core::mem::take(&mut problem.basis.swaps);
        problem.basis.clear_transformation();
        points.found = 0;
        settled = attempt_quickly(&mut call, &mut problem, pivoting, points, scratch.nested());
    }
    if !settled {
        attempt_carefully(&mut call, &mut problem, w, points, scratch.nested())?;
    }
    if let Some(inspect) = inspector {
        let sq_separation = problem.cholesky.sq_norm(|i| points.point(0)[i] - points.point(1)[i]);
        let mut is_content = |basis: &Basis| {
            inspect(points, Shape { variances: basis.factor.d(), sq_separation, inverse: None })
        };
        if call.settings.reduction != Reduction::Default {
            is_content(&problem.basis);
        } else {
            strategy::reduce_until(&mut call, &mut problem.basis, &mut is_content, scratch)?;
        }
    }
    call.report.swaps += problem.basis.swaps;
    Ok(())
}

/// Returns whether the points are final.
#[inline(always)]
fn attempt_quickly(
    call: &mut Call,
    problem: &mut Covariance,
    pivoting: bool,
    points: &mut Points,
    scratch: Scratch,
) -> bool {
    let x_hat = problem.x_hat;
    Tolerance::quick(problem.factor(pivoting))
        .is_some_and(|quick| attempt(call, problem, x_hat, quick, points, scratch) == Ok(true))
}

#[cold]
fn attempt_carefully(
    call: &mut Call,
    problem: &mut Covariance,
    w: Matrix,
    points: &mut Points,
    mut scratch: Scratch,
) -> Result<()> {
    let x_hat = problem.x_hat;
    problem.factor_extended()?;
    // The points of an earlier attempt stay, in case this one runs out of nodes.
    points.remeasure(|x| problem.cholesky.sq_norm(|i| x[i] - x_hat[i]));
    let careful = attempt(call, problem, x_hat, Tolerance::CAREFUL, points, scratch.nested());
    if strategy::needs_unreduced_attempt(call, x_hat.len(), careful) {
        call.settings.reduction = Reduction::None;
        return attempt_carefully(call, problem, w, points, scratch);
    }
    if !careful? {
        points.outcome = Outcome::PrecisionLost;
        // Firmware does without the last resort, which would add half to the code of a solve.
        let Covariance { cholesky, basis, .. } = problem;
        if cfg!(feature = "std")
            && let Ok(objective) = WeightedDistance::new(w, x_hat, cholesky, &mut scratch)
        {
            settle(call, basis, Region::All, objective, points, scratch);
        }
    }
    Ok(())
}

/// Returns whether the points are final.
fn attempt(
    call: &mut Call,
    problem: &mut Covariance,
    x_hat: &[f64],
    tolerance: Tolerance,
    points: &mut Points,
    mut scratch: Scratch,
) -> Result<bool> {
    let goal = Goal::unconstrained(call.settings.search, tolerance.margin);
    problem.start(round);
    if call.settings.reduction == Reduction::Default {
        if tolerance.is_careful() {
            let meter = SwapMeter::start(call, &mut problem.basis);
            lll(&mut problem.basis, 0.99, Halves::TowardZero);
            meter.stop(call, &mut problem.basis);
        }
        let cholesky = RefCell::new(&mut problem.cholesky);
        let audit = |x: &[f64]| cholesky.borrow_mut().sq_norm(|i| x[i] - x_hat[i]);
        let (goal, careful) = (Goal { audit: Some(&audit), ..goal }, tolerance.is_careful());
        strategy::reduce_and_search(call, &mut problem.basis, careful, goal, points, scratch)?;
    } else {
        problem.reduce(call.settings.reduction, scratch.nested())?;
        pass::search(call, &problem.basis, goal, points, scratch)?;
    }
    let objective = objective_by_fours(&mut problem.cholesky, x_hat);
    verify::confirm(tolerance, points, &problem.basis, Constant::default(), objective)
}

/// The objective of each point in turn, computed four points at a time.
fn objective_by_fours(cholesky: &mut Cholesky, x_hat: &[f64]) -> impl FnMut(&Points, usize) -> f64 {
    let mut values = [0.0; 4];
    move |points, rank| {
        if rank % 4 == 0 {
            let [a, b, c, d] = [0, 1, 2, 3]
                .map(|lane| &points.point((rank + lane).min(points.found - 1))[..x_hat.len()]);
            values = cholesky
                .sq_norms(|i| [a[i] - x_hat[i], b[i] - x_hat[i], c[i] - x_hat[i], d[i] - x_hat[i]]);
        }
        values[rank % 4]
    }
}
