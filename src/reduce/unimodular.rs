//! An integer matrix held in doubles, which notices when it stops being exact.

use crate::error::{Error, Result};
use crate::linalg::extended::exact_dot;
use crate::linalg::isa::Isa;
use crate::linalg::kernels::{add_scaled, column_pair, max_abs};
use crate::linalg::scalar::INTEGER_LIMIT;
use crate::linalg::scratch::{Scratch, ScratchSize, array_size, matrix_size, padded};

#[derive(Clone, Copy, Default)]
struct Column {
    /// Where the column is stored: swaps move this and not the data.
    slot: usize,
    /// No entry is larger in magnitude.
    bound: f64,
    /// The row of its one, while the matrix is a permutation.
    unit: usize,
}

pub struct Unimodular<'s> {
    stride: usize,
    data: &'s mut [f64],
    columns: &'s mut [Column],
    is_permutation: bool,
    pub exact: bool,
}

impl<'s> Unimodular<'s> {
    pub fn scratch_size(n: usize) -> ScratchSize {
        matrix_size(n, n) + array_size::<Column>(n)
    }

    /// All zero, until `permute` or `fill`.
    #[inline(always)]
    pub fn new(n: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        Self::with_stride(n, padded(n), scratch)
    }

    pub fn permutation_scratch_size(n: usize) -> ScratchSize {
        array_size::<Column>(n)
    }

    /// A matrix that is only ever permuted, and so stores no entries. Its columns cannot be read.
    #[inline(always)]
    pub fn permutation(n: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        Self::with_stride(n, 0, scratch)
    }

    #[inline(always)]
    fn with_stride(n: usize, stride: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        Ok(Self {
            stride,
            data: scratch.take(n * stride)?,
            columns: scratch.take(n)?,
            is_permutation: false,
            exact: true,
        })
    }

    pub fn reborrow(&mut self) -> Unimodular<'_> {
        Unimodular { data: self.data, columns: self.columns, ..*self }
    }

    pub fn clear(&mut self) {
        self.data.fill(0.0);
        self.exact = true;
    }

    /// Turns the zero matrix into the permutation whose column k has its one in row `row(k)`.
    #[inline(always)]
    pub fn permute(&mut self, row: impl Fn(usize) -> usize) {
        for (slot, column) in self.columns.iter_mut().enumerate() {
            *column = Column { slot, bound: 1.0, unit: row(slot) };
            if self.stride > 0 {
                self.data[slot * self.stride + column.unit] = 1.0;
            }
        }
        self.is_permutation = true;
    }

    pub fn fill(&mut self, entry: impl Fn(usize, usize) -> f64) {
        let n = self.columns.len();
        for (slot, values) in self.data.chunks_exact_mut(self.stride).enumerate() {
            values[..n].iter_mut().enumerate().for_each(|(i, value)| *value = entry(i, slot));
            self.columns[slot] = Column { slot, bound: max_abs(values), unit: 0 };
        }
        self.is_permutation = false;
    }

    /// The row of a column's one, while the matrix is a permutation.
    pub fn unit_row(&self, column: usize) -> usize {
        self.columns[column].unit
    }

    /// A whole padded column.
    #[inline(always)]
    pub fn column(&self, column: usize) -> &[f64] {
        &self.data[self.columns[column].slot * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn swap(&mut self, a: usize, b: usize) {
        self.columns.swap(a, b);
    }

    /// Adds `multiple` times column `source` to column `target`.
    #[cfg_attr(feature = "std", inline(always))]
    pub fn add<I: Isa>(&mut self, isa: I, target: usize, source: usize, multiple: f64) {
        let (to, from) = (self.columns[target], self.columns[source]);
        let mut bound = to.bound + multiple.abs() * from.bound;
        if !(bound < INTEGER_LIMIT) {
            bound = self.tightened_bound(target, source, multiple);
        }
        (self.columns[target].bound, self.is_permutation) = (bound, false);
        let (sum, x) = column_pair(self.data, self.stride, to.slot, from.slot);
        add_scaled(isa, sum, multiple, x);
    }

    #[cold]
    fn tightened_bound(&mut self, target: usize, source: usize, multiple: f64) -> f64 {
        for column in [target, source] {
            self.columns[column].bound = max_abs(self.column(column));
        }
        let bound = self.columns[target].bound + multiple.abs() * self.columns[source].bound;
        self.exact &= bound < INTEGER_LIMIT;
        bound
    }

    /// Adds this matrix times the integers `z(k)` to the padded integer vector `sum`, exactly.
    #[inline(always)]
    pub fn add_product<I: Isa>(
        &self,
        isa: I,
        sum: &mut [f64],
        z: impl Fn(usize) -> f64,
    ) -> Result<()> {
        if self.is_permutation {
            let mut exact = true;
            for (k, column) in self.columns.iter().enumerate() {
                let total = sum[column.unit] + z(k);
                exact &= (z(k).abs() < INTEGER_LIMIT) & (total.abs() < INTEGER_LIMIT);
                sum[column.unit] = total;
            }
            return if exact { Ok(()) } else { Err(Error::NotRepresentable) };
        }
        let terms = self.columns.iter().enumerate().map(|(k, column)| z(k).abs() * column.bound);
        if !(max_abs(sum) + terms.sum::<f64>() < INTEGER_LIMIT) {
            return self.add_large_product(sum, &z);
        }
        for k in 0..self.columns.len() {
            add_scaled(isa, sum, z(k), self.column(k));
        }
        Ok(())
    }

    /// The same where the terms may exceed 2⁵³ and cancel.
    #[cold]
    fn add_large_product(&self, sum: &mut [f64], z: &dyn Fn(usize) -> f64) -> Result<()> {
        let n = self.columns.len();
        for (i, sum) in sum[..n].iter_mut().enumerate() {
            *sum = exact_dot((0..n).map(|k| (self.column(k)[i], z(k))).chain([(*sum, 1.0)]))?;
        }
        Ok(())
    }
}
