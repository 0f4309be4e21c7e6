//! The estimators and the fixed solution against their definitions.

use crate::support::brute_force::points_around;
use crate::support::random::Random;
use crate::support::sky::{Epoch, Sky};
use crate::support::{Matrix, Vector, assert_close, vector};
use ilsq::{Context, Estimate, Estimator, FloatSolution, Reduction};

fn point(estimate: &Estimate) -> Vector {
    estimate.candidates.points.column(0).into_owned()
}

/// The estimates of the leading unknowns and their covariance, given the values of the trailing ones.
fn conditioned(w: &Matrix, estimates: &Vector, trailing: &Vector) -> (Vector, Matrix) {
    let (k, open) = (trailing.len(), estimates.len() - trailing.len());
    let cross = w.view((0, open), (open, k));
    let gain = cross * w.view((open, open), (k, k)).try_inverse().unwrap();
    let mean = estimates.rows(0, open) + &gain * (trailing - estimates.rows(open, k));
    (mean, w.view((0, 0), (open, open)) - gain * cross.transpose())
}

/// Vectorial bootstrapping on dense matrices.
fn by_blocks(w: &Matrix, z_hat: &Vector, blocks: &[usize], rounding: bool) -> Vector {
    let Some((&size, earlier)) = blocks.split_last() else { return z_hat.clone() };
    let open = z_hat.len() - size;
    let (block_w, block) =
        (w.view_range(open.., open..).into_owned(), z_hat.rows(open, size).into_owned());
    let fixed = match rounding {
        true => block.map(f64::round),
        false => {
            Context::new().solve_quadratic(&block_w, &block, 1).unwrap().points.column(0).into()
        }
    };
    let (mean, covariance) = conditioned(w, z_hat, &fixed);
    Vector::from_iterator(
        z_hat.len(),
        by_blocks(&covariance, &mean, earlier, rounding).iter().chain(&fixed).copied(),
    )
}

#[test]
fn the_block_estimators_match_conditioning_on_dense_matrices() {
    let (mut random, mut context) = (Random::new(1), Context::new());
    for reduction in [Reduction::Default, Reduction::None, Reduction::PReduction].repeat(20) {
        let (w, x_hat) = (random.covariance(7) / 30.0, random.vector(7) * 50.0);
        let reduced = context.reduce_quadratic(reduction, &w, Some(&x_hat)).unwrap();
        let w_z = reduced.z.transpose() * &w * &reduced.z;
        context.set_reduction(reduction);
        let reliable = context
            .estimate(Estimator::Partial { min_success_rate: 0.7, count: 3 }, &w, &x_hat)
            .unwrap();
        assert!(
            reliable.fixed == 0
                || (reliable.success_rate >= 0.7 && reliable.candidates.points.ncols() == 3)
        );
        let subset = [reliable.fixed];
        let cases: [(Estimator, &[usize], bool); 6] = [
            (Estimator::Rounding, &[7], true),
            (Estimator::Bootstrapping, &[1; 7], true),
            (Estimator::Aperture { beta: 1.0 }, &[1; 7], true),
            (Estimator::Vectorial { blocks: &[2, 1, 4], rounding: true }, &[2, 1, 4], true),
            (Estimator::Vectorial { blocks: &[3, 2], rounding: false }, &[3, 2], false),
            (
                Estimator::Partial { min_success_rate: 0.7, count: 3 },
                &subset[..reliable.fixed.min(1)],
                false,
            ),
        ];
        for (estimator, blocks, rounding) in cases {
            let estimate = context.estimate(estimator, &w, &x_hat).unwrap();
            let expected =
                reduced.z_inverse.tr_mul(&by_blocks(&w_z, &reduced.z_hat, blocks, rounding));
            assert!((point(&estimate) - &expected).amax() < 1e-8, "{estimator:?}");
            assert_eq!(estimate.fixed, blocks.iter().sum::<usize>());
            let residual = expected - &x_hat;
            let sq_norm = residual.dot(&(w.clone().try_inverse().unwrap() * &residual));
            assert!((estimate.candidates.sq_norms[0] - sq_norm).abs() < 1e-7);
        }
    }
}

