//! The QR factorization of the standard form's data.
//!
//! The factorization can be redone from the caller's data for any Z and origin, with A·Z and the
//! residual formed in extended precision. That wipes out the errors of a badly unreduced basis.

use super::blur::Provenance;
use super::design::Design;
use super::origin::move_origin_to_first_point;
use super::region::Region;
use super::residuals::Residuals;
use crate::error::{Error, Result};
use crate::linalg::factor::Form;
use crate::linalg::isa::Cpu;
use crate::linalg::qr::Qr;
use crate::linalg::scalar::{Halves, in_working_range, sqrt, square, sum_of_squares};
use crate::linalg::scratch::{Scratch, ScratchSize};
use crate::linalg::view::check_result;
use crate::reduce::basis::Basis;
use crate::reduce::lll::lll;

/// Each round of `stabilize` gains several digits, and doubles have sixteen.
const MAX_ROUNDS: usize = 12;

/// A pivot below this fraction of its column's length has lost half its digits.
const TRUSTED_PIVOT: f64 = 1e-8;

/// A basis this ill-conditioned is reduced and factored again before it is used.
const STABLE_CONDITION: f64 = 1e5;

pub struct FactoredDesign<'a, 'b, 's> {
    pub design: Design<'a>,
    pub qr: Qr<'s>,
    pub basis: Basis<'b>,
    pub residuals: Residuals<'s>,
    /// The squared residual of the real least squares solution, which is part of every objective.
    pub sq_residual: f64,
    /// The condition number of the factored columns, scaled to unit length.
    pub condition: f64,
    /// The length of the origin's residual.
    source: f64,
}

impl<'a, 's> FactoredDesign<'a, 's, 's> {
    /// Enough for `columns` columns, however many of them are real.
    pub fn scratch_size(rows: usize, columns: usize, with_x_to_z: bool) -> ScratchSize {
        Qr::scratch_size(rows, columns)
            + Basis::scratch_size(columns, with_x_to_z)
            + Residuals::scratch_size(rows, columns)
    }

    /// Factors the data, with the integer columns `sorted` or not. The rank is not judged yet.
    pub fn new(
        cpu: Cpu,
        design: Design<'a>,
        sorted: bool,
        with_x_to_z: bool,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let basis = Basis::new(cpu, Form::Standard, design.a.columns(), with_x_to_z, scratch)?;
        let mut factored =
            Self::around(basis, design, Residuals::new(cpu, design, scratch)?, scratch)?;
        factored.load(sorted)?;
        Ok(factored)
    }
}

impl<'a, 'b, 's> FactoredDesign<'a, 'b, 's> {
    /// For a `basis` that must outlive the QR factorization, which alone is taken from `scratch`.
    /// `load` must follow.
    pub fn around(
        basis: Basis<'b>,
        design: Design<'a>,
        residuals: Residuals<'s>,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let qr = Qr::new(basis.cpu, design.a.rows(), design.reals() + basis.n(), scratch)?;
        Ok(Self { design, qr, basis, residuals, sq_residual: 0.0, condition: 0.0, source: 0.0 })
    }

    /// Factors the caller's own columns, `sorted` or not, into a basis without a transformation.
    pub fn load(&mut self, sorted: bool) -> Result<()> {
        let (a, reals) = (self.design.a, self.design.reals());
        (0..a.columns()).for_each(|j| self.qr.column_mut(reals + j).copy_from_slice(a.column(j)));
        self.factor(if sorted { reals } else { usize::MAX })?;
        self.basis.start_from(|k| self.qr.order[reals + k] - reals);
        Ok(())
    }

    /// What the errors of the factor and the target come from.
    pub fn provenance(&self) -> Provenance {
        Provenance::factored(self.qr.rows, self.qr.columns, self.source, sqrt(self.sq_residual))
    }

    /// Factors A·Z afresh.
    pub fn refresh(&mut self) -> Result<()> {
        self.basis.check_exact()?;
        for j in 0..self.basis.n() {
            self.residuals.combine(self.design.a, self.basis.z_to_x.column(j));
            let column = self.qr.column_mut(self.design.reals() + j);
            column.copy_from_slice(&self.residuals.high[..column.len()]);
        }
        self.factor(usize::MAX)
    }

