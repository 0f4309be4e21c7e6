//! Problems on which rounding can make a worse point look best, or a fair one look unsolvable.

use crate::support::c_abi::ilsq_lambda_reduction;
use crate::support::random::Random;
use crate::support::{Matrix, Vector, rows, vector};
use ilsq::{Context, Error, Estimator, Outcome, Reduction};

/// W and x̂ with one more unknown, which is independent and costs 1 / (16·`variance`).
fn with_constant(w: &Matrix, x_hat: &Vector, variance: f64) -> (Matrix, Vector) {
    let n = x_hat.len();
    let mut w = w.clone().resize(n + 1, n + 1, 0.0);
    w[(n, n)] = variance;
    (w, x_hat.push(0.25))
}

#[test]
fn a_large_constant_cost_never_makes_a_worse_point_optimal() {
    let (mut random, mut context) = (Random::new(1), Context::new());
    for round in 0..1500 {
        let n = random.size(2, 6);
        let (w, x_hat) = (random.covariance(n), random.vector(n) * 9.0);
        let expected = context.solve_quadratic(&w, &x_hat, 1).unwrap().points;
        let variance = [1e-6, 1e-9, 1e-12, 1e-15, 1e-18, 1e-24][round % 6];
        let (w, x_hat) = with_constant(&w, &x_hat, variance);
        let (form, factors) = (context.to_standard(&w, &x_hat).unwrap(), context.ltdl(&w).unwrap());
        let wide = Vector::repeat(n + 1, 1000.0);
        let least_squares = Estimator::Partial { min_success_rate: 0.0, count: 1 };
        let answers = [
            context.solve_quadratic(&w, &x_hat, 1),
            context.solve_standard(&form.a, &form.y, 1),
            context.solve_box(&form.a, &form.y, &-&wide, &wide, 1),
            context.search_quadratic(&factors.l, &factors.d, &x_hat, 1),
            context.estimate(least_squares, &w, &x_hat).map(|it| it.candidates),
        ];
        for found in answers.map(Result::unwrap) {
            match found.outcome {
                Outcome::Complete => assert_eq!(found.points.rows(0, n), expected),
                outcome => assert!(outcome == Outcome::PrecisionLost && variance < 1e-6),
            }
        }
    }
}

#[test]
fn only_a_constant_beyond_extended_precision_hides_a_tie() {
    let mut context = Context::new();
    for (estimate, variance, outcome) in [
        (0.4, 1e-12, Outcome::Complete),
        (0.5, 1e-9, Outcome::Complete),
        (0.5, 1e-21, Outcome::Complete),
        (0.5, 1e-30, Outcome::PrecisionLost),
    ] {
        let (w, x_hat) = with_constant(&rows(&[[1.0]]), &vector(&[estimate]), variance);
        assert_eq!(context.solve_quadratic(&w, &x_hat, 1).unwrap().outcome, outcome);
    }
}

/// The residual is orthogonal to A only in exact arithmetic, which these small integers have.
#[test]
fn a_long_residual_never_makes_a_worse_point_optimal() {
    let (mut random, mut context) = (Random::new(2), Context::new());
    let (a, normal) = (rows(&[[3.0, 1.0], [1.0, 2.0], [2.0, -3.0]]), vector(&[-7.0, 11.0, 5.0]));
    for round in 0..900 {
        let y = random.integers(3, 200) / 4.0;
        let expected = context.solve_standard(&a, &y, 1).unwrap().sq_norms[0];
        let length = [10.0, 30.0, 46.0_f64][round % 3].exp2();
        let found = context.solve_standard(&a, &(&y + &normal * length), 1).unwrap();
        let objective = (&y - &a * found.points.column(0)).norm_squared();
        assert!(if found.outcome == Outcome::Complete {
            objective == expected
        } else {
            length > 1e6
        });
    }
}

/// x̂ is a hair off the midpoint of two points, on a known side. Integer data keeps the disguise exact.
#[test]
fn a_near_tie_in_an_ill_conditioned_problem_falls_on_the_right_side() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    let mut proved = 0;
    for round in 0..3000 {
        let n = random.size(2, 5);
        let w = (random.covariance(n) * 2.0).map(f64::round) + Matrix::identity(n, n) * 40.0;
        let (side, mut x_hat) = (round % 2, Vector::zeros(n));
        x_hat[0] = 0.5 + [-1.0, 1.0][side] * (-(random.size(24, 34) as f64)).exp2();
        let (z, _) = random.unimodular(n, [10.0, 30.0, 100.0, 300.0][round / 2 % 4]);
        context.set_reduction([Reduction::Default, Reduction::Lambda][round / 8 % 2]);
        let found =
            context.solve_quadratic(&(z.transpose() * &w * &z), &z.tr_mul(&x_hat), 1).unwrap();
        let off = &w.try_inverse().unwrap();
        // Skip the few W for which a third point is nearer than the two.
        if found.outcome == Outcome::Complete && found.sq_norms[0] > 0.2499 * off[(0, 0)] {
            assert_eq!(found.points.column(0), z.row(0).transpose() * side as f64);
            proved += 1;
        }
    }
    assert!(proved > 2500, "{proved}");
}

#[test]
#[allow(clippy::approx_constant)]
fn terms_beyond_two_to_the_53_may_cancel_to_a_small_answer() {
    let (mut context, a) = (Context::new(), rows(&[[1.0, 0.7071067811], [1.0, 0.7071067812]]));
    for scale in [1.0, 100.0, 1e4] {
        let real = vector(&[11000000.3, -19999999.8]) * scale;
        let (y, near) = (&a * &real, real.map(f64::round));
        let found = context.solve_standard(&a, &y, 2).unwrap();
        assert!(found.outcome == Outcome::Complete && found.sq_norms[1] < 1e-9);
        assert!((found.points.column(0) - near).amax() < 0.1 * real.amax());
    }
}

#[test]
fn a_rank_refusal_names_precision_as_a_possible_cause() {
    let mut a = Matrix::identity(4, 3);
    a.set_row(3, &(rows(&[[0.61, 0.73, 0.97]]) * 60.0_f64.exp2()).row(0));
    let error = Context::new().solve_standard(&a, &Vector::zeros(4), 1).unwrap_err();
    assert!(matches!(error, Error::RankDeficient(_)) && error.to_string().contains("precision"));
}

#[test]
fn rtklibs_reduction_rounds_halves_upwards_and_the_toolboxes_away_from_zero() {
    for (covariance, upwards, away) in [(-0.5, 0.0, 1.0), (0.5, -1.0, -1.0), (-1.5, 1.0, 2.0)] {
        let (w, mut z) = (rows(&[[10.25, covariance], [covariance, 1.0]]), Matrix::zeros(2, 2));
        assert_eq!(unsafe { ilsq_lambda_reduction(2, w.as_ptr(), z.as_mut_ptr()) }, 0);
        let classic = Context::new().reduce_quadratic(Reduction::Lambda, &w, None).unwrap().z;
        assert_eq!((z[(1, 0)], classic[(1, 0)]), (upwards, away));
    }
}
