//! A box-constrained problem, rewritten around the solution of its real relaxation.
//!
//! |y − Ax|² is split into a constant, a least squares objective with the matrix AᵀA + diag(λ), and
//! one penalty for each unknown. The split is exact for any penalties, so an inexact real solution
//! costs only speed. `docs/box.md` has the derivation.

use super::blur::Provenance;
use super::design::Design;
use super::region::Region;
use super::residuals::Residuals;
use super::scales::{power_above_median, row_scales};
use crate::error::{Error, Result};
use crate::linalg::isa::dispatch;
use crate::linalg::scalar::{clamp, in_working_range, round, sqrt, square, sum_of_squares};
use crate::linalg::scratch::{Scratch, ScratchSize, array_size, matrix_size, padded, vector_size};
use crate::linalg::view::{Matrix, check_integers, check_result};
use crate::reduce::basis::Basis;
use crate::reduce::bounded::{self, Bounded};
use crate::reduce::ordering;
use crate::search::penalty::Penalty;

/// Every unknown with finite bounds gets a λ of at least this many times its column's squared
/// length, over the square of its range. That gives the least squares part full rank. A larger λ
/// weakens the relaxation, so the second value is used only where A is not known to have full rank.
const REGULARIZATION: f64 = 0.002;
const REGULARIZATION_WITHOUT_RANK: f64 = 0.02;

/// In those lengths a row counts for no more than this many times the median row. A λ as heavy as
/// a row that imposes an equality would drown the other rows.
const HEAVIEST_ROW: f64 = 16.0;

const ROWS_AT_ONCE: usize = 4;

/// What `Relaxation::build` needs beside the basis and the penalties.
pub fn scratch_size(rows: usize, n: usize) -> ScratchSize {
    let loading = vector_size(n) + matrix_size(n, ROWS_AT_ONCE).max(vector_size(rows));
    array_size::<Penalty>(n) + loading.max(bounded::scratch_size(n)).max(ordering::scratch_size(n))
}

pub struct Relaxation<'a, 's> {
    pub design: Design<'a>,
    pub region: Region<'a>,
    /// Work space.
    pub residuals: Residuals<'a>,
    /// Output: the least squares part, with its columns in the order of the search.
    pub basis: &'a mut Basis<'s>,
    /// Output: the penalties in the same order, measured from the origin.
    pub penalties: &'a mut [Penalty],
}

impl Relaxation<'_, '_> {
    /// Unless it is `thorough`, this factors once and neither solves the real problem nor orders
    /// the columns.
    pub fn build(
        mut self,
        has_full_rank: bool,
        thorough: bool,
        mut scratch: Scratch,
    ) -> Result<Provenance> {
        // These stay in the caller's order and coordinates.
        let terms: &mut [Penalty] = scratch.take(self.penalties.len())?;
        let share = if has_full_rank { REGULARIZATION } else { REGULARIZATION_WITHOUT_RANK };
        let mut nested = scratch.nested();
        let sq_lengths = tempered_sq_lengths(self.design.a, &mut nested)?;
        let of_zero_column =
            sq_lengths.iter().copied().filter(|&it| it > 0.0).reduce(f64::min).unwrap_or(1.0);
        for (i, term) in terms.iter_mut().enumerate() {
            let (lower, upper) = self.region.limits(i);
            let scale = share * sq_lengths[i].max(of_zero_column);
            let lambda = match self.region.is_bounded(i) {
                true => scale / square((upper - lower).max(1.0)),
                false => 0.0,
            };
            (*term, self.basis.origin[i]) =
                (Penalty::new(lower, upper, lambda), clamp(0.0, lower, upper));
        }
        let provenance = self.load(terms, scratch.nested())?;
        if !thorough {
            return Ok(provenance);
        }
        self.absorb_real_solution(terms, scratch.nested())?;
        let provenance = self.load(terms, scratch.nested())?;
        let penalties = &*self.penalties;
        let second_cost = |i: usize, weight, centre| {
            let (best, _, second) = penalties[i].best_two(weight, centre);
            (best, second)
        };
        ordering::order_by(self.basis, &second_cost, scratch)?;
        self.arrange(terms);
        Ok(provenance)
    }

