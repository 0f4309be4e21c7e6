//! What one call of resolve returns, in single epochs and on recorded logs.

use crate::support::field::{self, Score};
use crate::support::random::Random;
use crate::support::sky::{Epoch, Sky, differenced};
use crate::support::thesis_cases::quadratic_case;
use crate::support::{Matrix, Vector, assert_close, rows, vector};
use ilsq::{Context, Decision, Error, FloatSolution, Outcome, Ranking, Reduction};

#[test]
fn an_epoch_is_fixed_or_declined_for_the_right_reason() {
    let (mut random, mut context) = (Random::new(5), Context::new());
    let mut strong = Epoch::new(Sky::typical(12, 2).model(&mut random), &mut random);
    let full = context.resolve(strong.float()).unwrap();
    assert_eq!((full.decision, full.fixed, &full.x), (Decision::Fixed, 22, &Vector::zeros(22)));
    assert!(
        (full.solution.b - context.fixed_solution(strong.float(), &full.x, 22).unwrap().b).amax()
            < 1e-9
    );

    // Half a cycle on the least precise z leaves the others sound.
    let reduced = context.reduce_quadratic(Reduction::Lambda, &strong.model.w, None).unwrap();
    strong.x_hat += reduced.z_inverse.row(0).transpose() / 2.0;
    let partial = context.resolve(strong.float()).unwrap();
    assert_eq!((partial.decision, partial.fixed), (Decision::Partial, 21));
    assert!(partial.solution.b.norm() < 0.03 && partial.ratio >= 2.0);

    context.set_min_fixed(22).unwrap();
    let declined = context.resolve(strong.float()).unwrap();
    assert_eq!(
        (declined.decision, &declined.x, &declined.solution.b),
        (Decision::RatioTooLow, &strong.x_hat, &strong.b_hat)
    );
    assert!((declined.solution.q_b - &strong.model.q_b).amax() < 1e-15);

    let weak = Epoch::new(Sky::typical(6, 1).model(&mut random), &mut random);
    assert_eq!(context.resolve(weak.float()).unwrap().decision, Decision::WeakModel);

    context.set_node_limit(1).unwrap();
    let unproven = context.resolve(weak.float()).unwrap();
    assert_eq!(
        (unproven.decision, unproven.solution.outcome),
        (Decision::Unproven, Outcome::NodeLimit)
    );
}

#[test]
fn a_ranked_fix_leaves_out_the_worst_satellites_and_conditions_the_rest() {
    let (mut random, mut context) = (Random::new(1), Context::new());
    let mut epoch = Epoch::with_errors(Sky::typical(11, 2).model(&mut random), 0.5, &mut random);
    let groups: Vec<i32> = (0..20).map(|i| 100 - i % 10).collect();
    // Satellite 7 is the worst by one of its signals, and satellite 2 the next.
    let mut quality = [50.0; 20];
    (quality[17], quality[2], quality[12]) = (5.0, 9.0, 9.0);
    epoch.x_hat[12] += 0.5;
    let resolved = context
        .resolve_ranked(epoch.float(), Ranking { quality: &quality, groups: Some(&groups) })
        .unwrap();
    let kept: Vec<usize> = (0..20).filter(|i| ![2, 7].contains(&(i % 10))).collect();
    assert_eq!(
        (resolved.decision, resolved.fixed, resolved.variance_factor),
        (Decision::Partial, 16, 1.0)
    );
    assert!((0..20).all(|i| resolved.is_fixed[i] == kept.contains(&i)
        && resolved.is_fixed[i] == (resolved.x[i] == 0.0)));

    let inverse = epoch.model.w.select_rows(&kept).select_columns(&kept).try_inverse().unwrap();
    let (weights, q_bx) =
        (&inverse * epoch.x_hat.select_rows(&kept), epoch.model.q_bx.select_columns(&kept));
    assert!(
        (&epoch.x_hat - epoch.model.w.select_columns(&kept) * &weights - resolved.x).amax() < 1e-8
    );
    assert!((&epoch.b_hat - &q_bx * weights - resolved.solution.b).amax() < 1e-8);
    assert!(
        (&epoch.model.q_b - &q_bx * inverse * q_bx.transpose() - resolved.solution.q_b).amax()
            < 1e-9
    );

    // Without groups only the two worst signals and the biased one go.
    let singly = context
        .resolve_ambiguities(
            &epoch.model.w,
            &epoch.x_hat,
            Some(Ranking { quality: &quality, groups: None }),
        )
        .unwrap();
    assert!(
        singly.fixed == 18 && !singly.is_fixed[17] && !singly.is_fixed[12] && singly.is_fixed[2]
    );

    let mut refusal = |quality, groups| {
        context.resolve_ranked(epoch.float(), Ranking { quality, groups }).unwrap_err().to_string()
    };
    assert!(refusal(&quality[1..], None).starts_with("quality"));
    assert!(refusal(&quality, Some(&groups[1..])).starts_with("groups"));
    assert!(refusal(&[f64::NAN; 20], None).starts_with("entry 0 of quality"));
}

