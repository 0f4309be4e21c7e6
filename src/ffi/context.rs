//! Making and freeing contexts.

use super::arguments::{Enumerator, Output, choose};
use super::boundary::call;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::{c_void, size_t};
use crate::engine::{Memory, bytes_of};
use crate::error::{Argument, Error, Result};
use crate::linalg::scratch::Block;
use crate::workload::Workload;
use core::ptr::null_mut;

/// The largest number of unknowns that any call accepts.
pub const ILSQ_MAX_DIMENSION: size_t = 16384;
const _: () = assert!(ILSQ_MAX_DIMENSION == crate::error::MAX_DIMENSION);

/// The context itself, in whole blocks, at the start of caller memory.
const HEAD_BYTES: usize = size_of::<ilsq_context>().next_multiple_of(size_of::<Block>());

// The sizes that releases have returned must still suffice. They leave 96 bytes for the context itself,
// 32 more with pointers of 64 bits, and 32 more with the standard library.
const _: () =
    assert!(HEAD_BYTES <= 96 + 32 * (size_of::<usize>() / 8 + cfg!(feature = "std") as usize));

/// What caller memory holds beside scratch, whatever its alignment.
const OVERHEAD_BYTES: usize = HEAD_BYTES + align_of::<Block>() - 1;

/// The calls that ilsq_context_size() allows for.
#[repr(i32)]
pub enum ilsq_workload {
    /// Every call, with m as both the rows of A and the number of real parameters. For the batch calls
    /// see ILSQ_WORKLOAD_BATCH.
    ILSQ_WORKLOAD_ALL = 0,
    /// ilsq_solve_quadratic() and ilsq_lambda_decide(), which need the least. m is ignored.
    ILSQ_WORKLOAD_SOLVE_QUADRATIC = 1,
    /// Every call on a covariance matrix or its factors. m counts the real parameters, if any.
    ILSQ_WORKLOAD_COVARIANCE = 2,
    /// Every call on a matrix A of m rows or on its factors. n includes any real unknowns.
    ILSQ_WORKLOAD_STANDARD = 3,
    /// The three resolve calls with m real parameters, and ilsq_solve_quadratic().
    ILSQ_WORKLOAD_RESOLVE = 4,
    /// The batch calls, for any number of problems. They also work in the room of the single calls,
    /// but ilsq_solve_quadratic_batch() may then be slower, or make a heap context grow.
    ILSQ_WORKLOAD_BATCH = 5,
}

pub const WORKLOADS: [Enumerator<Workload>; 6] = {
    use ilsq_workload::*;
    [
        (ILSQ_WORKLOAD_ALL as i32, c"all", Workload::All),
        (ILSQ_WORKLOAD_SOLVE_QUADRATIC as i32, c"solve_quadratic", Workload::SolveQuadratic),
        (ILSQ_WORKLOAD_COVARIANCE as i32, c"covariance", Workload::Covariance),
        (ILSQ_WORKLOAD_STANDARD as i32, c"standard", Workload::Standard),
        (ILSQ_WORKLOAD_RESOLVE as i32, c"resolve", Workload::Resolve),
        (ILSQ_WORKLOAD_BATCH as i32, c"batch", Workload::Batch),
    ]
};

fn workload_from(value: i32) -> Result<Workload> {
    choose(c"workload", value, &WORKLOADS)
}

/// The bytes that a context needs for an ilsq_workload with up to m rows, n unknowns and `count`
/// points. Returns 0 if an argument is out of range or the size overflows.
#[unsafe(no_mangle)]
pub extern "C" fn ilsq_context_size(workload: i32, m: size_t, n: size_t, count: size_t) -> size_t {
    let scratch =
        workload_from(workload).and_then(|workload| bytes_of(workload.scratch_size(m, n, count)?));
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
    if super::state::read(ctx, |context| matches!(context.memory, Memory::Heap(_))) == Some(true) {
        drop(std::boxed::Box::from_raw(ctx));
    }
    #[cfg(not(feature = "std"))]
    let _ = ctx;
}
