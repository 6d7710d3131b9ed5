//! The curves on the page of a fit.

use std::f64::consts::TAU;

use carma_statespace::{Complex64, Model, Sampling, Transform};
use dated_fit::clock_of;
use ls_estimation::stats::{mean, quantile};
use ls_estimation::{
    Diagnostics, Error, FilterReport, FilterRequest, Fit, FitReport, Job, NaiveCheck, Placement, Posterior,
    Sample,
};
use rayon::prelude::*;
use rv_data::Clock;

/// The forecast covers a period, within these numbers of typical gaps.
const HORIZON: [usize; 2] = [24, 366];

/// The close-up shows this many horizons of the past.
const CLOSE_UP: usize = 3;

/// The times that join irregular ones, so that the smoothed path shows between the values: in all, and in the close-up.
const FILLERS: usize = 400;

/// The oscillations of the model that those times can show.
const OSCILLATIONS: f64 = 24.0;

/// The series that are simulated for comparison. A twentieth lies outside their range one time in ten.
const SIMULATIONS: usize = 19;

/// Autocorrelations and spectra are of the last so many rows.
const MAX_COMPARED: usize = 10_000;

/// The lags of the autocorrelation, in typical gaps, and the most later values that are paired with one.
const LAGS: usize = 48;
const MAX_PAIRS: usize = 200;

/// The spectrum has this many bands, each the mean of so many frequencies.
const BANDS: usize = 40;
const PER_BAND: usize = 6;

/// The chart of the naive check shows enough seasons to fill this many steps.
const RIVAL_STEPS: usize = 48;

/// The most bins of the period.
const MAX_BINS: usize = 96;

/// What the page on a fit shows. [`FitPage::html`] draws it.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct FitPage<'a> {
    /// The heading.
    pub title: &'a str,
    /// The name of the values.
    pub name: &'a str,
    /// [`FitReport::fit`].
    pub fit: &'a Fit,
    /// [`FitReport::sample`].
    pub sample: &'a Sample<'a>,
    /// [`FitReport::shift`].
    pub shift: f64,
    /// [`FitReport::diagnostics`].
    pub diagnostics: &'a Diagnostics,
    /// [`FitReport::naive_check`].
    pub naive_check: Option<NaiveCheck>,
    /// [`FitReport::posterior`].
    pub posterior: Option<&'a Posterior>,
    /// What was inferred, in sentences.
    pub notes: &'a [String],
}

impl<'a> FitPage<'a> {
    /// A page on a fit to this sample, with no notes.
    pub fn new(fit: &'a Fit, sample: &'a Sample<'a>, diagnostics: &'a Diagnostics) -> Self {
        Self {
            title: "Fit",
            name: "value",
            fit,
            sample,
            shift: 0.0,
            diagnostics,
            naive_check: None,
            posterior: None,
            notes: &[],
        }
    }

    /// The page on the `report` of a fit to the values with this `name`.
    pub fn of(report: &'a FitReport<'a>, name: &'a str, title: &'a str, notes: &'a [String]) -> Self {
        let FitReport { fit, sample, shift, diagnostics, .. } = report;
        Self {
            title,
            name,
            fit,
            sample,
            shift: *shift,
            diagnostics,
            naive_check: report.naive_check,
            posterior: report.posterior.as_ref(),
            notes,
        }
    }
}

/// A statistic of the data at `x`, with the mean and the range of the same statistic in simulated series.
pub(crate) struct Compared {
    pub x: f64,
    pub sample: f64,
    pub model: f64,
    pub range: [f64; 2],
}

/// A bin of the period: where it is in steps, the sample's and the model's mean, and the driver's variance per unit of time.
pub(crate) struct Phase {
    pub steps: f64,
    pub sample_mean: f64,
    pub model_mean: f64,
    pub variance_rate: f64,
}

/// A value, and what the model and the naive forecast gave for it before its season began.
pub(crate) struct Rivals {
    pub time: f64,
    pub value: f64,
    pub model: f64,
    pub naive: f64,
}

