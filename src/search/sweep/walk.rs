//! The loop over the levels of a sweep.
//!
//! A row is open between its first and its last non-zero entry. A path's state is the partial sums
//! of the open rows. Paths with equal states have the same remaining costs, so only the `count`
//! cheapest of them matter. If no other path has to be dropped, this is Viterbi's algorithm, and
//! exact. Otherwise it is a beam search.

use super::layer::{Layer, Lookup};
use super::rows::{Equations, OpenRows, Term};
use super::trail::{Link, ROOT, Trail};
use crate::error::{Error, Result};
use crate::linalg::scalar::{clamp, round, square};
use crate::linalg::scratch::Scratch;
use crate::progress::Pulse;
use crate::search::heap::{sift_down, sift_up};
use crate::search::penalty::Penalty;

/// What a node counts for in the work that is reported to the pulse.
const STEPS_PER_NODE: usize = 100;

/// The trail has room for this many levels of distinct paths, and for more if memory is left.
const LINKS_PER_PATH: usize = 8;
const MOST_LINKS_PER_PATH: usize = 64;

#[derive(Clone, Copy)]
pub struct Limits {
    /// The points wanted.
    pub count: usize,
    pub nodes: u64,
    /// Paths that cost more are of no use.
    pub sq_radius: f64,
    /// Whether to go on after dropping a path.
    pub is_beam: bool,
}

/// A path of the previous level extended by one integer, waiting in the queue.
#[derive(Clone, Copy, Default)]
struct Step {
    cost: f64,
    path: u32,
    z: i32,
    /// Whether z − 1 and z + 1 are queued once this step is taken.
    spreads: [bool; 2],
}

pub struct Sweep<'a, 's> {
    rows: OpenRows<'a, 's>,
    levels: usize,
    limits: Limits,
    /// The last level that was finished, and the one being made.
    layers: [Layer<'s>; 2],
    steps: &'s mut [Step],
    trail: Trail<'s>,
    pulse: Pulse<'s>,
    pub nodes: u64,
    /// Whether a path was dropped at the node limit or because the call was stopped.
    pub lacked_nodes: bool,
    /// Whether one was dropped for lack of memory, or because its integer or cost overflowed.
    pub lacked_room: bool,
}

impl<'a, 's> Sweep<'a, 's> {
    /// Takes all the free scratch memory, or as much as the node limit lets it use.
    pub fn new(
        equations: Equations<'a>,
        limits: Limits,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let (rows, levels) = (OpenRows::new(equations, scratch)?, equations.levels);
        let (width, count) = (equations.most_open + 1, limits.count);
        let per_state = 2 * Layer::bytes_per_state(width) + 2 * size_of::<Step>();
        let per_path =
            2 * Layer::BYTES_PER_PATH + size_of::<Step>() + LINKS_PER_PATH * size_of::<Link>();
        let paths_per_state = if limits.is_beam { 1 } else { count };
        let shared_links = levels.saturating_mul(count);
        // The drafts, the points' own links, and the padding of each array.
        let fixed = shared_links.saturating_mul(size_of::<Link>()).saturating_add(per_state + 320);
        let fitting = scratch.free_bytes().saturating_sub(fixed)
            / per_path.saturating_mul(paths_per_state).saturating_add(per_state);
        let per_level = (limits.nodes / levels as u64).min(1 << 28) as usize;
        let states = fitting.min(per_level.saturating_mul(2)).min((1 << 30) / paths_per_state);
        let paths = states * paths_per_state;
        if paths < count {
            return Err(Error::ScratchTooSmall);
        }
        let mut layer = || Layer::new(width, states, paths, scratch);
        let (layers, steps) = ([layer()?, layer()?], scratch.take(2 * states + paths)?);
        let useful = paths.saturating_mul(MOST_LINKS_PER_PATH).saturating_add(shared_links);
        let trail = Trail::new(useful.min(scratch.free_bytes() / size_of::<Link>()), scratch)?;
        let (lacked_nodes, lacked_room) = (false, false);
        Ok(Self {
            rows,
            levels,
            limits,
            layers,
            steps,
            trail,
            pulse: scratch.pulse,
            nodes: 0,
            lacked_nodes,
            lacked_room,
        })
    }

    /// Takes each level's integers within the bounds of its `penalty`, and adds that to the cost.
    /// Writes the largest magnitude that each level tried to `spans`.
    pub fn run(&mut self, penalty: &dyn Fn(usize) -> Penalty, spans: &mut [f64]) {
        let root = self.layers[0].look_up_draft();
        self.layers[0].push(root, 0.0, ROOT);
        for (level, span) in spans.iter_mut().enumerate() {
            // `extend` leaves a link for each later level, so those do not count as room.
            if self.trail.room() < self.layers[1].most_paths() + (self.levels - level) {
                self.trail.compact(self.layers[0].paths_mut(), |path| &mut path.end);
            }
            *span = self.extend(level, penalty(level));
            let is_stopped = self.pulse.is_stopped();
            self.lacked_nodes |= is_stopped;
            self.layers.swap(0, 1);
            if is_stopped || (!self.limits.is_beam && !self.is_exact()) {
                return self.layers[0].clear();
            }
        }
    }

