//! Looks for a feasible point that a solver should have returned.

use super::dyadic::integer_rows;
use super::objective::{Objective, beside};
use super::search::{Found, OPEN, Range, Search, TooLarge};
use super::triangle::Triangle;
use super::{Matrix, Problem, Vector};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

const NODE_LIMIT: u64 = 20_000;

/// A feasible point that is not among `known` and costs at most `cost`, which may be infinite.
pub fn find(problem: &Problem, objective: &Objective, cost: f64, known: &[Vec<i64>]) -> Found {
    if cost < 0.0 {
        return Ok(None);
    }
    let n = problem.unknowns();
    let cost = cost.is_finite().then(|| objective.in_units(cost));
    let (mut ranges, mut sq_length) = (vec![OPEN; n], None);
    match problem {
        Problem::Box { a, y, lower, upper } => {
            // These casts saturate, which turns an infinite bound into an open end.
            ranges = (0..n).map(|j| (lower[j].ceil() as i64, upper[j].floor() as i64)).collect();
            if let Some(cost) = &cost {
                tighten(&mut ranges, a, y, cost);
            }
            if ranges.iter().any(|(low, high)| low > high) {
                return Ok(None);
            }
        }
        Problem::Ellipsoid { alpha, .. } => sq_length = Some(objective.square_in_units(*alpha)),
        _ => {}
    }
    let is_wanted = |x: &[i64]| {
        x.iter().zip(&ranges).all(|(x, (low, high))| (low..=high).contains(&x))
            && known.iter().all(|point| point != x)
    };
    let search = |triangle: &Triangle, ranges: &[Range]| {
        let (cost, sq_length) = (cost.as_ref(), sq_length.as_ref());
        Search { triangle, ranges, cost, sq_length, is_wanted: &is_wanted, nodes_left: NODE_LIMIT }
            .first_point()
    };

    // Only unknowns without any bound may be mixed, if the levels are to keep their ranges.
    let order = widest_first(&ranges, objective);
    let mut triangle = Triangle::new(objective, &order);
    let (free, independent) =
        (ranges.iter().filter(|&&range| range == OPEN).count(), triangle.independent_columns());
    triangle.reduce(free.min(independent));
    let mut level_ranges: Vec<Range> = order.iter().map(|&j| ranges[j]).collect();
    search(&triangle, &level_ranges).or_else(|TooLarge| {
        // Wide ranges hardly prune, so reduce their columns too, and test them at the leaves.
        let wide = level_ranges.iter().take_while(|(low, high)| high.abs_diff(*low) > 20).count();
        let mixed = wide.min(independent);
        if mixed <= free {
            return Err(TooLarge);
        }
        triangle.reduce(mixed);
        level_ranges[..mixed].fill(OPEN);
        search(&triangle, &level_ranges)
    })
}

/// The first levels are searched last, so they suit the unknowns with many values or short columns.
fn widest_first(ranges: &[Range], objective: &Objective) -> Vec<usize> {
    let mut order: Vec<usize> = (0..ranges.len()).collect();
    order.sort_by_key(|&j| {
        let width = ranges[j].1.abs_diff(ranges[j].0);
        (ranges[j] != OPEN, width <= 20, width == 0, &objective.gram[j][j])
    });
    order
}

/// Narrows the ranges by |y_i − a_i·x| ≤ √`cost`, which holds for each row by itself.
fn tighten(ranges: &mut [Range], a: &Matrix, y: &Vector, cost: &BigInt) {
    let (n, reach) = (ranges.len(), cost.sqrt());
    for (row, sign) in integer_rows(&beside(a, y)).0.iter().flat_map(|row| [(row, 1), (row, -1)]) {
        // Σ c_j x_j ≤ limit, and no term is less than its value at one end of its range.
        let c: Vec<BigInt> = row.iter().map(|entry| entry * sign).collect();
        let least_end = |j: usize| if c[j].is_positive() { ranges[j].0 } else { ranges[j].1 };
        let ends: Vec<(usize, i64)> =
            (0..n).filter(|&j| !c[j].is_zero()).map(|j| (j, least_end(j))).collect();
        if ends.iter().any(|&(_, end)| end == OPEN.0 || end == OPEN.1) {
            continue;
        }
        let slack = &c[n] + &reach - ends.iter().map(|&(j, end)| &c[j] * end).sum::<BigInt>();
        for (j, end) in ends {
            let Some(steps) = slack.div_floor(&c[j].abs()).to_i32().map(i64::from) else {
                continue;
            };
            if c[j].is_positive() {
                ranges[j].1 = ranges[j].1.min(end + steps);
            } else {
                ranges[j].0 = ranges[j].0.max(end - steps);
            }
        }
    }
}
