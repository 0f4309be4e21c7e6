//! A search in which the walk only proposes points, and the caller's objective ranks them.
//!
//! If the walk's rounding errors (its blur) are large, it is sharpened in two steps. Aiming moves
//! the origin to the best point and recomputes the target there. Pinning fixes the heavy levels at
//! the root, if no good point can differ from the origin in them. Their cost is then a constant,
//! whose rounding no longer affects the other levels.

use super::fence::{self, Fence};
use super::horizons::Horizons;
use super::judge::{Gauge, Halt, Judge};
use crate::engine::Call;
use crate::error::{Error, Outcome, Result};
use crate::linalg::factor::Form;
use crate::linalg::scalar::sqrt;
use crate::linalg::scratch::{Scratch, ScratchSize, padded, vector_size};
use crate::problem::aim::{self, aim};
use crate::problem::blur::{Blur, Provenance};
use crate::problem::contest::Contest;
use crate::problem::mapped_box;
use crate::problem::region::Region;
use crate::problem::tolerance::VISIBLE_SHARE;
use crate::reduce::basis::Basis;
use crate::search::tree::{Collector, Path, Tree};
use crate::search::watch::Watch;
use core::ops::Range;

/// A level is heavy if a step there costs at least this share of the radius.
const HEAVY_SHARE: f64 = 1e-6;

/// The walk over the heavy levels gets this many nodes for each.
const NODES_TO_PIN: u64 = 64;

/// What a search of the standard form needs beside the basis.
pub fn scratch_size(n: usize) -> ScratchSize {
    let order = fence::scratch_size(n).max(Watch::scratch_size(n));
    let others = aim::scratch_size(n).max(Blur::scratch_size(n)).max(mapped_box::scratch_size(n));
    2 * vector_size(n) + others.max(Tree::scratch_size(n, true) + order)
}

/// How a search for a contest ended.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Verdict {
    /// No point is missing from the list.
    Proved,
    /// More nodes might prove it.
    Unfinished,
    /// Rounding errors or lack of memory prevent a proof, or the method does not apply. More nodes
    /// would not help.
    GaveUp,
}

impl Verdict {
    pub fn outcome(self, contest: &mut Contest, region: Region) -> Result<Outcome> {
        match self {
            _ if contest.list.len() == 0 => Err(Error::NotRepresentable),
            Self::Unfinished => Ok(Outcome::NodeLimit),
            Self::GaveUp => Ok(Outcome::PrecisionLost),
            Self::Proved if contest.is_undecided() => Ok(Outcome::PrecisionLost),
            Self::Proved if contest.list.is_full() => Ok(Outcome::Complete),
            Self::Proved if region.size() == contest.list.len() as f64 => Ok(Outcome::FewerPoints),
            // The region holds more points, so a walk missed them because distances overflowed.
            Self::Proved => Err(Error::NotRepresentable),
        }
    }
}

pub struct Filter<'s> {
    /// Its journal must be empty.
    pub basis: Basis<'s>,
    pub fence: Fence<'s>,
    /// The columns that are searched. In the others every good point agrees with the origin.
    pub open: Range<usize>,
    pub gauge: Gauge,
}

impl<'s> Filter<'s> {
    /// `calibrate` or `sharpen` must follow, once the basis is filled.
    pub fn new(basis: Basis<'s>, fence: Fence<'s>) -> Self {
        Self { open: 0..basis.n(), basis, fence, gauge: Gauge::new(Blur::default()) }
    }

    /// Estimates the errors of the open columns.
    pub fn calibrate(
        &mut self,
        region: Region,
        provenance: Provenance,
        mut scratch: Scratch,
    ) -> Result<()> {
        let span = |k: usize| {
            let (lower, upper) = self.fence.limits(&self.basis, region, k);
            upper.max(-lower)
        };
        let (open, factor) = (self.open.clone(), &self.basis.factor);
        let reach = sqrt(self.basis.cost_of_origin(open.clone(), scratch.nested())?);
        self.gauge = Gauge::new(Blur::new(factor, open, reach, &span, provenance, scratch)?);
        Ok(())
    }

