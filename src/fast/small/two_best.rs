//! Schnorr and Euchner's search for the two best points of a small problem. A whole row of centres
//! takes a few vector operations, so each node updates them all and nothing is ever stale.

use super::band::Band;
use crate::linalg::isa::{Isa, Quad};
use crate::linalg::kernels::{quads, quads_mut};

pub struct TwoBest<const N: usize> {
    /// The two points, in the first two lanes.
    pub z: [Quad; N],
    /// Theirs, and that of the nearest point left out.
    pub sq_distances: [f64; 3],
    count: usize,
    margin: f64,
}

/// An integer to try at a level.
#[derive(Clone, Copy, Default)]
struct Choice {
    level: usize,
    /// The integer less the centre, and what takes it to the next integer.
    residual: f64,
    step: f64,
    /// The cost of the levels above.
    above: f64,
}

#[repr(C, align(32))]
struct Square<const N: usize>([[f64; N]; N]);

impl<const N: usize> TwoBest<N> {
    #[inline(always)]
    pub fn new(count: usize, margin: f64) -> Self {
        Self { z: [[0.0; 4]; N], sq_distances: [f64::INFINITY; 3], count, margin }
    }

    /// Returns the nodes visited. The search is complete if they are fewer than `allowance`.
    #[inline(always)]
    pub fn search<I: Isa, const QUADS: usize, const DIAGONALS: usize>(
        &mut self,
        isa: I,
        band: &Band<N, QUADS, DIAGONALS>,
        allowance: u64,
    ) -> u64 {
        // With a one on the diagonal, a level's centre becomes its integer in the rows below.
        let (n, mut slopes, mut centres) =
            (band.n.min(N), Square([[0.0; N]; N]), Square([[0.0; N]; N]));
        let (slopes, centres, mut weights) = (&mut slopes.0, &mut centres.0, [0.0; N]);
        for i in 0..n {
            (weights[i], centres[0][i], slopes[i][i]) =
                (1.0 / band.entry(i, 0), band.target(i), 1.0);
            (i + 1..n).for_each(|j| slopes[i][j] = band.entry(i, j - i));
        }

        let nearest = |level: usize, centre: f64, above: f64| {
            let residual = isa.round(centre) - centre;
            Choice { level, residual, step: 1.0_f64.copysign(-residual), above }
        };
        let cost = |choice: Choice| {
            choice.above + weights[choice.level % N] * choice.residual * choice.residual
        };
        // At most one sibling waits at each level.
        let (mut waiting, mut depth) = ([Choice::default(); N], 0);
        let (mut choice, mut sq_radius, mut nodes) =
            (nearest(0, centres[0][0], 0.0), f64::INFINITY, 0);
        loop {
            while cost(choice) < sq_radius && nodes < allowance {
                let (k, Choice { residual, step, .. }) = (choice.level % N, choice);
                let sibling = Choice {
                    residual: residual + step,
                    step: -step - 1.0_f64.copysign(step),
                    ..choice
                };
                waiting[depth % N] = sibling;
                depth += usize::from(cost(sibling) < sq_radius);
                nodes += 1;
                let mut row = [0.0; N];
                for ((sum, &centres), &slopes) in
                    quads_mut(&mut row).iter_mut().zip(quads(&centres[k])).zip(quads(&slopes[k]))
                {
                    *sum = isa.store(isa.add_product_fast(
                        isa.load(centres),
                        isa.splat(residual),
                        isa.load(slopes),
                    ));
                }
                if k + 1 == n {
                    sq_radius = self.collect(isa, &row, cost(choice));
                    break;
                }
                let next = (k + 1) % N;
                choice = nearest(next, centres[k][next] + residual * slopes[k][next], cost(choice));
                centres[next] = row;
            }
            if depth == 0 {
                return nodes;
            }
            depth -= 1;
            choice = waiting[depth % N];
        }
    }

    /// Returns the new radius.
    #[inline(always)]
    fn collect<I: Isa>(&mut self, isa: I, point: &[f64; N], sq_distance: f64) -> f64 {
        let [first, second, third] = self.sq_distances;
        let points = self.z.iter_mut().zip(point);
        if sq_distance < first {
            self.sq_distances = [sq_distance, first, second];
            points.for_each(
                #[inline(always)]
                |(z, &new)| (z[0], z[1]) = (isa.round(new), z[0]),
            );
        } else if sq_distance < second {
            self.sq_distances = [first, sq_distance, second];
            points.for_each(
                #[inline(always)]
                |(z, &new)| z[1] = isa.round(new),
            );
        } else {
            self.sq_distances[2] = third.min(sq_distance);
        }
        self.sq_distances[self.count - 1] * (1.0 + self.margin)
    }
}
