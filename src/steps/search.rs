//! Searches of a problem that the caller has reduced: (L, D, ẑ) or (R, ȳ).

use super::quadratic::load_factor;
use crate::engine::{Call, Engine};
use crate::error::{Error, Outcome, Result, check_count};
use crate::linalg::extended::{Extended, accurate_dot};
use crate::linalg::factor::{Factor, Form};
use crate::linalg::isa::dispatch;
use crate::linalg::scalar::{in_working_range, square, trunc};
use crate::linalg::scratch::{Room, Scratch, ScratchSize, array_size, vector_size};
use crate::linalg::view::{Matrix, Part, check_result, check_vector};
use crate::problem::origin::move_origin_to_first_point;
use crate::problem::points::Points;
use crate::problem::region::{Region, bounds_scratch_size, check_radius, with_boundary};
use crate::problem::tolerance::Tolerance;
use crate::reduce::basis::Basis;
use crate::reduce::clll::half_width;
use crate::settings::Search;
use crate::solve::pass::{self, Goal};
use crate::solve::verify::{self, Constant};

pub fn scratch_size(form: Form, n: usize, count: usize, room: Room) -> ScratchSize {
    let nested =
        pass::scratch_size(form, n, count, room).max(bounds_scratch_size(n) + vector_size(n));
    Points::scratch_size(n, count)
        + Basis::scratch_size(n, false)
        + array_size::<Extended>(n)
        + nested
}

#[derive(Clone, Copy)]
pub enum GivenFactors<'a> {
    Quadratic { l: Matrix<'a>, d: &'a [f64], z_hat: &'a [f64] },
    Standard { r: Matrix<'a>, y_bar: &'a [f64] },
}

/// A checked problem. Its origin is moved near the answer where possible, so that the search works on
/// small numbers.
struct Loaded<'a, 'e> {
    problem: GivenFactors<'a>,
    call: Call<'e>,
    basis: Basis<'e>,
    points: Points<'e>,
    residuals: &'e mut [Extended],
    scratch: Scratch<'e>,
}

impl<'a> GivenFactors<'a> {
    pub fn n(self) -> usize {
        let (Self::Quadratic { l: factor, .. } | Self::Standard { r: factor, .. }) = self;
        factor.rows()
    }

    /// The `count` best points.
    pub fn search<'e>(
        self,
        engine: &'e mut Engine,
        region: Region,
        search: Search,
        count: usize,
    ) -> Result<Points<'e>> {
        let goal = Goal::new(region, search, Tolerance::CAREFUL.margin)?;
        self.load(engine, region, count)?.search(goal)
    }

    /// The points within `sq_radius`, or the `capacity` nearest of them.
    pub fn list(self, engine: &mut Engine, sq_radius: f64, capacity: usize) -> Result<Points<'_>> {
        check_radius(sq_radius, c"sq_radius")?;
        check_count(capacity)?;
        let goal = Goal::unconstrained(Search::Default, Tolerance::CAREFUL.margin);
        let goal = Goal { sq_radius: with_boundary(sq_radius).min(f64::MAX), ..goal };
        // One point more than there is room for shows that the list is cut short.
        let mut points = self.load(engine, Region::All, capacity + 1)?.search(goal)?;
        points.outcome = match points.outcome {
            Outcome::Complete => Outcome::MorePoints,
            Outcome::FewerPoints => Outcome::Complete,
            other => other,
        };
        (points.count, points.found) = (capacity, points.found.min(capacity));
        Ok(points)
    }

    /// The point that rounds each level in turn: the bootstrapped or Babai point.
    pub fn first_point(self, engine: &mut Engine) -> Result<Points<'_>> {
        let Loaded { mut basis, mut points, residuals, mut scratch, .. } =
            self.load(engine, Region::All, 1)?;
        move_origin_to_first_point(&mut basis, Region::All, scratch.nested())?;
        points.point_mut(0).copy_from_slice(basis.origin);
        points.sq_norms[0] = self.objective(&basis, points.point(0), residuals);
        points.found = 1;
        check_result(points.sq_norms)?;
        Ok(points)
    }

    fn load<'e>(
        self,
        engine: &'e mut Engine,
        region: Region,
        count: usize,
    ) -> Result<Loaded<'a, 'e>> {
        let (form, n) = match self {
            Self::Quadratic { l, .. } => (Form::Quadratic, l.order()?),
            Self::Standard { r, .. } => (Form::Standard, r.order()?),
        };
        check_count(count)?;
        region.check(n)?;
        let (call, mut scratch) =
            engine.begin_elastic(|room| scratch_size(form, n, count, room))?;
        let (points, residuals) = (Points::new(n, count, &mut scratch)?, scratch.take(n)?);
        let mut basis = Basis::new(call.cpu, form, n, false, &mut scratch)?;
        match self {
            Self::Quadratic { l, d, z_hat } => {
                load_factor(&mut basis.factor, l, Some(d))?;
                check_vector(c"z_hat", z_hat, n)?;
                basis.start_from(|k| n - 1 - k);
                for (i, &estimate) in z_hat.iter().enumerate() {
                    basis.origin[i] = trunc(estimate);
                    basis.target[n - 1 - i] = estimate - basis.origin[i];
                }
            }
            Self::Standard { r, y_bar } => {
                load_r(&mut basis.factor, r)?;
                check_vector(c"y_bar", y_bar, n)?;
                basis.start_from(|k| k);
                (0..n).for_each(|k| basis.target[k] = y_bar[k] / r.at(k, k));
                // An ellipsoid is centred on the origin, which therefore stays.
                if !matches!(region, Region::Ellipsoid { .. }) {
                    move_origin_to_first_point(&mut basis, region, scratch.nested())?;
                    let cpu = basis.cpu;
                    dispatch!(cpu, |isa| for k in 0..n {
                        basis.target[k] =
                            accurate_dot(isa, residual_terms(r, y_bar, basis.origin, k))
                                / r.at(k, k);
                    });
                }
            }
        }
        Ok(Loaded { problem: self, call, basis, points, residuals, scratch })
    }

    /// The objective at z, from the caller's data in extended precision.
    fn objective(self, basis: &Basis, z: &[f64], residuals: &mut [Extended]) -> f64 {
        let (n, mut sum) = (basis.n(), 0.0);
        dispatch!(basis.cpu, |isa| for k in (0..n).rev() {
            sum += match self {
                Self::Standard { r, y_bar } => {
                    square(accurate_dot(isa, residual_terms(r, y_bar, z, k)))
                }
                Self::Quadratic { l, d, z_hat } => {
                    let mut residual = Extended::from(z[k]).add(-z_hat[k]);
                    for (&slope, &above) in l.column(k).iter().zip(&*residuals).skip(k + 1) {
                        residual = residual.add_extended_product(isa, (-slope).into(), above);
                    }
                    residuals[k] = residual.normalized();
                    square(residuals[k].high) / d[k]
                }
            };
        });
        sum
    }
}