    /// Measures at the origin the constant by which the objective exceeds the walk's costs.
    pub fn measure_constant(&mut self, contest: &mut Contest, scratch: Scratch) -> Result<()> {
        let value = contest.objective.at(self.basis.origin);
        let penalties: f64 = self.open.clone().map(|k| self.fence.penalty(k).at(0.0)).sum();
        let cost = self.basis.cost_of_origin(self.open.clone(), scratch)? + penalties;
        self.gauge.observe(cost, value, contest.rounding(value));
        Ok(())
    }

    /// Offers the contest every point of the region that could enter its list.
    pub fn search(
        &mut self,
        call: &mut Call,
        contest: &mut Contest,
        region: Region,
        mut scratch: Scratch,
    ) -> Result<Verdict> {
        loop {
            match self.walk(call, contest, region, scratch.nested())? {
                None | Some(Halt::Won) => return Ok(Verdict::Proved),
                Some(Halt::Hopeless) => return Ok(Verdict::GaveUp),
                Some(Halt::Blurred) if call.nodes_left() > 0 || !contest.list.is_full() => {
                    self.sharpen(call, contest, region, scratch.nested())?
                }
                Some(Halt::Blurred | Halt::OutOfNodes) => return Ok(Verdict::Unfinished),
            }
        }
    }

    /// Returns why the walk ended early, or `None` if it was complete.
    fn walk(
        &mut self,
        call: &mut Call,
        contest: &mut Contest,
        region: Region,
        mut scratch: Scratch,
    ) -> Result<Option<Halt>> {
        let (basis, n, mut scratch) = (&self.basis, self.basis.n(), scratch.nested());
        basis.check_exact()?;
        // The first points are found even beyond the node limit, so that there is something to return.
        let first_points = if contest.list.is_full() { 0 } else { n * contest.list.capacity() };
        let limit = call.nodes_left().max(first_points as u64);
        let (work, open) = (scratch.take(2 * padded(n))?, (basis, self.open.clone()));
        let mut judge = Judge::new(contest, &mut self.gauge, open.clone(), region, limit, work);
        if judge.halt != Ok(None) {
            return judge.halt;
        }
        let is_watched = matches!(self.fence, Fence::Mapped) && region.is_box();
        let watch = || mapped_box::watch_tightest(basis, self.open.end, region, &mut scratch);
        let mut watch = is_watched.then(watch).transpose()?;
        let mut tree = tree_of(basis, self.open.clone(), &mut scratch)?;
        tree.first_points = first_points as u64;
        let weights = &basis.factor.d()[self.open.clone()];
        let mut horizons = match watch {
            Some(_) => Horizons::in_lattice(weights),
            None if region.is_box() => Horizons::below(judge.sq_radius(), weights),
            None => Horizons::NONE,
        };
        let complete = loop {
            judge.horizon = horizons.next();
            let complete = match &mut watch {
                Some(watch) => watch.walk(&mut tree, &mut judge, limit),
                None => self.fence.walk(
                    &mut tree,
                    open.clone(),
                    region,
                    &mut judge,
                    limit,
                    scratch.nested(),
                )?,
            };
            if !complete || judge.is_satisfied() {
                break complete;
            }
        };
        call.report.nodes += tree.nodes;
        call.charge(judge.nodes());
        Ok(judge.halt?.or((!complete).then_some(Halt::OutOfNodes)))
    }

