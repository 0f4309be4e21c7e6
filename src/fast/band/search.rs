//! The search, with one whole path from the root to a leaf in each lane.
//!
//! A depth-first walk waits at every node for the one before. Here a pass follows several paths at
//! once, and notes what each level's next sibling would cost. Those within the radius join a backlog.

use super::layout::{Band, Group};
use super::leaders::Leaders;
use super::order::LARGEST;
use super::paths::{Backlog, Batch, LEVEL, LEVELS_IN_WORD, VECTORS};
use crate::engine::Call;
use crate::linalg::pile::Pile;
use crate::linalg::scratch::Scratch;
use crate::linalg::wide::{Wide, stage, unroll};

/// One level of the paths in the lanes.
#[derive(Clone, Copy)]
struct Level<W: Wide> {
    centres: [W::Vector; VECTORS],
    /// The centre less the integer.
    residuals: [W::Vector; VECTORS],
    /// The cost down to here if the path took its next integer instead.
    siblings: [W::Vector; VECTORS],
}

/// Finds the leaders, and writes each one's point to its slot of `found`, still to be rounded. Each
/// path counts as a node. Returns whether the search was complete, or nothing if it had no memory.
#[inline(always)]
pub fn search<W: Wide>(
    wide: W,
    call: &mut Call,
    band: &Band<W>,
    (leaders, found): (&mut Leaders, &mut [f64]),
    most_paths: u64,
    mut scratch: Scratch,
) -> Option<bool> {
    // Nearly all the nodes are left for the general path.
    let (most_paths, mut scratch) = (most_paths.min(call.nodes_left() / 8), scratch.nested());
    stage!(wide, {
        let mut search = Search::<W>::new(wide, band, &mut scratch)?;
        let is_complete = search.run(leaders, found, most_paths);
        call.charge(search.paths);
        Some(is_complete)
    })
}

struct Search<'a, W: Wide> {
    wide: W,
    band: &'a Band<'a, W>,
    levels: Pile<'a, Level<W>>,
    backlog: Backlog<'a>,
    paths: u64,
}

impl<'a, W: Wide> Search<'a, W> {
    const LANES: usize = VECTORS * W::LANES;

    /// Takes the memory that is left.
    #[inline(always)]
    fn new(wide: W, band: &'a Band<W>, scratch: &mut Scratch<'a>) -> Option<Self> {
        let levels = scratch.take_pile(band.n())?;
        Some(Self { wide, band, levels, backlog: Backlog::new(scratch)?, paths: 0 })
    }

    /// Returns whether the search was complete.
    #[inline(always)]
    fn run(&mut self, leaders: &mut Leaders, points: &mut [f64], most_paths: u64) -> bool {
        let mut batch = Batch::<W>::first(self.wide, self.band.n());
        while batch.len > 0 {
            self.paths += batch.len as u64;
            if let Some(costs) = self.follow(&batch, leaders.sq_radius) {
                self.judge_leaves(costs, leaders);
                self.write_new_leaders(leaders, points);
            }
            if !self.defer_siblings(&batch, leaders.sq_radius) {
                return false;
            }
            self.backlog.refill(&mut batch, leaders.sq_radius);
            if batch.len > 0 && self.paths >= most_paths {
                return false;
            }
        }
        true
    }

    /// Fills `levels`, four at a time. Returns the costs of the leaves, unless every path has left the
    /// radius before them.
    #[inline(always)]
    fn follow(&mut self, batch: &Batch<W>, sq_radius: f64) -> Option<[W::Vector; VECTORS]> {
        let (wide, band, n, zeros) =
            (self.wide, self.band, self.band.n(), [self.wide.zero(); VECTORS]);
        let (mut costs, mut turns, mut offsets) = (zeros, batch.turns, zeros);
        unroll!(v in 0..VECTORS => {
            let is_used = wide.less(wide.indices(), wide.splat(batch.len as i32 as f64 - (v * W::LANES) as f64));
            costs[v] = wide.select(is_used, wide.zero(), wide.splat(f64::INFINITY));
        });
        self.levels.truncate(0);
        for first in (0..n).step_by(4) {
            if first % LEVELS_IN_WORD == 0 {
                offsets = batch.offsets[first / LEVELS_IN_WORD];
            }
            let group = band.group(first);
            let mut centres = self.centres(group);
            unroll!(r in 0..4 => {
                if first + r < n {
                    let (weight, mut level) =
                        (wide.splat(1.0 / group.variance(r)), Level { centres: centres[r], residuals: zeros, siblings: zeros });
                    unroll!(v in 0..VECTORS => {
                        let later_offsets = wide.round(wide.mul(offsets[v], wide.splat(1.0 / 16.0)));
                        let offset = wide.sub_product(offsets[v], later_offsets, wide.splat(16.0));
                        let nearest = wide.sub(centres[r][v], wide.round(centres[r][v]));
                        let residual = wide.sub(nearest, wide.times_sign(offset, nearest));
                        // The distances of ranks k − 1 and k from the centre add up to k.
                        let next = wide.sub(wide.max(turns[v], wide.splat(1.0)), wide.abs(residual));
                        level.residuals[v] = residual;
                        level.siblings[v] = wide.add_product(costs[v], wide.mul(next, weight), next);
                        costs[v] = wide.add_product(costs[v], wide.mul(residual, weight), residual);
                        (offsets[v], turns[v]) = (later_offsets, wide.sub(turns[v], wide.splat(LEVEL)));
                    });
                    for later in r + 1..4 {
                        let slope = wide.splat(group.slope(r, later));
                        unroll!(v in 0..VECTORS => {
                            centres[later][v] = wide.sub_product(centres[later][v], slope, level.residuals[v]);
                        });
                    }
                    self.levels.push(level);
                }
            });
            if self.lanes_within(costs, sq_radius) == 0 {
                return None;
            }
        }
        Some(costs)
    }