#[test]
fn halves_round_away_from_zero_and_the_aperture_has_an_edge() {
    let (mut context, w) = (Context::new(), Matrix::identity(2, 2));
    for estimator in [Estimator::Rounding, Estimator::Bootstrapping] {
        assert_eq!(
            point(&context.estimate(estimator, &w, &vector(&[2.5, -2.5])).unwrap()),
            vector(&[3.0, -3.0])
        );
    }
    let x_hat = vector(&[1.1, 2.76]);
    let [outside, inside] = [0.47, 0.49]
        .map(|beta| context.estimate(Estimator::Aperture { beta }, &w, &x_hat).unwrap());
    assert_eq!((outside.fixed, point(&outside)), (0, x_hat));
    assert_eq!((inside.fixed, point(&inside)), (2, vector(&[1.0, 3.0])));
}

#[test]
fn the_subset_shrinks_until_the_ratio_test_passes() {
    let (mut context, w) =
        (Context::new(), Matrix::from_diagonal(&vector(&[0.04, 0.03, 0.02, 0.01])));
    let x_hat = vector(&[0.1, 0.48, 0.05, 0.02]);
    let mut with = |min_fixed| {
        context.estimate(Estimator::PartialRatio { threshold: 3.0, min_fixed }, &w, &x_hat).unwrap()
    };
    let (passed, failed) = (with(1), with(3));
    assert_eq!((passed.fixed, point(&passed)), (2, vector(&[0.1, 0.48, 0.0, 0.0])));
    assert_close(passed.ratio.unwrap(), (0.95_f64.powi(2) / 0.02 + 0.04) / (0.125 + 0.04), 1e-12);
    assert_eq!((failed.fixed, point(&failed)), (0, x_hat));
    assert!(failed.ratio.unwrap() < 1.2);
}

#[test]
fn the_equivariant_estimate_is_the_weighted_mean_even_far_from_every_integer() {
    let (mut random, mut context) = (Random::new(2), Context::new());
    for scale in [1.0, 0.05, 1e-3, 1e-5].repeat(15) {
        let (w, x_hat) = (random.covariance(2) * scale, random.vector(2) * 10.0);
        let inverse = w.clone().try_inverse().unwrap();
        let sq_norm = |x: &Vector| (x - &x_hat).dot(&(&inverse * (x - &x_hat)));
        let mut points = points_around(&x_hat, &Matrix::identity(2, 2), 900.0);
        points.sort_by(|a, b| sq_norm(a).total_cmp(&sq_norm(b)));
        // χ²(2) exceeds −2·ln α with probability α.
        let inside = points.partition_point(|x| sq_norm(x) <= -2.0 * 1e-3_f64.ln());
        points.truncate(if inside > 0 { inside } else { 7 });
        let weight = |x: &Vector| ((sq_norm(&points[0]) - sq_norm(x)) / 2.0).exp();
        let mean = points.iter().map(|x| x * weight(x)).sum::<Vector>()
            / points.iter().map(weight).sum::<f64>();
        let estimate =
            context.estimate(Estimator::Equivariant { alpha: 1e-3 }, &w, &x_hat).unwrap();
        assert!((point(&estimate) - mean).amax() < 1e-8);
    }
}

#[test]
fn the_equivariant_estimator_has_the_least_mean_squared_error() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    let w = Sky::typical(8, 1).model(&mut random).w * 0.6;
    let mut errors = [0.0; 5];
    for _ in 0..4000 {
        let x_hat = random.noise(&w);
        let least_squares = Estimator::Partial { min_success_rate: 0.0, count: 1 };
        let estimators = [
            Estimator::Equivariant { alpha: 1e-6 },
            least_squares,
            Estimator::Bootstrapping,
            Estimator::Rounding,
        ];
        for (error, estimator) in errors.iter_mut().zip(estimators) {
            *error += point(&context.estimate(estimator, &w, &x_hat).unwrap()).norm_squared();
        }
        errors[4] += x_hat.norm_squared();
    }
    assert!(errors[1..].iter().all(|&other| errors[0] < other), "{errors:?}");
}

