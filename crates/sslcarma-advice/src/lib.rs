#![doc = include_str!("../README.md")]

mod message;
mod warning;
#[doc(hidden)]
pub mod words;

pub use message::{Message, Remedy, as_flag};
pub use warning::{Warning, WarningCode};
