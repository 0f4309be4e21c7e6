//! The first path of the quadratic form, for up to 64 unknowns: a whole epoch with one piece of work in
//! each vector lane.
//!
//! A swap, a pivot and a node of the tree each wait for the one before, so wider inner loops gain
//! little. Here the lanes hold pairs of rows during the reduction, and whole paths during the search.
//! `solve.rs` has the stages in order. Whatever they are not sure of is left to the general path.

mod exchange;
mod factor;
mod growth;
mod history;
mod inspection;
mod layout;
mod leaders;
mod order;
mod paths;
mod reduction;
mod rounds;
mod search;
mod solve;
mod verify;

#[cfg(test)]
mod band_tests;

use crate::engine::Call;
use crate::linalg::scratch::Scratch;
use crate::linalg::view::Matrix;
use crate::linalg::wide::{Wide, on_widest, stage};
use crate::problem::points::{Inspector, Points};
use crate::settings::{Reduction, Search};
use solve::Epoch;

/// With fewer nodes left, a declined attempt could use up some that the general path needs.
const LEAST_NODES: u64 = 2000;

/// Below 24 unknowns a context has less room than this path needs, so it takes 32 KiB of stack.
const SMALL_PROBLEM_BLOCKS: usize = 1024;

/// Returns whether `points` now holds the proved answer. Otherwise it may hold points to start from.
pub fn solve(
    call: &mut Call,
    w: Matrix,
    x_hat: &[f64],
    points: &mut Points,
    inspector: &mut Option<Inspector>,
    scratch: Scratch,
) -> bool {
    let applies = (call.settings.reduction, call.settings.search)
        == (Reduction::Default, Search::Default)
        && !cfg!(ilsq_without = "band")
        && x_hat.len() == w.rows()
        && w.rows() <= order::LARGEST
        && points.count <= leaders::MOST_POINTS
        && call.nodes_left() >= LEAST_NODES;
    let epoch = Epoch { w, x_hat };
    applies
        && scratch.or_stack::<SMALL_PROBLEM_BLOCKS, _>(|scratch| {
            // Four lanes hold all the pairs of seven unknowns.
            let proved = on_widest!(call.cpu, wants_eight = w.rows() > 7, |wide| {
                stage!(wide, solve::solve(wide, call, epoch, points, inspector, scratch))
            });
            proved.flatten().is_some()
        })
}
