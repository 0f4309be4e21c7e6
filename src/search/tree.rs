//! The search tree of a triangular problem, and the depth-first walk over it.

use super::order::Order;
use crate::error::Result;
use crate::linalg::factor::{Factor, Form};
use crate::linalg::isa::{Cpu, Isa, dispatch};
use crate::linalg::scalar::{round, sqrt, square};
use crate::linalg::scratch::{Scratch, Words, array_words, matrix_words, vector_words};
use core::f64::consts::TAU;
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
    /// The first level whose integer has changed since this level's partial sums were updated.
    stale: usize,
    /// The nearest level above whose sibling is worth a return, or `NO_LEVEL`.
    fallback: usize,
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

/// Level k's centre is its target plus Σ slope(k,j)·feed(j) over the levels j above. The feed is
/// z − centre in the quadratic form and z in the standard form.
pub struct Tree<'s> {
    cpu: Cpu,
    form: Form,
    /// Level k's slopes start at `k * stride`.
    slopes: &'s [f64],
    stride: usize,
    /// Level k's k + 1 partial sums, from its target to its centre, start at k(k+1)/2.
    sums: &'s mut [f64],
    feeds: &'s mut [f64],
    levels: &'s mut [Level],
    /// Where a paused walk goes on.
    paused_at: Option<usize>,
    /// The integers accepted so far, at any level.
    pub nodes: u64,
}

#[inline(always)]
fn row_start(level: usize) -> usize {
    level * (level + 1) / 2
}

impl<'s> Tree<'s> {
    pub fn words(form: Form, n: usize) -> Words {
        let slopes = if form == Form::Standard { matrix_words(n, n) } else { 0 };
        slopes + vector_words(row_start(n)) + vector_words(n) + array_words::<Level>(n)
    }

    /// The tree of the unknowns in `columns`, with the others left real. `target` covers only those
    /// unknowns. The root is the first of them in the quadratic form, the last in the standard form.
    #[inline(always)]
    pub fn new(
        cpu: Cpu,
        form: Form,
        factor: &'s Factor,
        columns: Range<usize>,
        target: impl Fn(usize) -> f64,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let n = columns.len();
        let (slopes, stride) = match form {
            Form::Quadratic => (&factor.u[columns.start * (factor.stride + 1)..], factor.stride),
            Form::Standard => (mirrored_slopes(factor, columns.clone(), scratch)?, n),
        };
        let (sums, feeds) = (scratch.take(row_start(n))?, scratch.take(n)?);
        let levels: &mut [Level] = scratch.take(n)?;
        for (k, level) in levels.iter_mut().enumerate() {
            let unknown = form.unknown_at_level(k, n);
            let d = factor.d[columns.start + unknown];
            level.weight = if form == Form::Standard { d } else { 1.0 / d };
            sums[row_start(k)] = target(unknown);
        }
        Ok(Self { cpu, form, slopes, stride, sums, feeds, levels, paused_at: None, nodes: 0 })
    }

    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    pub fn target(&self, level: usize) -> f64 {
        self.sums[row_start(level)]
    }

    pub fn weight(&self, level: usize) -> f64 {
        self.levels[level].weight
    }

    #[inline(always)]
    pub fn slopes(&self, level: usize) -> &'s [f64] {
        &self.slopes[level * self.stride..][..level]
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
        if self.slopes(level).iter().any(|&slope| slope != 0.0) {
            return 0.0;
        }
        let target = self.target(level);
        self.weight(level) * square(target - round(target)) * (1.0 + 1e-13)
    }

    /// The nodes within `sq_radius` by the Gaussian heuristic: at each level, the volume of the
    /// ball over the volume of a lattice cell.
    #[inline(always)]
    pub fn expected_nodes(&self, sq_radius: f64) -> f64 {
        let (mut width, mut total) = (1.0, 0.0);
        for (k, level) in self.levels.iter().enumerate() {
            // The unit balls of dimensions k + 1 and k have a volume ratio near √(2π / (k + 1.5)).
            width *= sqrt(TAU * sq_radius / (level.weight * (k as f64 + 1.5)));
            total += width;
        }
        total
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
        let (levels, stride) = (&mut *self.levels, self.stride);
        let n = levels.len();
        let (feeds, sums, slopes) = (&mut self.feeds[..n], &mut *self.sums, self.slopes);
        let centre_share = if self.form == Form::Quadratic { 1.0 } else { 0.0 };
        let mut allowance = node_limit.saturating_sub(self.nodes);
        self.nodes += allowance;

        set_bounds(levels, points.sq_radius());
        let mut fallback = self.paused_at.take().unwrap_or_else(|| {
            (levels[0].centre, levels[0].fallback) = (sums[0], NO_LEVEL);
            levels[0].sibling = order.first(isa, 0, 0.0, &mut levels[0]);
            0
        });
        'walk: while let Some(mut level) = levels.get_mut(fallback) {
            let mut k = fallback;
            let mut choice = order.resume(level.sibling, level);
            fallback = level.fallback;
            while level.admits::<O>(choice) {
                level.fallback = fallback;
                if allowance == 0 {
                    (level.sibling, self.paused_at) = (choice, Some(k));
                    break 'walk;
                }
                allowance -= 1;
                let (cost, feed) = (level.cost(choice.z), choice.z - centre_share * level.centre);
                level.z = choice.z;
                level.sibling = order.next(k, level);
                fallback = select_unpredictable(level.admits::<O>(level.sibling), k, fallback);
                if k + 1 == n {
                    points.collect(levels, cost);
                    set_bounds(levels, points.sq_radius());
                    break;
                }

                // Update only the partial sums that changed, and pass the staleness on.
                feeds[k] = feed;
                let stale = core::mem::replace(&mut levels[k + 1].stale, k);
                if let Some(further) = levels.get_mut(k + 2) {
                    further.stale = further.stale.min(stale);
                }
                // SAFETY: stale ≤ k < n − 1, and `new` sized each array for n levels.
                let centre = unsafe {
                    let slopes = slopes.as_ptr().add((k + 1) * stride);
                    let sums = sums.as_mut_ptr().add(row_start(k + 1));
                    let (mut sum, mut j) = (*sums.add(stale), stale);
                    while j < k {
                        sum += *slopes.add(j) * *feeds.get_unchecked(j);
                        j += 1;
                        *sums.add(j) = sum;
                    }
                    sum + *slopes.add(k) * feed
                };
                k += 1;
                level = &mut levels[k];
                (level.centre, level.above) = (centre, cost);
                choice = order.first(isa, k, choice.z, level);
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

/// −U's rows within `columns`, last row first and each reversed, so that they are contiguous.
fn mirrored_slopes<'s>(
    factor: &Factor,
    columns: Range<usize>,
    scratch: &mut Scratch<'s>,
) -> Result<&'s [f64]> {
    let (n, last) = (columns.len(), columns.end - 1);
    let slopes: &mut [f64] = scratch.take(n * n)?;
    for (k, row) in slopes.chunks_exact_mut(n).enumerate() {
        row[..k]
            .iter_mut()
            .enumerate()
            .for_each(|(j, slope)| *slope = -factor.at(last - k, last - j));
    }
    Ok(slopes)
}
