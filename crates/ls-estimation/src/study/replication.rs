//! One fit of one simulated path, and running many of them.

use std::ops::Range;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::error::{Error, check_size};
use crate::estimators::{Fit, Method, Status};
use crate::job::Job;
use crate::parameters::Parameter;

/// The most replications in one call.
const MAX_REPLICATIONS: usize = 1_000_000;

/// What one estimator made of one simulated path.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Replication {
    /// The estimator.
    pub method: Method,
    /// The index of the path, from 0.
    pub index: usize,
    /// The estimates; none if the fit failed.
    pub parameters: Vec<Parameter>,
    /// Whether the search ended at an optimum.
    pub converged: bool,
    /// Why the fit failed, if it did.
    pub failure: Option<String>,
}

impl Replication {
    /// `converged`, `at_bound` (converged, on a bound), `not_converged` or `failed`.
    pub fn status(&self) -> &'static str {
        match self {
            Self { failure: Some(_), .. } => "failed",
            Self { converged: false, .. } => Status::NotConverged.name(),
            _ if self.parameters.iter().any(|parameter| parameter.at_bound) => "at_bound",
            _ => Status::Converged.name(),
        }
    }

    /// The parameter with this name.
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|parameter| parameter.name == name)
    }

    pub(super) fn new(method: Method, index: usize, outcome: Result<Fit, Error>) -> Self {
        let (parameters, converged, failure) = match outcome {
            Ok(fit) => (fit.parameters, fit.status == Status::Converged, None),
            Err(error) => (Vec::new(), false, Some(error.to_string())),
        };
        Self { method, index, parameters, converged, failure }
    }
}

/// Runs `replicate` for the `indices` on rayon's threads. Each is one step of the `job`.
pub(super) fn in_parallel<T: Send>(
    indices: Range<usize>,
    job: &Job<'_>,
    replicate: impl Fn(usize) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    check_size("replications", indices.len(), MAX_REPLICATIONS)?;
    let one = |index: usize| replicate(index).and_then(|done| job.advance(1).map(|()| done));
    indices.into_par_iter().with_max_len(1).map(one).collect()
}
