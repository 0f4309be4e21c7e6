//! The factorization of a covariance matrix, and the two steps that reductions are made of.

use super::arguments::{Output, optional_vector, square};
use super::boundary::call;
use super::quadratic_reductions::Targets;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::steps::quadratic::{ReducedSoFar, Step, factor, transform};
use core::ptr::null_mut;

unsafe fn ltdl(
    ctx: *mut ilsq_context,
    n: usize,
    (w, ldw): (*const f64, usize),
    (l, ldl): (*mut f64, usize),
    d: *mut f64,
    pivots: Option<*mut usize>,
) -> ilsq_status {
    call(ctx, |engine| {
        let w = square(c"w", w, n, ldw)?;
        let none = null_mut();
        let write = Targets { z: none, ldz: 0, z_inverse: none, ldzi: 0, l, ldl, d, z_hat: none }
            .writer(n)?;
        let order = Output::optional_vector(c"pivots", pivots.unwrap_or(null_mut()), n)?;
        let factored = factor(engine, w, pivots.is_some())?;
        write(&factored);
        order.fill(|k, _| factored.pivot(k));
        Ok(())
    })
}

/// W = L' D L, with L unit lower triangular (n by n) and D = diag(d). Both outputs are optional.
///
/// Sizes: w (n by n), l (n by n), d (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_ltdl(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    l: *mut f64,
    ldl: size_t,
    d: *mut f64,
) -> ilsq_status {
    ltdl(ctx, n, (w, ldw), (l, ldl), d, None)
}

/// P' W P = L' D L, taking the least conditional variance first, for position n - 1. Position k holds
/// unknown pivots[k]. Every output is optional.
///
/// Sizes: w (n by n), l (n by n), d (n), pivots (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_ltdl_pivoted(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    l: *mut f64,
    ldl: size_t,
    d: *mut f64,
    pivots: *mut size_t,
) -> ilsq_status {
    ltdl(ctx, n, (w, ldw), (l, ldl), d, Some(pivots))
}

unsafe fn step(ctx: *mut ilsq_context, n: usize, step: Step, targets: Targets) -> ilsq_status {
    call(ctx, |engine| {
        let optional = |name, data: *mut f64, stride| {
            (!data.is_null()).then(|| square(name, data, n, stride)).transpose()
        };
        let from = ReducedSoFar {
            l: square(c"l", targets.l, n, targets.ldl)?,
            d: optional_vector(c"d", targets.d, n, matches!(step, Step::Swap { .. }))?,
            z: optional(c"z", targets.z, targets.ldz)?,
            z_inverse: optional(c"z_inverse", targets.z_inverse, targets.ldzi)?,
            z_hat: optional_vector(c"z_hat", targets.z_hat, n, false)?,
        };
        let write = targets.writer(n)?;
        write(&transform(engine, from, step)?);
        Ok(())
    })
}

/// The integer Gauss transformation that makes |l(row, column)| <= 1/2, for row > column, in place.
/// Halves round toward zero. z, z_inverse and z_hat are optional and are updated to match. All
/// entries are checked, so a call costs O(n^2).
///
/// Sizes: z (n by n), z_inverse (n by n), l (n by n), z_hat (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_gauss_transform(
    ctx: *mut ilsq_context,
    n: size_t,
    row: size_t,
    column: size_t,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    l: *mut f64,
    ldl: size_t,
    z_hat: *mut f64,
) -> ilsq_status {
    let targets = Targets { z, ldz, z_inverse, ldzi, l, ldl, d: null_mut(), z_hat };
    step(ctx, n, Step::Gauss { row, column }, targets)
}

/// Swaps unknowns k and k + 1 and updates L and d, in place. The rest is as in
/// ilsq_gauss_transform().
///
/// Sizes: z (n by n), z_inverse (n by n), l (n by n), d (n), z_hat (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_swap(
    ctx: *mut ilsq_context,
    n: size_t,
    k: size_t,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    l: *mut f64,
    ldl: size_t,
    d: *mut f64,
    z_hat: *mut f64,
) -> ilsq_status {
    step(ctx, n, Step::Swap { k }, Targets { z, ldz, z_inverse, ldzi, l, ldl, d, z_hat })
}
