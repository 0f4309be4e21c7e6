//! Each pruning bound against brute force, alone and as the searches combine them.
//!
//! A bound is at most the least cost of a node's subtree if it is at most the cost of every point
//! below that node. So each bound is checked at every node on the path of every feasible point. A
//! walk whose radius is just above a point's cost makes the same check of all its bounds together.

use super::fence::Fence;
use crate::for_tests::brute_force::points_between;
use crate::for_tests::random::Random;
use crate::for_tests::{AMPLE_BYTES, Matrix, Vector, in_call};
use crate::linalg::factor::Form;
use crate::linalg::isa::{Cpu, Portable};
use crate::linalg::scalar::square;
use crate::linalg::scratch::Scratch;
use crate::problem::mapped_box::watch_tightest;
use crate::problem::region::Region;
use crate::reduce::basis::Basis;
use crate::search::constraint::{Constrained, Constraint};
use crate::search::in_box::InBox;
use crate::search::in_ellipsoid::InEllipsoid;
use crate::search::order::ZigZag;
use crate::search::penalty::{Penalized, Penalty};
use crate::search::tree::{Collector, Path, Tree};

const TRIANGLES: u64 = 1000;

/// Brute force tries the integers up to this far from zero.
const REACH: f64 = 3.0;

/// The objective Σ d(k)·(target(k) − (Uz)(k))². The root of its tree is the last unknown.
struct Triangle {
    u: Matrix,
    d: Vector,
    target: Vector,
}

impl Triangle {
    fn draw(random: &mut Random) -> Self {
        let (n, kind) = (random.size(1, 4), random.size(0, 6));
        let u = Matrix::from_fn(n, n, |i, j| match (j.checked_sub(i), kind) {
            (Some(0), _) => 1.0,
            (Some(1), 0) => -1.0,
            (Some(1), 1) => -2.0,
            (Some(2), 1) | (Some(_), 2) => 1.0,
            (Some(_), 3) if random.size(0, 2) == 0 => random.integer(3) / 2.0,
            (Some(_), 4) if i / 2 == j / 2 => random.normal(),
            (Some(_), 5) => random.normal(),
            _ => 0.0,
        });
        let (spread, is_in_halves) = ([0.0, 1.0, 3.0][random.size(0, 2)], random.size(0, 3) == 0);
        let d = random.vector(n).map(|it| (spread * it.clamp(-1.0, 1.0)).exp2());
        let target =
            if is_in_halves { random.integers(n, 4) / 2.0 } else { random.vector(n) * 1.5 };
        Self { u, d, target }
    }

    fn n(&self) -> usize {
        self.d.len()
    }

    /// Bounds within the reach of brute force. Some are equal, and some are infinite.
    fn draw_box(&self, random: &mut Random) -> (Vector, Vector) {
        let mut lower = random.integers(self.n(), 2);
        let mut upper = lower.map(|lower| (lower + random.size(0, 3) as f64).min(REACH));
        for i in 0..self.n() {
            match random.size(0, 5) {
                0 => lower[i] = f64::NEG_INFINITY,
                1 => upper[i] = f64::INFINITY,
                _ => {}
            }
        }
        (lower, upper)
    }

    fn draw_penalties(&self, random: &mut Random) -> Vec<Penalty> {
        let (lower, upper) = self.draw_box(random);
        let mut penalty = |i: usize| {
            // With its gradient absorbed, a term still takes no more than the level's weight.
            let share = if (upper[i] - lower[i]).is_finite() { random.size(0, 2) } else { 0 };
            let gradient = random.integer(2) / 4.0 * self.d[i];
            Penalty::new(lower[i], upper[i], share as f64 / 4.0 * self.d[i]).absorb(gradient)
        };
        (0..self.n()).map(&mut penalty).collect()
    }

    fn points(&self, is_feasible: impl Fn(&Vector) -> bool) -> Vec<Vector> {
        let reach = Vector::repeat(self.n(), REACH);
        points_between(&-&reach, &reach).into_iter().filter(is_feasible).collect()
    }

