//! Double-double arithmetic (Dekker, Knuth): about 32 digits, for the sums that cancel.

use super::isa::Isa;
use super::scalar::INTEGER_LIMIT;
use crate::error::{Error, Result};

/// The unevaluated sum `high + low`. Normalized numbers compare by their values.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct Extended {
    pub high: f64,
    pub low: f64,
}

impl From<f64> for Extended {
    #[inline(always)]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Extended {
    #[inline(always)]
    fn exact_sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let b_share = high - a;
        Self { high, low: (a - (high - b_share)) + (b - b_share) }
    }

    #[inline(always)]
    pub fn value(self) -> f64 {
        self.high + self.low
    }

    /// The same number with `low` below the last place of `high`.
    #[inline(always)]
    pub fn normalized(self) -> Self {
        Self::exact_sum(self.high, self.low)
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }

    /// `self + x`, not normalized.
    #[inline(always)]
    pub fn add(self, x: f64) -> Self {
        let sum = Self::exact_sum(self.high, x);
        Self { high: sum.high, low: self.low + sum.low }
    }

    /// `self + other`, normalized.
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let sum = self.add(other.high);
        Self::exact_sum(sum.high, sum.low + other.low)
    }

    /// `self − other`, normalized.
    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    /// `self + a * b`, not normalized.
    #[inline(always)]
    pub fn add_product<I: Isa>(self, isa: I, a: f64, b: f64) -> Self {
        let sum = Self::exact_sum(self.high, a * b);
        Self { high: sum.high, low: self.low + (sum.low + isa.product_error(a, b)) }
    }

    /// `self + a * b` for normalized factors, not normalized.
    #[inline(always)]
    pub fn add_extended_product<I: Isa>(self, isa: I, a: Self, b: Self) -> Self {
        let sum = self.add_product(isa, a.high, b.high);
        Self { high: sum.high, low: sum.low + (a.high * b.low + a.low * b.high) }
    }

    /// `self / divisor` for a normalized divisor, normalized.
    #[inline(always)]
    pub fn divided<I: Isa>(self, isa: I, divisor: Self) -> Self {
        let quotient = self.value() / divisor.high;
        let remainder = self.add_extended_product(isa, (-quotient).into(), divisor);
        Self::exact_sum(quotient, remainder.value() / divisor.high)
    }
}

/// The sum of the pairs' products, rounded once.
#[inline(always)]
pub fn accurate_dot<I: Isa>(isa: I, pairs: impl Iterator<Item = (f64, f64)>) -> f64 {
    let mut sum = Extended::default();
    for (a, b) in pairs {
        sum = sum.add_product(isa, a, b);
    }
    sum.value()
}

/// The sum of the products of pairs of integers, exactly, or an error if it reaches 2⁵³.
pub fn exact_dot(mut pairs: impl Iterator<Item = (f64, f64)>) -> Result<f64> {
    let whole = |x: f64| (x.abs() < i64::MAX as f64).then(|| i128::from(x as i64));
    let sum = pairs.try_fold(0_i128, |sum, (a, b)| sum.checked_add(whole(a)? * whole(b)?));
    let sum = sum.and_then(|sum| i64::try_from(sum).ok()).map(|sum| sum as f64);
    sum.filter(|sum| sum.abs() < INTEGER_LIMIT).ok_or(Error::NotRepresentable)
}

/// `high + low += scale * x`, entry by entry.
#[inline(always)]
pub fn add_scaled_extended<I: Isa>(
    isa: I,
    high: &mut [f64],
    low: &mut [f64],
    scale: f64,
    x: &[f64],
) {
    for ((high, low), &x) in high.iter_mut().zip(low).zip(x) {
        let sum = Extended { high: *high, low: *low }.add_product(isa, scale, x);
        (*high, *low) = (sum.high, sum.low);
    }
}
