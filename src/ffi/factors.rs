//! Small computations on factors.

use super::arguments::{Output, optional_vector, square, vector, wide_or_tall};
use super::boundary::call;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::steps::factors;

/// W = L' D L, exactly symmetric. It undoes ilsq_ltdl().
///
/// Sizes: l (n by n), d (n), w (n by n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_ltdl_product(
    ctx: *mut ilsq_context,
    n: size_t,
    l: *const f64,
    ldl: size_t,
    d: *const f64,
    w: *mut f64,
    ldw: size_t,
) -> ilsq_status {
    call(ctx, |engine| {
        let (l, d) = (square(c"l", l, n, ldl)?, vector(c"d", d, n)?);
        let (w, product) = (Output::required(c"w", w, n, n, ldw)?, factors::product(engine, l, d)?);
        w.fill(|i, j| product.at(i, j));
        Ok(())
    })
}

/// De Jonge and Tiberius's squared radius for a search that is to find `count` points; ilsq's own
/// searches need none. For count <= n + 1 it holds that many of the bootstrapped point and its n variants
/// that take the second nearest integer at one level, with 1e-6 to spare. Otherwise its ellipsoid has
/// the volume factor * count, and may hold fewer.
///
/// Sizes: l (n by n), d (n), z_hat (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_initial_radius(
    ctx: *mut ilsq_context,
    n: size_t,
    l: *const f64,
    ldl: size_t,
    d: *const f64,
    z_hat: *const f64,
    count: size_t,
    factor: f64,
    sq_radius: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let (l, d, z_hat) =
            (square(c"l", l, n, ldl)?, vector(c"d", d, n)?, vector(c"z_hat", z_hat, n)?);
        let output = Output::vector(c"sq_radius", sq_radius, 1)?;
        output.copy(&[factors::initial_radius(engine, l, d, z_hat, count, factor)?]);
        Ok(())
    })
}

/// Householder QR of a matrix of any shape and rank, taking the shortest remaining column first.
/// Position k of R holds column pivots[k], and `rotated` is all of Q' y. The rows of R have either sign.
/// Every output is optional, and so is y when `rotated` is NULL.
///
/// Sizes: a (m by n), y (m), r (min(m, n) by n), pivots (n), rotated (m).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_qr_pivoted(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    r: *mut f64,
    ldr: size_t,
    pivots: *mut size_t,
    rotated: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let (a, y) =
            (wide_or_tall(c"a", a, m, n, lda)?, optional_vector(c"y", y, m, !rotated.is_null())?);
        let r = Output::optional(c"r", r, m.min(n), n, ldr)?;
        let pivots = Output::optional_vector(c"pivots", pivots, n)?;
        let rotated = Output::optional_vector(c"rotated", rotated, m)?;
        let factored = factors::pivoted_qr(engine, a, y)?;
        r.fill(|i, j| factored.r(i, j));
        pivots.copy(factored.pivots());
        rotated.copy(factored.rotated);
        Ok(())
    })
}
