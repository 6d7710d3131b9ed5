//! [`Carma`]: Carma
//! [`Carma::kernel`]: Carma::kernel
//! [`Carma::modes`]: Carma::modes
//! [`Model`]: Model
//! [`Model::new`]: Model::new
//! [`Model::sampled_at`]: Model::sampled_at
//! [`Model::simulation`]: Model::simulation
//! [`Model::weak_arma`]: Model::weak_arma
//! [`Sampled`]: Sampled
//! [`Sampled::pull_back`]: Sampled::pull_back
//!
// The links above come first, so that rustdoc prefers them to the README's addresses.
#![doc = include_str!("../README.md")]

mod additions;
mod band;
mod carma;
mod component;
mod describe;
mod error;
mod flow;
mod gradient;
mod harmonics;
mod kernel;
mod model;
mod model_file;
mod observation;
mod polynomial;
mod response;
mod sampled;
mod schedule;
mod shocks;
mod simulate;
mod transform;
mod weak_arma;
mod zeros;

pub use band::{Band, MAX_BANDS};
pub use carma::{Carma, Mode};
pub use component::{Component, MAX_COMPONENTS, MAX_SEASON_HARMONICS, StatePair};
pub use describe::{Description, Kernel, Spectrum};
pub use error::Error;
pub use gradient::{ParameterGradient, SystemGradient};
pub use harmonics::{Cycle, Harmonics, MAX_HARMONICS};
pub use model::Model;
pub use model_file::{Regressor, StoredClock, StoredColumns};
pub use num_complex::Complex64;
pub use observation::{NoiseLaw, Sampling};
pub use polynomial::MAX_ORDER;
pub use sampled::Sampled;
pub use schedule::{MAX_SLOTS, Schedule};
pub use semilevy_process;
pub use simulate::Simulation;
pub use transform::Transform;
pub use weak_arma::WeakArma;
pub use zeros::ZeroSlots;
