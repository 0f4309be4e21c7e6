//! The LᵀDL factorization of a covariance matrix, with or without symmetric pivoting (the thesis's
//! Algorithm 3.3.1).

use super::blocked::{self, Space};
use super::extended::Extended;
use super::factor::Factor;
use super::isa::{Cpu, Isa, Quad, dispatch};
use super::kernels::quads_mut;
use super::pivot::{is_usable, position_of_least};
use super::scalar::{in_working_range, sqrt};
use super::scratch::{Scratch, ScratchSize, array_size, vector_size};
use super::view::{Matrix, Part};
use crate::error::{Error, Result};

/// Factors that will not be verified against W are computed in extended precision if their expected
/// relative error exceeds this.
pub const PLAIN_FACTOR_ERROR: f64 = 1e-8;

/// Access to W⁻¹ through a factorization of W.
pub trait Inverse {
    /// Overwrites each of the vectors v, which lie end to end, with W⁻¹v.
    fn solve(&mut self, vectors: &mut [f64]);

    fn trace(&mut self) -> f64;
}

/// PᵀWP = UᵀDU. This copy outlives the reduction, as the reference for objective values.
pub struct Cholesky<'s> {
    cpu: Cpu,
    /// Each row's d, followed by its entries above the diagonal.
    packed: &'s mut [f64],
    /// `order[k]` is the unknown at position k. Without pivoting it runs from n − 1 down to 0.
    order: &'s mut [usize],
    work: &'s mut [Quad],
}

impl<'s> Cholesky<'s> {
    pub fn scratch_size(n: usize) -> ScratchSize {
        vector_size(n * (n + 1) / 2) + array_size::<usize>(n) + array_size::<Quad>(n)
    }

    #[inline(always)]
    pub fn new(cpu: Cpu, n: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        Ok(Self {
            cpu,
            packed: scratch.take(n * (n + 1) / 2)?,
            order: scratch.take(n)?,
            work: scratch.take(n)?,
        })
    }

    #[inline(always)]
    pub fn order(&self) -> &[usize] {
        self.order
    }

    /// Factors W into `self` and the new `factor`. With `pivoting`, each step takes the smallest
    /// conditional variance left.
    ///
    /// Returns an estimate of W's condition number once scaled to a unit diagonal, which is the
    /// factor by which rounding errors grow. It is infinite if a pivot was unusable; then only
    /// `order` means anything, and [`Self::factor_extended`] finds the cause.
    pub fn factor(&mut self, w: Matrix, pivoting: bool, factor: &mut Factor) -> f64 {
        if blocked::applies(factor.n()) {
            return self.factor_by_panels(w, pivoting, factor);
        }
        dispatch!(self.cpu, |isa| self.eliminate(isa, w, pivoting, &mut factor.reborrow()))
    }

    #[inline(never)]
    fn factor_by_panels(&mut self, w: Matrix, pivoting: bool, factor: &mut Factor) -> f64 {
        let space = Space {
            order: self.order,
            vectors: self.work.as_flattened_mut(),
            packing: self.packed,
        };
        let condition =
            dispatch!(self.cpu, |isa| blocked::eliminate(isa, w, pivoting, factor, space));
        self.keep_copy(factor);
        condition
    }

    /// [`Self::factor`], repeated in extended precision if that has lost half the digits.
    pub fn factor_accurately(
        &mut self,
        w: Matrix,
        pivoting: bool,
        factor: &mut Factor,
    ) -> Result<()> {
        let error = f64::EPSILON * self.factor(w, pivoting, factor);
        if error <= PLAIN_FACTOR_ERROR { Ok(()) } else { self.factor_extended(w, factor) }
    }

