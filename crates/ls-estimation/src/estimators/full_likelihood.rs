//! Maximum likelihood with the mixture filter, corrected for that filter's approximation.

use std::sync::Arc;

use carma_statespace::NoiseLaw;
use faer::Mat;
use rayon::prelude::*;
use sslcarma_linalg::dot;

use super::assemble::Estimates;
use super::fit::Fit;
use super::settings::Estimator;
use crate::error::Error;
use crate::inference::{add_intervals, invert};
use crate::job::Job;
use crate::objective::{Effort, FullLikelihood, Objective, likelihood, outer_product, quasi_likelihood};
use crate::parameters::{Interval, Mean, Parameter, ParameterId, Problem, Support};
use crate::paths::path_like;
use crate::sample::{Sample, regression_terms};
use crate::search::{Optimum, Pilot, Search};
use crate::stats::{mean, std_dev};
use crate::warning::Warning;

/// The paths that measure the information and the bias. Their own noise adds 1/this to the variance of the estimates.
const PATHS: u64 = 16;

/// A parameter with a larger relative standard error is not corrected, since its bias is then small beside its spread.
const CORRECTABLE: f64 = 0.3;

/// A bias of this many standard errors is too large for one linear correction to be trusted.
const LARGE_BIAS: f64 = 4.0;

/// The shifts that the sample's mean causes are like a χ², and few are measured. So an interval reaches this many of their
/// standard deviations.
const SHIFT_REACH: f64 = 2.5;

/// The Gaussian log-likelihood must be higher by this much before the jump law is called wrong.
const CLEARLY_BETTER: f64 = 5.0;

pub(super) fn fit(settings: &Estimator, sample: &Sample<'_>, job: &Job<'_>) -> Result<Fit, Error> {
    let problem = settings.problem(sample.borrowed())?;
    let mut objective = FullLikelihood::new(&problem)?;
    job.expect(3)?;
    let (optimum, gaussian) = search(settings, &problem, job)?;

    let (mut mean_score, mut shifts) = (None, Vec::new());
    if problem.times.is_none() && settings.corrects_bias {
        let (score, information);
        (score, information, shifts) = simulated_scores(settings, &objective, &optimum.theta, job)?;
        (mean_score, objective.information) = (Some(score), Some(information));
    }

    let mut estimates = Estimates::new(settings, &problem, optimum);
    if settings.intervals {
        add_intervals(Search { objective: &objective, job }, &estimates.optimum, &mut estimates.parameters)?;
    }
    let highest = objective.log_likelihood(&problem.natural(&estimates.optimum.theta))?;
    if gaussian > highest + CLEARLY_BETTER {
        estimates.warnings.push(Warning::GaussianFitsBetter);
    }
    if settings.corrects_bias {
        let warning = correct(&objective, mean_score, &mut estimates)?;
        estimates.warnings.extend(warning);
    }
    for (index, shifts) in problem.spec.free().into_iter().zip(&shifts) {
        widen(&mut estimates.parameters[index], shifts, problem.spec.entries[index].support);
    }
    job.advance(1)?;

    let natural: Vec<f64> = estimates.parameters.iter().map(|parameter| parameter.estimate).collect();
    Ok(Fit { log_likelihood: objective.log_likelihood(&natural)?, ..estimates.into_fit()? })
}

/// The optimum, and the best Gaussian log-likelihood.
///
/// Quasi-likelihood with normal noise leads the way. The jumps' shape is freed last, since second moments do not show it.
fn search(settings: &Estimator, problem: &Arc<Problem<'_>>, job: &Job<'_>) -> Result<(Optimum, f64), Error> {
    let (Problem { spec, sample, .. }, objective) = (&**problem, &FullLikelihood::new(problem)?);
    if let Some(index) = spec.index(&ParameterId::JumpShape) {
        let shape = spec.fixed[index].or(spec.blocks.jumps.law.shape()).unwrap_or(1.0);
        let held =
            Estimator { jump_shape: false, jumps: settings.jumps.with_shape(shape)?, ..settings.clone() };
        let held = held.release(&ParameterId::JumpShape);
        let (Optimum { mut theta, .. }, gaussian) = search(&held, &held.problem(sample.borrowed())?, job)?;
        theta.insert(index, shape);
        return Ok((Search { objective, job }.descend_holding(&theta, Effort::Full), gaussian));
    }

    let normal = Estimator { method: settings.method, ..settings.by_second_moments() };
    let problem = &normal.problem(sample.borrowed())?;
    let quasi = Search { objective: &*quasi_likelihood(problem), job };
    let theta = quasi.run(settings.start.as_ref(), &[], &Default::default())?.theta;
    let gaussian = likelihood(problem, &problem.natural(&theta))?;
    job.advance(1)?;
    let error_variance = gaussian.sse / gaussian.observations as f64;
    let pilot = Pilot { objective: quasi.objective, theta: &theta, error_variance };
    let optimum = Search { objective, job }.run_from_pilot(settings.start.as_ref(), &pilot)?;
    job.advance(1)?;
    Ok((optimum, gaussian.log_likelihood))
}

