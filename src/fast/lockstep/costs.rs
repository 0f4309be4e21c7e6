//! Soft output: the least cost with each unknown in each set of values.
//!
//! One walk out to the best cost plus the clip finds them all, if few points are that near. Otherwise
//! each unknown in turn is put at the root, and each of its values gets a walk of its own.

use super::packet::{Backoff, Packet, STEPS_PER_NODE, Verdict, for_each_packet};
use super::shape::{Level, Limits, with_root};
use super::system::System;
use super::tree::Tree;
use super::walk::{Outwards, Walk, budget, lower_entry};
use crate::engine::Call;
use crate::linalg::wide::{MOST_LANES, Wide, stage};
use crate::problem::batch::{Boxes, Chunk, MOST_VALUES, Sets, members};
use crate::progress::Pulse;

/// A lane is answered only if the bound on each cost's rounding error is below this share of the cost.
const LARGEST_ERROR: f64 = 1e-7;

/// The single walk to the clip is tried only if unknowns times values is at most this.
const TABLE_LEN: usize = 128;

/// The pulse is only told between two walks, so none may take more nodes than this.
const LONGEST_WALK: i64 = 1 << 21;

pub fn answer<W: Wide>(
    wide: W,
    call: &mut Call,
    (boxes, sets): (Boxes, Sets),
    chunk: &mut Chunk,
    costs: &mut [f64],
) {
    let Some(limits) = Limits::new(boxes.region, boxes.a.columns) else { return };
    with_root!(boxes.a.columns, |root, N| stage!(wide, {
        let (system, tree) = (System::<W, _, N>::new(wide, root, boxes), Tree::new(wide, &limits));
        let (node_limit, mut backoff) = (call.settings.node_limit, Backoff::default());
        let mut decoder = Decoder {
            wide,
            root,
            limits: &limits,
            sets,
            system,
            tree,
            pulse: call.pulse,
            nodes_left: 0,
        };
        for_each_packet(
            wide,
            call,
            chunk,
            boxes.a.factoring_steps() / W::LANES,
            #[inline(always)]
            |packet| {
                // There is a walk for each value of each unknown.
                let budget =
                    budget(root.n(), u64::MAX) * (root.n() as i64 * limits.most_values as i64);
                decoder.nodes_left = budget.min((node_limit / 2) as i64);
                let granted = decoder.nodes_left;
                let answered = decoder.decode(packet, &mut backoff, costs).unwrap_or(0);
                Verdict { answered, nodes: (granted - decoder.nodes_left) as u64 }
            },
        );
    }));
}

struct Decoder<'a, W: Wide, L, const N: usize> {
    wide: W,
    root: L,
    limits: &'a Limits,
    sets: Sets<'a>,
    system: System<'a, W, L, N>,
    tree: Tree<W, N>,
    pulse: Pulse<'a>,
    nodes_left: i64,
}

/// The best point, in the caller's order.
struct Winner<W: Wide, const N: usize> {
    point: [W::Vector; N],
    /// Its cost as the walk computed it, without |y|².
    walked: W::Vector,
    /// The lanes in which no other point is within the rounding margin of it.
    is_clear: W::Mask,
}

