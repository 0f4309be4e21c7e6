//! The named reductions of the standard form, with or without constraints.

use super::model::{Data, Model};
use super::region::{Region, bounds_words, with_boundary};
use super::staged::{Enumerator, block_words};
use super::trust::WORST_ERROR;
use crate::engine::{Engine, Work};
use crate::error::{Argument, Error, Outcome, Result};
use crate::linalg::qr::Qr;
use crate::linalg::scalar::Halves;
use crate::linalg::scratch::{Scratch, Words, matrix_words, padded, vector_words};
use crate::linalg::view::{Dense, Matrix, check_result};
use crate::reduce::basis::Basis;
use crate::reduce::ordering::{self, Bounds};
use crate::reduce::{block, clll, lll, minimal, partial};
use crate::settings::Reduction;

/// What `apply` needs.
pub fn reduction_words(n: usize) -> Words {
    block_words(n, n).max(ordering::words(n) + bounds_words(n))
}

pub fn words(rows: usize, n: usize) -> Words {
    Model::words(rows, n, true)
        + vector_words(n)
        + reduction_words(n).max(matrix_words(rows, n) + bounds_words(n))
}

/// Whether a reduction does more than reorder the columns.
pub fn is_unimodular(reduction: Reduction) -> bool {
    use Reduction::{Clll, EffectiveLll, KorkineZolotareff, Lll, Plll};
    matches!(reduction, Lll | Plll | EffectiveLll | KorkineZolotareff | Clll)
}

/// Whether a reduction starts from the sorted QR.
pub fn sorts(reduction: Reduction) -> bool {
    matches!(reduction, Reduction::SortedQr | Reduction::Plll)
}

/// The named reduction that `reduction` stands for in this region, or an error if it does not apply.
pub fn resolve(reduction: Reduction, region: Region) -> Result<Reduction> {
    let applies = match reduction {
        Reduction::Default if region.is_box() => return Ok(Reduction::ChangHan),
        Reduction::Default => return Ok(Reduction::Lll),
        Reduction::None | Reduction::SortedQr | Reduction::VBlast => true,
        Reduction::ChangHan => region.is_box(),
        Reduction::Clll => matches!(region, Region::Ellipsoid { .. }),
        _ => is_unimodular(reduction) && !region.is_box(),
    };
    if applies { Ok(reduction) } else { Err(Error::Unsupported(Argument(c"reduction"))) }
}

/// Applies a reduction that `resolve` has returned.
pub fn apply(
    work: &mut Work,
    basis: &mut Basis,
    reduction: Reduction,
    region: Region,
    mut scratch: Scratch,
) -> Result<Outcome> {
    let delta = work.settings.delta;
    match (reduction, region) {
        (Reduction::Lll, _) => lll::lll(basis, delta, Halves::TowardZero),
        (Reduction::Plll, _) => partial::partial(basis, delta),
        (Reduction::EffectiveLll, _) => minimal::effective_lll(basis, delta),
        (Reduction::VBlast, _) => {
            ordering::vblast(basis, &mut region.bounds(basis, &mut scratch)?, scratch)?
        }
        (Reduction::ChangHan, _) => {
            ordering::chang_han(basis, &mut region.bounds(basis, &mut scratch)?, scratch)?
        }
        (Reduction::Clll, Region::Ellipsoid { alpha }) => {
            clll::clll(basis, with_boundary(alpha * alpha), scratch)?
        }
        (Reduction::KorkineZolotareff, _) => {
            let mut enumerator = Enumerator::new(work);
            block::korkine_zolotareff(basis, &mut enumerator, scratch)?;
            return Ok(Outcome::of_search(enumerator.complete));
        }
        _ => {}
    }
    Ok(Outcome::Complete)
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
        self.basis.back.column(column)[row]
    }

    pub fn z_inverse(&self, row: usize, column: usize) -> f64 {
        self.basis.forth_at(column, row)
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
    let (data, m, n) = (Data { real: None, a, y }, a.rows, a.columns);
    data.check_sizes()?;
    let reduction = resolve(reduction, region)?;
    let (mut work, mut scratch) = engine.begin(words(m, n))?;
    data.check_entries()?;
    region.check(n)?;
    let mut model = Model::new(work.cpu, data, sorts(reduction), true, &mut scratch)?;
    if is_unimodular(reduction) { model.stabilize() } else { model.check_rank() }?;
    let mut outcome = apply(&mut work, &mut model.basis, reduction, region, scratch.nested())?;
    if !matches!(reduction, Reduction::None | Reduction::SortedQr) {
        let updated_d = scratch.take_copy(model.basis.factor.d())?;
        model.refresh()?;
        if !updated_d
            .iter()
            .zip(&*model.basis.factor.d)
            .all(|(a, b)| (a / b - 1.0).abs() <= WORST_ERROR)
        {
            outcome = Outcome::PrecisionLost;
        }
    }
    work.report.swaps = model.basis.swaps;
    let Model { mut qr, basis, residuals, .. } = model;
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
