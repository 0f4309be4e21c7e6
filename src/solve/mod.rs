//! Whole problems: check, factor, reduce, search, map back, and verify the result.

pub mod named;
pub mod pass;
pub mod quadratic;
pub mod standard;
pub mod strategy;
pub mod verify;
