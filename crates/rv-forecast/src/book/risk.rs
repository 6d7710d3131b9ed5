//! From each symbol's forecast to the book's.
//!
//! ```text
//! realized variance = Σ_ij w_i σ_i R_ij σ_j w_j
//! position i's part = w_i s_i Σ_j R_ij s_j w_j          s is σ without the noise in a realized variance
//! ```
//!
//! The parts add up to the variance of the book's return. A position's share of that is also its share of the
//! volatility and of each loss (Euler's rule). For losses in money, each symbol makes the log return that its share
//! implies, and is valued at that price.

use std::borrow::Cow;
use std::collections::BTreeMap;

use jiff::civil::Date;
use rayon::prelude::*;
use rv_data::BySymbol;
use sslcarma_advice::words::list;

use super::ledger::{Column, Experience, Holding, Ledger, slot_ends, stand_in};
use super::{Book, BookHorizon, BookRisk, Covariance, Position, PositionHorizon, RiskOptions};
use crate::calibration::Width;
use crate::past::Pair;
use crate::{Error, Estimate, Forecast, Forecaster, LevelLosses, Result, SpanForecast, WarningCode};

/// The usable symbols in order. A newcomer has no forecaster.
struct Roster<'a> {
    names: Vec<&'a str>,
    forecasters: Vec<Option<Cow<'a, Forecaster>>>,
    last_dates: Vec<Date>,
}

impl Roster<'_> {
    fn ledger(&self) -> Ledger<'_> {
        fn column(forecaster: &Forecaster) -> Column<'_> {
            let follower = &forecaster.0.follower;
            let ends = slot_ends(forecaster.slots(), follower.times.as_deref());
            Column { ends, days: follower.past_days().collect() }
        }
        Ledger::new(
            self.forecasters.iter().map(|one| one.as_deref().map(column).unwrap_or_default()).collect(),
        )
    }

    /// Each symbol's forecast for the days after the book's last, however long ago it traded itself.
    fn forecasts(&self, origin: Date, options: &RiskOptions) -> Result<Vec<Option<Forecast>>> {
        let forecast = |forecaster: &Forecaster| {
            let missed = forecaster.origin().date.series(jiff::Span::new().days(1)).skip(1);
            let mut options = options.forecast.clone();
            options.holidays.extend(missed.take_while(|&date| date <= origin));
            options.ahead = None;
            forecaster.forecast(&options)
        };
        self.forecasters.par_iter().map(|one| one.as_deref().map(forecast).transpose()).collect()
    }
}

