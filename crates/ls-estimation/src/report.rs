//! Carries out a request, and holds all that came of it.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::diagnostics::Diagnostics;
use crate::error::{Error, require};
use crate::estimators::{Estimator, Fit};
use crate::job::Job;
use crate::parameters::Parameter;
use crate::placement::onto_grid;
use crate::request::{FitRequest, Order};
use crate::sample::{Sample, suggest_period};
use crate::select::{Selection, Selector};
use crate::study::{Bootstrap, BootstrapSummary};
use crate::warning::Warning;

/// The result of [`FitRequest::run`]. It prints as tables, and serialises as the JSON of `sslcarma fit`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FitReport<'a> {
    /// The values as they were fitted: on a grid with gaps, or at irregular times.
    pub sample: Sample<'a>,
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
        require!(
            self.period.is_none() || self.lengths.is_none(),
            "the lengths give the period; leave out one of the two"
        );
        let period = self.lengths.as_ref().map(|lengths| lengths.iter().sum());
        let step = self.step.or_else(|| self.placement.step(&sample, period)).unwrap_or(1.0);
        let mut notes = Vec::from_iter(self.placement.apply(&mut sample, step)?);
        if let Some(grid) = onto_grid(&sample, step) {
            sample = Sample { values: grid.into(), times: None, ..sample };
        }

        let estimator = self.estimator(step);
        let selection = self.select(estimator.clone(), &sample, &mut notes, job)?;
        let fit = selection.as_ref().map_or_else(|| estimator.run(&sample, job), |x| Ok(x.fit.clone()))?;
        let slots = fit.model.slots();
        if let Some(stated) = sample.period.filter(|&stated| slots > 1 && stated != slots) {
            return Err(Error::Settings(format!(
                "the series has {stated} slots in a period, but the lengths and the step give {slots}"
            )));
        }
        let diagnostics = fit.diagnostics(&sample.values, sample.times.as_deref())?;
        let refit =
            |count| Bootstrap::new(&fit, &sample.values, self.seed.unwrap_or(1))?.complete(count, job);
        let bootstrap = self.bootstrap.map(refit).transpose()?;
        Ok(FitReport { sample, fit, selection, diagnostics, bootstrap, notes })
    }

    /// Chooses what the request leaves open, if anything.
    fn select(
        &self,
        estimator: Estimator,
        sample: &Sample<'_>,
        notes: &mut Vec<Warning>,
        job: &Job<'_>,
    ) -> Result<Option<Selection>, Error> {
        let choose_order = self.order.map_or(self.lengths.is_none(), |order| order == Order::Auto);
        if self.lengths.is_some() && !choose_order {
            return Ok(None);
        }
        require!(
            sample.times.is_none(),
            "a model is chosen only on a grid; at irregular times give the lengths and the order"
        );
        let mut selector = Selector::new(estimator);
        if choose_order {
            selector = selector.choose_order();
        }
        if self.lengths.is_none() {
            let mut slots = self.period.or(sample.period);
            if slots.is_none() {
                slots = suggest_period(&sample.values)?;
                notes.push(slots.map_or(Warning::NoPeriodFound, |slots| Warning::PeriodFound { slots }));
            }
            selector = selector.choose_lengths(slots.unwrap_or(1));
        }
        selector.run(sample, job).map(Some)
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
