//! What a context holds between calls.

use crate::engine::{Engine, Memory};
use crate::error::{Outcome, Result};

/// Scratch memory, settings, and the report of the last call. It stays usable after any error.
pub struct ilsq_context {
    pub(super) engine: Engine,
    pub(super) last_call: Result<Done>,
}

impl ilsq_context {
    pub(super) fn new(memory: Memory) -> Self {
        Self { engine: Engine::new(memory), last_call: Ok(().into()) }
    }
}

/// How a successful call ended, and what the context's getters will say of it.
#[derive(Clone, Copy)]
pub struct Done {
    pub outcome: Outcome,
    /// Whether some problem of a batch was refused or not completed.
    pub has_exceptions: bool,
    /// The number of points returned.
    pub found: usize,
    /// These two are NaN unless an epoch was resolved.
    pub probability: f64,
    pub variance_factor: f64,
}

impl From<Outcome> for Done {
    fn from(outcome: Outcome) -> Self {
        Self {
            outcome,
            has_exceptions: false,
            found: 0,
            probability: f64::NAN,
            variance_factor: f64::NAN,
        }
    }
}

impl From<()> for Done {
    fn from((): ()) -> Self {
        Outcome::Complete.into()
    }
}

/// Reads from a context. There is nothing to read from a null or misaligned pointer.
pub unsafe fn read<T>(
    ctx: *const ilsq_context,
    field: impl FnOnce(&ilsq_context) -> T,
) -> Option<T> {
    if ctx.is_aligned() { ctx.as_ref().map(field) } else { None }
}
