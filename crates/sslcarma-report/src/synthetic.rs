//! Made-up prices, for trying everything without market data.

use std::io::Write;

use carma_statespace::Model;
use jiff::ToSpan;
use jiff::civil::{Date, date};
use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, StandardNormal};
use rand_pcg::Pcg64;
use rv_data::{ExchangeCalendar, Market, Summary};

use crate::Error;

/// How the comment that marks a file begins.
const MARK: &str = "Synthetic prices";

const FIRST_DAY: Date = date(2024, 1, 2);
const FIRST_PRICE: f64 = 100.0;
const MAX_DAYS: usize = 100_000;

/// New York's hours, in minutes: from 09:30 for six and a half hours.
const OPEN: usize = 570;
const BARS: usize = 390;

/// The mean variance of a day's trading hours: a volatility of 17% over 252 days.
const DAY_VARIANCE: f64 = 0.17 * 0.17 / 252.0;

/// The variance of a night, as a share of that of a day at the opening level.
const NIGHT: f64 = 0.2;

/// The least variance, as a share of the mean. A model's values may be negative, and a variance may not.
const FLOOR: f64 = 0.01;

/// One-minute bars whose variance follows a model, on weekdays from 09:30 to 16:00, starting on 2 January 2024.
///
/// A period of the model is a trading day. Within each of its slots the log price is a Brownian motion with
/// variance proportional to the model's value, scaled to a mean volatility of 17% a year. Highs and lows are the
/// extremes of that motion, and each night adds a return of its own.
///
/// ```
/// use sslcarma_report::{SyntheticPrices, carma_statespace::Model};
///
/// let mut file = Vec::new();
/// SyntheticPrices::new(&Model::paper(), 5, 1)?.write_csv(&mut file)?;
/// assert!(file.starts_with(b"# Synthetic prices"));
/// # Ok::<(), sslcarma_report::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SyntheticPrices<'a> {
    model: &'a Model,
    days: usize,
    seed: u64,
    mean: f64,
    calendar: ExchangeCalendar,
}

impl<'a> SyntheticPrices<'a> {
    /// The prices of so many `days`. The same seed gives the same prices, and more days extend fewer.
    ///
    /// # Errors
    /// Unless there are 1 to 100,000 days and the model's mean is positive.
    pub fn new(model: &'a Model, days: usize, seed: u64) -> Result<Self, Error> {
        if !(1..=MAX_DAYS).contains(&days) {
            return Err(Error::Settings(format!(
                "cannot make {days} days of prices; ask for 1 to {MAX_DAYS}"
            )));
        }
        let mean = ls_estimation::stats::mean(model.periodic_mean().iter().copied());
        if mean <= 0.0 {
            return Err(Error::Settings(format!(
                "the model's mean is {mean}, so it cannot stand for a variance; use one with positive jumps"
            )));
        }
        Ok(Self { model, days, seed, mean, calendar: ExchangeCalendar::default() })
    }

    /// Keeps to the New York Stock Exchange's calendar, with no bars on a holiday or after an early close.
    pub fn skip_holidays(self, skip: bool) -> Self {
        Self { calendar: if skip { Market::Nyse.calendar() } else { ExchangeCalendar::default() }, ..self }
    }

    /// Writes CSV `time,open,high,low,close`, a day at a time, below a comment that marks it as synthetic.
    /// A stamp is the start of its bar on New York's clock.
    ///
    /// # Errors
    /// If the model has too many jumps to simulate, or `out` fails.
    pub fn write_csv(&self, mut out: impl Write) -> Result<(), Error> {
        let mut values = self.model.simulation(self.days, self.seed)?;
        // Another stream than the model's, which has the same seed.
        let mut walk = Walk { log_price: FIRST_PRICE.ln(), rng: Pcg64::seed_from_u64(!self.seed) };
        writeln!(out, "# {MARK}: not market data. Made by sslcarma with seed {}.", self.seed)?;
        writeln!(out, "time,open,high,low,close")?;

        let weekdays = FIRST_DAY.series(1.day()).filter(|day| day.weekday().to_monday_zero_offset() < 5);
        let days =
            weekdays.map(|day| (day.to_string(), self.calendar.open_slots(day, BARS, None).unwrap_or(BARS)));
        let mut rows = Vec::new();
        for (day, bars) in days.filter(|&(_, bars)| bars > 0).take(self.days) {
            let slots = values.by_ref().take(self.model.slots());
            let levels: Vec<f64> = slots.map(|value| (value / self.mean).max(FLOOR)).collect();
            walk.step(NIGHT * DAY_VARIANCE * levels[0]);
            // Seven significant digits, wherever the price has wandered.
            let decimals = (6.0 - walk.log_price.exp().log10().floor()).max(0.0) as usize;
            rows.clear();
            for bar in 0..bars {
                let level = levels[(2 * bar + 1) * levels.len() / (2 * BARS)];
                write!(rows, "{day} {:02}:{:02}", (OPEN + bar) / 60, (OPEN + bar) % 60)?;
                for log_price in walk.bar(DAY_VARIANCE / BARS as f64 * level) {
                    write!(rows, ",{:.decimals$}", log_price.exp())?;
                }
                rows.push(b'\n');
            }
            out.write_all(&rows)?;
        }
        Ok(out.flush()?)
    }
}

/// Whether any file behind `summary` carries the mark.
pub(crate) fn is_marked(summary: &Summary) -> bool {
    summary.inputs.iter().flat_map(|input| &input.comments).any(|comment| comment.contains(MARK))
}

struct Walk {
    log_price: f64,
    rng: Pcg64,
}

impl Walk {
    fn step(&mut self, variance: f64) -> f64 {
        self.log_price += variance.sqrt() * self.rng.sample::<f64, _>(StandardNormal);
        self.log_price
    }

    /// The logs of the next open, high, low and close.
    fn bar(&mut self, variance: f64) -> [f64; 4] {
        let (open, close) = (self.log_price, self.step(variance));
        // A Brownian bridge peaks at (open + close + √((close - open)² + 2σ²E))/2, with E standard exponential.
        let mut reach = || ((close - open).powi(2) + 2.0 * variance * self.rng.sample::<f64, _>(Exp1)).sqrt();
        [open, (open + close + reach()) / 2.0, (open + close - reach()) / 2.0, close]
    }
}
