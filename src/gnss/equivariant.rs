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
    /// Of the differences from the best point.
    sum: &'a mut [f64],
}

impl Collector for WeightedSum<'_> {
    fn sq_radius(&self) -> f64 {
        self.sq_radius
    }

    fn collect(&mut self, path: Path, sq_distance: f64) {
        let weight = libm::exp(0.5 * (self.best_sq_distance - sq_distance).min(NEGLIGIBLE_EXCESS));
        self.weight += weight;
        for ((sum, z), best) in self.sum.iter_mut().zip(path.integers()).zip(self.best) {
            *sum += weight * (z - best);
        }
    }
}

pub fn weighted_mean(
    float: &mut Ambiguities,
    alpha: f64,
    mean: &mut [f64],
    mut scratch: Scratch,
) -> Result<()> {
    let n = float.n();
    let mut best = Best::new(n, 1, &mut scratch)?;
    float.find_best(&[], n, &mut best, scratch.nested())?;
    let best_sq_distance = best.sq_distance(0);

    let matters = best_sq_distance + NEGLIGIBLE_EXCESS;
    let mut sq_radius = chi_squared_quantile(n, alpha).min(matters);
    if best_sq_distance > sq_radius {
        let mut scratch = scratch.nested();
        let mut distances = Best::new(0, fallback_count(n), &mut scratch)?;
        distances.reset(matters, 0.0);
        float.search(&[], n, &mut distances, 1, scratch)?;
        sq_radius = distances.sq_radius();
    }

    let (sq_radius, sum) = (sq_radius * (1.0 + 1e-12), scratch.take(n)?);
    let mut total =
        WeightedSum { sq_radius, best: best.point(0), best_sq_distance, weight: 0.0, sum };
    float.search(&[], n, &mut total, 1, scratch)?;
    for ((mean, best), sum) in mean.iter_mut().zip(total.best).zip(&*total.sum) {
        // At the node limit the walk may have met no point at all.
        *mean = if total.weight > 0.0 { best + sum / total.weight } else { *best };
    }
    Ok(())
}
