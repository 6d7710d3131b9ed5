//! The positions of a book, and what to say about them.

use std::collections::BTreeMap;

use rv_data::Message;
use sslcarma_advice::words::{list, quoted};

use crate::{Error, ForecastOptions, Result};

/// Time and memory grow with the square of the number of symbols.
const MAX_SYMBOLS: usize = 5000;

/// The options of [`Book::risk`](crate::Book::risk).
#[derive(Clone, Debug)]
pub struct RiskOptions {
    pub(super) forecast: ForecastOptions,
    weights: Option<Vec<(String, f64)>>,
    pub(super) value: Option<f64>,
}

impl Default for RiskOptions {
    fn default() -> Self {
        Self { forecast: ForecastOptions::new(), weights: None, value: None }.forecast(ForecastOptions::new())
    }
}

impl RiskOptions {
    /// Equal weights, over the next day, at 95% and 99%.
    pub fn new() -> Self {
        Self::default()
    }

    /// The spans of [days](ForecastOptions::days), the [levels](ForecastOptions::levels), the calendar and the level
    /// of the intervals. [`short`](ForecastOptions::short) turns every position round.
    pub fn forecast(self, options: ForecastOptions) -> Self {
        let days = if options.days.is_empty() { vec![1] } else { options.days.clone() };
        Self { forecast: options.days(days), ..self }
    }

    /// Each position's value as a share of the book's, negative for a short. They need not add up to 1. A symbol that
    /// is not listed has no position.
    pub fn weights<S: Into<String>>(self, weights: impl IntoIterator<Item = (S, f64)>) -> Self {
        Self {
            weights: Some(weights.into_iter().map(|(symbol, weight)| (symbol.into(), weight)).collect()),
            ..self
        }
    }

    /// The amount of money that a weight of 1 stands for.
    pub fn value(self, amount: f64) -> Self {
        Self { value: Some(amount), ..self }
    }

    /// Checks what does not depend on the prices, which [`Book::risk`](crate::Book::risk) does too.
    ///
    /// # Errors
    ///
    /// If an option is out of range, a weight is not finite, or all weights are 0.
    pub fn check(&self) -> Result<()> {
        let refuse = |message: String| Err(Error::Settings(message));
        if let Some(value) = self.value.filter(|value| !(value.is_finite() && *value > 0.0)) {
            return refuse(format!(
                "the book's value is {value}; give a positive amount, and negative weights for shorts"
            ));
        }
        let weights = || self.weights.iter().flatten();
        let is_usable = |weight: f64| weight == 0.0 || (1e-50..=1e50).contains(&weight.abs());
        if let Some((symbol, weight)) = weights().find(|(_, weight)| !is_usable(*weight)) {
            return refuse(format!(
                "the weight of {} is {weight:e}; give a share such as 0.05",
                quoted(symbol)
            ));
        }
        if self.weights.is_some() && weights().all(|&(_, weight)| weight == 0.0) {
            return refuse("there is no position; give some symbol a weight that is not 0".to_owned());
        }
        self.forecast.check()
    }

    /// The weights of the usable `symbols`. A position in any other is refused, since the risk would leave it out.
    pub(super) fn positions(
        &self,
        symbols: &[&str],
        failures: &BTreeMap<String, Message>,
    ) -> Result<Weights> {
        if symbols.len() > MAX_SYMBOLS {
            let count = symbols.len();
            return Err(Error::Data(format!(
                "a book's risk takes {MAX_SYMBOLS} symbols at most, not {count}"
            )));
        }
        let sign = if self.forecast.short { -1.0 } else { 1.0 };
        let Some(weights) = &self.weights else { return Ok(Weights::Equal(sign)) };
        let (mut placed, mut unknown) = (vec![None; symbols.len()], Vec::new());
        for (symbol, weight) in weights {
            let failure =
                find(failures.keys().map(|name| &**name), symbol).and_then(|at| failures.values().nth(at));
            match (find(symbols.iter().copied(), symbol), failure) {
                (Some(at), _) if placed[at].replace(sign * weight).is_some() => {
                    return Err(Error::Settings(format!("{} has two weights; add them up", quoted(symbol))));
                }
                (None, Some(failure)) if *weight != 0.0 => {
                    return Err(Error::Data(format!(
                        "{} has a weight but no forecast ({failure}); mend its prices, or give it the weight 0",
                        quoted(symbol)
                    )));
                }
                (None, None) => unknown.push(quoted(symbol)),
                _ => {}
            }
        }
        if !unknown.is_empty() {
            return Err(Error::Settings(format!(
                "there is a weight but no price for {}; the symbols are {}",
                list(unknown, "and"),
                list(symbols.iter().map(quoted), "and")
            )));
        }
        Ok(Weights::Given(placed.into_iter().map(Option::unwrap_or_default).collect()))
    }
}

/// The place of a symbol, in any case if that leaves only one.
fn find<'a>(symbols: impl Iterator<Item = &'a str> + Clone, wanted: &str) -> Option<usize> {
    let mut alike = symbols.clone().enumerate().filter(|(_, symbol)| symbol.eq_ignore_ascii_case(wanted));
    let only = || alike.next().filter(|_| alike.next().is_none()).map(|(at, _)| at);
    { symbols }.position(|symbol| symbol == wanted).or_else(only)
}

pub(super) enum Weights {
    /// This total, shared between the symbols that trade so far.
    Equal(f64),
    Given(Vec<f64>),
}

impl Weights {
    /// Those of the `listed` symbols that have a position, with their weights.
    pub(super) fn among(&self, listed: impl IntoIterator<Item = usize>) -> Vec<(usize, f64)> {
        let listed: Vec<usize> = listed.into_iter().collect();
        let weight = |symbol: usize| match self {
            Self::Equal(total) => total / listed.len() as f64,
            Self::Given(weights) => weights[symbol],
        };
        listed.iter().map(|&symbol| (symbol, weight(symbol))).filter(|&(_, weight)| weight != 0.0).collect()
    }
}
