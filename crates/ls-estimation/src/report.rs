//! Carries out a request, and holds all that came of it.

use carma_statespace::Transform;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::choice::{Placed, on_grid};
use crate::diagnostics::Diagnostics;
use crate::error::{Error, require};
use crate::estimators::Fit;
use crate::job::Job;
use crate::naive::{NaiveCheck, left_out};
use crate::parameters::{Parameter, ParameterId};
use crate::placement::{mask_missing_regressors, mask_zeros};
use crate::plausible::{mean_misfit, unseen_values};
use crate::posterior::{Marginal, Posterior, PosteriorRequest};
use crate::request::{Components, FitRequest, TransformChoice};
use crate::sample::Sample;
use crate::select::Selection;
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
    /// The comparison with the seasonal naive forecast, if the components were left to the data and the values lie on a grid.
    pub naive_check: Option<NaiveCheck>,
    /// The bootstrap, if one was asked for.
    pub bootstrap: Option<BootstrapSummary>,
    /// The posterior, if one was asked for. Its warnings are among the fit's.
    pub posterior: Option<Posterior>,
    /// What was inferred from the data because the request left it open.
    pub notes: Vec<Warning>,
}

impl FitRequest {
    /// Fits the `sample`, as part of a `job` that can be watched and stopped.
    ///
    /// # Errors
    /// As [`Estimator::run`](crate::Estimator::run), or if the request contradicts itself or the period that the sample states.
    pub fn run<'a>(&self, mut sample: Sample<'a>, job: &Job<'_>) -> Result<FitReport<'a>, Error> {
        sample.check()?;
        self.posterior.iter().try_for_each(|request| request.check(self.method))?;
        let period = self.lengths.as_ref().map(|lengths| lengths.iter().sum());
        let step = self.step.or_else(|| self.placement.step(&sample, period)).unwrap_or(1.0);
        require!(step > 0.0 && step.is_finite(), "the step is {step}, but it must be positive and finite");
        let mut notes = Vec::from_iter(self.placement.apply(&mut sample, step)?);
        notes.extend(mask_missing_regressors(&mut sample));
        notes.extend(mask_zeros(&mut sample, self.noise_law));

        let mut estimator = self.estimator(step);
        if sample.repeated_time().is_some()
            && sample.bands.is_none()
            && !self.noise
            && estimator.fixed_value(&ParameterId::NoiseVariance).is_none()
        {
            estimator.noise = true;
            notes.push(Warning::NoiseForRepeatedTimes);
        }

        let check = |count| {
            Bootstrap::check(count, on_grid(&sample, step, 1).as_ref().map_or(&sample, |(spread, _)| spread))
        };
        self.bootstrap.map_or(Ok(()), check)?;
        let unused = self.jumps.filter(|&jumps| jumps != estimator.law()).map(|_| Warning::JumpsUnused);
        notes.extend(unused.clone());

        let (components, choice) = self.structure();
        let components = if components == Components::None && sample.bands.is_some() {
            Components::List(Vec::new())
        } else {
            components
        };
        let Placed { sample, shift, mut fit, selection } = match (&components, choice) {
            (Components::None, TransformChoice::Given(transform)) => {
                self.without_components(estimator.transform(transform), sample, &mut notes, job)?
            }
            (Components::None, TransformChoice::Auto) => {
                self.on_the_best_scale(estimator, sample, &mut notes, job)?
            }
            _ => self.with_components((components.clone(), choice), estimator, &sample, &mut notes, job)?,
        };
        let transform = fit.model.transform();
        notes.extend(
            (choice == TransformChoice::Auto && transform != Transform::None)
                .then_some(Warning::TransformChosen { transform }),
        );
        notes.extend(fit.full_likelihood_may_help().then_some(Warning::FullLikelihoodMayHelp));

        let (model, is_checked) = (&fit.model, self.intervals != Some(false));
        let naive_check = if is_checked && components == Components::Auto {
            NaiveCheck::new(model, &sample)?
        } else {
            None
        };
        let mut warnings = vec![
            mean_misfit(model, &sample)?,
            unseen_values(model, &sample)?,
            naive_check.and_then(NaiveCheck::warning),
        ];
        if is_checked && components == Components::None {
            warnings.extend(left_out(model, &sample)?.into_iter().map(Some));
        }
        warnings.push(unused);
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
        let draw = |request: &PosteriorRequest| {
            PosteriorRequest { seed: request.seed.or(self.seed), ..request.clone() }.run(
                &fit,
                sample.borrowed(),
                job,
            )
        };
        let posterior = self.posterior.as_ref().map(draw).transpose()?;
        warnings.extend(posterior.iter().flat_map(|posterior| posterior.warnings.clone()).map(Some));
        for warning in warnings.into_iter().flatten() {
            fit.warnings.push(warning.to_string());
            fit.typed_warnings.push(warning);
        }
        Ok(FitReport { sample, shift, fit, selection, diagnostics, naive_check, bootstrap, posterior, notes })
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
        if let Some(period) = fit.period() {
            report["period"] = json!(period);
        }
        if !fit.rivals.is_empty() {
            report["rivals"] = json!(fit.rivals);
        }
        if let Some(check) = &self.naive_check {
            report["naive_check"] = json!(check);
        }
        if let Some(selection) = &self.selection {
            report["ranking"] = json!(selection.ranking);
        }
        if let Some(summary) = &self.bootstrap {
            report["bootstrap"] = summary.to_json();
        }
        if let Some(posterior @ Posterior { parameters, chains, draws, seed, .. }) = &self.posterior {
            let entry = |Marginal { name, median, low, high, r_hat, ess, .. }: &Marginal| {
                (
                    name.clone(),
                    json!({"median": median, "low": low, "high": high, "r_hat": r_hat, "ess": ess}),
                )
            };
            report["posterior"] = parameters.iter().map(entry).collect();
            report["sampler"] = json!({"chains": chains, "draws": draws, "seed": seed, "divergences": posterior.divergences()});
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
