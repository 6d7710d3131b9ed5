//! Reporting on long work, and stopping it.

use std::ops::ControlFlow;
use std::sync::Mutex;

use crate::error::Error;

/// How far a [`Job`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The steps finished. It never falls, and may repeat.
    pub done: usize,
    /// The steps known so far. It grows when a job finds that it has more to do.
    pub total: usize,
}

impl Progress {
    /// For a job of your own that reports through the same callback.
    pub fn new(done: usize, total: usize) -> Self {
        Self { done, total }
    }
}

type Callback<'a> = &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync);

/// Long work that reports to a callback, which can stop it. The default job reports to nobody.
///
/// The callback runs on worker threads, one call at a time, and often: keep it short. Once it returns
/// [`ControlFlow::Break`] it is not called again, and the work soon ends with [`Error::Interrupted`].
///
/// ```
/// use std::ops::ControlFlow;
/// use ls_estimation::{Error, FitRequest, Job, Sample};
///
/// let values = ls_estimation::carma_statespace::Model::paper().simulate(200, 1)?;
/// let job = Job::new(0, &|_progress| ControlFlow::Break(()));
/// assert_eq!(FitRequest::default().run(Sample::new(&values), &job).unwrap_err(), Error::Interrupted);
/// # Ok::<(), Error>(())
/// ```
#[derive(Default)]
pub struct Job<'a> {
    /// The progress is `None` once the job has been stopped.
    watched: Option<(Callback<'a>, Mutex<Option<Progress>>)>,
}

impl<'a> Job<'a> {
    /// A job of `total` steps. Pass 0 to let the work count its own.
    pub fn new(total: usize, callback: Callback<'a>) -> Self {
        Self { watched: Some((callback, Mutex::new(Some(Progress::new(0, total))))) }
    }

    /// Counts `steps` more as done. With 0 it only asks whether to go on.
    ///
    /// # Errors
    /// If the job has been stopped.
    pub fn advance(&self, steps: usize) -> Result<(), Error> {
        self.report(steps, 0)
    }

    /// Counts `steps` more as still to do.
    #[doc(hidden)]
    pub fn expect(&self, steps: usize) -> Result<(), Error> {
        self.report(0, steps)
    }

    pub(crate) fn report(&self, done: usize, total: usize) -> Result<(), Error> {
        let Some((callback, shared)) = &self.watched else { return Ok(()) };
        let mut shared = shared.lock().map_err(|_| Error::Interrupted)?;
        let progress = shared.take().map(|so_far| Progress::new(so_far.done + done, so_far.total + total));
        *shared = progress.filter(|&progress| callback(progress).is_continue());
        shared.map(drop).ok_or(Error::Interrupted)
    }
}

/// A callback for [`Job::new`] that goes on for as long as `proceed` says.
pub(crate) fn while_true(proceed: impl Fn() -> bool + Sync) -> impl Fn(Progress) -> ControlFlow<()> + Sync {
    move |_| if proceed() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}
