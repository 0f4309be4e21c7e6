//! Networks of baselines, beside LAPACK's Cholesky factorization of the same W.

use crate::support::Matrix;
use crate::support::c_abi::ilsq_context_size;
use crate::support::native::{is_installed, source, stdout_of, temporary};
use crate::support::random::Random;
use crate::support::sky::network;
use crate::timing::{print_heading, seconds_of};
use ilsq::{Context, Outcome};
use std::process::Command;

fn lapack_seconds(w: &Matrix) -> f64 {
    let file = temporary("network.f64");
    std::fs::write(&file, w.iter().flat_map(|it| it.to_ne_bytes()).collect::<Vec<u8>>())
        .expect("written");
    let printed =
        stdout_of(Command::new("python3").arg(source("tests/peers/lapack.py")).arg(&file));
    std::fs::remove_file(file).expect("removed");
    printed.trim().parse().expect("a time")
}

pub fn run() {
    if !is_installed("scipy", Command::new("python3").args(["-c", "import scipy"])) {
        return;
    }
    print_heading(&[
        "n",
        "ilsq mean s",
        "worst",
        "LAPACK s",
        "mean ratio",
        "worst",
        "mean ns / n³",
        "scratch / n²",
    ]);
    let mut context = Context::new();
    for baselines in [34, 66, 128] {
        let (mut ours, mut theirs) = (Vec::new(), 0.0);
        for (seed, epochs) in [60.0, 70.0, 80.0, 90.0, 100.0].into_iter().enumerate() {
            let (w, x_hat, truth) = network(baselines, epochs, &mut Random::new(seed as u64));
            let mut solve = || {
                let best = context.solve_quadratic(&w, &x_hat, 2).expect("solved");
                assert!(best.outcome == Outcome::Complete && best.points.column(0) == truth);
            };
            if seed == 0 {
                // The first call of a size also grows the context.
                solve();
                theirs = lapack_seconds(&w);
            }
            ours.push(seconds_of(solve));
        }
        let (n, mean, worst) = (
            30 * baselines,
            ours.iter().sum::<f64>() / ours.len() as f64,
            ours.iter().copied().fold(0.0, f64::max),
        );
        let (per_cube, scratch) = (
            1e9 * mean / n.pow(3) as f64,
            ilsq_context_size(1, 0, n, 2) as f64 / (8 * n * n) as f64,
        );
        println!(
            "| {n} | {mean:.3} | {worst:.3} | {theirs:.3} | {:.1} | {:.1} | {per_cube:.3} | {scratch:.1} |",
            mean / theirs,
            worst / theirs
        );
    }
}
