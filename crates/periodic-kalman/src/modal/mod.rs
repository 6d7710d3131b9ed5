//! The likelihood of a CARMA process at any times, in the coordinates of its modes.
//!
//! With distinct roots η_r, the transition over a gap is one exponential for each real root and one rotation for each
//! pair. The filter carries S, the part of the state's covariance that the past explains, so it needs no Q. For a driver of
//! one piece this is the recursion of celerite (Foreman-Mackey and others, 2017).
//!
//! - `modes`: the roots, and the weights c_r of the autocovariance γ(τ) = Σ c_r exp(η_r τ).
//! - `transition` and `elementary`: the exponentials of a block of gaps, in vector lanes.
//! - `season`: the moments under a periodic driver.
//! - `filter` and `adjoint`: the recursion, forwards and backwards.
//! - `terms`: the terms of a mean, for the restricted likelihood.

mod adjoint;
mod elementary;
mod filter;
mod modes;
mod season;
mod terms;
mod transition;

use carma_statespace::semilevy_process::JumpLaw;
use carma_statespace::{Carma, MAX_ORDER, Model, NoiseLaw, Sampling};
use pulp::Arch;

use crate::{Error, Likelihood, System};
use adjoint::Backward;
use filter::{Block, Filter};
use modes::Mode;
use season::Rates;
use terms::Integrate;
pub use terms::IntegratedMean;

/// Evaluates an expression with a compiled size P that holds an order, and the W lanes that a row of that size takes.
macro_rules! with_order {
    ($order:expr, $size:ident, $width:ident => $body:expr) => {
        sslcarma_linalg::with_size!($order, $size, {
            const $width: usize = if $size <= 2 { 2 } else { $size.next_multiple_of(4) };
            $body
        }, 1..=2 => 2, 3 => 3, 4 => 4, 5 => 5, 6..=8 => 8, _ => MAX_ORDER)
    };
}

/// With this many gaps among so many values, the filter seldom settles, and passing over the gaps is quicker.
const MANY_GAPS: usize = 3;
const PROBES: u64 = 96;

/// A mode that decays by less than this over a period leaves too few digits in the periodic moments.
const LEAST_DECAY: f64 = 1e-5;

/// The gradient's relative error is about this times the squared condition: Σ|c_r| over their sum γ(0), over the least
/// separation of a root. It was measured against the system's gradient, on thousands of models with tiny gaps too.
const BASE_ERROR: f64 = 1e-10;

/// The most numbers on the tape: 4 GB.
const MAX_TAPE: usize = 500_000_000;

/// The result of [`modal_gradient`]: the gradient of minus the log-likelihood.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ModalGradient {
    /// The sums at this model.
    pub likelihood: Likelihood,
    /// In a_1..a_p.
    pub ar: Vec<f64>,
    /// In b_0..b_(q-1).
    pub ma: Vec<f64>,
    /// In the driver's variance per unit of time.
    pub variance_rate: f64,
    /// In a variance added to every value's noise.
    pub noise_variance: f64,
    /// In each deviation; 0 for a missing one.
    pub deviations: Vec<f64>,
}

/// The likelihood of `deviations` from the mean at the non-decreasing `times`, with its exact gradient.
///
/// `noise` gives the noise variance of each value by its index, and NaN marks a missing value. The result equals that of
/// [`System::from_model_at`](crate::System::from_model_at) for a driver of one piece, at a small part of the cost.
///
/// Close roots and tiny gaps cancel digits. There is no result if the gradient's relative error is likely to pass `tolerance`,
/// nor if the arguments are invalid. The system is exact in the first case, and names the fault in the second.
pub fn modal_gradient(
    carma: &Carma,
    variance_rate: f64,
    times: &[f64],
    deviations: &[f64],
    noise: impl Fn(usize) -> f64,
    tolerance: f64,
) -> Option<ModalGradient> {
    modal_restricted(carma, variance_rate, times, (deviations, &[]), noise, tolerance).map(|found| found.0)
}

/// [`modal_gradient`] for the restricted likelihood: a coefficient for each of the `terms` is integrated out.
pub fn modal_restricted(
    carma: &Carma,
    variance_rate: f64,
    times: &[f64],
    (deviations, terms): (&[f64], &[Vec<f64>]),
    noise: impl Fn(usize) -> f64,
    tolerance: f64,
) -> Option<(ModalGradient, IntegratedMean)> {
    let add_noise = |block: &mut Block| {
        let indices = &block.indices[..block.count];
        block.variances.iter_mut().zip(indices).for_each(|(variance, &index)| *variance = noise(index));
    };
    both_passes(carma, variance_rate, times, (deviations, terms), &add_noise, tolerance)
}

