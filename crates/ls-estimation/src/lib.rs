//! [`Bootstrap`]: Bootstrap
//! [`Estimator`]: Estimator
//! [`Estimator::fit_at`]: Estimator::fit_at
//! [`FilterRequest`]: FilterRequest
//! [`Fit::diagnostics`]: Fit::diagnostics
//! [`FitRequest`]: FitRequest
//! [`Job`]: Job
//! [`Method::FullLikelihood`]: Method::FullLikelihood
//! [`Sample`]: Sample
//! [`Selector`]: Selector
//! [`Study`]: Study
//! [`Warning`]: Warning
//! [`autocorrelation`]: autocorrelation
//! [`periodic_autocorrelation`]: periodic_autocorrelation
//! [`periodic_correlation_test`]: periodic_correlation_test
//! [`periodic_mean`]: periodic_mean
//! [`portmanteau_test`]: portmanteau_test
//! [`suggest_period`]: suggest_period
//!
// The links above come first, so that rustdoc prefers them to the README's addresses.
#![doc = include_str!("../README.md")]

// The modules stand in layers, from the bottom up. Each uses only those of its own layer or an earlier one, and
// no two use each other. A test in the workspace's `tests` folder holds them to that.

// Tools
mod error;
mod job;
mod paths;
mod regression;
mod remedy;

// The data
mod sample;

// The filter that sees jumps
mod jump_filter;

// What is estimated, and what may be said of it
mod parameters;
mod warning;

// What is minimised
mod objective;

// How it is minimised
mod search;

// How sure the result is
mod inference;

// The methods
mod estimators;

// Filtering, choosing and checking
mod defaults;
mod diagnostics;
mod filtering;
mod naive;
mod placement;
mod plausible;
mod posterior;
mod request;
mod select;
mod stationary;
mod structure;

// Many fits
mod study;

// A whole request
mod choice;
mod report;
mod summary;

pub use carma_statespace;
pub use diagnostics::{Diagnostics, Test, periodic_correlation_test, portmanteau_test};
pub use error::Error;
pub use estimators::{Estimator, Fit, LogDensity, Method, Rival, Status};
pub use filtering::{FilterReport, FilterRequest};
pub use job::{Job, Progress};
pub use jump_filter::JumpFilter;
pub use naive::NaiveCheck;
pub use parameters::{ComponentKind, Interval, Law, Mean, Parameter, ParameterId};
pub use periodic_kalman::SmoothedComponent;
pub use placement::Placement;
#[doc(hidden)]
pub use placement::even_spacing;
pub use posterior::{Marginal, Posterior, PosteriorRequest};
pub use remedy::Remedy;
pub use report::FitReport;
pub use request::{Components, FitRequest, Order, TransformChoice};
pub use sample::{Sample, autocorrelation, periodic_autocorrelation, periodic_mean, suggest_period};
pub use search::{Minimizer, Minimum, minimize};
pub use select::{Candidate, Selection, Selector};
pub use sslcarma_linalg::{dual, stats};
pub use study::{Bootstrap, BootstrapSummary, MethodSummary, Replication, Statistics, Study, StudySummary};
pub use warning::Warning;
