//! Runs the rounds in batches, with a size reduction between two if U has grown.

use super::growth::{SizeReduction, has_grown};
use super::history::History;
use super::layout::{Band, with_width};
use super::rounds::{self, Goal};
use crate::engine::Call;
use crate::linalg::scratch::Scratch;
use crate::linalg::wide::{Wide, stage};

const ROUNDS_IN_BATCH: usize = 16;

/// Each round counts as a node. Returns nothing if the history has no room for what it takes to reach the `goal`.
#[inline(always)]
pub fn reduce<'s, W: Wide>(
    wide: W,
    call: &mut Call,
    band: &mut Band<W>,
    goal: Goal,
    history: &mut History<'s, W>,
    scratch: &mut Scratch<'s>,
) -> Option<()> {
    while history.can_note(ROUNDS_IN_BATCH) {
        let n = band.n();
        let (is_reduced, has_grown) = with_width!(band.places(), W::LANES, |Q| stage!(wide, {
            let is_reduced =
                rounds::run::<W, Q>(wide, band.lines(), n, (goal, ROUNDS_IN_BATCH), history);
            (is_reduced, has_grown::<W, Q>(wide, band.lines().1, n))
        }));
        call.report.swaps += core::mem::take(&mut history.swaps);
        call.charge(core::mem::take(&mut history.rounds));
        if has_grown {
            history
                .note_size_reduction(stage!(wide, SizeReduction::apply(wide, band, scratch))?)?;
        }
        if is_reduced {
            return Some(());
        }
    }
    None
}

/// How far to reduce before a search. A level hardly branches while its d is well below one over the
/// squared radius, so swaps that gain less than half of that are not worth another round. The squared
/// radius is guessed as 2n for the best point, plus the cheapest step in the later levels for the second.
#[inline(always)]
pub fn goal_for_search(weights: &[f64]) -> Goal {
    let n = weights.len();
    let last_step = weights[(n / 2 + 1).min(n - 1)..]
        .iter()
        .fold(f64::INFINITY, |a, &b| if b < a { b } else { a });
    Goal { delta: 0.8, slack: 0.5 / (last_step + 2.0 * n as f64) }
}
