//! Al Borno's constrained LLL reduction for an ellipsoid (the thesis's Algorithm 5.2.2), and Chang
//! and Golub's BOX (Algorithm 5.2.1).

use super::basis::Basis;
use super::lll::size_reduce;
use super::ordering::second_nearest_distance;
use crate::error::Result;
use crate::linalg::factor::Factor;
use crate::linalg::isa::dispatch;
use crate::linalg::scalar::{Halves, floor, sqrt, square};
use crate::linalg::scratch::Scratch;

/// Nothing proves that the swaps end, so they are cut off at this many times n².
const SWAP_ALLOWANCE: u64 = 16;

/// BOX: the largest integer |z(k)| within |Rz|² ≤ `sq_radius`. `row` is work space of length n.
pub fn half_width(factor: &Factor, sq_radius: f64, k: usize, row: &mut [f64]) -> f64 {
    floor(sqrt(sq_radius) * sqrt(factor.inverse_row(k, row)))
}

/// Swaps while that raises the cost of level k's second nearest integer within the box, with the
/// level's centre taken as ȳ(k) / r(k,k). Afterwards no entry of U above the diagonal exceeds ½.
pub fn clll(basis: &mut Basis, sq_radius: f64, mut scratch: Scratch) -> Result<()> {
    let n = basis.n();
    let row = scratch.take(n)?;
    let last_swap = basis.swaps + SWAP_ALLOWANCE * (n * n) as u64;
    dispatch!(basis.cpu, |isa| {
        let mut k = 1;
        while k < n && basis.swaps < last_swap && basis.may_swap() {
            basis.pulse.work(n * n);
            basis.size_reduce(isa, k, Halves::TowardZero);
            if swap_raises_cost(basis, sq_radius, k, row) {
                basis.swap(isa, k);
                k = (k - 1).max(1);
            } else {
                k += 1;
            }
        }
    });
    size_reduce(basis);
    Ok(())
}

fn swap_raises_cost(basis: &Basis, sq_radius: f64, k: usize, row: &mut [f64]) -> bool {
    let Basis { factor, target, .. } = basis;
    let mut cost = |d: f64, centre: f64, unknown: usize| {
        let width = half_width(factor, sq_radius, unknown, row);
        d * square(second_nearest_distance(centre, -width, width))
    };
    let u = factor.above(k - 1, k);
    let swapped_d = factor.d()[k] / basis.swapped_d(k, u) * factor.d()[k - 1];
    let swapped = cost(swapped_d, target[k - 1] - u * target[k], k - 1);
    swapped > cost(factor.d()[k], target[k], k) * (1.0 + 1e-12)
}
