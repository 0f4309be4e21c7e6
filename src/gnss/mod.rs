//! Ambiguity resolution around the closest integers: other estimators, success rates, validation
//! and the fixed solution.
//!
//! All of it works on the decorrelated ambiguities z, numbered by search level. Level 0 is the most
//! precise, so the first k levels are the "last k" of the LAMBDA literature.

pub mod ambiguities;
pub mod aperture;
mod distribution;
mod equivariant;
pub mod estimators;
pub mod fixed;
pub mod float;
mod judge;
mod minima;
mod posterior;
pub mod ranking;
mod ratio_table;
mod regression;
pub mod resolve;
pub mod simulation;
pub mod success;
pub mod trials;
mod uncertainty;
pub mod validation;
