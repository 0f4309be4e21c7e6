//! Prunes a search over reduced unknowns by a few bounds on the original ones.
//!
//! An original unknown is a linear function of the levels' residuals. Given the levels above, the
//! open levels must pay at least excess² / variance to bring it from its estimate back within its
//! bounds, by the inequality of Cauchy and Schwarz.

use super::level::{Choice, Level};
use super::order::{Order, ZigZag};
use super::tree::{Collector, Tree};
use crate::error::Result;
use crate::linalg::isa::Isa;
use crate::linalg::scalar::{clamp, square};
use crate::linalg::scratch::{Scratch, ScratchSize, array_size};

/// The number of unknowns that are watched.
pub const WATCHED: usize = 4;

/// An excess must be beyond this to count. It is far above the rounding errors of an estimate in a
/// reduced basis, and far below the step between integers.
const TOLERANCE: f64 = 1e-4;

/// The rounding errors grow with the terms of the estimate, and so does the tolerance.
const RELATIVE_TOLERANCE: f64 = 1e-9;

#[derive(Clone, Copy, Default)]
struct WatchedLevel {
    /// How this level's residual moves each watched unknown.
    slopes: [f64; WATCHED],
    /// For each, one over the variance that this level and those below give it.
    precisions: [f64; WATCHED],
    /// Each watched unknown's real estimate, given the levels above on the present path.
    estimates: [f64; WATCHED],
    centre: f64,
}

pub struct Watch<'s> {
    levels: &'s mut [WatchedLevel],
    bounds: [(f64, f64); WATCHED],
}

impl<'s> Watch<'s> {
    pub fn scratch_size(n: usize) -> ScratchSize {
        array_size::<WatchedLevel>(n)
    }

    /// Watches nothing yet.
    pub fn new(n: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        Ok(Self { levels: scratch.take(n)?, bounds: [(0.0, 0.0); WATCHED] })
    }

    /// Watches an unknown with these `bounds` and this real `estimate`, which is a sum of terms of
    /// this `size`. `slopes` and the levels' `weights` are by reduced unknown, so the root's are last.
    pub fn set(
        &mut self,
        slot: usize,
        bounds: (f64, f64),
        (estimate, size): (f64, f64),
        slopes: &[f64],
        weights: &[f64],
    ) {
        let mut variance = f64::MIN_POSITIVE;
        for ((level, &slope), weight) in self.levels.iter_mut().rev().zip(slopes).zip(weights) {
            variance += square(slope) / weight;
            (level.slopes[slot], level.precisions[slot]) = (slope, 1.0 / variance);
        }
        self.levels[0].estimates[slot] = estimate;
        let tolerance = TOLERANCE + RELATIVE_TOLERANCE * size;
        self.bounds[slot] = (bounds.0 - tolerance, bounds.1 + tolerance);
    }

    /// Returns whether the walk was complete.
    pub fn walk(&mut self, tree: &mut Tree, points: &mut dyn Collector, node_limit: u64) -> bool {
        tree.set_floors(Tree::isolated_cost);
        tree.enumerate(self, points, node_limit)
    }
}

impl Order for Watch<'_> {
    #[inline(always)]
    fn first<I: Isa>(&mut self, isa: I, k: usize, parent: f64, level: &mut Level) -> Choice {
        if let Some(&above) = k.checked_sub(1).map(|above| &self.levels[above]) {
            let residual = parent - above.centre;
            self.levels[k].estimates =
                core::array::from_fn(|i| above.estimates[i] + above.slopes[i] * residual);
        }
        let here = &mut self.levels[k];
        here.centre = level.centre;
        let is_too_costly = |i: usize| {
            let excess =
                here.estimates[i] - clamp(here.estimates[i], self.bounds[i].0, self.bounds[i].1);
            // This bound and the floors cover the same open levels, so they may not be added.
            level.above + square(excess) * here.precisions[i] > level.bound + level.floor
        };
        if (0..WATCHED).any(is_too_costly) {
            f64::NAN.into()
        } else {
            ZigZag.first(isa, k, parent, level)
        }
    }

    #[inline(always)]
    fn next(&mut self, k: usize, level: &mut Level) -> Choice {
        ZigZag.next(k, level)
    }
}
