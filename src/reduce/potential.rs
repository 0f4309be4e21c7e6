//! PotLLL (Fontein, Schneider and Wagner): deep insertions that lower LLL's potential.
//!
//! The potential is the product of the leading blocks' volumes, and those volumes are what the
//! search tree's widths depend on. So it shrinks the tree about as much as block reduction with
//! small blocks does, but needs no search.

use super::basis::Basis;
use crate::linalg::isa::dispatch;
use crate::linalg::scalar::{Halves, square};

/// Moves each vector to the earlier position that multiplies the potential by the least, if that is
/// below `delta`.
pub fn potential(basis: &mut Basis, delta: f64) {
    dispatch!(basis.cpu, |isa| {
        let mut k = 1;
        while k < basis.n() && basis.may_swap() {
            basis.size_reduce(isa, k, Halves::TowardZero);
            let d = &basis.factor.d()[..k + 1];
            let (mut sq_length, mut change, mut least, mut position) = (d[k], 1.0, delta, k);
            for i in (0..k).rev() {
                sq_length += square(basis.factor.above(i, k)) * d[i];
                change *= sq_length / d[i];
                if change < least {
                    (least, position) = (change, i);
                }
            }
            for j in (position + 1..k + 1).rev() {
                basis.swap(isa, j);
            }
            k = position + 1;
        }
    });
}
