//! A book's risk, out of sample.

use std::collections::BTreeSet;

use jiff::civil::Date;
use rv_data::{BySymbol, Events, RealizedSeries};
use serde::{Deserialize, Serialize};

use super::ledger::{Column, Experience, Ledger, slot_ends, stand_in};
use super::state::reach_of_days;
use super::{Covariance, RiskOptions};
use crate::calibration::Width;
use crate::model::check_values;
use crate::past::{Pair, Past, PastDay};
use crate::spans::Levels;
use crate::warning::FEW_DAYS;
use crate::{
    Backtest, BacktestResult, Error, Forecaster, Model, ModelSpec, Observation, Path, Paths, Result, Target,
    Train, tails,
};

const BENCHMARK: &str = "riskmetrics";

/// A backtest of a book's risk, beside RiskMetrics'. Nothing in a forecast depends on a price after its origin.
///
/// Each symbol is fitted once, on the training days. One that has fewer than 20 of them is fitted again whenever its
/// days have doubled, until it has 20. Before its first price a symbol has no position.
#[derive(Clone, Debug)]
pub struct BookBacktest {
    options: RiskOptions,
    model: ModelSpec,
    events: Option<Events>,
    train: Train,
}

/// What one symbol brings to a backtest. Tracks can be made anywhere, and then scored together.
#[doc(hidden)]
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Track {
    ends: Vec<i32>,
    days: Vec<PastDay>,
    /// For each test day on which it had a forecaster: the total of that day, and then of each span that fits.
    totals: Vec<Option<Vec<Pair>>>,
}

/// A forecaster that has come to some day of a series.
struct Following {
    forecaster: Forecaster,
    levels: Levels,
    fitted_days: usize,
}

impl BookBacktest {
    /// The default model, trained on the first half of the days.
    pub fn new(options: RiskOptions) -> Self {
        Self { options, model: ModelSpec::default(), events: None, train: Train::Share(0.5) }
    }

    /// The model of each symbol's variance.
    pub fn model(self, model: ModelSpec) -> Self {
        Self { model, ..self }
    }

    /// The market's scheduled events.
    pub fn events(self, events: impl Into<Option<Events>>) -> Self {
        Self { events: events.into(), ..self }
    }

    /// The days that come before the first forecast, counted among those on which any symbol traded.
    pub fn train(self, train: Train) -> Self {
        Self { train, ..self }
    }

    fn scoring(&self) -> Backtest {
        let forecast = &self.options.forecast;
        let backtest = Backtest::new().target(Target::Day).train(self.train).level(forecast.level);
        backtest.ahead(forecast.days.iter().copied())
    }

    /// Checks the settings, which [`run`](Self::run) does too.
    ///
    /// # Errors
    ///
    /// If one is out of range whatever the prices.
    pub fn check(&self) -> Result<()> {
        self.options.check().and_then(|()| self.model.check_for_slots()).and_then(|()| self.scoring().check())
    }

    /// Runs the backtest. It forecasts the variance of the book's return, and scores that against its realized kernel.
    ///
    /// `matrices` is given each test day's forecast of the covariances among all the symbols that have traded so far.
    ///
    /// # Errors
    ///
    /// If a setting is out of range, a weight names a symbol that is unknown or cannot be read, or the days are too few.
    pub fn run(
        &self,
        series: &BySymbol<RealizedSeries>,
        matrices: Option<&mut dyn FnMut(Covariance)>,
    ) -> Result<BacktestResult> {
        self.check()?;
        let dates = series.symbols.values().flat_map(RealizedSeries::dates).copied();
        let dates = Vec::from_iter(dates.collect::<BTreeSet<Date>>());
        self.training_days(&dates)?;
        let track =
            |_: &str, series: RealizedSeries| self.track(&series, &dates).map_err(|e| e.to_string().into());
        self.score(&series.clone().try_map(track), &dates, matrices)
    }

    fn training_days(&self, dates: &[Date]) -> Result<usize> {
        let (days, train) = (dates.len(), self.train.days(dates.len()));
        let longest = self.options.forecast.days.last().copied().unwrap_or(1);
        if train < 2 || train.saturating_add(longest) > days {
            return Err(Error::Data(format!(
                "a backtest needs 2 days to train on and {longest} to test, but it would train on {train} of {days}"
            )));
        }
        Ok(train)
    }

    /// Follows one symbol through the test days. `dates` are those of the whole book.
    #[doc(hidden)]
    pub fn track(&self, series: &RealizedSeries, dates: &[Date]) -> Result<Track> {
        check_values(series)?;
        let tested = &dates[self.training_days(dates)?..];
        let lengths = [&[1], &self.options.forecast.days[..]].concat();
        let (longest, exchange) = (lengths[lengths.len() - 1], self.options.forecast.calendar.as_ref());
        let mut seen = series.dates().partition_point(|&date| date < tested[0]);
        let mut following = self.fitted(&series.slice(..seen));
        let mut days = match &following {
            Some(following) => following.forecaster.0.follower.past_days().cloned().collect(),
            None => unforecast(&series.slice(..seen)),
        };
        let mut totals = Vec::new();
        for (index, &date) in tested.iter().enumerate() {
            let forecast = |Following { forecaster, levels, .. }: &Following| {
                let (follower, span) =
                    (&forecaster.0.follower, &tested[index..tested.len().min(index + longest)]);
                Ok::<_, Error>(follower.totals(
                    &follower.next_day(date, exchange)?,
                    span,
                    &lengths,
                    levels,
                    exchange,
                ))
            };
            totals.push(following.as_ref().map(forecast).transpose()?);
            if series.dates().get(seen) != Some(&date) {
                continue;
            }
            let today = series.slice(seen..=seen);
            seen += 1;
            match &mut following {
                Some(Following { forecaster, levels, .. }) => {
                    let follower = &mut forecaster.0.follower;
                    Observation::all(&today).try_for_each(|slot| follower.take(&slot))?;
                    days.extend(follower.past_days().next_back().inspect(|day| levels.add(day)).cloned());
                }
                None => days.extend(unforecast(&today)),
            }
            if following.as_ref().is_none_or(|one| one.fitted_days < FEW_DAYS && seen >= 2 * one.fitted_days)
            {
                following = self.fitted(&series.slice(..seen)).or(following);
            }
        }
        Ok(Track { ends: slot_ends(series.slots(), series.slot_times()), days, totals })
    }