#[test]
fn the_misfit_inflates_the_covariance_and_lowers_the_success_rate() {
    let (mut random, mut context) = (Random::new(2), Context::new());
    let epoch =
        Epoch::with_errors(Sky::typical(10, 2).model(&mut random).scaled(0.01), 9.0, &mut random);
    let resolved = context.resolve(epoch.float()).unwrap();
    let best = context.solve_quadratic(&epoch.model.w, &epoch.x_hat, 2).unwrap();
    assert_eq!(
        (resolved.decision, resolved.ratio),
        (Decision::Fixed, best.sq_norms[1] / best.sq_norms[0])
    );
    assert_close(resolved.variance_factor, best.sq_norms[0] / 17.0, 1e-9);
    let believed = context.fixed_solution(epoch.float(), &resolved.x, 18).unwrap().q_b;
    assert_close(resolved.solution.q_b.norm(), resolved.variance_factor * believed.norm(), 1e-6);
    assert!(
        (0.9..1.0).contains(&resolved.success_rate) && (0.98..1.0).contains(&resolved.probability)
    );

    // Noise in b that no ambiguity shares says nothing about the scale of W, and is not inflated.
    let q_b = &epoch.model.q_b + Matrix::identity(3, 3);
    let noisy = context.resolve(FloatSolution { q_b: &q_b, ..epoch.float() }).unwrap();
    assert!((1.0..1.01).contains(&noisy.solution.q_b[(2, 2)]));
}

#[test]
fn a_float_far_from_every_integer_is_not_fixed() {
    let (w, x_hat) = (Matrix::identity(4, 4) * 0.0004, Vector::repeat(4, 0.3));
    let resolved = Context::new().resolve_ambiguities(&w, &x_hat, None).unwrap();
    assert_eq!((resolved.decision, resolved.x), (Decision::RatioTooLow, x_hat));
    assert!(
        resolved.success_rate < 0.6
            && resolved.probability < 0.9
            && resolved.is_fixed == [false; 4]
    );
}

#[test]
fn a_network_of_a_thousand_ambiguities_is_fixed() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    let w = differenced(100).kronecker(&differenced(10)) * (0.06 * 0.06 / 4.0);
    let truth = random.integers(1000, 1000);
    let resolved = context.resolve_ambiguities(&w, &(&truth + random.noise(&w)), None).unwrap();
    assert!(resolved.decision == Decision::Fixed && resolved.x == truth);
}

#[test]
fn a_hopeless_block_does_not_keep_a_strong_one_from_being_fixed() {
    let (mut random, mut context) = (Random::new(4), Context::new());
    let (hopeless, x_hat) = quadratic_case(7, 70, &mut random);
    let mut w = hopeless.resize(80, 80, 0.0);
    w.view_range_mut(70.., 70..).copy_from(&(differenced(10) * 0.001));
    let x_hat = x_hat.resize_vertically(80, 2.02);
    let quality: Vec<f64> = (0..80).map(f64::from).collect();
    let groups: Vec<i32> = (0..80).map(|i| i / 5).collect();
    for limit in [ilsq::DEFAULT_NODE_LIMIT, 100_000] {
        context.set_node_limit(limit).unwrap();
        for ranking in [None, Some(Ranking { quality: &quality, groups: Some(&groups) })] {
            let resolved = context.resolve_ambiguities(&w, &x_hat, ranking).unwrap();
            assert_eq!(
                (resolved.decision, resolved.solution.outcome),
                (Decision::Partial, Outcome::Complete)
            );
            assert!(resolved.fixed == 10 && resolved.x.rows(70, 10) == Vector::repeat(10, 2.0));
            assert!(context.report().nodes <= limit.min(5_000_000));
        }
    }
}

#[test]
fn a_partial_fix_returns_the_ambiguities_that_it_determines_exactly() {
    let mut context = Context::new();
    context.set_min_fixed(2).unwrap();
    let w = rows(&[[0.001, 0.0005, 0.0005], [0.0005, 0.001, 0.0005], [0.0005, 0.0005, 4.0]]);
    let resolved = context.resolve_ambiguities(&w, &vector(&[0.02, 2.99, 7.4]), None).unwrap();
    assert_eq!(
        (resolved.x[0], resolved.x[1], resolved.is_fixed),
        (0.0, 3.0, vec![true, true, false])
    );
}