    fn factor(&mut self, sort_from: usize) -> Result<()> {
        let (qr, reals) = (&mut self.qr, self.design.reals());
        if let Some(real) = self.design.real {
            (0..reals).for_each(|j| qr.column_mut(j).copy_from_slice(real.column(j)));
        }
        if let Some(j) = (0..qr.columns).find(|&j| qr.column_mut(j).iter().all(|&x| x == 0.0)) {
            return Err(Error::RankDeficient(j));
        }
        qr.factor(sort_from);
        // A pivot lost in rounding is raised to ε times its column's length, so that `stabilize`
        // can still make progress.
        let pivot =
            |k: usize| qr.r(k, k).abs().max(f64::EPSILON * qr.lengths[k]).copysign(qr.r(k, k));
        if !(0..qr.columns).all(|k| in_working_range(square(pivot(k)))) {
            return Err(Error::NotRepresentable);
        }
        self.basis.factor.fill(
            |i, j| qr.r(reals + i, reals + j) / pivot(reals + i),
            |k| square(pivot(reals + k)),
        );

        self.residuals.form(self.design, self.basis.origin);
        self.source = sqrt(sum_of_squares(self.residuals.high));
        qr.apply(0..qr.columns, self.residuals.high);
        for (k, target) in self.basis.target.iter_mut().enumerate() {
            let r = qr.r(reals + k, reals + k);
            *target = self.residuals.high[reals + k] / sqrt(self.basis.factor.d()[k]).copysign(r);
        }
        self.sq_residual = sum_of_squares(&self.residuals.high[qr.columns..]);
        self.condition = qr.condition();
        check_result(self.basis.target)
    }

    /// Refuses columns that are dependent to within rounding, whatever their scales.
    pub fn check_rank(&self) -> Result<()> {
        self.qr.dependent_column(self.condition).map_or(Ok(()), |j| Err(Error::RankDeficient(j)))
    }

    /// Alternates LLL and `refresh` until the basis is well conditioned, and judges the rank.
    /// Integer data is exact, so it may prove to have full rank where rounding suggested otherwise.
    pub fn stabilize(&mut self) -> Result<()> {
        let (first_verdict, first_condition) = (self.check_rank(), self.condition);
        if first_verdict.is_err() {
            let is_exact = self.design.real.is_none() && self.design.a.check_integer().is_ok();
            let is_cleared =
                is_exact && self.reduce_and_refresh().is_ok() && self.check_rank().is_ok();
            return if is_cleared { Ok(()) } else { first_verdict };
        }
        // With hundreds of columns, size reduction can leave a basis far worse than it found it.
        if self.reduce_and_refresh().is_err()
            || self.check_rank().is_err()
            || self.condition > STABLE_CONDITION * first_condition
        {
            self.basis.clear_transformation();
            self.load(true)?;
        }
        Ok(())
    }

    fn reduce_and_refresh(&mut self) -> Result<()> {
        for _ in 0..MAX_ROUNDS {
            if self.condition < STABLE_CONDITION {
                break;
            }
            let (swaps, condition) = (self.basis.swaps, self.condition);
            self.raise_untrusted_pivots();
            lll(&mut self.basis, 0.75, Halves::TowardZero);
            self.refresh()?;
            if self.basis.swaps == swaps && self.condition == condition {
                break;
            }
        }
        Ok(())
    }

    /// Raises the pivots that are mostly rounding error. Otherwise LLL would take them for very short
    /// lattice vectors, and reduce towards those.
    fn raise_untrusted_pivots(&mut self) {
        let (factor, lengths) = (&mut self.basis.factor, &self.qr.lengths[self.design.reals()..]);
        let (stride, (rows, pivots)) = (factor.stride(), factor.parts_mut());
        for ((row, d), length) in rows.chunks_exact_mut(stride).zip(pivots).zip(lengths) {
            let raised = d.max(square(TRUSTED_PIVOT * length));
            let shrink = sqrt(*d / raised);
            row.iter_mut().for_each(|u| *u *= shrink);
            *d = raised;
        }
    }

    /// Takes a point near the solution out of y, and refreshes. What is left is small, so its
    /// rounding errors are too.
    pub fn recentre(&mut self, region: Region, scratch: Scratch) -> Result<()> {
        if !matches!(region, Region::Ellipsoid { .. }) {
            move_origin_to_first_point(&mut self.basis, region, scratch)?;
        }
        self.residuals.objective(self.design, &mut self.qr, self.basis.origin);
        self.refresh()
    }

    /// The relative error to expect in objective values, before any reduction or recentring.
    pub fn expected_error(&mut self) -> f64 {
        let (qr, solution) = (&self.qr, &mut self.residuals.high[..self.qr.columns]);
        qr.solve(solution);
        let spread: f64 =
            solution.iter().zip(&*qr.lengths).map(|(x, length)| x.abs() * length).sum();
        let shift = spread + self.condition * sqrt(self.sq_residual);
        4.0 * f64::EPSILON * (self.condition + shift / sqrt(self.basis.resolution()))
    }
}
