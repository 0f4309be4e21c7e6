//! A search level by level, which merges the paths whose remaining costs are the same.

mod layer;
mod rows;
mod trail;
mod walk;

pub use rows::Equations;
pub use walk::{Limits, Sweep};

#[cfg(test)]
mod memory_tests;
