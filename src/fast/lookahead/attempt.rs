//! When a search takes the look-ahead walk, and when its answer stands.
//!
//! A failed attempt changes nothing but the node count, and an attempt that meets a tie counts as
//! failed. So the ordinary walk settles every tie, the same way with every instruction set.

use crate::linalg::scratch::Scratch;
use crate::reduce::basis::Basis;
use crate::search::best::Best;

/// Fills the empty `best` with the points within its radius, if the tree looks smaller than
/// `patience`. Returns whether the walk was complete, or nothing if `best` is of no use.
#[cfg(all(feature = "std", target_arch = "x86_64"))]
pub fn attempt(
    basis: &Basis,
    patience: f64,
    node_limit: u64,
    best: &mut Best,
    nodes: &mut u64,
    scratch: Scratch,
) -> Option<bool> {
    use crate::linalg::factor::Form;
    use crate::linalg::isa::Cpu;
    use crate::search::estimate::expected_nodes_from;
    use crate::search::tree::Collector;

    let Cpu::Avx2(isa) = basis.cpu else { return None };
    let (n, factor) = (basis.n(), &basis.factor);
    // Preparing the walk costs about as much as n² ordinary nodes.
    let pays = ((n * n) as f64..patience)
        .contains(&expected_nodes_from(basis.weights(), best.sq_radius()));
    // The ordinary walk knows what independent levels cost, however far down they are.
    let is_isolated = |level: usize| match basis.form {
        Form::Quadratic => (0..level).all(|above| factor.above(above, level) == 0.0),
        Form::Standard => factor.row(n - 1 - level).iter().all(|&u| u == 0.0),
    };
    if !pays || (1..n).any(is_isolated) {
        return None;
    }
    best.watch_for_ties();
    // The walk fails only if the context is too small for it.
    let complete = super::filter::walk(isa, basis, best, nodes, node_limit, scratch).ok()?;
    best.sort();
    let stands = if complete {
        best.is_full() && !best.has_tie()
    } else {
        *nodes >= node_limit || basis.pulse.is_stopped()
    };
    stands.then_some(complete)
}

/// The walk needs AVX2.
#[cfg(not(all(feature = "std", target_arch = "x86_64")))]
pub fn attempt(_: &Basis, _: f64, _: u64, _: &mut Best, _: &mut u64, _: Scratch) -> Option<bool> {
    None
}
