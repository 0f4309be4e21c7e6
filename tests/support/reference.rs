//! A plain recursive enumeration, for sizes beyond brute force. It shares no code with the library.

use super::{Matrix, Vector};
use ilsq::{Candidates, Context, Outcome, Reduction};

/// Appends to `found` every z with |L⁻¹(z − ẑ)|² ≤ `room`, given the first `k` entries of z and of
/// L⁻¹(z − ẑ).
fn enumerate(
    l: &Matrix,
    z_hat: &Vector,
    k: usize,
    room: f64,
    path: &mut [Vector; 2],
    found: &mut Vec<(f64, Vector)>,
) {
    if k == z_hat.len() {
        return found.push((path[1].norm_squared(), path[0].clone()));
    }
    let centre = z_hat[k] + (0..k).map(|j| l[(k, j)] * path[1][j]).sum::<f64>();
    let reach = room.max(0.0).sqrt() * l[(k, k)];
    for z in (centre - reach).ceil() as i64..=(centre + reach).floor() as i64 {
        (path[0][k], path[1][k]) = (z as f64, (z as f64 - centre) / l[(k, k)]);
        enumerate(l, z_hat, k + 1, room - path[1][k].powi(2), path, found);
    }
}

/// Checks that `found` holds the best points in order. They must not be tied.
///
/// A reduction from the library only makes this faster. Its Z is checked to be unimodular, and
/// everything else is computed here.
#[track_caller]
pub fn assert_enumeration_agrees(found: &Candidates, w: &Matrix, x_hat: &Vector) {
    let (n, count) = found.points.shape();
    let reduced = Context::new().reduce_quadratic(Reduction::Lambda, w, None).expect("reduced");
    assert!((&reduced.z * &reduced.z_inverse).is_identity(0.0));
    let z = reduced.z.select_columns(&(0..n).rev().collect::<Vec<_>>());
    let (l, origin) =
        (z.tr_mul(&(w * &z)).cholesky().expect("definite").l(), x_hat.map(f64::round));

    let (mut all, room) = (Vec::new(), found.sq_norms[count - 1] * (1.0 + 1e-5));
    enumerate(
        &l,
        &z.tr_mul(&(x_hat - &origin)),
        0,
        room,
        &mut [Vector::zeros(n), Vector::zeros(n)],
        &mut all,
    );
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    assert!(found.outcome == Outcome::Complete && all.len() >= count);
    for (point, (_, expected)) in found.points.column_iter().zip(&all) {
        assert_eq!(&z.tr_mul(&(point - &origin)), expected);
    }
}
