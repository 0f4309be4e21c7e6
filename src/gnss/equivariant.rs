//! Teunissen's best integer equivariant estimator.

use super::ambiguities::Ambiguities;
use super::distribution::chi_squared_quantile;
use crate::error::Result;
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::search::best::Best;
use crate::search::tree::{Collector, Path};

/// A point this much further than the best has 10⁻¹⁸ of its weight.
const NEGLIGIBLE_EXCESS: f64 = 83.0;

fn fallback_count(n: usize) -> usize {
    2 * n * n - 1
}

pub fn scratch_size(n: usize) -> ScratchSize {
    Best::scratch_size(n, 1) + Best::scratch_size(0, fallback_count(n)) + vector_size(n)
}

/// Weights are relative to the best point's, so they cannot all underflow.
struct WeightedSum<'a> {
    sq_radius: f64,
    best: &'a [f64],
    best_sq_distance: f64,
    weight: f64,
    /// The points so far. The walk ends once they exceed `limit`.
    count: u64,
    limit: u64,
    /// Of the differences from the best point.
    sum: &'a mut [f64],
}

impl Collector for WeightedSum<'_> {
    fn sq_radius(&self) -> f64 {
        if self.count > self.limit { 0.0 } else { self.sq_radius }
    }

    fn collect(&mut self, path: Path, sq_distance: f64) {
        let weight = libm::exp(0.5 * (self.best_sq_distance - sq_distance).min(NEGLIGIBLE_EXCESS));
        (self.weight, self.count) = (self.weight + weight, self.count + 1);
        for ((sum, z), best) in self.sum.iter_mut().zip(path.integers()).zip(self.best) {
            *sum += weight * (z - best);
        }
    }
}

/// The points that the mean is taken over.
#[derive(Clone, Copy)]
pub enum Support {
    /// Those of the χ² ellipsoid with this tail that have any weight.
    Probable { alpha: f64 },
    /// All those within the radius, if they are at most `limit`.
    Within { sq_radius: f64, limit: u64 },
}

/// Returns the number of points in the support. If it has none or too many, that is zero, and the
/// mean is over the 2n² − 1 best.
pub fn weighted_mean(
    float: &mut Ambiguities,
    support: Support,
    mean: &mut [f64],
    mut scratch: Scratch,
) -> Result<u64> {
    let n = float.n();
    let mut best = Best::new(n, 1, &mut scratch)?;
    float.find_best(&[], n, &mut best, scratch.nested())?;
    let (best_sq_distance, sum) = (best.sq_distance(0), scratch.take(n)?);
    let matters = best_sq_distance + NEGLIGIBLE_EXCESS;
    let (sq_radius, limit) = match support {
        Support::Probable { alpha } => (chi_squared_quantile(n, alpha).min(matters), u64::MAX),
        Support::Within { sq_radius, limit } => (sq_radius, limit),
    };

    let sq_radius = sq_radius * (1.0 + 1e-12);
    let mut total = WeightedSum {
        sq_radius,
        best: best.point(0),
        best_sq_distance,
        weight: 0.0,
        count: 0,
        limit,
        sum,
    };
    if best_sq_distance <= sq_radius {
        float.search(&[], n, &mut total, 1, scratch.nested())?;
    }
    let count = if total.count > limit { 0 } else { total.count };
    if count == 0 {
        let mut distances = Best::new(0, fallback_count(n), &mut scratch)?;
        distances.reset(matters, 0.0);
        float.search(&[], n, &mut distances, 1, scratch.nested())?;
        total.sum.fill(0.0);
        (total.sq_radius, total.weight, total.limit) =
            (distances.sq_radius() * (1.0 + 1e-12), 0.0, u64::MAX);
        float.search(&[], n, &mut total, 1, scratch)?;
    }
    for ((mean, best), sum) in mean.iter_mut().zip(total.best).zip(&*total.sum) {
        // At the node limit the walk may have met no point at all.
        *mean = if total.weight > 0.0 { best + sum / total.weight } else { *best };
    }
    Ok(count)
}
