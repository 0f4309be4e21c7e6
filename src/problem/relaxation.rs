//! A box-constrained problem, rewritten around the solution of its real relaxation.
//!
//! |y − Ax|² is split into a constant, a least squares objective with the matrix AᵀA + diag(λ), and
//! one penalty for each unknown. The split is exact for any penalties, so an inexact real solution
//! costs only speed. `docs/box.md` has the derivation.

use super::design::{Design, check_rows};
use super::region::Region;
use super::residuals::Residuals;
use crate::error::{Error, Result};
use crate::linalg::extended::Extended;
use crate::linalg::factor::Form;
use crate::linalg::isa::{Cpu, dispatch};
use crate::linalg::qr::Qr;
use crate::linalg::scalar::{
    INTEGER_LIMIT, clamp, in_working_range, round, square, sum_of_squares,
};
use crate::linalg::scratch::{Scratch, ScratchSize, array_size, vector_size};
use crate::linalg::view::check_result;
use crate::reduce::basis::Basis;
use crate::reduce::bounded::{self, Bounded};
use crate::reduce::ordering;
use crate::search::penalty::Penalty;

/// Every unknown with finite bounds gets a λ of at least this many times its column's squared
/// length, over the square of its range. That gives the least squares part full rank. A larger λ
/// weakens the relaxation, so it is used only where A itself lacks the rank.
const REGULARIZATION: f64 = 0.002;
const REGULARIZATION_WITHOUT_RANK: f64 = 0.02;

pub struct Relaxation<'a, 's> {
    /// The least squares part, with its columns in the order of the search.
    pub basis: Basis<'s>,
    /// In the same order, and measured from the origin.
    pub penalties: &'s mut [Penalty],
    pub objective: Objective<'a, 's>,
}

/// The objective, computed from the caller's data in extended precision.
pub struct Objective<'a, 's> {
    design: Design<'a>,
    residuals: Residuals<'s>,
    /// What the least squares part and the penalties lack of it.
    constant: Extended,
}

impl Objective<'_, '_> {
    pub fn whole(&mut self, x: &[f64]) -> Extended {
        self.residuals.form(self.design, x);
        self.residuals.sq_length()
    }

    /// What the search should find at x.
    pub fn without_constant(&mut self, x: &[f64]) -> f64 {
        self.whole(x).add(-self.constant.high).add(-self.constant.low).value()
    }
}

impl<'a, 's> Relaxation<'a, 's> {
    pub fn scratch_size(rows: usize, n: usize) -> ScratchSize {
        Residuals::scratch_size(rows, 0) + Basis::scratch_size(n, false) + array_size::<Penalty>(n)
    }

    /// What `new` needs beside.
    pub fn nested_scratch_size(rows: usize, n: usize) -> ScratchSize {
        let steps = bounded::scratch_size(n).max(ordering::scratch_size(n)).max(vector_size(n));
        (array_size::<Penalty>(n) + steps).max(Qr::scratch_size(rows, n))
    }

    pub fn new(
        cpu: Cpu,
        design: Design<'a>,
        region: Region,
        has_full_rank: bool,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let n = design.a.columns();
        check_unbounded_rank(cpu, design, region, scratch.nested())?;
        let objective = Objective {
            design,
            residuals: Residuals::new(cpu, design, scratch)?,
            constant: Extended::default(),
        };
        let basis = Basis::new(cpu, Form::Standard, n, false, scratch)?;
        let mut it = Self { basis, penalties: scratch.take(n)?, objective };
        let mut scratch = scratch.nested();
        // These stay in the caller's order and coordinates.
        let terms: &mut [Penalty] = scratch.take(n)?;
        let regularization =
            if has_full_rank { REGULARIZATION } else { REGULARIZATION_WITHOUT_RANK };
        let sq_length = |i: usize| sum_of_squares(design.a.column(i));
        let of_zero_column =
            (0..n).map(sq_length).filter(|&it| it > 0.0).reduce(f64::min).unwrap_or(1.0);
        for (i, term) in terms.iter_mut().enumerate() {
            let (lower, upper) = region.limits(i);
            let scale = regularization * sq_length(i).max(of_zero_column);
            let lambda =
                if is_bounded(region, i) { scale / square((upper - lower).max(1.0)) } else { 0.0 };
            (*term, it.basis.origin[i]) =
                (Penalty::new(lower, upper, lambda), clamp(0.0, lower, upper));
        }
        it.load(terms, scratch.nested())?;
        it.absorb_real_solution(terms, scratch.nested())?;
        it.load(terms, scratch.nested())?;

        let penalties = &*it.penalties;
        let second_cost = |i: usize, weight, centre| {
            let (best, _, second) = penalties[i].best_two(weight, centre);
            (best, second)
        };
        ordering::order_by(&mut it.basis, &second_cost, scratch)?;
        it.arrange(terms);

        let least_squares = it.basis.target.iter().zip(it.basis.factor.d()).map(|(t, d)| d * t * t);
        let at_origin: f64 =
            least_squares.chain(it.penalties.iter().map(|term| term.at(0.0))).sum();
        it.objective.constant = it.objective.whole(it.basis.origin).add(-at_origin);
        check_result(&[it.objective.constant.value()])?;
        Ok(it)
    }

