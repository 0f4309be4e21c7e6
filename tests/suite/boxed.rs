//! Box constraints.

use crate::standard::{ORDERINGS, small_matrix};
use crate::standard_steps::assert_factors;
use crate::support::brute_force::{assert_best_of, points_between};
use crate::support::random::Random;
use crate::support::{Matrix, Vector};
use ilsq::{Context, Outcome, Reduction, Region, Search};

#[test]
fn every_method_matches_brute_force() {
    let (mut random, mut context) = (Random::new(1), Context::new());
    for round in 0..400 {
        let ties = round % 2 == 0;
        let a = small_matrix(
            &mut random,
            |random| if ties { random.integer(2) } else { random.normal() },
        );
        let (m, n) = a.shape();
        let y = if ties {
            random.integers(m, 8) / 2.0
        } else {
            random.vector(m) * [2.0, 1000.0][round % 4 / 2]
        };
        let least = random.integers(n, 3);
        let most = &least + random.integers(n, 3).abs();
        let feasible = points_between(&least, &most);
        let (lower, upper) =
            (least.add_scalar(-0.9 * (round % 3 % 2) as f64), most.add_scalar(0.4));
        let (count, objective) = (random.size(1, 6), |x: &Vector| (&y - &a * x).norm_squared());
        for reduction in ORDERINGS.into_iter().chain([Reduction::Default, Reduction::ChangHan]) {
            context.set_reduction(reduction);
            assert_best_of(
                &context.solve_box(&a, &y, &lower, &upper, count).unwrap(),
                count,
                &feasible,
                objective,
            );

            let region = Region::Box { lower: lower.as_slice(), upper: upper.as_slice() };
            let reduced = context.reduce_standard(reduction, &a, Some(&y), region).unwrap();
            let region = Region::Box {
                lower: reduced.z_lower.as_slice(),
                upper: reduced.z_upper.as_slice(),
            };
            let mut found = context
                .search_standard(Search::Default, &reduced.r, &reduced.y_bar, region, count)
                .unwrap();
            found.points = context.map_back_standard(&reduced.z, &found.points).unwrap();
            found.sq_norms.add_scalar_mut(context.project(&reduced.q, &y).unwrap().1);
            assert_best_of(&found, count, &feasible, objective);
        }
    }
}

#[test]
fn infinite_bounds_are_distant_bounds() {
    let (mut random, mut context) = (Random::new(2), Context::new());
    for _ in 0..100 {
        let a = small_matrix(&mut random, Random::normal);
        let y = random.vector(a.nrows()) * 3.0;
        let open = Vector::from_fn(2 * a.ncols(), |_, _| random.size(0, 1) as f64);
        let mut solve = |far: f64| {
            let reach = open.map(|open| if open == 1.0 { far } else { 1.0 });
            context.solve_box(
                &a,
                &y,
                &-reach.rows(0, a.ncols()),
                &reach.rows(a.ncols(), a.ncols()).into_owned(),
                3,
            )
        };
        assert_eq!(solve(f64::INFINITY).unwrap(), solve(1000.0).unwrap());
    }
}

#[test]
fn a_slack_box_around_a_badly_unreduced_basis_is_no_obstacle() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    let a = Matrix::from_fn(12, 12, |i, j| random.integer(5) + 20.0 * f64::from(i == j))
        * random.unimodular(12, 1e6).0;
    let (y, wide) = (random.vector(12) * 50.0, Vector::repeat(12, 1e12));
    let free = context.solve_standard(&a, &y, 2).unwrap();
    assert_eq!(context.solve_box(&a, &y, &-&wide, &wide, 2).unwrap(), free);
}

/// Follows the thesis's section 5.2.1 with a least-squares solve for every level.
#[test]
fn chang_han_puts_last_the_costliest_second_choice() {
    let (mut random, mut context) = (Random::new(4), Context::new());
    for n in 2..12 {
        let (a, y) = (random.matrix(n, n), random.vector(n) * 3.0);
        let (lower, upper) = (vec![0.0; n], vec![3.0; n]);
        let reduced = context
            .reduce_standard(
                Reduction::ChangHan,
                &a,
                Some(&y),
                Region::Box { lower: &lower, upper: &upper },
            )
            .unwrap();
        assert_factors(&a, &y, &reduced);
        let (ordered, mut rest) = (&a * &reduced.z, y);
        for k in (0..n).rev() {
            let open = ordered.columns(0, k + 1);
            let w = open.tr_mul(&open).try_inverse().unwrap();
            let centres = &w * open.tr_mul(&rest);
            let cost = |i: usize| {
                let mut distances = [0.0, 1.0, 2.0, 3.0].map(|z: f64| (z - centres[i]).abs());
                distances.sort_by(f64::total_cmp);
                distances[1].powi(2) / w[(i, i)]
            };
            assert!((0..k).all(|i| cost(i) <= cost(k) * (1.0 + 1e-9)));
            rest -= ordered.column(k) * centres[k].round().clamp(0.0, 3.0);
        }
    }
}

#[test]
fn a_large_detection_problem_has_one_answer_whatever_the_ordering() {
    let (mut random, mut context) = (Random::new(5), Context::new());
    let (lower, upper) = (Vector::repeat(28, -1.0), Vector::repeat(28, 1.0));
    for _ in 0..5 {
        let a = random.matrix(28, 28);
        let y = &a * random.integers(28, 1) + random.vector(28) * 1.5;
        let [default, vblast] = [Reduction::Default, Reduction::VBlast].map(|reduction| {
            context.set_reduction(reduction);
            context.solve_box(&a, &y, &lower, &upper, 2).unwrap()
        });
        assert_eq!((default.outcome, default.points), (Outcome::Complete, vblast.points));
    }
}