pub(crate) struct FitView<'a> {
    pub page: FitPage<'a>,
    pub clock: Option<Clock>,
    /// The filter's results at the times of the sample, and at others between and after them. They are on the scale of
    /// the model's transform, as is all that follows but the `values` and the `rivals`.
    pub path: FilterReport,
    /// The value at each of those that is not a forecast.
    pub values: Vec<f64>,
    /// The time at which the close-up starts.
    pub close_up: f64,
    /// The period of the least damped oscillation, if the values are too far apart to show it unless they are folded.
    pub fold: Option<f64>,
    /// For a fit by the full likelihood, each time of the sample and the chance of a jump in the step up to it.
    pub jumps: Vec<(f64, f64)>,
    /// The last seasons of the check against the naive forecast.
    pub rivals: Vec<Rivals>,
    pub innovations: Vec<f64>,
    pub phases: Vec<Phase>,
    pub autocorrelation: Vec<Compared>,
    pub spectrum: Vec<Compared>,
}

impl<'a> FitView<'a> {
    pub fn new(page: FitPage<'a>) -> Result<Self, Error> {
        let (fit, sample) = (page.fit, &modelled(&page.fit.model, page.sample)?);
        let model = &fit.model.clone().with_transform(Transform::None).with_bands(Vec::new())?;
        let times = sample.times_or_steps(model.step());
        let gaps = times.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.0);
        let gap = quantile(gaps.collect(), 0.5);
        let seasons = model.components().iter().filter_map(|component| component.period());
        let longest = seasons.fold(model.period(), f64::max);
        let horizon = ((longest / gap) as usize).clamp(HORIZON[0], HORIZON[1]).min(times.len() / 2);
        let last_value = sample.values.iter().rposition(|value| !value.is_nan()).unwrap_or(0);
        let oscillation =
            model.carma().roots().into_iter().find(|root| root.im > root.re.abs()).map(|root| TAU / root.im);
        let fold = oscillation.filter(|&period| sample.times.is_some() && period < 2.0 * gap);
        let mut close_up = times[last_value.saturating_sub(CLOSE_UP * horizon)];

        let mut request = FilterRequest::default();
        request.smooth = true;
        request.method = fit.method();
        let mut shown = sample.clone();
        if !sample.regressors.is_empty() {
            let is_known = |&n: &usize| sample.regressors.iter().all(|(_, column)| !column[n].is_nan());
            request.ahead = (last_value + 1..times.len()).take_while(is_known).count();
        } else if sample.times.is_none() {
            request.ahead = horizon;
        } else {
            let ahead =
                fold.map_or(horizon as f64 * gap, |period| OSCILLATIONS * period / (CLOSE_UP + 1) as f64);
            if fold.is_some() {
                close_up = times[last_value] - CLOSE_UP as f64 * ahead;
            }
            let apart = if model.sampling() == Sampling::Mean { model.step() } else { 0.0 };
            shown = with_fillers(sample, &times, close_up, ahead.max(2.0 * apart), apart);
            request.ahead = shown.values.iter().rev().take_while(|value| value.is_nan()).count();
            request.last_rows = true;
        }
        let mut path = filter(model, shown.clone(), request.clone())?;
        if let Some(posterior) = page.posterior {
            let of_signal = |drawn: &Model, request: &FilterRequest| {
                let drawn = drawn.clone().with_transform(Transform::None).with_bands(Vec::new())?;
                filter(&drawn, shown.clone(), request.clone())
            };
            posterior.average(&mut path, &request, Transform::None, of_signal)?;
        }
        // The times that fill the gaps would split the steps, so the jumps are those between the sample's own times.
        let jumps = if path.jump_probabilities.is_empty() {
            Vec::new()
        } else {
            (request.smooth, request.ahead) = (false, 0);
            times.iter().copied().zip(filter(model, sample.clone(), request)?.jump_probabilities).collect()
        };
        let past = &shown.values[..path.first_forecast];
        let innovations =
            (0..past.len()).map(|n| (past[n] - path.predictions[n]) / path.variances[n].sqrt()).collect();
        let values = past.iter().zip(&path.times).map(|(&x, &time)| restore(&fit.model, time, x)).collect();

