//! The nodes that wait for the look-ahead walk, most promising on top, and their expansion.

use super::levels::LevelData;
use super::row::{Row, round_eight};
use crate::error::Result;
use crate::linalg::scratch::Scratch;
use pulp::x86::V3;
use pulp::{cast, f32x8};

const BATCH: usize = 8;

/// A node's three steps, least promising first: to stay for its further integers, and to take each
/// of its next two.
const STEPS: usize = 3;

#[derive(Clone, Copy, Default)]
struct Node {
    /// Where its row is. The entries past the top of the stack hold the free slots.
    slot: u16,
    level: u16,
    /// Of its own level. These four are read eight nodes at a time.
    numbers: Numbers,
}

/// The cost of the levels above, the centre, the weight, and the pairs of integers tried so far.
type Numbers = [f32; 4];

pub struct Stack<'s, const VECTORS: usize> {
    levels: &'s [LevelData<VECTORS>],
    rows: &'s mut [Row<VECTORS>],
    nodes: &'s mut [Node],
    top: usize,
}

impl<'s, const VECTORS: usize> Stack<'s, VECTORS> {
    pub fn new(
        root: Row<VECTORS>,
        levels: &'s [LevelData<VECTORS>],
        bytes: usize,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let capacity = (bytes - 64) / (size_of::<Row<VECTORS>>() + size_of::<Node>());
        let (rows, nodes): (&mut [_], &mut [Node]) =
            (scratch.take(capacity)?, scratch.take(capacity)?);
        nodes.iter_mut().enumerate().for_each(|(slot, node)| node.slot = slot as u16);
        (rows[0], nodes[0].numbers) = (root, [0.0, root.0[0][0], levels[0].weight, 0.0]);
        Ok(Self { levels, rows, nodes, top: 1 })
    }

    pub fn is_empty(&self) -> bool {
        self.top == 0
    }

    /// How many nodes to expand next; zero if there is no room for even one's steps.
    ///
    /// Near the root nodes are few and have many children, so a batch would only fill the stack.
    /// One node at a time adds at most two for each level below.
    #[inline(always)]
    pub fn batch_size(&self) -> usize {
        let (n, level) = (self.levels.len(), usize::from(self.nodes[self.top - 1].level));
        let room = self.nodes.len() - self.top;
        let affordable = (room.saturating_sub(2 * (n - level) + BATCH) / STEPS)
            .min((2 * level).saturating_sub(n / 3));
        if room < BATCH { 0 } else { affordable.clamp(1, BATCH).min(self.top) }
    }

    #[inline(always)]
    fn parts(&self, node: &Node) -> (&Row<VECTORS>, &'s LevelData<VECTORS>) {
        let (slot, level) = (usize::from(node.slot), usize::from(node.level));
        (&self.rows[slot], &self.levels[level])
    }

