//! The quadratic form, whole and step by step.

use super::{Candidates, Context, ReducedQuadratic, StandardForm, view};
use crate::error::Error;
use crate::linalg::factor::Form;
use crate::settings::{Reduction, Search};
use crate::solve::quadratic_steps::{self, Partial, Step};
use crate::solve::region::Region;
use crate::solve::triangular::Triangular;
use crate::solve::{convert, measures, quadratic};
use nalgebra::{DMatrix, DVector};

fn triangular<'a>(
    l: &'a DMatrix<f64>,
    d: &'a DVector<f64>,
    z_hat: &'a DVector<f64>,
) -> Triangular<'a> {
    Triangular::Quadratic { l: view(c"l", l), d: d.as_slice(), z_hat: z_hat.as_slice() }
}

/// The quadratic form, min (x − x̂)ᵀW⁻¹(x − x̂).
impl Context {
    /// The `count` best integer vectors.
    pub fn solve_quadratic(
        &mut self,
        w: &DMatrix<f64>,
        x_hat: &DVector<f64>,
        count: usize,
    ) -> Result<Candidates, Error> {
        Ok(Candidates::new(&quadratic::solve(
            &mut self.engine,
            view(c"w", w),
            x_hat.as_slice(),
            count,
        )?))
    }

    /// W = LᵀDL, with Z the identity.
    pub fn ltdl(&mut self, w: &DMatrix<f64>) -> Result<ReducedQuadratic, Error> {
        Ok(ReducedQuadratic::new(&quadratic_steps::factor(&mut self.engine, view(c"w", w), false)?))
    }

    /// ZᵀWZ = LᵀDL, with Z the permutation that takes the least conditional variance first.
    pub fn ltdl_pivoted(&mut self, w: &DMatrix<f64>) -> Result<ReducedQuadratic, Error> {
        Ok(ReducedQuadratic::new(&quadratic_steps::factor(&mut self.engine, view(c"w", w), true)?))
    }

    /// Applies one of the quadratic form's reductions. ẑ is a double, so take the integer part out
    /// of a large x̂ first.
    pub fn reduce_quadratic(
        &mut self,
        reduction: Reduction,
        w: &DMatrix<f64>,
        x_hat: Option<&DVector<f64>>,
    ) -> Result<ReducedQuadratic, Error> {
        let x_hat = x_hat.map(DVector::as_slice);
        Ok(ReducedQuadratic::new(&quadratic_steps::reduce(
            &mut self.engine,
            reduction,
            view(c"w", w),
            x_hat,
        )?))
    }

    /// The integer Gauss transformation that makes |l(`row`, `column`)| ≤ ½, for `row` > `column`.
    /// Halves round toward zero.
    pub fn gauss_transform(
        &mut self,
        reduced: &mut ReducedQuadratic,
        row: usize,
        column: usize,
    ) -> Result<(), Error> {
        self.step(reduced, Step::Gauss { row, column })
    }

    /// Swaps unknowns `k` and `k` + 1.
    pub fn swap(&mut self, reduced: &mut ReducedQuadratic, k: usize) -> Result<(), Error> {
        self.step(reduced, Step::Swap { k })
    }

    fn step(&mut self, reduced: &mut ReducedQuadratic, step: Step) -> Result<(), Error> {
        let from = Partial {
            l: view(c"l", &reduced.l),
            d: Some(reduced.d.as_slice()),
            z: Some(view(c"z", &reduced.z)),
            z_inverse: Some(view(c"z_inverse", &reduced.z_inverse)),
            z_hat: Some(reduced.z_hat.as_slice()),
        };
        let after =
            ReducedQuadratic::new(&quadratic_steps::transform(&mut self.engine, from, step)?);
        *reduced = ReducedQuadratic { outcome: reduced.outcome, ..after };
        Ok(())
    }

    /// ẑ = Zᵀx̂, so that one reduction of W serves many x̂.
    pub fn transform(
        &mut self,
        z: &DMatrix<f64>,
        x_hat: &DVector<f64>,
    ) -> Result<DVector<f64>, Error> {
        convert::transform(&mut self.engine, view(c"z", z), x_hat.as_slice())
            .map(DVector::from_column_slice)
    }

    /// The `count` best z of a reduced problem, by Schnorr and Euchner's search.
    pub fn search_quadratic(
        &mut self,
        l: &DMatrix<f64>,
        d: &DVector<f64>,
        z_hat: &DVector<f64>,
        count: usize,
    ) -> Result<Candidates, Error> {
        let problem = triangular(l, d, z_hat);
        Ok(Candidates::new(&problem.search(
            &mut self.engine,
            Region::All,
            Search::SchnorrEuchner,
            count,
        )?))
    }

    /// The bootstrapped (Babai) point of a reduced problem. Halves round away from zero.
    pub fn bootstrap(
        &mut self,
        l: &DMatrix<f64>,
        d: &DVector<f64>,
        z_hat: &DVector<f64>,
    ) -> Result<Candidates, Error> {
        Ok(Candidates::new(&triangular(l, d, z_hat).first_point(&mut self.engine)?))
    }

    /// x = Z⁻ᵀz, exactly, for each column z of `points`.
    pub fn map_back_quadratic(
        &mut self,
        z_inverse: &DMatrix<f64>,
        points: &DMatrix<f64>,
    ) -> Result<DMatrix<f64>, Error> {
        let x = convert::map_back(
            &mut self.engine,
            Form::Quadratic,
            view(c"z_inverse", z_inverse),
            view(c"points", points),
        )?;
        Ok(DMatrix::from_column_slice(x.rows, points.ncols(), x.data))
    }

    /// The same objective in the standard form.
    pub fn to_standard(
        &mut self,
        w: &DMatrix<f64>,
        x_hat: &DVector<f64>,
    ) -> Result<StandardForm, Error> {
        let form = convert::to_standard(&mut self.engine, view(c"w", w), x_hat.as_slice())?;
        let a = DMatrix::from_column_slice(w.nrows(), w.nrows(), form.matrix.data);
        Ok(StandardForm { a, y: DVector::from_column_slice(form.vector) })
    }

    /// ‖W − Z⁻ᵀLᵀDLZ⁻¹‖₂ / ‖W‖₂.
    pub fn backward_error(
        &mut self,
        w: &DMatrix<f64>,
        reduced: &ReducedQuadratic,
    ) -> Result<f64, Error> {
        let (z_inverse, l) = (view(c"z_inverse", &reduced.z_inverse), view(c"l", &reduced.l));
        measures::backward_error(
            &mut self.engine,
            view(c"w", w),
            z_inverse,
            l,
            reduced.d.as_slice(),
        )
    }

    /// The thesis's ψ: the sum of the magnitudes of W's correlation coefficients below the diagonal.
    pub fn correlation_sum(&mut self, w: &DMatrix<f64>) -> Result<f64, Error> {
        measures::correlation_sum(&mut self.engine, view(c"w", w))
    }

    /// W's condition number in the 2-norm.
    pub fn condition_number(&mut self, w: &DMatrix<f64>) -> Result<f64, Error> {
        measures::condition_number(&mut self.engine, view(c"w", w))
    }
}
