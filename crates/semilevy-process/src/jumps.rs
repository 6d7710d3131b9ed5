//! A jump law that is chosen at run time, and its forms as text.

use rand::Rng;
use serde::{Deserialize, Serialize};

use crate::error::{Error, positive};
use crate::laws::{Constant, Exponential, Gamma, JumpLaw, LogNormal, Normal};

/// Any of the built-in laws, chosen at run time.
///
/// It serialises as the name of the law beside its parameters: `{"law": "gamma", "shape": 2, "rate": 1}`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(tag = "law", rename_all = "lowercase", try_from = "Stored")]
#[non_exhaustive]
pub enum Jumps {
    /// `"exponential"`, with `rate`.
    Exponential(Exponential),
    /// `"gamma"`, with `shape` and `rate`.
    Gamma(Gamma),
    /// `"lognormal"`, with `mu` and `sigma`.
    LogNormal(LogNormal),
    /// `"normal"`, with `mean` and `std_dev`.
    Normal(Normal),
    /// `"constant"`, with `size`.
    Constant(Constant),
}

macro_rules! each_law {
    ($jumps:expr, $law:ident => $body:expr) => {
        match $jumps {
            Jumps::Exponential($law) => $body,
            Jumps::Gamma($law) => $body,
            Jumps::LogNormal($law) => $body,
            Jumps::Normal($law) => $body,
            Jumps::Constant($law) => $body,
        }
    };
}

impl Jumps {
    /// Normal jumps with mean 0 and variance 1. At the rate λ they have the mean and variance of Brownian motion run for
    /// the time λ.
    pub fn standard_normal() -> Self {
        Self::Normal(Normal::STANDARD)
    }

    /// The law of `factor` × J, for a positive `factor`.
    pub fn scaled(&self, factor: f64) -> Result<Self, Error> {
        let factor = positive("the scale of the jumps", factor)?;
        Ok(match *self {
            Self::Exponential(law) => Self::Exponential(Exponential::new(law.rate() / factor)?),
            Self::Gamma(law) => Self::Gamma(Gamma::new(law.shape(), law.rate() / factor)?),
            Self::LogNormal(law) => Self::LogNormal(LogNormal::new(law.mu() + factor.ln(), law.sigma())?),
            Self::Normal(law) => Self::Normal(Normal::new(law.mean() * factor, law.std_dev() * factor)?),
            Self::Constant(law) => Self::Constant(Constant::new(law.mean() * factor)?),
        })
    }

    /// A built-in law with the κ and β of any other: gamma if that is never negative, and otherwise normal.
    ///
    /// It stands for your own law wherever only those two moments count, as in a Kalman filter or a quasi-likelihood.
    ///
    /// # Errors
    /// If no law has these moments.
    pub fn matching(law: &impl JumpLaw) -> Result<Self, Error> {
        let (mean, variance) = (law.mean(), law.second_moment() - law.mean().powi(2));
        if variance.abs() <= 4.0 * f64::EPSILON * law.second_moment() {
            Stored::Constant { size: mean }
        } else if law.is_non_negative() {
            Stored::Gamma { shape: mean * mean / variance, rate: mean / variance }
        } else {
            Stored::Normal { mean, std_dev: variance.sqrt() }
        }
        .try_into()
    }

    /// The number after the colon when the law is parsed. It is 1 for the exponential law, which is a gamma law.
    ///
    /// Constant jumps have none, nor do normal ones whose mean is not positive.
    pub fn shape(&self) -> Option<f64> {
        match self {
            Self::Exponential(_) => Some(1.0),
            Self::Gamma(law) => Some(law.shape()),
            Self::LogNormal(law) => Some(law.sigma()),
            Self::Normal(law) => (law.mean() > 0.0).then(|| law.std_dev() / law.mean()),
            Self::Constant(_) => None,
        }
    }

    /// The law of the same family and mean with another [`shape`](Self::shape).
    ///
    /// # Errors
    /// If the shape is not positive, or the law has none.
    pub fn with_shape(&self, shape: f64) -> Result<Self, Error> {
        let mean = self.mean();
        match self {
            Self::Exponential(_) | Self::Gamma(_) => Stored::Gamma { shape, rate: shape / mean },
            Self::LogNormal(_) => Stored::LogNormal { mu: mean.ln() - shape * shape / 2.0, sigma: shape },
            Self::Normal(_) => Stored::Normal { mean, std_dev: shape * mean },
            Self::Constant(_) => {
                let (name, requirement) = ("the shape".to_owned(), "left out for constant jumps");
                return Err(Error::Parameter { name, value: shape, requirement });
            }
        }
        .try_into()
    }
}

impl std::str::FromStr for Jumps {
    type Err = Error;

    /// Parses a law with mean 1: `exponential`, `constant`, `gamma:SHAPE`, `lognormal:SIGMA` or `normal:STD_DEV`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let (law, shape) = text.split_once(':').map_or((text, None), |(law, shape)| (law, Some(shape)));
        match (law, shape.map(|shape| shape.trim().parse::<f64>())) {
            ("exponential", None) => Stored::Exponential { rate: 1.0 },
            ("constant", None) => Stored::Constant { size: 1.0 },
            ("gamma", Some(Ok(shape))) => Stored::Gamma { shape, rate: shape },
            ("lognormal" | "log-normal", Some(Ok(sigma))) => {
                Stored::LogNormal { mu: -sigma * sigma / 2.0, sigma }
            }
            ("normal", Some(Ok(std_dev))) => Stored::Normal { mean: 1.0, std_dev },
            _ => return Err(Error::UnknownLaw { text: text.to_owned() }),
        }
        .try_into()
    }
}

impl JumpLaw for Jumps {
    fn mean(&self) -> f64 {
        each_law!(self, law => law.mean())
    }

    fn second_moment(&self) -> f64 {
        each_law!(self, law => law.second_moment())
    }

    fn is_non_negative(&self) -> bool {
        each_law!(self, law => law.is_non_negative())
    }

    #[inline]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        each_law!(self, law => law.sample(rng))
    }
}

/// A law as it is stored, before validation.
#[derive(Deserialize)]
#[serde(tag = "law", rename_all = "lowercase", deny_unknown_fields)]
enum Stored {
    Exponential {
        rate: f64,
    },
    Gamma {
        shape: f64,
        rate: f64,
    },
    #[serde(alias = "log-normal")]
    LogNormal {
        mu: f64,
        sigma: f64,
    },
    Normal {
        mean: f64,
        std_dev: f64,
    },
    Constant {
        size: f64,
    },
}

impl TryFrom<Stored> for Jumps {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self, Error> {
        match stored {
            Stored::Exponential { rate } => Exponential::new(rate).map(Self::Exponential),
            Stored::Gamma { shape, rate } => Gamma::new(shape, rate).map(Self::Gamma),
            Stored::LogNormal { mu, sigma } => LogNormal::new(mu, sigma).map(Self::LogNormal),
            Stored::Normal { mean, std_dev } => Normal::new(mean, std_dev).map(Self::Normal),
            Stored::Constant { size } => Constant::new(size).map(Self::Constant),
        }
    }
}
