//! The quadratic form's steps before the search, one at a time, in the thesis's LᵀDL notation.

use crate::engine::Engine;
use crate::error::{Error, Outcome, Result, require_size};
use crate::linalg::extended::accurate_dot;
use crate::linalg::factor::{Factor, Form};
use crate::linalg::isa::Portable;
use crate::linalg::scalar::{Halves, in_working_range};
use crate::linalg::scratch::{ScratchSize, vector_size};
use crate::linalg::view::{Matrix, Part, check_result, check_vector};
use crate::problem::covariance::Covariance;
use crate::reduce::basis::Basis;
use crate::settings::Reduction;

pub fn scratch_size(n: usize) -> ScratchSize {
    Covariance::scratch_size(n, true) + Covariance::reduction_scratch_size(n) + vector_size(n)
}

/// ZᵀWZ = LᵀDL and ẑ = Zᵀx̂, read from a basis whose target is the whole of ẑ.
pub struct Reduced<'e> {
    basis: Basis<'e>,
    pub outcome: Outcome,
}

impl Reduced<'_> {
    pub fn n(&self) -> usize {
        self.basis.n()
    }

    fn reversed(&self, index: usize) -> usize {
        self.n() - 1 - index
    }

    pub fn l(&self, row: usize, column: usize) -> f64 {
        self.basis.factor.at(self.reversed(row), self.reversed(column))
    }

    pub fn d(&self, k: usize) -> f64 {
        self.basis.factor.d()[self.reversed(k)]
    }

    pub fn z(&self, row: usize, column: usize) -> f64 {
        self.basis.x_to_z_at(row, self.reversed(column))
    }

    pub fn z_inverse(&self, row: usize, column: usize) -> f64 {
        self.basis.z_to_x.column(self.reversed(row))[column]
    }

    pub fn z_hat(&self, k: usize) -> f64 {
        self.basis.target[self.reversed(k)]
    }

    /// The unknown at position k, while Z is a permutation.
    pub fn pivot(&self, k: usize) -> usize {
        (0..self.n()).find(|&row| self.z(row, k) != 0.0).unwrap_or(k)
    }
}

pub fn factor<'e>(engine: &'e mut Engine, w: Matrix, pivoting: bool) -> Result<Reduced<'e>> {
    let (call, mut scratch) = engine.begin(scratch_size(w.order()?))?;
    let mut problem = Covariance::new(call.cpu, w, None, true, &mut scratch)?;
    problem.factor_accurately(pivoting)?;
    problem.start(|x| x);
    Ok(Reduced { basis: problem.basis, outcome: Outcome::Complete })
}

pub fn reduce<'e>(
    engine: &'e mut Engine,
    reduction: Reduction,
    w: Matrix,
    x_hat: Option<&[f64]>,
) -> Result<Reduced<'e>> {
    reduce_rounding(engine, reduction, Halves::AwayFromZero, w, x_hat)
}

/// [`reduce`], with `halves` as the rounding of the LAMBDA reduction.
pub fn reduce_rounding<'e>(
    engine: &'e mut Engine,
    reduction: Reduction,
    halves: Halves,
    w: Matrix,
    x_hat: Option<&[f64]>,
) -> Result<Reduced<'e>> {
    let (call, mut scratch) = engine.begin(scratch_size(w.order()?))?;
    let mut problem = Covariance::new(call.cpu, w, x_hat, true, &mut scratch)?;
    problem.halves = halves;
    let outcome = problem.decorrelate(reduction, scratch)?;
    let basis = problem.basis;
    call.report.swaps = basis.swaps;
    for k in 0..basis.n() {
        let terms = x_hat.unwrap_or_default().iter().enumerate();
        basis.target[k] = accurate_dot(Portable, terms.map(|(i, &x)| (basis.x_to_z_at(i, k), x)));
    }
    check_result(basis.target)?;
    Ok(Reduced { basis, outcome })
}

/// A problem part of the way through a reduction. What is absent counts as ones, the identity or
/// zeros.
pub struct ReducedSoFar<'a> {
    pub l: Matrix<'a>,
    pub d: Option<&'a [f64]>,
    pub z: Option<Matrix<'a>>,
    pub z_inverse: Option<Matrix<'a>>,
    pub z_hat: Option<&'a [f64]>,
}

#[derive(Clone, Copy)]
pub enum Step {
    /// Makes |l(row, column)| ≤ ½.
    Gauss { row: usize, column: usize },
    /// Swaps unknowns k and k + 1.
    Swap { k: usize },
}

pub fn transform<'e>(
    engine: &'e mut Engine,
    from: ReducedSoFar,
    step: Step,
) -> Result<Reduced<'e>> {
    let n = from.l.order()?;
    let (call, mut scratch) = engine.begin(scratch_size(n))?;
    let mut basis = Basis::new(call.cpu, Form::Quadratic, n, true, &mut scratch)?;
    load_factor(&mut basis.factor, from.l, from.d)?;
    basis.start_from(|k| n - 1 - k);
    for matrix in from.z.iter().chain(&from.z_inverse) {
        matrix.check_shape(n, n)?;
        matrix.check_integer()?;
    }
    if let (Some(z), Some(x_to_z)) = (from.z, &mut basis.x_to_z) {
        x_to_z.fill(|i, k| z.at(i, n - 1 - k));
    }
    if let Some(z_inverse) = from.z_inverse {
        basis.z_to_x.fill(|i, k| z_inverse.at(n - 1 - k, i));
    }
    if let Some(z_hat) = from.z_hat {
        check_vector(c"z_hat", z_hat, n)?;
        basis.target.copy_from_slice(z_hat);
        basis.target.reverse();
    }
    match step {
        Step::Gauss { row, column } => {
            require_size(row < n, c"row")?;
            require_size(column < row, c"column")?;
            basis.gauss(Portable, n - 1 - row, n - 1 - column, Halves::TowardZero);
        }
        Step::Swap { k } => {
            require_size(k < n - 1, c"k")?;
            basis.swap(Portable, n - 1 - k);
        }
    }
    call.report.swaps = basis.swaps;
    basis.check_exact()?;
    [basis.factor.rows(), basis.factor.d(), basis.target].into_iter().try_for_each(check_result)?;
    Ok(Reduced { basis, outcome: Outcome::Complete })
}

/// Checks the caller's L, of which only the strict lower triangle is read, and D, and loads them.
pub fn load_factor(factor: &mut Factor, l: Matrix, d: Option<&[f64]>) -> Result<()> {
    let n = factor.n();
    l.check_finite(Part::StrictlyLower)?;
    d.map_or(Ok(()), |d| check_variances(d, n))?;
    factor.fill(|i, j| l.at(n - 1 - i, n - 1 - j), |k| d.map_or(1.0, |d| d[n - 1 - k]));
    Ok(())
}

/// Refuses `d` unless it holds n conditional variances.
pub fn check_variances(d: &[f64], n: usize) -> Result<()> {
    check_vector(c"d", d, n)?;
    match d.iter().position(|&d| !in_working_range(d)) {
        Some(k) if d[k] > 0.0 => Err(Error::NotRepresentable),
        Some(k) => Err(Error::NotPositiveDefinite(k)),
        None => Ok(()),
    }
}
