//! Paths from the root to a leaf: those in the lanes, and those that wait for one.
//!
//! At each level a path takes the nearest integer plus an offset, counted towards the second nearest.
//! In the order of Schnorr and Euchner the offsets are 0, 1, −1, 2, −2, …; their index in that order is
//! the rank. Nearly all are zero, so they are kept as the signed hexadecimal digits of a few doubles.
//!
//! A path's siblings take the next rank at its last deviation, or rank 1 at a later level, and the
//! nearest integers from there on. Every path is so reached exactly once.

use super::order::LARGEST;
use crate::linalg::pile::Pile;
use crate::linalg::scratch::Scratch;
use crate::linalg::wide::{MOST_LANES, Wide, unroll};

pub const LEVELS_IN_WORD: usize = 12;
const WORDS: usize = LARGEST.div_ceil(LEVELS_IN_WORD);

/// The paths fill two vectors, so that the processor can work on one while the other waits for a result.
pub const VECTORS: usize = 2;
const MOST_PATHS: usize = VECTORS * MOST_LANES;

/// A digit holds the offsets from −7 to 7.
const LAST_RANK: f64 = 14.0;

/// A turn packs a level and a rank into one double, as level·`LEVEL` + rank. At the levels above a
/// path's last deviation, its siblings' ranks so come out near 2³⁰ or more. Such a sibling is far
/// outside the radius, or else exceeds `LAST_RANK` and makes the search give up.
pub const LEVEL: f64 = (1_u64 << 30) as f64;

const DIGIT_VALUES: [f64; LEVELS_IN_WORD] = {
    let (mut values, mut level) = ([1.0; LEVELS_IN_WORD], 1);
    while level < LEVELS_IN_WORD {
        values[level] = 16.0 * values[level - 1];
        level += 1;
    }
    values
};

/// The paths in the lanes.
pub struct Batch<W: Wide> {
    pub offsets: [[W::Vector; VECTORS]; WORDS],
    /// `LEVEL` times the level of the last deviation, plus the next rank there. So at level k the
    /// sibling's rank is the turn less k·`LEVEL`, or 1 if that is more.
    pub turns: [W::Vector; VECTORS],
    pub len: usize,
}

impl<W: Wide> Batch<W> {
    /// Babai's point, and as many of its first siblings as there are lanes and levels for.
    #[inline(always)]
    pub fn first(wide: W, n: usize) -> Self {
        const SIBLINGS: ([[f64; MOST_PATHS]; WORDS], [f64; MOST_PATHS]) = {
            let (mut offsets, mut turns, mut level) = ([[0.0; _]; _], [0.0; _], 0);
            while level + 1 < MOST_PATHS {
                offsets[level / LEVELS_IN_WORD][level + 1] = DIGIT_VALUES[level % LEVELS_IN_WORD];
                turns[level + 1] = level as f64 * LEVEL + 2.0;
                level += 1;
            }
            (offsets, turns)
        };
        let (zeros, len) = ([wide.zero(); VECTORS], n.min(VECTORS * W::LANES));
        let mut it = Self { offsets: [zeros; WORDS], turns: zeros, len };
        unroll!(v in 0..VECTORS => {
            unroll!(word in 0..WORDS => { it.offsets[word][v] = wide.load(&SIBLINGS.0[word][v * W::LANES..]); });
            it.turns[v] = wide.load(&SIBLINGS.1[v * W::LANES..]);
        });
        let own_turn = wide.splat((len as i32 - 1) as f64 * LEVEL + 1.0);
        it.turns[0] = wide.select(wide.equal(wide.indices(), wide.zero()), own_turn, it.turns[0]);
        it
    }
}

#[derive(Clone, Copy)]
struct Waiting {
    /// Its cost down to its last deviation.
    cost: f64,
    turn: f64,
    offsets: [f64; WORDS],
}

/// Last in, first out. The newest paths have the fewest siblings of their own, so few ever wait.
pub struct Backlog<'s>(Pile<'s, Waiting>);

impl<'s> Backlog<'s> {
    /// Takes the memory that is left.
    #[inline(always)]
    pub fn new(scratch: &mut Scratch<'s>) -> Option<Self> {
        scratch.take_pile(scratch.free_bytes() / size_of::<Waiting>()).map(Self)
    }

    #[inline(always)]
    pub fn room(&self) -> usize {
        self.0.room()
    }

    /// Adds the sibling at `level` of the path in a `lane`. Returns whether its offset fits a digit.
    #[inline(always)]
    pub fn push_sibling<W: Wide>(
        &mut self,
        batch: &Batch<W>,
        lane: usize,
        level: usize,
        cost: f64,
    ) -> bool {
        let start = level as i32 as f64 * LEVEL;
        let rank = W::scalars(&batch.turns)[lane] - start;
        let rank = if rank > 1.0 { rank } else { 1.0 };
        let offsets = core::array::from_fn(|word| W::scalars(&batch.offsets[word])[lane]);
        self.0.push(Waiting { cost, turn: start + rank + 1.0, offsets });
        // From one rank to the next, the offset changes by 1, −2, 3, −4, ….
        let change = if rank as i32 % 2 == 1 { rank } else { -rank };
        let last = self.0.len() - 1;
        self.0[last].offsets[level / LEVELS_IN_WORD] +=
            change * DIGIT_VALUES[level % LEVELS_IN_WORD];
        rank <= LAST_RANK
    }

    /// Replaces the batch by the next paths within the radius.
    #[inline(always)]
    pub fn refill<W: Wide>(&mut self, batch: &mut Batch<W>, sq_radius: f64) {
        batch.len = 0;
        while batch.len < VECTORS * W::LANES
            && let Some(path) = self.0.last()
        {
            let lane = batch.len;
            W::scalars_mut(&mut batch.turns)[lane] = path.turn;
            unroll!(word in 0..WORDS => { W::scalars_mut(&mut batch.offsets[word])[lane] = path.offsets[word]; });
            batch.len += usize::from(path.cost < sq_radius);
            self.0.truncate(self.0.len() - 1);
        }
    }
}
