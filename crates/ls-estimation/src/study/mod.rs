//! Fitting many simulated paths: Monte Carlo studies and the parametric bootstrap.

mod bootstrap;
mod monte_carlo;
mod replication;
mod statistics;

pub use bootstrap::{Bootstrap, BootstrapSummary};
pub use monte_carlo::Study;
pub use replication::Replication;
pub use statistics::{MethodSummary, Statistics, StudySummary};
