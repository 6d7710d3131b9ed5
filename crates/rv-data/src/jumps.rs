//! The Lee-Mykland test for jumps, on returns that are divided by their time of day's scale.

use std::f64::consts::FRAC_PI_2;
use std::fmt;
use std::io::{self, Write};
use std::ops::Range;

use jiff::civil::Date;
use serde::Serialize;
use sslcarma_advice::words::count;
use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::realized::RealizedSeries;

/// A time of day's scale rests on this many returns. With fewer days than that, it borrows from the times on either side.
const POOLED: usize = 60;

/// It borrows evenly from both sides, so that a slope does not bias it, unless that leaves fewer returns than this.
const LEAST_POOLED: usize = 10;

/// A time of day is taken to have at least this share of the day's variance, even if its prices mostly stand still.
const LEAST_SHARE: f64 = 0.01;

/// The local scale rests on at least this many returns on either side, or on twice the root of the day's number.
const LEAST_REACH: usize = 20;

/// A return beyond this many rough standard deviations is left out of every scale. A normal one is with a chance of 6e-5.
const TRIMMED: f64 = 4.0;

/// A return is not tested if either scale rests on fewer others than this.
const LEAST_OTHERS: f64 = 4.0;

/// A return that the test found to be a jump.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Jump {
    /// The trading date.
    pub date: Date,
    /// The end of its return interval on the market's clock, as HH:MM:SS.
    pub time: String,
    /// The slot that holds it, counted from 1.
    pub slot: usize,
    /// The log return.
    #[serde(rename = "return")]
    pub log_return: f64,
    /// That return over its local standard deviation.
    pub statistic: f64,
}

/// The jumps in the returns of a series. [`RvOptions::jumps`](crate::RvOptions::jumps) asks for them.
///
/// Each return is divided by the scale of its time of day, and then by that of the returns around it in its own day. Neither
/// scale uses the return itself, or other outliers. The result is compared with Student's t, whose degrees of freedom allow
/// for the errors of both scales. Since the scales look both ways, the first return of a day is tested too.
///
/// Lee and Mykland (2008) have the test, and Boudt, Croux and Laurent (2011) the division by the time of day.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Jumps {
    /// The chance of a false alarm in a day.
    pub level: f64,
    /// The jumps, in order of time.
    pub jumps: Vec<Jump>,
    /// For each day and each of its slots, the sum of the squares of its jumps. It is NaN where the slot is missing.
    pub jump_variation: Vec<Vec<f64>>,
    /// For each slot of the day, the mean number of its jumps over the days that have it.
    pub jump_rate: Vec<f64>,
    /// The returns that were tested.
    pub tested: usize,
    /// The returns that had too few others around them for a test.
    pub untested: usize,
}

/// One return on the grid.
pub(crate) struct Return {
    pub(crate) value: f64,
    /// The time that it spans in return intervals, if that is more than one.
    pub(crate) length: f32,
    /// The number of its interval in the day.
    pub(crate) column: u32,
}

/// The returns of a series, day by day.
#[derive(Default)]
pub(crate) struct Returns {
    pub(crate) all: Vec<Return>,
    /// The part of those that each day of the series has.
    pub(crate) days: Vec<Range<usize>>,
    /// The intervals in a slot.
    pub(crate) per_slot: usize,
    /// The intervals of each stretch of the hours, which starts at an open.
    pub(crate) stretches: Vec<Range<usize>>,
}

