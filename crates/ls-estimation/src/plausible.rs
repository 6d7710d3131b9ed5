//! Whether a fitted model behaves like the data that it was fitted to.

use carma_statespace::Model;
use semilevy_process::{DriverKind, JumpLaw};

use crate::error::Error;
use crate::filtering::innovations;
use crate::paths::path;
use crate::sample::{Sample, regression_terms};
use crate::stats::{group_means, mean, quantile};
use crate::warning::Warning;

/// The length of the simulated path, which measures a share of 1% to about a tenth of itself.
const SIMULATED: usize = 10_000;

/// No path is drawn that would take more jumps than this, which is a fraction of a second.
const MAX_JUMPS: f64 = 5e6;

/// A share of simulated values that is worth a warning.
const NOTABLE: f64 = 0.01;

/// The data's range is widened by this share of itself at each end, since a longer series would reach further.
const MARGIN: f64 = 0.5;

impl Warning {
    /// A warning if positive jumps about a stated, positive mean give negative values, as a fit to variances can.
    ///
    /// # Errors
    /// If the model cannot be simulated.
    pub fn for_paths(model: &Model) -> Result<Option<Self>, Error> {
        let seems_positive = model.has_stated_mean()
            && model.is_plain()
            && model.matched_driver().law().is_non_negative()
            && model.periodic_mean().iter().all(|&mean| mean > 0.0);
        let simulated = if seems_positive { simulate(model)? } else { None };
        let share = mean(simulated.iter().flatten().map(|&x| f64::from(x < 0.0)));
        Ok((share >= NOTABLE).then_some(Self::NegativePaths { share }))
    }
}

/// A path, unless it would take too long to draw.
fn simulate(model: &Model) -> Result<Option<Vec<f64>>, Error> {
    let per_value = model.matched_driver().arrivals().total_rate() / model.slots() as f64;
    let is_slow = model.driver_kind() == DriverKind::Poisson
        && per_value * SIMULATED.max(model.slots()) as f64 > MAX_JUMPS;
    (!is_slow).then(|| path(model, SIMULATED, 0, 0)).transpose()
}

/// A warning if the model simulates values of a kind that the data never had.
pub(crate) fn unseen_values(model: &Model, sample: &Sample<'_>) -> Result<Option<Warning>, Error> {
    // A model with components wanders far from one series, so its paths say nothing of the fit.
    let simulated = if model.is_plain() { simulate(model)? } else { None };
    let Some(simulated) = simulated else { return Ok(None) };
    let terms: Vec<f64> =
        regression_terms(model, sample)?.into_iter().filter(|term| !term.is_nan()).collect();
    let simulated: Vec<f64> = simulated.iter().zip(terms.iter().cycle()).map(|(x, term)| x + term).collect();
    let share = |is_unseen: &dyn Fn(f64) -> bool| {
        Some(mean(simulated.iter().map(|&x| f64::from(is_unseen(x))))).filter(|&share| share >= NOTABLE)
    };
    let [low, high] = [0.0, 1.0].map(|probability| quantile(sample.values.to_vec(), probability));
    let margin = MARGIN * (high - low);
    let negative = share(&|x| low >= 0.0 && x < 0.0).map(|share| Warning::NegativeValues { share });
    Ok(negative.or_else(|| {
        Some(Warning::UnseenValues { share: share(&|x| x < low - margin || x > high + margin)? })
    }))
}

/// A warning if slot means would explain more of the innovations than the BIC charges for them.
pub(crate) fn mean_misfit(model: &Model, sample: &Sample<'_>) -> Result<Option<Warning>, Error> {
    if model.has_stated_mean() || model.slots() == 1 {
        return Ok(None);
    }
    let errors = innovations(model, sample)?;
    let times = sample.times_or_steps(model.step());
    let slots: Vec<usize> = times.iter().map(|&time| model.sampled().schedule().slot_at(time)).collect();
    let moment = |power: i32| {
        group_means(errors.iter().map(|x| x.powi(power)).zip(slots.iter().copied()), model.slots())
    };
    let (first, second) = (moment(1), moment(2));
    // Each slot is measured by its own mean square, so that heavy tails do not count.
    let present = || errors.iter().zip(&slots).filter(|(error, _)| !error.is_nan());
    let statistic: f64 = present().map(|(_, &slot)| first[slot].powi(2) / second[slot]).sum();
    Ok((statistic > model.slots() as f64 * (present().count() as f64).ln()).then_some(Warning::MeanMisfit))
}
