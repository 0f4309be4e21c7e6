//! The fixed solution: the real parameters b, conditioned on a full or partial fix.

use super::ambiguities::Ambiguities;
use crate::engine::Engine;
use crate::error::{Error, MAX_DIMENSION, Outcome, Result, require_size};
use crate::linalg::scratch::{Scratch, Words, matrix_words, vector_words};
use crate::linalg::view::{Dense, Matrix, Part, check_result, check_vector};

/// A float solution. There may be no real parameters.
#[derive(Clone, Copy)]
pub struct Float<'a> {
    pub w: Matrix<'a>,
    pub x_hat: &'a [f64],
    pub b_hat: &'a [f64],
    pub q_b: Matrix<'a>,
    /// The covariance of b with x, p by n.
    pub q_bx: Matrix<'a>,
}

impl Float<'_> {
    /// Returns n and p.
    pub fn check_sizes(&self) -> Result<(usize, usize)> {
        let (n, p) = (self.w.order()?, self.b_hat.len());
        check_parameters(p)?;
        self.q_b.check_shape(p, p)?;
        if p > 0 {
            self.q_bx.check_shape(p, n)?;
        }
        Ok((n, p))
    }

    pub fn check_parameter_entries(&self) -> Result<()> {
        check_vector(c"b_hat", self.b_hat, self.b_hat.len())?;
        self.q_b.check_finite(Part::Lower)?;
        self.q_bx.check_finite(Part::All)
    }
}

pub fn check_parameters(p: usize) -> Result<()> {
    if p > MAX_DIMENSION { Err(Error::TooLarge) } else { Ok(()) }
}

pub struct Parameters<'e> {
    pub b: &'e [f64],
    pub q_b: Dense<'e>,
}

/// What `condition` needs.
pub fn parameter_words(n: usize, p: usize) -> Words {
    matrix_words(n, p) + matrix_words(p, p + 1)
}

pub fn words(n: usize, p: usize) -> Words {
    Ambiguities::words(n, true, false) + vector_words(n) + parameter_words(n, p)
}

/// Conditions b on the last `fixed` z of `x`.
pub fn solution<'e>(
    engine: &'e mut Engine,
    input: Float,
    x: &[f64],
    fixed: usize,
) -> Result<(Parameters<'e>, Outcome)> {
    let (n, p) = input.check_sizes()?;
    require_size(fixed <= n, c"fixed")?;
    let (work, mut scratch) = engine.begin(words(n, p))?;
    input.check_parameter_entries()?;
    check_vector(c"x", x, n)?;
    let float = Ambiguities::new(work, input.w, Some(input.x_hat), true, &mut scratch)?;
    let shifts: &mut [f64] = scratch.take(fixed)?;
    for (k, shift) in shifts.iter_mut().enumerate() {
        *shift = (0..n).map(|i| float.basis().forth_at(i, k) * (x[i] - input.x_hat[i])).sum();
    }
    Ok((condition(&float, input, shifts, &mut scratch)?, float.outcome))
}

/// Conditions b on the first levels, whose values exceed their estimates by `shifts`.
pub fn condition<'e>(
    float: &Ambiguities,
    input: Float,
    shifts: &mut [f64],
    scratch: &mut Scratch<'e>,
) -> Result<Parameters<'e>> {
    let (basis, fixed, p) = (float.basis(), shifts.len(), input.b_hat.len());
    let (b, q_b) = (scratch.take_copy(input.b_hat)?, Dense { data: scratch.take(p * p)?, rows: p });
    // Column i is b(i)'s covariance with each level's innovation. The innovations are independent.
    let mut gains = Dense { data: scratch.take(fixed * p)?, rows: fixed };
    let to_innovations =
        |values: &mut [f64]| (0..fixed).for_each(|k| basis.factor.add_row(k, -values[k], values));
    to_innovations(shifts);
    for (i, b) in b.iter_mut().enumerate() {
        for (k, gain) in gains.column_mut(i).iter_mut().enumerate() {
            *gain = (0..basis.n()).map(|j| input.q_bx.at(i, j) * basis.forth_at(j, k)).sum();
        }
        to_innovations(gains.column_mut(i));
        let explained = |other: &dyn Fn(usize) -> f64| {
            (0..fixed).map(|k| gains.at(k, i) * other(k) / basis.factor.d[k]).sum::<f64>()
        };
        *b += explained(&|k| shifts[k]);
        for j in 0..=i {
            let entry = input.q_b.at(i, j) - explained(&|k| gains.at(k, j));
            (q_b.data[i + j * p], q_b.data[j + i * p]) = (entry, entry);
        }
        // Beyond what rounding in the caller's filter explains, the three covariances do not fit.
        if q_b.at(i, i) < -1e-6 * input.q_b.at(i, i).abs() {
            return Err(Error::NotPositiveDefinite(basis.n() + i));
        }
    }
    [&*b, q_b.data].into_iter().try_for_each(check_result)?;
    Ok(Parameters { b, q_b })
}
