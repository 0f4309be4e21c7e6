//! Each method alone on the structured families, judged in exact arithmetic. The schedule would
//! solve nearly all of these small problems with its first method.

use super::beam::Beam;
use super::by_level::ByLevel;
use super::method::{Method, Problem, Verdict};
use super::reduced::Reduced;
use super::relaxed::Relaxed;
use super::schedule::solve;
use super::split::Split;
use super::sweep::RowSweep;
use super::tighten::{bound_dependent_unknowns, tighten};
use crate::Context;
use crate::engine::Call;
use crate::error::{Outcome, Result};
use crate::for_tests::box_cases::BoxCase;
use crate::for_tests::families::{self, Form};
use crate::for_tests::oracle::{self, Claim};
use crate::for_tests::random::Random;
use crate::for_tests::{AMPLE_BYTES, Matrix, contents_of, design_of, in_call, padded_point};
use crate::linalg::scratch::Scratch;
use crate::problem::contest::Contest;
use crate::problem::floor::Floor;
use crate::problem::objective::Misfit;
use crate::problem::region::Region;
use crate::problem::shortlist::Shortlist;
use crate::problem::ties::Ties;
use crate::reduce::ordering::Bounds;

const PROBLEMS: u64 = 1500;
const NODES: u64 = 20_000;

struct Trial {
    seed: u64,
    count: usize,
    case: BoxCase,
    exact: families::Problem,
}

impl Trial {
    fn new(seed: u64) -> Self {
        let exact = families::small(Form::Box, seed).problem;
        Self { seed, count: 1 + seed as usize % 6, case: exact.clone().into_box_case(), exact }
    }

    fn region(&self) -> Region<'_> {
        Region::Box { lower: self.case.lower.as_slice(), upper: self.case.upper.as_slice() }
    }

    /// Sets the problem up as the schedule does for its later methods, but without any points.
    fn pose<T>(
        &self,
        work: impl for<'a> FnOnce(&mut Call, &mut Problem<'a, '_>, Scratch<'a>) -> T,
    ) -> T {
        in_call(AMPLE_BYTES, |mut call, mut scratch| {
            let (design, n) = (design_of(&self.case.a, &self.case.y), self.case.a.ncols());
            let mut list = Shortlist::new(n, self.count, &mut scratch).unwrap();
            let objective = Misfit::new(call.cpu, design, &mut scratch).unwrap();
            let (lower, upper) = (self.case.lower.map(f64::ceil), self.case.upper.map(f64::floor));
            let [lower, upper] = [lower, upper].map(|it| scratch.take_copy(it.as_slice()).unwrap());
            let ties = Ties::of_design(design, scratch.nested()).unwrap();
            let (bounds, contest) =
                (Bounds { lower, upper }, Contest::new(objective, &mut list, ties));
            let mut problem = Problem { design, bounds, contest, has_full_rank: false };
            work(&mut call.with_allowance(NODES), &mut problem, scratch)
        })
    }

    /// Half of the trials start from a few poor points, as an earlier method would leave them.
    fn offer_earlier_points(&self, problem: &mut Problem) {
        let mut random = Random::new(self.seed);
        for _ in 0..random.size(0, 1) * random.size(1, 8) {
            let within = |(&lower, &upper): (&f64, &f64)| {
                (0.0_f64.clamp(lower, upper) + random.integer(3)).clamp(lower, upper)
            };
            let Bounds { lower, upper } = &problem.bounds;
            let x: Vec<f64> = lower.iter().zip(&**upper).map(within).collect();
            problem.contest.offer(&padded_point(&x)).unwrap();
        }
    }

    /// Returns whether the oracle could check the whole claim.
    #[track_caller]
    fn assert_right(&self, (points, sq_norms): &(Matrix, Vec<f64>), claim: Claim) -> bool {
        let verdict = oracle::judge(&self.exact, points, sq_norms, claim).unwrap_or_else(|fault| {
            panic!("seed {}, {claim:?}\n{}{points}{sq_norms:?}\n{fault}", self.seed, self.exact)
        });
        verdict == oracle::Verdict::Right
    }

    /// The best `count` points, if the whole solver finds them and the oracle confirms them.
    fn best_points(&self, count: usize) -> Option<Matrix> {
        let (BoxCase { a, y, lower, upper }, mut context) = (&self.case, Context::new());
        context.set_node_limit(NODES).unwrap();
        let found = context.solve_box(a, y, lower, upper, count).ok()?;
        let best = (found.points, found.sq_norms.as_slice().to_vec());
        (found.outcome == Outcome::Complete && self.assert_right(&best, Claim::Best(count)))
            .then_some(best.0)
    }
}

