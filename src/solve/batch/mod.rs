//! Many problems in one call. The vector lanes answer what they are sure of, and each problem that is
//! left is solved as a single call would solve it.

pub mod boxes;
pub mod costs;
pub mod quadratic;
mod run;

pub use run::Exceptions;