    /// What each level costs at z, root first, with the `penalties` if there are any.
    fn level_costs(&self, z: &Vector, penalties: &[Penalty]) -> Vec<f64> {
        let residual = &self.target - &self.u * z;
        let penalty = |i: usize| penalties.get(i).map_or(0.0, |it| it.at(z[i]));
        (0..self.n()).rev().map(|i| self.d[i] * square(residual[i]) + penalty(i)).collect()
    }

    fn load<'s>(&self, scratch: &mut Scratch<'s>) -> Basis<'s> {
        let mut basis =
            Basis::new(Cpu::detect(), Form::Standard, self.n(), false, scratch).unwrap();
        basis.start_from(|k| k);
        self.fill(&mut basis);
        basis
    }

    fn fill(&self, basis: &mut Basis) {
        basis.factor.fill(|i, j| self.u[(i, j)], |k| self.d[k]);
        basis.target.copy_from_slice(self.target.as_slice());
    }

    /// Checks each level's `floor` at all the `points`. Returns whether any was above zero.
    fn check_floors(
        &self,
        points: &[Vector],
        penalties: &[Penalty],
        floor: impl Fn(usize) -> f64,
    ) -> bool {
        for z in points {
            for (k, cost) in self.level_costs(z, penalties).into_iter().enumerate() {
                assert!(floor(k) <= raised(cost), "level {k}: {} above {cost} at {z}", floor(k));
            }
        }
        (0..self.n()).any(|k| floor(k) > 0.0)
    }

    /// Checks that a `walk` with a radius just above one of the best few of the feasible `points`
    /// reaches all that are within it. Returns whether it took fewer nodes than one without bounds.
    fn check_walk(
        &self,
        basis: &Basis,
        (points, penalties): (&[Vector], &[Penalty]),
        random: &mut Random,
        mut scratch: Scratch,
        walk: impl for<'t> FnOnce(&mut Tree<'t>, &mut Reached, Scratch<'t>) -> bool,
    ) -> bool {
        let cost = |z: &Vector| self.level_costs(z, penalties).iter().sum::<f64>();
        let mut ranked: Vec<_> = points.iter().map(|z| (cost(z), z)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.truncate(random.size(1, 5));
        let Some(&(worst, _)) = ranked.last() else { return false };
        let mut reached = Reached { sq_radius: raised(worst), points: Vec::new() };

        let (mut tree, nested) = tree_of(basis, scratch.nested());
        assert!(walk(&mut tree, &mut reached, nested));
        for (cost, z) in ranked {
            let found = reached.points.iter().find(|it| it.0 == *z);
            let (_, charged) = found.unwrap_or_else(|| panic!("pruned at {cost}: {z}"));
            assert!(*charged <= raised(cost) && cost <= raised(*charged));
        }
        let nodes = tree.nodes;
        !tree_of(basis, scratch).0.enumerate(&mut ZigZag, &mut reached, nodes)
    }
}

/// A cost and a little more, for rounding.
fn raised(cost: f64) -> f64 {
    cost + 1e-9 * (1.0 + cost)
}

/// The points of a walk whose radius stays as it is.
struct Reached {
    sq_radius: f64,
    points: Vec<(Vector, f64)>,
}

impl Collector for Reached {
    fn sq_radius(&self) -> f64 {
        self.sq_radius
    }

    fn collect(&mut self, path: Path, cost: f64) {
        self.points.push((Vector::from_vec(path.integers().rev().collect()), cost));
    }
}

/// The tree, and the memory that is left.
fn tree_of<'t>(basis: &'t Basis, mut scratch: Scratch<'t>) -> (Tree<'t>, Scratch<'t>) {
    let (columns, target) = (0..basis.n(), |i: usize| basis.target[i]);
    let tree = Tree::new(basis.cpu, basis.form, &basis.factor, columns, target, &mut scratch);
    (tree.unwrap(), scratch)
}