    /// Sets `penalties` to the `terms` in the basis's order, measured from its origin.
    fn arrange(&mut self, terms: &[Penalty]) {
        for (k, penalty) in self.penalties.iter_mut().enumerate() {
            let i = self.basis.unknown_at(k);
            *penalty = terms[i].shifted(self.basis.origin[i]);
        }
    }

    /// Factors the objective less the `terms` around the origin, with the columns in the caller's
    /// order. Rotations keep a heavy row's errors out of the light ones.
    fn load(&mut self, terms: &[Penalty], mut scratch: Scratch) -> Result<Provenance> {
        let (a, n) = (self.design.a, terms.len());
        self.basis.start_from(|k| k);
        self.arrange(terms);
        let Basis { cpu, factor, target, origin, .. } = self.basis;
        let residuals = &mut self.residuals;
        residuals.form(self.design, origin);
        factor.fill(|_, _| 0.0, |k| terms[k].lambda);
        target.fill(0.0);
        let rows: &mut [f64] = scratch.take(ROWS_AT_ONCE * padded(n))?;
        let mut unexplained = 0.0;
        dispatch!(*cpu, |isa| for first in (0..a.rows()).step_by(ROWS_AT_ONCE) {
            let mut values = [0.0; ROWS_AT_ONCE];
            let equations = rows.chunks_exact_mut(padded(n)).zip(&mut values);
            for (i, (row, value)) in (first..a.rows()).zip(equations) {
                (0..n).for_each(|j| row[j] = a.at(i, j));
                *value = residuals.high[i];
            }
            unexplained += factor.add_observations(isa, rows, values, target);
        });
        if !factor.d().iter().all(|&d| in_working_range(d)) {
            return Err(Error::NotRepresentable);
        }

        // Taking out the penalties leaves a linear term, which moves the target.
        let pulls: &mut [f64] = scratch.take(n)?;
        pulls.iter_mut().zip(&*self.penalties).for_each(|(it, term)| *it = term.slope_at_zero());
        factor.to_innovations(pulls);
        let mut sq_move = 0.0;
        for ((target, &pull), d) in target.iter_mut().zip(&*pulls).zip(factor.d()) {
            *target += 0.5 * pull / d;
            sq_move += 0.25 * pull / d * pull;
        }
        let source = sqrt(sum_of_squares(residuals.high)) + sqrt(sq_move);
        check_result(target).and(check_result(&[source]))?;
        Ok(Provenance::factored(a.rows(), n, source, sqrt(unexplained) + 2.0 * sqrt(sq_move)))
    }

    /// Solves the real problem, adds its gradient to the `terms`, and moves the origin next to it.
    fn absorb_real_solution(&mut self, terms: &mut [Penalty], mut scratch: Scratch) -> Result<()> {
        let unknowns: &mut [Bounded] = scratch.take(terms.len())?;
        for (unknown, penalty) in unknowns.iter_mut().zip(&*self.penalties) {
            (unknown.lower, unknown.upper) = (penalty.lower, penalty.upper);
        }
        bounded::minimize(self.basis, unknowns, scratch)?;
        for (k, unknown) in unknowns.iter().enumerate() {
            let i = self.basis.unknown_at(k);
            terms[i] = terms[i].absorb(unknown.gradient);
            self.basis.origin[i] += round(unknown.value);
        }
        check_integers(self.basis.origin)
    }
}

/// The columns' squared lengths, with the heavy rows scaled down.
fn tempered_sq_lengths<'s>(a: Matrix, scratch: &mut Scratch<'s>) -> Result<&'s [f64]> {
    let (sq_lengths, weights) = (scratch.take(a.columns())?, row_scales(a, scratch)?);
    let heaviest = HEAVIEST_ROW * power_above_median(weights);
    weights.iter_mut().for_each(|scale| *scale = (heaviest / *scale).min(1.0));
    for (j, sq_length) in sq_lengths.iter_mut().enumerate() {
        *sq_length = a.column(j).iter().zip(&*weights).map(|(a, weight)| square(a * weight)).sum();
    }
    Ok(sq_lengths)
}