    /// The centres of a group's four levels, given only the levels above the group.
    #[inline(always)]
    fn centres(&self, group: Group) -> [[W::Vector; VECTORS]; 4] {
        let (wide, mut centres) = (self.wide, [[self.wide.zero(); VECTORS]; 4]);
        unroll!(r in 0..4 => { centres[r] = [wide.splat(group.target(r)); VECTORS]; });
        for (slopes, levels) in group.slopes_from_above().zip(self.levels.as_chunks::<2>().0) {
            unroll!(parity in 0..2 => {
                unroll!(r in 0..4 => {
                    let slope = wide.splat(slopes[parity][r]);
                    unroll!(v in 0..VECTORS => {
                        centres[r][v] = wide.sub_product(centres[r][v], slope, levels[parity].residuals[v]);
                    });
                });
            });
        }
        centres
    }

    /// One bit for each lane whose cost is below `sq_radius`.
    #[inline(always)]
    fn lanes_within(&self, costs: [W::Vector; VECTORS], sq_radius: f64) -> u32 {
        let (wide, mut lanes) = (self.wide, 0);
        unroll!(v in 0..VECTORS => { lanes |= wide.bits(wide.less(costs[v], wide.splat(sq_radius))) << (v * W::LANES); });
        lanes
    }

    /// Offers the leaves within the radius, with their siblings at the last level. Those need no lane.
    #[inline(always)]
    fn judge_leaves(&self, costs: [W::Vector; VECTORS], leaders: &mut Leaders) {
        let (wide, last) = (self.wide, &self.levels[self.band.n() - 1]);
        let (weight, count) =
            (1.0 / self.band.at(self.band.n() - 1, self.band.n() - 1), leaders.list().len());
        // An offset k at the last level adds weight·k·(k − 2·|residual|). The ranks up to count − 1
        // of any one path are `count` points, so the last of them bounds the radius. Shrinking to
        // the least such bound first saves most of the offers.
        let (offset, mut enough) = (offset_of_rank(count - 1), wide.splat(f64::INFINITY));
        unroll!(v in 0..VECTORS => {
            let span = wide.sub_product(wide.splat(offset), wide.splat(2.0), wide.abs(last.residuals[v]));
            enough = wide.min(enough, wide.add_product(costs[v], wide.splat(weight * offset), span));
        });
        leaders.shrink_to(
            W::lanes(&enough).iter().fold(f64::INFINITY, |a, &b| if b < a { b } else { a }),
        );

        let mut lanes = self.lanes_within(costs, leaders.sq_radius);
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            let (nearest, residual) =
                (W::scalars(&costs)[lane], W::scalars(&last.residuals)[lane].abs());
            for offset in (0..=count).map(offset_of_rank) {
                let cost = (weight * offset).mul_add(2.0_f64.mul_add(-residual, offset), nearest);
                if !(cost < leaders.sq_radius) {
                    break;
                }
                leaders.offer(cost, (lane as u8, offset as i8));
            }
            lanes &= lanes - 1;
        }
    }

    #[inline(always)]
    fn write_new_leaders(&self, leaders: &mut Leaders, points: &mut [f64]) {
        let stride = 2 * self.band.places().vectors * W::LANES;
        for leader in leaders.list() {
            let Some((lane, offset)) = leader.source.take() else { continue };
            let point = &mut points[usize::from(leader.slot) * stride..][..self.levels.len()];
            let (lane, mut residual) = (usize::from(lane) % Self::LANES, 0.0);
            for (z, level) in point.iter_mut().zip(&*self.levels) {
                residual = W::scalars(&level.residuals)[lane];
                *z = W::scalars(&level.centres)[lane] - residual;
            }
            point[point.len() - 1] += f64::from(offset) * 1.0_f64.copysign(residual);
        }
    }

    /// Adds the siblings within the radius to the backlog. Returns whether they could all be stored.
    #[inline(always)]
    fn defer_siblings(&mut self, batch: &Batch<W>, sq_radius: f64) -> bool {
        // One bit for each level and lane, so that finding the next takes no branch for each level.
        let (mut within, levels_in_word) = ([0_u64; LARGEST / 4], 64 / Self::LANES);
        let levels = &self.levels[..self.levels.len().min(self.band.n() - 1)];
        let (mut words, mut count) = (0, 0);
        for (word, levels) in within.iter_mut().zip(levels.chunks(levels_in_word)) {
            for (k, level) in levels.iter().enumerate() {
                *word |=
                    u64::from(self.lanes_within(level.siblings, sq_radius)) << (k * Self::LANES);
            }
            (words, count) = (words + 1, count + word.count_ones() as usize);
        }
        if count == 0 {
            return true;
        }
        if self.backlog.room() < count {
            return false;
        }
        let mut fit = true;
        for (index, mut word) in within[..words].iter().copied().enumerate() {
            while word != 0 {
                let bit = 64 * index + word.trailing_zeros() as usize;
                let (level, lane) = (bit / Self::LANES, bit % Self::LANES);
                fit &= self.backlog.push_sibling(
                    batch,
                    lane,
                    level,
                    W::scalars(&levels[level].siblings)[lane],
                );
                word &= word - 1;
            }
        }
        fit
    }
}

#[inline(always)]
fn offset_of_rank(rank: usize) -> f64 {
    [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0][rank]
}
