//! A process with components: a [`System`](crate::System), plus levels, trends and seasons.
//!
//! A season may have hundreds of harmonics, so the dense filter's d³ a step is too slow. Here a step costs d².
//!
//! - `sum`: the state equations of the whole, and the filter.
//! - `adjoint`: the pass backwards, which `smooth` and `score` share.
//! - `regression`: generalised least squares for the mean.
//! - `score`: the restricted likelihood and its gradient, at any times.
//! - `stationary`: the same from the autocovariances, for a stationary process on a grid. Its cost does not depend on d.

mod adjoint;
mod regression;
mod score;
mod smooth;
mod stationary;
mod sum;

pub use regression::{ComponentGradient, Restricted};
pub use stationary::restricted_on_grid;
pub use sum::Sum;