impl Returns {
    /// Tests them so that a day has a false alarm with the chance `level`.
    pub(crate) fn test(&self, series: &RealizedSeries, level: f64) -> Jumps {
        // z = r/(d √length), where d is the day's rough standard deviation
        let mut z: Vec<f64> = self.all.iter().map(|r| r.value / f64::from(r.length).sqrt()).collect();
        for day in &self.days {
            let day = &mut z[day.clone()];
            let scale = FRAC_PI_2.sqrt() * day.iter().map(|z| z.abs()).sum::<f64>() / day.len() as f64;
            day.iter_mut().for_each(|z| *z /= scale);
        }
        let column = |i: usize| self.all[i].column as usize;
        let seasons =
            variances_of_others(&z, column, series.slots() * self.per_slot, |column| self.pooled(column));

        let slots = series.values().chunks(series.slots());
        let jump_variation = slots.map(|day| day.iter().map(|value| value * 0.0).collect()).collect();
        let jump_rate = vec![0.0; series.slots()];
        let mut found = Jumps { level, jumps: Vec::new(), jump_variation, jump_rate, tested: 0, untested: 0 };
        for (day, range) in self.days.iter().enumerate() {
            let returns = &self.all[range.clone()];
            // 1 - (1 - level)^(1/n) for each of a day's n tests
            let each = -((-level).ln_1p() / returns.len() as f64).exp_m1();
            for (r, tested) in
                returns.iter().zip(statistics(returns, &z[range.clone()], &seasons[range.clone()]))
            {
                match tested {
                    Some((statistic, freedom)) if is_beyond(statistic, freedom, each) => {
                        self.record(&mut found, series, day, r, statistic);
                    }
                    Some(_) => {}
                    None => found.untested += 1,
                }
            }
        }
        found.tested = self.all.len() - found.untested;
        for (slot, rate) in found.jump_rate.iter_mut().enumerate() {
            *rate /= found.jump_variation.iter().filter(|day| !day[slot].is_nan()).count() as f64;
        }
        found
    }

    /// The intervals whose returns give the scale of this one.
    fn pooled(&self, column: usize) -> Range<usize> {
        let stretch =
            self.stretches.iter().find(|stretch| stretch.contains(&column)).unwrap_or(&(0..0)).clone();
        let [wanted, least] = [POOLED, LEAST_POOLED].map(|returns| returns.div_ceil(self.days.len().max(1)));
        let reach = (wanted / 2).min(column - stretch.start).min(stretch.end.saturating_sub(column + 1));
        window(column, (2 * reach + 1).max(least), stretch)
    }

