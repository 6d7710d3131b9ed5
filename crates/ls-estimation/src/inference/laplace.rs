//! Intervals from the curvature at a mode. They take the logarithm of each parameter as normal, and allow for the priors.

use sslcarma_linalg::dot;

use super::OPEN;
use super::sandwich::invert;
use crate::error::Error;
use crate::parameters::{Coordinates, Interval, Parameter, Support};
use crate::search::Search;

/// The two-sided 95% point of the normal law.
const QUANTILE: f64 = 1.959_963_984_540_054;

/// An interval that reaches past e^±this times the estimate says nothing.
const WIDEST: f64 = 20.0;

/// Fills in the uncertainty of each parameter that the `coordinates` move. `parameters` has one for each entry of θ.
pub(crate) fn add_laplace_intervals(
    search: Search<'_>,
    coordinates: &Coordinates,
    theta: &[f64],
    parameters: &mut [Parameter],
) -> Result<(), Error> {
    let (spec, point) = (&search.objective.problem().spec, coordinates.encode(theta));
    if point.is_empty() {
        return Ok(());
    }
    let (covariance, free) = (invert(&search.curvature(coordinates, &point))?, spec.free());
    for (row, &index) in
        coordinates.jacobian(&point, &free).iter().zip(&free).filter(|(row, _)| dot(row, row) > 0.0)
    {
        let error =
            row.iter().enumerate().map(|(k, x)| x * dot(covariance.col_as_slice(k), row)).sum::<f64>().sqrt();
        let parameter = &mut parameters[index];
        if spec.entries[index].support == Support::Real {
            parameter.set_normal_error(error);
            continue;
        }
        let (estimate, relative) = (parameter.estimate, error / theta[index]);
        let is_bounded = QUANTILE * relative < WIDEST && !parameter.at_bound;
        let interval =
            Interval::from([Some(-QUANTILE), Some(QUANTILE)]).map(|end| estimate * (end * relative).exp());
        parameter.standard_error = is_bounded.then_some(estimate * relative);
        parameter.interval = Some(if is_bounded { interval } else { OPEN });
    }
    search.job.advance(0)
}

impl Parameter {
    /// Gives it this standard error, and the interval of a normal law.
    pub(crate) fn set_normal_error(&mut self, error: f64) {
        self.standard_error = Some(error);
        self.interval =
            Some(Interval::from([Some(-QUANTILE), Some(QUANTILE)]).map(|end| self.estimate + end * error));
    }
}
