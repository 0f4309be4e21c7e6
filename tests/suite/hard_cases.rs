//! Small problems on which zeros, ties or a spread of scales mislead a search in plain doubles.

use crate::support::box_cases::BoxCase;
use crate::support::random::Random;
use crate::support::structure_cases::pair;
use crate::support::viterbi::band;
use crate::support::{Matrix, Vector, assert_close, rows, vector};
use ilsq::{Candidates, Context, Outcome};

#[track_caller]
fn assert_best(found: &Candidates, point: &[i32], cost: f64) {
    let point: Vec<f64> = point.iter().copied().map(f64::from).collect();
    assert_eq!((found.outcome, found.points.as_slice()), (Outcome::Complete, &point[..]));
    assert_close(found.sq_norms[0], cost, 1e-12);
}

/// The reduced levels are isolated, so their floors and the watched bounds cover the same terms.
#[test]
fn second_differences_with_a_few_bounds_are_solved() {
    let a = band(&[1.0, -2.0, 1.0], 16).rows(0, 16).into();
    let hundredths = [33, -5, -93, 14, -44, 36, 59, 7, -33, 27, -54, -78, 44, -78, 48, 6];
    let y = vector(&hundredths.map(f64::from)) / 100.0;
    let mut case = BoxCase::new(a, y, f64::NEG_INFINITY, f64::INFINITY);
    (case.lower[3], case.lower[6], case.lower[13], case.upper[14]) = (-3.0, -2.0, -11.0, -15.0);
    let best = [1, 2, 2, 3, 3, 3, 3, 3, 2, 1, -1, -4, -7, -11, -15, -19];
    assert_best(&case.solve(&mut Context::new(), 1), &best, 3.2499);
}

#[test]
fn a_total_held_by_a_heavy_row_leaves_the_light_rows_to_decide() {
    let a = rows(&[
        [-1.0, 7.0, -5.0, -3.0, 9.0, -3.0],
        [6.0, 4.0, -1.0, -3.0, -6.0, 6.0],
        [1.0, -6.0, 1.0, -1.0, 7.0, 9.0],
        [6.0, 1.0, 0.0, 0.0, -5.0, 3.0],
        [-8.0, -8.0, 2.0, 3.0, -3.0, 4.0],
        [-5.0, -4.0, -4.0, 9.0, -4.0, 2.0],
        [6.0, -3.0, 8.0, 4.0, -2.0, 6.0],
        [1e11; 6],
    ]);
    let case = BoxCase::new(a, vector(&[8.0, -11.0, 9.0, -17.0, -7.0, 16.0, 11.0, 8e11]), 0.0, 4.0);
    assert_best(&case.solve(&mut Context::new(), 1), &[1, 1, 0, 4, 2, 0], 271.0);
}

#[test]
fn large_weights_that_nearly_agree_are_no_tie() {
    let case = BoxCase::new(rows(&[[499_999_997.0, 5e8]]), vector(&[499_999_997.0]), 0.0, 4.0);
    assert_best(&case.solve(&mut Context::new(), 1), &[1, 0], 0.0);
}

#[test]
fn thousands_of_equal_sums_are_no_loss_of_precision() {
    let found = pair(2.3, 1000.0).solve(&mut Context::new(), 1);
    assert_eq!((found.outcome, found.points.sum()), (Outcome::Complete, 2.0));
    assert_close(found.sq_norms[0], 0.09, 1e-12);
}

/// The same problem as a standard, a quadratic, a mixed and a box-constrained one. The real
/// unknown has a row of its own, and takes part in the first one.
fn solve_in_every_form(a: &Matrix, y: &Vector, count: usize) -> [(&'static str, Candidates); 4] {
    let (n, mut context) = (y.len(), Context::new());
    let inverse = a.clone().try_inverse().unwrap();
    let (w, x_hat) = (&inverse * inverse.transpose(), &inverse * y);
    let mut real = Matrix::zeros(n + 1, 1);
    (real[0], real[n]) = (1e-3, 1.0);
    let mixed = context.solve_mixed(&real, &a.clone().insert_row(n, 0.0), &y.push(0.0), count);
    [
        ("standard", context.solve_standard(a, y, count).unwrap()),
        ("quadratic", context.solve_quadratic(&w, &x_hat, count).unwrap()),
        ("mixed", mixed.unwrap().integers),
        ("box", BoxCase::new(a.clone(), y.clone(), -4.0, 4.0).solve(&mut context, count)),
    ]
}

#[test]
fn a_forced_integer_does_not_blur_a_light_one() {
    let (a, y) = (rows(&[[2_f64.powi(31), 0.0], [0.0, 1.0]]), vector(&[9e8, 0.2]));
    let mut unproved = Vec::new();
    for count in 1..=3 {
        for (form, found) in solve_in_every_form(&a, &y, count) {
            assert_eq!(found.points.as_slice(), &[0.0, 0.0, 0.0, 1.0, 0.0, -1.0][..2 * count]);
            if found.outcome != Outcome::Complete {
                unproved.push((form, count, found.outcome));
            }
        }
    }
    assert!(unproved.is_empty(), "{unproved:?}");
}

#[test]
fn forced_integers_do_not_blur_a_dozen_coupled_light_ones() {
    for seed in 0..60 {
        let (mut random, count) = (Random::new(seed), 1 + seed as usize % 3);
        let mut a = random.matrix(12, 12) + Matrix::identity(12, 12) * 2.0;
        let mut y = &a * random.integers(12, 3) + random.vector(12);
        let mut expected = solve_in_every_form(&a, &y, count).map(|(_, found)| found.points);
        for _ in 0..[1, 1, 2, 5][seed as usize % 4] {
            let (at, forced) = (random.size(1, y.len()), random.integer(3));
            let weight = [2_f64.powi(31), 1e9, 3e8][random.size(0, 2)];
            a = a.insert_row(at, 0.0).insert_column(at, 0.0);
            a[(at, at)] = weight;
            y = y.insert_row(at, weight * (forced + random.uniform(0.1, 0.45)));
            expected = expected.map(|points| points.insert_row(at, forced));
        }
        for ((form, found), points) in solve_in_every_form(&a, &y, count).into_iter().zip(expected)
        {
            assert_eq!((found.outcome, found.points), (Outcome::Complete, points), "{form} {seed}");
        }
    }
}
