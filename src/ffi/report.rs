//! What a context tells about its last call.

use super::state::{Detail, ilsq_context, read};
use super::status::describe;
use crate::c_types::{c_char, size_t};
use crate::error::Error;

unsafe fn last_success(ctx: *const ilsq_context) -> Option<Detail> {
    read(ctx, |context| context.last_call)?.ok()
}

unsafe fn last_error(ctx: *const ilsq_context) -> Option<Error> {
    read(ctx, |context| context.last_call)?.err()
}

/// The integers that the last call's searches accepted, at any level, and the swaps that were charged
/// to the node limit. Like the swaps, it is summed over the problems of a batch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_nodes(ctx: *const ilsq_context) -> u64 {
    read(ctx, |context| context.report.nodes).unwrap_or(0)
}

/// The swaps of neighbouring columns that the last call made.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_swaps(ctx: *const ilsq_context) -> u64 {
    read(ctx, |context| context.report.swaps).unwrap_or(0)
}

/// The number of points that the last call returned. It is 0 after a batch call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_found(ctx: *const ilsq_context) -> size_t {
    if let Some(Detail::Found(found)) = last_success(ctx) { found } else { 0 }
}

/// After a resolve call, the posterior probability that the fixed integers are all right. If none were
/// fixed, it is that of the best candidate for the whole set. NaN after any other call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_probability(ctx: *const ilsq_context) -> f64 {
    match last_success(ctx) {
        Some(Detail::Epoch { probability, .. }) => probability,
        _ => f64::NAN,
    }
}

/// After a resolve call, how many times larger the errors' covariance is than W, judged by the same
/// integers. It is never below 1. NaN after any other call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_variance_factor(ctx: *const ilsq_context) -> f64 {
    match last_success(ctx) {
        Some(Detail::Epoch { variance_factor, .. }) => variance_factor,
        _ => f64::NAN,
    }
}

/// The index that the last call's error names, or -1. Entry (i, j) of a matrix of m rows has the
/// index i + j * m, whatever its leading dimension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_error_index(ctx: *const ilsq_context) -> i64 {
    last_error(ctx).and_then(|error| describe(error).2).map_or(-1, |index| index as i64)
}

/// The name of the argument that the last call refused, such as "x_hat", or "". A static string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_error_argument(ctx: *const ilsq_context) -> *const c_char {
    last_error(ctx).map_or(c"", |error| describe(error).1).as_ptr()
}
