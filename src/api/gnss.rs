//! Estimators, success rates and the fixed solution.

use super::context::Context;
use super::results::Candidates;
use super::views::view;
use crate::error::{Error, Outcome};
use crate::gnss::estimators::{self, Estimator};
use crate::gnss::float::{FloatEpoch, Parameters};
use crate::gnss::ranking::Ranking;
use crate::gnss::resolve::{self, Decision};
use crate::gnss::simulation::{self, Rule, SimulatedRates};
use crate::gnss::success::{self, SuccessRate};
use crate::gnss::{aperture, fixed};
use nalgebra::{DMatrix, DVector};
use std::vec::Vec;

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
    fn views(self) -> FloatEpoch<'a> {
        let (w, q_b, q_bx) = (view(c"w", self.w), view(c"q_b", self.q_b), view(c"q_bx", self.q_bx));
        FloatEpoch { w, x_hat: self.x_hat.as_slice(), b_hat: self.b_hat.as_slice(), q_b, q_bx }
    }
}

/// What an [`Estimator`] made of the ambiguities.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// An entry is an exact integer if the fixed z determine it. With none fixed, the one point is x̂.
    pub candidates: Candidates,
    /// The number of z fixed.
    pub fixed: usize,
    /// The bootstrapped success rate of the fixed z, or of all if none are fixed.
    pub success_rate: f64,
    /// For [`Estimator::PartialRatio`], the ratio of the fixed z, or of all if none are fixed.
    pub ratio: Option<f64>,
    /// For the equivariant estimators, the number of points in the ellipsoid if the mean is over
    /// those. Otherwise zero.
    pub averaged: u64,
}

/// The real parameters after a fix.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FixedSolution {
    /// The estimate.
    pub b: DVector<f64>,
    /// Its covariance, if the fix is right.
    pub q_b: DMatrix<f64>,
    /// Whether the work behind it was complete, and whether the covariance needed a repair.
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
    /// The ambiguities. Those that are not fixed are conditioned on the fix.
    pub x: DVector<f64>,
    /// Which entries of `x` are fixed, and so exact integers.
    pub is_fixed: Vec<bool>,
    /// The real parameters, with their covariance inflated by the misfit.
    pub solution: FixedSolution,
    /// The number of ambiguities fixed, or of their combinations.
    pub fixed: usize,
    /// s₂/s₁ of what was fixed, or of the whole set if nothing was. The fields below describe that set too.
    pub ratio: f64,
    /// The bootstrapped success rate, with W multiplied by the variance factor.
    pub success_rate: f64,
    /// The posterior probability that the best integers are all right.
    pub probability: f64,
    /// How many times larger the errors' covariance is than W, judged by those integers. It is never
    /// below 1.
    pub variance_factor: f64,
}

/// GNSS ambiguity resolution. These calls use the context's reduction, which is LAMBDA by default.
impl Context {
    /// One epoch: fixes all the ambiguities if the evidence is strong enough, or else the largest
    /// set of their most precise combinations for which it is, and updates the real parameters.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not, or if something is fixed and the three covariances
    /// plainly do not fit together.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let w = DMatrix::from_row_slice(2, 2, &[0.005, 0.0025, 0.0025, 0.0075]);
    /// let x_hat = DVector::from_row_slice(&[3.02, -0.97]);
    /// let b_hat = DVector::from_row_slice(&[1.5]);
    /// let q_b = DMatrix::from_row_slice(1, 1, &[0.01]);
    /// let q_bx = DMatrix::from_row_slice(1, 2, &[0.005, 0.006]);
    /// let float = ilsq::FloatSolution { w: &w, x_hat: &x_hat, b_hat: &b_hat, q_b: &q_b, q_bx: &q_bx };
    /// let resolved = context.resolve(float)?;
    /// assert_eq!((resolved.decision, resolved.x), (ilsq::Decision::Fixed, DVector::from_row_slice(&[3.0, -1.0])));
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn resolve(&mut self, float: FloatSolution) -> Result<Resolution, Error> {
        self.resolve_with(float, None)
    }

