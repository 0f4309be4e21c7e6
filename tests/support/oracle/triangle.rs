//! The objective as a sum of squares, one a level, and its reduction. Nothing is rounded.

use super::dyadic::Rows;
use super::objective::{Objective, eliminate};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

/// With x = Zz and v = (z, −1), level k adds (Σ_{j ≥ k} `rows`[k][j]·v_j)² / (d_k·d_{k+1}), where d
/// is `minors`. The last row holds d_n times the least value over real z.
///
/// A column that depends on those before it has a row of zeros, and d_{k+1} = d_k.
pub struct Triangle {
    pub rows: Rows,
    pub minors: Vec<BigInt>,
    /// The columns of Z.
    basis: Rows,
}

impl Triangle {
    /// Level k belongs to the unknown `order[k]`.
    pub fn new(objective: &Objective, order: &[usize]) -> Self {
        let n = order.len();
        let places = || order.iter().copied().chain([n]);
        let mut rows: Rows =
            places().map(|i| places().map(|j| objective.gram[i][j].clone()).collect()).collect();
        let mut minors = vec![objective.divisor.clone()];
        for k in 0..n {
            if rows[k][k].is_zero() {
                minors.push(minors[k].clone());
            } else {
                eliminate(&mut rows, k, &minors[k]);
                minors.push(rows[k][k].clone());
            }
        }
        let unit = |&j: &usize| (0..n).map(|i| u8::from(i == j).into()).collect();
        Self { rows, minors, basis: order.iter().map(unit).collect() }
    }

    /// How many of the first columns are independent.
    pub fn independent_columns(&self) -> usize {
        (0..self.basis.len()).take_while(|&k| !self.rows[k][k].is_zero()).count()
    }

    /// x = Zz, unless an entry overflows.
    pub fn point(&self, z: &[i64]) -> Option<Vec<i64>> {
        let entry = |i: usize| self.basis.iter().zip(z).map(|(b, z)| &b[i] * z).sum::<BigInt>();
        (0..z.len()).map(|i| entry(i).to_i64()).collect()
    }

    /// De Weger's integral LLL with δ = ¾ on the first `len` columns, which must be independent.
    pub fn reduce(&mut self, len: usize) {
        let mut k = 1;
        while k < len {
            self.shorten(k, k - 1);
            let (d, coupling) = (&self.minors, &self.rows[k - 1][k]);
            let swapped = (&d[k - 1] * &d[k + 1] + coupling * coupling) / &d[k];
            if &swapped * 4 < &d[k] * 3 {
                self.swap(k, swapped);
                k = (k - 1).max(1);
            } else {
                (0..k - 1).rev().for_each(|by| self.shorten(k, by));
                k += 1;
            }
        }
    }

    /// Takes the nearest multiple of column `by` from column k.
    fn shorten(&mut self, k: usize, by: usize) {
        let multiple = nearest(&self.rows[by][k], &self.rows[by][by]);
        if multiple.is_zero() {
            return;
        }
        for row in &mut self.rows[..=by] {
            row[k] = &row[k] - &multiple * &row[by];
        }
        let shortened = self.basis[k].iter().zip(&self.basis[by]).map(|(a, b)| a - &multiple * b);
        self.basis[k] = shortened.collect();
    }

    /// Exchanges columns k − 1 and k, after which d_k is `minor`.
    fn swap(&mut self, k: usize, minor: BigInt) {
        self.basis.swap(k - 1, k);
        self.rows[..k - 1].iter_mut().for_each(|row| row.swap(k - 1, k));
        let (d, coupling) = (&self.minors, self.rows[k - 1][k].clone());
        for j in k + 1..self.rows.len() {
            let (upper, lower) = (&self.rows[k - 1][j], &self.rows[k][j]);
            let new_upper = (&d[k - 1] * lower + &coupling * upper) / &d[k];
            let new_lower = (&d[k + 1] * upper - &coupling * lower) / &d[k];
            (self.rows[k - 1][j], self.rows[k][j]) = (new_upper, new_lower);
        }
        self.rows[k - 1][k - 1] = minor.clone();
        self.minors[k] = minor;
    }
}

fn nearest(numerator: &BigInt, denominator: &BigInt) -> BigInt {
    debug_assert!(denominator.is_positive());
    (numerator * 2_u8 + denominator).div_floor(&(denominator * 2_u8))
}
