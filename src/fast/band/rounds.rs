//! LLL in Villard's odd–even order, with one pair of neighbouring rows in each lane.
//!
//! An even round treats the pairs (0, 1), (2, 3), … at once, and an odd round (1, 2), (3, 4), ….
//! Within a pair the step is the usual one: subtract the nearest multiple of the first basis vector
//! from the second, and swap the two if the second is then shorter. That settles the pair's own d
//! and u, and its targets.
//!
//! The rest of U falls into blocks of 2 × 2, each in the rows of one pair and the columns of a later
//! one. The later pair's step changes the block's columns, and the earlier pair's rotates its rows.
//! The blocks whose pairs are the same distance apart lie along three diagonals, one in each lane.

use super::exchange::Exchange;
use super::history::History;
use super::layout::{HUGE, Line};
use crate::linalg::wide::{Wide, unroll};

/// The reduction is done when no swap would take a d below `delta` times itself, less `slack`.
#[derive(Clone, Copy)]
pub struct Goal {
    pub delta: f64,
    pub slack: f64,
}

/// What a round does to each pair's two rows.
#[derive(Clone, Copy)]
struct Rotation<W: Wide> {
    /// Its multiple is not an integer, but the pair's u after the subtraction.
    exchange: Exchange<W>,
    /// The pair's u after the swap, or zero if it does not swap.
    new_u: W::Vector,
}

/// What a round does to each pair's two columns: the multiples and the masks of its exchanges. The
/// second half of each array stays idle, so that a vector can be loaded starting at any pair.
#[repr(C)]
struct ColumnSteps<W: Wide, const Q: usize> {
    multiples: [[W::Vector; Q]; 2],
    masks: [[W::Vector; Q]; 2],
}

/// A round that has treated each pair's own entries, and has yet to treat the blocks.
struct Round<W: Wide, const Q: usize, const IS_ODD: bool> {
    wide: W,
    rows: [Rotation<W>; Q],
    columns: ColumnSteps<W, Q>,
}

/// Runs rounds until the `goal` is met, which returns true, or for `most` of them, an even number.
#[inline(always)]
pub fn run<W: Wide, const Q: usize>(
    wide: W,
    (target, diagonals): (&mut Line<W, Q>, &mut [Line<W, Q>]),
    n: usize,
    limits: (Goal, usize),
    history: &mut History<W>,
) -> bool {
    if const { Q * W::LANES > 4 } {
        run_on(wide, (target, diagonals), n, limits, history)
    } else {
        // Up to seven unknowns stay in registers, which shortens the wait from one round to the next.
        let mut copy: [_; 8] = *diagonals.first_chunk().expect("a band has eight diagonals");
        let is_reduced = run_on(wide, (target, &mut copy), 7, limits, history);
        diagonals[..8].copy_from_slice(&copy);
        is_reduced
    }
}

#[inline(always)]
fn run_on<W: Wide, const Q: usize>(
    wide: W,
    (stored_target, diagonals): (&mut Line<W, Q>, &mut [Line<W, Q>]),
    n: usize,
    (goal, most): (Goal, usize),
    history: &mut History<W>,
) -> bool {
    let (mut even, mut odd) = (Round::<W, Q, false>::new(wide), Round::<W, Q, true>::new(wide));
    let (mut target, mut rounds, mut is_gaining) = (*stored_target, 0, true);
    // `start` has a slow division, and depends only on the nearest blocks of the round before. So it
    // runs before that round's further blocks, which the processor can treat during the division.
    loop {
        let goes_on = is_gaining && rounds < most;
        if goes_on {
            is_gaining = even.start(&mut target, diagonals, goal, history);
        }
        if rounds > 0 {
            odd.treat_further_blocks(diagonals, n);
        }
        if !goes_on {
            *stored_target = target;
            return !is_gaining;
        }
        even.treat_nearest_blocks(diagonals);
        is_gaining |= odd.start(&mut target, diagonals, goal, history);
        even.treat_further_blocks(diagonals, n);
        odd.treat_nearest_blocks(diagonals);
        rounds += 2;
    }
}

impl<W: Wide, const Q: usize, const IS_ODD: bool> Round<W, Q, IS_ODD> {
    /// The halves of a line that hold each pair's first row and its second.
    const FIRST: usize = IS_ODD as usize;
    const SECOND: usize = 1 - Self::FIRST;

