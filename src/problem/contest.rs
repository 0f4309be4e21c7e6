//! Points from any search compete here, on the caller's own objective.

use super::floor::Floor;
use super::objective::Objective;
use super::shortlist::Shortlist;
use super::ties::Ties;
use super::tolerance::VISIBLE_SHARE;
use crate::error::{Error, Result};
use crate::linalg::extended::Extended;

pub struct Contest<'a, 's, O: ?Sized = dyn Objective + 'a> {
    pub list: &'a mut Shortlist<'s>,
    pub ties: Ties,
    floor: Option<Floor<'a>>,
    is_won: bool,
    nearest_left_out: Option<Extended>,
    pub objective: O,
}

/// What became of a point.
#[derive(Clone, Copy)]
pub struct Judged {
    pub value: Extended,
    pub is_listed: bool,
}

impl<'a, 's, O> Contest<'a, 's, O> {
    pub fn new(objective: O, list: &'a mut Shortlist<'s>, ties: Ties) -> Self {
        Self { objective, list, ties, floor: None, is_won: false, nearest_left_out: None }
    }
}

impl<'a, O: Objective + ?Sized> Contest<'a, '_, O> {
    /// Forgets the points so far.
    pub fn restart(&mut self) {
        self.list.clear();
        (self.is_won, self.nearest_left_out) = (false, None);
    }

    pub fn set_floor(&mut self, floor: Floor<'a>) {
        self.floor = Some(floor);
        self.check_floor();
    }

    /// Judges a feasible, padded point.
    pub fn offer(&mut self, x: &[f64]) -> Result<Judged> {
        if let Some(value) = self.list.value_of(x) {
            return Ok(Judged { value, is_listed: true });
        }
        let value = self.objective.at(x);
        if !value.high.is_finite() {
            return Err(Error::NotRepresentable);
        }
        let worst = self.worst();
        let is_listed = self.list.insert(x, value);
        let left_out = if is_listed { worst } else { Some(value) };
        if self.nearest_left_out.is_none() || left_out < self.nearest_left_out {
            self.nearest_left_out = left_out;
        }
        if is_listed {
            self.check_floor();
        }
        Ok(Judged { value, is_listed })
    }

    /// The value to beat, once the list is full.
    pub fn worst(&self) -> Option<Extended> {
        self.list.worst().map(|(_, value)| value)
    }

    /// Whether the list is full of points that nothing can beat.
    pub fn is_won(&self) -> bool {
        self.is_won
    }

    /// The rounding error of an objective of this size.
    pub fn rounding(&self, value: Extended) -> f64 {
        self.objective.precision() * value.high.abs()
    }

    /// Whether even double-double arithmetic cannot tell the last point from one that was left out,
    /// though they may differ by enough to matter.
    pub fn is_undecided(&self) -> bool {
        let (Some(worst), Some(left_out)) = (self.worst(), self.nearest_left_out) else {
            return false;
        };
        let rounding = self.rounding(worst);
        !self.is_won
            && left_out.minus(worst).high <= rounding
            && rounding >= self.ties.grain.max(VISIBLE_SHARE * self.ties.resolution)
            && rounding > 0.0
    }

    fn check_floor(&mut self) {
        if let (Some(floor), Some((x, _))) = (&mut self.floor, self.list.worst()) {
            self.is_won |= floor.is_reached(x);
        }
    }
}
