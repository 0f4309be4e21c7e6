//! The one way in from C: finds or makes the context, records the report, and stops panics.

use super::state::{Detail, Done, ilsq_context};
use super::status::ilsq_status;
use crate::engine::{Engine, Memory};
use crate::error::{Outcome, Result};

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
    let mut context = ctx.as_mut();
    let mut engine = match &mut context {
        Some(context) => context.lend_engine(),
        None => Engine::new(Memory::growing()),
    };
    let mut result = without_unwinding(|| body(&mut engine));
    // The core takes a stop for the node limit, or does not notice it.
    if let Some(Ok(done)) = &mut result
        && engine.progress.is_stopped()
    {
        done.outcome = Outcome::Stopped;
    }
    if let Some(context) = context {
        context.take_back(&mut engine);
        context.last_call = result.map_or(Ok(Detail::None), |it| it.map(|done| done.detail));
    }
    let Some(result) = result else { return ilsq_status::ILSQ_ERROR_INTERNAL };
    match result {
        Ok(Done { outcome: Outcome::Complete, detail: Detail::Exceptions }) => {
            ilsq_status::ILSQ_NOT_ALL_OK
        }
        _ => ilsq_status::of(result.map(|done| done.outcome)),
    }
}

/// The panic hook belongs to the host program, so it is left alone. Rust's default one prints a line.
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

#[cfg(test)]
mod tests {
    use super::*;
    use std::boxed::Box;
    use std::cell::Cell;

    std::thread_local!(static REPORTED: Cell<u32> = const { Cell::new(0) });

    #[test]
    fn a_panic_becomes_a_status_and_reaches_the_hosts_own_hook() {
        let (this_test, previous) = (std::thread::current().id(), std::panic::take_hook());
        std::panic::set_hook(Box::new(move |info| {
            match std::thread::current().id() == this_test {
                true => REPORTED.set(REPORTED.get() + 1),
                false => previous(info),
            }
        }));
        let mut context = ilsq_context::new(Memory::growing());
        let faulty = |engine: &mut Engine| -> Result<()> {
            engine.begin(64)?;
            panic!("a fault");
        };
        let statuses = unsafe {
            [call(&mut context, faulty), call(&mut context, |engine| engine.begin(64).map(drop))]
        };
        let reported = REPORTED.get();
        drop(std::panic::take_hook());
        assert!(
            statuses == [ilsq_status::ILSQ_ERROR_INTERNAL, ilsq_status::ILSQ_OK] && reported == 1
        );
    }
}
