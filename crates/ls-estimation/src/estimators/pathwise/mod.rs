//! The pathwise estimator, which uses what second moments throw away.
//!
//! 1. After p steps without a jump, φ(B)Y_n is exactly 0, or a constant with drift. `quiet` finds those steps,
//!    and with them the roots, to the precision of the data.
//! 2. For CARMA(2,1) with real roots, `edge` finds the least b_0 under which no jump is negative.
//! 3. Quasi-likelihood estimates the rest, with those held fixed. `control_variate` improves on that.

mod control_variate;
mod edge;
mod quiet;
mod windows;

use carma_statespace::{Carma, Complex64, Sampling};
use semilevy_process::{DriverKind, JumpLaw};

use super::fit::Fit;
use super::quasi_likelihood;
use super::settings::{Estimator, Method};
use crate::error::{Error, require};
use crate::job::Job;
use crate::parameters::{Mean, Parameter, ParameterId};
use crate::sample::Sample;
use edge::Edge;

pub(super) fn fit(settings: &Estimator, sample: &Sample<'_>, job: &Job<'_>) -> Result<Fit, Error> {
    let refuse = |reason: &str| Err(Error::Pathwise(reason.to_owned()));
    let is_fixed = |id: ParameterId| settings.fixed_value(&id).is_some();
    if sample.times.is_some() {
        return refuse("the times are irregular");
    }
    if settings.needs_sample_mean() || !sample.regressors.is_empty() {
        return refuse("it takes no harmonics, regressors or Brownian driver");
    }
    if settings.driver != DriverKind::Poisson {
        return refuse("it needs a compound Poisson driver");
    }
    if settings.sampling != Sampling::Point {
        return refuse("it needs point values, not means over a step");
    }
    if settings.noise
        || sample.errors.is_some()
        || settings.fixed_value(&ParameterId::NoiseVariance).is_some_and(|x| x != 0.0)
    {
        return refuse("it needs values without measurement noise");
    }
    if !settings.jumps.is_non_negative() {
        return refuse("it needs jumps that are never negative");
    }
    require!(
        settings.mean_source(sample) == Mean::Model,
        "the pathwise estimator uses the model's mean; use qml for the sample's"
    );
    let (p, q) = settings.problem(sample.borrowed())?.spec.order();
    if (1..=p).map(ParameterId::Ar).chain([ParameterId::Drift]).any(is_fixed) {
        return refuse("it reads a(z) and the drift off the path, so they cannot be held fixed");
    }

    let values = &sample.values;
    let plane = quiet::find(values, p, settings.drift, job)?;
    let Some(roots) = roots(&plane.phi, settings.step) else {
        return refuse("the steps without a jump do not follow a stable model of this order");
    };
    let ar = Carma::from_roots(&roots, &[])?;
    let rest = Estimator { method: Method::QuasiLikelihood, ..settings.clone() };
    let rest = (1..).zip(ar.ar()).fold(rest, |rest, (k, &a)| rest.hold(ParameterId::Ar(k), a));

    // Drift holds Y at the level γ b(0)/a(0), so it follows from the level once b_0 is known.
    let level = plane.constant / (1.0 - plane.phi.iter().sum::<f64>());
    let with_b0 = |b0: f64| {
        let rest = if q == 0 { rest.clone() } else { rest.clone().hold(ParameterId::Ma(0), b0) };
        if settings.drift { rest.hold(ParameterId::Drift, level * ar.ar()[p - 1] / b0) } else { rest }
    };
    let edge = Edge::new(&roots, settings.step, level, &plane);
    let edge = edge.filter(|_| q == 1 && !is_fixed(ParameterId::Ma(0)));
    let b0 = match edge.as_ref().and_then(|edge| Some((edge, edge.least_b0(values)?))) {
        Some((edge, least)) => {
            Some(edge.corrected(least, &with_b0(least).intervals(false).run(sample, job)?.model, values)?)
        }
        None => None,
    };
    let last = match (&b0, q) {
        (Some(b0), _) => with_b0(b0.estimate),
        (None, 0) => with_b0(1.0),
        (None, _) => rest.clone(),
    };
    let problem = last.problem(sample.borrowed())?;
    let mut estimates = quasi_likelihood::estimate(&last, &problem, job)?;
    estimates.warnings.extend(control_variate::apply(&problem, &mut estimates.parameters, &plane.quiet)?);
    let mut fit = estimates.into_fit()?;

    // What steps 1 and 2 held fixed for step 3 was estimated all the same.
    for parameter in &mut fit.parameters {
        if let Some(id) = parameter.id().filter(|id| parameter.fixed && !is_fixed(id.clone())) {
            fit.estimated += 1;
            let from_edge = b0.clone().filter(|_| id == ParameterId::Ma(0) && settings.intervals);
            *parameter = from_edge.unwrap_or_else(|| Parameter::new(id, parameter.estimate));
        }
    }
    Ok(Fit { estimator: settings.for_refits(), ..fit })
}

/// The roots η = ln(ρ)/h for the factors 1 - ρB of φ(B), if they are those of a stable real polynomial.
fn roots(phi: &[f64], step: f64) -> Option<Vec<Complex64>> {
    let decays = Carma::new(&phi.iter().map(|c| -c).collect::<Vec<_>>(), &[]).ok()?.roots();
    let valid = |decay: &Complex64| decay.norm() < 1.0 && (decay.im != 0.0 || decay.re > 0.0);
    decays.iter().map(|decay| valid(decay).then(|| decay.ln() / step)).collect()
}
