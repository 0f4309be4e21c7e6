//! Judges a solver's answer in exact arithmetic, with no code of the library's.
//!
//! Every double is an integer times a power of two, so each objective is a quadratic in big
//! integers. An answer is optimal if no feasible point outside it beats its worst by more than a tie.

mod dyadic;
mod objective;
mod rival;
mod search;
mod triangle;

use super::families::{Form, Problem};
use super::{Matrix, Vector};
use objective::Objective;
use search::TooLarge;

/// Objectives that agree to this share are a tie.
const TIE: f64 = 1e-9;

/// A point within 10⁻¹¹ of the boundary is inside. The rest is for the rounding of that test.
const BOUNDARY: f64 = 2e-11;

/// What a solver says of its points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// Only that they are feasible, and have these norms.
    Unproved,
    /// They are the best, and this many were asked for.
    Best(usize),
    /// No others are feasible, though this many were asked for.
    FewerThan(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Right,
    /// Nothing is wrong with the points, but the search for better ones gave up.
    TooLarge,
}

/// Like `judge`, for a caller that need not know whether the problem was too large.
pub fn check(
    problem: &Problem,
    points: &Matrix,
    sq_norms: &[f64],
    claim: Claim,
) -> Result<(), String> {
    judge(problem, points, sq_norms, claim).map(drop)
}

/// Checks the columns of `points` and their norms. An error is the kind of fault, a colon and the
/// details.
pub fn judge(
    problem: &Problem,
    points: &Matrix,
    sq_norms: &[f64],
    claim: Claim,
) -> Result<Verdict, String> {
    let found = points.ncols();
    let is_counted_right = match claim {
        Claim::Unproved => true,
        Claim::Best(count) => found == count,
        Claim::FewerThan(count) => found < count,
    };
    if !is_counted_right || sq_norms.len() != found || points.nrows() != problem.unknowns() {
        return Err(format!("wrong number of points: {found} for {claim:?}"));
    }
    let objective = Objective::of(problem).ok_or("no objective: the matrix is singular")?;
    let points = distinct_integers(points)?;
    if let Some(x) = points.iter().find(|x| !is_feasible(problem, &objective, x)) {
        return Err(format!("infeasible: {x:?}"));
    }
    if !sq_norms.is_sorted() {
        return Err(format!("norms out of order: {sq_norms:?}"));
    }
    let accuracy =
        if matches!(problem.form(), Form::Quadratic | Form::Mixed) { 1e-6 } else { 1e-9 };
    // A point that costs less than this beats one of those so far.
    let mut to_beat = f64::NEG_INFINITY;
    for (x, &sq_norm) in points.iter().zip(sq_norms) {
        let (cost, allowance) = (objective.at(x), allowance(problem, x));
        if !((sq_norm - cost).abs() <= accuracy * cost + allowance) {
            return Err(format!("wrong norm: {x:?} costs {cost:?}, not {sq_norm:?}"));
        }
        if claim != Claim::Unproved && cost < to_beat {
            return Err(format!("points out of order: {x:?} costs only {cost:?}"));
        }
        to_beat = to_beat.max((cost * (1.0 - TIE) - allowance).next_down());
    }
    let (fault, limit) = match claim {
        Claim::Unproved => return Ok(Verdict::Right),
        Claim::Best(_) => ("not optimal", to_beat),
        Claim::FewerThan(_) => ("a feasible point is missing", f64::INFINITY),
    };
    match rival::find(problem, &objective, limit, &points) {
        Ok(None) => Ok(Verdict::Right),
        Err(TooLarge) => Ok(Verdict::TooLarge),
        Ok(Some(x)) => {
            // The rival is confirmed without the factors, so a fault of the search cannot accuse.
            let cost = objective.at(&x);
            assert!(cost <= limit * (1.0 + 1e-14) && is_feasible(problem, &objective, &x));
            Err(format!("{fault}: {x:?} costs {cost:?}"))
        }
    }
}

/// The objective of an integer point, to a few units in the last place.
pub fn cost(problem: &Problem, x: &[f64]) -> f64 {
    Objective::of(problem).expect("a regular matrix").at(&integers(x).expect("integers"))
}

/// By how much another point must cost less than x to be better.
pub fn tie_width(problem: &Problem, x: &[f64]) -> f64 {
    TIE * cost(problem, x) + allowance(problem, &integers(x).expect("integers"))
}

/// What rounding leaves of an exact fit. A row of integers leaves nothing, unless real unknowns
/// take part in the fit.
fn allowance(problem: &Problem, x: &[i64]) -> f64 {
    let Some((a, y)) = problem.design() else { return 0.0 };
    let x = Vector::from_fn(x.len(), |j, _| x[j] as f64);
    let mut terms = a.abs() * x.abs();
    if let Problem::Mixed { real, .. } = problem {
        // Only the sizes of the real unknowns matter, so doubles will do.
        let (q, r) = real.clone().qr().unpack();
        let reals = r.solve_upper_triangular(&q.tr_mul(&(y - a * x)));
        terms += reals.map_or_else(|| y.abs(), |reals| real.abs() * reals.abs());
    } else {
        let is_whole = |&i: &usize| a.row(i).iter().chain([&y[i]]).all(|it| it.fract() == 0.0);
        (0..y.len()).filter(is_whole).for_each(|i| terms[i] = 0.0);
    }
    (terms * f64::EPSILON).norm_squared()
}

fn integers(x: &[f64]) -> Option<Vec<i64>> {
    x.iter().map(|&x| (x.fract() == 0.0 && x.abs() <= 2_f64.powi(53)).then_some(x as i64)).collect()
}

fn distinct_integers(points: &Matrix) -> Result<Vec<Vec<i64>>, String> {
    let mut seen = Vec::new();
    for column in points.as_slice().chunks(points.nrows()) {
        let point = integers(column).ok_or_else(|| format!("not integers: {column:?}"))?;
        if seen.contains(&point) {
            return Err(format!("repeated: {point:?}"));
        }
        seen.push(point);
    }
    Ok(seen)
}

fn is_feasible(problem: &Problem, objective: &Objective, x: &[i64]) -> bool {
    match problem {
        Problem::Box { lower, upper, .. } => {
            x.iter().enumerate().all(|(j, &x)| (lower[j]..=upper[j]).contains(&(x as f64)))
        }
        Problem::Ellipsoid { alpha, .. } => {
            objective.sq_length(x) <= objective.square_in_units(alpha * (1.0 + BOUNDARY))
        }
        _ => true,
    }
}
