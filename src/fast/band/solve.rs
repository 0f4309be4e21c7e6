//! The stages of an epoch, one after the other.

use super::factor::FirstFactor;
use super::history::History;
use super::inspection::inspect;
use super::layout::{Band, Places, with_width};
use super::leaders::Leaders;
use super::order::Order;
use super::reduction::{goal_for_search, reduce};
use super::rounds::Goal;
use super::search::search;
use super::verify::{POINTS_AT_ONCE, sq_norms};
use crate::engine::Call;
use crate::error::Outcome;
use crate::linalg::scalar::INTEGER_LIMIT;
use crate::linalg::scratch::{Scratch, padded};
use crate::linalg::view::Matrix;
use crate::linalg::wide::{Wide, stage};
use crate::problem::points::{Inspector, Points};
use crate::problem::tolerance::{SAFETY_FACTOR, WORST_ERROR};
use crate::search::estimate::expected_nodes_from;

/// A first search that needs more paths than this starts again after the `STRICT` reduction.
const FIRST_PATHS: u64 = 100;
const STRICT: Goal = Goal { delta: 0.97, slack: 0.0 };

/// The general path is quicker on a tree that is expected to have more nodes than this, or that turns
/// out to have more than `MOST_PATHS` paths.
const MOST_EXPECTED_NODES: f64 = 2500.0;
const MOST_PATHS: u64 = 4000;

#[derive(Clone, Copy)]
pub struct Epoch<'a> {
    pub w: Matrix<'a>,
    pub x_hat: &'a [f64],
}

/// Returns nothing if it declines. `points` may then hold verified points that are not proved the best.
#[inline(always)]
pub fn solve<W: Wide>(
    wide: W,
    call: &mut Call,
    Epoch { w, x_hat }: Epoch,
    points: &mut Points,
    inspector: &mut Option<Inspector>,
    mut scratch: Scratch,
) -> Option<()> {
    let (n, order, mut scratch) = (x_hat.len(), Order::new(w), scratch.nested());
    let mut factor = FirstFactor::new(wide, w, &order, &mut scratch)?;
    stage!(wide, factor.eliminate(wide)).then_some(())?;
    let line = 2 * Places::new::<W>(n).vectors;
    let estimates = order.arrange(wide, x_hat, line, &mut scratch)?;
    are_in_range(wide, estimates).then_some(())?;
    let mut band = Band::new(wide, &factor, estimates, &mut scratch)?;

    // The reduction is undone on two points at a time.
    let found = scratch.take_pile(points.count.next_multiple_of(2) * line)?.filled(wide.zero());
    let (mut leaders, goal) = (Leaders::new(points.count), goal_for_search(&factor.weights[..n]));
    let is_complete =
        find(wide, call, (&mut band, goal), estimates, (&mut leaders, found), scratch.nested())?;

    let (estimates, mut solved) = (W::scalars(estimates), scratch.take_pile(padded(n))?);
    let mut expected_error = 0.0;
    // The best points are verified last, because `inspect` needs what they leave in `solved`.
    for (group, leaders) in leaders.list().chunks(POINTS_AT_ONCE).enumerate().rev() {
        let (first, mut three) = (group * POINTS_AT_ONCE, [estimates; POINTS_AT_ONCE]);
        for (lane, leader) in leaders.iter().enumerate() {
            three[lane] = W::scalars(&found[usize::from(leader.slot) * line..][..line]);
            order.restore(three[lane], n, points.point_mut(first + lane));
        }
        let [actual @ .., condition] =
            stage!(wide, sq_norms(wide, &factor, estimates, three, &mut solved));
        expected_error = f64::EPSILON * condition;
        let mut is_sound = expected_error <= WORST_ERROR;
        for (lane, leader) in leaders.iter().enumerate() {
            let error = SAFETY_FACTOR * (leader.cost - actual[lane]).abs();
            is_sound &= error <= WORST_ERROR * actual[lane] && actual[lane].is_finite();
            points.sq_norms[first + lane] = actual[lane];
        }
        is_sound.then_some(())?;
    }
    leaders.are_clear().then_some(())?;
    points.found = points.count;
    if !is_complete {
        points.restore_order();
        return None;
    }
    points.outcome = Outcome::Complete;
    match inspector {
        Some(inspector) => stage!(
            wide,
            inspect(
                wide,
                call,
                (&factor, &order, solved),
                band,
                (points, expected_error),
                inspector,
                scratch
            )
        ),
        None => Some(()),
    }
}

/// Whether every estimate is small enough for exact integers around it. False if one is NaN.
#[inline(always)]
fn are_in_range<W: Wide>(wide: W, estimates: &[W::Vector]) -> bool {
    let mut lanes = u32::MAX;
    for &estimates in estimates {
        lanes &= wide.bits(wide.less(wide.abs(estimates), wide.splat(INTEGER_LIMIT / 4.0)));
    }
    lanes.count_ones() as usize == W::LANES
}

/// Reduces and searches, and leaves the leaders' points in `found`. Returns whether the search was
/// complete, or nothing if the memory or the history ran out.
#[inline(always)]
fn find<W: Wide>(
    wide: W,
    call: &mut Call,
    (band, mut goal): (&mut Band<W>, Goal),
    estimates: &[W::Vector],
    (leaders, mut found): (&mut Leaders, &mut [W::Vector]),
    mut scratch: Scratch,
) -> Option<bool> {
    let (mut history, mut is_complete) = (History::new(band.places(), &mut scratch)?, false);
    for is_restart in [false, true] {
        reduce(wide, call, band, goal, &mut history, &mut scratch)?;
        let mut most_paths = FIRST_PATHS;
        if is_restart {
            let weights = (0..band.n()).map(|k| 1.0 / band.at(k, k));
            let is_small = expected_nodes_from(weights, leaders.sq_radius) <= MOST_EXPECTED_NODES;
            (most_paths, *leaders) =
                (if is_small { MOST_PATHS } else { 0 }, Leaders::new(leaders.list().len()));
        }
        is_complete = search(
            wide,
            call,
            band,
            (leaders, W::scalars_mut(found)),
            most_paths,
            scratch.nested(),
        )?;
        if is_complete {
            break;
        }
        goal = STRICT;
    }
    while let Some(pair) = found.split_off_mut(..2 * estimates.len()) {
        with_width!(band.places(), W::LANES, |Q| stage!(
            wide,
            history.undo::<Q>(wide, pair, estimates)
        ));
    }
    Some(is_complete)
}
