//! The floor: a lower bound on the objective over all integer points. A search may stop on reaching
//! it.
//!
//! A row's value is a multiple of its entries' greatest common divisor. So its residual is at least
//! y's distance from those multiples, which for most data is zero.

use super::design::Design;
use super::tolerance::VISIBLE_SHARE;
use crate::error::Result;
use crate::linalg::extended::Extended;
use crate::linalg::isa::Portable;
use crate::linalg::scalar::{round, square};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::linalg::view::Matrix;

/// A divisor below this share of a row's largest entry is an accident of the binary format, unless
/// the entries are integers.
const FINEST_DIVISOR: f64 = 1e-12;

/// Markers in `least_residuals`: the row has no useful divisor, or has not been examined yet.
const ONLY_ROUNDING: f64 = -1.0;
const UNKNOWN: f64 = -2.0;

pub struct Floor<'a> {
    design: Design<'a>,
    least_residuals: &'a mut [f64],
    /// The row that the last point failed in. The next is likely to fail there too.
    suspect: usize,
}

impl<'a> Floor<'a> {
    pub fn scratch_size(rows: usize) -> ScratchSize {
        vector_size(rows)
    }

    pub fn new<'s: 'a>(design: Design<'a>, scratch: &mut Scratch<'s>) -> Result<Self> {
        let least_residuals = scratch.take(design.a.rows())?;
        least_residuals.fill(UNKNOWN);
        Ok(Self { design, least_residuals, suspect: 0 })
    }

    /// Whether x leaves every row its least residual. Rows without a divisor may miss zero by
    /// rounding. Their squared misses together must stay within `VISIBLE_SHARE` of the
    /// `resolution`, or a heavy row's rounding could outweigh a real difference in the others.
    pub fn is_reached(&mut self, x: &[f64], resolution: f64) -> bool {
        let mut excusable = VISIBLE_SHARE * resolution;
        for row in (self.suspect..self.design.a.rows()).chain(0..self.suspect) {
            let least = &mut self.least_residuals[row];
            if *least == UNKNOWN {
                *least = least_residual(self.design, row).unwrap_or(ONLY_ROUNDING);
            }
            let residual = residual(self.design, row, x);
            let is_reached = if *least == ONLY_ROUNDING {
                excusable -= square(residual.high);
                excusable >= 0.0 && is_rounding(self.design.a, row, x, residual.high)
            } else {
                residual <= (*least).into()
            };
            if !is_reached {
                self.suspect = row;
                return false;
            }
        }
        true
    }
}

/// Whether a row has a divisor, and no point leaves it a smaller residual than x does.
pub fn has_least_residual(design: Design, row: usize, x: &[f64]) -> bool {
    least_residual(design, row).is_some_and(|least| residual(design, row, x) <= least.into())
}

/// The greatest common divisor of a row's entries by Euclid's algorithm, which is exact in doubles.
/// It is zero for a row of zeros, and `None` if it is too fine to mean anything.
pub fn divisor(a: Matrix, row: usize) -> Option<f64> {
    let (mut divisor, mut largest, mut is_whole) = (0.0, 0.0_f64, true);
    for mut entry in entries(a, row).map(f64::abs) {
        (largest, is_whole) = (largest.max(entry), is_whole && round(entry) == entry);
        while entry != 0.0 {
            (divisor, entry) = (entry, libm::fmod(divisor, entry));
            if divisor < FINEST_DIVISOR * largest && !is_whole {
                return None;
            }
        }
    }
    Some(divisor)
}

fn entries(a: Matrix<'_>, row: usize) -> impl Iterator<Item = f64> {
    (0..a.columns()).map(move |j| a.at(row, j))
}

fn least_residual(design: Design, row: usize) -> Option<f64> {
    let (y, divisor) = (design.y.unwrap_or_default()[row], divisor(design.a, row)?);
    Some(if divisor == 0.0 { y.abs() } else { libm::remainder(y, divisor).abs() })
}

/// The magnitude of a row's residual.
fn residual(design: Design, row: usize, x: &[f64]) -> Extended {
    let terms = entries(design.a, row).zip(x);
    let sum = terms
        .fold(Extended::default(), |sum, (a, &x)| sum.add_product(Portable, a, x).normalized());
    let residual = sum.minus(design.y.unwrap_or_default()[row].into());
    if residual.high < 0.0 { residual.negated() } else { residual }
}

/// A row without a divisor holds rounded amounts such as 12.34, and fits exactly if it fits to
/// within their rounding. The residual must also be far below the row's least non-zero entry.
fn is_rounding(a: Matrix, row: usize, x: &[f64], residual: f64) -> bool {
    let size: f64 = entries(a, row).zip(x).map(|(a, x)| (a * x).abs()).sum();
    residual <= f64::EPSILON * size
        && entries(a, row).all(|a| a == 0.0 || square(residual) <= VISIBLE_SHARE * square(a))
}
