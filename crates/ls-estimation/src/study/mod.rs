//! Fitting many simulated paths: Monte Carlo studies and the parametric bootstrap.
//!
//! Each path has its own generator, derived from the seed and its index. So a replication is the same whichever
//! thread or machine runs it, and in whatever order.

mod bootstrap;
mod monte_carlo;
mod statistics;

use std::ops::Range;

use carma_statespace::Model;
use rand::SeedableRng;
use rand_pcg::Pcg64;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::error::check_size;
use crate::{Error, Fit, Method, Parameter, Status};
pub use bootstrap::{Bootstrap, BootstrapSummary};
pub use monte_carlo::Study;
pub use statistics::{MethodSummary, Statistics, StudySummary};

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

    fn new(method: Method, index: usize, outcome: Result<Fit, Error>) -> Self {
        let (parameters, converged, failure) = match outcome {
            Ok(fit) => (fit.parameters, fit.status == Status::Converged, None),
            Err(error) => (Vec::new(), false, Some(error.to_string())),
        };
        Self { method, index, parameters, converged, failure }
    }
}

/// Runs `replicate` for the `indices` on rayon's threads. `proceed` is called after each, and false stops the run.
fn in_parallel<T: Send>(
    indices: Range<usize>,
    proceed: impl Fn() -> bool + Sync,
    replicate: impl Fn(usize) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    check_size("replications", indices.len(), MAX_REPLICATIONS)?;
    let one =
        |index: usize| replicate(index).and_then(|done| proceed().then_some(done).ok_or(Error::Interrupted));
    indices.into_par_iter().with_max_len(1).map(one).collect()
}

/// The first `length` values of path number `index`.
fn path(model: &Model, length: usize, seed: u64, index: u64) -> Result<Vec<f64>, Error> {
    // Each index takes its own four words of one stream as the seed of its generator.
    let mut seeds = Pcg64::seed_from_u64(seed);
    seeds.advance(4 * u128::from(index));
    Ok(model
        .simulation_with(length.div_ceil(model.slots()), Pcg64::from_rng(&mut seeds))?
        .take(length)
        .collect())
}

/// A path with the length and the gaps of `values`.
pub(crate) fn path_like(model: &Model, values: &[f64], seed: u64, index: u64) -> Result<Vec<f64>, Error> {
    let path = path(model, values.len(), seed, index)?;
    Ok(path
        .into_iter()
        .zip(values)
        .map(|(drawn, seen)| if seen.is_nan() { f64::NAN } else { drawn })
        .collect())
}
