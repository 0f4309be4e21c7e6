//! The orders in which a level tries its integers.
//!
//! The walk leaves a level at the first integer that fails, so an order must never offer a failing
//! integer while one that would pass is left.

use super::level::{Choice, Level};
use crate::linalg::isa::Isa;
use crate::linalg::scalar::{ceil, floor, sqrt};

pub trait Order {
    /// Whether a choice's `cost_below` can be other than zero.
    const BOUNDS_BELOW: bool = false;

    /// Whether a choice's `cost_below` is a penalty of its own level, which is added to the path's
    /// cost. Otherwise it is only a bound for pruning.
    const PAYS_AT_ONCE: bool = false;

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

/// Schnorr and Euchner's order (the thesis's section 2.1): outwards from the centre, on alternating sides.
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
        // Rounding may put the computed edge on the wrong side, so it is found by bisection with the
        // same test that the walk applies.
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