fn region_of((lower, upper): &(Vector, Vector)) -> Region<'_> {
    Region::Box { lower: lower.as_slice(), upper: upper.as_slice() }
}

fn is_within(penalties: &[Penalty], z: &Vector) -> bool {
    penalties.iter().zip(z).all(|(it, z)| (it.lower..=it.upper).contains(z))
}

/// A bound of zero would pass every check, so `check` returns whether the bound had any effect, and
/// it must have on the `least` share of the triangles.
#[track_caller]
fn check_triangles(least: f64, check: impl Fn(&Triangle, &mut Random, Scratch) -> bool) {
    let has_effect = |seed: &u64| {
        let mut random = Random::new(*seed);
        let triangle = Triangle::draw(&mut random);
        in_call(AMPLE_BYTES, |_, scratch| check(&triangle, &mut random, scratch))
    };
    let effects = (0..TRIANGLES).filter(has_effect).count();
    println!("{effects} of {TRIANGLES}");
    assert!(effects as f64 >= least * TRIANGLES as f64, "only {effects} of {TRIANGLES}");
}

#[test]
fn no_point_costs_less_than_an_isolated_floor() {
    check_triangles(0.85, |triangle, _, mut scratch| {
        let basis = triangle.load(&mut scratch);
        let (tree, _) = tree_of(&basis, scratch);
        triangle.check_floors(&triangle.points(|_| true), &[], |k| tree.isolated_cost(k))
    });
}

#[test]
fn no_point_of_a_box_costs_less_than_its_floors() {
    check_triangles(0.95, |triangle, random, mut scratch| {
        let (basis, bounds) = (triangle.load(&mut scratch), triangle.draw_box(random));
        let in_box = InBox { lower: bounds.0.as_slice(), upper: bounds.1.as_slice() };
        let (tree, _) = tree_of(&basis, scratch);
        let points = triangle.points(|z| region_of(&bounds).holds(z.as_slice()));
        triangle.check_floors(&points, &[], |k| in_box.least_cost(&tree, k))
    });
}

#[test]
fn no_penalty_is_negative_and_no_point_costs_less_than_a_penalized_floor() {
    check_triangles(0.95, |triangle, random, mut scratch| {
        let (basis, penalties) = (triangle.load(&mut scratch), triangle.draw_penalties(random));
        let penalized = Penalized { penalties: &penalties, weights: basis.factor.d() };
        let (tree, _) = tree_of(&basis, scratch);
        let points = triangle.points(|z| is_within(&penalties, z));
        assert!(points.iter().all(|z| penalties.iter().zip(z).all(|(it, &z)| it.at(z) >= 0.0)));
        triangle.check_floors(&points, &penalties, |k| penalized.isolated_cost(&tree, k))
    });
}

/// A squared radius, and the points within it. Those on the boundary are left out.
fn draw_ellipsoid(triangle: &Triangle, random: &mut Random) -> (f64, Vec<Vector>) {
    let sq_length = |z: &Vector| (&triangle.u * z).map(square).dot(&triangle.d);
    let sq_radius = square(random.uniform(0.1, 4.0));
    (sq_radius, triangle.points(|z| raised(sq_length(z)) < sq_radius))
}

#[test]
fn no_point_of_an_ellipsoid_costs_less_than_its_bound() {
    check_triangles(0.5, |triangle, random, mut scratch| {
        let ((sq_radius, points), n) = (draw_ellipsoid(triangle, random), triangle.n());
        let basis = triangle.load(&mut scratch);
        let (tree, mut scratch) = tree_of(&basis, scratch);
        let mut ellipsoid = InEllipsoid::new(&tree, sq_radius, true, &mut scratch).unwrap();
        let mut has_effect = false;
        for z in &points {
            let centres = &triangle.target - &triangle.u * z + z;
            let costs = triangle.level_costs(z, &[]);
            for (k, i) in (0..n).rev().enumerate() {
                let interval = ellipsoid.enter(k, z.get(i + 1).map_or(0.0, |&z| z), centres[i]);
                assert!((interval.lower..=interval.upper).contains(&z[i]), "level {k} of {z}");
                let bound = ellipsoid.cost_below(k, z[i]);
                assert!(bound <= raised(costs[k + 1..].iter().sum()), "level {k} of {z}");
                has_effect |= bound > 0.0;
            }
        }
        has_effect
    });
}

