#![doc = include_str!("../README.md")]

mod by_key;
mod evaluate;
mod filter;
mod fit;
mod forecast;
mod output;
mod parallel;
mod period;
mod request;
mod scores;
mod series;
mod set;
mod steps;
mod summary;
mod table;

#[doc(hidden)]
pub use by_key::Row;
pub use by_key::{ByKey, Outcome};
pub use evaluate::{Evaluation, Origin};
pub use filter::{SeriesFilter, Stamp};
pub use fit::SeriesFit;
pub use forecast::Forecast;
pub use period::{DatedComponents, Period};
pub use request::SeriesRequest;
pub use scores::Scores;
pub use series::{Series, clock_of};
pub use set::SeriesSet;
pub use summary::FitSummary;
pub use table::Table;
pub use {ls_estimation, timed_table};
