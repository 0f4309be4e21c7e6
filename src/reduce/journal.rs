//! Exchanges that are noted down instead of being applied to Z.
//!
//! Undoing an exchange on one point costs two operations, and applying it to Z costs 2n, so for the
//! few points of an easy problem Z is never formed.

use crate::error::{Error, Result};
use crate::linalg::factor::Form;
use crate::linalg::isa::{Isa, Quad};
use crate::linalg::scalar::{INTEGER_LIMIT, square};
use crate::linalg::scratch::{Scratch, Words, array_words};

#[derive(Clone, Copy, Default)]
struct Entry {
    k: u16,
    multiple: i16,
}

const _: () = assert!(crate::error::MAX_DIMENSION <= u16::MAX as usize);

#[derive(Default)]
pub struct Journal<'s> {
    entries: &'s mut [Entry],
    len: usize,
}

/// Enough for the sweeps of most GNSS epochs. A full journal is applied and starts again.
const ENTRIES_PER_UNKNOWN: usize = 16;

impl<'s> Journal<'s> {
    pub fn words(n: usize) -> Words {
        array_words::<Entry>(ENTRIES_PER_UNKNOWN * n)
    }

    #[inline(always)]
    pub fn new(n: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        Ok(Self { entries: scratch.take(ENTRIES_PER_UNKNOWN * n)?, len: 0 })
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Returns whether there was room for the exchange and its integer multiple.
    #[inline(always)]
    pub fn push(&mut self, k: usize, multiple: f64) -> bool {
        match self.entries.get_mut(self.len) {
            Some(entry) if multiple.abs() <= i16::MAX.into() => {
                // Adding 1.5·2⁵² leaves a small integer in the low bits, cheaper than a checked cast.
                *entry = Entry {
                    k: k as u16,
                    multiple: (multiple + 0.75 * INTEGER_LIMIT).to_bits() as i16,
                };
                self.len += 1;
                true
            }
            _ => false,
        }
    }

    #[inline(always)]
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        self.entries[..self.len].iter().map(|entry| (entry.k.into(), entry.multiple.into()))
    }

    /// Takes four integer points to their coordinates before the exchanges, exactly.
    #[inline(always)]
    pub fn undo<I: Isa>(&self, isa: I, form: Form, z: &mut [Quad]) -> Result<()> {
        assert!(self.is_empty() || z.len() * ENTRIES_PER_UNKNOWN == self.entries.len());
        let mut squares = isa.splat(0.0);
        for &z in &*z {
            squares = isa.add_product(squares, isa.load(z), isa.load(z));
        }
        let (before, at) = (z.as_mut_ptr().wrapping_sub(1), z.as_mut_ptr());
        let (changed, other, sign) =
            if form == Form::Standard { (before, at, -1) } else { (at, before, 1) };
        for entry in self.entries[..self.len].iter().rev() {
            let (changed, other) =
                (changed.wrapping_add(entry.k.into()), other.wrapping_add(entry.k.into()));
            let multiple = isa.splat((sign * i32::from(entry.multiple)).into());
            // SAFETY: each entry notes an exchange, and `Factor::exchange` insists on 0 < k < n.
            unsafe {
                let sum = isa.add_product(isa.load(*other), multiple, isa.load(*changed));
                (*other, *changed) = (isa.store(isa.load(*changed)), isa.store(sum));
                squares = isa.add_product(squares, sum, sum);
            }
        }
        // Each product is the difference of two integers that are both in this sum.
        let exact = isa.store(squares).iter().all(|&squares| squares < square(INTEGER_LIMIT / 4.0));
        if exact { Ok(()) } else { Err(Error::NotRepresentable) }
    }
}
