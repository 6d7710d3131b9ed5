//! From an optimum to a finished fit.

use super::fit::{Fit, Status};
use super::settings::Estimator;
use crate::error::Error;
use crate::objective::likelihood;
use crate::parameters::{Criterion, Mean, Parameter, ParameterId, Problem};
use crate::search::Optimum;
use crate::warning::Warning;

/// Roots of a(z) and b(z) this close, as a relative change in the coefficients, get a warning.
const NEARLY_COMMON: f64 = 1e-3;

/// A fit in the making, which an estimator may still add to.
pub(super) struct Estimates<'a> {
    settings: &'a Estimator,
    problem: &'a Problem<'a>,
    pub optimum: Optimum,
    /// One for each entry of θ.
    pub parameters: Vec<Parameter>,
    /// Functions of θ to report after the rates.
    derived: Vec<Parameter>,
    pub warnings: Vec<Warning>,
}

impl<'a> Estimates<'a> {
    /// Where only the ratios of the rates are seen, this scales them to the total that the settings assume.
    pub fn new(settings: &'a Estimator, problem: &'a Problem<'a>, mut optimum: Optimum) -> Self {
        let spec = &problem.spec;
        if spec.sees_only_ratios() {
            let factor = settings.assumed_total_rate() / spec.read(&optimum.theta).rates.iter().sum::<f64>();
            spec.trade_rates_for_scale(&mut optimum.theta, factor);
        }
        let natural = problem.natural(&optimum.theta);
        let parameter = |(index, id): (usize, ParameterId)| Parameter {
            at_bound: optimum.at_bound.contains(&index),
            fixed: problem.spec.fixed[index].is_some(),
            ..Parameter::new(id, natural[index])
        };
        let parameters =
            spec.entries.iter().map(|entry| entry.id.clone()).enumerate().map(parameter).collect();
        Self { settings, problem, optimum, parameters, derived: Vec::new(), warnings: Vec::new() }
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

    pub fn into_fit(mut self) -> Result<Fit, Error> {
        if self.problem.spec.criterion == Criterion::Moments && self.problem.spec.sees_only_ratios() {
            self.add_piece_variances();
        }
        let Self { settings, problem, optimum, mut parameters, derived, warnings: own } = self;
        let spec = &problem.spec;
        let theta: Vec<f64> = parameters.iter().map(|parameter| parameter.estimate).collect();
        let model = problem.model(&theta)?;
        let sums = likelihood(problem, &theta)?;

        let mut warnings = Vec::from_iter((!optimum.converged).then_some(Warning::NotConverged));
        let at_bound = parameters.iter().filter(|parameter| parameter.at_bound);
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
        parameters.extend(derived.into_iter().chain(extras));
        warnings.extend(parameters.iter().filter_map(|x| Warning::of_interval(x.id()?, x.interval?)));

        let sample_means =
            if spec.mean == Mean::Model { 0 } else { problem.centred.seasonal.coefficients.len() };
        Ok(Fit {
            model,
            parameters,
            sse: sums.sse,
            log_likelihood: sums.log_likelihood,
            observations: sums.observations,
            estimated: spec.free().len() + sample_means
                - usize::from(spec.sees_only_ratios() || spec.drift_hides_rate()),
            status: if optimum.converged { Status::Converged } else { Status::NotConverged },
            warnings: warnings.iter().map(Warning::to_string).collect(),
            typed_warnings: warnings,
            estimator: settings.for_refits(),
            irregular: problem.times.is_some(),
            curvature: optimum.curvature,
        })
    }
}
