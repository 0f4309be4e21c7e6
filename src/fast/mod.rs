//! Tuned paths. Each may decline a problem, and so leave it to the general path.

#[cfg(has_lanes)]
pub mod band;
#[cfg(has_lanes)]
pub mod lockstep;
pub mod lookahead;
