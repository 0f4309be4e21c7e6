//! What a call returns when the node limit cuts it short.

use crate::support::box_cases::{BoxCase, HARD_KINDS, planted};
use crate::support::random::Random;
use crate::support::{Matrix, Vector, assert_close};
use ilsq::{Candidates, Context, Outcome};
use std::collections::BTreeSet;

fn limited_to(nodes: u64) -> Context {
    let mut context = Context::new();
    context.set_node_limit(nodes).unwrap();
    context
}

#[track_caller]
fn assert_distinct_with_true_norms(found: &Candidates, count: usize, a: &Matrix, y: &Vector) {
    let points = found.points.as_slice().chunks(a.ncols());
    let distinct: BTreeSet<Vec<i64>> =
        points.map(|x| x.iter().map(|&x| x as i64).collect()).collect();
    assert_eq!(distinct.len(), count);
    assert!(found.sq_norms.as_slice().is_sorted());
    for (x, &sq_norm) in found.points.column_iter().zip(&found.sq_norms) {
        assert_close(sq_norm, (y - a * x).norm_squared(), 1e-6);
    }
}

/// Eleven directions are far less certain than the others, as in a network with few parameters. From
/// 512 unknowns on the reduction works in windows, in which a vector can grow without bound.
#[test]
fn a_large_reduction_that_is_cut_short_leaves_sound_points() {
    for seed in 0..3 {
        let (mut random, n) = (Random::new(seed), 512);
        let g = random.matrix(n, 11);
        let w = &g * g.transpose() * 6.0 + Matrix::identity(n, n).add_scalar(1.0) * 0.001;
        let root = w.cholesky().unwrap().l();
        let a = root.solve_lower_triangular(&Matrix::identity(n, n)).unwrap();
        let noise = random.vector(n);
        let y = &a * random.integers(n, 50) + &noise;
        for limit in [1000, 100_000] {
            let found = limited_to(limit).solve_standard(&a, &y, 3).unwrap();
            let ratio = found.sq_norms[0] / noise.norm_squared();
            assert_distinct_with_true_norms(&found, 3, &a, &y);
            assert!(ratio < 1000.0, "seed {seed}, {limit} nodes: {ratio} times the planted cost");
        }
    }
}

#[test]
fn an_ill_conditioned_matrix_is_not_called_rank_deficient() {
    for (seed, n, condition) in [(0, 400, 1e8_f64), (1, 150, 1e9), (2, 150, 1e9), (3, 150, 1e9)] {
        let mut random = Random::new(seed);
        let [left, right] = [(); 2].map(|()| random.matrix(n, n).qr().q());
        let singular = Vector::from_fn(n, |k, _| condition.powf(-(k as f64) / (n - 1) as f64));
        let a = left * Matrix::from_diagonal(&singular) * right;
        let y = &a * random.vector(n) * 10.0;
        let found = limited_to(10_000).solve_standard(&a, &y, 2).unwrap();
        assert_distinct_with_true_norms(&found, 2, &a, &y);
    }
}

/// The lattice is the integers in another basis, and all 2ⁿ corners around the target tie. A scale
/// that is no power of two lets each stage round their costs differently.
#[test]
fn thousands_of_tied_points_are_distinct() {
    let (count, mut cut_short) = (3000, 0);
    for (seed, n) in (0..).zip([12, 14, 20]) {
        let a = Random::new(seed).unimodular(n, 20.0).0 * 0.3;
        let y = Vector::repeat(n, 0.15);
        let case = BoxCase::new(a.clone(), y.clone(), -1e4, 1e4);
        for limit in [3000, 30_000, 60_000, 100_000] {
            let mut context = limited_to(limit);
            let form = context.to_quadratic(&a, &y).unwrap();
            for found in [
                context.solve_standard(&a, &y, count).unwrap(),
                context.solve_quadratic(&form.w, &form.x_hat, count).unwrap(),
            ] {
                assert_distinct_with_true_norms(&found, count, &a, &y);
                cut_short += usize::from(found.outcome == Outcome::NodeLimit);
            }
            let found = case.solve(&mut context, count);
            assert_distinct_with_true_norms(&found, found.points.ncols(), &a, &y);
        }
    }
    assert!(cut_short >= 10, "{cut_short}");
}

/// Ordering the columns would take about n²/4 swaps.
#[test]
fn the_limit_bounds_the_preparation_of_a_large_box() {
    for (m, n) in [(1000, 1000), (500, 600)] {
        let mut random = Random::new(0);
        let case = planted(random.matrix(m, n), 3, 20.0, &mut random);
        let mut context = limited_to(10_000);
        let found = case.solve(&mut context, 1);
        assert_eq!(found.outcome, Outcome::NodeLimit);
        assert_distinct_with_true_norms(&found, 1, &case.a, &case.y);
        let report = context.report();
        assert!(report.nodes <= 10_000 && report.swaps <= 10_000, "{report:?}");
    }
}

#[track_caller]
fn assert_no_worse(later: &Candidates, earlier: &Candidates, what: &str) {
    let mut ranks = later.sq_norms.iter().zip(&earlier.sq_norms);
    assert!(later.sq_norms.len() >= earlier.sq_norms.len(), "{what}");
    assert!(ranks.all(|(later, earlier)| *later <= earlier * (1.0 + 1e-9)), "{what}");
}

/// A box's first search has at least 500 nodes, so every greater limit begins with the same ones.
#[test]
fn no_later_method_for_a_box_discards_a_better_point() {
    for (name, make) in HARD_KINDS {
        let case = make(&mut Random::new(0));
        let first = case.solve(&mut limited_to(500), 4);
        for limit in (9..18).map(|power| 1 << power) {
            let what = format!("{name}, {limit} nodes");
            assert_no_worse(&case.solve(&mut limited_to(limit), 4), &first, &what);
        }
    }
}

/// A greater limit repeats the stages of a smaller one. The heavy row makes rounding matter, so that
/// the careful attempt follows the quick one, and some limits fall within it.
#[test]
fn no_later_stage_for_a_lattice_discards_a_better_point() {
    for seed in 0..12 {
        let (mut random, n) = (Random::new(seed), 24);
        let mut a = random.matrix(n + 1, n);
        a.row_mut(n).fill(10_f64.powi(seed as i32 % 4 * 3));
        let mut y = random.vector(n + 1) * 10.0;
        y[n] = 0.0;
        let mut earlier = limited_to(1).solve_standard(&a, &y, 4).unwrap();
        for limit in (20..60).map(|step| 1.25_f64.powi(step) as u64) {
            let later = limited_to(limit).solve_standard(&a, &y, 4).unwrap();
            assert_no_worse(&later, &earlier, &format!("seed {seed}, {limit} nodes"));
            earlier = later;
        }
        assert_eq!(earlier.outcome, Outcome::Complete);
    }
}
