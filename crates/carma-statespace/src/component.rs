//! Levels, trends and seasons: small Gaussian CARMA processes that are added to a model's own.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::error::{Error, check_size, require};

/// The most components of a model.
pub const MAX_COMPONENTS: usize = 16;

/// The most harmonics with a variance, in all the seasons of a model. One step of its filter then takes a millisecond.
pub const MAX_SEASON_HARMONICS: usize = 450;

/// A stationary Gaussian process with mean 0, independent of the rest of its model.
///
/// Its covariance at the lag τ follows from its variance v and its timescale ℓ, in the model's unit of time. A timescale far
/// past the length of a series makes a level a random walk, a trend's slope one too, and a season fixed.
///
/// ```
/// use carma_statespace::{Component, Model};
///
/// let daily = Component::Season { period: 24.0, timescale: 500.0, variances: vec![3.0, 1.0] };
/// assert_eq!(daily.covariance(0.0), 4.0);
/// let model = Model::paper().with_components(vec![Component::Level { variance: 4.0, timescale: 200.0 }, daily])?;
/// assert_eq!(model.simulate(10, 1)?.len(), 130);
/// # Ok::<(), carma_statespace::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each covariance explains its fields")]
pub enum Component {
    /// v exp(-τ/ℓ): a CARMA(1,0) process.
    Level { variance: f64, timescale: f64 },
    /// v (1 + τ/ℓ) exp(-τ/ℓ): a CARMA(2,0) process with a double root, whose slope is damped.
    Trend { variance: f64, timescale: f64 },
    /// exp(-τ/ℓ) Σ v_j cos(2πjτ/period), for j = 1, 2, ...: a CARMA(2,1) process for each harmonic.
    Season { period: f64, timescale: f64, variances: Vec<f64> },
}

/// Two states, of which the first is seen. Their covariance is v I, so their shock has the covariance v (I - FF').
#[derive(Debug, Clone, Copy, PartialEq)]
#[doc(hidden)]
pub struct StatePair {
    /// v.
    pub variance: f64,
    /// F, row by row.
    pub transition: [f64; 4],
}

impl StatePair {
    /// v (I - FF').
    pub fn shock_covariance(&self) -> [f64; 4] {
        let [a, b, c, d] = self.transition;
        let (first, second) = ((1.0 - a * a - b * b).max(0.0), (1.0 - c * c - d * d).max(0.0));
        let most = (first * second).sqrt();
        let side = (-(a * c + b * d)).clamp(-most, most);
        [first, side, side, second].map(|entry| self.variance * entry)
    }
}

impl Component {
    /// `level`, `trend` or `season`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Level { .. } => "level",
            Self::Trend { .. } => "trend",
            Self::Season { .. } => "season",
        }
    }

    /// v, or the v_j of a season.
    pub fn variances(&self) -> &[f64] {
        match self {
            Self::Level { variance, .. } | Self::Trend { variance, .. } => std::slice::from_ref(variance),
            Self::Season { variances, .. } => variances,
        }
    }

    /// ℓ.
    pub fn timescale(&self) -> f64 {
        let (Self::Level { timescale, .. } | Self::Trend { timescale, .. } | Self::Season { timescale, .. }) =
            self;
        *timescale
    }

    /// The period of a season.
    pub fn period(&self) -> Option<f64> {
        if let Self::Season { period, .. } = self { Some(*period) } else { None }
    }

    /// The angular frequency and the variance of each harmonic that has a variance. A level or a trend has one, at 0.
    pub fn harmonics(&self) -> impl Iterator<Item = (f64, f64)> {
        let fundamental = self.period().map_or(0.0, |period| TAU / period);
        let all =
            (1..).zip(self.variances()).map(move |(j, &variance)| (f64::from(j) * fundamental, variance));
        all.filter(|&(_, variance)| variance > 0.0)
    }

    /// The covariance of two values this far apart.
    pub fn covariance(&self, lag: f64) -> f64 {
        let decay = lag.abs() / self.timescale();
        let waves: f64 =
            self.harmonics().map(|(frequency, variance)| variance * (frequency * lag).cos()).sum();
        waves * (-decay).exp() * if matches!(self, Self::Trend { .. }) { 1.0 + decay } else { 1.0 }
    }

    /// The two-sided spectral density, at a `frequency` in cycles per unit of time.
    pub fn spectral_density(&self, frequency: f64) -> f64 {
        let (timescale, angular) = (self.timescale(), TAU * frequency);
        let peak = |distance: f64| (1.0 + (distance * timescale).powi(2)).recip();
        let term = |(centre, variance): (f64, f64)| match self {
            Self::Trend { .. } => 4.0 * variance * peak(angular).powi(2),
            _ => variance * (peak(angular - centre) + peak(angular + centre)),
        };
        timescale * self.harmonics().map(term).sum::<f64>()
    }

    /// The state equations over this time.
    #[doc(hidden)]
    pub fn pairs(&self, time: f64) -> impl Iterator<Item = StatePair> {
        let decay = time / self.timescale();
        self.harmonics().map(move |(frequency, variance)| {
            let (sine, cosine) = (frequency * time).sin_cos();
            let shape = match self {
                Self::Trend { .. } => [1.0 + decay, decay, -decay, 1.0 - decay],
                _ => [cosine, sine, -sine, cosine],
            };
            StatePair { variance, transition: shape.map(|entry| entry * (-decay).exp()) }
        })
    }

    /// A name for each: its kind, and a number from the second of a kind on.
    pub fn names(components: &[Self]) -> Vec<String> {
        let name = |(k, component): (usize, &Self)| match components[..k]
            .iter()
            .filter(|other| other.kind() == component.kind())
            .count()
        {
            0 => component.kind().to_owned(),
            earlier => format!("{}{}", component.kind(), earlier + 1),
        };
        components.iter().enumerate().map(name).collect()
    }

    pub(crate) fn check(components: &[Self]) -> Result<(), Error> {
        check_size("components", components.len() as f64, MAX_COMPONENTS as f64)?;
        for (component, name) in components.iter().zip(Self::names(components)) {
            for (part, value) in [("timescale", Some(component.timescale())), ("period", component.period())]
            {
                let value = value.unwrap_or(1.0);
                require(
                    format_args!("the {part} of the {name}"),
                    value,
                    value.is_normal() && value > 0.0,
                    "positive and finite",
                )?;
            }
            for &variance in component.variances() {
                require(
                    format_args!("a variance of the {name}"),
                    variance,
                    variance >= 0.0,
                    "non-negative and finite",
                )?;
            }
        }
        let harmonics = components.iter().filter(|x| x.period().is_some()).flat_map(Self::harmonics).count();
        check_size("harmonics in the seasons", harmonics as f64, MAX_SEASON_HARMONICS as f64)
    }
}
