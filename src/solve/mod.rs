//! The problem forms: check, factor, reduce, search, map back, and confirm the result.

mod ahead;
pub mod convert;
pub mod covariance;
pub mod measures;
pub mod model;
pub mod points;
pub mod quadratic;
pub mod quadratic_steps;
pub mod region;
#[cfg(feature = "std")]
mod small;
pub mod staged;
pub mod standard;
pub mod standard_steps;
pub mod triangular;
pub mod trust;
pub mod walk;
