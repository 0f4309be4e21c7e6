//! Moves the origin of the unknowns near the solution, so that large x lose no digits.

use super::region::Region;
use crate::error::Result;
use crate::linalg::factor::Form;
use crate::linalg::isa::Portable;
use crate::linalg::scalar::{clamp, round};
use crate::linalg::scratch::Scratch;
use crate::reduce::basis::Basis;

/// Rounds each level in turn (Babai), within a box if there is one, and moves the origin there. The target
/// is then stale.
pub fn move_origin_to_first_point(
    basis: &mut Basis,
    region: Region,
    mut scratch: Scratch,
) -> Result<()> {
    let bounds = region.bounds(basis, &mut scratch)?;
    let z: &mut [f64] = scratch.take(basis.n())?;
    let Basis { factor, target, .. } = basis;
    match basis.form {
        Form::Standard => {
            for k in (0..factor.n()).rev() {
                let centre = target[k] - factor.row_product(k, z);
                z[k] = clamp(round(centre), bounds.lower[k], bounds.upper[k]);
            }
        }
        Form::Quadratic => {
            z.copy_from_slice(target);
            factor.bootstrap(z);
        }
    }
    basis.z_to_x.add_product(Portable, basis.origin, |k| z[k])
}
