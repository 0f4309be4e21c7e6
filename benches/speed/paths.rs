//! What each tuned path is worth, from the libraries that `benches/paths.sh` builds without them.

use crate::support::native::source;
use crate::support::random::Random;
use crate::support::recorded::load;
use crate::support::sky::network;
use crate::support::{Matrix, Vector};
use crate::timing::{Timings, print_heading, seconds_of};
use std::ffi::c_void;
use std::ptr::null_mut;

type Solve = unsafe extern "C" fn(
    *mut c_void,
    usize,
    *const f64,
    usize,
    *const f64,
    usize,
    *mut f64,
    *mut f64,
) -> i32;

/// Each path, and a set on which it matters.
const ROWS: &[(&str, &str)] = &[
    ("band", "gps_l1"),
    ("band", "multi_dual"),
    ("band", "multi_triple"),
    ("avx512", "multi_triple"),
    ("sweeps", "degraded"),
    ("sweeps", "4 baselines"),
    ("journal", "degraded"),
    ("journal", "4 baselines"),
    ("journal", "66 baselines"),
    ("lookahead", "degraded"),
    ("blocks", "hard"),
    ("lookahead", "hard"),
    ("panels", "66 baselines"),
    ("windows", "66 baselines"),
];

fn problems(set: &str) -> Option<Vec<(Matrix, Vector)>> {
    let mut random = Random::new(1);
    let mut networks = |count: usize, baselines: usize| {
        let all = (0..count).map(|_| network(baselines, 80.0, &mut random));
        all.map(|(w, x_hat, _)| (w, x_hat)).collect()
    };
    Some(match set {
        "4 baselines" => networks(120, 4),
        "66 baselines" => networks(1, 66),
        _ => load(set)?.into_iter().map(|it| (it.w, it.x_hat)).collect(),
    })
}

pub fn library_without(path: &str) -> Option<&'static libloading::Library> {
    // SAFETY: the script built this file from the present source.
    let library =
        unsafe { libloading::Library::new(source(&format!("target/paths/without_{path}.so"))) };
    Some(Box::leak(Box::new(library.ok()?)))
}

fn solver_without(path: &str) -> Option<Solve> {
    // SAFETY: this is the function's type in the header.
    Some(*unsafe { library_without(path)?.get(b"ilsq_solve_quadratic") }.expect("exported"))
}

pub fn run() {
    let Some(with_all) = solver_without("nothing") else { return };
    print_heading(&["path", "set", "with µs", "without µs", "gain"]);
    for &(path, set) in ROWS {
        let (Some(without), Some(problems)) = (solver_without(path), problems(set)) else {
            continue;
        };
        let mut contestants = [with_all, without].map(|solve| (solve, Timings::default()));
        let (mut x, count) = (vec![0.0; 4000], if set == "hard" { 1 } else { 2 });
        for _ in 0..if problems.len() > 100 { 21 } else { 3 } {
            for (solve, timings) in &mut contestants {
                timings.add_pass(problems.iter().map(|(w, x_hat)| {
                    let (n, x) = (x_hat.len(), x.as_mut_ptr());
                    // SAFETY: W is n by n, and x has room for two points of the largest set.
                    seconds_of(|| {
                        assert_eq!(
                            unsafe {
                                solve(
                                    null_mut(),
                                    n,
                                    w.as_ptr(),
                                    n,
                                    x_hat.as_ptr(),
                                    count,
                                    x,
                                    null_mut(),
                                )
                            },
                            0
                        )
                    })
                }));
            }
        }
        let [with, without] = contestants.map(|(_, timings)| 1e6 * timings.mean());
        println!("| {path} | {set} | {with:.1} | {without:.1} | {:.2} |", without / with);
    }
}
