//! A simulated short-baseline GNSS model: double differences of code and phase under a random sky.

use super::random::Random;
use super::{Matrix, Vector};

/// GPS L1, L2 and L5, in metres.
const WAVELENGTHS: [f64; 3] = [0.190_293_67, 0.244_210_21, 0.254_828_05];

#[derive(Clone, Copy)]
pub struct Sky {
    pub satellites: usize,
    pub frequencies: usize,
    /// Standard deviations at the zenith, undifferenced, in metres.
    pub code_sigma: f64,
    pub phase_sigma: f64,
    /// Of the ionospheric delay that differencing leaves; zero for a very short baseline.
    pub ionosphere_sigma: f64,
}

/// The covariances of a float solution: three baseline components b, and the ambiguities.
pub struct FloatModel {
    pub q_b: Matrix,
    pub q_bx: Matrix,
    pub w: Matrix,
    /// Of b and the ambiguities together.
    pub joint: Matrix,
}

impl FloatModel {
    pub fn scaled(self, factor: f64) -> Self {
        let Self { q_b, q_bx, w, joint } = self;
        Self { q_b: q_b * factor, q_bx: q_bx * factor, w: w * factor, joint: joint * factor }
    }
}

/// A float solution. A simulated one is drawn around a zero baseline and zero ambiguities.
pub struct Epoch {
    pub model: FloatModel,
    pub b_hat: Vector,
    pub x_hat: Vector,
}

impl Epoch {
    pub fn new(model: FloatModel, random: &mut Random) -> Self {
        Self::with_errors(model, 1.0, random)
    }

    /// With errors `times` as large as the model claims.
    pub fn with_errors(model: FloatModel, times: f64, random: &mut Random) -> Self {
        let noise = random.noise(&model.joint) * times;
        Self { b_hat: noise.rows(0, 3).into(), x_hat: noise.rows_range(3..).into(), model }
    }

    pub fn float(&self) -> ilsq::FloatSolution<'_> {
        let FloatModel { q_b, q_bx, w, .. } = &self.model;
        ilsq::FloatSolution { w, x_hat: &self.x_hat, b_hat: &self.b_hat, q_b, q_bx }
    }
}

impl Sky {
    pub fn typical(satellites: usize, frequencies: usize) -> Self {
        Self { satellites, frequencies, code_sigma: 0.3, phase_sigma: 0.003, ionosphere_sigma: 0.0 }
    }

    pub fn model(self, random: &mut Random) -> FloatModel {
        let (pairs, bands) = (self.satellites - 1, self.frequencies);
        let mut directions = Matrix::zeros(self.satellites, 3);
        let mut variances = Vector::zeros(self.satellites);
        for s in 0..self.satellites {
            // The reference satellite is a high one.
            let up = random.uniform(if s == 0 { 0.85 } else { 0.17 }, 1.0);
            let (azimuth, level) =
                (random.uniform(0.0, std::f64::consts::TAU), (1.0 - up * up).sqrt());
            directions.row_mut(s).copy_from_slice(&[
                level * azimuth.sin(),
                level * azimuth.cos(),
                up,
            ]);
            variances[s] = 1.0 + 1.0 / (up * up);
        }
        let difference = Matrix::from_fn(pairs, self.satellites, |i, s| {
            f64::from(s == i + 1) - f64::from(s == 0)
        });
        let geometry = &difference * directions;
        let shape = &difference * Matrix::from_diagonal(&variances) * difference.transpose();

        // Observations: code on each band, then phase on each band.
        let n = pairs * bands;
        let mut design = Matrix::zeros(2 * n, 3 + n);
        let delay = |block: usize| {
            (WAVELENGTHS[block % bands] / WAVELENGTHS[0]).powi(2)
                * if block < bands { 1.0 } else { -1.0 }
        };
        let blocks = Matrix::from_fn(2 * bands, 2 * bands, |i, j| {
            let noise = if i < bands { self.code_sigma } else { self.phase_sigma };
            f64::from(i == j) * noise * noise + delay(i) * delay(j) * self.ionosphere_sigma.powi(2)
        });
        for block in 0..2 * bands {
            design.view_mut((block * pairs, 0), (pairs, 3)).copy_from(&geometry);
        }
        (0..n).for_each(|i| design[(n + i, 3 + i)] = WAVELENGTHS[i / pairs]);

        let root = blocks.kronecker(&shape).cholesky().expect("positive definite").l();
        let r = root.solve_lower_triangular(&design).expect("nonsingular").qr().r();
        let inverse = r.try_inverse().expect("observable");
        let joint = &inverse * inverse.transpose();
        let part = |start, shape| joint.view(start, shape).into_owned();
        FloatModel {
            q_b: part((0, 0), (3, 3)),
            q_bx: part((0, 3), (3, n)),
            w: part((3, 3), (n, n)),
            joint,
        }
    }

    /// W, and a float solution drawn around large integers.
    pub fn epoch(self, random: &mut Random) -> (Matrix, Vector) {
        let w = self.model(random).w;
        let x_hat = random.integers(w.nrows(), 1_000_000) + random.noise(&w);
        (w, x_hat)
    }
}

/// I + 1: the covariance of n differences against one reference, each of unit variance.
pub fn differenced(n: usize) -> Matrix {
    Matrix::identity(n, n).add_scalar(1.0)
}

/// W and x̂ of `baselines` baselines from one station, with 30 ambiguities each, and the true integers.
pub fn network(baselines: usize, epochs: f64, random: &mut Random) -> (Matrix, Vector, Vector) {
    let one = Sky { ionosphere_sigma: 0.02, ..Sky::typical(16, 2) }.model(random).w / epochs;
    let between = differenced(baselines) / 2.0;
    let [root, shared] = [&one, &between].map(|it| it.clone().cholesky().expect("definite").l());
    let noise = root * random.matrix(30, baselines) * shared.transpose();
    let truth = random.integers(30 * baselines, 1000);
    (between.kronecker(&one), &truth + Vector::from_column_slice(noise.as_slice()), truth)
}
