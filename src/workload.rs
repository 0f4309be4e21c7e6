//! The scratch memory that whole families of calls need, for contexts that are sized in advance.

use crate::error::{MAX_DIMENSION, Result, check_count, check_unknowns};
use crate::gnss::estimators::Estimator;
use crate::gnss::{aperture, fixed, resolve, simulation, success};
use crate::linalg::factor::Form;
use crate::linalg::scratch::Room::Ample;
use crate::linalg::scratch::ScratchSize;
use crate::problem::design::check_rows;
use crate::solve::{batch, quadratic, standard};
use crate::steps::{self, convert, measures};

#[derive(Clone, Copy)]
pub enum Workload {
    All,
    SolveQuadratic,
    Covariance,
    Standard,
    Resolve,
    Batch,
}

impl Workload {
    pub fn scratch_size(self, m: usize, n: usize, count: usize) -> Result<ScratchSize> {
        check_unknowns(n)?;
        check_count(count)?;
        check_rows(m, 0)?;
        let (rows, parameters) = (m.max(n), m.min(MAX_DIMENSION));
        let needs: &[ScratchSize] = match self {
            Self::All => &[
                Self::Covariance.scratch_size(m, n, count)?,
                Self::Standard.scratch_size(m, n, count)?,
            ],
            Self::SolveQuadratic => &[quadratic::scratch_size(n, count, Ample)],
            Self::Resolve => &[
                quadratic::scratch_size(n, count, Ample),
                resolve::scratch_size(n, parameters, false, Ample),
                resolve::scratch_size(n, parameters, true, Ample),
            ],
            Self::Covariance => &[
                Self::Resolve.scratch_size(m, n, count)?,
                fixed::scratch_size(n, parameters),
                Estimator::Partial { min_success_rate: 0.0, count }.scratch_size(n),
                Estimator::Vectorial { blocks: &[], rounding: false }.scratch_size(n),
                Estimator::Equivariant { alpha: 0.5 }.scratch_size(n),
                success::scratch_size(n, true),
                aperture::scratch_size(n),
                steps::factors::scratch_size(n),
                simulation::scratch_size(n),
                steps::quadratic::scratch_size(n),
                steps::search::scratch_size(Form::Quadratic, n, count, Ample),
                convert::to_standard_scratch_size(n),
                measures::scratch_size(n),
            ],
            Self::Batch => &[
                batch::boxes::scratch_size(rows, n, Ample),
                batch::quadratic::scratch_size(n, count, Ample),
            ],
            Self::Standard => &[
                standard::scratch_size(rows, n, count, Ample),
                steps::standard::scratch_size(rows, n),
                steps::search::scratch_size(Form::Standard, n, count + 1, Ample),
                convert::to_quadratic_scratch_size(rows, n),
                steps::factors::pivoted_qr_scratch_size(rows, n),
            ],
        };
        Ok(needs.iter().copied().max().unwrap_or(0))
    }
}
