//! Reporting on long jobs, and stopping them.

use std::ops::ControlFlow;
use std::sync::Mutex;

use crate::{Error, Result};

/// How far a job has come.
///
/// The callback that receives it runs on worker threads, one call at a time. Once it returns
/// [`ControlFlow::Break`] it is not called again, and the job ends with an error when the fits in hand have finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The steps finished. It never falls, and may repeat.
    pub done: usize,
    /// The steps in all.
    pub total: usize,
}

impl Progress {
    /// For a job of your own that reports through the same callback.
    pub fn new(done: usize, total: usize) -> Self {
        Self { done, total }
    }
}

pub(crate) struct Tracker<'a> {
    /// `None` once stopped.
    progress: Mutex<Option<Progress>>,
    callback: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync),
}

impl<'a> Tracker<'a> {
    pub(crate) fn new(total: usize, callback: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync)) -> Self {
        Self { progress: Mutex::new(Some(Progress::new(0, total))), callback }
    }

    /// Counts `steps` more as done. With 0 it only asks whether to go on.
    pub(crate) fn advance(&self, steps: usize) -> Result<()> {
        let mut shared = self.progress.lock().map_err(|_| Error::Interrupted)?;
        let mut progress = shared.take().ok_or(Error::Interrupted)?;
        progress.done += steps;
        if (self.callback)(progress).is_break() {
            return Err(Error::Interrupted);
        }
        *shared = Some(progress);
        Ok(())
    }
}
