//! The best distinct points so far, ranked by values in double-double arithmetic.

use super::points::Points;
use crate::error::Result;
use crate::linalg::extended::Extended;
use crate::linalg::scalar::hash;
use crate::linalg::scratch::{Scratch, ScratchSize, array_size, matrix_size, padded};
use crate::progress::Pulse;
use crate::search::heap::{sift_down, sift_up, unwind};

/// Ends a bucket's chain.
const NO_SLOT: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Slot {
    value: Extended,
    /// Of equal points, the one found first ranks first.
    arrival: u32,
    next_in_bucket: u32,
}

/// Points stay in their slots. A heap of the slots finds the worst, and a hash table the duplicates.
pub struct Shortlist<'s> {
    stride: usize,
    points: &'s mut [f64],
    slots: &'s mut [Slot],
    heap: &'s mut [u32],
    buckets: &'s mut [u32],
    len: usize,
    arrivals: u32,
}

impl<'s> Shortlist<'s> {
    pub fn scratch_size(n: usize, count: usize) -> ScratchSize {
        matrix_size(n, count) + array_size::<Slot>(count) + array_size::<[u32; 2]>(count)
    }

    pub fn new(n: usize, count: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        let (points, slots) = (scratch.take(padded(n) * count)?, scratch.take(count)?);
        let (heap, buckets) = scratch.take(2 * count)?.split_at_mut(count);
        buckets.fill(NO_SLOT);
        Ok(Self { stride: padded(n), points, slots, heap, buckets, len: 0, arrivals: 0 })
    }

    pub fn clear(&mut self) {
        self.buckets.fill(NO_SLOT);
        self.len = 0;
    }

    /// The slots in use are the first `len`.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn capacity(&self) -> usize {
        self.slots.len()
    }

    pub fn is_full(&self) -> bool {
        self.len == self.capacity()
    }

    /// A padded point and its value.
    pub fn in_slot(&self, slot: usize) -> (&[f64], Extended) {
        (&self.points[slot * self.stride..][..self.stride], self.slots[slot].value)
    }

    /// The point that a better one would push out. There is none until the list is full.
    pub fn worst(&self) -> Option<(&[f64], Extended)> {
        self.is_full().then(|| self.in_slot(self.heap[0] as usize))
    }

    /// The list must not be empty.
    pub fn best(&self) -> (&[f64], Extended) {
        let is_better =
            |slot: usize, other: usize| self.slots[slot].value < self.slots[other].value;
        self.in_slot((1..self.len).fold(0, |best, it| if is_better(it, best) { it } else { best }))
    }

    pub fn show_best(&self, pulse: Pulse) {
        pulse.note_objective(|| if self.len > 0 { self.best().1.high } else { f64::INFINITY });
    }

    /// The value of the padded point `x`, if it is in the list.
    pub fn value_of(&self, x: &[f64]) -> Option<Extended> {
        let mut slot = self.buckets[self.bucket(x)];
        while slot != NO_SLOT {
            let (point, value) = self.in_slot(slot as usize);
            if point == x {
                return Some(value);
            }
            slot = self.slots[slot as usize].next_in_bucket;
        }
        None
    }

    /// Takes a padded point that is not in the list yet, if it is among the best. Returns whether
    /// it was.
    pub fn insert(&mut self, x: &[f64], value: Extended) -> bool {
        let was_full = self.is_full();
        let slot = match self.worst() {
            Some((_, worst)) if !(value < worst) => return false,
            Some(_) => self.unlink(self.heap[0]),
            None => self.len as u32,
        };
        self.points[slot as usize * self.stride..][..self.stride].copy_from_slice(x);
        self.arrivals = self.arrivals.saturating_add(1);
        let next_in_bucket = core::mem::replace(&mut self.buckets[self.bucket(x)], slot);
        self.slots[slot as usize] = Slot { value, arrival: self.arrivals, next_in_bucket };
        if was_full {
            sift_down(self.heap, is_worse(self.slots));
        } else {
            (self.heap[self.len], self.len) = (slot, self.len + 1);
            sift_up(&mut self.heap[..self.len], is_worse(self.slots));
        }
        true
    }

    /// The points and their values, best first.
    pub fn ranked(&mut self) -> impl Iterator<Item = (&[f64], Extended)> + Clone {
        // Sorted with the worst first, it is still a heap.
        unwind(&mut self.heap[..self.len], is_worse(self.slots));
        self.heap[..self.len].reverse();
        let list = &*self;
        list.heap[..list.len].iter().rev().map(|&slot| list.in_slot(slot as usize))
    }

    pub fn write_to(mut self, points: &mut Points) {
        points.found = self.len;
        for (rank, (x, value)) in self.ranked().enumerate() {
            points.point_mut(rank).copy_from_slice(x);
            points.sq_norms[rank] = value.high.max(0.0);
        }
    }

    fn bucket(&self, x: &[f64]) -> usize {
        if self.buckets.len() == 1 {
            return 0;
        }
        // Adding zero turns −0 into 0.
        let hash = hash(x.iter().map(|x| x + 0.0));
        ((u64::from(hash) * self.buckets.len() as u64) >> 32) as usize
    }

    /// Takes a slot out of its bucket, and returns it.
    fn unlink(&mut self, slot: u32) -> u32 {
        let bucket = self.bucket(self.in_slot(slot as usize).0);
        let next = self.slots[slot as usize].next_in_bucket;
        let mut link = &mut self.buckets[bucket];
        while *link != slot {
            let before = *link as usize;
            link = &mut self.slots[before].next_in_bucket;
        }
        *link = next;
        slot
    }
}

fn is_worse(slots: &[Slot]) -> impl Fn(&u32, &u32) -> bool {
    move |&a, &b| {
        let (a, b) = (&slots[a as usize], &slots[b as usize]);
        (a.value, a.arrival) > (b.value, b.arrival)
    }
}
