//! The recorded answers to real and hard problems.

use crate::support::c_abi::{ilsq_lambda, ilsq_lambda_search, two_candidates};
use crate::support::recorded::{REAL_SETS, Recorded, load};
use crate::support::{Matrix, assert_close};
use ilsq::{Context, Outcome, Reduction};

fn assert_recorded(problem: &Recorded, points: &Matrix, sq_norms: &[f64]) {
    assert_eq!(points, &problem.points);
    (0..2).for_each(|rank| assert_close(sq_norms[rank], problem.sq_norms[rank], 1e-6));
}

fn assert_solved(context: &mut Context, problem: &Recorded) {
    let best = context.solve_quadratic(&problem.w, &problem.x_hat, 2).unwrap();
    assert_eq!(best.outcome, Outcome::Complete);
    assert_recorded(problem, &best.points, best.sq_norms.as_slice());
}

fn real_and_degraded() -> impl Iterator<Item = Recorded> {
    REAL_SETS.into_iter().chain(["degraded"]).filter_map(load).flatten()
}

#[test]
fn the_drop_ins_prove_every_real_and_degraded_problem() {
    for problem in real_and_degraded() {
        for lambda in [ilsq_lambda, ilsq_lambda_search] {
            let (points, sq_norms) = two_candidates(lambda, &problem.w, &problem.x_hat).unwrap();
            assert_recorded(&problem, &points, &sq_norms);
        }
    }
}

#[test]
fn the_default_proves_every_hard_problem_within_the_default_limit() {
    let mut context = Context::new();
    load("hard").iter().flatten().for_each(|problem| assert_solved(&mut context, problem));
}

#[test]
fn the_stable_named_reductions_give_the_recorded_answers() {
    let mut context = Context::new();
    for problem in real_and_degraded() {
        for reduction in [Reduction::Lambda, Reduction::PReduction] {
            context.set_reduction(reduction);
            assert_solved(&mut context, &problem);
        }
    }
}

#[test]
fn the_portable_path_gives_the_same_points() {
    let (mut native, mut portable) = (Context::new(), Context::new());
    portable.set_portable(true);
    for Recorded { w, x_hat, .. } in real_and_degraded() {
        let [ours, plain] =
            [&mut native, &mut portable].map(|it| it.solve_quadratic(&w, &x_hat, 2).unwrap());
        assert_eq!((ours.points, ours.outcome), (plain.points, plain.outcome));
        assert!(ours.sq_norms.relative_eq(&plain.sq_norms, 0.0, 1e-9));
    }
}

#[test]
fn the_standard_form_gives_the_recorded_answers() {
    let mut context = Context::new();
    for problem in real_and_degraded().step_by(7) {
        let whole = problem.x_hat.map(f64::round);
        let form = context.to_standard(&problem.w, &(&problem.x_hat - &whole)).unwrap();
        let best = context.solve_standard(&form.a, &form.y, 2).unwrap();
        let points = best.points + Matrix::from_columns(&[whole.clone(), whole]);
        assert_recorded(&problem, &points, best.sq_norms.as_slice());
    }
}
