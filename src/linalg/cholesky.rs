//! The LᵀDL factorization of a covariance matrix, with or without symmetric pivoting.

use super::extended::Extended;
use super::factor::Factor;
use super::isa::{Cpu, Isa, Quad, dispatch};
use super::kernels::{add_scaled, quads, quads_mut};
use super::scalar::{in_working_range, sqrt};
use super::scratch::{Scratch, Words, array_words, matrix_words, padded, vector_words};
use super::view::{Matrix, Part};
use crate::error::{Error, Result};

/// PᵀWP = UᵀDU, kept by rows. It outlives the reduction, as the reference for objective values.
pub struct Cholesky<'s> {
    cpu: Cpu,
    stride: usize,
    /// Row k of U, without its unit diagonal.
    rows: &'s mut [f64],
    d: &'s mut [f64],
    /// `order[k]` is the unknown at position k. Without pivoting it runs from n − 1 down to 0.
    pub order: &'s mut [usize],
    vector: &'s mut [f64],
}

impl<'s> Cholesky<'s> {
    pub fn words(n: usize) -> Words {
        matrix_words(n, n) + 2 * vector_words(n) + array_words::<usize>(n)
    }

    #[inline(always)]
    pub fn new(cpu: Cpu, n: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        let stride = padded(n);
        let (rows, order) = (scratch.take(n * stride)?, scratch.take(n)?);
        Ok(Self {
            cpu,
            stride,
            rows,
            order,
            d: scratch.take(stride)?,
            vector: scratch.take(stride)?,
        })
    }

    /// Factors W into `self` and `factor`. With `pivoting`, each step takes the smallest
    /// conditional variance left. Returns whether every pivot was usable; if not, only `order`
    /// means anything, and [`Self::factor_extended`] finds the cause.
    pub fn factor(&mut self, w: Matrix, pivoting: bool, factor: &mut Factor) -> bool {
        dispatch!(self.cpu, |isa| self.eliminate(isa, w, pivoting, factor))
    }

    /// Left-looking: step k forms row k from the rows above it, while `d[k..]` holds the variances
    /// conditioned on the first k unknowns.
    #[inline(always)]
    fn eliminate<I: Isa>(
        &mut self,
        isa: I,
        w: Matrix,
        pivoting: bool,
        factor: &mut Factor,
    ) -> bool {
        let (n, stride) = (factor.n, self.stride);
        let (order, d, scaled) = (&mut self.order[..n], &mut *self.d, &mut self.vector[..n]);
        for k in 0..n {
            order[k] = n - 1 - k;
            d[k] = w.at(order[k], order[k]);
        }
        for k in 0..n {
            let chosen = if pivoting { k + position_of_least(&d[k..n]) } else { k };
            order.swap(k, chosen);
            d.swap(k, chosen);
            let (unknown, pivot) = (order[k], d[k]);
            if !is_usable(pivot, w.at(unknown, unknown)) {
                return false;
            }

            let (above, below) = self.rows.split_at_mut(k * stride);
            let row = &mut below[..stride];
            for (entry, &other) in row[k + 1..].iter_mut().zip(&order[k + 1..]) {
                *entry = w.symmetric(unknown, other);
            }
            factor.d[k] = pivot;
            let column = &mut factor.column_mut(k)[..=k];
            for i in 0..k {
                above.swap(i * stride + k, i * stride + chosen);
                column[i] = above[i * stride + k];
                scaled[i] = -column[i] * d[i];
            }
            column[k] = 1.0;

            let (first, end) = ((k + 1) / 4, stride / 4);
            let row = quads_mut(row);
            add_rows(isa, row, first, quads(above), &scaled[..k]);
            let mut keep = KEEP_FROM[(k + 1) % 4];
            for (entries, variances) in row[first..end].iter_mut().zip(&mut quads_mut(d)[first..]) {
                let covariance = isa.mul(isa.load(*entries), isa.load(keep));
                let u = isa.div(covariance, isa.splat(pivot));
                let loss = isa.mul(covariance, isa.splat(-1.0));
                *variances = isa.store(isa.add_product(isa.load(*variances), loss, u));
                *entries = isa.store(u);
                keep = KEEP_FROM[0];
            }
        }
        true
    }

    /// Factors W again in the same order, in double-double arithmetic. Every entry of U and D is
    /// then right to its last places, however ill-conditioned W is.
    pub fn factor_extended(&mut self, w: Matrix, factor: &mut Factor) -> Result<()> {
        w.check_finite(Part::Lower)?;
        dispatch!(self.cpu, |isa| self.eliminate_extended(isa, w, factor))?;
        let (rows, d, stride) = (&*self.rows, &*self.d, self.stride);
        factor.u.fill(0.0);
        factor.fill(|i, j| rows[i * stride + j], |k| d[k]);
        Ok(())
    }

