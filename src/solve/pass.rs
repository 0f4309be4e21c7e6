//! One search of a basis as it stands: builds the tree, walks it, and maps the points back.

use super::fence::{self, Fence};
use crate::engine::Call;
use crate::error::{Argument, Error, Outcome, Result};
use crate::fast::lookahead;
use crate::linalg::factor::Form;
use crate::linalg::isa::{Isa, Quad, dispatch};
use crate::linalg::scratch::{Room, Scratch, ScratchSize, array_size, padded};
use crate::problem::points::Points;
use crate::problem::region::{Region, with_boundary};
use crate::problem::tolerance::WORST_ERROR;
use crate::reduce::basis::Basis;
use crate::search::best::Best;
use crate::search::constraint::{Constrained, constrained_scratch_size};
use crate::search::in_ellipsoid::InEllipsoid;
use crate::search::order::{Ascending, Order, ZigZag};
use crate::search::tree::{Collector, Tree};
use crate::settings::Search;

/// What a search looks for.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub region: Region<'a>,
    pub search: Search,
    /// Only points nearer than this count.
    pub sq_radius: f64,
    /// See `Tolerance::margin`.
    pub margin: f64,
    /// Whether the basis is fit for the look-ahead walk.
    pub look_ahead: bool,
    pub walk: Walk,
    pub audit: Option<Audit<'a>>,
}

/// The cost that a search should find at a point, from the caller's own data.
type Audit<'a> = &'a dyn Fn(&[f64]) -> f64;

/// Above this many unknowns a reduction can ruin a basis, so the points of a search are audited.
pub const AUDITED_ABOVE: usize = 64;

/// A basis is ruined if it misjudges a point by this share.
const RUINOUS_ERROR: f64 = 1e-2;

/// Returns whether the walk was complete. It is chosen where the problem's form is known, so that
/// the linker can leave the constrained searches out of a program that has no use for them.
#[derive(Clone, Copy)]
pub struct Walk(fn(&mut Tree, &Basis, Goal, Pace, &mut Best, Scratch) -> Result<bool>);

impl<'a> Goal<'a> {
    pub fn new(region: Region<'a>, search: Search, margin: f64) -> Result<Self> {
        if search == Search::Pohst && !matches!(region, Region::All) {
            return Err(Error::Unsupported(Argument(c"search")));
        }
        Ok(Self { region, walk: Walk(walk_region), ..Self::unconstrained(search, margin) })
    }

    pub fn unconstrained(search: Search, margin: f64) -> Self {
        Self {
            region: Region::All,
            search,
            sq_radius: f64::INFINITY,
            margin,
            look_ahead: false,
            walk: Walk(walk_freely),
            audit: None,
        }
    }
}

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
/// larger than `patience` nodes. Returns whether the search is over: complete, or at the node limit.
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
    let limit = call.nodes_left().max(if points.found == 0 { first_points } else { 0 });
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
        let pace =
            Pace { first_points, limit: limit - nodes, patience, estimate_applies: unconstrained };
        let (complete, walked) = walk_tree(basis, goal, pace, &mut best, scratch.nested())?;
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
    Ok(complete || nodes >= limit)
}

/// Returns whether the walk was complete, and its nodes.
fn walk_tree(
    basis: &Basis,
    goal: Goal,
    pace: Pace,
    best: &mut Best,
    mut scratch: Scratch,
) -> Result<(bool, u64)> {
    let (n, mut scratch) = (basis.n(), scratch.nested());
    let mut tree =
        Tree::new(basis.cpu, basis.form, &basis.factor, 0..n, |i| basis.target[i], &mut scratch)?;
    let complete = goal.walk.0(&mut tree, basis, goal, pace, best, scratch.nested())?;
    Ok((complete, tree.nodes))
}

#[inline(never)]
fn walk_freely(
    tree: &mut Tree,
    _: &Basis,
    goal: Goal,
    pace: Pace,
    best: &mut Best,
    _: Scratch,
) -> Result<bool> {
    if goal.search == Search::Pohst {
        return Ok(pace.enumerate(tree, &mut Ascending, best));
    }
    tree.set_floors(Tree::isolated_cost);
    Ok(pace.enumerate(tree, &mut ZigZag, best))
}

