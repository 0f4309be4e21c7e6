//! AVX2 and FMA, on x86-64.

use super::{Isa, Quad};

impl Isa for pulp::x86::V3 {
    type Lanes = pulp::f64x4;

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
    fn round(self, x: f64) -> f64 {
        x.round_ties_even()
    }

    #[inline(always)]
    fn product_error(self, a: f64, b: f64) -> f64 {
        a.mul_add(b, -(a * b))
    }
}
