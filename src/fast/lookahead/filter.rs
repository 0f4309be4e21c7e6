//! Runs the single-precision walk, and judges each point that gets through in double precision.

use super::levels::Levels;
use super::pools::{Pools, Rest};
use crate::error::Result;
use crate::linalg::factor::Form;
use crate::linalg::isa::vectorized;
use crate::linalg::scalar::{round, sqrt, square};
use crate::linalg::scratch::Scratch;
use crate::reduce::basis::Basis;
use crate::search::best::Best;
use crate::search::tree::Collector;
use pulp::x86::V3;

/// Beyond this the widening would cost more than single precision saves.
const MAX_SLACK: f64 = 0.01;

/// If this many points in a row are rejected, there are many near ties just outside the radius. The
/// widened radius lets all of them through, so the walk gives up.
const MAX_REJECTED: u32 = 1000;

const STEPS_PER_NODE: usize = 8;

/// Offers `best` every point within its radius, which must be finite. `basis` should be size-reduced.
/// Returns false at the node limit, or if the walk gives up. The points collected are then real, but
/// there may be better ones.
pub fn walk(
    isa: V3,
    basis: &Basis,
    best: &mut Best,
    nodes: &mut u64,
    node_limit: u64,
    mut scratch: Scratch,
) -> Result<bool> {
    let (n, unit) = (basis.n(), best.sq_radius());
    let levels = vectorized!(isa, Levels::new(basis, unit, &mut scratch))?;
    if !(levels.slack < MAX_SLACK) {
        return Ok(false);
    }
    let widened = |best: &Best| square(sqrt(best.sq_radius() / unit) + levels.slack) as f32;
    let mut scratch = scratch.nested();
    let (z, mut pools) = (scratch.take(n)?, Pools::new(&levels, &mut scratch)?);
    let (mut bound, mut rejected) = (widened(best), 0);
    // Levels that still have integers to try, as bits. They are the ones to come back to.
    let mut unfinished = 0_u64;
    let (mut counted, stride) = (*nodes, basis.pulse.stride(STEPS_PER_NODE));
    vectorized!(isa, {
        let mut k = 0;
        loop {
            if k == n {
                for point in 0..pools.count(n) {
                    let is_taken =
                        offer(basis, &levels, &|level| pools.residue(point, level), z, best);
                    rejected = if is_taken { 0 } else { rejected + 1 };
                }
                pools.pop(n);
                bound = widened(best);
            } else {
                let (children, rest) = pools.expand(isa, k, bound);
                *nodes = node_limit.min(*nodes + children as u64);
                if *nodes - counted >= stride {
                    best.show_best(basis.pulse);
                    if basis
                        .pulse
                        .count(*nodes - core::mem::replace(&mut counted, *nodes), STEPS_PER_NODE)
                    {
                        return Ok(false);
                    }
                }
                if *nodes == node_limit || rest == Rest::TooMany || rejected > MAX_REJECTED {
                    return Ok(false);
                }
                if rest == Rest::More {
                    unfinished |= 1 << k
                } else {
                    pools.pop(k)
                }
                if pools.is_due(k + 1) {
                    k += 1;
                    continue;
                }
            }
            // Go back to the deepest unfinished level. If there is none, the first pool with any
            // nodes will get no more, and need not wait.
            let next = unfinished
                .checked_ilog2()
                .map(|k| k as usize)
                .or_else(|| (0..n).find(|&k| pools.count(k) > 0));
            let Some(next) = next else { return Ok(true) };
            (k, unfinished) = (next, unfinished & !(1 << next));
        }
    })
}

/// Takes at each level the integer nearest to its centre that has the walk's `residue`, and offers
/// the point to `best`. Returns whether it was within the radius.
fn offer(
    basis: &Basis,
    levels: &Levels,
    residue: &dyn Fn(usize) -> u32,
    z: &mut [f64],
    best: &mut Best,
) -> bool {
    let (n, factor, mut cost) = (basis.n(), &basis.factor, 0.0);
    z.copy_from_slice(basis.target);
    for level in 0..n {
        let k = basis.form.unknown_at_level(level, n);
        let centre =
            if basis.form == Form::Standard { z[k] - factor.row_product(k, z) } else { z[k] };
        let one_of_them = round(levels.estimates[level]) + f64::from(residue(level));
        z[k] = one_of_them + 16.0 * round((centre - one_of_them) / 16.0);
        cost += basis.form.weight(factor.d()[k]) * square(z[k] - centre);
        if basis.form == Form::Quadratic {
            factor.add_row(k, z[k] - centre, z);
        }
    }
    let is_within = cost < best.sq_radius();
    if is_within {
        best.insert((0..n).map(|level| z[basis.form.unknown_at_level(level, n)]), cost);
    }
    is_within
}
