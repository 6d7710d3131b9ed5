//! Chooses the components and the transform, where a request leaves them open.
//!
//! 1. A model with every candidate component is fitted to the values, and to their logarithms. The likelihood picks the scale.
//! 2. The components that explain too little are dropped.
//! 3. What is left is needed only if it beats a `stationary` model with one fixed season.

use carma_statespace::Transform;

use crate::error::Error;
use crate::estimators::{Estimator, Mode};
use crate::job::Job;
use crate::parameters::{ComponentKind, Term};
use crate::sample::{Sample, count_present, present_rows};
use crate::stationary::is_enough;
use crate::stats::quantile;

/// The log-likelihood that a season must explain to stay, and that a level or a trend must. A trend that the data barely show
/// still belongs in the bands.
const SEASON_GAIN: f64 = 3.0;
const TREND_GAIN: f64 = 0.1;

/// A season that seems to explain less than this may only stand in for noise, so the model is fitted again without it.
const DOUBTFUL_GAIN: f64 = 60.0;

/// A second period that explains this much settles the matter, since a stationary model has only one.
const SECOND_SEASON_GAIN: f64 = 20.0;

/// At irregular times, a cycle must gain more than the best of 50,000 periods would by chance. It must also keep its phase for
/// so many periods, since the process itself can follow an oscillation that does not. An alias of such an oscillation has a
/// period far below the gaps between the times, so the phase must last as many typical gaps too.
const CYCLE_GAIN: f64 = 15.0;
const COHERENT: f64 = 20.0;

/// The log-likelihood that logarithms must gain.
const TRANSFORM_GAIN: f64 = 1.0;

/// Brief components are tried from this many values on, and a brief season if the series also holds so many periods.
const BRIEF_VALUES: usize = 300;
const BRIEF_CYCLES: f64 = 10.0;

/// The choice is made on this many of the last values, or on so many of the longest period if that is more.
const CHOICE_VALUES: usize = 6000;
const CHOICE_CYCLES: f64 = 3.0;

/// For the choice alone, gaps are filled if they are under this share of the values. Each would slow every trial.
const FILLED: f64 = 0.02;

/// The transforms that suit the values, after `none`. Counts are whole numbers, and have no unit for the 1 to depend on.
/// Error bars state the scale that the values are measured on.
pub(crate) fn transforms(settings: &Estimator, sample: &Sample<'_>) -> Result<Vec<Transform>, Error> {
    let (seen, _) =
        sample.borrowed().described(Transform::None, settings.zero_slots.as_ref(), settings.step)?;
    let all = |test: fn(f64) -> bool| seen.values.iter().all(|&value| value.is_nan() || test(value));
    Ok(match (all(|value| value > 0.0), all(|value| value >= 0.0 && value.fract() == 0.0)) {
        _ if sample.errors.is_some() => vec![Transform::None],
        (true, _) => vec![Transform::None, Transform::Log],
        (_, true) => vec![Transform::None, Transform::Log1p],
        _ => vec![Transform::None],
    })
}

/// The mode for each transform that can be fitted, in order. The first must be.
fn on_each_scale<'a>(
    settings: &Estimator,
    sample: &'a Sample<'_>,
    transforms: &[Transform],
    job: &Job<'_>,
) -> Result<Vec<Mode<'a>>, Error> {
    let mut modes = vec![Mode::search(&settings.clone().transform(transforms[0]), sample, None, job)?];
    for &transform in &transforms[1..] {
        let other =
            Mode::search(&modes[0].settings.clone().transform(transform), sample, Some(&modes[0]), job);
        modes.extend(other);
    }
    job.advance(0).map(|()| modes)
}

fn best<'m, 'a>(modes: &'m [Mode<'a>]) -> &'m Mode<'a> {
    modes[1..]
        .iter()
        .find(|other| other.log_likelihood > modes[0].log_likelihood + TRANSFORM_GAIN)
        .unwrap_or(&modes[0])
}

/// The settings' own components, on the best of these scales.
pub(crate) fn choose_transform<'a>(
    settings: &Estimator,
    sample: &'a Sample<'_>,
    transforms: &[Transform],
    job: &Job<'_>,
) -> Result<Mode<'a>, Error> {
    Ok(best(&on_each_scale(settings, sample, transforms, job)?).clone())
}

/// The components that the values support.
pub(crate) struct Choice<'a> {
    /// Their model, as fitted to the last values.
    pub mode: Mode<'a>,
    /// Whether a stationary model would be worse.
    pub is_needed: bool,
}

