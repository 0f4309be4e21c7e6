//! The factor by diagonals, so that a vector holds the same entry of several pairs of rows.
//!
//! A line has one value for each unknown: first those of the even unknowns, and then those of the odd
//! ones. The lines are the target, D, and the diagonals of U. With seven unknowns and four lanes:
//!
//! ```text
//!                 even rows                odd rows
//!  target         t0   t2   t4   t6        t1   t3   t5   0
//!  D              d0   d2   d4   d6        d1   d3   d5   huge
//!  diagonal 1     u01  u23  u45  0         u12  u34  u56  0
//!  diagonal 2     u02  u24  u46  0         u13  u35  0    0
//!  ...
//! ```
//!
//! Lane p of both halves thus belongs to the pair of rows 2p and 2p + 1. With the odd half moved up
//! one lane, it belongs to the pair 2p − 1 and 2p instead.

use super::factor::FirstFactor;
use crate::linalg::isa::Quad;
use crate::linalg::scratch::Scratch;
use crate::linalg::wide::{MOST_LANES, Wide, unroll};

/// The d of a row that is only padding. No swap moves such a row up.
pub const HUGE: f64 = 1e100;

/// A line of `Q` vectors in each half.
pub type Line<W, const Q: usize> = [[<W as Wide>::Vector; Q]; 2];

/// The size of a line, and where each unknown is in it.
#[derive(Clone, Copy)]
pub struct Places {
    /// The vectors in half a line.
    pub vectors: usize,
    half: usize,
}

impl Places {
    /// One lane more than the pairs need is kept free, for moving the odd half up.
    #[inline(always)]
    pub fn new<W: Wide>(n: usize) -> Self {
        let vectors = n / (2 * W::LANES) + 1;
        // The rounds are compiled once for each width. Rounding 6 and 8 up saves two copies.
        let vectors = if vectors > 5 { vectors | 1 } else { vectors };
        Self { vectors, half: vectors * W::LANES }
    }

    #[inline(always)]
    fn of(self, unknown: usize) -> usize {
        unknown % 2 * self.half + unknown / 2
    }
}

/// Evaluates `body` with the constant `Q` set to the `vectors` of some `Places`.
macro_rules! with_width {
    ($places:expr, $lanes:expr, |$q:ident| $body:expr) => {
        $crate::fast::band::layout::with_width!(@among $places, $lanes, $q, $body, 1 2 3 4 5 7 9)
    };
    (@among $places:expr, $lanes:expr, $q:ident, $body:expr, $($width:literal)*) => {
        match $places.vectors {
            $($width if const { ($width - 1) * 2 * $lanes <= $crate::fast::band::order::LARGEST } => {
                const $q: usize = $width;
                $body
            })*
            _ => unreachable!(),
        }
    };
}
pub(super) use with_width;

pub struct Band<'s, W: Wide> {
    // `vectors` holds at least n + `SPARE_DIAGONALS` + 2 lines of `places`, whose halves exceed n / 2 lanes.
    // Only `new` sets these, and `Group` relies on them.
    n: usize,
    places: Places,
    vectors: &'s mut [W::Vector],
}

/// Diagonals of zeros beyond the last, n − 1. The rounds work in blocks of two columns, and the
/// search in groups of four.
const SPARE_DIAGONALS: usize = 3;

impl<'s, W: Wide> Band<'s, W> {
    /// The target is the `estimates` less their nearest integers. They are as long as a line, but in the
    /// factor's order and not yet split into even and odd.
    #[inline(always)]
    pub fn new(
        wide: W,
        factor: &FirstFactor<W>,
        estimates: &[W::Vector],
        scratch: &mut Scratch<'s>,
    ) -> Option<Self> {
        let (n, places) = (factor.n(), Places::new::<W>(factor.n()));
        let line = 2 * places.vectors;
        let vectors =
            scratch.take_pile((n.max(4) + SPARE_DIAGONALS + 2) * line)?.filled(wide.zero());
        for (vector, &estimates) in estimates.as_chunks::<2>().0.iter().enumerate() {
            let (weights, first) = (&factor.weights[..n], 2 * vector * W::LANES);
            let weights = wide
                .unzip([wide.load_part(weights, first), wide.load_part(weights, first + W::LANES)]);
            let estimates = wide.unzip(estimates);
            unroll!(parity in 0..2 => {
                let place = parity * places.vectors + vector;
                vectors[place] = wide.sub(estimates[parity], wide.round(estimates[parity]));
                vectors[line + place] = wide.max(weights[parity], wide.splat(1.0 / HUGE));
            });
        }

        for place in 0..line {
            let weights = vectors[line + place];
            vectors[line + place] = wide.div(wide.splat(1.0), weights);
            let (parity, vector) =
                if place < places.vectors { (0, place) } else { (1, place - places.vectors) };
            let first_row = 2 * vector * W::LANES + parity;
            let mut columns = wide.add_product(
                wide.splat(first_row as i32 as f64),
                wide.indices(),
                wide.splat(2.0),
            );
            for first_diagonal in (1..n.saturating_sub(first_row)).step_by(W::LANES) {
                let mut square = [wide.zero(); MOST_LANES];
                unroll!(lane in 0..W::LANES => {
                    let row = first_row + 2 * lane;
                    square[lane] = factor.part_of_row(wide, row, row + first_diagonal);
                });
                wide.transpose(&mut square);
                unroll!(step in 0..W::LANES => {
                    columns = wide.add(columns, wide.splat(1.0));
                    if let Some(entries) = vectors.get_mut((first_diagonal + step + 1) * line + place) {
                        *entries = wide.keep(wide.less(columns, wide.splat(n as i32 as f64)), wide.mul(square[step], weights));
                    }
                });
            }
        }
        Some(Self { n, places, vectors })
    }

