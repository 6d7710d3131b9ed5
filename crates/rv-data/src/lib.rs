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

mod actions;
mod bars;
mod by_symbol;
mod events;
mod jumps;
mod measure;
mod noise;
mod options;
mod prices;
mod read;
mod realized;
mod seasonal;
mod series;
mod span;
mod summary;
mod symbols;
mod trading;
mod weights;

pub use actions::Actions;
pub use by_symbol::BySymbol;
pub use events::{Event, Events};
/// The date and time library whose types this crate uses.
pub use jiff;
pub use jumps::{Jump, Jumps};
pub use listed_forecasts::ListedForecast;
pub use measure::Measure;
pub use noise::Scales;
pub use options::{Grid, Measured, RvOptions, Stamp};
pub use prices::{Columns, PriceArrays, PriceFormat, RowOrder, TimeFormat};
pub use realized::RealizedSeries;
pub use seasonal::Seasonality;
pub use series::SeriesReader;
pub use span::Span;
pub use sslcarma_advice::{Message, Remedy, Warning, WarningCode, as_flag};
pub use summary::{Choice, Finding, Flaw, InputSummary, SignaturePoint, Summary};
pub use symbols::By;
pub use timed_table::{
    Clock, DateOrder, Decimal, Delimiter, Encoding, Error, ErrorKind, Observations, Result, Series, Source,
    TableFormat, Zone,
};
pub use trading::{Calendar, ExchangeCalendar, Market, Session, SlotTime, TradingDay};
pub use weights::read_weights;
