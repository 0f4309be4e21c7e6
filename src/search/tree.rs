//! The search tree of a triangular problem, and the depth-first walk over it.

use super::estimate::{expected_nodes, typical_sq_distance};
use super::order::Order;
use crate::error::Result;
use crate::linalg::factor::{Factor, Form};
use crate::linalg::isa::{Cpu, Isa, Quad, dispatch};
use crate::linalg::scalar::{round, square};
use crate::linalg::scratch::{Scratch, Words, array_words, matrix_words, padded, vector_words};
use core::hint::select_unpredictable;
use core::ops::Range;

/// What a walk does with the points it reaches.
pub trait Collector {
    /// The walk visits only points whose squared distance is below this.
    fn sq_radius(&self) -> f64;

    /// Takes the point whose integers are the levels' `z`.
    fn collect(&mut self, levels: &[Level], sq_distance: f64);
}

/// An integer that a level may take.
#[derive(Clone, Copy, Default)]
pub struct Choice {
    /// NaN, which every test prunes, when none is left.
    pub z: f64,
    /// The least that it forces on the levels below.
    pub cost_below: f64,
}

/// One unknown. Levels are numbered from the root, in the order in which they are fixed.
#[derive(Clone, Copy, Default)]
pub struct Level {
    /// The integer on the present path.
    pub z: f64,
    /// The best real value, given the integers above.
    pub centre: f64,
    /// An integer costs `weight * (z - centre)²`.
    pub weight: f64,
    /// The cost of the levels above.
    pub above: f64,
    /// The cost down to this level must stay below this.
    pub bound: f64,
    /// The way to the next integer, for the orders that keep one.
    pub step: f64,
    /// The integer to try when the walk returns here.
    sibling: Choice,
    /// The least that the levels below can cost.
    floor: f64,
    /// The nearest level above whose sibling is worth a return, or `NO_LEVEL`.
    fallback: usize,
    /// Where the next level's group keeps the sum without this level's term, and that term's slopes.
    sum: u32,
    slopes: u32,
}

const NO_LEVEL: usize = usize::MAX;

impl Level {
    /// The cost down to this level if it takes `z`.
    #[inline(always)]
    pub fn cost(&self, z: f64) -> f64 {
        self.above + self.weight * (z - self.centre) * (z - self.centre)
    }

    #[inline(always)]
    fn admits<O: Order>(&self, choice: Choice) -> bool {
        let cost = self.cost(choice.z);
        (if O::BOUNDS_BELOW { cost + choice.cost_below } else { cost }) < self.bound
    }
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
    /// For each group and one more, the first level that has changed since its sums were updated.
    stale: &'s mut [usize],
    feeds: &'s mut [f64],
    levels: &'s mut [Level],
    /// Where a paused walk goes on.
    paused_at: Option<usize>,
    /// The integers accepted so far, at any level.
    pub nodes: u64,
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
    /// A quadratic form's leading unknowns use the factor's own rows; all others need a copy.
    pub fn words(n: usize, copies_slopes: bool) -> Words {
        let (slopes, groups) = (if copies_slopes { matrix_words(n, n) } else { 0 }, n.div_ceil(4));
        let by_group = array_words::<Quad>(sums_before(groups)) + array_words::<usize>(groups + 1);
        slopes + by_group + vector_words(n) + array_words::<Level>(n)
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
        assert!(n > 0 && columns.end <= factor.n);
        let slopes = match (form, columns.start) {
            (Form::Quadratic, 0) => Slopes { rows: factor.u, stride: factor.stride },
            _ => copied_slopes(form, factor, columns.clone(), scratch)?,
        };
        let sums: &mut [Quad] = scratch.take(sums_before(n.div_ceil(4)))?;
        let stale = scratch.take(n.div_ceil(4) + 1)?;
        let levels: &mut [Level] = scratch.take(n)?;
        for (k, level) in levels.iter_mut().enumerate() {
            let unknown = form.unknown_at_level(k, n);
            level.weight = form.weight(factor.d[columns.start + unknown]);
            level.sum = (sums_before((k + 1) / 4) + k) as u32;
            level.slopes = (k * slopes.stride + ((k + 1) & !3)) as u32;
            sums[sums_before(k / 4)][k % 4] = target(unknown);
        }
        Ok(Self {
            cpu,
            form,
            slopes,
            sums,
            stale,
            feeds: scratch.take(n)?,
            levels,
            paused_at: None,
            nodes: 0,
        })
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    pub fn target(&self, level: usize) -> f64 {
        self.sums[sums_before(level / 4)][level % 4]
    }

    pub fn weight(&self, level: usize) -> f64 {
        self.levels[level].weight
    }

    #[inline(always)]
    pub fn slopes(&self) -> Slopes<'s> {
        self.slopes
    }

    /// Lets the walk count on `least_cost(level)` from every level that it has not reached yet.
    #[inline(always)]
    pub fn set_floors(&mut self, least_cost: impl Fn(&Self, usize) -> f64) {
        let mut floor = 0.0;
        for k in (0..self.depth()).rev() {
            self.levels[k].floor = floor;
            floor += least_cost(self, k);
        }
    }

    /// What a level is sure to cost if no other level moves its centre; otherwise zero. This makes
    /// independent unknowns easy, however many of them tie. The cost is raised by its rounding
    /// error so that ties are pruned.
    #[inline(always)]
    pub fn isolated_cost(&self, level: usize) -> f64 {
        if self.slopes.on(level).any(|slope| slope != 0.0) {
            return 0.0;
        }
        let target = self.target(level);
        self.weight(level) * square(target - round(target)) * (1.0 + 1e-13)
    }