fn walk_region(
    tree: &mut Tree,
    basis: &Basis,
    goal: Goal,
    pace: Pace,
    best: &mut Best,
    mut scratch: Scratch,
) -> Result<bool> {
    let (n, mut scratch) = (basis.n(), scratch.nested());
    Ok(match goal.region {
        Region::All => walk_freely(tree, basis, goal, pace, best, scratch)?,
        Region::Box { .. } => {
            Fence::ByLevel.walk(tree, (basis, 0..n), goal.region, best, pace.limit, scratch)?
        }
        Region::Ellipsoid { alpha } => {
            let relaxed = goal.search == Search::Default;
            let inside =
                InEllipsoid::new(tree, with_boundary(alpha * alpha), relaxed, &mut scratch)?;
            pace.enumerate(tree, &mut Constrained::new(inside, n, &mut scratch)?, best)
        }
    })
}

/// Turns the points from the levels' integers into the caller's unknowns, four at a time.
#[inline(always)]
fn map_back<I: Isa>(isa: I, basis: &Basis, best: &mut Best, z: &mut [Quad]) -> Result<()> {
    for first in (0..best.len()).step_by(4) {
        let ranks = first..best.len().min(first + 4);
        for rank in ranks.clone() {
            z.iter_mut().zip(best.point(rank)).for_each(|(z, integer)| z[rank % 4] = *integer);
        }
        if basis.form == Form::Standard {
            z.reverse();
        }
        basis.journal.undo(isa, basis.form, z)?;
        for rank in ranks {
            basis.map_back(isa, |k| z[k][rank % 4], best.point(rank))?;
        }
        z.fill([0.0; 4]);
    }
    Ok(())
}

fn keep(
    points: &mut Points,
    best: &mut Best,
    goal: Goal,
    complete: bool,
    basis: &Basis,
) -> Result<()> {
    let lost_known_points = best.len() < points.found;
    points.nearest_left_out = best.nearest_left_out;
    points.outcome = match complete {
        false => Outcome::NodeLimit,
        true if lost_known_points => Outcome::PrecisionLost,
        true if best.is_full() => Outcome::Complete,
        true => Outcome::FewerPoints,
    };
    if complete && !lost_known_points {
        points.found = 0;
    }
    points.merge(best);

    let must_be_full = matches!(goal.region, Region::All);
    if goal.sq_radius < f64::INFINITY || points.is_full() || (points.found > 0 && !must_be_full) {
        return Ok(());
    }
    if complete || !matches!(goal.region, Region::Ellipsoid { .. }) {
        // The region does hold enough points, so the walk missed them because distances overflowed.
        return Err(Error::NotRepresentable);
    }
    // The walk met only dead ends, but every ellipsoid holds the origin.
    points.point_mut(0).fill(0.0);
    points.sq_norms[0] = basis.target.iter().zip(basis.factor.d()).map(|(t, d)| d * t * t).sum();
    points.found = 1;
    Ok(())
}

/// When a walk stops to ask whether it should go on.
#[derive(Clone, Copy)]
struct Pace {
    first_points: u64,
    limit: u64,
    patience: f64,
    /// The Gaussian heuristic knows nothing of constraints.
    estimate_applies: bool,
}

impl Pace {
    /// Returns whether the walk was complete.
    fn enumerate(self, tree: &mut Tree, order: &mut impl Order, best: &mut Best) -> bool {
        let mut pause = if self.patience.is_finite() { self.first_points } else { self.limit };
        while !tree.enumerate(order, best, pause.min(self.limit)) {
            let spent = (tree.nodes - self.first_points.min(tree.nodes)) as f64;
            let left = if self.estimate_applies {
                tree.expected_nodes(best.sq_radius()) - spent
            } else {
                0.0
            };
            if tree.nodes >= self.limit || left.max(spent / 2.0) >= self.patience {
                return false;
            }
            pause = tree.nodes + self.patience as u64 + 1;
        }
        true
    }
}
