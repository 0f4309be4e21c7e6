//! Section 4.5: reduction time, search time and backward error in the nine cases.

use crate::support::plot::{Panel, draw};
use crate::support::random::Random;
use crate::support::thesis_cases::quadratic_case;
use ilsq::{Context, Outcome, Reduction};
use std::time::Instant;

const REDUCTIONS: [Reduction; 3] =
    [Reduction::Lambda, Reduction::MReduction, Reduction::PReduction];
const NAMES: [&str; 3] = ["LAMBDA", "MREDUCTION", "PREDUCTION"];
const RUNS: usize = 40;
const LARGEST_SEARCH: usize = 30;

/// Means over the runs, but the worst backward error.
#[derive(Clone, Copy, Default)]
struct Summary {
    reduction_micros: f64,
    search_micros: f64,
    backward_error: f64,
    /// Runs in which ilsq reported lost precision or an inexact Z.
    warnings: usize,
}

/// The result, and the least time of three tries in microseconds.
fn timed<T>(mut work: impl FnMut() -> T) -> (T, f64) {
    let mut once = || {
        let start = Instant::now();
        (work(), start.elapsed().as_secs_f64() * 1e6)
    };
    let least = once().1.min(once().1);
    let (result, last) = once();
    (result, least.min(last))
}

fn measure(case: usize, size: usize) -> [Summary; 3] {
    let (mut random, mut context) = (Random::new((100 * case + size) as u64), Context::new());
    let mut summaries = [Summary::default(); 3];
    for _ in 0..RUNS {
        let (w, x_hat) = quadratic_case(case, size, &mut random);
        for (summary, reduction) in summaries.iter_mut().zip(REDUCTIONS) {
            let (reduced, micros) = timed(|| context.reduce_quadratic(reduction, &w, Some(&x_hat)));
            summary.reduction_micros += micros / RUNS as f64;
            let is_sound =
                reduced.as_ref().is_ok_and(|reduced| reduced.outcome == Outcome::Complete);
            summary.warnings += usize::from(!is_sound);
            let Ok(it) = reduced else { continue };
            summary.backward_error =
                summary.backward_error.max(context.backward_error(&w, &it).expect("measured"));
            if is_sound && size <= LARGEST_SEARCH {
                summary.search_micros +=
                    timed(|| context.search_quadratic(&it.l, &it.d, &it.z_hat, 1)).1 / RUNS as f64;
            }
        }
    }
    summaries
}

pub fn run() {
    let results: Vec<Vec<(usize, [Summary; 3])>> = (1..=9)
        .map(|case| {
            let sizes = if case == 8 { (5..=20).step_by(3) } else { (5..=40).step_by(5) };
            sizes.map(|size| (size, measure(case, size))).collect()
        })
        .collect();
    let plot = |file: &str, unit: &str, value: fn(&Summary) -> f64| {
        let panel = |(index, rows): (usize, &Vec<(usize, [Summary; 3])>)| Panel {
            title: format!("Case {}", index + 1),
            x_label: if index + 1 == 8 { "log2 of the condition number" } else { "n" }.into(),
            y_label: unit.into(),
            series: (0..3)
                .map(|k| {
                    (
                        NAMES[k].into(),
                        rows.iter().map(|(size, it)| (*size as f64, value(&it[k]))).collect(),
                    )
                })
                .collect(),
        };
        draw(file, 3, &results.iter().enumerate().map(panel).collect::<Vec<_>>());
    };
    plot("reduction_time", "µs", |summary| summary.reduction_micros);
    plot("search_time", "µs", |summary| summary.search_micros);
    plot("backward_error", "worst of 40", |summary| summary.backward_error);

    println!("| case | reduction µs: LAMBDA | M | P | backward error: LAMBDA | M | P | M warned |");
    println!("{}|", "| --- ".repeat(8));
    for (case, rows) in results.iter().enumerate() {
        let (_, largest) = rows[rows.len() - 1];
        let times = largest.map(|summary| format!("{:.0}", summary.reduction_micros)).join(" | ");
        let errors = largest.map(|summary| format!("{:.0e}", summary.backward_error)).join(" | ");
        println!("| {} | {times} | {errors} | {} |", case + 1, largest[1].warnings);
    }
}
