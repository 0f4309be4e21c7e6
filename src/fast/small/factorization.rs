//! The pivoted factorization of a small W. Rows keep W's order of columns, so nothing is swapped.

use crate::linalg::isa::{Isa, Quad};
use crate::linalg::kernels::{quads, quads_mut};
use crate::linalg::pivot::{is_usable, position_of_least};
use crate::linalg::scalar::sqrt;
use crate::linalg::view::Matrix;

#[repr(C, align(32))]
pub struct Factorization<const N: usize> {
    /// Row k of U, by unknown. Only the unknowns after position k mean anything.
    rows: [[f64; N]; N],
    pub d: [f64; N],
    order: [usize; N],
}

impl<const N: usize> Factorization<N> {
    pub const ZERO: Self = Self { rows: [[0.0; N]; N], d: [0.0; N], order: [0; N] };

    /// Adding row i to the variances takes unknown i out of the choice of pivots.
    const RETIRE: [[f64; N]; N] = {
        let (mut rows, mut i) = ([[0.0; N]; N], 0);
        while i < N {
            rows[i][i] = f64::INFINITY;
            i += 1;
        }
        rows
    };

    /// The unknown at position k.
    #[inline(always)]
    pub fn unknown(&self, k: usize) -> usize {
        self.order[k] % N
    }

    /// An entry of U above the diagonal.
    #[inline(always)]
    pub fn above(&self, row: usize, column: usize) -> f64 {
        self.rows[row][self.unknown(column)]
    }

    /// Returns the estimate of the condition number that `Cholesky::factor` describes.
    #[inline(always)]
    pub fn factor<I: Isa, const QUADS: usize>(&mut self, isa: I, w: Matrix) -> Option<f64> {
        let n = w.rows().min(N);
        let (mut full, mut variances) = ([[0.0; N]; N], [f64::INFINITY; N]);
        for j in 0..n {
            for (i, &entry) in (j..n).zip(&w.column(j)[j..]) {
                (full[i][j], full[j][i]) = (entry, entry);
            }
            variances[j] = full[j][j];
        }
        let (mut probes, mut condition) = ([0.0; N], 0.0);
        for k in 0..n {
            let unknown = position_of_least(&variances) % N;
            let (pivot, variance) = (variances[unknown], full[unknown][unknown]);
            is_usable(pivot, variance).then_some(())?;
            (self.order[k], self.d[k]) = (unknown, pivot);

            let (mut row, mut carried) = ([[isa.splat(0.0); 2]; QUADS], 0.0);
            let row = row.as_flattened_mut();
            for (sum, &entries) in row.iter_mut().zip(quads(&full[unknown])) {
                *sum = isa.load(entries);
            }
            for (i, above) in self.rows[..k].iter().enumerate() {
                let scale = isa.splat(above[unknown] * self.d[i]);
                carried += above[unknown] * probes[i];
                for (sum, &entries) in row.iter_mut().zip(quads(above)) {
                    *sum = isa.sub(*sum, isa.mul(scale, isa.load(entries)));
                }
            }
            probes[k] = -(sqrt(variance).copysign(carried) + carried);
            condition += probes[k] * (probes[k] / pivot);

            let (reciprocal, retire) = (isa.splat(1.0 / pivot), quads(&Self::RETIRE[unknown]));
            for (quad, variances) in quads_mut(&mut variances).iter_mut().enumerate() {
                let u = isa.mul(row[quad], reciprocal);
                let kept = isa.add(isa.load(*variances), isa.load(retire[quad]));
                *variances = isa.store(isa.sub(kept, isa.mul(row[quad], u)));
                quads_mut(&mut self.rows[k])[quad] = isa.store(u);
            }
        }
        Some(condition)
    }

    /// The squared distances of four points from `target`, all by position.
    #[inline(always)]
    pub fn sq_norms<I: Isa>(
        &self,
        isa: I,
        n: usize,
        points: &[Quad; N],
        target: &[f64; N],
    ) -> Quad {
        let (mut residuals, mut sum) = ([isa.splat(0.0); N], isa.splat(0.0));
        for k in 0..n.min(N) {
            let mut residual = isa.sub(isa.load(points[k]), isa.splat(target[k]));
            for (i, &above) in residuals[..k].iter().enumerate() {
                residual = isa.sub(residual, isa.mul(above, isa.splat(self.above(i, k))));
            }
            residuals[k] = residual;
            sum = isa.add_product(sum, residual, isa.div(residual, isa.splat(self.d[k])));
        }
        isa.store(sum)
    }
}
