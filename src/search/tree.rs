//! The search tree of a triangular problem, and the depth-first walk over it.

use super::estimate::expected_nodes_from;
use super::level::{Choice, Level};
use super::order::Order;
use crate::error::Result;
use crate::linalg::factor::{Factor, Form};
use crate::linalg::isa::{Cpu, Isa, Quad, dispatch};
use crate::linalg::scalar::{round, square, sum_error};
use crate::linalg::scratch::{Scratch, ScratchSize, array_size, matrix_size, padded, vector_size};
use crate::progress::Pulse;
use core::hint::select_unpredictable;
use core::ops::Range;

/// What a walk does with the points it reaches.
pub trait Collector {
    /// The walk visits only points whose squared distance is below this.
    fn sq_radius(&self) -> f64;

    fn collect(&mut self, point: Path, sq_distance: f64);

    /// Reports the best objective so far to the `pulse`. Collectors of other things, such as short
    /// vectors, report nothing.
    fn show_best(&self, _pulse: Pulse) {}
}

/// The way from the root to a point.
#[derive(Clone, Copy)]
pub struct Path<'t>(&'t [Frame]);

impl Path<'_> {
    /// The point's integers, root first.
    #[inline(always)]
    pub fn integers(self) -> impl DoubleEndedIterator<Item = f64> + ExactSizeIterator {
        self.0.iter().map(|frame| frame.level.z)
    }
}

/// The walk's own record of a level. Orders see only `level`, so they cannot change the indices
/// that the walk uses unchecked.
#[derive(Clone, Copy, Default)]
struct Frame {
    level: Level,
    /// The integer to try when the walk returns here.
    sibling: Choice,
    /// The nearest level above whose sibling is worth a return, or `NO_LEVEL`.
    fallback: usize,
    /// The index in `sums` of the next level's centre without this level's term.
    sum: u32,
    /// The index in `slopes` of this level's slopes on the next level's group.
    slopes: u32,
}

const NO_LEVEL: usize = usize::MAX;

/// `level.bound` already allows for the floors of the levels below. An order's `cost_below` is added
/// to those, so it must bound other terms: a penalty belongs to this level alone, and the trees
/// whose `cost_below` bounds the levels below have no floors. `watch.rs` does not add its bound.
#[inline(always)]
fn admits<O: Order>(level: &Level, choice: Choice) -> bool {
    let cost = level.cost(choice.z);
    (if O::BOUNDS_BELOW { cost + choice.cost_below } else { cost }) < level.bound
}

/// Level k's centre is its target plus Σ slope(j,k)·feed(j) over the levels j above. The feed is
/// z − centre in the quadratic form and z in the standard form.
pub struct Tree<'s> {
    cpu: Cpu,
    form: Form,
    slopes: Slopes<'s>,
    /// The partial sums of each group of four levels, which are updated together. A group's sum j
    /// holds its targets plus the terms of the levels before j.
    sums: &'s mut [Quad],
    /// For each group, the first level that has changed since its sums were updated. There is one
    /// spare entry, so that the last group can write to its successor like the others.
    stale: &'s mut [usize],
    feeds: &'s mut [f64],
    frames: &'s mut [Frame],
    /// Where a paused walk goes on.
    paused_at: Option<usize>,
    /// The integers accepted so far, at any level.
    pub nodes: u64,
    /// The walk takes this many nodes even if the call is stopped, so that it has points to return.
    pub first_points: u64,
    pulse: Pulse<'s>,
}

/// Row j says how level j's feed moves each later level's centre. Rows are padded.
#[derive(Clone, Copy)]
pub struct Slopes<'s> {
    rows: &'s [f64],
    stride: usize,
}

impl Slopes<'_> {
    /// The slopes of the levels above on `level`.
    #[inline(always)]
    pub fn on(self, level: usize) -> impl Iterator<Item = f64> {
        (0..level).map(move |j| self.rows[j * self.stride + level])
    }
}

/// The number of sums that the first `groups` groups have.
#[inline(always)]
fn sums_before(groups: usize) -> usize {
    2 * groups * (groups + 1)
}

impl<'s> Tree<'s> {
    /// A tree of the quadratic form reads its slopes from the factor's own rows. One of the standard
    /// form copies them.
    pub fn scratch_size(n: usize, copies_slopes: bool) -> ScratchSize {
        let (slopes, groups) = (if copies_slopes { matrix_size(n, n) } else { 0 }, n.div_ceil(4));
        let by_group = array_size::<Quad>(sums_before(groups)) + array_size::<usize>(groups + 1);
        slopes + by_group + vector_size(n) + array_size::<Frame>(n)
    }

