//! A context's settings.

use super::boundary::call;
use super::context::ilsq_context;
use super::status::ilsq_status;
use crate::engine::Engine;
use crate::error::{Argument, Error, Result};
use crate::settings::{Reduction, Search};
use core::ffi::CStr;

/// The node limit of a new context.
pub const ILSQ_DEFAULT_NODE_LIMIT: u64 = 100_000_000;
const _: () = assert!(ILSQ_DEFAULT_NODE_LIMIT == crate::settings::DEFAULT_NODE_LIMIT);

/// The reductions, with the problem forms they apply to. Each is described at its own function.
#[repr(i32)]
#[derive(Clone, Copy)]
pub enum ilsq_reduction {
    /// In the solve calls, as much reduction as this problem's search needs. In the estimators and
    /// success rates, LAMBDA.
    ILSQ_REDUCTION_DEFAULT = 0,
    /// Every form: only LtDL or Householder QR.
    ILSQ_REDUCTION_NONE = 1,
    /// Quadratic.
    ILSQ_REDUCTION_LAMBDA = 2,
    /// Quadratic. Unstable by design.
    ILSQ_REDUCTION_MREDUCTION = 3,
    /// Quadratic. Unstable by design.
    ILSQ_REDUCTION_MINREDUCTION = 4,
    /// Quadratic.
    ILSQ_REDUCTION_PREDUCTION = 5,
    /// Standard, box, ellipsoid.
    ILSQ_REDUCTION_SORTED_QR = 6,
    /// Standard, ellipsoid.
    ILSQ_REDUCTION_LLL = 7,
    /// Standard, ellipsoid.
    ILSQ_REDUCTION_PLLL = 8,
    /// Standard, ellipsoid. Unstable by design.
    ILSQ_REDUCTION_EFFECTIVE_LLL = 9,
    /// Standard, ellipsoid.
    ILSQ_REDUCTION_KORKINE_ZOLOTAREFF = 10,
    /// Standard, box, ellipsoid.
    ILSQ_REDUCTION_VBLAST = 11,
    /// Box.
    ILSQ_REDUCTION_CHANG_HAN = 12,
    /// Ellipsoid.
    ILSQ_REDUCTION_CLLL = 13,
}

/// The searches. All are exact; they differ in the nodes they visit.
#[repr(i32)]
#[derive(Clone, Copy)]
pub enum ilsq_search {
    /// Schnorr-Euchner. Within an ellipsoid it also prunes with the continuous relaxation.
    ILSQ_SEARCH_DEFAULT = 0,
    /// Schnorr-Euchner with nothing added. Within an ellipsoid this is the thesis's SEARCH-EILS.
    ILSQ_SEARCH_SCHNORR_EUCHNER = 1,
    /// Fincke and Pohst's left-to-right order, for problems without constraints.
    ILSQ_SEARCH_POHST = 2,
}

/// What a C enumerator stands for. C may pass any integer, so they arrive as integers.
pub fn choose<T: Copy>(name: &'static CStr, value: i32, known: &[(i32, T)]) -> Result<T> {
    let found = known.iter().find(|(known, _)| *known == value);
    found.map(|&(_, meaning)| meaning).ok_or(Error::BadParameter(Argument(name)))
}

/// A setting would be lost on the temporary context that null stands for elsewhere.
pub unsafe fn set(
    ctx: *mut ilsq_context,
    change: impl FnOnce(&mut Engine) -> Result<()>,
) -> ilsq_status {
    if ctx.is_null() { ilsq_status::ILSQ_ERROR_NULL_POINTER } else { call(ctx, change) }
}

/// Selects the ilsq_reduction of the calls that do not name one. A call to which it does not apply
/// returns ILSQ_ERROR_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_reduction(
    ctx: *mut ilsq_context,
    reduction: i32,
) -> ilsq_status {
    use ilsq_reduction::*;
    let known = [
        (ILSQ_REDUCTION_DEFAULT as i32, Reduction::Default),
        (ILSQ_REDUCTION_NONE as i32, Reduction::None),
        (ILSQ_REDUCTION_LAMBDA as i32, Reduction::Lambda),
        (ILSQ_REDUCTION_MREDUCTION as i32, Reduction::MReduction),
        (ILSQ_REDUCTION_MINREDUCTION as i32, Reduction::MinReduction),
        (ILSQ_REDUCTION_PREDUCTION as i32, Reduction::PReduction),
        (ILSQ_REDUCTION_SORTED_QR as i32, Reduction::SortedQr),
        (ILSQ_REDUCTION_LLL as i32, Reduction::Lll),
        (ILSQ_REDUCTION_PLLL as i32, Reduction::Plll),
        (ILSQ_REDUCTION_EFFECTIVE_LLL as i32, Reduction::EffectiveLll),
        (ILSQ_REDUCTION_KORKINE_ZOLOTAREFF as i32, Reduction::KorkineZolotareff),
        (ILSQ_REDUCTION_VBLAST as i32, Reduction::VBlast),
        (ILSQ_REDUCTION_CHANG_HAN as i32, Reduction::ChangHan),
        (ILSQ_REDUCTION_CLLL as i32, Reduction::Clll),
    ];
    set(ctx, |engine| {
        choose(c"reduction", reduction, &known).map(|it| engine.settings.reduction = it)
    })
}

/// Selects the ilsq_search of the solve calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_search(
    ctx: *mut ilsq_context,
    search: i32,
) -> ilsq_status {
    use ilsq_search::*;
    let known = [
        (ILSQ_SEARCH_DEFAULT as i32, Search::Default),
        (ILSQ_SEARCH_SCHNORR_EUCHNER as i32, Search::SchnorrEuchner),
        (ILSQ_SEARCH_POHST as i32, Search::Pohst),
    ];
    set(ctx, |engine| choose(c"search", search, &known).map(|it| engine.settings.search = it))
}

/// Limits the nodes of each call to a positive number. A search always goes on to its first points,
/// which takes n + count - 1 nodes, or up to n * count under a constraint.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_node_limit(
    ctx: *mut ilsq_context,
    node_limit: u64,
) -> ilsq_status {
    set(ctx, |engine| engine.settings.set_node_limit(node_limit))
}

/// Sets delta for LLL, PLLL and the effective LLL; the default is 1. Values in (0.25, 1] are
/// Lovasz's: columns swap if r(k-1,k)^2 + r(k,k)^2 < delta * r(k-1,k-1)^2. Values in (1, 2) are the
/// thesis's, and stand for 1 / delta^2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_delta(ctx: *mut ilsq_context, delta: f64) -> ilsq_status {
    set(ctx, |engine| engine.settings.set_delta(delta))
}

/// If `portable` is not 0, turns off the vector instructions chosen at run time. The integers are
/// the same, ties included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_portable(
    ctx: *mut ilsq_context,
    portable: i32,
) -> ilsq_status {
    set(ctx, |engine| {
        engine.set_portable(portable != 0);
        Ok(())
    })
}
