//! Reporting on an analysis, and stopping it.

use std::ops::ControlFlow;
use std::sync::Mutex;

use rv_forecast::Progress;

use crate::Error;

/// The jobs, which run side by side.
#[derive(Clone, Copy)]
pub(super) enum Job {
    Forecast,
    Comparison,
    Backtest,
}

/// The steps of each job, roughly in proportion to its time.
const STEPS: [usize; 3] = [20, 20, 60];

pub(super) struct Tracker<'a> {
    /// The steps done of each job; `None` once stopped.
    done: Mutex<Option<[usize; 3]>>,
    callback: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync),
}

impl<'a> Tracker<'a> {
    pub(super) fn new(callback: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync)) -> Self {
        Self { done: Mutex::new(Some([0; 3])), callback }
    }

    /// Notes that `done` of the `total` parts of a job are finished.
    pub(super) fn report(&self, job: Job, done: usize, total: usize) -> Result<(), Error> {
        let mut shared = self.done.lock().map_err(|_| Error::Interrupted)?;
        let mut steps = shared.take().ok_or(Error::Interrupted)?;
        steps[job as usize] = STEPS[job as usize] * done / total.max(1);
        if (self.callback)(Progress::new(steps.iter().sum(), STEPS.iter().sum())).is_break() {
            return Err(Error::Interrupted);
        }
        *shared = Some(steps);
        Ok(())
    }

    /// Runs a job, unless the analysis has been stopped.
    pub(super) fn run<T>(&self, job: Job, work: impl FnOnce() -> T) -> Result<T, Error> {
        self.report(job, 0, 1)?;
        let outcome = work();
        self.report(job, 1, 1).map(|()| outcome)
    }
}
