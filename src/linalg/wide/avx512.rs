//! Eight lanes, with AVX-512.

use super::avx2::Avx2;
use super::{MOST_LANES, Wide, by_instructions, unroll};
use core::arch::x86_64::*;
use std::arch::is_x86_feature_detected;

#[derive(Clone, Copy)]
pub struct Avx512(Avx2);

impl Avx512 {
    #[inline]
    pub fn detect(avx2: Avx2) -> Option<Self> {
        let is_present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512bw");
        (is_present && !cfg!(ilsq_without = "avx512")).then_some(Self(avx2))
    }
}

type Vector = __m512d;

// SAFETY: an `__m512d` is eight doubles.
unsafe impl Wide for Avx512 {
    const LANES: usize = 8;
    const HAS_MASKED_ARITHMETIC: bool = true;
    type Vector = Vector;
    type Mask = __mmask8;
    type Singles = __m256;
    type Quads = Avx2;

    #[inline(always)]
    fn quads(self) -> Avx2 {
        self.0
    }

    #[inline(always)]
    fn run<T>(self, body: impl FnOnce() -> T) -> T {
        #[inline(never)]
        #[target_feature(
            enable = "avx512f,avx512dq,avx512vl,avx512bw,avx2,fma,bmi1,bmi2,lzcnt,popcnt"
        )]
        fn avx512<T>(body: impl FnOnce() -> T) -> T {
            body()
        }
        // SAFETY: `detect` has found the first four features, and an `Avx2` proves the others.
        unsafe { avx512(body) }
    }

    #[inline(always)]
    fn load_part(self, values: &[f64], at: usize) -> Vector {
        let mask = (1_u32 << values.len().saturating_sub(at).min(8)) - 1;
        // SAFETY: the mask admits only indices within `values`, and other lanes are not read.
        unsafe { _mm512_maskz_loadu_pd(mask as u8, values.as_ptr().wrapping_add(at)) }
    }

    by_instructions! {
        fn splat(x: f64) -> Vector { _mm512_set1_pd(x) }
        fn narrow(a: Vector) -> __m256 { _mm512_cvtpd_ps(a) }
        fn widen(a: __m256) -> Vector { _mm512_cvtps_pd(a) }
        fn add(a: Vector, b: Vector) -> Vector { _mm512_add_pd(a, b) }
        fn sub(a: Vector, b: Vector) -> Vector { _mm512_sub_pd(a, b) }
        fn mul(a: Vector, b: Vector) -> Vector { _mm512_mul_pd(a, b) }
        fn div(a: Vector, b: Vector) -> Vector { _mm512_div_pd(a, b) }
        fn add_product(sum: Vector, a: Vector, b: Vector) -> Vector { _mm512_fmadd_pd(a, b, sum) }
        fn sub_product(sum: Vector, a: Vector, b: Vector) -> Vector { _mm512_fnmadd_pd(a, b, sum) }
        fn min(a: Vector, b: Vector) -> Vector { _mm512_min_pd(a, b) }
        fn max(a: Vector, b: Vector) -> Vector { _mm512_max_pd(a, b) }
        fn abs(a: Vector) -> Vector { _mm512_abs_pd(a) }
        fn times_sign(a: Vector, sign: Vector) -> Vector {
            _mm512_xor_pd(a, _mm512_and_pd(_mm512_set1_pd(-0.0), sign))
        }
        fn round(a: Vector) -> Vector {
            _mm512_roundscale_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(a)
        }
        fn less(a: Vector, b: Vector) -> __mmask8 { _mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b) }
        fn equal(a: Vector, b: Vector) -> __mmask8 { _mm512_cmp_pd_mask::<_CMP_EQ_OQ>(a, b) }
        fn is_number(a: Vector) -> __mmask8 { _mm512_cmp_pd_mask::<_CMP_ORD_Q>(a, a) }
        fn select(mask: __mmask8, if_set: Vector, otherwise: Vector) -> Vector {
            _mm512_mask_blend_pd(mask, otherwise, if_set)
        }
        fn keep(mask: __mmask8, a: Vector) -> Vector { _mm512_maskz_mov_pd(mask, a) }
        fn bits(mask: __mmask8) -> u32 { mask.into() }
        fn lanes_of(mask: __mmask8) -> Vector { _mm512_castsi512_pd(_mm512_movm_epi64(mask)) }
        fn mask_from(lanes: Vector) -> __mmask8 { _mm512_movepi64_mask(_mm512_castpd_si512(lanes)) }
        fn shift_up(before: Vector, a: Vector) -> Vector {
            _mm512_castsi512_pd(_mm512_alignr_epi64::<7>(_mm512_castpd_si512(a), _mm512_castpd_si512(before)))
        }
        fn shift_down(a: Vector, after: Vector) -> Vector {
            _mm512_castsi512_pd(_mm512_alignr_epi64::<1>(_mm512_castpd_si512(after), _mm512_castpd_si512(a)))
        }
        fn unzip(pair: [Vector; 2]) -> [Vector; 2] {
            [
                _mm512_permutex2var_pd(pair[0], _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), pair[1]),
                _mm512_permutex2var_pd(pair[0], _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), pair[1]),
            ]
        }
        fn zip(halves: [Vector; 2]) -> [Vector; 2] {
            [
                _mm512_permutex2var_pd(halves[0], _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), halves[1]),
                _mm512_permutex2var_pd(halves[0], _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), halves[1]),
            ]
        }
        fn transpose(rows: &mut [Vector; MOST_LANES]) -> () {
            // Each of three steps takes neighbouring vectors, and puts their even pieces in vector i
            // and their odd ones in vector i + 4. A piece is one lane in the first step, and then two.
            let mut sorted = *rows;
            unroll!(i in 0..4 => {
                sorted[i] = _mm512_unpacklo_pd(rows[2 * i], rows[2 * i + 1]);
                sorted[i + 4] = _mm512_unpackhi_pd(rows[2 * i], rows[2 * i + 1]);
            });
            unroll!(_step in 0..2 => {
                let before = sorted;
                unroll!(i in 0..4 => {
                    sorted[i] = _mm512_shuffle_f64x2::<0x88>(before[2 * i], before[2 * i + 1]);
                    sorted[i + 4] = _mm512_shuffle_f64x2::<0xdd>(before[2 * i], before[2 * i + 1]);
                });
            });
            *rows = sorted;
        }
    }
}
