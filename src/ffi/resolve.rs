//! The fixed solution, and a receiver's epoch in one call.

use super::arguments::{Output, matrix, optional_vector, square, vector};
use super::boundary::call;
use super::state::{Detail, Done, ilsq_context};
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::error::Result;
use crate::gnss::fixed;
use crate::gnss::float::{FloatEpoch, Parameters, check_parameters};
use crate::gnss::ranking::Ranking;
use crate::gnss::resolve::{Decision, resolve};
use crate::linalg::view::Matrix;
use core::ptr::{null, null_mut};

/// What ilsq_resolve() fixed, or why it fixed nothing.
#[repr(i32)]
#[derive(Clone, Copy)]
pub enum ilsq_decision {
    /// All the ambiguities.
    ILSQ_DECISION_FIXED = 0,
    /// The best ranked ambiguities, or the most precise combinations of them.
    ILSQ_DECISION_PARTIAL = 1,
    /// Nothing: no set was accepted, and none is precise enough to be sure of. More epochs or
    /// satellites will help.
    ILSQ_DECISION_WEAK_MODEL = 2,
    /// Nothing: the model is strong enough, but no candidate stands out from its rivals. Suspect a
    /// bias, a cycle slip or floats that are not integers.
    ILSQ_DECISION_RATIO_TOO_LOW = 3,
    /// Nothing: the status is ILSQ_NODE_LIMIT, ILSQ_STOPPED or ILSQ_PRECISION_LOST.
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
) -> Result<FloatEpoch<'a>> {
    let (w, x_hat) = (square(c"w", w.0, n, w.1)?, vector(c"x_hat", x_hat, n)?);
    check_parameters(p)?;
    if p == 0 {
        let none = Matrix::new(c"", &[], 0, 0, 0);
        return Ok(FloatEpoch { w, x_hat, b_hat: &[], q_b: none, q_bx: none });
    }
    let (q_b, q_bx) = (matrix(c"q_b", q_b.0, p, p, q_b.1)?, matrix(c"q_bx", q_bx.0, p, n, q_bx.1)?);
    Ok(FloatEpoch { w, x_hat, b_hat: vector(c"b_hat", b_hat, p)?, q_b, q_bx })
}

/// Checks the output pointers, and returns a closure that writes to them.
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
/// covariance with x_hat. Both outputs are optional. If the conditioned covariance is indefinite, it
/// is enlarged and the status is ILSQ_COVARIANCE_REPAIRED. If a negative eigenvalue is beyond 100 times
/// the largest entry of q_b, the error is ILSQ_ERROR_NOT_POSITIVE_DEFINITE with the index n + the
/// parameter's. With ILSQ_STOPPED, a partial fix leaves b and its covariance as they were.
///
/// Sizes: w (n by n), x_hat (n), b_hat (p), q_b (p by p), q_bx (p by n), x (n), b (p),
/// q_b_fixed (p by p).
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

/// One epoch. Fixes all the ambiguities if the evidence for them is strong enough, or else the largest
/// set of their most precise combinations for which it is, and updates the real parameters. The scale
/// of W is not taken on trust: the success rate and q_b_fixed are inflated by the misfit.
///
/// Inputs: the float ambiguities x_hat (n) with their covariance w (n by n), the real parameters b_hat
/// (p) with their covariance q_b (p by p), and the covariance q_bx (p by n) of b_hat with x_hat. With
/// p = 0 the last three are ignored.
///
/// Outputs, of which only `decision` is required: x (n), in which every ambiguity that the fix
/// determines is an exact integer; b (p) and q_b_fixed (p by p); the number fixed; and the ratio
/// s2 / s1 and the bootstrapped success rate of what was fixed. When nothing is fixed the outputs
/// repeat the float solution, and the last two describe the whole set. Declining to fix is not an
/// error. See also ilsq_context_probability() and ilsq_context_variance_factor().
///
/// ILSQ_COVARIANCE_REPAIRED is a usable result, so act on `decision` after any status that is not
/// negative. q_b is checked for definiteness, as in ilsq_fixed_solution(), only when something is fixed.
///
/// Sizes: w (n by n), x_hat (n), b_hat (p), q_b (p by p), q_bx (p by n), x (n), b (p),
/// q_b_fixed (p by p).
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
    let (no_quality, no_groups, no_flags) = (null(), null(), null_mut());
    ilsq_resolve_ranked(
        ctx,
        n,
        w,
        ldw,
        x_hat,
        p,
        b_hat,
        q_b,
        ldqb,
        q_bx,
        ldqbx,
        no_quality,
        no_groups,
        decision,
        x,
        no_flags,
        b,
        q_b_fixed,
        ldqf,
        fixed,
        ratio,
        success_rate,
    )
}

