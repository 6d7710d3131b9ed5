//! The seasons that a series may have, and the slots in which it is always 0.

use std::f64::consts::{PI, TAU};

use carma_statespace::ZeroSlots;

use super::Sample;
use super::period::find_period;
use super::periodogram::Periodogram;
use crate::error::Error;
use crate::stats::group_means;

/// A season is tried if it fits into the series this often.
const LEAST_CYCLES: f64 = 1.75;

/// Periods within this share of each other are one season.
const NEAR: f64 = 0.05;

/// A smooth wave is tried if it fits so often into so many changes, and its peak is this many times the power around it. Noise
/// gives that at a few frequencies in a million.
const WAVE_CYCLES: f64 = 2.5;
const LEAST_CHANGES: usize = 20;
const PROMINENT: f64 = 30.0;

/// A part of a period is tried as a season of its own if its harmonics stand out by this much log-likelihood.
const STANDS_OUT: f64 = 10.0;

/// A slot counts as always 0 after at least so many values, and if chance would do that to some slot less often than this.
const LEAST_ZEROS: usize = 5;
const BY_CHANCE: f64 = 1e-3;

/// The periods, in steps, that are worth trying as seasons, from the shortest up. The likelihood then judges them.
///
/// They are the `given` one, those of the calendar, and the one that the values show. Without a calendar, so is a part of that
/// period that stands out, or a period in what it leaves: for half-hourly values, the day beside the week.
pub(crate) fn candidate_periods(
    sample: &Sample<'_>,
    step: f64,
    given: Option<f64>,
) -> Result<Vec<f64>, Error> {
    let (values, times) = (&sample.values, sample.times_or_steps(step));
    let steps = times.last().zip(times.first()).map_or(0.0, |(last, first)| (last - first) / step + 1.0);
    let mut periods = Vec::from_iter(given.filter(|&period| period > 1.0 || sample.times.is_some()));
    let add = |periods: &mut Vec<f64>, found: Option<f64>| {
        let is_new = |period: &f64| periods.iter().all(|other| (period / other - 1.0).abs() > NEAR);
        periods.extend(found.filter(|period| LEAST_CYCLES * period <= steps && is_new(period)));
    };
    let natural: Vec<f64> = sample.natural_periods.iter().copied().filter(|_| given != Some(1.0)).collect();
    natural.iter().for_each(|&period| add(&mut periods, Some(period)));
    if sample.times.is_none() && sample.bands.is_none() && given.is_none() {
        add(&mut periods, find_period(values, &natural)?.or_else(|| smooth_wave(values)));
    }
    if let (&[period], true) = (&periods[..], sample.times.is_none() && natural.is_empty()) {
        let slots = period.round() as usize;
        let means = group_means(values.iter().copied().zip((0..slots).cycle()), slots);
        let left: Vec<f64> =
            values.iter().zip(means.iter().cycle()).map(|(value, mean)| value - mean).collect();
        add(&mut periods, part_of_period(&means).or_else(|| find_period(&left, &[]).ok().flatten()));
    }
    periods.sort_by(f64::total_cmp);
    Ok(periods)
}

/// The period of a sharp peak in the periodogram of the changes. A smooth wave on a trend shows there, even in a short series.
fn smooth_wave(values: &[f64]) -> Option<f64> {
    let changes: Vec<f64> = values.array_windows().map(|[earlier, later]| later - earlier).collect();
    changes.iter().filter(|change| !change.is_nan()).nth(LEAST_CHANGES)?;
    let periodogram = Periodogram::new(&Vec::from_iter((0..changes.len()).map(|n| n as f64)), &changes, PI);
    let peak = periodogram.peaks(WAVE_CYCLES * periodogram.resolution()..PI, 1).pop()?;
    (periodogram.prominence(peak) > PROMINENT).then(|| (TAU / peak).round())
}

/// The divisor of the period whose harmonics stand out most in the changes between these slot `means`.
fn part_of_period(means: &[f64]) -> Option<f64> {
    let slots = means.len();
    let changes: Vec<f64> = (0..slots).map(|k| means[(k + 1) % slots] - means[k]).collect();
    let total: f64 = changes.iter().map(|x| x * x).sum();
    let gain = |part: usize| {
        let folded = group_means(changes.iter().copied().zip((0..part).cycle()), part);
        let own = (slots / part) as f64 * folded.iter().map(|x| x * x).sum::<f64>();
        // The likelihood of two groups of harmonics with a variance each, over that of one
        let term = |squares: f64, count: usize| count as f64 * (squares / count as f64).ln() / 2.0;
        let is_larger = own / (part - 1) as f64 > total / (slots - 1) as f64;
        f64::from(is_larger)
            * (term(total, slots - 1) - term(own, part - 1) - term(total - own, slots - part))
    };
    let gains = (2..slots).filter(|part| slots.is_multiple_of(*part)).map(|part| (gain(part), part as f64));
    gains.filter(|(gain, _)| *gain > STANDS_OUT).max_by(|x, y| x.0.total_cmp(&y.0)).map(|(_, part)| part)
}

/// The slots in which every value is 0, of whichever of the `periods` has the most. The times must lie on the grid.
pub(crate) fn zero_slots(sample: &Sample<'_>, step: f64, periods: &[f64]) -> Option<ZeroSlots> {
    let times = sample.times_or_steps(step);
    let of_period = |period: usize| {
        // The values and the zeros in each slot
        let mut counts = vec![(0, 0); period];
        for (value, time) in sample.values.iter().zip(times.iter()).filter(|(value, _)| !value.is_nan()) {
            let count = &mut counts[((time / step).round() - 1.0).rem_euclid(period as f64) as usize];
            *count = (count.0 + 1, count.1 + usize::from(*value == 0.0));
        }
        let others = || counts.iter().filter(|(values, zeros)| zeros < values);
        let share = others().map(|count| count.1).sum::<usize>() as f64
            / others().map(|count| count.0).sum::<usize>() as f64;
        let is_zero = |&(values, zeros): &(usize, usize)| {
            zeros == values && values >= LEAST_ZEROS && period as f64 * share.powi(values as i32) < BY_CHANCE
        };
        let slots: Vec<usize> = (1..=period).filter(|slot| is_zero(&counts[slot - 1])).collect();
        ZeroSlots::new(period, slots).ok().filter(|zeros| !zeros.slots.is_empty())
    };
    let found = periods
        .iter()
        .filter(|period| period.fract() == 0.0)
        .filter_map(|&period| of_period(period as usize));
    found.reduce(
        |best, other| {
            if other.slots.len() * best.period > best.slots.len() * other.period { other } else { best }
        },
    )
}
