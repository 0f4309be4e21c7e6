//! Random choices, with a record of those that shape a problem.

use super::{Matrix, Problem, Random, Structured};

pub struct Draw {
    pub random: Random,
    notes: Vec<String>,
}

impl Draw {
    /// Each family has a `stream` of its own, so that one seed gives them unrelated problems.
    pub fn new(stream: u64, seed: u64) -> Self {
        Self { random: Random::new(seed ^ (stream << 56)), notes: Vec::new() }
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.random.size(1, times) == 1
    }

    /// Like `one_in`, and notes the choice when it is made.
    pub fn sometimes(&mut self, times: usize, note: &str) -> bool {
        let is_chosen = self.one_in(times);
        if is_chosen {
            self.note(note);
        }
        is_chosen
    }

    pub fn index(&mut self, len: usize) -> usize {
        self.random.size(0, len - 1)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.index(choices.len())]
    }

    /// Picks one of the named choices, and notes its name.
    pub fn named<T: Copy>(&mut self, choices: &[(&str, T)]) -> T {
        let (name, choice) = self.pick(choices);
        self.note(name);
        choice
    }

    /// Both ends included.
    pub fn whole(&mut self, low: usize, high: usize) -> f64 {
        self.random.size(low, high) as f64
    }

    /// Draws until the result is `acceptable`, and keeps only the notes of that draw.
    pub fn until<T>(
        &mut self,
        make: impl Fn(&mut Self) -> T,
        acceptable: impl Fn(&T) -> bool,
    ) -> T {
        let noted = self.notes.len();
        loop {
            let made = make(self);
            if acceptable(&made) {
                return made;
            }
            self.notes.truncate(noted);
        }
    }

    pub fn finish(self, problem: Problem) -> Structured {
        Structured { problem, recipe: self.notes.join(", ") }
    }
}

pub fn permutation(len: usize, random: &mut Random) -> Vec<usize> {
    let mut order: Vec<usize> = (0..len).collect();
    (1..len).for_each(|last| order.swap(last, random.size(0, last)));
    order
}

/// Whether the columns are independent by a margin that rounding cannot fake.
pub fn has_independent_columns(a: &Matrix) -> bool {
    let is_clear = |(pivot, length): (&f64, f64)| pivot.abs() > 1e-12 * length;
    let lengths = a.column_iter().map(|column| column.norm());
    a.ncols() == 0
        || a.nrows() >= a.ncols() && a.clone().qr().r().diagonal().iter().zip(lengths).all(is_clear)
}
