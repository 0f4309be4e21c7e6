//! Changes of coordinates: between the two forms, into a reduced problem, and back from it.

use super::covariance::Covariance;
use super::model::{Data, Model, check_rows};
use crate::engine::Engine;
use crate::error::{Error, Result, check_count, check_unknowns};
use crate::linalg::extended::accurate_dot;
use crate::linalg::factor::Form;
use crate::linalg::isa::{Portable, dispatch};
use crate::linalg::scalar::{INTEGER_LIMIT, sqrt, square};
use crate::linalg::scratch::{Words, matrix_words, vector_words};
use crate::linalg::view::{Dense, Matrix, Part, check_result, check_vector};

/// A square matrix and a vector: (W, x̂) or (A, y).
pub struct Converted<'e> {
    pub matrix: Dense<'e>,
    pub vector: &'e [f64],
    /// The constant by which the standard form's objective exceeds the quadratic form's.
    pub sq_residual: f64,
}

pub fn to_quadratic_words(rows: usize, n: usize) -> Words {
    Model::words(rows, n, false) + 2 * matrix_words(n, n)
}

/// W = (AᵀA)⁻¹ and x̂ = W·Aᵀy, through A's QR factorization.
pub fn to_quadratic<'e>(engine: &'e mut Engine, a: Matrix, y: &[f64]) -> Result<Converted<'e>> {
    let (data, n) = (Data { real: None, a, y: Some(y) }, a.columns);
    data.check_sizes()?;
    let (work, mut scratch) = engine.begin(to_quadratic_words(a.rows, n))?;
    data.check_entries()?;
    let model = Model::new(work.cpu, data, false, false, &mut scratch)?;
    model.check_rank()?;
    let (factor, x_hat) = (model.basis.factor, model.basis.target);
    factor.solve(x_hat);

    let mut rows = Dense { data: scratch.take(n * n)?, rows: n };
    let mut w = Dense { data: scratch.take(n * n)?, rows: n };
    for i in 0..n {
        factor.inverse_row(i, rows.column_mut(i));
        for j in 0..=i {
            let entry = (i..n).map(|k| rows.at(k, i) * rows.at(k, j) / factor.d[k]).sum();
            w.set_symmetric(i, j, entry);
        }
    }
    [&*w.data, x_hat, &[model.sq_residual]].into_iter().try_for_each(check_result)?;
    Ok(Converted { matrix: w, vector: x_hat, sq_residual: model.sq_residual })
}

pub fn to_standard_words(n: usize) -> Words {
    Covariance::words(n, false) + matrix_words(n, n + 1)
}

/// The upper triangular A = D^(−½)·L⁻ᵀ, and y = A·x̂.
pub fn to_standard<'e>(engine: &'e mut Engine, w: Matrix, x_hat: &[f64]) -> Result<Converted<'e>> {
    let n = w.order()?;
    let (work, mut scratch) = engine.begin(to_standard_words(n))?;
    let mut problem = Covariance::new(work.cpu, w, Some(x_hat), false, &mut scratch)?;
    problem.factor_accurately(false)?;
    let factor = &problem.basis.factor;
    let mut a = Dense { data: scratch.take(n * n)?, rows: n };
    for j in 0..n {
        let column = a.column_mut(j);
        factor.inverse_row(n - 1 - j, column);
        column.iter_mut().zip(&*factor.d).for_each(|(entry, &d)| *entry /= sqrt(d));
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
    let (work, mut scratch) = engine.begin(vector_words(n))?;
    z.check_integer()?;
    check_vector(c"x_hat", x_hat, n)?;
    let z_hat = scratch.take(n)?;
    dispatch!(work.cpu, |isa| for (j, z_hat) in z_hat.iter_mut().enumerate() {
        *z_hat = accurate_dot(isa, z.column(j).iter().copied().zip(x_hat.iter().copied()));
    });
    check_result(z_hat)?;
    Ok(z_hat)
}

/// ȳ = Qᵀy, and |y − Qȳ|².
pub fn project<'e>(engine: &'e mut Engine, q: Matrix, y: &[f64]) -> Result<(&'e [f64], f64)> {
    check_unknowns(q.columns)?;
    check_rows(q.rows, q.columns)?;
    let (_, mut scratch) = engine.begin(vector_words(q.rows) + vector_words(q.columns))?;
    q.check_finite(Part::All)?;
    check_vector(c"y", y, q.rows)?;
    let (y_bar, residual): (&mut [f64], _) = (scratch.take(q.columns)?, scratch.take_copy(y)?);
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
    let (n, count) = (transformation.order()?, points.columns);
    check_count(count)?;
    points.check_shape(n, count)?;
    let (_, mut scratch) = engine.begin(matrix_words(n, count))?;
    transformation.check_integer()?;
    points.check_integer()?;
    let entry = |i, k| {
        if form == Form::Standard { transformation.at(i, k) } else { transformation.at(k, i) }
    };
    let mut x = Dense { data: scratch.take(n * count)?, rows: n };
    for rank in 0..count {
        for (i, x) in x.column_mut(rank).iter_mut().enumerate() {
            // Products are below 2¹⁰⁶ and there are at most 2¹⁴ of them.
            let term =
                |k: usize| i128::from(entry(i, k) as i64) * i128::from(points.at(k, rank) as i64);
            let sum: i128 = (0..n).map(term).sum();
            *x = i64::try_from(sum).map_or(INTEGER_LIMIT, |sum| sum as f64);
            if x.abs() >= INTEGER_LIMIT {
                return Err(Error::NotRepresentable);
            }
        }
    }
    Ok(x)
}
