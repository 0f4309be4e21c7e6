//! Doubles as integers times a power of two, and back.

use super::Matrix;
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero, float::FloatCore};

pub type Rows = Vec<Vec<BigInt>>;

/// An odd integer and an exponent whose product is `value`, or `None` for zero.
fn split(value: f64) -> Option<(BigInt, i64)> {
    assert!(value.is_finite());
    let (mantissa, exponent, sign) = FloatCore::integer_decode(value);
    let zeros = (value != 0.0).then(|| mantissa.trailing_zeros())?;
    Some((BigInt::from(mantissa >> zeros) * sign, i64::from(exponent) + i64::from(zeros)))
}

/// Integers that give `matrix` when they are multiplied by two to the returned power.
pub fn integer_rows(matrix: &Matrix) -> (Rows, i64) {
    let least = matrix.iter().filter_map(|&entry| Some(split(entry)?.1)).min().unwrap_or(0);
    let scaled = |&entry: &f64| split(entry).map_or(BigInt::ZERO, |(odd, at)| odd << (at - least));
    (matrix.row_iter().map(|row| row.iter().map(scaled).collect()).collect(), least)
}

/// ⌊`value`·`factor`·2^`exponent`⌋.
pub fn floor_of_product(value: f64, factor: &BigInt, exponent: i64) -> BigInt {
    split(value).map_or(BigInt::ZERO, |(odd, at)| match at + exponent {
        shift @ 0.. => (odd * factor) << shift,
        shift => (odd * factor) >> -shift,
    })
}

/// `numerator` / `denominator` · 2^`exponent`, to a few units in the last place.
pub fn quotient(numerator: &BigInt, denominator: &BigInt, exponent: i64) -> f64 {
    if numerator.is_zero() {
        return 0.0;
    }
    let leading = |integer: &BigInt| {
        let dropped = integer.bits().saturating_sub(64);
        ((integer >> dropped).to_f64().expect("64 bits"), dropped as i64)
    };
    let ((top, above), (bottom, below)) = (leading(numerator), leading(denominator));
    let power = (exponent + above - below) as i32;
    top / bottom * 2_f64.powi(power / 2) * 2_f64.powi(power - power / 2)
}
