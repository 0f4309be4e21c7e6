//! The statistical claims of resolve, where the model is true and where it is not.

use crate::support::field::holds_truth;
use crate::support::random::Random;
use crate::support::sky::{Epoch, Sky};
use crate::support::trials::{is_wrong, rates, scaled_to_fail, shapes};
use crate::support::{Matrix, vector};
use ilsq::{Context, Ranking, Reduction, Rule};

/// The samples that tell `failure_rate` from 1.5 times as much, and the share of wrong fixes that lies
/// between the two. Each is two standard deviations of chance away from it.
fn samples_and_limit(failure_rate: f64) -> (usize, f64) {
    let [kept, broken] =
        [failure_rate, 1.5 * failure_rate].map(|rate| (rate * (1.0 - rate)).sqrt());
    let samples = (4.0 * (kept + broken) / failure_rate).powi(2).ceil();
    (samples as usize, failure_rate + 2.0 * kept / samples.sqrt())
}

/// Sizes and settings. Large sets are slow, so they get a rate that takes fewer samples to measure.
const SETTINGS: [(usize, f64); 5] = [(4, 0.01), (8, 0.01), (20, 0.03), (40, 0.1), (120, 0.2)];

#[test]
fn a_true_model_fails_within_the_setting_at_every_size() {
    let (mut random, mut context) = (Random::new(1), Context::new());
    for (n, failure_rate) in SETTINGS {
        let (samples, limit) = samples_and_limit(failure_rate);
        context.set_failure_rate(failure_rate).unwrap();
        // Without a test, each of these models would break the limit.
        let [strong, middling] = [2.0, 10.0].map(|times| (times * failure_rate).min(0.45));
        for (shape, w) in shapes(n, &mut random) {
            for (untested, ranked, fallback) in
                [(strong, true, true), (middling, true, false), (0.5, false, false)]
            {
                context.set_combination_fallback(fallback);
                let w = scaled_to_fail(&w, untested);
                let (_, wrong) = rates(&mut context, &w, ranked, samples, &mut random);
                assert!(wrong <= limit, "{shape}, n = {n}, {untested}: {wrong}");
            }
        }
    }
}

#[test]
fn half_as_many_failures_again_would_be_noticed() {
    let (mut random, mut context) = (Random::new(9), Context::new());
    // Everything is accepted, and on a diagonal W least squares fails as often as bootstrapping.
    context.set_failure_rate(1.0).unwrap();
    for (_, failure_rate) in SETTINGS {
        let (samples, limit) = samples_and_limit(failure_rate);
        let w = scaled_to_fail(&Matrix::identity(4, 4), 1.5 * failure_rate);
        let runs = (0..20).map(|_| rates(&mut context, &w, false, samples, &mut random).1);
        assert!(runs.filter(|&wrong| wrong > limit).count() >= 17, "{failure_rate}");
    }
}

#[test]
fn the_whole_set_and_the_subsets_share_one_budget() {
    let (mut random, mut context) = (Random::new(2), Context::new());
    context.set_combination_fallback(true);
    let w =
        Matrix::from_diagonal(&vector(&[0.33, 0.1364, 0.1364, 0.1364, 0.1364]).map(|it| it * it));
    for (failure_rate, samples) in [(0.001, 100_000), (0.01, 20_000), (0.1, 5000)] {
        context.set_failure_rate(failure_rate).unwrap();
        for ranked in [false, true] {
            assert!(rates(&mut context, &w, ranked, samples, &mut random).1 <= failure_rate);
        }
    }
}

#[test]
fn a_stricter_setting_fixes_less_and_the_mildest_everything() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    let w = scaled_to_fail(&Sky::typical(9, 2).model(&mut random).w, 0.002);
    let fixed = [1e-9, 1e-6, 1e-3, 1.0].map(|failure_rate| {
        context.set_failure_rate(failure_rate).unwrap();
        rates(&mut context, &w, false, 1000, &mut Random::new(4)).0
    });
    assert!(fixed.is_sorted_by(|a, b| a < b) && fixed[2] > 0.9 && fixed[3] == 1.0, "{fixed:?}");
    assert!(context.set_failure_rate(0.0).is_err());

    context.set_failure_rate(1e-9).unwrap();
    let strong = Sky::typical(14, 2).model(&mut random).w;
    assert!(rates(&mut context, &strong, false, 100, &mut random).0 > 0.95);
}

#[test]
fn large_sets_are_fixed_where_least_squares_is_nearly_always_right() {
    let (mut random, mut context) = (Random::new(5), Context::new());
    for (satellites, frequencies, samples) in [(21, 2, 300), (41, 3, 100)] {
        let w = scaled_to_fail(&Sky::typical(satellites, frequencies).model(&mut random).w, 0.01);
        let least_squares =
            context.simulate_rates(Rule::LeastSquares, &w, 2000, 1).unwrap().success;
        let (whole, wrong) = rates(&mut context, &w, false, samples, &mut random);
        assert!(
            least_squares.estimate < 0.9995 && whole >= 0.85 && wrong == 0.0,
            "{whole} {least_squares:?}"
        );
    }
}

