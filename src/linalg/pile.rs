//! A list that grows within borrowed memory, which need not be cleared first.

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

pub struct Pile<'s, T> {
    // The first `len` slots have been written.
    slots: &'s mut [MaybeUninit<T>],
    len: usize,
}

impl<'s, T: Copy> Pile<'s, T> {
    #[inline(always)]
    pub fn new(slots: &'s mut [MaybeUninit<T>]) -> Self {
        Self { slots, len: 0 }
    }

    #[inline(always)]
    pub fn room(&self) -> usize {
        self.slots.len() - self.len
    }

    /// There must be room.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        self.slots[self.len].write(value);
        self.len += 1;
    }

    /// There must be room.
    #[inline(always)]
    pub fn push_all<const LEN: usize>(&mut self, values: [T; LEN]) {
        for (slot, value) in self.slots[self.len..][..LEN].iter_mut().zip(values) {
            slot.write(value);
        }
        self.len += LEN;
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Fills the room that is left, and returns everything.
    #[inline(always)]
    pub fn filled(self, value: T) -> &'s mut [T] {
        if self.room() > 0 {
            self.slots[self.len..].fill(MaybeUninit::new(value));
        }
        // SAFETY: every slot has now been written.
        unsafe { core::slice::from_raw_parts_mut(self.slots.as_mut_ptr().cast(), self.slots.len()) }
    }
}

impl<T> Deref for Pile<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` slots have been written.
        unsafe { core::slice::from_raw_parts(self.slots.as_ptr().cast(), self.len) }
    }
}

impl<T> DerefMut for Pile<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `len` slots have been written.
        unsafe { core::slice::from_raw_parts_mut(self.slots.as_mut_ptr().cast(), self.len) }
    }
}
