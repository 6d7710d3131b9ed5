//! [`Slot`]: Slot
//! [`State`]: State
//! [`System`]: System
//! [`System::filter`]: System::filter
//! [`System::gradient`]: System::gradient
//! [`System::likelihood`]: System::likelihood
//! [`System::smooth`]: System::smooth
//! [`System::stationary`]: System::stationary
//! [`System::steady_state`]: System::steady_state
//! [`System::update`]: System::update
//!
// The links above come first, so that rustdoc prefers them to the README's addresses.
#![doc = include_str!("../README.md")]

#[cfg(feature = "carma")]
mod carma;
#[cfg(feature = "carma")]
mod components;
mod conditional;
mod error;
mod fast;
mod filter;
mod gradient;
#[cfg(feature = "carma")]
mod grid;
mod lanes;
mod likelihood;
#[cfg(feature = "carma")]
mod mixture;
#[cfg(feature = "carma")]
mod modal;
#[cfg(feature = "carma")]
mod progress;
#[cfg(feature = "carma")]
mod random;
#[cfg(feature = "carma")]
mod request;
#[cfg(feature = "carma")]
mod sample;
mod smoother;
mod state;
mod steady;
mod system;

pub use error::Error;
pub use filter::Filtered;
pub use gradient::{Gradient, Loss};
pub use likelihood::Likelihood;
pub use smoother::Smoothed;
pub use state::{Prediction, State};
pub use steady::SteadyState;
pub use system::{Slot, System};
#[cfg(feature = "carma")]
pub use {
    carma::{Increments, driver_increments},
    carma_statespace,
    mixture::JumpFilter,
    modal::{ModalGradient, modal_gradient, model_likelihood},
    request::{FilterKind, FilterReport, FilterRequest, SmoothedComponent},
    sample::Sample,
};

/// What `ls-estimation` builds on. It may change in any release.
#[cfg(feature = "carma")]
#[doc(hidden)]
pub mod internal {
    pub use crate::components::{ComponentGradient, Restricted, Sum, restricted_on_grid};
    pub use crate::grid::{Grid, ROUNDED};
    pub use crate::mixture::{Filter, Step, Tables, Totals, check_model};
    pub use crate::modal::{IntegratedMean, modal_restricted};
    pub use crate::progress::Progress;
    pub use crate::random::generator;
    pub use crate::request::{innovations, medians_from};
    pub use crate::sample::regression_terms;
}
