//! Minus the restricted log-likelihood: that of the values with their mean and the regressors integrated out.

use std::borrow::Cow;
use std::sync::Arc;

use periodic_kalman::System;
use periodic_kalman::internal::{Restricted, Sum, restricted_on_grid};

use super::{Effort, LOSS_SCALE, Objective, Scores};
use crate::error::Error;
use crate::parameters::{Problem, ProcessGradient};
use crate::sample::present_rows;
use crate::stats::zero_if_missing;

pub(crate) struct RestrictedLikelihood<'a> {
    pub(super) problem: Arc<Problem<'a>>,
    pub(super) is_toeplitz: bool,
}

impl RestrictedLikelihood<'_> {
    /// The likelihood with the estimate of the mean, and the gradient in θ of minus the log-likelihood.
    pub fn evaluate(&self, theta: &[f64]) -> Result<(Restricted, Vec<f64>), Error> {
        self.evaluate_columns(theta, &self.problem.columns)
    }

    /// The same for other values or terms of the mean.
    pub fn evaluate_columns(
        &self,
        theta: &[f64],
        columns: &[Vec<f64>],
    ) -> Result<(Restricted, Vec<f64>), Error> {
        let Problem { spec, sample, schedule, .. } = &*self.problem;
        let (sampled, components) = (spec.sampled(theta, schedule)?, spec.components(theta));
        let system = System::from_sampled(&sampled, &vec![0.0; schedule.slots()], spec.read(theta).noise)?;
        // A band's values, error bars and columns are those of the signal once they are divided by its gain.
        let (bands, of_bands, band_of) = (&spec.blocks.bands, spec.read(theta).bands, sample.band_indices());
        let gain = |n: usize| bands.of(of_bands, band_of[n]).0;
        let (mut errors, mut columns) = (sample.errors.as_deref().map(Cow::Borrowed), Cow::Borrowed(columns));
        if !band_of.is_empty() {
            let given = |n: usize| sample.errors.as_ref().map_or(0.0, |errors| zero_if_missing(errors[n]));
            errors = Some(
                (0..band_of.len())
                    .map(|n| (given(n).powi(2) + bands.of(of_bands, band_of[n]).1).sqrt() / gain(n))
                    .collect(),
            );
            columns
                .to_mut()
                .iter_mut()
                .flat_map(|column| column.iter_mut().enumerate())
                .for_each(|(n, x)| *x /= gain(n));
        }
        let system = errors.as_deref().into_iter().try_fold(system, System::with_errors)?;
        let mut found = if self.is_toeplitz {
            let rows = present_rows(&sample.values);
            restricted_on_grid(
                &system,
                &components,
                spec.step,
                &columns.iter().map(|x| &x[rows.clone()]).collect::<Vec<_>>(),
            )?
        } else {
            let columns: Vec<&[f64]> = columns.iter().map(Vec::as_slice).collect();
            Sum::new(&system, &components, &sample.times_or_steps(spec.step)).restricted(&columns)?
        };

        found.system.means.fill(0.0);
        let outer = sampled.pull_back((&found.system).into())?;
        let (ar, ma, mean_rates, variance_rates) =
            (&outer.ar, &outer.ma, &outer.mean_rates, &outer.variance_rates);
        let mut gradient = spec.pull_back(theta, &ProcessGradient { ar, ma, mean_rates, variance_rates });
        let inner = spec.write(&mut gradient);
        *inner.noise = found.system.noise_variances.iter().sum();
        for (n, &band) in band_of.iter().enumerate().filter(|&(n, _)| !sample.values[n].is_nan()) {
            // The gain divides the row, and its square the noise. The Jacobian adds ln gain to the loss.
            let in_noise = found.system.noise_variances[n];
            let in_log_gain = 1.0 - found.row_scales[n] - 2.0 * system.slot(n).noise_variance * in_noise;
            bands.pull_back(of_bands, band, (in_log_gain, in_noise / gain(n).powi(2)), inner.bands);
            found.log_likelihood -= gain(n).ln();
        }
        let by_block = spec
            .of_components(theta)
            .zip(&found.components)
            .flat_map(|((block, own), outer)| block.pull_back(own, outer));
        sslcarma_linalg::dense::assign(inner.components, by_block);
        Ok((found, gradient))
    }
}

impl Objective for RestrictedLikelihood<'_> {
    fn problem(&self) -> &Problem<'_> {
        &self.problem
    }

    fn loss(&self, theta: &[f64]) -> Result<f64, Error> {
        Ok(self.gradient(theta, Effort::Full)?.0)
    }

    fn gradient(&self, theta: &[f64], _: Effort) -> Result<(f64, Vec<f64>), Error> {
        let ((found, mut gradient), centred) = (self.evaluate(theta)?, &self.problem.centred);
        gradient.iter_mut().for_each(|entry| *entry *= LOSS_SCALE / centred.present as f64);
        Ok((LOSS_SCALE * (-found.log_likelihood / centred.present as f64 - centred.spread.ln()), gradient))
    }

    fn scores(&self, _: &[f64], _: &[usize]) -> Result<Scores, Error> {
        Err(Error::Settings(
            "the restricted likelihood is no sum over the values, so it has no scores".into(),
        ))
    }
}
