//! Where the search begins: guessed roots, with rates and scales matched to the data.

use std::sync::OnceLock;

use carma_statespace::{Carma, Model, Sampled};
use rayon::prelude::*;
use semilevy_process::JumpLaw;

use super::nested::{Embedding, embed};
use super::roots::{self, Roots};
use crate::error::Error;
use crate::objective::Objective;
use crate::parameters::{Autoregression, Criterion, Mean, Problem};
use crate::sample::{Centred, Periodogram};
use crate::stats::{group_means, mean, zero_if_missing};

/// The intensities of one piece and of the others, in a corner where it dwarfs them or they dwarf it.
pub(super) const ONE_HIGH: [f64; 2] = [3.0, 0.003];
const ONE_LOW: [f64; 2] = [0.003, 3.0];

/// The most pieces that get a corner of each kind.
const MAX_CORNERS: usize = 12;

/// The slots whose variances are averaged to match the data's. More would not change a start.
const MATCHED_SLOTS: usize = 16;

/// A mean nearer to 0 than this share of the spread is matched as if it were this large, so that rates stay usable.
const LEAST_LEVEL: f64 = 0.1;

/// No piece starts under this share of the greatest intensity, since the loss is nearly flat there.
const LEAST_SHARE: f64 = 0.01;

/// What a given model's rates gain, as a share of the greatest, so that none is 0 when they are rescaled.
const RATE_FLOOR: f64 = 1e-9;

/// The peaks of the periodogram that get a start, below π over the typical gap and above it. Aliases crowd the second.
const LOW_PEAKS: usize = 2;
const HIGH_PEAKS: usize = 6;

/// With a drift to carry the level, the jumps start by giving this many standard deviations of it.
const JUMP_LEVEL: f64 = 2.0;

/// Beside components, each root starts this many times as fast as the one before.
const ROOTS_APART: f64 = 3.0;

/// Search vectors to descend from.
pub(super) struct Starts {
    /// Never empty.
    pub first: Vec<Vec<f64>>,
    /// For when the first disagree.
    pub reserve: Vec<Vec<f64>>,
}

impl Starts {
    /// The `given` model alone, or else the best guess of each group of roots, and any [`corners`].
    pub fn new(objective: &dyn Objective, given: Option<&Model>) -> Result<Self, Error> {
        if let Some(model) = given {
            return Ok(Self {
                first: vec![from_model(objective, model, model.carma(), 1.0)?],
                reserve: Vec::new(),
            });
        }
        let mut starts = guesses(objective)?;
        let highs = corners(objective, &starts[0], ONE_HIGH);
        if highs.is_empty() {
            return Ok(Self { first: starts, reserve: Vec::new() });
        }
        // Three groups of roots go first: one for each kind of corner, and one as it is.
        let lows = corners(objective, &starts[1 % starts.len()], ONE_LOW);
        let plain = starts.remove(2 % starts.len());
        Ok(Self { first: [vec![plain], highs, lows].concat(), reserve: starts })
    }
}

/// The `given` model as a search vector, or else the guess with the least loss.
pub(crate) fn first_guess(objective: &dyn Objective, given: Option<&Model>) -> Result<Vec<f64>, Error> {
    if objective.problem().spec.criterion == Criterion::Restricted {
        return beside_components(objective.problem(), given);
    }
    let loss = |theta: &[f64]| objective.loss(theta).unwrap_or(f64::INFINITY);
    let starts = Starts::new(objective, given)?.first;
    Ok(starts.into_iter().min_by(|x, y| loss(x).total_cmp(&loss(y))).unwrap_or_default())
}

