//! Builds the tree, walks it, and keeps its points.

use super::goal::Goal;
use super::keep::{keep, map_back};
use super::pace::Pace;
use super::walks::{Course, walk_tree};
use crate::engine::Call;
use crate::error::{Error, Result};
use crate::fast::lookahead;
use crate::linalg::factor::Form;
use crate::linalg::isa::{Quad, dispatch};
use crate::linalg::scratch::{Room, Scratch, ScratchSize, array_size, padded};
use crate::problem::points::Points;
use crate::problem::region::Region;
use crate::problem::tolerance::WORST_ERROR;
use crate::reduce::basis::Basis;
use crate::search::best::Best;
use crate::search::constraint::constrained_scratch_size;
use crate::search::in_ellipsoid::InEllipsoid;
use crate::search::tree::Tree;
use crate::settings::Search;
use crate::solve::fence;

/// Above this many unknowns a reduction can ruin a basis, so the points of an unfinished search are
/// audited: their costs are recomputed from the caller's data.
pub const AUDITED_ABOVE: usize = 64;

/// A basis is ruined if it misjudges a point by this share.
const RUINOUS_ERROR: f64 = 1e-2;

pub fn scratch_size(form: Form, n: usize, count: usize, room: Room) -> ScratchSize {
    let in_ellipsoid = constrained_scratch_size(n) + InEllipsoid::scratch_size(n);
    let constraint =
        if form == Form::Standard { in_ellipsoid.max(fence::scratch_size(n)) } else { 0 };
    let walk = (Tree::scratch_size(n, form == Form::Standard) + constraint)
        .max(room.optional(lookahead::scratch_size(form, n)));
    Best::scratch_size(n, count) + walk.max(array_size::<Quad>(n))
}

/// Searches to the end or to the node limit, and sets `points.outcome`.
pub fn search(
    call: &mut Call,
    basis: &Basis,
    goal: Goal,
    points: &mut Points,
    mut scratch: Scratch,
) -> Result<()> {
    if goal.search == Search::Pohst && goal.sq_radius == f64::INFINITY {
        // The first points in zig-zag order give Pohst's order the finite radius it needs.
        let first_points = Goal { search: Search::SchnorrEuchner, ..goal };
        try_search(call, basis, first_points, 0.0, points, scratch.nested())?;
    }
    try_search(call, basis, goal, f64::INFINITY, points, scratch).map(drop)
}

/// Searches within the radius of the points so far, but gives up once the rest of the tree looks
/// larger than `patience` nodes. Returns whether the search is over: complete, at the node limit,
/// or stopped.
pub fn try_search(
    call: &mut Call,
    basis: &Basis,
    goal: Goal,
    patience: f64,
    points: &mut Points,
    mut scratch: Scratch,
) -> Result<bool> {
    basis.check_exact()?;
    let (n, count) = (basis.n(), points.count);
    let mut best = Best::new(padded(n), count, &mut scratch)?;
    let mut sq_radius = goal.sq_radius;
    if points.is_full() {
        // Widened so that this basis finds the known points again, whatever its rounding.
        let known = points.sq_norms[count - 1];
        sq_radius = sq_radius.min(known + 2.0 * WORST_ERROR * (known + basis.resolution()));
    }
    best.reset(sq_radius, goal.margin);

    let unconstrained = matches!(goal.region, Region::All);
    let first_points = if unconstrained { (n + count - 1) as u64 } else { n as u64 * count as u64 };
    // The first points are found even beyond the node limit, so that there is something to return.
    let owed = if points.found == 0 { first_points } else { 0 };
    let limit = call.nodes_left().max(owed);
    call.pulse.note_cost(|| if points.found > 0 { points.sq_norms[0] } else { f64::INFINITY });
    let mut nodes = 0;
    let looked_ahead = if goal.look_ahead && points.is_full() {
        lookahead::attempt(basis, patience, limit, &mut best, &mut nodes, scratch.nested())
    } else {
        None
    };
    let complete = if let Some(complete) = looked_ahead {
        complete
    } else {
        best.reset(sq_radius, goal.margin);
        let pace = Pace {
            first_points,
            owed,
            limit: limit - nodes,
            patience,
            estimate_applies: unconstrained,
        };
        let (complete, walked) = walk_tree(
            basis,
            (goal.walk, Course { region: goal.region, search: goal.search }),
            pace,
            &mut best,
            scratch.nested(),
        )?;
        nodes += walked;
        best.sort();
        complete
    };
    call.report.nodes += nodes;

    let z = scratch.take(n)?;
    dispatch!(basis.cpu, |isa| map_back(isa, basis, &mut best, z))?;
    // Unless the search is complete, its points compete with those of earlier bases.
    let audit = goal.audit.filter(|_| n > AUDITED_ABOVE && !complete);
    let error = audit.map_or(0.0, |audit| best.remeasure(audit, basis.resolution()));
    keep(points, &mut best, goal, complete, basis)?;
    if !(error <= RUINOUS_ERROR) {
        return Err(Error::NotRepresentable);
    }
    Ok(complete || nodes >= limit || call.pulse.is_stopped())
}
