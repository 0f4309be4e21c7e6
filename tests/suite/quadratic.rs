//! `solve_quadratic` against brute force, and on odd input.

use crate::support::brute_force::assert_solves_quadratic;
use crate::support::c_abi::{ilsq_lambda, two_candidates};
use crate::support::random::Random;
use crate::support::reference::assert_enumeration_agrees;
use crate::support::sky::Sky;
use crate::support::thesis_cases::quadratic_case;
use crate::support::{Matrix, Vector, assert_close, rows, vector};
use ilsq::{Context, Error, Outcome, Reduction, Search};

pub const REDUCTIONS: [Reduction; 6] = [
    Reduction::Default,
    Reduction::None,
    Reduction::Lambda,
    Reduction::MReduction,
    Reduction::MinReduction,
    Reduction::PReduction,
];

fn assert_every_method_solves(w: &Matrix, x_hat: &Vector, count: usize) {
    let mut context = Context::new();
    for reduction in REDUCTIONS {
        for search in [Search::Default, Search::Pohst] {
            context.set_reduction(reduction);
            context.set_search(search);
            assert_solves_quadratic(
                &context.solve_quadratic(w, x_hat, count).unwrap(),
                count,
                w,
                x_hat,
            );
        }
    }
}

#[test]
fn every_method_matches_brute_force() {
    let mut random = Random::new(1);
    for _ in 0..200 {
        let n = random.size(1, 5);
        assert_every_method_solves(
            &random.covariance(n),
            &(random.vector(n) * 20.0),
            random.size(1, 7),
        );
    }
}

#[test]
fn exact_ties_and_exact_integers_match_brute_force() {
    let mut random = Random::new(2);
    for _ in 0..150 {
        let n = random.size(1, 4);
        let root = Matrix::from_fn(n, n, |_, _| random.integer(1));
        let w = &root * root.transpose() + Matrix::identity(n, n);
        assert_every_method_solves(&w, &(random.integers(n, 4) / 2.0), random.size(1, 10));
    }
}

/// The default has its own kernels for these sizes, and the portable path its own arithmetic.
#[test]
fn the_band_path_agrees_with_the_general_path_at_every_size() {
    let (mut random, mut contexts) = (Random::new(8), [(); 3].map(|()| Context::new()));
    contexts[1].set_portable(true);
    contexts[2].set_reduction(Reduction::Lambda);
    for round in 0..1300 {
        let (n, count) = (1 + round % 26, random.size(1, 2));
        let (w, x_hat) = quadratic_case([1, 2, 4, 5, 7][round % 5], n, &mut random);
        let [native, portable, general] =
            contexts.each_mut().map(|it| it.solve_quadratic(&w, &x_hat, count).unwrap());
        assert_eq!((&native.points, &portable.points), (&general.points, &general.points));
        assert_enumeration_agrees(&native, &w, &x_hat);
        assert_close(native.sq_norms[0], general.sq_norms[0], 1e-6);

        // With ties either answer is right, but the two instruction sets must pick the same.
        let (w, halves) = (
            (w * 3.0).map(f64::round) / 3.0 + Matrix::identity(n, n) * n as f64,
            (x_hat * 2.0).map(f64::round) / 2.0,
        );
        let [native, portable, _] =
            contexts.each_mut().map(|it| it.solve_quadratic(&w, &halves, count).unwrap());
        assert_eq!(native.points, portable.points);
    }
}

/// A declined attempt in the lanes must leave no trace on which tied point comes first.
#[test]
fn every_instruction_set_breaks_ties_alike() {
    let (mut random, mut contexts) = (Random::new(9), [(); 2].map(|()| Context::new()));
    contexts[1].set_portable(true);
    for round in 0..12_000 {
        let n = if round % 8 == 0 { random.size(12, 30) } else { random.size(4, 11) };
        let root = Matrix::from_fn(n, n, |_, _| random.integer(3));
        let w = &root * root.transpose() + Matrix::identity(n, n);
        let (halves, count) = (random.integers(n, 1) / 2.0, [1, 1, random.size(2, 6)][round % 3]);
        let [native, portable] =
            contexts.each_mut().map(|it| it.solve_quadratic(&w, &halves, count).unwrap());
        assert_eq!(native.points, portable.points, "{w}{halves}");
    }
}

#[test]
fn independent_unknowns_may_all_tie() {
    let n = 60;
    let w = Matrix::from_diagonal(&Vector::from_fn(n, |i, _| 0.3 + 0.01 * i as f64));
    let best = Context::new().solve_quadratic(&w, &Vector::repeat(n, 0.5), 3).unwrap();
    assert_eq!(best.outcome, Outcome::Complete);
    assert_close(best.sq_norms[2], w.diagonal().map(|variance| 0.25 / variance).sum(), 1e-12);
}

