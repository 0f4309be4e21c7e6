//! The blur: an estimate of how far rounding moves a walk's cost of a point from the caller's
//! objective, less a constant.
//!
//! A computed triangle is the exact one of slightly different columns. At the integers z they move
//! the residual by some δ, and a move of δ changes the square of a residual r by up to 2δ|r| + δ².
//! `docs/usage.md` says what rests on this estimate.

use crate::error::Result;
use crate::linalg::factor::Factor;
use crate::linalg::scalar::{sqrt, square, sum_error};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use core::ops::Range;

/// The sources of rounding error in a triangular factor and its target.
#[derive(Clone, Copy)]
pub struct Provenance {
    /// Each column is wrong by this share of its length, at most.
    pub column_error: f64,
    /// The length of the vector that the target was computed from. The target's error grows with
    /// it.
    pub source: f64,
    /// The columns' errors multiply the whole residual. This bounds the length of the part of it
    /// that the walk's costs leave out.
    pub lever: f64,
}

impl Provenance {
    /// For a factorization by reflections or rotations. Their errors are taken to be independent,
    /// and so to grow as a square root.
    pub fn factored(rows: usize, n: usize, source: f64, lever: f64) -> Self {
        Self { column_error: (4.0 + sqrt((rows + n) as f64)) * f64::EPSILON, source, lever }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Blur {
    /// δ ≤ `growth`·|Rz|, and |Rz| is at most the length of the walk's residual plus `reach`.
    /// Within a box, also δ ≤ `most`.
    growth: f64,
    reach: f64,
    most: f64,
    /// The error of the target.
    shift: f64,
    lever: f64,
    /// The relative error of adding up the levels.
    summing: f64,
}

impl Blur {
    pub fn scratch_size(n: usize) -> ScratchSize {
        2 * vector_size(n)
    }

    /// For a walk over these `columns`, whose origin is `reach` from its target, and in which z(k)
    /// stays within ± `span(k)`.
    pub fn new(
        factor: &Factor,
        columns: Range<usize>,
        reach: f64,
        span: &dyn Fn(usize) -> f64,
        Provenance { column_error, source, lever }: Provenance,
        mut scratch: Scratch,
    ) -> Result<Self> {
        let (sq_lengths, grown): (&mut [f64], &mut [f64]) =
            (scratch.take(columns.end)?, scratch.take(columns.end)?);
        // The condition number with the columns scaled to unit length is estimated as in LINPACK,
        // by a solve whose signs are picked for growth.
        let (mut sq_condition, mut sq_spread) = (0.0, 0.0);
        for k in columns.clone() {
            let (d, row) = (factor.d()[k], &factor.row(k)[k + 1..]);
            let (sq_length, carried) = (sq_lengths[k] + d, grown[k]);
            let solved = carried + sqrt(sq_length).copysign(carried);
            let later = sq_lengths[k + 1..].iter_mut().zip(&mut grown[k + 1..]);
            for ((sq_length, grown), &u) in later.zip(row) {
                *sq_length += d * u * u;
                *grown -= solved * u;
            }
            sq_condition += solved / d * solved;
            sq_spread += sq_length * square(span(k));
        }
        Ok(Self {
            growth: column_error * sqrt(sq_condition),
            reach,
            most: column_error * sqrt(sq_spread),
            shift: column_error * source,
            lever,
            summing: 2.0 * sum_error(columns.len()),
        })
    }

    /// The error of a point that costs the walk `cost` or less.
    pub fn at(&self, cost: f64) -> f64 {
        let length = sqrt(cost.max(0.0));
        let delta = (self.growth * (length + self.reach)).min(self.most);
        3.0 * delta * (length + self.lever)
            + 4.0 * self.shift * length
            + square(delta + self.shift)
            + self.summing * cost.max(0.0)
    }

    /// How much more than `cost` the walk may charge for a point that truly costs that or less.
    /// It is infinite if the errors outgrow the costs.
    pub fn margin(&self, cost: f64) -> f64 {
        let mut margin = 1.25 * self.at(cost);
        for _ in 0..40 {
            if self.at(cost + margin) <= margin {
                return margin;
            }
            margin *= 2.0;
        }
        f64::INFINITY
    }
}
