//! What a group of parameters tells the rest of a fit.

use super::chart::Chart;
use super::id::ParameterId;
use crate::sample::Centred;

/// Parameters that belong together. A block knows no other block, nor its own place in θ.
pub(crate) trait Block {
    /// Its parameters.
    fn entries(&self) -> Vec<Entry>;

    /// Where they start, unless the search has a better guess.
    fn start(&self, _centred: &Centred) -> Vec<f64> {
        vec![0.0; self.entries().len()]
    }

    /// The usual size of each, judged from their `own` values.
    fn typical(&self, own: &[f64], _sizes: &Sizes<'_>) -> Vec<f64> {
        own.to_vec()
    }

    /// The coordinate of its parameter number `k`, which has this `typical` size.
    fn chart(&self, k: usize, typical: f64, sizes: &Sizes<'_>) -> Chart;

    /// Better coordinates for all its parameters together, for when none is held.
    fn joint_chart(&self, _own: &[f64], _sizes: &Sizes<'_>) -> Option<Chart> {
        None
    }
}

/// One parameter of a block.
pub(crate) struct Entry {
    pub id: ParameterId,
    pub support: Support,
    /// Its value, if it is not estimated.
    pub held: Option<f64>,
    /// Whether the likelihood can be far from quadratic in it, so that a wide interval must come from its profile.
    pub needs_profile: bool,
}

impl Entry {
    pub fn new(id: ParameterId, support: Support) -> Self {
        Self { id, support, held: None, needs_profile: support != Support::Real }
    }
}

/// The values that an estimate can take.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Support {
    Positive,
    NonNegative,
    Real,
}

/// What a loss sees of a model.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Criterion {
    /// The predictions alone. They depend on the rates only through the filter's gains, and so weakly.
    Squares,
    /// The predictions and their variances.
    Moments,
    /// The jumps themselves.
    Jumps,
}

/// What a block measures its parameters by.
pub(crate) struct Sizes<'a> {
    pub centred: &'a Centred,
    pub criterion: Criterion,
    /// Whether a common factor on the rates leaves the loss as it is.
    pub only_ratios: bool,
    /// The expected jumps per unit of time.
    pub intensity: f64,
}
