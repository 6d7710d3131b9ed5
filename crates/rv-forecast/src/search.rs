//! Minimising a forecast loss, no further than matters.

use ls_estimation::Minimizer;
use ls_estimation::dual::Dual;

use crate::{Error, Result};

/// A gradient this small ends the search. The objectives have curvatures near 1.
const FLAT: f64 = 1e-6;
/// This bounds the time on wild data, where the loss has corners and never gets flat.
const MAX_EVALUATIONS: usize = 300;

/// The best point found. `objective` returns the value and fills in the gradient.
pub(crate) fn minimize(
    start: &[f64],
    bounds: &[(f64, f64)],
    objective: impl Fn(&[f64], &mut [f64]) -> f64,
) -> Result<Vec<f64>> {
    let minimizer = Minimizer::new().max_evaluations(MAX_EVALUATIONS).gradient_tolerance(FLAT);
    Ok(minimizer.minimize(start, bounds, objective).map_err(Error::model)?.point)
}

/// [`minimize`] for a `loss` that carries its own gradient.
pub(crate) fn minimize_exactly<const N: usize>(
    start: [f64; N],
    bounds: [(f64, f64); N],
    loss: impl Fn([Dual<N>; N]) -> Dual<N>,
) -> Result<[f64; N]> {
    let point = minimize(&start, &bounds, |point, gradient| {
        let loss = loss(Dual::variables(point));
        gradient.copy_from_slice(&loss.slopes);
        loss.value
    })?;
    Ok(std::array::from_fn(|i| point[i]))
}
