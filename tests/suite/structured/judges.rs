//! The oracle and the plain search, against brute force and against answers spoilt on purpose.

use crate::support::brute_force::points_between;
use crate::support::families::{self, Form, Problem};
use crate::support::oracle::{self, Claim, Verdict};
use crate::support::{Matrix, Vector, assert_close, plain_search, rows, vector};

fn judge(problem: &Problem, points: &[Vector], claim: Claim) -> Result<Verdict, String> {
    let costs: Vec<f64> = points.iter().map(|x| oracle::cost(problem, x.as_slice())).collect();
    oracle::judge(problem, &Matrix::from_columns(points), &costs, claim)
}

/// The feasible points within two steps of the origin, best first.
fn ranked_points(problem: &Problem) -> Vec<Vector> {
    let reach = Vector::repeat(problem.unknowns(), 2.0);
    let mut points = points_between(&-&reach, &reach);
    points.retain(|x| match problem {
        Problem::Box { lower, upper, .. } => (x - lower).min() >= 0.0 && (upper - x).min() >= 0.0,
        Problem::Ellipsoid { a, alpha, .. } => (a * x).norm() < 0.999_999 * alpha,
        _ => true,
    });
    // The bits of doubles that are not negative are in the order of their values.
    points.sort_by_cached_key(|x| oracle::cost(problem, x.as_slice()).to_bits());
    points
}

#[test]
fn the_oracle_finds_a_better_point_whenever_brute_force_does() {
    for form in Form::ALL {
        let mut caught = 0;
        for seed in 0..400 {
            let problem = families::small(form, seed).problem;
            let points = if problem.unknowns() <= 3 { ranked_points(&problem) } else { continue };
            let [best, second, ..] = points.as_slice() else { continue };
            let cost = |x: &Vector| oracle::cost(&problem, x.as_slice());
            if cost(second) - cost(best) > 2.0 * oracle::tie_width(&problem, second.as_slice()) {
                let verdict = judge(&problem, &points[1..2], Claim::Best(1));
                assert_ne!(verdict, Ok(Verdict::Right), "{form:?} {seed}");
                caught += usize::from(verdict.is_err());
            }
        }
        assert!(caught > 50, "{form:?}: {caught}");
    }
}

/// One point is taken out of a right answer, so that it is the only rival there is.
#[test]
fn the_oracle_misses_no_single_point_among_the_best() {
    for form in Form::ALL {
        let mut caught = 0;
        for seed in 0..300 {
            let problem = families::small(form, seed).problem;
            let (count, mut context) = (6, ilsq::Context::new());
            context.set_node_limit(10_000).unwrap();
            let Ok(found) = super::trial::solve(&mut context, &problem, count) else { continue };
            let mut points: Vec<Vector> = found.points.column_iter().map(Vector::from).collect();
            if points.len() < count
                || judge(&problem, &points, Claim::Best(count)) != Ok(Verdict::Right)
            {
                continue;
            }
            let (left_out, last) =
                (points.remove(seed as usize % (count - 1)), points[count - 2].as_slice());
            let lead = oracle::cost(&problem, last) - oracle::cost(&problem, left_out.as_slice());
            // A point on an ellipsoid's boundary is allowed, but is not demanded.
            let is_marginal = matches!(&problem, Problem::Ellipsoid { a, alpha, .. } if (a * &left_out).norm() > 0.999_999 * alpha);
            if lead > 2.0 * oracle::tie_width(&problem, last) && !is_marginal {
                assert!(
                    judge(&problem, &points, Claim::Best(count - 1)).is_err(),
                    "{form:?} {seed}"
                );
                caught += 1;
            }
        }
        assert!(caught > 80, "{form:?}: {caught}");
    }
}

#[test]
fn the_oracles_objectives_are_those_of_the_definitions() {
    let (a, y) = (rows(&[[2.0, 0.1], [-1.0, 3.0], [0.5, 0.7]]), vector(&[0.3, 4.0, -1.5]));
    let (x, real) = (vector(&[2.0, -1.0]), rows(&[[1.0], [0.2], [-3.0]]));
    let (w, x_hat, residual) = (a.tr_mul(&a), vector(&[0.4, 7.25]), &y - &a * &x);
    let (error, along) = (&x - &x_hat, real.normalize().dot(&residual));
    for (expected, problem) in [
        (residual.norm_squared(), Problem::Standard { a: a.clone(), y: y.clone() }),
        (residual.norm_squared() - along * along, Problem::Mixed { real, a, y }),
        (error.dot(&w.clone().cholesky().unwrap().solve(&error)), Problem::Quadratic { w, x_hat }),
    ] {
        assert_close(oracle::cost(&problem, x.as_slice()), expected, 1e-13);
    }
}

#[test]
fn each_kind_of_fault_is_named() {
    let (lower, upper) = (vector(&[0.0]), vector(&[2.0]));
    let problem = Problem::Box { a: rows(&[[2.0]]), y: vector(&[0.5]), lower, upper };
    let cases: [(&[f64], &[f64], Claim, &str); 8] = [
        (&[0.0], &[0.25], Claim::Best(2), "wrong number"),
        (&[0.25], &[0.0], Claim::Unproved, "not integers"),
        (&[0.0, 0.0], &[0.25, 0.25], Claim::Unproved, "repeated"),
        (&[-1.0], &[6.25], Claim::Unproved, "infeasible"),
        (&[1.0, 0.0], &[2.25, 0.25], Claim::Unproved, "norms out of order"),
        (&[0.0], &[0.250_000_01], Claim::Unproved, "wrong norm"),
        (&[0.0, 2.0], &[0.25, 12.25], Claim::Best(2), "not optimal"),
        (&[0.0, 1.0], &[0.25, 2.25], Claim::FewerThan(4), "a feasible point is missing"),
    ];
    for (points, sq_norms, claim, kind) in cases {
        let points = Matrix::from_row_slice(1, points.len(), points);
        let fault = oracle::check(&problem, &points, sq_norms, claim).unwrap_err();
        assert!(fault.starts_with(kind), "{fault}");
    }
    assert_eq!(plain_search::judge(&problem, &rows(&[[0.0, 1.0]])), Ok(Verdict::Right));
    assert!(plain_search::judge(&problem, &rows(&[[0.0, 2.0]])).is_err());
}
