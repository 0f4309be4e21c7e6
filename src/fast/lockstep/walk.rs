//! The depth-first walk that all lanes of a packet of boxes share.

use super::shape::Level;
use super::tree::Tree;
use crate::linalg::wide::{Wide, stage};

/// A level's values in the order of their distance from a point.
#[derive(Clone, Copy)]
pub struct Outwards<W: Wide> {
    twice_aim: W::Vector,
    /// The nearest values on either side that have not been taken.
    low: W::Vector,
    high: W::Vector,
}

impl<W: Wide> Outwards<W> {
    /// The values after `first`, which is the nearest to `aim`.
    #[inline(always)]
    pub fn after(wide: W, first: W::Vector, aim: W::Vector) -> Self {
        let one = wide.splat(1.0);
        Self {
            twice_aim: wide.add(aim, aim),
            low: wide.sub(first, one),
            high: wide.add(first, one),
        }
    }

    /// A lane that has had all its values gets one above `upper`.
    #[inline(always)]
    pub fn next(&mut self, wide: W, lower: W::Vector, upper: W::Vector) -> W::Vector {
        let low = wide.select(wide.less(self.low, lower), wide.splat(-f64::INFINITY), self.low);
        let high = wide.select(wide.less(upper, self.high), wide.splat(f64::INFINITY), self.high);
        let (takes_low, one) = (wide.less(self.twice_aim, wide.add(low, high)), wide.splat(1.0));
        let value = wide.select(takes_low, self.low, self.high);
        self.low = wide.sub(self.low, wide.keep(takes_low, one));
        self.high = wide.select(takes_low, self.high, wide.add(self.high, one));
        value
    }
}

/// For each level, the least cost with each of its values, counted from its lower bound.
pub type Table<'t, W> = &'t mut [<W as Wide>::Vector];

/// Lowers the entry of `row` that each lane's `value` picks to its `cost`.
#[inline(always)]
pub fn lower_entry<W: Wide>(wide: W, row: &mut [W::Vector], mut value: W::Vector, cost: W::Vector) {
    for entry in row {
        *entry = wide.select(wide.equal(value, wide.zero()), wide.min(cost, *entry), *entry);
        value = wide.sub(value, wide.splat(1.0));
    }
}

/// Visits every point that costs less than the best one plus `reach`. A lane whose `reach` is NaN never
/// asks for a branch. All costs here are the objective less |y|².
pub struct Walk<'a, W: Wide, const N: usize> {
    wide: W,
    tree: &'a Tree<W, N>,
    reach: W::Vector,
    radius: W::Vector,
    path: [W::Vector; N],
    row_len: usize,
    /// If set, the only value that the root takes.
    pub held_root: Option<W::Vector>,
    pub best: W::Vector,
    /// The best point, in the order of the levels.
    pub point: [W::Vector; N],
    /// The least cost of the other points that were visited.
    pub rival: W::Vector,
    /// Negative if they ran out.
    pub nodes_left: i64,
}

impl<'a, W: Wide, const N: usize> Walk<'a, W, N> {
    /// Only what costs less than `to_beat` can become the best point.
    #[inline(always)]
    pub fn new(
        wide: W,
        tree: &'a Tree<W, N>,
        to_beat: W::Vector,
        reach: W::Vector,
        nodes_left: i64,
    ) -> Self {
        let (reach, path, rival) =
            (wide.add(reach, tree.flaw), [wide.zero(); N], wide.splat(f64::INFINITY));
        let radius = wide.add(to_beat, reach);
        Self {
            wide,
            tree,
            reach,
            radius,
            path,
            row_len: 0,
            held_root: None,
            best: to_beat,
            point: path,
            rival,
            nodes_left,
        }
    }

    /// Returns whether the walk was complete.
    #[inline(always)]
    pub fn run<L: Level>(&mut self, root: L) -> bool {
        self.visit::<L, L, false>(root, root, self.tree.constant, &mut []);
        self.nodes_left >= 0
    }

