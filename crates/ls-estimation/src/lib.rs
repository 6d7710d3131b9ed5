#![doc = include_str!("../README.md")]

mod diagnostics;
#[doc(hidden)]
pub mod dual;
mod error;
mod estimator;
mod fit;
mod inference;
mod moments;
mod optimize;
mod pathwise;
mod period;
mod regression;
mod scout;
mod search;
mod select;
mod study;
mod summary;

pub use carma_statespace;
pub use diagnostics::{Diagnostics, Test, periodic_correlation_test, portmanteau_test};
pub use error::Error;
pub use estimator::{Estimator, Mean, Method};
pub use fit::{Fit, Interval, Parameter, Status};
pub use moments::{autocorrelation, periodic_autocorrelation, periodic_mean};
pub use optimize::{Minimum, minimize};
pub use period::suggest_period;
pub use select::{Candidate, Selection, Selector};
pub use study::{Bootstrap, BootstrapSummary, MethodSummary, Replication, Statistics, Study, StudySummary};
