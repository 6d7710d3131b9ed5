//! [`CompoundPoisson`]: CompoundPoisson
//! [`CompoundPoisson::jumps`]: CompoundPoisson::jumps
//! [`Exponential`]: Exponential
//! [`Gamma`]: Gamma
//! [`InfiniteActivity`]: InfiniteActivity
//! [`JumpLaw`]: JumpLaw
//! [`Jumps`]: Jumps
//! [`LogNormal`]: LogNormal
//! [`Normal`]: Normal
//! [`Partition`]: Partition
//! [`PeriodicPoisson`]: PeriodicPoisson
//!
// The links above come first, so that rustdoc prefers them to the README's addresses.
#![doc = include_str!("../README.md")]

mod compound;
mod error;
mod jumps;
mod kind;
mod laws;
mod levy;
mod partition;
mod poisson;

pub use compound::{CompoundPoisson, Jump, Path};
pub use error::Error;
pub use jumps::Jumps;
pub use kind::DriverKind;
pub use laws::{Constant, Exponential, Gamma, JumpLaw, LogNormal, Normal};
pub use levy::InfiniteActivity;
pub use partition::{Overlap, Partition};
pub use poisson::PeriodicPoisson;
pub use rand;