    /// Sets `penalties` to the `terms` in the basis's order, measured from its origin.
    fn arrange(&mut self, terms: &[Penalty]) {
        for (k, penalty) in self.penalties.iter_mut().enumerate() {
            let i = self.basis.unknown_at(k);
            *penalty = terms[i].shifted(self.basis.origin[i]);
        }
    }

    /// Factors the objective less the `terms` around the origin, with the columns in their first
    /// order.
    fn load(&mut self, terms: &[Penalty], mut scratch: Scratch) -> Result<()> {
        let (a, row) = (self.objective.design.a, scratch.take_padded(terms.len())?);
        self.basis.clear_transformation();
        self.basis.start_from(|k| k);
        self.arrange(terms);
        let Basis { cpu, factor, target, origin, .. } = &mut self.basis;
        factor.fill(|_, _| 0.0, |k| terms[k].lambda);
        dispatch!(*cpu, |isa| for i in 0..a.rows() {
            (0..a.columns()).for_each(|j| row[j] = a.at(i, j));
            factor.add_observation(isa, row);
        });
        if !factor.d().iter().all(|&d| in_working_range(d)) {
            return Err(Error::NotRepresentable);
        }

        // At the real solution the two gradients cancel, however large each is. So they are added in
        // extended precision, and only their small sum goes through the factor.
        let Objective { design, residuals, .. } = &mut self.objective;
        residuals.form(*design, origin);
        for (j, (target, penalty)) in target.iter_mut().zip(&*self.penalties).enumerate() {
            *target = residuals.product(a.column(j)).add(0.5 * penalty.slope_at_zero()).value();
        }
        factor.to_innovations(target);
        target.iter_mut().zip(factor.d()).for_each(|(target, d)| *target /= d);
        check_result(target)
    }

    /// Solves the real problem, adds its gradient to the `terms`, and moves the origin next to it.
    fn absorb_real_solution(&mut self, terms: &mut [Penalty], mut scratch: Scratch) -> Result<()> {
        let unknowns: &mut [Bounded] = scratch.take(terms.len())?;
        for (unknown, penalty) in unknowns.iter_mut().zip(&*self.penalties) {
            (unknown.lower, unknown.upper) = (penalty.lower, penalty.upper);
        }
        bounded::minimize(&mut self.basis, unknowns, scratch)?;
        for (k, unknown) in unknowns.iter().enumerate() {
            let i = self.basis.unknown_at(k);
            terms[i] = terms[i].absorb(unknown.gradient);
            self.basis.origin[i] += round(unknown.value);
        }
        if self.basis.origin.iter().all(|x| x.abs() < INTEGER_LIMIT) {
            Ok(())
        } else {
            Err(Error::NotRepresentable)
        }
    }
}

fn is_bounded(region: Region, i: usize) -> bool {
    let (lower, upper) = region.limits(i);
    upper - lower < INTEGER_LIMIT
}

/// Refuses a dependence among the unknowns that lack a bound on either side.
fn check_unbounded_rank(
    cpu: Cpu,
    design: Design,
    region: Region,
    mut scratch: Scratch,
) -> Result<()> {
    let unbounded = || (0..design.a.columns()).filter(|&i| !is_bounded(region, i));
    check_rows(design.a.rows(), unbounded().count())?;
    let mut qr = Qr::new(cpu, design.a.rows(), unbounded().count(), &mut scratch)?;
    unbounded().enumerate().for_each(|(k, i)| qr.column_mut(k).copy_from_slice(design.a.column(i)));
    qr.factor(usize::MAX);
    let condition = qr.condition();
    let dependent = qr.dependent_column(condition).and_then(|k| unbounded().nth(k));
    dependent.map_or(Ok(()), |i| Err(Error::RankDeficient(i)))
}
