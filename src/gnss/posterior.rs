//! The probability that the best point is the true one, when the scale of W is in doubt.
//!
//! The float solution is taken to be normal with covariance v·W, for an unknown variance factor v.
//! A point at squared distance s then has the likelihood exp(−s/2v) / √det(2πvW). That is averaged
//! over a prior on v, which has most of its weight at 1 and the rest in a Pareto distribution. The
//! Pareto tail is so heavy that it also stands for floats with no integer nature, for which v is
//! very large. Both averages have closed forms in the incomplete gamma function.
//!
//! A bias on one signal, such as a half-cycle slip, is not an error of scale. It is a hypothesis of
//! its own: that the float may be anywhere along the line through the best two points.

use super::distribution::{chi_squared_tails, ln_unit_gamma};
use crate::linalg::scalar::{sqrt, square};
use core::f64::consts::TAU;
use libm::{exp, lgamma, log};

/// The prior probability that v is exactly 1.
const WEIGHT_AT_ONE: f64 = 0.6;

/// Otherwise v exceeds t with the probability √(`LEAST_FACTOR` / t). The least factor is below 1
/// because single-epoch filters are often pessimistic.
const LEAST_FACTOR: f64 = 0.0625;

/// The prior probability of a bias somewhere. Each of the n directions gets an equal share.
const BIAS_WEIGHT: f64 = 0.002;

/// Squared distances in the metric of W.
#[derive(Clone, Copy)]
pub struct Distances {
    /// From the float solution to the best point and to the second best.
    pub best: f64,
    pub second: f64,
    /// Between those two points.
    pub apart: f64,
}

#[derive(Clone, Copy)]
pub struct Posterior {
    /// The probability that the best point is wrong.
    pub doubt: f64,
    /// The probability of a bias between the best two points, against the best being right.
    pub bias: f64,
    /// The estimate of v if the best point is right. It is never below 1.
    pub variance_factor: f64,
    /// At most this share of floats with no integer nature lie as near to an integer point. It is
    /// the volume of the ellipsoid that reaches the best point.
    pub coincidence: f64,
}

impl Posterior {
    /// `variances` is the D of any reduction of W.
    pub fn new(variances: &[f64], distances: Distances) -> Self {
        let Distances { best, second, apart } = distances;
        let n = variances.len();
        let ln_peak = -0.5 * (n as f64 * log(TAU) + ln_product(variances));
        let ([at_one, in_tail], rival) = (ln_likelihoods(n, best), ln_likelihoods(n, second));
        // Likelihoods are relative to the larger of the best point's two, so that none overflows.
        let reference = at_one.max(in_tail);
        let [at_one, in_tail] = [at_one, in_tail].map(|it| exp(it - reference));
        let others = exp(log(mass_beyond(n, second)) - ln_peak - reference);
        let total =
            |[at_one, in_tail]: [f64; 2]| exp(at_one - reference) + exp(in_tail - reference);
        // With a bias, only the residual across the line counts, and the density along it is one.
        let across = (best - square(apart + best - second) / (4.0 * apart)).max(0.0);
        let biased =
            BIAS_WEIGHT / n as f64 * total(ln_likelihoods(n - 1, across)) * sqrt(TAU / apart);
        let (right, wrong) = (at_one + in_tail, total(rival) + others);

        // The mean of v within the tail, but for the cut at the least factor.
        let tail_estimate = best / (n as f64 - 1.0).max(1.0);
        let half_n = 0.5 * n as f64;
        let coincidence = exp(half_n * log(0.5 * best) - ln_peak - lgamma(half_n + 1.0)).min(1.0);
        let estimate = (at_one + in_tail * tail_estimate) / right;
        Self {
            doubt: 1.0 / (1.0 + right / wrong),
            bias: 1.0 / (1.0 + right / biased),
            variance_factor: estimate.max(1.0),
            coincidence,
        }
    }
}

