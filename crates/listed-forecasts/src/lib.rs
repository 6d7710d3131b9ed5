#![doc = include_str!("../README.md")]

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use sslcarma_advice::words::quoted;
use timed_table::cell::{self, DecimalEvidence};
use timed_table::{Decimal, Error, Result, Source, list};

const COLUMNS: [&str; 5] = ["forecast", "slot", "ahead", "var95", "var99"];

/// One row of a file of forecasts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ListedForecast {
    /// The model's name, which is `outside` if the file gives none.
    pub model: String,
    /// The trading date that is forecast.
    pub date: Date,
    /// The slot, counted from 1, unless the whole day is forecast.
    pub slot: Option<usize>,
    /// The horizon, which is 1 if the file gives none.
    pub ahead: usize,
    /// The forecast of the variance.
    pub forecast: f64,
    /// The losses that 5% and 1% of days should exceed.
    pub value_at_risk: Option<[f64; 2]>,
}

impl ListedForecast {
    /// Reads a table with the columns `date` and `forecast`, and any of `slot`, `model`, `ahead`, `var95` and `var99`.
    /// Rows without a forecast are passed over.
    ///
    /// # Errors
    ///
    /// If a cell cannot be read, or there is no forecast.
    pub fn read(source: impl Into<Source>) -> Result<Vec<Self>> {
        let source = source.into();
        let entries = list::read(&source, "time", &COLUMNS, None)?;
        let mut marks = DecimalEvidence::default();
        entries.iter().flat_map(|entry| &entry.cells).for_each(|cell| marks.add(cell));
        let decimal = marks.settled().unwrap_or(Decimal::Point);
        let row = |entry: list::Entry| {
            let place = format!("{}, line {}", source.name(), entry.line);
            Self::of(entry, decimal).map_err(|error| error.at(place)).transpose()
        };
        let rows = entries.into_iter().filter_map(row).collect::<Result<Vec<_>>>()?;
        match rows.is_empty() {
            true => Err(Error::data("found no column `forecast` with numbers in it").at(source.name())),
            false => Ok(rows),
        }
    }

    fn of(entry: list::Entry, decimal: Decimal) -> Result<Option<Self>> {
        let number = |column: usize, wanted: &str, fits: fn(f64) -> bool| {
            let text = &entry.cells[column][..];
            let refusal =
                || Error::data(format!("{} is not {wanted}; correct the {}", quoted(text), COLUMNS[column]));
            let read = || cell::number(text, decimal).filter(|&number| fits(number)).ok_or_else(refusal);
            (!cell::is_missing(text)).then(read).transpose()
        };
        let amount = |column| number(column, "a finite number", f64::is_finite);
        let count = |column| number(column, "a whole number from 1", |x| x >= 1.0 && x.fract() == 0.0);
        let Some(forecast) = amount(0)? else { return Ok(None) };
        Ok(Some(Self {
            model: if entry.name.is_empty() { "outside".to_owned() } else { entry.name.clone() },
            date: entry.date,
            slot: count(1)?.map(|slot| slot as usize),
            ahead: count(2)?.map_or(1, |ahead| ahead as usize),
            forecast,
            value_at_risk: amount(3)?.zip(amount(4)?).map(Into::into),
        }))
    }
}
