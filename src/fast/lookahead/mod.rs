//! A faster walk for large trees without constraints, on AVX2.
//!
//! Eight nodes of one level are expanded at a time, one in each lane, in single precision. A node
//! carries the centres of all the open levels, and their distances from the integers bound what the
//! next levels will cost (an axis-parallel ellipsoid bound, after Buchheim, Hübner and Schöbel).
//! That only filters: the radius is widened by a bound on the rounding errors, and each point that
//! gets through is judged in double precision.

mod attempt;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod filter;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod levels;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod pools;
mod sizes;

pub use attempt::attempt;
pub use sizes::{applies, scratch_size, share};
