//! A receiver's epoch in one call: decide, fix, and update the real parameters.

use super::ambiguities::Ambiguities;
use super::float::{FloatEpoch, Parameters};
use super::judge::Evidence;
use super::ranking::{Ranking, Sorted};
use super::regression::Regression;
use super::trials::{OnAcceptance, SUBSET_PORTION, Trials, WHOLE_PORTION, thinned, try_levels};
use super::{fixed, uncertainty};
use crate::engine::Engine;
use crate::error::{Outcome, Result};
use crate::linalg::cholesky::Inverse;
use crate::linalg::isa::Cpu;
use crate::linalg::scratch::{Room, Scratch, ScratchSize, array_size, vector_size};
use crate::linalg::view::check_result;
use crate::problem::covariance::Covariance;
use crate::search::best::Best;
use crate::search::tree::Tree;
use crate::solve::quadratic::spare_scratch_size;

/// A full fix needs the gains Q_bx·W⁻¹. `fast::band` lends its factor of W for that, which saves a
/// second factorization. The gains must outlive the solve, and a context has no room for them, so they
/// go on the stack. It holds this many: enough for nine parameters and 56 ambiguities.
const LENT_GAINS: usize = if cfg!(has_lanes) { 9 * 56 } else { 0 };

/// What was fixed, or why nothing was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// All the ambiguities.
    Fixed,
    /// The best ranked ambiguities, or the most precise combinations of them.
    Partial,
    /// Nothing: no set was accepted, and none is precise enough to be sure of. More epochs or
    /// satellites will help.
    WeakModel,
    /// Nothing: the model is strong enough, but no candidate stands out from its rivals. Suspect a
    /// bias, a cycle slip or floats that are not integers.
    RatioTooLow,
    /// Nothing: a search reached the node limit, was stopped or lost precision.
    Unproven,
}

/// The float solution, as it is updated by a fix.
pub struct Fix<'e> {
    /// The n ambiguities, followed by padding.
    pub x: &'e mut [f64],
    /// Which entries of `x` are integers.
    pub is_fixed: &'e mut [bool],
    pub parameters: Parameters<'e>,
    /// The number of ambiguities, or of their combinations, that are fixed.
    pub fixed: usize,
}

pub struct Resolved<'e> {
    pub decision: Decision,
    pub fix: Fix<'e>,
    /// Of what was fixed, or else of the whole set.
    pub evidence: Evidence,
    pub outcome: Outcome,
}

pub fn scratch_size(n: usize, p: usize, is_ranked: bool, room: Room) -> ScratchSize {
    let (trial, regression) = (Trials::scratch_size(n, room), Regression::scratch_size(n, p));
    let subsets = if is_ranked {
        Sorted::scratch_size(n, p) + vector_size(n) + trial.max(regression + vector_size(n))
    } else {
        // A subset leaves out at least one level.
        let search = Best::scratch_size(n, 2) + Tree::scratch_size(n - 1, false);
        let conditioning = vector_size(n) + fixed::condition_scratch_size(n, p);
        Ambiguities::own_scratch_size(n, true)
            + search.max(conditioning).max(Covariance::reduction_scratch_size(n))
    };
    let fix = Parameters::scratch_size(p) + subsets.max(regression);
    vector_size(n) + array_size::<bool>(n) + trial.max(fix)
}

