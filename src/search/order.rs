//! The orders in which a level tries its integers.
//!
//! The walk leaves a level at the first integer that fails, so an order must never offer a failing
//! integer while one that would pass is left.

use super::constraint::{Constraint, Interval};
use super::tree::{Choice, Level};
use crate::error::Result;
use crate::linalg::isa::Isa;
use crate::linalg::scalar::{ceil, clamp, floor, sqrt, square};
use crate::linalg::scratch::{Scratch, Words, array_words};

pub trait Order {
    /// Whether a choice's `cost_below` can be other than zero.
    const BOUNDS_BELOW: bool = false;

    /// The first integer on arrival from above, where the level above holds `parent`.
    fn first<I: Isa>(&mut self, isa: I, k: usize, parent: f64, level: &mut Level) -> Choice;

    /// The integer after `level.z`.
    fn next(&mut self, k: usize, level: &mut Level) -> Choice;

    /// What to try in place of an earlier choice, now that the radius may have shrunk.
    #[inline(always)]
    fn resume(&self, choice: Choice, _level: &Level) -> Choice {
        choice
    }
}

impl From<f64> for Choice {
    #[inline(always)]
    fn from(z: f64) -> Self {
        Self { z, cost_below: 0.0 }
    }
}

/// Schnorr and Euchner's order: outwards from the centre, on alternating sides.
pub struct ZigZag;

impl Order for ZigZag {
    #[inline(always)]
    fn first<I: Isa>(&mut self, isa: I, _k: usize, _parent: f64, level: &mut Level) -> Choice {
        let z = isa.round(level.centre);
        level.step = 1.0_f64.copysign(level.centre - z);
        z.into()
    }

    #[inline(always)]
    fn next(&mut self, _k: usize, level: &mut Level) -> Choice {
        let step = level.step;
        level.step = -step - 1.0_f64.copysign(step);
        (level.z + step).into()
    }
}

/// Fincke and Pohst's order: from left to right. It needs a finite radius.
pub struct Ascending;

impl Ascending {
    /// The first integer from `z` on that is not too far left.
    fn skip_to_radius(z: f64, level: &Level) -> f64 {
        let reach = sqrt(((level.bound - level.above) / level.weight).max(0.0));
        let too_far = |z: f64| z < level.centre && !(level.cost(z) < level.bound);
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
    fn first<I: Isa>(&mut self, _isa: I, _k: usize, _parent: f64, level: &mut Level) -> Choice {
        Self::skip_to_radius(f64::NEG_INFINITY, level).into()
    }

    fn next(&mut self, _k: usize, level: &mut Level) -> Choice {
        (level.z + 1.0).into()
    }

    fn resume(&self, choice: Choice, level: &Level) -> Choice {
        Self::skip_to_radius(choice.z, level).into()
    }
}

/// An integer that has yet to be tried, ranked by its cost at its own level and below.
#[derive(Clone, Copy, Default)]
struct Candidate {
    choice: Choice,
    rank: f64,
}

#[derive(Clone, Copy, Default)]
struct Frontier {
    interval: Interval,
    /// The nearest untried integers to the left and to the right.
    sides: [Candidate; 2],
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

    #[cfg_attr(feature = "std", inline(always))]
    fn candidate(&self, k: usize, level: &Level, z: f64) -> Candidate {
        let Interval { lower, upper, .. } = self.frontiers[k].interval;
        if !(lower <= z && z <= upper) {
            return Candidate { choice: f64::NAN.into(), rank: f64::INFINITY };
        }
        let cost_below = self.constraint.cost_below(k, z);
        Candidate {
            choice: Choice { z, cost_below },
            rank: level.weight * square(z - level.centre) + cost_below,
        }
    }
}

impl<C: Constraint> Order for Constrained<'_, C> {
    const BOUNDS_BELOW: bool = true;

    #[inline(always)]
    fn first<I: Isa>(&mut self, _isa: I, k: usize, parent: f64, level: &mut Level) -> Choice {
        let interval = self.constraint.enter(k, parent, level.centre);
        self.frontiers[k].interval = interval;
        let start = floor(clamp(interval.cheapest, interval.lower, interval.upper));
        self.frontiers[k].sides =
            [self.candidate(k, level, start), self.candidate(k, level, start + 1.0)];
        self.next(k, level)
    }

    #[inline(always)]
    fn next(&mut self, k: usize, level: &mut Level) -> Choice {
        let sides = &self.frontiers[k].sides;
        let side = usize::from(sides[1].rank < sides[0].rank);
        let choice = sides[side].choice;
        self.frontiers[k].sides[side] = self.candidate(k, level, choice.z + [-1.0, 1.0][side]);
        choice
    }
}
