//! What a context holds between calls.

use crate::engine::{Engine, Memory};
use crate::error::{Outcome, Result};
use crate::progress::{Listener, Progress};
use crate::settings::{Report, Settings};

/// Scratch memory, settings, and the report of the last call. It stays usable after any error.
pub struct ilsq_context {
    pub(super) memory: Memory,
    pub(super) settings: Settings,
    pub(super) report: Report,
    listener: Option<Listener>,
    pub(super) last_call: Result<Detail>,
}

impl ilsq_context {
    pub(super) fn new(memory: Memory) -> Self {
        Self {
            memory,
            settings: Settings::DEFAULT,
            report: Report::default(),
            listener: None,
            last_call: Ok(Detail::None),
        }
    }

    /// Builds an engine for one call. A context cannot keep one, because an engine's progress counters
    /// would not fit in the context sizes that releases have returned.
    #[inline(always)]
    pub(super) fn lend_engine(&mut self) -> Engine {
        let memory = core::mem::replace(&mut self.memory, Memory::Fixed(&mut []));
        Engine {
            settings: self.settings,
            progress: Progress::new(self.listener),
            ..Engine::new(memory)
        }
    }

    /// Keeps what the call has left in the engine, its memory included.
    #[inline(always)]
    pub(super) fn take_back(&mut self, engine: &mut Engine) {
        core::mem::swap(&mut self.memory, &mut engine.memory);
        (self.settings, self.report, self.listener) =
            (engine.settings, engine.report, engine.progress.listener);
    }
}

/// How a successful call ended.
#[derive(Clone, Copy)]
pub struct Done {
    pub outcome: Outcome,
    pub detail: Detail,
}

/// What the context's getters will say of a successful call.
#[derive(Clone, Copy)]
pub enum Detail {
    None,
    /// So many points were returned.
    Found(usize),
    /// An epoch was resolved.
    Epoch {
        probability: f64,
        variance_factor: f64,
    },
    /// Some problem of a batch was refused or not completed.
    Exceptions,
}

impl From<Outcome> for Done {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, detail: Detail::None }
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
