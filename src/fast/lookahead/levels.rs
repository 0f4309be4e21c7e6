//! What the look-ahead walk knows of each level, and how far single precision can lead it astray.

use super::row::{Row, round_eight};
use crate::error::Result;
use crate::linalg::factor::Factor;
use crate::linalg::scalar::sqrt;
use crate::linalg::scratch::Scratch;
use pulp::x86::V3;
use pulp::{Simd, cast, f32x8};

/// The bound looks at this many vectors of levels. The ones further down add little.
const WINDOW: usize = 3;

#[derive(Clone, Copy, Default)]
pub struct LevelData<const VECTORS: usize> {
    /// With a one on the diagonal, which turns the level's centre into its integer.
    pub slopes: Row<VECTORS>,
    /// The levels below cost at least Σ floor·(distance to an integer)², from vector `first` on.
    floors: Row<WINDOW>,
    first: usize,
    pub weight: f32,
}

impl<const VECTORS: usize> LevelData<VECTORS> {
    /// The terms of the bound on the levels below, if this one's integer leaves this residual.
    #[inline(always)]
    pub fn costs_below(&self, isa: V3, row: &Row<VECTORS>, residual: f32) -> f32x8 {
        let mut sum = isa.splat_f32x8(0.0);
        for (i, &floors) in self.floors.0.iter().enumerate() {
            let centres =
                row.plus(isa, residual, &self.slopes, self.first.min(VECTORS - WINDOW) + i);
            let distances = isa.sub_f32x8(centres, round_eight(isa, centres));
            sum = isa.mul_add_f32x8(isa.mul_f32x8(distances, cast(floors)), distances, sum);
        }
        sum
    }
}

/// Fills `levels`, with costs in multiples of `unit`. Returns how much rounding can add to a distance
/// of at most one.
#[inline(always)]
pub fn prepare<const VECTORS: usize>(
    isa: V3,
    factor: &Factor,
    unit: f64,
    levels: &mut [LevelData<VECTORS>],
    mut scratch: Scratch,
) -> Result<f64> {
    let n = factor.n();
    // The covariance of the levels below k, given the others, and one over their deviations.
    let covariance: &mut [Row<VECTORS>] = scratch.take(n)?;
    let (mut variances, mut scales) = ([0.0_f32; 64], Row::<VECTORS>::default());
    for (k, level) in levels.iter_mut().enumerate().rev() {
        // By Gershgorin, the covariance within the window is below the diagonal matrix of its scaled
        // absolute row sums. Leaving out the other levels can only lower the cost.
        let first = ((k + 1) / 8).min(VECTORS - WINDOW);
        for (j, row) in covariance.iter().enumerate().take(8 * (first + WINDOW)).skip(k + 1) {
            let mut sum = isa.splat_f32x8(0.0);
            for i in first..first + WINDOW {
                sum = isa.mul_add_f32x8(isa.abs_f32x8(cast(row.0[i])), cast(scales.0[i]), sum);
            }
            // The last factor covers the rounding errors of the covariance and of the bound itself.
            level.floors.0.as_flattened_mut()[j - 8 * first] =
                scales.0.as_flattened()[j] / isa.reduce_sum_f32s(sum) * 0.999;
        }

        let (variance, slopes) = ((factor.d()[k] * unit) as f32, level.slopes.0.as_flattened_mut());
        slopes.iter_mut().zip(factor.row(k)).for_each(|(slope, &u)| *slope = u as f32);
        (slopes[k], level.weight, level.first) = (1.0, 1.0 / variance, first);
        for (j, row) in covariance.iter_mut().enumerate().skip(k) {
            let slope = level.slopes.0.as_flattened()[j];
            for i in 0..VECTORS {
                row.0[i] = cast(row.plus(isa, variance * slope, &level.slopes, i));
            }
            variances[j] += variance * slope * slope;
            scales.0.as_flattened_mut()[j] = 1.0 / variances[j].sqrt();
        }
    }

    // Rounding acts as a shift of each target: k + 3 errors in sums that Cauchy and Schwarz bound. A
    // unit shift of target k moves a distance by at most the length of basis vector k, which comes
    // from row k of U⁻¹. Twice the unit roundoff leaves room for the errors of this estimate.
    let (inverse, mut slack) = (covariance, 1e-5);
    for k in (0..n).rev() {
        let mut row = Row::default();
        row.0.as_flattened_mut()[k] = 1.0;
        for (below, slope) in inverse.iter().zip(levels[k].slopes.0.as_flattened()).skip(k + 1) {
            for i in 0..VECTORS {
                row.0[i] = cast(row.plus(isa, -slope, below, i));
            }
        }
        inverse[k] = row;
        let terms = row.0.as_flattened().iter().zip(&*levels).skip(k);
        let sq_length: f32 = terms.map(|(entry, level)| entry * entry * level.weight).sum();
        let largest_sum = 1.0 + sqrt(variances[k].into());
        slack += (k + 3) as f64 * f64::from(f32::EPSILON) * largest_sum * sqrt(sq_length.into());
    }
    Ok(slack)
}
