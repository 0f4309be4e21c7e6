//! Factorizations and vector kernels, over borrowed memory.

mod blocked;
pub mod cholesky;
pub mod eigen;
pub mod extended;
pub mod factor;
pub mod isa;
pub mod kernels;
pub mod pile;
pub mod pivot;
pub mod qr;
pub mod scalar;
pub mod scratch;
pub mod view;
#[cfg(has_lanes)]
pub mod wide;
