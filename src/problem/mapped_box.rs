//! A box on the caller's unknowns, as a search over the reduced ones sees it.

use super::region::Region;
use crate::error::Result;
use crate::linalg::isa::Portable;
use crate::linalg::scalar::{sqrt, square};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::reduce::basis::Basis;
use crate::search::tree::{Collector, Path};
use crate::search::watch::{WATCHED, Watch};

pub fn scratch_size(n: usize) -> ScratchSize {
    Watch::scratch_size(n) + 2 * vector_size(n)
}

/// Writes how unknown `i` moves with each level's residual to `slopes`. Returns its real estimate,
/// measured from the origin, and its clearance: how many standard deviations that is within its
/// bounds. The clearance is negative outside them. The journal must be empty.
pub fn clearance(basis: &Basis, region: Region, i: usize, slopes: &mut [f64]) -> (f64, f64) {
    slopes.iter_mut().enumerate().for_each(|(k, slope)| *slope = basis.z_to_x.column(k)[i]);
    basis.factor.to_innovations(slopes);
    let estimate: f64 =
        slopes.iter().zip(&*basis.target).map(|(slope, target)| slope * target).sum();
    let variance: f64 =
        slopes.iter().zip(basis.factor.d()).map(|(&slope, d)| square(slope) / d).sum();
    let (lower, upper) = region.offsets(i, basis.origin);
    (estimate, (estimate - lower).min(upper - estimate) / sqrt(variance))
}

/// An order that watches the unknowns with the least clearance.
pub fn watch_tightest<'s>(
    basis: &Basis,
    region: Region,
    scratch: &mut Scratch<'s>,
) -> Result<Watch<'s>> {
    let (n, mut watch) = (basis.n(), Watch::new(basis.n(), scratch)?);
    let mut scratch = scratch.nested();
    let (slopes, clearances): (_, &mut [f64]) = (scratch.take(n)?, scratch.take(n)?);
    clearances
        .iter_mut()
        .enumerate()
        .for_each(|(i, it)| *it = clearance(basis, region, i, slopes).1);
    for slot in 0..WATCHED {
        let i = (0..n).min_by(|&i, &j| clearances[i].total_cmp(&clearances[j])).unwrap_or(0);
        let (estimate, _) = clearance(basis, region, i, slopes);
        watch.set(slot, region.offsets(i, basis.origin), estimate, slopes, basis.factor.d());
        clearances[i] = f64::INFINITY;
    }
    Ok(watch)
}

/// Passes on only the points that lie in the box once they are mapped back.
pub struct InsideOnly<'a, C> {
    pub points: &'a mut C,
    basis: &'a Basis<'a>,
    region: Region<'a>,
    z: &'a mut [f64],
    x: &'a mut [f64],
}

impl<'a, C> InsideOnly<'a, C> {
    pub fn new<'s: 'a>(
        points: &'a mut C,
        basis: &'a Basis,
        region: Region<'a>,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        Ok(Self {
            points,
            basis,
            region,
            z: scratch.take(basis.n())?,
            x: scratch.take_padded(basis.n())?,
        })
    }
}

impl<C: Collector> Collector for InsideOnly<'_, C> {
    fn sq_radius(&self) -> f64 {
        self.points.sq_radius()
    }

    fn collect(&mut self, path: Path, sq_distance: f64) {
        self.z.iter_mut().zip(path.integers().rev()).for_each(|(z, integer)| *z = integer);
        // A point too large for doubles is passed on, so that the call reports it.
        let too_large = self.basis.map_back(Portable, |k| self.z[k], self.x).is_err();
        let is_inside = |i: usize| {
            let (lower, upper) = self.region.limits(i);
            lower <= self.x[i] && self.x[i] <= upper
        };
        if too_large || (0..self.z.len()).all(is_inside) {
            self.points.collect(path, sq_distance);
        }
    }
}
