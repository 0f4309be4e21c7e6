//! What each method for a box is worth, from the libraries that `benches/paths.sh` builds without them.

use crate::paths::library_without;
use crate::support::box_cases::{BoxCase, Kind, excluding_the_best};
use crate::support::random::Random;
use crate::support::sky::Sky;
use crate::support::structure_cases::STRUCTURED_KINDS;
use crate::timing::{print_heading, seconds_of};
use std::ffi::c_void;

const SEEDS: u64 = 10;

/// Each method, and a kind on which it matters.
const ROWS: [(&str, &str); 8] = [
    ("floor", "pair, ±1e9"),
    ("tighten", "portions in 0..100"),
    ("split", "blocks in 0..100"),
    ("viterbi", "5 taps, 200 in 0..3"),
    ("beam", "5 taps, 200 in 0..15"),
    ("beam", "quantisation, 128 in 0..15"),
    ("reduced", "GNSS, best point excluded"),
    ("temper", "heavy rows"),
];

type Context = *mut c_void;
type SolveBox = unsafe extern "C" fn(
    Context,
    usize,
    usize,
    *const f64,
    usize,
    *const f64,
    *const f64,
    *const f64,
    usize,
    *mut f64,
    *mut f64,
) -> i32;

/// Twenty unknowns in 0..4, with two equalities held by rows of weight 10¹³.
fn heavy_rows(random: &mut Random) -> BoxCase {
    let (mut a, x) = (random.matrix(24, 20), random.integers(20, 2).add_scalar(2.0));
    a.rows_mut(22, 2).apply(|entry| *entry = 1e13 * (2.0 * *entry).round());
    let mut y = &a * x;
    y.rows_mut(0, 22).apply(|y| *y += 3.0 * random.normal());
    BoxCase::new(a, y, 0.0, 4.0)
}

fn epoch_without_its_best_point(random: &mut Random) -> BoxCase {
    let (w, x_hat) = Sky::typical(13, 3).epoch(random);
    excluding_the_best(&w, &x_hat, random.size(0, x_hat.len() - 1))
}

const OTHER_KINDS: [Kind; 2] =
    [("heavy rows", heavy_rows), ("GNSS, best point excluded", epoch_without_its_best_point)];

/// The problems proved within a million nodes, the mean milliseconds and the mean cost, as table cells.
fn cells(library: &libloading::Library, cases: &[BoxCase]) -> String {
    let (mut context, mut proved, mut seconds, mut total) = (std::ptr::null_mut(), 0, 0.0, 0.0);
    // SAFETY: these are the functions' types in the header, and each buffer has its documented size.
    unsafe {
        let create =
            library.get::<unsafe extern "C" fn(usize, *mut Context) -> i32>(b"ilsq_context_create");
        let limit = library
            .get::<unsafe extern "C" fn(Context, u64) -> i32>(b"ilsq_context_set_node_limit");
        let solve = library.get::<SolveBox>(b"ilsq_solve_box").expect("exported");
        assert_eq!(create.expect("exported")(0, &mut context), 0);
        assert_eq!(limit.expect("exported")(context, 1_000_000), 0);
        for BoxCase { a, y, lower, upper } in cases {
            let ((m, n), mut x, mut cost) = (a.shape(), lower.clone(), f64::NAN);
            seconds += seconds_of(|| {
                let status = solve(
                    context,
                    m,
                    n,
                    a.as_ptr(),
                    m,
                    y.as_ptr(),
                    lower.as_ptr(),
                    upper.as_ptr(),
                    1,
                    x.as_mut_ptr(),
                    &mut cost,
                );
                proved += u32::from(status == 0);
            });
            total += cost;
        }
    }
    format!("{proved} | {:.2} | {:.3e}", 1e3 * seconds / SEEDS as f64, total / SEEDS as f64)
}

pub fn run() {
    let Some(with_all) = library_without("nothing") else { return };
    print_heading(&[
        "method",
        "kind",
        "proved of 10",
        "ms",
        "cost",
        "without: proved",
        "ms",
        "cost",
    ]);
    for (method, name) in ROWS {
        let Some(without) = library_without(method) else { continue };
        let mut kinds = STRUCTURED_KINDS.iter().chain(&OTHER_KINDS);
        let (_, kind) = kinds.find(|(it, _)| *it == name).expect("a known kind");
        let cases: Vec<_> = (0..SEEDS).map(|seed| kind(&mut Random::new(seed))).collect();
        println!(
            "| {method} | {name} | {} | {} |",
            cells(with_all, &cases),
            cells(without, &cases)
        );
    }
}
