//! A row of single-precision numbers, one for each level.

use core::arch::x86_64::{_MM_FROUND_NO_EXC, _MM_FROUND_TO_NEAREST_INT};
use pulp::x86::V3;
use pulp::{cast, f32x8};

/// The centres of the open levels, after the integers of the levels above.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub struct Row<const VECTORS: usize>(pub [[f32; 8]; VECTORS]);

impl<const VECTORS: usize> Default for Row<VECTORS> {
    fn default() -> Self {
        Self([[0.0; 8]; VECTORS])
    }
}

impl<const VECTORS: usize> Row<VECTORS> {
    /// Vector `i` of this row plus `scale` times the `other`.
    #[inline(always)]
    pub fn plus(&self, isa: V3, scale: f32, other: &Self, i: usize) -> f32x8 {
        isa.mul_add_f32x8(isa.splat_f32x8(scale), cast(other.0[i]), cast(self.0[i]))
    }
}

#[inline(always)]
pub fn round_eight(isa: V3, x: f32x8) -> f32x8 {
    cast(isa.avx._mm256_round_ps::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(cast(x)))
}
