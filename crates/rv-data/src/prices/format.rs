//! Overrides for the guesses about a price file.

use std::str::FromStr;

use jiff::civil::Date;
use sslcarma_advice::words::{list, quoted};
use timed_table::stamp::Style;
use timed_table::table::SERIAL_ORIGINS;
use timed_table::{DateOrder, Error, Result, TableFormat, named, setters};

/// How a price file is written. Whatever is not set is worked out from the file.
#[derive(Clone, Debug, Default)]
pub struct PriceFormat {
    pub(crate) table: TableFormat,
    pub(super) columns: Columns,
    pub(super) date_order: Option<DateOrder>,
    pub(super) time_format: Option<TimeFormat>,
    pub(super) row_order: Option<RowOrder>,
    pub(crate) symbol: Option<String>,
    pub(super) date: Option<Date>,
    pub(super) conditions: Option<String>,
    pub(super) exchanges: Option<String>,
}

impl PriceFormat {
    /// A format with everything left to be worked out.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        /// The delimiter, decimal mark, encoding, sheet and header.
        table: TableFormat,
        /// The order of day, month and year in dates that do not show it.
        date_order: impl Into<Option<DateOrder>>,
        /// How the stamps are written.
        time_format: impl Into<Option<TimeFormat>>,
        /// Which way the rows run. It decides which of two rows with one stamp is the later.
        row_order: impl Into<Option<RowOrder>>,
        /// The instrument to read from a file that holds several. Case does not matter.
        symbol: impl Into<Option<String>>,
        /// The date of rows that hold only times of day. By default it is the one in the file's name.
        date: impl Into<Option<Date>>,
        /// The sale conditions to keep, as in `@,F,I`, or `all`. A trade stays if each of its codes is listed.
        ///
        /// By default the codes of the US consolidated tape are known, and trades off the market's price are left out.
        conditions: impl Into<Option<String>>,
        /// The exchanges to keep, as the file names them, with commas between them. By default all are kept.
        exchanges: impl Into<Option<String>>,
    }

    /// Which column holds what.
    pub fn columns(self, columns: impl Into<Option<Columns>>) -> Self {
        Self { columns: columns.into().unwrap_or_default(), ..self }
    }
}

/// Which way the rows of a file run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowOrder {
    /// Time increases down the file.
    OldestFirst,
    /// Time decreases down the file.
    NewestFirst,
}

named!(RowOrder, "an order of rows", { OldestFirst => "oldest-first", NewestFirst => "newest-first" });

/// Assignments of columns, written as `time=2,close=Last,open=none`.
///
/// The keys are `date`, `time`, `open`, `high`, `low`, `close`, `bid`, `ask`, `symbol`, `contract`, `condition`,
/// `correction` and `exchange`. A value is a column's
/// name, its number from 1, or `none`. Keys that are left out are still worked out from the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Columns(Vec<(&'static str, String)>);

impl Columns {
    pub(super) fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().rfind(|entry| entry.0 == key).map(|entry| entry.1.as_str())
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        const KEYS: [&str; 13] = [
            "date",
            "time",
            "open",
            "high",
            "low",
            "close",
            "bid",
            "ask",
            "symbol",
            "contract",
            "condition",
            "correction",
            "exchange",
        ];
        let entry = |part: &str| {
            let (key, value) = part.split_once('=').unwrap_or((part, ""));
            let key = if key.trim().eq_ignore_ascii_case("price") { "close" } else { key.trim() };
            match KEYS.into_iter().find(|known| known.eq_ignore_ascii_case(key)) {
                Some(key) if !value.trim().is_empty() => Ok((key, value.trim().to_owned())),
                _ => Err(Error::options(format!(
                    "{} does not assign a column; write time=1,close=Last with the keys {}",
                    quoted(part),
                    list(KEYS, "and"),
                ))),
            }
        };
        text.split(',').map(entry).collect::<Result<_>>().map(Self)
    }
}

/// How stamps are written.
///
/// It is parsed from `epoch-s`, `epoch-ms`, `epoch-us`, `epoch-ns`, `serial` (spreadsheet days since 1900),
/// `serial-1904`, `compact` (`YYYYMMDDHHMMSS`), or a `strftime` pattern such as `%d|%m|%Y %Hh%M`. A pattern
/// sees separate date and time columns joined by a space.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TimeFormat(pub(super) Style);

impl FromStr for TimeFormat {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self(match text {
            "epoch-s" => Style::Epoch(Some(1_000_000_000)),
            "epoch-ms" => Style::Epoch(Some(1_000_000)),
            "epoch-us" => Style::Epoch(Some(1_000)),
            "epoch-ns" => Style::Epoch(Some(1)),
            "serial" => Style::Serial(SERIAL_ORIGINS[0]),
            "serial-1904" => Style::Serial(SERIAL_ORIGINS[1]),
            "compact" => Style::Compact,
            _ if text.contains('%') => Style::Pattern(text.to_owned()),
            _ => {
                return Err(Error::options(format!(
                    "{} is not a time format; use epoch-s, epoch-ms, epoch-us, epoch-ns, serial, serial-1904, \
                     compact or a pattern such as \"%d/%m/%Y %H:%M\"",
                    quoted(text)
                )));
            }
        }))
    }
}