    /// The tree of the unknowns in `columns`, with the others left real. `target` covers only those
    /// unknowns. The root is the first of them in the quadratic form, the last in the standard form.
    #[cfg_attr(feature = "std", inline(always))]
    pub fn new(
        cpu: Cpu,
        form: Form,
        factor: &'s Factor,
        columns: Range<usize>,
        target: impl Fn(usize) -> f64,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let n = columns.len();
        assert!(n > 0 && columns.end <= factor.n());
        let slopes = match form {
            Form::Quadratic => {
                let rows = &factor.rows()[columns.start * (factor.stride() + 1)..];
                Slopes { rows, stride: factor.stride() }
            }
            Form::Standard => copied_slopes(factor, columns.clone(), scratch)?,
        };
        let sums: &mut [Quad] = scratch.take(sums_before(n.div_ceil(4)))?;
        let stale = scratch.take(n.div_ceil(4) + 1)?;
        // The walk reads whole quads of all rows but the last, by offsets of 32 bits.
        assert!(
            slopes.stride >= padded(n)
                && ((n - 1) * slopes.stride..=u32::MAX as usize).contains(&slopes.rows.len())
        );
        let frames: &mut [Frame] = scratch.take(n)?;
        for (k, frame) in frames.iter_mut().enumerate() {
            let unknown = form.unknown_at_level(k, n);
            frame.level.weight = form.weight(factor.d()[columns.start + unknown]);
            frame.sum = (sums_before((k + 1) / 4) + k) as u32;
            frame.slopes = (k * slopes.stride + ((k + 1) & !3)) as u32;
            sums[sums_before(k / 4)][k % 4] = target(unknown);
        }
        Ok(Self {
            cpu,
            form,
            slopes,
            sums,
            stale,
            feeds: scratch.take(n)?,
            frames,
            paused_at: None,
            nodes: 0,
            first_points: 0,
            pulse: scratch.pulse,
        })
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    pub fn target(&self, level: usize) -> f64 {
        self.sums[sums_before(level / 4)][level % 4]
    }

    pub fn weight(&self, level: usize) -> f64 {
        self.frames[level].level.weight
    }

    #[inline(always)]
    pub fn slopes(&self) -> Slopes<'s> {
        self.slopes
    }

    /// Tells the walk that each level costs at least `least_cost(level)`, whatever its integer. A
    /// level's floor is the sum of those over the levels below it, and is used for pruning.
    #[inline(always)]
    pub fn set_floors(&mut self, least_cost: impl Fn(&Self, usize) -> f64) {
        let mut floor = 0.0;
        for k in (0..self.depth()).rev() {
            self.frames[k].level.floor = floor;
            floor += least_cost(self, k);
        }
    }

    /// Whether no other level moves this one's centre.
    #[inline(always)]
    pub fn is_isolated(&self, level: usize) -> bool {
        self.slopes.on(level).all(|slope| slope == 0.0)
    }

    /// What a level is sure to cost if no other level moves its centre; otherwise zero. This makes
    /// independent unknowns easy, however many of them tie. The cost is raised by its rounding
    /// error so that ties are pruned.
    #[inline(always)]
    pub fn isolated_cost(&self, level: usize) -> f64 {
        if !self.is_isolated(level) {
            return 0.0;
        }
        let target = self.target(level);
        self.weight(level) * square(target - round(target)) * (1.0 + sum_error(self.depth()))
    }

    pub fn expected_nodes(&self, sq_radius: f64) -> f64 {
        expected_nodes_from(self.frames.iter().map(|frame| frame.level.weight), sq_radius)
    }

    /// Walks until the tree is exhausted, which returns true, or until `nodes` reaches `node_limit`
    /// or the call is stopped. A further call then goes on from there.
    pub fn enumerate<O: Order>(
        &mut self,
        order: &mut O,
        points: &mut dyn Collector,
        node_limit: u64,
    ) -> bool {
        let steps_per_node = 20 + self.depth() / 4;
        loop {
            let (before, stride) = (self.nodes, self.pulse.stride(steps_per_node));
            let pause = node_limit.min(before.saturating_add(stride));
            let is_complete = dispatch!(self.cpu, |isa| self.descend(isa, order, points, pause));
            points.show_best(self.pulse);
            self.pulse.count(self.nodes - before, steps_per_node);
            if is_complete || self.nodes >= node_limit || self.is_stopped() {
                return is_complete;
            }
        }
    }

    pub fn is_stopped(&self) -> bool {
        self.pulse.is_stopped() && self.nodes >= self.first_points
    }

