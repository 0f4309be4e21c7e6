//! The LᵀDL factorization of a large matrix, by panels of rows as in LAPACK's dpstrf.
//!
//! Nearly all the work is then one matrix product for each panel, which runs from the caches. The
//! crates that offer such a product allocate their packing buffers, so it is written here. It fuses
//! nothing and always sums in the same order, so every instruction set gives the same factors.

use super::factor::Factor;
use super::isa::{Isa, Quad};
use super::kernels::{add_scaled, quads, quads_mut};
use super::pivot::{is_usable, position_of_least};
use super::scalar::sqrt;
use super::view::Matrix;

const PANEL: usize = 64;

/// From this order on, the storage of `Cholesky`'s packed factor is large enough to serve as the
/// product's packing buffer.
const LEAST_ORDER: usize = 4 * PANEL + 16;

/// A microcontroller has no cache to gain from, and little flash.
#[inline(always)]
pub fn applies(n: usize) -> bool {
    cfg!(all(feature = "std", not(ilsq_without = "panels"))) && n >= LEAST_ORDER
}

/// The product works on this many columns at a time, so that their packed panel stays in cache.
const COLUMN_BLOCK: usize = 512;

/// What the factorization needs beside the factor.
pub struct Space<'a> {
    /// Receives the unknown at each position.
    pub order: &'a mut [usize],
    /// At least 2n doubles.
    pub vectors: &'a mut [f64],
    /// At least n²/2 doubles.
    pub packing: &'a mut [f64],
}

/// As `Cholesky::factor`. The rows still to be eliminated hold their conditional covariances.
#[inline(always)]
pub fn eliminate<I: Isa>(
    isa: I,
    w: Matrix,
    pivoting: bool,
    factor: &mut Factor,
    space: Space,
) -> f64 {
    let (n, stride, Space { order, vectors, packing }) = (factor.n(), factor.stride(), space);
    let ((u, d), (probes, swapped_with)) = (factor.parts_mut(), vectors.split_at_mut(stride));
    load_reversed(w, u, stride);
    for k in 0..n {
        (order[k], d[k]) = (n - 1 - k, w.at(n - 1 - k, n - 1 - k));
    }
    probes.fill(0.0);
    let mut condition = 0.0;
    for start in (0..n).step_by(PANEL) {
        let end = n.min(start + PANEL);
        for k in start..end {
            let chosen = if pivoting { k + position_of_least(&d[k..n]) } else { k };
            order.swap(k, chosen);
            d.swap(k, chosen);
            probes.swap(k, chosen);
            swapped_with[k] = chosen as f64;
            swap_unknowns(u, stride, start, k, chosen);
            let (pivot, variance) = (d[k], w.at(order[k], order[k]));
            if !is_usable(pivot, variance) {
                return f64::INFINITY;
            }

            let (first, (above, rest)) = (k & !7, u.split_at_mut(k * stride));
            let row = &mut rest[first..stride];
            for (earlier, &d) in above.chunks_exact(stride).zip(&*d).skip(start) {
                add_scaled(isa, row, -earlier[k] * d, &earlier[first..]);
            }
            row[..=k - first].fill(0.0);
            for (entry, variance) in row.iter_mut().zip(&mut d[first..]) {
                let covariance = *entry;
                *entry = covariance / pivot;
                *variance -= covariance * *entry;
            }
            let probe = -(sqrt(variance).copysign(probes[k]) + probes[k]);
            condition += probe * (probe / pivot);
            add_scaled(isa, &mut probes[first..], probe, row);
        }
        let (done, trailing) = u.split_at_mut(end * stride);
        subtract_panel(
            isa,
            &done[start * stride..],
            &d[start..end],
            trailing,
            stride,
            end,
            packing,
        );
    }
    // Each row missed the swaps of the later panels. Along a row they cost few cache misses.
    for (i, row) in u.chunks_exact_mut(stride).enumerate() {
        ((i / PANEL + 1) * PANEL..n).for_each(|k| row.swap(k, swapped_with[k] as usize));
    }
    condition
}

/// Copies W above the diagonal with its indices reversed, eight rows at a time.
fn load_reversed(w: Matrix, u: &mut [f64], stride: usize) {
    let n = w.rows();
    for (tile, rows) in u.chunks_mut(8 * stride).enumerate() {
        for j in 8 * tile + 1..n {
            let column = w.column(n - 1 - j);
            (8 * tile..j.min(8 * tile + 8))
                .for_each(|i| rows[i % 8 * stride + j] = column[n - 1 - i]);
        }
    }
}

/// Swaps positions k ≤ `other` in the symmetric matrix from row k on, and in the rows from `start`.
fn swap_unknowns(u: &mut [f64], stride: usize, start: usize, k: usize, other: usize) {
    if other > k {
        (start..k).for_each(|i| u.swap(i * stride + k, i * stride + other));
        (k + 1..other).for_each(|j| u.swap(k * stride + j, j * stride + other));
        let (head, tail) = u.split_at_mut(other * stride);
        head[k * stride..][other + 1..stride].swap_with_slice(&mut tail[other + 1..stride]);
    }
}

/// Subtracts PᵀDP from the `trailing` rows, which start with row `first`. It works in tiles of 4 by 8,
/// and so also changes up to seven entries before each row's diagonal.
#[inline(always)]
fn subtract_panel<I: Isa>(
    isa: I,
    panel: &[f64],
    d: &[f64],
    trailing: &mut [f64],
    stride: usize,
    first: usize,
    packing: &mut [f64],
) {
    if trailing.is_empty() {
        return;
    }
    let strips = (stride - first).div_ceil(8);
    // For each strip of eight columns, its entries in every row of the panel: plain, and times D.
    let (plain, scaled) =
        quads_mut(packing).as_chunks_mut::<2>().0.as_chunks_mut::<PANEL>().0.split_at_mut(strips);
    for (p, (row, &d)) in panel.chunks_exact(stride).zip(d).enumerate() {
        for (strip, entries) in quads(&row[first..]).chunks(2).enumerate() {
            let entries: [Quad; 2] = [entries[0], entries.get(1).copied().unwrap_or_default()];
            (plain[strip][p], scaled[strip][p]) =
                (entries, entries.map(|quad| quad.map(|u| u * d)));
        }
    }
    for block in (0..strips).step_by(COLUMN_BLOCK / 8) {
        let block_end = strips.min(block + COLUMN_BLOCK / 8);
        for (group, rows) in trailing.chunks_mut(4 * stride).enumerate().take(2 * block_end) {
            for strip in block.max(group / 2)..block_end {
                let mut sums = [[isa.splat(0.0); 2]; 4];
                for (left, right) in scaled[group / 2].iter().zip(&plain[strip]) {
                    for (sums, &left) in sums.iter_mut().zip(&left[group % 2]) {
                        sums[0] = isa.add_product(sums[0], isa.splat(left), isa.load(right[0]));
                        sums[1] = isa.add_product(sums[1], isa.splat(left), isa.load(right[1]));
                    }
                }
                for (row, sums) in rows.chunks_exact_mut(stride).zip(sums) {
                    for (entries, sum) in
                        quads_mut(&mut row[first + 8 * strip..]).iter_mut().zip(sums)
                    {
                        *entries = isa.store(isa.sub(isa.load(*entries), sum));
                    }
                }
            }
        }
    }
}
