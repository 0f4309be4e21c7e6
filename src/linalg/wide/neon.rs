//! Four lanes, with NEON. Its registers hold two doubles, so a vector is a pair of them.

use super::{MOST_LANES, Wide, by_instructions};
use core::arch::aarch64::*;

#[derive(Clone, Copy)]
pub struct Neon(());

impl From<pulp::aarch64::Neon> for Neon {
    fn from(_: pulp::aarch64::Neon) -> Self {
        Self(())
    }
}

type Vector = [float64x2_t; 2];
type Mask = [uint64x2_t; 2];

/// Applies an instruction to the first halves of its operands, and then to the second.
macro_rules! by_halves {
    ($instruction:ident($($operand:expr),*)) => {
        [$instruction($($operand[0]),*), $instruction($($operand[1]),*)]
    };
}

// SAFETY: two `float64x2_t` are four doubles.
unsafe impl Wide for Neon {
    const LANES: usize = 4;
    const HAS_MASKED_ARITHMETIC: bool = false;
    type Vector = Vector;
    type Mask = Mask;
    type Singles = float32x4_t;
    type Quads = Self;

    #[inline(always)]
    fn quads(self) -> Self {
        self
    }

    /// NEON is part of the architecture, so all code is compiled for it.
    #[inline(never)]
    fn run<T>(self, body: impl FnOnce() -> T) -> T {
        body()
    }

    #[inline(always)]
    fn load_part(self, values: &[f64], at: usize) -> Vector {
        let entry = |i: usize| values.get(i).copied().unwrap_or(0.0);
        self.load(&[entry(at), entry(at + 1), entry(at + 2), entry(at + 3)])
    }

    by_instructions! {
        fn splat(x: f64) -> Vector { [vdupq_n_f64(x); 2] }
        fn narrow(a: Vector) -> float32x4_t { vcvt_high_f32_f64(vcvt_f32_f64(a[0]), a[1]) }
        fn widen(a: float32x4_t) -> Vector { [vcvt_f64_f32(vget_low_f32(a)), vcvt_high_f64_f32(a)] }
        fn add(a: Vector, b: Vector) -> Vector { by_halves!(vaddq_f64(a, b)) }
        fn sub(a: Vector, b: Vector) -> Vector { by_halves!(vsubq_f64(a, b)) }
        fn mul(a: Vector, b: Vector) -> Vector { by_halves!(vmulq_f64(a, b)) }
        fn div(a: Vector, b: Vector) -> Vector { by_halves!(vdivq_f64(a, b)) }
        fn add_product(sum: Vector, a: Vector, b: Vector) -> Vector { by_halves!(vfmaq_f64(sum, a, b)) }
        fn sub_product(sum: Vector, a: Vector, b: Vector) -> Vector { by_halves!(vfmsq_f64(sum, a, b)) }
        fn min(a: Vector, b: Vector) -> Vector { by_halves!(vminq_f64(a, b)) }
        fn max(a: Vector, b: Vector) -> Vector { by_halves!(vmaxq_f64(a, b)) }
        fn abs(a: Vector) -> Vector { by_halves!(vabsq_f64(a)) }
        fn times_sign(a: Vector, sign: Vector) -> Vector {
            let (sign, a) = (by_halves!(vreinterpretq_u64_f64(sign)), by_halves!(vreinterpretq_u64_f64(a)));
            let sign = by_halves!(vandq_u64(sign, [vdupq_n_u64(1 << 63); 2]));
            let flipped = by_halves!(veorq_u64(a, sign));
            by_halves!(vreinterpretq_f64_u64(flipped))
        }
        fn round(a: Vector) -> Vector { by_halves!(vrndnq_f64(a)) }
        fn less(a: Vector, b: Vector) -> Mask { by_halves!(vcltq_f64(a, b)) }
        fn equal(a: Vector, b: Vector) -> Mask { by_halves!(vceqq_f64(a, b)) }
        fn is_number(a: Vector) -> Mask { by_halves!(vceqq_f64(a, a)) }
        fn select(mask: Mask, if_set: Vector, otherwise: Vector) -> Vector {
            by_halves!(vbslq_f64(mask, if_set, otherwise))
        }
        fn keep(mask: Mask, a: Vector) -> Vector {
            by_halves!(vbslq_f64(mask, a, [vdupq_n_f64(0.0); 2]))
        }
        fn bits(mask: Mask) -> u32 {
            let lanes = vcombine_u32(vmovn_u64(mask[0]), vmovn_u64(mask[1]));
            let weights = vcombine_u32(vcreate_u32(1 | 2 << 32), vcreate_u32(4 | 8 << 32));
            vaddvq_u32(vandq_u32(lanes, weights))
        }
        fn lanes_of(mask: Mask) -> Vector { by_halves!(vreinterpretq_f64_u64(mask)) }
        fn mask_from(lanes: Vector) -> Mask { by_halves!(vreinterpretq_u64_f64(lanes)) }
        fn shift_up(before: Vector, a: Vector) -> Vector {
            [vextq_f64::<1>(before[1], a[0]), vextq_f64::<1>(a[0], a[1])]
        }
        fn shift_down(a: Vector, after: Vector) -> Vector {
            [vextq_f64::<1>(a[0], a[1]), vextq_f64::<1>(a[1], after[0])]
        }
        fn unzip(pair: [Vector; 2]) -> [Vector; 2] {
            let [[a, b], [c, d]] = pair;
            [[vzip1q_f64(a, b), vzip1q_f64(c, d)], [vzip2q_f64(a, b), vzip2q_f64(c, d)]]
        }
        fn zip(halves: [Vector; 2]) -> [Vector; 2] {
            let [[a, c], [b, d]] = halves;
            [[vzip1q_f64(a, b), vzip2q_f64(a, b)], [vzip1q_f64(c, d), vzip2q_f64(c, d)]]
        }
        fn transpose(rows: &mut [Vector; MOST_LANES]) -> () {
            let [a, b, c, d, ..] = *rows;
            for half in 0..2 {
                rows[2 * half] = [vzip1q_f64(a[half], b[half]), vzip1q_f64(c[half], d[half])];
                rows[2 * half + 1] = [vzip2q_f64(a[half], b[half]), vzip2q_f64(c[half], d[half])];
            }
        }
    }
}
