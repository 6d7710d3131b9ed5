//! What a group of parameters tells the rest of a fit.

use super::belief::Belief;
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

    /// What is assumed of them beside components, where the likelihood alone cannot tell one part of a model from another.
    fn priors(&self, _sizes: &Sizes<'_>) -> Vec<Prior> {
        Vec::new()
    }

    /// The default prior of its parameter number `k` in a posterior.
    fn belief(&self, k: usize, setting: &Setting<'_>) -> Belief {
        setting.usual_belief(self, k)
    }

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
    /// Whether the likelihood integrates it out. A search then holds it at 0.
    pub is_integrated: bool,
}

impl Entry {
    pub fn new(id: ParameterId, support: Support) -> Self {
        Self { id, support, held: None, needs_profile: support != Support::Real, is_integrated: false }
    }
}

/// A weak prior: ln(θ/median)/spread has Student's law with 4 degrees of freedom, whose tails give way to clear evidence.
pub(crate) struct Prior {
    /// The block's parameter θ.
    pub entry: usize,
    /// Another of its parameters, and a power of that, by which θ is first divided.
    pub over: Option<(usize, f64)>,
    pub median: f64,
    pub spread: f64,
}

impl Prior {
    pub fn new(entry: usize, median: f64, spread: f64) -> Self {
        Self { entry, over: None, median, spread }
    }

    /// Minus its log density, up to a constant. It adds its gradient in the block's `own` parameters.
    pub fn penalty(&self, own: &[f64], gradient: &mut [f64]) -> f64 {
        let powers =
            || [(self.entry, 1.0)].into_iter().chain(self.over.map(|(other, power)| (other, -power)));
        let deviate =
            (powers().map(|(k, power)| power * own[k].ln()).sum::<f64>() - self.median.ln()) / self.spread;
        powers().for_each(|(k, power)| {
            gradient[k] += 5.0 * deviate / (4.0 + deviate * deviate) * power / (self.spread * own[k])
        });
        2.5 * (deviate * deviate / 4.0).ln_1p()
    }
}

/// What a block's beliefs may depend on.
pub(crate) struct Setting<'a> {
    pub sizes: &'a Sizes<'a>,
    /// The usual size of each of the block's parameters.
    pub typical: &'a [f64],
    /// Whether the jumps have a second moment of 1, so that the rates are the driver's variances.
    pub rates_are_variances: bool,
}

impl Setting<'_> {
    /// The block's own [`Prior`] if it has one, and otherwise a wide law about the parameter's usual size.
    pub fn usual_belief(&self, block: &(impl Block + ?Sized), k: usize) -> Belief {
        match block.priors(self.sizes).into_iter().find(|prior| prior.entry == k) {
            Some(Prior { over, median, spread, .. }) => Belief::Size { median, spread, over },
            None if block.entries()[k].support == Support::Real => Belief::signed(self.typical[k]),
            None => Belief::size(self.typical[k], 2.5),
        }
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
    /// The same, with the mean integrated out. A model with components is fitted so.
    Restricted,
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
    /// p - q, which sets the unit of the driver's variance.
    pub relative_degree: usize,
    /// Whether components take what is slow.
    pub has_components: bool,
}
