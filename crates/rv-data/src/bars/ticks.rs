//! What needs every price of a slot, and not only those on the grid: the measures of ticks, the check for noise, the
//! signature plot and the returns for the test of jumps.

use jiff::civil::Date;
use sslcarma_advice::words::count;
use sslcarma_advice::{Message, WarningCode as Code, message};
use timed_table::limits::VALUES;
use timed_table::time::{MINUTE, SECOND};
use timed_table::{Error, Result};

use crate::jumps::{Jumps, Return, Returns};
use crate::measure::Measure;
use crate::noise::{Noise, Periodogram, Spectrum};
use crate::options::RvOptions;
use crate::realized::RealizedSeries;
use crate::span::Span;
use crate::summary::{SignaturePoint, Summary};

/// Noise is worth a warning if it adds this share to the measure, and one standard error more.
const INFLATED: f64 = 0.1;

/// Bars this long are not checked if each is one return. The few in a slot cannot tell noise from a market that turns.
const COARSE: i64 = 5 * MINUTE;

/// The return intervals of the signature plot, in seconds, of which those count that fit the slots and the bars.
const INTERVALS: [i32; 14] = [1, 2, 5, 10, 15, 30, 60, 120, 180, 300, 600, 900, 1800, 3600];

/// The most returns in a test of jumps, which take 40 bytes each.
const MAX_RETURNS: usize = VALUES / 2;

/// Untested returns are worth a warning if they are more than the tested ones over this.
const UNTESTED: usize = 20;

/// The prices of one slot, from the one that starts it.
pub(super) struct SlotTicks<'a> {
    pub(super) slot: usize,
    /// The instant at which it starts.
    pub(super) start: i64,
    pub(super) times: &'a [i64],
    pub(super) prices: &'a [f64],
}

impl SlotTicks<'_> {
    /// For each interval of this `length` that holds a new price: its number, the log return and the time that that spans.
    fn returns(&self, logs: &[f64], length: i64) -> impl Iterator<Item = (usize, f64, i64)> {
        let (mut from, mut next) = (0, 1);
        std::iter::from_fn(move || {
            let interval = (self.times.get(next)? - self.start - 1) / length;
            let end = self.start + (interval + 1) * length;
            next += self.times[next..].iter().take_while(|&&time| time <= end).count();
            let (to, from) = (next - 1, std::mem::replace(&mut from, next - 1));
            Some((interval as usize, logs[to] - logs[from], self.times[to] - self.times[from]))
        })
    }
}

#[derive(Default)]
pub(super) struct Ticks {
    options: RvOptions,
    /// The length of a bar, which is 0 for ticks.
    bar: i64,
    periodogram: Periodogram,
    /// The slots that are checked for noise, pooled, with their returns and the time that those span.
    pooled: Spectrum,
    spacing: (usize, i64),
    /// The slots in which the likelihood stood in for a formula, and the first such day.
    replaced: Option<(u64, Date)>,
    /// The signature plot's intervals with their sums of squared returns, and the days in those.
    signature: Vec<(Span, f64)>,
    days: usize,
    returns: Option<Returns>,
}

impl Ticks {
    /// `at_open` says of each slot whether it starts at an open.
    pub(super) fn new(options: &RvOptions, at_open: &[bool], bar: i64) -> Self {
        let fits = |span: &Span| options.window.0 % span.0 == 0 && (bar == 0 || span.nanos() % bar == 0);
        let intervals = INTERVALS.into_iter().map(Span).filter(fits).filter(|_| options.signature);
        let per_slot = (options.window.0 / options.every.0) as usize;
        let stretches = at_open.chunk_by(|_, opens| !opens).scan(0, |end, slots| {
            let start = std::mem::replace(end, *end + slots.len() * per_slot);
            Some(start..*end)
        });
        Self {
            options: options.clone(),
            bar,
            signature: intervals.map(|span| (span, 0.0)).collect(),
            returns: options.jumps.map(|_| Returns {
                per_slot,
                stretches: stretches.collect(),
                ..Returns::default()
            }),
            ..Self::default()
        }
    }

    /// Whether every slot must keep its prices. Otherwise some do, for the check of noise.
    pub(super) fn needs_all(options: &RvOptions) -> bool {
        options.tick_measure().is_some() || options.signature || options.jumps.is_some()
    }