/// The logarithm of the product. One logarithm for each factor would take a tenth of an epoch's time.
fn ln_product(factors: &[f64]) -> f64 {
    let (mut sum, mut product) = (0.0, 1.0);
    for &factor in factors {
        if !(1e-300..1e300).contains(&(product * factor)) {
            (sum, product) = (sum + log(product), 1.0);
        }
        product *= factor;
    }
    sum + log(product)
}

/// The logarithms of a point's likelihood times √det(2πW), from v = 1 and from the tail.
fn ln_likelihoods(n: usize, sq_distance: f64) -> [f64; 2] {
    let tail =
        ln_unit_gamma(n + 1, sq_distance / LEAST_FACTOR) - 0.5 * n as f64 * log(LEAST_FACTOR);
    [log(WEIGHT_AT_ONE) - 0.5 * sq_distance, log(0.5 * (1.0 - WEIGHT_AT_ONE)) + tail]
}

/// The summed likelihood of the points beyond `sq_radius`. There is one integer point in each unit
/// of volume, so the sum is near the probability that the error itself is that long.
fn mass_beyond(n: usize, sq_radius: f64) -> f64 {
    let (scaled, half_n) = (sq_radius / LEAST_FACTOR, 0.5 * n as f64);
    let from_larger_factors =
        exp(half_n * log(0.5 * scaled) + ln_unit_gamma(n + 1, scaled) - lgamma(half_n));
    let in_tail = chi_squared_tails(n, scaled).1 + from_larger_factors;
    WEIGHT_AT_ONE * chi_squared_tails(n, sq_radius).1 + (1.0 - WEIGHT_AT_ONE) * in_tail
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Averages `of(v)` over the prior by the midpoint rule in ln v.
    fn averaged(of: impl Fn(f64) -> f64) -> f64 {
        let step = 1e-3;
        let tail = (0..80_000)
            .map(|i| (f64::from(i) + 0.5) * step)
            .map(|t| 0.5 * exp(-0.5 * t) * step * of(LEAST_FACTOR * exp(t)));
        WEIGHT_AT_ONE * of(1.0) + (1.0 - WEIGHT_AT_ONE) * tail.sum::<f64>()
    }

    #[test]
    fn the_closed_forms_equal_numerical_integration() {
        let cases = [
            (1, 0.01, 0.0, 100.0),
            (4, 0.02, 3.0, 30.0),
            (9, 1e-3, 200.0, 700.0),
            (30, 0.02, 25.0, 38.0),
        ];
        for (n, d, best, second) in cases {
            let density = |n: usize, s: f64| {
                averaged(|v| exp(-s / (2.0 * v) - 0.5 * n as f64 * log(TAU * v * d)))
            };
            // The two points are a unit step apart.
            let posterior =
                Posterior::new(&[d; 30][..n], Distances { best, second, apart: 1.0 / d });
            let along = square(0.5 - 0.5 * d * (second - best)) / d;
            let biased = BIAS_WEIGHT / n as f64 * density(n - 1, (best - along).max(0.0));
            let wrong = density(n, second) + averaged(|v| chi_squared_tails(n, second / v).1);
            for (probability, weight) in [(posterior.doubt, wrong), (posterior.bias, biased)] {
                assert!(
                    (probability * (density(n, best) + weight) / weight - 1.0).abs() < 1e-4,
                    "n = {n}"
                );
            }
        }
    }

    #[test]
    fn the_coincidence_is_the_volume_of_an_ellipsoid() {
        let area =
            Posterior::new(&[0.01, 0.04], Distances { best: 3.0, second: 30.0, apart: 25.0 })
                .coincidence;
        assert!((area - 0.5 * TAU * 3.0 * 0.1 * 0.2).abs() < 1e-12);
    }

    #[test]
    fn the_variance_factor_follows_the_misfit_but_not_below_one() {
        let factor = |best: f64| {
            Posterior::new(&[1e-4; 12], Distances { best, second: 1e4, apart: 1e4 }).variance_factor
        };
        assert_eq!([0.0, 3.0].map(factor), [1.0; 2]);
        assert!(factor(12.0) < 1.05 && (factor(330.0) - 30.0).abs() < 1e-9);
    }
}
