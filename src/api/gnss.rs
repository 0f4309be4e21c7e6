//! Estimators, success rates and the fixed solution.

use super::{Candidates, Context, view};
use crate::error::{Error, Outcome};
use crate::gnss::estimators::{self, Estimator};
use crate::gnss::fixed::{self, Float, Parameters};
use crate::gnss::resolve::{self, Decision};
use crate::gnss::simulation::{self, Rule, SimulatedRates};
use crate::gnss::success::{self, SuccessRate};
use nalgebra::{DMatrix, DVector};

/// A filter's estimates of the ambiguities x and of p real parameters b. p may be zero.
#[derive(Clone, Copy, Debug)]
pub struct FloatSolution<'a> {
    /// The covariance of x.
    pub w: &'a DMatrix<f64>,
    /// The estimate of x.
    pub x_hat: &'a DVector<f64>,
    /// The estimate of b.
    pub b_hat: &'a DVector<f64>,
    /// The covariance of b.
    pub q_b: &'a DMatrix<f64>,
    /// The covariance of b with x, p by n.
    pub q_bx: &'a DMatrix<f64>,
}

impl<'a> FloatSolution<'a> {
    fn views(self) -> Float<'a> {
        let (w, q_b, q_bx) = (view(c"w", self.w), view(c"q_b", self.q_b), view(c"q_bx", self.q_bx));
        Float { w, x_hat: self.x_hat.as_slice(), b_hat: self.b_hat.as_slice(), q_b, q_bx }
    }
}

/// What an [`Estimator`] made of the ambiguities.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Real-valued unless all n are fixed to integers. With none fixed, the one point is x̂.
    pub candidates: Candidates,
    /// The number of z fixed.
    pub fixed: usize,
    /// The bootstrapped success rate of the fixed z, or of all if none are fixed.
    pub success_rate: f64,
    /// For [`Estimator::PartialRatio`], the ratio of the fixed z, or of all if none are fixed.
    pub ratio: Option<f64>,
}

/// The real parameters after a fix.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FixedSolution {
    /// The estimate.
    pub b: DVector<f64>,
    /// Its covariance, if the fix is right.
    pub q_b: DMatrix<f64>,
    /// Whether the work behind it was complete.
    pub outcome: Outcome,
}

impl FixedSolution {
    fn new(Parameters { b, q_b }: Parameters, outcome: Outcome) -> Self {
        Self {
            b: DVector::from_column_slice(b),
            q_b: DMatrix::from_column_slice(b.len(), b.len(), q_b.data),
            outcome,
        }
    }
}

/// The result of [`Context::resolve`]. When nothing is fixed it repeats the float solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resolution {
    /// What was fixed, or why nothing was.
    pub decision: Decision,
    /// The ambiguities; integers only if all are fixed.
    pub x: DVector<f64>,
    /// The real parameters.
    pub solution: FixedSolution,
    /// The number of z fixed.
    pub fixed: usize,
    /// s₂/s₁ of the fixed z, or of all if none are fixed.
    pub ratio: f64,
    /// The bootstrapped success rate of the same.
    pub success_rate: f64,
}

/// GNSS ambiguity resolution. These calls use the context's reduction, which is LAMBDA by default.
impl Context {
    /// One epoch: fixes all the ambiguities that pass the fixed failure-rate ratio test, or else the
    /// largest reliable subset that does, and updates the real parameters.
    pub fn resolve(&mut self, float: FloatSolution) -> Result<Resolution, Error> {
        let resolve::Resolved { decision, x, parameters, fixed, ratio, success_rate, outcome } =
            resolve::resolve(&mut self.engine, float.views())?;
        let (x, solution) =
            (DVector::from_column_slice(x), FixedSolution::new(parameters, outcome));
        Ok(Resolution { decision, x, solution, fixed, ratio, success_rate })
    }

    /// Sets the rate of wrong fixes that [`Self::resolve`] aims for, from 0.001, the default, to 1.
    pub fn set_failure_rate(&mut self, failure_rate: f64) -> Result<(), Error> {
        self.engine.settings.acceptance.set_failure_rate(failure_rate)
    }

    /// Sets the ratio that [`Self::resolve`] demands of even the strongest model; the default is 2.
    pub fn set_min_ratio(&mut self, min_ratio: f64) -> Result<(), Error> {
        self.engine.settings.acceptance.set_min_ratio(min_ratio)
    }

    /// Sets the smallest subset that [`Self::resolve`] fixes; the default is 4.
    pub fn set_min_fixed(&mut self, min_fixed: usize) -> Result<(), Error> {
        self.engine.settings.acceptance.set_min_fixed(min_fixed)
    }

    /// Applies an estimator.
    pub fn estimate(
        &mut self,
        estimator: Estimator,
        w: &DMatrix<f64>,
        x_hat: &DVector<f64>,
    ) -> Result<Estimate, Error> {
        let estimators::Estimate { points, fixed, success_rate, ratio } =
            estimators::estimate(&mut self.engine, view(c"w", w), x_hat.as_slice(), estimator)?;
        let ratio = (!ratio.is_nan()).then_some(ratio);
        Ok(Estimate { candidates: Candidates::new(&points), fixed, success_rate, ratio })
    }

    /// Conditions the real parameters on an estimate `x` in which the last `fixed` z are fixed.
    pub fn fixed_solution(
        &mut self,
        float: FloatSolution,
        x: &DVector<f64>,
        fixed: usize,
    ) -> Result<FixedSolution, Error> {
        let (parameters, outcome) =
            fixed::solution(&mut self.engine, float.views(), x.as_slice(), fixed)?;
        Ok(FixedSolution::new(parameters, outcome))
    }

    /// The ambiguity dilution of precision, det(W)^(1/2n), in cycles.
    pub fn adop(&mut self, w: &DMatrix<f64>) -> Result<f64, Error> {
        success::adop(&mut self.engine, view(c"w", w))
    }

    /// A success rate or a bound on it.
    pub fn success_rate(
        &mut self,
        formula: SuccessRate,
        w: &DMatrix<f64>,
    ) -> Result<(f64, Outcome), Error> {
        success::success_rate(&mut self.engine, view(c"w", w), formula)
    }

    /// Monte Carlo success and failure rates. The same seed gives the same samples.
    pub fn simulate_rates(
        &mut self,
        rule: Rule,
        w: &DMatrix<f64>,
        samples: u64,
        seed: u64,
    ) -> Result<SimulatedRates, Error> {
        simulation::rates(&mut self.engine, view(c"w", w), rule, samples, seed)
    }

    /// The fixed failure-rate ratio test's threshold, simulated for this W. Take at least
    /// 100 / `failure_rate` samples; fewer than 1 / `failure_rate` are refused.
    pub fn simulate_ratio_threshold(
        &mut self,
        w: &DMatrix<f64>,
        failure_rate: f64,
        samples: u64,
        seed: u64,
    ) -> Result<(f64, Outcome), Error> {
        simulation::ratio_threshold(&mut self.engine, view(c"w", w), failure_rate, samples, seed)
    }
}
