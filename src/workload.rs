//! The scratch memory that whole families of calls need, for contexts that are sized in advance.

use crate::error::{MAX_DIMENSION, Result, check_count, check_unknowns};
use crate::gnss::estimators::Estimator;
use crate::gnss::{fixed, resolve, simulation, success};
use crate::linalg::factor::Form;
use crate::linalg::scratch::Words;
use crate::solve::model::check_rows;
use crate::solve::{
    convert, measures, quadratic, quadratic_steps, standard, standard_steps, triangular,
};

#[derive(Clone, Copy)]
pub enum Workload {
    All,
    SolveQuadratic,
    Covariance,
    Standard,
    Resolve,
}

impl Workload {
    pub fn words(self, m: usize, n: usize, count: usize) -> Result<Words> {
        check_unknowns(n)?;
        check_count(count)?;
        check_rows(m, 0)?;
        let (rows, parameters) = (m.max(n), m.min(MAX_DIMENSION));
        let needs: &[Words] = match self {
            Self::All => {
                &[Self::Covariance.words(m, n, count)?, Self::Standard.words(m, n, count)?]
            }
            Self::SolveQuadratic => &[quadratic::words(n, count)],
            Self::Resolve => &[quadratic::words(n, count), resolve::words(n, parameters)],
            Self::Covariance => &[
                Self::Resolve.words(m, n, count)?,
                fixed::words(n, parameters),
                Estimator::Partial { min_success_rate: 0.0, count }.words(n),
                Estimator::Vectorial { blocks: &[], rounding: false }.words(n),
                Estimator::Equivariant { alpha: 0.5 }.words(n),
                success::words(n),
                simulation::words(n),
                quadratic_steps::words(n),
                triangular::words(Form::Quadratic, n, count),
                convert::to_standard_words(n),
                measures::words(n),
            ],
            Self::Standard => &[
                standard::words(rows, n, count),
                standard_steps::words(rows, n),
                triangular::words(Form::Standard, n, count + 1),
                convert::to_quadratic_words(rows, n),
            ],
        };
        Ok(needs.iter().copied().max().unwrap_or(0))
    }
}
