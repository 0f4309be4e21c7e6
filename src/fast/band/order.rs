//! The order in which the unknowns are factored.
//!
//! Starting with the smallest variances saves rounds. One sort of W's diagonal does that as well as
//! pivoting, and leaves the factorization without a decision to wait for.

use crate::linalg::kernels::quads_mut;
use crate::linalg::scratch::Scratch;
use crate::linalg::view::Matrix;
use crate::linalg::wide::Wide;

/// The most unknowns that this path takes.
pub const LARGEST: usize = 64;

/// With fewer unknowns, moving W's entries one by one costs more than the rounds that it saves.
const LEAST_SORTED: usize = 16;

/// Where each unknown goes.
pub struct Order {
    positions: [u8; LARGEST],
    pub is_sorted: bool,
}

impl Order {
    #[inline(always)]
    pub fn new(w: Matrix) -> Self {
        let n = w.rows();
        if n < LEAST_SORTED {
            return Self { positions: core::array::from_fn(|i| i as u8), is_sorted: false };
        }
        w.prefetch_lower();
        // The high bits of a positive double rise with it. The index below them makes each key
        // unique, so the positions are a permutation whatever W holds.
        let mut keys = [0; LARGEST];
        for (i, key) in keys[..n].iter_mut().enumerate() {
            *key = (w.at(i, i).to_bits() >> 32) as i32 & -(LARGEST as i32) | i as i32;
        }
        let mut positions = [0; LARGEST];
        for first in (0..n).step_by(16) {
            let (own, mut smaller) = (&keys[first..first + 16], [0; 16]);
            for &other in &keys[..n] {
                for i in 0..16 {
                    smaller[i] += i32::from(other < own[i]);
                }
            }
            for i in 0..16 {
                positions[first + i] = smaller[i] as u8;
            }
        }
        Self { positions, is_sorted: true }
    }

    /// The unknowns' `values` in this order, padded with zeros to a length of `vectors`.
    #[inline(always)]
    pub fn arrange<'s, W: Wide>(
        &self,
        wide: W,
        values: &[f64],
        vectors: usize,
        scratch: &mut Scratch<'s>,
    ) -> Option<&'s [W::Vector]> {
        let mut arranged = scratch.take_pile(vectors)?;
        for vector in 0..vectors {
            arranged.push(wide.load_part(values, vector * W::LANES));
        }
        let arranged = arranged.filled(wide.zero());
        if self.is_sorted {
            for (&value, position) in values.iter().zip(self.positions(0)) {
                W::scalars_mut(arranged)[position] = value;
            }
        }
        Some(arranged)
    }

    /// Undoes `arrange` for n values, and writes them to the padded `point`.
    #[inline(always)]
    pub fn restore(&self, arranged: &[f64], n: usize, point: &mut [f64]) {
        if self.is_sorted {
            for (x, position) in point[..n].iter_mut().zip(self.positions(0)) {
                *x = arranged[position];
            }
        } else {
            for (x, quad) in quads_mut(point).iter_mut().zip(arranged.as_chunks().0) {
                *x = *quad;
            }
        }
    }

    #[inline(always)]
    pub fn position(&self, unknown: usize) -> usize {
        self.positions[unknown].into()
    }

    /// The positions of the unknowns from `first` on.
    #[inline(always)]
    pub fn positions(&self, first: usize) -> impl Iterator<Item = usize> {
        self.positions[first..].iter().map(|&position| position.into())
    }
}
