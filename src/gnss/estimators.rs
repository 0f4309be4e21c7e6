//! The estimators other than plain integer least squares.

use super::ambiguities::{Ambiguities, within_aperture};
use super::equivariant::{self, Support};
use super::validation::{check_threshold, ratio};
use crate::engine::Engine;
use crate::error::{Outcome, Result, check_count, require, require_size};
use crate::linalg::scalar::Halves;
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::linalg::view::Matrix;
use crate::problem::points::Points;
use crate::problem::region::check_radius;
use crate::search::best::Best;

/// A way to estimate the ambiguities. All work on z, after the context's reduction, and halves round
/// away from zero. "Last" is in the order of LᵀDL, where the last z is the most precise.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Estimator<'a> {
    /// Rounds each z by itself.
    Rounding,
    /// Rounds the last z, conditions the others on it, and so on.
    Bootstrapping,
    /// Teunissen, Massarweh and Verhagen's vectorial bootstrapping: fixes blocks of z, the last
    /// block first, conditioning on each. Any z before the first block stay real.
    Vectorial {
        /// The blocks' sizes, which are positive and sum to at most n.
        blocks: &'a [usize],
        /// Whether a block is rounded, and not solved by least squares.
        rounding: bool,
    },
    /// Fixes, by least squares, the most trailing z whose bootstrapped success rate is high enough.
    Partial {
        /// From 0 to 1.
        min_success_rate: f64,
        /// The number of candidates.
        count: usize,
    },
    /// Drops leading z, one at a time, until the rest pass the ratio test.
    PartialRatio {
        /// What s₂/s₁ must reach; at least 1.
        threshold: f64,
        /// The smallest subset that is tried; at least 1. The whole set is always tried.
        min_fixed: usize,
    },
    /// Teunissen's aperture bootstrapping: bootstraps if every conditional residual is below β/2.
    Aperture {
        /// Above 0 and at most 1, which always accepts.
        beta: f64,
    },
    /// Teunissen's best integer equivariant estimator: the weighted mean of the integer vectors in
    /// the χ²(n) ellipsoid of probability 1 − α or, if there are none, of the 2n² − 1 best.
    Equivariant {
        /// Between 0 and 1.
        alpha: f64,
    },
    /// The same over the integer vectors within a squared radius. With none there, or too many, it
    /// is over the 2n² − 1 best.
    EquivariantWithin {
        /// Zero or more.
        sq_radius: f64,
        /// The most vectors to take.
        limit: u64,
    },
}

impl Estimator<'_> {
    fn check(self, n: usize) -> Result<()> {
        match self {
            Self::Rounding | Self::Bootstrapping => Ok(()),
            Self::Vectorial { blocks, .. } => {
                let total = blocks.iter().try_fold(0, |sum: usize, &size| sum.checked_add(size));
                require_size(
                    !blocks.contains(&0) && total.is_some_and(|total| total <= n),
                    c"blocks",
                )
            }
            Self::Partial { min_success_rate, count } => {
                check_count(count)?;
                require((0.0..=1.0).contains(&min_success_rate), c"min_success_rate")
            }
            Self::PartialRatio { threshold, min_fixed } => {
                check_threshold(threshold)?;
                require(min_fixed > 0, c"min_fixed")
            }
            Self::EquivariantWithin { sq_radius, .. } => check_radius(sq_radius, c"sq_radius"),
            Self::Aperture { beta } => check_beta(beta),
            Self::Equivariant { alpha } => require(alpha > 0.0 && alpha < 1.0, c"alpha"),
        }
    }

    pub(crate) fn count(self) -> usize {
        if let Self::Partial { count, .. } = self { count } else { 1 }
    }

    pub(crate) fn scratch_size(self, n: usize) -> ScratchSize {
        let own = match self {
            Self::Equivariant { .. } | Self::EquivariantWithin { .. } => {
                equivariant::scratch_size(n)
            }
            _ => Best::scratch_size(n, self.count().max(2)),
        };
        let any_levels = matches!(self, Self::Vectorial { .. });
        Ambiguities::scratch_size(n, false, any_levels)
            + Points::scratch_size(n, self.count())
            + vector_size(n)
            + own
    }
}

pub fn check_beta(beta: f64) -> Result<()> {
    require(beta > 0.0 && beta <= 1.0, c"beta")
}

pub struct Estimate<'e> {
    /// An entry is an integer if the fixed z determine it. With none fixed, the one point is x̂.
    pub points: Points<'e>,
    pub fixed: usize,
    /// Bootstrapped, of the fixed z, or of all if none are fixed.
    pub success_rate: f64,
    /// Of the subset that passed, or else of the whole set; NaN where no ratio is tested.
    pub ratio: f64,
    /// The points within an equivariant estimator's ellipsoid, if its mean is over those.
    pub averaged: u64,
}

