//! Reporting on long jobs, and stopping them.

use std::ops::ControlFlow;
use std::sync::Mutex;

use crate::{Error, Result};

/// How far a job has come.
///
/// The callback that receives it runs on worker threads, one call at a time. It stops the job, which then
/// returns [`Error::Cancelled`], by returning [`ControlFlow::Break`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The steps finished. It never falls, and may repeat.
    pub done: usize,
    /// The steps in all.
    pub total: usize,
}

pub(crate) struct Tracker<'a> {
    /// `None` once cancelled.
    progress: Mutex<Option<Progress>>,
    callback: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync),
}

impl<'a> Tracker<'a> {
    pub(crate) fn new(total: usize, callback: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync)) -> Self {
        Self { progress: Mutex::new(Some(Progress { done: 0, total })), callback }
    }

    /// Counts `steps` more as done. With 0 it only asks whether to go on.
    pub(crate) fn advance(&self, steps: usize) -> Result<()> {
        let mut shared = self.progress.lock().map_err(|_| Error::Cancelled)?;
        let mut progress = shared.take().ok_or(Error::Cancelled)?;
        progress.done += steps;
        if (self.callback)(progress).is_break() {
            return Err(Error::Cancelled);
        }
        *shared = Some(progress);
        Ok(())
    }
}
