//! Checks of what a fit leaves out: against the seasonal naive forecast, and for a trend or a season in its errors.

use std::f64::consts::TAU;

use carma_statespace::{Component, Model, Transform};
use periodic_kalman::internal::{innovations, medians_from};
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::regression::regress;
use crate::sample::{
    Centred, Sample, Season, find_natural_period, likely_periods, present_rows, regression_terms,
};
use crate::stats::{mean, std_dev};
use crate::warning::Warning;

/// The most origins, which are a season apart. They all lie in the later half of the series.
const MAX_ORIGINS: usize = 20;

/// The ratio of the errors that is a clear loss.
const CLEAR_LOSS: f64 = 1.1;

/// A straight line that explains this share of the variance is a trend.
const TREND_SHARE: f64 = 0.5;

/// So is a line whose slope, in the model's own one-step errors, is this many standard errors from 0.
const TREND_DEVIATE: f64 = 4.5;

/// An oscillation keeps its phase if it turns this many radians while it decays.
const COHERENT: f64 = 100.0;

/// The days in a week. Without stamps, a second season is looked for at this multiple of the first.
const WEEK: f64 = 7.0;

/// How a model's forecasts of a whole season compare with repeating the season before.
///
/// The model was fitted to these values too, which favours it a little. `sslcarma evaluate` refits before each origin.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NaiveCheck {
    /// The steps in the season, or 1 if there is none.
    pub season: usize,
    /// The number of seasons that were forecast, up to the end of the series.
    pub origins: usize,
    /// The mean absolute error of the model's medians.
    pub model_error: f64,
    /// That of the naive forecast.
    pub naive_error: f64,
}

impl NaiveCheck {
    /// The check over the model's shortest season, if the sample is on a grid and holds two of them.
    pub(crate) fn new(model: &Model, sample: &Sample<'_>) -> Result<Option<Self>, Error> {
        let own = Some(model.period()).filter(|_| model.slots() > 1);
        let periods = model
            .components()
            .iter()
            .filter_map(Component::period)
            .chain(own)
            .map(|period| period / model.step());
        let season = periods.reduce(f64::min).map_or(1, |steps| (steps.round() as usize).max(1));
        let (values, rows) = (&sample.values, present_rows(&sample.values));
        let count = (rows.len() / 2 / season).min(if season == 1 { MAX_ORIGINS.pow(2) } else { MAX_ORIGINS });
        if count == 0 || sample.times.is_some() {
            return Ok(None);
        }
        let origins: Vec<usize> = (1..=count).rev().map(|k| rows.end - k * season).collect();
        let forecasts = (origins[0]..).zip(medians_from(model, sample, &origins, season)?.concat());
        let errors = forecasts
            .map(|(n, median)| [median, values[n - season]].map(|forecast| (values[n] - forecast).abs()));
        let errors: Vec<[f64; 2]> = errors.filter(|[model, naive]| !(model + naive).is_nan()).collect();
        let [model_error, naive_error] = [0, 1].map(|k| mean(errors.iter().map(|pair| pair[k])));
        Ok((!errors.is_empty()).then_some(Self { season, origins: count, model_error, naive_error }))
    }

    /// Whether the model loses by more than a random walk's best forecast would by chance.
    pub(crate) fn loses_clearly(self) -> bool {
        self.model_error > CLEAR_LOSS * self.naive_error
    }

    pub(crate) fn warning(self) -> Option<Warning> {
        let Self { season, model_error, naive_error, .. } = self;
        (model_error > naive_error).then_some(Warning::NaiveIsBetter { season, model_error, naive_error })
    }
}

