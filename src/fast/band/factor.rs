//! W = UᵀDU, four rows at a time and without pivoting. This factor stays untouched, as the reference
//! for the objective.

use super::order::Order;
use crate::linalg::isa::Quad;
use crate::linalg::scratch::{Scratch, padded};
use crate::linalg::view::Matrix;
use crate::linalg::wide::{Wide, unroll};

/// Within this range, the products of two or three variances that the stages form are ordinary doubles.
const USABLE: core::ops::Range<f64> = 1e-60..1e60;

pub struct FirstFactor<'s, W: Wide> {
    n: usize,
    /// The vectors in a row.
    stride: usize,
    /// The rows of DU beyond the diagonal. Rows and columns of the identity pad them to a multiple
    /// of four. Entries on and before the diagonal mean nothing.
    rows: &'s mut [W::Vector],
    /// One over each d.
    pub weights: &'s mut [f64],
    /// W's own diagonal.
    pub variances: &'s mut [f64],
}

/// U and 1/d for the 4 × 4 block that four rows have on the diagonal.
#[derive(Clone, Copy, Default)]
struct Corner {
    /// Entry [i][j] is used for i < j.
    u: [Quad; 3],
    weights: Quad,
}

impl<'s, W: Wide> FirstFactor<'s, W> {
    /// Copies W's lower triangle in the given order.
    #[inline(always)]
    pub fn new(wide: W, w: Matrix, order: &Order, scratch: &mut Scratch<'s>) -> Option<Self> {
        let (n, stride) = (w.rows(), w.rows().div_ceil(W::LANES));
        let mut rows = scratch.take_pile(padded(n) * stride)?;
        // Column j of W becomes row j. W's upper triangle, which may hold anything, lands before the
        // diagonal, where no result depends on it.
        for j in 0..if order.is_sorted { 0 } else { n } {
            let (whole, _) = w.column(j).split_at((stride - 1) * W::LANES);
            for entries in whole.chunks_exact(W::LANES) {
                rows.push(wide.load(entries));
            }
            rows.push(wide.load_part(w.column(j), whole.len()));
        }
        let rows = rows.filled(wide.zero());
        let (entries, width) = (W::scalars_mut(rows), stride * W::LANES);
        for j in 0..if order.is_sorted { n } else { 0 } {
            let own = order.position(j);
            // The order may move an entry to either triangle. Writing both is quicker than a branch.
            for (&entry, other) in w.column(j)[j..].iter().zip(order.positions(j)) {
                (entries[own * width + other], entries[other * width + own]) = (entry, entry);
            }
        }
        let (weights, variances) = scratch.take(2 * padded(n)).ok()?.split_at_mut(padded(n));
        (0..n).for_each(|i| variances[order.position(i)] = w.at(i, i));
        Some(Self { n, stride, rows, weights, variances })
    }

    #[inline(always)]
    pub fn n(&self) -> usize {
        self.n
    }

    /// Row i of DU, padded to a multiple of four.
    #[inline(always)]
    pub fn row(&self, i: usize) -> &[f64] {
        W::scalars(&self.rows[i * self.stride..][..self.stride])
    }

    /// A vector of row i from this column on. Lanes past the row's end mean nothing.
    #[inline(always)]
    pub fn part_of_row(&self, wide: W, i: usize, column: usize) -> W::Vector {
        let entries = W::scalars(self.rows);
        // The `min` keeps the load within the array. It affects only loads from the last row or beyond,
        // and that row has no entries after its diagonal.
        wide.load(&entries[(i * self.stride * W::LANES + column).min(entries.len() - W::LANES)..])
    }

    /// The four entries from column `first` on of each row in turn, from row `from` on.
    #[inline(always)]
    pub fn columns(&self, from: usize, first: usize) -> impl Iterator<Item = &[f64]> {
        let (mut rest, width) =
            (W::scalars(&self.rows[from * self.stride..]), self.stride * W::LANES);
        core::iter::from_fn(move || Some(&rest.split_off(..width)?[first..][..4]))
    }

