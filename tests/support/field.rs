//! Recorded float solutions with a known position, and how well a decision rule does on them.

use super::recorded::doubles;
use super::sky::{Epoch, FloatModel};
use super::{Matrix, Vector};
use ilsq::{Context, Decision, Ranking, Resolution};

pub struct FieldEpoch {
    /// Its position is east, north and up from the truth, in metres.
    pub epoch: Epoch,
    pub satellites: Vec<i32>,
    pub elevations: Vec<f64>,
}

impl FieldEpoch {
    pub fn resolve(&self, context: &mut Context, ranked: bool) -> Resolution {
        let (float, ranking) = (
            self.epoch.float(),
            Ranking { quality: &self.elevations, groups: Some(&self.satellites) },
        );
        if ranked { context.resolve_ranked(float, ranking) } else { context.resolve(float) }
            .expect("resolved")
    }
}

pub fn load(file: &str) -> Option<Vec<FieldEpoch>> {
    read(&format!("field/{file}"))
}

/// Records are n, x̂, W's lower triangle by columns, b̂, Q_b, Q_bx, satellites and elevations.
fn read(path: &str) -> Option<Vec<FieldEpoch>> {
    let (mut values, mut epochs) = (doubles(path)?, Vec::new());
    while let Some(n) = values.next() {
        let n = n as usize;
        let x_hat = Vector::from_iterator(n, values.by_ref().take(n));
        let mut w = Matrix::zeros(n, n);
        for (i, j) in (0..n).flat_map(|j| (j..n).map(move |i| (i, j))) {
            w[(i, j)] = values.next().expect("a whole record");
        }
        w.fill_upper_triangle_with_lower_triangle();
        let b_hat = Vector::from_iterator(3, values.by_ref().take(3));
        let q_b = Matrix::from_iterator(3, 3, values.by_ref().take(9));
        let q_bx = Matrix::from_iterator(3, n, values.by_ref().take(3 * n));
        let satellites = values.by_ref().take(n).map(|it| it as i32).collect();
        let elevations = values.by_ref().take(n).collect();
        let model = FloatModel { q_b, q_bx, w, joint: Matrix::zeros(0, 0) };
        epochs.push(FieldEpoch { epoch: Epoch { model, b_hat, x_hat }, satellites, elevations });
    }
    Some(epochs)
}

/// The four variants of the log `car` or `beidou`.
pub fn load_log(log: &str) -> Option<Vec<FieldEpoch>> {
    let most = if log == "car" { "2f" } else { "3f" };
    let files = ["1f", most]
        .map(|bands| ["inst", "cont"].map(|filter| format!("field/{log}_{bands}_{filter}")));
    load_all(files.as_flattened())
}

/// The epochs of several files, each named with its folder.
pub fn load_all(paths: &[impl AsRef<str>]) -> Option<Vec<FieldEpoch>> {
    let logs: Option<Vec<_>> = paths.iter().map(|path| read(path.as_ref())).collect();
    Some(logs?.into_iter().flatten().collect())
}

/// Whether the horizontal 95% ellipse, with `added` to both variances, holds the true position.
pub fn holds_truth(resolved: &Resolution, added: f64) -> bool {
    let error = resolved.solution.b.rows(0, 2);
    let covariance = resolved.solution.q_b.view((0, 0), (2, 2)) + Matrix::identity(2, 2) * added;
    error.dot(&(covariance.try_inverse().expect("definite") * error)) <= -2.0 * 0.05_f64.ln()
}

/// Shares of all the epochs.
#[derive(Debug, Default)]
pub struct Score {
    /// Centimetre fixes within 10 cm of the truth, and beyond.
    pub right: f64,
    pub wrong: f64,
    /// The full and the partial fixes, and those of them whose ellipse holds the truth.
    pub fixes: [f64; 2],
    pub held: [f64; 2],
}

impl Score {
    pub fn count_centimetre_fix(&mut self, b: &Vector, share: f64) {
        *(if b.rows(0, 2).norm() <= 0.1 { &mut self.right } else { &mut self.wrong }) += share;
    }

    /// A centimetre fix is a full one, or a partial one with a horizontal deviation of at most 5 cm.
    pub fn of(epochs: &[FieldEpoch], context: &mut Context, ranked: bool) -> Self {
        let (mut score, share) = (Self::default(), 1.0 / epochs.len() as f64);
        for resolved in
            epochs.iter().map(|it| it.resolve(context, ranked)).filter(|it| it.fixed > 0)
        {
            let (partial, q) = (resolved.decision == Decision::Partial, &resolved.solution.q_b);
            if !partial || (q[(0, 0)] + q[(1, 1)]).sqrt() <= 0.05 {
                score.count_centimetre_fix(&resolved.solution.b, share);
            }
            score.fixes[usize::from(partial)] += share;
            // The truth itself is known to about a centimetre.
            score.held[usize::from(partial)] += share * f64::from(holds_truth(&resolved, 1e-4));
        }
        score
    }

    pub fn coverage(&self) -> [f64; 2] {
        [0, 1].map(|kind| self.held[kind] / self.fixes[kind])
    }
}
