//! The triangular form of each lane's box, regularized so that it prunes like an MMSE detector.
//!
//! For any λ, the cost is [ |y − Ax|² − λ·Σ(x − lower)(upper − x) ] + λ·Σ(x − lower)(upper − x). The
//! bracket has the Gram matrix AᵀA + λI, which is what is factored. The last sum is never negative in
//! the box, and each of its terms is paid at its own level. So the search stays exact.

use super::shape::{Level, Limits, each_level};
use super::system::System;
use crate::linalg::wide::{Wide, stage};

/// λ, in units of a column's mean squared length over the squared number of values. It affects only the
/// speed of the search.
const STRENGTH: f64 = 0.2;
/// An unknown that is forced to the root prunes less than the one that sorting would put there, and a
/// larger λ makes up for that.
const STRENGTH_WITH_GIVEN_ROOT: f64 = 0.6;

pub struct Tree<W: Wide, const N: usize> {
    /// L below the diagonal, and D on it. Level k's centre is its target less Σ l(j,k)·x(j) over j > k.
    pub factors: [[W::Vector; N]; N],
    pub targets: [W::Vector; N],
    /// The objective is |y|², plus this, plus the costs of the levels.
    pub constant: W::Vector,
    pub lambda: W::Vector,
    pub lower: [W::Vector; N],
    pub upper: [W::Vector; N],
    /// d / (d − λ). With its λ term, a level's cost is least at middle + gain·(centre − middle),
    /// where the middle is halfway between the level's bounds.
    pub gains: [W::Vector; N],
    /// Zero, but NaN in a lane in which some level's cost is not convex. A column of zeros does that.
    pub flaw: W::Vector,
    /// The index of each level's unknown.
    unknowns: [W::Vector; N],
    inverses: [W::Vector; N],
}

impl<W: Wide, const N: usize> Tree<W, N> {
    #[inline(always)]
    pub fn new(wide: W, limits: &Limits) -> Self {
        let (zero, zeros) = (wide.zero(), [wide.zero(); N]);
        Self {
            factors: [zeros; N],
            targets: zeros,
            constant: zero,
            lambda: zero,
            lower: [wide.splat(limits.lower[0]); N],
            upper: [wide.splat(limits.upper[0]); N],
            gains: zeros,
            flaw: zero,
            unknowns: zeros,
            inverses: zeros,
        }
    }

    /// Each lane takes its least diagonal entry first, as in the sorted QR of Wübben and others. An
    /// unknown that is given as `last` is put at the root. `set_targets` must follow.
    #[inline(always)]
    pub fn factor<L: Level>(
        &mut self,
        wide: W,
        root: L,
        system: &System<W, L, N>,
        limits: &Limits,
        last: Option<usize>,
    ) {
        stage!(wide, self.eliminate(wide, root, system, limits, last));
    }

    #[inline(always)]
    fn eliminate<L: Level>(
        &mut self,
        wide: W,
        root: L,
        system: &System<W, L, N>,
        limits: &Limits,
        last: Option<usize>,
    ) {
        let (n, strength) =
            (root.n(), if last.is_some() { STRENGTH_WITH_GIVEN_ROOT } else { STRENGTH });
        let values = limits.most_values.max(2.0);
        let lambda = wide.mul(system.trace, wide.splat(strength / (n as f64 * values * values)));
        let moved = last.unwrap_or(n - 1);
        let unknown_at = |k: usize| {
            (if k == n - 1 {
                moved
            } else if k == moved {
                n - 1
            } else {
                k
            }) % N
        };
        let a = &mut self.factors;
        each_level!(i to root, L, N => {
            for j in 0..i + 1 {
                a[i][j] = system.gram[unknown_at(i)][unknown_at(j)];
            }
            a[i][i] = wide.add(a[i][i], lambda);
            self.unknowns[i] = wide.splat(unknown_at(i) as i32 as f64);
        });

        // Added to the last diagonal entry, this keeps it from being chosen.
        let handicap = wide.splat(if last.is_some() { f64::INFINITY } else { 0.0 });
        self.flaw = wide.zero();
        each_level!(k to root, L, N => {
            let (mut d, mut pivot) = (a[k][k], wide.splat(k as i32 as f64));
            for j in k + 1..n {
                let other = if j == n - 1 { wide.add(a[j][j], handicap) } else { a[j][j] };
                pivot = wide.select(wide.less(other, d), wide.splat(j as i32 as f64), pivot);
                d = wide.min(other, d);
            }
            let (inverse, curvature) = (wide.div(wide.splat(1.0), d), wide.sub(d, lambda));
            (self.inverses[k], self.gains[k]) = (inverse, wide.div(d, curvature));
            self.flaw = wide.select(wide.less(wide.zero(), curvature), self.flaw, wide.splat(f64::NAN));
            each_level!(j to root, L, N => {
                let is_chosen = wide.equal(pivot, wide.splat(j as i32 as f64));
                // Among few unknowns, a mispredicted branch costs more than an exchange in no lane.
                if j > k && (L::IS_FIXED || wide.bits(is_chosen) != 0) {
                    exchange(wide, (a, &mut self.unknowns), n, [k, j], is_chosen);
                }
            });
            // From the last row up, so that the rows above still have their entries undivided.
            each_level!(from_end to root, L, N => {
                let i = n - 1 - from_end;
                if i > k {
                    let l = wide.mul(a[i][k], inverse);
                    for j in k + 1..i + 1 {
                        a[i][j] = wide.sub_product(a[i][j], l, a[j][k]);
                    }
                    a[i][k] = l;
                }
            });
        });
        self.lambda = lambda;
        if !limits.are_alike {
            for k in 0..n {
                self.lower[k] = self.of_level(
                    wide,
                    n,
                    k,
                    #[inline(always)]
                    |j| wide.splat(limits.lower[j]),
                );
                self.upper[k] = self.of_level(
                    wide,
                    n,
                    k,
                    #[inline(always)]
                    |j| wide.splat(limits.upper[j]),
                );
            }
        }
    }