/// A start for a model with components. Its process is that of a `stationary` model, or else decays quickly and is small.
pub(crate) fn beside_components(
    problem: &Problem<'_>,
    stationary: Option<&Model>,
) -> Result<Vec<f64>, Error> {
    let (Problem { spec, centred, .. }, decay) =
        (problem, Autoregression::decay_beside_components(&problem.centred));
    let roots = |count: usize, first: f64| {
        (0..count).map(|k| (-first * ROOTS_APART.powi(k as i32)).into()).collect::<Vec<_>>()
    };
    let guess = Carma::from_roots(
        &roots(spec.blocks.ar.p, decay),
        &roots(spec.blocks.ma.q, decay * ROOTS_APART.sqrt()),
    )?;
    let mut theta = assemble(problem, stationary.map_or(&guess, Model::carma), spec.partition().lengths());
    let variance = stationary.map_or(centred.shock_variance, |model| model.sampled().variance(0));
    let factor = variance / moments(problem, &theta)?.variance(0);
    spec.write(&mut theta).rates.iter_mut().for_each(|rate| *rate *= factor);
    spec.hold(&mut theta);
    Ok(theta)
}

/// θ with each piece in turn set apart from the others, by the factors in `kind`.
///
/// A loss that depends on the rates only through the gains has minima in several such corners. Any other pins the
/// rates down and gets none.
pub(super) fn corners(objective: &dyn Objective, theta: &[f64], kind: [f64; 2]) -> Vec<Vec<f64>> {
    let problem @ Problem { spec, .. } = objective.problem();
    let pieces = spec.partition().pieces();
    if spec.criterion != Criterion::Squares || pieces == 1 {
        return Vec::new();
    }
    let typical = problem.typical(theta);
    let corner = |chosen: usize| {
        let mut theta = theta.to_vec();
        for (j, rate) in spec.write(&mut theta).rates.iter_mut().enumerate() {
            *rate = spec.read(&typical).rates[j] * kind[usize::from(j != chosen)];
        }
        theta
    };
    (0..pieces).step_by(pieces.div_ceil(MAX_CORNERS)).map(corner).collect()
}

/// The guess with the least loss in each group. There is at least one.
fn guesses(objective: &dyn Objective) -> Result<Vec<Vec<f64>>, Error> {
    let problem @ Problem { spec, centred, .. } = objective.problem();
    let (p, q) = spec.order();
    let correlations = correlations(centred, 2 * p + 4);
    let rates = relative_rates(problem, correlations[1]);
    let mut groups = roots::groups(p, q, &correlations);
    if spec.free_coefficients() == 0 {
        groups.truncate(1);
    }
    let starts = best_of_each(objective, &groups, &rates);
    if starts.is_empty() {
        // Every guess failed, and the first one names the reason.
        return Ok(vec![scored(objective, &groups[0][0], &rates)?.1]);
    }
    Ok(starts)
}

/// At irregular times, a start at each of the highest peaks of the periodogram.
pub(super) fn at_peaks(objective: &dyn Objective, periodogram: &OnceLock<Periodogram>) -> Vec<Vec<f64>> {
    let problem @ Problem { spec, centred, .. } = objective.problem();
    let (p, q) = spec.order();
    let is_free = p > 1 && spec.held().ar.iter().all(Option::is_none);
    let Some(times) = problem.sample.times.as_deref().filter(|_| is_free) else { return Vec::new() };
    let periodogram =
        periodogram.get_or_init(|| Periodogram::new(times, &centred.deviations, centred.highest_frequency));
    let nyquist = std::f64::consts::PI / centred.gap;
    let peaks =
        [periodogram.peaks(0.0..nyquist, LOW_PEAKS), periodogram.peaks(nyquist..f64::INFINITY, HIGH_PEAKS)];
    let group =
        |peak: f64| roots::around_peak(p, q, peak * centred.gap, periodogram.resolution() * centred.gap);
    best_of_each(
        objective,
        &peaks.concat().into_iter().map(group).collect::<Vec<_>>(),
        &relative_rates(problem, 0.0),
    )
}

fn best_of_each(objective: &dyn Objective, groups: &[Vec<Roots>], rates: &[f64]) -> Vec<Vec<f64>> {
    let best_of = |group: &Vec<Roots>| {
        group.iter().flat_map(|roots| scored(objective, roots, rates)).min_by(|x, y| x.0.total_cmp(&y.0))
    };
    groups.par_iter().filter_map(best_of).map(|(_, theta)| theta).collect()
}

