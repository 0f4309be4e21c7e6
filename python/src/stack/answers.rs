//! Where the results of a stack go.

use super::lent::Lent;
use crate::errors::Fault;
use ilsq::{Candidates, Outcome, Outcomes};
use pyo3::prelude::*;
use std::ops::Range;

/// Reads the attributes of its namesake in `ilsq/_records.py`.
#[derive(FromPyObject)]
pub struct Answers<'py> {
    #[pyo3(from_py_with = Lent::new)]
    points: Lent<'py, i64>,
    has_float_points: bool,
    #[pyo3(from_py_with = Lent::new)]
    sq_norms: Lent<'py, f64>,
    #[pyo3(from_py_with = Lent::new)]
    reals: Lent<'py, f64>,
    #[pyo3(from_py_with = Lent::new)]
    codes: Lent<'py, u8>,
}

impl Answers<'_> {
    pub fn sheet(&mut self) -> Sheet<'_> {
        // SAFETY: `ilsq/_stacks.py` makes these four arrays for the call, and shows them to nobody
        // until it is over.
        unsafe {
            Sheet {
                points: self.points.entries_mut(),
                has_float_points: self.has_float_points,
                sq_norms: self.sq_norms.entries_mut(),
                reals: self.reals.entries_mut(),
                codes: self.codes.entries_mut(),
                names: vec![Outcome::Complete.name()],
                refusal: None,
                new_faults: Vec::new(),
            }
        }
    }
}

/// Each problem has an equal share of each array.
pub struct Sheet<'a> {
    points: &'a mut [i64],
    /// Whether `points` takes the bits of doubles, for a complex array.
    has_float_points: bool,
    sq_norms: &'a mut [f64],
    reals: &'a mut [f64],
    /// Each problem's place in `names`. They start at zero.
    codes: &'a mut [u8],
    pub names: Vec<&'static str>,
    /// The first problem that was refused, and why.
    pub refusal: Option<(usize, Fault)>,
    /// Those of the piece at hand.
    pub new_faults: Vec<Fault>,
}

/// Writes `values` to the share of these problems out of `all`, and `missing` to what is left of it.
fn write<T: Copy>(
    array: &mut [T],
    (problems, all): (&Range<usize>, usize),
    values: impl ExactSizeIterator<Item = T>,
    missing: T,
) {
    let share = array.len() / all;
    let own = &mut array[problems.start * share..problems.end * share];
    let (given, rest) = own.split_at_mut(values.len().min(own.len()));
    given.iter_mut().zip(values).for_each(|(entry, value)| *entry = value);
    rest.fill(missing);
}

impl Sheet<'_> {
    pub fn problems(&self) -> usize {
        self.codes.len()
    }

    pub fn write_points(&mut self, problems: &Range<usize>, points: &[f64], sq_norms: &[f64]) {
        let share = (problems, self.problems());
        if self.has_float_points {
            // Adding zero turns -0.0 into 0.0.
            let bits = |it: &f64| (it + 0.0).to_bits().cast_signed();
            write(self.points, share, points.iter().map(bits), bits(&f64::NAN));
        } else {
            let integer = |&it: &f64| if it.is_nan() { i64::MIN } else { it as i64 };
            write(self.points, share, points.iter().map(integer), i64::MIN);
        }
        write(self.sq_norms, share, sq_norms.iter().copied(), f64::INFINITY);
    }

    pub fn write_reals(&mut self, problems: &Range<usize>, reals: &[f64]) {
        let share = (problems, self.problems());
        write(self.reals, share, reals.iter().copied(), f64::NAN);
    }

    pub fn write_one(&mut self, problem: usize, best: &Candidates) {
        let own = problem..problem + 1;
        self.write_points(&own, best.points.as_slice(), best.sq_norms.as_slice());
        self.note(own, best.outcome.name());
    }

    /// For problems that a stopped call did not reach.
    pub fn abandon(&mut self, problems: Range<usize>) {
        self.write_points(&problems, &[], &[]);
        self.write_reals(&problems, &[]);
        self.note(problems, Outcome::Stopped.name());
    }

    pub fn refuse(&mut self, problems: Range<usize>, fault: Fault) {
        let share = (&problems, self.problems());
        self.write_points(&problems, &[], &[]);
        self.write_reals(&problems, &[]);
        write(self.sq_norms, share, [].into_iter(), f64::NAN);
        self.refusal.get_or_insert((problems.start, fault));
        self.new_faults.push(fault);
        self.note(problems, fault.cause());
    }

    /// Takes the outcomes of a batch that starts at problem `first`.
    pub fn note_batch(&mut self, first: usize, outcomes: &Outcomes) {
        for &(offset, result) in outcomes.exceptions() {
            let own = first + offset..first + offset + 1;
            match result {
                Ok(outcome) => self.note(own, outcome.name()),
                Err(error) => self.refuse(own, error.into()),
            }
        }
    }

    fn note(&mut self, problems: Range<usize>, name: &'static str) {
        let code = self.names.iter().position(|&it| it == name).unwrap_or_else(|| {
            self.names.push(name);
            self.names.len() - 1
        });
        // There are only a few dozen statuses.
        self.codes[problems].fill(code as u8);
    }
}
