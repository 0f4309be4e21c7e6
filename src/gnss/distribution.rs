//! The normal and χ² distributions.

use crate::linalg::scalar::sqrt;

/// The probability that a normal error of this variance rounds to zero.
pub fn rounds_to_zero(variance: f64) -> f64 {
    libm::erf(1.0 / sqrt(8.0 * variance))
}

/// The bootstrapped success rate of levels with these conditional variances (Teunissen).
pub fn bootstrapped_success_rate(variances: &[f64]) -> f64 {
    variances.iter().map(|&d| rounds_to_zero(d)).product()
}

/// One less that rate, accurate when it is tiny, with the variances multiplied by `factor`.
pub fn bootstrapped_failure_rate(variances: &[f64], factor: f64) -> f64 {
    // A level more precise than this fails less often than 10⁻²⁸.
    const NEGLIGIBLE: f64 = 0.002;
    let relevant = variances.iter().map(|d| d * factor).filter(|&d| d > NEGLIGIBLE);
    relevant.fold(0.0, |rate, d| rate + (1.0 - rate) * libm::erfc(1.0 / sqrt(8.0 * d)))
}

/// The logarithm of the integral of t^(n/2 − 1)·exp(−t·x/2) over t from 0 to 1. This is the lower
/// incomplete gamma function without the factors that would underflow.
pub fn ln_unit_gamma(n: usize, x: f64) -> f64 {
    let (a, half) = (n as f64 / 2.0, x / 2.0);
    if half >= a {
        return libm::lgamma(a) + libm::log(chi_squared_tails(n, x).0) - a * libm::log(half);
    }
    let (mut sum, mut next, mut s) = (0.0, 1.0 / a, a);
    while next > f64::EPSILON * sum {
        (sum, s) = (sum + next, s + 1.0);
        next *= half / s;
    }
    libm::log(sum) - half
}

/// P(χ²(n) ≤ x) and P(χ²(n) > x), the smaller of them to full relative accuracy.
pub fn chi_squared_tails(n: usize, x: f64) -> (f64, f64) {
    let (a, half) = (n as f64 / 2.0, x / 2.0);
    if half == f64::INFINITY {
        return (1.0, 0.0);
    }
    // half^s·e^(−half) / Γ(s + 1), which steps either tail from s to s + 1.
    let term = |s: f64| libm::exp(s * libm::log(half) - half - libm::lgamma(s + 1.0));
    if half < a {
        let (mut sum, mut next, mut s) = (0.0, term(a), a);
        while next > f64::EPSILON * sum {
            (sum, s) = (sum + next, s + 1.0);
            next *= half / s;
        }
        return (sum, 1.0 - sum);
    }
    let (mut sum, mut next, mut s) = (0.0, term(a - 1.0), a - 1.0);
    while s >= 0.0 && next > f64::EPSILON * sum {
        (sum, next, s) = (sum + next, next * s / half, s - 1.0);
    }
    let upper = if n % 2 == 1 { sum + libm::erfc(sqrt(half)) } else { sum };
    (1.0 - upper, upper)
}

/// The x that χ²(n) exceeds with probability `tail`, which must be in (0, 1).
pub fn chi_squared_quantile(n: usize, tail: f64) -> f64 {
    // Laurent and Massart's bound.
    let (mut low, mut high) = (0.0, 2.0 * n as f64 - 3.0 * libm::log(tail));
    for _ in 0..60 {
        let middle = 0.5 * (low + high);
        *(if chi_squared_tails(n, middle).1 > tail { &mut low } else { &mut high }) = middle;
    }
    high
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_match_the_printed_tables() {
        let table = [
            (1, 0.05, 3.841),
            (2, 0.001, 13.816),
            (5, 0.99, 0.554),
            (10, 0.95, 3.940),
            (25, 0.01, 44.314),
            (100, 0.001, 149.449),
        ];
        for (n, tail, quantile) in table {
            assert!((chi_squared_quantile(n, tail) - quantile).abs() < 1e-3, "n = {n}");
        }
        assert!((rounds_to_zero(0.25) - 0.682_689_492).abs() < 1e-9);
    }
}
