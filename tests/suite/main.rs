//! Every test of the public interfaces, as one program.

#[path = "../support/mod.rs"]
mod support;

mod allocation;
mod bad_input;
mod boxed;
mod c_programs;
mod ellipsoid;
mod header;
mod peers;
mod quadratic;
mod quadratic_steps;
mod recorded;
mod standard;
mod standard_steps;
mod thesis_examples;
