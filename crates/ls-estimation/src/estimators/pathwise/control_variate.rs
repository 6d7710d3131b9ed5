//! Improves quasi-likelihood estimates with the share of windows that have no jump.
//!
//! A window that expects m jumps is quiet with probability exp(-m), whatever their sizes. So the surplus T of quiet
//! windows over what the estimates predict has mean 0, and moves with the estimates' errors. It serves as a control
//! variate: θ ← θ - T Cov(θ, T)/Var T, with both moments taken from the sandwich's blocks.

use std::sync::Arc;

use crate::error::Error;
use crate::inference::{Sandwich, long_run_product};
use crate::objective::quasi_likelihood;
use crate::parameters::{Parameter, Problem, Support};
use crate::warning::Warning;

/// A surplus of this many standard deviations says that the model is wrong, and not only the estimates.
const IMPLAUSIBLE: f64 = 4.5;

/// Moves the estimates and narrows their intervals, or else returns a warning.
///
/// `parameters` has one for each entry of θ. `quiet` says of each value whether the p steps up to it had no jump.
pub(super) fn apply(
    problem: &Arc<Problem<'_>>,
    parameters: &mut [Parameter],
    quiet: &[Option<bool>],
) -> Result<Option<Warning>, Error> {
    let theta: Vec<f64> = parameters.iter().map(|parameter| parameter.estimate).collect();
    let free: Vec<usize> = (0..theta.len()).filter(|&index| !parameters[index].fixed).collect();
    if free.is_empty() {
        return Ok(None);
    }
    let sandwich = Sandwich::new(&*quasi_likelihood(problem), &theta, &free)?;
    let influence = |column: usize| sandwich.influences.col_as_slice(column);

    // Each block's part of T, and the gradient of T in θ. The weights are those of a binomial likelihood.
    let mut parts = vec![0.0; sandwich.influences.nrows()];
    let mut gradient = vec![0.0; theta.len()];
    let (spec, partition) = (&problem.spec, problem.spec.partition());
    for (slot, (_, end)) in problem.schedule.intervals().enumerate() {
        let overlaps = partition.overlaps(end - spec.blocks.ar.p as f64 * spec.step, end)?;
        let shares: Vec<(usize, f64)> =
            overlaps.map(|x| (x.piece, (x.end - x.start) / partition.lengths()[x.piece])).collect();
        let expected = shares
            .iter()
            .map(|&(piece, share)| spec.read(&theta).rates[piece] * share)
            .sum::<f64>()
            .max(f64::EPSILON);
        let (chance, weight) = ((-expected).exp(), expected / -(-expected).exp_m1());
        for n in (slot..quiet.len()).step_by(problem.schedule.slots()) {
            let Some(is_quiet) = quiet[n] else { continue };
            parts[n / sandwich.block] += weight * (f64::from(is_quiet) - chance);
            shares.iter().for_each(|&(piece, share)| {
                spec.write(&mut gradient).rates[piece] += weight * chance * share
            });
        }
    }
    let (surplus, blocks) = (parts.iter().sum::<f64>(), parts.len() as f64);
    for (block, part) in parts.iter_mut().enumerate() {
        let through_estimates =
            free.iter().enumerate().map(|(column, &index)| gradient[index] * influence(column)[block]);
        *part += through_estimates.sum::<f64>() - surplus / blocks;
    }
    let variance = long_run_product(&parts, &parts);
    if !variance.is_normal() {
        return Ok(None);
    }
    if surplus.abs() > IMPLAUSIBLE * variance.sqrt() {
        return Ok(Some(Warning::QuietStepsMisfit));
    }

    for (column, &index) in free.iter().enumerate() {
        let (own, covariance) = (influence(column), long_run_product(influence(column), &parts));
        let narrowing = (1.0 - covariance.powi(2) / variance / long_run_product(own, own)).sqrt();
        if narrowing > 0.0 && !parameters[index].at_bound {
            adjust(
                &mut parameters[index],
                -surplus * covariance / variance,
                narrowing,
                spec.entries[index].support != Support::Real,
            );
        }
    }
    Ok(None)
}

/// A positive parameter moves on the log scale, by a factor of e at the most.
fn adjust(parameter: &mut Parameter, shift: f64, narrowing: f64, is_positive: bool) {
    let old = parameter.estimate;
    let new = if is_positive { old * (shift / old).clamp(-1.0, 1.0).exp() } else { old + shift };
    parameter.move_to(new, narrowing, is_positive);
}