        // With no value to go by, the filter predicts the mean, and its conditional paths are free ones.
        let mut blank = sample.clone();
        blank.values.to_mut().fill(f64::NAN);
        let means = filter(model, blank.clone(), FilterRequest::default())?.predictions;
        let deviations: Vec<f64> =
            sample.values.iter().zip(&means).map(|(value, mean)| value - mean).collect();
        let recent = Recent::new(model, sample, &times, &deviations)?;
        Ok(Self {
            page,
            clock: clock_of(model).ok().flatten(),
            path,
            values,
            close_up,
            fold,
            jumps,
            rivals: rivals(page)?,
            innovations,
            phases: phases(model, &times, &deviations),
            autocorrelation: recent.autocorrelation(gap),
            spectrum: recent.spectrum(model, gap, sample.times.is_some()),
        })
    }

    /// A number on the scale of the model's transform, in the unit of the values.
    pub fn restore(&self, time: f64, modelled: f64) -> f64 {
        restore(&self.page.fit.model, time, modelled)
    }

    /// The name of the values, within the model's transform.
    pub fn modelled_name(&self) -> String {
        match (self.page.fit.model.transform(), self.page.name) {
            (Transform::None, name) => name.to_owned(),
            (Transform::Log1p, name) => format!("log(1 + {name})"),
            (transform, name) => format!("{transform}({name})"),
        }
    }
}

/// The sample as the model's signal: transformed, without its slots of zeros, and with its bands merged into one.
fn modelled<'a>(model: &Model, sample: &'a Sample<'_>) -> Result<Sample<'a>, Error> {
    let (mut signal, _) = sample.borrowed().described(model.transform(), model.zero_slots(), model.step())?;
    let Some((names, of_rows)) = signal.bands.take() else { return Ok(signal) };
    let mut times = signal.times_or_steps(model.step()).into_owned();
    let mut errors = signal.errors.take().map_or_else(|| vec![0.0; times.len()], Into::into);
    for (n, &index) in of_rows.iter().enumerate() {
        let band = model.bands().iter().find(|band| names.get(index as usize) == Some(&band.name));
        let band =
            band.ok_or_else(|| Error::Settings("the sample has a band that the model lacks".into()))?;
        signal.values.to_mut()[n] = (signal.values[n] - band.offset) / band.gain;
        signal.regressors.iter_mut().for_each(|(_, column)| column.to_mut()[n] /= band.gain);
        errors[n] = errors[n].hypot(band.noise_variance.sqrt()) / band.gain.abs();
        times[n] -= band.delay;
    }
    Ok(signal.with_errors(errors).reordered(&times).0)
}

/// The inverse of [`modelled`], as the first band would see it.
fn restore(model: &Model, time: f64, signal: f64) -> f64 {
    let seen = model.bands().first().map_or(signal, |band| band.offset + band.gain * signal);
    if model.is_zero_at(time) { 0.0 } else { model.transform().invert(seen) }
}

fn rivals(FitPage { fit, sample, naive_check, .. }: FitPage<'_>) -> Result<Vec<Rivals>, Error> {
    let Some(NaiveCheck { season, origins, .. }) = naive_check else { return Ok(Vec::new()) };
    let end = sample.values.iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1);
    let count = RIVAL_STEPS.div_ceil(season).min(origins).min((end / season).saturating_sub(1));
    let starts: Vec<usize> = (1..=count).rev().map(|back| end - back * season).collect();
    let medians = periodic_kalman::internal::medians_from(&fit.model, sample, &starts, season)?;
    let times = sample.times_or_steps(fit.model.step());
    let at = |(row, model): (usize, f64)| Rivals {
        time: times[row],
        value: sample.values[row],
        model,
        naive: sample.values[row - season],
    };
    Ok((end - count * season..).zip(medians.concat()).map(at).collect())
}

