//! The compiled half of the Python package: it unpacks arguments, calls ilsq without the
//! interpreter's lock, and packs the results. `ilsq/_native.pyi` describes it.

mod arrays;
mod errors;
mod names;
mod results;
mod settings;
mod stack;
mod watch;

use arrays::{
    OwnedFloatSolution, Packed, PackedFloatSolution, columns, covariance, matrix, vector,
};
use errors::{about, about_float_solution, about_setting};
use ilsq::{Estimator, Ranking, Reduction, SuccessRate};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use settings::{Acceptance, EstimatorChoice, Settings};
use stack::{Answers, Soft, Stacked};

#[pymodule]
mod _native {
    use super::*;

    #[pymodule_export]
    use crate::results::{
        Conditioned, Estimated, Factors, Found, FoundMixed, Rate, Resolved, Tally,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn solve_quadratic(
        py: Python,
        w: Packed,
        x_hat: &[u8],
        count: usize,
        settings: Settings,
    ) -> PyResult<Found> {
        let (w, x_hat, mut call) = (covariance("w", w)?, vector(x_hat), settings.call()?);
        let best = call
            .run(py, |context| context.solve_quadratic(&w, &x_hat, count))?
            .map_err(about("w", w.nrows()))?;
        Ok(Found::new(py, &best, &call.context))
    }

    #[pyfunction]
    fn solve_standard(
        py: Python,
        a: Packed,
        y: &[u8],
        count: usize,
        settings: Settings,
    ) -> PyResult<Found> {
        let (a, y, mut call) = (matrix(a), vector(y), settings.call()?);
        let best = call
            .run(py, |context| context.solve_standard(&a, &y, count))?
            .map_err(about("a", a.nrows()))?;
        Ok(Found::new(py, &best, &call.context))
    }

    #[pyfunction]
    fn solve_box(
        py: Python,
        a: Packed,
        y: &[u8],
        lower: &[u8],
        upper: &[u8],
        count: usize,
        settings: Settings,
    ) -> PyResult<Found> {
        let (lower, upper) = (vector(lower), vector(upper));
        let (a, y, mut call) = (matrix(a), vector(y), settings.call()?);
        let best = call.run(py, |context| context.solve_box(&a, &y, &lower, &upper, count))?;
        Ok(Found::new(py, &best.map_err(about("a", a.nrows()))?, &call.context))
    }

    #[pyfunction]
    fn solve_ellipsoid(
        py: Python,
        a: Packed,
        y: &[u8],
        alpha: f64,
        count: usize,
        settings: Settings,
    ) -> PyResult<Found> {
        let (a, y, mut call) = (matrix(a), vector(y), settings.call()?);
        let best = call.run(py, |context| context.solve_ellipsoid(&a, &y, alpha, count))?;
        Ok(Found::new(py, &best.map_err(about("a", a.nrows()))?, &call.context))
    }

    #[pyfunction]
    fn solve_mixed(
        py: Python,
        a: Packed,
        b: Packed,
        y: &[u8],
        count: usize,
        settings: Settings,
    ) -> PyResult<FoundMixed> {
        let (a, b, y, mut call) = (matrix(a), matrix(b), vector(y), settings.call()?);
        let best = call
            .run(py, |context| context.solve_mixed(&a, &b, &y, count))?
            .map_err(about("[a b]", a.nrows()))?;
        let integers = Py::new(py, Found::new(py, &best.integers, &call.context))?;
        Ok(FoundMixed { integers, reals: columns(py, &best.reals) })
    }

    #[pyfunction]
    fn solve_stack(
        py: Python,
        arguments: Vec<Stacked>,
        count: usize,
        soft: Option<Soft>,
        answers: Answers,
        settings: Settings,
    ) -> PyResult<Tally> {
        stack::solve(py, &arguments, (count, soft), answers, settings.call()?)
    }

    #[pyfunction]
    fn resolve(
        py: Python,
        solution: PackedFloatSolution,
        quality: Option<&[u8]>,
        groups: Option<Vec<i32>>,
        acceptance: Acceptance,
        settings: Settings,
    ) -> PyResult<Resolved> {
        let (solution, quality) = (OwnedFloatSolution::new(solution)?, quality.map(vector));
        let (float, mut call) = (solution.borrowed(), settings.call()?);
        acceptance.apply(&mut call.context).map_err(about_setting)?;
        let result = call.run(py, |context| match (&quality, groups.as_deref()) {
            (None, None) => context.resolve(float),
            (quality, groups) => {
                let quality = quality.as_ref().map_or(&[][..], |it| it.as_slice());
                context.resolve_ranked(float, Ranking { quality, groups })
            }
        })?;
        let it = result.map_err(about_float_solution(float.x_hat.len(), float.b_hat.len()))?;
        let is_fixed: Vec<u8> = it.is_fixed.into_iter().map(u8::from).collect();
        Ok(Resolved {
            decision: it.decision.name(),
            outcome: it.solution.outcome.name(),
            x: columns(py, &it.x),
            is_fixed: PyByteArray::new(py, &is_fixed).unbind(),
            b: columns(py, &it.solution.b),
            q_b: columns(py, &it.solution.q_b),
            fixed: it.fixed,
            ratio: it.ratio,
            success_rate: it.success_rate,
            probability: it.probability,
            variance_factor: it.variance_factor,
        })
    }

    #[pyfunction]
    fn estimate(
        py: Python,
        w: Packed,
        x_hat: &[u8],
        choice: EstimatorChoice,
        settings: Settings,
    ) -> PyResult<Estimated> {
        let (w, x_hat, mut call) = (covariance("w", w)?, vector(x_hat), settings.call()?);
        let estimator = choice.estimator();
        let it = call
            .run(py, |context| context.estimate(estimator, &w, &x_hat))?
            .map_err(about("w", w.nrows()))?;
        Ok(Estimated {
            found: Py::new(py, Found::new(py, &it.candidates, &call.context))?,
            fixed: it.fixed,
            success_rate: it.success_rate,
            ratio: it.ratio,
            averaged: it.averaged,
        })
    }

    #[pyfunction]
    fn fixed_solution(
        py: Python,
        solution: PackedFloatSolution,
        x: &[u8],
        fixed: usize,
        settings: Settings,
    ) -> PyResult<Conditioned> {
        let (solution, x) = (OwnedFloatSolution::new(solution)?, vector(x));
        let (float, mut call) = (solution.borrowed(), settings.call()?);
        let result = call.run(py, |context| context.fixed_solution(float, &x, fixed))?;
        let it = result.map_err(about_float_solution(float.x_hat.len(), float.b_hat.len()))?;
        Ok(Conditioned {
            b: columns(py, &it.b),
            q_b: columns(py, &it.q_b),
            outcome: it.outcome.name(),
        })
    }

    #[pyfunction]
    fn reduce_lambda(
        py: Python,
        w: Packed,
        x_hat: Option<&[u8]>,
        settings: Settings,
    ) -> PyResult<Factors> {
        let (w, x_hat, mut call) = (covariance("w", w)?, x_hat.map(vector), settings.call()?);
        let it = call
            .run(py, |context| context.reduce_quadratic(Reduction::Lambda, &w, x_hat.as_ref()))?
            .map_err(about("w", w.nrows()))?;
        Ok(Factors {
            z: columns(py, &it.z),
            z_inverse: columns(py, &it.z_inverse),
            l: columns(py, &it.l),
            d: columns(py, &it.d),
            z_hat: columns(py, &it.z_hat),
            outcome: it.outcome.name(),
        })
    }

    #[pyfunction]
    fn success_rate(py: Python, w: Packed, formula: &str, settings: Settings) -> PyResult<Rate> {
        let (w, formula) = (covariance("w", w)?, names::formula(formula)?);
        let mut call = settings.call()?;
        let (rate, outcome) = call
            .run(py, |context| context.success_rate(formula, &w))?
            .map_err(about("w", w.nrows()))?;
        Ok(Rate { rate, outcome: outcome.name() })
    }

    /// Fixes everything, or the largest subset with a given success rate. Like cssrlib's
    /// `mlambda`, it reads only the lower triangle.
    #[pyfunction]
    fn mlambda(
        py: Python,
        w: Packed,
        x_hat: &[u8],
        count: usize,
        min_success_rate: Option<f64>,
        settings: Settings,
    ) -> PyResult<Estimated> {
        let (w, x_hat, mut call) = (matrix(w), vector(x_hat), settings.call()?);
        let result = call.run(py, |context| match min_success_rate {
            None => {
                let (rate, _) = context.success_rate(SuccessRate::Bootstrapped, &w)?;
                Ok((context.solve_quadratic(&w, &x_hat, count)?, x_hat.len(), rate))
            }
            Some(min_success_rate) => {
                let it =
                    context.estimate(Estimator::Partial { min_success_rate, count }, &w, &x_hat)?;
                Ok((it.candidates, it.fixed, it.success_rate))
            }
        })?;
        let (best, fixed, success_rate) =
            result.map_err(|error| errors::in_cssrlib_terms(error, w.nrows()))?;
        let found = Py::new(py, Found::new(py, &best, &call.context))?;
        Ok(Estimated { found, fixed, success_rate, ratio: None, averaged: 0 })
    }
}
