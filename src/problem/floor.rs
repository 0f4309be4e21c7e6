//! A cost that no integer point can beat, so that a search may stop on reaching it.
//!
//! A row's value is a multiple of its entries' greatest common divisor. So its residual is at least
//! y's distance from those multiples, which for most data is zero.

use super::design::Design;
use crate::error::Result;
use crate::linalg::extended::accurate_dot;
use crate::linalg::isa::Portable;
use crate::linalg::scalar::{INTEGER_LIMIT, round};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};

/// A divisor below this share of a row's largest entry is an accident of the binary format, unless
/// the entries are integers.
const FINEST_DIVISOR: f64 = 1e-12;

/// Stand for the least residual of a row without a divisor, and of one that has not been looked at.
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

    /// Whether x leaves every row its least residual. Each row is judged alone, so that a heavy one
    /// cannot excuse the others.
    pub fn is_reached(&mut self, x: &[f64]) -> bool {
        let mut rows = (self.suspect..self.design.a.rows()).chain(0..self.suspect);
        rows.find(|&i| !self.is_reached_in(i, x)).inspect(|&i| self.suspect = i).is_none()
    }

    /// A row without a divisor holds rounded amounts such as 12.34, and fits exactly if it fits to
    /// within their rounding.
    fn is_reached_in(&mut self, row: usize, x: &[f64]) -> bool {
        let (a, y) = (self.design.a, self.design.y.unwrap_or_default()[row]);
        let (entries, least) =
            ((0..a.columns()).map(|j| a.at(row, j)), &mut self.least_residuals[row]);
        if *least == UNKNOWN {
            *least = match divisor(entries.clone()) {
                None => ONLY_ROUNDING,
                Some(0.0) => y.abs(),
                Some(divisor) => libm::remainder(y, divisor).abs(),
            };
        }
        let terms = entries.zip(x.iter().copied());
        let residual = accurate_dot(Portable, terms.clone().chain([(y, -1.0)])).abs();
        if *least == ONLY_ROUNDING {
            residual <= f64::EPSILON * terms.map(|(a, x)| (a * x).abs()).sum::<f64>()
        } else {
            residual <= *least * (1.0 + 4.0 * f64::EPSILON)
        }
    }
}

/// The greatest common divisor by Euclid's algorithm, which is exact in doubles. It is zero for a
/// row of zeros.
fn divisor(entries: impl Iterator<Item = f64>) -> Option<f64> {
    let (mut divisor, mut largest, mut is_whole) = (0.0, 0.0_f64, true);
    for mut entry in entries.map(f64::abs) {
        (largest, is_whole) = (largest.max(entry), is_whole && round(entry) == entry);
        let is_exact = is_whole && largest < INTEGER_LIMIT;
        while entry != 0.0 {
            (divisor, entry) = (entry, libm::fmod(divisor, entry));
            if divisor < FINEST_DIVISOR * largest && !is_exact {
                return None;
            }
        }
    }
    Some(divisor)
}