fn filter(model: &Model, sample: Sample<'_>, mut request: FilterRequest) -> Result<FilterReport, Error> {
    request.placement = if sample.times.is_some() { Placement::Irregular } else { Placement::Regular };
    request.run(model, sample, &Job::default())
}

/// The sample with missing values at even times: over its whole span, and more closely from `close_up` to `ahead` past its end.
///
/// None comes closer than `apart` to another time.
fn with_fillers<'a>(sample: &Sample<'_>, times: &[f64], close_up: f64, ahead: f64, apart: f64) -> Sample<'a> {
    let last = times[times.len() - 1];
    let even = |from: f64, to: f64| {
        (1..=FILLERS).map(move |k| (from + (to - from) * k as f64 / FILLERS as f64, None))
    };
    let mut rows: Vec<(f64, Option<usize>)> = times.iter().copied().zip((0..).map(Some)).collect();
    rows.extend(even(times[0], last).chain(even(close_up, last + ahead)));
    rows.sort_by(|x, y| x.0.total_cmp(&y.0));
    let mut before = f64::NEG_INFINITY;
    rows.retain(|&(time, row)| {
        let after = times.get(times.partition_point(|&other| other < time)).unwrap_or(&f64::INFINITY);
        let is_kept = row.is_some() || (time - before).min(after - time) >= apart;
        before = if is_kept { time } else { before };
        is_kept
    });
    let column =
        |list: &[f64]| rows.iter().map(|row| row.1.map_or(f64::NAN, |n| list[n])).collect::<Vec<_>>();
    let mut filled =
        Sample::new(column(&sample.values)).with_times(rows.iter().map(|row| row.0).collect::<Vec<_>>());
    filled.errors = sample.errors.as_deref().map(|errors| column(errors).into());
    filled
}

fn phases(model: &Model, times: &[f64], deviations: &[f64]) -> Vec<Phase> {
    let steps = model.period() / model.step();
    let bins = if model.harmonics().is_some() && steps < HORIZON[0] as f64 {
        HORIZON[0]
    } else {
        (steps.round() as usize).min(MAX_BINS)
    };
    let mut members = vec![Vec::new(); bins];
    for (time, &deviation) in times.iter().zip(deviations) {
        // A slot ends at its value, so the phase is taken a little earlier.
        let turns = (time / model.period() - 0.25 / steps.max(bins as f64)).rem_euclid(1.0);
        members[((turns * bins as f64) as usize).min(bins - 1)].push(deviation);
    }
    let driver = model.matched_driver();
    let phase = |(bin, deviations): (usize, Vec<f64>)| {
        let [from, to] = [bin, bin + 1].map(|edge| edge as f64 / bins as f64 * model.period());
        let slot = model.sampled().schedule().slot_at(to);
        let model_mean = model.stated_mean_at(to).unwrap_or(model.periodic_mean()[slot]);
        let variance_rate = (driver.variance(to) - driver.variance(from)) / (to - from);
        Phase {
            steps: to / model.step(),
            sample_mean: model_mean + mean(deviations),
            model_mean,
            variance_rate,
        }
    };
    members.into_iter().enumerate().map(phase).collect()
}

/// The last values less their means, and Gaussian series simulated at the same times with the model's second moments.
struct Recent {
    times: Vec<f64>,
    /// The data first. Each is centred, as the data are by their fitted mean.
    series: Vec<Vec<f64>>,
}

