//! Viterbi's algorithm on A's own rows, for a banded A or one with few rows.

use super::method::{Method, Problem, Verdict};
use crate::engine::Call;
use crate::error::Result;
use crate::linalg::scalar::{clamp, in_working_range, sqrt, square, sum_error, sum_of_squares};
use crate::linalg::scratch::Scratch;
use crate::linalg::view::{Matrix, check_integers};
use crate::problem::pattern::{is_sparse, narrow_order};
use crate::problem::tolerance::WORST_ERROR;
use crate::search::penalty::Penalty;
use crate::search::sweep::{Equations, Limits, Sweep};

/// With more open rows than this there are too many states.
const MOST_OPEN: usize = 24;

#[derive(Default)]
pub struct RowSweep {
    /// The most rows that were open at once in the last run.
    most_open: Option<usize>,
    /// Whether to drop the costliest paths rather than give up.
    is_beam: bool,
}

impl RowSweep {
    pub fn as_beam(&self) -> Self {
        Self { is_beam: true, ..*self }
    }

    /// Whether a run has found that A is a narrow band of its `n` columns.
    pub fn is_narrow(&self, n: usize) -> bool {
        self.most_open.is_some_and(|open| 8 * open <= n)
    }
}

impl Method for RowSweep {
    fn applies(&self, problem: &Problem) -> bool {
        let a = problem.design.a;
        let entries = || (0..a.columns()).flat_map(|j| a.column(j)).filter(|&&entry| entry != 0.0);
        !cfg!(ilsq_without = "viterbi")
            && in_working_range(problem.contest.ties.resolution)
            && (4 * a.rows() <= a.columns() || is_sparse(a))
            && entries().count() <= MOST_OPEN * a.columns()
    }

    fn run(
        &mut self,
        call: &mut Call,
        problem: &mut Problem,
        mut scratch: Scratch,
    ) -> Result<Verdict> {
        let (design, n, region) = (problem.design, problem.n(), problem.bounds.region());
        let order = scratch.take(n)?;
        let most_open = *self.most_open.insert(narrow_order(design.a, order, scratch.nested())?);
        if most_open > MOST_OPEN && !self.is_beam {
            return Ok(Verdict::GaveUp);
        }
        let (origin, x, spans) =
            (scratch.take_padded(n)?, scratch.take_padded(n)?, scratch.take(n)?);
        (0..n)
            .for_each(|i| origin[i] = clamp(0.0, problem.bounds.lower[i], problem.bounds.upper[i]));
        let mut residuals = problem.contest.objective.residuals();
        residuals.form(design, origin);
        let y = scratch.take_copy(&residuals.high[..design.a.rows()])?;

        let (order, contest) = (&*order, &mut problem.contest);
        let entry = |i: usize, level: usize| design.a.at(i, order[level] as usize);
        // The radius is widened so that rounding cannot cut off a better point. The check at the
        // end allows only far smaller errors.
        let widened = |worst: f64| worst * (1.0 + WORST_ERROR) + contest.ties.grain;
        let limits = Limits {
            count: contest.list.capacity(),
            nodes: call.nodes_left(),
            sq_radius: contest.worst().map_or(f64::INFINITY, |worst| widened(worst.high)),
            is_beam: self.is_beam,
        };
        let equations = Equations { levels: n, y, entry: &entry, most_open };
        let mut sweep = Sweep::new(equations, limits, &mut scratch)?;
        let within_bounds = |level: usize| {
            let (lower, upper) = region.offsets(order[level] as usize, origin);
            Penalty::new(lower, upper, 0.0)
        };
        sweep.run(&within_bounds, spans);
        call.report.nodes += sweep.nodes;
        for integers in sweep.points() {
            order
                .iter()
                .rev()
                .zip(integers)
                .for_each(|(&j, z)| x[j as usize] = origin[j as usize] + z);
            check_integers(x)?;
            contest.offer(x)?;
        }
        if !sweep.is_exact() {
            return Ok(if sweep.lacked_room { Verdict::GaveUp } else { Verdict::Unfinished });
        }
        // A point that was merged away or cut off is no better than the list's by more than the errors.
        let spans = order.iter().zip(&*spans).map(|(&j, &span)| (j as usize, span));
        let is_proved = contest.worst().is_none_or(|worst| {
            contest.ties.covers(2.0 * error(design.a, y, spans, worst.high), worst.high)
        });
        Ok(if is_proved { Verdict::Proved } else { Verdict::GaveUp })
    }
}

/// How far the sweep's cost of a point near `value` may be off. `y` is measured from the origin, and
/// each column's integers stayed within its span of there.
fn error(a: Matrix, y: &mut [f64], spans: impl Iterator<Item = (usize, f64)>, value: f64) -> f64 {
    y.iter_mut().for_each(|size| *size = size.abs());
    for (j, span) in spans {
        y.iter_mut().zip(a.column(j)).for_each(|(size, entry)| *size += entry.abs() * span);
    }
    // A row's sum is rounded once for each term, and such errors add as random ones do.
    let delta = (2.0 + sqrt(a.columns() as f64)) * f64::EPSILON * sqrt(sum_of_squares(y));
    2.0 * delta * sqrt(value) + square(delta) + sum_error(a.rows() + a.columns()) * value
}
