//! The instruction sets that the hot loops are compiled for, and the choice between them.
//!
//! Every set performs the same IEEE operations in the same order, so results agree bit for bit,
//! ties included. That is why products are not fused, except where the fused result is exact.

use super::scalar;

/// Four consecutive doubles: the unit in which columns are padded and processed.
pub type Quad = [f64; 4];

pub trait Isa: Copy {
    type Lanes: Copy;

    fn load(self, quad: Quad) -> Self::Lanes;
    fn store(self, lanes: Self::Lanes) -> Quad;
    fn add(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn mul(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn div(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;

    /// The nearest integer, ties to even.
    fn round(self, x: f64) -> f64;

    /// The rounding error of `a * b`, exactly.
    fn product_error(self, a: f64, b: f64) -> f64;

    #[inline(always)]
    fn splat(self, x: f64) -> Self::Lanes {
        self.load([x; 4])
    }

    /// `sum + a * b`, rounded twice.
    #[inline(always)]
    fn add_product(self, sum: Self::Lanes, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        self.add(sum, self.mul(a, b))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Isa for Portable {
    type Lanes = Quad;

    #[inline(always)]
    fn load(self, quad: Quad) -> Quad {
        quad
    }

    #[inline(always)]
    fn store(self, lanes: Quad) -> Quad {
        lanes
    }

    #[inline(always)]
    fn add(self, a: Quad, b: Quad) -> Quad {
        [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]]
    }

    #[inline(always)]
    fn mul(self, a: Quad, b: Quad) -> Quad {
        [a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]]
    }

    #[inline(always)]
    fn div(self, a: Quad, b: Quad) -> Quad {
        [a[0] / b[0], a[1] / b[1], a[2] / b[2], a[3] / b[3]]
    }

    #[inline(always)]
    fn round(self, x: f64) -> f64 {
        scalar::round(x)
    }

    /// Dekker's product: the halves have 26 bits, so their products are exact.
    #[inline(always)]
    fn product_error(self, a: f64, b: f64) -> f64 {
        let halves = |x: f64| {
            let spread = x * 134_217_729.0;
            let high = spread - (spread - x);
            (high, x - high)
        };
        let ((a_high, a_low), (b_high, b_low)) = (halves(a), halves(b));
        ((a_high * b_high - a * b) + a_high * b_low + a_low * b_high) + a_low * b_low
    }
}

/// AVX2 and FMA.
#[cfg(all(feature = "std", target_arch = "x86_64"))]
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

/// The instruction set that a call runs on.
#[derive(Clone, Copy, Debug)]
pub enum Cpu {
    Portable,
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    Avx2(pulp::x86::V3),
}

impl Cpu {
    pub fn detect() -> Self {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        if let Some(isa) = pulp::x86::V3::try_new() {
            return Self::Avx2(isa);
        }
        Self::Portable
    }
}

/// Compiles `body` once for each instruction set and runs the one for `cpu`. Only what is inlined
/// into `body` gets the vector instructions, hence `#[inline(always)]` on whatever takes an `Isa`.
macro_rules! dispatch {
    ($cpu:expr, |$isa:ident| $body:expr) => {
        match $cpu {
            $crate::linalg::isa::Cpu::Portable => {
                let $isa = $crate::linalg::isa::Portable;
                $body
            }
            #[cfg(all(feature = "std", target_arch = "x86_64"))]
            $crate::linalg::isa::Cpu::Avx2($isa) => $isa.vectorize(
                #[inline(always)]
                || $body,
            ),
        }
    };
}
pub(crate) use dispatch;
