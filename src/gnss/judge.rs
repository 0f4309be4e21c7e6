//! The decision to accept a set of integers, with one failure budget for all the sets of an epoch.
//!
//! The first test keeps the caller's failure rate when W is right: accepting every candidate as good
//! as this one must cost no more than the set's share of that rate. The others are guards that hold
//! however strong the model claims to be: against a wrong scale, against a bias on one signal, and
//! against floats with no integer nature.

use super::distribution::bootstrapped_failure_rate;
use super::posterior::{Distances, Posterior};
use super::validation::ratio;
use crate::linalg::scalar::sqrt;
use crate::settings::Acceptance;

/// The guards below are multiples of the failure rate from this rate up. Under it they tighten only
/// with its square root, because a prior with a heavy tail never allows near certainty.
const USUAL_FAILURE_RATE: f64 = 0.001;

/// The part of the failure rate that the whole set leaves for the subsets.
const SUBSET_SHARE: f64 = 0.2;

/// The most doubt that the whole set may have, in multiples of the failure rate. Most accepted
/// candidates are far better than the limit, so it can exceed the rate itself.
const WHOLE_DOUBT: f64 = 20.0;

/// The same for a subset, which is held to less because there are many of them.
const SUBSET_DOUBT: f64 = 5.0;

/// How often floats with no integer nature may pass as the whole set, and as any of the subsets, in
/// multiples of the failure rate.
const WHOLE_COINCIDENCE: f64 = 12.0;
const SUBSET_COINCIDENCE: f64 = 6.0;

/// Fewer ambiguities than this are taken to be integers on trust. They cannot show otherwise: even
/// right ones would fail the test for coincidence most of the time.
const LEAST_TESTABLE: usize = 4;

/// How often wrong integers are accepted when W is right, if least squares fails at `untested` at
/// most and any candidate within `doubt` is accepted.
///
/// Asking for a likelihood ratio cuts the chance of each wrong point by at least the ratio's square
/// root (Chernoff). The other term covers weak models, where a doubt near the limit is the
/// exception. It is an envelope of simulations, which `benches/fixing.rs` repeats.
fn failure_rate(untested: f64, doubt: f64) -> f64 {
    let odds = if doubt < 0.5 { doubt / (1.0 - doubt) } else { 1.0 };
    (untested * sqrt(odds)).min((0.25 + doubt) * doubt)
}

/// What the best two points of one set say.
#[derive(Clone, Copy)]
pub struct Evidence {
    size: usize,
    pub ratio: f64,
    pub posterior: Posterior,
    /// The bootstrapped failure rate of W as given. Least squares fails no more often.
    pub model_failure_rate: f64,
    /// The bootstrapped success rate of W times the variance factor.
    pub success_rate: f64,
}

impl Evidence {
    /// `variances` is the D of the set after some reduction.
    pub fn new(variances: &[f64], distances: Distances) -> Self {
        let posterior = Posterior::new(variances, distances);
        let model_failure_rate = bootstrapped_failure_rate(variances, 1.0);
        let inflated = match posterior.variance_factor {
            1.0 => model_failure_rate,
            factor => bootstrapped_failure_rate(variances, factor),
        };
        Self {
            size: variances.len(),
            ratio: ratio(distances.best, distances.second),
            posterior,
            model_failure_rate,
            success_rate: 1.0 - inflated,
        }
    }
}

/// Judges the whole set first, and then the subsets in turn.
pub struct Judge {
    acceptance: Acceptance,
    has_subsets: bool,
    /// What the sets so far have left of the failure rate.
    budget: f64,
    sets_judged: u32,
    /// Whether some set was precise enough to meet the failure rate without any test.
    pub saw_strong_model: bool,
}

impl Judge {
    pub fn new(acceptance: Acceptance, n: usize) -> Self {
        let (budget, has_subsets) = (acceptance.failure_rate, acceptance.min_fixed < n);
        Self { acceptance, has_subsets, budget, sets_judged: 0, saw_strong_model: false }
    }

    /// What the next set may spend of the budget. A subset gets half of what is left.
    fn allowance(&self) -> f64 {
        match self.sets_judged {
            0 if self.has_subsets => self.budget * (1.0 - SUBSET_SHARE * (1.0 - self.budget)),
            0 => self.budget,
            _ => 0.5 * self.budget,
        }
    }

    fn guard_rate(&self) -> f64 {
        let rate = self.acceptance.failure_rate;
        rate.max(sqrt(rate * USUAL_FAILURE_RATE))
    }

    fn doubt_limit(&self) -> f64 {
        let multiple = if self.sets_judged == 0 { WHOLE_DOUBT } else { SUBSET_DOUBT };
        multiple * self.guard_rate()
    }

    /// Whether the data favour the candidate enough, whatever the strength of the model.
    pub fn is_convincing(&self, evidence: &Evidence) -> bool {
        // The shares 1 / (j·(j + 1)) of the subsets sum to one.
        let multiple = match f64::from(self.sets_judged) {
            0.0 => WHOLE_COINCIDENCE,
            j => SUBSET_COINCIDENCE / (j * (j + 1.0)),
        };
        let Posterior { doubt, bias, coincidence, .. } = evidence.posterior;
        doubt <= self.doubt_limit()
            && bias <= WHOLE_DOUBT * self.guard_rate().max(USUAL_FAILURE_RATE)
            && (evidence.size < LEAST_TESTABLE || coincidence <= multiple * self.guard_rate())
            && evidence.ratio >= self.acceptance.min_ratio
    }

    /// Whether accepting candidates as good as this one fits the next set's allowance.
    pub fn is_affordable(&self, evidence: &Evidence) -> bool {
        failure_rate(evidence.model_failure_rate, evidence.posterior.doubt) <= self.allowance()
    }

    /// Decides on the next set, and charges the budget for the attempt. The charge depends on the
    /// model alone: it is what the most doubtful candidate that could pass would cost.
    pub fn accepts(&mut self, evidence: &Evidence) -> bool {
        let accepted = self.is_convincing(evidence) && self.is_affordable(evidence);
        self.budget -=
            failure_rate(evidence.model_failure_rate, self.doubt_limit()).min(self.allowance());
        self.saw_strong_model |= evidence.model_failure_rate <= self.acceptance.failure_rate;
        self.sets_judged += 1;
        accepted
    }

    /// Passes over the whole set, if it is next, without judging it. That costs no budget.
    pub fn skip(&mut self) {
        self.sets_judged = self.sets_judged.max(1);
    }
}

/// Whether the last levels are so weak that some wrong point is usually nearer than the true one,
/// even when all the levels before them are right.
pub fn is_hopeless(variances: &[f64]) -> bool {
    use core::f64::consts::{E, TAU};
    let mut ln_volume = 0.0;
    variances.iter().rev().any(|&d| {
        ln_volume += libm::log(TAU * E * d);
        ln_volume > 0.0
    })
}
