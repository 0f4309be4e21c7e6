//! The default strategy within a box: one file a method, and the schedule that calls them.
//!
//! All methods offer their points to one contest, which ranks them by the caller's own objective.

mod beam;
mod by_level;
mod method;
mod reduced;
mod relaxed;
mod schedule;
mod split;
mod sweep;
mod temper;
mod tighten;

pub use schedule::{scratch_size, solve};

#[cfg(test)]
mod method_tests;