impl<'e> Loaded<'_, 'e> {
    fn search(self, goal: Goal) -> Result<Points<'e>> {
        let Self { problem, mut call, basis, mut points, residuals, scratch } = self;
        pass::search(&mut call, &basis, goal, &mut points, scratch)?;
        let objective =
            |points: &Points, rank| problem.objective(&basis, points.point(rank), residuals);
        if !verify::confirm(
            Tolerance::CAREFUL,
            &mut points,
            &basis,
            Constant::default(),
            objective,
        )? {
            points.outcome = Outcome::PrecisionLost;
        }
        Ok(points)
    }
}

/// The products that sum to entry k of ȳ − Rz.
#[inline(always)]
fn residual_terms(
    r: Matrix,
    y_bar: &[f64],
    z: &[f64],
    k: usize,
) -> impl Iterator<Item = (f64, f64)> {
    (k..r.rows()).map(move |j| (-r.at(k, j), z[j])).chain([(y_bar[k], 1.0)])
}

/// Checks the caller's R, of which only the upper triangle is read, and loads it.
fn load_r(factor: &mut Factor, r: Matrix) -> Result<()> {
    r.check_finite(Part::Upper)?;
    if let Some(k) = (0..factor.n()).find(|&k| !in_working_range(square(r.at(k, k)))) {
        return Err(if r.at(k, k) == 0.0 {
            Error::RankDeficient(k)
        } else {
            Error::NotRepresentable
        });
    }
    factor.fill(|i, j| r.at(i, j) / r.at(i, i), |k| square(r.at(k, k)));
    Ok(())
}

/// BOX: the upper bounds of the smallest integer box around |Rz| ≤ α. It is symmetric about zero.
pub fn enclosing_box<'e>(engine: &'e mut Engine, r: Matrix, alpha: f64) -> Result<&'e [f64]> {
    let n = r.order()?;
    check_radius(alpha, c"alpha")?;
    let (_, mut scratch) = engine.begin(Factor::scratch_size(n) + 2 * vector_size(n))?;
    let mut factor = Factor::new(n, &mut scratch)?;
    load_r(&mut factor, r)?;
    let (upper, row): (&mut [f64], _) = (scratch.take(n)?, scratch.take(n)?);
    for (k, upper) in upper.iter_mut().enumerate() {
        *upper = half_width(&factor, with_boundary(alpha * alpha), k, row);
    }
    if upper.iter().any(|bound| bound.is_nan()) { Err(Error::NotRepresentable) } else { Ok(upper) }
}
