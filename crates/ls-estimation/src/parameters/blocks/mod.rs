//! The blocks of parameters. A new one gets a file here, and a place in the spec.

mod bands;
mod component;
mod dynamics;
mod intensity;
mod jumps;
mod mean;
mod noise;

pub(crate) use bands::Bands;
pub use component::ComponentKind;
pub(crate) use component::{ComponentBlock, LONGEST, Term};
pub(crate) use dynamics::{Autoregression, MovingAverage};
pub(crate) use intensity::{Intensity, Waves};
pub(crate) use jumps::JumpSizes;
pub use mean::Mean;
pub(crate) use mean::Regressors;
pub(crate) use noise::Noise;
