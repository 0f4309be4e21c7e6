//! The one way in from C: finds or makes the context, records the report, and stops panics.

use super::context::ilsq_context;
use super::status::{describe, ilsq_status};
use crate::engine::{Engine, Memory};
use crate::error::{Outcome, Result};
use crate::settings::Report;

/// How a successful call ended, and what the context's getters will say of it.
#[derive(Clone, Copy)]
pub struct Done {
    pub outcome: Outcome,
    /// The number of points returned.
    pub found: usize,
    /// These two are NaN unless an epoch was resolved.
    pub probability: f64,
    pub variance_factor: f64,
}

impl From<Outcome> for Done {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, found: 0, probability: f64::NAN, variance_factor: f64::NAN }
    }
}

impl From<()> for Done {
    fn from((): ()) -> Self {
        Outcome::Complete.into()
    }
}

/// Runs `body` in the given context, or in a temporary one if that is null.
#[inline]
pub unsafe fn call<T: Into<Done>>(
    ctx: *mut ilsq_context,
    body: impl FnOnce(&mut Engine) -> Result<T>,
) -> ilsq_status {
    let mut body = Some(body);
    run(ctx, &mut |engine| body.take().map_or(Ok(().into()), |body| body(engine).map(T::into)))
}

/// Not generic, so that firmware holds one copy.
unsafe fn run(
    ctx: *mut ilsq_context,
    body: &mut dyn FnMut(&mut Engine) -> Result<Done>,
) -> ilsq_status {
    if !ctx.is_aligned() {
        return ilsq_status::ILSQ_ERROR_MISALIGNED;
    }
    let mut temporary = None;
    let context = match ctx.as_mut() {
        Some(context) => context,
        None => temporary.insert(ilsq_context::new(Memory::growing())),
    };
    (context.engine.report, context.last_call) = (Report::default(), Ok(().into()));
    let Some(result) = without_unwinding(|| body(&mut context.engine)) else {
        return ilsq_status::ILSQ_ERROR_INTERNAL;
    };
    context.last_call = result;
    result.map_or_else(|error| describe(error).0, |done| done.outcome.into())
}

fn without_unwinding<T>(body: impl FnOnce() -> T) -> Option<T> {
    // A context holds nothing that a half-finished call could leave inconsistent.
    #[cfg(panic = "unwind")]
    return std::panic::catch_unwind(core::panic::AssertUnwindSafe(body)).ok();
    #[cfg(not(panic = "unwind"))]
    return Some(body());
}

/// Only a fault in ilsq itself leads here. Without an operating system there is nowhere to return
/// to, so the firmware's watchdog has to take over.
#[cfg(not(any(feature = "std", panic = "unwind")))]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
