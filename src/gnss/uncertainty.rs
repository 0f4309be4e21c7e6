//! Makes the covariance of a fixed solution one that can be believed.

use super::float::Float;
use super::regression::Regression;
use crate::error::{Error, Outcome, Result};
use crate::linalg::scalar::sqrt;
use crate::linalg::view::{Dense, check_result};

/// A negative eigenvalue up to this, relative to the float variances, is our own rounding.
const OWN_ROUNDING: f64 = 1.0 / (1_u64 << 40) as f64;

/// Up to this it is a filter's rounding, which reaches 0.11 in recorded data. More is a mistake.
const FILTER_ROUNDING: f64 = 0.25;

/// Multiplies the covariance `q` by the variance factor, as far as that factor reaches it.
///
/// The factor measures errors in the ambiguities. What `q` inherits from those still open takes it
/// whole. What would be left after a full fix takes it only for its share of phase noise. That
/// share is 1 in a single epoch or a static solution. It is small in a kinematic filter, whose W
/// has averaged many epochs, and is optimistic for that reason, while its position has not.
pub fn inflate(q: &mut Dense, variance_factor: f64, whole: &mut Regression) {
    let spared = (variance_factor - 1.0) * (1.0 - whole.phase_share());
    for i in 0..q.rows {
        for j in 0..=i {
            q.set_symmetric(i, j, variance_factor * q.at(i, j) - spared * whole.covariance(i, j));
        }
    }
}

/// Makes the conditioned covariance `q` positive semi-definite, by adding a multiple of the float
/// variances to its diagonal. The multiple is twice what is needed, because a variance that came
/// out negative is uncertain by at least its own size.
pub fn repair(q: &mut Dense, float: Float) -> Result<Outcome> {
    check_result(q.data)?;
    let mut fails = |shift: f64| first_negative_pivot(q, |i| shift * float.q_b.at(i, i));
    let mut shift = 0.0;
    if fails(shift).is_some() {
        if let Some(i) = fails(FILTER_ROUNDING) {
            return Err(Error::NotPositiveDefinite(float.x_hat.len() + i));
        }
        // The least power of two that suffices, found one bit of its exponent at a time.
        shift = FILTER_ROUNDING;
        for bits in [32, 16, 8, 4, 2, 1] {
            let smaller = shift / (1_u64 << bits) as f64;
            if smaller >= f64::EPSILON && fails(smaller).is_none() {
                shift = smaller;
            }
        }
    }
    for i in 0..q.rows {
        (0..i).for_each(|j| q.set_symmetric(i, j, q.at(i, j)));
        q.set_symmetric(i, i, q.at(i, i) + 2.0 * shift * float.q_b.at(i, i));
    }
    check_result(q.data)?;
    Ok(if shift > OWN_ROUNDING { Outcome::CovarianceRepaired } else { Outcome::Complete })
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
