//! The sets of ambiguities that an epoch tries in turn, within one node limit.

use super::ambiguities::Ambiguities;
use super::judge::{Evidence, Judge, is_hopeless};
use super::posterior::Distances;
use crate::engine::{Call, Engine};
use crate::error::{Outcome, Result, check_count, require_size};
use crate::linalg::cholesky::Inverse;
use crate::linalg::scratch::{Room, Scratch, ScratchSize};
use crate::linalg::view::Matrix;
use crate::problem::points::{Points, Shape};
use crate::search::best::Best;
use crate::settings::Search;
use crate::solve::quadratic;

/// A subset of z whose bootstrapped success rate is below this has no real chance of passing.
const LEAST_SUCCESS_RATE: f64 = 0.5;

/// The first attempt at the whole set, and at a subset, gets at most one in this many of the nodes
/// left. So hopeless sets leave nodes for the strong ones after them.
pub const WHOLE_PORTION: u64 = 4;
pub const SUBSET_PORTION: u64 = 32;

/// Receives the evidence for a set that will be accepted, and the solve's factor of W. A solve that
/// cannot lend its factor does not call it.
pub type OnAcceptance<'a> = &'a mut dyn FnMut(&Evidence, &mut dyn Inverse);

pub struct Trials<'e> {
    pub call: Call<'e>,
    pub judge: Judge,
    /// The first reason why some set could not be judged.
    pub outcome: Outcome,
}

impl<'e> Trials<'e> {
    /// What `try_ambiguities` needs.
    pub fn scratch_size(n: usize, room: Room) -> ScratchSize {
        quadratic::scratch_size(n, 2, room)
    }

    pub fn new(mut call: Call<'e>, n: usize) -> Self {
        call.settings.search = Search::Default;
        Self { judge: Judge::new(call.settings.acceptance, n), call, outcome: Outcome::Complete }
    }

    /// Solves for a set of the caller's own ambiguities, and judges it. Returns the evidence and
    /// whether it was accepted. If so, its integers are in `x`.
    pub fn try_ambiguities(
        &mut self,
        (w, x_hat): (Matrix, &[f64]),
        portion: u64,
        x: &mut [f64],
        mut on_acceptance: Option<OnAcceptance>,
        mut scratch: Scratch,
    ) -> Result<(Evidence, bool)> {
        let n = w.rows();
        let mut points = Points::new(n, 2, &mut scratch)?;
        let mut solve = |call: Call, points: &mut Points| {
            find_evidence(
                call,
                &self.judge,
                (w, x_hat),
                points,
                &mut on_acceptance,
                scratch.nested(),
            )
        };
        // A short attempt comes first. Only a set that it shows not to be hopeless gets the other nodes,
        // less a reserve for the subsets.
        let (enough_if_easy, first_share) =
            (10_000 + 50 * (n * n) as u64, self.call.nodes_left() / portion);
        let (mut evidence, given_up) =
            solve(self.call.with_allowance(enough_if_easy.min(first_share)), &mut points)?;
        if points.outcome == Outcome::NodeLimit && !given_up && self.call.nodes_left() > 0 {
            let has_subsets = self.call.settings.acceptance.min_fixed < n;
            let reserve = if has_subsets { self.call.nodes_left() / 8 } else { 0 };
            (evidence, _) =
                solve(self.call.with_allowance(self.call.nodes_left() - reserve), &mut points)?;
        }

        if points.outcome != Outcome::Complete {
            // More nodes would not help a hopeless set. So it is not reported as unfinished, unless the
            // caller's limit cut even the short attempt.
            if !(given_up && enough_if_easy <= first_share) {
                self.outcome = self.outcome.and(points.outcome);
            }
            self.judge.skip();
            return Ok((evidence, false));
        }
        let accepted = self.judge.accepts(&evidence);
        if accepted {
            x[..n].copy_from_slice(&points.point(0)[..n]);
        }
        Ok((evidence, accepted))
    }
}

/// The best `count` points, and whether an epoch's first trial would accept the first of them.
pub fn solve_and_judge<'e>(
    engine: &'e mut Engine,
    w: Matrix,
    x_hat: &[f64],
    count: usize,
) -> Result<(Points<'e>, bool)> {
    let n = w.order()?;
    check_count(count)?;
    require_size(count >= 2, c"m")?;
    let (call, mut scratch) =
        engine.begin_elastic(|room| quadratic::scratch_size(n, count, room))?;
    let Trials { call, mut judge, .. } = Trials::new(call, n);
    let mut points = Points::new(n, count, &mut scratch)?;
    let (evidence, _) = find_evidence(call, &judge, (w, x_hat), &mut points, &mut None, scratch)?;
    let accepted = points.outcome == Outcome::Complete && judge.accepts(&evidence);
    Ok((points, accepted))
}