impl Book {
    /// A day has ended for every symbol once it has for one.
    fn roster(&self) -> Result<Roster<'_>> {
        let Some(latest) = self.forecasters().map(|(_, forecaster)| forecaster.origin().date).max() else {
            let mut none = BySymbol::<()>::default();
            none.failures = self.failures().clone();
            return Err(Error::Data(
                none.not_empty().err().map(|error| error.to_string()).unwrap_or_default(),
            ));
        };
        if let Some((symbol, _)) = self.forecasters().find(|(_, one)| !one.0.follower.has_nights()) {
            return Err(Error::Data(format!(
                "{symbol} has no returns from close to close, which a book's risk needs; measure its prices with returns, on the clock grid"
            )));
        }
        let is_closed = |forecaster: &Forecaster| forecaster.origin().slot == forecaster.slots();
        let has_ended = self.forecasters().any(|(_, one)| one.origin().date == latest && is_closed(one));
        let mut all: BTreeMap<&str, _> =
            self.0.newcomers.iter().map(|(symbol, &last)| (&**symbol, (None, last))).collect();
        for (symbol, forecaster) in self.forecasters() {
            let (mut forecaster, last) = (Cow::Borrowed(forecaster), forecaster.origin().date);
            if !is_closed(&forecaster) && (has_ended || last < latest) {
                forecaster.to_mut().end_day()?;
            }
            all.insert(symbol, (Some(forecaster), last));
        }
        let (names, (forecasters, last_dates)) = all.into_iter().unzip();
        Ok(Roster { names, forecasters, last_dates })
    }

    /// Gives `visit` the realized covariances of each past day, the night included.
    ///
    /// They come from the slots' returns, by a kernel that allows for trades at different times. A symbol that did not
    /// trade is left out.
    ///
    /// # Errors
    ///
    /// If the symbols have no returns.
    pub fn realized_covariances(&self, mut visit: impl FnMut(Covariance)) -> Result<()> {
        let roster = self.roster()?;
        let ledger = roster.ledger();
        ledger.dates().into_iter().for_each(|date| visit(ledger.day(date).covariance(&roster.names)));
        Ok(())
    }

    /// The volatility, value at risk and expected shortfall of a book of positions, with each one's contribution.
    ///
    /// # Errors
    ///
    /// If an option is out of range, a weight names a symbol that is unknown or has no forecast, or the symbols have
    /// no returns.
    pub fn risk(&self, options: &RiskOptions) -> Result<BookRisk> {
        options.check()?;
        let roster = self.roster()?;
        let weights = options.positions(&roster.names, self.failures())?;
        let ledger = roster.ledger();
        let mut experience = Experience::new(&ledger, &weights, &options.forecast.days);
        ledger.dates().into_iter().for_each(|date| experience.learn(&ledger.day(date)));

        let origin = self.forecasters().map(|(_, one)| one.origin().date).max().unwrap_or_default();
        let forecasts = roster.forecasts(origin, options)?;
        let totals = |forecast: &Forecast| {
            let day = &forecast.days[0];
            let first = [day.variance, day.close_to_close.unwrap_or(day.variance)];
            let spans = forecast.horizons.iter().map(|span| [span.variance, span.total()]);
            std::iter::once(first).chain(spans).map(|pair| pair.map(|part| part.forecast)).collect()
        };
        // For each symbol: the next day, and then each span.
        let own: Vec<Option<Vec<Pair>>> = forecasts.iter().map(|one| one.as_ref().map(totals)).collect();
        let highest = stand_in(own.iter().flatten()).unwrap_or_default();
        let totals: Vec<&Vec<Pair>> = own.iter().map(|own| own.as_ref().unwrap_or(&highest)).collect();

        let holding = experience.holding(0..totals.len());
        let held = || holding.positions.iter().map(|&(symbol, _)| symbol);
        // A position's calendar comes before that of a symbol that is only listed.
        let current = held().chain(0..totals.len()).filter(|&symbol| roster.last_dates[symbol] == origin);
        let Some(lead) = current.filter_map(|symbol| forecasts[symbol].as_ref()).next() else {
            unreachable!("the origin is that of a forecaster")
        };
        let lone = held().next().filter(|_| held().count() == 1).and_then(|only| forecasts[only].as_ref());
        let (tails, width) = (experience.tails(), Width::new(options.forecast.level));
        let (mut horizons, mut shares) = (Vec::new(), Vec::new());
        for (index, span) in lead.horizons.iter().enumerate() {
            let variance = [0, 1].map(|part| holding.realized(|symbol| totals[symbol][1 + index][part]));
            if !(variance[1] > 0.0 && variance[1].is_finite()) {
                return Err(Error::Model(format!("the book's variance is forecast as {:e}", variance[1])));
            }
            let estimates = match lone.map(|forecast| &forecast.horizons[index]) {
                // One symbol has sharper intervals, from its slots.
                Some(own) => [0, 1].map(|part| rescaled([own.variance, own.total()][part], variance[part])),
                None => experience.errors[index].estimates(variance, width),
            };
            let tails = Some((&tails, &options.forecast.levels[..]));
            let whole = SpanForecast::new(
                span.days,
                [span.date, span.last_date],
                estimates,
                tails,
                lead.days_per_year,
            );
            let parts = holding.parts(|symbol| totals[symbol][1 + index][1]);
            let (horizon, parts) = divided(whole, &holding, &parts, options.value);
            horizons.push(horizon);
            shares.push(parts.into_iter());
        }

        let annualised =
            |variance: f64| (variance * lead.days_per_year / lead.horizons[0].days as f64).sqrt();
        let position = |&(symbol, weight): &(usize, f64)| Position {
            symbol: roster.names[symbol].to_owned(),
            weight,
            last_date: roster.last_dates[symbol],
            own_volatility: annualised(totals[symbol][1][1]),
            horizons: shares.iter_mut().filter_map(Iterator::next).collect(),
        };
        let positions: Vec<Position> = holding.positions.iter().map(position).collect();
        let next_day: Vec<Option<f64>> = totals.iter().map(|totals| Some(totals[0][1])).collect();
        let (warning_codes, warnings) = self.warnings(&roster, &ledger, &forecasts, held(), origin);
        Ok(BookRisk {
            format: 1,
            model: self.0.model.to_string(),
            origin,
            level: options.forecast.level,
            days_per_year: lead.days_per_year,
            value: options.value,
            horizons,
            contributions: positions
                .iter()
                .map(|one| (one.symbol.clone(), one.horizons[0].volatility))
                .collect(),
            positions,
            backtest: None,
            failures: self.failures().iter().map(|(symbol, why)| (symbol.clone(), why.to_string())).collect(),
            warnings,
            warning_codes,
            covariance: experience.covariance(lead.days[0].date, &roster.names, &next_day),
        })
    }

    /// Each reason for caution once, after the symbols that it concerns.
    fn warnings(
        &self,
        roster: &Roster,
        ledger: &Ledger,
        forecasts: &[Option<Forecast>],
        held: impl Iterator<Item = usize>,
        origin: Date,
    ) -> (Vec<WarningCode>, Vec<String>) {
        let mut found: Vec<(WarningCode, String, Vec<String>)> = Vec::new();
        let mut add = |code: WarningCode, text: String, symbol: &str| match found
            .iter_mut()
            .find(|known| known.1 == text)
        {
            Some(known) => known.2.push(symbol.to_owned()),
            None => found.push((code, text, vec![symbol.to_owned()])),
        };
        for (symbol, why) in
            self.failures().iter().filter(|(symbol, _)| !self.0.newcomers.contains_key(*symbol))
        {
            let what = if self.0.fitted.contains_key(symbol) { "not updated" } else { "left out" };
            add(WarningCode::SymbolFailed, format!("{what}: {why}"), symbol);
        }
        let out_of_step: Vec<usize> = ledger.out_of_step().collect();
        for symbol in held {
            let (name, last) = (roster.names[symbol], roster.last_dates[symbol]);
            match &forecasts[symbol] {
                Some(own) => {
                    own.warning_codes
                        .iter()
                        .zip(&own.warnings)
                        .for_each(|(&code, text)| add(code, text.clone(), name));
                }
                None => {
                    let text = "too new to be fitted, so the highest variance of the other symbols stands in";
                    add(WarningCode::NewSymbol, text.to_owned(), name);
                }
            }
            if last < origin {
                let text = format!(
                    "no price after {last}; the risk is that of ordinary days, and leaves out the gap when trading resumes"
                );
                add(WarningCode::StaleSymbol, text, name);
            }
            if out_of_step.contains(&symbol) {
                let text = "other slots than most symbols have, so the correlations may be too low; give all the same market or session";
                add(WarningCode::SlotsDiffer, text.to_owned(), name);
            }
        }
        found
            .into_iter()
            .map(|(code, text, symbols)| (code, format!("{}: {text}", list(symbols, "and"))))
            .unzip()
    }
}