#[test]
fn an_optimistic_covariance_still_gives_right_fixes_and_true_ellipses() {
    let (mut random, mut context) = (Random::new(6), Context::new());
    let (mut fixes, mut wrong, mut held) = (0, 0, 0);
    for _ in 0..3000 {
        let model = Sky::typical(random.size(7, 12), 1).model(&mut random).scaled(0.01);
        let epoch = Epoch::with_errors(model, 5.0, &mut random);
        let resolved = context.resolve(epoch.float()).unwrap();
        if resolved.fixed > 0 {
            let z = context.reduce_quadratic(Reduction::Lambda, &epoch.model.w, None).unwrap().z;
            fixes += 1;
            wrong += usize::from(is_wrong(&resolved, &z));
            held += usize::from(holds_truth(&resolved, 0.0));
        }
    }
    assert!(fixes > 2200 && wrong <= 3 && held * 100 >= fixes * 85, "{fixes} {wrong} {held}");
}

#[test]
fn the_fallback_adds_right_fixes_where_a_ranking_knows_nothing() {
    let (mut random, mut context) = (Random::new(10), Context::new());
    // The errors are as W claims, or three times that, or one signal is biased.
    for (scale, errors, bias) in [(1.0, 1.0, 0.0), (0.1, 3.0, 0.0), (1.0, 1.0, 0.15)] {
        let (mut fixes, mut wrong) = ([0, 0], [0, 0]);
        for _ in 0..1000 {
            let sky = Sky { ionosphere_sigma: 0.01, ..Sky::typical(random.size(7, 10), 2) };
            let mut epoch =
                Epoch::with_errors(sky.model(&mut random).scaled(scale), errors, &mut random);
            epoch.x_hat[0] += bias;
            let z = context.reduce_quadratic(Reduction::Lambda, &epoch.model.w, None).unwrap().z;
            let quality = random.vector(epoch.x_hat.len());
            let ranking = Ranking { quality: quality.as_slice(), groups: None };
            for fallback in [0, 1] {
                context.set_combination_fallback(fallback == 1);
                let resolved = context.resolve_ranked(epoch.float(), ranking).unwrap();
                fixes[fallback] += usize::from(resolved.fixed > 0);
                wrong[fallback] += usize::from(is_wrong(&resolved, &z));
            }
        }
        assert!(2 * fixes[1] >= 3 * fixes[0] && fixes[0] >= 40, "{errors} {bias}: {fixes:?}");
        assert!(wrong[1] <= wrong[0] + 2, "{errors} {bias}: {wrong:?}");
    }
}

#[test]
fn floats_with_no_integer_nature_are_seldom_fixed() {
    let (mut random, mut context) = (Random::new(7), Context::new());
    for (satellites, frequencies, scale) in
        [(5, 1, 1e-4), (5, 1, 0.003), (7, 1, 0.05), (9, 1, 0.01), (8, 2, 0.1), (9, 3, 0.01)]
    {
        let (mut fixes, samples) = ([0; 3], 1500);
        for _ in 0..samples {
            let w = Sky::typical(satellites, frequencies).model(&mut random).w * scale;
            let (x_hat, quality) = (random.vector(w.nrows()) * 10.0, random.vector(w.nrows()));
            let ranked = Some(Ranking { quality: quality.as_slice(), groups: None });
            let ways = [(None, false), (ranked, false), (ranked, true)];
            for (fixes, (ranking, fallback)) in fixes.iter_mut().zip(ways) {
                context.set_combination_fallback(fallback);
                *fixes += usize::from(
                    context.resolve_ambiguities(&w, &x_hat, ranking).unwrap().fixed > 0,
                );
            }
        }
        assert!(fixes.iter().all(|fixes| fixes * 50 <= samples), "{satellites}: {fixes:?}");
    }
}

#[test]
fn half_a_cycle_on_one_signal_is_seldom_taken_for_an_integer() {
    let (mut random, mut context) = (Random::new(8), Context::new());
    for satellites in [8, 12, 16] {
        let (mut whole, mut partial) = (0, 0);
        for _ in 0..500 {
            let mut epoch = Epoch::new(Sky::typical(satellites, 2).model(&mut random), &mut random);
            let (biased, mut quality) =
                (random.size(0, epoch.x_hat.len() - 1), vec![1.0; epoch.x_hat.len()]);
            (epoch.x_hat[biased], quality[biased]) = (epoch.x_hat[biased] + 0.5, 0.0);
            let resolved = context
                .resolve_ranked(epoch.float(), Ranking { quality: &quality, groups: None })
                .unwrap();
            whole += usize::from(resolved.is_fixed[biased]);
            partial += usize::from(!resolved.is_fixed[biased] && resolved.fixed > 0);
        }

        assert!(whole <= 30 && partial >= 450, "{satellites}: {whole} {partial}");
    }
}