#[test]
fn a_walk_in_an_ellipsoid_misses_no_point() {
    check_triangles(0.6, |triangle, random, mut scratch| {
        let ((sq_radius, points), basis) =
            (draw_ellipsoid(triangle, random), triangle.load(&mut scratch));
        triangle.check_walk(
            &basis,
            (&points, &[]),
            random,
            scratch,
            |tree, reached, mut scratch| {
                let ellipsoid = InEllipsoid::new(tree, sq_radius, true, &mut scratch).unwrap();
                let mut order = Constrained::new(ellipsoid, tree.depth(), &mut scratch).unwrap();
                tree.enumerate(&mut order, reached, u64::MAX)
            },
        )
    });
}

fn check_fence(
    triangle: &Triangle,
    (fence, region): (Fence, Region),
    random: &mut Random,
    mut scratch: Scratch,
) -> bool {
    let (basis, n) = (triangle.load(&mut scratch), triangle.n());
    let penalties: &[Penalty] = if let Fence::Penalized(it) = &fence { it } else { &[] };
    let points = triangle.points(|z| region.holds(z.as_slice()) && is_within(penalties, z));
    triangle.check_walk(&basis, (&points, penalties), random, scratch, |tree, reached, scratch| {
        fence.walk(tree, (&basis, 0..n), region, reached, u64::MAX, scratch).unwrap()
    })
}

#[test]
fn a_walk_with_isolated_floors_misses_no_point() {
    check_triangles(0.05, |triangle, random, scratch| {
        check_fence(triangle, (Fence::Mapped, Region::All), random, scratch)
    });
}

#[test]
fn a_walk_with_the_floors_of_a_box_misses_no_point() {
    check_triangles(0.85, |triangle, random, scratch| {
        let bounds = triangle.draw_box(random);
        check_fence(triangle, (Fence::ByLevel, region_of(&bounds)), random, scratch)
    });
}

#[test]
fn a_walk_with_penalties_and_their_floors_misses_no_point() {
    check_triangles(0.9, |triangle, random, scratch| {
        let mut penalties = triangle.draw_penalties(random);
        check_fence(triangle, (Fence::Penalized(&mut penalties), Region::All), random, scratch)
    });
}

/// The box is on integer combinations of the triangle's unknowns, as after a reduction.
fn check_watch(
    triangle: &Triangle,
    has_floors: bool,
    random: &mut Random,
    mut scratch: Scratch,
) -> bool {
    let (mut basis, n) = (triangle.load(&mut scratch), triangle.n());
    for (i, j) in (0..n).flat_map(|j| (0..j).map(move |i| (i, j))) {
        basis.subtract(Portable, j, i, random.integer(1));
    }
    triangle.fill(&mut basis);
    let z_to_x = Matrix::from_fn(n, n, |i, k| basis.z_to_x.column(k)[i]);
    let bounds = triangle.draw_box(random);
    let points = triangle.points(|z| region_of(&bounds).holds((&z_to_x * z).as_slice()));
    triangle.check_walk(&basis, (&points, &[]), random, scratch, |tree, reached, mut scratch| {
        let mut watch = watch_tightest(&basis, n, region_of(&bounds), &mut scratch).unwrap();
        if has_floors {
            tree.set_floors(Tree::isolated_cost);
        }
        tree.enumerate(&mut watch, reached, u64::MAX)
    })
}

#[test]
fn a_watched_walk_misses_no_point() {
    check_triangles(0.6, |triangle, random, scratch| check_watch(triangle, false, random, scratch));
}

#[test]
fn a_watched_walk_with_isolated_floors_misses_no_point() {
    check_triangles(0.6, |triangle, random, scratch| check_watch(triangle, true, random, scratch));
}
