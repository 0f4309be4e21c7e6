//! A growing sequence of squared radii, the horizons, for repeated walks of one tree. With one
//! large radius, a depth-first walk could spend all its nodes in a subtree that has no good
//! feasible point.

use crate::problem::scales::power_above_median;
use crate::search::estimate::typical_sq_distance;

/// A weight this many times the usual one is a heavy row's. That level has one integer within reach,
/// and says nothing about the spacing of the points.
const HEAVY: f64 = 1e4;

pub struct Horizons {
    next: f64,
    growth: f64,
    /// A horizon that reaches this is replaced by infinity.
    end: f64,
}

impl Horizons {
    pub const NONE: Self = Self { next: f64::INFINITY, growth: 1.0, end: 0.0 };

    /// For a reduced lattice with these `weights`, most of whose points may be outside the box. Each
    /// walk has a few times the nodes of the one before, so the last one dominates the cost.
    pub fn in_lattice(weights: &[f64]) -> Self {
        let heavy = HEAVY * power_above_median(weights);
        let next = 0.5 * typical_sq_distance(weights.iter().copied().filter(|&it| it < heavy));
        Self { next, growth: 1.0 + 4.0 / (weights.len() as f64).min(32.0), end: f64::MAX }
    }

    /// For levels with bounds of their own. If the points so far miss a heavy row's equality, the
    /// radius is so large that a light level would try integers without end.
    pub fn below(sq_radius: f64, weights: &[f64]) -> Self {
        let (least, most) = weights
            .iter()
            .fold((f64::MAX, 0.0_f64), |(least, most), &it| (least.min(it), most.max(it)));
        if !(sq_radius.is_finite() && most.min(sq_radius) > HEAVY * least) {
            return Self::NONE;
        }
        let usual = power_above_median(weights);
        let next = usual * weights.len() as f64;
        if most > HEAVY * usual && sq_radius > HEAVY * next {
            Self { next, growth: 4.0, end: 0.5 * sq_radius }
        } else {
            Self::NONE
        }
    }

    pub fn next(&mut self) -> f64 {
        let horizon = if self.next < self.end { self.next } else { f64::INFINITY };
        self.next *= self.growth;
        horizon
    }
}
