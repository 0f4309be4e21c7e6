//! Exact integer least squares: the integer vector closest to a real estimate.
//!
//! | problem | call |
//! | --- | --- |
//! | min (x − x̂)ᵀW⁻¹(x − x̂) | [`Context::solve_quadratic`] |
//! | min \|y − Ax\|² | [`Context::solve_standard`] |
//! | the same with l ≤ x ≤ u | [`Context::solve_box`] |
//! | the same with \|Ax\| ≤ α | [`Context::solve_ellipsoid`] |
//! | min \|y − Ax − Bz\|², x real | [`Context::solve_mixed`] |
//! | many problems in one box, or with one W | [`Context::solve_box_batch`], [`Context::solve_quadratic_batch`] |
//! | a GNSS epoch: validate, fix, update the position | [`Context::resolve`] |
//!
//! ```
//! use ilsq::nalgebra::{DMatrix, DVector};
//!
//! let w = DMatrix::from_row_slice(2, 2, &[11026.0, 1050.0, 1050.0, 100.0]);
//! let x_hat = DVector::from_row_slice(&[5.38, 18.34]);
//! let best = ilsq::Context::new().solve_quadratic(&w, &x_hat, 2)?;
//! assert_eq!(best.outcome, ilsq::Outcome::Complete);
//! assert_eq!(best.points.column(0).as_slice(), [2.0, 18.0]);
//! # Ok::<(), ilsq::Error>(())
//! ```
//!
//! Integers are exact and held in doubles. Of a covariance matrix only the lower triangle is read.
//! The same operations have a C interface, described in `include/ilsq.h`. Without the default
//! feature `std` that interface is all there is.

#![cfg_attr(not(test), no_std)]
// Without `std`, the code that serves only the Rust interface or the vector paths is unused. The
// default build still checks for dead code.
#![cfg_attr(not(feature = "std"), allow(dead_code, clippy::enum_variant_names))]

// Unwinding needs the standard library's runtime even when nothing else does.
#[cfg(any(feature = "std", panic = "unwind"))]
extern crate std;

#[cfg(feature = "std")]
mod api;
mod c_types;
mod engine;
mod error;
mod fast;
mod ffi;
mod gnss;
mod linalg;
mod problem;
mod progress;
mod reduce;
mod search;
mod settings;
mod solve;
mod steps;
mod workload;

// The files that the unit tests share with `tests/suite` know the library by its name.
#[cfg(test)]
extern crate self as ilsq;
#[cfg(test)]
mod for_tests;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(feature = "std")]
pub use {
    api::*,
    error::{Argument, Error, MAX_DIMENSION, Outcome},
    gnss::estimators::Estimator,
    gnss::ranking::Ranking,
    gnss::resolve::Decision,
    gnss::simulation::{Proportion, Rule, SimulatedRates},
    gnss::success::SuccessRate,
    gnss::validation::{difference_test, ratio_test, ratio_threshold},
    nalgebra,
    problem::region::Region,
    settings::{DEFAULT_NODE_LIMIT, Reduction, Report, Search},
};