    /// Left-looking: step k forms row k from the rows above it, while `d[k..]` holds the variances
    /// conditioned on the first k unknowns. The condition estimate is rᵀW⁻¹r for an r of standard
    /// deviations whose signs are picked for growth, as in LINPACK.
    #[inline(always)]
    fn eliminate<I: Isa>(&mut self, isa: I, w: Matrix, pivoting: bool, factor: &mut Factor) -> f64 {
        let (n, stride) = (factor.n(), factor.stride());
        let (order, (u, d)) = (&mut self.order[..n], factor.parts_mut());
        assert!(
            w.rows() == n
                && w.columns() == n
                && n <= stride
                && u.len() == n * stride
                && d.len() == stride
        );
        let (scales, probes) = self.work.as_flattened_mut()[..2 * n].split_at_mut(n);
        w.prefetch_lower();
        for k in 0..n {
            order[k] = n - 1 - k;
            d[k] = w.at(order[k], order[k]);
        }
        let mut condition = 0.0;
        for k in 0..n {
            let chosen = if pivoting { k + position_of_least(&d[k..n]) } else { k };
            order.swap(k, chosen);
            d.swap(k, chosen);
            let (unknown, pivot) = (order[k], d[k]);
            let variance = w.at(unknown, unknown);
            if !is_usable(pivot, variance) {
                return f64::INFINITY;
            }

            // Gather W's row, and swap the pivot's column into place in the rows above.
            let (mut row, mut carried) = (u.as_mut_ptr(), 0.0);
            // SAFETY: the sizes are asserted above, the swaps have checked k and chosen, and `order`
            // was filled with W's indices in this function.
            unsafe {
                for (j, &other) in order.iter().enumerate().skip(k + 1) {
                    *row.add(k * stride + j) = w.symmetric_unchecked(unknown, other);
                }
                for ((scale, &d), &probe) in scales[..k].iter_mut().zip(&*d).zip(&*probes) {
                    let entry = row.add(chosen).replace(*row.add(k));
                    (*row.add(k), *scale) = (entry, entry * d);
                    carried += entry * probe;
                    row = row.add(stride);
                }
            }
            probes[k] = -(sqrt(variance).copysign(carried) + carried);
            condition += probes[k] * (probes[k] / pivot);

            let mut keep = isa.load(KEEP_FROM[(k + 1) % 4]);
            let mut first = (k + 1) & !3;
            while first < stride {
                let step = Step { rows: u, stride, scales: &scales[..k], pivot, keep };
                first += match (stride - first) / 4 {
                    1 => step.finish_row::<1>(isa, first, d),
                    2 => step.finish_row::<2>(isa, first, d),
                    3 => step.finish_row::<3>(isa, first, d),
                    4 | 7 | 8 => step.finish_row::<4>(isa, first, d),
                    5 | 9 | 10 => step.finish_row::<5>(isa, first, d),
                    _ => step.finish_row::<6>(isa, first, d),
                };
                keep = isa.splat(1.0);
            }
        }
        self.keep_copy(factor);
        condition
    }

    #[inline(always)]
    fn keep_copy(&mut self, factor: &Factor) {
        let mut packed = &mut *self.packed;
        for k in 0..factor.n() {
            let (row, rest) = packed.split_at_mut(factor.n() - k);
            row.copy_from_slice(&factor.row(k)[k..factor.n()]);
            (row[0], packed) = (factor.d()[k], rest);
        }
    }

    /// Factors W again in the same order, in double-double arithmetic. Every entry of U and D is
    /// then right to its last places, however ill-conditioned W is.
    pub fn factor_extended(&mut self, w: Matrix, factor: &mut Factor) -> Result<()> {
        w.check_finite(Part::Lower)?;
        factor.parts_mut().0.fill(0.0);
        dispatch!(self.cpu, |isa| self.eliminate_extended(isa, w, factor))?;
        self.keep_copy(factor);
        Ok(())
    }

    /// The high parts go to `factor`, and the low parts borrow the packed copy.
    #[inline(always)]
    fn eliminate_extended<I: Isa>(&mut self, isa: I, w: Matrix, factor: &mut Factor) -> Result<()> {
        let (n, stride) = (factor.n(), factor.stride());
        let row_start = |i: usize| packed_row_start(n, i);
        let (rows, pivots) = factor.parts_mut();
        self.packed.fill(0.0);
        for (k, &unknown) in self.order.iter().enumerate() {
            let (high_above, high) = rows.split_at_mut(k * stride + k);
            let (low_above, low) = self.packed.split_at_mut(row_start(k));
            let (high, low) = (&mut high[..n - k], &mut low[..n - k]);
            for (entry, &other) in high.iter_mut().zip(&self.order[k..]) {
                *entry = w.at(unknown.max(other), unknown.min(other));
            }
            for i in 0..k {
                let (u_high, u_low) =
                    (&high_above[i * stride + k..], &low_above[row_start(i) + k - i..]);
                let u = Extended { high: u_high[0], low: u_low[0] };
                let d = Extended { high: pivots[i], low: low_above[row_start(i)] };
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
            (pivots[k], high[0], low[0]) = (pivot.high, 0.0, pivot.low);
            for (high, low) in high.iter_mut().zip(low).skip(1) {
                let u = Extended { high: *high, low: *low }.divided(isa, pivot);
                (*high, *low) = (u.high, u.low);
            }
        }
        Ok(())
    }

    /// rᵀW⁻¹r, where `residual(i)` is entry i of r.
    pub fn sq_norm(&mut self, residual: impl Fn(usize) -> f64) -> f64 {
        self.sq_norms(|i| [residual(i); 4])[0]
    }

    /// rᵀW⁻¹r for four r at once, where `residuals(i)` holds their entries i.
    pub fn sq_norms(&mut self, residuals: impl Fn(usize) -> Quad) -> Quad {
        self.fill_work(residuals);
        dispatch!(self.cpu, |isa| self.substitute(isa, 0))
    }

    #[inline(always)]
    fn fill_work(&mut self, entries: impl Fn(usize) -> Quad) {
        self.work
            .iter_mut()
            .zip(&*self.order)
            .for_each(|(work, &unknown)| *work = entries(unknown));
    }

    /// Overwrites the four r in `work` with U⁻ᵀr, and returns each rᵀW⁻¹r. Their entries before
    /// position `first` are taken for zero.
    #[inline(always)]
    fn substitute<I: Isa>(&mut self, isa: I, first: usize) -> Quad {
        let skipped = packed_row_start(self.order.len(), first);
        let (mut left, mut packed) = (&mut self.work[first..], &self.packed[skipped..]);
        let mut sum = isa.splat(0.0);
        while let ([value, later @ ..], [d, rows @ ..]) = (left, packed) {
            let (value, (row, rest)) = (isa.load(*value), rows.split_at(later.len()));
            sum = isa.add_product(sum, value, isa.div(value, isa.splat(*d)));
            for (left, &u) in later.iter_mut().zip(row) {
                *left = isa.store(isa.sub(isa.load(*left), isa.mul(value, isa.splat(u))));
            }
            (left, packed) = (later, rest);
        }
        isa.store(sum)
    }

    /// Overwrites the four vectors in `work` with U⁻¹D⁻¹ times them.
    #[inline(always)]
    fn substitute_back<I: Isa>(&mut self, isa: I) {
        let (n, mut packed) = (self.order.len(), &*self.packed);
        for k in (0..n).rev() {
            let (above, row) = packed.split_at(packed.len() - (n - k));
            let mut value = isa.div(isa.load(self.work[k]), isa.splat(row[0]));
            // The most recently solved entry is used last, so the processor can start this row
            // before the previous one has finished.
            for (&later, &u) in self.work[k + 1..].iter().zip(&row[1..]).rev() {
                value = isa.sub(value, isa.mul(isa.load(later), isa.splat(u)));
            }
            (self.work[k], packed) = (isa.store(value), above);
        }
    }
}

impl Inverse for Cholesky<'_> {
    fn solve(&mut self, vectors: &mut [f64]) {
        let n = self.order.len();
        for four in vectors.chunks_mut(4 * n) {
            self.fill_work(|i| core::array::from_fn(|v| four.get(v * n + i).map_or(0.0, |it| *it)));
            dispatch!(self.cpu, |isa| {
                self.substitute(isa, 0);
                self.substitute_back(isa);
            });
            for (lane, v) in four.chunks_mut(n).enumerate() {
                self.order.iter().zip(&*self.work).for_each(|(&i, solved)| v[i] = solved[lane]);
            }
        }
    }

