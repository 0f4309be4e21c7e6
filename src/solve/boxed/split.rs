//! Solves the parts that share no row one by one, and combines their points.

use super::method::{Method, Problem, Solver, Verdict};
use crate::engine::Call;
use crate::error::{Outcome, Result};
use crate::linalg::extended::Extended;
use crate::linalg::scalar::square;
use crate::linalg::scratch::{Scratch, padded};
use crate::linalg::view::Matrix;
use crate::problem::design::Design;
use crate::problem::pattern::{Parts, is_sparse};
use crate::problem::region::Region;
use crate::problem::shortlist::Shortlist;
use crate::problem::tolerance::VISIBLE_SHARE;

pub struct Split {
    pub solve: Solver,
}

impl Method for Split {
    fn applies(&self, problem: &Problem) -> bool {
        !cfg!(ilsq_without = "split") && is_sparse(problem.design.a)
    }

    fn run(
        &mut self,
        call: &mut Call,
        problem: &mut Problem,
        mut scratch: Scratch,
    ) -> Result<Verdict> {
        let parts = Parts::new(problem.design.a, &mut scratch)?;
        // Rows of zeros are in no part, and only add a constant. A single part is solved in a copy
        // without them only if that constant's rounding could matter. That copy has no constant, so it
        // is never copied again, even if the product on the right underflows.
        let rows = parts.of_row.iter().zip(problem.design.y.unwrap_or_default());
        let constant: f64 = rows.filter(|it| it.0.is_none()).map(|it| square(*it.1)).sum();
        if parts.names().count() == 1
            && f64::EPSILON * constant <= VISIBLE_SHARE * problem.contest.ties.resolution
        {
            return Ok(Verdict::GaveUp);
        }
        let (n, count) = (problem.n(), problem.contest.list.capacity());
        let mut combined = Combined::new(n, count, &mut scratch)?;
        let (mut parts_left, mut outcome) = (parts.names().count() as u64, Outcome::Complete);
        for part in parts.names() {
            // Parts differ in how hard they are, so less than a quarter of the nodes is kept back
            // for the later ones.
            let kept_back = call.nodes_left() / 4 / parts_left * (parts_left - 1);
            let mut call = call.with_allowance(call.nodes_left() - kept_back);
            let mut scratch = scratch.nested();
            let mut list = Shortlist::new(parts.columns(part).count(), count, &mut scratch)?;
            match self.solve_part(&mut call, problem, (&parts, part), &mut list, scratch)? {
                Outcome::FewerPoints => {}
                of_part => outcome = outcome.and(of_part),
            }
            combined.add(parts.columns(part), &mut list);
            parts_left -= 1;
        }
        combined.enter(problem, outcome == Outcome::Complete)?;
        Ok(match outcome {
            Outcome::Complete => Verdict::Proved,
            Outcome::NodeLimit => Verdict::Unfinished,
            _ => Verdict::GaveUp,
        })
    }
}

impl Split {
    fn solve_part(
        &self,
        call: &mut Call,
        problem: &Problem,
        (parts, part): (&Parts, usize),
        list: &mut Shortlist,
        mut scratch: Scratch,
    ) -> Result<Outcome> {
        let (Design { a, y, .. }, bounds) = (problem.design, &problem.bounds);
        // A column of zeros gets one row of zeros.
        let (m, n) = (parts.rows(part).count().max(1), parts.columns(part).count());
        let (entries, targets): (&mut [f64], &mut [f64]) = (scratch.take(m * n)?, scratch.take(m)?);
        let (lower, upper): (&mut [f64], &mut [f64]) = (scratch.take(n)?, scratch.take(n)?);
        for (k, j) in parts.columns(part).enumerate() {
            entries[k * m..].iter_mut().zip(parts.rows(part)).for_each(|(it, i)| *it = a.at(i, j));
            (lower[k], upper[k]) = (bounds.lower[j], bounds.upper[j]);
        }
        targets.iter_mut().zip(parts.rows(part)).for_each(|(it, i)| *it = y.unwrap_or_default()[i]);
        let design =
            Design { real: None, a: Matrix::new(a.name, entries, m, n, m), y: Some(targets) };
        call.pulse.aside(|| (self.solve)(call, design, Region::Box { lower, upper }, list, scratch))
    }
}

/// The best points of the parts so far, taken together.
struct Combined<'s> {
    best: &'s mut [f64],
    /// Each point as its difference from `best`, with its extra cost. So adding a part leaves
    /// unchanged the entries that use that part's best point.
    detours: Shortlist<'s>,
    x: &'s mut [f64],
}

impl<'s> Combined<'s> {
    fn new(n: usize, count: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        let (best, x) = (scratch.take(padded(n))?, scratch.take(padded(n))?);
        let mut detours = Shortlist::new(n, count, scratch)?;
        detours.insert(x, Extended::default());
        Ok(Self { best, detours, x })
    }

    /// Combines each detour so far with each of the part's points. A detour may be pushed out of
    /// the list before it is combined. That loses nothing, because its combinations cost even more.
    fn add(&mut self, columns: impl Iterator<Item = usize> + Clone, part: &mut Shortlist) {
        let mut ranked = part.ranked();
        let Some((best, least)) = ranked.next() else { return };
        columns.clone().zip(best).for_each(|(j, &x)| self.best[j] = x);
        for slot in 0..self.detours.len() {
            let (detour, extra) = self.detours.in_slot(slot);
            let with = |value: Extended| extra.plus(value.minus(least));
            let is_wanted = |detours: &Shortlist, value: Extended| {
                detours.worst().is_none_or(|(_, worst)| with(value) < worst)
            };
            let second_is_wanted =
                ranked.clone().next().is_some_and(|it| is_wanted(&self.detours, it.1));
            if !second_is_wanted || columns.clone().any(|j| detour[j] != 0.0) {
                continue;
            }
            self.x.copy_from_slice(detour);
            for (point, value) in ranked.clone() {
                columns.clone().enumerate().for_each(|(k, j)| self.x[j] = point[k] - best[k]);
                if !self.detours.insert(self.x, with(value)) {
                    break;
                }
            }
        }
    }

    /// Offers the points to the contest. If they are `proved` they replace its own, which a large
    /// constant could make look as good.
    fn enter(mut self, problem: &mut Problem, proved: bool) -> Result<()> {
        if proved {
            problem.contest.restart();
        }
        for (detour, _) in self.detours.ranked() {
            (0..self.x.len()).for_each(|j| self.x[j] = self.best[j] + detour[j]);
            if proved {
                problem.contest.add_winner(self.x)?
            } else {
                _ = problem.contest.offer(self.x)?
            }
        }
        Ok(())
    }
}
