//! This path alone, on every instruction set. A whole solve would hide a fault that makes it decline.

use super::solve::{Epoch, solve};
use crate::engine::{Engine, Memory};
use crate::for_tests::families::{self, Form, Problem, permutation};
use crate::for_tests::oracle::{self, Claim};
use crate::for_tests::random::Random;
use crate::for_tests::recorded::{REAL_SETS, load};
use crate::for_tests::sky::Sky;
use crate::for_tests::{Matrix, Vector, view_of};
use crate::linalg::scratch::{Room, ScratchSize};
use crate::linalg::wide::Wide;
use crate::linalg::wide::model_tests::on_every_set;
use crate::problem::points::Points;
use crate::solve::quadratic::{scratch_size, spare_scratch_size};
use crate::{Context, Outcome, Reduction};

#[derive(Debug, PartialEq)]
struct Answer {
    is_proved: bool,
    points: Matrix,
    sq_norms: Vec<f64>,
}

/// In memory of this `size`, each byte of which starts as `poison`.
fn attempt_in<W: Wide>(
    wide: W,
    (w, x_hat): &(Matrix, Vector),
    count: usize,
    (size, poison): (ScratchSize, u8),
) -> Answer {
    let (n, mut engine) = (x_hat.len(), Engine::new(Memory::growing()));
    engine.begin(size).unwrap().1.take(8 * size as usize).unwrap().fill(poison);
    let (mut call, mut scratch) = engine.begin(size).unwrap();
    let mut points = Points::new(n, count, &mut scratch).unwrap();
    let epoch = Epoch { w: view_of(w), x_hat: x_hat.as_slice() };
    Answer {
        is_proved: solve(wide, &mut call, epoch, &mut points, &mut None, scratch).is_some(),
        points: Matrix::from_fn(n, points.found, |i, rank| points.point(rank)[i]),
        sq_norms: points.sq_norms[..points.found].to_vec(),
    }
}

fn memory_for(n: usize, count: usize) -> ScratchSize {
    let (in_context, on_stack) = (
        scratch_size(n, count, Room::Ample) + spare_scratch_size(n),
        4 * super::SMALL_PROBLEM_BLOCKS as u64,
    );
    in_context.max(on_stack)
}

/// In the memory that a call has for this path, full of NaN.
fn attempt<W: Wide>(wide: W, epoch: &(Matrix, Vector), count: usize) -> Answer {
    attempt_in(wide, epoch, count, (memory_for(epoch.1.len(), count), 0xff))
}

/// LAMBDA's reduction and the plain search share no code with this path.
#[track_caller]
fn assert_as_lambda(answer: &Answer, (w, x_hat): &(Matrix, Vector)) {
    let mut context = Context::new();
    context.set_reduction(Reduction::Lambda);
    let expected = context.solve_quadratic(w, x_hat, answer.sq_norms.len()).unwrap();
    assert_eq!(expected.outcome, Outcome::Complete);
    assert_eq!(answer.points, expected.points, "{w}{x_hat}");
    assert!(answer.sq_norms.iter().zip(&expected.sq_norms).all(|(a, b)| (a - b).abs() <= 1e-6 * b));
}

/// The first n ambiguities of a sky with enough satellites.
fn gnss_epoch(n: usize, random: &mut Random) -> (Matrix, Vector) {
    let frequencies = n.div_ceil(random.size(8, 22)).min(3);
    let (w, x_hat) = Sky::typical(n.div_ceil(frequencies).max(4) + 1, frequencies).epoch(random);
    (w.view((0, 0), (n, n)).into(), x_hat.rows(0, n).into())
}

/// A precise W with a pattern, whose unknowns are shuffled or mixed by integers.
fn patterned_epoch(n: usize, random: &mut Random) -> (Matrix, Vector) {
    let (pattern, block) = (random.size(0, 4), random.size(2, 5));
    let root = Matrix::from_fn(n, n, |i, j| match pattern {
        0 => f64::from(i == j),
        1 => f64::from(j <= i),
        2 => f64::from(i == j) - f64::from(i == j + 1),
        3 if i == j => 1.0,
        3 => f64::from(i / block == j / block && j < i) * random.integer(2),
        _ => f64::from(i == j) * 2_f64.powf(random.integer(6) - 5.0) + f64::from(j == 0 && i > 0),
    });
    let root = match random.size(0, 2) {
        0 => root,
        1 => root.select_rows(&permutation(n, random)),
        _ => random.unimodular(n, [3.0, 100.0][pattern % 2]).0 * root,
    } / 8.0;
    (&root * root.transpose(), random.integers(n, 1000) + root * random.vector(n))
}

