//! Size reduction, for the few epochs in which the rounds let U grow.

use super::layout::{Band, Line};
use super::order::LARGEST;
use crate::linalg::scratch::Scratch;
use crate::linalg::wide::{MOST_LANES, Wide, stage, unroll};
use crate::reduce::lll::TOLERATED_GROWTH;

/// Whether some entry of U is too large.
#[inline(always)]
pub fn has_grown<W: Wide, const Q: usize>(wide: W, diagonals: &[Line<W, Q>], n: usize) -> bool {
    let mut largest = [wide.zero(); 2];
    for q in 0..Q {
        for line in diagonals.iter().take(n.saturating_sub(2 * q * W::LANES)).skip(1) {
            unroll!(half in 0..2 => { largest[half] = wide.max(largest[half], wide.abs(line[half][q])); });
        }
    }
    wide.bits(wide.less(wide.splat(TOLERATED_GROWTH), wide.max(largest[0], largest[1]))) != 0
}

/// The new unknowns are z·(I − M) − s for the row z of the old ones, with M strictly upper triangular.
pub struct SizeReduction<'s, W: Wide> {
    n: usize,
    /// The integers of s, and then of each row of M.
    rows: &'s [W::Singles],
    wide: W,
}

impl<'s, W: Wide> SizeReduction<'s, W> {
    /// Afterwards no entry of U above the diagonal exceeds ½, and no target does.
    ///
    /// U becomes U·(I − M). Its row i depends on row i of M, which is chosen to cancel it, and on the
    /// rows of M below. The target is one more row, above the first.
    #[inline(always)]
    pub fn apply(wide: W, band: &mut Band<W>, scratch: &mut Scratch<'s>) -> Option<Self> {
        let (n, stride) = (band.n(), band.n().div_ceil(W::LANES));
        let rows = scratch.take_pile((n + 1) * stride)?.filled(wide.narrow(wide.zero()));
        for first in (0..n).rev() {
            let mut entries = [0.0; LARGEST + MOST_LANES];
            for (j, entry) in entries[..n].iter_mut().enumerate().skip(first) {
                *entry = if first == 0 { band.target(j) } else { band.at(first - 1, j) };
            }
            for vector in first / W::LANES..stride {
                let mut sum = wide.load(&entries[vector * W::LANES..]);
                for i in first..n.min((vector + 1) * W::LANES) {
                    let multiples = wide.widen(rows[(i + 1) * stride + vector]);
                    sum = wide.sub_product(sum, wide.splat(entries[i]), multiples);
                }
                rows[first * stride + vector] = wide.narrow(wide.round(sum));
                let reduced = wide.sub(sum, wide.widen(rows[first * stride + vector]));
                for (j, &entry) in
                    (vector * W::LANES..n).zip(W::lanes(&reduced)).filter(|it| it.0 >= first)
                {
                    if first == 0 {
                        band.set_target(j, entry)
                    } else {
                        band.set(first - 1, j, entry)
                    }
                }
            }
        }
        Some(Self { n, rows, wide })
    }

    /// Takes a point back to the old unknowns, by forward substitution in z = new + s + z·M.
    #[inline(always)]
    pub fn undo(&self, point: &mut [f64]) {
        stage!(self.wide, self.add_multiples(point));
    }

    #[inline(always)]
    fn add_multiples(&self, point: &mut [f64]) {
        let (wide, stride) = (self.wide, self.n.div_ceil(W::LANES));
        for vector in 0..stride {
            let mut sum = wide.widen(self.rows[vector]);
            for i in 0..self.n.min((vector + 1) * W::LANES) {
                if i >= vector * W::LANES {
                    point[i] += W::lanes(&sum)[i % W::LANES];
                }
                let multiples = wide.widen(self.rows[(i + 1) * stride + vector]);
                sum = wide.add_product(sum, wide.splat(point[i]), multiples);
            }
        }
    }
}