    /// A forecaster at the close of a history's last day, if it can be fitted.
    fn fitted(&self, history: &RealizedSeries) -> Option<Following> {
        let (events, reach) = (self.events.as_ref(), reach_of_days(history));
        let mut forecaster = Forecaster::fit_reaching(&self.model, history, events, reach, true).ok()?;
        forecaster.end_day().ok()?;
        let levels = Levels::after(forecaster.0.follower.past_days());
        Some(Following { forecaster, levels, fitted_days: history.days() })
    }

    /// Scores the book whose symbols have these tracks.
    #[doc(hidden)]
    pub fn score(
        &self,
        tracks: &BySymbol<Track>,
        dates: &[Date],
        mut matrices: Option<&mut dyn FnMut(Covariance)>,
    ) -> Result<BacktestResult> {
        let (train, forecast) = (self.training_days(dates)?, &self.options.forecast);
        let names: Vec<&str> = tracks.symbols.keys().map(|symbol| &**symbol).collect();
        let weights = self.options.positions(&names, &tracks.failures)?;
        let columns = tracks
            .symbols
            .values()
            .map(|one| Column { ends: one.ends.clone(), days: one.days.iter().collect() });
        let ledger = Ledger::new(columns.collect());
        let mut experience = Experience::new(&ledger, &weights, &forecast.days);
        dates[..train].iter().for_each(|&date| experience.learn(&ledger.day(date)));

        let paths = |model: &str| forecast.days.iter().map(|&days| Path::new(model, days, None)).collect();
        let (mut own, mut benchmark): (Vec<Path>, Vec<Path>) = (paths(self.model.name()), paths(BENCHMARK));
        let (mut actual, mut returns, width) = (Vec::new(), Vec::new(), Width::new(forecast.level));
        for (index, &date) in dates[train..].iter().enumerate() {
            let highest = stand_in(tracks.symbols.values().filter_map(|track| track.totals[index].as_ref()));
            let totals: Vec<Option<&Vec<Pair>>> = (tracks.symbols.values())
                .map(|track| {
                    let is_new = (1..FEW_DAYS).contains(&track.days.partition_point(|day| day.date < date));
                    track.totals[index].as_ref().or(highest.as_ref().filter(|_| is_new))
                })
                .collect();
            let holding = experience.holding((0..totals.len()).filter(|&symbol| totals[symbol].is_some()));
            let Some(smoothed) = experience.riskmetrics().filter(|_| !holding.positions.is_empty()) else {
                return Err(Error::Data(format!(
                    "no position has a forecast and a return before {date}, the first test day; train on more days"
                )));
            };
            let tails = experience.tails();
            for (at, &days) in
                forecast.days.iter().enumerate().filter(|span| train + index + span.1 <= dates.len())
            {
                let total = |symbol: usize| totals[symbol].map_or(0.0, |own| own[1 + at][1]);
                let variance: f64 = holding.parts(total).iter().sum();
                own[at].push(variance, experience.errors[at].estimates([variance; 2], width)[1]);
                // The tails are those of returns over the root of the realized variance.
                let scale = (holding.realized(total) / variance).sqrt();
                own[at].push_losses(&forecast.levels, |level| tails.at(level).map(|loss| scale * loss));
                benchmark[at].forecast.push(days as f64 * smoothed);
                benchmark[at].push_losses(&forecast.levels, tails::normal);
            }
            if let Some(visit) = &mut matrices {
                let variances: Vec<Option<f64>> = totals.iter().map(|own| own.map(|own| own[0][1])).collect();
                visit(experience.covariance(date, &names, &variances));
            }
            let day = ledger.day(date);
            let outcome = day.of_book(&holding.positions, None);
            actual.push(outcome.actual[1]);
            returns.push(outcome.log_return);
            experience.learn(&day);
        }
        let paths =
            Paths::of_days(dates[train..].to_vec(), actual, returns).with_models([own, benchmark].concat());
        Ok(BacktestResult {
            scores: self.scoring().benchmark(BENCHMARK).score(&paths, train, Vec::new()),
            paths,
        })
    }
}

/// The record of days for which there was no forecaster.
fn unforecast(series: &RealizedSeries) -> Vec<PastDay> {
    let (mut past, slots) = (Past::new(true), series.slots());
    for (index, seen) in Observation::all(series).enumerate() {
        if index % slots == 0 {
            past.open(seen.date, None, slots);
        }
        past.observe(&seen, index % slots + 1 == slots);
    }
    past.days.into()
}
