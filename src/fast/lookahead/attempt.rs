//! When a search takes the look-ahead walk, and when its answer stands.
//!
//! A failed attempt changes nothing but the node count, and an attempt that meets a tie counts as
//! failed. So the ordinary walk settles every tie, the same way with every instruction set.

use crate::error::Result;
use crate::linalg::factor::Form;
use crate::linalg::scratch::{Scratch, ScratchSize, array_size};
use crate::reduce::basis::Basis;
use crate::search::best::Best;

const LARGEST: usize = 64;

/// With fewer unknowns a tree is too small to repay the preparation. With more, a tree that would
/// need this walk is too large to finish anyway.
pub fn applies(form: Form, n: usize) -> bool {
    form == Form::Quadratic && (24..=LARGEST).contains(&n)
}

/// The walk's stack gets what is left of the 6n² doubles that a solve may use. Larger problems reserve
/// as much as the largest that applies, since their context must also serve smaller ones.
pub fn scratch_size(form: Form, n: usize) -> ScratchSize {
    let n = n.min(LARGEST);
    let available = cfg!(all(feature = "std", target_arch = "x86_64")) && applies(form, n);
    if available { array_size::<f64>(3 * n * n + 16 * n) } else { 0 }
}

/// Fills the empty `best` with the points within its radius, if the tree looks smaller than
/// `patience`. Returns whether the walk was complete, or nothing if `best` is of no use.
#[cfg(all(feature = "std", target_arch = "x86_64"))]
pub fn attempt(
    basis: &Basis,
    patience: f64,
    node_limit: u64,
    best: &mut Best,
    nodes: &mut u64,
    mut scratch: Scratch,
) -> Result<Option<bool>> {
    use crate::linalg::isa::Cpu;
    use crate::search::tree::{Collector, Tree};

    let Cpu::Avx2(isa) = basis.cpu else { return Ok(None) };
    let (n, mut scratch) = (basis.n(), scratch.nested());
    let mut tree =
        Tree::new(basis.cpu, basis.form, &basis.factor, 0..n, |i| basis.target[i], &mut scratch)?;
    // Preparing the walk costs about as much as n² ordinary nodes.
    let pays = ((n * n) as f64..patience).contains(&tree.expected_nodes(best.sq_radius()));
    // The ordinary walk knows what independent levels cost, however far down they are.
    if !pays || (1..n).any(|level| tree.isolated_cost(level) > 0.0) {
        return Ok(None);
    }
    best.watch_for_ties();
    let bytes = 8 * scratch_size(basis.form, n) as usize;
    let complete =
        super::filter::walk(isa, &basis.factor, &mut tree, best, node_limit, bytes, scratch)?;
    *nodes = tree.nodes;
    best.sort();
    let stands = if complete { best.is_full() && !best.has_tie() } else { *nodes >= node_limit };
    Ok(stands.then_some(complete))
}

/// The walk needs AVX2.
#[cfg(not(all(feature = "std", target_arch = "x86_64")))]
pub fn attempt(
    _: &Basis,
    _: f64,
    _: u64,
    _: &mut Best,
    _: &mut u64,
    _: Scratch,
) -> Result<Option<bool>> {
    Ok(None)
}
