//! The fixed solution, and a receiver's epoch in one call.

use super::arguments::{Output, matrix, square, vector};
use super::boundary::call;
use super::context::ilsq_context;
use super::settings::set;
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::error::Result;
use crate::gnss::fixed::{self, Float, Parameters, check_parameters};
use crate::gnss::resolve::{Decision, resolve};
use crate::linalg::view::Matrix;

/// What ilsq_resolve() fixed, or why it fixed nothing.
#[repr(i32)]
#[derive(Clone, Copy)]
pub enum ilsq_decision {
    /// All the ambiguities.
    ILSQ_DECISION_FIXED = 0,
    /// The most precise of the decorrelated ambiguities; the whole set failed the ratio test.
    ILSQ_DECISION_PARTIAL = 1,
    /// Nothing: the whole set failed the ratio test, and no large enough subset is precise enough.
    /// More epochs or satellites will help.
    ILSQ_DECISION_WEAK_MODEL = 2,
    /// Nothing: the model is strong enough, but no subset passed the ratio test. Suspect a bias, a
    /// cycle slip or an optimistic covariance.
    ILSQ_DECISION_RATIO_TOO_LOW = 3,
    /// Nothing: the status is ILSQ_NODE_LIMIT or ILSQ_PRECISION_LOST.
    ILSQ_DECISION_UNPROVEN = 4,
}

impl From<Decision> for ilsq_decision {
    fn from(decision: Decision) -> Self {
        match decision {
            Decision::Fixed => Self::ILSQ_DECISION_FIXED,
            Decision::Partial => Self::ILSQ_DECISION_PARTIAL,
            Decision::WeakModel => Self::ILSQ_DECISION_WEAK_MODEL,
            Decision::RatioTooLow => Self::ILSQ_DECISION_RATIO_TOO_LOW,
            Decision::Unproven => Self::ILSQ_DECISION_UNPROVEN,
        }
    }
}

type Strided = (*const f64, usize);

unsafe fn float_solution<'a>(
    n: usize,
    w: Strided,
    x_hat: *const f64,
    p: usize,
    b_hat: *const f64,
    q_b: Strided,
    q_bx: Strided,
) -> Result<Float<'a>> {
    let (w, x_hat) = (square(c"w", w.0, n, w.1)?, vector(c"x_hat", x_hat, n)?);
    check_parameters(p)?;
    if p == 0 {
        let none = Matrix::new(c"", &[], 0, 0, 0);
        return Ok(Float { w, x_hat, b_hat: &[], q_b: none, q_bx: none });
    }
    let (q_b, q_bx) = (matrix(c"q_b", q_b.0, p, p, q_b.1)?, matrix(c"q_bx", q_bx.0, p, n, q_bx.1)?);
    Ok(Float { w, x_hat, b_hat: vector(c"b_hat", b_hat, p)?, q_b, q_bx })
}

/// Checks the places, and returns what writes to them.
unsafe fn parameter_writer(
    p: usize,
    b: *mut f64,
    q_b: *mut f64,
    stride: usize,
) -> Result<impl Fn(&Parameters)> {
    let (b, q_b) =
        (Output::optional_vector(c"b", b, p)?, Output::optional(c"q_b_fixed", q_b, p, p, stride)?);
    Ok(move |parameters: &Parameters| {
        b.copy(parameters.b);
        q_b.fill(|i, j| parameters.q_b.at(i, j));
    })
}

/// The p real parameters b and their covariance, conditioned on an estimate x in which the last `fixed`
/// z are fixed; pass n for a full fix. q_b (p by p) is the covariance of b_hat, and q_bx (p by n) its
/// covariance with x_hat. Both outputs are optional. If the three covariances do not fit together, the
/// error is ILSQ_ERROR_NOT_POSITIVE_DEFINITE with the index n + the parameter's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_fixed_solution(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    p: size_t,
    b_hat: *const f64,
    q_b: *const f64,
    ldqb: size_t,
    q_bx: *const f64,
    ldqbx: size_t,
    x: *const f64,
    fixed: size_t,
    b: *mut f64,
    q_b_fixed: *mut f64,
    ldqf: size_t,
) -> ilsq_status {
    call(ctx, |engine| {
        let float = float_solution(n, (w, ldw), x_hat, p, b_hat, (q_b, ldqb), (q_bx, ldqbx))?;
        let write_parameters = parameter_writer(p, b, q_b_fixed, ldqf)?;
        let (parameters, outcome) = fixed::solution(engine, float, vector(c"x", x, n)?, fixed)?;
        write_parameters(&parameters);
        Ok(outcome)
    })
}

/// One epoch. Fixes all the ambiguities if they pass the fixed failure-rate ratio test, or else the
/// largest reliable subset that does, and updates the real parameters as ilsq_fixed_solution() does.
/// With p = 0 their arguments are ignored.
///
/// `decision` is required and the other outputs are optional. x is integer only if all are fixed. When
/// nothing is fixed the outputs repeat the float solution, and the ratio and the bootstrapped success
/// rate are those of the whole set. Declining to fix is not an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_resolve(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    p: size_t,
    b_hat: *const f64,
    q_b: *const f64,
    ldqb: size_t,
    q_bx: *const f64,
    ldqbx: size_t,
    decision: *mut ilsq_decision,
    x: *mut f64,
    b: *mut f64,
    q_b_fixed: *mut f64,
    ldqf: size_t,
    fixed: *mut size_t,
    ratio: *mut f64,
    success_rate: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let float = float_solution(n, (w, ldw), x_hat, p, b_hat, (q_b, ldqb), (q_bx, ldqbx))?;
        let write_parameters = parameter_writer(p, b, q_b_fixed, ldqf)?;
        let decision = Output::vector(c"decision", decision, 1)?;
        let (x, fixed) =
            (Output::optional_vector(c"x", x, n)?, Output::optional_vector(c"fixed", fixed, 1)?);
        let ratio = Output::optional_vector(c"ratio", ratio, 1)?;
        let success_rate = Output::optional_vector(c"success_rate", success_rate, 1)?;
        let resolved = resolve(engine, float)?;
        write_parameters(&resolved.parameters);
        decision.copy(&[resolved.decision.into()]);
        x.copy(resolved.x);
        fixed.copy(&[resolved.fixed]);
        ratio.copy(&[resolved.ratio]);
        success_rate.copy(&[resolved.success_rate]);
        Ok(resolved.outcome)
    })
}

/// Sets the rate of wrong fixes that ilsq_resolve() aims for, from 0.001, the default, to 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_failure_rate(
    ctx: *mut ilsq_context,
    failure_rate: f64,
) -> ilsq_status {
    set(ctx, |engine| engine.settings.acceptance.set_failure_rate(failure_rate))
}

/// Sets the ratio that ilsq_resolve() demands of even the strongest model, as a guard against errors
/// that W does not describe. At least 1; the default is 2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_min_ratio(
    ctx: *mut ilsq_context,
    min_ratio: f64,
) -> ilsq_status {
    set(ctx, |engine| engine.settings.acceptance.set_min_ratio(min_ratio))
}

/// Sets the smallest subset that ilsq_resolve() fixes. The default is 4; n or more rules out partial
/// fixes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_min_fixed(
    ctx: *mut ilsq_context,
    min_fixed: size_t,
) -> ilsq_status {
    set(ctx, |engine| engine.settings.acceptance.set_min_fixed(min_fixed))
}
