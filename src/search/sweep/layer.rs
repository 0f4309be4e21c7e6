//! The paths of one level of a sweep, grouped by their states.

use crate::error::Result;
use crate::linalg::scalar::hash;
use crate::linalg::scratch::Scratch;

#[derive(Clone, Copy, Default)]
pub struct Path {
    pub cost: f64,
    /// Its last link in the trail.
    pub end: u32,
    pub state: u32,
    /// The next cheapest path with the same state. Zero stands for none, as path 0 is the cheapest.
    pub next: u32,
}

#[derive(Clone, Copy, Default)]
pub struct State {
    pub first_path: u32,
    last_path: u32,
    pub paths: u32,
    place_in_table: u32,
}

/// Where a state is, or where it would go.
#[derive(Clone, Copy)]
pub enum Lookup {
    Known(usize),
    New { place_in_table: usize },
}

pub struct Layer<'s> {
    /// The number of partial sums in a state.
    width: usize,
    /// The sums of each state, followed by the draft: those of the path that is being tried.
    sums: &'s mut [f64],
    states: &'s mut [State],
    paths: &'s mut [Path],
    /// A hash table with linear probing, at most half full. An entry is a state's index plus one,
    /// or zero if it is empty.
    table: &'s mut [u32],
    state_count: usize,
    path_count: usize,
}

impl<'s> Layer<'s> {
    pub const BYTES_PER_PATH: usize = size_of::<Path>();

    pub fn bytes_per_state(width: usize) -> usize {
        size_of::<f64>() * width + size_of::<State>() + 2 * size_of::<u32>()
    }

    pub fn new(
        width: usize,
        states: usize,
        paths: usize,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        Ok(Self {
            width,
            sums: scratch.take(width * (states + 1))?,
            states: scratch.take(states)?,
            paths: scratch.take(paths)?,
            table: scratch.take(2 * states)?,
            state_count: 0,
            path_count: 0,
        })
    }

    pub fn clear(&mut self) {
        for state in &self.states[..self.state_count] {
            self.table[state.place_in_table as usize] = 0;
        }
        (self.state_count, self.path_count) = (0, 0);
    }

    #[inline(always)]
    pub fn states(&self) -> &[State] {
        &self.states[..self.state_count]
    }

    /// Cheapest first.
    #[inline(always)]
    pub fn paths(&self) -> &[Path] {
        &self.paths[..self.path_count]
    }

    pub fn paths_mut(&mut self) -> &mut [Path] {
        &mut self.paths[..self.path_count]
    }

    pub fn most_paths(&self) -> usize {
        self.paths.len()
    }

    #[inline(always)]
    pub fn sums(&self, state: usize) -> &[f64] {
        &self.sums[state * self.width..][..self.width]
    }

    /// Where the sums of the next path are put together.
    #[inline(always)]
    pub fn draft(&mut self) -> &mut [f64] {
        &mut self.sums[self.state_count * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn look_up_draft(&self) -> Lookup {
        let draft = self.sums(self.state_count);
        let mut place =
            ((u64::from(hash(draft.iter().copied())) * self.table.len() as u64) >> 32) as usize;
        while let Some(state) = (self.table[place] as usize).checked_sub(1) {
            if self.sums(state) == draft {
                return Lookup::Known(state);
            }
            place = if place + 1 < self.table.len() { place + 1 } else { 0 };
        }
        Lookup::New { place_in_table: place }
    }

    #[inline(always)]
    pub fn has_room(&self, state: Lookup) -> bool {
        self.path_count < self.paths.len()
            && (matches!(state, Lookup::Known(_)) || self.state_count < self.states.len())
    }

    /// Adds a path with the draft's state. There must be room, and no path so far may cost more.
    #[inline(always)]
    pub fn push(&mut self, state: Lookup, cost: f64, end: u32) {
        let path = self.path_count as u32;
        let state = match state {
            Lookup::Known(state) => {
                self.paths[self.states[state].last_path as usize].next = path;
                state
            }
            Lookup::New { place_in_table } => {
                self.state_count += 1;
                self.table[place_in_table] = self.state_count as u32;
                let place_in_table = place_in_table as u32;
                self.states[self.state_count - 1] =
                    State { first_path: path, last_path: path, paths: 0, place_in_table };
                self.state_count - 1
            }
        };
        self.states[state].last_path = path;
        self.states[state].paths += 1;
        self.paths[self.path_count] = Path { cost, end, state: state as u32, next: 0 };
        self.path_count += 1;
    }
}
