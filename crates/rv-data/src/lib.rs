#![doc = include_str!("../README.md")]

mod bars;
mod cell;
mod error;
mod limits;
mod measure;
mod options;
mod prices;
mod realized;
mod seasonal;
mod series;
mod slot_time;
mod source;
mod summary;
mod table;
mod time;
mod words;

pub use cell::DateOrder;
pub use error::{Error, ErrorKind, Result};
/// The date and time library whose types this crate uses.
pub use jiff;
pub use measure::Measure;
pub use options::{Grid, Measured, RvOptions, Stamp};
pub use prices::{Columns, PriceArrays, PriceFormat, RowOrder, TimeFormat};
pub use realized::RealizedSeries;
pub use seasonal::Seasonality;
pub use series::{Series, SeriesReader};
pub use slot_time::SlotTime;
pub use source::Source;
pub use summary::{Choice, Finding, Flaw, InputSummary, Summary};
pub use table::{Decimal, Delimiter, Encoding, TableFormat};
pub use time::{Market, Session, Span, Zone};
