//! The loss of a fit, and its gradient, in the natural parameters.

use carma_statespace::{Carma, MAX_ORDER, Sampled};
use periodic_kalman::{Likelihood, Loss, System};
use semilevy_process::{JumpLaw, Jumps, Partition};

use super::Layout;
use super::sample::Sample;
use super::shortcut::Shortcut;
use crate::error::{Error, check_size, require};
use crate::optimize::Effort;
use crate::{Estimator, Mean, Method};

/// The most pieces in a fit.
const MAX_PIECES: usize = 300;

/// The loss is this many times minus the log-likelihood per value. SLSQP begins by assuming a curvature of 1,
/// and this puts the usual ones on both sides of that.
pub(crate) const LOSS_SCALE: f64 = 50.0;

/// Settings and data that have been checked against each other.
pub(crate) struct Problem<'a> {
    pub settings: &'a Estimator,
    pub sample: Sample<'a>,
    pub partition: Partition,
    pub layout: Layout,
    /// The jumps at a scale of 1. With the model's mean they have mean 1, so that the scale is κ.
    pub law: Jumps,
    /// The value of each parameter that is not searched over.
    pub fixed: Vec<Option<f64>>,
    pub(super) shortcut: Option<Shortcut>,
}

impl<'a> Problem<'a> {
    pub fn new(settings: &'a Estimator, values: &'a [f64], times: Option<&'a [f64]>) -> Result<Self, Error> {
        let (p, q) = settings.order;
        if q >= p || p > MAX_ORDER {
            return Err(carma_statespace::Error::Order { p, q }.into());
        }
        let step = settings.step;
        require!(step > 0.0 && step.is_finite(), "the step is {step}, but it must be positive and finite");
        let partition = Partition::new(settings.lengths.as_deref().unwrap_or(&[step]))?;
        check_size("pieces in one fit", partition.pieces(), MAX_PIECES)?;
        let layout = Layout { p, q, pieces: partition.pieces() };
        let fixed = fixed_values(settings, layout)?;
        let sample =
            Sample::new(values, times, &partition, step, fixed.iter().filter(|x| x.is_none()).count())?;

        let law = if settings.mean_source() == Mean::Model {
            require!(
                settings.method != Method::LeastSquares,
                "least squares uses the sample mean; use qml for the model's"
            );
            require!(
                settings.total_rate.is_none(),
                "the model's mean gives absolute rates, so leave out their total"
            );
            require!(settings.jumps.mean() > 0.0, "the model's mean needs a jump law with a positive mean");
            require!(
                settings.fixed_value("b0") != Some(0.0),
                "with b0 fixed at 0 the model's mean is 0 whatever the rates; use the sample mean"
            );
            if sample.mean <= 0.0
                && fixed[layout.drift()] == Some(0.0)
                && settings.fixed_value("b0").is_none()
            {
                return Err(Error::MeanNotPositive);
            }
            settings.jumps.scaled(settings.jumps.mean().recip())?
        } else {
            require!(
                !settings.drift,
                "the sample mean absorbs a drift; to estimate one, use qml with the model's mean"
            );
            require!(
                settings.fixed_value("mean_jump").is_none(),
                "holding mean_jump fixed needs qml with the model's mean"
            );
            settings.jumps.scaled(settings.jumps.second_moment().sqrt().recip())?
        };
        if let Some(total) = settings.total_rate {
            require!(
                total > 0.0 && total.is_finite(),
                "the total rate is {total}, but it must be positive and finite"
            );
            require!(
                fixed[layout.rates()].iter().flatten().all(|&rate| rate == 0.0),
                "a fixed rate sets the scale, so leave out the total"
            );
        }
        if let Some(start) = &settings.start {
            require!(start.carma().order() == (p, q), "the starting model must have the order ({p},{q})");
        }
        let problem = Self { settings, sample, partition, layout, law, fixed, shortcut: None };
        Ok(Self { shortcut: Shortcut::new(&problem), ..problem })
    }

    pub fn uses_model_mean(&self) -> bool {
        self.settings.mean_source() == Mean::Model
    }

    pub fn is_least_squares(&self) -> bool {
        self.settings.method == Method::LeastSquares
    }

    /// Whether the loss is blind to the size of the jumps.
    pub fn ignores_scale(&self) -> bool {
        self.is_least_squares() && self.fixed[self.layout.noise()].is_some()
    }

    pub fn carma(&self, theta: &[f64]) -> Result<Carma, Error> {
        Ok(Carma::new(&theta[self.layout.ar()], &theta[self.layout.ma()])?)
    }

    pub fn system(&self, theta: &[f64]) -> Result<(Sampled, System), Error> {
        self.settings.check_interrupt()?;
        let (kappa, beta) = self.jump_moments(theta);
        let intensities = || {
            theta[self.layout.rates()]
                .iter()
                .zip(self.partition.lengths())
                .map(|(rate, length)| rate / length)
        };
        let mean_rates: Vec<f64> =
            intensities().map(|intensity| theta[self.layout.drift()] + kappa * intensity).collect();
        let variance_rates: Vec<f64> = intensities().map(|intensity| beta * intensity).collect();
        let sampled = Sampled::new(&self.carma(theta)?, &self.sample.schedule, &mean_rates, &variance_rates)?;
        let means = if self.uses_model_mean() { sampled.means() } else { &self.sample.scheduled_mean };
        let system = System::from_sampled(&sampled, means, theta[self.layout.noise()])?;
        Ok((sampled, system))
    }