impl<W: Wide, L: Level, const N: usize> Decoder<'_, W, L, N> {
    /// Returns the lanes that are answered. It may write the costs of others too, but only if their
    /// data are valid, so that the general path will write them again.
    #[inline(always)]
    fn decode(
        &mut self,
        packet: Packet<W>,
        one_walk: &mut Backoff,
        costs: &mut [f64],
    ) -> Option<u32> {
        let (wide, n, values) = (self.wide, self.root.n(), self.limits.most_values as usize);
        self.system.load(packet, self.limits);
        self.build_tree(None);
        let (margin, mut table) = (self.system.margin(), [wide.splat(f64::INFINITY); TABLE_LEN]);
        let mut flaw = wide.add(wide.sub(margin, margin), self.tree.flaw);
        let usable = wide.bits(wide.is_number(flaw));

        let mut listed = None;
        if self.sets.clip.is_finite() && n * values <= TABLE_LEN && one_walk.is_due() {
            listed = stage!(wide, self.walk_to_clip(&mut table[..n * values]));
            one_walk.note(listed.is_some());
        }
        let has_table = listed.is_some();
        let winner = match listed {
            Some(winner) => winner,
            None => self.walk(None, wide.splat(f64::INFINITY), margin)?,
        };
        let (least, mut least_gap) =
            (self.system.cost_of(packet, &winner.point), wide.splat(f64::INFINITY));

        let (sets, mut row) = (self.sets.members, [wide.zero(); MOST_VALUES]);
        for j in 0..n {
            let gaps = &mut row[..self.limits.values(j)];
            if has_table {
                for (value, gap) in gaps.iter_mut().enumerate() {
                    let cost = self.tree.of_unknown(
                        wide,
                        n,
                        j,
                        #[inline(always)]
                        |k| table[k * values + value],
                    );
                    *gap = wide.sub(cost, winner.walked);
                }
            } else {
                stage!(wide, self.walk_each_value(j, &winner, gaps))?;
                flaw = wide.add(flaw, self.tree.flaw);
            }
            for (piece, some_sets) in sets.chunks(MOST_LANES).enumerate() {
                let mut entries = [wide.zero(); MOST_LANES];
                for (entry, &set) in entries.iter_mut().zip(some_sets) {
                    let gap = wide.max(self.least_of(set, gaps), wide.zero());
                    least_gap = wide.select(
                        wide.less(wide.zero(), gap),
                        wide.min(gap, least_gap),
                        least_gap,
                    );
                    *entry = wide.add(least, gap);
                }
                let own_costs = &mut costs[j * sets.len() + piece * MOST_LANES..];
                packet.scatter(&entries[..some_sets.len()], usable, own_costs, n * sets.len());
            }
        }
        // The margin must be small beside the least cost that the walks' rounding can affect. With a
        // clear winner, `least` itself comes from A and y, so that is the next cost above it.
        let least_inexact = wide.add(wide.add(least, flaw), wide.keep(winner.is_clear, least_gap));
        Some(wide.bits(wide.less(margin, wide.mul(least_inexact, wide.splat(LARGEST_ERROR)))))
    }

    #[inline(always)]
    fn build_tree(&mut self, last: Option<usize>) {
        self.tree.factor(self.wide, self.root, &self.system, self.limits, last);
        stage!(self.wide, self.tree.set_targets(self.wide, self.root, &self.system));
    }

    /// The least of a set's `gaps` above the best cost, or the clip.
    #[inline(always)]
    fn least_of(&self, set: u32, gaps: &[W::Vector]) -> W::Vector {
        let mut least = self.wide.splat(self.sets.clip);
        for value in members(set, gaps.len()) {
            least = self.wide.min(gaps[value], least);
        }
        least
    }

    /// Fills the `table` in one walk. Returns nothing if that takes longer than a walk for each value would.
    #[inline(always)]
    fn walk_to_clip(&mut self, table: &mut [W::Vector]) -> Option<Winner<W, N>> {
        let (wide, margin) = (self.wide, self.system.margin());
        let nodes = ((table.len() * self.root.n().pow(3) / 16 + 2 * table.len()) as i64)
            .min(self.nodes_left);
        let reach = wide.add(margin, wide.splat(self.sets.clip));
        let mut walk = Walk::new(wide, &self.tree, wide.splat(f64::INFINITY), reach, nodes);
        let is_complete = walk.run_with_table(self.root, table);
        self.nodes_left -= nodes - walk.nodes_left;
        is_complete.then_some(self.winner_of(&walk, true))
    }

    /// Returns nothing if the nodes ran out or the call is stopped. With a `held` root, only the winner's cost is of use.
    #[inline(always)]
    fn walk(
        &mut self,
        held: Option<W::Vector>,
        to_beat: W::Vector,
        reach: W::Vector,
    ) -> Option<Winner<W, N>> {
        stage!(self.wide, {
            let nodes = self.nodes_left.min(LONGEST_WALK);
            let mut walk = Walk::new(self.wide, &self.tree, to_beat, reach, nodes);
            walk.held_root = held;
            let is_complete = walk.run(self.root);
            let taken = nodes - walk.nodes_left;
            self.nodes_left -= taken;
            let is_stopped = self.pulse.work(taken as usize * STEPS_PER_NODE);
            (is_complete && !is_stopped).then_some(self.winner_of(&walk, held.is_none()))
        })
    }

    #[inline(always)]
    fn winner_of(&self, walk: &Walk<W, N>, wants_point: bool) -> Winner<W, N> {
        let point = if wants_point {
            self.tree.unsorted(self.wide, self.root, &walk.point)
        } else {
            walk.point
        };
        Winner { point, walked: walk.best, is_clear: walk.has_clear_winner(self.system.margin()) }
    }

    /// Finds how much more than the `winner` each value of unknown j costs, where that decides a set.
    #[inline(always)]
    fn walk_each_value(
        &mut self,
        j: usize,
        winner: &Winner<W, N>,
        gaps: &mut [W::Vector],
    ) -> Option<()> {
        let (wide, own) = (self.wide, winner.point[j]);
        let [lower, upper] = [wide.splat(self.limits.lower[j]), wide.splat(self.limits.upper[j])];
        // Changing only this unknown in the winner gives an upper bound on each gap.
        let (gram, mut pull) = (&self.system.gram[j], self.system.pulls[j]);
        for (&entry, &x) in gram[..self.root.n()].iter().zip(&winner.point) {
            pull = wide.sub_product(pull, entry, x);
        }
        let mut step = wide.sub(lower, own);
        for gap in gaps.iter_mut() {
            *gap = wide.mul(step, wide.sub(wide.mul(gram[j], step), wide.add(pull, pull)));
            step = wide.add(step, wide.splat(1.0));
        }

        self.build_tree(Some(j));
        let (margin, mut others) = (self.system.margin(), Outwards::after(wide, own, own));
        for _ in 1..gaps.len() {
            let x = others.next(wide, lower, upper);
            // This value matters only if its gap is below the least so far of some set that holds it.
            let (value, mut useful) = (wide.sub(x, lower), wide.splat(-f64::INFINITY));
            for &set in self.sets.members {
                let known = self.least_of(set, gaps);
                for member in members(set, gaps.len()) {
                    useful = wide.select(
                        wide.equal(value, wide.splat(member as f64)),
                        wide.max(known, useful),
                        useful,
                    );
                }
            }
            let to_beat = wide.add(winner.walked, useful);
            let found = self.walk(Some(x), to_beat, wide.sub(margin, margin))?.walked;
            let gap = wide.select(
                wide.less(found, to_beat),
                wide.sub(found, winner.walked),
                wide.splat(f64::INFINITY),
            );
            lower_entry(wide, gaps, value, gap);
        }
        Some(())
    }
}