/// Runs a method, whether or not the schedule would think it worth a try.
type Forced = fn(&mut Call, &mut Problem, Scratch) -> Result<Verdict>;

#[track_caller]
fn assert_share(least: f64, holds: impl Fn(&Trial) -> bool) {
    let held = (0..PROBLEMS).map(Trial::new).filter(holds).count();
    println!("{held} of {PROBLEMS}");
    assert!(held as f64 >= least * PROBLEMS as f64, "only {held} of {PROBLEMS}");
}

/// Checks whatever the method returns. Returns whether that was a proof which the oracle confirmed.
fn proves(trial: &Trial, method: Forced) -> bool {
    trial.pose(|call, problem, scratch| {
        trial.offer_earlier_points(problem);
        let (_, earlier) = contents_of(problem.contest.list, problem.n());
        let verdict = method(call, problem, scratch);
        let found = contents_of(problem.contest.list, problem.n());
        let is_kept = |(rank, &before): (usize, &f64)| found.1[rank] <= before * (1.0 + 1e-9);
        assert!(earlier.iter().enumerate().all(is_kept), "seed {}: a point was lost", trial.seed);
        let claim = match verdict.and_then(|it| it.outcome(&mut problem.contest, trial.region())) {
            Ok(Outcome::Complete) => Claim::Best(trial.count),
            Ok(Outcome::FewerPoints) => Claim::FewerThan(trial.count),
            _ => Claim::Unproved,
        };
        trial.assert_right(&found, claim) && claim != Claim::Unproved
    })
}

/// Whether a method that starts without points returns the best one, proved or not.
fn finds_the_best_point(trial: &Trial, method: Forced) -> bool {
    trial.pose(|call, problem, scratch| {
        let ran = method(call, problem, scratch).is_ok();
        let (points, sq_norms) = contents_of(problem.contest.list, problem.n());
        let is_best = || {
            let first = points.columns(0, 1).into();
            oracle::check(&trial.exact, &first, &sq_norms[..1], Claim::Best(1)).is_ok()
        };
        ran && !sq_norms.is_empty() && is_best()
    })
}

fn relaxation<'s>(
    call: &mut Call,
    problem: &mut Problem,
    scratch: &mut Scratch<'s>,
) -> Result<Relaxed<'s>> {
    if !problem.has_full_rank {
        bound_dependent_unknowns(call, problem, scratch.nested())?;
    }
    let mut relaxed = Relaxed::new(call.cpu, problem.n(), scratch)?;
    relaxed.prepare(call, problem, scratch.nested())?;
    Ok(relaxed)
}

#[test]
fn the_search_by_level_proves_only_the_best_points() {
    let by_level: Forced = |call, problem, scratch| {
        problem.insist(&mut ByLevel { nodes: NODES }, call, NODES, scratch)
    };
    assert_share(0.58, |trial| proves(trial, by_level));
}

#[test]
fn the_relaxed_search_proves_only_the_best_points() {
    let relaxed: Forced = |call, problem, mut scratch| {
        relaxation(call, problem, &mut scratch)?.run(call, problem, scratch)
    };
    assert_share(0.96, |trial| proves(trial, relaxed));
}

