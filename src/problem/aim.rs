//! Recomputes a basis's target from the caller's objective, by central differences at the origin.
//!
//! The objective is quadratic, so its values one step to either side give its slope and its curvature
//! along a column exactly. A constant cancels in both, however large it is.

use super::blur::Provenance;
use super::objective::Objective;
use super::tolerance::SAFETY_FACTOR;
use crate::error::Result;
use crate::linalg::factor::Form;
use crate::linalg::isa::Portable;
use crate::linalg::scalar::sqrt;
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::linalg::view::check_result;
use crate::reduce::basis::Basis;
use crate::search::penalty::Penalty;
use core::ops::Range;

pub fn scratch_size(n: usize) -> ScratchSize {
    3 * vector_size(n)
}

/// Sets the target of the `open` columns, whose levels must be the last of a search, to that of the
/// objective less each column's `penalty`. The curvatures measure the errors of the factor.
pub fn aim(
    basis: &mut Basis,
    open: Range<usize>,
    penalty: &dyn Fn(usize) -> Penalty,
    objective: &mut dyn Objective,
    mut scratch: Scratch,
) -> Result<Provenance> {
    let (x, row): (_, &mut [f64]) = (scratch.take_padded(basis.n())?, scratch.take(basis.n())?);
    let (centre, mut disagreement) = (objective.at(basis.origin), 0.0_f64);
    // The rounding of the objective itself, as a length by which it could move the target.
    let mut sq_noise = 0.0;
    basis.target.fill(0.0);
    for k in open.clone() {
        let mut at_step = |step: f64| -> Result<_> {
            basis.map_back(Portable, |j| if j == k { step } else { 0.0 }, x)?;
            Ok(objective.at(x))
        };
        let (ahead, behind) = (at_step(1.0)?, at_step(-1.0)?);
        let rounding = objective.precision() * ahead.high.max(behind.high);
        let curvature =
            0.5 * ahead.minus(centre).plus(behind.minus(centre)).high + penalty(k).lambda;
        let modelled = match basis.form {
            Form::Standard => basis.factor.gram(k, k),
            Form::Quadratic => basis.factor.inverse_row(k, row),
        };
        disagreement = disagreement.max(((curvature - modelled).abs() - rounding) / modelled);
        sq_noise += rounding / modelled * rounding;
        // Half the downward slope.
        basis.target[k] = 0.25 * behind.minus(ahead).add(2.0 * penalty(k).slope_at_zero()).value();
    }
    slopes_to_target(basis, open.clone());
    check_result(basis.target)?;

    let reach = sqrt(basis.cost_of_origin(open.clone(), scratch)?);
    let usual = Provenance::factored(0, 2 * open.len(), reach, reach);
    let column_error = usual.column_error + SAFETY_FACTOR * disagreement;
    let noise = sqrt(sq_noise * open.len() as f64);
    Ok(Provenance { column_error, source: reach + noise / column_error, ..usual })
}

/// Turns half the downward slopes g at the origin into D⁻¹U⁻ᵀg, or in the quadratic form UᵀDUg.
fn slopes_to_target(basis: &mut Basis, open: Range<usize>) {
    let (factor, target) = (&basis.factor, &mut basis.target[..open.end]);
    match basis.form {
        Form::Standard => {
            factor.to_innovations(target);
            target.iter_mut().zip(factor.d()).for_each(|(target, d)| *target /= d);
        }
        Form::Quadratic => {
            for k in open.clone() {
                target[k] = factor.d()[k] * (target[k] + factor.row_product(k, target));
            }
            open.rev().for_each(|k| factor.add_row(k, target[k], target));
        }
    }
}
