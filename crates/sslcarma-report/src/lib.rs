#![doc = include_str!("../README.md")]

mod analysis;
mod fit_view;
mod page;
mod series;
mod synthetic;

pub use analysis::{Analysis, Analyzer};
pub use dated_fit::{SeriesFilter, Stamp};
pub use fit_view::FitPage;
pub use page::{Analyses, BookPage};
pub use series::{Series, SeriesFit};
pub use sslcarma_figures::{Error, StudyReport};
pub use synthetic::SyntheticPrices;
pub use {carma_statespace, ls_estimation, rv_data, rv_forecast};
