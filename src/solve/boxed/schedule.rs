//! Which method runs when. `docs/box.md` has the same as a table.
//!
//! `ilsq_without` turns a method off, so that `benches/paths.sh` can show what it is worth.

use super::beam::{self, Beam};
use super::by_level::ByLevel;
use super::method::{Problem, Verdict};
use super::reduced::Reduced;
use super::relaxed::Relaxed;
use super::split::Split;
use super::sweep::RowSweep;
use super::temper::Temper;
use super::tighten::{self, bound_dependent_unknowns, could_tighten, tighten};
use crate::engine::Call;
use crate::error::{Outcome, Result};
use crate::linalg::scratch::{Room, Scratch, ScratchSize};
use crate::problem::contest::Contest;
use crate::problem::design::Design;
use crate::problem::floor::Floor;
use crate::problem::objective::Misfit;
use crate::problem::pattern::is_sparse;
use crate::problem::region::{Region, bounds_scratch_size};
use crate::problem::shortlist::Shortlist;
use crate::problem::ties::Ties;
use crate::reduce::ordering::Bounds;
use crate::solve::filter::Filter;
use crate::solve::meter::{can_pay, cubic_fee};
use Verdict::{GaveUp, Proved, Unfinished};

/// Above this many unknowns, a look for structure costs much less than a factorization.
const LARGE: usize = 64;

/// Each turn has this many times the nodes of the one before, so that restarts cost little.
const TURN_GROWTH: u64 = 8;

/// 32 KiB of stack, for when the context has less than that to spare. The optional methods fit in
/// it for up to about 20 unknowns.
const SMALL_PROBLEM_BLOCKS: usize = 1024;

const ALL_NODES: u64 = u64::MAX;

/// The split, the sweeps and the lighter copy of `temper` are not counted. They use whatever memory
/// is free, and give up if that is too little.
pub fn scratch_size(rows: usize, n: usize, room: Room) -> ScratchSize {
    let problem = Misfit::scratch_size(rows, n) + bounds_scratch_size(n);
    let reduced =
        if rows >= n && n > 1 { room.optional(with_reduced_scratch_size(rows, n)) } else { 0 };
    let without_rank = Floor::scratch_size(rows) + Relaxed::nested_scratch_size(rows, n);
    let in_turns = Relaxed::scratch_size(n) + without_rank.max(reduced);
    problem + ByLevel::scratch_size(rows, n).max(tighten::scratch_size(rows, n)).max(in_turns)
}

fn with_reduced_scratch_size(rows: usize, n: usize) -> ScratchSize {
    Reduced::scratch_size(n)
        + Reduced::nested_scratch_size(rows, n).max(Relaxed::nested_scratch_size(rows, n))
}

/// Fills the empty `list` with the best points of the box.
pub fn solve(
    call: &mut Call,
    design: Design,
    region: Region,
    list: &mut Shortlist,
    mut scratch: Scratch,
) -> Result<Outcome> {
    let (n, mut scratch) = (design.a.columns(), scratch.nested());
    let objective = Misfit::new(call.cpu, design, &mut scratch)?;
    let bounds = Bounds { lower: scratch.take(n)?, upper: scratch.take(n)? };
    (0..n).for_each(|i| (bounds.lower[i], bounds.upper[i]) = region.limits(i));
    // With a resolution of zero nothing counts as a tie. `run` and `ByLevel` set the real one.
    let contest = Contest::new(objective, list, Ties::of_lattice(0.0));
    let mut problem = Problem { design, bounds, contest, has_full_rank: false };
    run(call, &mut problem, scratch)?.outcome(&mut problem.contest, region)
}

