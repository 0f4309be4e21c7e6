//! Problems with bounds.

use super::draw::{Draw, has_independent_columns, permutation};
use super::system::System;
use super::{Matrix, Problem, Vector, matrices};

const OPEN: f64 = f64::INFINITY;

/// The bounds of one unknown.
type Range = fn(&mut Draw) -> (f64, f64);

const RANGES: [(&str, Range); 7] = [
    ("binary", |_| (0.0, 1.0)),
    ("0 to 3", |_| (0.0, 3.0)),
    ("narrow bounds", narrow),
    ("some unknowns fixed", |draw| if draw.one_in(3) { (2.0, 2.0) } else { narrow(draw) }),
    ("fractional bounds", |draw| (-draw.whole(0, 25) / 10.0, draw.whole(0, 25) / 10.0)),
    ("one-sided bounds", |draw| {
        let (low, high) = narrow(draw);
        draw.pick(&[(low, OPEN), (-OPEN, high), (-OPEN, OPEN), (low, high)])
    }),
    ("far bounds", |draw| {
        let ((low, high), far) = (narrow(draw), draw.pick(&[30.0, 1e3, 1e9]));
        draw.pick(&[(low, far), (-far, high), (-far, far), (low, high), (low, high)])
    }),
];

fn narrow(draw: &mut Draw) -> (f64, f64) {
    let low = draw.random.integer(3);
    (low, low + draw.whole(1, 4))
}

fn within(System { a, y, .. }: System, low: f64, high: f64) -> Problem {
    let (lower, upper) = (Vector::repeat(a.ncols(), low), Vector::repeat(a.ncols(), high));
    Problem::Box { a, y, lower, upper }
}

/// Any shape and rank, but the columns of the unknowns that lack a bound are independent.
pub fn mixture(draw: &mut Draw) -> Problem {
    let n = draw.pick(&[1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8]);
    let m = if draw.one_in(3) { draw.random.size(1, n) } else { n + draw.random.size(0, 2) };
    let (a, ranges) = draw.until(
        |draw| {
            let mut a = matrices::structured(draw, m, n);
            if draw.sometimes(3, "columns permuted") {
                a = a.select_columns(&permutation(n, &mut draw.random));
            }
            let range = draw.named(&RANGES);
            (a, (0..n).map(|_| range(draw)).collect::<Vec<_>>())
        },
        |(a, ranges)| {
            let open: Vec<usize> = (0..n).filter(|&j| ranges[j].1 - ranges[j].0 == OPEN).collect();
            has_independent_columns(&a.select_columns(&open))
        },
    );
    let mut lower = Vector::from_fn(n, |j, _| ranges[j].0);
    let mut upper = Vector::from_fn(n, |j, _| ranges[j].1);
    let overshoot = if draw.sometimes(4, "planted outside") { 2.0 } else { 0.0 };
    let mut planted = Vector::from_fn(n, |j, _| {
        let (low, high) = (lower[j].ceil().max(-7.0), upper[j].floor().min(7.0));
        low - overshoot + draw.whole(0, (high - low + 2.0 * overshoot) as usize)
    });
    if draw.sometimes(12, "far from the origin") {
        let shift = draw.random.integers(n, 9) * draw.pick(&[1e2, 1e5, 1e8]);
        (lower, upper, planted) = (lower + &shift, upper + &shift, planted + &shift);
    }
    let System { a, y, .. } = System::disguised(draw, a, planted);
    Problem::Box { a, y, lower, upper }
}

/// One row of integers up to 2·10⁹, which are often close to each other.
pub fn subset_sum(draw: &mut Draw) -> Problem {
    let n = draw.random.size(2, 11);
    let most = if n <= 5 { draw.pick(&[1, 2, 4]) } else { 1 };
    let largest = draw.pick(&[100, 1_000_000, 500_000_000, 1_000_000_000, 2_000_000_000]);
    let spread = draw.pick(&[5, 50, 5000, largest / 2, largest]).min(largest - 1);
    draw.note(format!("a subset sum of weights from {} to {largest}", largest - spread));
    let a = Matrix::from_fn(1, n, |_, _| draw.whole(largest - spread, largest));
    let planted = Vector::from_fn(n, |_, _| draw.whole(0, most));
    let miss = if draw.sometimes(3, "perhaps missed") { draw.random.integer(20) } else { 0.0 };
    within(System { y: (&a * &planted).add_scalar(miss), a, planted }, 0.0, most as f64)
}

