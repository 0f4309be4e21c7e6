//! Every long loop reports its progress and can be stopped.

use crate::support::box_cases::{BoxCase, planted};
use crate::support::random::Random;
use crate::support::sky::{Epoch, Sky};
use crate::support::structure_cases::{five_taps, shuffled};
use crate::support::{Matrix, Vector, assert_close};
use ilsq::{
    Candidates, Context, Decision, Estimator, FloatSolution, Outcome, Progress, Reduction, Region,
    Rule, Stack, SuccessRate,
};
use std::ops::ControlFlow::{Break, Continue};
use std::sync::{Arc, Mutex};

/// Stops a call at its `last` report, and returns its result with all the reports.
fn stopped_at<T>(last: usize, call: impl FnOnce(&mut Context) -> T) -> (T, Vec<Progress>) {
    let (mut context, reports) = (Context::new(), Arc::new(Mutex::new(Vec::new())));
    let shared = reports.clone();
    context.set_node_limit(u64::MAX).unwrap();
    context.set_progress(move |progress| {
        shared.lock().unwrap().push(progress);
        if shared.lock().unwrap().len() < last { Continue(()) } else { Break(()) }
    });
    let (result, reports) = (call(&mut context), reports.lock().unwrap().clone());
    assert_eq!(reports.len(), last);
    assert!(reports.is_sorted_by(|a, b| a.nodes <= b.nodes && a.best_sq_norm >= b.best_sq_norm));
    assert!(context.report().nodes >= reports[last - 1].nodes);
    (result, reports)
}

/// The search would run for years.
#[track_caller]
fn assert_stops(search: impl Fn(&mut Context) -> Candidates, objective: impl Fn(&Vector) -> f64) {
    for last in [1, 3, 60] {
        let (found, reports) = stopped_at(last, &search);
        assert_eq!((found.outcome, found.points.ncols()), (Outcome::Stopped, 2));
        assert_close(found.sq_norms[0], objective(&found.points.column(0).into()), 1e-6);
        let reported = reports[last - 1].best_sq_norm;
        assert!(found.sq_norms[0] <= reported * (1.0 + 1e-6));
        if last == 60 {
            assert_close(found.sq_norms[0], reported, 1e-6);
        }
    }
}

fn hard_system(m: usize, n: usize) -> (Matrix, Vector) {
    let mut random = Random::new(1);
    (random.matrix(m, n), random.vector(m) * 30.0)
}

#[test]
fn a_search_of_every_form_stops_with_the_best_point_that_it_reported() {
    for n in [62, 100] {
        let (a, y) = hard_system(n + 3, n);
        let misfit = |x: &Vector| (&y - &a * x).norm_squared();
        assert_stops(|context| context.solve_standard(&a, &y, 2).unwrap(), misfit);
        assert_stops(|context| context.solve_ellipsoid(&a, &y, 1e4, 2).unwrap(), misfit);
        assert_stops(
            |context| BoxCase::new(a.clone(), y.clone(), -99.0, 99.0).solve(context, 2),
            misfit,
        );
        let form = Context::new().to_quadratic(&a, &y).unwrap();
        assert_stops(
            |context| context.solve_quadratic(&form.w, &form.x_hat, 2).unwrap(),
            |x| misfit(x) - form.sq_residual,
        );
    }
}

#[test]
fn the_methods_for_structured_boxes_stop() {
    let mut random = Random::new(2);
    let two_blocks = Matrix::identity(2, 2).kronecker(&random.matrix(40, 90));
    let cases = [
        shuffled(&five_taps(300, 63, &mut random), &mut random),
        planted(two_blocks, 3, 5.0, &mut random),
    ];
    for case in cases {
        for last in [1, 30] {
            let (found, reports) = stopped_at(last, |context| case.solve(context, 2));
            assert_eq!((found.outcome, found.points.ncols()), (Outcome::Stopped, 2));
            assert_close(
                found.sq_norms[0],
                (&case.y - &case.a * found.points.column(0)).norm_squared(),
                1e-9,
            );
            assert!(found.sq_norms[0] <= reports[last - 1].best_sq_norm * (1.0 + 1e-9));
        }
    }
}

