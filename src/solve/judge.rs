//! The collector of a walk that only filters: each point that it reaches goes to the contest.
//!
//! The walk's radius is the value to beat, widened by the walk's rounding errors. So rounding can
//! let through too many points, but cannot keep out a better one.

use crate::error::Result;
use crate::linalg::extended::Extended;
use crate::linalg::factor::Form;
use crate::linalg::isa::dispatch;
use crate::problem::blur::Blur;
use crate::problem::contest::Contest;
use crate::problem::region::Region;
use crate::progress::Pulse;
use crate::reduce::basis::Basis;
use crate::search::tree::{Collector, Path};
use core::ops::Range;

/// After this many points that did not make the list, the rest are taken for ties if the errors
/// are small enough. There may be exponentially many.
const PATIENCE: u64 = 8;

/// After this many, the errors are taken to hide more points than can be judged.
const MOST_REJECTED: u64 = 1 << 18;

/// Widening the squared radius by more than this share of the least weight adds enough nodes to
/// make sharpening worthwhile.
const COSTLY_WIDENING: f64 = 1e-3;

/// A walk is sharpened again only when its radius has shrunk this many times.
const WORTH_SHARPENING: f64 = 16.0;

/// How a walk's costs relate to the caller's objective.
#[derive(Clone, Copy)]
pub struct Gauge {
    pub blur: Blur,
    /// The objective minus the walk's cost, measured at the point where its error, `doubt`, was
    /// least.
    constant: Extended,
    doubt: f64,
    /// The squared radius at the last `Filter::sharpen`, or infinity if there was none.
    pub sharpened_at: f64,
}

impl Gauge {
    pub fn new(blur: Blur) -> Self {
        let unknown = f64::INFINITY;
        Self { blur, constant: Extended::default(), doubt: unknown, sharpened_at: unknown }
    }

    /// Updates the constant from a point with this `cost` in the walk and this `value` of the
    /// objective. Returns whether it agrees with the constant so far, within the estimated errors.
    pub fn observe(&mut self, cost: f64, value: Extended, rounding: f64) -> bool {
        let (constant, doubt) = (value.minus(cost.into()), self.blur.at(cost) + rounding);
        let agrees = !(constant.minus(self.constant).high.abs() > doubt + self.doubt);
        if doubt < self.doubt {
            (self.constant, self.doubt) = (constant, doubt);
        }
        agrees
    }

    /// The worst listed value as a cost in the walk, and a bound on that cost's error. There is
    /// none until the list is full and the constant is measured.
    pub fn threshold(&self, contest: &Contest) -> Option<(f64, f64)> {
        let worst = contest.worst().filter(|_| self.doubt < f64::INFINITY)?;
        let (cost, doubt) = (worst.minus(self.constant).high, self.doubt + contest.rounding(worst));
        Some((cost, doubt + self.blur.margin(cost + doubt)))
    }
}

/// Why a judge ended a walk.
#[derive(Clone, Copy, PartialEq)]
pub enum Halt {
    /// No point can beat those in the list.
    Won,
    /// The errors are large, and might be smaller around the best point.
    Blurred,
    /// The errors are too large, or larger than was predicted.
    Hopeless,
    /// Judging the rejected points has used up the nodes, or the call is stopped.
    OutOfNodes,
}

pub struct Judge<'a, 'c, 's> {
    contest: &'a mut Contest<'c, 's>,
    gauge: &'a mut Gauge,
    basis: &'a Basis<'a>,
    columns: Range<usize>,
    /// Points outside it are passed over.
    region: Region<'a>,
    z: &'a mut [f64],
    x: &'a mut [f64],
    /// The least weight of a level.
    resolution: f64,
    rejected: u64,
    affordable_rejections: u64,
    sq_radius: f64,
    /// The walk goes no further than this, whatever there is to beat.
    pub horizon: f64,
    pub halt: Result<Option<Halt>>,
}

