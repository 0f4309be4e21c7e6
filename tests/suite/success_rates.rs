//! Success rates and validation against theory and simulation.

use crate::support::random::Random;
use crate::support::recorded::load;
use crate::support::sky::Sky;
use crate::support::{Matrix, assert_close};
use ilsq::{Context, Reduction, Rule, SuccessRate, difference_test, ratio_test, ratio_threshold};

fn models() -> impl Iterator<Item = Matrix> {
    let mut random = Random::new(1);
    [(7, 1), (9, 1), (11, 1), (5, 2), (6, 2)]
        .into_iter()
        .map(move |(satellites, bands)| Sky::typical(satellites, bands).model(&mut random).w)
}

#[test]
fn the_estimators_rank_as_theory_says_and_the_bounds_enclose_least_squares() {
    let mut context = Context::new();
    for w in models() {
        let [rounding, bootstrapping, least_squares] =
            [Rule::Rounding, Rule::Bootstrapping, Rule::LeastSquares]
                .map(|rule| context.simulate_rates(rule, &w, 40_000, 7).unwrap().success);
        assert!(
            rounding.estimate <= bootstrapping.estimate
                && bootstrapping.estimate <= least_squares.estimate
        );

        let mut rate = |formula| context.success_rate(formula, &w).unwrap().0;
        let exact = rate(SuccessRate::Bootstrapped);
        assert!((exact - bootstrapping.estimate).abs() < bootstrapping.upper - bootstrapping.lower);
        assert!(exact <= rate(SuccessRate::AdopApproximation));
        assert!(rate(SuccessRate::VarianceLowerBound) <= rounding.upper);
        for lower in [
            SuccessRate::Bootstrapped,
            SuccessRate::EigenvalueLowerBound,
            SuccessRate::PullInLowerBound,
        ] {
            assert!(0.0 < rate(lower) && rate(lower) <= least_squares.upper, "{lower:?}");
        }
        for upper in [
            SuccessRate::AdopUpperBound,
            SuccessRate::EigenvalueUpperBound,
            SuccessRate::PullInUpperBound,
        ] {
            assert!(least_squares.lower <= rate(upper) && rate(upper) <= 1.0, "{upper:?}");
        }
        assert_close(context.adop(&w).unwrap(), w.determinant().powf(0.5 / w.nrows() as f64), 1e-9);
    }
}

#[test]
fn every_formula_is_exact_for_one_unknown() {
    use SuccessRate::*;
    let (mut context, w) = (Context::new(), Matrix::repeat(1, 1, 0.0625));
    for formula in [
        Bootstrapped,
        AdopApproximation,
        AdopUpperBound,
        VarianceLowerBound,
        EigenvalueLowerBound,
        EigenvalueUpperBound,
        PullInLowerBound,
        PullInUpperBound,
    ] {
        assert_close(context.success_rate(formula, &w).unwrap().0, 0.954_499_736, 1e-9);
    }
}

#[test]
fn the_simulation_agrees_with_solving_independent_draws() {
    let (mut random, mut context, draws) = (Random::new(2), Context::new(), 20_000);
    let w = models().nth(1).unwrap();
    let mut counts = [[0.0; 2]; 2];
    for _ in 0..draws {
        let best = context.solve_quadratic(&w, &random.noise(&w), 2).unwrap();
        let (s1, s2, wrong) =
            (best.sq_norms[0], best.sq_norms[1], usize::from(best.points.column(0).amax() > 0.0));
        counts[0][wrong] += f64::from(ratio_test(s1, s2, 1.5).unwrap());
        counts[1][wrong] += f64::from(difference_test(s1, s2, 3.0).unwrap());
    }
    for (rule, counts) in [Rule::RatioTest(1.5), Rule::DifferenceTest(3.0)].into_iter().zip(counts)
    {
        let rates = context.simulate_rates(rule, &w, draws, 1).unwrap();
        assert_eq!(rates, context.simulate_rates(rule, &w, draws, 1).unwrap());
        assert_ne!(rates, context.simulate_rates(rule, &w, draws, 2).unwrap());
        for (rate, count) in [rates.success, rates.failure].into_iter().zip(counts) {
            assert!((rate.estimate - count / draws as f64).abs() < 1.3 * (rate.upper - rate.lower));
        }
    }
}

