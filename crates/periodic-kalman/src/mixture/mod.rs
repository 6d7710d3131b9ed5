//! A filter that knows that the shocks are jumps: a Gaussian-sum filter (Alspach and Sorenson, 1972).
//!
//! A step's shock is U = Σ J_k g(u_k), where g(u) = exp(Au)e and u_k is a jump's age. With no jump it is exactly 0.
//! Otherwise `totals` describes S = Σ J_k by a mixture of narrow Gaussian nodes. `filter` makes one Kalman update for each
//! node, and collapses them to two components: the step had no jump, or had some.

mod component;
mod filter;
mod forecast;
mod relative;
mod stream;
mod tables;
mod totals;

pub use filter::{Filter, Step};
pub(crate) use forecast::forecast_quantiles;
pub use stream::JumpFilter;
pub use tables::{Tables, check_model};
pub use totals::Totals;
