//! Intervals for a short series, from the restricted likelihood.
//!
//! An estimated mean takes up the slowest part of the series. The plain likelihood then finds decays too fast and variances
//! too small, and trusts a regressor too far. So the intervals lie about the optimum of the restricted likelihood, which allows
//! for that. The estimates stay as they are.

use rayon::prelude::*;

use super::sandwich::{Sandwich, student_quantile};
use super::{Around, identified};
use crate::error::Error;
use crate::job::Job;
use crate::objective::{Effort, Integrated, Objective};
use crate::parameters::{Interval, Parameter, ParameterId, Problem};
use crate::search::Search;

/// With this many timescales to each term of the mean, the bias is about a tenth of a standard error.
const AMPLE: f64 = 200.0;

/// The most values times terms of the mean, for the modal filter and for the general route. Either then takes a few
/// milliseconds, and a profile takes hundreds of those.
const QUICK_WORK: usize = 200_000;
const GENERAL_WORK: usize = 4000;

/// Past this p, profiles keep meeting close roots, where only the general route works.
const MAX_ORDER: usize = 3;

/// The relative step of the differences of a coefficient's variance.
const STEP: f64 = 1e-3;

/// Satterthwaite's degrees of freedom are kept within these. Under the first, they only reflect a parameter that is not identified.
const FREEDOM: [f64; 2] = [3.0, 1e4];

/// Whether the mean takes up enough of the series to matter, at these natural parameters.
pub(crate) fn is_short(problem: &Problem<'_>, natural: &[f64]) -> bool {
    let Problem { spec, centred, .. } = problem;
    let roots = spec.carma(natural).map(|carma| carma.roots()).unwrap_or_default();
    let timescales = roots.iter().map(|root| -root.re * centred.span).fold(f64::INFINITY, f64::min);
    let (terms, regressors) = (centred.seasonal.coefficients.len(), centred.regressors.len());
    let matters = timescales < AMPLE * (1 + regressors) as f64
        || (centred.present as f64) < AMPLE * (terms + regressors) as f64;
    let most = if spec.fine_partition().pieces() == 1 { QUICK_WORK } else { GENERAL_WORK };
    matters && spec.blocks.ar.p <= MAX_ORDER && centred.present * (terms + regressors) <= most
}

/// Fills in the uncertainty of the `wanted` parameters, unless the restricted likelihood fails near the `start`.
///
/// `plain` is the Gaussian likelihood about the sample's mean. `parameters` has one for each entry of θ.
pub(crate) fn add_restricted_intervals(
    (plain, integrated): (&dyn Objective, &Integrated<'_>),
    start: &[f64],
    wanted: impl Fn(&ParameterId) -> bool,
    parameters: &mut [Parameter],
    job: &Job<'_>,
) -> Result<(), Error> {
    let (Problem { spec, centred, .. }, search) = (plain.problem(), Search { objective: integrated, job });
    let (mut fixed, free) = identified(spec, start);
    let places = || (0..start.len()).filter_map(|index| Some((index, integrated.place(index)?)));
    let work = centred.present * (centred.seasonal.coefficients.len() + places().count());
    if free.is_empty() || (!integrated.is_quick() && work > GENERAL_WORK) {
        return Ok(());
    }
    places().for_each(|(index, _)| fixed[index] = Some(start[index]));
    let mut optimum = search.descend(&search.coordinates(&fixed, start).holding(start), start, Effort::Full);
    let Ok(mean) = integrated.evaluate(&optimum.theta).map(|found| found.mean) else { return job.advance(0) };
    places().for_each(|(index, place)| optimum.theta[index] = mean.coefficients[place]);
    let sandwich = Sandwich::new(plain, &optimum.theta, &free)?.never_shrinking();
    let around =
        Around { search, optimum: &optimum, fixed: &fixed, free: &free, sandwich: &sandwich, is_short: true };

    // For each free parameter that is not integrated out: a step in it, and the coefficients' covariance there
    let typical = plain.problem().typical(&optimum.theta);
    let moved = |&index: &usize| {
        let (mut theta, mut step) = (optimum.theta.clone(), STEP * optimum.theta[index].abs());
        step = step.max(STEP * STEP * typical[index]);
        theta[index] += step;
        let found = fixed[index].is_none().then(|| integrated.evaluate(&theta).ok()).flatten()?;
        Some((step, found.mean.covariance))
    };
    let nearby: Vec<Option<(f64, Vec<f64>)>> =
        free.iter().filter(|_| places().count() > 0).map(moved).collect();
    let of_coefficient = |index: usize, place: usize| {
        let diagonal = place * (mean.coefficients.len() + 1);
        let own = sandwich.uncertainty(&free.iter().map(|&k| f64::from(k == index)).collect::<Vec<_>>());
        let error = (own.inflation * mean.covariance[diagonal]).sqrt();
        // The variance V is itself estimated, and counts as a χ² with 2/Var(ln V) degrees of freedom (Satterthwaite, 1946).
        let slope = |(step, covariance): &(f64, Vec<f64>)| {
            (covariance[diagonal] / mean.covariance[diagonal]).ln() / step
        };
        let slopes: Vec<f64> = nearby.iter().map(|moved| moved.as_ref().map_or(0.0, slope)).collect();
        let freedom = 2.0 / sandwich.uncertainty(&slopes).standard_error.powi(2);
        let freedom = if freedom.is_nan() { FREEDOM[0] } else { freedom.clamp(FREEDOM[0], FREEDOM[1]) };
        let reach = error * student_quantile(freedom).max(own.quantile);
        (Some(error), Interval::from([Some(-reach), Some(reach)]).map(|end| optimum.theta[index] + end))
    };

    let wanted: Vec<usize> = free.iter().copied().filter(|&index| wanted(&spec.entries[index].id)).collect();
    let uncertain = |&index: &usize| {
        integrated.place(index).map_or_else(|| around.interval(index), |k| of_coefficient(index, k))
    };
    let found: Vec<(Option<f64>, Interval)> = wanted.par_iter().map(uncertain).collect();
    for (index, (error, Interval { low, high })) in wanted.into_iter().zip(found) {
        let Parameter { estimate, standard_error, interval, .. } = &mut parameters[index];
        let holding = [low.map(|low| low.min(*estimate)), high.map(|high| high.max(*estimate))];
        (*standard_error, *interval) = (error, Some(holding.into()));
    }
    job.advance(0)
}
