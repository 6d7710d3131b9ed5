//! The parameters of a fit, whatever loss is minimised.
//!
//! Each of the `blocks` owns a few parameters, and the `spec` lists them one after another as the vector θ. A `problem` lays
//! a spec over a sample. A point of the optimiser's box reaches θ through `coordinates`, which has a `chart` for each block.
//! `id` names the entries of θ, and `estimate` holds what a fit says of each. A posterior moves in an unbounded `space` instead,
//! where each parameter has its block's `belief` or a user's `law`.

mod belief;
mod block;
mod blocks;
mod chart;
mod coordinates;
mod estimate;
mod factors;
mod id;
mod law;
mod level;
mod problem;
mod process;
mod space;
mod spec;

pub(crate) use block::{Block, Criterion, Support};
pub(crate) use blocks::{
    Autoregression, Bands, ComponentBlock, Intensity, JumpSizes, LONGEST, MovingAverage, Noise, Regressors,
    Term, Waves,
};
pub use blocks::{ComponentKind, Mean};
pub(crate) use chart::LINEAR_BELOW;
pub(crate) use coordinates::Coordinates;
pub use estimate::{Interval, Parameter};
pub use id::ParameterId;
pub use law::Law;
pub(crate) use level::{HIGH_LEVEL, Level};
pub(crate) use problem::Problem;
pub(crate) use process::ProcessGradient;
pub(crate) use space::Space;
pub(crate) use spec::{Blocks, ModelSpec};
