//! Choosing and judging the pivots of a covariance matrix.

use super::scalar::in_working_range;
use crate::error::MAX_DIMENSION;

/// A conditional variance within rounding of zero is as good as singular. NaN fails too.
#[inline(always)]
pub fn is_usable(pivot: f64, variance: f64) -> bool {
    pivot > f64::EPSILON * variance && in_working_range(pivot)
}

/// The position of the least value. Of equal values the last wins: our indices are reversed, so that
/// is the first in the thesis's order.
#[inline(always)]
pub fn position_of_least(values: &[f64]) -> usize {
    // Positive doubles compare as their bits do. Each value's lowest 14 bits are replaced by its
    // position counted from the end, so that one integer minimum gives both value and position.
    const POSITIONS: u64 = (MAX_DIMENSION.next_power_of_two() - 1) as u64;
    let (mut least, mut tag) = (u64::MAX, POSITIONS);
    for value in values {
        least = least.min(value.to_bits() & !POSITIONS | tag);
        tag = tag.wrapping_sub(1);
    }
    (POSITIONS - (least & POSITIONS)) as usize
}
