//! Tuned paths. Each may decline a problem, and so leave it to the general path.

// The lanes' loops index small arrays by number, so that they unroll and the arrays stay in registers.
#![allow(clippy::needless_range_loop)]

#[cfg(has_lanes)]
pub mod band;
#[cfg(has_lanes)]
pub mod lockstep;
pub mod lookahead;
