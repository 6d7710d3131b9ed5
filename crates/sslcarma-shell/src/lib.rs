#![doc = include_str!("../README.md")]
// The printing macros panic when a stream is closed or full. `output` does not.
#![warn(clippy::print_stderr, clippy::print_stdout)]

mod draft;
pub mod input;
pub mod montecarlo;
pub mod output;