#[test]
fn a_slightly_indefinite_covariance_is_repaired_and_a_wrong_one_refused() {
    let (mut random, mut context) = (Random::new(5), Context::new());
    let epoch = Epoch::new(Sky::typical(12, 2).model(&mut random), &mut random);
    let mut with = |factor: f64| {
        context.resolve(FloatSolution { q_b: &(&epoch.model.q_b * factor), ..epoch.float() })
    };
    let (sound, repaired) = (with(1.0).unwrap(), with(0.99).unwrap());
    assert_eq!(
        (sound.solution.outcome, repaired.solution.outcome),
        (Outcome::Complete, Outcome::CovarianceRepaired)
    );
    assert_eq!((repaired.decision, &repaired.solution.b), (Decision::Fixed, &sound.solution.b));
    assert!(repaired.solution.q_b.symmetric_eigenvalues().min() > 0.0);
    assert_eq!(with(1e-4), Err(Error::NotPositiveDefinite(22)));
}

#[test]
fn a_fix_survives_a_q_b_that_is_indefinite_itself() {
    let (w, x_hat) = (Matrix::identity(5, 5) * 1e-4, vector(&[1.0, 2.0, 3.0, 4.0, 5.0]));
    let (b_hat, mut context) = (Vector::zeros(3), Context::new());
    let mut resolve = |w: &Matrix, q_b: &Matrix, q_bx: &Matrix| {
        context.resolve(FloatSolution { w, x_hat: &x_hat, b_hat: &b_hat, q_b, q_bx })
    };
    let ending_in = |variance| Matrix::from_diagonal(&vector(&[5e-5, 5e-5, variance]));
    // The covariance with which a fix takes this many times 5e-5 from each variance.
    let taking = |times: f64| Matrix::identity(3, 5) * (times * 5e-9).sqrt();
    for (variance, times) in [(-1e-6, 0.0), (-1e-20, 0.0), (0.0, 0.01), (-5e-5, 2.5), (5e-5, 95.0)]
    {
        let resolved = resolve(&w, &ending_in(variance), &taking(times)).unwrap();
        assert_eq!(
            (resolved.decision, resolved.solution.outcome, &resolved.x),
            (Decision::Fixed, Outcome::CovarianceRepaired, &x_hat)
        );
        // The variance that was negative is now at least its own size, and not many times that.
        let lacking = times * 5e-5 - variance;
        assert!((lacking..=3.0 * lacking + 1e-19).contains(&resolved.solution.q_b[(2, 2)]));
    }
    assert_eq!(resolve(&w, &ending_in(5e-5), &taking(105.0)), Err(Error::NotPositiveDefinite(5)));

    let declined = resolve(&(&w * 1e4), &ending_in(-1.0), &taking(0.0)).unwrap();
    assert_eq!(
        (declined.fixed, declined.solution.outcome, declined.solution.q_b),
        (0, Outcome::Complete, ending_in(-1.0))
    );
}

#[test]
fn what_a_fix_of_combinations_leaves_open_takes_the_whole_sets_misfit() {
    // b is the last ambiguity plus noise of its own. That one is half a cycle off, and the rest fit.
    let w = Matrix::from_diagonal(&vector(&[1e-3, 1e-3, 1e-3, 1e-3, 1e-3, 2e-3]));
    let x_hat = vector(&[0.01, 0.01, 0.01, 0.01, 0.01, 0.5]);
    let (b_hat, q_b, q_bx) = (vector(&[0.0]), rows(&[[2.5e-3]]), w.rows(5, 1).into_owned());
    let float = FloatSolution { w: &w, x_hat: &x_hat, b_hat: &b_hat, q_b: &q_b, q_bx: &q_bx };
    let resolved = Context::new().resolve(float).unwrap();
    assert_eq!((resolved.fixed, resolved.variance_factor), (5, 1.0));
    let misfit = (5.0 * 0.01 * 0.01 / 1e-3 + 0.5 * 0.5 / 2e-3) / 6.0;
    assert_close(resolved.solution.q_b[0], misfit * 2e-3 + 0.5e-3, 1e-9);
}

