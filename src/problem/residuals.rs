//! Residuals of the standard form, summed in extended precision from the caller's own data.

use super::design::Design;
use crate::error::Result;
use crate::linalg::extended::{Extended, add_scaled_extended};
use crate::linalg::isa::{Cpu, dispatch};
use crate::linalg::kernels::quads;
use crate::linalg::qr::Qr;
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::linalg::view::Matrix;

/// Each refinement gains a digit or more, or the columns would have been refused as dependent.
const MOST_REFINEMENTS: usize = 16;

/// Work space for y − Ax.
pub struct Residuals<'s> {
    cpu: Cpu,
    pub high: &'s mut [f64],
    low: &'s mut [f64],
    /// Real unknowns near the solution, taken out like the integer origin.
    pub real_origin: &'s mut [f64],
}

impl<'s> Residuals<'s> {
    pub fn scratch_size(rows: usize, reals: usize) -> ScratchSize {
        2 * vector_size(rows) + vector_size(reals)
    }

    pub fn new(cpu: Cpu, design: Design, scratch: &mut Scratch<'s>) -> Result<Self> {
        let (high, low) =
            (scratch.take_padded(design.a.rows())?, scratch.take_padded(design.a.rows())?);
        Ok(Self { cpu, high, low, real_origin: scratch.take(design.reals())? })
    }

    pub fn reborrow(&mut self) -> Residuals<'_> {
        Residuals { cpu: self.cpu, high: self.high, low: self.low, real_origin: self.real_origin }
    }

    fn add_columns(&mut self, matrix: Matrix, sign: f64, weights: &[f64]) {
        dispatch!(self.cpu, |isa| for (j, &weight) in
            weights.iter().enumerate().take(matrix.columns())
        {
            if weight != 0.0 {
                add_scaled_extended(isa, self.high, self.low, sign * weight, matrix.column(j));
            }
        });
    }

    fn clear(&mut self) {
        self.high.fill(0.0);
        self.low.fill(0.0);
    }

    fn round_to_high(&mut self) {
        for (high, low) in self.high.iter_mut().zip(&mut *self.low) {
            let sum = Extended { high: *high, low: *low }.normalized();
            (*high, *low) = (sum.high, sum.low);
        }
    }

    /// Leaves A·x in `high`.
    pub fn combine(&mut self, a: Matrix, x: &[f64]) {
        self.clear();
        self.add_columns(a, 1.0, x);
        self.round_to_high();
    }

    /// Leaves in `high` the residual of x and the real origin.
    pub fn form(&mut self, design: Design, x: &[f64]) {
        self.clear();
        self.add_columns(design.a, -1.0, x);
        if let Some(real) = design.real {
            let real_origin = core::mem::take(&mut self.real_origin);
            self.add_columns(real, -1.0, real_origin);
            self.real_origin = real_origin;
        }
        // y comes after the large terms have cancelled, so that its low digits survive.
        for ((high, low), &y) in
            self.high.iter_mut().zip(&mut *self.low).zip(design.y.unwrap_or_default())
        {
            let sum = Extended { high: *high, low: *low }.normalized().add(y);
            (*high, *low) = (sum.high, sum.low);
        }
        self.round_to_high();
    }

    /// Turns the residual that `form` has left into that of a point further by `step`.
    pub fn advance(&mut self, a: Matrix, step: &[f64]) {
        self.add_columns(a, -1.0, step);
        self.round_to_high();
    }

    /// The objective at x, with the best real unknowns for it. The real origin moves to those.
    ///
    /// They are refined from the gradient (Björck's corrected seminormal equations), which is zero
    /// at the true solution. So errors in `qr` slow the convergence but do not change its limit.
    /// The first columns of `qr` must be the real ones.
    pub fn objective(&mut self, design: Design, qr: &mut Qr, x: &[f64]) -> Extended {
        self.form(design, x);
        let mut value = self.sq_length();
        let Some(real) = design.real else { return value };
        for _ in 0..MOST_REFINEMENTS {
            let (step, gain) = qr.solve_normal(real.columns(), |j| self.product(real.column(j)));
            self.real_origin.iter_mut().zip(step).for_each(|(real, step)| *real += step);
            if !(gain > f64::EPSILON * value.high) {
                return value.minus(gain.into());
            }
            self.advance(real, step);
            value = self.sq_length();
        }
        value
    }

    /// The residual that `form` has left, in extended precision.
    fn entries(&self) -> impl Iterator<Item = Extended> {
        self.high.iter().zip(&*self.low).map(|(&high, &low)| Extended { high, low })
    }

    /// Its squared length.
    pub fn sq_length(&self) -> Extended {
        dispatch!(self.cpu, |isa| {
            // Four sums, because each addition waits long for the one before.
            let mut sums = [Extended::default(); 4];
            for (high, low) in quads(self.high).iter().zip(quads(self.low)) {
                for (lane, sum) in sums.iter_mut().enumerate() {
                    let entry = Extended { high: high[lane], low: low[lane] };
                    *sum = sum.add_extended_product(isa, entry, entry);
                }
            }
            sums[0].plus(sums[1]).plus(sums[2].plus(sums[3]))
        })
    }

    /// Its product with `column`.
    fn product(&self, column: &[f64]) -> f64 {
        dispatch!(self.cpu, |isa| {
            let mut sum = Extended::default();
            for (entry, &factor) in self.entries().zip(column) {
                sum = sum.add_extended_product(isa, entry, factor.into());
            }
            sum.value()
        })
    }
}
