//! Many problems in one call.

use super::context::Context;
use super::views::view;
use crate::error::{Error, Outcome, check_count, require_size};
use crate::linalg::view::Matrix;
use crate::problem::batch::{Answers, Boxes, Matrices, Sets};
use crate::problem::region::Region;
use crate::solve::batch::{self, Exceptions};
use core::ffi::CStr;
use nalgebra::{DMatrix, DMatrixView, DVector};
use std::vec::Vec;

/// The matrices A of a batch, borrowed in the layout that they have.
#[derive(Clone, Copy, Debug)]
pub struct Stack<'a> {
    data: &'a [f64],
    shape: (usize, usize),
    is_by_rows: bool,
    is_shared: bool,
}

impl<'a> Stack<'a> {
    /// One A for all problems.
    pub fn shared(a: &'a DMatrix<f64>) -> Self {
        Self { is_shared: true, ..Self::by_columns(a.as_slice(), a.nrows(), a.ncols()) }
    }

    /// One m by n matrix after the other, each stored column after column, as in nalgebra and MATLAB.
    pub fn by_columns(data: &'a [f64], m: usize, n: usize) -> Self {
        Self { data, shape: (m, n), is_by_rows: false, is_shared: false }
    }

    /// One m by n matrix after the other, each stored row after row, as in ndarray and NumPy.
    pub fn by_rows(data: &'a [f64], m: usize, n: usize) -> Self {
        Self { is_by_rows: true, ..Self::by_columns(data, m, n) }
    }

    fn boxes(
        self,
        y: &'a DMatrixView<f64>,
        lower: &'a DVector<f64>,
        upper: &'a DVector<f64>,
    ) -> Result<Boxes<'a>, Error> {
        let Self { data, shape: (rows, columns), is_by_rows, is_shared } = self;
        let len = rows.checked_mul(columns).ok_or(Error::SizeOverflow)?;
        require_size(
            len > 0 && (is_shared || len.checked_mul(y.ncols()) == Some(data.len())),
            c"a",
        )?;
        let (line_stride, stride) =
            (if is_by_rows { columns } else { rows }, if is_shared { 0 } else { len });
        let region = Region::Box { lower: lower.as_slice(), upper: upper.as_slice() };
        Ok(Boxes {
            a: Matrices { data, rows, columns, is_by_rows, line_stride, stride },
            y: columns_of(c"y", y)?,
            region,
        })
    }
}

/// How each problem of a batch ended.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outcomes {
    exceptions: Vec<(usize, Result<Outcome, Error>)>,
}

impl Outcomes {
    /// What a single call would have said of this problem.
    ///
    /// # Errors
    /// The error for which the problem was refused. Its results are then NaN.
    pub fn of(&self, problem: usize) -> Result<Outcome, Error> {
        let found = self.exceptions.binary_search_by_key(&problem, |(index, _)| *index);
        found.map_or(Ok(Outcome::Complete), |position| self.exceptions[position].1)
    }

    /// The problems that were refused or are not [`Outcome::Complete`], in ascending order.
    pub fn exceptions(&self) -> &[(usize, Result<Outcome, Error>)] {
        &self.exceptions
    }

    fn from_run(solve: impl FnOnce(Exceptions) -> Result<(), Error>) -> Result<Self, Error> {
        let mut exceptions = Vec::new();
        solve(&mut |problem, result| exceptions.push((problem, result)))?;
        Ok(Self { exceptions })
    }
}

/// The points of a batch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use = "a problem's points are optimal only if its outcome is `Complete`"]
pub struct BatchPoints {
    /// One column for each point: the first problem's, best first, then the second's, and so on.
    pub points: DMatrix<f64>,
    /// The objective value of each column.
    pub sq_norms: DVector<f64>,
    /// What was proved of each problem.
    pub outcomes: Outcomes,
}

impl BatchPoints {
    fn from_run(
        (n, count, problems): (usize, usize, usize),
        solve: impl FnOnce(Answers, Exceptions) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let (mut x, mut sq_norms) =
            (missing([n, count, problems])?, missing([1, count, problems])?);
        let outcomes = Outcomes::from_run(|it| {
            solve(Answers { x: &mut x, sq_norms: Some(&mut sq_norms) }, it)
        })?;
        Ok(Self {
            points: DMatrix::from_vec(n, sq_norms.len(), x),
            sq_norms: sq_norms.into(),
            outcomes,
        })
    }
}

/// The soft output of a batch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use = "a problem's costs are the least only if its outcome is `Complete`"]
pub struct BatchCosts {
    /// One row for each set, and one column for each unknown of each problem in turn.
    pub costs: DMatrix<f64>,
    /// What was proved of each problem.
    pub outcomes: Outcomes,
}

/// As many NaN as the `sizes` multiply to.
fn missing(sizes: [usize; 3]) -> Result<Vec<f64>, Error> {
    let (len, mut values) = (sizes.into_iter().try_fold(1, usize::checked_mul), Vec::new());
    let len = len.ok_or(Error::SizeOverflow)?;
    values.try_reserve_exact(len).map_err(|_| Error::OutOfMemory)?;
    values.resize(len, f64::NAN);
    Ok(values)
}

