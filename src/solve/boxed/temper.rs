//! Solves the problem with its very heavy rows made lighter, where rounding is no obstacle.
//!
//! Such a row imposes an equality. Scaling it down lowers every point's cost, and lowers it least
//! at the points that leave the row its least residual. So if the best points of the lighter
//! problem all leave it that residual, they are also the best of the caller's problem.

use super::method::{Method, Problem, Solver, Verdict};
use crate::engine::Call;
use crate::error::{Outcome, Result};
use crate::linalg::scratch::Scratch;
use crate::linalg::view::Matrix;
use crate::problem::design::Design;
use crate::problem::floor::{divisor, has_least_residual};
use crate::problem::scales::{power_above_median, power_below, row_scales};
use crate::problem::shortlist::Shortlist;

/// In the lighter problem, missing an equality by one step leaves a residual this many times the
/// median row's entries.
const TEMPERED: f64 = 65_536.0;

/// A row is not worth scaling by less than this.
const LEAST_GAIN: f64 = 64.0;

pub struct Temper {
    pub solve: Solver,
}

impl Method for Temper {
    fn applies(&self, _: &Problem) -> bool {
        !cfg!(ilsq_without = "temper")
    }

    fn run(
        &mut self,
        call: &mut Call,
        problem: &mut Problem,
        mut scratch: Scratch,
    ) -> Result<Verdict> {
        let (a, y) = (problem.design.a, problem.design.y.unwrap_or_default());
        let (m, n, factors) = (a.rows(), a.columns(), row_scales(a, &mut scratch)?);
        let wanted = TEMPERED * power_above_median(factors);
        for (i, factor) in factors.iter_mut().enumerate() {
            let step =
                if *factor > LEAST_GAIN * wanted { divisor(a, i).unwrap_or(0.0) } else { 0.0 };
            // A power of two, so that the scaled row is exact.
            *factor = if step > LEAST_GAIN * wanted { wanted / power_below(step) } else { 1.0 };
        }
        if factors.iter().all(|&factor| factor == 1.0) {
            return Ok(Verdict::GaveUp);
        }
        let (entries, targets): (&mut [f64], _) = (scratch.take(m * n)?, scratch.take_copy(y)?);
        for (j, column) in entries.chunks_exact_mut(m).enumerate() {
            (0..m).for_each(|i| column[i] = factors[i] * a.at(i, j));
        }
        targets.iter_mut().zip(&*factors).for_each(|(y, factor)| *y *= factor);
        let lighter =
            Design { real: None, a: Matrix::new(a.name, entries, m, n, m), y: Some(targets) };
        let mut list = Shortlist::new(n, problem.contest.list.capacity(), &mut scratch)?;
        let region = problem.bounds.region();
        let outcome =
            call.pulse.aside(|| (self.solve)(call, lighter, region, &mut list, scratch))?;

        let points = list.ranked().map(|(x, _)| x);
        let meets_equalities = |x: &[f64]| {
            (0..m).all(|i| factors[i] == 1.0 || has_least_residual(problem.design, i, x))
        };
        if outcome == Outcome::Complete && points.clone().all(meets_equalities) {
            problem.contest.restart();
            points.into_iter().try_for_each(|x| problem.contest.add_winner(x))?;
            return Ok(Verdict::Proved);
        }
        points.into_iter().try_for_each(|x| problem.contest.offer(x).map(drop))?;
        Ok(if outcome == Outcome::NodeLimit { Verdict::Unfinished } else { Verdict::GaveUp })
    }
}
