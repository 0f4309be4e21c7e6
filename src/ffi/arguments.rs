//! The caller's pointers, checked as far as they can be.
//!
//! An output may overlap an input, and Rust forbids a write to memory behind a reference that is an
//! argument of a running function. So a view of an input is only ever a local variable of the code
//! that writes the outputs, last used before the first write. A helper that writes takes raw
//! pointers, or a closure that makes the views, and never the views themselves. The batch calls
//! refuse any overlap instead.

use super::state::{Detail, Done};
use crate::error::{Argument, Error, Result, check_count, check_unknowns};
use crate::linalg::view::Matrix;
use crate::problem::design::check_rows;
use crate::problem::points::Points;
use crate::problem::region::Region;
use core::ffi::CStr;

/// The number of elements from the first entry of a matrix to its last.
pub fn extent<T>(
    name: &'static CStr,
    data: *const T,
    rows: usize,
    columns: usize,
    stride: usize,
) -> Result<usize> {
    if data.is_null() {
        return Err(Error::NullPointer(Argument(name)));
    }
    if !data.is_aligned() {
        return Err(Error::Misaligned(Argument(name)));
    }
    if stride < rows {
        return Err(Error::BadLeadingDimension(Argument(name)));
    }
    let Some(earlier_columns) = columns.checked_sub(1) else { return Ok(0) };
    let len = earlier_columns.checked_mul(stride).and_then(|len| len.checked_add(rows));
    len.filter(|&len| len <= isize::MAX as usize / size_of::<T>()).ok_or(Error::SizeOverflow)
}

pub unsafe fn matrix<'a>(
    name: &'static CStr,
    data: *const f64,
    rows: usize,
    columns: usize,
    stride: usize,
) -> Result<Matrix<'a>> {
    let len = extent(name, data, rows, columns, stride)?;
    Ok(Matrix::new(name, core::slice::from_raw_parts(data, len), rows, columns, stride))
}

/// An n by n matrix, where n counts unknowns.
pub unsafe fn square<'a>(
    name: &'static CStr,
    data: *const f64,
    n: usize,
    stride: usize,
) -> Result<Matrix<'a>> {
    tall(name, data, n, n, stride)
}

/// An m by n matrix, where n counts unknowns and m ≥ n.
pub unsafe fn tall<'a>(
    name: &'static CStr,
    data: *const f64,
    m: usize,
    n: usize,
    stride: usize,
) -> Result<Matrix<'a>> {
    check_unknowns(n)?;
    check_rows(m, n)?;
    matrix(name, data, m, n, stride)
}

/// The same with any positive m.
pub unsafe fn wide_or_tall<'a>(
    name: &'static CStr,
    data: *const f64,
    m: usize,
    n: usize,
    stride: usize,
) -> Result<Matrix<'a>> {
    check_unknowns(n)?;
    check_rows(m, 1)?;
    matrix(name, data, m, n, stride)
}

pub unsafe fn vector<'a, T>(name: &'static CStr, data: *const T, len: usize) -> Result<&'a [T]> {
    Ok(core::slice::from_raw_parts(data, extent(name, data, len, 1, len)?))
}

/// A vector that may be null unless `needed`.
pub unsafe fn optional_vector<'a>(
    name: &'static CStr,
    data: *const f64,
    len: usize,
    needed: bool,
) -> Result<Option<&'a [f64]>> {
    if data.is_null() && !needed { Ok(None) } else { vector(name, data, len).map(Some) }
}

pub unsafe fn box_region<'a>(lower: *const f64, upper: *const f64, n: usize) -> Result<Region<'a>> {
    Ok(Region::Box { lower: vector(c"lower", lower, n)?, upper: vector(c"upper", upper, n)? })
}

/// Where a result goes. It stays a raw pointer, because it may overlap an input.
pub struct Output<T = f64> {
    data: *mut T,
    rows: usize,
    columns: usize,
    stride: usize,
}

impl<T> Output<T> {
    pub fn required(
        name: &'static CStr,
        data: *mut T,
        rows: usize,
        columns: usize,
        stride: usize,
    ) -> Result<Self> {
        extent(name, data, rows, columns, stride)?;
        Ok(Self { data, rows, columns, stride })
    }

    /// Null means that the result is not wanted; the leading dimension is then ignored.
    pub fn optional(
        name: &'static CStr,
        data: *mut T,
        rows: usize,
        columns: usize,
        stride: usize,
    ) -> Result<Self> {
        if data.is_null() {
            return Ok(Self { data, rows: 0, columns: 0, stride: 0 });
        }
        Self::required(name, data, rows, columns, stride)
    }

    pub fn vector(name: &'static CStr, data: *mut T, len: usize) -> Result<Self> {
        Self::required(name, data, len, 1, len)
    }

    pub fn optional_vector(name: &'static CStr, data: *mut T, len: usize) -> Result<Self> {
        Self::optional(name, data, len, 1, len)
    }

    pub fn is_wanted(&self) -> bool {
        !self.data.is_null()
    }

    #[inline]
    pub unsafe fn fill(&self, entry: impl Fn(usize, usize) -> T) {
        for column in 0..self.columns {
            for row in 0..self.rows {
                self.data.add(row + column * self.stride).write(entry(row, column));
            }
        }
    }

    pub unsafe fn copy(&self, values: &[T])
    where
        T: Copy,
    {
        self.fill(|row, _| values[row]);
    }
}

/// Where a list of points and their optional norms go.
pub struct PointsOutput {
    points: Output,
    sq_norms: Output,
}

impl PointsOutput {
    pub fn new(
        name: &'static CStr,
        n: usize,
        count: usize,
        points: *mut f64,
        sq_norms: *mut f64,
    ) -> Result<Self> {
        check_count(count)?;
        let points = Output::required(name, points, n, count, n)?;
        Ok(Self { points, sq_norms: Output::optional_vector(c"sq_norms", sq_norms, count)? })
    }

    pub unsafe fn write(&self, result: &Points) -> Done {
        let found = result.found;
        for rank in 0..self.points.columns {
            let column = Output {
                data: self.points.data.add(rank * self.points.stride),
                columns: 1,
                ..self.points
            };
            if rank < found {
                column.copy(&result.point(rank)[..column.rows])
            } else {
                column.fill(|_, _| f64::NAN)
            }
        }
        self.sq_norms
            .fill(|rank, _| if rank < found { result.sq_norms[rank] } else { f64::INFINITY });
        Done { outcome: result.outcome, detail: Detail::Found(found) }
    }
}

/// A value of a C enum, its name for other languages, and what it means in Rust.
pub type Enumerator<T> = (i32, &'static CStr, T);

/// What a C enumerator stands for. C may pass any integer, so they arrive as integers.
pub fn choose<T: Copy>(name: &'static CStr, value: i32, known: &[Enumerator<T>]) -> Result<T> {
    let found = known.iter().find(|(known, ..)| *known == value);
    found.map(|&(.., meaning)| meaning).ok_or(Error::BadParameter(Argument(name)))
}
