//! The quadratic form, whole and step by step.

use super::context::Context;
use super::results::{Candidates, ReducedQuadratic, StandardForm};
use super::views::view;
use crate::error::Error;
use crate::linalg::factor::Form;
use crate::problem::region::Region;
use crate::settings::{Reduction, Search};
use crate::solve::quadratic;
use crate::steps::quadratic::{self as quadratic_steps, ReducedSoFar, Step};
use crate::steps::search::GivenFactors;
use crate::steps::{convert, factors, measures};
use nalgebra::{DMatrix, DVector};

fn given_factors<'a>(
    l: &'a DMatrix<f64>,
    d: &'a DVector<f64>,
    z_hat: &'a DVector<f64>,
) -> GivenFactors<'a> {
    GivenFactors::Quadratic { l: view(c"l", l), d: d.as_slice(), z_hat: z_hat.as_slice() }
}

/// The quadratic form, min (x − x̂)ᵀW⁻¹(x − x̂).
impl Context {
    /// The `count` best integer vectors.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not. [`Error::Unsupported`] if the selected reduction
    /// or search does not apply.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let w = DMatrix::from_row_slice(2, 2, &[0.02, 0.01, 0.01, 0.03]);
    /// let x_hat = DVector::from_row_slice(&[3.1, -0.9]);
    /// assert_eq!(context.solve_quadratic(&w, &x_hat, 1)?.points.as_slice(), [3.0, -1.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn solve_quadratic(
        &mut self,
        w: &DMatrix<f64>,
        x_hat: &DVector<f64>,
        count: usize,
    ) -> Result<Candidates, Error> {
        self.candidates(|engine| quadratic::solve(engine, view(c"w", w), x_hat.as_slice(), count))
    }

    /// W = LᵀDL, with Z the identity.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(2, 2, &[5.0, 2.0, 2.0, 1.0]);
    /// assert_eq!(context.ltdl(&matrix)?.l[(1, 0)], 2.0);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn ltdl(&mut self, w: &DMatrix<f64>) -> Result<ReducedQuadratic, Error> {
        Ok(ReducedQuadratic::new(&quadratic_steps::factor(&mut self.engine, view(c"w", w), false)?))
    }

    /// ZᵀWZ = LᵀDL, with Z the permutation that takes the least conditional variance first.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(2, 2, &[1.0, 0.0, 0.0, 4.0]);
    /// assert_eq!(context.ltdl_pivoted(&matrix)?.d.as_slice(), [4.0, 1.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn ltdl_pivoted(&mut self, w: &DMatrix<f64>) -> Result<ReducedQuadratic, Error> {
        Ok(ReducedQuadratic::new(&quadratic_steps::factor(&mut self.engine, view(c"w", w), true)?))
    }

    /// Applies one of the quadratic form's reductions. ẑ is a double, so take the integer part out
    /// of a large x̂ first.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not. [`Error::Unsupported`] for a reduction of
    /// another form.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let w = DMatrix::from_row_slice(2, 2, &[5.0, 2.0, 2.0, 1.0]);
    /// let z = context.reduce_quadratic(ilsq::Reduction::Lambda, &w, None)?.z;
    /// assert!((z.transpose() * w * z).is_identity(0.0));
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn reduce_quadratic(
        &mut self,
        reduction: Reduction,
        w: &DMatrix<f64>,
        x_hat: Option<&DVector<f64>>,
    ) -> Result<ReducedQuadratic, Error> {
        let x_hat = x_hat.map(DVector::as_slice);
        let it = ReducedQuadratic::new(&quadratic_steps::reduce(
            &mut self.engine,
            reduction,
            view(c"w", w),
            x_hat,
        )?);
        Ok(ReducedQuadratic { outcome: self.concluded(it.outcome), ..it })
    }

    /// The integer Gauss transformation that makes |l(`row`, `column`)| ≤ ½, for `row` > `column`.
    /// Halves round toward zero.
    ///
    /// # Errors
    /// [`Error::BadDimension`] unless the entry is below the diagonal.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let mut reduced = context.ltdl(&DMatrix::from_row_slice(2, 2, &[5.0, 2.0, 2.0, 1.0]))?;
    /// context.gauss_transform(&mut reduced, 1, 0)?;
    /// assert_eq!(reduced.l[(1, 0)], 0.0);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn gauss_transform(
        &mut self,
        reduced: &mut ReducedQuadratic,
        row: usize,
        column: usize,
    ) -> Result<(), Error> {
        self.step(reduced, Step::Gauss { row, column })
    }

    /// Swaps unknowns `k` and `k` + 1.
    ///
    /// # Errors
    /// [`Error::BadDimension`] unless `k` + 1 < n.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let mut reduced = context.ltdl(&DMatrix::from_row_slice(2, 2, &[5.0, 2.0, 2.0, 1.0]))?;
    /// context.swap(&mut reduced, 0)?;
    /// assert_eq!(reduced.d[1], 5.0);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn swap(&mut self, reduced: &mut ReducedQuadratic, k: usize) -> Result<(), Error> {
        self.step(reduced, Step::Swap { k })
    }

    fn step(&mut self, reduced: &mut ReducedQuadratic, step: Step) -> Result<(), Error> {
        let from = ReducedSoFar {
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
    ///
    /// # Errors
    /// [`Error::NotInteger`] for a fraction in a matrix.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(2, 2, &[1.0, 0.0, -2.0, 1.0]);
    /// let vector = DVector::from_row_slice(&[0.5, 3.0]);
    /// let z_hat = context.transform(&matrix, &vector)?;
    /// assert_eq!(z_hat.as_slice(), [-5.5, 3.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn transform(
        &mut self,
        z: &DMatrix<f64>,
        x_hat: &DVector<f64>,
    ) -> Result<DVector<f64>, Error> {
        convert::transform(&mut self.engine, view(c"z", z), x_hat.as_slice())
            .map(DVector::from_column_slice)
    }

    /// The `count` best z of a reduced problem, by Schnorr and Euchner's search.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] unless D is positive.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let l = DMatrix::from_row_slice(2, 2, &[1.0, 0.0, 0.4, 1.0]);
    /// let d = DVector::from_row_slice(&[0.2, 0.1]);
    /// let vector = DVector::from_row_slice(&[0.1, 1.8]);
    /// assert_eq!(context.search_quadratic(&l, &d, &vector, 1)?.points.as_slice(), [0.0, 2.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn search_quadratic(
        &mut self,
        l: &DMatrix<f64>,
        d: &DVector<f64>,
        z_hat: &DVector<f64>,
        count: usize,
    ) -> Result<Candidates, Error> {
        let problem = given_factors(l, d, z_hat);
        self.candidates(|engine| problem.search(engine, Region::All, Search::SchnorrEuchner, count))
    }

    /// The bootstrapped (Babai) point of a reduced problem. Halves round away from zero.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] unless D is positive.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let l = DMatrix::from_row_slice(2, 2, &[1.0, 0.0, 0.4, 1.0]);
    /// let d = DVector::from_row_slice(&[0.2, 0.1]);
    /// let vector = DVector::from_row_slice(&[0.4, 1.6]);
    /// assert_eq!(context.bootstrap(&l, &d, &vector)?.points.as_slice(), [1.0, 2.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn bootstrap(
        &mut self,
        l: &DMatrix<f64>,
        d: &DVector<f64>,
        z_hat: &DVector<f64>,
    ) -> Result<Candidates, Error> {
        self.candidates(|engine| given_factors(l, d, z_hat).first_point(engine))
    }

    /// x = Z⁻ᵀz, exactly, for each column z of `points`.
    ///
    /// # Errors
    /// [`Error::NotInteger`] for a fraction in a matrix.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(2, 2, &[1.0, 0.0, 2.0, 1.0]);
    /// let points = DMatrix::from_row_slice(2, 1, &[1.0, 3.0]);
    /// let x = context.map_back_quadratic(&matrix, &points)?;
    /// assert_eq!(x.as_slice(), [7.0, 3.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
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
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(1, 1, &[0.25]);
    /// let vector = DVector::from_row_slice(&[1.5]);
    /// assert_eq!(context.to_standard(&matrix, &vector)?.y.as_slice(), [3.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn to_standard(
        &mut self,
        w: &DMatrix<f64>,
        x_hat: &DVector<f64>,
    ) -> Result<StandardForm, Error> {
        let form = convert::to_standard(&mut self.engine, view(c"w", w), x_hat.as_slice())?;
        let a = DMatrix::from_column_slice(w.nrows(), w.nrows(), form.matrix.data);
        Ok(StandardForm { a, y: DVector::from_column_slice(form.vector) })
    }

    /// ‖W − Z⁻ᵀLᵀDLZ⁻¹‖₂ / ‖W‖₂, or NaN if the call is stopped.
    ///
    /// # Errors
    /// [`Error::BadDimension`] if `reduced` has another size than W.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let w = DMatrix::from_row_slice(2, 2, &[0.02, 0.01, 0.01, 0.03]);
    /// let reduced = context.reduce_quadratic(ilsq::Reduction::Lambda, &w, None)?;
    /// assert!(context.backward_error(&w, &reduced)? < 1e-15);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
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
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(2, 2, &[4.0, -1.0, -1.0, 1.0]);
    /// assert_eq!(context.correlation_sum(&matrix)?, 0.5);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn correlation_sum(&mut self, w: &DMatrix<f64>) -> Result<f64, Error> {
        measures::correlation_sum(&mut self.engine, view(c"w", w))
    }

    /// W's condition number in the 2-norm, or NaN if the call is stopped.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if W is not.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(2, 2, &[4.0, 0.0, 0.0, 1.0]);
    /// assert_eq!(context.condition_number(&matrix)?, 4.0);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn condition_number(&mut self, w: &DMatrix<f64>) -> Result<f64, Error> {
        measures::condition_number(&mut self.engine, view(c"w", w))
    }

    /// LᵀDL, exactly symmetric.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] unless D is positive.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let (l, d) = (DMatrix::repeat(2, 2, 2.0), DVector::repeat(2, 1.0));
    /// assert_eq!(context.ltdl_product(&l, &d)?.as_slice(), [5.0, 2.0, 2.0, 1.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn ltdl_product(
        &mut self,
        l: &DMatrix<f64>,
        d: &DVector<f64>,
    ) -> Result<DMatrix<f64>, Error> {
        let w = factors::product(&mut self.engine, view(c"l", l), d.as_slice())?;
        Ok(DMatrix::from_column_slice(w.rows, w.rows, w.data))
    }

    /// De Jonge and Tiberius's squared radius for a search that is to find `count` points. Up to n + 1
    /// it holds that many. Beyond, its ellipsoid has the volume `factor`·`count`.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] unless D is positive. [`Error::BadParameter`] unless `factor` is.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let (l, d) = (DMatrix::identity(1, 1), DVector::repeat(1, 1.0));
    /// let sq_radius = context.initial_radius(&l, &d, &DVector::repeat(1, 0.2), 2, 1.5)?;
    /// assert!((sq_radius - 0.64).abs() < 1e-5);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn initial_radius(
        &mut self,
        l: &DMatrix<f64>,
        d: &DVector<f64>,
        z_hat: &DVector<f64>,
        count: usize,
        factor: f64,
    ) -> Result<f64, Error> {
        factors::initial_radius(
            &mut self.engine,
            view(c"l", l),
            d.as_slice(),
            z_hat.as_slice(),
            count,
            factor,
        )
    }
}
