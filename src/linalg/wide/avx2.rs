//! Four lanes, with AVX2 and FMA.

use super::{MOST_LANES, Wide, by_instructions};
use core::arch::x86_64::*;

#[derive(Clone, Copy)]
pub struct Avx2(());

impl From<pulp::x86::V3> for Avx2 {
    fn from(_: pulp::x86::V3) -> Self {
        Self(())
    }
}

type Vector = __m256d;

// SAFETY: an `__m256d` is four doubles.
unsafe impl Wide for Avx2 {
    const LANES: usize = 4;
    const HAS_MASKED_ARITHMETIC: bool = false;
    type Vector = Vector;
    type Mask = Vector;
    type Singles = __m128;
    type Quads = Self;

    #[inline(always)]
    fn quads(self) -> Self {
        self
    }

    #[inline(always)]
    fn run<T>(self, body: impl FnOnce() -> T) -> T {
        #[inline(never)]
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
        fn avx2<T>(body: impl FnOnce() -> T) -> T {
            body()
        }
        // SAFETY: `self` was made from a `V3`, which exists only on a processor with these features.
        unsafe { avx2(body) }
    }

    #[inline(always)]
    fn load_part(self, values: &[f64], at: usize) -> Vector {
        // SAFETY: the mask admits only indices within `values`, and other lanes are not read.
        unsafe {
            let left = _mm256_set1_epi64x(values.len().saturating_sub(at) as i64);
            let mask = _mm256_cmpgt_epi64(left, _mm256_setr_epi64x(0, 1, 2, 3));
            _mm256_maskload_pd(values.as_ptr().wrapping_add(at), mask)
        }
    }

    by_instructions! {
        fn splat(x: f64) -> Vector { _mm256_set1_pd(x) }
        fn narrow(a: Vector) -> __m128 { _mm256_cvtpd_ps(a) }
        fn widen(a: __m128) -> Vector { _mm256_cvtps_pd(a) }
        fn add(a: Vector, b: Vector) -> Vector { _mm256_add_pd(a, b) }
        fn sub(a: Vector, b: Vector) -> Vector { _mm256_sub_pd(a, b) }
        fn mul(a: Vector, b: Vector) -> Vector { _mm256_mul_pd(a, b) }
        fn div(a: Vector, b: Vector) -> Vector { _mm256_div_pd(a, b) }
        fn add_product(sum: Vector, a: Vector, b: Vector) -> Vector { _mm256_fmadd_pd(a, b, sum) }
        fn sub_product(sum: Vector, a: Vector, b: Vector) -> Vector { _mm256_fnmadd_pd(a, b, sum) }
        fn min(a: Vector, b: Vector) -> Vector { _mm256_min_pd(a, b) }
        fn max(a: Vector, b: Vector) -> Vector { _mm256_max_pd(a, b) }
        fn abs(a: Vector) -> Vector { _mm256_andnot_pd(_mm256_set1_pd(-0.0), a) }
        fn times_sign(a: Vector, sign: Vector) -> Vector {
            _mm256_xor_pd(a, _mm256_and_pd(_mm256_set1_pd(-0.0), sign))
        }
        fn round(a: Vector) -> Vector {
            _mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(a)
        }
        fn less(a: Vector, b: Vector) -> Vector { _mm256_cmp_pd::<_CMP_LT_OQ>(a, b) }
        fn equal(a: Vector, b: Vector) -> Vector { _mm256_cmp_pd::<_CMP_EQ_OQ>(a, b) }
        fn is_number(a: Vector) -> Vector { _mm256_cmp_pd::<_CMP_ORD_Q>(a, a) }
        fn select(mask: Vector, if_set: Vector, otherwise: Vector) -> Vector {
            _mm256_blendv_pd(otherwise, if_set, mask)
        }
        fn keep(mask: Vector, a: Vector) -> Vector { _mm256_and_pd(mask, a) }
        fn bits(mask: Vector) -> u32 { _mm256_movemask_pd(mask) as u32 }
        fn lanes_of(mask: Vector) -> Vector { mask }
        fn mask_from(lanes: Vector) -> Vector { lanes }
        fn shift_up(before: Vector, a: Vector) -> Vector {
            _mm256_shuffle_pd::<0b0101>(_mm256_permute2f128_pd::<0x21>(before, a), a)
        }
        fn shift_down(a: Vector, after: Vector) -> Vector {
            _mm256_shuffle_pd::<0b0101>(a, _mm256_permute2f128_pd::<0x21>(a, after))
        }
        fn unzip(pair: [Vector; 2]) -> [Vector; 2] {
            let low = _mm256_permute2f128_pd::<0x20>(pair[0], pair[1]);
            let high = _mm256_permute2f128_pd::<0x31>(pair[0], pair[1]);
            [_mm256_unpacklo_pd(low, high), _mm256_unpackhi_pd(low, high)]
        }
        fn zip(halves: [Vector; 2]) -> [Vector; 2] {
            let (low, high) = (_mm256_unpacklo_pd(halves[0], halves[1]), _mm256_unpackhi_pd(halves[0], halves[1]));
            [_mm256_permute2f128_pd::<0x20>(low, high), _mm256_permute2f128_pd::<0x31>(low, high)]
        }
        fn transpose(rows: &mut [Vector; MOST_LANES]) -> () {
            let even = [_mm256_unpacklo_pd(rows[0], rows[1]), _mm256_unpacklo_pd(rows[2], rows[3])];
            let odd = [_mm256_unpackhi_pd(rows[0], rows[1]), _mm256_unpackhi_pd(rows[2], rows[3])];
            rows[0] = _mm256_permute2f128_pd::<0x20>(even[0], even[1]);
            rows[1] = _mm256_permute2f128_pd::<0x20>(odd[0], odd[1]);
            rows[2] = _mm256_permute2f128_pd::<0x31>(even[0], even[1]);
            rows[3] = _mm256_permute2f128_pd::<0x31>(odd[0], odd[1]);
        }
    }
}
