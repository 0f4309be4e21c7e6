//! What the look-ahead walk knows of each level, and how far single precision can lead it astray.

use super::sizes::LARGEST;
use crate::error::Result;
use crate::linalg::factor::Form;
use crate::linalg::scalar::round;
use crate::linalg::scratch::Scratch;
use crate::reduce::basis::Basis;

/// The bound looks at this many levels. Those further down add less than they cost.
pub const WINDOW: usize = 8;

/// Costs are in multiples of the first squared radius, so that they fit single precision.
pub struct Levels<'s> {
    /// For each level in turn, how its residual moves the centre of each level below.
    slopes: &'s mut [f32],
    /// The levels below cost at least Σ floor·(distance from the centre to an integer)².
    pub floors: &'s mut [[f32; WINDOW]],
    pub weights: &'s mut [f32],
    /// Each level's real estimate. The walk measures from the integers nearest to these.
    pub estimates: &'s mut [f64],
    /// How much rounding can add to a distance of at most one.
    pub slack: f64,
}

impl<'s> Levels<'s> {
    /// `unit` is the first squared radius.
    #[inline(always)]
    pub fn new(basis: &Basis, unit: f64, scratch: &mut Scratch<'s>) -> Result<Self> {
        let (n, factor) = (basis.n(), &basis.factor);
        let mut levels = Self {
            slopes: scratch.take(n * (n - 1) / 2)?,
            floors: scratch.take(n)?,
            weights: scratch.take(n)?,
            estimates: scratch.take_copy(basis.target)?,
            slack: 0.0,
        };
        let mut scratch = scratch.nested();
        let row = scratch.take(n)?;
        for k in 0..n {
            let (unknown, start) = (basis.form.unknown_at_level(k, n), levels.start(k));
            levels.weights[k] = (basis.form.weight(factor.d()[unknown]) / unit) as f32;
            if basis.form == Form::Quadratic {
                let slopes = levels.slopes[start..].iter_mut().zip(&factor.row(k)[k + 1..n]);
                slopes.for_each(|(slope, &u)| *slope = u as f32);
            } else {
                // In the standard form the slopes are the entries of U⁻¹.
                factor.inverse_row(unknown, row);
                for above in 0..k {
                    levels.slopes[levels.start(above) + k - above - 1] = row[n - 1 - above] as f32;
                }
            }
        }
        if basis.form == Form::Standard {
            factor.solve(levels.estimates);
            levels.estimates.reverse();
        }
        let band = scratch.take(n)?;
        levels.set_floors(band);
        levels.set_slack(band, scratch.take(n)?);
        Ok(levels)
    }

    #[inline(always)]
    pub fn n(&self) -> usize {
        self.weights.len()
    }

    #[inline(always)]
    fn start(&self, level: usize) -> usize {
        level * (2 * self.n() - 1 - level) / 2
    }

    /// The slopes of `level` on the levels below it.
    #[inline(always)]
    pub fn slopes(&self, level: usize) -> &[f32] {
        &self.slopes[self.start(level)..][..self.n() - 1 - level]
    }

    /// The centre of a level at the root.
    pub fn fraction(&self, level: usize) -> f32 {
        (self.estimates[level] - round(self.estimates[level])) as f32
    }

    /// Works upwards. `band[j][t]` is the covariance of levels j and j + t, given the levels down to
    /// the present one.
    #[inline(always)]
    fn set_floors(&mut self, band: &mut [[f32; WINDOW]]) {
        let n = self.n();
        for k in (0..n).rev() {
            // By Gershgorin, the window's covariance is below the diagonal matrix of its scaled
            // absolute row sums. Leaving out the other levels can only lower the cost.
            let window = &band[k + 1..n.min(k + 1 + WINDOW)];
            let scales: [f32; WINDOW] =
                core::array::from_fn(|j| window.get(j).map_or(0.0, |row| 1.0 / row[0].sqrt()));
            for j in 0..window.len() {
                let sum: f32 = (0..window.len())
                    .map(|i| window[i.min(j)][i.abs_diff(j)].abs() * scales[i])
                    .sum();
                // The last factor covers the rounding errors of the covariance and of the bound itself.
                self.floors[k][j] = scales[j] / sum * 0.999;
            }

            let mut slopes = [0.0; LARGEST + WINDOW];
            slopes[0] = 1.0;
            slopes[1..n - k].copy_from_slice(self.slopes(k));
            for (row, slopes) in band[k..].iter_mut().zip(slopes.windows(WINDOW)) {
                let scale = slopes[0] / self.weights[k];
                row.iter_mut()
                    .zip(slopes)
                    .for_each(|(covariance, slope)| *covariance += scale * slope);
            }
        }
    }

    /// Rounding acts as a shift of each level's estimate: k + 3 errors, in sums that Cauchy and
    /// Schwarz bound by the level's deviation. A unit shift moves a distance by at most the length
    /// of that level's basis vector. Twice the unit roundoff leaves room for this estimate's errors.
    #[inline(always)]
    fn set_slack(&mut self, band: &[[f32; WINDOW]], residuals: &mut [f32]) {
        self.slack = 1e-5;
        for (k, covariances) in band.iter().enumerate() {
            residuals.fill(0.0);
            residuals[k] = 1.0;
            let mut sq_length = 0.0;
            for j in k..self.n() {
                let residual = residuals[j];
                sq_length += self.weights[j] * residual * residual;
                residuals[j + 1..]
                    .iter_mut()
                    .zip(self.slopes(j))
                    .for_each(|(later, slope)| *later -= residual * slope);
            }
            let error = (k + 3) as f32 * f32::EPSILON * (1.0 + covariances[0].sqrt());
            self.slack += f64::from(error * sq_length.sqrt());
        }
    }
}
