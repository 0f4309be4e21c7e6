//! The lanes alone, on every instruction set. A whole call would hide a fault that makes them decline.

use super::{best_points, costs, lattice};
use crate::Context;
use crate::for_tests::box_cases::{BoxCase, mimo};
use crate::for_tests::random::Random;
use crate::for_tests::sky::Sky;
use crate::for_tests::{AMPLE_BYTES, Matrix, in_call, view_of};
use crate::linalg::wide::Wide;
use crate::linalg::wide::model_tests::on_every_set;
use crate::problem::batch::{Answers, Boxes, Chunk, Matrices, Sets};
use crate::problem::region::Region;

/// A multiple of neither four nor eight.
const PROBLEMS: usize = 27;

fn chunk() -> Chunk {
    Chunk::all_of(PROBLEMS).next().unwrap()
}

fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-9 * expected, "{found} is not {expected}");
}

/// The best point and its cost, and the least cost with each unknown at its lowest value.
fn check_boxes<W: Wide>(wide: W, cases: &[BoxCase], clip: f64) {
    let (BoxCase { lower, upper, .. }, (m, n)) = (&cases[0], cases[0].a.shape());
    let data: Vec<f64> = cases.iter().flat_map(|case| case.a.iter().copied()).collect();
    let a = Matrices {
        data: &data,
        rows: m,
        columns: n,
        is_by_rows: false,
        line_stride: m,
        stride: m * n,
    };
    let y = Matrix::from_fn(m, PROBLEMS, |i, p| cases[p].y[i]);
    let region = Region::Box { lower: lower.as_slice(), upper: upper.as_slice() };
    let (boxes, sets) = (Boxes { a, y: view_of(&y), region }, Sets { members: &[1], clip });
    let (mut x, mut sq_norms, mut lowest) =
        (vec![0.0; n * PROBLEMS], [0.0; PROBLEMS], vec![0.0; n * PROBLEMS]);
    in_call(0, |mut call, _| {
        let (mut hard, mut soft) = (chunk(), chunk());
        let mut answers = Answers { x: &mut x, sq_norms: Some(&mut sq_norms) };
        best_points::answer(wide, &mut call, boxes, &mut hard, &mut answers);
        costs::answer(wide, &mut call, (boxes, sets), &mut soft, &mut lowest);
        assert_eq!((hard.unanswered().count(), soft.unanswered().count()), (0, 0), "{m} by {n}");
    });
    let mut context = Context::new();
    for (p, case) in cases.iter().enumerate() {
        let (best, j) = (case.solve(&mut context, 1), p % n);
        assert_eq!(&x[p * n..][..n], best.points.as_slice());
        assert_close(sq_norms[p], best.sq_norms[0]);
        let mut held = case.clone();
        held.upper[j] = held.lower[j];
        assert_close(
            lowest[p * n + j],
            held.solve(&mut context, 1).sq_norms[0].min(sq_norms[p] + clip),
        );
    }
}

#[test]
fn noisy_links_of_every_size_are_all_answered_as_single_calls_answer_them() {
    let mut random = Random::new(1);
    for n in 1..=16_usize {
        for (more_rows, clip) in [(0, 1.0), (3, f64::INFINITY), (17, 30.0)] {
            let link = |_| {
                let case = mimo((n + more_rows).div_ceil(2), 4, 20.0, &mut random);
                let (a, planted) = (Matrix::from(case.a.columns(0, n)), random.integers(n, 1));
                let y = &a * planted + random.vector(a.nrows()) * 0.2 * a.amax();
                let mut case = BoxCase::new(a, y, -1.0, 2.0);
                case.upper[0] = if more_rows == 3 { 1.0 } else { 2.0 };
                case
            };
            let cases: Vec<_> = (0..PROBLEMS).map(link).collect();
            on_every_set!(|wide| check_boxes(wide, &cases, clip));
        }
    }
}

#[test]
fn estimates_of_every_size_are_all_answered_as_single_calls_answer_them() {
    let (mut random, mut context) = (Random::new(2), Context::new());
    for n in 1..=64_usize {
        let (w, count) =
            (Sky::typical(n.div_ceil(3).max(6) + 1, 3).epoch(&mut random).0, 1 + n % 4);
        let w = Matrix::from(w.view((0, 0), (n, n)));
        let columns: Vec<_> =
            (0..PROBLEMS).map(|_| random.integers(n, 99) + random.noise(&w)).collect();
        let x_hat = Matrix::from_columns(&columns);
        on_every_set!(|wide| {
            let (mut x, mut sq_norms) =
                (vec![0.0; n * count * PROBLEMS], vec![0.0; count * PROBLEMS]);
            let (mut answers, mut chunk) =
                (Answers { x: &mut x, sq_norms: Some(&mut sq_norms) }, chunk());
            in_call(
                AMPLE_BYTES.min(8 * lattice::scratch_size(n, count) as usize),
                |mut call, scratch| {
                    let estimates = (view_of(&w), view_of(&x_hat));
                    lattice::answer(
                        wide,
                        &mut call,
                        estimates,
                        count,
                        &mut chunk,
                        &mut answers,
                        scratch,
                    )
                },
            );
            let unanswered: Vec<_> = chunk.unanswered().collect();
            assert!(unanswered.len() <= 1, "n = {n}: {unanswered:?}");
            for (p, x_hat) in columns.iter().enumerate().filter(|(p, _)| !unanswered.contains(p)) {
                let expected = context.solve_quadratic(&w, x_hat, count).unwrap();
                assert_eq!(&x[p * n * count..][..n * count], expected.points.as_slice());
                assert!((sq_norms[p * count] / expected.sq_norms[0] - 1.0).abs() < 1e-6);
            }
        });
    }
}
