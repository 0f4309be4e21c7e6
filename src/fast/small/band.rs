//! The odd–even sweeps of `reduce::sweep`, with one pair of neighbours in each vector lane.
//!
//! U is stored by diagonals, even and odd rows apart. The 2 by 2 blocks at one distance from the
//! main diagonal then lie side by side, and a sweep treats them all alike: a pair that does not
//! swap gets the identity.

use super::factorization::Factorization;
use crate::linalg::isa::{Isa, Quad};

const DELTA: f64 = 0.9;
const MAX_SWEEPS: usize = 64;

/// One value for each even, or each odd, unknown. A quad of zeros in front stands for unknown −1,
/// which the sweeps that start with an odd row pair with unknown 0.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Half<const QUADS: usize> {
    before: Quad,
    values: [Quad; QUADS],
}

impl<const QUADS: usize> Half<QUADS> {
    const ZERO: Self = Self { before: [0.0; 4], values: [[0.0; 4]; QUADS] };

    #[inline(always)]
    fn at(&mut self, index: usize) -> &mut f64 {
        &mut self.values.as_flattened_mut()[index % (4 * QUADS)]
    }

    #[inline(always)]
    fn get(&self, index: usize) -> f64 {
        self.values.as_flattened()[index % (4 * QUADS)]
    }

    /// A quad of values, from one place earlier if `EARLY`.
    #[inline(always)]
    fn quad<const EARLY: bool>(&mut self, quad: usize) -> &mut Quad {
        assert!(quad < QUADS);
        // SAFETY: the struct is 4 + 4·QUADS consecutive doubles.
        unsafe {
            &mut *(&raw mut *self).cast::<f64>().add(4 + 4 * quad - usize::from(EARLY)).cast()
        }
    }
}

/// The rows of one parity.
#[derive(Clone, Copy)]
struct Rows<const QUADS: usize, const DIAGONALS: usize> {
    /// Diagonal t ≥ 1 holds u(i, i + t). Diagonal 0 holds d(i).
    diagonals: [Half<QUADS>; DIAGONALS],
    target: Half<QUADS>,
}

/// `DIAGONALS` is N + 2. The last blocks reach two diagonals past the problem, which stay zero.
pub struct Band<const N: usize, const QUADS: usize, const DIAGONALS: usize> {
    pub n: usize,
    rows: [Rows<QUADS, DIAGONALS>; 2],
    /// The multiple of each sweep's exchanges, or NaN where a pair stayed.
    history: [[Quad; QUADS]; MAX_SWEEPS],
    sweeps: usize,
}

impl<const N: usize, const QUADS: usize, const DIAGONALS: usize> Band<N, QUADS, DIAGONALS> {
    pub const ZERO: Self = Self {
        n: 0,
        rows: [Rows { diagonals: [Half::ZERO; DIAGONALS], target: Half::ZERO }; 2],
        history: [[[0.0; 4]; QUADS]; MAX_SWEEPS],
        sweeps: 0,
    };

    #[inline(always)]
    pub fn load(&mut self, n: usize, factors: &Factorization<N>, target: &[f64; N]) {
        self.n = n;
        for (i, &target) in target.iter().enumerate() {
            let rows = &mut self.rows[i % 2];
            // Padding has the greatest d, so it stays last.
            *rows.diagonals[0].at(i / 2) = if i < n { factors.d[i] } else { 1e300 };
            *rows.target.at(i / 2) = target;
            (i + 1..n.min(N)).for_each(|j| *rows.diagonals[j - i].at(i / 2) = factors.above(i, j));
        }
    }

    /// u(i, i + t), or d(i) for t = 0.
    #[inline(always)]
    pub fn entry(&self, i: usize, t: usize) -> f64 {
        self.rows[i % 2].diagonals[t % N].get(i / 2)
    }

    #[inline(always)]
    pub fn target(&self, i: usize) -> f64 {
        self.rows[i % 2].target.get(i / 2)
    }

    /// Sweeps until no swap pays. Returns the number of swaps, unless that takes too long.
    #[inline(always)]
    pub fn reduce<I: Isa>(&mut self, isa: I) -> Option<u64> {
        let mut total = self.sweep::<I, false>(isa);
        while self.sweeps + 2 <= MAX_SWEEPS {
            let odd = self.sweep::<I, true>(isa);
            let even = if odd == 0 { 0 } else { self.sweep::<I, false>(isa) };
            total += odd + even;
            if even == 0 {
                return Some(total.into());
            }
        }
        None
    }

