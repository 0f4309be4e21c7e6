//! The standard form, whole and step by step.

use super::{Candidates, Context, MixedCandidates, QuadraticForm, ReducedStandard, vector, view};
use crate::error::Error;
use crate::linalg::factor::Form;
use crate::settings::{Reduction, Search};
use crate::solve::model::Data;
use crate::solve::region::Region;
use crate::solve::triangular::{Triangular, enclosing_box};
use crate::solve::{convert, standard, standard_steps};
use nalgebra::{DMatrix, DVector};

fn triangular<'a>(r: &'a DMatrix<f64>, y_bar: &'a DVector<f64>) -> Triangular<'a> {
    Triangular::Standard { r: view(c"r", r), y_bar: y_bar.as_slice() }
}

/// The standard form, min |y − Ax|², where A has full column rank.
impl Context {
    /// The `count` best integer vectors.
    pub fn solve_standard(
        &mut self,
        a: &DMatrix<f64>,
        y: &DVector<f64>,
        count: usize,
    ) -> Result<Candidates, Error> {
        self.solve_within(a, y, Region::All, count)
    }

    /// The `count` best integer vectors within [`Region::Box`].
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
        let data = Data { real: None, a: view(c"a", a), y: Some(y.as_slice()) };
        Ok(Candidates::new(&standard::solve(&mut self.engine, data, region, count)?.points))
    }

    /// The `count` integer vectors z with the least |y − Ax − Bz|² over real x.
    pub fn solve_mixed(
        &mut self,
        a: &DMatrix<f64>,
        b: &DMatrix<f64>,
        y: &DVector<f64>,
        count: usize,
    ) -> Result<MixedCandidates, Error> {
        let real = (a.ncols() > 0).then(|| view(c"a", a));
        let data = Data { real, a: view(c"b", b), y: Some(y.as_slice()) };
        let solution = standard::solve(&mut self.engine, data, Region::All, count)?;
        let reals = DMatrix::from_fn(a.ncols(), count, |i, rank| solution.reals.at(i, rank));
        Ok(MixedCandidates { integers: Candidates::new(&solution.points), reals })
    }

    /// Applies a reduction that suits `region`. Chang–Han and CLLL use y, and take its absence for
    /// zero.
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
        Ok(ReducedStandard {
            q: DMatrix::from_fn(m, n, |i, j| reduced.q.at(i, j)),
            r: DMatrix::from_fn(n, n, |i, j| reduced.r(i, j)),
            z: DMatrix::from_fn(n, n, |i, j| reduced.z(i, j)),
            z_inverse: DMatrix::from_fn(n, n, |i, j| reduced.z_inverse(i, j)),
            y_bar: vector(n, |k| reduced.y_bar(k)),
            z_lower: DVector::from_column_slice(reduced.bounds.lower),
            z_upper: DVector::from_column_slice(reduced.bounds.upper),
            outcome: reduced.outcome,
        })
    }

    /// ȳ = Qᵀy, so that one reduction of A serves many y, and what |y − Ax|² has over |ȳ − Rz|².
    pub fn project(
        &mut self,
        q: &DMatrix<f64>,
        y: &DVector<f64>,
    ) -> Result<(DVector<f64>, f64), Error> {
        let (y_bar, sq_residual) = convert::project(&mut self.engine, view(c"q", q), y.as_slice())?;
        Ok((DVector::from_column_slice(y_bar), sq_residual))
    }

    /// The `count` z in `region` with the least |ȳ − Rz|².
    pub fn search_standard(
        &mut self,
        search: Search,
        r: &DMatrix<f64>,
        y_bar: &DVector<f64>,
        region: Region,
        count: usize,
    ) -> Result<Candidates, Error> {
        Ok(Candidates::new(&triangular(r, y_bar).search(
            &mut self.engine,
            region,
            search,
            count,
        )?))
    }

    /// All z with |ȳ − Rz|² ≤ `sq_radius`, or the `capacity` nearest if there are more.
    pub fn search_radius(
        &mut self,
        r: &DMatrix<f64>,
        y_bar: &DVector<f64>,
        sq_radius: f64,
        capacity: usize,
    ) -> Result<Candidates, Error> {
        Ok(Candidates::new(&triangular(r, y_bar).list(&mut self.engine, sq_radius, capacity)?))
    }

    /// Babai's point of a reduced problem.
    pub fn babai(&mut self, r: &DMatrix<f64>, y_bar: &DVector<f64>) -> Result<Candidates, Error> {
        Ok(Candidates::new(&triangular(r, y_bar).first_point(&mut self.engine)?))
    }

    /// BOX: the largest integer |z(k)| that |Rz| ≤ `alpha` allows over real z, for each k.
    pub fn enclosing_box(&mut self, r: &DMatrix<f64>, alpha: f64) -> Result<DVector<f64>, Error> {
        enclosing_box(&mut self.engine, view(c"r", r), alpha).map(DVector::from_column_slice)
    }

    /// x = Zz, exactly, for each column z of `points`.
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
}
