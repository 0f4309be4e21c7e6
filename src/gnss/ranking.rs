//! The caller's ranking of the ambiguities, and the float solution sorted by it.

use super::float::FloatEpoch;
use crate::error::{Result, require_size};
use crate::linalg::scratch::{Scratch, ScratchSize, array_size, matrix_size, vector_size};
use crate::linalg::view::{Matrix, check_vector};

/// Which ambiguities to leave out first when not all can be fixed.
#[derive(Clone, Copy, Debug)]
pub struct Ranking<'a> {
    /// One number for each ambiguity, higher for a better one: elevation, signal strength or lock
    /// time. A group is as good as its worst member. With `groups` it may be empty, and then a
    /// smaller variance in W is better.
    pub quality: &'a [f64],
    /// One label for each ambiguity, such as its satellite. Those with the same label are left out
    /// together. Without labels each is a group of its own.
    pub groups: Option<&'a [i32]>,
}

impl Ranking<'_> {
    pub(crate) fn check(self, n: usize) -> Result<()> {
        require_size(self.groups.is_none_or(|groups| groups.len() == n), c"groups")?;
        let is_by_variance = self.quality.is_empty() && self.groups.is_some();
        if is_by_variance { Ok(()) } else { check_vector(c"quality", self.quality, n) }
    }

    /// The group's quality, and its first member. Of equal groups, the one listed first ranks higher.
    fn group_of(self, i: usize, w: Matrix) -> (f64, usize) {
        let quality = |j: usize| self.quality.get(j).copied().unwrap_or(-w.at(j, j));
        let Some(groups) = self.groups else { return (quality(i), i) };
        let members = (0..groups.len()).filter(|&j| groups[j] == groups[i]);
        members.fold((quality(i), i), |(least, first), j| (least.min(quality(j)), first.min(j)))
    }
}

/// A float solution with its best ambiguities first, so that every subset to try is a leading part.
pub struct Sorted<'a> {
    pub float: FloatEpoch<'a>,
    /// `order[k]` is the caller's index of the ambiguity at position k.
    pub order: &'a [usize],
    groups: &'a [(f64, usize)],
}

impl<'a> Sorted<'a> {
    pub fn scratch_size(n: usize, p: usize) -> ScratchSize {
        let by_ambiguity = array_size::<usize>(n) + array_size::<(f64, usize)>(n) + vector_size(n);
        by_ambiguity + matrix_size(n, n + p)
    }

    // Inlined, this would add to firmware's peak stack.
    #[cfg_attr(not(feature = "std"), inline(never))]
    pub fn new<'s: 'a>(
        input: FloatEpoch<'a>,
        ranking: Ranking,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let (n, p) = (input.x_hat.len(), input.b_hat.len());
        let (groups, order): (&mut [(f64, usize)], &mut [usize]) =
            (scratch.take(n)?, scratch.take(n)?);
        groups.iter_mut().enumerate().for_each(|(i, group)| *group = ranking.group_of(i, input.w));
        let key = |i: usize| (-groups[i].0, groups[i].1, i);
        (0..n).for_each(|i| order[(0..n).filter(|&j| key(j) < key(i)).count()] = i);

        let (x_hat, w, q_bx) = (scratch.take(n)?, scratch.take(n * n)?, scratch.take(p * n)?);
        for (k, &j) in order.iter().enumerate() {
            x_hat[k] = input.x_hat[j];
            order
                .iter()
                .enumerate()
                .for_each(|(row, &i)| w[row + k * n] = input.w.at(i.max(j), i.min(j)));
            (0..p).for_each(|i| q_bx[i + k * p] = input.q_bx.at(i, j));
        }
        let (w, q_bx) = (Matrix::new(c"w", w, n, n, n), Matrix::new(c"q_bx", q_bx, p, n, p));
        Ok(Self { float: FloatEpoch { w, x_hat, q_bx, ..input }, order, groups })
    }

    /// The sizes of the proper subsets that split no group, largest first.
    pub fn subset_sizes(&self) -> impl Iterator<Item = usize> {
        let group = |position: usize| self.groups[self.order[position]].1;
        (1..self.order.len()).rev().filter(move |&size| group(size) != group(size - 1))
    }
}
