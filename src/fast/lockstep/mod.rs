//! Many small problems, one in each vector lane.
//!
//! All lanes walk one tree, whose branches are ranks: the cheapest value, the second cheapest, and so
//! on. A branch is entered if any lane wants it. The other lanes then visit points of their own that
//! lose, so no lane is ever switched off. A problem that rounding or the budget of nodes leaves in doubt
//! stays unanswered.

mod best_points;
mod costs;
mod lattice;
mod lattice_walk;
mod packet;
mod shape;
mod system;
mod tree;
mod walk;

#[cfg(test)]
mod lockstep_tests;

use crate::engine::Call;
use crate::linalg::scratch::Scratch;
use crate::linalg::view::Matrix;
use crate::linalg::wide::on_widest;
use crate::problem::batch::{Answers, Boxes, Chunk, Sets};

pub use lattice::scratch_size as lattice_scratch_size;

pub fn best_points(call: &mut Call, boxes: Boxes, chunk: &mut Chunk, answers: &mut Answers) {
    on_widest!(call.cpu, |wide| best_points::answer(wide, call, boxes, chunk, answers));
}

pub fn set_costs(call: &mut Call, boxes: Boxes, sets: Sets, chunk: &mut Chunk, costs: &mut [f64]) {
    on_widest!(call.cpu, |wide| costs::answer(wide, call, (boxes, sets), chunk, costs));
}

/// `estimates` is the shared W, and a matrix with one x̂ in each column.
pub fn nearest_points(
    call: &mut Call,
    estimates: (Matrix, Matrix),
    count: usize,
    chunk: &mut Chunk,
    answers: &mut Answers,
    scratch: Scratch,
) {
    on_widest!(call.cpu, |wide| lattice::answer(
        wide, call, estimates, count, chunk, answers, scratch
    ));
}
