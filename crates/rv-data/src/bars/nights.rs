//! What happens between one day's close and the next one's open: splits, dividends and price limits.

use std::ops::Range;

use jiff::civil::Date;
use sslcarma_advice::words::{count, times};
use sslcarma_advice::{Message, WarningCode as Code, message};

use crate::actions::Actions;
use crate::options::{Grid, RvOptions};
use crate::summary::Summary;

/// A night is weighed against the median variance of this many days on either side.
const NEIGHBOURS: usize = 20;

/// A split moves the price by at least this many standard deviations of those days and of its own, and by a log return in this range. It
/// starts below one new share for ten, and ends beyond where the warning of leaps takes over.
const SPLIT_DEVIATIONS: f64 = 7.0;
const SPLITS: Range<f64> = 0.08..0.45;

/// The day after has at most this many times the usual variance. After news of that size it has far more.
const CALM: f64 = 3.0;

/// An action does not fit if it adds this many standard deviations of a day to the size of its night's return.
const MISFIT_DEVIATIONS: f64 = 3.0;

struct Night {
    /// The day that follows it.
    date: Date,
    /// Its log return.
    gap: f64,
    /// That return as quoted, if an action changed it.
    quoted: Option<f64>,
    /// The sum of the day's squared returns.
    variance: f64,
}

#[derive(Default)]
pub(super) struct Nights(Vec<Night>);

impl Nights {
    /// Adds a day that opens at `open`. It returns the `last` price before it, as a price of one of its shares.
    pub(super) fn add(
        &mut self,
        date: Date,
        open: f64,
        last: Option<(Date, f64)>,
        actions: Option<&Actions>,
    ) -> f64 {
        let (eve, close) = last.unwrap_or((date, f64::NAN));
        let adjusted =
            actions.filter(|actions| actions.has_any(eve, date)).map(|x| x.adjusted(close, eve, date));
        let (before, quoted) = (adjusted.unwrap_or(close), adjusted.map(|_| (open / close).ln()));
        // A dividend of the whole price leaves no return.
        let before = if before > 0.0 { before } else { f64::NAN };
        self.0.push(Night { date, gap: (open / before).ln(), quoted, variance: 0.0 });
        before
    }

    /// Adds to the variance of the last day.
    pub(super) fn add_variance(&mut self, variance: f64) {
        self.0.last_mut().into_iter().for_each(|night| night.variance += variance);
    }

    pub(super) fn report(&self, options: &RvOptions, summary: &mut Summary) {
        let has_nights = options.returns || options.grid == Grid::Sequence;
        let applied = options.actions.as_ref().map(|_| {
            let nights = count(self.0.iter().filter(|night| night.quoted.is_some()).count() as u64, "night");
            let idle =
                if has_nights { "".into() } else { message!(", whose returns only " {returns} " shows") };
            message!("applied splits and dividends to {nights}").then(idle)
        });
        for (code, message) in [
            (Code::ActionsApplied, applied),
            (Code::ActionMisfit, self.misfit()),
            (Code::ActionMisfit, self.unapplied(options).filter(|_| has_nights)),
            (Code::PossibleSplit, self.split().filter(|_| has_nights)),
            (Code::LockedDays, self.locks()),
        ] {
            message.into_iter().for_each(|message| summary.warn(code, message));
        }
    }

    /// The usual variance of the days around number `index`; NaN if none moves.
    fn usual(&self, index: usize) -> f64 {
        let around = &self.0[index.saturating_sub(NEIGHBOURS)..self.0.len().min(index + NEIGHBOURS + 1)];
        let variances = around.iter().map(|night| night.variance).filter(|&variance| variance > 0.0);
        sslcarma_linalg::stats::quantile(variances.collect(), 0.5)
    }

    /// The number of nights that pass a quick `test` and then one with the `usual` variance, and the first in words.
    fn find(
        &self,
        test: impl Fn(&Night) -> bool,
        usual: impl Fn(&Night, f64) -> bool,
    ) -> Option<(usize, String)> {
        let found = self
            .0
            .iter()
            .enumerate()
            .filter(|(index, night)| test(night) && usual(night, self.usual(*index)));
        let found: Vec<&Night> = found.map(|(_, night)| night).collect();
        let first = found.first()?;
        Some((found.len(), format!("{:+.1}% on {}", 100.0 * first.gap.exp_m1(), first.date)))
    }

    fn split(&self) -> Option<Message> {
        let is_declared_news = |night: &Night| night.quoted == Some(night.gap);
        let (number, first) = self.find(
            |night| SPLITS.contains(&night.gap.abs()) && night.variance > 0.0 && !is_declared_news(night),
            |night, usual| {
                night.gap.abs() > SPLIT_DEVIATIONS * usual.max(night.variance).sqrt()
                    && night.variance < CALM * usual
            },
        )?;
        let days = count(number as u64, "day");
        Some(
            message!("the price gaps overnight and then trades as calmly as before on {days}, first by {first}; list any \
            split, bonus issue or dividend in " {actions} ", and a true move with a split of 1"),
        )
    }

    fn misfit(&self) -> Option<Message> {
        let (number, first) = self.find(
            |night| night.quoted.is_some(),
            |night, usual| {
                let added = night.gap.abs() - night.quoted.map_or(0.0, f64::abs);
                night.gap.is_nan() || added > MISFIT_DEVIATIONS * usual.sqrt()
            },
        )?;
        let (times, first) = (times(number), first.replace("NaN%", "a loss of the whole price"));
        Some(
            message!("an action makes its night's return far larger {times}, first {first}; check the date and the size \
            in " {actions} ", and leave out what the prices already allow for"),
        )
    }

    /// A saved forecaster would take the night before a first day from its own last price, as quoted.
    fn unapplied(&self, options: &RvOptions) -> Option<Message> {
        let date = self.0.first().filter(|night| night.gap.is_nan())?.date;
        options.actions.as_ref()?.has_any(date.yesterday().ok()?, date).then(|| {
            message!("the action of {date} in " {actions} " was not applied, since no price comes before it; to update a saved \
                forecaster, include the day before")
        })
    }

    fn locks(&self) -> Option<Message> {
        let (number, first) = self.find(
            |night| night.variance == 0.0 && night.gap != 0.0,
            |night, usual| night.gap.powi(2) > usual,
        )?;
        let days = count(number as u64, "day");
        Some(
            message!("the price gaps overnight and then stands still on {days}, first by {first}, as at a price limit; \
            rv is 0 there and understates the risk, which only the overnight column of " {returns} " holds, so keep those days"),
        )
    }
}