    /// Lane p has the pair (2p, 2p + 1), or (2p − 1, 2p) if `ODD`. Returns the number of swaps.
    #[inline(always)]
    fn sweep<I: Isa, const ODD: bool>(&mut self, isa: I) -> u32 {
        let [even, odd] = &mut self.rows;
        let (top, bottom) = if ODD { (odd, even) } else { (even, odd) };
        let (zero, one) = (isa.splat(0.0), isa.splat(1.0));
        let (mut rotations, mut swaps) = ([[zero; 4]; QUADS], 0);
        // Each pair's multiple, for the column operations below. They read this at every offset, and
        // the NaN past the last pair means no exchange.
        let mut multiples = [[[f64::NAN; 4]; QUADS]; 2];

        for quad in 0..QUADS {
            let (d_top, between) = top.diagonals.split_at_mut(1);
            let (d_top, between) = (d_top[0].quad::<ODD>(quad), between[0].quad::<ODD>(quad));
            let d_bottom = bottom.diagonals[0].quad::<false>(quad);
            let (first, second, unreduced) =
                (isa.load(*d_top), isa.load(*d_bottom), isa.load(*between));
            let multiple = isa.round_lanes(unreduced);
            let u = isa.sub(unreduced, multiple);
            let swapped = isa.add_product_fast(second, isa.mul(u, first), u);
            let pays = isa.less(swapped, isa.mul(isa.splat(DELTA), first));
            let reciprocal = isa.div(one, swapped);
            let (kept, new_u) =
                (isa.mul(second, reciprocal), isa.mul(isa.mul(u, first), reciprocal));
            *d_top = isa.store(isa.select(pays, swapped, fresh(isa, first)));
            *d_bottom = isa.store(isa.select(pays, isa.mul(kept, first), fresh(isa, second)));
            *between = isa.store(isa.select(pays, new_u, fresh(isa, unreduced)));
            rotations[quad] = [
                isa.select(pays, new_u, one),
                isa.select(pays, kept, zero),
                isa.select(pays, one, zero),
                isa.select(pays, isa.sub(zero, u), one),
            ];
            let multiple = isa.select(pays, isa.sub(zero, multiple), isa.splat(f64::NAN));
            multiples[0][quad] = isa.store(multiple);
            self.history[self.sweeps % MAX_SWEEPS][quad] = isa.store(multiple);
            swaps += isa.count(pays);

            let (a, b) = (top.target.quad::<ODD>(quad), bottom.target.quad::<false>(quad));
            let pair =
                exchange_columns(isa, multiple, fresh(isa, isa.load(*a)), fresh(isa, isa.load(*b)));
            (*a, *b) = (isa.store(pair[0]), isa.store(pair[1]));
        }
        self.sweeps += 1;
        if swaps == 0 {
            return 0;
        }

        let pairs = (self.n + 1 + usize::from(ODD)) / 2;
        for (quad, &[r0, r1, r2, r3]) in rotations.iter().enumerate() {
            for distance in 1..pairs.saturating_sub(4 * quad).min(N / 2 + 1) {
                let multiple = isa.load(
                    *multiples.as_flattened().as_flattened()[4 * quad + distance..]
                        .first_chunk()
                        .unwrap_or(&[f64::NAN; 4]),
                );
                let t = 2 * distance;
                let upper =
                    [*top.diagonals[t].quad::<ODD>(quad), *top.diagonals[t + 1].quad::<ODD>(quad)];
                let lower = [
                    *bottom.diagonals[t - 1].quad::<false>(quad),
                    *bottom.diagonals[t].quad::<false>(quad),
                ];
                let upper = exchange_columns(isa, multiple, isa.load(upper[0]), isa.load(upper[1]));
                let lower = exchange_columns(isa, multiple, isa.load(lower[0]), isa.load(lower[1]));
                for side in 0..2 {
                    let (x, y) = (upper[side], lower[side]);
                    *top.diagonals[t + side].quad::<ODD>(quad) =
                        isa.store(isa.add_product_fast(isa.mul(r0, x), r1, y));
                    *bottom.diagonals[t + side - 1].quad::<false>(quad) =
                        isa.store(isa.add_product_fast(isa.mul(r2, x), r3, y));
                }
            }
        }
        swaps
    }

    /// Takes four integer points to their coordinates before the sweeps.
    #[inline(always)]
    pub fn undo<I: Isa>(&self, isa: I, z: &mut [Quad; N]) {
        for (sweep, multiples) in self.history[..self.sweeps].iter().enumerate().rev() {
            let odd = sweep % 2;
            let pairs = z[odd..self.n.min(N)].as_chunks_mut().0;
            for ([first, second], &multiple) in
                pairs.iter_mut().zip(&multiples.as_flattened()[odd..])
            {
                let [a, b] = exchange_columns(
                    isa,
                    isa.splat(-multiple),
                    fresh(isa, isa.load(*second)),
                    fresh(isa, isa.load(*first)),
                );
                (*second, *first) = (isa.store(a), isa.store(b));
            }
        }
    }
}

/// (b + multiple·a, a), or (a, b) in the lanes where the multiple is NaN.
#[inline(always)]
fn exchange_columns<I: Isa>(isa: I, multiple: I::Lanes, a: I::Lanes, b: I::Lanes) -> [I::Lanes; 2] {
    let swaps = isa.less(multiple, isa.splat(f64::INFINITY));
    [isa.select(swaps, isa.add_product_fast(b, multiple, a), a), isa.select(swaps, a, b)]
}

/// Returns `x` plus zero, so that the compiler does not recognize it. It would compile a selection
/// that stores back what it loaded to a masked store, which is many times slower on AMD processors.
#[inline(always)]
fn fresh<I: Isa>(isa: I, x: I::Lanes) -> I::Lanes {
    isa.add(x, isa.splat(0.0))
}
