//! The instruction sets that the hot loops are compiled for, and the choice between them.
//!
//! Every set performs the same IEEE operations in the same order, so all give the same integers,
//! ties included. That is why products are fused only where that is exact or cannot decide a tie.

#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod avx2;
#[cfg(all(feature = "std", target_arch = "aarch64"))]
mod neon;

use super::scalar;

/// Four consecutive doubles: the unit in which columns are padded and processed.
pub type Quad = [f64; 4];

pub trait Isa: Copy {
    type Lanes: Copy;

    fn load(self, quad: Quad) -> Self::Lanes;
    fn store(self, lanes: Self::Lanes) -> Quad;
    fn add(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn sub(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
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
    fn sub(self, a: Quad, b: Quad) -> Quad {
        [a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]]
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

/// The instruction set that a call runs on.
#[derive(Clone, Copy, Debug)]
pub enum Cpu {
    Portable,
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    Avx2(pulp::x86::V3),
    #[cfg(all(feature = "std", target_arch = "aarch64"))]
    Neon(pulp::aarch64::Neon),
}

impl Cpu {
    pub fn detect() -> Self {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        if let Some(isa) = pulp::x86::V3::try_new() {
            return Self::Avx2(isa);
        }
        #[cfg(all(feature = "std", target_arch = "aarch64"))]
        if let Some(isa) = pulp::aarch64::Neon::try_new() {
            return Self::Neon(isa);
        }
        Self::Portable
    }
}

/// Runs `body` compiled for AVX2 and FMA, which the token `isa` proves that the processor has.
///
/// The function is declared where the macro is used, so that a profile shows it under that name.
#[cfg(all(feature = "std", target_arch = "x86_64"))]
macro_rules! vectorized {
    ($isa:expr, $body:expr) => {{
        // The bound makes the compiler treat `body` as a plain `FnOnce`. Any other closure is called
        // through a shim that need not be inlined, and would then lose the vector instructions.
        #[inline(always)]
        fn enter<T>(_: pulp::x86::V3, body: impl FnOnce() -> T) -> T {
            #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
            fn avx2<T>(body: impl FnOnce() -> T) -> T {
                body()
            }
            // SAFETY: a `V3` exists only on a processor with these features.
            unsafe { avx2(body) }
        }
        enter(
            $isa,
            #[inline(always)]
            || $body,
        )
    }};
}
#[cfg(all(feature = "std", target_arch = "x86_64"))]
pub(crate) use vectorized;

/// Compiles `body` once for each instruction set and runs the one for `cpu`. Only what is inlined
/// into `body` gets the vector instructions, hence `#[inline(always)]` on whatever takes an `Isa`.
/// Firmware has no such instructions, and saves flash by not inlining the larger functions.
macro_rules! dispatch {
    ($cpu:expr, |$isa:ident| $body:expr) => {
        match $cpu {
            $crate::linalg::isa::Cpu::Portable => {
                let $isa = $crate::linalg::isa::Portable;
                $body
            }
            #[cfg(all(feature = "std", target_arch = "x86_64"))]
            $crate::linalg::isa::Cpu::Avx2($isa) => $crate::linalg::isa::vectorized!($isa, $body),
            // NEON is part of the architecture, so all code is compiled for it.
            #[cfg(all(feature = "std", target_arch = "aarch64"))]
            $crate::linalg::isa::Cpu::Neon($isa) => $body,
        }
    };
}
pub(crate) use dispatch;