#[test]
fn a_stopped_reduction_returns_true_factors() {
    let a = hard_system(200, 200).0 * Random::new(5).unimodular(200, 30.0).0;
    for reduction in
        [Reduction::Lll, Reduction::Plll, Reduction::KorkineZolotareff, Reduction::VBlast]
    {
        let (it, reports) = stopped_at(1, |context| {
            context.reduce_standard(reduction, &a, None, Region::All).unwrap()
        });
        assert_eq!((it.outcome, reports[0].best_sq_norm), (Outcome::Stopped, f64::INFINITY));
        assert!((&a * &it.z - &it.q * &it.r).amax() < 1e-6);
    }
    let w = a.tr_mul(&a);
    let (it, _) =
        stopped_at(1, |context| context.reduce_quadratic(Reduction::Lambda, &w, None).unwrap());
    let product = it.l.transpose() * Matrix::from_diagonal(&it.d) * &it.l;
    assert!(
        it.outcome == Outcome::Stopped
            && (it.z.transpose() * &w * &it.z - &product).amax() < 1e-9 * product.amax()
    );
}

#[test]
fn the_gnss_calls_stop() {
    let (a, y) = hard_system(90, 90);
    let form = Context::new().to_quadratic(&(a / 1.5), &y).unwrap();
    let (w, x_hat) = (&form.w, &form.x_hat);
    let rates = stopped_at(3, |context| context.simulate_rates(Rule::Rounding, w, u64::MAX, 1)).0;
    assert_eq!(rates.unwrap().outcome, Outcome::Stopped);
    let threshold = stopped_at(9, |context| context.simulate_ratio_threshold(w, 0.1, 1 << 50, 1)).0;
    assert_eq!(threshold.unwrap().1, Outcome::Stopped);
    let aperture = stopped_at(9, |context| context.aperture_for_failure_rate(w, 1e-3)).0;
    assert_eq!(aperture.unwrap().1, Outcome::Stopped);
    let mean =
        stopped_at(9, |context| context.estimate(Estimator::Equivariant { alpha: 1e-6 }, w, x_hat))
            .0;
    assert_eq!(mean.unwrap().candidates.outcome, Outcome::Stopped);
    let epoch = stopped_at(1, |context| context.resolve_ambiguities(w, x_hat, None)).0.unwrap();
    assert_eq!((epoch.decision, epoch.solution.outcome), (Decision::Unproven, Outcome::Stopped));
}

#[test]
fn a_stopped_call_claims_nothing_that_its_unfinished_work_would_have_to_show() {
    let (n, mut random) = (100, Random::new(6));
    let geometry = random.matrix(n, 25) * 5.0;
    let w = Matrix::identity(n, n).add_scalar(1.0) * 0.0025 + &geometry * geometry.transpose();
    let x_hat = random.noise(&w);
    let (b_hat, q_b, q_bx) =
        (Vector::zeros(1), Matrix::identity(1, 1), geometry.columns(0, 1).transpose());
    let float = FloatSolution { w: &w, x_hat: &x_hat, b_hat: &b_hat, q_b: &q_b, q_bx: &q_bx };
    let partial = stopped_at(1, |context| context.fixed_solution(float, &Vector::zeros(n), 20)).0;
    let partial = partial.unwrap();
    assert_eq!((partial.outcome, &partial.b, &partial.q_b), (Outcome::Stopped, &b_hat, &q_b));

    let (epoch, _) = stopped_at(1, |context| {
        context.set_min_fixed(n).unwrap();
        context.resolve_ambiguities(&w, &x_hat, None).unwrap()
    });
    assert_eq!(epoch.decision, Decision::Unproven);

    let weak = Matrix::identity(20, 20) * 0.0165;
    let threshold =
        stopped_at(1, |context| context.simulate_ratio_threshold(&weak, 1e-6, 1 << 50, 1)).0;
    assert_eq!(threshold, Ok((f64::INFINITY, Outcome::Stopped)));

    let (nodes, _) = stopped_at(1, |context| {
        assert_eq!(context.aperture_for_failure_rate(&w, 1e-9).unwrap().1, Outcome::Stopped);
        context.report().nodes
    });
    assert!(nodes < 1_000_000);

    let (a, lower, upper) = (random.matrix(n, n), Vector::zeros(n), Vector::repeat(n, 31.0));
    let y = Matrix::from_columns(&[&a * Vector::repeat(n, 9.0)]);
    let ((soft, nodes), reports) = stopped_at(2, |context| {
        let soft = context.box_costs_batch(Stack::shared(&a), &y, &lower, &upper, &[1, !1], 9.0);
        (soft.unwrap(), context.report().nodes)
    });
    assert_eq!(soft.outcomes.of(0), Ok(Outcome::Stopped));
    assert!(soft.costs.iter().all(|cost| cost.is_nan()));
    assert!(nodes < reports[1].nodes + 10_000, "{nodes}");
}

