#![doc = include_str!("../README.md")]

mod analysis;
mod error;
mod figure;
mod number;
mod page;
mod study;
mod synthetic;

pub use analysis::{Analysis, Analyzer};
pub use error::Error;
pub use study::StudyReport;
pub use synthetic::SyntheticPrices;
pub use {carma_statespace, ls_estimation, rv_data, rv_forecast};
