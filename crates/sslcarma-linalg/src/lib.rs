#![doc = include_str!("../README.md")]

pub mod dense;
mod fixed;
mod lyapunov;

pub use dense::dot;
pub use fixed::{MAX_SIZE, Matrix, Vector};
pub use lyapunov::solve_lyapunov;