    fn record(&self, found: &mut Jumps, series: &RealizedSeries, day: usize, r: &Return, statistic: f64) {
        let (slot, interval) = (r.column as usize / self.per_slot, r.column as usize % self.per_slot);
        let (start, end) = series.slot_times().map_or((0, 0), |times| times[slot].seconds());
        let second = start + (end - start) / self.per_slot as i32 * (interval as i32 + 1);
        let second = (second - 1).rem_euclid(86_400) + 1;
        let time = format!("{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60);
        found.jumps.push(Jump {
            date: series.dates()[day],
            time,
            slot: slot + 1,
            log_return: r.value,
            statistic,
        });
        found.jump_variation[day][slot] += r.value * r.value;
        found.jump_rate[slot] += 1.0;
    }
}

/// Each statistic of a day with its degrees of freedom, from the day's scaled returns `z` and their times' variances.
fn statistics(returns: &[Return], z: &[f64], seasons: &[(f64, f64)]) -> Vec<Option<(f64, f64)>> {
    // u = z/s, and the statistic is u over the standard deviation of the u around it.
    let u: Vec<f64> = z.iter().zip(seasons).map(|(z, season)| z / season.0.max(LEAST_SHARE).sqrt()).collect();
    let width = 2 * LEAST_REACH.max(2 * u.len().isqrt()) + 1;
    let locals = variances_of_others(&u, |i| i, u.len(), |i| window(i, width, 0..u.len()));
    // Rounding to ticks alone gives a return a sixth of a squared tick. The day's least move stands for the tick.
    let tick = returns.iter().map(|r| r.value.abs()).filter(|&size| size > 0.0).fold(f64::INFINITY, f64::min);
    let statistic = |i: usize| {
        let ((variance, others), (_, pooled), r) = (locals[i], seasons[i], returns[i].value);
        if r == 0.0 {
            return Some((0.0, f64::INFINITY));
        }
        let size = (u[i].abs() / variance.sqrt()).min(r.abs() * 6_f64.sqrt() / tick);
        // The errors of the two variances add, and each has a relative variance of 2 over its count.
        (others.min(pooled) >= LEAST_OTHERS)
            .then(|| (size.copysign(r), (others.recip() + pooled.recip()).recip()))
    };
    (0..returns.len()).map(statistic).collect()
}

/// Whether Student's t lies further from 0 than the `statistic` with less than this `chance`.
fn is_beyond(statistic: f64, freedom: f64, chance: f64) -> bool {
    // exp(-t²/2)/(1 + |t|)/2 is below every such chance, and spares most returns the exact one.
    let may_be =
        (-statistic * statistic / 2.0).exp() / (2.0 + 2.0 * statistic.abs()) < chance && statistic != 0.0;
    may_be && StudentsT::new(0.0, 1.0, freedom).is_ok_and(|law| 2.0 * law.sf(statistic.abs()) < chance)
}

/// `width` indices about `centre`, moved to lie `within` a range.
fn window(centre: usize, width: usize, within: Range<usize>) -> Range<usize> {
    let start = centre.saturating_sub(width / 2).min(within.end.saturating_sub(width)).max(within.start);
    start..(start + width).min(within.end)
}

/// For each x_i, the mean square of the others that are no outliers, and their number. NaN is left out.
///
/// Each x_i is in one of the `groups`, and the others are those in the groups `around` its own, which is among them.
fn variances_of_others(
    x: &[f64],
    group: impl Fn(usize) -> usize,
    groups: usize,
    around: impl Fn(usize) -> Range<usize>,
) -> Vec<(f64, f64)> {
    // The number and the sum of some terms, around each group
    let sums = |term: &dyn Fn(usize) -> Option<f64>| -> Vec<(f64, f64)> {
        let mut before = vec![(0.0, 0.0); groups + 1];
        for (i, term) in (0..x.len()).filter_map(|i| Some((i, term(i)?))) {
            let (count, sum) = &mut before[group(i) + 1];
            (*count, *sum) = (*count + 1.0, *sum + term);
        }
        for g in 1..=groups {
            before[g] = (before[g].0 + before[g - 1].0, before[g].1 + before[g - 1].1);
        }
        let over = |range: Range<usize>| {
            (before[range.end].0 - before[range.start].0, before[range.end].1 - before[range.start].1)
        };
        (0..groups).map(&around).map(over).collect()
    };
    // Zeros are left out of the rough scale, or a price that seldom ticks would have only outliers.
    let sizes = sums(&|i| Some(x[i].abs()).filter(|&size| size > 0.0));
    let square = |i: usize| {
        let (count, sum) = sizes[group(i)];
        (x[i].abs() * count <= TRIMMED * FRAC_PI_2.sqrt() * sum).then_some(x[i] * x[i])
    };
    let squares = sums(&square);
    let without_own = |i: usize| {
        let (count, sum) = squares[group(i)];
        let (count, sum) = square(i).map_or((count, sum), |own| (count - 1.0, (sum - own).max(0.0)));
        (sum / count, count)
    };
    (0..x.len()).map(without_own).collect()
}

impl fmt::Display for Jumps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (days, level) = (self.jump_variation.len(), self.level);
        let (jumps, returns) = (count(self.jumps.len() as u64, "jump"), count(self.tested as u64, "return"));
        write!(
            f,
            "found {jumps} among {returns}; at a level of {level}, chance alone gives about {:.1}",
            level * days as f64
        )
    }
}

impl Jumps {
    /// The usual chance of a false alarm in a day.
    pub const LEVEL: f64 = 0.01;

    /// Writes CSV with the columns `date,time,return,statistic`, and a row for each jump.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        writeln!(out, "date,time,return,statistic")?;
        self.jumps.iter().try_for_each(|Jump { date, time, log_return, statistic, .. }| {
            writeln!(out, "{date},{time},{log_return:e},{statistic}")
        })
    }
}
