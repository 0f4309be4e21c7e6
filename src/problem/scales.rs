//! The sizes of a matrix's rows, which may differ by many decades.

use crate::error::Result;
use crate::linalg::scratch::Scratch;
use crate::linalg::view::Matrix;

/// The largest magnitude in each row.
pub fn row_scales<'s>(a: Matrix, scratch: &mut Scratch<'s>) -> Result<&'s mut [f64]> {
    let scales: &mut [f64] = scratch.take(a.rows())?;
    for j in 0..a.columns() {
        for (scale, entry) in scales.iter_mut().zip(a.column(j)) {
            *scale = if entry.abs() > *scale { entry.abs() } else { *scale };
        }
    }
    Ok(scales)
}

/// The least power of two that half of the positive `values` do not exceed, by bisection.
pub fn power_above_median(values: &[f64]) -> f64 {
    let power = |exponent: u64| f64::from_bits(exponent << 52);
    let up_to = |limit: f64| values.iter().filter(|&&it| 0.0 < it && it <= limit).count();
    let (half, mut too_low, mut enough) = (up_to(f64::INFINITY).div_ceil(2), 0, 2047);
    while too_low + 1 < enough {
        let middle = (too_low + enough) / 2;
        *(if up_to(power(middle)) < half { &mut too_low } else { &mut enough }) = middle;
    }
    power(enough)
}

/// The greatest power of two that does not exceed a positive, normal `value`.
pub fn power_below(value: f64) -> f64 {
    f64::from_bits(value.to_bits() >> 52 << 52)
}