fn columns_of<'a>(name: &'static CStr, matrix: &'a DMatrixView<f64>) -> Result<Matrix<'a>, Error> {
    let (rows, columns) = matrix.shape();
    require_size(columns <= 1 || matrix.strides().1 == rows, name)?;
    let data = if matrix.is_empty() {
        &[]
    } else {
        // SAFETY: the view's type makes each column contiguous, and the check above leaves no gaps
        // between the columns.
        unsafe { core::slice::from_raw_parts(matrix.as_ptr(), rows * columns) }
    };
    Ok(Matrix::new(name, data, rows, columns, rows))
}

/// Batches. Each problem gets an answer as good as a single call's, under a node limit of its own. If
/// the call is stopped, the problems that it has not reached get [`Outcome::Stopped`] and NaN.
impl Context {
    /// The best point of each of many problems in one box. `y` has one column for each. It may be a view
    /// of consecutive columns of a matrix, but not of some of its rows.
    ///
    /// # Errors
    /// Only for a fault in what all problems share. See [`BatchPoints::outcomes`] for the others.
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let a = DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 0.0, 1.0]);
    /// let y = DMatrix::from_column_slice(2, 2, &[5.2, 1.1, 0.9, 1.2]);
    /// let (lower, upper) = (DVector::zeros(2), DVector::repeat(2, 3.0));
    /// let best = context.solve_box_batch(ilsq::Stack::shared(&a), &y, &lower, &upper)?;
    /// assert_eq!(best.points.as_slice(), [2.0, 1.0, 0.0, 1.0]);
    /// assert!(best.outcomes.exceptions().is_empty());
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn solve_box_batch<'y>(
        &mut self,
        a: Stack,
        y: impl Into<DMatrixView<'y, f64>>,
        lower: &DVector<f64>,
        upper: &DVector<f64>,
    ) -> Result<BatchPoints, Error> {
        let y = y.into();
        let boxes = a.boxes(&y, lower, upper)?;
        BatchPoints::from_run((boxes.a.columns, 1, y.ncols()), |answers, exceptions| {
            batch::boxes::solve(&mut self.engine, boxes, answers, exceptions)
        })
    }

    /// For each problem, unknown and set of values, the least cost with the unknown in the set, or the
    /// least of all plus `clip` if that is less. Bit k of a set stands for the unknown's lower bound plus k.
    ///
    /// # Errors
    /// [`Error::TooManyValues`] for an unknown with more than 32 values, and [`Error::BadParameter`]
    /// unless `clip` is zero or more. Otherwise as for [`Self::solve_box_batch`].
    ///
    /// ```
    /// # use ilsq::nalgebra::{DMatrix, DVector};
    /// # let mut context = ilsq::Context::new();
    /// let (a, y) = (DMatrix::repeat(1, 1, 2.0), DMatrix::repeat(1, 1, 1.5));
    /// let (lower, upper) = (DVector::zeros(1), DVector::repeat(1, 3.0));
    /// let (even, odd) = (0b0101, 0b1010);
    /// let soft = context.box_costs_batch(ilsq::Stack::shared(&a), &y, &lower, &upper, &[even, odd], f64::INFINITY)?;
    /// assert!((soft.costs[0] - 2.25).abs() < 1e-12 && soft.costs[1] == 0.25);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn box_costs_batch<'y>(
        &mut self,
        a: Stack,
        y: impl Into<DMatrixView<'y, f64>>,
        lower: &DVector<f64>,
        upper: &DVector<f64>,
        sets: &[u32],
        clip: f64,
    ) -> Result<BatchCosts, Error> {
        let (y, sets) = (y.into(), Sets { members: sets, clip });
        let boxes = a.boxes(&y, lower, upper)?;
        let mut costs = missing([sets.members.len(), boxes.a.columns, y.ncols()])?;
        let outcomes = Outcomes::from_run(|it| {
            batch::costs::solve(&mut self.engine, boxes, sets, &mut costs, it)
        })?;
        Ok(BatchCosts {
            costs: DMatrix::from_vec(sets.members.len(), boxes.a.columns * y.ncols(), costs),
            outcomes,
        })
    }

    /// The `count` best integer vectors for each column of `x_hat`, which may be a view like the `y` of
    /// [`Self::solve_box_batch`]. Many problems of up to 64 unknowns can share a reduction of W.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`], and other faults in what all problems share.
    ///
    /// ```
    /// # use ilsq::nalgebra::DMatrix;
    /// # let mut context = ilsq::Context::new();
    /// let w = DMatrix::from_row_slice(2, 2, &[11026.0, 1050.0, 1050.0, 100.0]);
    /// let x_hat = DMatrix::from_column_slice(2, 2, &[5.38, 18.34, f64::NAN, 0.0]);
    /// let best = context.solve_quadratic_batch(&w, &x_hat, 1)?;
    /// assert_eq!(best.points.column(0).as_slice(), [2.0, 18.0]);
    /// assert!(best.outcomes.of(1).is_err());
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn solve_quadratic_batch<'x>(
        &mut self,
        w: &DMatrix<f64>,
        x_hat: impl Into<DMatrixView<'x, f64>>,
        count: usize,
    ) -> Result<BatchPoints, Error> {
        let x_hat = x_hat.into();
        let (w, x_hat) = (view(c"w", w), columns_of(c"x_hat", &x_hat)?);
        check_count(count)?;
        BatchPoints::from_run((x_hat.rows(), count, x_hat.columns()), |answers, exceptions| {
            batch::quadratic::solve(&mut self.engine, (w, x_hat), count, answers, exceptions)
        })
    }
}
