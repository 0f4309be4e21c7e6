//! Small computations on factors: their product, a radius to search within, and a QR of any shape.

use super::quadratic::load_factor;
use crate::engine::Engine;
use crate::error::{Result, check_count, check_unknowns, require};
use crate::linalg::factor::Factor;
use crate::linalg::qr::Qr;
use crate::linalg::scalar::{round, square};
use crate::linalg::scratch::{ScratchSize, matrix_size, vector_size};
use crate::linalg::view::{Dense, Matrix, Part, check_result, check_vector};
use crate::problem::design::check_rows;
use core::f64::consts::PI;

/// For `product` and `initial_radius`.
pub fn scratch_size(n: usize) -> ScratchSize {
    Factor::scratch_size(n) + matrix_size(n, n.max(2)) + vector_size(n + 1)
}

/// LᵀDL, exactly symmetric.
pub fn product<'e>(engine: &'e mut Engine, l: Matrix, d: &[f64]) -> Result<Dense<'e>> {
    let n = l.order()?;
    let (_, mut scratch) = engine.begin(scratch_size(n))?;
    let (mut factor, mut w) =
        (Factor::new(n, &mut scratch)?, Dense { data: scratch.take(n * n)?, rows: n });
    load_factor(&mut factor, l, Some(d))?;
    (0..n).for_each(|i| {
        (0..=i).for_each(|j| w.set_symmetric(n - 1 - i, n - 1 - j, factor.gram(i, j)))
    });
    check_result(w.data)?;
    Ok(w)
}

/// De Jonge and Tiberius's squared radius for a search that is to find `count` points.
pub fn initial_radius(
    engine: &mut Engine,
    l: Matrix,
    d: &[f64],
    z_hat: &[f64],
    count: usize,
    volume_factor: f64,
) -> Result<f64> {
    let n = l.order()?;
    check_count(count)?;
    require(volume_factor > 0.0 && volume_factor.is_finite(), c"factor")?;
    let (_, mut scratch) = engine.begin(scratch_size(n))?;
    let mut factor = Factor::new(n, &mut scratch)?;
    load_factor(&mut factor, l, Some(d))?;
    check_vector(c"z_hat", z_hat, n)?;
    let sq_radius = if count > n + 1 {
        let (half, ln_det) = (0.5 * n as f64, d.iter().map(|&d| libm::log(d)).sum::<f64>());
        libm::exp(
            (libm::log(volume_factor * count as f64) + libm::lgamma(half + 1.0) - 0.5 * ln_det)
                / half,
        ) / PI
    } else {
        let (sq_norms, centres): (&mut [f64], &mut [f64]) =
            (scratch.take(n + 1)?, scratch.take(n)?);
        for (deviating, sq_norm) in sq_norms.iter_mut().enumerate() {
            centres
                .iter_mut()
                .zip(z_hat.iter().rev())
                .for_each(|(centre, &z)| *centre = z - round(z));
            for k in 0..n {
                let nearest = round(centres[k]) - centres[k];
                let residual =
                    if k == deviating { nearest - 1.0_f64.copysign(nearest) } else { nearest };
                factor.add_row(k, residual, centres);
                *sq_norm += square(residual) / factor.d()[k];
            }
        }
        *sq_norms.select_nth_unstable_by(count - 1, f64::total_cmp).1 + 1e-6
    };
    check_result(&[sq_radius]).map(|()| sq_radius)
}

/// A·P = Q·R for any shape and rank, and Qᵀy.
pub struct PivotedQr<'e> {
    qr: Qr<'e>,
    steps: usize,
    /// Qᵀy, followed by padding.
    pub rotated: &'e [f64],
}

impl PivotedQr<'_> {
    pub fn r(&self, row: usize, column: usize) -> f64 {
        match row {
            _ if row > column => 0.0,
            _ if row < self.steps => self.qr.r(row, column),
            _ => self.qr.stored(row, column),
        }
    }

    pub fn pivots(&self) -> &[usize] {
        self.qr.order
    }
}

pub fn pivoted_qr_scratch_size(rows: usize, n: usize) -> ScratchSize {
    Qr::scratch_size(rows, n) + vector_size(rows)
}

pub fn pivoted_qr<'e>(
    engine: &'e mut Engine,
    a: Matrix,
    y: Option<&[f64]>,
) -> Result<PivotedQr<'e>> {
    let (m, n) = (a.rows(), a.columns());
    check_unknowns(n)?;
    check_rows(m, 1)?;
    let (call, mut scratch) = engine.begin(pivoted_qr_scratch_size(m, n))?;
    a.check_finite(Part::All)?;
    let (mut qr, rotated) = (Qr::new(call.cpu, m, n, &mut scratch)?, scratch.take_padded(m)?);
    if let Some(y) = y {
        check_vector(c"y", y, m)?;
        rotated[..m].copy_from_slice(y);
    }
    (0..n).for_each(|j| qr.column_mut(j).copy_from_slice(a.column(j)));
    // A last row needs no reflection, and so no pivot.
    let steps = n.min(m - 1);
    qr.factor_leading(steps, 0);
    qr.apply(0..steps, rotated);
    [&*qr.lengths, rotated].into_iter().try_for_each(check_result)?;
    Ok(PivotedQr { qr, steps, rotated })
}
