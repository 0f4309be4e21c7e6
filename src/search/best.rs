//! The p best points of a walk, in a heap with the worst on top.

use super::heap::{self, Sortable, sift_down, sift_up};
use super::tree::{Collector, Path};
use crate::error::{Error, Result};
use crate::linalg::scalar::sum_error;
use crate::linalg::scratch::{Scratch, ScratchSize, array_size, vector_size};
use crate::progress::Pulse;

/// Points of n unknowns whose norms differ by less than this fraction are not told apart.
#[inline(always)]
pub fn finest_gap(n: usize) -> f64 {
    4.0 * sum_error(n)
}

#[derive(Clone, Copy, Default)]
struct Entry {
    sq_distance: f64,
    /// Of equal points, the one found first ranks first.
    arrival: u32,
    slot: u32,
}

impl Entry {
    fn is_worse_than(&self, other: &Self) -> bool {
        (self.sq_distance, self.arrival) > (other.sq_distance, other.arrival)
    }
}

pub struct Best<'s> {
    /// The doubles stored for each point. Zero keeps only the distances.
    width: usize,
    points: &'s mut [f64],
    heap: &'s mut [Entry],
    len: usize,
    arrivals: u32,
    /// The radius until the heap is full.
    initial_sq_radius: f64,
    /// The walk looks this fraction further than the worst point kept, to see near ties.
    margin: f64,
    /// The nearest point left out, if that is within the margin. Otherwise it may be a further one.
    pub nearest_left_out: f64,
}

impl<'s> Best<'s> {
    pub fn scratch_size(width: usize, count: usize) -> ScratchSize {
        vector_size(width) * count as ScratchSize + array_size::<Entry>(count)
    }

    #[inline(always)]
    pub fn new(width: usize, count: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        Ok(Self {
            width,
            points: scratch.take(width * count)?,
            heap: scratch.take(count)?,
            len: 0,
            arrivals: 0,
            initial_sq_radius: f64::INFINITY,
            margin: 0.0,
            nearest_left_out: f64::INFINITY,
        })
    }

    /// Empties the list for a walk within `sq_radius`.
    pub fn reset(&mut self, sq_radius: f64, margin: f64) {
        (self.len, self.arrivals, self.nearest_left_out) = (0, 0, f64::INFINITY);
        (self.initial_sq_radius, self.margin) = (sq_radius, margin);
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn capacity(&self) -> usize {
        self.heap.len()
    }

    pub fn is_full(&self) -> bool {
        self.len == self.heap.len()
    }

    /// Puts the best point first. Nothing more may be collected until `reset`.
    pub fn sort(&mut self) {
        heap::unwind(&mut self.heap[..self.len], Entry::is_worse_than);
    }

    /// Sorts after a walk without any radius, which fills the list unless distances overflow.
    pub fn finish(&mut self) -> Result<()> {
        self.sort();
        if self.is_full() { Ok(()) } else { Err(Error::NotRepresentable) }
    }

    /// Drops from a sorted list the points that are `known`. They are matched by their entries and
    /// not by their norms, because thousands may tie, and two bases round the same norm
    /// differently.
    pub fn remove_all(&mut self, known: &[f64]) {
        let len = self.len;
        heap::sort(&mut ByEntries(self), len);
        for point in known.chunks_exact(self.width) {
            let at = |entry: &Entry| &self.points[entry.slot as usize * self.width..][..self.width];
            let rank = self.heap[..len].partition_point(|entry| at(entry) < point);
            if rank < len && self.stored(rank) == point {
                self.heap[rank].sq_distance = f64::INFINITY;
            }
        }
        self.sort_afresh();
        self.len = self.heap[..len].partition_point(|entry| entry.sq_distance < f64::INFINITY);
    }

    /// Replaces the distances of a sorted list by `objective`'s. Returns the largest change, as a
    /// share of the distance plus `resolution`.
    pub fn remeasure(&mut self, objective: &dyn Fn(&[f64]) -> f64, resolution: f64) -> f64 {
        let mut error = 0.0_f64;
        for rank in 0..self.len {
            let actual = objective(self.stored(rank));
            let searched = core::mem::replace(&mut self.heap[rank].sq_distance, actual);
            error = error.max((actual - searched).abs() / (searched + resolution));
        }
        self.sort_afresh();
        error
    }

    fn sort_afresh(&mut self) {
        (1..=self.len).for_each(|end| sift_up(&mut self.heap[..end], Entry::is_worse_than));
        self.sort();
    }

    fn stored(&self, rank: usize) -> &[f64] {
        &self.points[self.heap[rank].slot as usize * self.width..][..self.width]
    }

    pub fn sq_distance(&self, rank: usize) -> f64 {
        self.heap[rank].sq_distance
    }

    #[inline(always)]
    pub fn point(&mut self, rank: usize) -> &mut [f64] {
        &mut self.points[self.heap[rank].slot as usize * self.width..][..self.width]
    }
}

/// For walks whose order differs from the ordinary one, which would break a tie differently.
#[cfg(all(feature = "std", target_arch = "x86_64"))]
impl Best<'_> {
    pub fn watch_for_ties(&mut self) {
        self.margin = self.margin.max(1e-9);
    }

