//! The nodes that wait for the look-ahead walk, in one pool for each level, and their expansion.
//!
//! A pool is a table with one column for each node. Its rows are the centres of the open levels, the
//! cost so far, and the integers so far, modulo 16 and eight to a row. A pool is expanded as soon as
//! it can fill a vector, so it never needs more than 15 columns.

use super::levels::Levels;
use super::sizes::LARGEST;
use crate::error::Result;
use crate::linalg::scratch::Scratch;
use core::arch::x86_64::{
    __m256, __m256i, _CMP_LT_OQ, _MM_FROUND_NO_EXC, _MM_FROUND_TO_NEAREST_INT,
};
use pulp::cast;
use pulp::x86::V3;

const LANES: usize = 8;

/// Nodes this near the bottom do not wait for others, since any of them may shrink the radius.
const URGENT_LEVELS: usize = 8;

/// A level tries its integers at these offsets from the nearest, towards the centre's side. They
/// stay within what four bits can tell apart.
const OFFSETS: [f32; 14] =
    [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 4.0, -4.0, 5.0, -5.0, 6.0, -6.0, 7.0];

#[derive(Clone, Copy, Default)]
struct Pool {
    /// Where the table starts, and the length of its rows.
    start: u32,
    width: u8,
    count: u8,
    /// The index in `OFFSETS` that the top nodes try next.
    tried: u8,
}

impl Pool {
    /// The columns of the top nodes, which are the ones being expanded, start here.
    #[inline(always)]
    fn top(self) -> usize {
        usize::from(self.count).saturating_sub(LANES)
    }
}

/// What is left of the top nodes of a pool after an expansion.
#[derive(PartialEq)]
pub enum Rest {
    More,
    Nothing,
    /// Integers further out than `OFFSETS` reaches.
    TooMany,
}

pub struct Pools<'s> {
    levels: &'s Levels<'s>,
    /// One for each level, and one for the whole points.
    pools: &'s mut [Pool],
    tables: &'s mut [f32],
}

#[inline(always)]
fn rows(n: usize, level: usize) -> usize {
    n - level + 1 + level.div_ceil(8)
}

impl<'s> Pools<'s> {
    /// Holds only the root. Takes all the memory that is left, and gives the longest tables, those
    /// of the few nodes near the root, no room to wait in if that is too little.
    pub fn new(levels: &'s Levels, scratch: &mut Scratch<'s>) -> Result<Self> {
        let n = levels.n();
        assert!(n <= LARGEST);
        let pools: &mut [Pool] = scratch.take(n + 1)?;
        let mut spare =
            (scratch.free_bytes() / 4).saturating_sub((0..=n).map(|k| LANES * rows(n, k)).sum());
        let mut end = 0;
        for (k, pool) in pools.iter_mut().enumerate().rev() {
            let waiting =
                if k + URGENT_LEVELS < n { (spare / rows(n, k)).min(LANES - 1) } else { 0 };
            (pool.start, pool.width) = (end as u32, (LANES + waiting) as u8);
            (spare, end) = (spare - waiting * rows(n, k), end + (LANES + waiting) * rows(n, k));
        }
        let tables: &mut [f32] = scratch.take(end)?;
        let root = tables[pools[0].start as usize..].chunks_exact_mut(pools[0].width.into());
        root.take(n).enumerate().for_each(|(k, row)| row[0] = levels.fraction(k));
        pools[0].count = 1;
        Ok(Self { levels, pools, tables })
    }

    pub fn count(&self, level: usize) -> usize {
        self.pools[level].count.into()
    }

    /// Whether the pool could not take eight more nodes.
    #[inline(always)]
    pub fn is_due(&self, level: usize) -> bool {
        self.count(level) + LANES > self.pools[level].width.into()
    }

    /// Drops the top nodes of a pool.
    #[inline(always)]
    pub fn pop(&mut self, level: usize) {
        let pool = &mut self.pools[level];
        (pool.count, pool.tried) = (pool.top() as u8, 0);
    }

    /// The integer modulo 16 that a whole point has at `level`.
    pub fn residue(&self, point: usize, level: usize) -> u32 {
        let Pool { start, width, .. } = self.pools[self.levels.n()];
        let packed = self.tables[start as usize + (1 + level / 8) * usize::from(width) + point];
        packed.to_bits() >> (4 * (level % 8)) & 15
    }

