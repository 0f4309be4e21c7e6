//! Enumeration: one depth-first kernel, generic over the order in which a level tries its integers
//! and over what collects the points. One run of it over a tree is called a walk. `sweep` is a
//! breadth-first alternative, and is unrelated to the sweeps of the reduction.

pub mod best;
pub mod constraint;
pub mod estimate;
pub mod heap;
pub mod in_box;
pub mod in_ellipsoid;
pub mod level;
pub mod order;
pub mod penalty;
pub mod shortest;
pub mod sweep;
pub mod tree;
pub mod watch;

#[cfg(test)]
mod heap_tests;