    #[inline(always)]
    fn new(wide: W) -> Self {
        let (idle, zero) = (wide.splat(Exchange::<W>::IDLE), wide.zero());
        let rows = [Rotation { exchange: Exchange::from_lanes(wide, idle, zero), new_u: zero }; Q];
        Self {
            wide,
            rows,
            columns: ColumnSteps { multiples: [[idle; Q]; 2], masks: [[zero; Q]; 2] },
        }
    }

    /// Decides each pair's step, and applies it to the pair's own entries. Returns whether some swap
    /// gains more than the `goal` allows. Any swap that gains at all is made, since it costs nothing.
    #[inline(always)]
    fn start(
        &mut self,
        target: &mut Line<W, Q>,
        diagonals: &mut [Line<W, Q>],
        goal: Goal,
        history: &mut History<W>,
    ) -> bool {
        let (wide, mut gaining, mut swaps) = (self.wide, 0, 0);
        let [variances, nearest, ..] = diagonals else { unreachable!() };
        let mut noted = [wide.narrow(wide.zero()); Q];
        let mut new_d = Mover::<W, IS_ODD>::padded_with(HUGE);
        let [mut new_u, mut new_target] = [Mover::<W, IS_ODD>::padded_with(0.0); 2];
        unroll!(q in 0..Q => {
            let (first, second, between) = (variances[Self::FIRST][q], variances[Self::SECOND][q], nearest[Self::FIRST][q]);
            let multiples = wide.round(between);
            let u = wide.sub(between, multiples);
            let covariance = wide.mul(u, first);
            let swapped = wide.add_product(second, covariance, u);
            let (mask, weight) = (wide.less(swapped, first), wide.div(wide.splat(1.0), swapped));
            let wanted = wide.add_product(wide.splat(-goal.slack), wide.splat(goal.delta), first);
            gaining |= wide.bits(wide.less(swapped, wanted));

            let u_after = wide.mul(wide.keep(mask, covariance), weight);
            let d = (wide.select(mask, swapped, first), wide.select(mask, wide.mul(wide.mul(first, second), weight), second));
            new_d.put_pair(wide, variances, (q, Q), d);
            new_u.put(wide, nearest, Self::FIRST, (q, Q), wide.select(mask, u_after, between));
            let exchange = Exchange::new(wide, mask, multiples);
            let targets = exchange.apply(wide, target[Self::FIRST][q], target[Self::SECOND][q]);
            new_target.put_pair(wide, target, (q, Q), targets);

            self.rows[q] = Rotation { exchange: Exchange::new(wide, mask, u), new_u: u_after };
            self.columns.multiples[0][q] = exchange.multiples;
            if !W::HAS_MASKED_ARITHMETIC {
                self.columns.masks[0][q] = wide.lanes_of(mask);
            }
            (noted[q], swaps) = (exchange.for_history(wide), swaps + wide.bits(mask).count_ones());
        });
        history.note(noted, swaps);
        gaining != 0
    }

    #[inline(always)]
    fn treat_nearest_blocks(&self, diagonals: &mut [Line<W, Q>]) {
        let [multiples, masks] =
            [self.columns.multiples.as_flattened(), self.columns.masks.as_flattened()];
        let [_, below, on, above, ..] = diagonals else { unreachable!() };
        // These vectors have just been stored, and a load that straddles two fresh stores stalls. So
        // they are shifted in registers instead.
        self.treat_blocks::<Q>(
            [below, on, above],
            #[inline(always)]
            |q| {
                (
                    self.wide.shift_down(multiples[q], multiples[q + 1]),
                    self.wide.shift_down(masks[q], masks[q + 1]),
                )
            },
        );
    }

