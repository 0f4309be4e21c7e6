//! The step that a swap of two basis vectors makes on a pair of values, in the lanes that swap.

use crate::linalg::wide::Wide;

/// In each lane of a mask, two values (a, b) become (b − multiple·a, a).
#[derive(Clone, Copy)]
pub struct Exchange<W: Wide> {
    mask: W::Mask,
    /// Lanes outside the mask hold `IDLE`.
    pub multiples: W::Vector,
}

impl<W: Wide> Exchange<W> {
    /// With masked arithmetic this is NaN, so that the mask can be recovered from the multiples. Without,
    /// it is −1: `apply` clears b in an idle lane, and b − multiple·a is then a.
    pub const IDLE: f64 = if W::HAS_MASKED_ARITHMETIC { f64::NAN } else { -1.0 };

    #[inline(always)]
    pub fn new(wide: W, mask: W::Mask, multiples: W::Vector) -> Self {
        Self { mask, multiples: wide.select(mask, multiples, wide.splat(Self::IDLE)) }
    }

    /// From the `multiples` of an exchange, and its mask as lanes.
    #[inline(always)]
    pub fn from_lanes(wide: W, multiples: W::Vector, mask: W::Vector) -> Self {
        let mask =
            if W::HAS_MASKED_ARITHMETIC { wide.is_number(multiples) } else { wide.mask_from(mask) };
        Self { mask, multiples }
    }

    /// The multiples, with NaN outside the mask.
    #[inline(always)]
    pub fn for_history(self, wide: W) -> W::Singles {
        let idle = wide.splat(f64::from_bits(u64::MAX));
        wide.narrow(if W::HAS_MASKED_ARITHMETIC {
            self.multiples
        } else {
            wide.select(self.mask, self.multiples, idle)
        })
    }

    #[inline(always)]
    pub fn apply(self, wide: W, a: W::Vector, b: W::Vector) -> (W::Vector, W::Vector) {
        let first = if W::HAS_MASKED_ARITHMETIC {
            wide.select(self.mask, wide.sub_product(b, self.multiples, a), a)
        } else {
            wide.sub_product(wide.keep(self.mask, b), self.multiples, a)
        };
        (first, wide.select(self.mask, a, b))
    }
}
