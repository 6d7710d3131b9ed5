//! Carries out a request, and holds all that came of it.

use periodic_kalman::internal::Grid;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::defaults::{MeanChoice, Seasons};
use crate::diagnostics::Diagnostics;
use crate::error::{Error, require};
use crate::estimators::{Estimator, Fit};
use crate::job::Job;
use crate::parameters::{Mean, Parameter, ParameterId};
use crate::placement::{mask_missing_regressors, mask_zeros};
use crate::plausible::{mean_misfit, unseen_values};
use crate::request::{FitRequest, Order};
use crate::sample::Sample;
use crate::select::{Selection, Selector, sample_mean_fits_better};
use crate::study::{Bootstrap, BootstrapSummary};
use crate::warning::Warning;

/// The result of [`FitRequest::run`]. It prints as tables, and serialises as the JSON of `sslcarma fit`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FitReport<'a> {
    /// The values as they were fitted: on a grid with gaps, or at irregular times.
    pub sample: Sample<'a>,
    /// What to add to a time in that sample to get the time that it was given with. It is a whole number of periods.
    pub shift: f64,
    /// The fit.
    pub fit: Fit,
    /// The models that were tried, if the order or the lengths were chosen.
    pub selection: Option<Selection>,
    /// Checks of the fit's innovations.
    pub diagnostics: Diagnostics,
    /// The bootstrap, if one was asked for.
    pub bootstrap: Option<BootstrapSummary>,
    /// What was inferred from the data because the request left it open.
    pub notes: Vec<Warning>,
}

impl FitRequest {
    /// Fits the `sample`, as part of a `job` that can be watched and stopped.
    ///
    /// # Errors
    /// As [`Estimator::run`], or if the request contradicts itself or the period that the sample states.
    pub fn run<'a>(&self, mut sample: Sample<'a>, job: &Job<'_>) -> Result<FitReport<'a>, Error> {
        sample.check()?;
        let period = self.lengths.as_ref().map(|lengths| lengths.iter().sum());
        let step = self.step.or_else(|| self.placement.step(&sample, period)).unwrap_or(1.0);
        require!(step > 0.0 && step.is_finite(), "the step is {step}, but it must be positive and finite");
        let mut notes = Vec::from_iter(self.placement.apply(&mut sample, step)?);
        notes.extend(mask_missing_regressors(&mut sample));
        notes.extend(mask_zeros(&mut sample, self.noise_law));

        // The period is looked for on the grid, which then reaches back to the start of a period.
        let grid = Grid::new(&sample, step);
        let spread = grid.as_ref().map(|grid| grid.spread(&sample));
        let seasons = self.seasons(spread.as_ref().unwrap_or(&sample), step, &mut notes)?;
        let mut estimator = self.estimator(step);
        match seasons {
            Seasons::Stated => {}
            Seasons::Pieces(slots) => estimator = estimator.lengths(&[slots as f64 * step]),
            Seasons::Harmonics { period, count } => {
                estimator = estimator.lengths(&[period * step]).harmonics(count)
            }
        }
        let mut shift = 0.0;
        if let Some(grid) = grid {
            let grid = grid.aligned(estimator.slots(&sample)?);
            (sample, shift) = (grid.spread(&sample), grid.shift as f64 * step);
        }
        if sample.repeated_time().is_some()
            && !self.noise
            && estimator.fixed_value(&ParameterId::NoiseVariance).is_none()
        {
            estimator.noise = true;
            notes.push(Warning::NoiseForRepeatedTimes);
        }

        self.bootstrap.map_or(Ok(()), |count| Bootstrap::check(count, &sample))?;
        let unused = self.jumps.filter(|&jumps| jumps != estimator.law()).map(|_| Warning::JumpsUnused);
        notes.extend(unused.clone());

        let (mut fit, selection) = self.fit(estimator, seasons, &sample, &mut notes, job)?;
        let slots = fit.model.slots();
        if let Some(stated) =
            sample.period.filter(|&stated| seasons == Seasons::Stated && slots > 1 && stated != slots)
        {
            return Err(Error::Settings(format!(
                "the series has {stated} slots in a period, but the lengths and the step give {slots}"
            )));
        }
        let mut warnings =
            vec![mean_misfit(&fit.model, &sample)?, unseen_values(&fit.model, &sample)?, unused];
        notes.extend(fit.full_likelihood_may_help().then_some(Warning::FullLikelihoodMayHelp));
        let diagnostics = fit.check(&sample)?;
        let refit =
            |count| Bootstrap::new(&fit, &sample.values, self.seed.unwrap_or(1))?.complete(count, job);
        let bootstrap = match self.bootstrap.map(refit).transpose() {
            // A fit is not lost to a bootstrap that fails.
            Err(error) if error != Error::Interrupted => {
                warnings.push(Some(Warning::BootstrapFailed { reason: error.to_string() }));
                None
            }
            outcome => outcome?,
        };
        for warning in warnings.into_iter().flatten() {
            fit.warnings.push(warning.to_string());
            fit.typed_warnings.push(warning);
        }
        Ok(FitReport { sample, shift, fit, selection, diagnostics, bootstrap, notes })
    }

