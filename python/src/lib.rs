//! The compiled half of the Python package: it unpacks arguments, calls ilsq without the
//! interpreter's lock, and packs the results. `ilsq/_native.pyi` describes it.

mod arrays;
mod errors;
mod names;
mod settings;

use arrays::{Packed, columns, covariance, matrix, vector};
use errors::about;
use ilsq::{Candidates, Context, Estimator, FloatSolution, Ranking, Reduction, SuccessRate};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};
use settings::{Acceptance, Settings};

type Buffer<'py> = Bound<'py, PyByteArray>;

/// The points, their squared norms, the outcome and the nodes.
type Found<'py> = (Buffer<'py>, Buffer<'py>, &'static str, u64);

fn found<'py>(py: Python<'py>, best: &Candidates, context: &Context) -> Found<'py> {
    let outcome = names::outcome(best.outcome);
    (columns(py, &best.points), columns(py, &best.sq_norms), outcome, context.report().nodes)
}

#[pymodule]
mod _native {
    use super::*;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn solve_quadratic<'py>(
        py: Python<'py>,
        w: Packed,
        x_hat: &[u8],
        count: usize,
        settings: Settings,
    ) -> PyResult<Found<'py>> {
        let (w, x_hat, mut context) = (covariance("w", w)?, vector(x_hat), settings.context()?);
        let best = py.detach(|| context.solve_quadratic(&w, &x_hat, count)).map_err(about("w"))?;
        Ok(found(py, &best, &context))
    }

    #[pyfunction]
    fn solve_standard<'py>(
        py: Python<'py>,
        a: Packed,
        y: &[u8],
        count: usize,
        settings: Settings,
    ) -> PyResult<Found<'py>> {
        let (a, y, mut context) = (matrix(a), vector(y), settings.context()?);
        let best = py.detach(|| context.solve_standard(&a, &y, count)).map_err(about("a"))?;
        Ok(found(py, &best, &context))
    }

    #[pyfunction]
    fn solve_box<'py>(
        py: Python<'py>,
        a: Packed,
        y: &[u8],
        lower: &[u8],
        upper: &[u8],
        count: usize,
        settings: Settings,
    ) -> PyResult<Found<'py>> {
        let (lower, upper) = (vector(lower), vector(upper));
        let (a, y, mut context) = (matrix(a), vector(y), settings.context()?);
        let best = py.detach(|| context.solve_box(&a, &y, &lower, &upper, count));
        Ok(found(py, &best.map_err(about("a"))?, &context))
    }

    #[pyfunction]
    fn solve_ellipsoid<'py>(
        py: Python<'py>,
        a: Packed,
        y: &[u8],
        alpha: f64,
        count: usize,
        settings: Settings,
    ) -> PyResult<Found<'py>> {
        let (a, y, mut context) = (matrix(a), vector(y), settings.context()?);
        let best = py.detach(|| context.solve_ellipsoid(&a, &y, alpha, count));
        Ok(found(py, &best.map_err(about("a"))?, &context))
    }

    #[pyfunction]
    fn solve_mixed<'py>(
        py: Python<'py>,
        a: Packed,
        b: Packed,
        y: &[u8],
        count: usize,
        settings: Settings,
    ) -> PyResult<(Found<'py>, Buffer<'py>)> {
        let (a, b, y, mut context) = (matrix(a), matrix(b), vector(y), settings.context()?);
        let best = py.detach(|| context.solve_mixed(&a, &b, &y, count)).map_err(about("[a b]"))?;
        Ok((found(py, &best.integers, &context), columns(py, &best.reals)))
    }

    /// The decision and the outcome; x, is_fixed, b and q_b; the number fixed; and four measures.
    type Resolved<'py> = ([&'static str; 2], [Buffer<'py>; 4], usize, [f64; 4]);

    #[pyfunction]
    fn resolve<'py>(
        py: Python<'py>,
        covariances: [Packed; 3],
        estimates: [Bound<PyBytes>; 2],
        quality: Option<&[u8]>,
        groups: Option<Vec<i32>>,
        acceptance: Acceptance,
        settings: Settings,
    ) -> PyResult<Resolved<'py>> {
        let [w, q_b, q_bx] = covariances;
        let (w, q_b, q_bx) = (&covariance("w", w)?, &covariance("q_b", q_b)?, &matrix(q_bx));
        let [x_hat, b_hat] = &estimates.map(|bytes| vector(bytes.as_bytes()));
        let float = FloatSolution { w, x_hat, b_hat, q_b, q_bx };
        let quality = quality.map(vector);
        let mut context = settings.context()?;
        acceptance.apply(&mut context)?;
        let result = py.detach(|| match &quality {
            None => context.resolve(float),
            Some(quality) => {
                let ranking = Ranking { quality: quality.as_slice(), groups: groups.as_deref() };
                context.resolve_ranked(float, ranking)
            }
        });
        let it = result.map_err(|error| errors::about_joint_covariance(error, x_hat.len()))?;
        let is_fixed: Vec<u8> = it.is_fixed.into_iter().map(u8::from).collect();
        let (b, q_b) = (columns(py, &it.solution.b), columns(py, &it.solution.q_b));
        Ok((
            [names::decision(it.decision), names::outcome(it.solution.outcome)],
            [columns(py, &it.x), PyByteArray::new(py, &is_fixed), b, q_b],
            it.fixed,
            [it.ratio, it.success_rate, it.probability, it.variance_factor],
        ))
    }

    #[pyfunction]
    fn reduce_lambda<'py>(
        py: Python<'py>,
        w: Packed,
        x_hat: Option<&[u8]>,
    ) -> PyResult<([Buffer<'py>; 5], &'static str)> {
        let (w, x_hat) = (covariance("w", w)?, x_hat.map(vector));
        let it = py
            .detach(|| Context::new().reduce_quadratic(Reduction::Lambda, &w, x_hat.as_ref()))
            .map_err(about("w"))?;
        let [z, z_inverse, l] = [&it.z, &it.z_inverse, &it.l].map(|factor| columns(py, factor));
        Ok((
            [z, z_inverse, l, columns(py, &it.d), columns(py, &it.z_hat)],
            names::outcome(it.outcome),
        ))
    }

    #[pyfunction]
    fn success_rate(
        py: Python,
        w: Packed,
        formula: &str,
        settings: Settings,
    ) -> PyResult<(f64, &'static str)> {
        let (w, formula) = (covariance("w", w)?, names::formula(formula)?);
        let mut context = settings.context()?;
        let (rate, outcome) =
            py.detach(|| context.success_rate(formula, &w)).map_err(about("w"))?;
        Ok((rate, names::outcome(outcome)))
    }

    /// Fixes everything, or the largest subset with a given success rate. Like the function that
    /// it serves, it reads only the lower triangle.
    #[pyfunction]
    fn mlambda<'py>(
        py: Python<'py>,
        w: Packed,
        x_hat: &[u8],
        count: usize,
        min_success_rate: Option<f64>,
        settings: Settings,
    ) -> PyResult<(Found<'py>, usize, f64)> {
        let (w, x_hat, mut context) = (matrix(w), vector(x_hat), settings.context()?);
        let result = py.detach(|| match min_success_rate {
            None => {
                let (rate, _) = context.success_rate(SuccessRate::Bootstrapped, &w)?;
                Ok((context.solve_quadratic(&w, &x_hat, count)?, x_hat.len(), rate))
            }
            Some(min_success_rate) => {
                let it =
                    context.estimate(Estimator::Partial { min_success_rate, count }, &w, &x_hat)?;
                Ok((it.candidates, it.fixed, it.success_rate))
            }
        });
        let (best, fixed, rate) = result.map_err(errors::in_cssrlib_terms)?;
        Ok((found(py, &best, &context), fixed, rate))
    }
}
