//! The shortest non-zero vector of a lattice.

use super::level::{Choice, Level};
use super::order::{Order, ZigZag};
use super::tree::{Collector, Path, Tree};
use crate::linalg::isa::Isa;

/// Zig-zag about a zero target. The first non-zero integer of a path is always positive, so only
/// one of z and −z is visited.
pub struct OneSign;

impl Order for OneSign {
    #[inline(always)]
    fn first<I: Isa>(&mut self, isa: I, k: usize, parent: f64, level: &mut Level) -> Choice {
        ZigZag.first(isa, k, parent, level)
    }

    #[inline(always)]
    fn next(&mut self, k: usize, level: &mut Level) -> Choice {
        if level.above == 0.0 { (level.z + 1.0).into() } else { ZigZag.next(k, level) }
    }
}

/// The shortest non-zero point so far, by level.
pub struct Shortest<'a> {
    pub sq_length: f64,
    pub point: &'a mut [f64],
}

impl Shortest<'_> {
    /// Walks a tree whose targets are zero. Returns whether the walk was complete.
    pub fn search(&mut self, tree: &mut Tree, node_limit: u64) -> bool {
        tree.enumerate(&mut OneSign, self, node_limit)
    }
}

impl Collector for Shortest<'_> {
    fn sq_radius(&self) -> f64 {
        self.sq_length
    }

    fn collect(&mut self, path: Path, sq_distance: f64) {
        if sq_distance > 0.0 {
            self.sq_length = sq_distance;
            self.point.iter_mut().zip(path.integers()).for_each(|(z, integer)| *z = integer);
        }
    }
}
