//! Tells the caller how a long call is getting on, and lets the caller stop it.
//!
//! There is no clock. Each long loop estimates its work, in steps of about a nanosecond on a desktop
//! processor, and the caller is asked whenever enough have added up. Once stopped, a call behaves as if
//! it had no nodes left.

use core::cell::Cell;
use core::ffi::c_void;

const STEPS_BETWEEN_CALLS: u64 = 2_000_000;

/// Takes the caller's pointer, the nodes and the best objective, and returns non-zero to stop.
#[cfg(feature = "std")]
pub type Callback = unsafe extern "C-unwind" fn(*mut c_void, u64, f64) -> i32;
/// Here there is no Rust closure that could panic, and nothing to unwind with.
#[cfg(not(feature = "std"))]
pub type Callback = unsafe extern "C" fn(*mut c_void, u64, f64) -> i32;

#[derive(Clone, Copy)]
pub struct Listener {
    // Only `new` sets these.
    callback: Callback,
    user: *mut c_void,
}

// SAFETY: the contract of `new` covers every copy, on every thread.
unsafe impl Send for Listener {}
unsafe impl Sync for Listener {}

impl Listener {
    /// # Safety
    /// For as long as any context or engine holds a copy of this, it must be sound to call `callback`
    /// with `user`, on whichever thread uses it.
    pub unsafe fn new(callback: Callback, user: *mut c_void) -> Self {
        Self { callback, user }
    }
}

/// The listener, and the state of the present or the last call.
#[derive(Clone, Copy)]
pub struct Progress {
    pub listener: Option<Listener>,
    steps: u64,
    nodes: u64,
    best: f64,
    /// The objective is a walk's cost plus this.
    constant: f64,
    /// Whether the present search is of an auxiliary problem, whose points must not change `best`.
    is_aside: bool,
    is_stopped: bool,
}

impl Progress {
    pub fn new(listener: Option<Listener>) -> Self {
        Self {
            listener,
            steps: 0,
            nodes: 0,
            best: f64::INFINITY,
            constant: 0.0,
            is_aside: false,
            is_stopped: false,
        }
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped
    }

    /// Starts a call.
    #[inline]
    pub fn begin(&mut self) -> Pulse<'_> {
        *self = Self::new(self.listener);
        Pulse(self.listener.is_some().then(|| Cell::from_mut(self)))
    }
}

/// The handle through which a call's loops report their work. Without a listener it is empty, and a
/// report costs one test.
#[derive(Clone, Copy, Default)]
pub struct Pulse<'p>(Option<&'p Cell<Progress>>);

impl Pulse<'_> {
    #[inline(always)]
    pub fn is_stopped(self) -> bool {
        self.0.is_some_and(|progress| progress.get().is_stopped)
    }

    /// Counts `steps` of work, and calls the listener if that is due. Returns whether the call is stopped.
    #[inline(always)]
    pub fn work(self, steps: usize) -> bool {
        self.0.is_some_and(|progress| advance(progress, 0, steps as u64))
    }

    /// Like `work`, for `nodes` of a search that each take `steps`.
    #[inline(always)]
    pub fn count(self, nodes: u64, steps: usize) -> bool {
        self.0.is_some_and(|progress| advance(progress, nodes, nodes.saturating_mul(steps as u64)))
    }

    /// How many nodes a walk may take between calls of `count`, if each takes `steps`.
    #[inline(always)]
    pub fn stride(self, steps: usize) -> u64 {
        if self.0.is_some() {
            u64::from(STEPS_BETWEEN_CALLS as u32 / 2 / steps as u32) + 1
        } else {
            u64::MAX
        }
    }

    /// Notes a point with this objective.
    #[inline(always)]
    pub fn note_objective(self, objective: impl FnOnce() -> f64) {
        self.update(|it| {
            it.best = if it.is_aside { it.best } else { it.best.min(objective().max(0.0)) }
        });
    }

    /// Notes a point with this cost in a walk.
    #[inline(always)]
    pub fn note_cost(self, cost: impl FnOnce() -> f64) {
        self.note_objective(|| cost() + self.0.map_or(0.0, |it| it.get().constant));
    }

    pub fn set_constant(self, constant: f64) {
        self.update(|it| it.constant = constant);
    }

    /// Runs a `search` of an auxiliary problem. Its work counts, but its points are not reported.
    #[inline(always)]
    pub fn aside<T>(self, search: impl FnOnce() -> T) -> T {
        let mut was_aside = false;
        self.update(|it| was_aside = core::mem::replace(&mut it.is_aside, true));
        let result = search();
        self.update(|it| it.is_aside = was_aside);
        result
    }

    #[inline(always)]
    fn update(self, change: impl FnOnce(&mut Progress)) {
        if let Some(progress) = self.0 {
            let mut copy = progress.get();
            change(&mut copy);
            progress.set(copy);
        }
    }
}

#[inline(never)]
fn advance(progress: &Cell<Progress>, nodes: u64, steps: u64) -> bool {
    let mut it = progress.get();
    (it.nodes, it.steps) = (it.nodes + nodes, it.steps.saturating_add(steps));
    if let Some(Listener { callback, user }) = it.listener
        && it.steps >= STEPS_BETWEEN_CALLS
        && !it.is_stopped
    {
        // SAFETY: by the contract of `Listener::new`.
        (it.steps, it.is_stopped) = (0, unsafe { callback(user, it.nodes, it.best) } != 0);
    }
    progress.set(it);
    it.is_stopped
}