#[test]
fn eigenvalues_stop() {
    let a = hard_system(400, 200).0;
    let w = a.tr_mul(&a) * 1e-5;
    assert!(stopped_at(3, |context| context.condition_number(&w)).0.unwrap().is_nan());
    let bound =
        stopped_at(9, |context| context.success_rate(SuccessRate::EigenvalueLowerBound, &w));
    assert_eq!(bound.0, Ok((0.0, Outcome::Stopped)));
}

#[test]
fn batches_report_whatever_takes_their_time() {
    let mut random = Random::new(7);
    let (a, y) = (random.matrix(12, 16), random.matrix(12, 4) * 3.0);
    let (lower, upper) = (Vector::zeros(16), Vector::repeat(16, 7.0));
    let (soft, _) = stopped_at(5, |context| {
        context.box_costs_batch(Stack::shared(&a), &y, &lower, &upper, &[0x55, 0xaa], f64::INFINITY)
    });
    assert_eq!(soft.unwrap().outcomes.of(3), Ok(Outcome::Stopped));

    let (tall, y) = (random.matrix(500, 16), random.matrix(500, 2000));
    let (found, _) =
        stopped_at(2, |it| it.solve_box_batch(Stack::shared(&tall), &y, &lower, &upper));
    assert_eq!(found.unwrap().outcomes.of(1999), Ok(Outcome::Stopped));

    let (w, x_hat) = Sky::typical(21, 3).epoch(&mut random);
    let estimates = Matrix::from_columns(&vec![x_hat; 500]);
    let (found, _) = stopped_at(2, |it| it.solve_quadratic_batch(&w, &estimates, 5));
    assert_eq!(found.unwrap().outcomes.of(499), Ok(Outcome::Stopped));
}

#[test]
fn a_stopped_batch_keeps_what_it_has_answered_and_marks_the_rest() {
    let (a, mut random) = (hard_system(8, 8).0, Random::new(3));
    let (y, lower, upper) =
        (random.matrix(8, 60_000) * 4.0, Vector::zeros(8), Vector::repeat(8, 3.0));
    for portable in [false, true] {
        let (found, _) = stopped_at(2, |context| {
            context.set_portable(portable);
            context.solve_box_batch(Stack::shared(&a), &y, &lower, &upper).unwrap()
        });
        let exceptions = found.outcomes.exceptions();
        assert!((1000..59_990).contains(&exceptions.len()));
        assert!(exceptions.iter().all(|(_, outcome)| *outcome == Ok(Outcome::Stopped)));
        let first = Context::new().solve_box(&a, &y.column(0).into(), &lower, &upper, 1).unwrap();
        assert!(found.points.column(0) == first.points && found.points[(0, 59_999)].is_nan());
    }
}

#[test]
fn an_ordinary_epoch_is_never_reported_and_a_watcher_changes_no_result() {
    let (mut watched, mut random) = (Context::new(), Random::new(4));
    watched.set_progress(|_| panic!("reported"));
    for satellites in 5..22 {
        let epoch = Epoch::new(Sky::typical(satellites, 3).model(&mut random), &mut random);
        assert_eq!(watched.resolve(epoch.float()), Context::new().resolve(epoch.float()));
    }
    let (a, y) = hard_system(44, 44);
    watched.set_progress(|_| Continue(()));
    assert_eq!(watched.solve_standard(&a, &y, 2), Context::new().solve_standard(&a, &y, 2));
    watched.set_progress(|_| Break(()));
    assert_eq!(watched.solve_standard(&a, &y, 2).unwrap().outcome, Outcome::Stopped);
    watched.clear_progress();
    assert_eq!(watched.solve_standard(&a, &y, 2).unwrap().outcome, Outcome::Complete);
}

#[test]
fn a_context_can_still_be_sent_and_shared() {
    fn require<T: Send + Sync + Unpin + std::panic::RefUnwindSafe>(_: &T) -> usize {
        size_of::<T>()
    }
    assert!(require(&Context::new()) > 0);
}
