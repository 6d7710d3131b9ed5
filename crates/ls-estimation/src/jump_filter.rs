//! The jump filter of `periodic-kalman`, with this crate's errors.

use carma_statespace::Model;
use serde::{Deserialize, Serialize};

use crate::error::Error;

/// [`periodic_kalman::JumpFilter`], whose methods fail with this crate's [`Error`].
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct JumpFilter(periodic_kalman::JumpFilter);

#[allow(missing_docs, reason = "each method is that of the wrapped filter")]
impl JumpFilter {
    pub fn new(model: Model) -> Result<Self, Error> {
        Ok(Self(periodic_kalman::JumpFilter::new(model)?))
    }

    pub fn model(&self) -> &Model {
        self.0.model()
    }

    pub fn steps(&self) -> usize {
        self.0.steps()
    }

    pub fn update(&mut self, value: f64) -> Result<f64, Error> {
        Ok(self.0.update(value)?)
    }

    pub fn forecast(&self, count: usize) -> Vec<f64> {
        self.0.forecast(count)
    }
}
