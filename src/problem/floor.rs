//! A cost that no integer point can beat, so that a search may stop on reaching it.
//!
//! A row's value is a multiple of its entries' greatest common divisor. So its residual is at least
//! y's distance from those multiples, which for most data is zero.

use super::design::Design;
use crate::error::Result;
use crate::linalg::extended::accurate_dot;
use crate::linalg::isa::Portable;
use crate::linalg::scalar::{INTEGER_LIMIT, round, sqrt, square, sum_of_squares};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};

/// A divisor below this share of a row's largest entry is an accident of the binary format, unless
/// the entries are integers.
const FINEST_DIVISOR: f64 = 1e-12;

/// Stands for the least residual of a row without a divisor.
const ONLY_ROUNDING: f64 = -1.0;

pub struct Floor<'a> {
    design: Design<'a>,
    least_residuals: &'a [f64],
    /// Their length, and that of A's entries, for a quick refusal.
    least_length: f64,
    size: f64,
}

impl<'a> Floor<'a> {
    pub fn scratch_size(rows: usize) -> ScratchSize {
        vector_size(rows)
    }

    pub fn new<'s: 'a>(design: Design<'a>, scratch: &mut Scratch<'s>) -> Result<Self> {
        let (a, least_residuals) = (design.a, scratch.take_copy(design.y.unwrap_or_default())?);
        for (i, least) in least_residuals.iter_mut().enumerate() {
            *least = match divisor((0..a.columns()).map(|j| a.at(i, j))) {
                None => ONLY_ROUNDING,
                Some(0.0) => least.abs(),
                Some(divisor) => libm::remainder(*least, divisor).abs(),
            };
        }
        let least_length = sqrt(least_residuals.iter().map(|it| square(it.max(0.0))).sum());
        let size = sqrt((0..a.columns()).map(|j| sum_of_squares(a.column(j))).sum());
        Ok(Self { design, least_residuals, least_length, size })
    }

    /// Whether x, which costs `value`, leaves every row its least residual. A row without a divisor
    /// holds rounded amounts such as 12.34, and fits exactly if it fits to within their rounding.
    /// Each row is judged alone, so that a heavy one cannot excuse the others.
    pub fn is_reached(&self, x: &[f64], value: f64) -> bool {
        let rounding = f64::EPSILON * self.size * sqrt(sum_of_squares(x));
        if sqrt(value) > 1.001 * (self.least_length + rounding) {
            return false;
        }
        let (a, y) = (self.design.a, self.design.y.unwrap_or_default());
        self.least_residuals.iter().enumerate().all(|(i, &least)| {
            let terms = || (0..a.columns()).map(|j| (a.at(i, j), x[j]));
            let residual = accurate_dot(Portable, terms().chain([(y[i], -1.0)])).abs();
            if least == ONLY_ROUNDING {
                residual <= f64::EPSILON * terms().map(|(a, x)| (a * x).abs()).sum::<f64>()
            } else {
                residual <= least * (1.0 + 4.0 * f64::EPSILON)
            }
        })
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
