//! The families of drivers.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;

/// The family of a driver with independent increments. It prints and parses as its name in lower case.
///
/// Filters and quasi-likelihood see only a driver's mean and variance, so the family matters for simulation.
///
/// ```
/// assert_eq!("brownian".parse(), Ok(semilevy_process::DriverKind::Brownian));
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DriverKind {
    /// A [`CompoundPoisson`](crate::CompoundPoisson) process.
    #[default]
    Poisson,
    /// Brownian motion, whose variance grows at a rate that is constant within each piece.
    Brownian,
    /// A gamma process, which only rises: see [`InfiniteActivity`](crate::InfiniteActivity).
    Gamma,
    /// An inverse Gaussian process, which only rises, and has a heavier tail.
    InverseGaussian,
    /// A normal inverse Gaussian process, which moves both ways.
    Nig,
}

impl DriverKind {
    const ALL: [Self; 5] = [Self::Poisson, Self::Brownian, Self::Gamma, Self::InverseGaussian, Self::Nig];

    /// Whether it makes infinitely many jumps in any stretch of time.
    pub fn has_infinite_activity(self) -> bool {
        matches!(self, Self::Gamma | Self::InverseGaussian | Self::Nig)
    }

    /// The name in a model file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Poisson => "poisson",
            Self::Brownian => "brownian",
            Self::Gamma => "gamma",
            Self::InverseGaussian => "inverse-gaussian",
            Self::Nig => "nig",
        }
    }

    pub(crate) fn names() -> String {
        Self::ALL.map(Self::name).join(", ")
    }
}

impl fmt::Display for DriverKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for DriverKind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let kind = Self::ALL.into_iter().find(|kind| kind.name() == text);
        kind.ok_or_else(|| Error::UnknownDriver { text: text.to_owned(), known: Self::names() })
    }
}
