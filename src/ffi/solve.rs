//! Whole problems in one call.

use super::arguments::{Output, PointsOutput, box_region, square, tall, vector, wide_or_tall};
use super::boundary::call;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::error::Result;
use crate::problem::design::Design;
use crate::problem::region::Region;
use crate::solve::{quadratic, standard};

/// The `count` integer vectors x with the least (x - x_hat)' W^-1 (x - x_hat), as the columns of x
/// (n by count), with those values. W is n by n and positive definite.
///
/// Sizes: w (n by n), x_hat (n), x (n by count), sq_norms (count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_solve_quadratic(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    count: size_t,
    x: *mut f64,
    sq_norms: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let (w, x_hat) = (square(c"w", w, n, ldw)?, vector(c"x_hat", x_hat, n)?);
        let output = PointsOutput::new(c"x", n, count, x, sq_norms)?;
        Ok(output.write(&quadratic::solve(engine, w, x_hat, count)?))
    })
}

unsafe fn solve_within<'a>(
    ctx: *mut ilsq_context,
    (m, n): (usize, usize),
    (a, lda): (*const f64, usize),
    y: *const f64,
    region: impl FnOnce() -> Result<Region<'a>>,
    count: usize,
    (x, sq_norms): (*mut f64, *mut f64),
) -> ilsq_status {
    call(ctx, |engine| {
        let design = Design {
            real: None,
            a: wide_or_tall(c"a", a, m, n, lda)?,
            y: Some(vector(c"y", y, m)?),
        };
        let (region, output) = (region()?, PointsOutput::new(c"x", n, count, x, sq_norms)?);
        Ok(output.write(&standard::solve(engine, design, region, count)?.points))
    })
}

/// The `count` integer vectors x with the least |y - A x|^2, as the columns of x (n by count), with
/// those values. A is m by n, m >= n, and has full column rank.
///
/// Sizes: a (m by n), y (m), x (n by count), sq_norms (count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_solve_standard(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    count: size_t,
    x: *mut f64,
    sq_norms: *mut f64,
) -> ilsq_status {
    solve_within(ctx, (m, n), (a, lda), y, || Ok(Region::All), count, (x, sq_norms))
}

/// ilsq_solve_standard() subject to lower <= x <= upper. Bounds may be infinite or equal, and
/// fractions are rounded inwards. With the default reduction, A may have any rank and m may be less
/// than n, so long as the columns of the unknowns that lack a bound are independent, or the rows
/// imply the missing bounds.
///
/// Sizes: a (m by n), y (m), lower (n), upper (n), x (n by count), sq_norms (count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_solve_box(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    lower: *const f64,
    upper: *const f64,
    count: size_t,
    x: *mut f64,
    sq_norms: *mut f64,
) -> ilsq_status {
    solve_within(ctx, (m, n), (a, lda), y, || box_region(lower, upper, n), count, (x, sq_norms))
}

/// ilsq_solve_standard() subject to |A x| <= alpha. The boundary is admitted, with a relative
/// tolerance of 1e-11 on alpha^2.
///
/// Sizes: a (m by n), y (m), x (n by count), sq_norms (count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_solve_ellipsoid(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    alpha: f64,
    count: size_t,
    x: *mut f64,
    sq_norms: *mut f64,
) -> ilsq_status {
    solve_within(ctx, (m, n), (a, lda), y, || Ok(Region::Ellipsoid { alpha }), count, (x, sq_norms))
}

/// The `count` integer vectors z with the least |y - A x - B z|^2 over real x. A is m by k, B is m by
/// n, and [A B] has full column rank. z is n by count; the optional x is k by count. With k = 0, `a`
/// is ignored. An error's column index counts the columns of A first.
///
/// Sizes: a (m by k), b (m by n), y (m), x (k by count), z (n by count), sq_norms (count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_solve_mixed(
    ctx: *mut ilsq_context,
    m: size_t,
    k: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    b: *const f64,
    ldb: size_t,
    y: *const f64,
    count: size_t,
    x: *mut f64,
    z: *mut f64,
    sq_norms: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let real = if k == 0 { None } else { Some(tall(c"a", a, m, k, lda)?) };
        let design = Design { real, a: tall(c"b", b, m, n, ldb)?, y: Some(vector(c"y", y, m)?) };
        let integers = PointsOutput::new(c"z", n, count, z, sq_norms)?;
        let reals = Output::optional(c"x", x, k, count, k)?;
        let solution = standard::solve(engine, design, Region::All, count)?;
        reals.fill(|i, rank| solution.reals.at(i, rank));
        Ok(integers.write(&solution.points))
    })
}