    pub fn likelihood(&self, theta: &[f64]) -> Result<Likelihood, Error> {
        Ok(self.system(theta)?.1.likelihood(self.sample.values)?)
    }

    /// The loss, which has no unit.
    pub fn loss(&self, theta: &[f64]) -> Result<f64, Error> {
        match self.by_shortcut(theta, Effort::Rough) {
            Some((sse, _)) => Ok(self.loss_of_squares(sse).0),
            None => Ok(self.loss_of(&self.likelihood(theta)?).0),
        }
    }

    pub fn loss_and_gradient(&self, theta: &[f64], effort: Effort) -> Result<(f64, Vec<f64>), Error> {
        let ((loss, factor), mut gradient) = match self.by_shortcut(theta, effort) {
            Some((sse, gradient)) => (self.loss_of_squares(sse), gradient),
            None => {
                let kind =
                    if self.is_least_squares() { Loss::SumOfSquares } else { Loss::NegativeLogLikelihood };
                self.filtered_gradient(theta, kind).map(|(sums, gradient)| (self.loss_of(&sums), gradient))?
            }
        };
        gradient.iter_mut().for_each(|slope| *slope *= factor);
        Ok((loss, gradient))
    }

    fn by_shortcut(&self, theta: &[f64], effort: Effort) -> Option<(f64, Vec<f64>)> {
        self.shortcut.as_ref()?.sse(theta, if effort == Effort::Rough { 1e-5 } else { 1e-12 })
    }

    /// The loss, and its derivative in the filter's own loss.
    fn loss_of(&self, sums: &Likelihood) -> (f64, f64) {
        if self.is_least_squares() {
            return self.loss_of_squares(sums.sse);
        }
        let count = self.sample.present as f64;
        (LOSS_SCALE * (-sums.log_likelihood / count - self.sample.spread.ln()), LOSS_SCALE / count)
    }

    fn loss_of_squares(&self, sse: f64) -> (f64, f64) {
        let total = self.sample.present as f64 * self.sample.spread.powi(2);
        (LOSS_SCALE / 2.0 * (sse / total).ln(), LOSS_SCALE / 2.0 / sse)
    }

    /// The filter's sums, and the gradient in θ of its own loss.
    pub(super) fn filtered_gradient(
        &self,
        theta: &[f64],
        kind: Loss,
    ) -> Result<(Likelihood, Vec<f64>), Error> {
        let (sampled, system) = self.system(theta)?;
        let mut in_system = system.gradient(self.sample.values, kind)?;
        if !self.uses_model_mean() {
            in_system.means.fill(0.0);
        }
        let slopes = sampled.pull_back((&in_system).into())?;

        // In piece j the mean rate is γ + κλ_j/|B_j| and the variance rate βλ_j/|B_j|, with κ ∝ scale, β ∝ scale².
        let (layout, (kappa, beta)) = (self.layout, self.jump_moments(theta));
        let mut gradient = vec![0.0; layout.len()];
        gradient[layout.ar()].copy_from_slice(&slopes.ar);
        gradient[layout.ma()].copy_from_slice(&slopes.ma);
        for (j, (index, length)) in layout.rates().zip(self.partition.lengths()).enumerate() {
            let (through_mean, through_variance) =
                (kappa * slopes.mean_rates[j], beta * slopes.variance_rates[j]);
            gradient[index] = (through_mean + through_variance) / length;
            gradient[layout.scale()] +=
                (through_mean + 2.0 * through_variance) * theta[index] / length / theta[layout.scale()];
        }
        gradient[layout.drift()] = slopes.mean_rates.iter().sum();
        gradient[layout.noise()] = in_system.noise_variances.iter().sum();
        Ok((in_system.likelihood, gradient))
    }

    /// κ and β.
    pub fn jump_moments(&self, theta: &[f64]) -> (f64, f64) {
        let scale = theta[self.layout.scale()];
        (scale * self.law.mean(), scale * scale * self.law.second_moment())
    }
}

fn fixed_values(settings: &Estimator, layout: Layout) -> Result<Vec<Option<f64>>, Error> {
    let mut fixed = vec![None; layout.len()];
    fixed[layout.drift()] = (!settings.drift).then_some(0.0);
    fixed[layout.noise()] = (!settings.noise).then_some(0.0);
    for &(ref name, value) in &settings.fixed {
        let names = layout.names();
        let Some(index) = names.iter().position(|other| other == name) else {
            return Err(Error::Settings(format!(
                "there is no parameter {name:?} to fix; the model has {}",
                names.join(", ")
            )));
        };
        require!(value.is_finite(), "{name} is fixed at {value}, but it must be finite");
        if layout.ar().contains(&index) {
            require!(
                value > 0.0,
                "{name} is fixed at {value}, which makes the model unstable; it must be positive"
            );
        } else if index == layout.scale() {
            require!(value > 0.0, "{name} is fixed at {value}, but it must be positive");
        } else if layout.rates().contains(&index) || index == layout.noise() {
            require!(value >= 0.0, "{name} is fixed at {value}, but it cannot be negative");
        }
        fixed[index] = Some(value);
    }
    require!(
        fixed[layout.rates()].iter().any(|&rate| rate != Some(0.0)),
        "every rate is fixed at 0, so nothing drives the process"
    );
    let scale_is_free =
        settings.method != Method::LeastSquares || fixed[layout.noise()].is_none_or(|noise| noise == 0.0);
    require!(
        scale_is_free,
        "least squares cannot see the size of a variance, so use qml to hold noise_variance fixed"
    );
    Ok(fixed)
}