#[test]
fn aperture_bootstrapping_succeeds_like_bootstrapping_a_weaker_model() {
    let (mut context, w) = (Context::new(), models().nth(2).unwrap());
    let simulated = context.simulate_rates(Rule::Aperture(0.6), &w, 40_000, 3).unwrap().success;
    let (exact, _) = context.success_rate(SuccessRate::Bootstrapped, &(&w / 0.36)).unwrap();
    assert!((exact - simulated.estimate).abs() < simulated.upper - simulated.lower);
    context.set_reduction(Reduction::None);
    assert!(context.success_rate(SuccessRate::Bootstrapped, &(w / 0.36)).unwrap().0 < exact);
}

#[test]
fn wilsons_interval_has_its_textbook_value() {
    let certain =
        Context::new().simulate_rates(Rule::Rounding, &Matrix::repeat(1, 1, 1e-9), 100, 0).unwrap();
    assert_eq!((certain.success.estimate, certain.failure.lower), (1.0, 0.0));
    assert_close(certain.failure.upper, 0.036_99, 1e-3);
}

#[test]
fn the_tests_accept_at_their_thresholds() {
    assert_eq!(
        [(0.0, 0.0), (1.0, 3.0), (1.0, 2.9)].map(|(s1, s2)| ratio_test(s1, s2, 3.0)),
        [Ok(true), Ok(true), Ok(false)]
    );
    assert_eq!([16.0, 15.9].map(|s2| difference_test(1.0, s2, 15.0)), [Ok(true), Ok(false)]);
    assert!(ratio_test(2.0, 1.0, 3.0).is_err() && ratio_test(1.0, 2.0, 0.5).is_err());
    assert_eq!(ratio_threshold(10, 0.9995, 0.001), Ok(1.0));
    assert!(ratio_threshold(10, 0.9, 1e-4).is_err());
    for n in [1, 9, 40, 1000] {
        let thresholds = |failure_rate| {
            (0..=1000)
                .map(move |i| ratio_threshold(n, f64::from(i) / 1000.0, failure_rate).unwrap())
        };
        assert!(thresholds(0.001).is_sorted_by(|a, b| *a >= b * (1.0 - 1e-9)));
        assert!(thresholds(0.001).zip(thresholds(0.01)).all(|(strict, mild)| strict >= mild));
    }
}

#[test]
fn a_simulated_threshold_gives_its_failure_rate_on_other_samples() {
    let mut context = Context::new();
    for w in models().take(2) {
        let (threshold, _) = context.simulate_ratio_threshold(&w, 0.01, 50_000, 1).unwrap();
        assert_close(
            context
                .simulate_rates(Rule::RatioTest(threshold), &w, 50_000, 2)
                .unwrap()
                .failure
                .estimate,
            0.01,
            0.2,
        );
    }
}

/// The covariances are also inflated, because most of them are too strong to fail as they are.
#[test]
fn the_table_keeps_its_failure_rates_on_recorded_covariances() {
    let mut context = Context::new();
    for (set, inflation) in [
        ("gps_l1", 1.0),
        ("gps_l1", 0.2),
        ("gps_dual", 1.0),
        ("gps_dual", 3.0),
        ("multi_l1", 2.0),
        ("multi_dual", 4.0),
    ] {
        for problem in load(set).iter().flatten().step_by(115) {
            let w = &problem.w * inflation;
            let (success_rate, _) = context.success_rate(SuccessRate::Bootstrapped, &w).unwrap();
            for (target, samples) in [(0.001, 20_000), (0.01, 5000)] {
                let threshold = ratio_threshold(w.nrows(), success_rate, target).unwrap();
                let failure = context
                    .simulate_rates(Rule::RatioTest(threshold), &w, samples, 5)
                    .unwrap()
                    .failure;
                assert!(failure.lower <= target, "{set}: {failure:?}");
            }
        }
    }
}
