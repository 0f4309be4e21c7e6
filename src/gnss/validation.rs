//! Whether to trust the best point, given the squared norms s₁ ≤ s₂ of the best two.

use super::ratio_table::{FAILURE_RATES, SIZES, STRENGTHS, THRESHOLDS};
use crate::error::{Error, check_unknowns, require};

pub(crate) fn check_threshold(threshold: f64) -> Result<(), Error> {
    require(threshold >= 1.0, c"threshold")
}

pub(crate) fn check_difference(threshold: f64) -> Result<(), Error> {
    require(threshold >= 0.0, c"threshold")
}

fn check_sq_norms(best: f64, second: f64) -> Result<(), Error> {
    require(best >= 0.0 && best.is_finite(), c"best")?;
    require(second >= best, c"second")
}

/// s₂/s₁, which is infinite for a perfect fit.
pub(crate) fn ratio(best: f64, second: f64) -> f64 {
    if best == 0.0 { f64::INFINITY } else { second / best }
}

/// Whether `second` / `best` reaches `threshold`, which is at least 1. A perfect fit passes.
///
/// # Errors
/// [`Error::BadParameter`] unless 0 ≤ `best` ≤ `second` and the threshold is in range.
///
/// ```
/// assert!(ilsq::ratio_test(2.0, 7.0, 3.0)?);
/// # Ok::<(), ilsq::Error>(())
/// ```
pub fn ratio_test(best: f64, second: f64, threshold: f64) -> Result<bool, Error> {
    check_sq_norms(best, second)?;
    check_threshold(threshold)?;
    Ok(ratio(best, second) >= threshold)
}

/// Whether `second` − `best` reaches `threshold`, which is at least 0 (Tiberius and de Jonge).
///
/// # Errors
/// [`Error::BadParameter`] unless 0 ≤ `best` ≤ `second` and the threshold is in range.
///
/// ```
/// assert!(!ilsq::difference_test(2.0, 7.0, 15.0)?);
/// # Ok::<(), ilsq::Error>(())
/// ```
pub fn difference_test(best: f64, second: f64, threshold: f64) -> Result<bool, Error> {
    check_sq_norms(best, second)?;
    check_difference(threshold)?;
    Ok(second - best >= threshold)
}

/// The threshold of Teunissen and Verhagen's fixed failure-rate ratio test, from a table.
///
/// `success_rate` is the bootstrapped one of the n ambiguities. The table covers the failure rates
/// 0.001 and 0.01. Any other of 0.001 or more gets the next stricter of those, unless the model
/// meets it without a test, where the threshold is 1.
///
/// # Errors
/// [`Error::BadParameter`] for a rate above 1, or a failure rate below 0.001.
///
/// ```
/// assert!(ilsq::ratio_threshold(10, 0.9, 0.001)? > 2.0);
/// # Ok::<(), ilsq::Error>(())
/// ```
pub fn ratio_threshold(n: usize, success_rate: f64, failure_rate: f64) -> Result<f64, Error> {
    check_unknowns(n)?;
    require((0.0..=1.0).contains(&success_rate), c"success_rate")?;
    require((FAILURE_RATES[0]..=1.0).contains(&failure_rate), c"failure_rate")?;
    let untested = 1.0 - success_rate;
    if untested <= failure_rate {
        return Ok(1.0);
    }
    // Thresholds fall as n grows, so the next smaller size is safe.
    let column = FAILURE_RATES.partition_point(|&rate| rate <= failure_rate) - 1;
    let row = &THRESHOLDS[column][SIZES.partition_point(|&size| size <= n) - 1];
    let weaker = STRENGTHS.partition_point(|&rate| rate < untested);
    if weaker == STRENGTHS.len() {
        return Ok(row[weaker - 1].into());
    }
    // The logarithms of the threshold and of the untested failure rate are nearly proportional.
    let logarithms = |i: usize| (libm::log(STRENGTHS[i]), libm::log(row[i].into()));
    let ((x0, y0), (x1, y1)) = (logarithms(weaker - 1), logarithms(weaker));
    Ok(libm::exp(y0 + (y1 - y0) * (libm::log(untested) - x0) / (x1 - x0)).max(1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_threshold_rises_with_the_size_or_falls_with_the_weakness() {
        for table in THRESHOLDS {
            assert!(table.iter().all(|row| row.is_sorted()));
            assert!(
                table.is_sorted_by(|small, large| small.iter().zip(large).all(|(a, b)| a >= b))
            );
        }
    }
}
