//! The flags that name a market's calendar.

use std::path::PathBuf;

use rv_data::{ExchangeCalendar, Market, RealizedSeries};

use crate::output;

#[derive(clap::Args)]
pub(crate) struct CalendarArgs {
    /// The market: nyse, lse, xetra or euronext, with their holidays; or tokyo, hong-kong, shanghai, nse, fx or crypto
    #[arg(long, value_name = "NAME")]
    pub(crate) market: Option<Market>,
    /// Holidays and early closes, as CSV date,close with an empty close for a holiday
    #[arg(long, value_name = "FILE")]
    calendar: Option<PathBuf>,
}

impl CalendarArgs {
    pub(crate) fn read(&self) -> rv_data::Result<Option<ExchangeCalendar>> {
        ExchangeCalendar::of(self.market, self.calendar.as_ref())
    }
}

/// The series within a calendar. What that changes is said on standard error.
pub(crate) fn within(series: RealizedSeries, calendar: Option<&ExchangeCalendar>) -> RealizedSeries {
    let Some((series, account)) = calendar.map(|calendar| series.within(calendar)) else { return series };
    for entry in account {
        output::note(format_args!(
            "{}: {}",
            if entry.code.is_note() { "note" } else { "warning" },
            entry.message
        ));
    }
    series
}
