#![doc = include_str!("../README.md")]

pub mod dense;
pub mod dual;
mod fixed;
mod lyapunov;
pub mod stats;

pub use dense::dot;
pub use fixed::{MAX_SIZE, Matrix, Vector};
pub use lyapunov::solve_lyapunov;
