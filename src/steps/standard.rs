//! A named reduction of the standard form as a step of its own, with Q, R and Z for the caller.

use crate::engine::Engine;
use crate::error::{Outcome, Result};
use crate::linalg::qr::Qr;
use crate::linalg::scratch::{ScratchSize, matrix_size, padded, vector_size};
use crate::linalg::view::{Dense, Matrix, check_result};
use crate::problem::design::Design;
use crate::problem::factored_design::FactoredDesign;
use crate::problem::region::{Region, bounds_scratch_size};
use crate::problem::tolerance::WORST_ERROR;
use crate::reduce::basis::Basis;
use crate::reduce::ordering::Bounds;
use crate::settings::Reduction;
use crate::solve::named::{apply, choose, is_unimodular, reduction_scratch_size, sorts};

pub fn scratch_size(rows: usize, n: usize) -> ScratchSize {
    FactoredDesign::scratch_size(rows, n, true)
        + vector_size(n)
        + reduction_scratch_size(n).max(matrix_size(rows, n) + bounds_scratch_size(n))
}

/// A·Z = Q·R with R's diagonal positive, and ȳ = Qᵀy.
pub struct Reduced<'e> {
    qr: Qr<'e>,
    basis: Basis<'e>,
    projected: &'e [f64],
    /// Empty unless it was asked for.
    pub q: Dense<'e>,
    /// The box in the order of z.
    pub bounds: Bounds<'e>,
    pub outcome: Outcome,
}

impl Reduced<'_> {
    fn sign(&self, row: usize) -> f64 {
        self.qr.r(row, row).signum()
    }

    pub fn r(&self, row: usize, column: usize) -> f64 {
        if row > column { 0.0 } else { self.sign(row) * self.qr.r(row, column) }
    }

    pub fn z(&self, row: usize, column: usize) -> f64 {
        self.basis.z_to_x.column(column)[row]
    }

    pub fn z_inverse(&self, row: usize, column: usize) -> f64 {
        self.basis.x_to_z_at(column, row)
    }

    pub fn y_bar(&self, k: usize) -> f64 {
        self.sign(k) * self.projected[k]
    }
}

/// Reduces A, and then takes Q, R and ȳ from a fresh factorization of A·Z.
pub fn reduce<'e>(
    engine: &'e mut Engine,
    reduction: Reduction,
    a: Matrix,
    y: Option<&[f64]>,
    region: Region,
    with_q: bool,
) -> Result<Reduced<'e>> {
    let (design, m, n) = (Design { real: None, a, y }, a.rows(), a.columns());
    design.check_sizes()?;
    let reduction = choose(reduction, region)?;
    let (mut call, mut scratch) = engine.begin(scratch_size(m, n))?;
    design.check_entries()?;
    region.check(n)?;
    let mut factored = FactoredDesign::new(call.cpu, design, sorts(reduction), true, &mut scratch)?;
    if is_unimodular(reduction) { factored.stabilize() } else { factored.check_rank() }?;
    let mut outcome = apply(&mut call, &mut factored.basis, reduction, region, scratch.nested())?;
    if !matches!(reduction, Reduction::None | Reduction::SortedQr) {
        let updated_d = scratch.take_copy(factored.basis.factor.d())?;
        factored.refresh()?;
        if !updated_d
            .iter()
            .zip(factored.basis.factor.d())
            .all(|(a, b)| (a / b - 1.0).abs() <= WORST_ERROR)
        {
            outcome = Outcome::PrecisionLost;
        }
    }
    call.report.swaps = factored.basis.swaps;
    let FactoredDesign { mut qr, basis, residuals, .. } = factored;
    check_result(residuals.high)?;

    let mut q =
        Dense { data: scratch.take(if with_q { padded(m) * n } else { 0 })?, rows: padded(m) };
    for j in (0..n).filter(|_| with_q) {
        q.column_mut(j)[j] = qr.r(j, j).signum();
        qr.apply((0..=j).rev(), q.column_mut(j));
    }
    let bounds = region.bounds(&basis, &mut scratch)?;
    Ok(Reduced { qr, basis, projected: residuals.high, q, bounds, outcome })
}
