//! Where the search begins: guessed roots, with rates and scales matched to the data.

use carma_statespace::{Carma, Model};
use semilevy_process::JumpLaw;

use super::roots::{self, Roots};
use crate::error::Error;
use crate::objective::Objective;
use crate::parameters::{Family, Form, Mean, RateScale};
use crate::sample::Centred;
use crate::stats::{group_means, mean, zero_if_missing};

/// The intensities of one piece and of the others, in a corner where it dwarfs them or they dwarf it.
pub(super) const LEADER: [f64; 2] = [3.0, 0.003];
const LAGGARD: [f64; 2] = [0.003, 3.0];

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

/// Natural parameters to descend from.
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
            return Ok(Self { first: vec![from_model(objective, model)?], reserve: Vec::new() });
        }
        let mut starts = guesses(objective)?;
        let leaders = corners(objective, &starts[0], LEADER);
        if leaders.is_empty() {
            return Ok(Self { first: starts, reserve: Vec::new() });
        }
        // Three groups of roots go first: one for each kind of corner, and one as it is.
        let laggards = corners(objective, &starts[1 % starts.len()], LAGGARD);
        let plain = starts.remove(2 % starts.len());
        Ok(Self { first: [vec![plain], leaders, laggards].concat(), reserve: starts })
    }
}

/// θ with each piece in turn set apart from the others, by the factors in `kind`.
///
/// A loss that depends on the rates only through the gains has minima in several such corners. Any other pins the
/// rates down and gets none.
pub(super) fn corners(objective: &dyn Objective, theta: &[f64], kind: [f64; 2]) -> Vec<Vec<f64>> {
    let rates = objective.family().form.layout.rates();
    if objective.rate_scale() != RateScale::Gains || rates.len() == 1 {
        return Vec::new();
    }
    let typical = objective.family().typical(theta);
    let corner = |chosen: usize| {
        let mut theta = theta.to_vec();
        rates.clone().for_each(|index| theta[index] = typical[index] * kind[usize::from(index != chosen)]);
        theta
    };
    rates.clone().step_by(rates.len().div_ceil(MAX_CORNERS)).map(corner).collect()
}

/// The guess with the least loss in each group. There is at least one.
fn guesses(objective: &dyn Objective) -> Result<Vec<Vec<f64>>, Error> {
    let family @ Family { form: Form { layout, fixed, .. }, centred, .. } = objective.family();
    let correlations = correlations(centred, 2 * layout.p + 4);
    let rates = relative_rates(family, correlations[1]);
    let mut groups = roots::groups(layout.p, layout.q, &correlations);
    if !fixed[layout.shape()].contains(&None) {
        groups.truncate(1);
    }
    let scored = |roots: &Roots| -> Result<_, Error> {
        let theta = matched(objective, &roots.carma(centred.gap.recip())?, &rates)?;
        Ok((objective.loss(&theta)?, theta))
    };
    let best_of = |group: &Vec<Roots>| group.iter().flat_map(scored).min_by(|x, y| x.0.total_cmp(&y.0));
    let starts: Vec<Vec<f64>> = groups.iter().filter_map(best_of).map(|(_, theta)| theta).collect();
    // If every guess failed, the first one names the reason.
    if starts.is_empty() { Ok(vec![scored(&groups[0][0])?.1]) } else { Ok(starts) }
}

fn from_model(objective: &dyn Objective, model: &Model) -> Result<Vec<f64>, Error> {
    let form = &objective.family().form;
    let driver = model.driver();
    let expected =
        |edges: &[f64]| driver.arrivals().cumulative(edges[1]) - driver.arrivals().cumulative(edges[0]);
    let rates: Vec<f64> = form.partition.edges().windows(2).map(|edges| expected(edges).max(0.0)).collect();
    let has_other_mean = model.has_stated_mean() == (form.mean == Mean::Model);
    if has_other_mean || rates.iter().all(|&rate| rate == 0.0) {
        let floor = rates.iter().copied().fold(f64::MIN_POSITIVE.sqrt(), f64::max) * RATE_FLOOR;
        return matched(objective, model.carma(), &rates.iter().map(|rate| rate + floor).collect::<Vec<_>>());
    }
    let scale = (driver.law().second_moment() / form.law.second_moment()).sqrt();
    Ok(assemble(form, model.carma(), &rates, [scale, driver.drift(), model.noise_variance()]))
}