#[test]
fn groups_without_a_quality_are_ranked_by_their_largest_variance() {
    let w = Matrix::from_diagonal(&vector(&[1e-3, 1e-3, 1e-4, 0.3, 2e-3, 2e-3]));
    let (x_hat, mut context) = (Vector::repeat(6, 0.01), Context::new());
    let mut resolve =
        |groups| context.resolve_ambiguities(&w, &x_hat, Some(Ranking { quality: &[], groups }));
    let is_fixed = resolve(Some(&[1, 1, 2, 2, 3, 3])).unwrap().is_fixed;
    assert_eq!(is_fixed, [true, true, false, false, true, true]);
    assert!(resolve(None).unwrap_err().to_string().starts_with("quality"));
}

#[test]
fn it_proves_what_a_solve_proves_within_a_like_limit() {
    let (mut random, mut context) = (Random::new(6), Context::new());
    for _ in 0..10 {
        let (w, x_hat) = quadratic_case(7, 36, &mut random);
        let w = w * 1e-5;
        context.set_node_limit(ilsq::DEFAULT_NODE_LIMIT).unwrap();
        let best = context.solve_quadratic(&w, &x_hat, 2).unwrap();
        context.set_node_limit(4 * context.report().nodes).unwrap();
        let resolved = context.resolve_ambiguities(&w, &x_hat, None).unwrap();
        context.set_min_fixed(36).unwrap();
        let whole = context.resolve_ambiguities(&w, &x_hat, None).unwrap();
        assert_eq!((whole.decision, resolved.fixed), (Decision::RatioTooLow, 0));
        assert_close(whole.ratio, best.sq_norms[1] / best.sq_norms[0], 1e-9);
    }
}

#[test]
fn recorded_logs_get_more_centimetre_fixes_than_by_ratio_and_true_ellipses() {
    let (Some(mut epochs), Some(more)) = (field::load_log("car"), field::load_log("beidou")) else {
        return;
    };
    epochs.extend(more);
    for (ranked, fallback, right, wrong) in
        [(false, false, 0.78, 0.001), (true, false, 0.82, 0.002), (true, true, 0.825, 0.002)]
    {
        let mut context = Context::new();
        context.set_combination_fallback(fallback);
        let score = Score::of(&epochs, &mut context, ranked);
        assert!(score.right >= right && score.wrong <= wrong, "{score:?}");
        assert!(score.coverage().iter().all(|&held| held >= 0.93), "{score:?}");
    }
}

#[test]
fn no_recorded_epoch_is_refused_for_its_covariance() {
    let mut context = Context::new();
    for file in ["roof_2f_cont", "urban_3f_cont", "urban_3f_inst"] {
        let mut repaired = 0;
        for (epoch, ranked) in
            field::load(file).iter().flatten().zip([false, true].into_iter().cycle())
        {
            let resolved = epoch.resolve(&mut context, ranked);
            assert!(resolved.solution.q_b.symmetric_eigenvalues().min() >= 0.0);
            assert!(!file.starts_with("roof") || resolved.fixed > 0);
            repaired += usize::from(resolved.solution.outcome == Outcome::CovarianceRepaired);
        }
        assert!(repaired < 200);
    }
}

#[test]
fn every_epoch_of_a_filter_with_an_indefinite_q_b_keeps_its_fix() {
    let Some(epochs) = field::load_all(&["low_cost/indefinite_cont"]) else { return };
    let (mut context, mut repaired) = (Context::new(), 0);
    for (epoch, ranked) in epochs.iter().flat_map(|epoch| [(epoch, false), (epoch, true)]) {
        let resolved = epoch.resolve(&mut context, ranked);
        assert!(resolved.fixed >= 37 && resolved.solution.b.norm() < 0.1);
        assert!(resolved.solution.q_b.symmetric_eigenvalues().min() >= 0.0);
        repaired += usize::from(resolved.solution.outcome == Outcome::CovarianceRepaired);
    }
    assert!(epochs.len() == 120 && repaired > 0);
}

#[test]
fn partial_fixes_on_low_cost_logs_are_seldom_overconfident() {
    let Some(epochs) = field::load_all(&["low_cost/drive_cont", "low_cost/drive_optimistic_cont"])
    else {
        return;
    };
    let mut context = Context::new();
    for (ranked, fallback, right, held) in
        [(false, false, 0.54, 0.75), (true, false, 0.565, 0.95), (true, true, 0.57, 0.8)]
    {
        context.set_combination_fallback(fallback);
        let score = Score::of(&epochs, &mut context, ranked);
        assert!(score.right >= right && score.wrong <= 0.015, "{score:?}");
        assert!(score.coverage()[1] >= held, "{score:?}");
    }
}
