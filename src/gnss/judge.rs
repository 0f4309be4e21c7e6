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

/// The same for a subset. It is lower because there are many subsets.
const SUBSET_DOUBT: f64 = 5.0;

/// How often floats with no integer nature may pass as the whole set, and as any of the subsets, in
/// multiples of the failure rate.
const WHOLE_COINCIDENCE: f64 = 12.0;
const SUBSET_COINCIDENCE: f64 = 6.0;

/// Fewer ambiguities than this are taken to be integers on trust. They cannot show otherwise: even
/// right ones would fail the test for coincidence most of the time.
const LEAST_TESTABLE: usize = 4;

/// How often wrong integers are accepted when W is right. `untested` bounds the failure rate of least
/// squares without any test, and the test accepts every candidate whose doubt is at most `doubt`.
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
    /// The best point's squared distance for each ambiguity, which is near 1 if W is right.
    pub misfit: f64,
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
            misfit: distances.best / variances.len() as f64,
            posterior,
            model_failure_rate,
            success_rate: 1.0 - inflated,
        }
    }
}

/// Judges the whole set first, and then the subsets in turn. Those come in one or two series: the
/// caller's ranked ambiguities, and the decorrelated levels.
pub struct Judge {
    acceptance: Acceptance,
    has_subsets: bool,
    /// What the sets so far have left of the failure rate.
    budget: f64,
    /// The part of the failure rate that is set aside for a second series of subsets.
    reserve: f64,
    /// Each series' part of `SUBSET_COINCIDENCE`.
    series_share: f64,
    /// Counts the whole set and the subsets of the present series.
    sets_judged: u32,
    /// Whether some set was precise enough to meet the failure rate without any test.
    pub saw_strong_model: bool,
}

impl Judge {
    pub fn new(acceptance: Acceptance, n: usize) -> Self {
        let (budget, has_subsets) = (acceptance.failure_rate, acceptance.min_fixed < n);
        Self {
            acceptance,
            has_subsets,
            budget,
            reserve: 0.0,
            series_share: 1.0,
            sets_judged: 0,
            saw_strong_model: false,
        }
    }

    /// Divides what the whole set has left between two series of subsets. Otherwise the first, with
    /// each subset taking half of the rest, would leave the second almost nothing.
    pub fn expect_second_series(&mut self) {
        self.budget *= 0.5;
        (self.reserve, self.series_share) = (self.budget, 0.5);
    }

    /// Begins the last series, which gets the reserve and whatever the first did not spend.
    pub fn begin_last_series(&mut self) {
        self.budget += core::mem::take(&mut self.reserve);
        self.sets_judged = 1;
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
            j => self.series_share * SUBSET_COINCIDENCE / (j * (j + 1.0)),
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

#[cfg(test)]
mod tests {
    use super::*;

    const SURE: Posterior =
        Posterior { doubt: 0.0, bias: 0.0, variance_factor: 1.0, coincidence: 0.0 };

    fn evidence(model_failure_rate: f64, posterior: Posterior) -> Evidence {
        Evidence {
            size: 4,
            ratio: 2.0,
            misfit: 1.0,
            posterior,
            model_failure_rate,
            success_rate: 1.0,
        }
    }

    /// A judge that has rejected sets with these untested failure rates.
    fn after(failure_rate: f64, min_fixed: usize, rejected: &[f64]) -> Judge {
        let mut judge = Judge::new(Acceptance { failure_rate, min_ratio: 2.0, min_fixed }, 9);
        for &rate in rejected {
            assert!(!judge.accepts(&evidence(rate, Posterior { doubt: 0.9, ..SURE })));
        }
        judge
    }

    #[test]
    fn each_limit_is_where_the_manual_says() {
        type Field = fn(f64) -> Posterior;
        let doubt: Field = |doubt| Posterior { doubt, ..SURE };
        let bias: Field = |bias| Posterior { bias, ..SURE };
        let coincidence: Field = |coincidence| Posterior { coincidence, ..SURE };
        // The setting, the sets before, the model's untested rate, and the limit of one field.
        let limits: [(f64, &[f64], f64, Field, f64); 12] = [
            (1e-3, &[], 0.0, doubt, 0.02),
            (1e-3, &[0.0], 0.0, doubt, 0.005),
            (1e-5, &[], 0.0, doubt, 0.002),
            (1e-5, &[], 0.0, bias, 0.02),
            (1e-2, &[0.0], 0.0, bias, 0.2),
            (1e-3, &[], 0.0, coincidence, 0.012),
            (1e-3, &[0.0, 0.0, 0.0], 0.0, coincidence, 0.0005),
            (1e-3, &[], 0.008, doubt, 0.0099),
            (1e-3, &[], 0.5, doubt, 0.00316),
            (1e-3, &[0.5], 0.5, doubt, 0.000399),
            (1e-3, &[0.0035, 0.5], 0.5, doubt, 0.000499),
            (0.1, &[], 0.2, doubt, 0.1876),
        ];
        for (setting, before, untested, field, limit) in limits {
            let passes =
                |value| after(setting, 4, before).accepts(&evidence(untested, field(value)));
            assert!(passes(0.99 * limit) && !passes(1.01 * limit), "{setting} {before:?} {limit}");
        }
    }

    #[test]
    fn the_whole_set_has_the_whole_budget_when_it_is_alone_and_none_when_it_is_skipped() {
        let weak = |doubt| evidence(0.5, Posterior { doubt, ..SURE });
        assert!(
            after(1e-3, 9, &[]).accepts(&weak(0.0039))
                && !after(1e-3, 8, &[]).accepts(&weak(0.0039))
        );
        let mut judge = after(1e-3, 4, &[]);
        judge.skip();
        assert!(judge.is_affordable(&weak(0.0019)) && !judge.is_affordable(&weak(0.0021)));
    }

    #[test]
    fn two_series_of_subsets_have_half_of_the_limits_each() {
        let weak = |doubt| evidence(0.5, Posterior { doubt, ..SURE });
        let by_chance = |coincidence| evidence(0.0, Posterior { coincidence, ..SURE });
        let mut judge = after(1e-3, 4, &[0.5]);
        judge.expect_second_series();
        for _series in 0..2 {
            assert!(judge.is_affordable(&weak(0.00019)) && !judge.is_affordable(&weak(0.00021)));
            assert!(judge.is_convincing(&by_chance(0.0014)));
            assert!(!judge.is_convincing(&by_chance(0.0016)));
            assert!((0..20).all(|_| !judge.accepts(&weak(0.9))));
            judge.begin_last_series();
        }
    }

    #[test]
    fn the_ratio_and_the_size_and_the_strength_count() {
        let (mut judge, sure) = (after(1e-3, 4, &[0.0011]), evidence(0.0, SURE));
        assert!(!judge.saw_strong_model && !judge.accepts(&Evidence { ratio: 1.99, ..sure }));
        assert!(judge.saw_strong_model);
        assert!(judge.accepts(&Evidence {
            size: 3,
            ..evidence(0.0, Posterior { coincidence: 0.5, ..SURE })
        }));
        assert!(is_hopeless(&[1e-4, 0.1, 0.05]) && !is_hopeless(&[1e-4, 0.06, 0.05]));
    }
}
