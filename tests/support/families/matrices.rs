//! Matrices with zeros, ties and patterns.

use super::Matrix;
use super::draw::{Draw, permutation};

/// Makes a matrix of n columns. A kind with a shape of its own ignores the number of rows.
type Kind = fn(&mut Draw, usize, usize) -> Matrix;

const KINDS: [(&str, Kind); 12] = [
    ("differences", |draw, _, n| differences(draw, n)),
    ("running sums", |draw, _, n| running_sums(draw, n)),
    ("channel", |draw, _, n| channel(draw, n)),
    ("blur", |draw, _, n| blur(draw, n)),
    ("blocks", |draw, _, n| blocks(draw, n)),
    ("diagonal", |draw, _, n| Matrix::from_diagonal(&draw.random.vector(n))),
    ("sparse", sparse),
    ("zeros and ones", |draw, m, n| Matrix::from_fn(m, n, |_, _| draw.whole(0, 1))),
    ("signs", |draw, m, n| Matrix::from_fn(m, n, |_, _| draw.random.integer(1))),
    ("small integers", small_integers),
    ("tenths", |draw, m, n| Matrix::from_fn(m, n, |_, _| draw.random.integer(20) / 10.0)),
    ("Gaussian", |draw, m, n| draw.random.matrix(m, n)),
];

/// A matrix of n columns and about m rows, of any rank.
pub fn structured(draw: &mut Draw, m: usize, n: usize) -> Matrix {
    let mut a = draw.named(&KINDS)(draw, m, n);
    if m < n && a.nrows() > m && draw.sometimes(2, "rows left out") {
        a = a.select_rows(&permutation(a.nrows(), &mut draw.random)[..m]);
    }
    if n > 1 {
        let pair = permutation(n, &mut draw.random);
        if draw.sometimes(10, "a repeated column") {
            a.set_column(pair[0], &(a.column(pair[1]) * draw.pick(&[1.0, 1.0, -1.0, 2.0])));
        } else if draw.sometimes(10, "nearly equal columns") {
            let gap = draw.pick(&[1e-2, 1e-4, 1e-6, 1e-8, 1e-10]);
            a.set_column(pair[0], &(a.column(pair[1]) + draw.random.vector(a.nrows()) * gap));
        }
    }
    if draw.sometimes(14, "a zero column") {
        a.column_mut(draw.index(n)).fill(0.0);
    }
    if draw.sometimes(14, "a zero row") {
        let row = draw.index(a.nrows() + 1);
        a = a.insert_row(row, 0.0);
    }
    a
}

pub fn small_integers(draw: &mut Draw, m: usize, n: usize) -> Matrix {
    let largest = draw.pick(&[2, 4, 9]);
    Matrix::from_fn(m, n, |_, _| draw.random.integer(largest))
}

/// (I − S)^`order`, where S is the subdiagonal of ones.
pub fn difference_operator(n: usize, order: usize) -> Matrix {
    let first = Matrix::from_fn(n, n, |i, j| f64::from(i == j) - f64::from(i == j + 1));
    (1..order).fold(first.clone(), |power, _| power * &first)
}

/// A difference operator, alone or as the penalty of a smoother.
fn differences(draw: &mut Draw, n: usize) -> Matrix {
    let operator = difference_operator(n, draw.random.size(1, 3));
    if !draw.sometimes(3, "over a multiple of I") {
        return operator;
    }
    let weight = draw.pick(&[0.1, 0.5, 1.0, 3.0]);
    Matrix::from_fn(
        2 * n,
        n,
        |i, j| if i < n { operator[(i, j)] } else { weight * f64::from(i == n + j) },
    )
}

pub fn running_sums(draw: &mut Draw, n: usize) -> Matrix {
    let sums = Matrix::from_fn(n, n, |i, j| f64::from(i >= j));
    if draw.sometimes(3, "twice") { &sums * &sums } else { sums }
}

fn convolution(taps: &[f64], m: usize, n: usize) -> Matrix {
    Matrix::from_fn(m, n, |i, j| *i.checked_sub(j).and_then(|lag| taps.get(lag)).unwrap_or(&0.0))
}

pub fn channel(draw: &mut Draw, n: usize) -> Matrix {
    let len = draw.random.size(2, 4);
    let taps = if draw.one_in(2) { draw.random.integers(len, 3) } else { draw.random.vector(len) };
    let tail = if draw.sometimes(4, "without its tail") { 0 } else { len - 1 };
    convolution(taps.as_slice(), n + tail, n)
}

pub fn blur(draw: &mut Draw, n: usize) -> Matrix {
    let taps: [&[f64]; 4] = [
        &[1.0, 1.0, 1.0],
        &[0.25, 0.5, 0.25],
        &[1.0, 4.0, 6.0, 4.0, 1.0],
        &[0.06, 0.24, 0.4, 0.24, 0.06],
    ];
    let taps = draw.pick(&taps);
    convolution(taps, n + taps.len() - 1, n)
}

pub fn blocks(draw: &mut Draw, n: usize) -> Matrix {
    let (mut a, are_integers) = (Matrix::zeros(0, 0), draw.one_in(2));
    while a.ncols() < n {
        let (corner, width) = (a.shape(), draw.random.size(1, 4).min(n - a.ncols()));
        let height = (width + draw.pick(&[0, 1, 1, 1, 2]) - 1).max(1);
        let block = match are_integers {
            true => small_integers(draw, height, width),
            false => draw.random.matrix(height, width),
        };
        a = a.resize(corner.0 + height, corner.1 + width, 0.0);
        a.view_mut(corner, block.shape()).copy_from(&block);
    }
    a
}

/// About two entries a column beside the diagonal.
pub fn sparse(draw: &mut Draw, m: usize, n: usize) -> Matrix {
    let are_integers = draw.one_in(2);
    Matrix::from_fn(m, n, |i, j| match i == j || draw.one_in(m / 2 + 2) {
        true if are_integers => draw.whole(1, 5) * draw.pick(&[-1.0, 1.0]),
        true => draw.random.normal(),
        false => 0.0,
    })
}
