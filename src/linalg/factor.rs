//! The triangular factor that every reduction edits and every search reads.

use super::scratch::{Scratch, Words, matrix_words, padded, vector_words};
use crate::error::Result;

/// Which lattice a [`Factor`] describes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// AᵀA = UᵀDU, so R = √D U. The search fixes the last unknown first.
    Standard,
    /// W = UᵀDU: the thesis's LᵀDL with the indices reversed. The search fixes the first unknown
    /// first.
    Quadratic,
}

/// The Gram matrix UᵀDU of a basis, in Gram–Schmidt form: U is unit upper triangular and D holds
/// the squared lengths of the orthogonalized vectors.
///
/// Columns of U are padded to whole quads and stored in full, ones and zeros included, so kernels
/// may run past the diagonal.
pub struct Factor<'s> {
    pub n: usize,
    pub stride: usize,
    pub u: &'s mut [f64],
    pub d: &'s mut [f64],
}

impl<'s> Factor<'s> {
    pub fn words(n: usize) -> Words {
        matrix_words(n, n) + vector_words(n)
    }

    /// All zero; whoever fills it writes each column down to the diagonal.
    #[inline(always)]
    pub fn new(n: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        let stride = padded(n);
        Ok(Self { n, stride, u: scratch.take(n * stride)?, d: scratch.take(n)? })
    }

    #[inline(always)]
    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.u[row + column * self.stride]
    }

    /// A whole padded column.
    #[inline(always)]
    pub fn column(&self, column: usize) -> &[f64] {
        &self.u[column * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn column_mut(&mut self, column: usize) -> &mut [f64] {
        &mut self.u[column * self.stride..][..self.stride]
    }

    /// Takes U's strictly upper part and D from the given functions.
    pub fn fill(&mut self, u: impl Fn(usize, usize) -> f64, d: impl Fn(usize) -> f64) {
        for j in 0..self.n {
            let column = self.column_mut(j);
            column[..j].iter_mut().enumerate().for_each(|(i, entry)| *entry = u(i, j));
            column[j] = 1.0;
            self.d[j] = d(j);
        }
    }

    /// Overwrites `v` with U⁻¹v, within U's leading block of that size.
    pub fn solve(&self, v: &mut [f64]) {
        for j in (1..v.len()).rev() {
            let (above, rest) = v.split_at_mut(j);
            above.iter_mut().zip(self.column(j)).for_each(|(v, u)| *v -= u * rest[0]);
        }
    }

    /// Overwrites `v` with U⁻ᵀv, within U's leading block of that size.
    pub fn solve_transposed(&self, v: &mut [f64]) {
        for j in 1..v.len() {
            v[j] -= v[..j].iter().zip(self.column(j)).map(|(v, u)| v * u).sum::<f64>();
        }
    }

    /// Writes row `i` of U⁻¹ to `row`, and returns entry (i, i) of (UᵀDU)⁻¹.
    pub fn inverse_row(&self, i: usize, row: &mut [f64]) -> f64 {
        row.fill(0.0);
        row[i] = 1.0;
        self.solve_transposed(row);
        row.iter().zip(&*self.d).map(|(v, d)| v * v / d).sum()
    }
}

impl Form {
    /// The position of the unknown that a search over n unknowns fixes at `level`, and conversely.
    #[inline(always)]
    pub fn unknown_at_level(self, level: usize, n: usize) -> usize {
        if self == Self::Standard { n - 1 - level } else { level }
    }
}