    /// The low parts of U's rows and of D borrow `factor`'s memory.
    #[inline(always)]
    fn eliminate_extended<I: Isa>(&mut self, isa: I, w: Matrix, lows: &mut Factor) -> Result<()> {
        let (n, stride) = (lows.n, self.stride);
        self.rows.fill(0.0);
        lows.u.fill(0.0);
        for k in 0..n {
            let unknown = self.order[k];
            let (high_above, high) = self.rows.split_at_mut(k * stride);
            let (low_above, low) = lows.u.split_at_mut(k * stride);
            let (high, low) = (&mut high[k..n], &mut low[k..n]);
            for (entry, &other) in high.iter_mut().zip(&self.order[k..]) {
                *entry = w.symmetric(unknown, other);
            }
            for i in 0..k {
                let (u_high, u_low) = (&high_above[i * stride + k..], &low_above[i * stride + k..]);
                let u = Extended { high: u_high[0], low: u_low[0] };
                let d = Extended { high: self.d[i], low: lows.d[i] };
                let scale = Extended::default().add_extended_product(isa, u.negated(), d);
                for ((high, low), (&u_high, &u_low)) in
                    high.iter_mut().zip(low.iter_mut()).zip(u_high.iter().zip(u_low))
                {
                    let u = Extended { high: u_high, low: u_low };
                    let sum =
                        Extended { high: *high, low: *low }.add_extended_product(isa, scale, u);
                    (*high, *low) = (sum.high, sum.low);
                }
            }
            let pivot = Extended { high: high[0], low: low[0] }.normalized();
            let variance = w.at(unknown, unknown);
            if !is_usable(pivot.high, variance) {
                let scale_is_at_fault = variance > 0.0 && !in_working_range(variance);
                return Err(if scale_is_at_fault || pivot.high > f64::EPSILON * variance.abs() {
                    Error::NotRepresentable
                } else {
                    Error::NotPositiveDefinite(unknown)
                });
            }
            (self.d[k], lows.d[k], high[0]) = (pivot.high, pivot.low, 0.0);
            for (high, low) in high.iter_mut().zip(low).skip(1) {
                let u = Extended { high: *high, low: *low }.divided(isa, pivot);
                (*high, *low) = (u.high, u.low);
            }
        }
        Ok(())
    }

    /// rᵀW⁻¹r, where `residual(i)` is entry i of r.
    pub fn sq_norm(&mut self, residual: impl Fn(usize) -> f64) -> f64 {
        dispatch!(self.cpu, |isa| self.whiten(isa, |unknown, carried| residual(unknown) + carried))
    }

    /// An estimate of W's condition number once scaled to a unit diagonal, which is the factor by
    /// which rounding errors in the factorization grow. Signs are picked for growth, as in LINPACK.
    pub fn condition(&mut self, w: Matrix) -> f64 {
        let entry = |unknown, carried| sqrt(w.at(unknown, unknown)).copysign(carried) + carried;
        dispatch!(self.cpu, |isa| self.whiten(isa, entry))
    }

    /// Forward substitution. `entry(unknown, carried)` adds the right-hand side to what the earlier
    /// unknowns carried over.
    #[inline(always)]
    fn whiten<I: Isa>(&mut self, isa: I, entry: impl Fn(usize, f64) -> f64) -> f64 {
        let carried = &mut *self.vector;
        carried.fill(0.0);
        let mut sum = 0.0;
        for (k, &unknown) in self.order.iter().enumerate() {
            let value = entry(unknown, carried[k]);
            sum += value * (value / self.d[k]);
            let first = (k + 1) & !3;
            add_scaled(isa, &mut carried[first..], -value, &self.rows[k * self.stride + first..]);
        }
        sum
    }
}

/// Multipliers that clear the lanes before the index.
const KEEP_FROM: [Quad; 4] =
    [[1.0; 4], [0.0, 1.0, 1.0, 1.0], [0.0, 0.0, 1.0, 1.0], [0.0, 0.0, 0.0, 1.0]];

/// A conditional variance within rounding of zero is as good as singular. NaN fails too.
#[inline(always)]
fn is_usable(pivot: f64, variance: f64) -> bool {
    pivot > f64::EPSILON * variance && in_working_range(pivot)
}

/// The last least value, which is the thesis's first because the indices are reversed.
#[inline(always)]
fn position_of_least(values: &[f64]) -> usize {
    let (mut position, mut least) = (0, i64::MAX);
    for (i, value) in values.iter().enumerate() {
        // Positive doubles order as their bits do, and integers compare without a branch.
        let bits = value.to_bits() as i64;
        position = core::hint::select_unpredictable(bits <= least, i, position);
        least = least.min(bits);
    }
    position
}

/// `sum[first..] += Σ scales[i] * rows[i][first..]`, with up to four quads held in registers.
#[inline(always)]
fn add_rows<I: Isa>(isa: I, sum: &mut [Quad], mut first: usize, rows: &[Quad], scales: &[f64]) {
    while first < sum.len() {
        first += match sum.len() - first {
            1 => add_row_block::<I, 1>(isa, sum, first, rows, scales),
            2 => add_row_block::<I, 2>(isa, sum, first, rows, scales),
            3 | 5 | 6 => add_row_block::<I, 3>(isa, sum, first, rows, scales),
            _ => add_row_block::<I, 4>(isa, sum, first, rows, scales),
        };
    }
}

#[inline(always)]
fn add_row_block<I: Isa, const WIDTH: usize>(
    isa: I,
    sum: &mut [Quad],
    first: usize,
    rows: &[Quad],
    scales: &[f64],
) -> usize {
    let stride = sum.len();
    let sum = &mut sum[first..first + WIDTH];
    let mut lanes = [isa.splat(0.0); WIDTH];
    for j in 0..WIDTH {
        lanes[j] = isa.load(sum[j]);
    }
    for (i, &scale) in scales.iter().enumerate() {
        let row = &rows[i * stride + first..][..WIDTH];
        for j in 0..WIDTH {
            lanes[j] = isa.add_product(lanes[j], isa.splat(scale), isa.load(row[j]));
        }
    }
    for j in 0..WIDTH {
        sum[j] = isa.store(lanes[j]);
    }
    WIDTH
}
