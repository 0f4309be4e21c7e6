//! Block reduction (Schnorr and Euchner's BKZ). With one block it is Korkine and Zolotareff's.

use super::basis::Basis;
use super::lll::size_reduce;
use super::partial::partial;
use crate::error::Result;
use crate::linalg::factor::Factor;
use crate::linalg::isa::dispatch;
use crate::linalg::scalar::Halves;
use crate::linalg::scratch::Scratch;
use core::ops::Range;

/// Supplies the enumeration that block reduction needs.
pub trait ShortVectors {
    /// Whether the lattice of the given columns, projected past the earlier ones, has a non-zero
    /// vector of squared length under `bound`. If so, writes the shortest one's coefficients.
    fn find(
        &mut self,
        factor: &Factor,
        columns: Range<usize>,
        bound: f64,
        coefficients: &mut [f64],
        scratch: Scratch,
    ) -> Result<bool>;
}

/// One pass: puts at each position the shortest vector of the `block` that starts there, if that
/// takes d below `delta` times its value. Returns whether anything changed.
pub fn tour(
    basis: &mut Basis,
    block: usize,
    delta: f64,
    search: &mut impl ShortVectors,
    mut scratch: Scratch,
) -> Result<bool> {
    let coefficients = scratch.take(basis.n())?;
    let mut changed = false;
    for start in 0..basis.n() - 1 {
        if !basis.may_swap() {
            return Ok(false);
        }
        let columns = start..basis.n().min(start + block);
        let coefficients = &mut coefficients[..columns.len()];
        let bound = delta * basis.factor.d()[start];
        if search.find(&basis.factor, columns, bound, coefficients, scratch.nested())? {
            insert(basis, start, coefficients);
            partial(basis, delta);
            basis.check_exact()?;
            changed = true;
        }
    }
    Ok(changed)
}

/// Afterwards each d(k) is the least that any choice of vectors from k on allows, and no entry of U
/// above the diagonal exceeds ½.
pub fn korkine_zolotareff(
    basis: &mut Basis,
    search: &mut impl ShortVectors,
    mut scratch: Scratch,
) -> Result<()> {
    // Equally short vectors must not displace each other on rounding errors.
    const STRICTLY: f64 = 1.0 - 1e-12;
    partial(basis, STRICTLY);
    tour(basis, basis.n(), STRICTLY, search, scratch.nested())?;
    size_reduce(basis);
    Ok(())
}

/// Makes the primitive vector with these coefficients the basis vector at `start`, by running
/// Euclid's algorithm on each pair of neighbouring coefficients, last pair first.
fn insert(basis: &mut Basis, start: usize, coefficients: &mut [f64]) {
    dispatch!(basis.cpu, |isa| for i in (1..coefficients.len()).rev() {
        while coefficients[i] != 0.0 {
            let quotient = Halves::TowardZero.round(coefficients[i - 1] / coefficients[i]);
            coefficients[i - 1] -= quotient * coefficients[i];
            coefficients.swap(i - 1, i);
            basis.subtract_and_swap(isa, start + i, -quotient);
        }
    });
}