    /// The further apart the pairs, the fewer vectors have any blocks.
    #[inline(always)]
    fn treat_further_blocks(&self, diagonals: &mut [Line<W, Q>], n: usize) {
        let (wide, pairs) = (self.wide, n.div_ceil(2) + 1);
        let multiples = W::scalars(self.columns.multiples.as_flattened());
        let masks = W::scalars(self.columns.masks.as_flattened());
        let (diagonals, mut distance) = (&mut diagonals[..2 * (n / 2) + 2], 2);
        // This lets the compiler drop the bounds checks in the loops below.
        assert!(pairs <= Q * W::LANES + 1);
        macro_rules! with_active {
            ($($active:literal until $fewer:literal),*) => {$(
                if const { $active <= Q } {
                    while distance + $fewer * W::LANES < pairs {
                        let Some([below, on, above]) = diagonals.get_mut(2 * distance - 1..2 * distance + 2) else { return };
                        self.treat_blocks::<$active>([below, on, above], #[inline(always)] |q| {
                            (wide.load(&multiples[distance + q * W::LANES..]), wide.load(&masks[distance + q * W::LANES..]))
                        });
                        distance += 1;
                    }
                }
            )*};
        }
        with_active!(9 until 7, 7 until 5, 5 until 4, 4 until 3, 3 until 2, 2 until 1, 1 until 0);
    }

    /// Treats the blocks along three diagonals. `later` gives the multiples and the masks of the pairs
    /// whose columns a vector of blocks is in.
    #[inline(always)]
    fn treat_blocks<const ACTIVE: usize>(
        &self,
        [below, on, above]: [&mut Line<W, Q>; 3],
        later: impl Fn(usize) -> (W::Vector, W::Vector),
    ) {
        let wide = self.wide;
        let [mut new_below, mut new_on, mut new_above] = [Mover::<W, IS_ODD>::padded_with(0.0); 3];
        unroll!(q in 0..ACTIVE => {
            let (multiples, masks) = later(q);
            let columns = Exchange::from_lanes(wide, multiples, masks);
            let upper = columns.apply(wide, on[Self::FIRST][q], above[Self::FIRST][q]);
            let lower = columns.apply(wide, below[Self::SECOND][q], on[Self::SECOND][q]);
            let (left, right) = (self.rows[q].apply(wide, upper.0, lower.0), self.rows[q].apply(wide, upper.1, lower.1));
            new_on.put_pair(wide, on, (q, ACTIVE), (left.0, right.1));
            new_above.put(wide, above, Self::FIRST, (q, ACTIVE), right.0);
            new_below.put(wide, below, Self::SECOND, (q, ACTIVE), left.1);
        });
    }
}

impl<W: Wide> Rotation<W> {
    /// (x, y) → (y + new_u·y', y') with y' = x − u·y, which is an exchange and one product.
    #[inline(always)]
    fn apply(self, wide: W, x: W::Vector, y: W::Vector) -> (W::Vector, W::Vector) {
        let (second, kept) = self.exchange.apply(wide, y, x);
        (wide.add_product(kept, self.new_u, second), second)
    }
}

/// Stores a line's new vectors, first to last, with the odd half shifted to suit the next round's pairs:
/// up one lane after an even round, and back down after an odd one. The lane that the shift up frees
/// stands for a row −1, which is all zero and never swaps.
#[derive(Clone, Copy)]
struct Mover<W: Wide, const IS_ODD: bool> {
    before: Option<W::Vector>,
    padding: f64,
}

impl<W: Wide, const IS_ODD: bool> Mover<W, IS_ODD> {
    #[inline(always)]
    fn padded_with(padding: f64) -> Self {
        Self { before: None, padding }
    }

    /// Stores vector q of one `half`, in which only the first `active` vectors are in use.
    #[inline(always)]
    fn put<const Q: usize>(
        &mut self,
        wide: W,
        line: &mut Line<W, Q>,
        half: usize,
        (q, active): (usize, usize),
        new: W::Vector,
    ) {
        if half == 0 {
            line[0][q] = new;
        } else if IS_ODD {
            if let Some(before) = self.before.replace(new) {
                line[1][q - 1] = wide.shift_down(before, new);
            }
            if q + 1 == active {
                line[1][q] = wide.shift_down(new, wide.splat(self.padding));
            }
        } else {
            line[1][q] = wide.shift_up(self.before.replace(new).unwrap_or(wide.zero()), new);
        }
    }

    /// The entries of the pairs' first rows, and those of their second.
    #[inline(always)]
    fn put_pair<const Q: usize>(
        &mut self,
        wide: W,
        line: &mut Line<W, Q>,
        place: (usize, usize),
        (first, second): (W::Vector, W::Vector),
    ) {
        self.put(wide, line, usize::from(IS_ODD), place, first);
        self.put(wide, line, usize::from(!IS_ODD), place, second);
    }
}
