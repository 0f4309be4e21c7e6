//! The orders in which a level tries its integers.
//!
//! The walk leaves a level at the first integer that fails, so an order must never offer a failing
//! integer while one that would pass is left.

use super::constraint::{Constraint, Interval};
use super::tree::Level;
use crate::error::Result;
use crate::linalg::isa::Isa;
use crate::linalg::scalar::{ceil, clamp, floor, sqrt, square};
use crate::linalg::scratch::{Scratch, Words, array_words};

pub trait Order {
    /// Sets `level.z` on arrival from above.
    fn first<I: Isa>(&mut self, isa: I, k: usize, level: &mut Level);

    /// Moves `level.z` on.
    fn next(&mut self, k: usize, level: &mut Level);

    /// `cost` plus the least that level k's present integer forces on the levels below.
    #[inline(always)]
    fn with_cost_below(&self, _k: usize, cost: f64) -> f64 {
        cost
    }
}

/// Schnorr and Euchner's order: outwards from the centre, on alternating sides.
pub struct ZigZag;

impl Order for ZigZag {
    #[inline(always)]
    fn first<I: Isa>(&mut self, isa: I, _k: usize, level: &mut Level) {
        level.z = isa.round(level.centre);
        level.step = 1.0_f64.copysign(level.centre - level.z);
    }

    #[inline(always)]
    fn next(&mut self, _k: usize, level: &mut Level) {
        level.z += level.step;
        level.step = -level.step - 1.0_f64.copysign(level.step);
    }
}

/// Fincke and Pohst's order: from left to right. It needs a finite radius.
pub struct Ascending;

impl Ascending {
    /// The first integer from `z` on that is not too far left. The radius may have shrunk.
    #[inline(always)]
    fn skip_to_radius(z: f64, level: &Level) -> f64 {
        let reach = sqrt(((level.bound - level.above) / level.weight).max(0.0));
        let too_far = |z: f64| {
            z < level.centre
                && !(level.above + level.weight * square(z - level.centre) < level.bound)
        };
        // The walk's own test settles the edge, by bisection.
        let (mut outside, mut inside) = (z.max(floor(level.centre - reach)), ceil(level.centre));
        if !too_far(outside) {
            return outside;
        }
        loop {
            let middle = floor(0.5 * (outside + inside));
            if !(outside < middle && middle < inside) {
                return inside;
            }
            *(if too_far(middle) { &mut outside } else { &mut inside }) = middle;
        }
    }
}

impl Order for Ascending {
    #[inline(always)]
    fn first<I: Isa>(&mut self, _isa: I, _k: usize, level: &mut Level) {
        level.z = Self::skip_to_radius(f64::NEG_INFINITY, level);
    }

    #[inline(always)]
    fn next(&mut self, _k: usize, level: &mut Level) {
        level.z = Self::skip_to_radius(level.z + 1.0, level);
    }
}

/// An integer that has yet to be tried, with its cost at its own level and below.
#[derive(Clone, Copy, Default)]
struct Candidate {
    z: f64,
    rank: f64,
    cost_below: f64,
}

#[derive(Clone, Copy, Default)]
struct Frontier {
    interval: Interval,
    left: Candidate,
    right: Candidate,
    /// The integer being tried.
    current: Candidate,
}

/// The integers that a constraint allows, cheapest first. Their cost is convex, so they are taken
/// outwards from its minimum, on whichever side is cheaper.
pub struct Constrained<'s, C> {
    constraint: C,
    frontiers: &'s mut [Frontier],
}

pub fn constrained_words(n: usize) -> Words {
    array_words::<Frontier>(n)
}

impl<'s, C: Constraint> Constrained<'s, C> {
    pub fn new(constraint: C, n: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        Ok(Self { constraint, frontiers: scratch.take(n)? })
    }

    #[inline(always)]
    fn candidate(&self, k: usize, level: &Level, z: f64) -> Candidate {
        let Interval { lower, upper, .. } = self.frontiers[k].interval;
        if !(lower <= z && z <= upper) {
            return Candidate { z: f64::NAN, rank: f64::INFINITY, cost_below: 0.0 };
        }
        let cost_below = self.constraint.cost_below(k, z);
        Candidate { z, rank: level.weight * square(z - level.centre) + cost_below, cost_below }
    }
}

impl<C: Constraint> Order for Constrained<'_, C> {
    #[inline(always)]
    fn first<I: Isa>(&mut self, _isa: I, k: usize, level: &mut Level) {
        let parent = k.checked_sub(1).map_or(0.0, |above| self.frontiers[above].current.z);
        let interval = self.constraint.enter(k, parent, level.centre);
        self.frontiers[k].interval = interval;
        let start = floor(clamp(interval.cheapest, interval.lower, interval.upper));
        self.frontiers[k].left = self.candidate(k, level, start);
        self.frontiers[k].right = self.candidate(k, level, start + 1.0);
        self.next(k, level);
    }

    #[inline(always)]
    fn next(&mut self, k: usize, level: &mut Level) {
        let Frontier { left, right, .. } = self.frontiers[k];
        if left.rank <= right.rank {
            self.frontiers[k].current = left;
            self.frontiers[k].left = self.candidate(k, level, left.z - 1.0);
        } else {
            self.frontiers[k].current = right;
            self.frontiers[k].right = self.candidate(k, level, right.z + 1.0);
        }
        level.z = self.frontiers[k].current.z;
    }

    #[inline(always)]
    fn with_cost_below(&self, k: usize, cost: f64) -> f64 {
        cost + self.frontiers[k].current.cost_below
    }
}
