//! The ellipsoid constraint of the standard form (the thesis's section 5.1), level by level.

use super::constraint::{Constraint, Interval};
use super::tree::{Slopes, Tree};
use crate::error::Result;
use crate::linalg::scalar::{ceil, floor, sqrt, square};
use crate::linalg::scratch::{Scratch, ScratchSize, array_size};

#[derive(Clone, Copy, Default)]
struct EllipsoidLevel {
    z: f64,
    weight: f64,
    target: f64,
    /// The length of ȳ over the levels below, and over those and this one.
    length_below: f64,
    length_from_here: f64,
    /// What the levels above have left of α².
    slack: f64,
    /// The z at which this level uses no slack.
    middle: f64,
}

impl EllipsoidLevel {
    #[inline(always)]
    fn slack_after(&self, z: f64) -> f64 {
        (self.slack - self.weight * square(z - self.middle)).max(0.0)
    }
}

/// |Rz|² ≤ α².
///
/// The open levels' part of Rz lies in a ball of radius √slack, so it stays at least |ȳ| − √slack
/// from their part of ȳ. Without `relaxed` that bound is not used, which is SEARCH-EILS (Algorithm 5.1.1).
pub struct InEllipsoid<'s> {
    levels: &'s mut [EllipsoidLevel],
    slopes: Slopes<'s>,
    /// ȳ is so much longer than α that `centre − target` would lose the boundary in rounding.
    far_target: bool,
}

impl<'s> InEllipsoid<'s> {
    pub fn scratch_size(n: usize) -> ScratchSize {
        array_size::<EllipsoidLevel>(n)
    }

    pub fn new(
        tree: &Tree<'s>,
        sq_radius: f64,
        relaxed: bool,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let levels: &mut [EllipsoidLevel] = scratch.take(tree.depth())?;
        let mut sq_length = 0.0;
        for (k, level) in levels.iter_mut().enumerate().rev() {
            (level.weight, level.target) = (tree.weight(k), tree.target(k));
            let sq_length_below = sq_length;
            sq_length += level.weight * square(level.target);
            if relaxed {
                (level.length_below, level.length_from_here) =
                    (sqrt(sq_length_below), sqrt(sq_length));
            }
        }
        levels[0].slack = sq_radius;
        Ok(Self { levels, slopes: tree.slopes(), far_target: sq_length > 1e4 * sq_radius })
    }
}

impl Constraint for InEllipsoid<'_> {
    #[inline(always)]
    fn enter(&mut self, k: usize, parent: f64, centre: f64) -> Interval {
        if k > 0 {
            self.levels[k - 1].z = parent;
            self.levels[k].slack = self.levels[k - 1].slack_after(parent);
        }
        self.levels[k].middle = if self.far_target {
            self.slopes.on(k).zip(&*self.levels).map(|(slope, above)| slope * above.z).sum()
        } else {
            centre - self.levels[k].target
        };
        let level = &self.levels[k];
        let (radius, reach) = (sqrt(level.slack), sqrt(level.slack / level.weight));
        // The ball's nearest point to ȳ is ȳ shrunk onto it.
        let shrink =
            if level.length_from_here > radius { radius / level.length_from_here } else { 1.0 };
        Interval {
            lower: ceil(level.middle - reach),
            upper: floor(level.middle + reach),
            cheapest: level.middle + shrink * level.target,
        }
    }

    #[inline(always)]
    fn cost_below(&self, k: usize, z: f64) -> f64 {
        let level = &self.levels[k];
        if level.length_below == 0.0 {
            return 0.0;
        }
        square((level.length_below - sqrt(level.slack_after(z))).max(0.0))
    }
}