    /// The thesis's SEARCH (Algorithm 2.1.1), with partial sums that are updated only when needed.
    ///
    /// On taking an integer, a level tests its next one at once, and notes without a branch whether
    /// it is worth coming back for. A dead end then jumps straight to the nearest such level. That
    /// costs one mispredicted branch, where climbing level by level would cost one for each.
    #[inline(always)]
    fn descend<I: Isa, O: Order>(
        &mut self,
        isa: I,
        order: &mut O,
        points: &mut dyn Collector,
        node_limit: u64,
    ) -> bool {
        let centre_share = if self.form == Form::Quadratic { 1.0 } else { 0.0 };
        let (n, stride, slopes) = (self.depth(), self.slopes.stride, self.slopes.rows.as_ptr());
        let (sums, stale, feeds) =
            (self.sums.as_mut_ptr(), self.stale.as_mut_ptr(), self.feeds.as_mut_ptr());
        let mut allowance = node_limit.saturating_sub(self.nodes);
        self.nodes += allowance;

        set_bounds(self.frames, points.sq_radius());
        let mut fallback = self.paused_at.take().unwrap_or_else(|| {
            let root = &mut self.frames[0];
            // SAFETY: `new` made at least one sum.
            (root.level.centre, root.fallback) = (unsafe { (*sums)[0] }, NO_LEVEL);
            root.sibling = order.first(isa, 0, 0.0, &mut root.level);
            0
        });
        let frames = self.frames.as_mut_ptr();
        // SAFETY: `new` sized each array for n levels and set the frames' offsets within them. Only
        // this loop writes `fallback`, `paused_at` and `stale`, and it writes levels that are at
        // most k < n. Bounds checks and index arithmetic took a third of a node's instructions.
        unsafe {
            'walk: while fallback != NO_LEVEL {
                let (mut k, mut frame) = (fallback, frames.add(fallback));
                let mut choice = order.resume((*frame).sibling, &(*frame).level);
                fallback = (*frame).fallback;
                *stale.add(k / 4 + 1) = k.min(*stale.add(k / 4 + 1));
                while admits::<O>(&(*frame).level, choice) {
                    let here = &mut *frame;
                    here.fallback = fallback;
                    if allowance == 0 {
                        (here.sibling, self.paused_at) = (choice, Some(k));
                        break 'walk;
                    }
                    allowance -= 1;
                    let (cost, feed) =
                        (here.level.cost(choice.z), choice.z - centre_share * here.level.centre);
                    let cost = if O::PAYS_AT_ONCE { cost + choice.cost_below } else { cost };
                    here.level.z = choice.z;
                    let sibling = order.next(k, &mut here.level);
                    here.sibling.z = sibling.z;
                    if O::BOUNDS_BELOW {
                        here.sibling.cost_below = sibling.cost_below;
                    }
                    fallback = select_unpredictable(admits::<O>(&here.level, sibling), k, fallback);
                    if k + 1 == n {
                        let path = core::slice::from_raw_parts_mut(frames, n);
                        points.collect(Path(path), cost);
                        set_bounds(path, points.sq_radius());
                        break;
                    }

                    *feeds.add(k) = feed;
                    let (sum, slope) =
                        (sums.add(here.sum as usize), slopes.add(here.slopes as usize));
                    (k, frame) = (k + 1, frame.add(1));
                    if k % 4 == 0 {
                        // A new group of four levels begins. Its sums are redone from the first level
                        // that has changed, and the next group is told about that level too.
                        let from = stale.add(k / 4).replace(k - 1);
                        *stale.add(k / 4 + 1) = from.min(*stale.add(k / 4 + 1));
                        let (mut at, mut row, mut feed) =
                            (sum.sub(k - 1 - from), slopes.add(from * stride + k), feeds.add(from));
                        let mut total = isa.load(*at);
                        while row < slope {
                            total = isa.add_product(total, isa.load(*row.cast()), isa.splat(*feed));
                            (at, row, feed) = (at.add(1), row.add(stride), feed.add(1));
                            *at = isa.store(total);
                        }
                    }
                    // The centre is computed apart, so that it need not wait for the vector sum.
                    let centre = (*sum)[k % 4] + *slope.add(k % 4) * feed;
                    *sum.add(1) = isa.store(isa.add_product(
                        isa.load(*sum),
                        isa.load(*slope.cast()),
                        isa.splat(feed),
                    ));
                    let level = &mut (*frame).level;
                    (level.centre, level.above) = (centre, cost);
                    choice = order.first(isa, k, choice.z, level);
                }
            }
        }
        self.nodes -= allowance;
        self.paused_at.is_none()
    }
}

#[inline(always)]
fn set_bounds(frames: &mut [Frame], sq_radius: f64) {
    frames.iter_mut().for_each(|frame| frame.level.bound = sq_radius - frame.level.floor);
}

/// The slopes among these `columns` of a standard form, by level.
fn copied_slopes<'s>(
    factor: &Factor,
    columns: Range<usize>,
    scratch: &mut Scratch<'s>,
) -> Result<Slopes<'s>> {
    let (n, last) = (columns.len(), columns.end - 1);
    let rows: &mut [f64] = scratch.take(n * padded(n))?;
    for (j, row) in rows.chunks_exact_mut(padded(n)).enumerate() {
        for (k, slope) in row[..n].iter_mut().enumerate().skip(j + 1) {
            *slope = -factor.above(last - k, last - j);
        }
    }
    Ok(Slopes { rows, stride: padded(n) })
}
