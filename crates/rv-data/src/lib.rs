//! Intraday realized variance from the price files that vendors export.

mod error;
mod realized;
mod seasonal;
mod series;
mod slot_time;
mod source;

pub use error::{Error, ErrorKind, Result};
/// The date and time library whose types this crate uses.
pub use jiff;
pub use realized::RealizedSeries;
pub use seasonal::Seasonality;
pub use series::{Series, SeriesReader};
pub use slot_time::SlotTime;
pub use source::Source;
