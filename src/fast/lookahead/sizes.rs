//! The problems that the look-ahead walk serves, and its memory.

use crate::linalg::factor::Form;
use crate::linalg::scratch::{ScratchSize, array_size};
use core::ops::RangeInclusive;

pub const LARGEST: usize = 64;

/// With fewer unknowns a tree is too small to repay the preparation. With more, a tree that would
/// need this walk is too large to finish anyway.
const SIZES: RangeInclusive<usize> = 24..=LARGEST;

pub fn applies(n: usize) -> bool {
    cfg!(all(feature = "std", target_arch = "x86_64", not(ilsq_without = "lookahead")))
        && SIZES.contains(&n)
}

/// The walk gets what is left of the 6n² doubles that a solve may use. This is that share, whether or
/// not the build has the walk.
pub fn share(form: Form, n: usize) -> ScratchSize {
    let halves = if form == Form::Quadratic { 7 } else { 6 };
    if SIZES.contains(&n) { array_size::<f64>(halves * n * n / 2 + 32 * n) } else { 0 }
}

/// Larger problems reserve as much as the largest that applies, since their context must also serve
/// smaller ones.
pub fn scratch_size(form: Form, n: usize) -> ScratchSize {
    let n = n.min(LARGEST);
    if applies(n) { share(form, n) } else { 0 }
}