/// Tries the whole set, and then ever smaller subsets: those of the `ranking`, and without one or as
/// a fallback the most precise of the decorrelated ambiguities. One judge sees them all, so they share
/// one failure rate.
pub fn resolve<'e>(
    engine: &'e mut Engine,
    input: FloatEpoch,
    ranking: Option<Ranking>,
) -> Result<Resolved<'e>> {
    let (n, p) = input.check_sizes()?;
    let tries_levels = ranking.is_none() || engine.settings.combination_fallback;
    // With the fallback, the ranked subsets and the levels use the same memory one after the other.
    let (call, mut scratch) = engine.begin_with_spare(spare_scratch_size(n), |room| {
        scratch_size(n, p, ranking.is_some(), room).max(scratch_size(n, p, !tries_levels, room))
    })?;
    input.check_parameter_entries()?;
    ranking.map_or(Ok(()), |ranking| ranking.check(n))?;
    let (x, is_fixed) = (scratch.take_padded(n)?, scratch.take(n)?);

    let (mut trials, mut gains, mut whole) = (Trials::new(call, n), [0.0; LENT_GAINS], None);
    let mut unused_gains = gains.get_mut(..n * p).filter(|_| p > 0);
    let mut regress = |evidence: &Evidence, inverse: &mut dyn Inverse| {
        let inflates = evidence.posterior.variance_factor > 1.0;
        whole = unused_gains.take().map(|gains| Regression::new(input, inverse, gains, inflates));
    };
    let on_acceptance = (LENT_GAINS != 0).then_some(&mut regress as OnAcceptance);
    let (mut evidence, accepted) = trials.try_ambiguities(
        (input.w, input.x_hat),
        WHOLE_PORTION,
        x,
        on_acceptance,
        scratch.nested(),
    )?;
    let mut fix = Fix { x, is_fixed, parameters: Parameters::new(input, &mut scratch)?, fixed: 0 };
    let mut open_misfit = 0.0;
    if accepted {
        fix.is_fixed.fill(true);
        fix.fixed = n;
    } else {
        fix.x[..n].copy_from_slice(input.x_hat);
        let has_subsets = trials.call.settings.acceptance.min_fixed < n;
        if let Some(ranking) = ranking.filter(|_| has_subsets)
            && let Some(of_subset) = fix.by_rank(&mut trials, input, ranking, scratch.nested())?
        {
            evidence = of_subset;
        } else if has_subsets
            && tries_levels
            && let Some(of_subset) = fix.by_levels(&mut trials, input, scratch.nested())?
        {
            // The combinations that pass are the part that fits, so their misfit says too little
            // about the others. The whole set's covers those too.
            (open_misfit, evidence) = (evidence.misfit, of_subset);
        }
    }

    let (cpu, factor) = (trials.call.cpu, evidence.posterior.variance_factor);
    let repaired =
        fix.finish_parameters(cpu, input, whole, [factor, factor.max(open_misfit)], scratch)?;
    let (decision, outcome) = match fix.fixed {
        0 if trials.call.pulse.is_stopped() => (Decision::Unproven, Outcome::Stopped),
        0 if trials.outcome != Outcome::Complete => (Decision::Unproven, trials.outcome),
        0 if trials.judge.saw_strong_model => (Decision::RatioTooLow, repaired),
        0 => (Decision::WeakModel, repaired),
        _ => (if accepted { Decision::Fixed } else { Decision::Partial }, repaired),
    };
    Ok(Resolved { decision, fix, evidence, outcome })
}