    /// Like `run`, but also fills a `table` that starts infinite. Only its entries within `reach` of the
    /// best cost are exact. The others may be too high.
    #[inline(always)]
    pub fn run_with_table<L: Level>(&mut self, root: L, table: Table<W>) -> bool {
        self.row_len = table.len() / root.n();
        self.visit::<L, L, true>(root, root, self.tree.constant, table);
        self.nodes_left >= 0
    }

    /// The lanes in which no other point comes within `margin` of the best.
    #[inline(always)]
    pub fn has_clear_winner(&self, margin: W::Vector) -> W::Mask {
        self.wide.less(self.wide.add(self.best, self.wide.add(margin, self.tree.flaw)), self.rival)
    }

    /// Takes the values of one `level` for as long as some lane wants them. The `table` ends with this
    /// level's row. Returns the least cost found.
    #[inline(always)]
    fn visit<R: Level, L: Level, const HAS_TABLE: bool>(
        &mut self,
        root: R,
        level: L,
        above: W::Vector,
        table: Table<W>,
    ) -> W::Vector {
        let (wide, tree, k, infinity) =
            (self.wide, self.tree, level.index(), self.wide.splat(f64::INFINITY));
        let (lower, upper, mut centre) = (tree.lower[k], tree.upper[k], tree.targets[k]);
        for j in (k + 1..root.n()).rev() {
            centre = wide.sub_product(centre, tree.factors[j][k], self.path[j]);
        }
        let middle = wide.mul(wide.add(lower, upper), wide.splat(0.5));
        let aim = wide.add_product(middle, tree.gains[k], wide.sub(centre, middle));
        let held = self.held_root.filter(|_| !HAS_TABLE && k == root.index());
        let mut x = held.unwrap_or(wide.min(wide.max(wide.round(aim), lower), upper));
        let (mut others, mut base, mut least) = (Outwards::after(wide, x, aim), above, infinity);
        let (rows_below, row) = table.split_at_mut(if HAS_TABLE { k * self.row_len } else { 0 });
        loop {
            let (offset, residual) = (wide.sub(x, lower), wide.sub(x, centre));
            let cost = wide.add_product(base, wide.mul(tree.lambda, offset), wide.sub(upper, x));
            let cost = wide.add_product(cost, wide.mul(tree.factors[k][k], residual), residual);
            if wide.bits(wide.less(cost, self.radius)) == 0 {
                return least;
            }
            self.nodes_left -= 1;
            if self.nodes_left < 0 {
                return least;
            }
            self.path[k] = x;
            // Fixed levels are inlined into one nest of loops, and the others call each other.
            let found = match level.below_if_any() {
                Some(below) if const { L::IS_FIXED && !L::IS_LEAF } => {
                    self.visit::<R, L::Below, HAS_TABLE>(root, below, cost, rows_below)
                }
                Some(below) if const { !L::IS_FIXED } => stage!(
                    wide,
                    self.visit::<R, L::Below, HAS_TABLE>(root, below, cost, rows_below)
                ),
                _ => self.judge(root, cost),
            };
            if HAS_TABLE {
                lower_entry(wide, row, offset, found);
                least = wide.min(found, least);
            }
            if held.is_some() {
                return least;
            }
            x = others.next(wide, lower, upper);
            base = wide.select(wide.less(upper, x), infinity, above);
        }
    }

    #[inline(always)]
    fn judge<R: Level>(&mut self, root: R, cost: W::Vector) -> W::Vector {
        let (wide, is_better) = (self.wide, self.wide.less(cost, self.best));
        for (best, &x) in self.point[..root.n()].iter_mut().zip(&self.path) {
            *best = wide.select(is_better, x, *best);
        }
        self.rival = wide.min(wide.max(cost, self.best), self.rival);
        self.best = wide.min(cost, self.best);
        self.radius = wide.add(self.best, self.reach);
        cost
    }
}

/// The nodes after which a packet of n unknowns is left to the general path, which has better bounds.
pub fn budget(n: usize, node_limit: u64) -> i64 {
    (64 * (n as u64 + 2).pow(3)).min(node_limit / 2) as i64
}
