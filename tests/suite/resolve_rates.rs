//! The statistical claims of resolve, where the model is true and where it is not.

use crate::support::field::holds_truth;
use crate::support::random::Random;
use crate::support::sky::{Epoch, Sky};
use crate::support::trials::{is_wrong, rates, scaled_to_fail, shapes};
use crate::support::{Matrix, vector};
use ilsq::{Context, Ranking, Reduction, Rule};

/// Allows the count of wrong fixes two standard deviations of chance.
#[track_caller]
fn assert_within(wrong: f64, failure_rate: f64, samples: usize, model: &str) {
    assert!(
        wrong <= failure_rate + 2.0 * (failure_rate / samples as f64).sqrt(),
        "{model}: {wrong}"
    );
}

#[test]
fn a_true_model_fails_within_the_setting_at_every_size() {
    let (mut random, mut context) = (Random::new(1), Context::new());
    context.set_failure_rate(0.01).unwrap();
    for (n, samples) in [(4, 6000), (8, 4000), (20, 1500), (40, 400), (120, 100)] {
        for (shape, w) in shapes(n, &mut random) {
            for (untested, ranked) in [(0.03, false), (0.1, true), (0.5, false)] {
                let (_, wrong) = rates(
                    &mut context,
                    &scaled_to_fail(&w, untested),
                    ranked,
                    samples,
                    &mut random,
                );
                assert_within(wrong, 0.01, samples, &format!("{shape}, n = {n}, {untested}"));
            }
        }
    }
}

#[test]
fn the_whole_set_and_the_subsets_share_one_budget() {
    let (mut random, mut context) = (Random::new(2), Context::new());
    let w =
        Matrix::from_diagonal(&vector(&[0.33, 0.1364, 0.1364, 0.1364, 0.1364]).map(|it| it * it));
    for (failure_rate, samples) in [(0.001, 100_000), (0.01, 20_000), (0.1, 5000)] {
        context.set_failure_rate(failure_rate).unwrap();
        assert!(rates(&mut context, &w, false, samples, &mut random).1 <= failure_rate);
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
            wrong += usize::from(is_wrong(&resolved, Some(&z)));
            held += usize::from(holds_truth(&resolved, 0.0));
        }
    }
    assert!(fixes > 2200 && wrong <= 3 && held * 100 >= fixes * 85, "{fixes} {wrong} {held}");
}

#[test]
fn floats_with_no_integer_nature_are_seldom_fixed() {
    let (mut random, mut context) = (Random::new(7), Context::new());
    for (satellites, frequencies, scale) in
        [(5, 1, 1e-4), (5, 1, 0.003), (7, 1, 0.05), (9, 1, 0.01), (8, 2, 0.1), (9, 3, 0.01)]
    {
        let (mut fixes, samples) = ([0, 0], 1500);
        for _ in 0..samples {
            let w = Sky::typical(satellites, frequencies).model(&mut random).w * scale;
            let (x_hat, quality) = (random.vector(w.nrows()) * 10.0, random.vector(w.nrows()));
            let rankings = [None, Some(Ranking { quality: quality.as_slice(), groups: None })];
            for (fixes, ranking) in fixes.iter_mut().zip(rankings) {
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
