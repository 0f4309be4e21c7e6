//! RTKLIB's three functions, argument for argument, and its search with ilsq's decision to fix.

use super::arguments::{Output, PointsOutput, square, vector};
use super::boundary::call;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::c_int;
use crate::gnss::trials::solve_and_judge;
use crate::linalg::scalar::Halves;
use crate::settings::Reduction;
use crate::solve::quadratic;
use crate::steps::quadratic::reduce_rounding;
use core::ptr::null_mut;

/// The node limit of ilsq_lambda() and ilsq_lambda_search().
pub const ILSQ_LAMBDA_DEFAULT_NODE_LIMIT: u64 = 1_000_000;

/// Negative sizes become zero, which is refused.
fn size(value: c_int) -> usize {
    usize::try_from(value).unwrap_or(0)
}

/// RTKLIB's lambda(): the m best integer vectors F (n by m) for the float solution a with covariance Q
/// (n by n), and their ascending squared norms s. Returns an ilsq_status, so 0 means proved optimal.
/// Like a NULL context, it takes its scratch memory from the heap.
///
/// Sizes: a (n), Q (n by n), F (n by m), s (m).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_lambda(
    n: c_int,
    m: c_int,
    a: *const f64,
    Q: *const f64,
    F: *mut f64,
    s: *mut f64,
) -> c_int {
    let (n, m) = (size(n), size(m));
    let status = call(null_mut(), |engine| {
        let (w, x_hat) = (square(c"Q", Q, n, n)?, vector(c"a", a, n)?);
        let output = PointsOutput::new(c"F", n, m, F, s)?;
        engine.settings.node_limit = ILSQ_LAMBDA_DEFAULT_NODE_LIMIT;
        Ok(output.write(&quadratic::solve(engine, w, x_hat, m)?))
    });
    status as c_int
}

/// RTKLIB's lambda_reduction(): the Z of ilsq_reduce_lambda(), but with halves rounded upwards as RTKLIB
/// rounds them. Returns an ilsq_status.
///
/// Sizes: Q (n by n), Z (n by n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_lambda_reduction(n: c_int, Q: *const f64, Z: *mut f64) -> c_int {
    let n = size(n);
    let status = call(null_mut(), |engine| {
        let (z, w) = (Output::required(c"Z", Z, n, n, n)?, square(c"Q", Q, n, n)?);
        let reduced = reduce_rounding(engine, Reduction::Lambda, Halves::Up, w, None)?;
        z.fill(|i, j| reduced.z(i, j));
        Ok(reduced.outcome)
    });
    status as c_int
}

/// RTKLIB's lambda_search(), meant for a Q that is already reduced. The answer does not depend on the
/// reduction, so this is ilsq_lambda(), which spends almost nothing on reducing such a Q.
///
/// Sizes: a (n), Q (n by n), F (n by m), s (m).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_lambda_search(
    n: c_int,
    m: c_int,
    a: *const f64,
    Q: *const f64,
    F: *mut f64,
    s: *mut f64,
) -> c_int {
    ilsq_lambda(n, m, a, Q, F, s)
}

/// ilsq_lambda() in a context, with a verdict from the same search: `accepted` receives 1 if
/// ilsq_resolve() would fix the whole set to the first column of F, and otherwise 0. m is at least 2.
/// The settings that ilsq_resolve() reads apply, and so does the context's node limit.
/// ILSQ_WORKLOAD_SOLVE_QUADRATIC covers the call.
///
/// Sizes: a (n), Q (n by n), F (n by m), s (m).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_lambda_decide(
    ctx: *mut ilsq_context,
    n: c_int,
    m: c_int,
    a: *const f64,
    Q: *const f64,
    F: *mut f64,
    s: *mut f64,
    accepted: *mut i32,
) -> ilsq_status {
    let (n, m) = (size(n), size(m));
    call(ctx, |engine| {
        let (w, x_hat) = (square(c"Q", Q, n, n)?, vector(c"a", a, n)?);
        let output = PointsOutput::new(c"F", n, m, F, s)?;
        let accepted = Output::vector(c"accepted", accepted, 1)?;
        let (points, verdict) = solve_and_judge(engine, w, x_hat, m)?;
        accepted.copy(&[verdict.into()]);
        Ok(output.write(&points))
    })
}
