//! The contest: the best points of all searches so far, ranked by the caller's own objective.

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

    /// Adds a point that was proved optimal in an equivalent problem. After a `restart`, the points
    /// must come best first. They keep that order, even if a huge constant makes their values equal
    /// here.
    pub fn add_winner(&mut self, x: &[f64]) -> Result<()> {
        let value = self.value_at(x)?;
        let before = self.list.len().checked_sub(1).map(|last| self.list.in_slot(last).1);
        self.list.insert(x, before.filter(|&before| before > value).unwrap_or(value));
        self.is_won = true;
        Ok(())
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
        let value = self.value_at(x)?;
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

    /// Whether the list holds all the points wanted, and nothing can beat them.
    pub fn is_won(&self) -> bool {
        self.is_won
    }

    /// The rounding error of an objective of this size.
    pub fn rounding(&self, value: Extended) -> f64 {
        self.objective.precision() * value.high.abs()
    }

    /// Whether two neighbours in the ranking are within the objective's rounding error, while that
    /// error is too large for them to count as a tie. The nearest point left out counts as the last
    /// neighbour.
    pub fn is_undecided(&mut self) -> bool {
        let visible = self.ties.grain.max(VISIBLE_SHARE * self.ties.resolution);
        let precision = self.objective.precision();
        let is_coarse = |value: Extended| precision * value.high > visible;
        if self.is_won || self.worst().is_some_and(|worst| !is_coarse(worst)) {
            return false;
        }
        let values = self.list.ranked().map(|(_, value)| value).chain(self.nearest_left_out);
        let mut neighbours = values.clone().zip(values.skip(1));
        neighbours.any(|(value, next)| {
            is_coarse(value) && next.minus(value).high <= precision * value.high
        })
    }

    fn value_at(&mut self, x: &[f64]) -> Result<Extended> {
        Some(self.objective.at(x)).filter(|it| it.high.is_finite()).ok_or(Error::NotRepresentable)
    }

    /// The contest is won if the list is full and every point has the least cost possible. Testing
    /// the worst is not enough, because a huge constant can hide which one that is.
    fn check_floor(&mut self) {
        let (list, resolution) = (&*self.list, self.ties.resolution);
        let Some((worst, value)) = list.worst() else { return };
        let mut points =
            [worst].into_iter().chain((0..list.len()).map(|slot| list.in_slot(slot).0));
        self.is_won |= value.high == 0.0
            || self
                .floor
                .as_mut()
                .is_some_and(|floor| points.all(|x| floor.is_reached(x, resolution)));
    }
}
