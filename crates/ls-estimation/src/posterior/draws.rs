//! The draws from a posterior, and their summary.

use carma_statespace::Model;
use serde::{Deserialize, Serialize};

use super::convergence::r_hat_and_ess;
use crate::stats::quantile;
use crate::warning::Warning;

/// Draws from the posterior of a fit's parameters. It prints as a table.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Posterior {
    /// One for each of the fit's parameters, in their order.
    pub parameters: Vec<Marginal>,
    /// The number of chains.
    pub chains: usize,
    /// The draws of each chain.
    pub draws: usize,
    /// The seed that gave them.
    pub seed: u64,
    /// For each draw of each chain in turn, whether its trajectory diverged.
    pub diverging: Vec<bool>,
    /// Why the draws should not be trusted, if anything is wrong.
    pub warnings: Vec<Warning>,
    pub(super) models: Vec<Model>,
}

/// The posterior of one parameter.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Marginal {
    /// The parameter's name.
    pub name: String,
    /// The median.
    pub median: f64,
    /// The 2.5% quantile.
    pub low: f64,
    /// The 97.5% quantile.
    pub high: f64,
    /// The rank-normalised split R-hat, which is near 1 if the chains agree.
    pub r_hat: f64,
    /// The number of independent draws that would locate the bulk as well.
    pub ess: f64,
    /// The draws of each chain in turn.
    pub draws: Vec<f64>,
}

impl Marginal {
    pub(super) fn new(name: &str, draws: Vec<f64>) -> Self {
        let [median, low, high] = [0.5, 0.025, 0.975].map(|level| quantile(draws.clone(), level));
        let (r_hat, ess) = r_hat_and_ess(&draws);
        Self { name: name.to_owned(), median, low, high, r_hat, ess, draws }
    }
}

impl Posterior {
    /// The parameter with this name.
    pub fn parameter(&self, name: &str) -> Option<&Marginal> {
        self.parameters.iter().find(|parameter| parameter.name == name)
    }

    /// The number of draws whose trajectory diverged.
    pub fn divergences(&self) -> usize {
        self.diverging.iter().filter(|&&diverged| diverged).count()
    }

    /// The models of up to 200 evenly spaced draws. Forecasts and the spectrum average over them.
    pub fn models(&self) -> &[Model] {
        &self.models
    }
}
