//! What ends a long call early: its time limit, its `progress` callable, or a signal such as Ctrl-C.

use ilsq::Context;
use pyo3::prelude::*;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Taking the interpreter's lock can mean a wait of 5 ms, so signals alone take it seldom.
const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(40);
const BETWEEN_REPORTS: Duration = Duration::from_millis(1);

struct Watch {
    started: Instant,
    time_limit: Option<f64>,
    progress: Option<Py<PyAny>>,
    /// When Python last had its turn.
    asked: Instant,
    /// Python runs signal handlers only in its main thread. This is true until the first check.
    may_get_signals: bool,
    /// The nodes of a stack's earlier pieces.
    earlier_nodes: u64,
    is_stopped: bool,
    exception: Option<PyErr>,
}

impl Watch {
    fn poll(&mut self, nodes: u64, best_sq_norm: f64) -> ControlFlow<()> {
        let now = Instant::now();
        self.is_stopped |=
            self.time_limit.is_some_and(|it| (now - self.started).as_secs_f64() >= it);
        let is_due = match self.progress {
            Some(_) => now - self.asked >= BETWEEN_REPORTS,
            None => self.may_get_signals && now - self.asked >= BETWEEN_SIGNAL_CHECKS,
        };
        if is_due && !self.is_stopped {
            // An interpreter that is shutting down cannot be asked, and has no use for the result.
            let answer = Python::try_attach(|py| self.ask(py, nodes, best_sq_norm));
            self.is_stopped = !matches!(answer, Some(Ok(false)));
            (self.exception, self.asked) = (answer.and_then(Result::err), Instant::now());
        }
        if self.is_stopped { Break(()) } else { Continue(()) }
    }

    /// Whether the caller wants to stop.
    fn ask(&mut self, py: Python, nodes: u64, best_sq_norm: f64) -> PyResult<bool> {
        py.check_signals()?;
        if let Some(progress) = &self.progress {
            return progress
                .bind(py)
                .call1((self.earlier_nodes + nodes, best_sq_norm))?
                .is_truthy();
        }
        let threading = py.import("threading")?;
        let main = threading.call_method0("main_thread")?.getattr("ident")?;
        self.may_get_signals = main.eq(threading.call_method0("get_ident")?)?;
        Ok(false)
    }
}

/// The context of one Python call.
pub struct Watched {
    pub context: Context,
    watch: Arc<Mutex<Watch>>,
}

fn lock(watch: &Mutex<Watch>) -> MutexGuard<'_, Watch> {
    watch.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Watched {
    pub fn new(mut context: Context, time_limit: Option<f64>, progress: Option<Py<PyAny>>) -> Self {
        let started = Instant::now();
        let watch = Arc::new(Mutex::new(Watch {
            started,
            time_limit,
            progress,
            asked: started,
            may_get_signals: true,
            earlier_nodes: 0,
            is_stopped: false,
            exception: None,
        }));
        let shared = watch.clone();
        context.set_progress(move |it| lock(&shared).poll(it.nodes, it.best_sq_norm));
        Self { context, watch }
    }

    /// [`Self::detached`] for work that needs only the context.
    pub fn run<T: Send>(
        &mut self,
        py: Python,
        work: impl FnOnce(&mut Context) -> T + Send,
    ) -> PyResult<T> {
        self.detached(py, |call| work(&mut call.context))
    }

    /// Does `work` without the interpreter's lock. An exception from a signal handler or from
    /// `progress` takes the place of its result.
    pub fn detached<T: Send>(
        &mut self,
        py: Python,
        work: impl FnOnce(&mut Self) -> T + Send,
    ) -> PyResult<T> {
        let result = py.detach(|| work(self));
        lock(&self.watch).exception.take().map_or(Ok(result), Err)
    }

    /// Whether to go on with a stack that has taken so many `nodes`. The library reports only from
    /// within a long call, and a stack may be a great many short ones.
    pub fn between_pieces(&self, nodes: u64) -> ControlFlow<()> {
        let mut watch = lock(&self.watch);
        watch.earlier_nodes = nodes;
        watch.poll(0, f64::INFINITY)
    }

    pub fn has_exception(&self) -> bool {
        lock(&self.watch).exception.is_some()
    }

    /// Keeps from `progress` the objective of one problem, which says nothing about its stack.
    pub fn hide_objective(&mut self) {
        let shared = self.watch.clone();
        self.context.set_progress(move |it| lock(&shared).poll(it.nodes, f64::INFINITY));
    }
}
