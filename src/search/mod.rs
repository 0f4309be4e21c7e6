//! Enumeration: one depth-first kernel, generic over the order in which a level tries its integers
//! and over what collects the points.

pub mod best;
pub mod constraint;
pub mod estimate;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
pub mod lookahead;
pub mod order;
pub mod shortest;
pub mod tree;