    /// Whether two points of a sorted list, or its last and one left out, are within the margin.
    pub fn has_tie(&self) -> bool {
        let kept = || self.heap[..self.len].iter().map(|entry| entry.sq_distance);
        let next = kept().skip(1).chain([self.nearest_left_out]);
        kept().zip(next).any(|(nearer, further)| further <= nearer * (1.0 + self.margin))
    }
}

impl Collector for Best<'_> {
    fn show_best(&self, pulse: Pulse) {
        // A long list is sampled, so that this costs little beside the walk.
        let leaves = self.heap[..self.len].iter().rev().take(4096);
        pulse.note_cost(|| leaves.fold(f64::INFINITY, |best, it| best.min(it.sq_distance)));
    }

    fn sq_radius(&self) -> f64 {
        if !self.is_full() {
            return self.initial_sq_radius;
        }
        let worst = self.heap[0].sq_distance;
        // The radius reaches past the worst point, to find the nearest one left out. Once that ties
        // with the worst, the radius stops there, because there may be exponentially many ties.
        let is_tied = self.nearest_left_out <= worst * (1.0 + finest_gap(self.width));
        if is_tied { worst } else { self.nearest_left_out.min(worst * (1.0 + self.margin)) }
    }

    fn collect(&mut self, path: Path, sq_distance: f64) {
        self.insert(path.integers(), sq_distance);
    }
}

impl Best<'_> {
    /// Takes the point with these integers, root first, if it is among the best so far.
    pub fn insert(&mut self, integers: impl Iterator<Item = f64>, sq_distance: f64) {
        self.arrivals = self.arrivals.saturating_add(1);
        let mut entry = Entry { sq_distance, arrival: self.arrivals, slot: self.len as u32 };
        if self.is_full() {
            let worst = self.heap[0];
            self.nearest_left_out = self.nearest_left_out.min(sq_distance.max(worst.sq_distance));
            if sq_distance >= worst.sq_distance {
                return;
            }
            entry.slot = worst.slot;
            self.heap[0] = entry;
            sift_down(self.heap, Entry::is_worse_than);
        } else {
            self.heap[self.len] = entry;
            self.len += 1;
            sift_up(&mut self.heap[..self.len], Entry::is_worse_than);
        }
        let point = &mut self.points[entry.slot as usize * self.width..][..self.width];
        point.iter_mut().zip(integers).for_each(|(z, integer)| *z = integer);
    }
}

/// A list that is being sorted by its points' entries.
struct ByEntries<'b, 's>(&'b mut Best<'s>);

impl Sortable for ByEntries<'_, '_> {
    fn comes_after(&self, a: usize, b: usize) -> bool {
        self.0.stored(a) > self.0.stored(b)
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.0.heap.swap(a, b);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Engine, Memory};

    /// Offers these distances to a list of two with a margin of 1%, and lets `check` see it.
    fn after(distances: &[f64], check: impl Fn(&mut Best)) {
        let mut engine = Engine::new(Memory::growing());
        let mut best = Best::new(1, 2, &mut engine.begin(100).unwrap().1).unwrap();
        best.reset(900.0, 0.01);
        distances.iter().for_each(|&it| best.insert([it].into_iter(), it));
        check(&mut best);
    }

    #[test]
    fn the_radius_reaches_to_the_nearest_point_left_out_unless_that_ties() {
        let radii: [(&[f64], f64); 6] = [
            (&[300.0], 900.0),
            (&[300.0, 100.0], 303.0),
            (&[300.0, 100.0, 302.0], 302.0),
            (&[302.0, 100.0, 300.0, 301.0], 301.0),
            (&[300.0, 100.0, 300.0 + 1e-9], 300.0 + 1e-9),
            (&[300.0, 100.0, 300.0 + 1e-12], 300.0),
        ];
        for (distances, radius) in radii {
            after(distances, |best| assert_eq!(best.sq_radius(), radius));
        }
        after(&[300.0, 100.0, 200.0], |best| {
            best.sort();
            assert_eq!(
                (best.point(0)[0], best.point(1)[0], best.nearest_left_out),
                (100.0, 200.0, 300.0)
            );
        });
    }

    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    #[test]
    fn a_tie_is_two_neighbours_within_the_margin() {
        let ties: [(&[f64], bool); 4] = [
            (&[100.0, 100.9], true),
            (&[100.0, 101.1], false),
            (&[100.0, 300.0, 302.9], true),
            (&[100.0, 300.0, 303.1], false),
        ];
        for (distances, tied) in ties {
            after(distances, |best| {
                best.sort();
                assert_eq!(best.has_tie(), tied);
            });
        }
    }
}