impl<'a, 'c, 's> Judge<'a, 'c, 's> {
    /// For a walk over these `columns` with this many `nodes`. `work` holds two padded vectors of zeros.
    pub fn new(
        contest: &'a mut Contest<'c, 's>,
        gauge: &'a mut Gauge,
        (basis, columns): (&'a Basis, Range<usize>),
        region: Region<'a>,
        nodes: u64,
        work: &'a mut [f64],
    ) -> Self {
        let (z, x) = work.split_at_mut(work.len() / 2);
        let mut judge = Self {
            contest,
            gauge,
            resolution: basis.resolution_of(columns.clone()),
            basis,
            columns,
            region,
            z,
            x,
            rejected: 0,
            affordable_rejections: PATIENCE + nodes / nodes_per_point(basis.n()),
            sq_radius: f64::INFINITY,
            horizon: f64::INFINITY,
            halt: Ok(None),
        };
        judge.halt = Ok(judge.update_radius());
        judge
    }

    /// The nodes to charge for judging the rejected points.
    pub fn nodes(&self) -> u64 {
        self.rejected.saturating_sub(PATIENCE) * nodes_per_point(self.basis.n())
    }

    /// After a complete walk within the horizon: whether no walk with a larger one is needed.
    pub fn is_satisfied(&self) -> bool {
        self.halt != Ok(None) || self.sq_radius <= self.horizon
    }

    fn judge(&mut self, path: Path, cost: f64) -> Result<Option<Halt>> {
        let z = &mut self.z[self.columns.clone()];
        z.iter_mut().zip(path.integers()).for_each(|(z, integer)| *z = integer);
        if self.basis.form == Form::Standard {
            z.reverse();
        }
        dispatch!(self.basis.cpu, |isa| self.basis.map_back(isa, |k| self.z[k], self.x))?;
        let is_stopped =
            self.basis.pulse.work(200 + self.x.len().pow(2)) && self.contest.list.is_full();
        if !self.region.holds(self.x) {
            return Ok(is_stopped.then_some(Halt::OutOfNodes));
        }
        let judged = self.contest.offer(self.x)?;
        self.rejected += u64::from(!judged.is_listed);
        if !self.gauge.observe(cost, judged.value, self.contest.rounding(judged.value)) {
            let is_fresh = self.gauge.sharpened_at == f64::INFINITY;
            return Ok(Some(if is_fresh { Halt::Blurred } else { Halt::Hopeless }));
        }
        Ok(self.update_radius().or(is_stopped.then_some(Halt::OutOfNodes)))
    }

    fn update_radius(&mut self) -> Option<Halt> {
        if self.contest.is_won() {
            return Some(Halt::Won);
        }
        let (cost, margin) = self.gauge.threshold(self.contest)?;
        let (ties, worst) = (self.contest.ties, self.contest.worst()?.high);
        // A better point is better by at least `ties.grain`, so the radius can shrink by nearly
        // that.
        self.sq_radius = (cost + margin - 0.99 * ties.grain).next_up();
        let is_crowded = self.rejected >= PATIENCE;
        if is_crowded && 2.0 * margin <= ties.tolerance(worst) {
            self.sq_radius = self.sq_radius.min(cost - margin);
            return None;
        }
        let is_blurred = is_crowded || !(margin <= COSTLY_WIDENING * self.resolution);
        if is_blurred && WORTH_SHARPENING * (cost + margin) < self.gauge.sharpened_at
            || margin == f64::INFINITY && self.gauge.sharpened_at == f64::INFINITY
        {
            return Some(Halt::Blurred);
        }
        if self.rejected >= MOST_REJECTED {
            return Some(Halt::Hopeless);
        }
        (self.rejected >= self.affordable_rejections).then_some(Halt::OutOfNodes)
    }
}

/// Judging a point takes about as long as this many nodes.
fn nodes_per_point(n: usize) -> u64 {
    4 + n as u64
}

impl Collector for Judge<'_, '_, '_> {
    fn show_best(&self, pulse: Pulse) {
        self.contest.list.show_best(pulse);
    }

    fn sq_radius(&self) -> f64 {
        if self.halt == Ok(None) { self.sq_radius.min(self.horizon) } else { f64::NEG_INFINITY }
    }

    fn collect(&mut self, path: Path, sq_distance: f64) {
        self.halt = self.judge(path, sq_distance);
    }
}
