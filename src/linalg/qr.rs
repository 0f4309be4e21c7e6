//! Householder QR, plain or sorted (Wübben, Böhnke, Rinas, Kühn and Kammeyer).

use super::isa::{Cpu, Isa, dispatch};
use super::kernels::{add_scaled, column_pair, dot};
use super::scalar::{sqrt, square, sum_of_squares};
use super::scratch::{Scratch, ScratchSize, array_size, matrix_size, padded, vector_size};
use crate::error::Result;

/// A matrix that is overwritten by its reflectors, with R beside it.
pub struct Qr<'s> {
    cpu: Cpu,
    pub rows: usize,
    pub columns: usize,
    stride: usize,
    /// After `factor`, column k holds R's entries above the diagonal and reflector k from it down.
    data: &'s mut [f64],
    /// R's diagonal, of either sign.
    diagonal: &'s mut [f64],
    /// The columns' lengths before any reflection.
    pub lengths: &'s mut [f64],
    /// `order[k]` is the column now at position k.
    pub order: &'s mut [usize],
    /// Squared lengths of the unreflected parts, for sorting.
    remaining: &'s mut [f64],
    reflector: &'s mut [f64],
}

impl<'s> Qr<'s> {
    pub fn scratch_size(rows: usize, columns: usize) -> ScratchSize {
        matrix_size(rows, columns + 1) + 3 * vector_size(columns) + array_size::<usize>(columns)
    }

    pub fn new(cpu: Cpu, rows: usize, columns: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        Ok(Self {
            cpu,
            rows,
            columns,
            stride: padded(rows),
            data: scratch.take(padded(rows) * columns)?,
            diagonal: scratch.take(columns)?,
            lengths: scratch.take(columns)?,
            order: scratch.take(columns)?,
            remaining: scratch.take(columns)?,
            reflector: scratch.take_padded(rows)?,
        })
    }

    /// Where the caller puts a column before `factor`.
    pub fn column_mut(&mut self, column: usize) -> &mut [f64] {
        &mut self.data[column * self.stride..][..self.rows]
    }

    /// Factors the matrix. From position `sort_from` on, each step takes the shortest column left.
    pub fn factor(&mut self, sort_from: usize) {
        self.factor_leading(self.columns, sort_from);
    }

    /// The same, but stops after this many `steps`.
    pub fn factor_leading(&mut self, steps: usize, sort_from: usize) {
        dispatch!(self.cpu, |isa| {
            for (j, column) in self.data.chunks_exact(self.stride).enumerate() {
                self.remaining[j] = dot(isa, column, column);
                self.lengths[j] = sqrt(self.remaining[j]);
                self.order[j] = j;
            }
            for k in 0..steps {
                if k >= sort_from {
                    self.bring_shortest_to(k);
                }
                self.eliminate(isa, k);
            }
        });
    }

    fn bring_shortest_to(&mut self, k: usize) {
        let mut shortest = k;
        for j in k..self.columns {
            // Repeated subtraction has left too few digits: measure again.
            if self.remaining[j] < 1e-8 * square(self.lengths[j]) {
                self.remaining[j] = sum_of_squares(&self.column_mut(j)[k..]);
            }
            if self.remaining[j] < self.remaining[shortest] {
                shortest = j;
            }
        }
        if shortest != k {
            let (a, b) = column_pair(self.data, self.stride, k, shortest);
            a.swap_with_slice(b);
            self.remaining.swap(k, shortest);
            self.lengths.swap(k, shortest);
            self.order.swap(k, shortest);
        }
    }

    #[inline(always)]
    fn eliminate<I: Isa>(&mut self, isa: I, k: usize) {
        self.load_reflector(k);
        let first = k & !3;
        let length = sqrt(dot(isa, &self.reflector[first..], &self.reflector[first..]));
        self.diagonal[k] = -length.copysign(self.reflector[k]);
        self.reflector[k] -= self.diagonal[k];
        self.data[k * self.stride + k] = self.reflector[k];
        for j in k + 1..self.columns {
            let column = &mut self.data[j * self.stride..][..self.stride];
            reflect(isa, self.reflector, self.diagonal[k], k, column);
            self.remaining[j] -= square(column[k]);
        }
    }

