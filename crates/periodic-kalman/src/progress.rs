//! Reporting on long work, and stopping it.

use crate::error::Error;

/// A callback that hears of steps done and of further steps to do, and answers whether to go on.
#[derive(Clone, Copy)]
pub struct Progress<'a>(pub &'a (dyn Fn(usize, usize) -> bool + Sync));

impl Progress<'_> {
    pub(crate) fn advance(self, steps: usize) -> Result<(), Error> {
        self.0(steps, 0).then_some(()).ok_or(Error::Interrupted)
    }

    pub(crate) fn expect(self, steps: usize) -> Result<(), Error> {
        self.0(0, steps).then_some(()).ok_or(Error::Interrupted)
    }
}
