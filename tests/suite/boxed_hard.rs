//! The searches that the default turns to when a box is not easy: any rank, far targets, slack boxes.

use crate::support::box_cases::{
    BoxCase, HARD_KINDS, blur, excluding_the_best, mimo, planted, saturated,
};
use crate::support::brute_force::{assert_best_of, points_between};
use crate::support::random::Random;
use crate::support::recorded::load;
use crate::support::sky::Sky;
use crate::support::{Matrix, Vector, assert_close, rows, vector};
use ilsq::{Context, Error, Outcome, Reduction};

#[test]
fn every_shape_and_rank_matches_brute_force() {
    let (mut random, mut context) = (Random::new(1), Context::new());
    for round in 0..3000 {
        let (m, n, ties) = (random.size(1, 6), random.size(1, 6), round % 2 == 0);
        let rank = random.size(0, n);
        let mut entry = |_, _| if ties { random.integer(2) } else { random.normal() };
        let a = Matrix::from_fn(m, rank, &mut entry) * Matrix::from_fn(rank, n, &mut entry);
        let y = if ties {
            random.integers(m, 12) / 2.0
        } else {
            random.vector(m) * [2.0, 300.0][round % 4 / 2]
        };
        let lower = random.integers(n, 3);
        let upper = &lower + random.integers(n, 3).abs();
        let count = random.size(1, 6);
        context.set_portable(round % 3 == 0);
        let found = context.solve_box(&a, &y, &lower.add_scalar(-0.3), &upper, count).unwrap();
        assert_best_of(&found, count, &points_between(&lower, &upper), |x| {
            (&y - &a * x).norm_squared()
        });
    }
}

#[test]
fn infinite_bounds_beside_dependent_finite_ones_match_brute_force() {
    let (mut random, mut context) = (Random::new(2), Context::new());
    for round in 0..300 {
        let mut a =
            Matrix::from_fn(
                2,
                4,
                |_, _| if round % 2 == 0 { random.integer(2) } else { random.normal() },
            );
        (a[(0, 0)], a[(1, 1)]) = (5.0, 5.0);
        let (y, count) = (random.integers(2, 30) / 2.0, random.size(1, 4));
        let open = Vector::from_fn(8, |i, _| f64::from(i % 4 < 2 && random.size(0, 1) == 1));
        let bounds = |far: f64| {
            let reach = open.map(|open| if open == 1.0 { far } else { 1.0 });
            (-reach.rows(0, 4), reach.rows(4, 4).into_owned())
        };
        let ((lower, upper), (low, high)) = (bounds(f64::INFINITY), bounds(14.0));
        let found = context.solve_box(&a, &y, &lower, &upper, count).unwrap();
        assert_best_of(&found, count, &points_between(&low, &high), |x| {
            (&y - &a * x).norm_squared()
        });
    }
}

#[test]
fn only_a_dependence_among_unknowns_without_bounds_is_refused() {
    let (a, y) = (rows(&[[3.0, 5.0, 7.0], [2.0, 1.0, 4.0]]), vector(&[17.0, 9.0]));
    let (mut context, zero, far) = (Context::new(), Vector::zeros(3), f64::INFINITY);
    let mut within =
        |a: &Matrix, upper: [f64; 3]| context.solve_box(a, &y, &zero, &vector(&upper), 1);
    assert_eq!(within(&a, [3.0; 3]).unwrap().sq_norms[0], 1.0);
    assert_eq!(within(&a, [far, far, 3.0]).unwrap().points.as_slice(), [4.0, 1.0, 0.0]);
    assert_eq!(within(&a, [far; 3]).unwrap().points.as_slice(), [4.0, 1.0, 0.0]);
    let cancelling = rows(&[[3.0, 5.0, -7.0], [2.0, 1.0, -4.0]]);
    assert_eq!(within(&cancelling, [far; 3]), Err(Error::Underdetermined));
    assert!(Error::Underdetermined.to_string().contains("give them both bounds"));
    assert_eq!(
        within(&rows(&[[1.0, 2.0, -4.0], [0.0, 1.0, -2.0]]), [3.0, far, far]),
        Err(Error::RankDeficient(2))
    );
    context.set_reduction(Reduction::ChangHan);
    assert_eq!(
        context.solve_box(&a, &y, &zero, &Vector::repeat(3, 3.0), 1),
        Err(Error::Underdetermined)
    );
}

#[test]
fn independent_unknowns_that_do_not_matter_may_all_tie() {
    let case = planted(Matrix::identity(3, 60), 1, 0.1, &mut Random::new(3));
    assert_eq!(case.solve(&mut Context::new(), 3).outcome, Outcome::Complete);
}