/// It is not generic, so the passes are compiled once.
fn both_passes(
    carma: &Carma,
    variance_rate: f64,
    times: &[f64],
    (deviations, terms): (&[f64], &[Vec<f64>]),
    add_noise: &dyn Fn(&mut Block),
    tolerance: f64,
) -> Option<(ModalGradient, IntegratedMean)> {
    let p = carma.ar().len();
    if !carma.is_stable()
        || times.len() != deviations.len()
        || !are_in_order(times)
        || times.len() > MAX_TAPE / ((p + 2) * (2 * (p + 2) + terms.len()))
    {
        return None;
    }
    let modes = Mode::all(carma, variance_rate);
    let (sum, size) =
        modes.iter().fold((0.0, 0.0), |(sum, size), mode| (sum + mode.weight.re, size + mode.weight.norm()));
    // A root's separation is the product of its distances from the nearby roots, each as a share of its size.
    let separation = |mode: &Mode| {
        let others = modes.iter().filter(|other| other.index != mode.index).map(|other| other.root);
        let neighbours = others.chain(mode.is_pair().then_some(mode.root.conj()));
        neighbours.map(|other| (other / mode.root - 1.0).norm().min(1.0)).product::<f64>()
    };
    let condition = size / sum / modes.iter().map(separation).fold(1.0, f64::min);
    if !(sum > 0.0 && BASE_ERROR * condition * condition < tolerance) {
        return None;
    }
    let describe = |block: &mut Block| {
        let indices = &block.indices[..block.count];
        fill(&mut block.times, indices, times, |time| time);
        fill(&mut block.deviations, indices, deviations, |deviation| deviation);
        add_noise(block);
    };
    let filter = Filter { modes: &modes, rates: None, values: deviations, describe: &describe };
    let ((mut gradient, in_modes), mean) = with_order!(p, P, W => {
        let mut tape = Vec::with_capacity(times.len());
        let mut likelihood = filter.run::<P, W>(|step| tape.push(step))?;
        let (tracks, mean) = match terms {
            [] => Default::default(),
            _ => Arch::new().dispatch(Integrate(&mut tape, terms, &mut likelihood))?,
        };
        (Arch::new().dispatch(Backward(&modes, &tape, &tracks, likelihood, times.len())), mean)
    });

    (gradient.ar, gradient.ma) = (vec![0.0; p], vec![0.0; carma.ma().len()]);
    for (mode, [in_root, in_weight]) in modes.iter().zip(in_modes) {
        mode.pull_back(in_root, in_weight, &mut gradient);
        gradient.variance_rate += (in_weight.conj() * mode.weight).re / variance_rate;
    }
    gradient.ar.iter().chain(&gradient.ma).all(|x| x.is_finite()).then_some((gradient, mean))
}

/// The Gaussian likelihood of `values` under a `model`, by the quickest route that keeps its digits.
///
/// The values are consecutive steps from slot 1, unless they have `times`. NaN marks a missing one. `errors` are their
/// standard deviations, as in [`System::with_errors`]. Regressors are not applied.
///
/// The result is that of [`System::from_model`] or [`System::from_model_at`]. With times, errors or many gaps it comes
/// from the model's modes, which needs no matrix exponential and no memory that grows with the series.
///
/// ```
/// use periodic_kalman::{System, carma_statespace::Model, model_likelihood};
///
/// let (model, times, values) = (Model::paper(), [0.4, 2.9, 11.5], [31.0, 22.5, 40.1]);
/// let quick = model_likelihood(&model, &values, Some(&times), None)?;
/// let plain = System::from_model_at(&model, &times)?.likelihood(&values)?;
/// assert!((quick.log_likelihood - plain.log_likelihood).abs() < 1e-10);
/// # Ok::<(), periodic_kalman::Error>(())
/// ```
///
/// # Errors
/// As those functions and [`System::likelihood`], or if there is not one time for each value.
pub fn model_likelihood(
    model: &Model,
    values: &[f64],
    times: Option<&[f64]>,
    errors: Option<&[f64]>,
) -> Result<Likelihood, Error> {
    if times.is_some_and(|times| times.len() != values.len()) {
        return Err(Error::invalid("the times", format_args!("{}, one for each value", values.len())));
    }
    if !model.is_plain() {
        return crate::request::likelihood(model, values, times, errors);
    }
    let is_worth_it = times.is_some() || errors.is_some() || has_many_gaps(values);
    if let Some(likelihood) = is_worth_it.then(|| by_modes(model, values, times, errors)).flatten() {
        return Ok(likelihood);
    }
    let steps = || (1..=values.len()).map(|n| n as f64 * model.step()).collect::<Vec<_>>();
    let system = match (times, errors) {
        (None, None) => System::from_model(model),
        (Some(times), _) => System::from_model_at(model, times)?,
        (None, Some(_)) => System::from_model_at(model, &steps())?,
    };
    errors.into_iter().try_fold(system, System::with_errors)?.likelihood(values)
}

