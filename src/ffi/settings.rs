//! A context's settings.

use super::arguments::{Enumerator, choose};
use super::boundary::call;
use super::state::{ilsq_context, read};
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::engine::Engine;
use crate::error::Result;
use crate::settings::{Reduction, Search, Settings};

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

pub const REDUCTIONS: [Enumerator<Reduction>; 14] = {
    use ilsq_reduction::*;
    [
        (ILSQ_REDUCTION_DEFAULT as i32, c"default", Reduction::Default),
        (ILSQ_REDUCTION_NONE as i32, c"none", Reduction::None),
        (ILSQ_REDUCTION_LAMBDA as i32, c"lambda", Reduction::Lambda),
        (ILSQ_REDUCTION_MREDUCTION as i32, c"mreduction", Reduction::MReduction),
        (ILSQ_REDUCTION_MINREDUCTION as i32, c"minreduction", Reduction::MinReduction),
        (ILSQ_REDUCTION_PREDUCTION as i32, c"preduction", Reduction::PReduction),
        (ILSQ_REDUCTION_SORTED_QR as i32, c"sorted_qr", Reduction::SortedQr),
        (ILSQ_REDUCTION_LLL as i32, c"lll", Reduction::Lll),
        (ILSQ_REDUCTION_PLLL as i32, c"plll", Reduction::Plll),
        (ILSQ_REDUCTION_EFFECTIVE_LLL as i32, c"effective_lll", Reduction::EffectiveLll),
        (
            ILSQ_REDUCTION_KORKINE_ZOLOTAREFF as i32,
            c"korkine_zolotareff",
            Reduction::KorkineZolotareff,
        ),
        (ILSQ_REDUCTION_VBLAST as i32, c"vblast", Reduction::VBlast),
        (ILSQ_REDUCTION_CHANG_HAN as i32, c"chang_han", Reduction::ChangHan),
        (ILSQ_REDUCTION_CLLL as i32, c"clll", Reduction::Clll),
    ]
};

pub const SEARCHES: [Enumerator<Search>; 3] = {
    use ilsq_search::*;
    [
        (ILSQ_SEARCH_DEFAULT as i32, c"default", Search::Default),
        (ILSQ_SEARCH_SCHNORR_EUCHNER as i32, c"schnorr_euchner", Search::SchnorrEuchner),
        (ILSQ_SEARCH_POHST as i32, c"pohst", Search::Pohst),
    ]
};

/// Refuses null. Elsewhere that stands for a temporary context, on which a setting would be lost.
pub(super) unsafe fn set(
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
    set(ctx, |engine| {
        choose(c"reduction", reduction, &REDUCTIONS).map(|it| engine.settings.reduction = it)
    })
}

/// Selects the ilsq_search of the solve calls and the batches.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_search(
    ctx: *mut ilsq_context,
    search: i32,
) -> ilsq_status {
    set(ctx, |engine| choose(c"search", search, &SEARCHES).map(|it| engine.settings.search = it))
}

/// Limits the nodes of each call to a positive number. A search always goes on to its first points,
/// which takes n + count - 1 nodes, or up to n * count under a constraint. In the solve and resolve
/// calls the default reduction is bounded too: each swap beyond a free allowance counts as a node.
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
        engine.settings.portable = portable != 0;
        Ok(())
    })
}

/// Sets the share of epochs that the resolve calls may fix wrongly when W is right, subsets included.
/// It is above 0 and at most 1; the default is 0.001. The guard against a wrong W scales with it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_failure_rate(
    ctx: *mut ilsq_context,
    failure_rate: f64,
) -> ilsq_status {
    set(ctx, |engine| engine.settings.acceptance.set_failure_rate(failure_rate))
}

/// Sets a ratio s2 / s1 that the resolve calls demand as well, of even the strongest model. The default
/// is 1, which demands nothing. Large sets seldom reach 2, however sure their fix is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_min_ratio(
    ctx: *mut ilsq_context,
    min_ratio: f64,
) -> ilsq_status {
    set(ctx, |engine| engine.settings.acceptance.set_min_ratio(min_ratio))
}

/// Sets the smallest subset that the resolve calls fix. The default is 4; n or more rules out partial
/// fixes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_min_fixed(
    ctx: *mut ilsq_context,
    min_fixed: size_t,
) -> ilsq_status {
    set(ctx, |engine| engine.settings.acceptance.set_min_fixed(min_fixed))
}

/// If `enabled` is not 0, a ranked call whose subsets all fail goes on to the integer combinations of
/// ilsq_resolve(), within the same failure rate. A partial fix may then determine few or none of the
/// ambiguities themselves, so hold only those that is_fixed marks. The default is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_combination_fallback(
    ctx: *mut ilsq_context,
    enabled: i32,
) -> ilsq_status {
    set(ctx, |engine| {
        engine.settings.combination_fallback = enabled != 0;
        Ok(())
    })
}

/// A null context has the default settings.
unsafe fn get(ctx: *const ilsq_context) -> Settings {
    read(ctx, |context| context.settings).unwrap_or(Settings::DEFAULT)
}

fn enumerator<T: PartialEq>(meaning: T, known: &[Enumerator<T>]) -> i32 {
    known.iter().find(|(.., it)| *it == meaning).map_or(0, |&(value, ..)| value)
}

/// The ilsq_reduction that is selected. This getter and those below give the default for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_reduction(ctx: *const ilsq_context) -> i32 {
    enumerator(get(ctx).reduction, &REDUCTIONS)
}

/// The ilsq_search that is selected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_search(ctx: *const ilsq_context) -> i32 {
    enumerator(get(ctx).search, &SEARCHES)
}

/// The node limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_node_limit(ctx: *const ilsq_context) -> u64 {
    get(ctx).node_limit
}

/// Lovasz's delta, in (0.25, 1], however it was given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_delta(ctx: *const ilsq_context) -> f64 {
    get(ctx).delta
}

/// 1 if the vector instructions chosen at run time are turned off, and otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_portable(ctx: *const ilsq_context) -> i32 {
    get(ctx).portable.into()
}

/// The failure rate of the resolve calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_failure_rate(ctx: *const ilsq_context) -> f64 {
    get(ctx).acceptance.failure_rate
}

/// The ratio that the resolve calls demand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_min_ratio(ctx: *const ilsq_context) -> f64 {
    get(ctx).acceptance.min_ratio
}

/// The smallest subset that the resolve calls fix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_min_fixed(ctx: *const ilsq_context) -> size_t {
    get(ctx).acceptance.min_fixed
}

/// 1 if a ranked call falls back on integer combinations, and otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_combination_fallback(ctx: *const ilsq_context) -> i32 {
    get(ctx).combination_fallback.into()
}
