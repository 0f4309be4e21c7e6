//! A box whose levels each pay a separable term, which the real relaxation has taken out of the
//! least squares objective. `docs/box.md` derives it.

use super::constraint::{Constraint, Interval};
use super::tree::Tree;
use crate::linalg::scalar::{clamp, round, square, sum_error};

/// An unknown's bounds, and its term (z − anchor)·(slope + λ·(far − z)). The term is never negative
/// within the bounds.
#[derive(Clone, Copy, Default)]
pub struct Penalty {
    pub lower: f64,
    pub upper: f64,
    anchor: f64,
    far: f64,
    slope: f64,
    /// The term's coefficient of z² is −λ. The least squares part has +λ to make up for it.
    pub lambda: f64,
}

impl Penalty {
    /// The term λ·(z − lower)·(upper − z), with λ zero unless both bounds are finite.
    pub fn new(lower: f64, upper: f64, lambda: f64) -> Self {
        let (anchor, far) = if lambda > 0.0 { (lower, upper) } else { (0.0, 0.0) };
        Self { lower, upper, anchor, far, slope: 0.0, lambda }
    }

    /// Adds a term that is zero at the bound which this `gradient` pushes against, and has that
    /// gradient there. Without such a bound nothing can be added.
    pub fn absorb(self, gradient: f64) -> Self {
        let (width, anchor) =
            (self.upper - self.lower, if gradient > 0.0 { self.lower } else { self.upper });
        if self.lambda > 0.0 && width > 0.0 {
            Self { lambda: self.lambda + gradient.abs() / width, ..self }
        } else if anchor.is_finite() {
            Self { anchor, slope: gradient, ..self }
        } else {
            self
        }
    }

    /// The same term of an unknown that is measured from `origin`.
    pub fn shifted(self, origin: f64) -> Self {
        let [lower, upper, anchor, far] =
            [self.lower, self.upper, self.anchor, self.far].map(|it| it - origin);
        Self { lower, upper, anchor, far, ..self }
    }

    #[inline(always)]
    pub fn at(&self, z: f64) -> f64 {
        (z - self.anchor) * (self.slope + self.lambda * (self.far - z))
    }

    #[inline(always)]
    pub fn slope_at_zero(&self) -> f64 {
        self.slope + self.lambda * (self.anchor + self.far)
    }

    /// The real z at which weight·(z − centre)² plus the term is least. A level's weight is at least
    /// its λ, so the sum is convex. It may be a straight line, whose least point is then far away.
    #[inline(always)]
    pub fn cheapest(&self, weight: f64, centre: f64) -> f64 {
        (weight * centre - 0.5 * self.slope_at_zero())
            / (weight - self.lambda).max(f64::EPSILON * weight)
    }

    /// The best integer within the bounds, its cost, and that of the second best.
    pub fn best_two(&self, weight: f64, centre: f64) -> (f64, f64, f64) {
        let best = clamp(round(self.cheapest(weight, centre)), self.lower, self.upper);
        let cost = |z: f64| match self.lower <= z && z <= self.upper {
            true => weight * square(z - centre) + self.at(z),
            false => f64::INFINITY,
        };
        (best, cost(best), cost(best - 1.0).min(cost(best + 1.0)))
    }
}

/// The penalties and the weights by unknown, so the root level's are last.
#[derive(Clone, Copy)]
pub struct Penalized<'a> {
    pub penalties: &'a [Penalty],
    pub weights: &'a [f64],
}

impl Penalized<'_> {
    #[inline(always)]
    fn unknown(&self, level: usize) -> usize {
        self.penalties.len() - 1 - level
    }

    /// As `Tree::isolated_cost`, with the term included.
    pub fn isolated_cost(&self, tree: &Tree, k: usize) -> f64 {
        if !tree.is_isolated(k) {
            return 0.0;
        }
        let (_, least, _) =
            self.penalties[self.unknown(k)].best_two(tree.weight(k), tree.target(k));
        least * (1.0 + sum_error(tree.depth()))
    }
}

impl Constraint for Penalized<'_> {
    const PAYS_AT_ONCE: bool = true;

    #[inline(always)]
    fn enter(&mut self, k: usize, _parent: f64, centre: f64) -> Interval {
        let (penalty, weight) = (&self.penalties[self.unknown(k)], self.weights[self.unknown(k)]);
        Interval {
            lower: penalty.lower,
            upper: penalty.upper,
            cheapest: penalty.cheapest(weight, centre),
        }
    }

    #[inline(always)]
    fn cost_below(&self, k: usize, z: f64) -> f64 {
        self.penalties[self.unknown(k)].at(z)
    }
}