    /// The sum of rᵀW⁻¹r over the unit vectors.
    fn trace(&mut self) -> f64 {
        let n = self.order.len();
        let four_from = |first: usize| {
            self.work[first..].fill([0.0; 4]);
            (0..4).zip(&mut self.work[first..]).for_each(|(lane, entries)| entries[lane] = 1.0);
            dispatch!(self.cpu, |isa| self.substitute(isa, first)).iter().sum::<f64>()
        };
        (0..n).step_by(4).map(four_from).sum()
    }
}

/// Where row `i` begins in the packed copy, whose rows shrink from n entries to one.
#[inline(always)]
fn packed_row_start(n: usize, i: usize) -> usize {
    i * (2 * n + 1 - i) / 2
}

/// Multipliers that clear the lanes before the index.
const KEEP_FROM: [Quad; 4] =
    [[1.0; 4], [0.0, 1.0, 1.0, 1.0], [0.0, 0.0, 1.0, 1.0], [0.0, 0.0, 0.0, 1.0]];

/// One step of the elimination, whose row holds W's entries so far.
struct Step<'a, I: Isa> {
    rows: &'a mut [f64],
    stride: usize,
    /// What to subtract of each row above.
    scales: &'a [f64],
    pivot: f64,
    /// Clears the lanes of the first quad that are not past the diagonal.
    keep: I::Lanes,
}

impl<I: Isa> Step<'_, I> {
    /// Finishes `QUADS` quads of the row, from entry `first`, in registers, and conditions their
    /// `variances` on it. Returns the number of entries done.
    #[inline(always)]
    fn finish_row<const QUADS: usize>(self, isa: I, first: usize, variances: &mut [f64]) -> usize {
        let variances = &mut quads_mut(&mut variances[first..self.stride])[..QUADS];
        let mut sums = [isa.splat(0.0); QUADS];
        // SAFETY: there is one row for each scale and one more, and the line above has checked that
        // the quads end within a row.
        let row = unsafe {
            let mut row = self.rows.as_mut_ptr().add(first);
            for &scale in self.scales {
                for (sum, &entries) in sums.iter_mut().zip(&*row.cast::<[Quad; QUADS]>()) {
                    *sum = isa.add_product(*sum, isa.splat(scale), isa.load(entries));
                }
                row = row.add(self.stride);
            }
            &mut *row.cast::<[Quad; QUADS]>()
        };
        for quad in 0..QUADS {
            let mut covariance = isa.sub(isa.load(row[quad]), sums[quad]);
            if quad == 0 {
                covariance = isa.mul(covariance, self.keep);
            }
            let u = isa.div(covariance, isa.splat(self.pivot));
            variances[quad] = isa.store(isa.sub(isa.load(variances[quad]), isa.mul(covariance, u)));
            row[quad] = isa.store(u);
        }
        4 * QUADS
    }
}
