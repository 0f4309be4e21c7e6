//! A receiver's epoch in one call: decide, fix, and update the real parameters.

use super::ambiguities::Ambiguities;
use super::estimators::first_subset_to_pass;
use super::fixed::{Float, Parameters, condition, parameter_words};
use super::validation::ratio_threshold;
use crate::engine::Engine;
use crate::error::{Outcome, Result};
use crate::linalg::scratch::{Words, vector_words};
use crate::search::best::Best;
use crate::settings::Acceptance;

/// What was fixed, or why nothing was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// All the ambiguities.
    Fixed,
    /// The most precise of the decorrelated ambiguities; the whole set failed the ratio test.
    Partial,
    /// Nothing: the whole set failed the ratio test, and no large enough subset is precise enough.
    /// More epochs or satellites will help.
    WeakModel,
    /// Nothing: the model is strong enough, but no subset passed the ratio test. Suspect a bias, a
    /// cycle slip or an optimistic covariance.
    RatioTooLow,
    /// Nothing: the search reached the node limit or the reduction lost precision.
    Unproven,
}

pub struct Resolved<'e> {
    pub decision: Decision,
    pub x: &'e [f64],
    pub parameters: Parameters<'e>,
    pub fixed: usize,
    /// Of what was fixed, or else of the whole set.
    pub ratio: f64,
    pub success_rate: f64,
    pub outcome: Outcome,
}

pub fn words(n: usize, p: usize) -> Words {
    Ambiguities::words(n, true, false)
        + 2 * vector_words(n)
        + Best::words(n, 2).max(parameter_words(n, p))
}

/// Tries the whole set, and then the subsets that meet the failure rate without any test, largest
/// first. A weaker subset would be one more chance to accept wrong integers.
pub fn resolve<'e>(engine: &'e mut Engine, input: Float) -> Result<Resolved<'e>> {
    let (n, p) = input.check_sizes()?;
    let (work, mut scratch) = engine.begin(words(n, p))?;
    input.check_parameter_entries()?;
    let Acceptance { failure_rate, min_ratio, min_fixed } = work.settings.acceptance;
    let mut float = Ambiguities::new(work, input.w, Some(input.x_hat), true, &mut scratch)?;
    let (x, z) = (scratch.take_padded(n)?, scratch.take(n)?);

    let reliable = float.reliable_levels(1.0 - failure_rate);
    let sizes = [n].into_iter().chain((min_fixed..=reliable.min(n - 1)).rev());
    let threshold = |float: &Ambiguities, size: usize| {
        ratio_threshold(size, float.success_rate(size), failure_rate)
            .unwrap_or(f64::INFINITY)
            .max(min_ratio)
    };
    let (fixed, ratio) = first_subset_to_pass(&mut float, sizes, threshold, z, scratch.nested())?;
    let decision = match fixed {
        0 if float.outcome != Outcome::Complete => Decision::Unproven,
        0 if reliable < min_fixed.min(n) => Decision::WeakModel,
        0 => Decision::RatioTooLow,
        _ if fixed < n => Decision::Partial,
        _ => Decision::Fixed,
    };

    let z = &mut z[..fixed];
    float.unknowns(z, true, x)?;
    z.iter_mut().zip(&*float.basis().target).for_each(|(z, z_hat)| *z -= z_hat);
    let parameters = condition(&float, input, z, &mut scratch)?;
    let success_rate = float.success_rate_of_fix(fixed);
    Ok(Resolved {
        decision,
        x: &x[..n],
        parameters,
        fixed,
        ratio,
        success_rate,
        outcome: float.outcome,
    })
}
