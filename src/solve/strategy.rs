//! The default strategy: reduce only as much as this problem's search needs.
//!
//! Each stage reduces further and starts a search within the radius found so far. The search gives
//! up when the rest of its tree, estimated from D and that radius, would cost more than the next
//! stage. The radius depends on x̂, so the same W gets more reduction when its estimate is poor.
//!
//! `ilsq_without` turns a tuned path off, so that `benches/paths.sh` can show what it is worth.

use super::meter::SwapMeter;
use super::pass::{AUDITED_ABOVE, Goal, search, try_search};
use crate::engine::Call;
use crate::error::{Error, Result};
use crate::fast::lookahead;
use crate::linalg::factor::{Factor, Form};
use crate::linalg::isa::Portable;
use crate::linalg::scalar::square;
use crate::linalg::scratch::{Room, Scratch, ScratchSize, vector_size};
use crate::problem::points::Points;
use crate::problem::region::Region;
use crate::reduce::basis::Basis;
use crate::reduce::block::{ShortVectors, tour};
use crate::reduce::lll::size_reduce;
use crate::reduce::partial::partial;
use crate::reduce::sweep::sweep;
use crate::reduce::window;
use crate::search::estimate::{expected_nodes, typical_sq_distance};
use crate::search::shortest::Shortest;
use crate::search::tree::Tree;
use crate::settings::{Reduction, Search};
use core::ops::Range;

#[derive(Clone, Copy)]
enum Stage {
    Sweep {
        delta: f64,
    },
    /// Leaves D as it is, but the look-ahead walk and the blocks need its small slopes.
    SizeReduction,
    Blocks {
        size: usize,
        tours: usize,
    },
}

/// Lovász's δ for the first sweeps, which run before any search.
const FIRST_DELTA: f64 = 0.75;

const LARGEST_BLOCK: usize = 20;

/// The further stages, each with the tree size from which it saves more time than it takes, in
/// multiples of (n + 2)². A swap costs about as much as a node, and a stage makes O(n²) of them.
const STAGES: [(Stage, f64); 5] = [
    (Stage::Sweep { delta: 0.9 }, 0.3),
    (Stage::Sweep { delta: 0.97 }, 1.0),
    (Stage::SizeReduction, 8.0),
    (Stage::Blocks { size: 10, tours: 2 }, 100.0),
    (Stage::Blocks { size: LARGEST_BLOCK, tours: 4 }, 800.0),
];

/// The first stage for a basis that is LLL-reduced already.
const AFTER_LLL: usize = 2;

impl Stage {
    fn apply(self, call: &mut Call, basis: &mut Basis, scratch: Scratch) -> Result<()> {
        let start = if matches!(self, Self::Sweep { .. }) {
            SwapMeter::for_sweeps
        } else {
            SwapMeter::start
        };
        let meter = start(call, basis);
        let result = self.reduce(call, basis, scratch);
        meter.stop(call, basis);
        result
    }

    fn reduce(self, call: &mut Call, basis: &mut Basis, mut scratch: Scratch) -> Result<()> {
        match self {
            Self::Sweep { delta } if cfg!(ilsq_without = "sweeps") => partial(basis, delta),
            Self::Sweep { delta } if cfg!(ilsq_without = "journal") => {
                sweep(basis, delta, scratch)?;
                basis.apply_journal();
            }
            Self::Blocks { .. } if cfg!(ilsq_without = "blocks") => {}
            Self::Blocks { size, .. }
                if !scratch.holds(block_scratch_size(basis.n(), size.min(basis.n()))) => {}
            Self::Sweep { delta } => return sweep(basis, delta, scratch),
            Self::SizeReduction => {
                basis.apply_journal();
                size_reduce(basis);
            }
            Self::Blocks { size, tours } => {
                for _ in 0..tours {
                    if !tour(basis, size, 0.99, &mut Enumerator::new(call), scratch.nested())? {
                        break;
                    }
                    size_reduce(basis);
                }
            }
        }
        Ok(())
    }
}

/// What the reductions need beside the search.
pub fn scratch_size(n: usize, room: Room) -> ScratchSize {
    let optional = block_scratch_size(n, n.min(LARGEST_BLOCK)).max(window::scratch_size(n));
    room.optional(optional).max(vector_size(n))
}

pub fn block_scratch_size(n: usize, block: usize) -> ScratchSize {
    vector_size(n) + Tree::scratch_size(block, true)
}