/// Fills `points`, which holds at least two. Returns what the best two say, and whether the search
/// met its limit on a hopeless set. It is inlined because its frame would add to firmware's peak stack.
#[inline(always)]
fn find_evidence(
    call: Call,
    judge: &Judge,
    (w, x_hat): (Matrix, &[f64]),
    points: &mut Points,
    on_acceptance: &mut Option<OnAcceptance>,
    scratch: Scratch,
) -> Result<(Evidence, bool)> {
    let (mut latest, mut first_norms) = (None, None);
    // The solve reduces only as far as its search needs, so the model may be stronger than its D
    // shows. Returning false asks for a further reduction, which pays only if it could change the verdict.
    let mut inspect = |points: &Points, shape: Shape| {
        let [best, second] = [0, 1].map(|rank| points.sq_norms[rank]);
        first_norms.get_or_insert([best, second]);
        let distances = Distances { best, second, apart: shape.sq_separation };
        let seen = Evidence::new(shape.variances, distances);
        latest = Some((seen, points.outcome == Outcome::NodeLimit && is_hopeless(shape.variances)));
        if points.outcome != Outcome::Complete || !judge.is_convincing(&seen) {
            return true;
        }
        let is_accepted = judge.is_affordable(&seen);
        if let (true, Some(regress), Some(inverse)) =
            (is_accepted, &mut *on_acceptance, shape.inverse)
        {
            regress(&seen, inverse);
        }
        is_accepted
    };
    quadratic::find_points(call, w, x_hat, points, Some(&mut inspect), scratch)?;
    // A further reduction can move the solve from `fast::band` to the general path, which rounds
    // differently. Keeping the first norms makes them equal those of a plain solve.
    if let (Some(norms), Outcome::Complete) = (first_norms, points.outcome) {
        points.sq_norms[..2].copy_from_slice(&norms);
    }
    Ok(latest.expect("every solve is inspected"))
}

/// Tries the most precise levels of `float`, ever fewer of them. Returns the number that `judge`
/// accepted and their evidence, with their integers in `z`.
pub fn try_levels(
    float: &mut Ambiguities,
    judge: &mut Judge,
    z: &mut [f64],
    mut scratch: Scratch,
) -> Result<Option<(usize, Evidence)>> {
    let (mut best, settings) = (Best::new(z.len(), 2, &mut scratch)?, float.call.settings);
    let largest = float.reliable_levels(LEAST_SUCCESS_RATE).min(float.n() - 1);
    let mut unfinished = Outcome::Complete;
    for size in thinned((settings.acceptance.min_fixed..=largest).rev()) {
        let left = settings.node_limit.saturating_sub(float.call.report.nodes);
        if left == 0 || float.call.pulse.is_stopped() {
            unfinished = Outcome::NodeLimit;
            break;
        }
        float.call.settings.node_limit = settings.node_limit - left / 2;
        float.find_best(&[], size, &mut best, scratch.nested())?;
        if float.outcome != Outcome::Complete {
            unfinished = core::mem::take(&mut float.outcome);
            continue;
        }
        let factor = &float.basis().factor;
        z.copy_from_slice(best.point(1));
        z.iter_mut().zip(best.point(0)).for_each(|(second, best)| *second -= *best);
        factor.to_innovations(&mut z[..size]);
        let apart = z[..size].iter().zip(factor.d()).map(|(step, d)| step * step / d).sum();
        let distances = Distances { best: best.sq_distance(0), second: best.sq_distance(1), apart };
        let evidence = Evidence::new(&factor.d()[..size], distances);
        if judge.accepts(&evidence) {
            z.copy_from_slice(best.point(0));
            return Ok(Some((size, evidence)));
        }
    }
    float.outcome = unfinished;
    Ok(None)
}

/// The first 16 sizes, and then steps that double after every 8, so that even a very large set has
/// few subsets to try.
pub fn thinned(mut sizes: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
    (0_usize..).map_while(move |tried| sizes.nth((1 << (tried / 8).saturating_sub(1)) - 1))
}
