//! The objective of every form as one quadratic in integers.

use super::dyadic::{Rows, floor_of_product, integer_rows, quotient};
use super::{Matrix, Problem, Vector};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// f(x) = vᵀ·`gram`·v / `divisor` · 2^`exponent`, where v is x followed by −1.
///
/// `gram` is what Bareiss's elimination leaves of a larger matrix, and `divisor` was its last
/// pivot. So the elimination can go on, and every division in it is still exact.
pub struct Objective {
    pub gram: Rows,
    pub divisor: BigInt,
    pub exponent: i64,
}

impl Objective {
    /// `None` if W is not positive definite, or the real unknowns' columns are dependent.
    pub fn of(problem: &Problem) -> Option<Self> {
        match problem {
            Problem::Quadratic { w, x_hat } => Self::of_covariance(w, x_hat),
            Problem::Mixed { real, a, y } => {
                let (p, n) = (real.ncols(), a.ncols());
                let entry = |i, j| if j < p { real[(i, j)] } else { a[(i, j - p)] };
                Self::of_design(&Matrix::from_fn(y.len(), p + n, entry), y).minimized_over(p)
            }
            _ => problem.design().map(|(a, y)| Self::of_design(a, y)),
        }
    }

    fn of_design(a: &Matrix, y: &Vector) -> Self {
        let (rows, exponent) = integer_rows(&beside(a, y));
        let product = |j: usize, k: usize| rows.iter().map(|row| &row[j] * &row[k]).sum();
        let gram = (0..=a.ncols()).map(|j| (0..=a.ncols()).map(|k| product(j, k)).collect());
        Self { gram: gram.collect(), divisor: 1.into(), exponent: 2 * exponent }
    }

    /// With B = [I x̂], eliminating W from [W B; Bᵀ 0] leaves −BᵀW⁻¹B.
    fn of_covariance(w: &Matrix, x_hat: &Vector) -> Option<Self> {
        let n = x_hat.len();
        let (w, w_exponent) = integer_rows(&Matrix::from_fn(n, n, |i, j| w[(i.max(j), i.min(j))]));
        let (border, border_exponent) = integer_rows(&beside(&Matrix::identity(n, n), x_hat));
        let entry = |i: usize, j: usize| match (i < n, j < n) {
            (true, true) => w[i][j].clone(),
            (true, false) => border[i][j - n].clone(),
            (false, true) => border[j][i - n].clone(),
            (false, false) => BigInt::ZERO,
        };
        let gram = (0..=2 * n).map(|i| (0..=2 * n).map(|j| entry(i, j)).collect()).collect();
        let exponent = 2 * border_exponent - w_exponent;
        let mut negated = Self { gram, divisor: 1.into(), exponent }.minimized_over(n)?;
        negated.gram.iter_mut().flatten().for_each(|entry| *entry = -&*entry);
        Some(negated)
    }

    /// The least value over real values of the first `reals` unknowns, as a function of the others.
    fn minimized_over(mut self, reals: usize) -> Option<Self> {
        for k in 0..reals {
            if !self.gram[k][k].is_positive() {
                return None;
            }
            eliminate(&mut self.gram, k, &self.divisor);
            self.divisor = self.gram[k][k].clone();
        }
        let kept = reals..self.gram.len();
        let row = |i: usize| kept.clone().map(|j| self.gram[i.min(j)][i.max(j)].clone()).collect();
        Some(Self { gram: kept.clone().map(row).collect(), ..self })
    }

    pub fn at(&self, x: &[i64]) -> f64 {
        quotient(&self.form(x, -1), &self.divisor, self.exponent)
    }

    /// xᵀ·`gram`·x, which for a design matrix is |Ax|² in the units of `in_units`.
    pub fn sq_length(&self, x: &[i64]) -> BigInt {
        self.form(x, 0)
    }

    /// A value of the objective in the units of vᵀ·`gram`·v, rounded down.
    pub fn in_units(&self, value: f64) -> BigInt {
        floor_of_product(value, &self.divisor, -self.exponent)
    }

    /// `length`² in the same units, rounded down.
    pub fn square_in_units(&self, length: f64) -> BigInt {
        let (rows, exponent) = integer_rows(&Matrix::repeat(1, 1, length));
        floor_of_product(length, &(&rows[0][0] * &self.divisor), exponent - self.exponent)
    }

    fn form(&self, x: &[i64], last: i64) -> BigInt {
        let v = || x.iter().copied().chain([last]);
        let dot = |row: &Vec<BigInt>| row.iter().zip(v()).map(|(g, v)| g * v).sum::<BigInt>();
        self.gram.iter().zip(v()).filter(|(_, v)| !v.is_zero()).map(|(row, v)| dot(row) * v).sum()
    }
}

/// [A y].
pub fn beside(a: &Matrix, y: &Vector) -> Matrix {
    let n = a.ncols();
    Matrix::from_fn(y.len(), n + 1, |i, j| if j < n { a[(i, j)] } else { y[i] })
}

/// One step of Bareiss's elimination on the upper triangle of a symmetric matrix.
pub fn eliminate(matrix: &mut Rows, k: usize, previous_pivot: &BigInt) {
    let (done, rest) = matrix.split_at_mut(k + 1);
    let pivot_row = &done[k];
    for (i, row) in (k + 1..).zip(rest) {
        for j in i..row.len() {
            row[j] = (&row[j] * &pivot_row[k] - &pivot_row[i] * &pivot_row[j]) / previous_pivot;
        }
    }
}
