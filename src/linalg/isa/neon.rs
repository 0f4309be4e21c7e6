//! NEON, on AArch64. Its registers hold two doubles, so four lanes take a pair of them.

use super::{Isa, Quad};
use core::arch::aarch64::float64x2_t;

impl Isa for pulp::aarch64::Neon {
    type Lanes = [float64x2_t; 2];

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
        [self.neon.vaddq_f64(a[0], b[0]), self.neon.vaddq_f64(a[1], b[1])]
    }

    #[inline(always)]
    fn sub(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        [self.neon.vsubq_f64(a[0], b[0]), self.neon.vsubq_f64(a[1], b[1])]
    }

    #[inline(always)]
    fn mul(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        [self.neon.vmulq_f64(a[0], b[0]), self.neon.vmulq_f64(a[1], b[1])]
    }

    #[inline(always)]
    fn div(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        [self.neon.vdivq_f64(a[0], b[0]), self.neon.vdivq_f64(a[1], b[1])]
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
