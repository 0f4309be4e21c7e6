//! The quadratic form's factorizations, reductions and searches, one at a time.

use crate::quadratic::REDUCTIONS;
use crate::support::random::Random;
use crate::support::thesis_cases::quadratic_case;
use crate::support::{Matrix, Vector, assert_close};
use ilsq::{Context, Outcome, ReducedQuadratic, Reduction};

fn assert_factors(w: &Matrix, x_hat: &Vector, reduced: &ReducedQuadratic) {
    let ReducedQuadratic { z, z_inverse, l, d, z_hat, .. } = reduced;
    assert!(z.iter().all(|entry| entry.fract() == 0.0));
    assert!((z * z_inverse).is_identity(0.0));
    assert!(l.upper_triangle().is_identity(0.0));
    let root = l * z_inverse;
    assert!((root.transpose() * Matrix::from_diagonal(d) * root - w).norm() < 1e-9 * w.norm());
    assert!((z.tr_mul(x_hat) - z_hat).norm() <= 1e-12 * z.norm() * x_hat.norm());
}

#[test]
fn each_reduction_meets_its_postconditions() {
    let (mut random, mut context) = (Random::new(1), Context::new());
    for round in 0..270 {
        let (w, x_hat) = quadratic_case(1 + round % 9, random.size(1, 10), &mut random);
        let reduced = REDUCTIONS
            .map(|reduction| context.reduce_quadratic(reduction, &w, Some(&x_hat)).unwrap());
        for (reduction, reduced) in REDUCTIONS.into_iter().zip(&reduced) {
            assert_factors(&w, &x_hat, reduced);
            assert_eq!(reduced.outcome, Outcome::Complete);
            let ReducedQuadratic { l, d, .. } = reduced;
            if reduction == Reduction::None {
                assert!(reduced.z.is_identity(0.0));
                continue;
            }
            for k in 1..d.len() {
                let slope = l[(k, k - 1)] - l[(k, k - 1)].round();
                assert!(d[k - 1] + slope * slope * d[k] >= d[k] * (1.0 - 1e-12));
            }
            if matches!(reduction, Reduction::Lambda | Reduction::MReduction) {
                assert!((l - l.upper_triangle()).amax() <= 0.5);
            }
        }
        let [default, _, lambda, _, minimal, _] = reduced;
        assert_eq!(default, lambda);
        assert!((minimal.d - &lambda.d).norm() < 1e-9 * lambda.d.norm());
    }
}

#[test]
fn the_stable_reductions_have_a_small_backward_error() {
    let (mut random, mut context) = (Random::new(2), Context::new());
    for case in 1..=9 {
        let (w, _) = quadratic_case(case, 30, &mut random);
        for reduction in [Reduction::None, Reduction::Lambda, Reduction::PReduction] {
            let reduced = context.reduce_quadratic(reduction, &w, None).unwrap();
            assert_eq!(reduced.outcome, Outcome::Complete);
            assert!(context.backward_error(&w, &reduced).unwrap() < 1e-11);
        }
    }
}

#[test]
fn a_large_backward_error_is_always_reported() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    let mut large = 0;
    for case in [2, 7].repeat(50) {
        let (w, _) = quadratic_case(case, 35, &mut random);
        for reduction in [Reduction::MReduction, Reduction::MinReduction] {
            let Ok(reduced) = context.reduce_quadratic(reduction, &w, None) else { continue };
            if context.backward_error(&w, &reduced).unwrap() > 1e-5 {
                assert_eq!(reduced.outcome, Outcome::PrecisionLost);
                large += 1;
            }
        }
    }
    assert!(large > 0, "these cases no longer provoke the instability");
}

#[test]
fn the_measures_match_their_definitions() {
    let (mut random, mut context) = (Random::new(4), Context::new());
    let w = random.covariance(9);
    let eigenvalues = w.symmetric_eigenvalues();
    assert_close(
        context.condition_number(&w).unwrap(),
        eigenvalues.max() / eigenvalues.min(),
        1e-10,
    );

    let reduced = context.reduce_quadratic(Reduction::Lambda, &w, None).unwrap();
    let change = random.covariance(9) * -1e-4;
    let expected =
        change.symmetric_eigenvalues().amax() / (&w + &change).symmetric_eigenvalues().amax();
    assert_close(context.backward_error(&(w + change), &reduced).unwrap(), expected, 1e-8);
}

