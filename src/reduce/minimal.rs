//! The reductions that transform only the entries next to the diagonal: Al Borno's MINREDUCTION
//! (the thesis's section 4.2) and the effective LLL of Ling and Howgrave-Graham (section 4.7.2).
//! The other entries of U can grow without bound, so neither is numerically stable.

use super::basis::Basis;
use crate::linalg::isa::dispatch;
use crate::linalg::scalar::Halves;

/// Afterwards no swap pays. An entry is transformed only when a swap follows.
pub fn minreduction(basis: &mut Basis) {
    reduce_neighbours(basis, 1.0, false);
}

/// Afterwards no swap pays, and no entry next to the diagonal exceeds ½.
pub fn effective_lll(basis: &mut Basis, delta: f64) {
    reduce_neighbours(basis, delta, true);
}

/// Invariant: no swap pays before k.
fn reduce_neighbours(basis: &mut Basis, delta: f64, always_transform: bool) {
    dispatch!(basis.cpu, |isa| {
        let mut k = 1;
        while k < basis.n() && basis.may_swap() {
            let swap_pays = basis.swap_pays(isa, k, delta);
            if swap_pays || always_transform {
                basis.gauss(isa, k - 1, k, Halves::TowardZero);
            }
            if swap_pays {
                basis.swap(isa, k);
                k = (k - 1).max(1);
            } else {
                k += 1;
            }
        }
    });
}
