//! The default solver's reduction: LLL in the odd–even order of Villard's parallel algorithm.
//!
//! A sweep tests every other pair and only then makes the swaps that pay. The tests need no
//! branches and the swaps are independent, so the processor overlaps them. U also grows far less
//! than in the sequential order, so it is size-reduced only when it has grown.

use super::basis::Basis;
use super::lll::size_reduce;
use crate::error::Result;
use crate::linalg::isa::{Isa, dispatch};
use crate::linalg::kernels::max_abs;
use crate::linalg::scratch::Scratch;

/// Looking at all of U costs about as much as one sweep.
const SWEEPS_BETWEEN_CHECKS: usize = 24;

/// Entries up to this size cost three of the sixteen digits.
const TOLERATED_GROWTH: f64 = 1024.0;

/// Afterwards no swap pays.
pub fn sweep(basis: &mut Basis, delta: f64, mut scratch: Scratch) -> Result<()> {
    let pairs = scratch.take(basis.n() / 2 + 1)?;
    while !dispatch!(basis.cpu, |isa| some_sweeps(isa, basis, delta, pairs)) {
        basis.check_exact()?;
        if dispatch!(basis.cpu, |_isa| max_abs(basis.factor.u)) > TOLERATED_GROWTH {
            size_reduce(basis);
        }
    }
    basis.check_exact()
}

/// Returns whether the basis is reduced.
#[inline(always)]
fn some_sweeps<I: Isa>(isa: I, basis: &mut Basis, delta: f64, pairs: &mut [usize]) -> bool {
    for round in 0..SWEEPS_BETWEEN_CHECKS {
        let (mut k, mut chosen) = (1 + round % 2, 0);
        while k < basis.n() {
            pairs[chosen] = k;
            chosen += usize::from(basis.swap_pays(isa, k, delta));
            k += 2;
        }
        // A swap leaves its own pair reduced, so the sweep before has settled the other pairs.
        if chosen == 0 && round > 0 {
            return true;
        }
        for &k in &pairs[..chosen] {
            basis.subtract_and_swap(isa, k, isa.round(basis.factor.at(k - 1, k)));
        }
    }
    false
}