fn scored(objective: &dyn Objective, roots: &Roots, rates: &[f64]) -> Result<(f64, Vec<f64>), Error> {
    let theta = matched(objective.problem(), &roots.carma(objective.problem().centred.gap.recip())?, rates)?;
    Ok((objective.loss(&theta)?, theta))
}

/// A model that the problem nests, as one of its own: see [`embed`].
pub(super) fn from_nested(
    objective: &dyn Objective,
    model: &Model,
    how: Embedding,
) -> Result<Vec<f64>, Error> {
    let Problem { spec, centred, .. } = objective.problem();
    let (carma, factor) = embed(model.carma(), spec.order(), centred.gap, how)?;
    from_model(objective, model, &carma, factor)
}

/// The model with other polynomials, and with its driver times `factor`.
fn from_model(
    objective: &dyn Objective,
    model: &Model,
    carma: &Carma,
    factor: f64,
) -> Result<Vec<f64>, Error> {
    let problem @ Problem { spec, .. } = objective.problem();
    let driver = model.stated_driver();
    let expected =
        |edges: &[f64]| driver.arrivals().cumulative(edges[1]) - driver.arrivals().cumulative(edges[0]);
    let mut rates: Vec<f64> =
        spec.partition().edges().windows(2).map(|edges| expected(edges).max(0.0)).collect();
    let has_other_mean = model.has_stated_mean() == (spec.mean == Mean::Model);
    if has_other_mean || rates.iter().all(|&rate| rate == 0.0) {
        let floor = rates.iter().copied().fold(f64::MIN_POSITIVE.sqrt(), f64::max) * RATE_FLOOR;
        return matched(problem, carma, &rates.iter().map(|rate| rate + floor).collect::<Vec<_>>());
    }
    let scale = factor * (driver.law().second_moment() / spec.blocks.jumps.law.second_moment()).sqrt();
    if let Some(held) = spec.held().scale {
        rates.iter_mut().for_each(|rate| *rate *= (scale / held).powi(2));
    }
    let mut theta = assemble(problem, carma, &rates);
    let own = spec.write(&mut theta);
    (*own.scale, *own.drift, *own.noise) = (scale, factor * driver.drift(), model.noise_variance());
    let waves = model.harmonics().map_or(&[][..], |harmonics| &harmonics.log_intensity);
    own.waves.iter_mut().zip(waves).for_each(|(entry, wave)| *entry = *wave);
    own.coefficients
        .iter_mut()
        .zip(model.regressors())
        .for_each(|(entry, column)| *entry = column.coefficient);
    spec.hold(&mut theta);
    problem.level.inspect(|level| level.absorb(spec, &mut theta));
    Ok(theta)
}

/// Natural parameters with these polynomials and rates, except where they are held fixed.
fn assemble(problem: &Problem<'_>, carma: &Carma, rates: &[f64]) -> Vec<f64> {
    let mut theta = problem.start();
    let own = problem.spec.write(&mut theta);
    own.ar.copy_from_slice(carma.ar());
    own.ma.copy_from_slice(carma.ma());
    own.rates.copy_from_slice(rates);
    problem.spec.hold(&mut theta);
    theta
}

