//! The reduction of Lenstra, Lenstra and Lovász (the thesis's Algorithm 2.2.1). On the quadratic form
//! it is Teunissen's LAMBDA reduction (Algorithm 3.2.1).

use super::basis::Basis;
use crate::linalg::isa::dispatch;
use crate::linalg::scalar::Halves;

/// The odd–even sweeps size-reduce only when U has grown. They check that this seldom, because
/// reading all of U costs as much as one sweep.
pub const SWEEPS_BETWEEN_CHECKS: usize = 24;

/// U is size-reduced once an entry exceeds this, which loses three of a double's sixteen digits.
pub const TOLERATED_GROWTH: f64 = 1024.0;

/// Afterwards no entry of U above the diagonal exceeds ½, and no swap pays.
///
/// Invariant: both hold for the columns before k. The columns before `last_swap` are still
/// size-reduced from earlier, so they need not be done again.
pub fn lll(basis: &mut Basis, delta: f64, halves: Halves) {
    dispatch!(basis.cpu, |isa| {
        let (mut k, mut last_swap) = (1, 1);
        while k < basis.n() && basis.may_swap() {
            if k >= last_swap {
                basis.size_reduce(isa, k, halves);
            }
            if basis.swap_pays(isa, k, delta) {
                basis.swap(isa, k);
                last_swap = k;
                k = (k - 1).max(1);
            } else {
                k += 1;
            }
        }
    });
}

/// Afterwards no entry of U above the diagonal exceeds ½. The search tree does not change.
pub fn size_reduce(basis: &mut Basis) {
    dispatch!(basis.cpu, |isa| for j in 1..basis.n() {
        if basis.pulse.work(j) {
            break;
        }
        basis.size_reduce(isa, j, Halves::TowardZero);
    });
}
