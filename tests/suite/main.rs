//! Every test of the public interfaces, as one program.

#[path = "../support/mod.rs"]
mod support;

mod abi;
mod allocation;
mod bad_input;
mod batch;
mod bindings;
mod boxed;
mod boxed_extremes;
mod boxed_hard;
mod boxed_structure;
mod c_programs;
mod docs;
mod drop_in;
mod ellipsoid;
mod estimators;
mod firmware;
mod fuzz;
mod hard_cases;
mod header;
mod large_problems;
mod large_trees;
mod layout;
mod node_limit;
mod octave;
mod peers;
mod progress;
mod quadratic;
mod quadratic_steps;
mod recorded;
mod released_sizes;
mod resolve;
mod resolve_rates;
mod rounding;
mod rust_target;
mod standard;
mod standard_steps;
mod structured;
mod success_rates;
mod thesis_examples;
