//! Where the mean comes from, and the coefficients of the regressors in it.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::parameters::block::{Block, Entry, Sizes, Support};
use crate::parameters::chart::Chart;
use crate::parameters::id::ParameterId;
use crate::sample::Centred;

/// Where the mean of each slot comes from. It parses as `model` or `sample`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mean {
    /// The model's own. The means identify κλ_j and the variances βλ_j, and together they give each λ_j.
    Model,
    /// The sample periodic mean, or its least-squares fit by harmonics. Then only the products βλ_j are identified.
    Sample,
}

impl FromStr for Mean {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "model" => Ok(Self::Model),
            "sample" => Ok(Self::Sample),
            _ => Err(Error::Settings(format!("there is no mean {name:?}; use model or sample"))),
        }
    }
}

/// A coefficient for each of these columns.
pub(crate) struct Regressors {
    pub names: Vec<String>,
    pub are_integrated: bool,
}

impl Block for Regressors {
    fn entries(&self) -> Vec<Entry> {
        let (is_integrated, held) = (self.are_integrated, self.are_integrated.then_some(0.0));
        let entry = |name: &String| Entry {
            held,
            is_integrated,
            ..Entry::new(ParameterId::Regressor(name.clone()), Support::Real)
        };
        self.names.iter().map(entry).collect()
    }

    fn start(&self, centred: &Centred) -> Vec<f64> {
        centred.regressors.iter().map(|column| column.start).collect()
    }

    fn typical(&self, _: &[f64], sizes: &Sizes<'_>) -> Vec<f64> {
        sizes.centred.regressors.iter().map(|column| column.typical).collect()
    }

    fn chart(&self, _: usize, typical: f64, _: &Sizes<'_>) -> Chart {
        Chart::signed(typical)
    }
}
