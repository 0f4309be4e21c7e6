//! The standard form's data, y ≈ (real columns)·(real unknowns) + A·x, and its QR factorization.
//!
//! The factorization can be redone from the caller's data for any Z and origin, with A·Z and the
//! residual formed in extended precision. That wipes out the errors of a badly unreduced basis.

use super::origin::move_origin_to_first_point;
use super::region::Region;
use crate::error::{Error, Result, check_unknowns};
use crate::linalg::extended::{Extended, add_scaled_extended};
use crate::linalg::factor::Form;
use crate::linalg::isa::{Cpu, dispatch};
use crate::linalg::qr::Qr;
use crate::linalg::scalar::{Halves, in_working_range, sqrt, square};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::linalg::view::{Matrix, Part, check_result, check_vector};
use crate::reduce::basis::Basis;
use crate::reduce::lll::lll;

/// Each round of `stabilize` gains several digits, and doubles have sixteen.
const MAX_ROUNDS: usize = 12;

/// A pivot below this fraction of its column's length has lost half its digits.
const TRUSTED_PIVOT: f64 = 1e-8;

/// A basis this ill-conditioned is reduced and factored again before it is used.
const STABLE_CONDITION: f64 = 1e5;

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

    pub fn check_sizes(&self) -> Result<()> {
        check_unknowns(self.a.columns())?;
        check_unknowns(self.reals().saturating_add(self.a.columns()))?;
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

pub struct FactoredDesign<'a, 's> {
    pub design: Design<'a>,
    pub qr: Qr<'s>,
    pub basis: Basis<'s>,
    pub residuals: Residuals<'s>,
    /// The squared residual of the real least squares solution, which is part of every objective.
    pub sq_residual: f64,
    /// The condition number of the factored columns, scaled to unit length.
    condition: f64,
}

/// Work space for y − Ax.
pub struct Residuals<'s> {
    cpu: Cpu,
    pub high: &'s mut [f64],
    low: &'s mut [f64],
    /// Real unknowns near the solution, taken out like the integer origin.
    real_origin: &'s mut [f64],
}

impl<'a, 's> FactoredDesign<'a, 's> {
    /// Enough for `columns` columns, however many of them are real.
    pub fn scratch_size(rows: usize, columns: usize, with_x_to_z: bool) -> ScratchSize {
        Qr::scratch_size(rows, columns)
            + Basis::scratch_size(columns, with_x_to_z)
            + 2 * vector_size(rows)
            + vector_size(columns)
    }

    /// Factors the data, with the integer columns `sorted` or not. The rank is not judged yet.
    pub fn new(
        cpu: Cpu,
        design: Design<'a>,
        sorted: bool,
        with_x_to_z: bool,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let (rows, reals, n) = (design.a.rows(), design.reals(), design.a.columns());
        let (high, low) = (scratch.take_padded(rows)?, scratch.take_padded(rows)?);
        let mut factored = Self {
            design,
            qr: Qr::new(cpu, rows, reals + n, scratch)?,
            basis: Basis::new(cpu, Form::Standard, n, with_x_to_z, scratch)?,
            residuals: Residuals { cpu, high, low, real_origin: scratch.take(reals)? },
            sq_residual: 0.0,
            condition: 0.0,
        };
        (0..n).for_each(|j| factored.qr.column_mut(reals + j).copy_from_slice(design.a.column(j)));
        factored.factor(if sorted { reals } else { usize::MAX })?;
        factored.basis.start_from(|k| factored.qr.order[reals + k] - reals);
        Ok(factored)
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
        // A pivot lost in rounding gets a stand-in, so that `stabilize` can still make progress.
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
        qr.apply(0..qr.columns, self.residuals.high);
        for (k, target) in self.basis.target.iter_mut().enumerate() {
            let r = qr.r(reals + k, reals + k);
            *target = self.residuals.high[reals + k] / sqrt(self.basis.factor.d()[k]).copysign(r);
        }
        self.sq_residual = self.residuals.high[qr.columns..].iter().map(|x| x * x).sum();
        self.condition = qr.condition();
        check_result(self.basis.target)
    }

    /// Refuses columns that are dependent to within rounding, whatever their scales.
    pub fn check_rank(&self) -> Result<()> {
        let qr = &self.qr;
        if self.condition * f64::EPSILON * (32.0 + qr.rows as f64) < 1.0 {
            return Ok(());
        }
        let strength = |k: usize| qr.r(k, k).abs() / qr.lengths[k];
        let weakest = (0..qr.columns).min_by(|&i, &j| strength(i).total_cmp(&strength(j)));
        Err(Error::RankDeficient(qr.order[weakest.unwrap_or(0)]))
    }

    /// Alternates LLL and `refresh` until the basis is well conditioned, and judges the rank.
    /// Integer data is exact, so it may prove to have full rank where rounding suggested otherwise.
    pub fn stabilize(&mut self) -> Result<()> {
        let first_verdict = self.check_rank();
        if first_verdict.is_err()
            && (self.design.real.is_some() || self.design.a.check_integer().is_err())
        {
            return first_verdict;
        }
        for _ in 0..MAX_ROUNDS {
            if self.condition < STABLE_CONDITION {
                break;
            }
            let (swaps, condition) = (self.basis.swaps, self.condition);
            self.raise_untrusted_pivots();
            lll(&mut self.basis, 0.75, Halves::TowardZero);
            self.refresh().map_err(|error| first_verdict.err().unwrap_or(error))?;
            if self.basis.swaps == swaps && self.condition == condition {
                break;
            }
        }
        self.check_rank().map_err(|error| first_verdict.err().unwrap_or(error))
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
        for i in 0..self.design.reals() {
            self.residuals.real_origin[i] = self.residuals.real_unknown(i);
        }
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

impl Residuals<'_> {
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
        self.high.iter_mut().zip(&*self.low).for_each(|(high, low)| *high += low);
    }

    /// Leaves A·x in `high`.
    pub fn combine(&mut self, a: Matrix, x: &[f64]) {
        self.clear();
        self.add_columns(a, 1.0, x);
        self.round_to_high();
    }

    /// Leaves in `high` the residual of x and the real origin.
    fn form(&mut self, design: Design, x: &[f64]) {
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

    /// The objective at x, with the best real unknowns for it.
    pub fn objective(&mut self, design: Design, qr: &mut Qr, x: &[f64]) -> f64 {
        let reals = design.reals();
        self.form(design, x);
        qr.apply(0..reals, self.high);
        qr.solve(&mut self.high[..reals]);
        self.high[reals..].iter().map(|x| x * x).sum()
    }

    /// One of the real unknowns that the last `objective` chose.
    pub fn real_unknown(&self, i: usize) -> f64 {
        self.real_origin[i] + self.high[i]
    }
}
