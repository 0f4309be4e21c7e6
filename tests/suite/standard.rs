//! `solve_standard` and `solve_mixed` against brute force, and on odd input.

use crate::support::brute_force::assert_solves_standard;
use crate::support::random::Random;
use crate::support::{Matrix, Vector, assert_close, rows, vector};
use ilsq::{Context, Outcome, Reduction, Search};

pub const UNIMODULAR: [Reduction; 5] = [
    Reduction::Default,
    Reduction::Lll,
    Reduction::Plll,
    Reduction::EffectiveLll,
    Reduction::KorkineZolotareff,
];
pub const ORDERINGS: [Reduction; 3] = [Reduction::None, Reduction::SortedQr, Reduction::VBlast];

/// Well enough conditioned for brute force.
pub fn small_matrix(random: &mut Random, entry: impl Fn(&mut Random) -> f64) -> Matrix {
    let n = random.size(1, 4);
    let m = n + random.size(0, 2);
    loop {
        let a = Matrix::from_fn(m, n, |_, _| entry(random));
        if a.singular_values().min() > 0.3 {
            return a;
        }
    }
}

fn assert_every_method_solves(a: &Matrix, y: &Vector, count: usize) {
    let mut context = Context::new();
    for reduction in UNIMODULAR.into_iter().chain(ORDERINGS) {
        for search in [Search::Default, Search::SchnorrEuchner, Search::Pohst] {
            context.set_reduction(reduction);
            context.set_search(search);
            assert_solves_standard(&context.solve_standard(a, y, count).unwrap(), count, a, y);
        }
    }
}

#[test]
fn every_method_matches_brute_force() {
    let mut random = Random::new(1);
    for _ in 0..200 {
        let a = small_matrix(&mut random, Random::normal);
        assert_every_method_solves(&a, &(random.vector(a.nrows()) * 5.0), random.size(1, 6));
    }
}

#[test]
fn small_integer_bases_with_exact_ties_match_brute_force() {
    let mut random = Random::new(2);
    for _ in 0..300 {
        let a = small_matrix(&mut random, |random| random.integer(2));
        assert_every_method_solves(&a, &(random.integers(a.nrows(), 6) / 2.0), random.size(1, 12));
    }
}

#[test]
fn a_badly_unreduced_integer_basis_has_the_answer_of_its_lattice() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    for round in 0..200 {
        let n = random.size(2, 10);
        let a =
            Matrix::from_fn(n + round % 2, n, |i, j| random.integer(5) + 20.0 * f64::from(i == j));
        let y = random.vector(a.nrows()) * 100.0;
        let plain = context.solve_standard(&a, &y, 2).unwrap();
        let (z, z_inverse) = random.unimodular(n, [1e3, 1e5, 1e7, 1e9, 1e11][round % 5]);
        for reduction in UNIMODULAR {
            context.set_reduction(reduction);
            let found = context.solve_standard(&(&a * &z), &y, 2).unwrap();
            assert_eq!(
                (found.outcome, found.points),
                (Outcome::Complete, &z_inverse * &plain.points)
            );
            assert_close(found.sq_norms[1], plain.sq_norms[1], 1e-12);
        }
    }
}

#[test]
fn column_scales_may_differ_by_a_billion() {
    let (mut random, mut context) = (Random::new(4), Context::new());
    for round in 0..100 {
        let n = random.size(2, 6);
        let exponent = |j: usize| if (j + round).is_multiple_of(2) { 15.0_f64 } else { -15.0 };
        let a = random.matrix(n + 1, n)
            * Matrix::from_diagonal(&Vector::from_fn(n, |j, _| exponent(j).exp2()));
        let truth = random.integers(n, 50);
        let y = &a * &truth;
        for reduction in UNIMODULAR.into_iter().chain([Reduction::SortedQr, Reduction::VBlast]) {
            context.set_reduction(reduction);
            let exact = context.solve_standard(&a, &y, 2).unwrap();
            assert_eq!(
                (exact.outcome, exact.points.column(0)),
                (Outcome::Complete, truth.column(0))
            );
            let noisy = context.solve_standard(&a, &(&y + random.vector(n + 1)), 2).unwrap();
            assert_eq!(noisy.outcome, Outcome::Complete);
            assert!((0..n).all(|j| exponent(j) < 0.0 || noisy.points[(j, 0)] == truth[j]));
        }
    }
}

#[test]
fn huge_unknowns_and_extreme_scales_lose_nothing() {
    let (mut random, mut context) = (Random::new(5), Context::new());
    let a = Matrix::from_fn(9, 7, |_, _| random.integer(9));
    let y = random.integers(9, 5000) / 64.0;
    let plain = context.solve_standard(&a, &y, 3).unwrap();
    let shifted = context.solve_standard(&a, &(&y + &a * Vector::repeat(7, 1e12)), 3).unwrap();
    assert_eq!(
        (shifted.points, &shifted.sq_norms),
        (plain.points.add_scalar(1e12), &plain.sq_norms)
    );
    for scale in [300.0, -300.0].map(f64::exp2) {
        assert_eq!(
            context.solve_standard(&(&a * scale), &(&y * scale), 3).unwrap().points,
            plain.points
        );
    }
}

#[test]
fn one_column_rounds_the_projection() {
    let best =
        Context::new().solve_standard(&rows(&[[3.0], [4.0]]), &vector(&[7.0, 9.0]), 2).unwrap();
    assert_eq!(
        (best.points.as_slice(), best.sq_norms.as_slice()),
        (&[2.0, 3.0][..], &[2.0, 13.0][..])
    );
}

#[test]
fn a_mixed_problem_is_the_projected_integer_problem() {
    let (mut random, mut context) = (Random::new(6), Context::new());
    for round in 0..100 {
        let (reals, n) = (random.size(1, 3), random.size(1, 4));
        let m = reals + n + 3;
        let (a, b) = (random.matrix(m, reals), random.matrix(m, n));
        let y = random.vector(m) * 4.0;
        let far = if round % 2 == 0 { Vector::zeros(reals) } else { Vector::repeat(reals, 1e4) };
        let found = context.solve_mixed(&a, &b, &(&y + &a * &far), 3).unwrap();
        let pseudo_inverse = a.clone().pseudo_inverse(0.0).unwrap();
        let projector = Matrix::identity(m, m) - &a * &pseudo_inverse;
        assert_solves_standard(&found.integers, 3, &(&projector * &b), &(&projector * &y));
        for (z, x) in found.integers.points.column_iter().zip(found.reals.column_iter()) {
            assert!((&pseudo_inverse * (&y - &b * z) + &far - x).amax() < 1e-9);
        }
    }
}
