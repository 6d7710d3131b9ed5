#![doc = include_str!("../README.md")]

mod analysis;
mod page;
mod series;
mod synthetic;

pub use analysis::{Analysis, Analyzer};
pub use series::{FitPage, Series, SeriesFilter, SeriesFit, Stamp};
pub use sslcarma_figures::{Error, StudyReport};
pub use synthetic::SyntheticPrices;
pub use {carma_statespace, ls_estimation, rv_data, rv_forecast};
