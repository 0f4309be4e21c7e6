//! Rounding without library calls, and the ranges within which doubles are trusted.

/// 2⁵³: doubles hold every integer of smaller magnitude.
pub const INTEGER_LIMIT: f64 = 9_007_199_254_740_992.0;

/// Whether a variance or squared length is far enough from overflow and underflow that its
/// reciprocal, and sums of either, are ordinary doubles.
#[inline(always)]
pub fn in_working_range(square: f64) -> bool {
    (1e-280..=1e280).contains(&square)
}

/// A bound on the relative rounding error of a sum of n costs.
#[inline(always)]
pub fn sum_error(n: usize) -> f64 {
    (n + 8) as f64 * f64::EPSILON
}

/// The nearest integer, ties to even.
#[cfg_attr(feature = "std", inline(always))]
pub fn round(x: f64) -> f64 {
    // Every AArch64 processor has an instruction for this. Elsewhere it could be a library call.
    #[cfg(feature = "std")]
    if cfg!(target_arch = "aarch64") {
        return x.round_ties_even();
    }
    // From here on doubles have no fraction, so the addition does the rounding.
    const WHOLE: f64 = INTEGER_LIMIT / 2.0;
    if x.abs() < WHOLE { ((x.abs() + WHOLE) - WHOLE).copysign(x) } else { x }
}

/// Where an exact half goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halves {
    /// As in the thesis.
    TowardZero,
    /// As in the LAMBDA toolboxes.
    AwayFromZero,
    /// As in RTKLIB, which rounds by floor(x + 0.5).
    Up,
}

impl Halves {
    #[cfg_attr(feature = "std", inline(always))]
    pub fn round(self, x: f64) -> f64 {
        let nearest = round(x);
        if (x - nearest).abs() != 0.5 {
            return nearest;
        }
        match self {
            Self::TowardZero => x - 0.5_f64.copysign(x),
            Self::AwayFromZero => x + 0.5_f64.copysign(x),
            Self::Up => x + 0.5,
        }
    }
}

#[inline(always)]
pub fn floor(x: f64) -> f64 {
    let nearest = round(x);
    if nearest > x { nearest - 1.0 } else { nearest }
}

#[inline(always)]
pub fn ceil(x: f64) -> f64 {
    -floor(-x)
}

#[inline(always)]
pub fn trunc(x: f64) -> f64 {
    floor(x.abs()).copysign(x)
}

#[inline(always)]
pub fn sqrt(x: f64) -> f64 {
    #[cfg(feature = "std")]
    return x.sqrt();
    #[cfg(not(feature = "std"))]
    return libm::sqrt(x);
}

#[inline(always)]
pub fn square(x: f64) -> f64 {
    x * x
}

#[inline(always)]
pub fn sum_of_squares(values: &[f64]) -> f64 {
    values.iter().copied().map(square).sum()
}

/// `x` moved into `[lower, upper]`. Unlike `f64::clamp`, it cannot panic.
#[inline(always)]
pub fn clamp(x: f64, lower: f64, upper: f64) -> f64 {
    let raised = if x < lower { lower } else { x };
    if raised > upper { upper } else { raised }
}

/// Mixes the bits of some doubles. Every bit of the result depends on all of them.
#[inline(always)]
pub fn hash(values: impl Iterator<Item = f64>) -> u32 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |hash: u64, value: f64| {
        (hash.rotate_left(29) ^ value.to_bits().swap_bytes()).wrapping_mul(ODD)
    };
    (mix(values.fold(0, mix), 0.0) >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_agrees_with_the_standard_library() {
        let magnitudes = [0.0, 0.49999999999999994, 0.5, 1.5, 2.5, 7.3, 4503599627370495.5, 1e300];
        for x in magnitudes.into_iter().flat_map(|x: f64| [x, -x]) {
            assert_eq!(round(x), x.round_ties_even());
            assert_eq!(Halves::AwayFromZero.round(x), x.round());
            assert_eq!((floor(x), ceil(x), trunc(x)), (x.floor(), x.ceil(), x.trunc()));
        }
        assert_eq!(Halves::TowardZero.round(-1.5), -1.0);
    }
}
