//! One argument of a stack, broadcast over its problems.

use super::lent::Lent;
use ilsq::nalgebra::{DMatrix, DVector};
use pyo3::prelude::*;
use std::ops::Range;

/// Reads the attributes of its namesake in `ilsq/_records.py`.
#[derive(FromPyObject)]
pub struct Stacked<'py> {
    #[pyo3(from_py_with = Lent::new)]
    doubles: Lent<'py, f64>,
    name: String,
    rows: usize,
    columns: usize,
    is_complex: bool,
    is_shared: bool,
    axes: Vec<(usize, usize)>,
}

impl Stacked<'_> {
    pub fn operand(&self) -> Operand<'_> {
        let Self { rows, columns, is_complex, is_shared, .. } = *self;
        let (doubles, name, axes) = (self.doubles.entries(), &self.name, &self.axes);
        Operand { doubles, name, rows, columns, is_complex, is_shared, axes }
    }
}

/// Its items are matrices that are stored by rows, and a vector has one column.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    doubles: &'a [f64],
    pub name: &'a str,
    /// This and the next are the sizes of the real form.
    pub rows: usize,
    pub columns: usize,
    /// Whether an item is a complex matrix, which takes half the memory of its real form.
    is_complex: bool,
    /// Whether the caller gave one item for all problems.
    pub is_shared: bool,
    /// The length of each leading axis of the stack, and how many items one step along it skips.
    axes: &'a [(usize, usize)],
}

impl<'a> Operand<'a> {
    pub fn problems(self) -> usize {
        self.axes.iter().map(|(length, _)| length).product()
    }

    /// Each item serves this many consecutive problems. Of two operands' runs, one divides the other.
    pub fn run(self) -> usize {
        let repeating = self.axes.iter().rev().take_while(|(_, step)| *step == 0);
        repeating.map(|(length, _)| length).product()
    }

    pub fn item(self, problem: usize) -> &'a [f64] {
        let (mut rest, mut index) = (problem, 0);
        for &(length, step) in self.axes.iter().rev() {
            (rest, index) = (rest / length, index + rest % length * step);
        }
        let len = self.rows * self.columns / if self.is_complex { 2 } else { 1 };
        &self.doubles[index * len..][..len]
    }

    pub fn vector(self, problem: usize) -> DVector<f64> {
        DVector::from_column_slice(self.item(problem))
    }

    pub fn matrix(self, problem: usize) -> DMatrix<f64> {
        let mut buffer = Vec::new();
        DMatrix::from_row_slice(
            self.rows,
            self.columns,
            self.items(problem..problem + 1, &mut buffer),
        )
    }

    /// The real forms of these problems' items, one after the other. They are copied to `buffer` only
    /// if the caller's array does not hold them so.
    pub fn items<'b>(self, problems: Range<usize>, buffer: &'b mut Vec<f64>) -> &'b [f64]
    where
        'a: 'b,
    {
        let len = self.rows * self.columns;
        if !self.is_complex && problems.len() == 1 {
            return self.item(problems.start);
        } else if !self.is_complex && self.problems().checked_mul(len) == Some(self.doubles.len()) {
            return &self.doubles[problems.start * len..problems.end * len];
        }
        buffer.resize(problems.len() * len, 0.0);
        for (problem, copy) in problems.zip(buffer.chunks_exact_mut(len.max(1))) {
            if self.is_complex {
                write_real_form(self.item(problem), self.columns, copy);
            } else {
                copy.copy_from_slice(self.item(problem));
            }
        }
        buffer
    }
}

/// Each entry p + qi becomes the block [p −q; q p], as in `ilsq/_gaussian.py`.
fn write_real_form(complex: &[f64], columns: usize, real: &mut [f64]) {
    for (row, pair) in complex.chunks_exact(columns).zip(real.chunks_exact_mut(2 * columns)) {
        let (upper, lower) = pair.split_at_mut(columns);
        let blocks = upper.as_chunks_mut().0.iter_mut().zip(lower.as_chunks_mut().0);
        for (&[p, q], (upper, lower)) in row.as_chunks().0.iter().zip(blocks) {
            (*upper, *lower) = ([p, -q], [q, p]);
        }
    }
}
