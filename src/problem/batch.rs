//! The data of many problems that are solved in one call.

use super::region::Region;
use crate::error::{Error, Result, require};
use crate::linalg::scalar::INTEGER_LIMIT;
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::linalg::view::Matrix;
use core::ops::Range;

/// A set of an unknown's values has one bit for each.
pub const MOST_VALUES: usize = u32::BITS as usize;

/// Matrices of one shape, evenly spaced in memory.
#[derive(Clone, Copy)]
pub struct Matrices<'a> {
    pub data: &'a [f64],
    pub rows: usize,
    pub columns: usize,
    /// Whether a matrix is stored row after row. Its lines are then its rows, and otherwise its columns.
    pub is_by_rows: bool,
    pub line_stride: usize,
    /// From one matrix to the next. Zero if all problems share one.
    pub stride: usize,
}

impl Matrices<'_> {
    pub fn is_shared(self) -> bool {
        self.stride == 0
    }

    /// About the work of factoring one matrix, in the steps that the pulse counts.
    pub fn factoring_steps(&self) -> usize {
        self.rows.saturating_mul(self.columns * (self.columns + 8) / 4 + 1)
    }

    /// What `of_problem` needs.
    pub fn scratch_size(self) -> ScratchSize {
        if self.is_by_rows { vector_size(self.rows * self.columns) } else { 0 }
    }

    pub fn of_problem<'s>(
        &'s self,
        problem: usize,
        scratch: &mut Scratch<'s>,
    ) -> Result<Matrix<'s>> {
        let (Self { rows, columns, line_stride, .. }, data) =
            (*self, &self.data[problem * self.stride..]);
        if !self.is_by_rows {
            return Ok(Matrix::new(c"a", data, rows, columns, line_stride));
        }
        let copy = scratch.take(rows * columns)?;
        for (j, column) in copy.chunks_exact_mut(rows).enumerate() {
            column.iter_mut().enumerate().for_each(|(i, entry)| *entry = data[i * line_stride + j]);
        }
        Ok(Matrix::new(c"a", copy, rows, columns, rows))
    }
}

/// Problems min |y − Ax|² that share a box.
#[derive(Clone, Copy)]
pub struct Boxes<'a> {
    pub a: Matrices<'a>,
    /// One column for each problem.
    pub y: Matrix<'a>,
    pub region: Region<'a>,
}

/// What a decoder wants to know: for each unknown and each set of values, the least cost with the
/// unknown in the set, but at most `clip` more than the best point's.
#[derive(Clone, Copy)]
pub struct Sets<'a> {
    /// Bit k stands for an unknown's least value plus k.
    pub members: &'a [u32],
    pub clip: f64,
}

impl Sets<'_> {
    /// The `region` must be a valid box of n unknowns.
    pub fn check(self, region: Region, n: usize) -> Result<()> {
        require(self.clip >= 0.0, c"clip")?;
        for (j, (lower, upper)) in (0..n).map(|j| region.limits(j)).enumerate() {
            if !(upper - lower < MOST_VALUES as f64) {
                return Err(Error::TooManyValues(j));
            } else if upper.max(-lower) >= INTEGER_LIMIT {
                return Err(Error::NotRepresentable);
            }
        }
        Ok(())
    }
}

/// The indices of the bits of `set` that are below `values`, which must be from 1 to `MOST_VALUES`.
#[inline(always)]
pub fn members(set: u32, values: usize) -> impl Iterator<Item = usize> {
    let mut left = set & u32::MAX >> (MOST_VALUES - values);
    core::iter::from_fn(move || {
        let member = (left != 0).then_some(left.trailing_zeros() as usize);
        left &= left.wrapping_sub(1);
        member
    })
}

/// Where the points of a batch go, problem after problem. These are only written.
pub struct Answers<'a> {
    pub x: &'a mut [f64],
    pub sq_norms: Option<&'a mut [f64]>,
}

/// Consecutive problems of a batch, and which of them a tuned path has answered.
pub struct Chunk {
    pub problems: Range<usize>,
    answered: [u64; Self::MOST_PROBLEMS / 64],
}

impl Chunk {
    pub const MOST_PROBLEMS: usize = 8192;

    pub fn all_of(problems: usize) -> impl Iterator<Item = Self> {
        (0..problems).step_by(Self::MOST_PROBLEMS).map(move |first| Self {
            problems: first..problems.min(first + Self::MOST_PROBLEMS),
            answered: [0; _],
        })
    }

    /// Bit i of `problems` marks problem `first + i`. All must lie in the same word of 64 problems.
    #[inline(always)]
    pub fn note_answered(&mut self, first: usize, problems: u32) {
        self.answered[first % Self::MOST_PROBLEMS / 64] |= u64::from(problems) << (first % 64);
    }

    pub fn unanswered(&self) -> impl Iterator<Item = usize> {
        let words = self.problems.clone().step_by(64).zip(&self.answered);
        words.filter(|(_, word)| **word != u64::MAX).flat_map(|(first, word)| {
            (first..self.problems.end.min(first + 64))
                .filter(move |problem| word >> (problem % 64) & 1 == 0)
        })
    }
}
