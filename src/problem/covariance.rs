//! The quadratic form's data, W and x̂, and the named reductions that start from them.

use super::tolerance::WORST_ERROR;
use crate::error::{Argument, Error, Outcome, Result};
use crate::linalg::cholesky::Cholesky;
use crate::linalg::factor::Form;
use crate::linalg::isa::{Cpu, Portable};
use crate::linalg::scalar::{Halves, round, square, trunc};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::linalg::view::{Matrix, check_vector};
use crate::reduce::basis::Basis;
use crate::reduce::{lll, minimal, mreduction, partial};
use crate::settings::Reduction;

pub struct Covariance<'a, 's> {
    w: Matrix<'a>,
    /// Empty when only W matters.
    pub x_hat: &'a [f64],
    pub cholesky: Cholesky<'s>,
    pub basis: Basis<'s>,
    /// How the LAMBDA reduction rounds.
    pub halves: Halves,
}

impl<'a, 's> Covariance<'a, 's> {
    pub fn scratch_size(n: usize, with_x_to_z: bool) -> ScratchSize {
        Cholesky::scratch_size(n) + Basis::scratch_size(n, with_x_to_z)
    }

    /// What `reduce` and `decorrelate` need beside.
    pub fn reduction_scratch_size(n: usize) -> ScratchSize {
        3 * vector_size(n)
    }

    #[inline(always)]
    pub fn new(
        cpu: Cpu,
        w: Matrix<'a>,
        x_hat: Option<&'a [f64]>,
        with_x_to_z: bool,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let n = w.rows();
        x_hat.map_or(Ok(()), |x_hat| check_vector(c"x_hat", x_hat, n))?;
        let cholesky = Cholesky::new(cpu, n, scratch)?;
        let basis = Basis::new(cpu, Form::Quadratic, n, with_x_to_z, scratch)?;
        Ok(Self {
            w,
            x_hat: x_hat.unwrap_or_default(),
            cholesky,
            basis,
            halves: Halves::AwayFromZero,
        })
    }

    /// Factors W in plain arithmetic. Returns the relative error to expect in objective values,
    /// which is infinite if the factorization broke down.
    pub fn factor(&mut self, pivoting: bool) -> f64 {
        f64::EPSILON * self.cholesky.factor(self.w, pivoting, &mut self.basis.factor)
    }

    /// Follows `factor`, and undoes any reduction.
    pub fn factor_extended(&mut self) -> Result<()> {
        self.basis.clear_transformation();
        self.cholesky.factor_extended(self.w, &mut self.basis.factor)
    }

    pub fn factor_accurately(&mut self, pivoting: bool) -> Result<()> {
        self.cholesky.factor_accurately(self.w, pivoting, &mut self.basis.factor)
    }

    /// Starts the transformation, with `integer_part` of x̂ taken out.
    #[inline(always)]
    pub fn start(&mut self, integer_part: impl Fn(f64) -> f64) {
        let order = self.cholesky.order();
        self.basis.start_from(|k| order[k]);
        for (k, &unknown) in order.iter().enumerate() {
            let estimate = self.x_hat.get(unknown).copied().unwrap_or_default();
            self.basis.origin[unknown] = integer_part(estimate);
            self.basis.target[k] = estimate - self.basis.origin[unknown];
        }
    }

    /// Applies a reduction that `pivots` has accepted. The default is LAMBDA.
    pub fn reduce(&mut self, reduction: Reduction, scratch: Scratch) -> Result<()> {
        let basis = &mut self.basis;
        match reduction {
            Reduction::None => {}
            Reduction::MReduction => mreduction::mreduction(basis, scratch)?,
            Reduction::MinReduction => minimal::minreduction(basis),
            Reduction::PReduction => partial::partial(basis, 1.0),
            _ => lll::lll(basis, 1.0, self.halves),
        }
        basis.check_exact()
    }

    /// Factors and reduces, for callers that use the factors themselves. The integer part is
    /// truncated so that halves in x̂ keep their sign, as in the LAMBDA toolboxes.
    pub fn decorrelate(&mut self, reduction: Reduction, mut scratch: Scratch) -> Result<Outcome> {
        self.factor_accurately(pivots(reduction)?)?;
        self.start(trunc);
        self.reduce(reduction, scratch.nested())?;
        let sound =
            reduction == Reduction::None || self.reduction_error(scratch)? <= WORST_ERROR / 8.0;
        Ok(if sound { Outcome::Complete } else { Outcome::PrecisionLost })
    }

    /// How far the reduced factors and W disagree on the length of a short lattice vector that
    /// involves every level.
    fn reduction_error(&mut self, mut scratch: Scratch) -> Result<f64> {
        let (n, factor) = (self.basis.n(), &self.basis.factor);
        // Each entry holds its level's centre until it is replaced by the integer.
        let z: &mut [f64] = scratch.take(n)?;
        let mut reduced = 0.0;
        for k in 0..n {
            let centre = z[k];
            z[k] = round(centre) + if k.count_ones() % 2 == 0 { 1.0 } else { -1.0 };
            factor.add_row(k, z[k] - centre, z);
            reduced += square(z[k] - centre) / factor.d()[k];
        }
        let x = scratch.take_padded(n)?;
        if self.basis.z_to_x.add_product(Portable, x, |k| z[k]).is_err() {
            return Ok(f64::INFINITY);
        }
        Ok((self.cholesky.sq_norm(|i| x[i]) / reduced - 1.0).abs())
    }
}

/// Whether a reduction starts from the pivoted factorization; an error if it is not one of the
/// quadratic form's.
pub fn pivots(reduction: Reduction) -> Result<bool> {
    match reduction {
        Reduction::Default | Reduction::None | Reduction::Lambda | Reduction::MinReduction => {
            Ok(false)
        }
        Reduction::MReduction | Reduction::PReduction => Ok(true),
        _ => Err(Error::Unsupported(Argument(c"reduction"))),
    }
}