#[test]
fn shifts_scales_and_the_upper_triangle_change_nothing() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    for reduction in [Reduction::Default, Reduction::Lambda, Reduction::PReduction] {
        context.set_reduction(reduction);
        let (w, x_hat) = Sky::typical(8, 2).epoch(&mut random);
        let x_hat = x_hat.map(|x| (x * 4096.0).round() / 4096.0);
        let plain = context.solve_quadratic(&w, &x_hat, 2).unwrap();

        let shifted = context.solve_quadratic(&w, &x_hat.add_scalar(1e12), 2).unwrap();
        assert_eq!(shifted.points, plain.points.add_scalar(1e12));
        assert_close(shifted.sq_norms[0], plain.sq_norms[0], 1e-12);

        for scale in [300.0, -300.0].map(f64::exp2) {
            let scaled = context.solve_quadratic(&(&w * scale), &x_hat, 2).unwrap();
            assert_eq!(scaled.points, plain.points);
            // So extreme a scale takes another path, whose last digits differ.
            assert!((scaled.sq_norms * scale).relative_eq(&plain.sq_norms, 0.0, 1e-10));
        }

        let mut lower = w.clone();
        lower.fill_upper_triangle(f64::NAN, 1);
        assert_eq!(context.solve_quadratic(&lower, &x_hat, 2).unwrap(), plain);
    }
}

#[test]
fn a_well_determined_problem_of_400_unknowns_is_solved() {
    let (mut random, n) = (Random::new(4), 400);
    let w = (random.covariance(n) / n as f64 + Matrix::identity(n, n)) * 5e-4;
    let truth = random.integers(n, 1000);
    let (points, _) = two_candidates(ilsq_lambda, &w, &(&truth + random.noise(&w))).unwrap();
    assert_eq!(points.column(0), truth);
}

/// Integer data keeps the disguise exact, so the plain problem's answer is the reference.
#[test]
fn an_ill_conditioned_disguise_of_a_problem_has_its_answer_or_a_warning() {
    let (mut random, mut context) = (Random::new(5), Context::new());
    for round in 0..300 {
        let n = random.size(2, 8);
        let w = (random.covariance(n) * 4.0).map(f64::round) + Matrix::identity(n, n) * n as f64;
        let x_hat = random.integers(n, 1 << 20) / f64::from(1 << 18);
        context.set_reduction(Reduction::Default);
        let plain = context.solve_quadratic(&w, &x_hat, 2).unwrap();
        let (z, _) = random.unimodular(n, [1e2, 1e3, 1e4, 1e5][round % 4]);
        for reduction in REDUCTIONS.into_iter().filter(|&reduction| reduction != Reduction::None) {
            context.set_reduction(reduction);
            match context.solve_quadratic(&(z.transpose() * &w * &z), &z.tr_mul(&x_hat), 2) {
                Ok(found) if found.outcome == Outcome::Complete => {
                    assert_eq!(found.points, z.tr_mul(&plain.points))
                }
                Err(Error::NotPositiveDefinite(_)) => assert!(z.amax() > 1e3),
                other => assert!(
                    z.amax() > 1e4
                        || matches!(reduction, Reduction::MReduction | Reduction::MinReduction),
                    "{other:?}"
                ),
            }
        }
    }
}

#[test]
fn unstable_reductions_never_call_a_worse_point_optimal() {
    let (mut random, mut context) = (Random::new(6), Context::new());
    let mut warnings = 0;
    for case in [2, 7].repeat(40) {
        let (w, x_hat) = quadratic_case(case, 30, &mut random);
        context.set_reduction(Reduction::Default);
        let best = context.solve_quadratic(&w, &x_hat, 1).unwrap();
        assert_eq!(best.outcome, Outcome::Complete);
        for reduction in [Reduction::MReduction, Reduction::MinReduction] {
            context.set_reduction(reduction);
            match context.solve_quadratic(&w, &x_hat, 1) {
                Ok(found) if found.outcome == Outcome::Complete => {
                    assert_eq!(found.points, best.points)
                }
                Ok(_) | Err(Error::NotRepresentable) => warnings += 1,
                Err(other) => panic!("{other}"),
            }
        }
    }
    assert!(warnings > 0, "these cases no longer provoke the instability");
}

#[test]
fn the_node_limit_returns_real_points_that_improve_with_it() {
    let (w, x_hat) = quadratic_case(5, 70, &mut Random::new(7));
    let (mut context, inverse) = (Context::new(), w.clone().try_inverse().unwrap());
    let mut previous = f64::INFINITY;
    for limit in [1, 1000, 100_000, 2_000_000] {
        context.set_node_limit(limit).unwrap();
        let best = context.solve_quadratic(&w, &x_hat, 3).unwrap();
        assert_eq!((best.outcome, best.points.ncols()), (Outcome::NodeLimit, 3));
        assert_eq!(context.report().nodes, limit.max(70 + 2));
        for (rank, point) in best.points.column_iter().enumerate() {
            assert_close(
                best.sq_norms[rank],
                (point - &x_hat).dot(&(&inverse * (point - &x_hat))),
                1e-9,
            );
        }
        assert!(best.sq_norms[0] < best.sq_norms[1] && best.sq_norms[1] < best.sq_norms[2]);
        assert!(best.sq_norms[0] <= previous);
        previous = best.sq_norms[0];
    }
    assert_eq!(two_candidates(ilsq_lambda, &w, &x_hat), Err(1));
}

#[test]
fn thousands_of_points_come_in_order() {
    let (w, x_hat) = (rows(&[[4.0, 1.9], [1.9, 1.0]]), vector(&[0.3, -0.1]));
    assert_solves_quadratic(
        &Context::new().solve_quadratic(&w, &x_hat, 3000).unwrap(),
        3000,
        &w,
        &x_hat,
    );
}