    /// Moves the origin to the best point. Then aims and pins in turn, until the errors are small
    /// or no more levels can be pinned.
    pub fn sharpen(
        &mut self,
        call: &mut Call,
        contest: &mut Contest,
        region: Region,
        mut scratch: Scratch,
    ) -> Result<()> {
        let (best, _) = contest.list.best();
        if let Fence::Penalized(penalties) = &mut self.fence {
            for (k, penalty) in penalties.iter_mut().enumerate() {
                let i = self.basis.unknown_at(k);
                *penalty = penalty.shifted(best[i] - self.basis.origin[i]);
            }
        }
        self.basis.origin.copy_from_slice(best);
        loop {
            self.aim(contest, region, scratch.nested())?;
            call.charge(8 * self.open.len() as u64);
            let (cost, margin) = self.gauge.threshold(contest).unwrap_or((f64::MAX, 0.0));
            self.gauge.sharpened_at = (cost + margin).min(f64::MAX);
            let is_sharp = margin <= VISIBLE_SHARE * self.basis.resolution_of(self.open.clone());
            if is_sharp || !self.pin(call, cost + margin, region, scratch.nested())? {
                return Ok(());
            }
        }
    }

    /// Recomputes the target and its error estimate from the objective around the origin.
    pub fn aim(
        &mut self,
        contest: &mut Contest,
        region: Region,
        mut scratch: Scratch,
    ) -> Result<()> {
        let penalty = |k: usize| self.fence.penalty(k);
        let provenance = aim(
            &mut self.basis,
            self.open.clone(),
            &penalty,
            &mut contest.objective,
            scratch.nested(),
        )?;
        self.calibrate(region, provenance, scratch.nested())?;
        self.measure_constant(contest, scratch)
    }

    /// Removes from `open` the heavy levels at the root in which all points within `sq_radius`
    /// agree with the origin. Returns whether there were any.
    fn pin(
        &mut self,
        call: &mut Call,
        sq_radius: f64,
        region: Region,
        mut scratch: Scratch,
    ) -> Result<bool> {
        let (basis, open, mut scratch) = (&self.basis, self.open.clone(), scratch.nested());
        let is_heavy = |level: &usize| {
            let k = open.start + basis.form.unknown_at_level(*level, open.len());
            let (lower, upper) = self.fence.limits(basis, region, k);
            lower == upper || basis.form.weight(basis.factor.d()[k]) > HEAVY_SHARE * sq_radius
        };
        // One level always stays open, so that there is a tree.
        let heavy = (0..open.len() - 1).take_while(is_heavy).count();
        if heavy == 0 {
            return Ok(false);
        }
        let (columns, _) = split_at_level(basis.form, open.clone(), heavy);
        let mut tree = tree_of(basis, columns.clone(), &mut scratch)?;
        let mut shared = SharedLevels { sq_radius, levels: heavy };
        let limit = call.nodes_left().min(NODES_TO_PIN * heavy as u64);
        let complete =
            self.fence.walk(&mut tree, (basis, columns), region, &mut shared, limit, scratch)?;
        call.report.nodes += tree.nodes;
        if complete {
            self.open = split_at_level(basis.form, open, shared.levels).1;
        }
        Ok(complete && shared.levels > 0)
    }
}

fn tree_of<'t>(
    basis: &'t Basis,
    columns: Range<usize>,
    scratch: &mut Scratch<'t>,
) -> Result<Tree<'t>> {
    let target = &basis.target[columns.clone()];
    Tree::new(basis.cpu, basis.form, &basis.factor, columns, |i| target[i], scratch)
}

/// The columns of the first `levels` levels, and the others.
fn split_at_level(
    form: Form,
    columns: Range<usize>,
    levels: usize,
) -> (Range<usize>, Range<usize>) {
    let Range { start, end } = columns;
    match form {
        Form::Standard => (end - levels..end, start..end - levels),
        Form::Quadratic => (start..start + levels, start + levels..end),
    }
}

/// Counts the levels from the root in which every point has the integer zero.
struct SharedLevels {
    sq_radius: f64,
    levels: usize,
}

impl Collector for SharedLevels {
    fn sq_radius(&self) -> f64 {
        self.sq_radius
    }

    fn collect(&mut self, path: Path, _: f64) {
        self.levels = path.integers().take(self.levels).take_while(|&z| z == 0.0).count();
    }
}
