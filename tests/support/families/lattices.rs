//! Problems of the forms that need full rank.

use super::draw::{Draw, has_independent_columns, permutation};
use super::system::{System, scales};
use super::{Matrix, Problem, Vector, matrices};

fn full_rank(draw: &mut Draw, n: usize) -> Matrix {
    let m = n + draw.random.size(0, 2);
    let a = draw.until(|draw| matrices::structured(draw, m, n), has_independent_columns);
    match draw.sometimes(3, "columns permuted") {
        true => a.select_columns(&permutation(n, &mut draw.random)),
        false => a,
    }
}

fn planted(draw: &mut Draw, n: usize) -> Vector {
    let largest = if draw.sometimes(12, "far from the origin") { 1_000_000 } else { 5 };
    draw.random.integers(n, largest)
}

fn system(draw: &mut Draw, n: usize) -> System {
    let (a, planted) = (full_rank(draw, n), planted(draw, n));
    System::disguised(draw, a, planted)
}

pub fn standard(draw: &mut Draw) -> Problem {
    let n = draw.random.size(1, 7);
    let System { a, y, .. } = system(draw, n);
    Problem::Standard { a, y }
}

/// The first one or two columns of a system belong to real unknowns.
pub fn mixed(draw: &mut Draw) -> Problem {
    let (reals, n) = (draw.random.size(1, 2), draw.random.size(1, 5));
    let System { a, y, .. } = system(draw, reals + n);
    Problem::Mixed { real: a.columns(0, reals).into(), a: a.columns(reals, n).into(), y }
}

pub fn ellipsoid(draw: &mut Draw) -> Problem {
    let n = draw.random.size(1, 5);
    let (a, planted) = (full_rank(draw, n), draw.random.integers(n, 2));
    let System { a, y, planted } = System::disguised(draw, a, planted);
    let share = draw.named(&[
        ("the planted point on the boundary", 1.0),
        ("the planted point just outside", 0.999),
        ("a tight ellipsoid", 0.7),
        ("a small ellipsoid", 0.3),
        ("a slack ellipsoid", 1.5),
    ]);
    Problem::Ellipsoid { alpha: (&a * planted).norm() * share, a, y }
}

pub fn quadratic(draw: &mut Draw) -> Problem {
    let n = draw.random.size(1, 7);
    let mut w = draw.until(|draw| covariance(draw, n), is_clearly_definite);
    if draw.one_in(5) {
        let deviations = Matrix::from_diagonal(&scales(draw, "variances", n).map(f64::sqrt));
        w = &deviations * w * &deviations;
    }
    w.fill_upper_triangle_with_lower_triangle();
    type Offset = fn(&mut Draw) -> f64;
    let offsets: [(&str, Offset); 5] = [
        ("an integer estimate", |_| 0.0),
        ("an estimate in halves", |draw| draw.random.integer(1) / 2.0),
        ("an estimate a hair off halves", |draw| 0.5 + draw.random.normal() * 1e-7),
        ("an estimate in tenths", |draw| draw.random.integer(5) / 10.0),
        ("any estimate", |draw| draw.random.normal()),
    ];
    let offset = draw.named(&offsets);
    Problem::Quadratic { w, x_hat: planted(draw, n).map(|integer| integer + offset(draw)) }
}

fn covariance(draw: &mut Draw, n: usize) -> Matrix {
    if draw.sometimes(6, "a few strong directions over a weak common one") {
        let directions = draw.random.size(1, 3);
        let (strong, weak) = (draw.random.matrix(n, directions), draw.pick(&[1e-2, 1e-4, 1e-7]));
        return &strong * strong.transpose() + Matrix::identity(n, n).add_scalar(1.0) * weak;
    }
    let a = full_rank(draw, n);
    let gram = a.tr_mul(&a);
    match draw.sometimes(2, "inverted") {
        true => gram.try_inverse().unwrap_or_else(|| Matrix::zeros(n, n)),
        false => gram,
    }
}

/// Whether W stays positive definite under any rounding of its entries.
fn is_clearly_definite(w: &Matrix) -> bool {
    (w - Matrix::from_diagonal(&w.diagonal()) * 1e-13).cholesky().is_some()
}
