//! Runs work without the GIL, while the calling thread watches for Ctrl-C.
//!
//! Each job has a pool of its own. A pool that outlived its job, as rayon's global one does, would have no threads
//! in a forked child, and work sent to it there would wait for ever.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use ls_estimation::{Job, Progress};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{Error, Result};

/// How often signals are checked.
const POLL: Duration = Duration::from_millis(50);

/// When progress first shows.
const PATIENCE: Duration = Duration::from_secs(1);

const MAX_THREADS: i64 = 1024;

/// As much as a main thread has, where the command line does the same work.
const STACK_BYTES: usize = 8 << 20;

/// Raised when nobody waits for the job any more. It also carries the job's progress back.
#[derive(Clone, Default)]
pub(crate) struct Stop(Arc<AtomicBool>, Arc<Mutex<Option<Progress>>>);

impl Stop {
    pub(crate) fn proceed(&self) -> bool {
        !self.0.load(Ordering::Relaxed)
    }

    pub(crate) fn job<T>(&self, work: impl FnOnce(&Job<'_>) -> T) -> T {
        work(&Job::new(0, &|progress| {
            self.1.lock().into_iter().for_each(|mut latest| *latest = Some(progress));
            self.flow()
        }))
    }

    pub(crate) fn flow(&self) -> ControlFlow<()> {
        if self.proceed() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

/// Runs a job that borrows, as from a NumPy array. Ctrl-C takes effect when the job heeds its [`Stop`].
pub(crate) fn borrowing<T: Send>(
    py: Python<'_>,
    threads: Option<i64>,
    job: impl FnOnce(&Stop) -> Result<T> + Send,
) -> Result<T> {
    py.detach(|| {
        let (stop, (sender, receiver)) = (Stop::default(), channel());
        pool(threads)?.in_place_scope(|scope| {
            scope.spawn(|_| work(job, &stop, sender));
            wait(&receiver, &stop)
        })
    })
}

/// Runs a job that owns its data. Ctrl-C returns at once, and leaves the job to wind down.
pub(crate) fn owning<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<i64>,
    job: impl FnOnce(&Stop) -> Result<T> + Send + 'static,
) -> Result<T> {
    py.detach(|| {
        let (stop, (sender, receiver)) = (Stop::default(), channel());
        let (pool, shared) = (pool(threads)?, stop.clone());
        pool.spawn(move || work(job, &shared, sender));
        wait(&receiver, &stop)
    })
}

/// Runs a short call on one thread, without the GIL and without watching for Ctrl-C.
pub(crate) fn briefly<T: Send>(py: Python<'_>, call: impl FnOnce() -> T + Send) -> Result<T> {
    py.detach(|| Ok(pool(Some(1))?.install(call)))
}

fn pool(threads: Option<i64>) -> Result<ThreadPool> {
    if let Some(count) = threads.filter(|count| !(1..=MAX_THREADS).contains(count)) {
        return Err(Error::value(format!(
            "threads is {count}; give 1 to {MAX_THREADS}, or None for all cores"
        )));
    }
    let builder = ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0) as usize).stack_size(STACK_BYTES);
    builder.build().map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")).into())
}

fn work<T>(job: impl FnOnce(&Stop) -> Result<T>, stop: &Stop, sender: Sender<Result<T>>) {
    // A panic drops the sender, which `wait` reports.
    if let Ok(outcome) = catch_unwind(AssertUnwindSafe(|| job(stop))) {
        drop(sender.send(outcome));
    }
}

fn wait<T>(receiver: &Receiver<Result<T>>, stop: &Stop) -> Result<T> {
    let started = Instant::now();
    let mut shown = 0;
    let outcome = loop {
        match receiver.recv_timeout(POLL) {
            Ok(outcome) => break outcome,
            Err(RecvTimeoutError::Disconnected) => {
                break Err(PyRuntimeError::new_err("a bug in sslcarma; standard error has the place").into());
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        let seconds = started.elapsed().as_secs();
        let is_due = started.elapsed() >= PATIENCE && std::mem::replace(&mut shown, seconds) != seconds;
        let steps = stop.1.lock().ok().and_then(|latest| *latest).map(|x| (x.done, x.total));
        let attend = |py: Python<'_>| {
            py.check_signals().and_then(|()| if is_due { show(py, Some(seconds), steps) } else { Ok(()) })
        };
        if let Some(Err(signal)) = Python::try_attach(attend) {
            stop.0.store(true, Ordering::Relaxed);
            break Err(signal.into());
        }
    };
    if shown > 0 {
        Python::try_attach(|py| show(py, None, None)).transpose()?;
    }
    outcome
}

/// Shows the progress after so many seconds, or clears it.
fn show(py: Python<'_>, seconds: Option<u64>, steps: Option<(usize, usize)>) -> PyResult<()> {
    py.import("sslcarma._progress")?.call_method1("show", (seconds, steps)).map(drop)
}