/// ilsq_resolve(), leaving out the worst ambiguities first. A partial fix then consists of real
/// ambiguities, which a filter can hold, unless ilsq_context_set_combination_fallback() allows more.
///
/// quality (n) is higher for a better ambiguity: elevation, signal strength or lock time. Ambiguities
/// with the same label in the optional groups (n), such as their satellite, are left out together, and
/// a group is as good as its worst member. With groups alone, a smaller variance in W is better. If both
/// are NULL, the subsets are those of ilsq_resolve(). The optional is_fixed (n) receives 1 where x is a
/// fixed integer, and 0 elsewhere.
///
/// Sizes: w (n by n), x_hat (n), b_hat (p), q_b (p by p), q_bx (p by n), quality (n), groups (n),
/// x (n), is_fixed (n), b (p), q_b_fixed (p by p).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_resolve_ranked(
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
    quality: *const f64,
    groups: *const i32,
    decision: *mut ilsq_decision,
    x: *mut f64,
    is_fixed: *mut i32,
    b: *mut f64,
    q_b_fixed: *mut f64,
    ldqf: size_t,
    fixed: *mut size_t,
    ratio: *mut f64,
    success_rate: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let float = float_solution(n, (w, ldw), x_hat, p, b_hat, (q_b, ldqb), (q_bx, ldqbx))?;
        let groups = (!groups.is_null()).then(|| vector(c"groups", groups, n)).transpose()?;
        let quality = optional_vector(c"quality", quality, n, false)?;
        let ranking = (quality.is_some() || groups.is_some())
            .then(|| Ranking { quality: quality.unwrap_or_default(), groups });
        let write_parameters = parameter_writer(p, b, q_b_fixed, ldqf)?;
        let decision = Output::vector(c"decision", decision, 1)?;
        let x = Output::optional_vector(c"x", x, n)?;
        let is_fixed = Output::optional_vector(c"is_fixed", is_fixed, n)?;
        let fixed = Output::optional_vector(c"fixed", fixed, 1)?;
        let ratio = Output::optional_vector(c"ratio", ratio, 1)?;
        let success_rate = Output::optional_vector(c"success_rate", success_rate, 1)?;

        let resolved = resolve(engine, float, ranking)?;
        let (fix, evidence) = (&resolved.fix, resolved.evidence);
        write_parameters(&fix.parameters);
        decision.copy(&[resolved.decision.into()]);
        x.copy(fix.x);
        is_fixed.fill(|i, _| fix.is_fixed[i].into());
        fixed.copy(&[fix.fixed]);
        ratio.copy(&[evidence.ratio]);
        success_rate.copy(&[evidence.success_rate]);
        let (probability, variance_factor) =
            (1.0 - evidence.posterior.doubt, evidence.posterior.variance_factor);
        Ok(Done {
            outcome: resolved.outcome,
            detail: Detail::Epoch { probability, variance_factor },
        })
    })
}

/// The short form of ilsq_resolve_ranked(), without real parameters. quality, groups, x and is_fixed are
/// optional.
///
/// Sizes: w (n by n), x_hat (n), quality (n), groups (n), x (n), is_fixed (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_resolve_ambiguities(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    quality: *const f64,
    groups: *const i32,
    decision: *mut ilsq_decision,
    x: *mut f64,
    is_fixed: *mut i32,
) -> ilsq_status {
    let (absent, unwanted) = (null(), null_mut());
    ilsq_resolve_ranked(
        ctx,
        n,
        w,
        ldw,
        x_hat,
        0,
        absent,
        absent,
        0,
        absent,
        0,
        quality,
        groups,
        decision,
        x,
        is_fixed,
        unwanted,
        unwanted,
        0,
        null_mut(),
        unwanted,
        unwanted,
    )
}
