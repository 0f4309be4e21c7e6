//! MREDUCTION, the reduction of Chang, Yang and Zhou's MLAMBDA (the thesis's Algorithm 3.3.2). It
//! defers most Gauss transformations to the end, which lets U grow, so it is not numerically
//! stable.

use super::basis::Basis;
use crate::error::Result;
use crate::linalg::isa::dispatch;
use crate::linalg::scalar::Halves;
use crate::linalg::scratch::Scratch;

/// Swaps greedily, the pair that gains most first. Afterwards no swap pays, and no entry of U above
/// the diagonal exceeds ½.
pub fn mreduction(basis: &mut Basis, mut scratch: Scratch) -> Result<()> {
    let n = basis.n();
    // Whether u(k−1,k) is transformed and has not changed since.
    let transformed: &mut [bool] = scratch.take(n + 1)?;
    dispatch!(basis.cpu, |isa| {
        while basis.may_swap() {
            let (mut chosen, mut least_ratio) = (None, 1.0);
            for k in (1..n).rev() {
                if basis.factor.d()[k] < basis.factor.d()[k - 1] {
                    if !transformed[k] {
                        basis.gauss(isa, k - 1, k, Halves::TowardZero);
                        transformed[k] = true;
                    }
                    let ratio =
                        basis.swapped_d(k, basis.factor.above(k - 1, k)) / basis.factor.d()[k - 1];
                    if ratio < least_ratio && basis.swap_pays(isa, k, 1.0) {
                        (chosen, least_ratio) = (Some(k), ratio);
                    }
                }
            }
            let Some(k) = chosen else { break };
            basis.swap(isa, k);
            transformed[k - 1..=k + 1].fill(false);
        }
        for j in (1..n).rev() {
            basis.size_reduce(isa, j, Halves::TowardZero);
        }
    });
    Ok(())
}
