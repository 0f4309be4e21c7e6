//! The box constraint of the standard form, level by level (Chang and Han).

use super::constraint::{Constraint, Interval};
use super::tree::Tree;
use crate::linalg::scalar::{clamp, square};

/// Integer bounds by unknown, so the root level's are last.
#[derive(Clone, Copy)]
pub struct InBox<'a> {
    pub lower: &'a [f64],
    pub upper: &'a [f64],
}

impl InBox<'_> {
    #[inline(always)]
    fn at_level(&self, k: usize) -> (f64, f64) {
        let unknown = self.lower.len() - 1 - k;
        (self.lower[unknown], self.upper[unknown])
    }

    /// A lower bound on level k's cost over the whole box (Chang and Han). Interval arithmetic
    /// gives the range of its residual, which may exclude zero.
    pub fn least_cost(&self, tree: &Tree, k: usize) -> f64 {
        let (lower, upper) = self.at_level(k);
        let (mut least, mut most) = (tree.target(k) - upper, tree.target(k) - lower);
        for (j, slope) in tree.slopes().on(k).enumerate().filter(|&(_, slope)| slope != 0.0) {
            let (lower, upper) = self.at_level(j);
            least += (slope * lower).min(slope * upper);
            most += (slope * lower).max(slope * upper);
        }
        (tree.weight(k) * square(clamp(0.0, least, most))).max(tree.isolated_cost(k))
    }
}

impl Constraint for InBox<'_> {
    #[inline(always)]
    fn enter(&mut self, k: usize, _parent: f64, centre: f64) -> Interval {
        let (lower, upper) = self.at_level(k);
        Interval { lower, upper, cheapest: centre }
    }

    #[inline(always)]
    fn cost_below(&self, _k: usize, _z: f64) -> f64 {
        0.0
    }
}
