//! The pathwise estimator, which uses what second moments throw away.
//!
//! 1. After p steps without a jump, φ(B)Y_n is exactly 0, or a constant with drift. `quiet` finds those steps,
//!    and with them the roots, to the precision of the data.
//! 2. For CARMA(2,1) with real roots, `edge` finds the least b_0 under which no jump is negative.
//! 3. Quasi-likelihood estimates the rest, with those held fixed, and the share of quiet steps sharpens that.

mod edge;
mod quiet;

use carma_statespace::{Carma, Complex64};

use crate::error::require;
use crate::search::Problem;
use crate::{Error, Estimator, Fit, Mean, Method, Parameter};
use edge::Edge;
use semilevy_process::JumpLaw;

pub(crate) fn fit(settings: &Estimator, values: &[f64]) -> Result<Fit, Error> {
    let refuse = |reason: &str| Err(Error::Pathwise(reason.to_owned()));
    if settings.noise || settings.fixed_value("noise_variance").is_some_and(|variance| variance != 0.0) {
        return refuse("it needs values without measurement noise");
    }
    if !settings.jumps.is_non_negative() {
        return refuse("it needs jumps that are never negative");
    }
    require!(
        settings.mean_source() == Mean::Model,
        "the pathwise estimator uses the model's mean; use qml for the sample's"
    );
    let mut rest = Estimator { method: Method::QuasiLikelihood, ..settings.clone() };
    let problem = Problem::new(&rest, values, None)?;
    let (layout, names) = (problem.layout, problem.layout.names());
    if problem.fixed[layout.ar()].iter().any(Option::is_some) || settings.fixed_value("drift").is_some() {
        return refuse("it reads a(z) and the drift off the path, so they cannot be held fixed");
    }

    let plane = quiet::find(values, layout.p, settings.drift, || settings.check_interrupt())?;
    let Some(roots) = roots(&plane.phi, settings.step) else {
        return refuse("the steps without a jump do not follow a stable model of this order");
    };
    let ar = Carma::from_roots(&roots, &[])?;
    rest = names.iter().zip(ar.ar()).fold(rest, |rest, (name, &a)| rest.fix(name, a));

    // Drift holds Y at the level γ b(0)/a(0), so it follows from the level once b_0 is known.
    let level = plane.constant / (1.0 - plane.phi.iter().sum::<f64>());
    let with_b0 = |b0: f64| {
        let rest = if layout.q == 0 { rest.clone() } else { rest.clone().fix("b0", b0) };
        if settings.drift { rest.fix("drift", level * ar.ar()[layout.p - 1] / b0) } else { rest }
    };
    let edge = Edge::new(&roots, settings.step, level, &plane)
        .filter(|_| layout.q == 1 && settings.fixed_value("b0").is_none());
    let b0 = match edge.as_ref().and_then(|edge| Some((edge, edge.least_b0(values)?))) {
        Some((edge, least)) => {
            Some(edge.corrected(least, &with_b0(least).intervals(false).fit(values)?.model, values)?)
        }
        None => None,
    };
    let last = match (&b0, layout.q) {
        (Some(b0), _) => with_b0(b0.estimate),
        (None, 0) => with_b0(1.0),
        (None, _) => rest.clone(),
    };
    let mut fit = Problem::new(&last, values, None)?.fit(Some(&plane.quiet))?;

    for parameter in &mut fit.parameters {
        if parameter.fixed && settings.fixed_value(&parameter.name).is_none() {
            fit.estimated += 1;
            let from_edge = b0.clone().filter(|b0| b0.name == parameter.name && settings.intervals);
            *parameter = from_edge.unwrap_or_else(|| Parameter::new(&parameter.name, parameter.estimate));
        }
    }
    fit.estimator = Estimator { interrupt: None, start: None, ..settings.clone() };
    Ok(fit)
}

/// The roots η = ln(ρ)/h for the factors 1 - ρB of φ(B), if they are those of a stable real polynomial.
fn roots(phi: &[f64], step: f64) -> Option<Vec<Complex64>> {
    let decays = Carma::new(&phi.iter().map(|c| -c).collect::<Vec<_>>(), &[]).ok()?.roots();
    let valid = |decay: &Complex64| decay.norm() < 1.0 && (decay.im != 0.0 || decay.re > 0.0);
    decays.iter().map(|decay| valid(decay).then(|| decay.ln() / step)).collect()
}
