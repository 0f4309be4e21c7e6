//! Makes the covariance of a fixed solution one that can be believed.

use super::float::FloatEpoch;
use super::regression::Regression;
use crate::error::{Error, Outcome, Result};
use crate::linalg::scalar::sqrt;
use crate::linalg::view::{Dense, check_result};

/// A negative eigenvalue up to this, relative to the float variances, is ilsq's own rounding.
const OWN_ROUNDING: f64 = 1.0 / (1_u64 << 40) as f64;

/// Up to this it is a filter's rounding, which reaches 0.11 in recorded data.
const FILTER_ROUNDING: f64 = 0.25;

/// A filter with dynamics can lose the definiteness of q_b itself, by 2.5 times its largest entry in
/// recorded data. Beyond this many times, the cause is more likely a wrong layout or unit.
const FILTER_DRIFT: f64 = 100.0;

/// Enlarges the conditioned covariance `q` to allow for an optimistic W.
///
/// `q` is the sum of two parts. One comes from the ambiguities that are not fixed, and is multiplied by
/// `open_factor`, which is at least `variance_factor`. The other would remain after a full fix, and only
/// its share of phase noise is multiplied by `variance_factor`. That share is 1 in a single epoch or a
/// static solution. It is small in a kinematic filter. There W is optimistic because it has averaged
/// many epochs, and the position has not been averaged.
pub fn inflate(q: &mut Dense, variance_factor: f64, open_factor: f64, whole: &Regression) {
    let spared =
        open_factor - variance_factor + (variance_factor - 1.0) * (1.0 - whole.phase_share());
    for i in 0..q.rows {
        for j in 0..=i {
            q.set_symmetric(i, j, open_factor * q.at(i, j) - spared * whole.covariance(i, j));
        }
    }
}

/// Makes the conditioned covariance `q` positive semi-definite, by adding to its diagonal. It adds
/// twice what is needed, because a variance that came out negative is uncertain by at least its own
/// size.
///
/// Rounding is mended in proportion to the float variances, which respects each parameter's unit.
/// After more than rounding those may be near zero or negative themselves, so all get the same.
pub fn repair(q: &mut Dense, float: FloatEpoch) -> Result<Outcome> {
    check_result(q.data)?;
    let entries = (0..q.rows).flat_map(|i| (0..=i).map(move |j| float.q_b.at(i, j).abs()));
    let largest = entries.fold(0.0, f64::max);
    let outcome = match add_to_diagonal(q, &|i| float.q_b.at(i, i), FILTER_ROUNDING) {
        Ok(shift) if shift <= OWN_ROUNDING => Outcome::Complete,
        Ok(_) => Outcome::CovarianceRepaired,
        Err(_) => {
            add_to_diagonal(q, &|_| largest, FILTER_DRIFT)
                .map_err(|i| Error::NotPositiveDefinite(float.x_hat.len() + i))?;
            Outcome::CovarianceRepaired
        }
    };
    check_result(q.data).map(|()| outcome)
}

/// Finds, to a factor of two, the least multiple of `scale` that makes `q` semi-definite when added to
/// its diagonal. Adds twice that, and returns the multiple. If `limit` is not enough, returns the
/// parameter at fault and keeps q's lower triangle.
fn add_to_diagonal(
    q: &mut Dense,
    scale: &dyn Fn(usize) -> f64,
    limit: f64,
) -> core::result::Result<f64, usize> {
    let mut fails = |shift: f64| first_negative_pivot(q, |i| shift * scale(i));
    let mut shift = 0.0;
    if fails(shift).is_some() {
        fails(limit).map_or(Ok(()), Err)?;
        // The number of halvings is found one bit at a time.
        shift = limit;
        for bits in [32, 16, 8, 4, 2, 1] {
            let smaller = shift / (1_u64 << bits) as f64;
            if smaller >= f64::EPSILON && fails(smaller).is_none() {
                shift = smaller;
            }
        }
    }
    for i in 0..q.rows {
        (0..i).for_each(|j| q.set_symmetric(i, j, q.at(i, j)));
        q.set_symmetric(i, i, q.at(i, i) + 2.0 * shift * scale(i));
    }
    Ok(shift)
}

/// Where Cholesky's method fails on `q` with `added` to its diagonal. A parameter with no variance
/// and no covariance is allowed. The factor overwrites the entries above q's diagonal.
fn first_negative_pivot(q: &mut Dense, added: impl Fn(usize) -> f64) -> Option<usize> {
    let overlap =
        |q: &Dense, i: usize, j: usize| (0..i).map(|k| q.at(k, i) * q.at(k, j)).sum::<f64>();
    (0..q.rows).find(|&i| {
        let pivot = q.at(i, i) + added(i) - overlap(q, i, i);
        for j in i + 1..q.rows {
            let entry = q.at(j, i) - overlap(q, i, j);
            q.column_mut(j)[i] = if entry == 0.0 { 0.0 } else { entry / sqrt(pivot) };
        }
        !(pivot >= 0.0)
    })
}
