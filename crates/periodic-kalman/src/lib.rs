#![doc = include_str!("../README.md")]

#[cfg(feature = "carma")]
mod carma;
mod dense;
mod error;
mod fast;
mod filter;
mod gradient;
mod likelihood;
mod smoother;
mod state;
mod steady;
mod system;

#[cfg(feature = "carma")]
pub use carma::{Increments, driver_increments};
pub use error::Error;
pub use filter::Filtered;
pub use gradient::{Gradient, Loss};
pub use likelihood::Likelihood;
pub use smoother::Smoothed;
pub use state::{Prediction, State};
pub use steady::SteadyState;
pub use system::{Slot, System};