    /// Returns whether every pivot is usable. A NaN or an infinity in W leads to one that is not.
    #[inline(always)]
    pub fn eliminate(&mut self, wide: W) -> bool {
        for first_row in (0..self.n).step_by(4) {
            // Twelve sums and their operands fill the sixteen registers of AVX2.
            let (mut corner, mut vector) = (Corner::default(), first_row / W::LANES);
            vector += match self.stride - vector {
                1 => self.finish::<1, true>(wide, first_row, vector, &mut corner),
                _ => self.finish::<2, true>(wide, first_row, vector, &mut corner),
            };
            while vector < self.stride {
                vector += match self.stride - vector {
                    1 => self.finish::<1, false>(wide, first_row, vector, &mut corner),
                    2 | 4 => self.finish::<2, false>(wide, first_row, vector, &mut corner),
                    _ => self.finish::<3, false>(wide, first_row, vector, &mut corner),
                };
            }
        }
        self.weights.iter().fold(true, |all, weight| all & USABLE.contains(weight))
    }

    /// Computes `VECTORS` vectors in each of four rows of DU, and returns `VECTORS`. The first call for
    /// these rows covers their diagonal block, and sets the `corner` that the later calls use.
    #[inline(always)]
    fn finish<const VECTORS: usize, const HAS_CORNER: bool>(
        &mut self,
        wide: W,
        first_row: usize,
        first_vector: usize,
        corner: &mut Corner,
    ) -> usize {
        let stride = self.stride;
        let (mut above, own) = self.rows.split_at_mut(first_row * stride);
        let mut sums = [[wide.zero(); VECTORS]; 4];
        unroll!(r in 0..4 => {
            sums[r].copy_from_slice(&own[r * stride + first_vector..][..VECTORS]);
        });
        for &weight in &self.weights[..first_row] {
            let row;
            (row, above) = above.split_at_mut(stride);
            let (entries, scales) =
                (&row[first_vector..][..VECTORS], &W::scalars(row)[first_row..][..4]);
            unroll!(v in 0..VECTORS => {
                let u = wide.mul(entries[v], wide.splat(weight));
                unroll!(r in 0..4 => { sums[r][v] = wide.sub_product(sums[r][v], wide.splat(scales[r]), u); });
            });
        }
        if HAS_CORNER {
            let mut block = [[0.0; 4]; 4];
            unroll!(r in 0..4 => {
                block[r].copy_from_slice(&W::lanes(&sums[r][0])[first_row % W::LANES..][..4]);
                block[r][r] = if first_row + r < self.n { block[r][r] } else { 1.0 };
            });
            *corner = Corner::new(block);
            self.weights[first_row..][..4].copy_from_slice(&corner.weights);
        }
        unroll!(r in 0..4 => {
            unroll!(v in 0..VECTORS => {
                for earlier in 0..r {
                    sums[r][v] = wide.sub_product(sums[r][v], wide.splat(corner.u[earlier][r]), sums[earlier][v]);
                }
            });
            own[r * stride + first_vector..][..VECTORS].copy_from_slice(&sums[r]);
        });
        VECTORS
    }
}

impl Corner {
    /// From the block's upper triangle. The second pivot of each pair comes from their determinant, so
    /// that the two divisions need not wait for each other.
    #[inline(always)]
    fn new(mut block: [Quad; 4]) -> Self {
        let mut it = Self::default();
        unroll!(k in 0..4 => {
            if k.is_multiple_of(2) {
                let (first, between, second) = (block[k][k], block[k][k + 1], block[k + 1][k + 1]);
                it.weights[k] = 1.0 / first;
                it.weights[k + 1] = first / first.mul_add(second, -between * between);
            }
            for i in k + 1..4 {
                it.u[k][i] = block[k][i] * it.weights[k];
                for j in i..4 {
                    block[i][j] = block[k][j].mul_add(-it.u[k][i], block[i][j]);
                }
            }
        });
        it
    }
}