/// These outlast the first search's trial, and are still within reach of that search alone.
#[test]
fn the_later_searches_agree_with_chang_and_hans() {
    let (mut random, mut default, mut plain) = (Random::new(4), Context::new(), Context::new());
    plain.set_reduction(Reduction::ChangHan);
    let mut outlasted = [0; 6];
    for round in 0..240 {
        let mut case = match round % 6 {
            0 => saturated(20, 6.0, &mut random),
            1 => mimo(18, 4, 8.0, &mut random),
            2 => planted(blur(22), 2, 0.5, &mut random),
            3 => BoxCase {
                upper: Vector::repeat(15, f64::INFINITY),
                ..saturated(15, 100.0, &mut random)
            },
            _ => {
                let (w, x_hat) = Sky::typical(random.size(7, 9), 2).epoch(&mut random);
                excluding_the_best(&w, &x_hat, random.size(0, 11))
            }
        };
        if round % 6 == 5 {
            (0..6).for_each(|_| case.upper[random.size(0, 11)] = random.size(1, 3) as f64);
        }
        let count = random.size(1, 5);
        let (found, expected) = (case.solve(&mut default, count), case.solve(&mut plain, count));
        assert_eq!((found.outcome, &found.points), (Outcome::Complete, &expected.points));
        assert_close(found.sq_norms[count - 1], expected.sq_norms[count - 1], 1e-9);
        outlasted[round % 6] += usize::from(default.report().nodes != plain.report().nodes);
    }
    assert!(outlasted.iter().all(|&count| count >= 10), "{outlasted:?}");
}

#[test]
fn each_hard_kind_is_proved_within_a_million_nodes() {
    let mut context = Context::new();
    context.set_node_limit(1_000_000).unwrap();
    for (name, kind) in HARD_KINDS {
        for seed in 0..20 {
            assert_eq!(
                kind(&mut Random::new(seed)).solve(&mut context, 1).outcome,
                Outcome::Complete,
                "{name}"
            );
        }
    }
}

#[test]
fn a_bound_that_excludes_an_epochs_best_point_gives_the_next_one_inside() {
    let mut context = Context::new();
    context.set_node_limit(200_000).unwrap();
    for (index, problem) in load("multi_triple").iter().flatten().step_by(18).enumerate() {
        let (unknown, case) =
            (index * 7 % 34, excluding_the_best(&problem.w, &problem.x_hat, index * 7 % 34));
        let (found, free) = (
            case.solve(&mut context, 1),
            Context::new().solve_standard(&case.a, &case.y, 3000).unwrap(),
        );
        let first_inside = free.points.column_iter().find(|x| x[unknown] >= 1.0).unwrap();
        assert_eq!((found.outcome, found.points.column(0)), (Outcome::Complete, first_inside));
    }
}

#[test]
fn the_node_limit_leaves_feasible_points_that_improve_with_it() {
    let (mut random, mut context) = (Random::new(5), Context::new());
    let (w, x_hat) = Sky::typical(20, 3).epoch(&mut random);
    for case in [
        mimo(40, 4, 5.0, &mut random),
        planted(random.matrix(20, 70), 3, 0.1, &mut random),
        excluding_the_best(&w, &x_hat, 0),
    ] {
        let mut previous = f64::INFINITY;
        for limit in [1, 3000, 9000] {
            context.set_node_limit(limit).unwrap();
            let found = case.solve(&mut context, 2);
            assert!(
                (limit > 1 || found.outcome == Outcome::NodeLimit)
                    && context.report().nodes <= limit.max(160)
            );
            for (x, sq_norm) in found.points.column_iter().zip(&found.sq_norms) {
                assert!((x - &case.lower).min() >= 0.0 && (&case.upper - x).min() >= 0.0);
                assert_close(*sq_norm, (&case.y - &case.a * x).norm_squared(), 1e-9);
            }
            assert!(found.sq_norms[0] <= previous);
            previous = found.sq_norms[0];
        }
    }
}

#[test]
fn a_far_box_and_extreme_scales_change_nothing() {
    let (mut random, mut context) = (Random::new(6), Context::new());
    let mut case = planted(Matrix::from_fn(8, 12, |_, _| random.integer(9)), 3, 2.0, &mut random);
    case.y = case.y.map(|y| (64.0 * y).round() / 64.0);
    let (plain, far) = (case.solve(&mut context, 3), Vector::repeat(12, 1e11));
    let BoxCase { a, y, lower, upper } = &case;
    let shifted =
        context.solve_box(a, &(y + a * &far), &(lower + &far), &(upper + &far), 3).unwrap();
    assert_eq!(
        (shifted.points, &shifted.sq_norms),
        (plain.points.add_scalar(1e11), &plain.sq_norms)
    );
    for scale in [300.0, -300.0].map(f64::exp2) {
        assert_eq!(
            context.solve_box(&(a * scale), &(y * scale), lower, upper, 3).unwrap().points,
            plain.points
        );
    }
}
