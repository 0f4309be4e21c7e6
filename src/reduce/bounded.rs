//! Real least squares within bounds, by the active-set method of Stark and Parker.
//!
//! The free unknowns are kept in front by swaps, so that solving for them is a back substitution
//! and a change of the active set costs O(n²).

use super::basis::Basis;
use crate::error::Result;
use crate::linalg::isa::dispatch;
use crate::linalg::scalar::{clamp, square};
use crate::linalg::scratch::{Scratch, ScratchSize, array_size, vector_size};

/// An unknown of the real problem.
#[derive(Clone, Copy, Default)]
pub struct Bounded {
    pub lower: f64,
    pub upper: f64,
    pub value: f64,
    /// The objective's derivative, if the unknown is held at a bound. Otherwise zero.
    pub gradient: f64,
}

impl Bounded {
    /// Whether the objective falls if the unknown leaves its bound.
    fn is_pulled_inwards(&self) -> bool {
        if self.gradient < 0.0 {
            self.value < self.upper
        } else {
            self.gradient > 0.0 && self.value > self.lower
        }
    }
}

/// The method usually changes each unknown's state once or twice. Rounding can make it cycle.
const STEPS_PER_UNKNOWN: usize = 5;

pub fn scratch_size(n: usize) -> ScratchSize {
    array_size::<Bounded>(n) + vector_size(n)
}

/// Minimizes the objective of a standard-form `basis` over the real `unknowns`. It permutes both.
/// The result is within the bounds, but may be inexact.
pub fn minimize(basis: &mut Basis, unknowns: &mut [Bounded], mut scratch: Scratch) -> Result<()> {
    let n = basis.n();
    let values = scratch.take_copy(basis.target)?;
    basis.factor.solve(values);
    let mut free = n;
    for k in (0..n).rev() {
        unknowns[k].value = clamp(values[k], unknowns[k].lower, unknowns[k].upper);
        if unknowns[k].value != values[k] {
            free -= 1;
            relocate(basis, unknowns, k, free);
        }
    }
    for _ in 0..STEPS_PER_UNKNOWN * n {
        if basis.pulse.work(n * n) {
            break;
        }
        if let Some(blocked) = move_free_unknowns(basis, unknowns, free, values) {
            free -= 1;
            relocate(basis, unknowns, blocked, free);
            continue;
        }
        set_gradients(basis, unknowns, free, values);
        let gain = |k: &usize| square(unknowns[*k].gradient);
        let pulled = (free..n).filter(|&k| unknowns[k].is_pulled_inwards());
        let Some(released) = pulled.max_by(|a, b| gain(a).total_cmp(&gain(b))) else {
            return Ok(());
        };
        relocate(basis, unknowns, released, free);
        free += 1;
    }
    set_gradients(basis, unknowns, free, values);
    unknowns.iter_mut().filter(|it| it.is_pulled_inwards()).for_each(|it| it.gradient = 0.0);
    Ok(())
}

/// Moves the first `free` unknowns towards their best values. Returns the one whose bound stops that.
fn move_free_unknowns(
    basis: &Basis,
    unknowns: &mut [Bounded],
    free: usize,
    best: &mut [f64],
) -> Option<usize> {
    best.iter_mut().zip(&*unknowns).for_each(|(best, unknown)| *best = unknown.value);
    let (mut share, mut blocked) = (1.0, None);
    for k in (0..free).rev() {
        best[k] = basis.target[k] - basis.factor.row_product(k, best);
        let Bounded { lower, upper, value, .. } = unknowns[k];
        let reachable = (clamp(best[k], lower, upper) - value) / (best[k] - value);
        if reachable < share {
            (share, blocked) = (reachable, Some(k));
        }
    }
    for (k, (unknown, &best)) in unknowns.iter_mut().zip(&*best).enumerate().take(free) {
        let moved =
            if blocked == Some(k) { best } else { unknown.value + share * (best - unknown.value) };
        unknown.value = clamp(moved, unknown.lower, unknown.upper);
    }
    blocked
}

/// The gradient is 2·UᵀD(Uz − target), and the rows of the free unknowns add nothing to it.
fn set_gradients(basis: &Basis, unknowns: &mut [Bounded], free: usize, values: &mut [f64]) {
    values.iter_mut().zip(&*unknowns).for_each(|(value, unknown)| *value = unknown.value);
    let factor = &basis.factor;
    for k in free..basis.n() {
        values[k] =
            2.0 * factor.d()[k] * (values[k] + factor.row_product(k, values) - basis.target[k]);
    }
    (free..basis.n()).rev().for_each(|k| factor.add_row(k, values[k], values));
    values[..free].fill(0.0);
    unknowns.iter_mut().zip(&*values).for_each(|(unknown, &gradient)| unknown.gradient = gradient);
}

fn relocate(basis: &mut Basis, unknowns: &mut [Bounded], from: usize, to: usize) {
    dispatch!(basis.cpu, |isa| for step in 0..from.abs_diff(to) {
        let k = if from < to { from + step + 1 } else { from - step };
        basis.swap(isa, k);
        unknowns.swap(k - 1, k);
    });
}
