//! The random problems of Al Borno's experiments (sections 4.5 and 5.3).

use super::random::Random;
use super::{Matrix, Vector};

/// W and x̂ of case 1 to 9. In case 8 the dimension is 20 and `size` is log₂ of the condition number.
pub fn quadratic_case(case: usize, size: usize, random: &mut Random) -> (Matrix, Vector) {
    let n = if case == 8 { 20 } else { size };
    if case == 9 {
        let a = random.matrix(2 * n, n);
        let y = &a * (random.vector(n) * 100.0).map(f64::round)
            + random.vector(2 * n) * 0.05_f64.sqrt();
        let inverse = a.tr_mul(&a).try_inverse().expect("full rank");
        return (&inverse * 0.05, inverse * a.tr_mul(&y));
    }
    let largest = (if case == 6 { n as f64 / 4.0 } else { size as f64 / 2.0 }).exp2();
    let d = Vector::from_fn(n, |i, _| match case {
        1 | 5 => random.uniform(0.0, 1.0),
        2 => 1.0 / (n - i) as f64,
        3 => 1.0 / (i + 1) as f64,
        4 if i < 3 => 200.0,
        4 => 0.1,
        7 => 1.0,
        _ if i == 0 => 1.0 / largest,
        _ if i == n - 1 => largest,
        _ => random.uniform(1.0 / largest, largest),
    });
    let mut root = random.matrix(n, n);
    match case {
        1..=4 => {
            root.fill_upper_triangle(0.0, 1);
            root.fill_diagonal(1.0);
        }
        7 => {}
        _ => root = root.qr().q(),
    }
    (root.transpose() * Matrix::from_diagonal(&d) * root, random.vector(n) * 100.0)
}

pub struct EllipsoidCase {
    pub a: Matrix,
    pub y: Vector,
    pub alpha: f64,
}

/// y = Ax + noise with x within ±`range`, and α = |Ax|, which puts x on the boundary.
pub fn ellipsoid_case(n: usize, range: i32, sigma: f64, random: &mut Random) -> EllipsoidCase {
    let a = random.matrix(n, n);
    let signal = &a * random.integers(n, range);
    EllipsoidCase { alpha: signal.norm(), y: signal + random.vector(n) * sigma, a }
}
