//! Soft output: the least cost with each unknown in each set of values.

use super::boxes::{MOST_ON_STACK, begin};
use super::run::{Batch, Exceptions, run};
use crate::engine::{Call, Engine};
use crate::error::{Outcome, Result, require_size};
use crate::linalg::scratch::{Room, Scratch};
use crate::problem::batch::{Boxes, MOST_VALUES, Sets, members};
use crate::problem::design::Design;
use crate::reduce::ordering::Bounds;
use crate::solve::standard;

/// `costs` is sets by unknowns by problems.
pub fn solve(
    engine: &mut Engine,
    boxes: Boxes,
    sets: Sets,
    costs: &mut [f64],
    exceptions: Exceptions,
) -> Result<()> {
    require_size(!sets.members.is_empty(), c"sets")?;
    let (call, scratch) = begin(engine, boxes)?;
    sets.check(boxes.region, boxes.a.columns)?;
    run(call, &mut Costs { boxes, sets, costs }, boxes.y.columns(), exceptions, scratch);
    Ok(())
}

struct Costs<'a, 'o> {
    boxes: Boxes<'a>,
    sets: Sets<'a>,
    costs: &'o mut [f64],
}

impl Batch for Costs<'_, '_> {
    #[cfg(has_lanes)]
    fn in_lanes(&mut self, call: &mut Call, chunk: &mut crate::problem::batch::Chunk, _: Scratch) {
        crate::fast::lockstep::set_costs(call, self.boxes, self.sets, chunk, self.costs);
    }

    /// Finds the best point, and then solves again with each unknown held at each other value.
    fn alone(&mut self, mut call: Call, problem: usize, mut scratch: Scratch) -> Result<Outcome> {
        let (Boxes { a, y, region }, Sets { members: sets, clip }) = (self.boxes, self.sets);
        let (n, mut scratch) = (a.columns, scratch.nested());
        let design = Design {
            real: None,
            a: a.of_problem(problem, &mut scratch)?,
            y: Some(y.column(problem)),
        };
        let mut on_stack = [0.0; 3 * MOST_ON_STACK];
        let kept = on_stack.get_mut(..3 * n).map_or_else(|| scratch.take(3 * n), Ok)?;
        let (best, bounds) = kept.split_at_mut(n);
        let (lower, upper) = bounds.split_at_mut(n);
        let held = Bounds { lower, upper };
        if !scratch.holds(standard::call_scratch_size(a.rows, n, 1, call.room)) {
            call.room = Room::Least;
        }
        let found =
            standard::solve_in(call.reborrow(), design, region, 1, scratch.nested())?.points;
        best.copy_from_slice(&found.point(0)[..n]);
        let (least, mut outcome) = (found.sq_norms[0], found.outcome);

        (0..n).for_each(|j| (held.lower[j], held.upper[j]) = region.limits(j));
        let own_costs = self.costs[problem * n * sets.len()..].chunks_exact_mut(sets.len());
        for (j, costs) in own_costs.take(n).enumerate() {
            let ((lower, upper), mut by_value) = (region.limits(j), [f64::INFINITY; MOST_VALUES]);
            let (values, best_value) = ((upper - lower) as usize + 1, (best[j] - lower) as usize);
            let without_best = sets.iter().filter(|&set| set >> best_value & 1 == 0 && clip > 0.0);
            for value in members(without_best.fold(0, |all, set| all | set), values) {
                if call.pulse.work(a.factoring_steps()) {
                    self.abandon(problem);
                    return Ok(Outcome::Stopped);
                }
                (held.lower[j], held.upper[j]) = (lower + value as f64, lower + value as f64);
                let region = held.region();
                match standard::solve_in(call.reborrow(), design, region, 1, scratch.nested()) {
                    Ok(it) => {
                        (by_value[value], outcome) =
                            (it.points.sq_norms[0], outcome.and(it.points.outcome))
                    }
                    // The data are valid, so this cost has overflowed.
                    Err(_) => outcome = outcome.and(Outcome::PrecisionLost),
                }
            }
            (held.lower[j], held.upper[j], by_value[best_value]) = (lower, upper, least);
            for (cost, &set) in costs.iter_mut().zip(sets) {
                *cost =
                    members(set, values).map(|value| by_value[value]).fold(least + clip, f64::min);
            }
        }
        Ok(outcome)
    }

    fn abandon(&mut self, problem: usize) {
        let len = self.boxes.a.columns * self.sets.members.len();
        self.costs[problem * len..][..len].fill(f64::NAN);
    }
}