/// Removes the bias I⁻¹ E[score], with both terms taken from paths of the fitted model. An exact score would have mean 0.
fn correct(
    objective: &FullLikelihood<'_>,
    mean_score: Option<Vec<f64>>,
    estimates: &mut Estimates<'_>,
) -> Result<Option<Warning>, Error> {
    let (problem, free) = (objective.problem(), objective.problem().spec.free());
    let (theta, sizes) = (estimates.optimum.theta.clone(), objective.sizes(&estimates.optimum.theta));
    if free.is_empty() {
        return Ok(None);
    }
    let (Some(total), Some(information)) = (mean_score, &objective.information) else {
        return Ok(Some(Warning::BiasNotCorrected));
    };
    let covariance = invert(information)?;
    let is_known = |&k: &usize| {
        !estimates.optimum.at_bound.contains(&free[k])
            && (problem.is_signed(free[k]) || covariance[(k, k)].sqrt() < CORRECTABLE * sizes[free[k]])
    };
    let known: Vec<usize> = (0..free.len()).filter(is_known).collect();
    if known.is_empty() {
        return Ok(None);
    }
    let inverse = invert(&Mat::from_fn(known.len(), known.len(), |i, j| information[(known[i], known[j])]))?;
    let total: Vec<f64> = known.iter().map(|&k| total[k]).collect();

    let (mut corrected, mut largest) = (theta, 0.0_f64);
    for (column, &k) in known.iter().enumerate() {
        let bias = dot(inverse.col_as_slice(column), &total);
        corrected[free[k]] -= bias;
        largest = largest.max(bias.abs() / covariance[(k, k)].sqrt());
    }
    let natural = problem.natural(&corrected);
    if objective.log_likelihood(&natural).is_err() {
        return Ok(Some(Warning::BiasNotCorrected));
    }
    for (index, parameter) in estimates.parameters.iter_mut().enumerate().filter(|(_, x)| !x.fixed) {
        let is_positive = problem.spec.entries[index].support != Support::Real;
        parameter.move_to(natural[index], (1.0 + (PATHS as f64).recip()).sqrt(), is_positive);
    }
    Ok((largest > LARGE_BIAS).then_some(Warning::RoughApproximation { errors: largest }))
}

/// Widens an interval for the `shifts` that taking the sample's mean gave the estimate on simulated paths.
///
/// Between jumps this likelihood sees far finer detail than a sample mean has, and takes that mean's error for noise.
fn widen(parameter: &mut Parameter, shifts: &[f64], support: Support) {
    let (estimate, bias, spread) = (parameter.estimate, mean(shifts.iter().copied()), std_dev(shifts));
    let reach = |end: f64, sign: f64| (end - estimate).hypot(SHIFT_REACH * spread) - sign * bias;
    let widened = |end: f64, sign: f64| estimate + sign * reach(end, sign).max((end - estimate).abs());
    let least = if support == Support::Real { f64::NEG_INFINITY } else { 0.0 };
    parameter.standard_error = parameter.standard_error.map(|error| error.hypot(spread).hypot(bias));
    parameter.interval = parameter.interval.map(|Interval { low, high }| Interval {
        low: low.map(|end| widened(end, -1.0).max(least)),
        high: high.map(|end| widened(end, 1.0)),
    });
}

/// For each free parameter, a number for each simulated path.
type Shifts = Vec<Vec<f64>>;

/// The mean score of a whole path of the model at θ, and the information in one. If intervals are wanted about the sample's
/// mean, it also gives how far each estimate moves when a path's own mean takes the place of the true one.
fn simulated_scores(
    settings: &Estimator,
    objective: &FullLikelihood<'_>,
    theta: &[f64],
    job: &Job<'_>,
) -> Result<(Vec<f64>, Mat<f64>, Shifts), Error> {
    let problem @ Problem { sample, .. } = objective.problem();
    let free = &problem.spec.free();
    let model = problem.model(&problem.natural(theta))?;
    let terms = regression_terms(&model, sample)?;
    // Each series gets its own paths, whatever its unit.
    let seed =
        (1..sample.values.len()).filter(|&n| sample.values[n] > sample.values[n - 1]).sum::<usize>() as u64;
    let of_path = |index: u64| {
        job.advance(0)?;
        let mut values = path_like(&model, &sample.values, seed, index)?;
        sslcarma_linalg::dense::add_scaled(&mut values, 1.0, &terms);
        if model.noise_law() == NoiseLaw::Gamma {
            values.iter_mut().filter(|value| **value <= 0.0).for_each(|value| *value = f64::NAN);
        }
        let mut path = Sample::clone(sample);
        path.values = values.into();
        let (_, scores) = objective.scores_of(&path, theta, free)?;

        let sums: Vec<f64> = (0..free.len()).map(|k| scores.col(k).sum()).collect();
        let mut changes = Vec::new();
        if settings.intervals && problem.spec.mean == Mean::Sample {
            let own = settings.problem(path.borrowed())?;
            let (_, scores) = FullLikelihood::new(&own)?.scores_of(&path, theta, free)?;
            changes.extend(sums.iter().enumerate().map(|(k, sum)| scores.col(k).sum() - sum));
        }
        Ok((sums, outer_product(&scores), changes))
    };
    let paths = (0..PATHS).into_par_iter().map(of_path).collect::<Result<Vec<_>, Error>>()?;
    let information =
        Mat::from_fn(free.len(), free.len(), |i, j| mean(paths.iter().map(|path| path.1[(i, j)])));
    let mut shifts = Vec::new();
    if !paths[0].2.is_empty() {
        let inverse = invert(&information)?;
        let of = |k: usize| paths.iter().map(|path| dot(inverse.col_as_slice(k), &path.2)).collect();
        shifts.extend((0..free.len()).map(of));
    }
    Ok(((0..free.len()).map(|k| mean(paths.iter().map(|path| path.0[k]))).collect(), information, shifts))
}
