//! The three ways in which a walk enforces a box.

use crate::error::Result;
use crate::linalg::scratch::{Scratch, ScratchSize};
use crate::problem::region::{Region, bounds_scratch_size};
use crate::reduce::basis::Basis;
use crate::search::constraint::{Constrained, constrained_scratch_size};
use crate::search::in_box::InBox;
use crate::search::order::ZigZag;
use crate::search::penalty::{Penalized, Penalty};
use crate::search::tree::{Collector, Tree};
use core::ops::Range;

pub fn scratch_size(n: usize) -> ScratchSize {
    constrained_scratch_size(n) + bounds_scratch_size(n)
}

pub enum Fence<'s> {
    /// The basis is only permuted, so each level has bounds of its own.
    ByLevel,
    /// The same, and each level also pays its unknown's penalty. These are in the basis's order, and
    /// measured from its origin.
    Penalized(&'s mut [Penalty]),
    /// The basis is reduced, so a box, if there is one, is checked on the points mapped back.
    Mapped,
}

impl Fence<'_> {
    /// The least and the greatest integer of column k.
    pub fn limits(&self, basis: &Basis, region: Region, k: usize) -> (f64, f64) {
        match self {
            Self::ByLevel => region.offsets(basis.unknown_at(k), basis.origin),
            Self::Penalized(penalties) => (penalties[k].lower, penalties[k].upper),
            Self::Mapped => (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    /// The penalty of column k, which may be zero.
    pub fn penalty(&self, k: usize) -> Penalty {
        if let Self::Penalized(penalties) = self { penalties[k] } else { Penalty::default() }
    }

    /// Walks the `tree` of these `columns` of the basis. Returns whether the walk was complete.
    pub fn walk(
        &self,
        tree: &mut Tree,
        (basis, columns): (&Basis, Range<usize>),
        region: Region,
        points: &mut dyn Collector,
        node_limit: u64,
        mut scratch: Scratch,
    ) -> Result<bool> {
        let (depth, mut scratch) = (tree.depth(), scratch.nested());
        Ok(match self {
            Self::ByLevel => {
                let bounds = region.bounds(basis, &mut scratch)?;
                let (lower, upper) = (&bounds.lower[columns.clone()], &bounds.upper[columns]);
                let in_box = InBox { lower, upper };
                tree.set_floors(|tree, level| in_box.least_cost(tree, level));
                let order = &mut Constrained::new(in_box, depth, &mut scratch)?;
                tree.enumerate(order, points, node_limit)
            }
            Self::Penalized(penalties) => {
                let weights = &basis.factor.d()[columns.clone()];
                let penalized = Penalized { penalties: &penalties[columns], weights };
                tree.set_floors(|tree, level| penalized.isolated_cost(tree, level));
                let order = &mut Constrained::new(penalized, depth, &mut scratch)?;
                tree.enumerate(order, points, node_limit)
            }
            Self::Mapped => {
                tree.set_floors(Tree::isolated_cost);
                tree.enumerate(&mut ZigZag, points, node_limit)
            }
        })
    }
}
