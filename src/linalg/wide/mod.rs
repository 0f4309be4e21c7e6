//! Vectors of the processor's full width, for code that has a separate piece of work in each lane.
//!
//! Unlike those of `isa`, these operations differ in their last bits from one instruction set to the
//! next, so what uses them must leave near ties to other code. Only what is inlined into
//! [`Wide::run`] gets the instructions, hence `#[inline(always)]` on whatever takes a `Wide`.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;

#[cfg(test)]
pub mod model_tests;

#[cfg(target_arch = "aarch64")]
pub use neon::Neon;
#[cfg(target_arch = "x86_64")]
pub use {avx2::Avx2, avx512::Avx512};

/// No vector has more lanes.
pub const MOST_LANES: usize = 8;

/// A value of this type is the proof that the processor has its instructions.
///
/// # Safety
/// `LANES` must be four or eight, and `Vector` must be laid out as that many doubles, with any bits allowed.
pub unsafe trait Wide: Copy + 'static {
    /// Four or eight.
    const LANES: usize;
    /// Whether an instruction can leave the lanes outside a mask alone at no cost.
    const HAS_MASKED_ARITHMETIC: bool;

    type Vector: Copy;
    /// One truth value a lane.
    type Mask: Copy;
    /// A vector in single precision.
    type Singles: Copy;
    /// The same processor, with vectors of four lanes.
    type Quads: Wide;

    fn quads(self) -> Self::Quads;

    /// Runs `body` as a function of its own, compiled for these instructions.
    fn run<T>(self, body: impl FnOnce() -> T) -> T;

    fn splat(self, x: f64) -> Self::Vector;
    /// The entries of `values` from `at` on. Those past the end are not read, and give zero.
    fn load_part(self, values: &[f64], at: usize) -> Self::Vector;
    fn narrow(self, a: Self::Vector) -> Self::Singles;
    fn widen(self, a: Self::Singles) -> Self::Vector;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn div(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `sum + a * b`, rounded once.
    fn add_product(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `sum − a * b`, rounded once.
    fn sub_product(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// If one operand is NaN, `min` and `max` may return either: x86 gives `b`, and NEON gives the NaN.
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn abs(self, a: Self::Vector) -> Self::Vector;
    /// `a`, negated where `sign` has its sign bit set, as −0 does.
    fn times_sign(self, a: Self::Vector, sign: Self::Vector) -> Self::Vector;
    /// The nearest integers, ties to even.
    fn round(self, a: Self::Vector) -> Self::Vector;

    fn less(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    fn is_number(self, a: Self::Vector) -> Self::Mask;
    fn select(
        self,
        mask: Self::Mask,
        if_set: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector;
    /// Zero outside the mask.
    fn keep(self, mask: Self::Mask, a: Self::Vector) -> Self::Vector;
    /// Lane 0 gives the lowest bit.
    fn bits(self, mask: Self::Mask) -> u32;
    /// A mask as a vector that `mask_from` turns back, lane by lane.
    fn lanes_of(self, mask: Self::Mask) -> Self::Vector;
    fn mask_from(self, lanes: Self::Vector) -> Self::Mask;

    /// `a` moved up one lane, with the last lane of `before` coming in.
    fn shift_up(self, before: Self::Vector, a: Self::Vector) -> Self::Vector;
    /// `a` moved down one lane, with the first lane of `after` coming in.
    fn shift_down(self, a: Self::Vector, after: Self::Vector) -> Self::Vector;
    /// The even and the odd entries of two consecutive vectors.
    fn unzip(self, pair: [Self::Vector; 2]) -> [Self::Vector; 2];
    /// The reverse of `unzip`.
    fn zip(self, even_and_odd: [Self::Vector; 2]) -> [Self::Vector; 2];
    /// Transposes the first `LANES` vectors.
    fn transpose(self, rows: &mut [Self::Vector; MOST_LANES]);

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.splat(0.0)
    }

    /// The first `LANES` entries of `values`.
    #[inline(always)]
    fn load(self, values: &[f64]) -> Self::Vector {
        // SAFETY: the slice has a vector's size, and any doubles are a vector.
        unsafe { values[..Self::LANES].as_ptr().cast::<Self::Vector>().read_unaligned() }
    }

    #[inline(always)]
    fn scalars(vectors: &[Self::Vector]) -> &[f64] {
        // SAFETY: a vector is `LANES` doubles.
        unsafe { core::slice::from_raw_parts(vectors.as_ptr().cast(), vectors.len() * Self::LANES) }
    }

    #[inline(always)]
    fn scalars_mut(vectors: &mut [Self::Vector]) -> &mut [f64] {
        let len = vectors.len() * Self::LANES;
        // SAFETY: a vector is `LANES` doubles, and any doubles are a vector.
        unsafe { core::slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), len) }
    }

    #[inline(always)]
    fn lanes(vector: &Self::Vector) -> &[f64] {
        Self::scalars(core::slice::from_ref(vector))
    }

    /// Each lane holds its own index.
    #[inline(always)]
    fn indices(self) -> Self::Vector {
        self.load(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0])
    }
}

/// Defines methods of `Wide` whose bodies use the instructions that `self` proves to be there, and
/// touch no memory.
macro_rules! by_instructions {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: `self` exists only on a processor with these instructions.
            #[allow(unused_unsafe)]
            unsafe { $body }
        }
    )*};
}
use by_instructions;

/// Repeats `body` for each of the first `count` indices, of at most nine. A loop would keep arrays
/// of vectors in memory wherever the compiler chose not to unroll it.
macro_rules! unroll {
    ($index:ident in 0..$count:expr => $body:block) => {
        $crate::linalg::wide::unroll!(@each $index, $count, $body, 0 1 2 3 4 5 6 7 8)
    };
    (@each $index:ident, $count:expr, $body:block, $($value:literal)*) => {{
        $(if const { $value < $count } {
            let $index: usize = core::convert::identity($value);
            $body
        })*
    }};
}
pub(crate) use unroll;

/// Runs `body` as a function of its own, with the instructions of a `Wide`.
macro_rules! stage {
    ($wide:expr, $body:expr) => {
        $wide.run(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use stage;

/// Evaluates `body` with `wide` set to the widest vectors of a `Cpu`, or to four lanes if eight are not
/// wanted. Gives nothing for the portable code.
macro_rules! on_widest {
    ($cpu:expr, |$wide:ident| $body:expr) => {
        $crate::linalg::wide::on_widest!($cpu, wants_eight = true, |$wide| $body)
    };
    ($cpu:expr, wants_eight = $wants_eight:expr, |$wide:ident| $body:expr) => {{
        use $crate::linalg::{isa::Cpu, wide};
        match $cpu {
            Cpu::Portable => None,
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx2(isa) => {
                Some(match wide::Avx512::detect(isa.into()).filter(|_| $wants_eight) {
                    Some($wide) => $body,
                    None => {
                        let $wide = wide::Avx2::from(isa);
                        $body
                    }
                })
            }
            #[cfg(target_arch = "aarch64")]
            Cpu::Neon(isa) => Some(wide::Neon::from(isa)).map(|$wide| $body),
        }
    }};
}
pub(crate) use on_widest;
