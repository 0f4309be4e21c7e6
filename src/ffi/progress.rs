//! Watching and stopping a long call.

use super::settings::set;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::c_void;
use crate::progress::{Callback, Listener};

/// Is given the nodes so far, and the objective of the best point so far. That is infinite until there
/// is one, and in reductions, estimators, simulations and batches. Returns 0 to go on.
pub type ilsq_progress =
    Option<unsafe extern "C" fn(user: *mut c_void, nodes: u64, best_sq_norm: f64) -> i32>;

/// Has every long loop call `callback`, on the calling thread, about once in a few milliseconds of a
/// desktop processor's work. An ordinary GNSS epoch of up to 64 ambiguities never calls it. A non-zero
/// answer ends the call as the node limit would, with the best result so far and ILSQ_STOPPED. A stopped
/// reduction returns factors that are only partly reduced, and a stopped condition number or backward
/// error is NaN. A factorization is not interrupted. The callback must return, and must not use this
/// context. NULL removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_context_set_progress(
    ctx: *mut ilsq_context,
    callback: ilsq_progress,
    user: *mut c_void,
) -> ilsq_status {
    // A function that does not unwind may be called as one that might.
    #[allow(clippy::useless_transmute)]
    let callback = core::mem::transmute::<ilsq_progress, Option<Callback>>(callback);
    set(ctx, |engine| {
        engine.progress.listener = callback.map(|callback| Listener::new(callback, user));
        Ok(())
    })
}
