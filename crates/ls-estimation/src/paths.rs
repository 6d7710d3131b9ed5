//! Simulated paths, each with its own generator, derived from a seed and its index.
//!
//! So a path is the same whichever thread or machine draws it, and in whatever order.

use carma_statespace::Model;
use periodic_kalman::internal::generator;

use crate::error::Error;

/// The first `length` values of path number `index`.
pub(crate) fn path(model: &Model, length: usize, seed: u64, index: u64) -> Result<Vec<f64>, Error> {
    let periods = (length as f64 * model.step() / model.period()) as usize + 1;
    let simulation = model.simulation_with(periods, generator(seed, index))?;
    Ok(simulation.take(length).collect())
}

/// A path with the length and the gaps of `values`.
pub(crate) fn path_like(model: &Model, values: &[f64], seed: u64, index: u64) -> Result<Vec<f64>, Error> {
    let path = path(model, values.len(), seed, index)?;
    Ok(path.iter().zip(values).map(|(&drawn, seen)| if seen.is_nan() { f64::NAN } else { drawn }).collect())
}