fn run<'a>(
    call: &mut Call,
    problem: &mut Problem<'a, '_>,
    mut scratch: Scratch<'a>,
) -> Result<Verdict> {
    let (design, n) = (problem.design, problem.n());
    let (mut split, mut sweep) = (Split { solve }, RowSweep::default());
    let can_relax = can_pay(call, cubic_fee(n) + Relaxed::fee(n));

    let looks_first = n > LARGE && is_sparse(design.a);
    if looks_first {
        problem.contest.ties = Ties::of_design(design, scratch.nested())?;
        let verdict = problem.attempt(&mut split, call, ALL_NODES, scratch.nested());
        // These nodes take about as long as the factorization and the ordering that they may save.
        let nodes = if can_relax { (n as u64).pow(3) / 256 } else { ALL_NODES };
        if verdict != GaveUp {
            return Ok(verdict);
        } else if problem.attempt(&mut sweep, call, nodes, scratch.nested()) == Proved {
            return Ok(Proved);
        }
    }

    // Up to n = 64, the relaxation takes about as long to set up as these nodes do. Beyond that, a
    // tree that has outgrown them is usually far larger still.
    let trial = 500 + ((n as u64).pow(3) / 32).min(128 * n as u64);
    let for_beam = match sweep.is_narrow(n) {
        true if can_relax => beam::reserve(call.nodes_left(), n),
        // A plain search of so long a band ends soon or never, so the beam gets most of the nodes.
        true => call.nodes_left() - call.nodes_left() / 4,
        false => 0,
    };
    let mut opening = ByLevel { nodes: if can_relax { trial } else { ALL_NODES } };
    match problem.attempt(&mut opening, call, call.nodes_left() - for_beam, scratch.nested()) {
        Proved => return Ok(Proved),
        Unfinished if !can_relax || call.nodes_left() == 0 => {
            return Ok(end_with_beam(call, problem, &sweep, None, scratch));
        }
        _ => {}
    }

    problem.contest.ties = Ties::of_design(design, scratch.nested())?;
    if !problem.has_full_rank {
        if let Err(dependence) = bound_dependent_unknowns(call, problem, scratch.nested()) {
            return search_reduced_alone(call, problem, scratch).ok().flatten().ok_or(dependence);
        }
        if !cfg!(ilsq_without = "floor") {
            problem.contest.set_floor(Floor::new(design, &mut scratch)?);
        }
    }
    let verdict = scratch.nested().or_stack::<SMALL_PROBLEM_BLOCKS, _>(|mut scratch| {
        match if looks_first {
            GaveUp
        } else {
            problem.attempt(&mut split, call, ALL_NODES, scratch.nested())
        } {
            GaveUp => search_to_the_end(call, problem, &mut sweep, scratch),
            verdict => Ok(verdict),
        }
    });
    if matches!(verdict, Ok(Proved | Unfinished)) || !problem.has_full_rank {
        return verdict;
    }
    // The relaxation's terms can be out of range, or blur the search, where A's own triangle does not.
    problem.insist(&mut ByLevel { nodes: ALL_NODES }, call, ALL_NODES, scratch)
}

/// Lets the exact methods take turns, and ends with a beam if none of them finishes.
fn search_to_the_end(
    call: &mut Call,
    problem: &mut Problem,
    sweep: &mut RowSweep,
    mut scratch: Scratch,
) -> Result<Verdict> {
    let mut relaxed = Relaxed::new(call.cpu, problem.n(), &mut scratch)?;
    let for_turns = call.nodes_left() - beam::reserve(call.nodes_left(), problem.n());
    let verdict = take_turns(
        &mut call.with_allowance(for_turns),
        problem,
        sweep,
        &mut relaxed,
        scratch.nested(),
    )?;
    if verdict != Unfinished {
        return Ok(verdict);
    }
    Ok(end_with_beam(call, problem, sweep, relaxed.filter(), scratch))
}

