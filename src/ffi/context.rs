//! Making and freeing contexts, and reading their reports.

use super::arguments::Output;
use super::boundary::{Done, call};
use super::status::{describe, ilsq_status};
use crate::c_types::{c_char, c_void, size_t};
use crate::engine::{Engine, Memory, bytes_of};
use crate::error::{Argument, Error, Result};
use crate::linalg::scratch::Block;
use crate::workload::Workload;
use core::ptr::null_mut;

/// The largest number of unknowns that any call accepts.
pub const ILSQ_MAX_DIMENSION: size_t = 16384;
const _: () = assert!(ILSQ_MAX_DIMENSION == crate::error::MAX_DIMENSION);

/// Scratch memory, settings, and the report of the last call. It stays usable after any error.
pub struct ilsq_context {
    pub(super) engine: Engine,
    pub(super) last_call: Result<Done>,
}

impl ilsq_context {
    pub(super) fn new(memory: Memory) -> Self {
        Self { engine: Engine::new(memory), last_call: Ok(().into()) }
    }
}

/// The context itself, in whole blocks, at the start of caller memory.
const HEAD_BYTES: usize = size_of::<ilsq_context>().next_multiple_of(size_of::<Block>());

/// What caller memory holds beside scratch, whatever its alignment.
const OVERHEAD_BYTES: usize = HEAD_BYTES + align_of::<Block>() - 1;

/// The calls that ilsq_context_size() allows for.
#[repr(i32)]
pub enum ilsq_workload {
    /// Every call, with m as both the rows of A and the number of real parameters.
    ILSQ_WORKLOAD_ALL = 0,
    /// ilsq_solve_quadratic() alone, which needs the least. m is ignored.
    ILSQ_WORKLOAD_SOLVE_QUADRATIC = 1,
    /// Every call on a covariance matrix or its factors. m counts the real parameters, if any.
    ILSQ_WORKLOAD_COVARIANCE = 2,
    /// Every call on a matrix A of m rows or on its factors. n includes any real unknowns.
    ILSQ_WORKLOAD_STANDARD = 3,
    /// The three resolve calls with m real parameters, and ilsq_solve_quadratic().
    ILSQ_WORKLOAD_RESOLVE = 4,
}

fn workload_from(value: i32) -> Result<Workload> {
    use ilsq_workload::*;
    let known = [
        (ILSQ_WORKLOAD_ALL as i32, Workload::All),
        (ILSQ_WORKLOAD_SOLVE_QUADRATIC as i32, Workload::SolveQuadratic),
        (ILSQ_WORKLOAD_COVARIANCE as i32, Workload::Covariance),
        (ILSQ_WORKLOAD_STANDARD as i32, Workload::Standard),
        (ILSQ_WORKLOAD_RESOLVE as i32, Workload::Resolve),
    ];
    super::settings::choose(c"workload", value, &known)
}

/// The bytes that a context needs for an ilsq_workload with up to m rows, n unknowns and `count`
/// points. Returns 0 if an argument is out of range or the size overflows.
#[unsafe(no_mangle)]
pub extern "C" fn ilsq_context_size(workload: i32, m: size_t, n: size_t, count: size_t) -> size_t {
    let scratch =
        workload_from(workload).and_then(|workload| bytes_of(workload.words(m, n, count)?));
    scratch.map_or(0, |bytes| bytes + OVERHEAD_BYTES)
}

/// Makes a context on the heap. With `size` from ilsq_context_size(), calls of that workload
/// allocate nothing. Any size will do, 0 included: the context grows when a call needs more.
/// Builds without the standard library return ILSQ_ERROR_OUT_OF_MEMORY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_create(
    size: size_t,
    ctx: *mut *mut ilsq_context,
) -> ilsq_status {
    call(null_mut(), |_| {
        Output::vector(c"ctx", ctx, 1)?.copy(&[allocate(size)?]);
        Ok(())
    })
}

