//! The best points so far, in the caller's unknowns, so that they outlast further reduction.

use super::tolerance::WORST_ERROR;
use crate::error::{Outcome, Result};
use crate::linalg::cholesky::Inverse;
use crate::linalg::scratch::{Scratch, ScratchSize, matrix_size, padded, vector_size};
use crate::search::best::{Best, finest_gap};
use crate::search::heap::{self, Sortable};

/// What a solve for the two best points knows about the lattice. GNSS validation uses it.
pub struct Shape<'a> {
    /// The D that the reduction has reached.
    pub variances: &'a [f64],
    /// The squared distance between the two points.
    pub sq_separation: f64,
    /// The solve's own factorization of W, if that is available and accurate enough.
    pub inverse: Option<&'a mut dyn Inverse>,
}

/// A callback that gets the result of a solve for two points. It returns false to ask for a better
/// reduced D, and may then be called again.
pub type Inspector<'a> = &'a mut dyn FnMut(&Points, Shape) -> bool;

pub struct Points<'s> {
    pub n: usize,
    /// How many were asked for.
    pub count: usize,
    pub found: usize,
    x: &'s mut [f64],
    /// Ascending.
    pub sq_norms: &'s mut [f64],
    /// The nearest point that the last complete search saw and left out.
    pub nearest_left_out: f64,
    pub outcome: Outcome,
}

impl<'s> Points<'s> {
    pub fn scratch_size(n: usize, count: usize) -> ScratchSize {
        matrix_size(n, count) + vector_size(count)
    }

    #[inline(always)]
    pub fn new(n: usize, count: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        let (x, sq_norms) = (scratch.take(padded(n) * count)?, scratch.take(count)?);
        let (nearest_left_out, outcome) = (f64::INFINITY, Outcome::Complete);
        Ok(Self { n, count, found: 0, x, sq_norms, nearest_left_out, outcome })
    }

    pub fn is_full(&self) -> bool {
        self.found == self.count
    }

    pub fn is_proved(&self) -> bool {
        matches!(self.outcome, Outcome::Complete | Outcome::FewerPoints)
    }

    /// Whether rounding might have decided between two of the points, or the last and the next.
    pub fn has_near_tie(&self) -> bool {
        let norms = &self.sq_norms[..self.found];
        let next = norms.iter().skip(1).chain([&self.nearest_left_out]);
        norms.iter().zip(next).any(|(norm, next)| *next <= norm * (1.0 + WORST_ERROR))
    }

    /// Replaces each norm by `objective`'s, so that it compares with the costs of the next search.
    pub fn remeasure(&mut self, mut objective: impl FnMut(&[f64]) -> f64) {
        (0..self.found).for_each(|rank| self.sq_norms[rank] = objective(self.point(rank)));
        self.restore_order();
    }

    /// A padded point.
    #[inline(always)]
    pub fn point(&self, rank: usize) -> &[f64] {
        &self.x[rank * padded(self.n)..][..padded(self.n)]
    }

    #[inline(always)]
    pub fn point_mut(&mut self, rank: usize) -> &mut [f64] {
        &mut self.x[rank * padded(self.n)..][..padded(self.n)]
    }

    /// Adds the points of a sorted list that are not here yet, and keeps the best.
    pub fn merge(&mut self, others: &mut Best) {
        if self.found > 0 {
            others.remove_all(&self.x[..self.found * padded(self.n)]);
        }
        let total = self.count.min(self.found + others.len());
        let (mut own, mut other) = (self.found, others.len());
        // From the back, so that no point is overwritten before it has moved.
        while other > 0 {
            let rank = own + other - 1;
            let own_is_worse = own > 0 && self.sq_norms[own - 1] > others.sq_distance(other - 1);
            *(if own_is_worse { &mut own } else { &mut other }) -= 1;
            if rank >= total {
                continue;
            }
            if own_is_worse {
                let stride = padded(self.n);
                self.x.copy_within(own * stride..(own + 1) * stride, rank * stride);
                self.sq_norms[rank] = self.sq_norms[own];
            } else {
                self.point_mut(rank).copy_from_slice(others.point(other));
                self.sq_norms[rank] = others.sq_distance(other);
            }
        }
        self.found = total;
    }

    /// Puts the points in the order of their norms, which have been replaced. Two that differ only
    /// by rounding keep their order, and the later takes the earlier's norm.
    pub fn restore_order(&mut self) {
        let (norms, gap) = (&self.sq_norms[..self.found], finest_gap(padded(self.n)));
        let mut highest = 0.0_f64;
        let is_in_order = norms.iter().all(|&norm| {
            highest = highest.max(norm);
            highest <= norm * (1.0 + gap)
        });
        if !is_in_order {
            let found = self.found;
            heap::sort(self, found);
        }
        (1..self.found).for_each(|k| self.sq_norms[k] = self.sq_norms[k].max(self.sq_norms[k - 1]));
    }
}

impl Sortable for Points<'_> {
    fn comes_after(&self, a: usize, b: usize) -> bool {
        self.sq_norms[a] > self.sq_norms[b]
    }

    fn swap(&mut self, a: usize, b: usize) {
        let stride = padded(self.n);
        (0..stride).for_each(|i| self.x.swap(a * stride + i, b * stride + i));
        self.sq_norms.swap(a, b);
    }
}
