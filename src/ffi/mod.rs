//! The C interface: pointers become checked views, and errors become statuses.
//!
//! The conventions, which are also the safety contract of every function here, are stated once in
//! `conventions.h`. The comments on the functions become the header's.

#![allow(non_camel_case_types, non_snake_case, clippy::upper_case_acronyms)]
// Each function's body is one unsafe operation: trusting its caller's pointers.
#![allow(unsafe_op_in_unsafe_fn)]

mod arguments;
mod batch;
mod boundary;
mod context;
mod estimators;
mod factors;
mod measures;
mod names;
mod progress;
mod quadratic_reductions;
mod quadratic_steps;
mod report;
mod resolve;
mod rtklib;
mod searches;
mod settings;
mod solve;
mod standard_reductions;
mod state;
mod status;
mod success_rates;
mod transformations;
mod validation;
mod version;