#[test]
fn pivoting_takes_the_least_conditional_variance() {
    let (mut random, mut context) = (Random::new(5), Context::new());
    for n in 1..=40 {
        let w = random.covariance(n);
        assert_factors(&w, &Vector::zeros(n), &context.ltdl(&w).unwrap());
        let pivoted = context.ltdl_pivoted(&w).unwrap();
        assert_factors(&w, &Vector::zeros(n), &pivoted);
        for (k, j) in (0..n).flat_map(|k| (0..k).map(move |j| (k, j))) {
            let conditional: f64 = (j..=k).map(|i| pivoted.l[(i, j)].powi(2) * pivoted.d[i]).sum();
            assert!(pivoted.d[k] <= conditional * (1.0 + 1e-12));
        }
    }
}

#[test]
fn the_public_steps_compose_into_the_lambda_reduction() {
    let (mut random, mut context) = (Random::new(6), Context::new());
    for n in 2..10 {
        let (w, x_hat) = (random.covariance(n), random.vector(n));
        let mut by_hand = context.reduce_quadratic(Reduction::None, &w, Some(&x_hat)).unwrap();
        let mut k = n - 1;
        while k > 0 {
            (k..n).for_each(|row| context.gauss_transform(&mut by_hand, row, k - 1).unwrap());
            if by_hand.d[k - 1] + by_hand.l[(k, k - 1)].powi(2) * by_hand.d[k] < by_hand.d[k] {
                context.swap(&mut by_hand, k - 1).unwrap();
                k = n;
            }
            k -= 1;
        }
        assert_factors(&w, &x_hat, &by_hand);
        assert_eq!(by_hand.z, context.reduce_quadratic(Reduction::Lambda, &w, None).unwrap().z);
    }
}

/// Al Borno's Theorem 4.1.1.
#[test]
fn gauss_transformations_alone_leave_the_search_tree_unchanged() {
    let (mut random, mut context) = (Random::new(7), Context::new());
    for _ in 0..50 {
        let n = random.size(2, 8);
        let (w, x_hat) = quadratic_case(1, n, &mut random);
        let mut problem = context.reduce_quadratic(Reduction::None, &w, Some(&x_hat)).unwrap();
        let before = context.search_quadratic(&problem.l, &problem.d, &problem.z_hat, 3).unwrap();
        let nodes = context.report().nodes;
        for _ in 0..3 * n {
            let row = random.size(1, n - 1);
            context.gauss_transform(&mut problem, row, random.size(0, row - 1)).unwrap();
        }
        let after = context.search_quadratic(&problem.l, &problem.d, &problem.z_hat, 3).unwrap();
        assert_eq!(context.report().nodes, nodes);
        assert_eq!(
            context.map_back_quadratic(&problem.z_inverse, &after.points).unwrap(),
            before.points
        );
    }
}

#[test]
fn one_reduction_serves_many_searches() {
    let (mut random, mut context) = (Random::new(8), Context::new());
    let w = random.covariance(12);
    let reduced = context.reduce_quadratic(Reduction::PReduction, &w, None).unwrap();
    for _ in 0..20 {
        let x_hat = random.vector(12) * 100.0;
        let z_hat = context.transform(&reduced.z, &x_hat).unwrap();
        let found = context.search_quadratic(&reduced.l, &reduced.d, &z_hat, 2).unwrap();
        let points = context.map_back_quadratic(&reduced.z_inverse, &found.points).unwrap();
        assert_eq!(points, context.solve_quadratic(&w, &x_hat, 2).unwrap().points);

        // Bootstrapping is the one point whose every conditional residual is within a half.
        let first = context.bootstrap(&reduced.l, &reduced.d, &z_hat).unwrap();
        let residuals =
            reduced.l.tr_solve_lower_triangular(&(first.points.column(0) - &z_hat)).unwrap();
        assert!(residuals.amax() <= 0.5);
        assert_close(first.sq_norms[0], residuals.component_div(&reduced.d).dot(&residuals), 1e-9);
    }
}
