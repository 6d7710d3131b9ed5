#![doc = include_str!("../README.md")]

mod filter;
mod fit;
mod series;

pub use filter::{SeriesFilter, Stamp};
pub use fit::SeriesFit;
pub use series::{Series, clock_of};
pub use {ls_estimation, timed_table};
