//! A filter's float solution, and the real parameters that a fix updates.

use crate::error::{Error, MAX_DIMENSION, Result};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::linalg::view::{Dense, Matrix, Part, check_vector};

/// A float solution. There may be no real parameters.
#[derive(Clone, Copy)]
pub struct FloatEpoch<'a> {
    pub w: Matrix<'a>,
    pub x_hat: &'a [f64],
    pub b_hat: &'a [f64],
    pub q_b: Matrix<'a>,
    /// The covariance of b with x, p by n.
    pub q_bx: Matrix<'a>,
}

impl FloatEpoch<'_> {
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

    /// The same with only the first `n` ambiguities.
    pub fn leading(self, n: usize) -> Self {
        let (w, q_bx) = (self.w.leading(n, n), self.q_bx.leading(self.b_hat.len(), n));
        Self { w, x_hat: &self.x_hat[..n], q_bx, ..self }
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

/// The real parameters and their covariance.
pub struct Parameters<'e> {
    pub b: &'e mut [f64],
    pub q_b: Dense<'e>,
}

impl<'e> Parameters<'e> {
    pub fn scratch_size(p: usize) -> ScratchSize {
        vector_size(p * (p + 1))
    }

    /// A copy of the float solution's.
    pub fn new(float: FloatEpoch, scratch: &mut Scratch<'e>) -> Result<Self> {
        let p = float.b_hat.len();
        let (b, data) = scratch.take(p * (p + 1))?.split_at_mut(p);
        let mut q_b = Dense { data, rows: p };
        b.copy_from_slice(float.b_hat);
        (0..p).for_each(|i| (0..=i).for_each(|j| q_b.set_symmetric(i, j, float.q_b.at(i, j))));
        Ok(Self { b, q_b })
    }
}