fn rescaled(estimate: Estimate, forecast: f64) -> Estimate {
    estimate.map(|variance| variance / estimate.forecast * forecast)
}

/// Divides a span's risk between the positions, whose `parts` of the variance are given.
fn divided(
    span: SpanForecast,
    holding: &Holding,
    parts: &[f64],
    value: Option<f64>,
) -> (BookHorizon, Vec<PositionHorizon>) {
    let return_variance: f64 = parts.iter().sum();
    let shares = || parts.iter().zip(&holding.positions).map(|(part, held)| (part / return_variance, held.1));
    let lost = |loss: f64, (share, weight): (f64, f64)| -weight * (-share * loss / weight).exp_m1();
    let in_money = |lost: &LevelLosses| value.map(|value| lost.map(|share| value * share));
    let position = |(share, weight)| {
        let lost = span.losses.map(|loss| lost(loss, (share, weight)));
        PositionHorizon {
            days: span.days,
            share,
            volatility: share * span.volatility.forecast,
            losses: span.losses.map(|loss| share * loss),
            money: in_money(&lost),
            lost,
        }
    };
    let positions = shares().map(position).collect();
    let lost = span.losses.map(|loss| shares().map(|position| lost(loss, position)).sum());
    (BookHorizon { money: in_money(&lost), lost, span, return_variance }, positions)
}
