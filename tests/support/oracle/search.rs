//! A depth-first search in exact arithmetic for one point under a given cost.

use super::triangle::Triangle;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

/// The integers that an unknown may take, with `OPEN`'s ends where it has no bound.
pub type Range = (i64, i64);
pub const OPEN: Range = (i64::MIN, i64::MAX);

/// The search gave up, and nothing follows from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

pub type Found = Result<Option<Vec<i64>>, TooLarge>;

pub struct Search<'a> {
    pub triangle: &'a Triangle,
    /// For each level.
    pub ranges: &'a [Range],
    /// The largest cost, in the objective's units.
    pub cost: Option<&'a BigInt>,
    /// The largest |Ax|², in the same units.
    pub sq_length: Option<&'a BigInt>,
    pub is_wanted: &'a dyn Fn(&[i64]) -> bool,
    pub nodes_left: u64,
}

/// What the levels from k on have added to a sum of squares, times d_k. That is an integer: a minor
/// of a Gram matrix of integers.
struct Partial {
    cost: BigInt,
    sq_length: BigInt,
}

impl Search<'_> {
    pub fn first_point(mut self) -> Found {
        let n = self.ranges.len();
        let root = Partial { cost: self.triangle.rows[n][n].clone(), sq_length: BigInt::ZERO };
        self.below(n, &root, &mut vec![0; n])
    }

    /// Tries each integer of the level under `level`, from the middle of those that fit outwards.
    fn below(&mut self, level: usize, above: &Partial, z: &mut [i64]) -> Found {
        self.nodes_left = self.nodes_left.checked_sub(1).ok_or(TooLarge)?;
        let Some(k) = level.checked_sub(1) else {
            let point = self.triangle.point(z).ok_or(TooLarge)?;
            return Ok((self.is_wanted)(&point).then_some(point));
        };
        let (row, d) = (&self.triangle.rows[k], &self.triangle.minors);
        let length_offset: BigInt = (level..z.len()).map(|j| &row[j] * z[j]).sum();
        let cost_offset = &length_offset - &row[z.len()];
        let mut range = Some(self.ranges[k]);
        for (limit, so_far, offset) in [
            (self.cost, &above.cost, &cost_offset),
            (self.sq_length, &above.sq_length, &length_offset),
        ] {
            if let Some((limit, so_wide)) = limit.zip(range) {
                // The units of a limit are those of level 0, which are 1 / d_0.
                let room = (limit * &d[level] - so_far * &d[0]) * &d[k];
                range = narrowed(so_wide, &row[k], offset, &room.div_floor(&d[0]))?;
            }
        }
        let Some((low, high)) = range else { return Ok(None) };
        for integer in outwards(low, high) {
            let with = |so_far: &BigInt, offset: &BigInt| {
                let term = &row[k] * integer + offset;
                (so_far * &d[k] + &term * &term) / &d[level]
            };
            let partial = Partial {
                cost: with(&above.cost, &cost_offset),
                sq_length: self
                    .sq_length
                    .map_or(BigInt::ZERO, |_| with(&above.sq_length, &length_offset)),
            };
            z[k] = integer;
            if let Some(point) = self.below(k, &partial, z)? {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }
}

/// The integers z of `range` with (`slope`·z + `offset`)² ≤ `room`. A zero slope has a zero offset.
fn narrowed(
    range: Range,
    slope: &BigInt,
    offset: &BigInt,
    room: &BigInt,
) -> Result<Option<Range>, TooLarge> {
    if room.is_negative() || slope.is_zero() {
        return Ok((!room.is_negative()).then_some(range));
    }
    let reach = room.sqrt();
    let (mut low, mut high) =
        (-(&reach + offset).div_floor(slope), (reach - offset).div_floor(slope));
    if range.0 != OPEN.0 {
        low = low.max(range.0.into());
    }
    if range.1 != OPEN.1 {
        high = high.min(range.1.into());
    }
    if low > high {
        return Ok(None);
    }
    low.to_i64().zip(high.to_i64()).map(Some).ok_or(TooLarge)
}

/// Every integer from `low` to `high`, starting in the middle, or at the only end that there is.
fn outwards(low: i64, high: i64) -> impl Iterator<Item = i64> {
    let is_open = low == OPEN.0 || high == OPEN.1;
    let start = if is_open { 0.clamp(low, high) } else { low.midpoint(high) };
    let (mut up, mut down, mut is_up) = (start..=high, (low..start).rev(), false);
    std::iter::from_fn(move || {
        is_up = !is_up;
        if is_up { up.next().or_else(|| down.next()) } else { down.next().or_else(|| up.next()) }
    })
}
