//! Whole problems: check, factor, reduce, search, map back, and verify the result.

mod boxed;
pub mod meter;
pub mod named;
pub mod pass;
pub mod quadratic;
pub mod standard;
pub mod strategy;
mod task;
pub mod verify;
