//! The parameters of a fit, whatever loss is minimised.
//!
//! A point travels from the optimiser's box through `coordinates` to the vector θ of `layout`, and through
//! `family` to a model. `id` names the entries of θ, and `estimate` holds what a fit says of each.

mod coordinates;
mod estimate;
mod factors;
mod family;
mod id;
mod layout;

pub(crate) use coordinates::{Coordinates, RateScale};
pub use estimate::{Interval, Parameter};
pub use family::Mean;
pub(crate) use family::{Family, Form};
pub use id::ParameterId;
pub(crate) use layout::Layout;
