//! Changes of a problem that are exact in doubles leave the cost of its best points alone.

use super::trial::{Family, Trial};
use crate::support::families::{Form, Problem, permutation};
use crate::support::random::Random;
use crate::support::{Matrix, Vector, oracle};
use ilsq::Outcome;

/// The new unknowns are `columns`ᵀ·x + `shift`, and the new rows are `rows` times the old ones.
/// Both matrices are permutations with signs, and `rows` is multiplied by `scale` as well.
struct Change {
    rows: Matrix,
    columns: Matrix,
    shift: Vector,
    scale: f64,
}

fn signed_permutation(len: usize, random: &mut Random) -> Matrix {
    let signs = Vector::from_fn(len, |_, _| [-1.0, 1.0][random.size(0, 1)]);
    Matrix::from_diagonal(&signs).select_columns(&permutation(len, random))
}

/// Whether a shift by small integers rounds nothing, and moves the constraint along.
fn can_shift(problem: &Problem) -> bool {
    let is_short = |entry: &f64| entry.abs() < 1e10 && (entry * 256.0).fract() == 0.0;
    match problem {
        Problem::Quadratic { x_hat, .. } => x_hat.iter().all(is_short),
        Problem::Ellipsoid { .. } => false,
        _ => problem.design().is_some_and(|(a, y)| a.iter().chain(y).all(is_short)),
    }
}

impl Change {
    fn draw(problem: &Problem, random: &mut Random) -> Self {
        let (m, n) = (problem.design().map_or(0, |(a, _)| a.nrows()), problem.unknowns());
        let scale = random.integer(40).exp2();
        Self {
            rows: signed_permutation(m, random) * scale,
            columns: signed_permutation(n, random),
            shift: random.integers(n, if can_shift(problem) { 100 } else { 0 }),
            scale,
        }
    }

    fn applied_to(&self, problem: &Problem) -> Problem {
        let Self { rows, columns, shift, scale } = self;
        let design = |a: &Matrix, y: &Vector| {
            let a = rows * a * columns;
            let y = rows * y + &a * shift;
            (a, y)
        };
        match problem {
            Problem::Box { a, y, lower, upper } => {
                let ((a, y), mut ends) = (design(a, y), (lower.clone(), upper.clone()));
                for (new, column) in columns.column_iter().enumerate() {
                    let old = column.iamax();
                    let [from, to] = [lower[old].ceil(), upper[old].floor()]
                        .map(|end| end * column[old] + shift[new]);
                    (ends.0[new], ends.1[new]) = (from.min(to), from.max(to));
                }
                Problem::Box { a, y, lower: ends.0, upper: ends.1 }
            }
            Problem::Standard { a, y } => {
                let (a, y) = design(a, y);
                Problem::Standard { a, y }
            }
            Problem::Quadratic { w, x_hat } => Problem::Quadratic {
                w: columns.tr_mul(w) * columns / (scale * scale),
                x_hat: columns.tr_mul(x_hat) + shift,
            },
            Problem::Ellipsoid { a, y, alpha } => {
                let (a, y) = design(a, y);
                Problem::Ellipsoid { a, y, alpha: alpha * scale }
            }
            Problem::Mixed { real, a, y } => {
                let (a, y) = design(a, y);
                Problem::Mixed { real: rows * real, a, y }
            }
        }
    }
}

/// Whether both the problem and a changed one were proved, so that they could be compared.
fn compare(family: Family, seed: u64) -> bool {
    let trial = Trial::run(family, seed);
    let Some(found) = trial.proved() else { return false };
    let problem = &trial.drawn.problem;
    let change = Change::draw(problem, &mut Random::new(seed));
    let changed = change.applied_to(problem);
    let Ok(other) = trial.settings.solve(&changed) else { return false };
    if !matches!(other.outcome, Outcome::Complete | Outcome::FewerPoints) {
        return false;
    }
    assert_eq!(found.points.ncols(), other.points.ncols(), "{trial}changed to\n{changed}");
    for (x, z) in found.points.column_iter().zip(other.points.column_iter()) {
        let (x, z, sq_scale) = (x.as_slice(), z.as_slice(), change.scale.powi(2));
        let (before, after) = (oracle::cost(problem, x), oracle::cost(&changed, z) / sq_scale);
        let tie = oracle::tie_width(problem, x) + oracle::tie_width(&changed, z) / sq_scale;
        assert!(
            (before - after).abs() <= tie,
            "{trial}changed to\n{changed}{z:?} costs {after}, not {before}"
        );
    }
    true
}

#[test]
fn orders_signs_shifts_and_powers_of_two_leave_the_costs_alone() {
    let small = Form::ALL.map(|form| (Family::Small(form), 600));
    for (family, problems) in small.into_iter().chain([(Family::Long, 200)]) {
        let compared = (0..problems).filter(|&seed| compare(family, seed)).count();
        assert!(compared as u64 > problems / 2, "{family:?}: {compared}");
    }
}
