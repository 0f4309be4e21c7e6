//! What the LAMBDA 3.0 drop-in costs in Octave beyond the C call, at n = 26.

use crate::support::native::{stdout_of, temporary};
use crate::support::octave::{build_mex, octave};
use crate::support::random::Random;
use crate::support::sky::Sky;
use crate::timing::{Timings, seconds_of};

const PROBLEMS: usize = 200;

pub fn run() {
    if !build_mex() {
        return;
    }
    let mut random = Random::new(1);
    let problems: Vec<_> = (0..PROBLEMS).map(|_| Sky::typical(14, 2).epoch(&mut random)).collect();
    let (mut context, mut timings) = (ilsq::Context::new(), Timings::default());
    for _ in 0..5 {
        timings.add_pass(
            problems.iter().map(|(w, x_hat)| seconds_of(|| context.solve_quadratic(w, x_hat, 2))),
        );
    }

    let file = temporary("problems.f64");
    let values = problems.iter().flat_map(|(w, x_hat)| w.iter().chain(x_hat));
    std::fs::write(&file, values.flat_map(|value| value.to_ne_bytes()).collect::<Vec<u8>>())
        .expect("writable");
    println!("\n| LAMBDA outputs | Octave µs | solve alone µs |\n{}|", "| --- ".repeat(3));
    for outputs in [2, 7] {
        let code = format!(
            "data = reshape(fread(fopen('{}'), Inf, 'double'), 26, 27, []); out = cell(1, {outputs});
             for pass = 1:5, for k = 1:{PROBLEMS}, Q = data(:, 1:26, k); a = data(:, 27, k);
             start = tic; [out{{:}}] = LAMBDA(a, Q); times(pass, k) = toc(start); end, end
             fprintf('%g', mean(median(times)));",
            file.display()
        );
        let seconds: f64 =
            stdout_of(&mut octave(&["matlab/compat/lambda3"], &code)).parse().expect("a time");
        println!("| {outputs} | {:.0} | {:.0} |", seconds * 1e6, timings.mean() * 1e6);
    }
}
