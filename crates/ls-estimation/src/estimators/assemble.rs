//! From an optimum to a finished fit.

use std::sync::Arc;

use carma_statespace::Model;
use periodic_kalman::FilterRequest;

use super::fit::{Fit, Status};
use super::settings::Estimator;
use crate::error::Error;
use crate::objective::{likelihood, restricted};
use crate::parameters::{Criterion, Mean, Parameter, ParameterId, Problem};
use crate::search::Optimum;
use crate::warning::Warning;

/// Roots of a(z) and b(z) this close, as a relative change in the coefficients, get a warning.
const NEARLY_COMMON: f64 = 1e-3;

/// A fit in the making, which an estimator may still add to.
pub(super) struct Estimates<'a> {
    settings: &'a Estimator,
    problem: &'a Arc<Problem<'a>>,
    pub optimum: Optimum,
    /// One for each entry of θ.
    pub parameters: Vec<Parameter>,
    /// Functions of θ to report after the rates.
    derived: Vec<Parameter>,
    /// A constant mean or the bands' offsets, if the restricted likelihood gave them.
    of_mean: Vec<Parameter>,
    pub warnings: Vec<Warning>,
}

impl<'a> Estimates<'a> {
    /// Where only the ratios of the rates are seen, this scales them to the total that the settings assume.
    pub fn new(settings: &'a Estimator, problem: &'a Arc<Problem<'a>>, mut optimum: Optimum) -> Self {
        let spec = &problem.spec;
        if spec.sees_only_ratios() {
            let factor = settings.assumed_total_rate() / spec.read(&optimum.theta).rates.iter().sum::<f64>();
            spec.trade_rates_for_scale(&mut optimum.theta, factor);
        }
        let natural = problem.natural(&optimum.theta);
        let parameter = |(index, id): (usize, ParameterId)| Parameter {
            at_bound: optimum.at_bound.contains(&index),
            fixed: spec.fixed[index].is_some() && !spec.entries[index].is_integrated,
            ..Parameter::new(id, natural[index])
        };
        let parameters =
            spec.entries.iter().map(|entry| entry.id.clone()).enumerate().map(parameter).collect();
        Self {
            settings,
            problem,
            optimum,
            parameters,
            derived: Vec::new(),
            of_mean: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Moves the uncertainty of each λ_j to βλ_j, which is all that a fit about the sample mean identifies.
    fn add_piece_variances(&mut self) {
        let (_, beta) = self.problem.spec.jump_moments(&self.optimum.theta);
        for (j, rate) in (1..).zip(self.problem.spec.write(&mut self.parameters).rates) {
            self.derived.push(Parameter {
                standard_error: rate.standard_error.take().map(|error| beta * error),
                interval: rate.interval.take().map(|interval| interval.map(|end| beta * end)),
                ..Parameter::new(ParameterId::PieceVariance(j), beta * rate.estimate)
            });
        }
        self.warnings.push(Warning::OnlyProducts { total: self.settings.assumed_total_rate() });
    }

    /// The model at the estimates. The restricted likelihood only now gives those of the mean and the regressors.
    pub fn model(&mut self) -> Result<Model, Error> {
        let (problem, spec) = (self.problem, &self.problem.spec);
        let natural = |parameters: &[Parameter]| {
            parameters.iter().map(|parameter| parameter.estimate).collect::<Vec<_>>()
        };
        if spec.criterion != Criterion::Restricted {
            return problem.model(&natural(&self.parameters));
        }
        let (found, _) = restricted(problem).evaluate(&self.optimum.theta)?;
        let (terms, size) = (problem.centred.seasonal.coefficients.len(), found.coefficients.len());
        let estimate = |parameter: &mut Parameter, k: usize, centre: f64| {
            parameter.estimate = centre + found.coefficients[k];
            self.settings
                .intervals
                .then(|| parameter.set_normal_error(found.covariance[k * size + k].sqrt()));
        };
        // Each term of the mean and each regressor, with its place among the estimates unless it is held
        let mut places: Vec<Option<usize>> = (0..terms).map(Some).collect();
        for parameter in spec.write(&mut self.parameters).coefficients {
            let place = (!parameter.fixed).then(|| places.iter().flatten().count());
            place.inspect(|&k| estimate(parameter, k, 0.0));
            places.push(place);
        }
        // The values were centred. The constant takes that back, or else each slot mean does.
        let centre =
            |k: usize| if k == 0 || spec.blocks.waves.cycle.is_none() { problem.centred.mean } else { 0.0 };
        let mean = (0..terms).map(|k| centre(k) + found.coefficients[k]).collect();
        let mut ids: Vec<ParameterId> =
            spec.blocks.bands.names.iter().map(|name| ParameterId::Band(format!("offset_{name}"))).collect();
        ids.extend((terms == 1 && ids.is_empty()).then_some(ParameterId::Mean));
        self.of_mean = ids.into_iter().map(|id| Parameter::new(id, 0.0)).collect();
        self.of_mean.iter_mut().enumerate().for_each(|(k, parameter)| estimate(parameter, k, centre(k)));
        if problem.sample.bands.is_some() {
            return problem.model_about(&natural(&self.parameters), mean);
        }
        let entry = |i: Option<usize>, j: Option<usize>| {
            i.zip(j).map_or(0.0, |(i, j)| found.covariance[i * size + j])
        };
        let covariance: Vec<f64> =
            places.iter().flat_map(|&i| places.iter().map(move |&j| entry(i, j))).collect();
        Ok(problem.model_about(&natural(&self.parameters), mean)?.with_mean_covariance(&covariance)?)
    }

    pub fn into_fit(mut self) -> Result<Fit, Error> {
        let (model, criterion) = (self.model()?, self.problem.spec.criterion);
        if criterion != Criterion::Squares && self.problem.spec.sees_only_ratios() {
            self.add_piece_variances();
        }
        let Self { settings, problem, optimum, mut parameters, derived, of_mean, warnings: own } = self;
        let spec = &problem.spec;
        let theta: Vec<f64> = parameters.iter().map(|parameter| parameter.estimate).collect();
        let (sse, log_likelihood) = if model.is_plain() && criterion != Criterion::Restricted {
            likelihood(problem, &theta).map(|sums| (sums.sse, sums.log_likelihood))?
        } else {
            FilterRequest::default()
                .run(&model, &problem.given)
                .map(|sums| (sums.sse, sums.log_likelihood))?
        };

        let mut warnings = Vec::from_iter((!optimum.converged).then_some(Warning::NotConverged));
        // Components share the work of one series, so each alone is often vague. That is no trouble, unless it is a period.
        let matters = |parameter: &&Parameter| {
            let is_shared = !spec.blocks.components.is_empty()
                || matches!(parameter.id(), Some(ParameterId::Band(_) | ParameterId::Mean));
            !is_shared || parameter.name.ends_with("_period")
        };
        let at_bound = parameters.iter().filter(matters).filter(|parameter| parameter.at_bound);
        warnings.extend(at_bound.filter_map(Parameter::id).map(|parameter| Warning::AtBound { parameter }));
        if spec.free_coefficients() > 0 && !model.carma().common_roots(NEARLY_COMMON).is_empty() {
            warnings.push(Warning::CommonRoot);
        }
        warnings.extend(own);

        // After the rates come only the parameters that this fit estimated or was told to hold.
        let mut extras = parameters.split_off(spec.index(&ParameterId::MeanJump).unwrap_or_default());
        extras.retain(|extra| match extra.id() {
            Some(ParameterId::MeanJump) => spec.mean == Mean::Model,
            id => !extra.fixed || id.is_some_and(|id| settings.fixed_value(&id).is_some()),
        });
        parameters.extend(derived.into_iter().chain(extras).chain(of_mean));
        warnings.extend(
            parameters.iter().filter(matters).filter_map(|x| Warning::of_interval(x.id()?, x.interval?)),
        );

        let sample_means =
            if spec.mean == Mean::Model { 0 } else { problem.centred.seasonal.coefficients.len() };
        Ok(Fit {
            model,
            parameters,
            sse,
            log_likelihood,
            observations: problem.centred.present,
            estimated: spec.free().len()
                + sample_means
                + spec.entries.iter().filter(|entry| entry.is_integrated).count()
                - usize::from(spec.sees_only_ratios() || spec.drift_hides_rate()),
            status: if optimum.converged { Status::Converged } else { Status::NotConverged },
            warnings: warnings.iter().map(Warning::to_string).collect(),
            typed_warnings: warnings,
            estimator: settings.for_refits(),
            irregular: problem.times.is_some(),
            rivals: Vec::new(),
            curvature: optimum.curvature,
        })
    }
}
