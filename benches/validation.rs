//! The table of `docs/gnss.md`: `cargo run --release --example validation`.
//!
//! Simulates the tabulated ratio test on recorded covariances, which the table was not built from.
//! Some are scaled, because as they are they hardly ever fail, or hardly ever succeed.

#[path = "../tests/support/mod.rs"]
mod support;

use ilsq::{Context, Rule, SuccessRate, ratio_threshold};
use support::recorded::load;

const COVARIANCES: usize = 6;
const SAMPLES: u64 = 100_000;

fn main() {
    println!(
        "| set | W × | success rate | 0.001: fixed | wrong | worst | 0.01: fixed | wrong | worst | ratio 3: fixed | wrong | worst |"
    );
    println!("{}|", "| --- ".repeat(12));
    let mut context = Context::new();
    let sets = [
        ("gps_l1", 1.0),
        ("gps_l1", 0.1),
        ("gps_dual", 1.0),
        ("gps_dual", 2.0),
        ("multi_l1", 1.0),
        ("multi_l1", 2.0),
        ("multi_dual", 3.0),
        ("multi_triple", 4.0),
    ];
    for (set, scale) in sets {
        let Some(problems) = load(set) else { return };
        // For each test: the mean fix rate, and the mean and the worst failure rate.
        let (mut mean_success_rate, mut rates) = (0.0, [[0.0; 3]; 3]);
        for (seed, problem) in
            problems.iter().step_by(problems.len() / COVARIANCES).take(COVARIANCES).enumerate()
        {
            let w = &problem.w * scale;
            let (success_rate, _) =
                context.success_rate(SuccessRate::Bootstrapped, &w).expect("a rate");
            mean_success_rate += success_rate / COVARIANCES as f64;
            let [strict, mild] = [0.001, 0.01]
                .map(|target| ratio_threshold(w.nrows(), success_rate, target).expect("tabulated"));
            for ([fixed, wrong, worst], threshold) in rates.iter_mut().zip([strict, mild, 3.0]) {
                let simulated = context
                    .simulate_rates(Rule::RatioTest(threshold), &w, SAMPLES, seed as u64)
                    .expect("simulated");
                *fixed +=
                    (simulated.success.estimate + simulated.failure.estimate) / COVARIANCES as f64;
                *wrong += simulated.failure.estimate / COVARIANCES as f64;
                *worst = simulated.failure.estimate.max(*worst);
            }
        }
        let cells =
            rates.map(|[fixed, wrong, worst]| format!("{fixed:.3} | {wrong:.4} | {worst:.4}"));
        println!("| {set} | {scale} | {mean_success_rate:.3} | {} |", cells.join(" | "));
    }
}
