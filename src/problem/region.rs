//! The caller's constraints, checked and put in the form that the search needs.

use crate::error::{Argument, Error, Result, require_size};
use crate::linalg::scalar::{INTEGER_LIMIT, ceil, floor};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::reduce::basis::Basis;
use crate::reduce::ordering::Bounds;
use core::ffi::CStr;

/// A point counts as inside a radius if its squared norm exceeds the radius's square by no more
/// than this fraction, so that rounding cannot exclude the boundary.
pub const BOUNDARY_TOLERANCE: f64 = 1e-11;

/// The points that may be returned.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Region<'a> {
    /// Every integer point.
    All,
    /// `lower` ≤ x ≤ `upper`. Bounds may be infinite or equal; fractions are rounded inwards.
    Box {
        /// One bound for each unknown.
        lower: &'a [f64],
        /// One bound for each unknown.
        upper: &'a [f64],
    },
    /// |Ax| ≤ `alpha`. The boundary is admitted, with a relative tolerance of 10⁻¹¹ on α².
    Ellipsoid {
        /// Zero or more; it may be infinite.
        alpha: f64,
    },
}

impl Region<'_> {
    pub(crate) fn check(self, n: usize) -> Result<()> {
        match self {
            Self::All => Ok(()),
            Self::Ellipsoid { alpha } => check_radius(alpha, c"alpha"),
            Self::Box { lower, upper } => {
                for (name, bounds) in [(c"lower", lower), (c"upper", upper)] {
                    require_size(bounds.len() == n, name)?;
                    if let Some(index) = bounds.iter().position(|bound| bound.is_nan()) {
                        return Err(Error::NotFinite(Argument(name), index));
                    }
                }
                // The difference is NaN when both bounds are the same infinity.
                let empty = (0..n).find(|&i| !(floor(upper[i]) - ceil(lower[i]) >= 0.0));
                empty.map_or(Ok(()), |index| Err(Error::EmptyBox(index)))
            }
        }
    }

    pub(crate) fn is_box(self) -> bool {
        matches!(self, Self::Box { .. })
    }

    /// The least and the greatest integer that unknown `i` may take.
    pub(crate) fn limits(self, i: usize) -> (f64, f64) {
        match self {
            Self::Box { lower, upper } => (ceil(lower[i]), floor(upper[i])),
            _ => (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    /// Whether unknown `i` has two bounds, and every integer between them is within reach.
    pub(crate) fn is_bounded(self, i: usize) -> bool {
        let (lower, upper) = self.limits(i);
        upper - lower < INTEGER_LIMIT
    }

    /// The number of points in a box. Any other region counts as infinite.
    pub(crate) fn size(self) -> f64 {
        let Self::Box { lower, .. } = self else { return f64::INFINITY };
        (0..lower.len()).map(|i| self.limits(i)).map(|(lower, upper)| upper - lower + 1.0).product()
    }

    /// Whether the padded integer point `x` is within the box, if there is one.
    pub(crate) fn holds(self, x: &[f64]) -> bool {
        let Self::Box { lower, upper } = self else { return true };
        x.iter().zip(lower).zip(upper).all(|((x, lower), upper)| lower <= x && x <= upper)
    }

    /// The limits of unknown `i`, measured from `origin`.
    pub(crate) fn offsets(self, i: usize, origin: &[f64]) -> (f64, f64) {
        let (lower, upper) = self.limits(i);
        (lower - origin[i], upper - origin[i])
    }

    /// The bounds on z. With a box, `basis` must have been permuted and shifted but no more.
    pub(crate) fn bounds<'s>(self, basis: &Basis, scratch: &mut Scratch<'s>) -> Result<Bounds<'s>> {
        let bounds = Bounds { lower: scratch.take(basis.n())?, upper: scratch.take(basis.n())? };
        for k in 0..basis.n() {
            (bounds.lower[k], bounds.upper[k]) = match self {
                Self::Box { .. } => self.offsets(basis.unknown_at(k), basis.origin),
                _ => (f64::NEG_INFINITY, f64::INFINITY),
            };
        }
        Ok(bounds)
    }
}

impl Bounds<'_> {
    pub fn region(&self) -> Region<'_> {
        Region::Box { lower: self.lower, upper: self.upper }
    }
}

pub fn bounds_scratch_size(n: usize) -> ScratchSize {
    2 * vector_size(n)
}

pub fn check_radius(radius: f64, name: &'static CStr) -> Result<()> {
    if radius >= 0.0 { Ok(()) } else { Err(Error::BadRadius(Argument(name))) }
}

/// A squared radius widened so that its boundary is inside.
pub fn with_boundary(sq_radius: f64) -> f64 {
    (sq_radius * (1.0 + BOUNDARY_TOLERANCE)).next_up()
}
