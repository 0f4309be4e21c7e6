//! The estimators other than plain integer least squares.

use super::arguments::{Output, PointsOutput, square, vector};
use super::boundary::call;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::error::Result;
use crate::gnss::estimators::{self, Estimator};
use core::ptr::null_mut;

/// The caller's places for an estimate. All but `x` may be null.
struct Targets {
    x: *mut f64,
    sq_norms: *mut f64,
    fixed: *mut usize,
    success_rate: *mut f64,
    ratio: *mut f64,
    averaged: *mut u64,
}

impl Targets {
    const NONE: Self = Self {
        x: null_mut(),
        sq_norms: null_mut(),
        fixed: null_mut(),
        success_rate: null_mut(),
        ratio: null_mut(),
        averaged: null_mut(),
    };
}

unsafe fn estimate<'a>(
    ctx: *mut ilsq_context,
    n: usize,
    (w, ldw): (*const f64, usize),
    x_hat: *const f64,
    estimator: impl FnOnce() -> Result<Estimator<'a>>,
    targets: Targets,
) -> ilsq_status {
    call(ctx, |engine| {
        let (w, x_hat, estimator) =
            (square(c"w", w, n, ldw)?, vector(c"x_hat", x_hat, n)?, estimator()?);
        let points = PointsOutput::new(c"x", n, estimator.count(), targets.x, targets.sq_norms)?;
        let fixed = Output::optional_vector(c"fixed", targets.fixed, 1)?;
        let success_rate = Output::optional_vector(c"success_rate", targets.success_rate, 1)?;
        let ratio = Output::optional_vector(c"ratio", targets.ratio, 1)?;
        let averaged = Output::optional_vector(c"averaged", targets.averaged, 1)?;
        let estimate = estimators::estimate(engine, w, x_hat, estimator)?;
        fixed.copy(&[estimate.fixed]);
        success_rate.copy(&[estimate.success_rate]);
        ratio.copy(&[estimate.ratio]);
        averaged.copy(&[estimate.averaged]);
        Ok(points.write(&estimate.points))
    })
}

/// Integer rounding. Like every estimator it works on z, after the context's reduction, rounds halves
/// away from zero, and returns the unknowns x with their squared distance from x_hat. Every output but
/// x is optional.
///
/// Sizes: w (n by n), x_hat (n), x (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_estimate_rounding(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    x: *mut f64,
    sq_norm: *mut f64,
) -> ilsq_status {
    let targets = Targets { x, sq_norms: sq_norm, ..Targets::NONE };
    estimate(ctx, n, (w, ldw), x_hat, || Ok(Estimator::Rounding), targets)
}

/// Integer bootstrapping: rounds the last z, conditions the others on it, and so on.
///
/// Sizes: w (n by n), x_hat (n), x (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_estimate_bootstrapping(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    x: *mut f64,
    sq_norm: *mut f64,
) -> ilsq_status {
    let targets = Targets { x, sq_norms: sq_norm, ..Targets::NONE };
    estimate(ctx, n, (w, ldw), x_hat, || Ok(Estimator::Bootstrapping), targets)
}

/// Vectorial bootstrapping (Teunissen, Massarweh and Verhagen): fixes blocks of z, the last block
/// first, by least squares or, if `rounding` is not 0, by rounding. The block sizes are positive. If
/// they sum to less than n, the leading z stay real and so does x.
///
/// Sizes: w (n by n), x_hat (n), blocks (block_count), x (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_estimate_vectorial(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    block_count: size_t,
    blocks: *const size_t,
    rounding: i32,
    x: *mut f64,
    sq_norm: *mut f64,
    fixed: *mut size_t,
) -> ilsq_status {
    let targets = Targets { x, sq_norms: sq_norm, fixed, ..Targets::NONE };
    let estimator = || {
        vector(c"blocks", blocks, block_count)
            .map(|blocks| Estimator::Vectorial { blocks, rounding: rounding != 0 })
    };
    estimate(ctx, n, (w, ldw), x_hat, estimator, targets)
}

