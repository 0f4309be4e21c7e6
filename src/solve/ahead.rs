//! When a search takes the look-ahead walk, and when its answer stands.
//!
//! An attempt that fails leaves no trace but its nodes, and one that meets a tie fails. So the
//! ordinary walk settles every tie, the same way with every instruction set.

use crate::error::Result;
use crate::linalg::factor::Form;
use crate::linalg::scratch::{Scratch, Words, array_words};
use crate::reduce::basis::Basis;
use crate::search::best::Best;

const LARGEST: usize = 64;

/// Smaller trees are over too soon, and larger ones never.
pub fn applies(form: Form, n: usize) -> bool {
    form == Form::Quadratic && (24..=LARGEST).contains(&n)
}

/// Takes what the bound of 6n² doubles leaves. A context for a larger problem must serve these too.
pub fn words(form: Form, n: usize) -> Words {
    let n = n.min(LARGEST);
    let available = cfg!(all(feature = "std", target_arch = "x86_64")) && applies(form, n);
    if available { array_words::<f64>(3 * n * n + 16 * n) } else { 0 }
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
    use crate::search::lookahead;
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
    let bytes = 8 * words(basis.form, n) as usize;
    let complete =
        lookahead::walk(isa, &basis.factor, &mut tree, best, node_limit, bytes, scratch)?;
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