/// Spends the last nodes on better points: along the rows of a band, or else along the relaxation.
fn end_with_beam(
    call: &mut Call,
    problem: &mut Problem,
    sweep: &RowSweep,
    relaxation: Option<&Filter>,
    scratch: Scratch,
) -> Verdict {
    // Without full rank, a path's cost on the rows that it has completed says little about it.
    let follows_rows = problem.has_full_rank && sweep.is_narrow(problem.n());
    let verdict = match relaxation {
        _ if call.nodes_left() == 0 => Unfinished,
        _ if follows_rows => problem.attempt(&mut sweep.as_beam(), call, ALL_NODES, scratch),
        Some(relaxation) => problem.attempt(&mut Beam { relaxation }, call, ALL_NODES, scratch),
        None => Unfinished,
    };
    if verdict == Proved { Proved } else { Unfinished }
}

fn take_turns(
    call: &mut Call,
    problem: &mut Problem,
    sweep: &mut RowSweep,
    relaxed: &mut Relaxed,
    mut scratch: Scratch,
) -> Result<Verdict> {
    let (m, n) = (problem.design.a.rows(), problem.n());
    let mut turn = 1000 + 20 * (n as u64).pow(2);
    let may_tighten = !cfg!(ilsq_without = "tighten")
        && !problem.has_full_rank
        && problem.narrow_unknowns() < n
        && could_tighten(problem, scratch.nested())?;
    // Tempering and the row sweep start afresh in each turn, for as long as more nodes might help
    // them.
    let mut temper = Temper { solve };
    let mut may_temper = true;
    let mut may_sweep = match problem.attempt(sweep, call, turn, scratch.nested()) {
        Proved => return Ok(Proved),
        verdict => verdict == Unfinished,
    };
    if sweep.is_narrow(n) && !problem.has_full_rank {
        // In a band without full rank the other searches find poor points. A narrow beam finds
        // better ones, which may reach the floor and end the search.
        problem.attempt(&mut sweep.as_beam(), call, beam::narrowest(n), scratch.nested());
    }
    let mut reduced = None;
    if Reduced::is_promising(problem) && scratch.holds(with_reduced_scratch_size(m, n)) {
        reduced = Reduced::new(call, problem, turn, &mut scratch).ok().flatten();
    }

    loop {
        if may_temper {
            match problem.attempt(&mut temper, call, turn, scratch.nested()) {
                Proved => return Ok(Proved),
                verdict => may_temper = verdict == Unfinished,
            }
        }
        if let Some(method) = &mut reduced {
            let nodes = method.nodes(turn);
            match problem.attempt(method, call, nodes, scratch.nested()) {
                Proved => return Ok(Proved),
                GaveUp => reduced = None,
                Unfinished => {}
            }
        }
        if may_tighten && tighten(problem) {
            relaxed.is_built = false;
        }
        relaxed.prepare(call, problem, scratch.nested())?;
        let is_alone = reduced.is_none() && !may_sweep && !may_temper && !may_tighten;
        let verdict = problem.insist(
            relaxed,
            call,
            if is_alone { ALL_NODES } else { turn },
            scratch.nested(),
        )?;
        if verdict != Unfinished || problem.is_out_of_nodes(call) {
            return Ok(verdict);
        }
        turn = turn.saturating_mul(TURN_GROWTH);
        if may_sweep {
            match problem.attempt(sweep, call, turn, scratch.nested()) {
                Proved => return Ok(Proved),
                verdict => may_sweep = verdict == Unfinished,
            }
        }
    }
}

/// For unbounded unknowns that seem dependent. Integer data may still have full rank, which only
/// the reduction can show. Returns `None` if it does not.
fn search_reduced_alone(
    call: &mut Call,
    problem: &mut Problem,
    mut scratch: Scratch,
) -> Result<Option<Verdict>> {
    if !Reduced::is_promising(problem) {
        return Ok(None);
    }
    let reduced = Reduced::new(call, problem, 0, &mut scratch)?;
    reduced.map(|mut method| problem.insist(&mut method, call, ALL_NODES, scratch)).transpose()
}
