//! The standard form's data: y ≈ (real columns)·(real unknowns) + A·x.

use crate::error::{Error, Result, check_unknowns};
use crate::linalg::view::{Matrix, Part, check_vector};

#[derive(Clone, Copy)]
pub struct Design<'a> {
    /// Columns whose unknowns stay real.
    pub real: Option<Matrix<'a>>,
    pub a: Matrix<'a>,
    /// Absent when only A matters.
    pub y: Option<&'a [f64]>,
}

impl Design<'_> {
    pub fn reals(&self) -> usize {
        self.real.map_or(0, |real| real.columns())
    }

    /// Checks the sizes, but allows fewer rows than unknowns.
    pub fn check_dimensions(&self) -> Result<()> {
        check_unknowns(self.a.columns())?;
        check_unknowns(self.reals().saturating_add(self.a.columns()))?;
        check_rows(self.a.rows(), 1)
    }

    pub fn check_sizes(&self) -> Result<()> {
        self.check_dimensions()?;
        check_rows(self.a.rows(), self.reals() + self.a.columns())?;
        self.real.map_or(Ok(()), |real| real.check_shape(self.a.rows(), real.columns()))
    }

    pub fn check_entries(&self) -> Result<()> {
        self.real.iter().chain([&self.a]).try_for_each(|matrix| matrix.check_finite(Part::All))?;
        self.y.map_or(Ok(()), |y| check_vector(c"y", y, self.a.rows()))
    }
}

pub fn check_rows(rows: usize, unknowns: usize) -> Result<()> {
    if rows as u64 > 1 << 40 {
        return Err(Error::SizeOverflow);
    }
    if rows < unknowns { Err(Error::Underdetermined) } else { Ok(()) }
}