impl Recent {
    fn new(model: &Model, sample: &Sample<'_>, times: &[f64], deviations: &[f64]) -> Result<Self, Error> {
        let present = (0..times.len()).filter(|&n| !deviations[n].is_nan());
        let mut rows: Vec<usize> = present.rev().take(MAX_COMPARED).collect();
        rows.reverse();
        let pick = |list: &[f64]| rows.iter().map(|&n| list[n]).collect::<Vec<_>>();
        let times = pick(times);
        let mut blank = Sample::new(vec![f64::NAN; rows.len()]).with_times(&times);
        blank.regressors =
            sample.regressors.iter().map(|(name, _)| (name.clone(), vec![0.0; rows.len()].into())).collect();
        let mut request = FilterRequest::default();
        request.paths = SIMULATIONS;
        let drawn = filter(model, blank, request)?;

        let mut rng = <rand_pcg::Pcg64 as rand::SeedableRng>::seed_from_u64(0);
        let mut series = vec![pick(deviations)];
        for path in &drawn.paths {
            let noisy = rows.iter().enumerate().map(|(k, &n)| {
                let variance = model.error_variance(model.sampled().schedule().slot_at(times[k]))
                    + sample.errors.as_ref().map_or(0.0, |errors| errors[n].powi(2));
                path[k] - drawn.predictions[k]
                    + variance.sqrt() * rand::RngExt::sample::<f64, _>(&mut rng, rand_distr::StandardNormal)
            });
            series.push(noisy.collect());
        }
        for values in &mut series {
            let centre = mean(values.iter().copied());
            values.iter_mut().for_each(|value| *value -= centre);
        }
        Ok(Self { times, series })
    }

    /// The mean product of the pairs whose lag rounds to each multiple of the `gap`, over the mean square.
    fn autocorrelation(&self, gap: f64) -> Vec<Compared> {
        let correlations = |values: &Vec<f64>| {
            let mut sums = [(0.0, 0.0); LAGS + 1];
            for (n, (time, value)) in self.times.iter().zip(values).enumerate() {
                let later = self.times[n + 1..].iter().zip(&values[n + 1..]).take(MAX_PAIRS);
                let lagged = later.map(|(other, y)| (((other - time) / gap).round() as usize, value * y));
                for (lag, product) in lagged.take_while(|&(lag, _)| lag <= LAGS) {
                    sums[lag] = (sums[lag].0 + product, sums[lag].1 + 1.0);
                }
            }
            let variance = mean(values.iter().map(|x| x * x));
            sums.map(|(sum, count)| sum / count / variance)
        };
        let all: Vec<[f64; LAGS + 1]> = self.series.par_iter().map(correlations).collect();
        (1..=LAGS)
            .map(|lag| compared(lag as f64 * gap, &all.iter().map(|row| row[lag]).collect::<Vec<_>>()))
            .collect()
    }

    /// The periodogram |Σ y exp(2πift)|² × gap/N, averaged over bands of frequency.
    fn spectrum(&self, model: &Model, gap: f64, is_irregular: bool) -> Vec<Compared> {
        let low = (self.times[self.times.len() - 1] - self.times[0]).recip();
        let fastest = model.carma().roots().iter().map(|root| root.im / TAU).fold(0.0, f64::max);
        let high = (0.5 / gap).max(if is_irregular { 2.0 * fastest } else { 0.0 });
        let frequency = |band: f64| low * (high / low).powf(band / BANDS as f64);
        let band = |band: usize| {
            let mut powers = vec![0.0; self.series.len()];
            for k in 0..PER_BAND {
                let frequency = frequency(band as f64 + (k as f64 + 0.5) / PER_BAND as f64);
                let phases: Vec<Complex64> =
                    self.times.iter().map(|time| Complex64::cis(TAU * frequency * time)).collect();
                for (power, values) in powers.iter_mut().zip(&self.series) {
                    let sum: Complex64 = phases.iter().zip(values).map(|(phase, value)| phase * value).sum();
                    *power += sum.norm_sqr() * gap / (PER_BAND * values.len()) as f64;
                }
            }
            compared(frequency(band as f64 + 0.5), &powers)
        };
        (0..BANDS).into_par_iter().map(band).collect()
    }
}

/// From a statistic of the data, and then of each simulated series.
fn compared(x: f64, statistics: &[f64]) -> Compared {
    let simulated = &statistics[1..];
    let range = [0.0, 1.0].map(|probability| quantile(simulated.to_vec(), probability));
    Compared { x, sample: statistics[0], model: mean(simulated.iter().copied()), range }
}