    pub fn is_exact(&self) -> bool {
        !self.lacked_nodes && !self.lacked_room
    }

    /// The integers of each point that was found, from the last level back to the first.
    pub fn points(&self) -> impl Iterator<Item = impl Iterator<Item = f64>> {
        self.layers[0].paths().iter().map(|path| self.trail.integers(path.end))
    }

    /// Makes the next layer, and returns the largest |z| tried. Steps leave a heap cheapest first,
    /// so a path that is kept is never replaced. Only a state's cheapest path tries further
    /// integers. When a step is kept, the next path of its old state is queued with the same
    /// integer.
    fn extend(&mut self, level: usize, penalty: Penalty) -> f64 {
        let (closing, staying) = self.rows.enter(level);
        let [before, after] = &mut self.layers;
        let mut queue = Queue { steps: self.steps, len: 0, before, closing, penalty, fits: true };
        after.clear();
        queue.start();
        let most_nodes = (self.limits.nodes - self.nodes) / (self.levels - level) as u64;
        // One link is kept back for each later level, so that a beam always reaches the last.
        let reserved_links = self.levels - level - 1;
        let (mut nodes, mut span) = (0, 0);
        while let Some(step) = queue.pop().filter(|step| step.cost <= self.limits.sq_radius) {
            let (path, z, draft) =
                (before.paths()[step.path as usize], f64::from(step.z), after.draft());
            draft.copy_from_slice(before.sums(path.state as usize));
            closing.iter().for_each(|term| draft[term.slot] = 0.0);
            staying.iter().for_each(|term| draft[term.slot] += term.entry * z);
            let state = after.look_up_draft();
            let is_wanted = match state {
                Lookup::Known(state) => (after.states()[state].paths as usize) < self.limits.count,
                Lookup::New { .. } => true,
            };
            let has_room = after.has_room(state) && self.trail.room() > reserved_links;
            if nodes == most_nodes || (is_wanted && !has_room) {
                *(if nodes == most_nodes {
                    &mut self.lacked_nodes
                } else {
                    &mut self.lacked_room
                }) = true;
                break;
            }
            (nodes, span) = (nodes + 1, span.max(step.z.unsigned_abs()));
            if self.pulse.count(1, STEPS_PER_NODE) {
                break;
            }
            if is_wanted {
                after.push(state, step.cost, self.trail.extend(path.end, step.z));
                if path.next > 0 {
                    queue.offer(path.next, z, [false; 2]);
                }
            } else if staying.is_empty() {
                // The integers further out cost more, and lead to the same state.
                continue;
            }
            if step.spreads[0] {
                queue.offer(step.path, z - 1.0, [true, false]);
            }
            if step.spreads[1] {
                queue.offer(step.path, z + 1.0, [false, true]);
            }
        }
        self.nodes += nodes;
        self.lacked_room |= !queue.fits;
        span.into()
    }
}

/// The steps of one level, cheapest first.
struct Queue<'a> {
    steps: &'a mut [Step],
    len: usize,
    before: &'a Layer<'a>,
    closing: &'a [Term],
    penalty: Penalty,
    /// Whether every integer offered fitted an `i32`, and every cost was finite.
    fits: bool,
}

impl Queue<'_> {
    /// Offers each state's cheapest integer. The cost is convex, so it rises to either side.
    fn start(&mut self) {
        let (closing, penalty) = (self.closing, self.penalty);
        let weight: f64 = closing.iter().map(|term| square(term.entry)).sum();
        for (index, state) in self.before.states().iter().enumerate() {
            let sums = self.before.sums(index);
            let pull: f64 = closing.iter().map(|it| it.entry * (it.y - sums[it.slot])).sum();
            let cheapest = if weight > 0.0 { penalty.cheapest(weight, pull / weight) } else { 0.0 };
            let z = clamp(round(cheapest), penalty.lower, penalty.upper);
            self.fits &= !z.is_nan();
            self.offer(state.first_path, z, [true; 2]);
        }
    }

    #[inline(always)]
    fn offer(&mut self, path: u32, z: f64, spreads: [bool; 2]) {
        if !(self.penalty.lower <= z && z <= self.penalty.upper) {
            return;
        }
        let from = self.before.paths()[path as usize];
        let sums = self.before.sums(from.state as usize);
        let residual = |term: &Term| term.y - (sums[term.slot] + term.entry * z);
        let own: f64 = self.closing.iter().map(residual).map(square).sum();
        let cost = from.cost + own + self.penalty.at(z);
        if !(z.abs() < i32::MAX.into() && cost.is_finite()) {
            self.fits = false;
            return;
        }
        self.steps[self.len] = Step { cost, path, z: z as i32, spreads };
        self.len += 1;
        sift_up(&mut self.steps[..self.len], |a, b| a.cost < b.cost);
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Step> {
        self.len = self.len.checked_sub(1)?;
        self.steps.swap(0, self.len);
        sift_down(&mut self.steps[..self.len], |a, b| a.cost < b.cost);
        Some(self.steps[self.len])
    }
}
