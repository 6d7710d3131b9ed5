//! The data, and what can be said of them without a model.

mod centred;
mod moments;
mod period;
mod periodogram;
mod waves;

pub(crate) use centred::{Centred, Season};
pub use moments::{autocorrelation, periodic_autocorrelation, periodic_mean};
pub(crate) use moments::{count_present, standardize};
pub(crate) use period::find_period;
pub use period::suggest_period;
pub use periodic_kalman::Sample;
pub(crate) use periodic_kalman::internal::regression_terms;
pub(crate) use periodogram::Periodogram;
pub(crate) use waves::Waves;
