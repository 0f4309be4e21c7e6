//! Whether to trust the best point.

use super::arguments::Output;
use super::boundary::call;
use super::measures::measure;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::error::Result;
use crate::gnss::{aperture, simulation, validation};
use core::ffi::CStr;

unsafe fn deliver<T: Copy>(
    ctx: *mut ilsq_context,
    name: &'static CStr,
    place: *mut T,
    value: Result<T>,
) -> ilsq_status {
    call(ctx, |_| {
        Output::vector(name, place, 1)?.copy(&[value?]);
        Ok(())
    })
}

/// Sets `accepted` to 1 if second / best reaches `threshold`, which is at least 1, and otherwise to 0.
/// best <= second are the two least squared norms. A perfect fit, best = 0, passes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_ratio_test(
    ctx: *mut ilsq_context,
    best: f64,
    second: f64,
    threshold: f64,
    accepted: *mut i32,
) -> ilsq_status {
    deliver(
        ctx,
        c"accepted",
        accepted,
        validation::ratio_test(best, second, threshold).map(i32::from),
    )
}

/// Tiberius and de Jonge's test: whether second - best reaches `threshold`, which is at least 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_difference_test(
    ctx: *mut ilsq_context,
    best: f64,
    second: f64,
    threshold: f64,
    accepted: *mut i32,
) -> ilsq_status {
    deliver(
        ctx,
        c"accepted",
        accepted,
        validation::difference_test(best, second, threshold).map(i32::from),
    )
}

/// The threshold of Teunissen and Verhagen's fixed failure-rate ratio test, from a table, in constant
/// time. success_rate is the bootstrapped one of the n ambiguities. The table covers the failure rates
/// 0.001 and 0.01. Any other of 0.001 or more gets the next stricter of those, unless the model meets
/// it without a test, where the threshold is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_ratio_threshold(
    ctx: *mut ilsq_context,
    n: size_t,
    success_rate: f64,
    failure_rate: f64,
    threshold: *mut f64,
) -> ilsq_status {
    deliver(
        ctx,
        c"threshold",
        threshold,
        validation::ratio_threshold(n, success_rate, failure_rate),
    )
}

/// The same threshold, simulated for this W and any failure rate. It may be infinite. Take at least
/// 100 / failure_rate samples; fewer than 1 / failure_rate are refused, and a simulation that ends
/// before it has so many gives infinity.
///
/// Sizes: w (n by n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_simulate_ratio_threshold(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    failure_rate: f64,
    samples: u64,
    seed: u64,
    threshold: *mut f64,
) -> ilsq_status {
    measure(ctx, n, (w, ldw), (c"threshold", threshold), |engine, w| {
        simulation::ratio_threshold(engine, w, failure_rate, samples, seed)
    })
}

/// The largest beta at which ilsq_estimate_aperture() fixes wrongly at no more than failure_rate, from
/// Teunissen's exact sum. At the node limit it is a smaller one.
///
/// Sizes: w (n by n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_aperture_for_failure_rate(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    failure_rate: f64,
    beta: *mut f64,
) -> ilsq_status {
    measure(ctx, n, (w, ldw), (c"beta", beta), |engine, w| {
        aperture::for_failure_rate(engine, w, failure_rate)
    })
}
