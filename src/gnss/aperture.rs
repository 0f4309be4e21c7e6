//! The aperture at which Teunissen's aperture bootstrapping keeps a given failure rate.

use super::ambiguities::Ambiguities;
use crate::engine::Engine;
use crate::error::{Outcome, Result};
use crate::linalg::factor::Factor;
use crate::linalg::scalar::{round, sqrt};
use crate::linalg::scratch::{ScratchSize, array_size};
use crate::linalg::view::Matrix;
use crate::progress::Pulse;
use crate::settings::check_failure_rate;

/// A branch that can add less than this share of the rate is counted in full, and not followed.
const NEGLIGIBLE_SHARE: f64 = 1e-6;

const BISECTIONS: usize = 20;

#[derive(Clone, Copy, Default)]
struct Level {
    /// The probability that the levels above accept their integers on the present path.
    mass_above: f64,
    /// An upper bound on the probability that this level and those below accept any integers.
    most_kept: f64,
    /// The present integer less its centre, and the distance to the next integer to try.
    residual: f64,
    step: f64,
}

pub fn scratch_size(n: usize) -> ScratchSize {
    Ambiguities::scratch_size(n, false, false) + array_size::<Level>(n + 1)
}

/// The largest β whose failure rate is at most `failure_rate`. At the node limit it is a smaller one.
pub fn for_failure_rate(
    engine: &mut Engine,
    w: Matrix,
    failure_rate: f64,
) -> Result<(f64, Outcome)> {
    let n = w.order()?;
    check_failure_rate(failure_rate)?;
    let (call, mut scratch) = engine.begin(scratch_size(n))?;
    let float = Ambiguities::new(call, w, None, false, &mut scratch)?;
    if 1.0 - float.success_rate(n) <= failure_rate {
        return Ok((1.0, float.outcome));
    }
    let (levels, mut nodes_left) = (scratch.take(n + 1)?, float.call.nodes_left());
    let (mut low, mut high, allowance) = (0.0, 1.0, nodes_left);
    // Bisection goes on beyond `BISECTIONS` while β is too small for its interval to be precise.
    for step in 0..1000 {
        if step >= BISECTIONS && high - low < 1e-3 * low
            || nodes_left == 0
            || scratch.pulse.is_stopped()
        {
            break;
        }
        let beta = 0.5 * (low + high);
        let passes = fails_within(
            &float.basis().factor,
            beta,
            failure_rate,
            levels,
            (&mut nodes_left, scratch.pulse),
        );
        *(if passes { &mut low } else { &mut high }) = beta;
    }
    float.call.report.nodes += allowance - nodes_left;
    Ok((low.max(f64::MIN_POSITIVE), float.outcome.and(Outcome::of_search(nodes_left > 0))))
}

/// The probability that a normal error of this variance is within β/2 of `residual`.
fn mass(residual: f64, variance: f64, beta: f64) -> f64 {
    let [near, far] =
        [-0.5, 0.5].map(|side| libm::erfc((residual.abs() + side * beta) / sqrt(2.0 * variance)));
    0.5 * (near - far)
}

/// Whether the probability of accepting any wrong integer vector is at most `limit`. Each vector's
/// is the product of its levels' masses, and these are summed depth first.
fn fails_within(
    factor: &Factor,
    beta: f64,
    limit: f64,
    levels: &mut [Level],
    (nodes_left, pulse): (&mut u64, Pulse),
) -> bool {
    let (n, d) = (factor.n(), factor.d());
    levels[n].most_kept = 1.0;
    for k in (0..n).rev() {
        // A level accepts most when its centre is an integer. Beyond a variance of one, it accepts
        // a share β wherever the centre is.
        let accepted = || (-9..=9).map(|z| mass(z.into(), d[k], beta)).sum();
        levels[k].most_kept = levels[k + 1].most_kept * if d[k] > 1.0 { beta } else { accepted() };
    }
    (levels[0].mass_above, levels[0].residual, levels[0].step) = (1.0, 0.0, 1.0);
    let (mut k, mut total) = (0, 0.0);
    while total <= limit && *nodes_left > 0 && !pulse.is_stopped() {
        *nodes_left -= 1;
        pulse.count(1, 60 + n);
        let here = levels[k].mass_above * mass(levels[k].residual, d[k], beta);
        let bound = here * levels[k + 1].most_kept;
        let is_true_path = levels[..=k].iter().all(|level| level.residual == 0.0);
        if k + 1 < n && (is_true_path || bound > NEGLIGIBLE_SHARE * limit) {
            k += 1;
            let centre: f64 = (0..k).map(|j| factor.above(j, k) * levels[j].residual).sum();
            let residual = round(centre) - centre;
            (levels[k].mass_above, levels[k].residual, levels[k].step) =
                (here, residual, 1.0_f64.copysign(-residual));
            continue;
        }
        total += if is_true_path { 0.0 } else { bound };
        // The masses fall off like a normal density, so after one this small the rest are nothing.
        if !is_true_path && bound < 1e-3 * NEGLIGIBLE_SHARE * limit {
            let Some(above) = k.checked_sub(1) else { return total <= limit };
            k = above;
        }
        let Level { residual, step, .. } = levels[k];
        (levels[k].residual, levels[k].step) = (residual + step, -step - 1.0_f64.copysign(step));
    }
    false
}
