//! The depth-first walk that all lanes share when their problems have one reduced W and no bounds.

use crate::linalg::scratch::padded;
use crate::linalg::wide::{Wide, unroll};
use crate::problem::tolerance::WORST_ERROR;

pub const MOST_POINTS: usize = 4;

pub struct Walk<'a, W: Wide> {
    wide: W,
    /// Padded row k has the slopes of the levels above on level k, and then level k's weight.
    rows: &'a [f64],
    count: usize,
    /// For each level: its centre, the cost above it, and the step to its next integer.
    frames: &'a mut [[W::Vector; 3]],
    path: &'a mut [W::Vector],
    /// The centres less the path. Padded.
    residuals: &'a mut [W::Vector],
    points: &'a mut [W::Vector],
    /// The costs of the `count` best points in ascending order, and then that of the next best.
    costs: [W::Vector; MOST_POINTS + 1],
}

impl<'a, W: Wide> Walk<'a, W> {
    /// Needs 5 + `count` vectors for each padded level.
    pub fn new(
        wide: W,
        rows: &'a [f64],
        n: usize,
        count: usize,
        vectors: &'a mut [W::Vector],
    ) -> Self {
        let (frames, vectors) = vectors.split_at_mut(3 * n);
        let (path, vectors) = vectors.split_at_mut(n);
        let (residuals, points) = vectors.split_at_mut(padded(n));
        let (frames, costs) = (frames.as_chunks_mut().0, [residuals[0]; _]);
        Self { wide, rows, count, frames, path, residuals, points, costs }
    }

    /// A point's integers and its cost.
    #[inline(always)]
    pub fn point(&self, rank: usize) -> (&[W::Vector], W::Vector) {
        (&self.points[rank * self.path.len()..][..self.path.len()], self.costs[rank])
    }

    /// Returns the lanes whose points are proved and free of near ties, and the nodes. `flaw` is zero, or
    /// NaN in a lane that must neither ask for a branch nor be answered.
    #[inline(always)]
    pub fn run(&mut self, targets: &[W::Vector], flaw: W::Vector, budget: u64) -> (u32, u64) {
        let (wide, n, one) = (self.wide, self.path.len(), self.wide.splat(1.0));
        let (slack, stride) = (wide.add(wide.splat(1.0 + WORST_ERROR), flaw), padded(n));
        self.costs = [wide.splat(f64::INFINITY); _];
        let (mut k, mut cost, mut radius, mut nodes) =
            (0, wide.zero(), wide.mul(self.costs[0], slack), 0);
        'levels: loop {
            let centre = self.centre(k, targets[k]);
            let (mut z, mut above) = (wide.round(centre), cost);
            let mut residual = wide.sub(centre, z);
            self.frames[k] = [centre, above, wide.times_sign(one, residual)];
            loop {
                cost = wide.add_product(
                    above,
                    wide.mul(residual, wide.splat(self.rows[k * stride + k])),
                    residual,
                );
                if wide.bits(wide.less(cost, radius)) != 0 {
                    (self.path[k], self.residuals[k], nodes) = (z, residual, nodes + 1);
                    if nodes > budget {
                        return (0, nodes);
                    } else if k + 1 < n {
                        k += 1;
                        continue 'levels;
                    }
                    self.judge(cost);
                    radius = wide.add_product(
                        wide.splat(f64::MIN_POSITIVE),
                        self.costs[self.count - 1],
                        slack,
                    );
                } else if k == 0 {
                    break 'levels;
                } else {
                    k -= 1;
                }
                let [centre, own_above, step] = &mut self.frames[k];
                (z, above) = (wide.add(self.path[k], *step), *own_above);
                residual = wide.sub(*centre, z);
                *step = wide.sub(wide.sub(wide.zero(), *step), wide.times_sign(one, *step));
            }
        }
        let mut are_clear = u32::MAX;
        for pair in self.costs[..=self.count].windows(2) {
            are_clear &= wide.bits(wide.less(wide.mul(pair[0], slack), pair[1]));
        }
        (are_clear, nodes)
    }

    /// Four sums, so that no product waits for the one before.
    #[inline(always)]
    fn centre(&self, k: usize, target: W::Vector) -> W::Vector {
        let (wide, row) = (self.wide, &self.rows[k * self.residuals.len()..][..k]);
        let ((slopes, last_slopes), (residuals, last_residuals)) =
            (row.as_chunks::<4>(), self.residuals[..k].as_chunks::<4>());
        let mut sums = [target, wide.zero(), wide.zero(), wide.zero()];
        for (slopes, residuals) in slopes.iter().zip(residuals) {
            unroll!(i in 0..4 => { sums[i] = wide.sub_product(sums[i], wide.splat(slopes[i]), residuals[i]); });
        }
        let mut centre = wide.add(wide.add(sums[0], sums[1]), wide.add(sums[2], sums[3]));
        for (&slope, &residual) in last_slopes.iter().zip(last_residuals) {
            centre = wide.sub_product(centre, wide.splat(slope), residual);
        }
        centre
    }

    /// Puts the path in its place among each lane's points.
    #[inline(always)]
    fn judge(&mut self, cost: W::Vector) {
        let (wide, n) = (self.wide, self.path.len());
        for rank in (0..=self.count).rev() {
            let before = if rank > 0 { self.costs[rank - 1] } else { wide.splat(-f64::INFINITY) };
            let (is_pushed, is_replaced) =
                (wide.less(cost, before), wide.less(cost, self.costs[rank]));
            self.costs[rank] =
                wide.select(is_pushed, before, wide.select(is_replaced, cost, self.costs[rank]));
            for i in 0..if rank < self.count && wide.bits(is_replaced) != 0 { n } else { 0 } {
                let new = wide.select(
                    is_pushed,
                    self.points[rank.saturating_sub(1) * n + i],
                    self.path[i],
                );
                self.points[rank * n + i] =
                    wide.select(is_replaced, new, self.points[rank * n + i]);
            }
        }
    }
}
