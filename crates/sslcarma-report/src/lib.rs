//! Tables, figures and the HTML report of sslcarma.

mod error;
mod figure;
mod number;
mod study;

pub use error::Error;
pub use study::StudyReport;