/// Finds the points, starting from a basis that is only factored or is `lll_reduced`.
pub fn reduce_and_search(
    call: &mut Call,
    basis: &mut Basis,
    lll_reduced: bool,
    mut goal: Goal,
    points: &mut Points,
    mut scratch: Scratch,
) -> Result<()> {
    if !lll_reduced {
        Stage::Sweep { delta: FIRST_DELTA }.apply(call, basis, scratch.nested())?;
    }
    // Pohst's order has no first radius of its own.
    let trial_search = if goal.search == Search::Pohst { Search::Default } else { goal.search };
    // If the first sweeps hardly swapped, the caller's basis was reduced already. Further stages will
    // then gain little, and each one restarts the search, so the search is given longer.
    let came_reduced = basis.swaps <= basis.n() as u64 / 4
        && !(1..basis.n()).any(|k| basis.swap_pays(Portable, k, 0.9));
    let scale = square(basis.n() as f64 + 2.0) * if came_reduced { 16.0 } else { 1.0 };
    for (stage, break_even) in &STAGES[if lll_reduced || came_reduced { AFTER_LLL } else { 0 }..] {
        let patience = break_even * scale;
        // The Gaussian heuristic counts about a third of the nodes. It misses the single paths that run
        // on below the wide levels.
        let hopeless =
            matches!(goal.region, Region::All) && 3.0 * least_nodes(basis, points) > patience;
        let trial = Goal { search: trial_search, ..goal };
        if !hopeless && try_search(call, basis, trial, patience, points, scratch.nested())? {
            return Ok(());
        }
        if call.nodes_left() == 0 {
            break;
        }
        stage.apply(call, basis, scratch.nested())?;
        let free = matches!(goal.region, Region::All) && goal.search == Search::Default;
        if matches!(stage, Stage::SizeReduction) && free && lookahead::applies(basis.n()) {
            // The look-ahead walk needs a radius.
            if !points.is_full() && try_search(call, basis, goal, 0.0, points, scratch.nested())? {
                return Ok(());
            }
            goal.look_ahead = true;
        }
    }
    search(call, basis, goal, points, scratch)
}

/// Whether the `careful` attempt has failed only because the default reduction ruined a large basis.
/// A search without any reduction is then slow, but its points are sound.
pub fn needs_unreduced_attempt(call: &Call, n: usize, careful: Result<bool>) -> bool {
    let is_default = call.settings.reduction == Reduction::Default;
    is_default && n > AUDITED_ABOVE && careful == Err(Error::NotRepresentable)
}

/// Sweeps ever more strictly, until the caller `is_content` with the basis or it is LLL-reduced.
pub fn reduce_until(
    call: &mut Call,
    basis: &mut Basis,
    is_content: &mut dyn FnMut(&Basis) -> bool,
    mut scratch: Scratch,
) -> Result<()> {
    for delta in [0.9, 0.99] {
        if is_content(basis) {
            return Ok(());
        }
        Stage::Sweep { delta }.apply(call, basis, scratch.nested())?;
    }
    is_content(basis);
    Ok(())
}

/// Applies to an LLL-reduced basis the stages whose break-even tree size lies in `sizes`. Returns
/// whether there were any.
pub fn reduce_for(
    call: &mut Call,
    basis: &mut Basis,
    sizes: Range<f64>,
    mut scratch: Scratch,
) -> Result<bool> {
    let scale = square(basis.n() as f64 + 2.0);
    let stages = STAGES[AFTER_LLL..].iter().filter(|(_, least)| sizes.contains(&(least * scale)));
    stages.clone().try_for_each(|(stage, _)| stage.apply(call, basis, scratch.nested()))?;
    Ok(stages.count() > 0)
}

/// The size that the tree is likely to reach whatever x̂ is. A second point is about as far away as
/// the shortest lattice vector is long, while a single one may be at no distance at all.
fn least_nodes(basis: &Basis, points: &Points) -> f64 {
    if points.count == 1 {
        return 0.0;
    }
    // A step at the last level is a lattice vector too.
    let (weights, last) = (basis.weights(), basis.form.unknown_at_level(basis.n() - 1, basis.n()));
    let last_step = basis.form.weight(basis.factor.d()[last]);
    expected_nodes(weights.clone(), typical_sq_distance(weights).min(last_step))
}

/// Shortest vectors for block reduction, within the call's node limit.
pub struct Enumerator<'w, 'e> {
    call: &'w mut Call<'e>,
    pub complete: bool,
}

impl<'w, 'e> Enumerator<'w, 'e> {
    pub fn new(call: &'w mut Call<'e>) -> Self {
        Self { call, complete: true }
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
            self.call.cpu,
            Form::Standard,
            factor,
            columns,
            |_| 0.0,
            &mut scratch.nested(),
        )?;
        let mut shortest = Shortest { sq_length: bound, point: coefficients };
        self.complete &= shortest.search(&mut tree, self.call.nodes_left());
        self.call.report.nodes += tree.nodes;
        shortest.point.reverse();
        Ok(shortest.sq_length < bound)
    }
}
