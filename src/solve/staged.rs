//! The default strategy: reduce only as much as this problem's search needs.
//!
//! Each stage reduces further and starts a search within the radius found so far. The search gives
//! up when the rest of its tree, estimated from D and that radius, would cost more than the next
//! stage. The radius depends on x̂, so the same W gets more reduction when its estimate is poor.

use super::points::Points;
use super::walk::{Goal, search, try_search};
use crate::engine::Work;
use crate::error::Result;
use crate::linalg::factor::{Factor, Form};
use crate::linalg::scratch::{Scratch, Words, vector_words};
use crate::reduce::basis::Basis;
use crate::reduce::block::{ShortVectors, tour};
use crate::reduce::lll::size_reduce;
use crate::reduce::sweep::sweep;
use crate::search::shortest::Shortest;
use crate::search::tree::Tree;
use crate::settings::Search;
use core::ops::Range;

#[derive(Clone, Copy)]
enum Stage {
    Sweep { delta: f64 },
    Blocks { size: usize, tours: usize },
}

const STAGES: [Stage; 6] = [
    Stage::Sweep { delta: 0.75 },
    Stage::Sweep { delta: 0.92 },
    Stage::Blocks { size: 6, tours: 2 },
    Stage::Blocks { size: 12, tours: 3 },
    Stage::Blocks { size: 20, tours: 3 },
    Stage::Blocks { size: LARGEST_BLOCK, tours: 3 },
];

const LARGEST_BLOCK: usize = 24;

/// Where a basis that is LLL-reduced already joins in.
const FIRST_BLOCK_STAGE: usize = 2;

impl Stage {
    /// The number of search nodes that takes as long as this stage.
    fn cost(self, n: usize) -> f64 {
        let n = n as f64;
        match self {
            Self::Sweep { .. } => 0.5 * n * n + 20.0,
            Self::Blocks { size, tours } => (tours * size * size) as f64 * n * n / 10.0 + 1000.0,
        }
    }

    fn apply(self, work: &mut Work, basis: &mut Basis, mut scratch: Scratch) -> Result<()> {
        match self {
            Self::Sweep { delta } => sweep(basis, delta, scratch),
            Self::Blocks { size, tours } => {
                size_reduce(basis);
                for _ in 0..tours {
                    if !tour(basis, size, 0.99, &mut Enumerator::new(work), scratch.nested())? {
                        break;
                    }
                    size_reduce(basis);
                }
                Ok(())
            }
        }
    }
}

/// What the reductions need beside the search.
pub fn words(n: usize) -> Words {
    block_words(n, n.min(LARGEST_BLOCK))
}

pub fn block_words(n: usize, block: usize) -> Words {
    vector_words(n) + Tree::words(Form::Standard, block)
}

/// Finds the points, starting from a basis that is only factored or is `lll_reduced`.
pub fn reduce_and_search(
    work: &mut Work,
    basis: &mut Basis,
    lll_reduced: bool,
    goal: Goal,
    points: &mut Points,
    mut scratch: Scratch,
) -> Result<()> {
    if !lll_reduced {
        STAGES[0].apply(work, basis, scratch.nested())?;
    }
    // Pohst's order has no first radius of its own.
    let trial =
        if goal.search == Search::Pohst { Goal { search: Search::Default, ..goal } } else { goal };
    for stage in &STAGES[if lll_reduced { FIRST_BLOCK_STAGE } else { 1 }..] {
        if try_search(work, basis, trial, stage.cost(basis.n()), points, scratch.nested())? {
            return Ok(());
        }
        stage.apply(work, basis, scratch.nested())?;
    }
    search(work, basis, goal, points, scratch)
}

/// Shortest vectors for block reduction, within the call's node limit.
pub struct Enumerator<'w, 'e> {
    work: &'w mut Work<'e>,
    pub complete: bool,
}

impl<'w, 'e> Enumerator<'w, 'e> {
    pub fn new(work: &'w mut Work<'e>) -> Self {
        Self { work, complete: true }
    }
}

impl ShortVectors for Enumerator<'_, '_> {
    fn find(
        &mut self,
        factor: &Factor,
        columns: Range<usize>,
        bound: f64,
        coefficients: &mut [f64],
        mut scratch: Scratch,
    ) -> Result<bool> {
        let mut tree = Tree::new(
            self.work.cpu,
            Form::Standard,
            factor,
            columns,
            |_| 0.0,
            &mut scratch.nested(),
        )?;
        let mut shortest = Shortest { sq_length: bound, point: coefficients };
        self.complete &= shortest.search(&mut tree, self.work.nodes_left());
        self.work.report.nodes += tree.nodes;
        shortest.point.reverse();
        Ok(shortest.sq_length < bound)
    }
}
