//! A level, a trend, a season or a cycle.
//!
//! A season's harmonic j has a variance in proportion to j^-α, so all its harmonics cost one parameter, the `decay` α.
//!
//! A few years of monthly values say little of these parameters, so each has a weak [`Prior`]. Sizes are measured by σ², the
//! variance of a naive one-step error, and times by the typical gap h and the n gaps in the span.

use std::f64::consts::TAU;
use std::fmt;
use std::str::FromStr;

use carma_statespace::Component;
use periodic_kalman::internal::ComponentGradient;
use serde::{Deserialize, Serialize};
use sslcarma_linalg::dot;

use crate::error::Error;
use crate::parameters::block::{Block, Entry, Prior, Sizes, Support};
use crate::parameters::chart::{Axis, Chart, LOG_REACH, Map};
use crate::parameters::id::ParameterId;
use crate::sample::Centred;

/// The shortest timescale, in gaps, and the longest, in spans. Past them a component is noise, or never changes.
const SHORTEST: f64 = 0.3;
pub(crate) const LONGEST: f64 = 1e4;

/// The range of α: from harmonics that are all alike, to a sine wave.
const DECAYS: [f64; 2] = [0.02, 16.0];

/// A kind of component to fit. It prints and parses as `level`, `trend`, `season:STEPS` or `cycle`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ComponentKind {
    /// A level that wanders.
    Level,
    /// A trend whose slope wanders, and fades in forecasts.
    Trend,
    /// A pattern that repeats after this many steps, and may change slowly.
    Season(f64),
    /// A season whose period is estimated.
    Cycle,
}

impl ComponentKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Level => "level",
            Self::Trend => "trend",
            Self::Season(_) => "season",
            Self::Cycle => "cycle",
        }
    }
}

impl fmt::Display for ComponentKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Season(steps) => write!(f, "season:{}", *steps as f32),
            _ => f.write_str(self.name()),
        }
    }
}

impl FromStr for ComponentKind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let season =
            text.trim().strip_prefix("season:").and_then(|steps| steps.trim().parse().ok()).map(Self::Season);
        let named =
            [Self::Level, Self::Trend, Self::Cycle].into_iter().find(|kind| kind.name() == text.trim());
        named.or(season).ok_or_else(|| {
            Error::Settings(format!(
                "there is no component {text:?}; use level, trend, season:PERIOD or cycle"
            ))
        })
    }
}

/// A component of a fit.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Term {
    pub kind: ComponentKind,
    /// Whether it is the second of its kind, and so expected to change within a few steps or periods.
    pub is_brief: bool,
    /// The steps in a season's period, or in the period that a cycle's search starts from.
    pub period: Option<f64>,
}

impl Term {
    /// A term for each kind. A repeated one is brief.
    pub fn list(kinds: &[ComponentKind]) -> Vec<Self> {
        let term = |(k, &kind): (usize, &ComponentKind)| Self {
            kind,
            is_brief: kind != ComponentKind::Cycle && kinds[..k].contains(&kind),
            period: if let ComponentKind::Season(steps) = kind { Some(steps) } else { None },
        };
        kinds.iter().enumerate().map(term).collect()
    }
}

/// A variance, a timescale, a decay if there are several harmonics, and the period of a cycle.
pub(crate) struct ComponentBlock {
    pub term: Term,
    /// What its parameters' names start with.
    pub name: String,
    /// The period, in units of time.
    pub period: f64,
    /// The numbers j of the harmonics that have a variance. A level or a trend has one.
    pub harmonics: Vec<usize>,
    /// The time between two values whose difference shows this component, and no shorter season.
    pub contrast: f64,
}

impl ComponentBlock {
    fn has_decay(&self) -> bool {
        self.harmonics.len() > 1
    }

    fn is_cycle(&self) -> bool {
        self.term.kind == ComponentKind::Cycle
    }

    pub fn len(&self) -> usize {
        2 + usize::from(self.has_decay()) + usize::from(self.is_cycle())
    }

    /// The data fix v/ℓ^this far better than v: it is the variance of a level's steps, or of a trend's slope.
    fn power(&self) -> f64 {
        match self.term.kind {
            ComponentKind::Level => 1.0,
            ComponentKind::Trend if !self.term.is_brief => 2.0,
            _ => 0.0,
        }
    }

    /// Each harmonic's share of the variance.
    fn shares(&self, own: &[f64]) -> Vec<f64> {
        let decay = if self.has_decay() { own[2] } else { 0.0 };
        let weights: Vec<f64> = self.harmonics.iter().map(|&j| (j as f64).powf(-decay)).collect();
        let total: f64 = weights.iter().sum();
        weights.into_iter().map(|weight| weight / total).collect()
    }

    pub fn component(&self, own: &[f64]) -> Component {
        let (variance, timescale) = (own[0], own[1]);
        match self.term.kind {
            ComponentKind::Level => Component::Level { variance, timescale },
            ComponentKind::Trend => Component::Trend { variance, timescale },
            ComponentKind::Season(_) | ComponentKind::Cycle => {
                let mut variances = vec![0.0; self.harmonics[self.harmonics.len() - 1]];
                self.harmonics
                    .iter()
                    .zip(self.shares(own))
                    .for_each(|(j, share)| variances[j - 1] = variance * share);
                Component::Season {
                    period: if self.is_cycle() { own[own.len() - 1] } else { self.period },
                    timescale,
                    variances,
                }
            }
        }
    }

