//! A calendar from a table of holidays and early closes.

use timed_table::list::{self, Entry};
use timed_table::{Error, Result, Source};

use super::exchange::{ExchangeCalendar, TradingDay};
use super::market::Market;

impl ExchangeCalendar {
    /// Reads a table with the columns `date,close`. The close is a time such as `13:00`, or empty for a holiday.
    ///
    /// # Errors
    ///
    /// If a date or a time cannot be read, or a date is listed in two ways.
    pub fn read(source: impl Into<Source>) -> Result<Self> {
        let (source, mut calendar) = (source.into(), Self::default());
        for Entry { line, date, time, .. } in list::read(&source, "close", &[], None)? {
            let day = time.map_or(TradingDay::Holiday, TradingDay::ClosesAt);
            if ![TradingDay::Usual, day].contains(&calendar.day(date)) {
                let place = format!("{}, line {line}", source.name());
                return Err(Error::data(format!("{date} is listed before with another close; keep one row"))
                    .at(place));
            }
            calendar = calendar.with_day(date, day);
        }
        Ok(calendar)
    }

    /// The calendar of a `market`, with the dates of a `file` over it. With neither there is none.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read).
    pub fn of(market: Option<Market>, file: Option<impl Into<Source>>) -> Result<Option<Self>> {
        let listed = file.map(Self::read).transpose()?;
        Ok(listed.or(market.map(Market::calendar)).map(|calendar| calendar.over(market)))
    }
}
