#![doc = include_str!("../README.md")]

pub mod chart;
mod error;
pub mod number;
mod study;

pub use error::Error;
pub use study::StudyReport;