    /// Tries the next two integers of the top nodes of level k, and adds up to eight that could stay
    /// below `bound` to the next pool, which must not be due. Returns their number.
    #[inline(always)]
    pub fn expand(&mut self, isa: V3, k: usize, bound: f32) -> (usize, Rest) {
        let (avx, avx2, fma) = (isa.avx, isa.avx2, isa.fma);
        let (parent, child, slopes) = (self.pools[k], self.pools[k + 1], self.levels.slopes(k));
        assert!(k + 1 + slopes.len() + 1 == self.pools.len());
        let Some(&[first, second, third]) = OFFSETS[parent.tried.into()..].first_chunk() else {
            return (0, Rest::TooMany);
        };
        let (width, child_width, open) =
            (usize::from(parent.width), usize::from(child.width), slopes.len());
        assert!(!self.is_due(k + 1) && parent.count <= parent.width);
        // SAFETY: `new` gave each pool a table of `rows(n, k)` rows within `tables`. The vectors at
        // these two columns end within their rows, by the assertion. Below, the parent's row indices
        // are at most open + 2 + (k − 1)/8, and the child is written no more rows than it has.
        // Checked indexing made the whole walk about a fifth slower.
        let (from, mut to) = unsafe {
            let tables = self.tables.as_mut_ptr();
            (
                tables.add(parent.start as usize + parent.top()),
                tables.add(child.start as usize + usize::from(child.count)),
            )
        };
        let row =
            |index: usize| unsafe { from.add(index * width).cast::<__m256>().read_unaligned() };
        let mut put = |values: __m256| unsafe {
            to.cast::<__m256>().write_unaligned(values);
            to = to.wrapping_add(child_width);
        };
        let (splat, lanes) =
            (|x| avx._mm256_set1_ps(x), cast::<[i32; LANES], __m256i>([0, 1, 2, 3, 4, 5, 6, 7]));
        let first_lanes = |count: usize| {
            cast(avx2._mm256_cmpgt_epi32(avx._mm256_set1_epi32(count as i32), lanes))
        };

        // The costs of this level's next three integers. Empty lanes cost too much.
        let (centre, above) = (
            row(0),
            avx._mm256_blendv_ps(
                splat(f32::INFINITY),
                row(open + 1),
                first_lanes(parent.count.into()),
            ),
        );
        let nearest = avx._mm256_sub_ps(round(isa, centre), centre);
        let inwards = avx._mm256_xor_ps(splat(-1.0), avx._mm256_and_ps(nearest, splat(-0.0)));
        let residual = |offset: f32| fma._mm256_fmadd_ps(inwards, splat(offset), nearest);
        let weight = splat(self.levels.weights[k]);
        let cost = |residual, above| {
            fma._mm256_fmadd_ps(avx._mm256_mul_ps(weight, residual), residual, above)
        };
        let fitting = |cost| {
            avx._mm256_movemask_ps(avx._mm256_cmp_ps::<_CMP_LT_OQ>(cost, splat(bound))) as usize
                % 256
        };
        let residuals = [residual(first), residual(second)];

        let mut totals = [cost(residuals[0], above), cost(residuals[1], above)];
        for (j, (&slope, &floor)) in slopes.iter().zip(&self.levels.floors[k]).enumerate() {
            for (total, &residual) in totals.iter_mut().zip(&residuals) {
                let moved = fma._mm256_fmadd_ps(residual, splat(slope), row(j + 1));
                let distance = avx._mm256_sub_ps(moved, round(isa, moved));
                *total = fma._mm256_fmadd_ps(
                    avx._mm256_mul_ps(distance, splat(floor)),
                    distance,
                    *total,
                );
            }
        }
        let masks = [fitting(totals[0]), fitting(totals[1])];
        let (firsts, both) = (
            masks[0].count_ones() as usize,
            (masks[0].count_ones() + masks[1].count_ones()) as usize,
        );
        // If the two integers have more children than a vector holds, the second waits for its turn.
        let (count, tried) = if both <= LANES { (both, 2) } else { (firsts, 1) };
        let has_more = tried == 1 || fitting(cost(residual(third), above)) != 0;
        self.pools[k].tried += tried;
        self.pools[k + 1].count += count as u8;

        // Lane i of `parents` is the parent of child i.
        let sources =
            SET_BITS[masks[0]] | SET_BITS[masks[1]].checked_shl(8 * firsts as u32).unwrap_or(0);
        let parents = avx2._mm256_cvtepu8_epi32(cast([sources, 0]));
        let gather = |values| avx2._mm256_permutevar8x32_ps(values, parents);
        let residual =
            avx._mm256_blendv_ps(gather(residuals[1]), gather(residuals[0]), first_lanes(firsts));
        for (j, &slope) in slopes.iter().enumerate() {
            put(fma._mm256_fmadd_ps(residual, splat(slope), gather(row(j + 1))));
        }
        put(cost(residual, gather(above)));
        for full in 0..k / 8 {
            put(gather(row(open + 2 + full)));
        }
        let integer = avx._mm256_cvtps_epi32(avx._mm256_add_ps(gather(centre), residual));
        let residue = avx2._mm256_and_si256(integer, avx._mm256_set1_epi32(15));
        let placed =
            cast(avx2._mm256_sllv_epi32(residue, avx._mm256_set1_epi32(4 * (k % 8) as i32)));
        put(if k.is_multiple_of(8) {
            placed
        } else {
            avx._mm256_or_ps(placed, gather(row(open + 2 + k / 8)))
        });
        (count, if has_more { Rest::More } else { Rest::Nothing })
    }
}

#[inline(always)]
fn round(isa: V3, x: __m256) -> __m256 {
    isa.avx._mm256_round_ps::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(x)
}

/// The positions of the index's set bits, one in each byte.
static SET_BITS: [u64; 256] = {
    let (mut table, mut bits) = ([0; 256], 1_usize);
    while bits < 256 {
        table[bits] = table[bits & (bits - 1)] << 8 | bits.trailing_zeros() as u64;
        bits += 1;
    }
    table
};