    /// Replaces the top `size` nodes by those of their steps that could stay below `bound`. Calls
    /// `reached` with the integers of each whole point.
    #[inline(always)]
    pub fn expand(&mut self, isa: V3, size: usize, bound: f32, mut reached: impl FnMut(&[f32])) {
        self.top -= size;
        let parents: [Node; BATCH] =
            *self.nodes[self.top..].first_chunk().expect("`batch_size` left room");
        let [above, centre, weight, tried] = transposed(isa, &parents);

        let (zero, one) = (isa.splat_f32x8(0.0), isa.splat_f32x8(1.0));
        let nearest = isa.sub_f32x8(round_eight(isa, centre), centre);
        let away = isa.or_f32x8(one, isa.and_f32x8(nearest, isa.splat_f32x8(-0.0)));
        let near = isa.mul_add_f32x8(away, tried, nearest);
        let far = isa.sub_f32x8(isa.sub_f32x8(nearest, away), isa.mul_f32x8(away, tried));
        let further = isa.add_f32x8(near, away);
        let residuals: [[f32; 8]; STEPS] = cast([zero, far, near]);

        // All the steps are tested first, into one bit mask, and written afterwards. So no load or
        // store has to wait for the outcome of a test.
        let mut below = [[zero; BATCH]; 2];
        for (lane, parent) in parents.iter().enumerate().take(size) {
            let (row, level) = self.parts(parent);
            below[0][lane] = level.costs_below(isa, row, residuals[1][lane]);
            below[1][lane] = level.costs_below(isa, row, residuals[2][lane]);
        }
        let (mut costs, mut wanted) = ([above; STEPS], 0);
        for (step, (residual, below)) in
            [(further, zero), (far, sums(isa, &below[0])), (near, sums(isa, &below[1]))]
                .into_iter()
                .enumerate()
        {
            let cost = isa.mul_add_f32x8(isa.mul_f32x8(weight, residual), residual, above);
            let fits = isa.cmp_lt_f32x8(isa.add_f32x8(cost, below), isa.splat_f32x8(bound));
            wanted |= SPREAD[isa.avx._mm256_movemask_ps(cast(fits)) as usize % 256] << step;
            if step > 0 {
                costs[step] = cost;
            }
        }
        wanted &= u32::MAX >> (32 - 4 * size);
        let (costs, tries): ([[f32; 8]; STEPS], [[f32; 8]; STEPS]) =
            (cast(costs), cast([isa.add_f32x8(tried, one), zero, zero]));

        // The children take the free slots past the parents, and the parents' slots take their place.
        let mut top = self.top;
        while wanted != 0 {
            let (lane, step) = (
                wanted.trailing_zeros() as usize / 4 % BATCH,
                (wanted.trailing_zeros() as usize % 4).min(2),
            );
            wanted &= wanted - 1;
            let (parent, slot) = (&parents[lane], self.nodes[top + size].slot);
            let (&from, LevelData { slopes, .. }) = self.parts(parent);
            let row = &mut self.rows[usize::from(slot)];
            for i in 0..VECTORS {
                row.0[i] = cast(from.plus(isa, residuals[step][lane], slopes, i));
            }
            let (row, level) = (row.0.as_flattened(), parent.level + u16::from(step > 0));
            let Some(LevelData { weight, .. }) = self.levels.get(usize::from(level)) else {
                reached(row);
                continue;
            };
            let numbers = [costs[step][lane], row[usize::from(level)], *weight, tries[step][lane]];
            self.nodes[top + size].slot =
                core::mem::replace(&mut self.nodes[top], Node { slot, level, numbers }).slot;
            top += 1;
        }
        self.top = top;
    }
}

/// Each bit of the index, moved to four times its position.
const SPREAD: [u32; 256] = {
    let (mut table, mut bits) = ([0; 256], 1);
    while bits < 256 {
        table[bits] = table[bits / 2] << 4 | (bits as u32 & 1);
        bits += 1;
    }
    table
};

/// Each of the four numbers of eight nodes.
#[inline(always)]
fn transposed(isa: V3, nodes: &[Node; BATCH]) -> [f32x8; 4] {
    let avx = isa.avx;
    let pair = |i: usize| cast::<[Numbers; 2], _>([nodes[i].numbers, nodes[i + 4].numbers]);
    let (a, b) =
        (avx._mm256_unpacklo_ps(pair(0), pair(1)), avx._mm256_unpacklo_ps(pair(2), pair(3)));
    let (c, d) =
        (avx._mm256_unpackhi_ps(pair(0), pair(1)), avx._mm256_unpackhi_ps(pair(2), pair(3)));
    cast([
        avx._mm256_shuffle_ps::<0x44>(a, b),
        avx._mm256_shuffle_ps::<0xEE>(a, b),
        avx._mm256_shuffle_ps::<0x44>(c, d),
        avx._mm256_shuffle_ps::<0xEE>(c, d),
    ])
}

/// The sum of each of eight vectors.
#[inline(always)]
fn sums(isa: V3, vectors: &[f32x8; BATCH]) -> f32x8 {
    let (avx, v) = (isa.avx, vectors.map(cast));
    let low = avx._mm256_hadd_ps(avx._mm256_hadd_ps(v[0], v[1]), avx._mm256_hadd_ps(v[2], v[3]));
    let high = avx._mm256_hadd_ps(avx._mm256_hadd_ps(v[4], v[5]), avx._mm256_hadd_ps(v[6], v[7]));
    let halves = (
        avx._mm256_permute2f128_ps::<0x20>(low, high),
        avx._mm256_permute2f128_ps::<0x31>(low, high),
    );
    cast(avx._mm256_add_ps(halves.0, halves.1))
}
