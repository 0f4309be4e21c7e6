//! Seeded random matrices.

use super::{Matrix, Vector};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    /// Both ends included.
    pub fn size(&mut self, low: usize, high: usize) -> usize {
        self.0.random_range(low..=high)
    }

    pub fn integer(&mut self, largest: i32) -> f64 {
        self.0.random_range(-largest..=largest).into()
    }

    pub fn matrix(&mut self, rows: usize, columns: usize) -> Matrix {
        Matrix::from_fn(rows, columns, |_, _| self.normal())
    }

    pub fn vector(&mut self, len: usize) -> Vector {
        Vector::from_fn(len, |_, _| self.normal())
    }

    pub fn integers(&mut self, len: usize, largest: i32) -> Vector {
        Vector::from_fn(len, |_, _| self.integer(largest))
    }

    /// Correlated, but mildly enough for brute force.
    pub fn covariance(&mut self, n: usize) -> Matrix {
        let root = self.matrix(n, n);
        &root * root.transpose() + Matrix::identity(n, n) * 0.1
    }

    /// A draw from N(0, w).
    pub fn noise(&mut self, w: &Matrix) -> Vector {
        w.clone().cholesky().expect("positive definite").l() * self.vector(w.nrows())
    }

    /// A unimodular matrix whose largest entry is about `size`, and its inverse. n is at least 2.
    pub fn unimodular(&mut self, n: usize, size: f64) -> (Matrix, Matrix) {
        let (mut z, mut inverse) = (Matrix::identity(n, n), Matrix::identity(n, n));
        while z.amax().max(inverse.amax()) < size {
            let (i, multiple) = (self.size(0, n - 1), self.integer(2));
            let j = (i + self.size(1, n - 1)) % n;
            z.set_column(j, &(z.column(j) + z.column(i) * multiple));
            inverse.set_row(i, &(inverse.row(i) - inverse.row(j) * multiple));
        }
        (z, inverse)
    }
}
