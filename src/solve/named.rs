//! The named reductions of the standard form: which apply where, and how each is run.

use super::strategy::{Enumerator, block_scratch_size};
use crate::engine::Call;
use crate::error::{Argument, Error, Outcome, Result};
use crate::linalg::scalar::Halves;
use crate::linalg::scratch::{Scratch, ScratchSize};
use crate::problem::region::{Region, bounds_scratch_size, with_boundary};
use crate::reduce::basis::Basis;
use crate::reduce::{block, clll, lll, minimal, ordering, partial};
use crate::settings::Reduction;

/// What `apply` needs.
pub fn reduction_scratch_size(n: usize) -> ScratchSize {
    block_scratch_size(n, n).max(ordering::scratch_size(n) + bounds_scratch_size(n))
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
pub fn choose(reduction: Reduction, region: Region) -> Result<Reduction> {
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

/// Applies a reduction that `choose` has returned.
pub fn apply(
    call: &mut Call,
    basis: &mut Basis,
    reduction: Reduction,
    region: Region,
    mut scratch: Scratch,
) -> Result<Outcome> {
    let delta = call.settings.delta;
    match (reduction, region) {
        (Reduction::Lll, _) => lll::lll(basis, delta, Halves::TowardZero),
        (Reduction::Plll, _) => partial::partial(basis, delta),
        (Reduction::EffectiveLll, _) => minimal::effective_lll(basis, delta),
        (Reduction::VBlast, _) => ordering::vblast(basis, scratch)?,
        (Reduction::ChangHan, _) => {
            ordering::chang_han(basis, &region.bounds(basis, &mut scratch)?, scratch)?
        }
        (Reduction::Clll, Region::Ellipsoid { alpha }) => {
            clll::clll(basis, with_boundary(alpha * alpha), scratch)?
        }
        (Reduction::KorkineZolotareff, _) => {
            let mut enumerator = Enumerator::new(call);
            block::korkine_zolotareff(basis, &mut enumerator, scratch)?;
            return Ok(Outcome::of_search(enumerator.complete));
        }
        _ => {}
    }
    Ok(Outcome::Complete)
}
