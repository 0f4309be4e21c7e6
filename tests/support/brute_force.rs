//! A reference that shares nothing with the library: tries every point of a box.

use super::{Matrix, Vector};
use ilsq::Candidates;

/// Every integer point between the integer bounds.
pub fn points_between(lower: &Vector, upper: &Vector) -> Vec<Vector> {
    let mut points = vec![lower.clone()];
    for i in 0..lower.len() {
        let values = lower[i] as i64..=upper[i] as i64;
        let with = |point: &Vector, value: i64| {
            let mut point = point.clone();
            point[i] = value as f64;
            point
        };
        points = points
            .iter()
            .flat_map(|point| values.clone().map(|value| with(point, value)))
            .collect();
        assert!(points.len() < 3_000_000, "too many points for brute force");
    }
    points
}

/// Every integer point of the box around (x − centre)ᵀW⁻¹(x − centre) ≤ `sq_radius`.
pub fn points_around(centre: &Vector, w: &Matrix, sq_radius: f64) -> Vec<Vector> {
    let reach = w.diagonal().map(|variance| (variance * sq_radius.max(0.0)).sqrt() + 1e-4);
    points_between(&(centre - &reach).map(f64::ceil), &(centre + &reach).map(f64::floor))
}

/// Checks that `found` holds distinct members of `feasible`, with its `count` least objective values.
#[track_caller]
pub fn assert_best_of(
    found: &Candidates,
    count: usize,
    feasible: &[Vector],
    objective: impl Fn(&Vector) -> f64,
) {
    let mut values: Vec<f64> = feasible.iter().map(&objective).collect();
    values.sort_by(f64::total_cmp);
    values.truncate(count);
    let outcome =
        if values.len() < count { ilsq::Outcome::FewerPoints } else { ilsq::Outcome::Complete };
    assert_eq!((found.outcome, found.points.ncols()), (outcome, values.len()));
    for (rank, &least) in values.iter().enumerate() {
        let point = found.points.column(rank).into_owned();
        assert!(feasible.contains(&point), "{point} is not feasible");
        assert!((0..rank).all(|earlier| found.points.column(earlier) != point), "{point} repeats");
        for value in [objective(&point), found.sq_norms[rank]] {
            assert!(
                (value - least).abs() <= 1e-9 * (1.0 + least),
                "rank {rank}: {value}, not {least}"
            );
        }
    }
}

#[track_caller]
pub fn assert_solves_quadratic(found: &Candidates, count: usize, w: &Matrix, x_hat: &Vector) {
    let inverse = w.clone().try_inverse().expect("nonsingular");
    let near = points_around(x_hat, w, found.sq_norms.max());
    assert_best_of(found, count, &near, |x| (x - x_hat).dot(&(&inverse * (x - x_hat))));
}

#[track_caller]
pub fn assert_solves_standard(found: &Candidates, count: usize, a: &Matrix, y: &Vector) {
    let w = a.tr_mul(a).try_inverse().expect("full rank");
    let x_hat = &w * a.tr_mul(y);
    let objective = |x: &Vector| (y - a * x).norm_squared();
    let near = points_around(&x_hat, &w, found.sq_norms.max() - objective(&x_hat));
    assert_best_of(found, count, &near, objective);
}
