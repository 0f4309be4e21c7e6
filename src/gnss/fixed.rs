//! The fixed solution: the real parameters b, conditioned on some or all of the decorrelated z.

use super::ambiguities::Ambiguities;
use super::float::{FloatEpoch, Parameters};
use super::uncertainty;
use crate::engine::Engine;
use crate::error::{Outcome, Result, require_size};
use crate::linalg::scratch::{Scratch, ScratchSize, matrix_size, vector_size};
use crate::linalg::view::{Dense, check_result, check_vector};

/// What `condition` needs.
pub fn condition_scratch_size(n: usize, p: usize) -> ScratchSize {
    matrix_size(n, p)
}

pub fn scratch_size(n: usize, p: usize) -> ScratchSize {
    Ambiguities::scratch_size(n, true, false)
        + vector_size(n)
        + Parameters::scratch_size(p)
        + condition_scratch_size(n, p)
}

/// Conditions b on the last `fixed` z of `x`.
pub fn solution<'e>(
    engine: &'e mut Engine,
    input: FloatEpoch,
    x: &[f64],
    fixed: usize,
) -> Result<(Parameters<'e>, Outcome)> {
    let (n, p) = input.check_sizes()?;
    require_size(fixed <= n, c"fixed")?;
    let (call, mut scratch) = engine.begin(scratch_size(n, p))?;
    input.check_parameter_entries()?;
    check_vector(c"x", x, n)?;
    let float = Ambiguities::new(call, input.w, Some(input.x_hat), true, &mut scratch)?;
    // A reduction that was stopped has other z than those that the caller has fixed.
    let fixed = if fixed < n && scratch.pulse.is_stopped() { 0 } else { fixed };
    let shifts: &mut [f64] = scratch.take(fixed)?;
    for (k, shift) in shifts.iter_mut().enumerate() {
        *shift = (0..n).map(|i| float.basis().x_to_z_at(i, k) * (x[i] - input.x_hat[i])).sum();
    }
    let mut parameters = Parameters::new(input, &mut scratch)?;
    condition(&float, input, shifts, &mut parameters, scratch)?;
    let repaired = uncertainty::repair(&mut parameters.q_b, input)?;
    Ok((parameters, float.outcome.and(repaired)))
}

/// Conditions the float `parameters` on the first levels, whose values exceed their estimates by
/// `shifts`.
pub fn condition(
    float: &Ambiguities,
    input: FloatEpoch,
    shifts: &mut [f64],
    parameters: &mut Parameters,
    mut scratch: Scratch,
) -> Result<()> {
    let (basis, fixed, Parameters { b, q_b }) = (float.basis(), shifts.len(), parameters);
    // Column i is b(i)'s covariance with each level's innovation. The innovations are independent.
    let mut gains = Dense { data: scratch.take(fixed * b.len())?, rows: fixed };
    basis.factor.to_innovations(shifts);
    for (i, b) in b.iter_mut().enumerate() {
        for (k, gain) in gains.column_mut(i).iter_mut().enumerate() {
            *gain = (0..basis.n()).map(|j| input.q_bx.at(i, j) * basis.x_to_z_at(j, k)).sum();
        }
        basis.factor.to_innovations(gains.column_mut(i));
        let explained = |other: &[f64]| {
            (0..fixed).map(|k| gains.at(k, i) * other[k] / basis.factor.d()[k]).sum::<f64>()
        };
        *b += explained(shifts);
        (0..=i).for_each(|j| q_b.set_symmetric(i, j, q_b.at(i, j) - explained(gains.column(j))));
    }
    check_result(b)
}
