//! From an optimum to a finished fit.

use super::fit::{Fit, Status};
use super::settings::Estimator;
use crate::error::Error;
use crate::objective::likelihood;
use crate::parameters::{Family, Mean, Parameter, ParameterId};
use crate::search::Optimum;
use crate::warning::Warning;

/// Roots of a(z) and b(z) this close, as a relative change in the coefficients, get a warning.
const NEARLY_COMMON: f64 = 1e-3;

/// A fit in the making, which an estimator may still add to.
pub(super) struct Estimates<'a> {
    settings: &'a Estimator,
    family: &'a Family<'a>,
    pub optimum: Optimum,
    /// One for each entry of θ.
    pub parameters: Vec<Parameter>,
    /// Functions of θ to report after the rates.
    derived: Vec<Parameter>,
    pub warnings: Vec<Warning>,
}

impl<'a> Estimates<'a> {
    /// Where only the ratios of the rates are seen, this scales them to the total that the settings assume.
    pub fn new(settings: &'a Estimator, family: &'a Family<'a>, mut optimum: Optimum) -> Self {
        let layout = family.form.layout;
        if family.form.sees_only_ratios() {
            let factor = settings.assumed_total_rate() / optimum.theta[layout.rates()].iter().sum::<f64>();
            optimum.theta[layout.rates()].iter_mut().for_each(|rate| *rate *= factor);
            optimum.theta[layout.scale()] /= factor.sqrt();
        }
        let natural = family.natural(&optimum.theta);
        let parameter = |(index, id): (usize, ParameterId)| Parameter {
            at_bound: optimum.at_bound.contains(&index),
            fixed: family.form.fixed[index].is_some(),
            ..Parameter::new(id, natural[index])
        };
        let parameters = family.form.ids.iter().cloned().enumerate().map(parameter).collect();
        Self { settings, family, optimum, parameters, derived: Vec::new(), warnings: Vec::new() }
    }

    /// Moves the uncertainty of each λ_j to βλ_j, which is all that a fit about the sample mean identifies.
    pub fn add_piece_variances(&mut self) {
        let (_, beta) = self.family.form.jump_moments(&self.optimum.theta);
        for (j, rate) in (1..).zip(&mut self.parameters[self.family.form.layout.rates()]) {
            self.derived.push(Parameter {
                standard_error: rate.standard_error.take().map(|error| beta * error),
                interval: rate.interval.take().map(|interval| interval.map(|end| beta * end)),
                ..Parameter::new(ParameterId::PieceVariance(j), beta * rate.estimate)
            });
        }
        self.warnings.push(Warning::OnlyProducts { total: self.settings.assumed_total_rate() });
    }

    pub fn into_fit(self) -> Result<Fit, Error> {
        let Self { settings, family, optimum, mut parameters, derived, warnings: own } = self;
        let form = &family.form;
        let theta: Vec<f64> = parameters.iter().map(|parameter| parameter.estimate).collect();
        let model = family.model(&theta)?;
        let sums = likelihood(family, &theta)?;

        let mut warnings = Vec::from_iter((!optimum.converged).then_some(Warning::NotConverged));
        let at_bound = parameters.iter().filter(|parameter| parameter.at_bound);
        warnings.extend(at_bound.filter_map(Parameter::id).map(|parameter| Warning::AtBound { parameter }));
        if form.fixed[form.layout.shape()].contains(&None)
            && !model.carma().common_roots(NEARLY_COMMON).is_empty()
        {
            warnings.push(Warning::CommonRoot);
        }
        warnings.extend(own);

        // After the rates come only the parameters that this fit estimated or was told to hold.
        let mut extras = parameters.split_off(form.layout.scale());
        extras.retain(|extra| match extra.id() {
            Some(ParameterId::MeanJump) => form.mean == Mean::Model,
            id => !extra.fixed || id.is_some_and(|id| settings.fixed_value(&id).is_some()),
        });
        parameters.extend(derived.into_iter().chain(extras));
        warnings.extend(parameters.iter().filter_map(|x| Warning::of_interval(x.id()?, x.interval?)));

        let sample_means =
            if form.mean == Mean::Model { 0 } else { family.centred.seasonal.coefficients.len() };
        Ok(Fit {
            model,
            parameters,
            sse: sums.sse,
            log_likelihood: sums.log_likelihood,
            observations: sums.observations,
            estimated: form.free_count() + sample_means
                - usize::from(form.sees_only_ratios() || form.drift_hides_rate()),
            status: if optimum.converged { Status::Converged } else { Status::NotConverged },
            warnings: warnings.iter().map(Warning::to_string).collect(),
            typed_warnings: warnings,
            estimator: settings.for_refits(),
            irregular: family.times.is_some(),
            curvature: optimum.curvature,
        })
    }
}
