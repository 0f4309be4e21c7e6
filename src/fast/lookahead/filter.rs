//! Runs the single-precision walk, and lets the ordinary tree judge each point that gets through.

use super::levels::{self, LevelData};
use super::row::Row;
use super::stack::Stack;
use crate::error::Result;
use crate::linalg::factor::Factor;
use crate::linalg::isa::vectorized;
use crate::linalg::scalar::{round, sqrt, square};
use crate::linalg::scratch::Scratch;
use crate::search::tree::{Collector, Tree};
use pulp::x86::V3;

/// Beyond this the widening would cost more than single precision saves.
const MAX_SLACK: f64 = 0.01;

/// If the tree rejects this many points in a row, there are many near ties just outside the radius.
/// The widened radius lets all of them through, so the walk gives up.
const MAX_REJECTED: u32 = 1000;

/// Offers `points` every point of `tree` within its radius, which must be finite. `factor` should be
/// size-reduced, of order 64 at most. Returns false at the node limit, or if single precision or the
/// `bytes` of scratch fall short; the points collected are then real, but there may be better ones.
pub fn walk(
    isa: V3,
    factor: &Factor,
    tree: &mut Tree,
    points: &mut dyn Collector,
    node_limit: u64,
    bytes: usize,
    scratch: Scratch,
) -> Result<bool> {
    let run = match factor.n().div_ceil(8) {
        ..=4 => walk_with::<4>,
        5 => walk_with::<5>,
        6 => walk_with::<6>,
        _ => walk_with::<8>,
    };
    run(isa, factor, tree, points, node_limit, bytes, scratch)
}

fn walk_with<const VECTORS: usize>(
    isa: V3,
    factor: &Factor,
    tree: &mut Tree,
    points: &mut dyn Collector,
    node_limit: u64,
    bytes: usize,
    mut scratch: Scratch,
) -> Result<bool> {
    // Costs are in units of the first radius, so that they fit single precision.
    let (n, unit) = (factor.n(), points.sq_radius());
    let levels: &mut [LevelData<VECTORS>] = scratch.take(n)?;
    let slack = vectorized!(isa, levels::prepare(isa, factor, unit, levels, scratch.nested()))?;
    if !(slack < MAX_SLACK) {
        return Ok(false);
    }
    let widened = |sq_radius: f64| square(sqrt(sq_radius / unit) + slack) as f32;
    let mut root = Row::default();
    for (k, centre) in root.0.as_flattened_mut()[..n].iter_mut().enumerate() {
        *centre = (tree.target(k) - round(tree.target(k))) as f32;
    }
    let mut stack = Stack::new(root, levels, bytes - size_of_val(levels), &mut scratch)?;

    vectorized!(isa, {
        let (mut bound, mut rejected) = (widened(unit), 0);
        while !stack.is_empty() {
            let size =
                stack.batch_size().min(usize::try_from(node_limit - tree.nodes).unwrap_or(8));
            if size == 0 || rejected > MAX_REJECTED {
                return Ok(false);
            }
            tree.nodes += size as u64;
            stack.expand(isa, size, bound, |row| {
                let taken = tree.offer(|k, target| round(target) + round(row[k].into()), points);
                rejected = if taken { 0 } else { rejected + 1 };
                bound = widened(points.sq_radius());
            });
        }
        Ok(true)
    })
}
