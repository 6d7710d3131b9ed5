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
mod macros;
mod measure;
mod options;
mod prices;
mod read;
mod realized;
mod seasonal;
mod series;
mod source;
mod summary;
mod table;
mod time;
mod trading;

pub use cell::{DateOrder, Decimal};
pub use error::{Error, ErrorKind, Result};
pub use events::{Event, Events};
/// The date and time library whose types this crate uses.
pub use jiff;
pub use listed::ListedForecast;
pub use measure::Measure;
pub use options::{Grid, Measured, RvOptions, Stamp};
pub use prices::{Columns, PriceArrays, PriceFormat, RowOrder, TimeFormat};
pub use realized::RealizedSeries;
pub use seasonal::Seasonality;
pub use series::{Clock, Observations, Series, SeriesReader};
pub use source::Source;
pub use sslcarma_advice::{Message, Remedy, Warning, WarningCode, as_flag};
pub use summary::{Choice, Finding, Flaw, InputSummary, Summary};
pub use table::{Delimiter, Encoding, TableFormat};
pub use time::Span;
pub use trading::{Calendar, ExchangeCalendar, Market, Session, SlotTime, TradingDay, Zone};
