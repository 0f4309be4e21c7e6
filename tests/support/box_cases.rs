//! Kinds of box-constrained problems, for the tests and the benchmarks.

use super::random::Random;
use super::{Matrix, Vector};
use ilsq::{Candidates, Context};

#[derive(Clone)]
pub struct BoxCase {
    pub a: Matrix,
    pub y: Vector,
    pub lower: Vector,
    pub upper: Vector,
}

pub type Kind = (&'static str, fn(&mut Random) -> BoxCase);

/// The kinds on which a search that prunes only by the distance so far does badly.
pub const HARD_KINDS: [Kind; 6] = [
    ("saturated 60×60, ±10", |random| saturated(60, 10.0, random)),
    ("saturated 40×40, ±100", |random| saturated(40, 100.0, random)),
    ("non-negative 6×6", non_negative),
    ("blur, 120 binary", |random| planted(blur(120), 1, 0.1, random)),
    ("48×64 binary", |random| planted(random.matrix(48, 64), 1, 0.4, random)),
    ("24×30 in 0..3", |random| planted(random.matrix(24, 30), 3, 0.4, random)),
];

impl BoxCase {
    pub fn new(a: Matrix, y: Vector, lower: f64, upper: f64) -> Self {
        Self {
            lower: Vector::repeat(a.ncols(), lower),
            upper: Vector::repeat(a.ncols(), upper),
            a,
            y,
        }
    }

    pub fn solve(&self, context: &mut Context, count: usize) -> Candidates {
        context.solve_box(&self.a, &self.y, &self.lower, &self.upper, count).expect("solved")
    }
}

/// The real solution is uniform in a box twice as wide.
pub fn saturated(n: usize, bound: f64, random: &mut Random) -> BoxCase {
    let a = random.matrix(n, n);
    let y = &a * Vector::from_fn(n, |_, _| random.uniform(-2.0 * bound, 2.0 * bound));
    BoxCase::new(a, y, -bound, bound)
}

fn non_negative(random: &mut Random) -> BoxCase {
    let a = Matrix::from_fn(6, 6, |_, _| random.size(1, 19) as f64);
    BoxCase::new(
        a,
        Vector::from_fn(6, |_, _| random.size(20_000, 200_000) as f64),
        0.0,
        f64::INFINITY,
    )
}

pub fn blur(n: usize) -> Matrix {
    Matrix::from_fn(n + 8, n, |i, j| (-(i as f64 - 4.0 - j as f64).powi(2) / 4.5).exp())
}

/// y = Ax + noise, with x uniform in 0 to `largest`.
pub fn planted(a: Matrix, largest: usize, noise: f64, random: &mut Random) -> BoxCase {
    let x = Vector::from_fn(a.ncols(), |_, _| random.size(0, largest) as f64);
    let y = &a * x + random.vector(a.nrows()) * noise;
    BoxCase::new(a, y, 0.0, largest as f64)
}

/// Square QAM with `side`² symbols over a Rayleigh channel, in real form. The signal-to-noise ratio
/// is that at each receiving antenna.
pub fn mimo(antennas: usize, side: usize, decibels: f64, random: &mut Random) -> BoxCase {
    let (real, imaginary) = (random.matrix(antennas, antennas), random.matrix(antennas, antennas));
    let a = Matrix::identity(2, 2).kronecker(&real)
        + super::rows(&[[0.0, -1.0], [1.0, 0.0]]).kronecker(&imaginary);
    let power = 2.0 * antennas as f64 * (side * side - 1) as f64 / 12.0;
    planted(a, side - 1, (power / 10_f64.powf(decibels / 10.0)).sqrt(), random)
}

/// A GNSS epoch within ±50 of its best point, but for one lower bound that excludes that point.
pub fn excluding_the_best(w: &Matrix, x_hat: &Vector, unknown: usize) -> BoxCase {
    let mut context = Context::new();
    let best = context.solve_quadratic(w, x_hat, 1).expect("solved").points;
    let form = context.to_standard(w, &(x_hat - best)).expect("converted");
    let mut case = BoxCase::new(form.a, form.y, -50.0, 50.0);
    case.lower[unknown] = 1.0;
    case
}
