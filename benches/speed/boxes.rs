//! Box constraints: hard kinds beside SCIP, and MIMO detection beside Chang and Han's search alone.

use crate::support::box_cases::{BoxCase, HARD_KINDS, excluding_the_best, mimo, saturated};
use crate::support::native::{is_installed, source, stdout_of, temporary};
use crate::support::plot::{Panel, draw};
use crate::support::random::Random;
use crate::support::recorded::load;
use crate::timing::{Timings, print_heading, seconds_of};
use ilsq::{Context, Outcome, Reduction};
use std::process::Command;

const SEEDS: u64 = 50;

/// SCIP gets only the first few problems of a kind.
const SCIP_CASES: usize = 5;

/// The seconds that SCIP takes, if it finishes. Its best point must be no better than ours.
fn scip(case: &BoxCase, optimum: f64) -> Option<f64> {
    let sizes = [case.a.nrows() as f64, case.a.ncols() as f64];
    let numbers = sizes.iter().chain(&case.a).chain(&case.y).chain(&case.lower).chain(&case.upper);
    let file = temporary("box.txt");
    std::fs::write(&file, numbers.map(|it| format!("{it:e} ")).collect::<String>())
        .expect("written");
    let input = std::fs::File::open(file).expect("readable");
    let printed =
        stdout_of(Command::new("python3").arg(source("tests/peers/scip.py")).stdin(input));
    let answer: Vec<f64> = printed
        .lines()
        .last()
        .expect("a line")
        .split(' ')
        .map(|it| it.parse().expect("a number"))
        .collect();
    let (excess, finished) = (answer[0] / optimum - 1.0, answer[2] == 1.0);
    // SCIP's own tolerance is 10⁻⁶.
    assert!(excess > -1e-9 && (!finished || excess < 1e-5), "{} is not {optimum}", answer[0]);
    finished.then_some(answer[1])
}

fn beside_scip(name: &str, cases: &[BoxCase]) {
    let (mut context, mut ours, mut nodes) = (Context::new(), Timings::default(), 0);
    let mut optima = Vec::new();
    for case in cases {
        let best = case.solve(&mut context, 1);
        assert_eq!(best.outcome, Outcome::Complete);
        nodes = nodes.max(context.report().nodes);
        optima.push(best.sq_norms[0]);
    }
    (0..5).for_each(|_| {
        ours.add_pass(cases.iter().map(|case| seconds_of(|| case.solve(&mut context, 1))))
    });
    // A ratio to a run that was cut off would mean nothing, so the first such run ends the comparison.
    let theirs: Option<f64> =
        cases[..SCIP_CASES].iter().zip(optima).map(|(case, optimum)| scip(case, optimum)).sum();
    let comparison = theirs.map_or("unfinished |".into(), |theirs| {
        let ratio = theirs / ours.typical()[..SCIP_CASES].iter().sum::<f64>();
        format!("{:.0} | {ratio:.0}", 1e3 * theirs / SCIP_CASES as f64)
    });
    println!("| {name} | {nodes} | {} | {comparison} |", ours.cells(1e-3));
}

/// The mean seconds and nodes of the default, and of Chang and Han's search alone.
fn beside_plain(cases: &[BoxCase], passes: usize) -> [(f64, f64); 2] {
    let mut contestants = [Reduction::Default, Reduction::ChangHan].map(|reduction| {
        let mut context = Context::new();
        context.set_reduction(reduction);
        context.set_node_limit(20_000_000).expect("positive");
        (context, Timings::default(), 0)
    });
    for _ in 0..passes {
        for (context, timings, nodes) in &mut contestants {
            timings.add_pass(cases.iter().map(|case| {
                let seconds = seconds_of(|| case.solve(context, 1));
                *nodes += context.report().nodes;
                seconds
            }));
        }
    }
    contestants
        .map(|(_, timings, nodes)| (timings.mean(), nodes as f64 / (passes * cases.len()) as f64))
}

fn seeded(count: u64, kind: impl Fn(&mut Random) -> BoxCase) -> Vec<BoxCase> {
    (0..count).map(|seed| kind(&mut Random::new(seed))).collect()
}

fn plot() {
    let panel = |title: &str, sizes: &[usize], kind: fn(usize, &mut Random) -> BoxCase| {
        let means: Vec<_> =
            sizes.iter().map(|&n| beside_plain(&seeded(10, |random| kind(n, random)), 1)).collect();
        let line =
            |side: usize| sizes.iter().zip(&means).map(|(&n, it)| (n as f64, it[side].1)).collect();
        let series = vec![("default".into(), line(0)), ("Chang and Han".into(), line(1))];
        Panel {
            title: title.into(),
            x_label: "unknowns".into(),
            y_label: "mean nodes".into(),
            series,
        }
    };
    let panels = [
        panel("Saturated, ±10", &[10, 20, 30, 40, 50, 60], |n, random| saturated(n, 10.0, random)),
        panel("4-QAM at 11 dB", &[40, 60, 80, 100, 120, 140], |n, random| {
            mimo(n / 2, 2, 11.0, random)
        }),
    ];
    draw("box", 2, &panels);
}

pub fn run() {
    if is_installed("pyscipopt", Command::new("python3").args(["-c", "import pyscipopt"])) {
        print_heading(&[
            "kind",
            "most nodes",
            "ilsq mean ms",
            "median",
            "worst",
            "SCIP ms",
            "ratio",
        ]);
        HARD_KINDS.iter().for_each(|&(name, kind)| beside_scip(name, &seeded(SEEDS, kind)));
        if let Some(epochs) = load("multi_triple") {
            let some = epochs
                .iter()
                .step_by(epochs.len() / SEEDS as usize)
                .take(SEEDS as usize)
                .enumerate();
            let cases: Vec<_> = some
                .map(|(i, it)| excluding_the_best(&it.w, &it.x_hat, 7 * i % it.x_hat.len()))
                .collect();
            beside_scip("GNSS, best point excluded", &cases);
        }
    }
    print_heading(&["MIMO", "dB", "default µs", "nodes", "Chang–Han µs", "nodes", "time ratio"]);
    let links = [
        (4, 4, 15.0),
        (8, 4, 16.0),
        (16, 4, 19.0),
        (16, 2, 8.0),
        (32, 2, 14.0),
        (32, 2, 12.0),
        (32, 2, 10.0),
        (50, 2, 11.0),
    ];
    for (antennas, side, decibels) in links {
        let cases = seeded(if antennas < 50 { 200 } else { 40 }, |random| {
            mimo(antennas, side, decibels, random)
        });
        let [default, plain] = beside_plain(&cases, 3);
        let cells = [default, plain]
            .map(|(seconds, nodes)| format!("{:.1} | {nodes:.0}", 1e6 * seconds))
            .join(" | ");
        println!(
            "| {antennas}×{antennas} {}-QAM | {decibels} | {cells} | {:.2} |",
            side * side,
            default.0 / plain.0
        );
    }
    if std::env::args().any(|word| word == "plot") {
        plot();
    }
}
