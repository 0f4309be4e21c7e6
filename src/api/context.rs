//! The context and its settings.

use super::results::Candidates;
use super::watcher::{Progress, Watcher};
use crate::engine::{Engine, Memory};
use crate::error::{Error, Outcome};
use crate::problem::points::Points;
use crate::settings::{Reduction, Report, Search};
use core::fmt;
use core::ops::ControlFlow;

/// Scratch memory, settings and the report of the last call. Every operation is a method.
///
/// The memory grows to fit and is kept, so later calls allocate only their results. Use one context
/// for each thread.
///
/// Beside the errors that a method lists, any may refuse sizes that are zero, too large or do not
/// match, entries that are not finite, and results that doubles cannot hold. See [`Error`].
///
/// ```
/// let mut context = ilsq::Context::new();
/// context.set_reduction(ilsq::Reduction::Lambda);
/// context.set_node_limit(100_000)?;
/// assert_eq!((context.reduction(), context.node_limit()), (ilsq::Reduction::Lambda, 100_000));
/// # Ok::<(), ilsq::Error>(())
/// ```
pub struct Context {
    pub(super) engine: Engine,
    /// What the engine's listener points to. Only `set_progress` and `clear_progress` set either.
    watcher: Option<Watcher>,
}

impl Context {
    /// A context with the default settings.
    pub fn new() -> Self {
        Self { engine: Engine::new(Memory::growing()), watcher: None }
    }

    /// Selects the reduction of the calls that do not take one.
    pub fn set_reduction(&mut self, reduction: Reduction) {
        self.engine.settings.reduction = reduction;
    }

    /// Selects the search of the solve calls and the batches.
    pub fn set_search(&mut self, search: Search) {
        self.engine.settings.search = search;
    }

    /// Limits the nodes of each call, or of each problem of a batch, to a positive number. A search
    /// always goes on to its first points, which takes n + count − 1 nodes, or up to n·count under a
    /// constraint. In the solve and resolve calls each swap of the default reduction beyond a free
    /// allowance counts as a node.
    ///
    /// # Errors
    /// [`Error::BadParameter`] for zero.
    pub fn set_node_limit(&mut self, node_limit: u64) -> Result<(), Error> {
        self.engine.settings.set_node_limit(node_limit)
    }

    /// Sets δ for LLL, PLLL and the effective LLL; the default is 1. Values in (¼, 1] are Lovász's.
    /// Values in (1, 2) are the thesis's, and stand for 1/δ².
    ///
    /// # Errors
    /// [`Error::BadParameter`] outside those ranges.
    pub fn set_delta(&mut self, delta: f64) -> Result<(), Error> {
        self.engine.settings.set_delta(delta)
    }

    /// Turns off the vector instructions chosen at run time. The integers are the same.
    pub fn set_portable(&mut self, portable: bool) {
        self.engine.settings.portable = portable;
    }

    /// Has every long loop call `watch`, about once in a few milliseconds. An ordinary GNSS epoch never
    /// calls it. `Break` ends the call as the node limit would, with the best result so far and
    /// [`Outcome::Stopped`]. A stopped reduction returns factors that are only partly reduced. A
    /// factorization is not interrupted.
    ///
    /// ```
    /// use std::ops::ControlFlow::{Break, Continue};
    /// use std::time::{Duration, Instant};
    ///
    /// let (mut context, deadline) = (ilsq::Context::new(), Instant::now() + Duration::from_millis(10));
    /// context.set_progress(move |_| if Instant::now() < deadline { Continue(()) } else { Break(()) });
    /// let w = ilsq::nalgebra::DMatrix::identity(3, 3);
    /// let rates = context.simulate_rates(ilsq::Rule::LeastSquares, &w, u64::MAX, 1)?;
    /// assert_eq!(rates.outcome, ilsq::Outcome::Stopped);
    /// # Ok::<(), ilsq::Error>(())
    /// ```
    pub fn set_progress(
        &mut self,
        watch: impl FnMut(Progress) -> ControlFlow<()> + Send + 'static,
    ) {
        let watcher = Watcher::new(watch);
        // SAFETY: the context keeps the watcher for as long as its engine has this listener.
        (self.engine.progress.listener, self.watcher) =
            (Some(unsafe { watcher.listener() }), Some(watcher));
    }

    /// Drops the closure of [`Self::set_progress`].
    pub fn clear_progress(&mut self) {
        (self.engine.progress.listener, self.watcher) = (None, None);
    }

    pub(super) fn candidates(
        &mut self,
        solve: impl FnOnce(&mut Engine) -> Result<Points, Error>,
    ) -> Result<Candidates, Error> {
        let found = Candidates::new(&solve(&mut self.engine)?);
        Ok(Candidates { outcome: self.concluded(found.outcome), ..found })
    }

    /// The outcome to report for the call that has just ended. The core takes a stop for the node
    /// limit, or does not notice it, so every method that can be stopped must pass through here.
    pub(super) fn concluded(&self, outcome: Outcome) -> Outcome {
        if self.engine.progress.is_stopped() { Outcome::Stopped } else { outcome }
    }

    /// The reduction that is selected.
    pub fn reduction(&self) -> Reduction {
        self.engine.settings.reduction
    }

    /// The search that is selected.
    pub fn search(&self) -> Search {
        self.engine.settings.search
    }

    /// The node limit.
    pub fn node_limit(&self) -> u64 {
        self.engine.settings.node_limit
    }

    /// Lovász's δ, in (¼, 1], however it was given.
    pub fn delta(&self) -> f64 {
        self.engine.settings.delta
    }

    /// Whether the vector instructions chosen at run time are turned off.
    pub fn portable(&self) -> bool {
        self.engine.settings.portable
    }

    /// The failure rate of [`Self::resolve`].
    pub fn failure_rate(&self) -> f64 {
        self.engine.settings.acceptance.failure_rate
    }

    /// The ratio that [`Self::resolve`] demands.
    pub fn min_ratio(&self) -> f64 {
        self.engine.settings.acceptance.min_ratio
    }

    /// The smallest subset that [`Self::resolve`] fixes.
    pub fn min_fixed(&self) -> usize {
        self.engine.settings.acceptance.min_fixed
    }

    /// Whether [`Self::resolve_ranked`] falls back on integer combinations.
    pub fn combination_fallback(&self) -> bool {
        self.engine.settings.combination_fallback
    }

    /// The work that the last call did, summed over the problems of a batch. After an error it is
    /// unspecified: zero, part of that call's work, or an earlier call's.
    pub fn report(&self) -> Report {
        self.engine.report
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Engine { settings, report, .. } = &self.engine;
        f.debug_struct("Context").field("settings", settings).field("report", report).finish()
    }
}
