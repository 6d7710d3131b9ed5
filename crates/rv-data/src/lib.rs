// The first definition of a link wins, so these replace the README's links to docs.rs.
//! [`RvOptions`]: RvOptions
//! [`Summary`]: Summary
//! [`PriceFormat`]: PriceFormat
//! [`TableFormat`]: TableFormat
//! [`PriceArrays`]: PriceArrays
//! [`SeriesReader`]: SeriesReader
//! [`RealizedSeries`]: RealizedSeries
//! [`Seasonality`]: Seasonality
//! [`Calendar`]: Calendar
//! [`ExchangeCalendar`]: ExchangeCalendar
//! [`Message`]: Message
//! [`Warning`]: Warning
//! [`Session`]: Session
//! [`Measure`]: Measure
//! [`Market`]: Market
#![doc = include_str!("../README.md")]

mod bars;
mod cell;
mod dated;
mod error;
mod events;
mod limits;
mod listed;
mod measure;
mod message;
mod options;
mod prices;
mod read;
mod realized;
mod seasonal;
mod series;
mod setters;
mod source;
mod summary;
mod table;
mod time;
mod trading;
mod warning;
mod words;

pub use cell::{DateOrder, Decimal};
pub use error::{Error, ErrorKind, Result};
pub use events::{Event, Events};
/// The date and time library whose types this crate uses.
pub use jiff;
pub use listed::ListedForecast;
pub use measure::Measure;
pub use message::{Message, Remedy, as_flag};
pub use options::{Grid, Measured, RvOptions, Stamp};
pub use prices::{Columns, PriceArrays, PriceFormat, RowOrder, TimeFormat};
pub use realized::RealizedSeries;
pub use seasonal::Seasonality;
pub use series::{Clock, Observations, Series, SeriesReader};
pub use source::Source;
pub use summary::{Choice, Finding, Flaw, InputSummary, Summary};
pub use table::{Delimiter, Encoding, TableFormat};
pub use time::Span;
pub use trading::{Calendar, ExchangeCalendar, Market, Session, SlotTime, TradingDay, Zone};
pub use warning::{Warning, WarningCode};
