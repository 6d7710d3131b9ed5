//! What is said about a book.

use std::collections::BTreeMap;
use std::fmt;

use jiff::civil::Date;
use rv_data::BySymbol;
use serde::{Deserialize, Serialize};
use sslcarma_advice::words::count;

use super::Covariance;
use crate::table::{self, percent, row};
use crate::{Forecast, LevelLosses, Scoreboard, SpanForecast, WarningCode, share_lost};

/// The risk of a book of positions. `Display` gives tables, without the warnings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BookRisk {
    /// The version of the JSON, which is 1.
    pub format: u32,
    /// The model of each symbol's variance.
    pub model: String,
    /// The last date with a price.
    pub origin: Date,
    /// The share of outcomes that each interval should hold.
    pub level: f64,
    /// The trading days in a year, for annualising.
    pub days_per_year: f64,
    /// The amount of money that a weight of 1 stands for.
    pub value: Option<f64>,
    /// One for each span of days, shortest first.
    pub horizons: Vec<BookHorizon>,
    /// Each position's part of the volatility over the shortest span. They add up to it.
    pub contributions: BTreeMap<String, f64>,
    /// The positions, in the order of their symbols.
    pub positions: Vec<Position>,
    /// The scores of a [`BookBacktest`](crate::BookBacktest), if the caller has added them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub backtest: Option<Scoreboard>,
    /// Why a symbol has no forecast of its own, or why its last update failed.
    pub failures: BTreeMap<String, String>,
    /// Reasons for caution.
    pub warnings: Vec<String>,
    /// The code of each warning.
    pub warning_codes: Vec<WarningCode>,
    /// The forecast for the next day among all symbols, with a position or not. The JSON leaves it out.
    #[serde(skip)]
    pub covariance: Covariance,
}

/// A book's risk over a span of days.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BookHorizon {
    /// The forecast for the weighted sum of the symbols' log returns.
    #[serde(flatten)]
    pub span: SpanForecast,
    /// The variance of that sum. It leaves out the noise, such as the bounce between bid and ask, that swells a
    /// realized variance. The contributions and the covariances are in proportion to it.
    pub return_variance: f64,
    /// Its losses as shares of the book's value.
    pub lost: LevelLosses,
    /// Its losses in money, if the value is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub money: Option<LevelLosses>,
}

/// One position of a book.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Position {
    /// The symbol.
    pub symbol: String,
    /// Its value as a share of the book's, negative for a short.
    pub weight: f64,
    /// The last date on which it had a price.
    pub last_date: Date,
    /// The symbol's annual volatility over the shortest span.
    pub own_volatility: f64,
    /// Its contributions to each of the book's horizons.
    pub horizons: Vec<PositionHorizon>,
}

/// A position's contributions to a [`BookHorizon`]. Each adds up to the book's, and a hedge's are negative.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PositionHorizon {
    /// The number of trading days.
    pub days: usize,
    /// Its share of the variance.
    pub share: f64,
    /// Its part of the annual volatility.
    pub volatility: f64,
    /// Its part of the losses as log returns.
    #[serde(flatten)]
    pub losses: LevelLosses,
    /// Its part of the losses as shares of the book's value.
    pub lost: LevelLosses,
    /// Its part of the losses in money, if the value is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub money: Option<LevelLosses>,
}

impl BookRisk {
    /// The positions, from the largest contribution to the smallest.
    pub fn ranked(&self) -> Vec<&Position> {
        let mut positions: Vec<&Position> = self.positions.iter().collect();
        positions.sort_by(|a, b| b.horizons[0].share.total_cmp(&a.horizons[0].share));
        positions
    }

    /// The annual volatility over the shortest span, from its [`return_variance`](BookHorizon::return_variance).
    pub fn return_volatility(&self) -> f64 {
        (self.horizons[0].return_variance * self.days_per_year / self.horizons[0].span.days as f64).sqrt()
    }

    /// The volatility over the shortest span if no position offset another.
    pub fn undiversified_volatility(&self) -> f64 {
        self.positions.iter().map(|position| position.weight.abs() * position.own_volatility).sum()
    }
}

fn hundredths(share: f64) -> String {
    format!("{:.2}%", 100.0 * share)
}

fn amounts(money: &LevelLosses) -> impl Iterator<Item = String> {
    money.named().map(|(_, amount)| format!("{amount:.2}"))
}

impl fmt::Display for BookRisk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = |sign: f64| percent(self.positions.iter().map(|one| (sign * one.weight).max(0.0)).sum());
        let (first, positions) = (&self.horizons[0], count(self.positions.len() as u64, "position"));
        writeln!(
            f,
            "Risk of {positions}, {} long and {} short, from {}\n",
            side(1.0),
            side(-1.0),
            first.span.date
        )?;
        let mut rows = vec![first.span.header()];
        for BookHorizon { span, lost, money, .. } in &self.horizons {
            rows.push(span.row(lost));
            rows.extend(money.iter().map(|money| {
                row!["", "in money", "", "", "", ""].into_iter().chain(amounts(money)).collect()
            }));
        }
        table::write(f, &rows, 0)?;
        let (days, level) = (self.days_per_year, table::level(self.level));
        writeln!(f, "\nVolatility is annualised over {days} days, with a {level} interval.")?;
        writeln!(
            f,
            "If no position offset another, it would be {}.",
            percent(self.undiversified_volatility())
        )?;
        writeln!(f, "Without the noise in realized variances, it is {}.", percent(self.return_volatility()))?;

        writeln!(f, "\nContributions over {}", count(first.span.days as u64, "day"))?;
        let names = first.lost.named().map(|(name, _)| name);
        let mut rows = vec![row!["symbol", "weight", "own volatility", "share", "volatility"]];
        rows[0].extend(names);
        for position in self.ranked() {
            let PositionHorizon { share, volatility, lost, money, .. } = &position.horizons[0];
            let (weight, own) = (hundredths(position.weight), percent(position.own_volatility));
            let mut row =
                row![position.symbol.escape_debug(), weight, own, percent(*share), hundredths(*volatility)];
            match money {
                Some(money) => row.extend(amounts(money)),
                None => row.extend(lost.named().map(|(_, loss)| format!("{:.3}%", 100.0 * loss))),
            }
            rows.push(row);
        }
        table::write(f, &rows, 1)?;
        self.backtest.iter().try_for_each(|scores| write!(f, "\n{scores}"))
    }
}

/// Each symbol's own forecast. `Display` gives a row for each symbol and span, without the warnings.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SymbolForecasts(pub BySymbol<Forecast>);

impl fmt::Display for SymbolForecasts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = vec![row!["symbol", "from", "days", "until", "variance", "volatility", "low", "high"]];
        for (symbol, forecast) in &self.0.symbols {
            let next =
                forecast.days.first().map(|day| day.as_span()).filter(|_| forecast.horizons.is_empty());
            for span in forecast.horizons.iter().chain(&next) {
                let lost = span.losses.map(|loss| share_lost(loss, forecast.short));
                rows.push([row![symbol.escape_debug(), span.date], span.row(&lost)].concat());
                if rows[0].len() < 2 + span.header().len() {
                    rows[0] = [row!["symbol", "from"], span.header()].concat();
                }
            }
        }
        table::write(f, &rows, 1)
    }
}
