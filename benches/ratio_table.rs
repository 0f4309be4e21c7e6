//! Writes `src/gnss/ratio_table.rs`: `cargo run --release --example ratio_table`.
//!
//! For each size it draws GNSS models of several kinds, scales each to every tabulated strength, and
//! simulates its threshold. The table keeps the strictest. No recorded data is used.

#[path = "../tests/support/mod.rs"]
mod support;

use ilsq::{Context, Outcome, Reduction, SuccessRate};
use support::Matrix;
use support::random::Random;
use support::sky::Sky;

const FAILURE_RATES: [f64; 2] = [0.001, 0.01];
const SIZES: [usize; 15] = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 18, 22, 26, 32];
const STRENGTHS: [f64; 13] =
    [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 0.999];

/// Small lattices differ much more in shape than large ones, so more of them are drawn.
fn models(n: usize) -> usize {
    if n <= 10 { 54 } else { 9 }
}

/// Enough samples for this many wrong fixes at the threshold.
const WRONG_FIXES: f64 = 40.0;

/// One, two or three frequencies, with varied noise and ionosphere. Every third model is the most
/// precise part of a larger one, as in a partial fix.
fn model(n: usize, index: usize, random: &mut Random, context: &mut Context) -> Matrix {
    let (frequencies, partial) = (1 + index / 3 % 3, index % 3 == 2);
    let sky = Sky {
        code_sigma: random.uniform(0.15, 1.0),
        phase_sigma: random.uniform(0.002, 0.005),
        ionosphere_sigma: if index.is_multiple_of(2) { 0.0 } else { random.uniform(0.002, 0.04) },
        ..Sky::typical((n.div_ceil(frequencies) + if partial { 3 } else { 1 }).max(5), frequencies)
    };
    let mut w = sky.model(random).w;
    if partial {
        let z = context.reduce_quadratic(Reduction::Lambda, &w, None).expect("reduced").z;
        w = z.transpose() * w * z;
    }
    w.view_range(w.nrows() - n.., w.nrows() - n..).into_owned()
}

/// `w` scaled so that bootstrapping fails at the given rate.
fn scaled(w: &Matrix, untested: f64, context: &mut Context) -> Matrix {
    let (mut low, mut high) = (-40.0_f64, 40.0_f64);
    for _ in 0..40 {
        let middle = (low + high) / 2.0;
        let (rate, _) =
            context.success_rate(SuccessRate::Bootstrapped, &(w * middle.exp2())).expect("a rate");
        *(if 1.0 - rate < untested { &mut low } else { &mut high }) = middle;
    }
    w * high.exp2()
}

fn row(n: usize, failure_rate: f64) -> [f64; STRENGTHS.len()] {
    let (mut random, mut context) = (Random::new(n as u64), Context::new());
    let mut thresholds = [1.0_f64; STRENGTHS.len()];
    for index in 0..models(n) {
        let w = model(n, index, &mut random, &mut context);
        for (threshold, &untested) in
            thresholds.iter_mut().zip(&STRENGTHS).filter(|it| *it.1 > failure_rate)
        {
            let (w, samples) =
                (scaled(&w, untested, &mut context), (WRONG_FIXES / failure_rate) as u64);
            let (simulated, outcome) = context
                .simulate_ratio_threshold(&w, failure_rate, samples, (n * models(n) + index) as u64)
                .expect("simulated");
            assert_eq!(outcome, Outcome::Complete);
            *threshold = threshold.max(simulated.min(1e9));
        }
    }
    // A weaker model never gets a milder threshold.
    (1..thresholds.len()).for_each(|i| thresholds[i] = thresholds[i].max(thresholds[i - 1]));
    thresholds
}

fn main() {
    let tables = FAILURE_RATES.map(|failure_rate| {
        let mut rows = std::thread::scope(|scope| {
            SIZES
                .map(|n| scope.spawn(move || row(n, failure_rate)))
                .map(|it| it.join().expect("no panic"))
        });
        // A smaller size never gets a milder threshold, because it stands in for those above it.
        for i in (1..rows.len()).rev() {
            rows[i - 1] = std::array::from_fn(|j| rows[i - 1][j].max(rows[i][j]));
        }
        let lines = rows.map(|row| {
            format!(
                "        {:?},\n",
                row.map(|threshold| ((threshold * 100.0).ceil() / 100.0) as f32)
            )
        });
        format!("    [\n{}    ],\n", lines.concat())
    });
    let (sizes, strengths) = (SIZES.len(), STRENGTHS.len());
    let text = format!(
        "//! Thresholds of the fixed failure-rate ratio test. Written by `benches/ratio_table.rs`.\n\n\
         pub const FAILURE_RATES: [f64; 2] = {FAILURE_RATES:?};\n\
         pub const SIZES: [usize; {sizes}] = {SIZES:?};\n\n\
         /// The rates at which bootstrapping fails without any test.\n\
         pub const STRENGTHS: [f64; {strengths}] =\n    {STRENGTHS:?};\n\n\
         /// By failure rate, size and strength.\n\
         #[rustfmt::skip]\n\
         #[allow(clippy::approx_constant)]\n\
         pub const THRESHOLDS: [[[f32; {strengths}]; {sizes}]; 2] = [\n{}];\n",
        tables.concat()
    );
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/src/gnss/ratio_table.rs"), text)
        .expect("writable");
}
