//! Al Borno's partial reduction: PREDUCTION on the quadratic form (the thesis's Algorithm 4.4.1), and
//! PLLL on the standard form (Algorithm 4.7.1).

use super::basis::Basis;
use crate::linalg::isa::dispatch;
use crate::linalg::scalar::Halves;

/// Afterwards no swap pays. A column is size-reduced only when it is about to swap, which is
/// enough to keep U small and the reduction stable.
///
/// Invariant: no swap pays before k, and the column just before `last_swap` is size-reduced.
pub fn partial(basis: &mut Basis, delta: f64) {
    dispatch!(basis.cpu, |isa| {
        let (mut k, mut last_swap) = (1, 1);
        while k < basis.n() && basis.may_swap() {
            if basis.swap_pays(isa, k, delta) {
                if k >= last_swap {
                    basis.size_reduce(isa, k, Halves::TowardZero);
                }
                basis.swap(isa, k);
                last_swap = k;
                k = (k - 1).max(1);
            } else {
                k += 1;
            }
        }
    });
}
