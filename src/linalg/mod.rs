//! Factorizations and vector kernels, over borrowed memory.

pub mod cholesky;
pub mod eigen;
pub mod extended;
pub mod factor;
pub mod isa;
pub mod kernels;
pub mod qr;
pub mod scalar;
pub mod scratch;
pub mod view;
