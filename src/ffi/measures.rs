//! The thesis's measures.

use super::arguments::{Output, square, vector};
use super::boundary::call;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::engine::Engine;
use crate::error::{Outcome, Result};
use crate::linalg::view::Matrix;
use crate::steps::measures;
use core::ffi::CStr;

/// Writes one number that depends on W.
pub unsafe fn measure(
    ctx: *mut ilsq_context,
    n: usize,
    (w, ldw): (*const f64, usize),
    (name, place): (&'static CStr, *mut f64),
    value: impl FnOnce(&mut Engine, Matrix) -> Result<(f64, Outcome)>,
) -> ilsq_status {
    call(ctx, |engine| {
        let w = square(c"w", w, n, ldw)?;
        let (output, (value, outcome)) = (Output::vector(name, place, 1)?, value(engine, w)?);
        output.copy(&[value]);
        Ok(outcome)
    })
}

pub fn complete(value: f64) -> (f64, Outcome) {
    (value, Outcome::Complete)
}

/// The relative backward error of a reduction, in the 2-norm: |W - (Z^-1)' L' D L Z^-1| / |W|.
///
/// Sizes: w (n by n), z_inverse (n by n), l (n by n), d (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_backward_error(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    z_inverse: *const f64,
    ldzi: size_t,
    l: *const f64,
    ldl: size_t,
    d: *const f64,
    error: *mut f64,
) -> ilsq_status {
    measure(ctx, n, (w, ldw), (c"error", error), |engine, w| {
        let (z_inverse, l) = (square(c"z_inverse", z_inverse, n, ldzi)?, square(c"l", l, n, ldl)?);
        measures::backward_error(engine, w, z_inverse, l, vector(c"d", d, n)?).map(complete)
    })
}

/// The thesis's psi: the sum of the magnitudes of W's correlation coefficients below the diagonal.
///
/// Sizes: w (n by n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_correlation_sum(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    sum: *mut f64,
) -> ilsq_status {
    measure(ctx, n, (w, ldw), (c"sum", sum), |engine, w| {
        measures::correlation_sum(engine, w).map(complete)
    })
}

/// W's condition number in the 2-norm. The search ellipsoid's elongation is its square root.
///
/// Sizes: w (n by n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_condition_number(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    condition: *mut f64,
) -> ilsq_status {
    measure(ctx, n, (w, ldw), (c"condition", condition), |engine, w| {
        measures::condition_number(engine, w).map(complete)
    })
}
