#![doc = include_str!("../README.md")]

mod compound;
mod error;
mod jumps;
mod partition;
mod poisson;

pub use compound::{CompoundPoisson, Jump, Path};
pub use error::Error;
pub use jumps::{Exponential, Gamma, JumpLaw, Jumps, LogNormal, Normal};
pub use partition::{Overlap, Partition};
pub use poisson::PeriodicPoisson;