/// Chooses among a level, trends, and seasons of these `periods`, and among the `transforms`.
pub(crate) fn choose<'a>(
    settings: &Estimator,
    sample: &'a Sample<'a>,
    periods: &[f64],
    transforms: &[Transform],
    job: &Job<'_>,
) -> Result<Choice<'a>, Error> {
    let present = count_present(&sample.values)?;
    let mut kinds = vec![ComponentKind::Level, ComponentKind::Trend];
    kinds.extend((present >= BRIEF_VALUES).then_some(ComponentKind::Trend));
    for (k, &period) in periods.iter().enumerate() {
        let has_brief = k == 0 && present >= BRIEF_VALUES && present as f64 >= BRIEF_CYCLES * period;
        kinds.extend([ComponentKind::Season(period)].repeat(1 + usize::from(has_brief)));
    }
    let modes =
        on_each_scale(&settings.stationary().with_terms(&Term::list(&kinds)), sample, transforms, job)?;

    // The later terms are the less usual, so they are the first to go.
    let (mut mode, mut has_second_season) = (best(&modes).clone(), false);
    for term in Term::list(&kinds).into_iter().rev() {
        let is_only = |mode: &Mode<'_>| {
            mode.settings.terms().iter().filter(|other| other.kind == term.kind).count() == 1
        };
        let mut without = mode.without(term, sample);
        let gain = |without: &Result<Mode<'_>, Error>| {
            without.as_ref().map_or(f64::INFINITY, |x| mode.log_likelihood - x.log_likelihood)
        };
        if term.period.is_some() && is_only(&mode) && (SEASON_GAIN..DOUBTFUL_GAIN).contains(&gain(&without)) {
            without = without.and_then(|without| without.refined(job));
        }
        let (gain, least) = (gain(&without), if term.period.is_some() { SEASON_GAIN } else { TREND_GAIN });
        has_second_season |= term.period > periods.first().copied() && gain > SECOND_SEASON_GAIN;
        mode = without.ok().filter(|_| gain < least).unwrap_or(mode);
    }
    // A pattern that is forgotten within two periods, with no lasting one beside it, is no season.
    let terms = mode.settings.terms().to_vec();
    for (&term, component) in terms.iter().zip(mode.components()) {
        let is_alone = terms.iter().filter(|other| other.kind == term.kind).count() == 1;
        if term.is_brief
            && is_alone
            && component.period().is_some_and(|period| component.timescale() < 2.0 * period)
        {
            mode = mode.without(term, sample)?;
        }
    }
    if sample.times.is_some() && periods.is_empty() {
        let is_clear = |with: &Mode<'_>| {
            let (period, timescale) = with.last_cycle();
            with.log_likelihood > mode.log_likelihood + CYCLE_GAIN
                && timescale > COHERENT * period.max(with.problem.centred.gap)
        };
        if let Some(mode) = mode.with_cycle(sample, job).ok().filter(is_clear) {
            return Ok(Choice { mode, is_needed: true });
        }
    }
    job.advance(0)?;
    let shortest = mode.settings.terms().iter().find_map(|term| term.period);
    let is_needed = (has_second_season && shortest == periods.first().copied())
        || settings.zero_slots.is_some()
        || sample.bands.is_some()
        || !is_enough(&modes[0], shortest, best(&modes).log_likelihood - modes[0].log_likelihood, job)?;
    Ok(Choice { mode, is_needed })
}

/// The values that the choice is made on: the last of a long sample, from the start of a period of any slots of zeros.
pub(crate) fn recent<'a>(settings: &Estimator, sample: &'a Sample<'_>, periods: &[f64]) -> Sample<'a> {
    let wanted = periods.last().map_or(0, |longest| (CHOICE_CYCLES * longest) as usize).max(CHOICE_VALUES);
    let unit = settings.zero_slots.as_ref().map_or(1, |zeros| zeros.period);
    let first = sample
        .values
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, value)| !value.is_nan())
        .nth(wanted)
        .map_or(0, |(n, _)| n);
    let mut recent = sample.map(|column| column[first / unit * unit..].into());
    let rows = present_rows(&recent.values);
    let gaps = recent.values[rows.clone()].iter().filter(|value| value.is_nan()).count();
    let is_plain = recent.own_times(settings.step).is_none() && recent.regressors.is_empty() && unit == 1;
    if is_plain && gaps > 0 && (gaps as f64) < FILLED * rows.len() as f64 {
        fill(&mut recent.values.to_mut()[rows], periods);
    }
    recent
}

/// Fills each gap with the values of the longest period before it, tilted to meet both its ends.
fn fill(values: &mut [f64], periods: &[f64]) {
    let [least, most] = [0.0, 1.0].map(|probability| quantile(values.to_vec(), probability));
    let present: Vec<usize> = (0..values.len()).filter(|&n| !values[n].is_nan()).collect();
    for &[before, after] in present.array_windows() {
        let lag = periods
            .iter()
            .map(|period| period.round() as usize)
            .rfind(|lag| (after - before..=before).contains(lag));
        let pattern = |values: &[f64], n: usize| lag.map_or(0.0, |lag| values[n - lag]);
        let [start, end] = [before, after].map(|n| values[n] - pattern(values, n));
        for n in before + 1..after {
            let share = (n - before) as f64 / (after - before) as f64;
            values[n] = (pattern(values, n) + start + share * (end - start)).clamp(least, most);
        }
    }
}