    /// The nodes that a walk is likely to visit if its radius is `sq_radius` now. A radius far above
    /// the typical distance will soon shrink.
    pub fn expected_nodes(&self, sq_radius: f64) -> f64 {
        let weights = self.levels.iter().map(|level| level.weight);
        expected_nodes(weights.clone(), sq_radius.min(1.1 * typical_sq_distance(weights)))
    }

    /// Hands `points` the point whose integers are `z(level, target)`, if it is within their radius.
    /// Returns whether it was. A walk cannot go on after this.
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    pub fn offer(&mut self, z: impl Fn(usize, f64) -> f64, points: &mut dyn Collector) -> bool {
        let mut cost = 0.0;
        for k in 0..self.depth() {
            let terms = self.slopes.on(k).zip(&*self.feeds);
            let (target, level) = (self.target(k), &mut self.levels[k]);
            level.centre = terms.fold(target, |sum, (slope, feed)| sum + slope * feed);
            (level.z, level.above) = (z(k, target), cost);
            (cost, self.feeds[k]) = (level.cost(level.z), level.z - level.centre);
        }
        let within = cost < points.sq_radius();
        if within {
            points.collect(self.levels, cost);
        }
        within
    }

    /// Walks until the tree is exhausted, which returns true, or until `nodes` reaches `node_limit`.
    /// In that case a further call goes on where this one stopped.
    pub fn walk<O: Order>(
        &mut self,
        order: &mut O,
        points: &mut dyn Collector,
        node_limit: u64,
    ) -> bool {
        dispatch!(self.cpu, |isa| self.descend(isa, order, points, node_limit))
    }

    /// Each node tests its next sibling at once and without a branch. A dead end can then return
    /// straight to the nearest level that has more to offer, at the price of one misprediction.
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

        set_bounds(self.levels, points.sq_radius());
        let mut fallback = self.paused_at.take().unwrap_or_else(|| {
            let root = &mut self.levels[0];
            // SAFETY: every level has a target.
            (root.centre, root.fallback) = (unsafe { (*sums)[0] }, NO_LEVEL);
            root.sibling = order.first(isa, 0, 0.0, root);
            0
        });
        let levels = self.levels.as_mut_ptr();
        // SAFETY: `new` sized each array for n levels, and stale ≤ k < n.
        // Bounds checks and index arithmetic took a third of a node's instructions.
        unsafe {
            'walk: while fallback != NO_LEVEL {
                let (mut k, mut level) = (fallback, levels.add(fallback));
                let mut choice = order.resume((*level).sibling, &*level);
                fallback = (*level).fallback;
                *stale.add(k / 4 + 1) = k.min(*stale.add(k / 4 + 1));
                while (*level).admits::<O>(choice) {
                    let here = &mut *level;
                    here.fallback = fallback;
                    if allowance == 0 {
                        (here.sibling, self.paused_at) = (choice, Some(k));
                        break 'walk;
                    }
                    allowance -= 1;
                    let (cost, feed) = (here.cost(choice.z), choice.z - centre_share * here.centre);
                    here.z = choice.z;
                    let sibling = order.next(k, here);
                    here.sibling.z = sibling.z;
                    if O::BOUNDS_BELOW {
                        here.sibling.cost_below = sibling.cost_below;
                    }
                    fallback = select_unpredictable(here.admits::<O>(sibling), k, fallback);
                    if k + 1 == n {
                        let path = core::slice::from_raw_parts_mut(levels, n);
                        points.collect(path, cost);
                        set_bounds(path, points.sq_radius());
                        break;
                    }

                    *feeds.add(k) = feed;
                    let (sum, slope) =
                        (sums.add(here.sum as usize), slopes.add(here.slopes as usize));
                    (k, level) = (k + 1, level.add(1));
                    if k % 4 == 0 {
                        // Entering a group: update the sums that changed, and pass the staleness on.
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
                    // The centre does not wait for the vector sum, which only later levels need.
                    let centre = (*sum)[k % 4] + *slope.add(k % 4) * feed;
                    *sum.add(1) = isa.store(isa.add_product(
                        isa.load(*sum),
                        isa.load(*slope.cast()),
                        isa.splat(feed),
                    ));
                    ((*level).centre, (*level).above) = (centre, cost);
                    choice = order.first(isa, k, choice.z, &mut *level);
                }
            }
        }
        self.nodes -= allowance;
        self.paused_at.is_none()
    }
}

#[inline(always)]
fn set_bounds(levels: &mut [Level], sq_radius: f64) {
    levels.iter_mut().for_each(|level| level.bound = sq_radius - level.floor);
}

/// The slopes among `columns`, by level.
fn copied_slopes<'s>(
    form: Form,
    factor: &Factor,
    columns: Range<usize>,
    scratch: &mut Scratch<'s>,
) -> Result<Slopes<'s>> {
    let (n, first, last) = (columns.len(), columns.start, columns.end - 1);
    let rows: &mut [f64] = scratch.take(n * padded(n))?;
    for (j, row) in rows.chunks_exact_mut(padded(n)).enumerate() {
        for (k, slope) in row[..n].iter_mut().enumerate().skip(j + 1) {
            *slope = match form {
                Form::Quadratic => factor.above(first + j, first + k),
                Form::Standard => -factor.above(last - k, last - j),
            };
        }
    }
    Ok(Slopes { rows, stride: padded(n) })
}
