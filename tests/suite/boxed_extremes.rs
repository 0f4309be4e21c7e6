//! Boxes whose entries, targets or bounds are so far apart in size that doubles cannot hold their sums.

use crate::support::box_cases::{BoxCase, planted};
use crate::support::families::Problem;
use crate::support::oracle::{Claim, check};
use crate::support::random::Random;
use crate::support::{Matrix, Vector, assert_close, rows, vector};
use ilsq::{Context, Error, Outcome};

fn case(a: Matrix, y: &[f64], lower: &[f64], upper: &[f64]) -> BoxCase {
    BoxCase { a, y: vector(y), lower: vector(lower), upper: vector(upper) }
}

fn proved(case: &BoxCase, count: usize) -> Matrix {
    let mut context = Context::new();
    context.set_node_limit(200_000).unwrap();
    let found = case.solve(&mut context, count);
    assert_eq!(found.outcome, Outcome::Complete);
    check(&Problem::from(case), &found.points, found.sq_norms.as_slice(), Claim::Best(count))
        .unwrap();
    found.points
}

#[test]
fn the_rounding_of_a_huge_term_does_not_excuse_a_misfit_in_the_small_ones() {
    let whole = case(rows(&[[1e17, 7.0, 3.0]]), &[1e17 + 32.0], &[1.0, 0.0, 0.0], &[1.0, 9.0, 9.0]);
    assert_eq!(proved(&whole, 1).as_slice(), [1.0, 2.0, 6.0]);
    let decimal = case(rows(&[[1e15, 0.7, 0.3]]), &[1e15 + 2.0], &[0.0; 3], &[1.0, 9.0, 9.0]);
    assert_eq!(proved(&decimal, 1).as_slice(), [1.0, 2.0, 2.0]);
}

#[test]
fn a_constant_beyond_extended_precision_leaves_the_points_in_order() {
    let zero_row = case(rows(&[[2.0, 3.0], [0.0, 0.0]]), &[3.6, 1e24], &[0.0; 2], &[2.0; 2]);
    assert_eq!(proved(&zero_row, 2).as_slice(), [2.0, 0.0, 0.0, 1.0]);
    let missed = case(rows(&[[2.0, 2.0], [2e16, 2e16]]), &[1.1, 1e16], &[0.0; 2], &[2.0; 2]);
    assert_eq!(proved(&missed, 2).row_sum().as_slice(), [1.0, 1.0]);
}

#[test]
fn a_column_whose_square_underflows_is_not_taken_for_zero() {
    let (lower, upper) = (Vector::zeros(2), Vector::repeat(2, 5.0));
    for a in [rows(&[[2.0, 1.0], [1.0, 3.0]]) * 1e-170, rows(&[[1e-170, 0.0], [0.0, 1.0]])] {
        let refused = Context::new().solve_box(&a, &(&a * vector(&[3.0, 2.0])), &lower, &upper, 1);
        assert_eq!(refused, Err(Error::NotRepresentable));
    }
}

#[test]
fn a_row_whose_square_is_subnormal_is_no_obstacle() {
    for step in 0..60 {
        let tiny = 1e-150 / 2_f64.powi(step);
        let a = Matrix::from_row_slice(3, 4, &[1., 1., 0., 0., 0., 1., 1., 1., tiny, 0., 0., 0.]);
        let best = case(a, &[1.3, 2.4, 0.0], &[0.0; 4], &[3.0; 4]).solve(&mut Context::new(), 1);
        assert!((best.sq_norms[0] - 0.25).abs() < 1e-12, "{tiny:e}: {best:?}");
    }
}

#[test]
fn the_weight_of_an_equality_does_not_change_its_points() {
    let mut random = Random::new(1);
    for round in 0..60 {
        let (n, largest) = (random.size(8, 16), [4, 20][round % 2]);
        let light = planted(random.matrix(n, n), largest, 0.3, &mut random);
        let total = light.solve(&mut Context::new(), 1).points.sum() + random.integer(1);
        let upper = if round % 4 == 3 { light.upper.map(|_| f64::INFINITY) } else { light.upper };
        let [moderate, heavy] =
            [1e3, [1e7, 1e13, 1e14, 20_f64.exp2().powi(4)][round / 4 % 4]].map(|weight| {
                let (a, y) = (light.a.clone().insert_row(n, weight), light.y.push(weight * total));
                Context::new().solve_box(&a, &y, &light.lower, &upper, 2).unwrap()
            });
        assert_eq!((heavy.outcome, heavy.points), (Outcome::Complete, moderate.points), "{round}");
    }
}

#[test]
fn differences_in_a_wide_box_are_each_rounded() {
    let (n, mut context) = (150, Context::new());
    let a = Matrix::from_fn(n - 1, n, |i, j| f64::from(j == i + 1) - f64::from(j == i));
    let (y, wide) = (Random::new(2).vector(n - 1) * 2.0, Vector::repeat(n, 200.0));
    context.set_node_limit(1_000_000).unwrap();
    let found = context.solve_box(&a, &y, &-&wide, &wide, 1).unwrap();
    assert_eq!(found.outcome, Outcome::Complete);
    assert_close(found.sq_norms[0], (&y - y.map(f64::round)).norm_squared(), 1e-12);
}

#[test]
fn a_blurred_search_fills_its_list_at_any_node_limit() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    for limit in [1, 10, 50, 300] {
        let light = planted(random.matrix(8, 8), 3, 0.3, &mut random);
        let heavy = BoxCase { a: light.a.insert_row(8, 1e12), y: light.y.push(11e12), ..light };
        context.set_node_limit(limit).unwrap();
        assert_eq!(heavy.solve(&mut context, 30).points.ncols(), 30);
    }
}