/// A well-conditioned problem, and one more row that holds an equality which the box can meet.
pub fn heavy_row(draw: &mut Draw, weight: f64) -> Problem {
    let (n, most) = (draw.random.size(3, 6), draw.random.size(1, 4));
    let m = n + draw.random.size(0, 2);
    let a = draw.until(|draw| matrices::small_integers(draw, m, n), has_independent_columns);
    let planted = Vector::from_fn(n, |_, _| draw.whole(0, most));
    let mut system = System { a, y: draw.random.integers(m, 20), planted };
    if draw.sometimes(3, "Gaussian") {
        (system.a, system.y) = (draw.random.matrix(m, n) * 4.0, draw.random.vector(m) * 10.0);
    }
    system.add_heavy_row(draw, weight, 0.0);
    if draw.sometimes(2, "rows permuted") {
        system.permute_rows(draw);
    }
    within(system, 0.0, most as f64)
}

/// No entry is negative and no column is zero, so the rows imply the upper bounds.
pub fn portions(draw: &mut Draw) -> Problem {
    let (m, n) = (draw.random.size(1, 4), draw.random.size(2, 6));
    let (least, largest) = draw.pick(&[(0, 1), (0, 4), (0, 30), (3, 30)]);
    let unit = draw.pick(&[1.0, 1.0, 0.1]);
    draw.note(format!("portions of {least} to {largest} times {unit}"));
    let a = draw.until(
        |draw| Matrix::from_fn(m, n, |_, _| draw.whole(least, largest) * unit),
        |a| a.row_sum().min() > 0.0,
    );
    let planted = Vector::from_fn(n, |_, _| draw.pick(&[0.0, 0.0, 1.0, 2.0, 3.0]));
    within(System::around(draw, a, planted), 0.0, OPEN)
}

/// Differences of 12 to 30 unknowns, with a few one-sided bounds near the unconstrained solution.
pub fn bounded_differences(draw: &mut Draw) -> Problem {
    let (n, order) = (draw.pick(&[12, 14, 16, 16, 18, 20, 24, 30]), draw.pick(&[1, 2, 2, 2, 3]));
    draw.note(format!("differences of order {order}, a few one-sided bounds"));
    let a = matrices::difference_operator(n, order);
    let y = Vector::from_fn(n, |_, _| draw.random.integer(99) / 100.0);
    let free = a.solve_lower_triangular(&y.map(f64::round)).expect("a unit diagonal");
    let (mut lower, mut upper) = (Vector::repeat(n, -OPEN), Vector::repeat(n, OPEN));
    let first = draw.random.size(2, 6);
    for &j in &permutation(n, &mut draw.random)[..first] {
        let excess = draw.random.integer(3);
        if draw.one_in(2) {
            lower[j] = free[j] + excess;
        } else {
            upper[j] = free[j] - excess;
        }
    }
    Problem::Box { a, y, lower, upper }
}

/// A pattern of 12 to 30 independent columns, with any bounds.
pub fn long_pattern(draw: &mut Draw) -> Problem {
    type Pattern = fn(&mut Draw, usize) -> Matrix;
    const PATTERNS: [(&str, Pattern); 6] = [
        ("differences", |draw, n| matrices::difference_operator(n, draw.random.size(1, 2))),
        ("running sums", matrices::running_sums),
        ("channel", matrices::channel),
        ("blur", matrices::blur),
        ("blocks", matrices::blocks),
        ("sparse", |draw, n| matrices::sparse(draw, n + 2, n)),
    ];
    let n = draw.random.size(12, 30);
    let mut a = draw.until(|draw| draw.named(&PATTERNS)(draw, n), has_independent_columns);
    let range = draw.named(&RANGES);
    let ranges: Vec<_> = (0..n).map(|_| range(draw)).collect();
    let planted = Vector::from_fn(n, |j, _| {
        draw.random.integer(4).clamp(ranges[j].0.ceil(), ranges[j].1.floor())
    });
    let is_permuted = draw.sometimes(3, "rows and columns permuted");
    if is_permuted {
        a = a.select_columns(&permutation(n, &mut draw.random));
    }
    let y = &a * &planted + draw.random.vector(a.nrows()) * draw.pick(&[0.0, 0.1, 0.3, 0.6]);
    let mut system = System { a, y, planted };
    if is_permuted {
        system.permute_rows(draw);
    }
    let (lower, upper) =
        (Vector::from_fn(n, |j, _| ranges[j].0), Vector::from_fn(n, |j, _| ranges[j].1));
    Problem::Box { a: system.a, y: system.y, lower, upper }
}
