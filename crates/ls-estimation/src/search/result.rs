//! From a problem to a finished fit.

use carma_statespace::Model;
use semilevy_process::{CompoundPoisson, PeriodicPoisson};

use super::{Coordinates, Optimum, Problem};
use crate::{Error, Fit, Interval, Parameter, Status, inference};

/// Roots of a(z) and b(z) this close, as a relative change in the coefficients, get a warning.
const NEARLY_COMMON: f64 = 1e-3;

impl Problem<'_> {
    /// `quiet` says of each value whether the p steps up to it had no jump, if the pathwise estimator knows.
    pub fn fit(&self, quiet: Option<&[Option<bool>]>) -> Result<Fit, Error> {
        let starts = self.starts()?;
        let (mut fixed, scale) = (self.fixed.clone(), self.layout.scale());
        if self.ignores_scale() {
            fixed[scale] = Some(starts.first[0][scale]);
        }
        let coordinates = Coordinates::new(self, &fixed, &self.typical(&starts.first[0]));
        let mut optimum = self.search(&coordinates, &starts)?;
        if !self.uses_model_mean() {
            self.settle_scale(&mut optimum.theta)?;
        }

        let mut parameters = self.parameters(&optimum);
        if self.settings.intervals && !self.is_least_squares() {
            inference::add_intervals(self, &optimum, &mut parameters)?;
        }
        let misfit = quiet.map_or(Ok(None), |quiet| inference::sharpen(self, &mut parameters, quiet))?;
        optimum.theta = parameters.iter().map(|parameter| parameter.estimate).collect();

        let (model, sums) = (self.model(&optimum.theta)?, self.likelihood(&optimum.theta)?);
        let mut warnings = self.warnings(&optimum, &model, &parameters);
        warnings.extend(misfit);
        let parameters = self.reported(parameters, &optimum.theta);
        warnings.extend(inference::weak_identification(&parameters));

        let free = self.fixed.iter().filter(|value| value.is_none()).count();
        let sample_means = if self.uses_model_mean() { 0 } else { self.sample.slots };
        Ok(Fit {
            model,
            parameters,
            sse: sums.sse,
            log_likelihood: sums.log_likelihood,
            observations: sums.observations,
            estimated: free + sample_means - usize::from(self.sees_only_ratios()),
            status: if optimum.converged { Status::Converged } else { Status::NotConverged },
            warnings,
            estimator: crate::Estimator { interrupt: None, start: None, ..self.settings.clone() },
            irregular: self.sample.times.is_some(),
        })
    }

    /// Whether a common factor on the rates can be undone by the scale of the jumps.
    pub fn sees_only_ratios(&self) -> bool {
        !self.uses_model_mean() && self.fixed[self.layout.rates()].iter().flatten().all(|&rate| rate == 0.0)
    }

    /// Picks, among the parameters that a fit about the sample mean cannot tell apart, the ones to report.
    fn settle_scale(&self, theta: &mut [f64]) -> Result<(), Error> {
        let layout = self.layout;
        if self.sees_only_ratios() {
            let factor = self.settings.total_rate.unwrap_or(1.0) / theta[layout.rates()].iter().sum::<f64>();
            theta[layout.rates()].iter_mut().for_each(|rate| *rate *= factor);
            theta[layout.scale()] /= factor.sqrt();
        }
        if self.is_least_squares() {
            // This changes no prediction, but makes their variances right on average.
            let sums = self.likelihood(theta)?;
            let factor = sums.standardized_sse / sums.observations as f64;
            theta[layout.scale()] *= factor.sqrt();
            theta[layout.noise()] *= factor;
        }
        Ok(())
    }

    fn model(&self, theta: &[f64]) -> Result<Model, Error> {
        let layout = self.layout;
        let arrivals = PeriodicPoisson::new(self.partition.clone(), &theta[layout.rates()])?;
        let driver = CompoundPoisson::new(arrivals, self.law.scaled(theta[layout.scale()])?)
            .with_drift(theta[layout.drift()])?;
        let model = Model::new(self.carma(theta)?, driver, self.settings.step)?
            .with_noise_variance(theta[layout.noise()])?;
        Ok(if self.uses_model_mean() {
            model
        } else {
            model.with_periodic_mean(&self.sample.periodic_mean)?
        })
    }

    /// One parameter for each entry of θ.
    fn parameters(&self, optimum: &Optimum) -> Vec<Parameter> {
        let parameter = |(index, name): (usize, String)| Parameter {
            at_bound: optimum.at_bound.contains(&index),
            fixed: self.fixed[index].is_some(),
            ..Parameter::new(name, optimum.theta[index])
        };
        self.layout.names().into_iter().enumerate().map(parameter).collect()
    }

    /// Drops what the fit did not use, and adds βλ_j where only that is identified.
    fn reported(&self, mut parameters: Vec<Parameter>, theta: &[f64]) -> Vec<Parameter> {
        let mut extras = parameters.split_off(self.layout.scale());
        extras.retain(|extra| !extra.fixed || self.settings.fixed_value(&extra.name).is_some());
        if !self.uses_model_mean() {
            extras.remove(0);
        }
        if self.sees_only_ratios() && !self.is_least_squares() {
            let times_beta = |value: f64| value * self.jump_moments(theta).1;
            let product = |rate: &mut Parameter| Parameter {
                standard_error: rate.standard_error.take().map(times_beta),
                interval: rate
                    .interval
                    .take()
                    .map(|x| Interval { low: x.low.map(times_beta), high: x.high.map(times_beta) }),
                ..Parameter::new(format!("beta_{}", rate.name), times_beta(rate.estimate))
            };
            extras.splice(0..0, parameters[self.layout.rates()].iter_mut().map(product));
        }
        parameters.extend(extras);
        parameters
    }

    fn warnings(&self, optimum: &Optimum, model: &Model, parameters: &[Parameter]) -> Vec<String> {
        let mut warnings = Vec::new();
        if !optimum.converged {
            warnings.push("The search did not converge; these are the best values that it found.".to_owned());
        }
        for (index, Parameter { name, .. }) in parameters.iter().enumerate().filter(|(_, x)| x.at_bound) {
            let meaning = if self.layout.shape().contains(&index) {
                "a root is too fast for this step or too slow for this span, so the data do not locate it"
            } else {
                "the fit would take it further"
            };
            warnings.push(format!("{name} is at a bound of the search: {meaning}."));
        }
        let shape_is_free = self.fixed[self.layout.shape()].contains(&None);
        if shape_is_free && !model.carma().common_roots(NEARLY_COMMON).is_empty() {
            warnings
                .push("a(z) and b(z) nearly share a root, so a lower order would fit as well.".to_owned());
        }
        if self.sees_only_ratios() && !(self.is_least_squares() && self.layout.pieces == 1) {
            let seen = if self.is_least_squares() {
                "Least squares sees only the ratios of the rates"
            } else {
                "With the sample mean only the products beta_lambda are identified"
            };
            let total = self.settings.total_rate.unwrap_or(1.0);
            warnings.push(format!("{seen}; the rates are scaled to sum to {total}."));
        }
        warnings
    }
}
