//! Fixed-size kernels for the commonest GNSS problems: up to 24 unknowns and two points.
//!
//! Such a solve takes a few microseconds, most of which the general kernels would spend on loop
//! control and mispredicted branches. These do the same mathematics on arrays of 8, 16 or 24, with
//! almost no branches, and leave whatever is not plainly easy to the general path.

mod band;
mod factorization;
mod two_best;

use crate::engine::Call;
use crate::error::Outcome;
use crate::linalg::isa::{Isa, dispatch};
use crate::linalg::scalar::INTEGER_LIMIT;
use crate::linalg::view::Matrix;
use crate::problem::points::{Inspector, Points, Shape};
use crate::problem::tolerance::{SAFETY_FACTOR, Tolerance};
use crate::settings::{Reduction, Search};
use band::Band;
use factorization::Factorization;
use two_best::TwoBest;

const NODE_ALLOWANCE: u64 = 2000;

/// Returns whether `points` now holds the proven answer.
#[inline(never)]
pub fn solve(
    call: &mut Call,
    w: Matrix,
    x_hat: &[f64],
    points: &mut Points,
    inspector: &mut Option<Inspector>,
) -> bool {
    let applies = (call.settings.reduction, call.settings.search)
        == (Reduction::Default, Search::Default)
        && !cfg!(ilsq_without = "small")
        && x_hat.len() == w.rows()
        && points.count <= 2
        && call.nodes_left() > 2 * NODE_ALLOWANCE;
    macro_rules! attempt {
        ($n:literal) => {
            dispatch!(call.cpu, |isa| attempt::<_, $n, { $n / 8 }, { $n + 2 }>(
                isa, call, w, x_hat, points, inspector
            ))
        };
    }
    let solved = match w.rows() {
        _ if !applies => None,
        ..=8 => attempt!(8),
        9..=16 => attempt!(16),
        17..=24 => attempt!(24),
        _ => None,
    };
    solved.is_some()
}

/// `QUADS` is N / 8, the number of quads that hold one value for each pair of unknowns.
#[inline(always)]
fn attempt<I: Isa, const N: usize, const QUADS: usize, const DIAGONALS: usize>(
    isa: I,
    call: &mut Call,
    w: Matrix,
    x_hat: &[f64],
    points: &mut Points,
    inspector: &mut Option<Inspector>,
) -> Option<()> {
    let (n, count) = (x_hat.len().min(N), points.count);
    let mut factors = Factorization::<N>::ZERO;
    let margin = Tolerance::quick(f64::EPSILON * factors.factor::<I, QUADS>(isa, w)?)?.margin;

    let (mut origin, mut fraction) = ([0.0; N], [0.0; N]);
    for k in 0..n {
        let estimate = Some(x_hat[factors.unknown(k)]).filter(|x| x.abs() < INTEGER_LIMIT / 2.0)?;
        (origin[k], fraction[k]) = (isa.round(estimate), estimate - isa.round(estimate));
    }
    let mut band = Band::<N, QUADS, DIAGONALS>::ZERO;
    band.load(n, &factors, &fraction);
    call.report.swaps += band.reduce(isa)?;

    let mut best = TwoBest::<N>::new(count, margin);
    let nodes = best.search(isa, &band, NODE_ALLOWANCE);
    call.report.nodes += nodes;
    (nodes < NODE_ALLOWANCE).then_some(())?;
    band.undo(isa, &mut best.z);

    // An integer that had grown too large to be exact would fail this test too.
    let actual = factors.sq_norms(isa, n, &best.z, &fraction);
    for (rank, &actual) in actual.iter().enumerate().take(count) {
        let (searched, next) = (best.sq_distances[rank], best.sq_distances[rank + 1]);
        let agrees = SAFETY_FACTOR * (searched - actual).abs() <= margin * actual;
        (agrees && next >= searched * (1.0 + margin) && actual.is_finite()).then_some(())?;
        points.sq_norms[rank] = actual;
        let x = points.point_mut(rank);
        (0..n).for_each(|k| x[factors.unknown(k)] = origin[k] + best.z[k][rank]);
    }
    (points.found, points.outcome) = (count, Outcome::Complete);
    if let Some(inspect) = inspector {
        let variances: [f64; N] = core::array::from_fn(|k| band.entry(k, 0));
        let sq_separation = factors.sq_norms(isa, n, &best.z, &best.z.map(|z| z[1]))[0];
        // These kernels cannot reduce any further, but the general path can.
        inspect(points, Shape { variances: &variances[..n], sq_separation }).then_some(())?;
    }
    Some(())
}