/// Partial fixing: the `count` best values of the most trailing z whose bootstrapped success rate is at
/// least min_success_rate. In x (n by count) the entries that those z determine are exact integers.
/// If none are fixed, the one point is x_hat, and success_rate is that of all n.
///
/// Sizes: w (n by n), x_hat (n), x (n by count), sq_norms (count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_estimate_partial(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    min_success_rate: f64,
    count: size_t,
    x: *mut f64,
    sq_norms: *mut f64,
    fixed: *mut size_t,
    success_rate: *mut f64,
) -> ilsq_status {
    let targets = Targets { x, sq_norms, fixed, success_rate, ..Targets::NONE };
    estimate(
        ctx,
        n,
        (w, ldw),
        x_hat,
        || Ok(Estimator::Partial { min_success_rate, count }),
        targets,
    )
}

/// Partial fixing that drops leading z until s2 / s1 of the rest reaches `threshold`, or fewer than
/// min_fixed would be left. If none are fixed, x is x_hat, and the ratio and the success rate are those
/// of all n.
///
/// Sizes: w (n by n), x_hat (n), x (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_estimate_partial_ratio(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    threshold: f64,
    min_fixed: size_t,
    x: *mut f64,
    sq_norm: *mut f64,
    fixed: *mut size_t,
    success_rate: *mut f64,
    ratio: *mut f64,
) -> ilsq_status {
    let targets = Targets { x, sq_norms: sq_norm, fixed, success_rate, ratio, ..Targets::NONE };
    estimate(
        ctx,
        n,
        (w, ldw),
        x_hat,
        || Ok(Estimator::PartialRatio { threshold, min_fixed }),
        targets,
    )
}

/// Teunissen's aperture bootstrapping, for 0 < beta <= 1: bootstraps if every conditional residual is
/// below beta / 2, and otherwise returns x_hat with `fixed` 0.
///
/// Sizes: w (n by n), x_hat (n), x (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_estimate_aperture(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    beta: f64,
    x: *mut f64,
    sq_norm: *mut f64,
    fixed: *mut size_t,
) -> ilsq_status {
    let targets = Targets { x, sq_norms: sq_norm, fixed, ..Targets::NONE };
    estimate(ctx, n, (w, ldw), x_hat, || Ok(Estimator::Aperture { beta }), targets)
}

/// Teunissen's best integer equivariant estimator, for 0 < alpha < 1: the weighted mean of the integer
/// vectors in the chi-squared ellipsoid of probability 1 - alpha or, if there are none, of the
/// 2 n^2 - 1 best.
///
/// Sizes: w (n by n), x_hat (n), x (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_estimate_equivariant(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    alpha: f64,
    x: *mut f64,
    sq_norm: *mut f64,
) -> ilsq_status {
    let targets = Targets { x, sq_norms: sq_norm, ..Targets::NONE };
    estimate(ctx, n, (w, ldw), x_hat, || Ok(Estimator::Equivariant { alpha }), targets)
}

/// ilsq_estimate_equivariant() over the integer vectors within sq_radius, whose number the optional
/// `averaged` receives. If there are none, or more than `limit`, the mean is over the 2 n^2 - 1 best and
/// `averaged` is 0.
///
/// Sizes: w (n by n), x_hat (n), x (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_estimate_equivariant_within(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    sq_radius: f64,
    limit: u64,
    x: *mut f64,
    sq_norm: *mut f64,
    averaged: *mut u64,
) -> ilsq_status {
    let targets = Targets { x, sq_norms: sq_norm, averaged, ..Targets::NONE };
    estimate(
        ctx,
        n,
        (w, ldw),
        x_hat,
        || Ok(Estimator::EquivariantWithin { sq_radius, limit }),
        targets,
    )
}
