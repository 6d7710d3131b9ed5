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
mod conditional;
mod error;
mod fast;
mod filter;
mod gradient;
mod lanes;
mod likelihood;
#[cfg(feature = "carma")]
mod modal;
mod smoother;
mod state;
mod steady;
mod system;

#[cfg(feature = "carma")]
pub use carma::{Increments, driver_increments};
#[cfg(feature = "carma")]
pub use carma_statespace;
pub use error::Error;
pub use filter::Filtered;
pub use gradient::{Gradient, Loss};
pub use likelihood::Likelihood;
#[cfg(feature = "carma")]
pub use modal::{ModalGradient, modal_gradient, model_likelihood};
pub use smoother::Smoothed;
pub use state::{Prediction, State};
pub use steady::SteadyState;
pub use system::{Slot, System};
