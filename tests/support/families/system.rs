//! A and y around a planted point, and the changes that spread their scales.

use super::draw::{Draw, permutation};
use super::{Matrix, Vector};

pub struct System {
    pub a: Matrix,
    pub y: Vector,
    /// The integer point from which y was made. It need not be the best one.
    pub planted: Vector,
}

type Target = fn(&mut Draw, &Matrix, &Vector) -> Vector;

const TARGETS: [(&str, Target); 9] = [
    ("an exact fit", |_, a, x| a * x),
    ("faint noise", |draw, a, x| a * x + draw.random.vector(a.nrows()) * draw.pick(&[1e-3, 1e-8])),
    ("noise", |draw, a, x| a * x + draw.random.vector(a.nrows()) * 0.4),
    ("loud noise", |draw, a, x| a * x + draw.random.vector(a.nrows()) * 2.0),
    ("noise in integers", |draw, a, x| a * x + draw.random.integers(a.nrows(), 3)),
    ("noise in halves", |draw, a, x| a * x + draw.random.integers(a.nrows(), 3) / 2.0),
    ("a half-integer solution", |draw, a, x| a * (x + draw.random.integers(x.len(), 1) / 2.0)),
    ("a real solution", |draw, a, x| a * (x + draw.random.vector(x.len()))),
    ("a distant target", |draw, a, x| a * x + draw.random.integers(a.nrows(), 30)),
];

impl System {
    pub fn around(draw: &mut Draw, a: Matrix, planted: Vector) -> Self {
        Self { y: draw.named(&TARGETS)(draw, &a, &planted), a, planted }
    }

    /// Like `around`, with any mixture of scales, heavy rows and orders of the rows.
    pub fn disguised(draw: &mut Draw, mut a: Matrix, planted: Vector) -> Self {
        if draw.one_in(7) {
            let scales = scales(draw, "columns", a.ncols());
            a *= Matrix::from_diagonal(&scales);
        }
        let mut system = Self::around(draw, a, planted);
        if draw.one_in(7) {
            let scales = Matrix::from_diagonal(&scales(draw, "rows", system.y.len()));
            (system.a, system.y) = (&scales * system.a, &scales * system.y);
        }
        if draw.one_in(5) {
            for _ in 0..draw.pick(&[1, 1, 1, 2, 3]) {
                let weight = 10_f64.powi(draw.random.size(3, 14) as i32);
                let miss = draw.pick(&[0.0, 0.0, 0.0, 0.0, 0.0, 0.5, 0.3, 40.0]);
                system.add_heavy_row(draw, weight, miss);
            }
        }
        if draw.sometimes(3, "rows permuted") {
            system.permute_rows(draw);
        }
        system
    }

    /// Adds an equation in small integers times `weight`, which the planted point misses by `miss`.
    pub fn add_heavy_row(&mut self, draw: &mut Draw, weight: f64, miss: f64) {
        let (m, n) = self.a.shape();
        let coefficients = match draw.index(3) {
            0 => Vector::repeat(n, 1.0),
            1 => Vector::from_fn(n, |_, _| draw.whole(0, 1)),
            _ => draw.random.integers(n, 3),
        };
        draw.note(format!("a row of weight {weight:e} missed by {miss}"));
        self.a.resize_vertically_mut(m + 1, 0.0);
        self.a.set_row(m, &(coefficients.transpose() * weight));
        self.y = self.y.push((coefficients.dot(&self.planted) + miss) * weight);
    }

    pub fn permute_rows(&mut self, draw: &mut Draw) {
        let order = permutation(self.y.len(), &mut draw.random);
        (self.a, self.y) = (self.a.select_rows(&order), self.y.select_rows(&order));
    }
}

/// Factors over as many as 15 decades: powers of two, powers of ten, or any.
pub fn scales(draw: &mut Draw, what: &str, len: usize) -> Vector {
    let (decades, style) = (draw.pick(&[3.0, 6.0, 10.0, 15.0]), draw.index(3));
    let least = -decades * draw.pick(&[0.0, 0.5, 1.0]);
    draw.note(format!("{what} scaled over {decades} decades"));
    Vector::from_fn(len, |_, _| {
        let scale = 10_f64.powf(draw.random.uniform(least, least + decades));
        [scale.log2().round().exp2(), 10_f64.powi(scale.log10().round() as i32), scale][style]
    })
}
