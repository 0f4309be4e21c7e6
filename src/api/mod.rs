//! The safe Rust interface, over nalgebra's matrices.

mod batch;
mod context;
mod gnss;
mod quadratic;
mod results;
mod standard;
mod views;
mod watcher;

pub use batch::{BatchCosts, BatchPoints, Outcomes, Stack};
pub use context::Context;
pub use gnss::{Estimate, FixedSolution, FloatSolution, Resolution};
pub use results::{
    Candidates, MixedCandidates, PivotedQr, QuadraticForm, ReducedQuadratic, ReducedStandard,
    StandardForm,
};
pub use watcher::Progress;
