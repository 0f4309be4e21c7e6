//! A faster walk for large trees of the quadratic form, on AVX2.
//!
//! A node carries the centres of all the open levels, and their distances from the integers bound
//! what those levels will cost (an axis-parallel ellipsoid bound, after Buchheim, Hübner and
//! Schöbel). Eight nodes are expanded at a time, without branches, in single precision. That only
//! filters: the radius is widened by a bound on the rounding errors, and the ordinary tree judges
//! each point that gets through.

mod attempt;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod filter;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod levels;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod row;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod stack;

pub use attempt::{applies, attempt, scratch_size};
