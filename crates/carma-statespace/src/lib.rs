#![doc = include_str!("../README.md")]

mod carma;
mod error;
mod flow;
mod gradient;
mod kernel;
mod matrix;
mod model;
mod model_file;
mod polynomial;
mod response;
mod sampled;
mod schedule;
mod simulate;
mod weak_arma;

pub use carma::{Carma, MAX_ORDER, Mode};
pub use error::Error;
pub use gradient::{ParameterGradient, SystemGradient};
pub use model::Model;
pub use num_complex::Complex64;
pub use sampled::Sampled;
pub use schedule::{MAX_SLOTS, Schedule};
pub use semilevy_process;
pub use simulate::Simulation;
pub use weak_arma::WeakArma;
