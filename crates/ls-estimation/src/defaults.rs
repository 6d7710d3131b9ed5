//! What a fit assumes where its request is silent: the season, the mean and the noise.

use semilevy_process::{DriverKind, JumpLaw};

use crate::error::{Error, require};
use crate::estimators::Method;
use crate::parameters::{HIGH_LEVEL, Mean, ParameterId};
use crate::regression::prewhiten;
use crate::request::FitRequest;
use crate::sample::{Sample, Waves, count_present, find_period, standardize};
use crate::stats::{mean, std_dev};
use crate::warning::Warning;

/// A number of steps within this share of a whole number is whole, as for a model's own step.
const WHOLE: f64 = 1e-9;

/// A lone length that is no whole number of steps is the period of harmonics if it has at least this many. A shorter one is
/// more likely a wrong step.
const SHORTEST_SEASON: f64 = 4.0;

/// A period of more slots than this gets harmonics, unless each slot has at least [`WELL_FILLED`] values.
const MANY_SLOTS: f64 = 200.0;
const WELL_FILLED: f64 = 20.0;

/// Positive jumps can give negative values, through noise or a kernel that swings. The mean then stays at least this many
/// standard deviations above 0, and the shocks are skewed by this many standard errors.
const LEAST_LEVEL: f64 = 0.25;
const CLEARLY_SKEWED: f64 = 4.0;

/// How the model follows the period.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Seasons {
    /// By the request's own lengths.
    Stated,
    /// By pieces, to be chosen, of a period with this many slots.
    Pieces(usize),
    /// By harmonics of a period of this many steps.
    Harmonics { period: f64, count: usize },
}

/// How the mean is found.
pub(crate) enum MeanChoice {
    /// As the estimator does by itself.
    Usual,
    /// The sample's, because positive jumps do not suit the data.
    Sample(Warning),
    /// The model's or the sample's, whichever fits better.
    Compare,
}

impl FitRequest {
    pub(crate) fn seasons(
        &self,
        sample: &Sample<'_>,
        step: f64,
        notes: &mut Vec<Warning>,
    ) -> Result<Seasons, Error> {
        let is_whole = |steps: f64| (steps - steps.round()).abs() <= WHOLE * steps;
        let may_choose_harmonics =
            self.method != Method::Pathwise && self.mean != Some(Mean::Model) && !self.drift;
        let lone =
            self.lengths.as_deref().filter(|lengths| lengths.len() == 1).map(|lengths| lengths[0] / step);
        let given = self.period.or(lone.filter(|&steps| steps >= SHORTEST_SEASON));
        let needs_harmonics =
            self.harmonics.is_some() || (may_choose_harmonics && given.is_some_and(|x| !is_whole(x)));
        if self.lengths.is_some() && !(needs_harmonics && lone.is_some()) {
            require!(
                self.harmonics.is_none(),
                "harmonics take the place of pieces; give a period, and leave out the lengths"
            );
            require!(self.period.is_none(), "the lengths give the period; leave out one of the two");
            return Ok(Seasons::Stated);
        }

        let period = match given.or(sample.period.map(|slots| slots as f64)) {
            Some(period) => period,
            None => {
                let natural =
                    sample.natural_periods.iter().copied().filter(|&x| may_choose_harmonics || is_whole(x));
                let found = match sample.times {
                    None => find_period(&sample.values, &natural.collect::<Vec<_>>())?,
                    Some(_) => None,
                };
                require!(
                    found.is_some() || self.harmonics.is_none_or(|count| count == 0),
                    "harmonics need a period, and the series shows none; give one"
                );
                let none =
                    if sample.times.is_some() { Warning::NoPeriodSought } else { Warning::NoPeriodFound };
                notes.push(found.map_or(none, |steps| Warning::PeriodFound { steps }));
                found.unwrap_or(1.0)
            }
        };
        require!(
            period > 0.0 && period.is_finite(),
            "the period is {period}, but it must be positive and finite"
        );
        let is_sparse = period > MANY_SLOTS && (count_present(&sample.values)? as f64) < WELL_FILLED * period;
        let count = match self.harmonics {
            Some(count) => count,
            None if is_whole(period) && !(is_sparse && may_choose_harmonics) => {
                return Ok(Seasons::Pieces(period.round() as usize));
            }
            None => {
                // On a grid, a harmonic past half the period is an alias of a lower one.
                let most = if sample.times.is_some() { usize::MAX } else { ((period - 1.0) / 2.0) as usize };
                let count =
                    Waves::new(&sample.times_or_steps(step), &sample.values).best_count(period * step, most);
                notes.push(Warning::HarmonicsChosen { count });
                count
            }
        };
        Ok(Seasons::Harmonics { period, count })
    }

    pub(crate) fn mean_choice(
        &self,
        sample: &Sample<'_>,
        seasons: Seasons,
        pieces: usize,
    ) -> Result<MeanChoice, Error> {
        let needs_model_mean = |(name, _): &(String, f64)| {
            matches!(name.parse(), Ok(ParameterId::MeanJump | ParameterId::Drift | ParameterId::Ma(0)))
        };
        let is_open = self.mean.is_none()
            && matches!(self.method, Method::QuasiLikelihood | Method::FullLikelihood)
            && (self.driver == DriverKind::Poisson || self.estimator(1.0).law().mean() > 0.0)
            && sample.regressors.is_empty()
            && !matches!(seasons, Seasons::Harmonics { .. })
            && !(self.drift || self.total_rate.is_some() || self.fix.iter().any(needs_model_mean));
        if !is_open {
            return Ok(MeanChoice::Usual);
        }
        let errors = prewhiten(&standardize(&sample.values, 1)?, 3);
        let present: Vec<f64> = sample.values.iter().copied().filter(|x| !x.is_nan()).collect();
        let level = mean(present.iter().copied()) / std_dev(&present);
        let skewness = mean(errors.iter().map(|x| x.powi(3))) / mean(errors.iter().map(|x| x * x)).powf(1.5);
        let is_skewed = skewness > CLEARLY_SKEWED * (6.0 / present.len() as f64).sqrt();
        let suits_sign = present.iter().all(|&x| x >= 0.0) || (level > LEAST_LEVEL && is_skewed);
        // With several pieces, the pattern of the means shows whether the model's own fits.
        let has_pattern = pieces > 1 || matches!(seasons, Seasons::Pieces(2..));
        Ok(match (suits_sign && level <= HIGH_LEVEL, has_pattern && level > 0.0) {
            (true, _) if !matches!(seasons, Seasons::Pieces(2..)) => MeanChoice::Usual,
            (_, true) => MeanChoice::Compare,
            _ if level > HIGH_LEVEL => MeanChoice::Sample(Warning::SampleMeanForLevel { level }),
            _ => MeanChoice::Sample(Warning::SampleMeanForSign),
        })
    }
}
