//! What a constraint tells the walk, and the order that keeps to it.

use super::level::{Choice, Level};
use super::order::Order;
use crate::error::Result;
use crate::linalg::isa::Isa;
use crate::linalg::scalar::{clamp, floor, square};
use crate::linalg::scratch::{Scratch, ScratchSize, array_size};

/// The integers that a level may take, and the real value at which their cost is least.
#[derive(Clone, Copy, Default)]
pub struct Interval {
    pub lower: f64,
    pub upper: f64,
    pub cheapest: f64,
}

pub trait Constraint {
    /// See `Order::PAYS_AT_ONCE`.
    const PAYS_AT_ONCE: bool = false;

    /// Called on arrival at level k, when the level above holds `parent`.
    fn enter(&mut self, k: usize, parent: f64, centre: f64) -> Interval;

    /// The least that the levels below can cost if level k takes `z`. With the level's own cost added,
    /// it must be convex in `z`.
    fn cost_below(&self, k: usize, z: f64) -> f64;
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

pub fn constrained_scratch_size(n: usize) -> ScratchSize {
    array_size::<Frontier>(n)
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
    const PAYS_AT_ONCE: bool = C::PAYS_AT_ONCE;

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
