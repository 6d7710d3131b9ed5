#![doc = include_str!("../README.md")]

mod error;
mod macros;
mod part;
mod series;
mod source;

// The parts from which sslcarma's other readers are built. They may change in any version.
#[doc(hidden)]
pub mod cell;
#[doc(hidden)]
pub mod keys;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod list;
#[doc(hidden)]
pub mod names;
#[doc(hidden)]
pub mod stamp;
#[doc(hidden)]
pub mod table;
#[doc(hidden)]
pub mod time;
#[doc(hidden)]
pub mod zone;

pub use cell::{DateOrder, Decimal};
pub use error::{Error, ErrorKind, Result};
#[doc(hidden)]
pub use series::Piece;
pub use series::{Clock, ColumnNames, Observations, Series, SeriesReader};
pub use source::Source;
#[doc(hidden)]
pub use source::no_scratch;
pub use sslcarma_advice::{Message, Remedy, Warning, WarningCode};
pub use table::{Delimiter, Encoding, TableFormat};
pub use zone::Zone;
