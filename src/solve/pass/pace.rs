//! Pauses a walk now and then, and abandons it if the rest of its tree looks too large.

use crate::search::best::Best;
use crate::search::order::Order;
use crate::search::tree::{Collector, Tree};

#[derive(Clone, Copy)]
pub struct Pace {
    /// The nodes that it takes to reach the first `count` points.
    pub first_points: u64,
    /// Those nodes if there are no points yet, and otherwise zero. They are taken whatever the limit.
    pub owed: u64,
    pub limit: u64,
    /// The walk gives up once the rest of its tree looks larger than this.
    pub patience: f64,
    /// False under a constraint, which the Gaussian heuristic ignores. Only the nodes spent then
    /// count against the patience.
    pub estimate_applies: bool,
}

impl Pace {
    /// Returns whether the walk was complete.
    pub fn enumerate(self, tree: &mut Tree, order: &mut impl Order, best: &mut Best) -> bool {
        let mut pause = if self.patience.is_finite() { self.first_points } else { self.limit };
        while !tree.enumerate(order, best, pause.min(self.limit)) {
            let spent = (tree.nodes - self.first_points.min(tree.nodes)) as f64;
            let left = if self.estimate_applies {
                tree.expected_nodes(best.sq_radius()) - spent
            } else {
                0.0
            };
            if tree.nodes >= self.limit
                || tree.is_stopped()
                || left.max(spent / 2.0) >= self.patience
            {
                return false;
            }
            pause = tree.nodes + self.patience as u64 + 1;
        }
        true
    }
}
