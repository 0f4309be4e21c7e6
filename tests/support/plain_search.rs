//! A depth-first search of a box in doubles, which prunes by the distance so far and nothing else.
//! It reaches sizes that exact arithmetic does not, if A has full rank and is well scaled.

use super::families::Problem;
use super::oracle::{self, Verdict};
use super::{Matrix, Vector};

const NODE_LIMIT: u64 = 200_000;

struct Walk<'a> {
    r: Matrix,
    y_bar: Vector,
    lower: Vector,
    upper: Vector,
    sq_radius: f64,
    nodes_left: u64,
    is_rival: &'a dyn Fn(&[f64]) -> bool,
}

impl Walk<'_> {
    /// Whether `z` now holds a rival, or `None` at the node limit.
    fn below(&mut self, level: usize, so_far: f64, z: &mut [f64]) -> Option<bool> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        let Some(k) = level.checked_sub(1) else { return Some((self.is_rival)(z)) };
        let rest = self.y_bar[k] - (level..z.len()).map(|j| self.r[(k, j)] * z[j]).sum::<f64>();
        let pivot = self.r[(k, k)];
        let (centre, reach) =
            (rest / pivot, (self.sq_radius - so_far).max(0.0).sqrt() / pivot.abs());
        let low = (centre - reach).max(self.lower[k]).ceil();
        let high = (centre + reach).min(self.upper[k]).floor();
        for integer in low as i64..=high as i64 {
            z[k] = integer as f64;
            if self.below(k, so_far + (rest - pivot * z[k]).powi(2), z)? {
                return Some(true);
            }
        }
        Some(false)
    }
}

/// Checks that no point of the box outside `points` beats the last of them. One that seems to is
/// confirmed in exact arithmetic.
pub fn judge(problem: &Problem, points: &Matrix) -> Result<Verdict, String> {
    let Problem::Box { a, y, lower, upper } = problem else { panic!("not a box") };
    let n = a.ncols();
    let known: Vec<&[f64]> = points.as_slice().chunks(n).collect();
    let last = known[known.len() - 1];
    let to_beat = oracle::cost(problem, last) - oracle::tie_width(problem, last);
    // A triangular or banded matrix is easy from one of its ends.
    for order in [(0..n).rev().collect::<Vec<_>>(), (0..n).collect()] {
        let (q, r) = a.select_columns(&order).qr().unpack();
        let y_bar = q.tr_mul(y);
        let sq_radius = to_beat - (y - q * &y_bar).norm_squared();
        // Both orders are their own inverses.
        let point = |z: &[f64]| order.iter().map(|&k| z[k]).collect::<Vec<f64>>();
        let is_rival = |z: &[f64]| {
            let x = point(z);
            !known.contains(&x.as_slice()) && oracle::cost(problem, &x) < to_beat
        };
        let (lower, upper) = (lower.select_rows(&order), upper.select_rows(&order));
        let mut walk =
            Walk { r, y_bar, lower, upper, sq_radius, nodes_left: NODE_LIMIT, is_rival: &is_rival };
        let mut z = vec![0.0; n];
        match walk.below(n, 0.0, &mut z) {
            Some(true) => {
                let x = point(&z);
                return Err(format!("not optimal: {x:?} costs {:?}", oracle::cost(problem, &x)));
            }
            Some(false) => return Ok(Verdict::Right),
            None => {}
        }
    }
    Ok(Verdict::TooLarge)
}
