//! Read-only views of the caller's matrices and vectors, and the checks on their entries.

use super::scalar::{INTEGER_LIMIT, round};
use crate::error::{Argument, Error, Result, check_unknowns, require_size};
use core::ffi::CStr;

/// A column-major matrix with a leading dimension, and its name for errors.
#[derive(Clone, Copy)]
pub struct Matrix<'a> {
    // `data` reaches the last row of the last column. Only `new` sets these four.
    data: &'a [f64],
    rows: usize,
    columns: usize,
    stride: usize,
    pub name: &'static CStr,
}

/// The entries of a matrix that a call reads.
#[derive(Clone, Copy)]
pub enum Part {
    All,
    Lower,
    StrictlyLower,
    Upper,
}

impl<'a> Matrix<'a> {
    /// `data` must reach the last row of the last column.
    pub fn new(
        name: &'static CStr,
        data: &'a [f64],
        rows: usize,
        columns: usize,
        stride: usize,
    ) -> Self {
        let extent = columns.saturating_sub(1).saturating_mul(stride).saturating_add(rows);
        assert!(rows <= stride && (columns == 0 || extent <= data.len()));
        Self { data, rows, columns, stride, name }
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline(always)]
    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.data[row + column * self.stride]
    }

    /// An entry of the symmetric matrix whose lower triangle this holds.
    ///
    /// # Safety
    /// The matrix is square, and both indices are within it.
    #[inline(always)]
    pub unsafe fn symmetric_unchecked(&self, row: usize, column: usize) -> f64 {
        // SAFETY: `new` checked that `data` reaches the last entry.
        unsafe { *self.data.get_unchecked(row.max(column) + row.min(column) * self.stride) }
    }

    /// Reads the lower triangle in memory order, so that its cache misses overlap. In pivot order
    /// they would come one after the other.
    #[inline(always)]
    pub fn prefetch_lower(&self) {
        const CACHE_LINE: usize = 8;
        let (mut bits, mut start) = (0, 0);
        for j in (0..self.columns).filter(|_| self.rows > 2 * CACHE_LINE) {
            let mut row = j;
            while row < self.rows {
                bits ^= touch(&self.data[start + row]);
                row += CACHE_LINE;
            }
            start += self.stride;
        }
        core::hint::black_box(bits);
    }

    #[inline(always)]
    pub fn column(&self, column: usize) -> &'a [f64] {
        &self.data[column * self.stride..][..self.rows]
    }

    /// The memory from the first entry on, and the distance between columns.
    #[inline(always)]
    pub fn entries(&self) -> (&'a [f64], usize) {
        (self.data, self.stride)
    }

    /// The block at the top left.
    pub fn leading(self, rows: usize, columns: usize) -> Self {
        Self::new(self.name, self.data, rows, columns, self.stride)
    }

    /// The order of a square matrix of acceptable size.
    pub fn order(&self) -> Result<usize> {
        check_unknowns(self.rows)?;
        self.check_shape(self.rows, self.rows)?;
        Ok(self.rows)
    }

    pub fn check_shape(&self, rows: usize, columns: usize) -> Result<()> {
        require_size((self.rows, self.columns) == (rows, columns), self.name)
    }

    pub fn check_finite(&self, part: Part) -> Result<()> {
        let first = self.find(part, |x| !x.is_finite());
        first.map_or(Ok(()), |index| Err(Error::NotFinite(Argument(self.name), index)))
    }

    pub fn check_integer(&self) -> Result<()> {
        self.check_finite(Part::All)?;
        if let Some(index) = self.find(Part::All, |x| round(x) != x) {
            return Err(Error::NotInteger(Argument(self.name), index));
        }
        let too_large = self.find(Part::All, |x| x.abs() >= INTEGER_LIMIT);
        too_large.map_or(Ok(()), |_| Err(Error::NotRepresentable))
    }

    fn find(&self, part: Part, is_bad: impl Fn(f64) -> bool) -> Option<usize> {
        (0..self.columns).find_map(|j| {
            let (start, end) = match part {
                Part::All => (0, self.rows),
                Part::Lower => (j, self.rows),
                Part::StrictlyLower => (j + 1, self.rows),
                Part::Upper => (0, j + 1),
            };
            let offset = self.column(j)[start..end].iter().position(|&x| is_bad(x))?;
            Some(start + offset + j * self.rows)
        })
    }
}

/// Starts to bring an entry into the cache. Without a prefetch instruction this is a load, which
/// the compiler removes unless the result is used.
#[inline(always)]
fn touch(entry: &f64) -> u64 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: a prefetch changes nothing, and the build has its instruction.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(core::ptr::from_ref(entry).cast());
        return 0;
    }
    #[allow(unreachable_code)]
    entry.to_bits()
}

/// Refuses a vector unless it has `len` finite entries.
pub fn check_vector(name: &'static CStr, vector: &[f64], len: usize) -> Result<()> {
    require_size(vector.len() == len, name)?;
    let first = vector.iter().position(|x| !x.is_finite());
    first.map_or(Ok(()), |index| Err(Error::NotFinite(Argument(name), index)))
}

/// Refuses to return values that overflowed.
pub fn check_result(values: &[f64]) -> Result<()> {
    if values.iter().all(|x| x.is_finite()) { Ok(()) } else { Err(Error::NotRepresentable) }
}

/// Refuses integers that doubles may have rounded.
pub fn check_integers(values: &[f64]) -> Result<()> {
    let are_exact = values.iter().all(|x| x.abs() < INTEGER_LIMIT);
    if are_exact { Ok(()) } else { Err(Error::NotRepresentable) }
}

/// A dense column-major result, held in scratch memory.
pub struct Dense<'s> {
    pub data: &'s mut [f64],
    pub rows: usize,
}

impl Dense<'_> {
    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.data[row + column * self.rows]
    }

    pub fn set_symmetric(&mut self, i: usize, j: usize, entry: f64) {
        (self.data[i + j * self.rows], self.data[j + i * self.rows]) = (entry, entry);
    }

    pub fn column(&self, column: usize) -> &[f64] {
        &self.data[column * self.rows..][..self.rows]
    }

    pub fn column_mut(&mut self, column: usize) -> &mut [f64] {
        &mut self.data[column * self.rows..][..self.rows]
    }
}
