//! What a fit minimises.
//!
//! A new estimator implements [`Objective`] here, and `route` picks it. The search and the intervals then work for it as
//! they are.

mod full_likelihood;
mod gaussian;
mod integrated;
mod modal;
mod quasi_likelihood;
mod restricted;
mod route;
mod shortcut;
mod sum_of_squares;

use faer::Mat;

use crate::error::Error;
use crate::parameters::Problem;
pub(crate) use full_likelihood::{FullLikelihood, outer_product};
pub(crate) use gaussian::likelihood;
pub(crate) use integrated::Integrated;
pub(crate) use route::{objective, quasi_likelihood, restricted};

/// A loss is this many times minus a log-likelihood per value. SLSQP begins by assuming a curvature of 1, and
/// this puts the usual ones on both sides of that.
pub(crate) const LOSS_SCALE: f64 = 50.0;

/// A loss over the natural parameters θ of a problem.
pub(crate) trait Objective: Send + Sync {
    /// The models and the series.
    fn problem(&self) -> &Problem<'_>;

    /// The loss, which has no unit: see [`LOSS_SCALE`]. It may be as rough as [`Effort::Rough`] allows.
    fn loss(&self, theta: &[f64]) -> Result<f64, Error>;

    /// The loss and its gradient in θ.
    fn gradient(&self, theta: &[f64], effort: Effort) -> Result<(f64, Vec<f64>), Error>;

    /// The scores and the information of the `free` entries of θ.
    fn scores(&self, theta: &[f64], free: &[usize]) -> Result<Scores, Error>;

    /// The loss, and each value's scores in the `free` entries of θ.
    fn loss_and_scores(&self, theta: &[f64], free: &[usize]) -> Result<(f64, Mat<f64>), Error> {
        Ok((self.loss(theta)?, self.scores(theta, free)?.per_value))
    }

    /// The method that suits what this loss costs.
    fn optimizer(&self) -> Optimizer {
        Optimizer::Slsqp
    }
}

/// How a descent takes its steps.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Optimizer {
    Slsqp,
    /// BFGS for a rough descent, where a gradient costs less than an iteration of SLSQP.
    Bfgs,
    /// Fisher scoring, where a gradient is costly and each value's scores come with it.
    Scoring,
}

/// How exactly a minimum is wanted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// Close enough to tell local minima apart.
    Rough,
    /// To the limit of rounding.
    Full,
}

/// Derivatives of the log-likelihood that an objective stands for.
pub(crate) struct Scores {
    /// The gradient of each value's term, a row to a value. A missing value has zeros.
    pub per_value: Mat<f64>,
    /// The expected curvature of the sum of the terms.
    pub information: Mat<f64>,
}
