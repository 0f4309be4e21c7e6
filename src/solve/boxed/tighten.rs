//! Bound propagation: cuts off the values at which one row alone would cost more than the worst
//! listed point.
//!
//! Without full rank a wide box has far too many points to search, and the rows often rule out
//! most. For example, no term of a sum of non-negative terms can exceed the total.

use super::method::Problem;
use crate::engine::Call;
use crate::error::{Error, Result};
use crate::linalg::qr::Qr;
use crate::linalg::scalar::{ceil, clamp, floor, sqrt, sum_error};
use crate::linalg::scratch::{Scratch, ScratchSize};
use crate::problem::design::{Design, check_rows};
use crate::reduce::ordering::Bounds;

/// One bound can tighten another, so the rows are gone through up to this many times.
const PASSES: usize = 8;

pub fn scratch_size(rows: usize, n: usize) -> ScratchSize {
    Qr::scratch_size(rows, n)
}

/// Returns whether a bound moved.
pub fn tighten(problem: &mut Problem) -> bool {
    let Some(worst) = problem.contest.worst() else { return false };
    (0..PASSES).take_while(|_| cut(problem.design, worst.high, &mut problem.bounds)).count() > 0
}

/// Whether even an exact fit would move a bound.
pub fn could_tighten(problem: &Problem, mut scratch: Scratch) -> Result<bool> {
    let Bounds { lower, upper } = &problem.bounds;
    let mut copy = Bounds { lower: scratch.take_copy(lower)?, upper: scratch.take_copy(upper)? };
    Ok(cut(problem.design, 0.0, &mut copy))
}

/// Gives bounds to the unknowns that lack one, where the rows imply it. Refuses a dependence among
/// those that still do, since they might then have no best value.
pub fn bound_dependent_unknowns(
    call: &Call,
    problem: &mut Problem,
    mut scratch: Scratch,
) -> Result<()> {
    let n = problem.n();
    let Some(open) = (0..n).find(|&i| !problem.bounds.region().is_bounded(i)) else {
        return Ok(());
    };
    if check_unbounded_rank(call, problem, scratch.nested()).is_ok() {
        return Ok(());
    }
    // Any feasible points give a first radius. These start at the point nearest to zero, and step
    // along an unbounded unknown.
    let mut nested = scratch.nested();
    let (x, bounds) = (nested.take_padded(n)?, &problem.bounds);
    (0..n).for_each(|i| x[i] = clamp(0.0, bounds.lower[i], bounds.upper[i]));
    let step = if bounds.upper[open] - x[open] > x[open] - bounds.lower[open] { 1.0 } else { -1.0 };
    for _ in 0..problem.contest.list.capacity() {
        problem.contest.offer(x)?;
        x[open] += step;
    }
    tighten(problem);
    check_unbounded_rank(call, problem, scratch)
}

fn check_unbounded_rank(call: &Call, problem: &Problem, mut scratch: Scratch) -> Result<()> {
    let (a, region) = (problem.design.a, problem.bounds.region());
    let unbounded = || (0..a.columns()).filter(|&i| !region.is_bounded(i));
    check_rows(a.rows(), unbounded().count())?;
    let mut qr = Qr::new(call.cpu, a.rows(), unbounded().count(), &mut scratch)?;
    unbounded().enumerate().for_each(|(k, i)| qr.column_mut(k).copy_from_slice(a.column(i)));
    qr.factor(usize::MAX);
    let condition = qr.condition();
    let dependent = qr.dependent_column(condition).and_then(|k| unbounded().nth(k));
    dependent.map_or(Ok(()), |i| Err(Error::RankDeficient(i)))
}

/// The least that a row's terms add up to within the bounds. Some may be infinite.
#[derive(Clone, Copy, Default)]
struct LeastSum {
    finite_sum: f64,
    /// The sum of the finite terms' magnitudes, which its rounding error grows with.
    size: f64,
    infinite_terms: usize,
}

impl LeastSum {
    fn add(&mut self, term: f64) {
        if term.is_finite() {
            (self.finite_sum, self.size) = (self.finite_sum + term, self.size + term.abs());
        } else {
            self.infinite_terms += 1;
        }
    }

    /// The sum of the other terms, if that is finite.
    fn without(self, term: f64) -> Option<f64> {
        let others_are_finite = self.infinite_terms == usize::from(!term.is_finite());
        let own = if term.is_finite() { term } else { 0.0 };
        (others_are_finite && self.size.is_finite()).then_some(self.finite_sum - own)
    }
}

/// One pass over the rows. Returns whether a bound moved.
fn cut(design: Design, sq_radius: f64, bounds: &mut Bounds) -> bool {
    let (a, mut moved) = (design.a, false);
    // A residual below the square root of the least normal number may have been squared to zero.
    let (radius, error) = (sqrt(sq_radius + f64::MIN_POSITIVE), sum_error(a.columns()));
    for (i, &y) in design.y.unwrap_or_default().iter().enumerate() {
        // |row·x − y| ≤ radius is two inequalities: sign·row·x ≤ sign·y + radius.
        for sign in [1.0, -1.0] {
            let entries = (0..a.columns()).map(|j| (j, sign * a.at(i, j))).filter(|it| it.1 != 0.0);
            let least_term = |bounds: &Bounds, j: usize, entry: f64| {
                entry * if entry > 0.0 { bounds.lower[j] } else { bounds.upper[j] }
            };
            let mut least = LeastSum::default();
            entries.clone().for_each(|(j, entry)| least.add(least_term(bounds, j, entry)));
            let most = sign * y + radius + error * (radius + y.abs() + least.size);
            for (j, entry) in entries {
                let Some(others) = least.without(least_term(bounds, j, entry)) else { continue };
                let limit = (most - others) / entry;
                if entry > 0.0 && limit < bounds.upper[j] {
                    (bounds.upper[j], moved) = (floor(limit), true);
                } else if entry < 0.0 && limit > bounds.lower[j] {
                    (bounds.lower[j], moved) = (ceil(limit), true);
                }
            }
        }
    }
    moved
}