    /// Takes the targets from the system's y.
    #[inline(always)]
    pub fn set_targets<L: Level>(&mut self, wide: W, root: L, system: &System<W, L, N>) {
        let (half_lambda, solved) = (wide.mul(self.lambda, wide.splat(0.5)), &mut [wide.zero(); N]);
        self.constant = wide.zero();
        each_level!(k to root, L, N => {
            let pull = self.of_level(wide, root.n(), k, #[inline(always)] |j| system.pulls[j]);
            let mut pull = wide.add_product(pull, half_lambda, wide.add(self.lower[k], self.upper[k]));
            for (&l, &solved) in self.factors[k][..k].iter().zip(&*solved) {
                pull = wide.sub_product(pull, l, solved);
            }
            (solved[k], self.targets[k]) = (pull, wide.mul(pull, self.inverses[k]));
            let own = wide.mul(self.lambda, wide.mul(self.lower[k], self.upper[k]));
            self.constant = wide.add(self.constant, wide.sub_product(own, pull, self.targets[k]));
        });
    }

    /// In each lane, `of_unknown(j)` for the unknown j that the lane has at this `level`.
    #[inline(always)]
    fn of_level(
        &self,
        wide: W,
        n: usize,
        level: usize,
        of_unknown: impl Fn(usize) -> W::Vector,
    ) -> W::Vector {
        let mut value = of_unknown(0);
        for j in 1..n {
            value = wide.select(
                wide.equal(self.unknowns[level], wide.splat(j as i32 as f64)),
                of_unknown(j),
                value,
            );
        }
        value
    }

    /// In each lane, `of_level(k)` for the level k at which the lane has this `unknown`.
    #[inline(always)]
    pub fn of_unknown(
        &self,
        wide: W,
        n: usize,
        unknown: usize,
        of_level: impl Fn(usize) -> W::Vector,
    ) -> W::Vector {
        let mut value = of_level(0);
        for k in 1..n {
            value = wide.select(
                wide.equal(self.unknowns[k], wide.splat(unknown as i32 as f64)),
                of_level(k),
                value,
            );
        }
        value
    }

    /// A point, from the levels' order to the caller's.
    #[inline(always)]
    pub fn unsorted<L: Level>(&self, wide: W, root: L, point: &[W::Vector; N]) -> [W::Vector; N] {
        let mut x = *point;
        each_level!(j to root, L, N => { x[j] = self.of_unknown(wide, root.n(), j, #[inline(always)] |k| point[k]); });
        x
    }
}

/// Exchanges the unknowns k < j of a symmetric matrix's lower triangle, in the lanes of a mask.
#[inline(always)]
fn exchange<W: Wide, const N: usize>(
    wide: W,
    (a, unknowns): (&mut [[W::Vector; N]; N], &mut [W::Vector; N]),
    n: usize,
    [k, j]: [usize; 2],
    mask: W::Mask,
) {
    macro_rules! swap {
        ($first:expr, $second:expr) => {
            ($first, $second) =
                (wide.select(mask, $second, $first), wide.select(mask, $first, $second))
        };
    }
    for i in 0..k {
        swap!(a[k][i], a[j][i]);
    }
    for i in k + 1..j {
        swap!(a[i][k], a[j][i]);
    }
    for row in &mut a[j + 1..n] {
        swap!(row[k], row[j]);
    }
    swap!(a[k][k], a[j][j]);
    swap!(unknowns[k], unknowns[j]);
}