#[cfg(feature = "std")]
unsafe fn allocate(size: usize) -> Result<*mut ilsq_context> {
    let mut memory = Memory::growing();
    memory.reserve(size)?;
    // Not `Box::new`, which would abort where this fails.
    let place = std::alloc::alloc(std::alloc::Layout::new::<ilsq_context>()).cast::<ilsq_context>();
    if place.is_null() {
        return Err(Error::OutOfMemory);
    }
    place.write(ilsq_context::new(memory));
    Ok(place)
}

#[cfg(not(feature = "std"))]
unsafe fn allocate(_size: usize) -> Result<*mut ilsq_context> {
    Err(Error::OutOfMemory)
}

/// Makes a context inside `size` bytes of caller memory of any alignment. The memory must stay in
/// place and untouched while the context is in use. Such a context never allocates and needs no
/// freeing; a call that does not fit returns ILSQ_ERROR_SCRATCH_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_init(
    memory: *mut c_void,
    size: size_t,
    ctx: *mut *mut ilsq_context,
) -> ilsq_status {
    call(null_mut(), |_| {
        let output = Output::vector(c"ctx", ctx, 1)?;
        if memory.is_null() {
            return Err(Error::NullPointer(Argument(c"memory")));
        }
        if size > isize::MAX as usize {
            return Err(Error::SizeOverflow);
        }
        let blocks =
            size.checked_sub(OVERHEAD_BYTES).ok_or(Error::ScratchTooSmall)? / size_of::<Block>();
        let head = memory.byte_add(memory.addr().wrapping_neg() % align_of::<Block>());
        let scratch = core::slice::from_raw_parts_mut(head.byte_add(HEAD_BYTES).cast(), blocks);
        head.cast::<ilsq_context>().write(ilsq_context::new(Memory::Fixed(scratch)));
        output.copy(&[head.cast()]);
        Ok(())
    })
}

/// Frees a context from ilsq_context_create(). Does nothing for NULL or one in caller memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_free(ctx: *mut ilsq_context) {
    #[cfg(feature = "std")]
    if read(ctx, |context| matches!(context.engine.memory, Memory::Heap(_))) == Some(true) {
        drop(std::boxed::Box::from_raw(ctx));
    }
    #[cfg(not(feature = "std"))]
    let _ = ctx;
}

unsafe fn read<T>(ctx: *const ilsq_context, field: impl FnOnce(&ilsq_context) -> T) -> Option<T> {
    if ctx.is_aligned() { ctx.as_ref().map(field) } else { None }
}

unsafe fn last_success(ctx: *const ilsq_context) -> Option<Done> {
    read(ctx, |context| context.last_call)?.ok()
}

unsafe fn last_error(ctx: *const ilsq_context) -> Option<Error> {
    read(ctx, |context| context.last_call)?.err()
}

/// The integers that the last call's searches accepted, at any level.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_nodes(ctx: *const ilsq_context) -> u64 {
    read(ctx, |context| context.engine.report.nodes).unwrap_or(0)
}

/// The swaps of neighbouring columns that the last call made.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_swaps(ctx: *const ilsq_context) -> u64 {
    read(ctx, |context| context.engine.report.swaps).unwrap_or(0)
}

/// The number of points that the last call returned.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_found(ctx: *const ilsq_context) -> size_t {
    last_success(ctx).map_or(0, |done| done.found)
}

/// After a resolve call, the posterior probability that the fixed integers are all right. If none were
/// fixed, it is that of the best candidate for the whole set. NaN after any other call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_probability(ctx: *const ilsq_context) -> f64 {
    last_success(ctx).map_or(f64::NAN, |done| done.probability)
}

/// After a resolve call, how many times larger the errors' covariance is than W, judged by the same
/// integers. It is never below 1. NaN after any other call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_variance_factor(ctx: *const ilsq_context) -> f64 {
    last_success(ctx).map_or(f64::NAN, |done| done.variance_factor)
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