    /// Chooses the mean, the order and the pieces, where the request leaves them open, and fits.
    fn fit(
        &self,
        mut estimator: Estimator,
        seasons: Seasons,
        sample: &Sample<'_>,
        notes: &mut Vec<Warning>,
        job: &Job<'_>,
    ) -> Result<(Fit, Option<Selection>), Error> {
        let choice = self.mean_choice(sample, seasons, self.lengths.as_ref().map_or(1, Vec::len))?;
        let is_compared = matches!(choice, MeanChoice::Compare);
        match choice {
            MeanChoice::Sample(reason) => {
                estimator.mean = Some(Mean::Sample);
                notes.push(reason);
            }
            MeanChoice::Compare
                if seasons == Seasons::Stated && sample_mean_fits_better(&estimator, sample, job) =>
            {
                estimator.mean = Some(Mean::Sample);
            }
            _ => {}
        }

        let choose_order = self.order.map_or(self.lengths.is_none(), |order| order == Order::Auto);
        let mut selector = Selector::new(estimator.clone());
        if choose_order {
            selector = selector.choose_order();
        }
        if let Seasons::Pieces(slots) = seasons {
            selector = if is_compared { selector.choose_mean() } else { selector }.choose_lengths(slots);
        }
        let selection = (choose_order || matches!(seasons, Seasons::Pieces(_)))
            .then(|| selector.run(sample, job))
            .transpose()?;
        let fit = selection.as_ref().map_or_else(|| estimator.run(sample, job), |x| Ok(x.fit.clone()))?;
        match fit.model.has_stated_mean() {
            true if is_compared => notes.push(Warning::SampleMeanFitsBetter),
            false if self.mean.is_none() && self.lengths.is_none() && !self.drift => {
                notes.push(Warning::ModelMeanChosen)
            }
            _ => {}
        }
        Ok((fit, selection))
    }
}

impl Serialize for FitReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fit = &self.fit;
        let mut report = json!({
            "model": fit.model, "method": fit.method(), "sse": fit.sse, "log_likelihood": fit.log_likelihood,
            "aic": fit.aic(), "bic": fit.bic(), "observations": fit.observations, "status": fit.status,
            "at_bound": fit.at_bound(), "warnings": fit.warnings, "typed_warnings": fit.typed_warnings,
            "estimates": by_name(&fit.parameters, |x| Some(x.estimate)), "diagnostics": self.diagnostics,
            "notes": self.notes,
        });
        add_uncertainty(&mut report, &fit.parameters);
        if let Some(selection) = &self.selection {
            report["ranking"] = json!(selection.ranking);
        }
        if let Some(summary) = &self.bootstrap {
            report["bootstrap"] = summary.to_json();
        }
        report.serialize(serializer)
    }
}

impl BootstrapSummary {
    /// The `bootstrap` entry of a serialised [`FitReport`].
    pub fn to_json(&self) -> Value {
        let mut entry =
            json!({"replications": self.replications, "seed": self.seed, "warnings": self.warnings});
        add_uncertainty(&mut entry, &self.parameters);
        entry
    }
}

fn add_uncertainty(object: &mut Value, parameters: &[Parameter]) {
    if parameters.iter().any(|parameter| parameter.interval.is_some()) {
        object["standard_errors"] = by_name(parameters, |x| x.interval.map(|_| x.standard_error));
        object["intervals"] = by_name(parameters, |x| x.interval);
    }
}

/// An object from the names of the parameters to a part of each, leaving out those that lack it.
fn by_name<T: Serialize>(parameters: &[Parameter], part: impl Fn(&Parameter) -> Option<T>) -> Value {
    parameters
        .iter()
        .filter_map(|parameter| Some((parameter.name.clone(), json!(part(parameter)?))))
        .collect()
}
