//! The parameters of a fit, whatever loss is minimised.
//!
//! A point travels from the optimiser's box through `coordinates` to the vector θ of `layout`, and through
//! `level`, `form` and `family` to a model. `id` names the entries of θ, and `estimate` holds what a fit says of each.

mod coordinates;
mod estimate;
mod factors;
mod family;
mod form;
mod id;
mod layout;
mod level;

pub(crate) use coordinates::{Coordinates, RateScale};
pub use estimate::{Interval, Parameter};
pub(crate) use family::Family;
pub use form::Mean;
pub(crate) use form::{Form, ProcessGradient};
pub use id::ParameterId;
pub(crate) use layout::Layout;
pub(crate) use level::HIGH_LEVEL;
