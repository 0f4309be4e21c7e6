//! AVX2 and FMA, on x86-64.

use super::{Isa, Quad};

impl Isa for pulp::x86::V3 {
    type Lanes = pulp::f64x4;
    type Mask = pulp::m64x4;

    #[inline(always)]
    fn load(self, quad: Quad) -> Self::Lanes {
        pulp::cast(quad)
    }

    #[inline(always)]
    fn store(self, lanes: Self::Lanes) -> Quad {
        pulp::cast(lanes)
    }

    #[inline(always)]
    fn add(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        self.add_f64x4(a, b)
    }

    #[inline(always)]
    fn sub(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        self.sub_f64x4(a, b)
    }

    #[inline(always)]
    fn mul(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        self.mul_f64x4(a, b)
    }

    #[inline(always)]
    fn div(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        self.div_f64x4(a, b)
    }

    #[inline(always)]
    fn add_product_fast(self, sum: Self::Lanes, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        self.mul_add_f64x4(a, b, sum)
    }

    #[inline(always)]
    fn round_lanes(self, x: Self::Lanes) -> Self::Lanes {
        use core::arch::x86_64::{_MM_FROUND_NO_EXC, _MM_FROUND_TO_NEAREST_INT};
        pulp::cast(
            self.avx._mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(
                pulp::cast(x),
            ),
        )
    }

    #[inline(always)]
    fn less(self, a: Self::Lanes, b: Self::Lanes) -> Self::Mask {
        self.cmp_lt_f64x4(a, b)
    }

    #[inline(always)]
    fn select(self, mask: Self::Mask, if_set: Self::Lanes, otherwise: Self::Lanes) -> Self::Lanes {
        self.select_f64x4(mask, if_set, otherwise)
    }

    #[inline(always)]
    fn count(self, mask: Self::Mask) -> u32 {
        self.avx._mm256_movemask_pd(pulp::cast(mask)).count_ones()
    }

    #[inline(always)]
    fn round(self, x: f64) -> f64 {
        x.round_ties_even()
    }

    #[inline(always)]
    fn product_error(self, a: f64, b: f64) -> f64 {
        a.mul_add(b, -(a * b))
    }
}
