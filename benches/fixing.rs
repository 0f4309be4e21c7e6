//! The tables and the plot of `ilsq_resolve` in `docs/gnss.md`: `cargo run --release --example fixing`.

#[path = "../tests/support/mod.rs"]
mod support;

use ilsq::Context;
use support::field::{FieldEpoch, Score, load_all, load_log};
use support::plot::{Panel, draw};
use support::random::Random;
use support::trials::{rates, scaled_to_fail, shapes};

const OTHER_LOGS: [(&str, &[&str]); 7] = [
    ("BeiDou, single epochs on one frequency", &["field/beidou_1f_inst"]),
    ("roof", &["field/roof_2f_cont"]),
    ("low-cost, drive", &[DRIVE]),
    ("low-cost, drive with GPS only and an optimistic W", &[OPTIMISTIC]),
    ("low-cost, under trees", &[TREES]),
    ("those three", &[DRIVE, OPTIMISTIC, TREES]),
    ("low-cost, indefinite `q_b`", &["low_cost/indefinite_cont"]),
];
const DRIVE: &str = "low_cost/drive_cont";
const OPTIMISTIC: &str = "low_cost/drive_optimistic_cont";
const TREES: &str = "low_cost/trees_cont";

fn by_ratio(epochs: &[FieldEpoch], threshold: f64) -> Score {
    let (mut context, mut score) = (Context::new(), Score::default());
    for FieldEpoch { epoch, .. } in epochs {
        let best = context.solve_quadratic(&epoch.model.w, &epoch.x_hat, 2).expect("solved");
        if best.sq_norms[1] >= threshold * best.sq_norms[0] {
            let x = best.points.column(0).into_owned();
            let fixed = context.fixed_solution(epoch.float(), &x, x.len()).expect("conditioned");
            score.count_centimetre_fix(&fixed.b, 1.0 / epochs.len() as f64);
        }
    }
    score
}

fn by_resolve(epochs: &[FieldEpoch], failure_rate: f64, ranked: bool, fallback: bool) -> Score {
    let mut context = Context::new();
    context.set_combination_fallback(fallback);
    context.set_failure_rate(failure_rate).expect("in range");
    Score::of(epochs, &mut context, ranked)
}

fn print_log(log: &str, epochs: &[FieldEpoch]) {
    let Score { right, wrong, .. } = by_ratio(epochs, 3.0);
    println!("| {log} | ratio 3 | {:.1} | {:.2} | | |", 100.0 * right, 100.0 * wrong);
    for (rule, ranked, fallback) in [
        ("resolve", false, false),
        ("ranked by elevation", true, false),
        ("with the fallback", true, true),
    ] {
        let score = by_resolve(epochs, 0.001, ranked, fallback);
        let [full, partial] = score
            .coverage()
            .map(|it| if it.is_nan() { "none".into() } else { format!("{:.1}", 100.0 * it) });
        println!(
            "| | {rule} | {:.1} | {:.2} | {full} | {partial} |",
            100.0 * score.right,
            100.0 * score.wrong
        );
    }
}

fn plot(epochs: &[FieldEpoch]) {
    let point = |score: Score| (100.0 * score.right, 100.0 * score.wrong);
    let resolved = |ranked| {
        [1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2]
            .map(|rate| point(by_resolve(epochs, rate, ranked, false)))
            .to_vec()
    };
    let ratios =
        [3.0, 2.5, 2.0, 1.7, 1.5, 1.3, 1.2, 1.1].map(|ratio| point(by_ratio(epochs, ratio)));
    let series = vec![
        ("ratio test, from 3 to 1.1".into(), ratios.to_vec()),
        ("resolve, failure rate from 0.00001 to 0.03".into(), resolved(false)),
        ("the same, ranked by elevation".into(), resolved(true)),
    ];
    let title = "Centimetre fixes on the car and BeiDou logs".into();
    draw(
        "fixing",
        1,
        &[Panel {
            title,
            x_label: "right, % of epochs".into(),
            y_label: "wrong, % of epochs".into(),
            series,
        }],
    );
}

/// The highest failure rate over the models of one size, as a multiple of the setting.
fn worst_when_true(n: usize, failure_rate: f64) -> f64 {
    let (mut random, mut context, mut worst) = (Random::new(n as u64), Context::new(), 0.0);
    context.set_failure_rate(failure_rate).expect("in range");
    let samples = ((if n < 100 { 200.0 } else { 20.0 } / failure_rate) as usize).max(if n < 100 {
        5000
    } else {
        1000
    });
    for (_, w) in shapes(n, &mut random) {
        for (untested, ranked) in [
            (1.5 * failure_rate, true),
            ((5.0 * failure_rate).min(0.3), false),
            (0.08, true),
            (0.25, false),
        ] {
            let w = scaled_to_fail(&w, untested);
            worst = f64::max(worst, rates(&mut context, &w, ranked, samples, &mut random).1);
        }
    }
    worst / failure_rate
}

fn main() {
    if let (Some(mut car), Some(beidou)) = (load_log("car"), load_log("beidou")) {
        println!(
            "| log | rule | right % | wrong % | ellipse holds, full % | partial % |\n{}|",
            "| --- ".repeat(6)
        );
        print_log("car", &car);
        print_log("BeiDou", &beidou);
        car.extend(beidou);
        print_log("both", &car);
        plot(&car);
        for (log, files) in OTHER_LOGS {
            load_all(files).inspect(|epochs| print_log(log, epochs));
        }
    }
    println!("\n| setting | n = 4 | 8 | 20 | 40 | 120 |\n{}|", "| --- ".repeat(6));
    for failure_rate in [0.1, 0.01, 0.001] {
        let cells = [4, 8, 20, 40, 120].map(|n| format!("{:.2}", worst_when_true(n, failure_rate)));
        println!("| {failure_rate} | {} |", cells.join(" | "));
    }
}