#[test]
fn the_fixed_solution_equals_a_constrained_adjustment() {
    let (mut random, mut context) = (Random::new(4), Context::new());
    let (epoch, n) = (Epoch::new(Sky::typical(7, 2).model(&mut random), &mut random), 12);
    let z = context.reduce_quadratic(Reduction::Lambda, &epoch.model.w, None).unwrap().z;
    let weight = epoch.model.joint.clone().try_inverse().unwrap();
    let observed = Vector::from_iterator(3 + n, epoch.b_hat.iter().chain(&epoch.x_hat).copied());
    for fixed in 1..=n {
        let estimator = Estimator::Vectorial { blocks: &[fixed], rounding: false };
        let x = point(&context.estimate(estimator, &epoch.model.w, &epoch.x_hat).unwrap());
        let solution = context.fixed_solution(epoch.float(), &x, fixed).unwrap();

        // Lagrange's equations for the float solution, subject to the fixed z.
        let constraints = z.columns(n - fixed, fixed);
        let mut bordered = weight.clone().resize(3 + n + fixed, 3 + n + fixed, 0.0);
        bordered.view_mut((3, 3 + n), (n, fixed)).copy_from(&constraints);
        bordered.view_mut((3 + n, 3), (fixed, n)).copy_from(&constraints.transpose());
        let (weighted, values) = (&weight * &observed, constraints.tr_mul(&x).map(f64::round));
        let inverse = bordered.try_inverse().unwrap();
        let adjusted = &inverse
            * Vector::from_iterator(3 + n + fixed, weighted.iter().chain(&values).copied());
        assert!((solution.b - adjusted.rows(0, 3)).amax() < 1e-7);
        assert!((solution.q_b - inverse.view((0, 0), (3, 3))).amax() < 1e-8);
    }
}

#[test]
fn every_estimator_returns_what_a_partial_fix_determines_as_exact_integers() {
    let (mut random, mut context) = (Random::new(5), Context::new());
    for _ in 0..200 {
        let mut w = crate::support::sky::differenced(4) * random.uniform(0.002, 0.006);
        w[(2, 2)] = random.uniform(2.0, 6.0);
        let truth = random.integers(4, 9);
        let x_hat = &truth + vector(&[0.07, -0.05, 0.5, 0.02]) + random.vector(4) * 0.01;
        let estimators = [
            Estimator::Partial { min_success_rate: 0.99, count: 2 },
            Estimator::PartialRatio { threshold: 20.0, min_fixed: 3 },
            Estimator::Vectorial { blocks: &[3], rounding: false },
            Estimator::Vectorial { blocks: &[2, 1], rounding: true },
        ];
        for estimator in estimators {
            let x = point(&context.estimate(estimator, &w, &x_hat).unwrap());
            assert_eq!([0, 1, 2, 3].map(|i| x[i] == truth[i]), [true, true, false, true]);
        }
    }
}

#[test]
fn parameters_out_of_range_are_refused() {
    let (mut context, w, x_hat) = (Context::new(), Matrix::identity(2, 2), Vector::zeros(2));
    let bad = [
        (Estimator::Vectorial { blocks: &[2, 1], rounding: false }, "blocks"),
        (Estimator::Vectorial { blocks: &[0], rounding: false }, "blocks"),
        (Estimator::Partial { min_success_rate: f64::NAN, count: 1 }, "min_success_rate"),
        (Estimator::PartialRatio { threshold: 0.5, min_fixed: 1 }, "threshold"),
        (Estimator::Aperture { beta: 0.0 }, "beta"),
        (Estimator::Equivariant { alpha: 1.0 }, "alpha"),
    ];
    for (estimator, name) in bad {
        assert!(context.estimate(estimator, &w, &x_hat).unwrap_err().to_string().starts_with(name));
    }
    let too_correlated =
        FloatSolution { w: &w, x_hat: &x_hat, b_hat: &x_hat, q_b: &w, q_bx: &(&w * 20.0) };
    assert_eq!(
        context.fixed_solution(too_correlated, &x_hat, 2),
        Err(ilsq::Error::NotPositiveDefinite(2))
    );
}