/// Warnings if a model without components leaves out a trend, or a season other than its own.
pub(crate) fn left_out(model: &Model, sample: &Sample<'_>) -> Result<Vec<Warning>, Error> {
    let (mut series, _) = sample.borrowed().described(model.transform(), None, model.step())?;
    let (model, times) =
        (&model.clone().with_transform(Transform::None), sample.times_or_steps(model.step()));
    let means = times
        .iter()
        .zip(regression_terms(model, sample)?)
        .map(|(&time, term)| term + model.periodic_mean()[model.sampled().schedule().slot_at(time)]);
    let deviations: Vec<f64> = series.values.iter().zip(means).map(|(value, mean)| value - mean).collect();

    let (centre, spread) = (
        mean(times.iter().copied()),
        std_dev(&deviations.iter().copied().filter(|x| !x.is_nan()).collect::<Vec<_>>()),
    );
    let line: Vec<f64> =
        times.iter().map(|time| (time - centre) / (times[times.len() - 1] - times[0]) * spread).collect();
    let is_steep = explained(&deviations, &line) > TREND_SHARE;
    if sample.times.is_some() {
        return Ok(is_steep
            .then_some(Warning::TrendLeftOut)
            .into_iter()
            .chain(alias(model, &series))
            .collect());
    }

    // The errors are linear in the values, so a line's own errors are what it adds to theirs.
    let errors = innovations(model, &series)?;
    sslcarma_linalg::dense::add_scaled(series.values.to_mut(), 1.0, &line);
    let of_line: Vec<f64> =
        innovations(model, &series)?.iter().zip(&errors).map(|(with, without)| with - without).collect();
    let count = errors.iter().filter(|x| !x.is_nan()).count() as f64;
    let is_trend = is_steep
        || count * mean(errors.iter().zip(&of_line).map(|(x, y)| x * y)).powi(2)
            > TREND_DEVIATE.powi(2)
                * mean(errors.iter().map(|x| x * x))
                * mean(of_line.iter().map(|x| x * x));

    let own = model.period() / model.step();
    let mut others = if sample.natural_periods.is_empty() && own > 1.0 {
        vec![WEEK * own]
    } else {
        sample.natural_periods.clone()
    };
    others.retain(|&other| (model.harmonics().is_some() || own % other != 0.0) && other != own);
    // The errors' spread and skew follow the model's own period, and would show again at any multiple of it.
    let (parts, rest): (Vec<f64>, Vec<f64>) = others.into_iter().partition(|other| own % other == 0.0);
    let slots = if own.fract() == 0.0 { own as usize } else { 1 };
    let season = find_natural_period(&errors, &parts)
        .or_else(|| find_natural_period(&ranks_within_slots(&errors, slots), &rest))
        .map(|steps| Warning::SeasonLeftOut { steps });
    Ok(is_trend.then_some(Warning::TrendLeftOut).into_iter().chain(season).collect())
}

/// The rank of each value among those of its slot, between 0 and 1. Every slot then has the same law.
fn ranks_within_slots(values: &[f64], slots: usize) -> Vec<f64> {
    let mut ranks = vec![f64::NAN; values.len()];
    for slot in 0..slots.min(values.len()) {
        let mut rows: Vec<usize> =
            (slot..values.len()).step_by(slots).filter(|&n| !values[n].is_nan()).collect();
        rows.sort_by(|&m, &n| values[m].total_cmp(&values[n]));
        let mut below = 0;
        for tied in rows.chunk_by(|&m, &n| values[m] == values[n]) {
            let rank = (2 * below + tied.len()) as f64 / (2 * rows.len()) as f64;
            tied.iter().for_each(|&n| ranks[n] = rank);
            below += tied.len();
        }
    }
    ranks
}

/// A warning if a model keeps the phase of an oscillation, but the values fold best at a period that it does not have.
fn alias(model: &Model, sample: &Sample<'_>) -> Option<Warning> {
    let roots: Vec<_> =
        model.carma().roots().into_iter().filter(|root| root.im > -COHERENT * root.re).collect();
    roots.first()?;
    let centred = Centred::new(sample, model.step(), &Season::Slots { count: 1, of: vec![0] }).ok()?;
    let period =
        likely_periods(sample.times.as_deref()?, &centred.deviations, sample.errors.as_deref(), &centred, 1)
            .pop()?;
    let has_it =
        roots.iter().any(|root| (root.im - TAU / period).abs() < (TAU / centred.span).max(-3.0 * root.re));
    (!has_it).then_some(Warning::FoldsElsewhere { period })
}

/// The share of the variance of the `values` that a `column` explains.
fn explained(values: &[f64], column: &[f64]) -> f64 {
    let rows: Vec<[f64; 3]> =
        values.iter().zip(column).filter(|(y, _)| !y.is_nan()).map(|(&y, &x)| [y, 1.0, x]).collect();
    let spread = |k: usize| std_dev(&rows.iter().map(|row| row[k]).collect::<Vec<_>>());
    regress(rows.len(), 2, |n, k| rows[n][k])
        .map_or(0.0, |fitted| (fitted[1] * spread(2) / spread(0)).powi(2))
}