#[test]
fn the_structured_families_are_solved_exactly_or_declined() {
    let (mut tried, mut proved) = (0, 0);
    for seed in 0..1500 {
        let (problem, count) =
            (families::small(Form::Quadratic, seed).problem, 1 + seed as usize % 6);
        let Problem::Quadratic { w, x_hat } = problem.clone() else { unreachable!() };
        let epoch = (w, x_hat);
        on_every_set!(|wide| {
            let answer = attempt(wide, &epoch, count);
            let claim = if answer.is_proved { Claim::Best(count) } else { Claim::Unproved };
            oracle::check(&problem, &answer.points, &answer.sq_norms, claim)
                .unwrap_or_else(|fault| panic!("seed {seed}\n{problem}{answer:?}\n{fault}"));
            (tried, proved) = (tried + 1, proved + usize::from(answer.is_proved));
        });
    }
    // Most of these problems are built to have ties.
    assert!(4 * proved > tried, "{proved} of {tried}");
}

#[test]
fn nearly_all_easy_problems_of_every_size_are_proved() {
    let mut random = Random::new(1);
    for n in 2..=64 {
        let (mut tried, mut proved) = (0, 0);
        for round in 0..12 {
            let epoch = [gnss_epoch, patterned_epoch][round % 2](n, &mut random);
            let count = [1, 2, 2, random.size(3, 6)][round / 3];
            on_every_set!(|wide| {
                let answer = attempt(wide, &epoch, count);
                if answer.is_proved {
                    assert_as_lambda(&answer, &epoch);
                }
                (tried, proved) = (tried + 1, proved + usize::from(answer.is_proved));
            });
        }
        assert!(4 * proved >= 3 * tried, "n = {n}: {proved} of {tried}");
    }
}

#[test]
fn neither_the_amount_of_memory_nor_its_contents_change_a_proved_answer() {
    let mut random = Random::new(2);
    for n in [2, 7, 8, 15, 16, 23, 24, 37, 47, 48, 64] {
        let (epoch, ample) = (gnss_epoch(n, &mut random), memory_for(n, 2));
        on_every_set!(|wide| {
            let expected = attempt_in(wide, &epoch, 2, (4 * ample, 0));
            assert!(expected.is_proved, "n = {n}");
            for size in (Points::scratch_size(n, 2)..2 * ample).step_by(4 * n + 37) {
                let answer =
                    attempt_in(wide, &epoch, 2, (size, [0xff, 0x7f, 0x3f][size as usize % 3]));
                assert!(!answer.is_proved || answer == expected, "n = {n} in {size} doubles");
            }
        });
    }
}

#[test]
fn whatever_is_not_a_covariance_and_an_estimate_is_declined() {
    let mut random = Random::new(3);
    for n in 1..=64 {
        for fault in 0..14 {
            let (mut w, mut x_hat) = gnss_epoch(n, &mut random);
            let j = random.size(0, n - 1);
            let (i, bad) =
                (random.size(j, n - 1), [f64::NAN, f64::INFINITY, -f64::INFINITY, 1e300]);
            match fault {
                0..3 => w[(i, j)] = bad[fault],
                3..6 => w[(j, j)] = bad[fault - 3],
                6..10 => x_hat[j] = bad[fault - 6],
                10 => w[(j, j)] = 0.0,
                11 => w = -w,
                12 => w -= Matrix::identity(n, n) * 1.01 * w.clone().symmetric_eigenvalues().min(),
                _ => w.fill(f64::from(n > 1)),
            }
            let epoch = (w, x_hat);
            on_every_set!(|wide| {
                let answer = attempt(wide, &epoch, 2);
                assert!(!answer.is_proved && answer.sq_norms.is_empty(), "n = {n}, fault {fault}");
            });
        }
    }
}

#[test]
fn a_tie_is_declined() {
    for n in 1..=64 {
        let x_hat = Vector::from_fn(n, |i, _| if i == n / 2 { 0.5 } else { 0.01 * i as f64 / 3.0 });
        let epoch = (Matrix::identity(n, n) * 0.01, x_hat);
        for count in [1, 2] {
            on_every_set!(|wide| {
                let answer = attempt(wide, &epoch, count);
                assert!(!answer.is_proved && answer.sq_norms.is_empty(), "n = {n}");
            });
        }
    }
}

/// `--nocapture` shows the shares.
#[test]
fn hardly_any_recorded_epoch_is_declined() {
    for set in REAL_SETS {
        let Some(epochs) = load(set) else { return };
        on_every_set!(|wide| {
            let answers =
                epochs.iter().map(|it| (attempt(wide, &(it.w.clone(), it.x_hat.clone()), 2), it));
            let proved = answers.filter(|(answer, _)| answer.is_proved);
            let proved = proved
                .inspect(|(answer, recorded)| assert_eq!(answer.points, recorded.points))
                .count();
            println!("{set}: {} of {} declined", epochs.len() - proved, epochs.len());
            assert!(50 * proved >= 49 * epochs.len());
        });
    }
}
