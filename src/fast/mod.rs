//! Tuned paths. Each may decline a problem, and so leave it to the general path.

pub mod lookahead;
#[cfg(feature = "std")]
pub mod small;