    /// Turns a gradient in the component into the gradient in its `own` parameters.
    pub fn pull_back(&self, own: &[f64], outer: &ComponentGradient) -> Vec<f64> {
        let shares = self.shares(own);
        let weighted: Vec<f64> =
            self.harmonics.iter().zip(&shares).map(|(j, share)| outer.variances[j - 1] * share).collect();
        let in_variance: f64 = weighted.iter().sum();
        // ∂ ln share_j/∂α = Σ_i share_i ln i - ln j
        let logs: Vec<f64> = self.harmonics.iter().map(|&j| (j as f64).ln()).collect();
        let in_decay = own[0] * (in_variance * dot(&shares, &logs) - dot(&weighted, &logs));
        let further = [self.has_decay().then_some(in_decay), self.is_cycle().then_some(outer.period)];
        [in_variance, outer.timescale].into_iter().chain(further.into_iter().flatten()).collect()
    }

    /// For the variance, the timescale and the decay: the median and the spread of its prior.
    fn beliefs(&self, centred: &Centred) -> [(f64, f64); 3] {
        let (shock, gap, span, period) = (centred.shock_variance, centred.gap, centred.span, self.period);
        let length = span / gap / 100.0;
        let (variance, timescale) = match (self.term.kind, self.term.is_brief) {
            (ComponentKind::Level, false) => ((0.2 * shock / gap, 2.5), (2.0 * span, 1.5)),
            (ComponentKind::Level, true) => ((0.1 * shock / gap, 2.5), ((gap * span).sqrt(), 1.5)),
            (ComponentKind::Trend, false) => {
                ((0.005 * shock / gap.powi(2) / length.powf(1.5), 2.0), (90.0 * gap * length.powf(0.75), 1.0))
            }
            (ComponentKind::Trend, true) => ((0.4 * shock, 2.5), (3.0 * gap, 1.0)),
            (ComponentKind::Season(_), false) => ((2.0 * shock, 3.5), (30.0 * period, 1.5)),
            (ComponentKind::Season(_), true) => ((0.4 * shock, 2.5), (2.0 * period, 1.0)),
            (ComponentKind::Cycle, _) => ((shock, 3.5), (span, 3.0)),
        };
        [variance, timescale, (if self.term.is_brief { 2.5 } else { 1.5 }, 0.7)]
    }

    /// The logarithms of the bounds of its parameter number `k`, over the `unit`.
    fn axis(&self, k: usize, unit: f64, centred: &Centred) -> Axis {
        let between = |[low, high]: [f64; 2]| Axis::new(((low / unit).ln(), (high / unit).ln()));
        let axis = match k {
            0 => Axis::new((-LOG_REACH, LOG_REACH)),
            // A season that forgot its shape within a period would only stand in for the process.
            1 if matches!(self.term.kind, ComponentKind::Season(_)) => {
                between([self.period * if self.term.is_brief { 0.5 } else { 2.0 }, LONGEST * centred.span])
            }
            1 => between([SHORTEST * centred.gap, LONGEST * centred.span]),
            2 if self.has_decay() => between(DECAYS),
            // A unit moves the phase by a radian over the span.
            _ => Axis {
                stride: unit / centred.span / TAU,
                ..between([(unit / 2.0).max(2.0 * centred.lattice), 2.0 * unit])
            },
        };
        Axis { governs: [Some(k); 2], ..axis }
    }
}

impl Block for ComponentBlock {
    fn entries(&self) -> Vec<Entry> {
        let parts = [
            Some("variance"),
            Some("timescale"),
            self.has_decay().then_some("decay"),
            self.is_cycle().then_some("period"),
        ];
        let entry = |part: &str| {
            Entry::new(ParameterId::Component(format!("{}_{part}", self.name)), Support::Positive)
        };
        parts.into_iter().flatten().map(entry).collect()
    }

    /// The priors' medians, but with as much variance as the values show.
    fn start(&self, centred: &Centred) -> Vec<f64> {
        let [(rate, _), (timescale, _), (decay, _)] = self.beliefs(centred);
        let seen = match self.term.kind {
            _ if self.term.is_brief => 0.0,
            ComponentKind::Level | ComponentKind::Cycle => 0.0,
            ComponentKind::Trend => centred.semivariance(self.contrast) * (timescale / self.contrast).powi(2),
            _ => (centred.semivariance(self.contrast) - centred.semivariance(self.period)) / 2.0,
        };
        let further = [self.has_decay().then_some(decay), self.is_cycle().then_some(self.period)];
        [(rate * timescale.powf(self.power())).max(seen), timescale]
            .into_iter()
            .chain(further.into_iter().flatten())
            .collect()
    }

    fn priors(&self, sizes: &Sizes<'_>) -> Vec<Prior> {
        let beliefs = self.beliefs(sizes.centred).into_iter().take(2 + usize::from(self.has_decay()));
        let prior = |(entry, (median, spread))| Prior {
            entry,
            over: (entry == 0).then(|| (1, self.power())),
            median,
            spread,
        };
        beliefs.enumerate().map(prior).collect()
    }

    fn chart(&self, k: usize, unit: f64, sizes: &Sizes<'_>) -> Chart {
        Chart::single(Map::Log { unit }, Axis { governs: [Some(0); 2], ..self.axis(k, unit, sizes.centred) })
    }

    fn joint_chart(&self, own: &[f64], sizes: &Sizes<'_>) -> Option<Chart> {
        let axes = own.iter().enumerate().map(|(k, &unit)| self.axis(k, unit, sizes.centred)).collect();
        Some(Chart { map: Map::Logs { units: own.to_vec(), power: self.power() }, axes })
    }
}
