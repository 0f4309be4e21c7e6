//! The best points of the search, and the cost of the one after them.

use crate::problem::tolerance::WORST_ERROR;

/// More points make the tree too large for this path to pay.
pub const MOST_POINTS: usize = 6;

#[derive(Clone, Copy)]
pub struct Leader {
    pub cost: f64,
    /// The index of its point among those that the search has written out.
    pub slot: u8,
    /// Its lane and its offset at the last level, until its point is written out.
    pub source: Option<(u8, i8)>,
}

pub struct Leaders {
    count: usize,
    /// Best first.
    list: [Leader; MOST_POINTS],
    nearest_left_out: f64,
    /// A margin beyond the last leader's cost, so that the search sees any near tie.
    pub sq_radius: f64,
}

impl Leaders {
    #[inline(always)]
    pub fn new(count: usize) -> Self {
        let list = core::array::from_fn(|slot| Leader {
            cost: f64::INFINITY,
            slot: slot as u8,
            source: None,
        });
        Self { count, list, nearest_left_out: f64::INFINITY, sq_radius: f64::MAX }
    }

    #[inline(always)]
    pub fn list(&mut self) -> &mut [Leader] {
        &mut self.list[..self.count]
    }

    /// At least `count` points must be known to cost this or less.
    #[inline(always)]
    pub fn shrink_to(&mut self, cost: f64) {
        let sq_radius = cost.mul_add(1.0 + WORST_ERROR, f64::MIN_POSITIVE);
        self.sq_radius = if sq_radius < self.sq_radius { sq_radius } else { self.sq_radius };
    }

    #[inline(always)]
    pub fn offer(&mut self, cost: f64, source: (u8, i8)) {
        let (mut rank, last) = (self.count - 1, self.list[self.count - 1]);
        self.nearest_left_out = self.nearest_left_out.min(cost.max(last.cost));
        if cost < last.cost {
            while rank > 0 && cost < self.list[rank - 1].cost {
                self.list[rank] = self.list[rank - 1];
                rank -= 1;
            }
            self.list[rank] = Leader { cost, slot: last.slot, source: Some(source) };
            self.shrink_to(self.list[self.count - 1].cost);
        }
    }

    /// Whether each leader is ahead of the next point by the margin, so that rounding cannot matter.
    #[inline(always)]
    pub fn are_clear(&self) -> bool {
        let costs = self.list[..self.count].iter().map(|leader| leader.cost);
        let next = costs.clone().skip(1).chain([self.nearest_left_out]);
        costs.zip(next).all(|(cost, next)| cost * (1.0 + WORST_ERROR) < next)
    }
}