/// Looks at a few values, which multiples of the golden ratio spread over the series and its slots. A short series
/// gains nothing from the modes.
fn has_many_gaps(values: &[f64]) -> bool {
    if values.len() < PROBES as usize {
        return false;
    }
    let place =
        |k: u64| ((u128::from(k.wrapping_mul(0x9e37_79b9_7f4a_7c15)) * values.len() as u128) >> 64) as usize;
    (1..=PROBES).filter(|&k| values.get(place(k)).is_some_and(|value| value.is_nan())).count() >= MANY_GAPS
}

/// Whether the times are finite and do not decrease.
fn are_in_order(times: &[f64]) -> bool {
    let ends = times.first().zip(times.last());
    // Without an early exit, the loop is a few vector comparisons.
    ends.is_some_and(|(first, last)| (last - first).is_finite())
        && times.iter().zip(&times[1..]).fold(true, |all, (a, b)| all & (a <= b))
}

fn by_modes(
    model: &Model,
    values: &[f64],
    times: Option<&[f64]>,
    errors: Option<&[f64]>,
) -> Option<Likelihood> {
    let are_usable = |errors: &[f64]| {
        errors.len() == values.len()
            && !errors
                .iter()
                .fold(false, |any, &error| any | (error < 0.0) | (error * error == f64::INFINITY))
    };
    if model.sampling() != Sampling::Point
        || model.noise_law() != NoiseLaw::Normal
        || !times.is_none_or(are_in_order)
        || !errors.is_none_or(are_usable)
    {
        return None;
    }
    let (driver, means) = (model.matched_driver(), model.periodic_mean());
    let intensities = || driver.arrivals().intensities();
    let rates = Rates {
        partition: model.partition(),
        means: intensities().map(|intensity| driver.drift() + driver.law().mean() * intensity).collect(),
        variances: intensities().map(|intensity| driver.law().second_moment() * intensity).collect(),
        gain: model.carma().gain(),
    };
    let is_periodic = rates.partition.pieces() > 1;
    let modes = Mode::all(model.carma(), if is_periodic { 1.0 } else { rates.variances[0] });
    let period = rates.partition.period();
    let is_resolved =
        |mode: &Mode| -mode.root.re * period > LEAST_DECAY && mode.root.im * period < elementary::MAX_ANGLE;
    if modes.is_empty() || (is_periodic && !modes.iter().all(is_resolved)) {
        return None;
    }

    // The filter subtracts the mean that a periodic driver implies, unless another is stated.
    let rates =
        if model.has_stated_mean() { Rates { means: vec![0.0; rates.means.len()], ..rates } } else { rates };
    let level = match model.has_stated_mean() {
        false => Some(if is_periodic { 0.0 } else { rates.gain * rates.means[0] }),
        true => Some(means[0]).filter(|first| {
            model.harmonics().is_none_or(|waves| waves.mean.len() == 1)
                && means.iter().all(|mean| mean == first)
        }),
    };
    let (step, noise) = (model.step(), model.noise_variance());
    let stated = |index: usize, time: f64| match times.or(errors) {
        None => means[index % means.len()],
        Some(_) => model.stated_mean_at(time).unwrap_or(f64::NAN),
    };
    let describe = |block: &mut Block| {
        let indices = &block.indices[..block.count];
        match times {
            Some(times) => fill(&mut block.times, indices, times, |time| time),
            None => block
                .times
                .iter_mut()
                .zip(indices)
                .for_each(|(time, &n)| *time = (n as i64 + 1) as f64 * step),
        }
        match errors {
            Some(errors) => {
                fill(&mut block.variances, indices, errors, |error| noise + error.powi(2).max(0.0))
            }
            None => block.variances.fill(noise),
        }
        fill(&mut block.deviations, indices, values, |value| value - level.unwrap_or(0.0));
        if level.is_none() {
            for ((deviation, &index), &time) in block.deviations.iter_mut().zip(indices).zip(&block.times) {
                *deviation -= stated(index, time);
            }
        }
    };
    let filter = Filter { modes: &modes, rates: is_periodic.then_some(&rates), values, describe: &describe };
    with_order!(model.carma().ar().len(), P, W => filter.run::<P, W>(drop))
}

/// Fills a column with a function `of` the entries of `source` at the increasing `indices`.
fn fill(column: &mut [f64], indices: &[usize], source: &[f64], of: impl Fn(f64) -> f64) {
    match *indices {
        // Consecutive entries go in vector lanes.
        [first, .., last] if last - first + 1 == indices.len() => {
            column.iter_mut().zip(&source[first..=last]).for_each(|(entry, &x)| *entry = of(x));
        }
        _ => column.iter_mut().zip(indices).for_each(|(entry, &index)| *entry = of(source[index])),
    }
}