#[test]
fn the_relaxed_search_that_knows_of_full_rank_proves_only_the_best_points() {
    let relaxed: Forced = |call, problem, mut scratch| {
        problem.attempt(&mut ByLevel { nodes: 0 }, call, 0, scratch.nested());
        if !problem.has_full_rank {
            return Ok(Verdict::GaveUp);
        }
        relaxation(call, problem, &mut scratch)?.run(call, problem, scratch)
    };
    assert_share(0.58, |trial| proves(trial, relaxed));
}

#[test]
fn the_reduced_search_proves_only_the_best_points() {
    let reduced: Forced = |call, problem, mut scratch| {
        if problem.design.a.rows() < problem.n() {
            return Ok(Verdict::GaveUp);
        }
        let method = Reduced::new(call, problem, NODES, &mut scratch)?;
        method.map_or(Ok(Verdict::GaveUp), |mut method| method.run(call, problem, scratch))
    };
    assert_share(0.28, |trial| proves(trial, reduced));
}

#[test]
fn the_split_proves_only_the_best_points() {
    let split: Forced = |call, problem, scratch| Split { solve }.run(call, problem, scratch);
    assert_share(0.16, |trial| proves(trial, split));
}

#[test]
fn the_exact_sweep_proves_only_the_best_points() {
    let sweep: Forced = |call, problem, scratch| RowSweep::default().run(call, problem, scratch);
    assert_share(0.58, |trial| proves(trial, sweep));
}

/// So narrow that most problems lose paths.
const BEAM_WIDTH: u64 = 8;

#[test]
fn the_beam_along_the_rows_returns_good_points_and_no_false_proof() {
    let beam: Forced = |call, problem, scratch| {
        let mut sweep = RowSweep::default().as_beam();
        sweep.run(&mut call.with_allowance(BEAM_WIDTH * problem.n() as u64), problem, scratch)
    };
    assert_share(0.24, |trial| proves(trial, beam));
    assert_share(0.66, |trial| finds_the_best_point(trial, beam));
}

#[test]
fn the_beam_along_the_relaxation_returns_good_points_and_no_proof() {
    let beam: Forced = |call, problem, mut scratch| {
        let relaxed = relaxation(call, problem, &mut scratch)?;
        let call = &mut call.with_allowance(BEAM_WIDTH * problem.n() as u64);
        Beam { relaxation: relaxed.filter().unwrap() }.run(call, problem, scratch)
    };
    assert_share(1.0, |trial| !proves(trial, beam));
    assert_share(0.93, |trial| finds_the_best_point(trial, beam));
}

/// The list holds the best points themselves, which gives the tightest bounds there can be, or the
/// ones that follow them.
#[test]
fn tightening_never_cuts_off_one_of_the_best_points() {
    assert_share(0.59, |trial| {
        let skipped = trial.seed as usize / 6 % 3;
        let Some(best) = trial.best_points(skipped + trial.count) else { return false };
        trial.pose(|_, problem, _| {
            for x in best.column_iter().skip(skipped) {
                problem.contest.offer(&padded_point(x.as_slice())).unwrap();
            }
            let moved = tighten(problem);
            let is_inside = best.column_iter().all(|x| problem.bounds.region().holds(x.as_slice()));
            assert!(is_inside, "seed {}\n{}{best}", trial.seed, trial.exact);
            moved
        })
    });
}

/// The points come worst first, so the floor sees each near miss as the last of a full list.
#[test]
fn the_floor_is_reached_only_by_the_best_points() {
    assert_share(0.11, |trial| {
        let Some(best) = trial.best_points(trial.count + 3) else { return false };
        trial.pose(|_, problem, mut scratch| {
            problem.contest.set_floor(Floor::new(problem.design, &mut scratch).unwrap());
            let is_won = best.as_slice().rchunks(problem.n()).any(|x| {
                problem.contest.offer(&padded_point(x)).unwrap();
                problem.contest.is_won()
            });
            let found = contents_of(problem.contest.list, problem.n());
            is_won && trial.assert_right(&found, Claim::Best(trial.count))
        })
    });
}
