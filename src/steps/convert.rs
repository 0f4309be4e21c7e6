//! Changes of coordinates: between the two forms, into a reduced problem, and back from it.

use crate::engine::Engine;
use crate::error::{Result, check_count, check_unknowns};
use crate::linalg::extended::{accurate_dot, exact_dot};
use crate::linalg::factor::Form;
use crate::linalg::isa::{Portable, dispatch};
use crate::linalg::scalar::{sqrt, square};
use crate::linalg::scratch::{ScratchSize, matrix_size, vector_size};
use crate::linalg::view::{Dense, Matrix, Part, check_result, check_vector};
use crate::problem::covariance::Covariance;
use crate::problem::design::{Design, check_rows};
use crate::problem::factored_design::FactoredDesign;

/// A square matrix and a vector: (W, x̂) or (A, y).
pub struct Converted<'e> {
    pub matrix: Dense<'e>,
    pub vector: &'e [f64],
    /// The constant by which the standard form's objective exceeds the quadratic form's.
    pub sq_residual: f64,
}

pub fn to_quadratic_scratch_size(rows: usize, n: usize) -> ScratchSize {
    FactoredDesign::scratch_size(rows, n, false) + 2 * matrix_size(n, n)
}

/// W = (AᵀA)⁻¹ and x̂ = W·Aᵀy, through A's QR factorization.
pub fn to_quadratic<'e>(engine: &'e mut Engine, a: Matrix, y: &[f64]) -> Result<Converted<'e>> {
    let (design, n) = (Design { real: None, a, y: Some(y) }, a.columns());
    design.check_sizes()?;
    let (call, mut scratch) = engine.begin(to_quadratic_scratch_size(a.rows(), n))?;
    design.check_entries()?;
    let factored = FactoredDesign::new(call.cpu, design, false, false, &mut scratch)?;
    factored.check_rank()?;
    let (factor, x_hat) = (factored.basis.factor, factored.basis.target);
    factor.solve(x_hat);

    let mut rows = Dense { data: scratch.take(n * n)?, rows: n };
    let mut w = Dense { data: scratch.take(n * n)?, rows: n };
    for i in 0..n {
        factor.inverse_row(i, rows.column_mut(i));
        for j in 0..=i {
            let entry = (i..n).map(|k| rows.at(k, i) * rows.at(k, j) / factor.d()[k]).sum();
            w.set_symmetric(i, j, entry);
        }
    }
    [&*w.data, x_hat, &[factored.sq_residual]].into_iter().try_for_each(check_result)?;
    Ok(Converted { matrix: w, vector: x_hat, sq_residual: factored.sq_residual })
}

pub fn to_standard_scratch_size(n: usize) -> ScratchSize {
    Covariance::scratch_size(n, false) + matrix_size(n, n + 1)
}

/// The upper triangular A = D^(−½)·L⁻ᵀ, and y = A·x̂.
pub fn to_standard<'e>(engine: &'e mut Engine, w: Matrix, x_hat: &[f64]) -> Result<Converted<'e>> {
    let n = w.order()?;
    let (call, mut scratch) = engine.begin(to_standard_scratch_size(n))?;
    let mut problem = Covariance::new(call.cpu, w, Some(x_hat), false, &mut scratch)?;
    problem.factor_accurately(false)?;
    let factor = &problem.basis.factor;
    let mut a = Dense { data: scratch.take(n * n)?, rows: n };
    for j in 0..n {
        let column = a.column_mut(j);
        factor.inverse_row(n - 1 - j, column);
        column.iter_mut().zip(factor.d()).for_each(|(entry, &d)| *entry /= sqrt(d));
        column.reverse();
    }
    let y: &mut [f64] = scratch.take(n)?;
    for (i, y) in y.iter_mut().enumerate() {
        *y = accurate_dot(Portable, (i..n).map(|j| (a.at(i, j), x_hat[j])));
    }
    [&*a.data, y].into_iter().try_for_each(check_result)?;
    Ok(Converted { matrix: a, vector: y, sq_residual: 0.0 })
}

/// ẑ = Zᵀx̂, each entry rounded once.
pub fn transform<'e>(engine: &'e mut Engine, z: Matrix, x_hat: &[f64]) -> Result<&'e [f64]> {
    let n = z.order()?;
    let (call, mut scratch) = engine.begin(vector_size(n))?;
    z.check_integer()?;
    check_vector(c"x_hat", x_hat, n)?;
    let z_hat = scratch.take(n)?;
    dispatch!(call.cpu, |isa| for (j, z_hat) in z_hat.iter_mut().enumerate() {
        *z_hat = accurate_dot(isa, z.column(j).iter().copied().zip(x_hat.iter().copied()));
    });
    check_result(z_hat)?;
    Ok(z_hat)
}

/// ȳ = Qᵀy, and |y − Qȳ|².
pub fn project<'e>(engine: &'e mut Engine, q: Matrix, y: &[f64]) -> Result<(&'e [f64], f64)> {
    check_unknowns(q.columns())?;
    check_rows(q.rows(), q.columns())?;
    let (_, mut scratch) = engine.begin(vector_size(q.rows()) + vector_size(q.columns()))?;
    q.check_finite(Part::All)?;
    check_vector(c"y", y, q.rows())?;
    let (y_bar, residual): (&mut [f64], _) = (scratch.take(q.columns())?, scratch.take_copy(y)?);
    for (j, y_bar) in y_bar.iter_mut().enumerate() {
        *y_bar = q.column(j).iter().zip(&*residual).map(|(q, y)| q * y).sum();
        residual.iter_mut().zip(q.column(j)).for_each(|(y, q)| *y -= *y_bar * q);
    }
    let sq_residual = residual.iter().map(|&y| square(y)).sum();
    [&*y_bar, &[sq_residual]].into_iter().try_for_each(check_result)?;
    Ok((y_bar, sq_residual))
}

/// x = Z·z in the standard form, where `transformation` is Z, and x = Z⁻ᵀz in the quadratic form,
/// where it is Z⁻¹. Exact, or an error.
pub fn map_back<'e>(
    engine: &'e mut Engine,
    form: Form,
    transformation: Matrix,
    points: Matrix,
) -> Result<Dense<'e>> {
    let (n, count) = (transformation.order()?, points.columns());
    check_count(count)?;
    points.check_shape(n, count)?;
    let (_, mut scratch) = engine.begin(matrix_size(n, count))?;
    transformation.check_integer()?;
    points.check_integer()?;
    let entry = |i, k| {
        if form == Form::Standard { transformation.at(i, k) } else { transformation.at(k, i) }
    };
    let mut x = Dense { data: scratch.take(n * count)?, rows: n };
    for rank in 0..count {
        for (i, x) in x.column_mut(rank).iter_mut().enumerate() {
            *x = exact_dot((0..n).map(|k| (entry(i, k), points.at(k, rank))))?;
        }
    }
    Ok(x)
}
