//! Keywords, as the library's settings. Each struct reads the attributes of its namesake in
//! `ilsq/_records.py`, and `None` leaves the library's default.

use crate::errors::about_setting;
use crate::names;
use crate::watch::Watched;
use ilsq::{Context, Estimator};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

#[derive(FromPyObject)]
pub struct Settings {
    node_limit: Option<u64>,
    reduction: PyBackedStr,
    search: PyBackedStr,
    delta: Option<f64>,
    portable: bool,
    time_limit: Option<f64>,
    progress: Option<Py<PyAny>>,
}

impl Settings {
    pub fn call(self) -> PyResult<Watched> {
        let mut context = Context::new();
        context.set_reduction(names::reduction(&self.reduction)?);
        context.set_search(names::search(&self.search)?);
        context.set_portable(self.portable);
        self.node_limit.map_or(Ok(()), |it| context.set_node_limit(it)).map_err(about_setting)?;
        self.delta.map_or(Ok(()), |it| context.set_delta(it)).map_err(about_setting)?;
        Ok(Watched::new(context, self.time_limit, self.progress))
    }
}

#[derive(FromPyObject)]
pub struct Acceptance {
    failure_rate: Option<f64>,
    min_ratio: Option<f64>,
    min_fixed: Option<usize>,
    combination_fallback: bool,
}

impl Acceptance {
    pub fn apply(self, context: &mut Context) -> Result<(), ilsq::Error> {
        context.set_combination_fallback(self.combination_fallback);
        self.failure_rate.map_or(Ok(()), |it| context.set_failure_rate(it))?;
        self.min_ratio.map_or(Ok(()), |it| context.set_min_ratio(it))?;
        self.min_fixed.map_or(Ok(()), |it| context.set_min_fixed(it))
    }
}

/// The options of every estimator, of which the one that is named reads its own.
#[derive(FromPyObject)]
pub struct EstimatorChoice {
    name: PyBackedStr,
    blocks: Vec<usize>,
    rounding: bool,
    min_success_rate: f64,
    count: usize,
    threshold: f64,
    min_fixed: usize,
    beta: f64,
    alpha: f64,
    sq_radius: f64,
    limit: u64,
}

impl EstimatorChoice {
    pub fn estimator(&self) -> Estimator<'_> {
        match &*self.name {
            "rounding" => Estimator::Rounding,
            "bootstrapping" => Estimator::Bootstrapping,
            "vectorial" => Estimator::Vectorial { blocks: &self.blocks, rounding: self.rounding },
            "partial" => {
                Estimator::Partial { min_success_rate: self.min_success_rate, count: self.count }
            }
            "partial_ratio" => {
                Estimator::PartialRatio { threshold: self.threshold, min_fixed: self.min_fixed }
            }
            "aperture" => Estimator::Aperture { beta: self.beta },
            "equivariant" => Estimator::Equivariant { alpha: self.alpha },
            "equivariant_within" => {
                Estimator::EquivariantWithin { sq_radius: self.sq_radius, limit: self.limit }
            }
            name => unreachable!("ilsq/_estimate.py refuses the estimator {name}"),
        }
    }
}