pub fn estimate<'e>(
    engine: &'e mut Engine,
    w: Matrix,
    x_hat: &[f64],
    estimator: Estimator,
) -> Result<Estimate<'e>> {
    let n = w.order()?;
    estimator.check(n)?;
    let (call, mut scratch) = engine.begin(estimator.scratch_size(n))?;
    let mut float = Ambiguities::new(call, w, Some(x_hat), false, &mut scratch)?;
    let mut points = Points::new(n, estimator.count(), &mut scratch)?;
    let z = scratch.take_copy(float.basis().target)?;
    let (mut ratio, mut averaged) = (f64::NAN, 0);

    let fixed = match estimator {
        Estimator::Rounding => fix_blocks(&mut float, &[n], true, z, scratch)?,
        Estimator::Vectorial { blocks, rounding } => {
            fix_blocks(&mut float, blocks, rounding, z, scratch)?
        }
        Estimator::Bootstrapping | Estimator::Aperture { .. } => {
            let beta = if let Estimator::Aperture { beta } = estimator { beta } else { 1.0 };
            if within_aperture(float.basis().factor.bootstrap(z), beta) { n } else { 0 }
        }
        Estimator::Partial { min_success_rate, .. } => {
            let fixed = float.reliable_levels(min_success_rate);
            fix_reliable(&mut float, fixed, &mut points, scratch)?;
            fixed
        }
        Estimator::PartialRatio { threshold, min_fixed } => {
            let sizes = (min_fixed.min(n)..=n).rev();
            let fixed;
            (fixed, ratio) = first_subset_to_pass(&mut float, sizes, threshold, z, scratch)?;
            fixed
        }
        Estimator::Equivariant { alpha } => {
            averaged =
                equivariant::weighted_mean(&mut float, Support::Probable { alpha }, z, scratch)?;
            n
        }
        Estimator::EquivariantWithin { sq_radius, limit } => {
            averaged = equivariant::weighted_mean(
                &mut float,
                Support::Within { sq_radius, limit },
                z,
                scratch,
            )?;
            n
        }
    };
    if points.found == 0 {
        let integer = !matches!(
            estimator,
            Estimator::Equivariant { .. } | Estimator::EquivariantWithin { .. }
        );
        points.sq_norms[0] = float.unknowns(&z[..fixed], integer, points.point_mut(0))?;
        points.found = 1;
    }
    points.outcome = float.outcome;
    let success_rate = float.success_rate_of_fix(fixed);
    Ok(Estimate { points, fixed, success_rate, ratio, averaged })
}

/// Returns the number of levels fixed.
fn fix_blocks(
    float: &mut Ambiguities,
    blocks: &[usize],
    rounding: bool,
    z: &mut [f64],
    mut scratch: Scratch,
) -> Result<usize> {
    let mut fixed = 0;
    for &size in blocks.iter().rev() {
        let (known, block) = z[..fixed + size].split_at_mut(fixed);
        if rounding {
            let centres = &float.centres(known)[fixed..];
            block
                .iter_mut()
                .zip(centres)
                .for_each(|(z, &centre)| *z = Halves::AwayFromZero.round(centre));
        } else {
            let mut scratch = scratch.nested();
            let mut best = Best::new(size, 1, &mut scratch)?;
            float.find_best(known, size, &mut best, scratch)?;
            block.copy_from_slice(best.point(0));
        }
        fixed += size;
    }
    Ok(fixed)
}

fn fix_reliable(
    float: &mut Ambiguities,
    fixed: usize,
    points: &mut Points,
    mut scratch: Scratch,
) -> Result<()> {
    if fixed > 0 {
        let mut best = Best::new(fixed, points.count, &mut scratch)?;
        float.find_best(&[], fixed, &mut best, scratch)?;
        for rank in 0..points.count {
            float.unknowns(best.point(rank), true, points.point_mut(rank))?;
            points.sq_norms[rank] = best.sq_distance(rank);
        }
        points.found = points.count;
    }
    Ok(())
}

/// Tries the first levels, in each of the `sizes`, against `threshold`. Returns the size
/// that passed and its ratio, with its integers in `z`; or zero and the first size's ratio.
fn first_subset_to_pass(
    float: &mut Ambiguities,
    sizes: impl Iterator<Item = usize>,
    threshold: f64,
    z: &mut [f64],
    mut scratch: Scratch,
) -> Result<(usize, f64)> {
    let (mut best, mut first_ratio) = (Best::new(z.len(), 2, &mut scratch)?, None);
    for size in sizes {
        float.find_best(&[], size, &mut best, scratch.nested())?;
        let ratio = ratio(best.sq_distance(0), best.sq_distance(1));
        first_ratio.get_or_insert(ratio);
        // Nothing is accepted on the strength of an unfinished or imprecise search.
        if float.outcome != Outcome::Complete {
            break;
        }
        if ratio >= threshold {
            z.copy_from_slice(best.point(0));
            return Ok((size, ratio));
        }
    }
    Ok((0, first_ratio.unwrap_or(f64::NAN)))
}
