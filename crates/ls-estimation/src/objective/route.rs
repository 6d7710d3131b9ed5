//! Picks the likelihood for a problem.
//!
//! | Problem | Route |
//! |---|---|
//! | The full likelihood | The jump filter |
//! | Components, a stationary driver and a grid with few gaps | The restricted likelihood of a Toeplitz matrix |
//! | Components otherwise | The restricted likelihood of their own filter |
//! | Least squares of order 2 on a whole grid | The `shortcut` |
//! | One piece, at irregular times or with error bars | The `modal` filter |
//! | Any other | The Kalman filter, on one period of the grid or at each time |
//!
//! The Kalman filter also takes over wherever the shortcut or the modal filter would lose digits.

use std::sync::Arc;

use carma_statespace::Sampling;

use super::quasi_likelihood::QuasiLikelihood;
use super::restricted::RestrictedLikelihood;
use super::shortcut::Shortcut;
use super::sum_of_squares::SumOfSquares;
use super::{FullLikelihood, Objective};
use crate::error::Error;
use crate::parameters::{Criterion, Problem};
use crate::sample::has_few_gaps;

/// The loss that the problem's own criterion asks for.
pub(crate) fn objective<'a>(problem: &Arc<Problem<'a>>) -> Result<Box<dyn Objective + 'a>, Error> {
    Ok(match problem.spec.criterion {
        Criterion::Squares => {
            let shortcut = is_plain_grid(problem).then(|| Shortcut::new(problem)).flatten();
            Box::new(SumOfSquares { problem: problem.clone(), shortcut })
        }
        Criterion::Moments => quasi_likelihood(problem),
        Criterion::Restricted => Box::new(restricted(problem)),
        Criterion::Jumps => Box::new(FullLikelihood::new(problem)?),
    })
}

/// The Gaussian likelihood, whatever the criterion.
pub(crate) fn quasi_likelihood<'a>(problem: &Arc<Problem<'a>>) -> Box<dyn Objective + 'a> {
    let Problem { spec, times, .. } = &**problem;
    let is_modal = times.is_some() && spec.fine_partition().pieces() == 1 && spec.sampling == Sampling::Point;
    Box::new(QuasiLikelihood { problem: problem.clone(), is_modal })
}

pub(crate) fn restricted<'a>(problem: &Arc<Problem<'a>>) -> RestrictedLikelihood<'a> {
    let is_toeplitz = problem.schedule.slots() == 1 && has_few_gaps(&problem.sample);
    RestrictedLikelihood { problem: problem.clone(), is_toeplitz }
}

/// Whether the values are points at consecutive steps, with no gap, noise, harmonic or regressor.
fn is_plain_grid(Problem { spec, times, sample, centred, .. }: &Problem<'_>) -> bool {
    times.is_none()
        && centred.present == sample.values.len()
        && spec.sampling == Sampling::Point
        && spec.held().noise == Some(0.0)
        && spec.blocks.waves.cycle.is_none()
        && sample.regressors.is_empty()
}
