//! The context and its settings.

use crate::engine::{Engine, Memory};
use crate::error::Error;
use crate::settings::{Reduction, Report, Search};
use core::fmt;

/// Scratch memory, settings and the report of the last call. Every operation is a method.
///
/// The memory grows to fit and is kept, so later calls allocate only their results. Use one context
/// for each thread.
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
    /// points, which takes n + count − 1 nodes, or up to n·count under a constraint.
    pub fn set_node_limit(&mut self, node_limit: u64) -> Result<(), Error> {
        self.engine.settings.set_node_limit(node_limit)
    }

    /// Sets δ for LLL, PLLL and the effective LLL; the default is 1. Values in (¼, 1] are Lovász's.
    /// Values in (1, 2) are the thesis's, and stand for 1/δ².
    pub fn set_delta(&mut self, delta: f64) -> Result<(), Error> {
        self.engine.settings.set_delta(delta)
    }

    /// Turns off the vector instructions chosen at run time. The integers are the same.
    pub fn set_portable(&mut self, portable: bool) {
        self.engine.set_portable(portable);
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
