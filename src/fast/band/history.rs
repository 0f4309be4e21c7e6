//! What the reduction has done, so that it can be undone on the points found. Z is never formed.
//!
//! Multiples are kept in single precision, and sums are not checked. An integer that grew too large
//! for either gives a point whose objective is not the searched one, and the verification declines it.

use super::exchange::Exchange;
use super::growth::SizeReduction;
use super::layout::{Line, Places};
use crate::linalg::pile::Pile;
use crate::linalg::scratch::Scratch;
use crate::linalg::wide::{Wide, unroll};

const MOST_ROUNDS: usize = 192;
const MOST_SIZE_REDUCTIONS: usize = 4;

pub struct History<'s, W: Wide> {
    places: Places,
    /// Half a line for each round: the multiples, with NaN for a pair that did not swap.
    multiples: Pile<'s, W::Singles>,
    /// Each with the length of `multiples` when it was made, which places it among the rounds.
    size_reductions: [Option<(usize, SizeReduction<'s, W>)>; MOST_SIZE_REDUCTIONS],
    /// The work that has not been reported yet.
    pub rounds: u64,
    pub swaps: u64,
}

impl<'s, W: Wide> History<'s, W> {
    /// Takes up to half of the memory that is left.
    #[inline(always)]
    pub fn new(places: Places, scratch: &mut Scratch<'s>) -> Option<Self> {
        let fitting = scratch.free_bytes() / 2 / size_of::<W::Singles>();
        let multiples = scratch.take_pile(fitting.min(MOST_ROUNDS * places.vectors))?;
        Some(Self { places, multiples, size_reductions: [const { None }; _], rounds: 0, swaps: 0 })
    }

    /// Whether there is room for so many more rounds.
    #[inline(always)]
    pub fn can_note(&self, rounds: usize) -> bool {
        self.multiples.room() >= rounds * self.places.vectors
    }

    #[inline(always)]
    pub fn note<const Q: usize>(&mut self, round: [W::Singles; Q], swaps: u32) {
        self.multiples.push_all(round);
        self.swaps += u64::from(swaps);
        self.rounds += 1;
    }

    /// Returns nothing if there have been too many.
    pub fn note_size_reduction(&mut self, reduction: SizeReduction<'s, W>) -> Option<()> {
        let free = self.size_reductions.iter_mut().find(|slot| slot.is_none())?;
        *free = Some((self.multiples.len(), reduction));
        Some(())
    }

    /// Takes two points from the reduced unknowns back to those of the `estimates`. Each point is as long
    /// as a line, is not split into even and odd, and is integer apart from rounding errors.
    #[inline(always)]
    pub fn undo<const Q: usize>(&self, wide: W, points: &mut [W::Vector], estimates: &[W::Vector]) {
        let points: &mut [[[W::Vector; 2]; Q]; 2] =
            &mut points.as_chunks_mut().0.as_chunks_mut().0.as_chunks_mut().0[0];
        let mut end = self.multiples.len();
        let mut reductions = self.size_reductions.iter().rev().flatten();
        loop {
            let reduction = reductions.next();
            let start = reduction.map_or(0, |(start, _)| *start);
            undo_rounds(wide, &self.multiples[start..end], points);
            let Some((_, reduction)) = reduction else { break };
            for point in points.iter_mut() {
                reduction.undo(W::scalars_mut(point.as_flattened_mut()));
            }
            end = start;
        }
        for (vector, &estimates) in estimates[..2 * Q].iter().enumerate() {
            unroll!(point in 0..2 => {
                let x = &mut points[point][vector / 2][vector % 2];
                *x = wide.add(*x, wide.round(estimates));
            });
        }
    }
}

/// A round took (a, b) to (b − m·a, a). The way back from (a, b) is (b, a + m·b), which is an exchange
/// of b and a with the multiple −m.
#[inline(always)]
fn undo_rounds<W: Wide, const Q: usize>(
    wide: W,
    multiples: &[W::Singles],
    stored: &mut [[[W::Vector; 2]; Q]; 2],
) {
    let mut points: [Line<W, Q>; 2] = [[[wide.zero(); Q]; 2]; 2];
    unroll!(point in 0..2 => {
        unroll!(q in 0..Q => {
            let [low, high] = stored[point][q];
            [points[point][0][q], points[point][1][q]] = wide.unzip([wide.round(low), wide.round(high)]);
        });
    });
    let rounds: &[[[W::Singles; Q]; 2]] = multiples.as_chunks().0.as_chunks().0;
    for [even_round, odd_round] in rounds.iter().rev() {
        unroll!(point in 0..2 => {
            let [even, odd] = &mut points[point];
            let mut moved_up = *odd;
            unroll!(q in 0..Q => {
                let first = wide.shift_up(if q > 0 { odd[q - 1] } else { wide.zero() }, odd[q]);
                (even[q], moved_up[q]) = inverse(wide, odd_round[q]).apply(wide, even[q], first);
            });
            unroll!(q in 0..Q => {
                let second = wide.shift_down(moved_up[q], if q + 1 < Q { moved_up[q + 1] } else { wide.zero() });
                (odd[q], even[q]) = inverse(wide, even_round[q]).apply(wide, second, even[q]);
            });
        });
    }
    unroll!(point in 0..2 => {
        unroll!(q in 0..Q => { stored[point][q] = wide.zip([points[point][0][q], points[point][1][q]]); });
    });
}

#[inline(always)]
fn inverse<W: Wide>(wide: W, multiples: W::Singles) -> Exchange<W> {
    let multiples = wide.widen(multiples);
    Exchange::new(wide, wide.is_number(multiples), wide.sub(wide.zero(), multiples))
}
