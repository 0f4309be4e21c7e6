//! A box on the caller's unknowns, as a search over the reduced ones sees it.

use super::region::Region;
use crate::error::Result;
use crate::linalg::scalar::{sqrt, square};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::reduce::basis::Basis;
use crate::search::watch::{WATCHED, Watch};

pub fn scratch_size(n: usize) -> ScratchSize {
    Watch::scratch_size(n) + 2 * vector_size(n)
}

/// Where one of the caller's unknowns lies if the reduced ones are left real.
pub struct Estimate {
    /// Measured from the origin.
    value: f64,
    /// The summed magnitudes of the terms of `value` and of its updates in a walk. Its rounding
    /// error grows with this.
    size: f64,
    /// How many standard deviations it is within its bounds. Outside them this is negative.
    pub clearance: f64,
}

/// Estimates unknown `i`, and writes to `slopes` how it moves with each level's residual. Only the
/// first `slopes.len()` columns of the basis are free, and the other integers are zero. The journal
/// must be empty.
pub fn estimate(basis: &Basis, region: Region, i: usize, slopes: &mut [f64]) -> Estimate {
    slopes.iter_mut().enumerate().for_each(|(k, slope)| *slope = basis.z_to_x.column(k)[i]);
    let mut size: f64 = slopes.iter().map(|entry| entry.abs()).sum();
    basis.factor.to_innovations(slopes);
    let (mut value, mut variance) = (0.0, 0.0);
    for ((&slope, target), d) in slopes.iter().zip(&*basis.target).zip(basis.factor.d()) {
        value += slope * target;
        variance += square(slope) / d;
        size += slope.abs() * (1.0 + target.abs());
    }
    let (lower, upper) = region.offsets(i, basis.origin);
    Estimate { value, size, clearance: (value - lower).min(upper - value) / sqrt(variance) }
}

/// An order for a walk over the first `columns`, which watches the unknowns with the least clearance.
pub fn watch_tightest<'s>(
    basis: &Basis,
    columns: usize,
    region: Region,
    scratch: &mut Scratch<'s>,
) -> Result<Watch<'s>> {
    let (n, mut watch) = (basis.n(), Watch::new(columns, scratch)?);
    let mut scratch = scratch.nested();
    let (slopes, clearances): (_, &mut [f64]) = (scratch.take(columns)?, scratch.take(n)?);
    (0..n).for_each(|i| clearances[i] = estimate(basis, region, i, slopes).clearance);
    for slot in 0..WATCHED {
        let i = (0..n).min_by(|&i, &j| clearances[i].total_cmp(&clearances[j])).unwrap_or(0);
        let Estimate { value, size, .. } = estimate(basis, region, i, slopes);
        watch.set(slot, region.offsets(i, basis.origin), (value, size), slopes, basis.factor.d());
        clearances[i] = f64::INFINITY;
    }
    Ok(watch)
}
