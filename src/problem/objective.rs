//! The caller's own objective, in double-double arithmetic and without any reduction.

use super::design::Design;
use super::residuals::Residuals;
use crate::error::Result;
use crate::linalg::cholesky::{Cholesky, Inverse};
use crate::linalg::extended::Extended;
use crate::linalg::isa::{Cpu, Portable};
use crate::linalg::qr::Qr;
use crate::linalg::scalar::INTEGER_LIMIT;
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::linalg::view::Matrix;

/// The relative error of a sum of squares in double-double arithmetic, with room to spare.
pub const EXTENDED_ERROR: f64 = 16.0 * f64::EPSILON * f64::EPSILON;

pub trait Objective {
    /// The value at the padded integer point `x`, as a normalized double-double.
    fn at(&mut self, x: &[f64]) -> Extended;

    /// The relative error of the values so far.
    fn precision(&self) -> f64 {
        EXTENDED_ERROR
    }
}

/// |y − Ax|². A search meets points that differ in few unknowns, so the residual is updated.
pub struct Misfit<'a, 's> {
    design: Design<'a>,
    residuals: Residuals<'s>,
    /// The point whose residual is held.
    last: &'s mut [f64],
    /// Since the residual was last formed afresh: the columns added to it, and its largest value.
    updates: usize,
    largest: f64,
}

impl<'a, 's> Misfit<'a, 's> {
    pub fn scratch_size(rows: usize, n: usize) -> ScratchSize {
        Residuals::scratch_size(rows, 0) + vector_size(n)
    }

    pub fn new(cpu: Cpu, design: Design<'a>, scratch: &mut Scratch<'s>) -> Result<Self> {
        let (residuals, last) =
            (Residuals::new(cpu, design, scratch)?, scratch.take(design.a.columns())?);
        Ok(Self { design, residuals, last, updates: usize::MAX, largest: 0.0 })
    }

    /// Lends the work space. The next value is formed afresh.
    pub fn residuals(&mut self) -> Residuals<'_> {
        self.updates = usize::MAX;
        self.residuals.reborrow()
    }
}

impl Objective for Misfit<'_, '_> {
    fn at(&mut self, x: &[f64]) -> Extended {
        let n = self.last.len();
        self.last.iter_mut().zip(x).for_each(|(step, x)| *step = x - *step);
        if self.updates < 4 * n && self.last.iter().all(|step| step.abs() < INTEGER_LIMIT) {
            self.updates += self.last.iter().filter(|&&step| step != 0.0).count();
            self.residuals.advance(self.design.a, self.last);
            self.last.copy_from_slice(&x[..n]);
            let value = self.residuals.sq_length();
            // A far larger residual on the way would have left its rounding errors behind.
            if value.high.is_finite() && 1e4 * value.high >= self.largest {
                self.largest = self.largest.max(value.high);
                return value;
            }
        }
        self.residuals.form(self.design, x);
        self.last.copy_from_slice(&x[..n]);
        let value = self.residuals.sq_length();
        (self.updates, self.largest) = (0, value.high);
        value
    }
}

/// |y − Ax − Bw|² with the best real unknowns w, if there are any.
pub struct MixedMisfit<'a, 's> {
    pub design: Design<'a>,
    /// Its first columns are B's.
    pub qr: &'a mut Qr<'s>,
    pub residuals: &'a mut Residuals<'s>,
    pub condition: f64,
}

impl Objective for MixedMisfit<'_, '_> {
    fn at(&mut self, x: &[f64]) -> Extended {
        self.residuals.objective(self.design, self.qr, x)
    }

    fn precision(&self) -> f64 {
        EXTENDED_ERROR * if self.design.reals() > 0 { self.condition } else { 1.0 }
    }
}

/// (x − x̂)ᵀW⁻¹(x − x̂). With r = x − x̂, that is the largest value of 2rᵀv − vᵀWv, so an error in
/// v = W⁻¹r enters only by its square.
pub struct WeightedDistance<'a, 's> {
    w: Matrix<'a>,
    x_hat: &'a [f64],
    cholesky: &'a mut Cholesky<'s>,
    v: &'a mut [f64],
    /// The largest ratio so far of the diagonal terms of vᵀWv to the value. Cancellation multiplies
    /// the relative error by this.
    cancellation: f64,
}

impl<'a, 's> WeightedDistance<'a, 's> {
    pub fn new<'t: 'a>(
        w: Matrix<'a>,
        x_hat: &'a [f64],
        cholesky: &'a mut Cholesky<'s>,
        scratch: &mut Scratch<'t>,
    ) -> Result<Self> {
        Ok(Self { w, x_hat, cholesky, v: scratch.take(x_hat.len())?, cancellation: 1.0 })
    }
}

impl Objective for WeightedDistance<'_, '_> {
    fn at(&mut self, x: &[f64]) -> Extended {
        let residual = |j: usize| Extended::from(x[j]).minus(self.x_hat[j].into());
        self.v.iter_mut().enumerate().for_each(|(j, v)| *v = residual(j).high);
        self.cholesky.solve(self.v);
        let (mut sum, mut diagonal) = (Extended::default(), 0.0);
        for (j, &v) in self.v.iter().enumerate() {
            let column = self.w.column(j);
            let mut half = residual(j).add_product(Portable, -0.5 * column[j], v);
            for (&w, &other) in column.iter().zip(&*self.v).skip(j + 1) {
                half = half.add_product(Portable, -w, other);
            }
            sum = sum.add_extended_product(Portable, half.normalized(), (2.0 * v).into());
            diagonal += column[j] * v * v;
        }
        self.cancellation = self.cancellation.max(diagonal / sum.value());
        sum.normalized()
    }

    fn precision(&self) -> f64 {
        EXTENDED_ERROR * self.v.len() as f64 * self.cancellation
    }
}
