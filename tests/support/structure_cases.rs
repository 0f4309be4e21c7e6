//! Boxes with exact fits, blocks, bands and sums, for the tests and the benchmarks.

use super::box_cases::{BoxCase, Kind, planted};
use super::families::permutation;
use super::random::Random;
use super::viterbi::band;
use super::{Matrix, Vector, rows, vector};

pub const THREE_TAPS: [f64; 3] = [0.407, 0.815, 0.407];
pub const FIVE_TAPS: [f64; 5] = [0.227, 0.46, 0.688, 0.46, 0.227];

/// The side of each of the blocks.
pub const BLOCK: usize = 6;

/// The kinds on which a search of A's triangle does badly, and a look at A's entries does well.
pub const STRUCTURED_KINDS: [Kind; 25] = [
    ("30 ones", |random| ones(30, 0.0, random)),
    ("40 ones, a fraction", |random| ones(40, 0.3, random)),
    ("pair, ±1e9", |random| pair(random.size(0, 9) as f64 + 0.3, 1e9)),
    ("tomography 8×8", |random| tomography(8, 0.0, random)),
    ("tomography 10×10", |random| tomography(10, 0.0, random)),
    ("tomography 12×12", |random| tomography(12, 0.0, random)),
    ("tomography 8×8, noisy", |random| tomography(8, 0.3, random)),
    ("3 equations in 0..9", equations),
    ("invoices in cents", |random| invoices(1.0, random)),
    ("invoices in decimals", |random| invoices(100.0, random)),
    ("blocks in 0..3", |random| blocks(3, random)),
    ("blocks in 0..3, shuffled", |random| shuffled(&blocks(3, random), random)),
    ("blocks in 0..100", |random| blocks(100, random)),
    ("3 taps, 190 binary", |random| planted(band(&THREE_TAPS, 190), 1, 0.25, random)),
    ("3 taps, 190 in 0..3", |random| three_taps(190, random)),
    ("3 taps, 190 in 0..3, shuffled", |random| shuffled(&three_taps(190, random), random)),
    ("3 taps, 2000 in 0..3", |random| three_taps(2000, random)),
    ("5 taps, 200 in 0..3", |random| five_taps(200, 3, random)),
    ("5 taps, 2000 in 0..3", |random| five_taps(2000, 3, random)),
    ("5 taps, 200 in 0..15", |random| five_taps(200, 15, random)),
    ("fixed portions in 0..100", |_| fixed_portions(100.0)),
    ("fixed portions in 0..∞", |_| fixed_portions(f64::INFINITY)),
    ("portions in 0..100", |random| portions(100.0, random)),
    ("portions in 0..∞", |random| portions(f64::INFINITY, random)),
    ("quantisation, 128 in 0..15", |random| quantisation(128, random)),
];

/// The same problem with its rows and its columns in another order.
pub fn shuffled(case: &BoxCase, random: &mut Random) -> BoxCase {
    let (rows, columns) =
        (permutation(case.a.nrows(), random), permutation(case.a.ncols(), random));
    BoxCase {
        a: case.a.select_rows(&rows).select_columns(&columns),
        y: case.y.select_rows(&rows),
        lower: case.lower.select_rows(&columns),
        upper: case.upper.select_rows(&columns),
    }
}

fn ones(n: usize, fraction: f64, random: &mut Random) -> BoxCase {
    let total = (n / 2) as f64 + random.integer(3) + fraction;
    BoxCase::new(Matrix::repeat(1, n, 1.0), vector(&[total]), 0.0, 1.0)
}

pub fn pair(total: f64, bound: f64) -> BoxCase {
    BoxCase::new(rows(&[[1.0, 1.0]]), vector(&[total]), -bound, bound)
}

/// The sums of a binary image along its rows, its columns and both diagonals.
fn tomography(side: usize, noise: f64, random: &mut Random) -> BoxCase {
    let diagonals = 2 * side - 1;
    let mut a = Matrix::zeros(2 * side + 2 * diagonals, side * side);
    for pixel in 0..side * side {
        let (i, j) = (pixel / side, pixel % side);
        for line in [i, side + j, 2 * side + i + j, 2 * side + diagonals + (side - 1 + i - j)] {
            a[(line, pixel)] = 1.0;
        }
    }
    planted(a, 1, noise, random)
}

fn equations(random: &mut Random) -> BoxCase {
    planted(Matrix::from_fn(3, 12, |_, _| random.integer(9)), 9, 0.0, random)
}

/// Some of 36 amounts add up to a payment, exactly in cents and to within rounding in other units.
fn invoices(cents_per_unit: f64, random: &mut Random) -> BoxCase {
    let amounts = Matrix::from_fn(1, 36, |_, _| random.size(1000, 99_999) as f64);
    let case = planted(amounts, 1, 0.0, random);
    BoxCase { a: case.a / cents_per_unit, y: case.y / cents_per_unit, ..case }
}

pub fn blocks(largest: usize, random: &mut Random) -> BoxCase {
    let entry = |i: usize, j: usize| if i / BLOCK == j / BLOCK { random.normal() } else { 0.0 };
    planted(Matrix::from_fn(20 * BLOCK, 20 * BLOCK, entry), largest, 0.5, random)
}

pub fn three_taps(n: usize, random: &mut Random) -> BoxCase {
    planted(band(&THREE_TAPS, n), 3, 0.18, random)
}

pub fn five_taps(n: usize, largest: usize, random: &mut Random) -> BoxCase {
    planted(band(&FIVE_TAPS, n), largest, 0.12, random)
}

/// The best point is eight each of the first and the fourth portion, at a cost of 44.
pub fn fixed_portions(upper: f64) -> BoxCase {
    let a = rows(&[
        [16.0, 28.0, 7.0, 3.0, 17.0, 9.0, 8.0, 19.0],
        [5.0, 29.0, 25.0, 3.0, 23.0, 19.0, 25.0, 24.0],
        [8.0, 16.0, 14.0, 23.0, 22.0, 27.0, 18.0, 15.0],
    ]);
    BoxCase::new(a, vector(&[150.0, 70.0, 250.0]), 0.0, upper)
}

fn portions(upper: f64, random: &mut Random) -> BoxCase {
    let a = Matrix::from_fn(3, 8, |_, _| random.size(1, 29) as f64);
    BoxCase::new(a, Vector::from_fn(3, |_, _| random.size(50, 299) as f64), 0.0, upper)
}

/// Rounds a layer's weights to four bits, so that its outputs on correlated inputs change least.
fn quantisation(n: usize, random: &mut Random) -> BoxCase {
    let shared = random.matrix(4 * n, 16) * random.matrix(16, n);
    let scales = Matrix::from_diagonal(&random.vector(n).map(|it| (it / 2.0).exp()));
    let inputs = (random.matrix(4 * n, n) + shared * 0.7) * scales;
    let hessian = inputs.tr_mul(&inputs) / (4 * n) as f64;
    let damping = Matrix::identity(n, n) * (0.01 * hessian.trace() / n as f64);
    let a = (hessian + damping).cholesky().expect("positive definite").l().transpose();
    let weights = random.vector(n);
    let levels = weights.add_scalar(-weights.min()) * (15.0 / (weights.max() - weights.min()));
    let y = &a * levels;
    BoxCase::new(a, y, 0.0, 15.0)
}
