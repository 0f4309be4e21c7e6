//! Exchanges that are noted down instead of being applied to Z.
//!
//! Undoing an exchange on one point costs two operations, and applying it to Z costs 2n, so for the
//! few points of an easy problem Z is never formed.

use crate::error::{Error, Result};
use crate::linalg::factor::Form;
use crate::linalg::isa::{Isa, Quad};
use crate::linalg::scalar::{INTEGER_LIMIT, square};
use crate::linalg::scratch::{Room, Scratch, ScratchSize, array_size};

#[derive(Clone, Copy, Default)]
struct Entry {
    k: u16,
    multiple: i16,
}

#[derive(Default)]
pub struct Journal<'s> {
    // Each of the first `len` entries has 0 < k < n, which `push` checks and `undo` relies on.
    entries: &'s mut [Entry],
    n: usize,
    len: usize,
}

/// Enough for the sweeps of most GNSS epochs and networks. A full journal is applied to Z and
/// emptied.
fn capacity(n: usize, room: Room) -> usize {
    (n - 1) * if room == Room::Ample { (n / 4).max(16) } else { 16.min(2 * n) }
}

impl<'s> Journal<'s> {
    pub fn scratch_size(n: usize, room: Room) -> ScratchSize {
        array_size::<Entry>(capacity(n, room))
    }

    #[inline(always)]
    pub fn new(n: usize, room: Room, scratch: &mut Scratch<'s>) -> Result<Self> {
        assert!(0 < n && n <= u16::MAX.into());
        Ok(Self { entries: scratch.take(capacity(n, room))?, n, len: 0 })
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
        assert!(self.n == 0 || (0 < k && k < self.n));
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
        assert!(self.is_empty() || z.len() == self.n);
        let mut squares = isa.splat(0.0);
        for &z in &*z {
            squares = isa.add_product(squares, isa.load(z), isa.load(z));
        }
        // Entry k of `before` is entry k − 1 of z. Both come from one pointer, so both stay valid.
        let at = z.as_mut_ptr();
        let before = at.wrapping_sub(1);
        let (changed, other, sign) =
            if form == Form::Standard { (before, at, -1) } else { (at, before, 1) };
        for entry in self.entries[..self.len].iter().rev() {
            let (changed, other) =
                (changed.wrapping_add(entry.k.into()), other.wrapping_add(entry.k.into()));
            let multiple = isa.splat((sign * i32::from(entry.multiple)).into());
            // SAFETY: 0 < k < n, and z has n entries.
            unsafe {
                let sum = isa.add_product(isa.load(*other), multiple, isa.load(*changed));
                (*other, *changed) = (isa.store(isa.load(*changed)), isa.store(sum));
                squares = isa.add_product(squares, sum, sum);
            }
        }
        // `squares` sums every integer that was formed. If all are below 2⁵¹, then each product above,
        // being the difference of two of them, was exact as well.
        let exact = isa.store(squares).iter().all(|&squares| squares < square(INTEGER_LIMIT / 4.0));
        if exact { Ok(()) } else { Err(Error::NotRepresentable) }
    }
}