    /// Takes in the `slots` of a day of the series, each with the number of its prices that are checked for noise. It returns their values,
    /// if the measure is one of ticks.
    pub(super) fn add(&mut self, date: Date, slots: &[(SlotTicks<'_>, usize)]) -> Option<Vec<f64>> {
        let logs_of =
            |slot: &SlotTicks<'_>| slot.prices.iter().map(|price| (price / slot.prices[0]).ln()).collect();
        let logs: Vec<Vec<f64>> = slots.iter().map(|(slot, _)| logs_of(slot)).collect();
        let first_return = self.returns.as_ref().map_or(0, |returns| returns.all.len());
        for ((slot, checked), logs) in slots.iter().zip(&logs) {
            if *checked > 1 {
                self.pooled.pool(&self.periodogram.of(&logs[..*checked]));
                self.spacing =
                    (self.spacing.0 + checked - 1, self.spacing.1 + slot.times[checked - 1] - slot.times[0]);
            }
            for (interval, sum) in &mut self.signature {
                *sum += slot.returns(logs, interval.nanos()).map(|(_, r, _)| r * r).sum::<f64>();
            }
            if let Some(returns) = self.returns.as_mut().filter(|returns| returns.all.len() <= MAX_RETURNS) {
                let (every, per_slot) = (self.options.every.nanos(), returns.per_slot);
                // When the clock is put back, the intervals of the extra hour count as the slot's last.
                returns.all.extend(slot.returns(logs, every).map(|(interval, value, span)| Return {
                    value,
                    length: (span as f32 / every as f32).max(1.0),
                    column: (slot.slot * per_slot + interval.min(per_slot - 1)) as u32,
                }));
            }
        }
        self.days += 1;
        self.returns.iter_mut().for_each(|returns| returns.days.push(first_return..returns.all.len()));

        let logs: Vec<&[f64]> = logs.iter().map(Vec::as_slice).collect();
        let measured = self.options.tick_measure()?.of_day(&logs, &mut self.periodogram);
        let replaced = measured.iter().filter(|slot| slot.1).count() as u64;
        if replaced > 0 {
            self.replaced.get_or_insert((0, date)).0 += replaced;
        }
        Some(measured.into_iter().map(|slot| slot.0).collect())
    }

    /// Puts the warnings and the signature plot into the `summary`, and tests for jumps if that was asked for.
    pub(super) fn finish(self, series: &RealizedSeries, summary: &mut Summary) -> Result<Option<Jumps>> {
        let (measure, spacing) = (self.options.measure, self.spacing.1 as f64 / self.spacing.0 as f64);
        self.inflation(spacing).into_iter().for_each(|message| summary.warn(Code::Noise, message));
        if let Some((slots, date)) = self.replaced {
            let slots = count(slots, "slot");
            let message = message!("in {slots}, the first on {date}, {measure} has too few ticks or is not positive, so the \
                value is that of " {measure = Measure::Robust});
            summary.warn(Code::MeasureReplaced, message);
        }
        if self.options.tick_measure().is_some() && self.bar >= MINUTE {
            summary.notes.push(format!("{measure} takes the close of each bar for a tick"));
        }
        // An interval much shorter than the time between prices only repeats the sum over every tick.
        let point = |&(every, sum): &(Span, f64)| SignaturePoint {
            seconds: every.seconds(),
            variance: sum / self.days as f64,
        };
        let shown = self.signature.iter().filter(|(every, _)| 2.0 * every.nanos() as f64 > spacing);
        summary.signature = shown.map(point).collect();

        let (Some(returns), Some(level)) = (&self.returns, self.options.jumps) else { return Ok(None) };
        if returns.all.len() > MAX_RETURNS {
            return Err(Error::limit(
                message!("a test of jumps takes at most {MAX_RETURNS} returns; use a longer " {every}),
            ));
        }
        let jumps = returns.test(series, level);
        if jumps.untested > jumps.tested / UNTESTED {
            let (untested, all) = (jumps.untested, returns.all.len());
            let message = message!("{untested} of {all} returns have too few others in their day for a test of jumps; use a \
                shorter " {every} " if the prices allow");
            summary.warn(Code::Untested, message);
        }
        Ok(Some(jumps))
    }

    /// How much noise adds to the measure, if that matters. Prices are this `spacing` apart.
    fn inflation(&self, spacing: f64) -> Option<Message> {
        let RvOptions { measure, every, window, .. } = self.options;
        if self.bar >= COARSE && self.bar >= every.nanos() {
            return None;
        }
        let noise = Noise::evident(&self.pooled);
        let says = |share: f64| {
            let percent = 100.0 * share;
            message!(
                "noise in the prices, such as a bounce between bid and ask, inflates {measure} by about {percent:.0}%; "
            )
        };
        if let Some(ticks) = self.options.tick_measure() {
            let share = ticks.fixed()?.bias(&noise, (window.nanos() as f64 / spacing) as usize);
            let option =
                if measure == Measure::Kernel { message!("" {bandwidth}) } else { message!("" {scales}) };
            return (share > INFLATED)
                .then(|| says(share).then("leave out ").then(option).then(", so that the data choose"));
        }
        // A return over L ticks has the mean square σ²(L + V(L)).
        let share_at = |every: Span| {
            let ticks = (every.nanos() as f64 / spacing).max(1.0);
            (1.0 + noise.variogram(ticks) / ticks).powf(measure.power()) - 1.0
        };
        // The standard error of a first autocorrelation is 1/√n, and V(1) counts it twice.
        let error = 2.0 / (self.spacing.0 as f64).sqrt()
            * (1.0 + noise.variogram(1.0))
            * (spacing / every.nanos() as f64).min(1.0);
        let share = Some(share_at(every)).filter(|&share| share - error > INFLATED)?;
        let longest = window.0 / measure.fewest_returns() as i32;
        let mut longer =
            INTERVALS.into_iter().map(Span).filter(|x| x.0 <= longest && window.0 % x.0 == 0 && *x > every);
        let longer =
            longer.find(|&every| share_at(every) <= INFLATED && every.nanos() % self.bar.max(SECOND) == 0);
        let longer = longer.map_or("".into(), |longer| message!(", or " {every = longer}));
        Some(says(share).then(message!("pass " {measure = Measure::Robust})).then(longer))
    }
}
