//! Which differences between two objectives need not be resolved.

use super::design::Design;
use super::scales::row_scales;
use super::tolerance::{Tolerance, VISIBLE_SHARE};
use crate::error::{Error, Result};
use crate::linalg::scalar::{in_working_range, square, sum_of_squares};
use crate::linalg::scratch::Scratch;

#[derive(Clone, Copy)]
pub struct Ties {
    /// The least squared distance between integer points, or a stand-in for it. Values count as
    /// tied only within `VISIBLE_SHARE` of this, however large a constant the objective holds.
    pub resolution: f64,
    /// Every value of the objective is a multiple of this, so closer values are equal. Zero means
    /// that no such unit is known.
    pub grain: f64,
}

impl Ties {
    pub fn of_lattice(resolution: f64) -> Self {
        Self { resolution, grain: 0.0 }
    }

    /// For an A of any rank, whose lattice may have no shortest step. Its lightest row or column
    /// stands in for one. Refuses a column that is so small that it would pass for zero, or too large.
    pub fn of_design(design: Design, mut scratch: Scratch) -> Result<Self> {
        let a = design.a;
        let rows = row_scales(a, &mut scratch)?.iter().copied().map(square);
        let mut resolution = rows.filter(|&it| it > 0.0).fold(f64::INFINITY, f64::min);
        for column in
            (0..a.columns()).map(|j| a.column(j)).filter(|it| it.iter().any(|&x| x != 0.0))
        {
            let sq_length = sum_of_squares(column);
            if !in_working_range(sq_length) {
                return Err(Error::NotRepresentable);
            }
            resolution = resolution.min(sq_length);
        }
        let vectors = (0..a.columns()).map(|j| a.column(j)).chain(design.y);
        Ok(Self { resolution, grain: common_unit(vectors.flatten()).map_or(0.0, square) })
    }

    /// A point counts as optimal if no other is better by more than this.
    pub fn tolerance(self, value: f64) -> f64 {
        (Tolerance::CAREFUL.negligible * value).min(VISIBLE_SHARE * self.resolution)
    }

    /// Whether values near `value` that differ by `gap` or less may come in either order.
    pub fn covers(self, gap: f64, value: f64) -> bool {
        gap < self.grain || gap <= self.tolerance(value)
    }
}

/// The largest power of two that divides every entry. Measured data, which fill their mantissas,
/// have none that is of use.
fn common_unit<'a>(entries: impl Iterator<Item = &'a f64>) -> Option<f64> {
    const MANTISSA: u64 = (1 << 52) - 1;
    let mut unit = f64::INFINITY;
    for entry in entries.filter(|&&entry| entry != 0.0).map(|entry| entry.abs()) {
        let bits = entry.to_bits();
        if bits & 3 != 0 {
            return None;
        }
        // Clearing the lowest bit of the mantissa takes away that bit's value.
        let cleared = if bits & MANTISSA == 0 { 0 } else { bits & (bits - 1) };
        unit = unit.min(entry - f64::from_bits(cleared));
    }
    square(unit).is_finite().then_some(unit)
}
