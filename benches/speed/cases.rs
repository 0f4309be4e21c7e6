//! The default strategy beside PREDUCTION and a plain search, on the thesis's nine cases.

use crate::support::random::Random;
use crate::support::thesis_cases::quadratic_case;
use crate::timing::{Timings, seconds_of};
use ilsq::{Context, Reduction};

const SIZES: [usize; 8] = [5, 10, 15, 20, 25, 30, 35, 40];
const PROBLEMS: usize = 40;
const PASSES: usize = 5;

fn time_ratio(case: usize, size: usize) -> f64 {
    let mut random = Random::new((100 * case + size) as u64);
    let problems: Vec<_> = (0..PROBLEMS).map(|_| quadratic_case(case, size, &mut random)).collect();
    let mut contestants = [Reduction::Default, Reduction::PReduction].map(|reduction| {
        let mut context = Context::new();
        context.set_reduction(reduction);
        (context, Timings::default())
    });
    for _ in 0..PASSES {
        for (context, timings) in &mut contestants {
            timings.add_pass(
                problems
                    .iter()
                    .map(|(w, x_hat)| seconds_of(|| context.solve_quadratic(w, x_hat, 2))),
            );
        }
    }
    contestants[0].1.mean() / contestants[1].1.mean()
}

pub fn run() {
    println!("\n| default / PREDUCTION | n = {} |", SIZES.map(|n| n.to_string()).join(" | "));
    println!("{}|", "| --- ".repeat(1 + SIZES.len()));
    for case in 1..=9 {
        // Case 8 keeps n = 20 and varies the condition number, from 2⁵ to 2²⁰.
        let ratios =
            SIZES.map(|n| time_ratio(case, if case == 8 { 5 + (n - 5) * 15 / 35 } else { n }));
        println!("| case {case} | {} |", ratios.map(|ratio| format!("{ratio:.2}")).join(" | "));
    }
}
