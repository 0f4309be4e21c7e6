//! The reduction of Lenstra, Lenstra and Lovász. On the quadratic form it is Teunissen's LAMBDA
//! reduction.

use super::basis::Basis;
use crate::linalg::isa::dispatch;
use crate::linalg::scalar::Halves;

/// Afterwards no entry of U above the diagonal exceeds ½, and no swap pays.
///
/// Invariant: both hold for the columns before k, and columns before `last_swap` are size-reduced.
pub fn lll(basis: &mut Basis, delta: f64, halves: Halves) {
    dispatch!(basis.cpu, |isa| {
        let (mut k, mut last_swap) = (1, 1);
        while k < basis.n() && basis.is_exact() {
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
        basis.size_reduce(isa, j, Halves::TowardZero);
    });
}