    /// [`Self::resolve`], leaving out the worst ambiguities first. A partial fix then consists of
    /// real ambiguities, which a filter can hold, unless [`Self::set_combination_fallback`] allows more.
    ///
    /// # Errors
    /// Those of [`Self::resolve`]. The ranking needs n finite qualities, n groups, or both.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let w = DMatrix::from_row_slice(2, 2, &[0.005, 0.0025, 0.0025, 0.0075]);
    /// let x_hat = DVector::from_row_slice(&[3.02, -0.97]);
    /// let b_hat = DVector::from_row_slice(&[1.5]);
    /// let q_b = DMatrix::from_row_slice(1, 1, &[0.01]);
    /// let q_bx = DMatrix::from_row_slice(1, 2, &[0.005, 0.006]);
    /// let float = ilsq::FloatSolution { w: &w, x_hat: &x_hat, b_hat: &b_hat, q_b: &q_b, q_bx: &q_bx };
    /// let ranking = ilsq::Ranking { quality: &[62.0, 9.0], groups: None };
    /// assert_eq!(context.resolve_ranked(float, ranking)?.is_fixed, [true, true]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn resolve_ranked(
        &mut self,
        float: FloatSolution,
        ranking: Ranking,
    ) -> Result<Resolution, Error> {
        self.resolve_with(float, Some(ranking))
    }

    /// The short form of [`Self::resolve`] and [`Self::resolve_ranked`], without real parameters.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let w = DMatrix::from_row_slice(2, 2, &[0.005, 0.0025, 0.0025, 0.0075]);
    /// let x_hat = DVector::from_row_slice(&[3.02, -0.97]);
    /// assert!(context.resolve_ambiguities(&w, &x_hat, None)?.probability > 0.999);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn resolve_ambiguities(
        &mut self,
        w: &DMatrix<f64>,
        x_hat: &DVector<f64>,
        ranking: Option<Ranking>,
    ) -> Result<Resolution, Error> {
        let (b_hat, none) = (&DVector::zeros(0), &DMatrix::zeros(0, 0));
        self.resolve_with(FloatSolution { w, x_hat, b_hat, q_b: none, q_bx: none }, ranking)
    }

    fn resolve_with(
        &mut self,
        float: FloatSolution,
        ranking: Option<Ranking>,
    ) -> Result<Resolution, Error> {
        let resolve::Resolved { decision, fix, evidence, outcome } =
            resolve::resolve(&mut self.engine, float.views(), ranking)?;
        let mut it = Resolution {
            decision,
            x: DVector::from_column_slice(&fix.x[..fix.is_fixed.len()]),
            is_fixed: fix.is_fixed.to_vec(),
            solution: FixedSolution::new(fix.parameters, outcome),
            fixed: fix.fixed,
            ratio: evidence.ratio,
            success_rate: evidence.success_rate,
            probability: 1.0 - evidence.posterior.doubt,
            variance_factor: evidence.posterior.variance_factor,
        };
        it.solution.outcome = self.concluded(outcome);
        Ok(it)
    }

    /// Sets the share of epochs that [`Self::resolve`] may fix wrongly when W is right. It is above 0
    /// and at most 1; the default is 0.001.
    ///
    /// # Errors
    /// [`Error::BadParameter`] outside that range.
    pub fn set_failure_rate(&mut self, failure_rate: f64) -> Result<(), Error> {
        self.engine.settings.acceptance.set_failure_rate(failure_rate)
    }

    /// Sets a ratio s₂/s₁ that [`Self::resolve`] demands as well. The default, 1, demands nothing.
    ///
    /// # Errors
    /// [`Error::BadParameter`] below 1.
    pub fn set_min_ratio(&mut self, min_ratio: f64) -> Result<(), Error> {
        self.engine.settings.acceptance.set_min_ratio(min_ratio)
    }

    /// Sets the smallest subset that [`Self::resolve`] fixes; the default is 4.
    ///
    /// # Errors
    /// [`Error::BadParameter`] for zero.
    pub fn set_min_fixed(&mut self, min_fixed: usize) -> Result<(), Error> {
        self.engine.settings.acceptance.set_min_fixed(min_fixed)
    }

    /// Lets [`Self::resolve_ranked`] go on to the integer combinations of [`Self::resolve`] when its
    /// subsets all fail, within the same failure rate. A partial fix may then determine few or none
    /// of the ambiguities themselves, so hold only those in [`Resolution::is_fixed`]. It is off by
    /// default.
    pub fn set_combination_fallback(&mut self, enabled: bool) {
        self.engine.settings.combination_fallback = enabled;
    }

    /// Applies an estimator.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not. [`Error::BadParameter`] for a field of the
    /// estimator outside its range.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let w = DMatrix::from_row_slice(2, 2, &[0.02, 0.01, 0.01, 0.03]);
    /// let x_hat = DVector::from_row_slice(&[3.1, -0.9]);
    /// assert_eq!(context.estimate(ilsq::Estimator::Bootstrapping, &w, &x_hat)?.fixed, 2);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn estimate(
        &mut self,
        estimator: Estimator,
        w: &DMatrix<f64>,
        x_hat: &DVector<f64>,
    ) -> Result<Estimate, Error> {
        let estimators::Estimate { points, fixed, success_rate, ratio, averaged } =
            estimators::estimate(&mut self.engine, view(c"w", w), x_hat.as_slice(), estimator)?;
        let ratio = (!ratio.is_nan()).then_some(ratio);
        let mut candidates = Candidates::new(&points);
        candidates.outcome = self.concluded(candidates.outcome);
        Ok(Estimate { candidates, fixed, success_rate, ratio, averaged })
    }

    /// Conditions the real parameters on an estimate `x` in which the last `fixed` z are fixed.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not, or if the three covariances plainly do not fit
    /// together.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let w = DMatrix::from_row_slice(2, 2, &[0.005, 0.0025, 0.0025, 0.0075]);
    /// let x_hat = DVector::from_row_slice(&[3.02, -0.97]);
    /// let b_hat = DVector::from_row_slice(&[1.5]);
    /// let q_b = DMatrix::from_row_slice(1, 1, &[0.01]);
    /// let q_bx = DMatrix::from_row_slice(1, 2, &[0.005, 0.006]);
    /// let float = ilsq::FloatSolution { w: &w, x_hat: &x_hat, b_hat: &b_hat, q_b: &q_b, q_bx: &q_bx };
    /// let vector = DVector::from_row_slice(&[3.0, -1.0]);
    /// assert!(context.fixed_solution(float, &vector, 2)?.q_b[0] < 0.004);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn fixed_solution(
        &mut self,
        float: FloatSolution,
        x: &DVector<f64>,
        fixed: usize,
    ) -> Result<FixedSolution, Error> {
        let (parameters, outcome) =
            fixed::solution(&mut self.engine, float.views(), x.as_slice(), fixed)?;
        let it = FixedSolution::new(parameters, outcome);
        Ok(FixedSolution { outcome: self.concluded(outcome), ..it })
    }

    /// The ambiguity dilution of precision, det(W)^(1/2n), in cycles.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(2, 2, &[0.01, 0.0, 0.0, 0.16]);
    /// assert!((context.adop(&matrix)? - 0.2).abs() < 1e-12);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn adop(&mut self, w: &DMatrix<f64>) -> Result<f64, Error> {
        success::adop(&mut self.engine, view(c"w", w))
    }

    /// A success rate or a bound on it.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let w = DMatrix::from_row_slice(2, 2, &[0.02, 0.01, 0.01, 0.03]);
    /// assert!(context.success_rate(ilsq::SuccessRate::Bootstrapped, &w)?.0 > 0.99);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn success_rate(
        &mut self,
        formula: SuccessRate,
        w: &DMatrix<f64>,
    ) -> Result<(f64, Outcome), Error> {
        let (value, outcome) = success::success_rate(&mut self.engine, view(c"w", w), formula)?;
        Ok((value, self.concluded(outcome)))
    }

    /// Monte Carlo success and failure rates. The same seed gives the same samples.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not. [`Error::BadParameter`] for no samples, or a
    /// rule's number outside its range.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let w = DMatrix::from_row_slice(2, 2, &[0.02, 0.01, 0.01, 0.03]);
    /// assert!(context.simulate_rates(ilsq::Rule::LeastSquares, &w, 1000, 1)?.success.lower > 0.98);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn simulate_rates(
        &mut self,
        rule: Rule,
        w: &DMatrix<f64>,
        samples: u64,
        seed: u64,
    ) -> Result<SimulatedRates, Error> {
        let rates = simulation::rates(&mut self.engine, view(c"w", w), rule, samples, seed)?;
        Ok(SimulatedRates { outcome: self.concluded(rates.outcome), ..rates })
    }

    /// The fixed failure-rate ratio test's threshold, simulated for this W. Take at least
    /// 100 / `failure_rate` samples; fewer than 1 / `failure_rate` are refused.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not. [`Error::BadParameter`] for too few samples, or
    /// a rate outside (0, 1].
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(1, 1, &[0.1]);
    /// assert!(context.simulate_ratio_threshold(&matrix, 0.01, 10_000, 1)?.0 > 3.0);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn simulate_ratio_threshold(
        &mut self,
        w: &DMatrix<f64>,
        failure_rate: f64,
        samples: u64,
        seed: u64,
    ) -> Result<(f64, Outcome), Error> {
        let (value, outcome) = simulation::ratio_threshold(
            &mut self.engine,
            view(c"w", w),
            failure_rate,
            samples,
            seed,
        )?;
        Ok((value, self.concluded(outcome)))
    }

    /// Bootstrapped success rates from the D of LᵀDL. For each k: that of the z from k on, and that of
    /// z(k) if those after it are right.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] unless D is positive.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let (trailing, single) = context.level_success_rates(&DVector::repeat(2, 0.04))?;
    /// assert_eq!(trailing[0], single[0] * single[1]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn level_success_rates(
        &mut self,
        d: &DVector<f64>,
    ) -> Result<(DVector<f64>, DVector<f64>), Error> {
        Ok(success::level_rates(&mut self.engine, d.as_slice())?
            .map(DVector::from_column_slice)
            .into())
    }

    /// The largest β at which [`Estimator::Aperture`] fixes wrongly at no more than `failure_rate`.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not. [`Error::BadParameter`] for a rate outside (0, 1].
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let (beta, _) = context.aperture_for_failure_rate(&DMatrix::repeat(1, 1, 0.09), 0.01)?;
    /// assert!(0.4 < beta && beta < 0.5);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn aperture_for_failure_rate(
        &mut self,
        w: &DMatrix<f64>,
        failure_rate: f64,
    ) -> Result<(f64, Outcome), Error> {
        let (value, outcome) =
            aperture::for_failure_rate(&mut self.engine, view(c"w", w), failure_rate)?;
        Ok((value, self.concluded(outcome)))
    }
}
