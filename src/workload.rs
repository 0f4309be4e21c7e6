//! The scratch memory that whole families of calls need, for contexts that are sized in advance.

use crate::error::{Result, check_count, check_unknowns};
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
}

impl Workload {
    pub fn words(self, m: usize, n: usize, count: usize) -> Result<Words> {
        check_unknowns(n)?;
        check_count(count)?;
        check_rows(m, 0)?;
        let rows = m.max(n);
        let needs: &[Words] = match self {
            Self::All => {
                &[Self::Covariance.words(m, n, count)?, Self::Standard.words(m, n, count)?]
            }
            Self::SolveQuadratic => &[quadratic::words(n, count)],
            Self::Covariance => &[
                quadratic::words(n, count),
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
