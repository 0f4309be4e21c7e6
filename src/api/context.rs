//! The context and its settings.

use crate::engine::{Engine, Memory};
use crate::error::Error;
use crate::settings::{Reduction, Report, Search};
use core::fmt;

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
}

impl Context {
    /// A context with the default settings.
    pub fn new() -> Self {
        Self { engine: Engine::new(Memory::growing()) }
    }

    /// Selects the reduction of the calls that do not take one.
    pub fn set_reduction(&mut self, reduction: Reduction) {
        self.engine.settings.reduction = reduction;
    }

    /// Selects the search of the calls that do not take one.
    pub fn set_search(&mut self, search: Search) {
        self.engine.settings.search = search;
    }

    /// Limits the nodes of each call to a positive number. A search always goes on to its first
    /// points, which takes n + count − 1 nodes, or up to n·count under a constraint. In the solve
    /// and resolve calls each swap of the default reduction beyond a free allowance counts as a node.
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
        self.engine.set_portable(portable);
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

    /// The work that the last successful call did.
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