    #[inline(always)]
    pub fn n(&self) -> usize {
        self.n
    }

    #[inline(always)]
    pub fn places(&self) -> Places {
        self.places
    }

    /// The target's line, and those of the diagonals from D on. `Q` must be `places().vectors`.
    #[inline(always)]
    pub fn lines<const Q: usize>(&mut self) -> (&mut Line<W, Q>, &mut [Line<W, Q>]) {
        let (target, diagonals) = self.vectors.as_chunks_mut().0.as_chunks_mut().0.split_at_mut(1);
        (&mut target[0], diagonals)
    }

    #[inline(always)]
    fn index(&self, line: usize, unknown: usize) -> usize {
        2 * line * self.places.half + self.places.of(unknown)
    }

    #[inline(always)]
    pub fn target(&self, i: usize) -> f64 {
        W::scalars(self.vectors)[self.index(0, i)]
    }

    #[inline(always)]
    pub fn set_target(&mut self, i: usize, value: f64) {
        let index = self.index(0, i);
        W::scalars_mut(self.vectors)[index] = value;
    }

    /// U's entry above the diagonal, and D's on it.
    #[inline(always)]
    pub fn at(&self, row: usize, column: usize) -> f64 {
        W::scalars(self.vectors)[self.index(1 + column - row, row)]
    }

    #[inline(always)]
    pub fn set(&mut self, row: usize, column: usize, value: f64) {
        let index = self.index(1 + column - row, row);
        W::scalars_mut(self.vectors)[index] = value;
    }

    /// The four unknowns from `first` on, which is a multiple of four.
    #[inline(always)]
    pub fn group(&self, first: usize) -> Group<'_> {
        assert!(first < self.n && first.is_multiple_of(4));
        Group { entries: W::scalars(self.vectors), half: self.places.half, first }
    }
}

/// What the search reads for four levels. Those beyond the last unknown are padding.
#[derive(Clone, Copy)]
pub struct Group<'b> {
    // `entries` is a whole band with more than `first` unknowns, and `half` is the length of half a line.
    // Only `Band::group` sets these, and the unchecked reads rely on them.
    entries: &'b [f64],
    half: usize,
    first: usize,
}

impl Group<'_> {
    #[inline(always)]
    pub fn target(self, member: usize) -> f64 {
        self.own(0, member)
    }

    #[inline(always)]
    pub fn variance(self, member: usize) -> f64 {
        self.own(1, member)
    }

    /// U's entry between two members.
    #[inline(always)]
    pub fn slope(self, member: usize, later: usize) -> f64 {
        self.own(1 + later - member, member)
    }

    #[inline(always)]
    fn own(self, line: usize, member: usize) -> f64 {
        assert!(line <= 4 && member < 4);
        // SAFETY: a band has at least six lines. `first / 2` and `half` are both even, and the former is
        // smaller, so `first / 2 + 1` is still within half a line.
        unsafe {
            *self
                .entries
                .get_unchecked((2 * line + member % 2) * self.half + self.first / 2 + member / 2)
        }
    }

    /// U's entries in the group's columns, for each pair of rows above the group.
    #[inline(always)]
    pub fn slopes_from_above(self) -> impl Iterator<Item = [Quad; 2]> {
        (0..self.first / 2).map(
            #[inline(always)]
            move |pair| {
                let mut slopes = [[0.0; 4]; 2];
                unroll!(parity in 0..2 => {
                    unroll!(member in 0..4 => {
                        let diagonal = self.first + member - 2 * pair - parity;
                        let index = (2 * (diagonal + 1) + parity) * self.half + pair;
                        // SAFETY: the diagonal is from 1 to n + 2, and the pair is within half a line.
                        slopes[parity][member] = unsafe { *self.entries.get_unchecked(index) };
                    });
                });
                slopes
            },
        )
    }
}