    /// Copies reflector k out, with zeros above it so that it starts on a quad.
    #[inline(always)]
    fn load_reflector(&mut self, k: usize) {
        self.reflector[k & !3..k].fill(0.0);
        self.reflector[k..].copy_from_slice(&self.data[k * self.stride..][k..self.stride]);
    }

    /// Applies the given reflectors to a padded vector: `0..columns` is Qᵀ, and its reverse is Q.
    pub fn apply(&mut self, reflectors: impl Iterator<Item = usize>, vector: &mut [f64]) {
        dispatch!(self.cpu, |isa| for k in reflectors {
            self.load_reflector(k);
            reflect(isa, self.reflector, self.diagonal[k], k, vector);
        });
    }

    /// An entry of the matrix as the steps so far have left it.
    #[inline(always)]
    pub fn stored(&self, row: usize, column: usize) -> f64 {
        self.data[row + column * self.stride]
    }

    /// An entry of R on or above the diagonal.
    #[inline(always)]
    pub fn r(&self, row: usize, column: usize) -> f64 {
        if row == column { self.diagonal[row] } else { self.stored(row, column) }
    }

    /// Overwrites `v` with R⁻¹v, within R's leading block of that size.
    pub fn solve(&self, v: &mut [f64]) {
        for j in (0..v.len()).rev() {
            v[j] /= self.diagonal[j];
            let (above, rest) = v.split_at_mut(j);
            let column = &self.data[j * self.stride..];
            above.iter_mut().zip(column).for_each(|(v, r)| *v -= r * rest[0]);
        }
    }

    /// Solves RᵀRv = g within R's leading block of this `size`. Returns v and gᵀv.
    pub fn solve_normal(&mut self, size: usize, g: impl Fn(usize) -> f64) -> (&[f64], f64) {
        let whole = core::mem::take(&mut self.reflector);
        let v = &mut whole[..size];
        for (j, column) in self.data.chunks_exact(self.stride).enumerate().take(size) {
            let carried: f64 = v[..j].iter().zip(column).map(|(v, r)| v * r).sum();
            v[j] = (g(j) - carried) / self.diagonal[j];
        }
        let product = sum_of_squares(v);
        self.solve(v);
        self.reflector = whole;
        (&self.reflector[..size], product)
    }

    /// If the `condition` number shows a dependence to within rounding, returns the column whose
    /// pivot is smallest relative to its length.
    pub fn dependent_column(&self, condition: f64) -> Option<usize> {
        if condition * f64::EPSILON * (32.0 + self.rows as f64) < 1.0 {
            return None;
        }
        // The 1 keeps a column of zeros from giving NaN.
        let strength = |k: usize| {
            self.r(k, k).abs() / if self.lengths[k] > 0.0 { self.lengths[k] } else { 1.0 }
        };
        let weakest = (0..self.columns).min_by(|&i, &j| strength(i).total_cmp(&strength(j)));
        weakest.map(|k| self.order[k])
    }

    /// An estimate of the condition number once the columns are scaled to unit length. Signs are
    /// picked for growth, as in LINPACK.
    pub fn condition(&mut self) -> f64 {
        let grown = &mut *self.remaining;
        for (j, column) in self.data.chunks_exact(self.stride).enumerate() {
            let carried: f64 = grown[..j].iter().zip(column).map(|(v, r)| v * r).sum();
            grown[j] = -(self.lengths[j].copysign(carried) + carried) / self.diagonal[j];
        }
        sqrt(grown.iter().map(|v| v * v).sum())
    }
}

#[inline(always)]
fn reflect<I: Isa>(isa: I, reflector: &[f64], diagonal: f64, k: usize, vector: &mut [f64]) {
    // A column that was already zero has nothing to reflect.
    if diagonal != 0.0 {
        let first = k & !3;
        let overlap = dot(isa, &reflector[first..], &vector[first..]);
        let scale = overlap / diagonal / reflector[k];
        add_scaled(isa, &mut vector[first..], scale, &reflector[first..]);
    }
}
