//! The standard form, whole and step by step.

use super::context::Context;
use super::results::{Candidates, MixedCandidates, PivotedQr, QuadraticForm, ReducedStandard};
use super::views::{vector, view};
use crate::error::Error;
use crate::linalg::factor::Form;
use crate::problem::design::Design;
use crate::problem::region::Region;
use crate::settings::{Reduction, Search};
use crate::solve::standard;
use crate::steps::search::{GivenFactors, enclosing_box};
use crate::steps::{convert, factors, standard as standard_steps};
use nalgebra::{DMatrix, DVector};

fn given_factors<'a>(r: &'a DMatrix<f64>, y_bar: &'a DVector<f64>) -> GivenFactors<'a> {
    GivenFactors::Standard { r: view(c"r", r), y_bar: y_bar.as_slice() }
}

/// The standard form, min |y − Ax|², where A has full column rank.
impl Context {
    /// The `count` best integer vectors.
    ///
    /// # Errors
    /// [`Error::Underdetermined`] or [`Error::RankDeficient`] unless A has full column rank.
    /// [`Error::Unsupported`] if the selected reduction or search does not apply.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let a = DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 0.0, 1.0]);
    /// let y = DVector::from_row_slice(&[5.2, 1.1]);
    /// assert_eq!(context.solve_standard(&a, &y, 1)?.points.as_slice(), [2.0, 1.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn solve_standard(
        &mut self,
        a: &DMatrix<f64>,
        y: &DVector<f64>,
        count: usize,
    ) -> Result<Candidates, Error> {
        self.solve_within(a, y, Region::All, count)
    }

    /// The `count` best integer vectors within [`Region::Box`]. With the default reduction, A may
    /// have any shape and rank.
    ///
    /// # Errors
    /// [`Error::EmptyBox`] if no integer lies within some bounds. [`Error::Underdetermined`] or
    /// [`Error::RankDeficient`] if the unknowns that lack a bound, given or implied by the rows, have
    /// dependent columns. With a named reduction, any dependent columns are refused.
    /// [`Error::Unsupported`] if the selected reduction or search does not apply.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let a = DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 0.0, 1.0]);
    /// let y = DVector::from_row_slice(&[5.2, 1.1]);
    /// let lower = DVector::from_row_slice(&[0.0, 0.0]);
    /// let upper = DVector::from_row_slice(&[1.0, 3.0]);
    /// assert_eq!(context.solve_box(&a, &y, &lower, &upper, 1)?.points.as_slice(), [1.0, 2.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn solve_box(
        &mut self,
        a: &DMatrix<f64>,
        y: &DVector<f64>,
        lower: &DVector<f64>,
        upper: &DVector<f64>,
        count: usize,
    ) -> Result<Candidates, Error> {
        self.solve_within(
            a,
            y,
            Region::Box { lower: lower.as_slice(), upper: upper.as_slice() },
            count,
        )
    }

    /// The `count` best integer vectors within [`Region::Ellipsoid`].
    ///
    /// # Errors
    /// [`Error::BadRadius`] for a negative `alpha`. [`Error::Underdetermined`] or
    /// [`Error::RankDeficient`] unless A has full column rank. [`Error::Unsupported`] if the
    /// selected reduction or search does not apply.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let a = DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 0.0, 1.0]);
    /// let y = DVector::from_row_slice(&[5.2, 1.1]);
    /// assert_eq!(context.solve_ellipsoid(&a, &y, 3.5, 1)?.points.as_slice(), [1.0, 1.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn solve_ellipsoid(
        &mut self,
        a: &DMatrix<f64>,
        y: &DVector<f64>,
        alpha: f64,
        count: usize,
    ) -> Result<Candidates, Error> {
        self.solve_within(a, y, Region::Ellipsoid { alpha }, count)
    }

    fn solve_within(
        &mut self,
        a: &DMatrix<f64>,
        y: &DVector<f64>,
        region: Region,
        count: usize,
    ) -> Result<Candidates, Error> {
        let design = Design { real: None, a: view(c"a", a), y: Some(y.as_slice()) };
        self.candidates(|engine| Ok(standard::solve(engine, design, region, count)?.points))
    }

    /// The `count` integer vectors z with the least |y − Ax − Bz|² over real x.
    ///
    /// # Errors
    /// [`Error::Underdetermined`] or [`Error::RankDeficient`] unless A and B together have full
    /// column rank. [`Error::Unsupported`] if the selected reduction or search does not apply.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let a = DMatrix::from_row_slice(2, 1, &[1.0, 1.0]);
    /// let b = DMatrix::from_row_slice(2, 1, &[0.0, 1.0]);
    /// let found = context.solve_mixed(&a, &b, &DVector::from_row_slice(&[0.3, 4.2]), 1)?;
    /// assert_eq!(found.integers.points.as_slice(), [4.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn solve_mixed(
        &mut self,
        a: &DMatrix<f64>,
        b: &DMatrix<f64>,
        y: &DVector<f64>,
        count: usize,
    ) -> Result<MixedCandidates, Error> {
        let real = (a.ncols() > 0).then(|| view(c"a", a));
        let design = Design { real, a: view(c"b", b), y: Some(y.as_slice()) };
        let solution = standard::solve(&mut self.engine, design, Region::All, count)?;
        let reals = DMatrix::from_fn(a.ncols(), count, |i, rank| solution.reals.at(i, rank));
        let found = Candidates::new(&solution.points);
        Ok(MixedCandidates {
            integers: Candidates { outcome: self.concluded(found.outcome), ..found },
            reals,
        })
    }

    /// Applies a reduction that suits `region`. Chang–Han and CLLL use y, and take its absence for
    /// zero.
    ///
    /// # Errors
    /// [`Error::Underdetermined`] or [`Error::RankDeficient`] unless A has full column rank.
    /// [`Error::Unsupported`] if the reduction does not suit the region.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let a = DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 0.0, 1.0]);
    /// let y = DVector::from_row_slice(&[5.2, 1.1]);
    /// let it = context.reduce_standard(ilsq::Reduction::Lll, &a, Some(&y), ilsq::Region::All)?;
    /// assert!((a * it.z - it.q * it.r).amax() < 1e-14);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn reduce_standard(
        &mut self,
        reduction: Reduction,
        a: &DMatrix<f64>,
        y: Option<&DVector<f64>>,
        region: Region,
    ) -> Result<ReducedStandard, Error> {
        let ((m, n), y) = (a.shape(), y.map(DVector::as_slice));
        let reduced =
            standard_steps::reduce(&mut self.engine, reduction, view(c"a", a), y, region, true)?;
        let it = ReducedStandard {
            q: DMatrix::from_fn(m, n, |i, j| reduced.q.at(i, j)),
            r: DMatrix::from_fn(n, n, |i, j| reduced.r(i, j)),
            z: DMatrix::from_fn(n, n, |i, j| reduced.z(i, j)),
            z_inverse: DMatrix::from_fn(n, n, |i, j| reduced.z_inverse(i, j)),
            y_bar: vector(n, |k| reduced.y_bar(k)),
            z_lower: DVector::from_column_slice(reduced.bounds.lower),
            z_upper: DVector::from_column_slice(reduced.bounds.upper),
            outcome: reduced.outcome,
        };
        Ok(ReducedStandard { outcome: self.concluded(it.outcome), ..it })
    }

    /// ȳ = Qᵀy, so that one reduction of A serves many y, and what |y − Ax|² has over |ȳ − Rz|².
    ///
    /// # Errors
    /// [`Error::Underdetermined`] if Q has more columns than rows.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(2, 1, &[1.0, 0.0]);
    /// let vector = DVector::from_row_slice(&[3.0, 2.0]);
    /// assert_eq!(context.project(&matrix, &vector)?, (DVector::from_row_slice(&[3.0]), 4.0));
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn project(
        &mut self,
        q: &DMatrix<f64>,
        y: &DVector<f64>,
    ) -> Result<(DVector<f64>, f64), Error> {
        let (y_bar, sq_residual) = convert::project(&mut self.engine, view(c"q", q), y.as_slice())?;
        Ok((DVector::from_column_slice(y_bar), sq_residual))
    }

    /// The `count` z in `region` with the least |ȳ − Rz|².
    ///
    /// # Errors
    /// [`Error::RankDeficient`] for a zero on the diagonal of R. [`Error::Unsupported`] for Pohst's
    /// order within a constraint.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let r = DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 0.0, 1.0]);
    /// let y_bar = DVector::from_row_slice(&[5.2, 1.1]);
    /// let (search, region) = (ilsq::Search::Default, ilsq::Region::All);
    /// assert_eq!(context.search_standard(search, &r, &y_bar, region, 1)?.points.as_slice(), [2.0, 1.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn search_standard(
        &mut self,
        search: Search,
        r: &DMatrix<f64>,
        y_bar: &DVector<f64>,
        region: Region,
        count: usize,
    ) -> Result<Candidates, Error> {
        self.candidates(|engine| given_factors(r, y_bar).search(engine, region, search, count))
    }

    /// All z with |ȳ − Rz|² ≤ `sq_radius`, or the `capacity` nearest if there are more.
    ///
    /// # Errors
    /// [`Error::RankDeficient`] for a zero on the diagonal of R. [`Error::BadRadius`] for a
    /// negative radius.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(1, 1, &[1.0]);
    /// let vector = DVector::from_row_slice(&[0.2]);
    /// let within = context.search_radius(&matrix, &vector, 1.0, 10)?;
    /// assert_eq!(within.points.as_slice(), [0.0, 1.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn search_radius(
        &mut self,
        r: &DMatrix<f64>,
        y_bar: &DVector<f64>,
        sq_radius: f64,
        capacity: usize,
    ) -> Result<Candidates, Error> {
        self.candidates(|engine| given_factors(r, y_bar).list(engine, sq_radius, capacity))
    }

    /// Babai's point of a reduced problem.
    ///
    /// # Errors
    /// [`Error::RankDeficient`] for a zero on the diagonal of R.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let r = DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 0.0, 1.0]);
    /// let y_bar = DVector::from_row_slice(&[5.2, 1.1]);
    /// assert_eq!(context.babai(&r, &y_bar)?.points.as_slice(), [2.0, 1.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn babai(&mut self, r: &DMatrix<f64>, y_bar: &DVector<f64>) -> Result<Candidates, Error> {
        self.candidates(|engine| given_factors(r, y_bar).first_point(engine))
    }

    /// BOX: the largest integer |z(k)| that |Rz| ≤ `alpha` allows over real z, for each k.
    ///
    /// # Errors
    /// [`Error::RankDeficient`] for a zero on the diagonal of R. [`Error::BadRadius`] for a
    /// negative `alpha`.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(1, 1, &[2.0]);
    /// assert_eq!(context.enclosing_box(&matrix, 7.0)?.as_slice(), [3.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn enclosing_box(&mut self, r: &DMatrix<f64>, alpha: f64) -> Result<DVector<f64>, Error> {
        enclosing_box(&mut self.engine, view(c"r", r), alpha).map(DVector::from_column_slice)
    }

    /// x = Zz, exactly, for each column z of `points`.
    ///
    /// # Errors
    /// [`Error::NotInteger`] for a fraction in a matrix.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(2, 2, &[1.0, 2.0, 0.0, 1.0]);
    /// let points = DMatrix::from_row_slice(2, 1, &[1.0, 3.0]);
    /// let x = context.map_back_standard(&matrix, &points)?;
    /// assert_eq!(x.as_slice(), [7.0, 3.0]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn map_back_standard(
        &mut self,
        z: &DMatrix<f64>,
        points: &DMatrix<f64>,
    ) -> Result<DMatrix<f64>, Error> {
        let x = convert::map_back(
            &mut self.engine,
            Form::Standard,
            view(c"z", z),
            view(c"points", points),
        )?;
        Ok(DMatrix::from_column_slice(x.rows, points.ncols(), x.data))
    }

    /// The same objective in the quadratic form.
    ///
    /// # Errors
    /// [`Error::Underdetermined`] or [`Error::RankDeficient`] unless A has full column rank.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let matrix = DMatrix::from_row_slice(1, 1, &[2.0]);
    /// let vector = DVector::from_row_slice(&[3.0]);
    /// assert_eq!(context.to_quadratic(&matrix, &vector)?.x_hat.as_slice(), [1.5]);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn to_quadratic(
        &mut self,
        a: &DMatrix<f64>,
        y: &DVector<f64>,
    ) -> Result<QuadraticForm, Error> {
        let form = convert::to_quadratic(&mut self.engine, view(c"a", a), y.as_slice())?;
        let w = DMatrix::from_column_slice(a.ncols(), a.ncols(), form.matrix.data);
        Ok(QuadraticForm {
            w,
            x_hat: DVector::from_column_slice(form.vector),
            sq_residual: form.sq_residual,
        })
    }

    /// Householder QR of a matrix of any shape and rank, taking the shortest remaining column first.
    ///
    /// # Errors
    /// [`Error::BadDimension`] unless y has an entry for each row.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let a = DMatrix::from_row_slice(2, 3, &[3.0, 0.0, 1.0, 4.0, 2.0, 0.0]);
    /// assert_eq!(context.qr_pivoted(&a, &DVector::zeros(2))?.pivots[0], 2);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn qr_pivoted(&mut self, a: &DMatrix<f64>, y: &DVector<f64>) -> Result<PivotedQr, Error> {
        let ((m, n), it) =
            (a.shape(), factors::pivoted_qr(&mut self.engine, view(c"a", a), Some(y.as_slice()))?);
        let r = DMatrix::from_fn(m.min(n), n, |i, j| it.r(i, j));
        Ok(PivotedQr { r, pivots: it.pivots().to_vec(), rotated: vector(m, |i| it.rotated[i]) })
    }
}