impl Fix<'_> {
    /// Fixes the most precise of the decorrelated ambiguities, if some are accepted.
    fn by_levels(
        &mut self,
        trials: &mut Trials,
        input: FloatEpoch,
        mut scratch: Scratch,
    ) -> Result<Option<Evidence>> {
        trials.judge.begin_last_series();
        let mut scratch = scratch.nested();
        let mut float =
            Ambiguities::within_limit(trials.call.reborrow(), input.w, input.x_hat, &mut scratch)?;
        let z = &mut self.x[..float.n()];
        let found = match float.outcome {
            Outcome::Complete => try_levels(&mut float, &mut trials.judge, z, scratch.nested())?,
            _ => None,
        };
        trials.outcome = trials.outcome.and(float.outcome);
        let Some((size, evidence)) = found else {
            z.copy_from_slice(input.x_hat);
            return Ok(None);
        };

        let z = scratch.take_copy(&z[..size])?;
        float.unknowns(z, true, self.x)?;
        self.is_fixed
            .iter_mut()
            .enumerate()
            .for_each(|(i, fixed)| *fixed = float.is_determined(i, size));
        self.fixed = size;
        z.iter_mut().zip(&*float.basis().target).for_each(|(z, z_hat)| *z -= z_hat);
        fixed::condition(&float, input, z, &mut self.parameters, scratch)?;
        Ok(Some(evidence))
    }

    /// Fixes the best groups of the caller's own ambiguities, if some are accepted.
    fn by_rank(
        &mut self,
        trials: &mut Trials,
        input: FloatEpoch,
        ranking: Ranking,
        mut scratch: Scratch,
    ) -> Result<Option<Evidence>> {
        if trials.call.settings.combination_fallback {
            trials.judge.expect_second_series();
        }
        let sorted = Sorted::new(input, ranking, &mut scratch)?;
        let (x, min_fixed) =
            (scratch.take(input.x_hat.len())?, trials.call.settings.acceptance.min_fixed);
        for size in thinned(sorted.subset_sizes()).take_while(|&size| size >= min_fixed) {
            if trials.call.nodes_left() == 0 {
                trials.outcome = trials.outcome.and(Outcome::NodeLimit);
                break;
            }
            let FloatEpoch { w, x_hat, .. } = sorted.float.leading(size);
            if let (evidence, true) = scratch.pulse.aside(|| {
                trials.try_ambiguities((w, x_hat), SUBSET_PORTION, x, None, scratch.nested())
            })? {
                self.condition_on_leading(trials.call.cpu, &sorted, &x[..size], scratch)?;
                return Ok(Some(evidence));
            }
        }
        Ok(None)
    }

    /// Takes `integers` for the first ambiguities of `sorted`, and conditions the rest on them.
    // Inlined, this would add to firmware's peak stack.
    #[cfg_attr(not(feature = "std"), inline(never))]
    fn condition_on_leading(
        &mut self,
        cpu: Cpu,
        sorted: &Sorted,
        integers: &[f64],
        mut scratch: Scratch,
    ) -> Result<()> {
        let (all, size) = (sorted.float, integers.len());
        let (regression, mut cholesky) =
            Regression::with_own_factor(cpu, all.leading(size), false, &mut scratch)?;
        regression.condition(integers, &mut self.parameters);
        let weights = scratch.take_copy(integers)?;
        weights.iter_mut().zip(all.x_hat).for_each(|(x, x_hat)| *x -= x_hat);
        cholesky.solve(weights);
        for (k, &i) in sorted.order.iter().enumerate() {
            let shift =
                || all.w.column(k).iter().zip(&*weights).map(|(w, weight)| w * weight).sum::<f64>();
            self.x[i] = if k < size { integers[k] } else { all.x_hat[k] + shift() };
            self.is_fixed[i] = k < size;
        }
        self.fixed = size;
        check_result(self.x)
    }

    /// Conditions the parameters on a full fix, and makes any fix's covariance believable. Returns
    /// whether that needed a repair. Without a fix the float solution stays as it came. `whole` is the
    /// regression on all the ambiguities, if the solve has lent its factor. The two factors are those
    /// of `uncertainty::inflate`.
    fn finish_parameters(
        &mut self,
        cpu: Cpu,
        input: FloatEpoch,
        whole: Option<Regression>,
        [variance_factor, open_factor]: [f64; 2],
        mut scratch: Scratch,
    ) -> Result<Outcome> {
        if self.fixed == 0 || input.b_hat.is_empty() {
            return Ok(Outcome::Complete);
        }
        let (is_full, inflates) = (self.fixed == input.x_hat.len(), open_factor > 1.0);
        if !(is_full || inflates) {
            return uncertainty::repair(&mut self.parameters.q_b, input);
        }
        let whole = match whole {
            Some(whole) => whole,
            None => Regression::with_own_factor(cpu, input, inflates, &mut scratch)?.0,
        };
        if is_full {
            whole.condition(self.x, &mut self.parameters);
        }
        check_result(self.parameters.b)?;
        let outcome = uncertainty::repair(&mut self.parameters.q_b, input)?;
        if inflates {
            uncertainty::inflate(&mut self.parameters.q_b, variance_factor, open_factor, &whole);
        }
        check_result(self.parameters.q_b.data).map(|()| outcome)
    }
}
