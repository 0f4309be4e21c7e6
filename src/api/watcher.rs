//! A Rust closure as the listener of a long call.

use crate::progress::Listener;
use core::ffi::c_void;
use core::ops::ControlFlow;
use std::boxed::Box;
use std::sync::{Arc, Mutex, PoisonError};

/// How a long call is getting on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The nodes that its searches have taken so far.
    pub nodes: u64,
    /// The objective of the best point so far. It is infinite until there is one, and in reductions,
    /// estimators, simulations and batches.
    pub best_sq_norm: f64,
}

type Closure = Mutex<Box<dyn FnMut(Progress) -> ControlFlow<()> + Send>>;

/// Keeps alive what an engine's listener points to.
pub struct Watcher {
    closure: Arc<Closure>,
}

impl Watcher {
    pub fn new(watch: impl FnMut(Progress) -> ControlFlow<()> + Send + 'static) -> Self {
        Self { closure: Arc::new(Mutex::new(Box::new(watch))) }
    }

    /// # Safety
    /// No engine may use the listener once this watcher is gone.
    pub unsafe fn listener(&self) -> Listener {
        // SAFETY: the closure may be sent, and the caller keeps it alive.
        unsafe { Listener::new(call_closure, Arc::as_ptr(&self.closure).cast_mut().cast()) }
    }
}

unsafe extern "C-unwind" fn call_closure(
    closure: *mut c_void,
    nodes: u64,
    best_sq_norm: f64,
) -> i32 {
    // SAFETY: `listener` pairs this function with a closure that is still alive.
    let closure = unsafe { &*closure.cast::<Closure>() };
    closure.lock().unwrap_or_else(PoisonError::into_inner)(Progress { nodes, best_sq_norm })
        .is_break()
        .into()
}
