//! The search for a likelihood that is too costly for many descents and too sharp to start anywhere.
//!
//! It starts from roots that second moments suggest, with a noise far too large. That smooths the likelihood, and the
//! descent then sharpens it as it goes.

use carma_statespace::{Model, NoiseLaw};
use rayon::prelude::*;

use super::starts::Starts;
use super::{Optimum, Search, best};
use crate::error::Error;
use crate::objective::{Effort, Objective};
use crate::parameters::Mean;

/// The noise variance starts at no less than this share of the variance of a one-step error.
const FIRST_NOISE: f64 = 0.02;

/// Relative noise starts with this variance, which a realized variance from four returns has.
const FIRST_RELATIVE_NOISE: f64 = 0.5;

/// Second moments about the sample mean do not show the number of jumps. These numbers for each step are tried.
const COUNTS: [f64; 4] = [0.03, 0.2, 1.0, 5.0];

/// The starts that get a descent where there may be several optima: past p = 2, or with the number of jumps unknown.
const DESCENTS: usize = 3;

/// A cheaper objective of the same problem but for normal noise, its optimum, and the mean square of the one-step errors there.
pub(crate) struct Pilot<'a> {
    pub objective: &'a dyn Objective,
    pub theta: &'a [f64],
    pub error_variance: f64,
}

impl Search<'_> {
    /// The best minimum found near the `pilot`'s guesses and its optimum, or from the model `start` alone.
    pub fn run_from_pilot(self, start: Option<&Model>, pilot: &Pilot<'_>) -> Result<Optimum, Error> {
        let problem = self.objective.problem();
        let spec = &problem.spec;
        let mut starts = Starts::new(pilot.objective, start)?.first;
        if start.is_none() {
            starts.push(pilot.theta.to_vec());
        }
        let law = spec.blocks.noise.law;
        let given =
            start.filter(|model| model.noise_law() == law).map(Model::noise_variance).filter(|&x| x > 0.0);
        let first =
            if law == NoiseLaw::Gamma { FIRST_RELATIVE_NOISE } else { FIRST_NOISE * pilot.error_variance };
        let noise = spec.held().noise.or(given).unwrap_or(first);
        starts.iter_mut().for_each(|theta| *spec.write(theta).noise = noise);
        if start.is_none() && spec.mean == Mean::Sample && spec.can_trade_rates_for_scale() {
            let with_count = |theta: &[f64], count: f64| {
                let factor = count / (spec.mean_intensity(theta) * problem.centred.gap);
                let mut theta = theta.to_vec();
                spec.trade_rates_for_scale(&mut theta, factor);
                theta
            };
            starts = starts.iter().flat_map(|theta| COUNTS.map(|count| with_count(theta, count))).collect();
        }

        let loss = |theta: &[f64]| self.job.advance(0).and_then(|()| self.objective.loss(theta));
        let mut ranked: Vec<(f64, &Vec<f64>)> =
            starts.par_iter().map(|theta| (loss(theta).unwrap_or(f64::INFINITY), theta)).collect();
        ranked.sort_by(|x, y| x.0.total_cmp(&y.0));
        ranked.truncate(if spec.blocks.ar.p > 2 || spec.mean == Mean::Sample { DESCENTS } else { 1 });
        let optima: Vec<Optimum> =
            ranked.par_iter().map(|(_, theta)| self.descend_holding(theta, Effort::Full)).collect();
        self.checked(best(&optima).clone())
    }
}
