#![doc = include_str!("../README.md")]

pub mod dense;
pub mod dual;
mod fixed;
#[cfg(feature = "toeplitz")]
mod fourier;
mod lyapunov;
pub mod stats;
#[cfg(feature = "toeplitz")]
pub mod toeplitz;

pub use dense::dot;
pub use fixed::{MAX_SIZE, Matrix, Vector};
pub use lyapunov::solve_lyapunov;
