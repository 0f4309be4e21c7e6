//! The real parameters as a linear function of the ambiguities themselves, without any reduction.

use super::float::{FloatEpoch, Parameters};
use crate::error::Result;
use crate::linalg::cholesky::{Cholesky, Inverse};
use crate::linalg::factor::Factor;
use crate::linalg::isa::Cpu;
use crate::linalg::scalar::sum_of_squares;
use crate::linalg::scratch::{Scratch, ScratchSize, matrix_size};
use crate::linalg::view::Dense;

pub struct Regression<'a, 's> {
    float: FloatEpoch<'a>,
    /// Column i says how parameter i moves with each ambiguity: row i of Q_bx·W⁻¹.
    gains: Dense<'s>,
    /// The harmonic mean of W's eigenvalues, if it was wanted. The smallest dominate it, and in a GNSS
    /// model those are the noise of the phase.
    phase_variance: f64,
}

impl<'a, 's> Regression<'a, 's> {
    /// What `with_own_factor` needs.
    pub fn scratch_size(n: usize, p: usize) -> ScratchSize {
        Cholesky::scratch_size(n) + Factor::scratch_size(n) + matrix_size(n, p)
    }

    /// `gains` is memory for n·p entries. `phase_share` may be called only if `for_inflation` is set.
    pub fn new(
        float: FloatEpoch<'a>,
        inverse: &mut (impl Inverse + ?Sized),
        gains: &'s mut [f64],
        for_inflation: bool,
    ) -> Self {
        let n = float.x_hat.len();
        for (i, gain) in gains.chunks_mut(n).enumerate() {
            gain.iter_mut().enumerate().for_each(|(j, gain)| *gain = float.q_bx.at(i, j));
        }
        inverse.solve(gains);
        let phase_variance = if for_inflation { n as f64 / inverse.trace() } else { f64::NAN };
        Self { float, gains: Dense { data: gains, rows: n }, phase_variance }
    }

    /// Factors W itself, for when the solve's factor is not at hand.
    pub fn with_own_factor(
        cpu: Cpu,
        float: FloatEpoch<'a>,
        for_inflation: bool,
        scratch: &mut Scratch<'s>,
    ) -> Result<(Self, Cholesky<'s>)> {
        let (n, p) = (float.x_hat.len(), float.b_hat.len());
        let (mut cholesky, gains) = (Cholesky::new(cpu, n, scratch)?, scratch.take(n * p)?);
        cholesky.factor_accurately(float.w, true, &mut Factor::new(n, &mut scratch.nested())?)?;
        Ok((Self::new(float, &mut cholesky, gains, for_inflation), cholesky))
    }

    /// An entry of the parameters' covariance once all the ambiguities are known, for i ≥ j.
    pub fn covariance(&self, i: usize, j: usize) -> f64 {
        let FloatEpoch { q_b, q_bx, .. } = self.float;
        let terms = self.gains.column(i).iter().enumerate();
        q_b.at(i, j) - terms.map(|(k, gain)| gain * q_bx.at(j, k)).sum::<f64>()
    }

    /// Conditions the float `parameters` on the ambiguities being `x`.
    pub fn condition(&self, x: &[f64], parameters: &mut Parameters) {
        for i in 0..parameters.b.len() {
            let terms = self.gains.column(i).iter().zip(x).zip(self.float.x_hat);
            parameters.b[i] += terms.map(|((gain, x), x_hat)| gain * (x - x_hat)).sum::<f64>();
            (0..=i).for_each(|j| parameters.q_b.set_symmetric(i, j, self.covariance(i, j)));
        }
    }

    /// How much of the fully fixed covariance is phase noise of the size that W claims, from 0 to 1.
    /// It is the largest share among the parameters.
    pub fn phase_share(&self) -> f64 {
        let share = |i: usize| {
            let from_phase = self.phase_variance * sum_of_squares(self.gains.column(i));
            let variance = self.covariance(i, i);
            if from_phase < variance { from_phase / variance } else { 1.0 }
        };
        (0..self.float.b_hat.len()).map(share).fold(0.0, f64::max)
    }
}
