//! How time and memory grow on well-determined problems.

use crate::support::Matrix;
use crate::support::c_abi::ilsq_context_size;
use crate::support::random::Random;
use crate::timing::{Timings, seconds_of};
use ilsq::{Context, Outcome};

const SIZES: [usize; 4] = [125, 250, 500, 1000];

fn mean_seconds(n: usize) -> f64 {
    let (mut random, mut context, mut timings) =
        (Random::new(1), Context::new(), Timings::default());
    // The variances shrink with n, as they do when more satellites observe the same baseline.
    let w = (random.covariance(n) / n as f64 + Matrix::identity(n, n)) * (0.1 / n as f64);
    let estimates: Vec<_> = (0..5).map(|_| random.integers(n, 1000) + random.noise(&w)).collect();
    for _ in 0..3 {
        timings.add_pass(estimates.iter().map(|x_hat| {
            seconds_of(|| {
                assert_eq!(
                    context.solve_quadratic(&w, x_hat, 2).expect("solved").outcome,
                    Outcome::Complete
                )
            })
        }));
    }
    timings.mean()
}

pub fn run() {
    // The workloads of ilsq_solve_quadratic and of the standard form.
    let scratch = |n: usize| {
        [1, 3].map(|workload| ilsq_context_size(workload, n, n, 2) as f64 / (8 * n * n) as f64)
    };
    println!("\n| n | ms | scratch / n², quadratic | standard |\n{}|", "| --- ".repeat(4));
    for n in SIZES {
        let (seconds, [quadratic, standard]) = (mean_seconds(n), scratch(n));
        println!("| {n} | {:.2} | {quadratic:.2} | {standard:.2} |", seconds * 1e3);
    }
}
