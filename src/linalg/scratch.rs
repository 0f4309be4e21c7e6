//! Scratch memory: a stack of aligned slices cut from one borrowed block.

use super::pile::Pile;
use crate::error::{Error, Result};
use crate::progress::Pulse;
use core::mem::{self, MaybeUninit};

/// The unit of scratch memory: one vector register.
#[repr(C, align(32))]
pub struct Block([u8; 32]);

/// An amount of scratch memory, in doubles. The sizes of a call are checked first, so these sums of
/// their products cannot overflow 64 bits.
pub type ScratchSize = u64;

/// How much memory a call has. Every release promises that a context of the size that an earlier one
/// asked for still serves, so what is added for speed must be able to do without.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Room {
    /// What the call cannot do without.
    Least,
    /// What `ilsq_context_size` asks for.
    Ample,
}

impl Room {
    /// The `size` of something that is skipped when memory is short.
    pub fn optional(self, size: ScratchSize) -> ScratchSize {
        if self == Self::Ample { size } else { 0 }
    }
}

/// `len` rounded up to whole quads.
#[inline(always)]
pub fn padded(len: usize) -> usize {
    len.next_multiple_of(4)
}

/// The memory that `take` uses for `len` doubles.
pub fn vector_size(len: usize) -> ScratchSize {
    (len as ScratchSize).next_multiple_of(4)
}

/// The memory of a matrix whose columns are padded.
pub fn matrix_size(rows: usize, columns: usize) -> ScratchSize {
    vector_size(rows) * columns as ScratchSize
}

/// The memory that `take` uses for `len` values of `T`.
pub fn array_size<T>(len: usize) -> ScratchSize {
    (len as ScratchSize * size_of::<T>() as ScratchSize).div_ceil(32) * 4
}

pub struct Scratch<'s> {
    free: &'s mut [MaybeUninit<Block>],
    /// Every stage that can run for long takes scratch memory, so the pulse reaches them all this way.
    pub pulse: Pulse<'s>,
}

impl<'s> Scratch<'s> {
    pub fn new(free: &'s mut [MaybeUninit<Block>], pulse: Pulse<'s>) -> Self {
        Self { free, pulse }
    }

    /// The memory still free. What is taken from the result is free again once that is dropped.
    #[inline(always)]
    pub fn nested(&mut self) -> Scratch<'_> {
        Scratch { free: self.free, pulse: self.pulse }
    }

    /// Runs `work` in this memory, or in `BLOCKS` on the stack if that is more. A context
    /// for a small problem has little to spare, and may not grow. Firmware has no stack to spare either.
    #[inline(always)]
    pub fn or_stack<const BLOCKS: usize, T>(self, work: impl FnOnce(Scratch) -> T) -> T {
        #[inline(never)]
        fn on_stack<const BLOCKS: usize, T>(pulse: Pulse, work: impl FnOnce(Scratch) -> T) -> T {
            work(Scratch::new(&mut [const { MaybeUninit::uninit() }; BLOCKS], pulse))
        }
        let is_short = cfg!(feature = "std") && self.free.len() < BLOCKS;
        if is_short { on_stack::<BLOCKS, T>(self.pulse, work) } else { work(self) }
    }

    pub fn free_bytes(&self) -> usize {
        size_of_val(self.free)
    }

    pub fn holds(&self, size: ScratchSize) -> bool {
        size <= (self.free_bytes() / size_of::<f64>()) as ScratchSize
    }

    /// `len` default values.
    #[cfg_attr(feature = "std", inline(always))]
    pub fn take<T: Copy + Default>(&mut self, len: usize) -> Result<&'s mut [T]> {
        const { assert!(align_of::<T>() <= align_of::<Block>()) };
        let blocks = len.saturating_mul(size_of::<T>()).div_ceil(size_of::<Block>());
        let (taken, rest) =
            mem::take(&mut self.free).split_at_mut_checked(blocks).ok_or(Error::ScratchTooSmall)?;
        self.free = rest;
        let start = taken.as_mut_ptr().cast::<T>();
        // SAFETY: `taken` is borrowed exclusively for 's, is large and aligned enough for `len`
        // values, and each is written before the slice is formed.
        unsafe {
            (0..len).for_each(|i| start.add(i).write(T::default()));
            Ok(core::slice::from_raw_parts_mut(start, len))
        }
    }

    /// An empty pile with room for `capacity` values of any alignment.
    #[inline(always)]
    pub fn take_pile<T: Copy>(&mut self, capacity: usize) -> Option<Pile<'s, T>> {
        let skipped =
            self.free.as_ptr().addr().wrapping_neg() % align_of::<T>() / size_of::<Block>();
        let blocks = capacity.checked_mul(size_of::<T>())?.div_ceil(size_of::<Block>());
        if skipped + blocks > self.free.len() {
            return None;
        }
        let taken;
        (taken, self.free) = mem::take(&mut self.free)[skipped..].split_at_mut(blocks);
        // SAFETY: `taken` is borrowed exclusively for 's, and is large and aligned enough for the slots.
        Some(Pile::new(unsafe {
            core::slice::from_raw_parts_mut(taken.as_mut_ptr().cast(), capacity)
        }))
    }

    /// `len` zeros and more, up to whole quads.
    #[inline(always)]
    pub fn take_padded(&mut self, len: usize) -> Result<&'s mut [f64]> {
        self.take(padded(len))
    }

    pub fn take_copy(&mut self, values: &[f64]) -> Result<&'s mut [f64]> {
        let copy = self.take(values.len())?;
        copy.copy_from_slice(values);
        Ok(copy)
    }
}
