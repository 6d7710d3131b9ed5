//! Forecasts and the spectrum, averaged over the draws.

use carma_statespace::{Model, Transform};
use rayon::prelude::*;
use statrs::distribution::{ContinuousCDF, Normal};

use super::draws::Posterior;
use crate::error::{Error, check_size};
use crate::filtering::{FilterReport, FilterRequest};
use crate::job::Job;
use crate::sample::Sample;
use crate::stats::{mean, quantile};

/// Each draw's law of a value is known at these normal deviates, and is taken as normal between them, on the scale of the
/// transform. That is exact for the Kalman filter.
const DEVIATES: [f64; 11] = [-3.0, -2.25, -1.5, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5, 2.25, 3.0];

/// The most steps ahead. Every draw's quantiles are held at once, which then takes 400 MB.
const MAX_AHEAD: usize = 20_000;

/// A quantile's bracket is halved this often, which leaves a billionth of the draws' disagreement.
const HALVINGS: usize = 30;

/// One draw's forecasts.
struct Forecasts {
    means: Vec<f64>,
    variances: Vec<f64>,
    /// For each step, the transformed quantiles at the [`DEVIATES`].
    knots: Vec<[f64; DEVIATES.len()]>,
}

impl Posterior {
    /// The `quantiles` of the spectral density over the draws: for each level, an entry for each of the `frequencies`.
    ///
    /// See [`Model::spectral_density`] for the units.
    pub fn spectrum(&self, frequencies: &[f64], quantiles: &[f64]) -> Vec<Vec<f64>> {
        let densities =
            |&frequency: &f64| self.models.iter().map(|model| model.spectral_density(frequency)).collect();
        let densities: Vec<Vec<f64>> = frequencies.iter().map(densities).collect();
        quantiles
            .iter()
            .map(|&level| densities.iter().map(|list| quantile(list.clone(), level)).collect())
            .collect()
    }

    /// [`FilterRequest::run`] with the fitted `model`, but with forecasts that average over the draws.
    ///
    /// # Errors
    /// As that, or past 20,000 steps ahead.
    pub fn filter(
        &self,
        request: &FilterRequest,
        model: &Model,
        sample: &Sample<'_>,
        job: &Job<'_>,
    ) -> Result<FilterReport, Error> {
        let mut report = request.run(model, sample.borrowed(), job)?;
        self.average(&mut report, request, model.transform(), |model, request| {
            request.run(model, sample.borrowed(), job)
        })?;
        Ok(report)
    }

    /// Replaces the forecasts in the `report` of a `request` by the mixture of those that `run` gives for each draw.
    /// Those are about normal after the `transform`.
    #[doc(hidden)]
    pub fn average(
        &self,
        report: &mut FilterReport,
        request: &FilterRequest,
        transform: Transform,
        run: impl Fn(&Model, &FilterRequest) -> Result<FilterReport, Error> + Sync,
    ) -> Result<(), Error> {
        let ahead = report.forecasts.len();
        check_size("steps ahead with a posterior", ahead, MAX_AHEAD)?;
        if ahead == 0 {
            return Ok(());
        }
        let levels = Some(DEVIATES.map(|deviate| Normal::standard().cdf(deviate)).to_vec());
        let request = FilterRequest { levels, smooth: false, increments: false, paths: 0, ..request.clone() };
        let of_model = |model: &Model| {
            let own = run(model, &request)?;
            let knots =
                |step: usize| std::array::from_fn(|k| transform.apply(own.forecast_quantiles[k][step]));
            let knots = (0..ahead).map(knots).collect();
            Ok(Forecasts { knots, means: own.forecasts, variances: own.forecast_variances })
        };
        let draws = self.models.par_iter().map(of_model).collect::<Result<Vec<_>, Error>>()?;

        for step in 0..ahead {
            let centre = mean(draws.iter().map(|draw| draw.means[step]));
            let squares = draws.iter().map(|draw| draw.variances[step] + (draw.means[step] - centre).powi(2));
            (report.forecasts[step], report.forecast_variances[step]) = (centre, mean(squares));
        }
        for (quantiles, &level) in report.forecast_quantiles.iter_mut().zip(&report.quantile_levels) {
            let at_step = |step: usize| transform.invert(mixture_quantile(&draws, step, level));
            *quantiles = (0..ahead).into_par_iter().map(at_step).collect();
        }
        Ok(())
    }
}

/// It lies between the least and the greatest of the draws' own quantiles.
fn mixture_quantile(draws: &[Forecasts], step: usize, level: f64) -> f64 {
    let (normal, knots) = (Normal::standard(), || draws.iter().map(|draw| &draw.knots[step]));
    let deviate = normal.inverse_cdf(level);
    let own = || knots().map(|knots| interpolate(&DEVIATES, knots, deviate));
    let (mut low, mut high) = (own().fold(f64::INFINITY, f64::min), own().fold(f64::NEG_INFINITY, f64::max));
    for _ in 0..HALVINGS {
        let middle = low.midpoint(high);
        let below = mean(knots().map(|knots| normal.cdf(interpolate(knots, &DEVIATES, middle))));
        if below < level { low = middle } else { high = middle }
    }
    low
}

/// The broken line through the points (`from`, `to`), continued past its ends. Where it is upright, x is past the jump.
fn interpolate(from: &[f64], to: &[f64], x: f64) -> f64 {
    let k = from[1..from.len() - 1].partition_point(|&knot| knot <= x);
    match (from[k] == from[k + 1], to[k] == to[k + 1]) {
        (_, true) => to[k],
        (true, _) if x < from[k] => f64::NEG_INFINITY,
        (true, _) => f64::INFINITY,
        _ => to[k] + (x - from[k]) / (from[k + 1] - from[k]) * (to[k + 1] - to[k]),
    }
}
