//! The rival of a model with components: the best stationary CARMA process about one fixed season.
//!
//! It is a quick stand-in for the search of pieces and orders, and is fitted by the restricted likelihood too.

use carma_statespace::Model;
use periodic_kalman::{System, model_likelihood};

use crate::error::Error;
use crate::estimators::{Estimator, Method, Mode, best_models};
use crate::job::Job;
use crate::parameters::{ComponentKind, LONGEST, Mean, Term};
use crate::sample::{Centred, Sample, Season};
use crate::select::ORDERS;
use crate::stats::{group_means, mean};

/// A process shows that it returns to its mean if the series is this many times as long as its memory.
const RETURNS: f64 = 10.0;

/// A loss of this much log-likelihood is clear.
const CLEARLY_WORSE: f64 = 3.0;

/// Components must gain 1.5 ln(n/this) in log-likelihood, for n values. That is 1.4 at 100 values, where the priors leave them
/// little to gain by chance, and 6.3 at 2600.
const FREE_VALUES: f64 = 40.0;

/// A variance that follows the period makes chance gains larger, by at most this factor.
const MAX_INFLATION: f64 = 3.0;

/// Slot means need this many periods. With fewer, a season does better, since it shrinks its weak harmonics.
const LEAST_CYCLES: f64 = 20.0;

/// A variance by the time of the period is measured on at least so many values.
const VALUES_PER_VARIANCE: usize = 20;

/// The harmonics that stand for a fixed season whose period is no whole number of steps.
const HARMONICS: usize = 6;

/// Whether a stationary model with a season of this `period` will do in place of the `mode`, on the same scale and sample.
///
/// It will not if logarithms would gain much (`transform_gain`). But they gain from skewed shocks too, which is no reason to take
/// them. So that counts only if the errors are not clearly of one size at every level.
pub(crate) fn is_enough(
    mode: &Mode<'_>,
    period: Option<f64>,
    transform_gain: f64,
    job: &Job<'_>,
) -> Result<bool, Error> {
    let (step, described, count) =
        (mode.settings.step, &mode.problem.sample, mode.problem.centred.present as f64);
    let steps = period.unwrap_or(1.0);
    let turns: Vec<f64> = described.times_or_steps(step).iter().map(|time| time / step / steps).collect();
    let season = match steps.fract() {
        0.0 if period.is_some() && count < LEAST_CYCLES * steps => return Ok(false),
        0.0 => Season::Slots { count: steps as usize, of: slots(&turns, steps as usize) },
        _ => Season::Waves { count: HARMONICS.min((steps / 2.0) as usize).max(1), turns: turns.clone() },
    };
    let Ok(centred) = Centred::new(described, step, &season) else { return Ok(false) };
    let mut left = described.borrowed();
    (left.values, left.regressors) = (centred.deviations.as_slice().into(), Vec::new());

    // The orders up to p = 2 are quick to fit, and most often settle it.
    for orders in [&ORDERS[..3], &ORDERS] {
        let Some(process) = best_process(&left, step, orders, job)? else { break };
        let groups = (steps as usize).min(centred.present / VALUES_PER_VARIANCE).max(1);
        let errors = Errors::new(&process, &left, &described.values, &slots(&turns, groups), groups)?;
        if transform_gain > count.ln() && errors.proportional_gain > -CLEARLY_WORSE {
            break;
        }
        let terms = Term::list(&Vec::from_iter(period.map(ComponentKind::Season)));
        let (order, noise) = (process.carma().order(), process.noise_variance() > 0.0);
        let settings = Estimator { order, noise, ..mode.settings.with_terms(&terms) };
        let settings = period
            .iter()
            .fold(settings, |settings, _| settings.fix("season_timescale", LONGEST * centred.span));
        let Ok(rival) = Mode::descend(&settings, &mode.problem.given, Some(mode), Some(&process), job) else {
            break;
        };

        let gain = mode.log_likelihood - rival.log_likelihood;
        let roots = process.carma().roots();
        if roots.iter().any(|root| root.im.abs() < -root.re && -root.re * centred.span < RETURNS) {
            // It has not been seen to return to its mean, so it must be clearly the better.
            return Ok(gain < -CLEARLY_WORSE);
        } else if gain < 1.5 * (count / FREE_VALUES).ln() * errors.inflation.min(MAX_INFLATION) {
            return Ok(true);
        }
    }
    job.advance(0).map(|()| false)
}

/// The nearest of `count` equal parts of the period to each time, given in periods.
fn slots(turns: &[f64], count: usize) -> Vec<usize> {
    turns
        .iter()
        .map(|turn| ((turn * count as f64).round() as i64).rem_euclid(count as i64) as usize)
        .collect()
}

/// The process with the best BIC among these `orders`, unless the series is too short for any.
fn best_process(
    sample: &Sample<'_>,
    step: f64,
    orders: &[(usize, usize)],
    job: &Job<'_>,
) -> Result<Option<Model>, Error> {
    let settings = Estimator::new(Method::QuasiLikelihood)
        .step(step)
        .mean(Mean::Sample)
        .noise(sample.repeated_time().is_some());
    let with_bic = |model: Model| {
        let sums =
            model_likelihood(&model, &sample.values, sample.times.as_deref(), sample.errors.as_deref())
                .ok()?;
        let (p, q) = model.carma().order();
        Some(((p + q) as f64 * (sums.observations as f64).ln() - 2.0 * sums.log_likelihood, model))
    };
    let best = best_models(&settings, sample, job, orders)
        .into_iter()
        .filter_map(with_bic)
        .min_by(|x, y| x.0.total_cmp(&y.0));
    job.advance(0).map(|()| best.map(|(_, model)| model))
}

/// What the sizes of a process's one-step errors follow.
struct Errors {
    /// The factor by which their variance by the time of the period inflates likelihood ratios.
    inflation: f64,
    /// The log-likelihood that errors in proportion to the prediction gain, each time of the period keeping its own variance.
    proportional_gain: f64,
}

impl Errors {
    /// The `process` was fitted to what the season has `left` of the `values`. Each row is in one of so many groups.
    fn new(
        process: &Model,
        left: &Sample<'_>,
        values: &[f64],
        group_of: &[usize],
        groups: usize,
    ) -> Result<Self, Error> {
        let system = match left.own_times(process.step()) {
            Some(times) => System::from_model_at(process, &times)?,
            None => System::from_model(process),
        };
        let predictions = left
            .errors
            .as_deref()
            .into_iter()
            .try_fold(system, System::with_errors)?
            .filter(&left.values)?
            .predictions;
        let errors: Vec<f64> =
            left.values.iter().zip(predictions).map(|(value, prediction)| value - prediction).collect();
        let least = values.iter().copied().filter(|&value| value > 0.0).fold(f64::INFINITY, f64::min);
        let levels =
            || values.iter().zip(&errors).map(|(value, error)| (value - error).clamp(least, f64::INFINITY));
        let relative: Vec<f64> = errors.iter().zip(levels()).map(|(error, level)| error / level).collect();

        let variances =
            |errors: &[f64]| group_means(errors.iter().map(|x| x * x).zip(group_of.iter().copied()), groups);
        let log_size = |errors: &[f64]| mean(variances(errors).iter().map(|variance| variance.ln())) / 2.0;
        let (by_group, count) =
            (variances(&errors), errors.iter().filter(|error| !error.is_nan()).count() as f64);
        Ok(Self {
            inflation: mean(by_group.iter().map(|x| x * x)) / mean(by_group.iter().copied()).powi(2),
            proportional_gain: count
                * (log_size(&errors) - log_size(&relative) - mean(levels().map(f64::ln))),
        })
    }
}
