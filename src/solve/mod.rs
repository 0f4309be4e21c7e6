//! Whole problems: check, factor, reduce, search, map back, and verify the result.

pub mod batch;
mod boxed;
mod fence;
mod filter;
mod horizons;
mod judge;
pub mod meter;
pub mod named;
pub mod pass;
pub mod quadratic;
pub mod settle;
pub mod standard;
pub mod strategy;
mod task;
pub mod verify;

#[cfg(test)]
mod bound_tests;
#[cfg(test)]
mod filter_tests;