/// θ for these polynomials and relative rates, with the model's mean and variance matched to the data's.
fn matched(problem: &Problem<'_>, carma: &Carma, rates: &[f64]) -> Result<Vec<f64>, Error> {
    let (Problem { spec, centred, .. }, fixed) = (problem, problem.spec.held());
    // Rates that are held set the size of the others.
    let held = || fixed.rates.iter().zip(rates).filter_map(|(fixed, rate)| Some(((*fixed)?, rate)));
    let to_held = held().map(|(fixed, _)| fixed).sum::<f64>() / held().map(|(_, rate)| rate).sum::<f64>();
    let has_size = to_held > 0.0;
    let rates: Vec<f64> = rates.iter().map(|rate| if has_size { rate * to_held } else { *rate }).collect();
    let mut theta = assemble(problem, carma, &rates);
    if spec.ignores_jump_size() {
        *spec.write(&mut theta).scale = centred.spread;
        return Ok(theta);
    }

    // The mean is proportional to scale × rates, and the variance to scale² × rates.
    let sampled = moments(problem, &theta)?;
    let schedule = sampled.schedule();
    let slots = (0..schedule.slots()).step_by(schedule.slots().div_ceil(MATCHED_SLOTS));
    let variance_ratio =
        centred.spread.powi(2) / mean(slots.flat_map(|slot| sampled.autocovariances(slot).next()));
    let drift_level = spec.read(&theta).drift * sampled.carma().gain();
    let jump_level = mean(sampled.means().iter().copied()) - drift_level;
    let drift_carries_level = problem.level.is_some_and(|level| level.replaces_drift);
    let wanted =
        if drift_carries_level { JUMP_LEVEL * centred.spread } else { (centred.mean - drift_level).abs() };
    let mean_ratio = wanted.max(LEAST_LEVEL * centred.spread) / jump_level.abs();
    let rate_ratio = match (fixed.scale, has_size) {
        (Some(_), false) => variance_ratio,
        (None, false) if spec.mean == Mean::Model && mean_ratio.is_finite() => {
            mean_ratio * mean_ratio / variance_ratio
        }
        _ => 1.0,
    };
    let own = spec.write(&mut theta);
    own.rates.iter_mut().for_each(|rate| *rate *= rate_ratio);
    *own.scale = fixed.scale.unwrap_or((variance_ratio / rate_ratio).sqrt());
    if fixed.drift.is_none() {
        let level = mean(moments(problem, &theta)?.means().iter().copied());
        *spec.write(&mut theta).drift = zero_if_missing((centred.mean - level) / sampled.carma().gain());
    }
    problem.level.inspect(|level| level.absorb(spec, &mut theta));
    Ok(theta)
}

/// The process on the model's own grid, which has about the moments of the series' times and is quicker to find.
fn moments(problem: &Problem<'_>, natural: &[f64]) -> Result<Sampled, Error> {
    let grid = problem.times.as_ref().map(|_| problem.spec.grid()).transpose()?;
    problem.spec.sampled(natural, grid.as_ref().unwrap_or(&problem.schedule))
}

/// The autocorrelations of the deviations from the periodic mean, at lags 0..=`lags`.
fn correlations(centred: &Centred, lags: usize) -> Vec<f64> {
    let mut sums = vec![0.0; lags + 1];
    let mut counts = vec![0.0; lags + 1];
    for (n, value) in centred.deviations.iter().enumerate() {
        for ((sum, count), later) in sums.iter_mut().zip(&mut counts).zip(&centred.deviations[n..]) {
            *sum += zero_if_missing(value * later);
            *count += f64::from(!(value * later).is_nan());
        }
    }
    sums.iter()
        .zip(counts)
        .map(|(sum, count)| zero_if_missing(sum / count / centred.spread.powi(2)))
        .collect()
}

/// Rates in proportion to each piece's length and to the variance of an AR(1)'s errors there.
fn relative_rates(problem: &Problem<'_>, correlation: f64) -> Vec<f64> {
    let (Problem { centred, schedule, .. }, partition) = (problem, problem.spec.partition());
    let middle = |(from, to): (f64, f64)| partition.piece_at(to - (to - from).min(centred.gap) / 2.0);
    let pieces: Vec<usize> = schedule.intervals().map(middle).collect();
    let square = |pair: &[f64]| ((pair[1] - correlation * pair[0]) / centred.spread).powi(2);
    let squares = centred.deviations.windows(2).map(square);
    let variances = group_means(squares.zip(pieces.iter().copied().cycle().skip(1)), partition.pieces());
    let floor = LEAST_SHARE * variances.iter().copied().fold(f64::EPSILON, f64::max);
    let rate = |(variance, length): (&f64, &f64)| variance.max(floor) * length / centred.gap;
    variances.iter().zip(partition.lengths()).map(rate).collect()
}