/// θ from its parts, except where it is held fixed.
fn assemble(form: &Form, carma: &Carma, rates: &[f64], rest: [f64; 3]) -> Vec<f64> {
    let free = [carma.ar(), carma.ma(), rates, &rest].concat();
    free.iter().zip(&form.fixed).map(|(&free, fixed)| fixed.unwrap_or(free)).collect()
}

/// θ for these polynomials and relative rates, with the model's mean and variance matched to the data's.
fn matched(objective: &dyn Objective, carma: &Carma, rates: &[f64]) -> Result<Vec<f64>, Error> {
    let family @ Family { form: form @ Form { layout, fixed, .. }, centred, schedule, .. } =
        objective.family();
    // Rates that are held set the size of the others.
    let held = || layout.rates().zip(rates).filter_map(|(index, rate)| Some((fixed[index]?, rate)));
    let to_held = held().map(|(fixed, _)| fixed).sum::<f64>() / held().map(|(_, rate)| rate).sum::<f64>();
    let has_size = to_held > 0.0;
    let rates: Vec<f64> = rates.iter().map(|rate| if has_size { rate * to_held } else { *rate }).collect();
    let mut theta = assemble(form, carma, &rates, [1.0, 0.0, family.typical_noise()]);
    if objective.rate_scale().ignores_jump_size(form) {
        theta[layout.scale()] = centred.spread;
        return Ok(theta);
    }

    // The mean is proportional to scale × rates, and the variance to scale² × rates.
    let sampled = family.sampled(&theta)?;
    let slots = (0..schedule.slots()).step_by(schedule.slots().div_ceil(MATCHED_SLOTS));
    let variance_ratio =
        centred.spread.powi(2) / mean(slots.flat_map(|slot| sampled.autocovariances(slot).next()));
    let drift_level = theta[layout.drift()] * sampled.carma().gain();
    let jump_level = mean(sampled.means().iter().copied()) - drift_level;
    let mean_ratio = (centred.mean - drift_level).abs().max(LEAST_LEVEL * centred.spread) / jump_level.abs();
    let rate_ratio = match (fixed[layout.scale()], has_size) {
        (Some(_), false) => variance_ratio,
        (None, false) if form.mean == Mean::Model && mean_ratio.is_finite() => {
            mean_ratio * mean_ratio / variance_ratio
        }
        _ => 1.0,
    };
    theta[layout.rates()].iter_mut().for_each(|rate| *rate *= rate_ratio);
    if fixed[layout.scale()].is_none() {
        theta[layout.scale()] = (variance_ratio / rate_ratio).sqrt();
    }
    if fixed[layout.drift()].is_none() {
        let level = mean(family.sampled(&theta)?.means().iter().copied());
        theta[layout.drift()] = zero_if_missing((centred.mean - level) / sampled.carma().gain());
    }
    Ok(theta)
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
fn relative_rates(family: &Family<'_>, correlation: f64) -> Vec<f64> {
    let Family { form: Form { partition, .. }, centred, schedule, .. } = family;
    let middle = |(from, to): (f64, f64)| partition.piece_at(to - (to - from).min(centred.gap) / 2.0);
    let pieces: Vec<usize> = schedule.intervals().map(middle).collect();
    let square = |pair: &[f64]| ((pair[1] - correlation * pair[0]) / centred.spread).powi(2);
    let squares = centred.deviations.windows(2).map(square);
    let variances = group_means(squares.zip(pieces.iter().copied().cycle().skip(1)), partition.pieces());
    let floor = LEAST_SHARE * variances.iter().copied().fold(f64::EPSILON, f64::max);
    let rate = |(variance, length): (&f64, &f64)| variance.max(floor) * length / centred.gap;
    variances.iter().zip(partition.lengths()).map(rate).collect()
}
