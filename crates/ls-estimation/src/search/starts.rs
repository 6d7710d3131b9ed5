//! Where the search begins. Every start comes from the data, the step and the order.

use carma_statespace::{Carma, Complex64, Model};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use semilevy_process::JumpLaw;

use super::Problem;
use crate::Error;
use crate::moments::{group_means, mean, zero_if_missing};
use crate::regression::regress;

/// The fastest decay, per step, in a family of starts: slower than the step, near it, and far past it.
const GENTLE: f64 = 0.8;
const BRISK: f64 = 3.0;
const SUDDEN: f64 = 20.0;

/// The intensities of one piece and of the others, in a corner where it dwarfs them or they dwarf it.
pub(super) const LEADER: [f64; 2] = [3.0, 0.003];
const LAGGARD: [f64; 2] = [0.003, 3.0];

/// The most pieces that get a corner of each kind.
const MAX_CORNERS: usize = 12;

/// Natural parameters to descend from.
pub(super) struct Starts {
    /// Never empty.
    pub first: Vec<Vec<f64>>,
    /// For when the first disagree.
    pub reserve: Vec<Vec<f64>>,
}

impl Problem<'_> {
    /// The best candidate of each family of roots, and for least squares some of those in corners.
    pub(super) fn starts(&self) -> Result<Starts, Error> {
        if let Some(model) = &self.settings.start {
            return Ok(Starts { first: vec![self.start_from(model)?], reserve: Vec::new() });
        }
        let correlations = self.correlations(2 * self.layout.p + 4);
        let (rates, unit) = (self.relative_rates(correlations[1]), self.sample.gap.recip());
        let mut failure = None;
        let best_of = |family: Vec<Roots>| {
            let candidates = family.iter().map(|roots| self.calibrated(&roots.carma(unit)?, &rates));
            let usable =
                candidates.filter_map(|candidate| candidate.map_err(|error| failure = Some(error)).ok());
            usable.min_by(|x, y| x.0.total_cmp(&y.0)).map(|(_, theta)| theta)
        };
        let all_fixed = self.fixed[self.layout.shape()].iter().all(Option::is_some);
        let families = families(self.layout.p, self.layout.q, &correlations).into_iter();
        let starts: Vec<Vec<f64>> =
            families.take(if all_fixed { 1 } else { usize::MAX }).filter_map(best_of).collect();
        if let Some(error) = failure.filter(|_| starts.is_empty()) {
            return Err(error);
        }

        let corners =
            [self.corners(&starts[0], LEADER), self.corners(&starts[1 % starts.len()], LAGGARD)].concat();
        if corners.is_empty() {
            return Ok(Starts { first: starts, reserve: Vec::new() });
        }
        let mut reserve = starts;
        let plain = reserve.remove(2 % reserve.len());
        Ok(Starts { first: [vec![plain], corners].concat(), reserve })
    }

    /// θ with each piece in turn set apart from the others, by the factors in `kind`.
    ///
    /// The sum of squares depends on the rates only through the gains, so its minima lie in several such
    /// corners. A likelihood pins the rates down and needs none of this.
    pub(super) fn corners(&self, theta: &[f64], kind: [f64; 2]) -> Vec<Vec<f64>> {
        let rates = self.layout.rates();
        if !self.is_least_squares() || rates.len() == 1 {
            return Vec::new();
        }
        let typical = self.typical(theta);
        let corner = |chosen: usize| {
            let mut theta = theta.to_vec();
            rates
                .clone()
                .for_each(|index| theta[index] = typical[index] * kind[usize::from(index != chosen)]);
            theta
        };
        rates.clone().step_by(rates.len().div_ceil(MAX_CORNERS)).map(corner).collect()
    }

    /// The usual size of each parameter, judged from a start.
    pub fn typical(&self, theta: &[f64]) -> Vec<f64> {
        let (layout, mut typical) = (self.layout, theta.to_vec());
        let intensity = theta[layout.rates()].iter().sum::<f64>() / self.partition.period();
        layout
            .rates()
            .zip(self.partition.lengths())
            .for_each(|(index, length)| typical[index] = intensity * length);
        typical[layout.drift()] = intensity * theta[layout.scale()];
        typical[layout.noise()] = self.sample.spread.powi(2) / 10.0;
        typical
    }

    fn start_from(&self, model: &Model) -> Result<Vec<f64>, Error> {
        let (driver, edges) = (model.driver(), self.partition.edges());
        let rates = edges
            .windows(2)
            .map(|edge| driver.arrivals().cumulative(edge[1]) - driver.arrivals().cumulative(edge[0]));
        let rates: Vec<f64> = rates.map(|rate| rate.max(0.0)).collect();
        if model.has_stated_mean() == self.uses_model_mean() || rates.iter().all(|&rate| rate == 0.0) {
            let floor = rates.iter().copied().fold(f64::MIN_POSITIVE.sqrt(), f64::max) * 1e-9;
            return Ok(self
                .calibrated(model.carma(), &rates.iter().map(|rate| rate + floor).collect::<Vec<_>>())?
                .1);
        }
        let scale = (driver.law().second_moment() / self.law.second_moment()).sqrt();
        Ok(self.assemble(model.carma(), &rates, [scale, driver.drift(), model.noise_variance()]))
    }

    fn assemble(&self, carma: &Carma, rates: &[f64], rest: [f64; 3]) -> Vec<f64> {
        let free = [carma.ar(), carma.ma(), rates, &rest].concat();
        free.iter().zip(&self.fixed).map(|(&free, fixed)| fixed.unwrap_or(free)).collect()
    }

    /// The loss and parameters for these polynomials and relative rates, with the scales matched to the data.
    fn calibrated(&self, carma: &Carma, rates: &[f64]) -> Result<(f64, Vec<f64>), Error> {
        let (layout, sample) = (self.layout, &self.sample);
        let held = || layout.rates().zip(rates).filter_map(|(index, rate)| Some((self.fixed[index]?, rate)));
        let to_held = held().map(|(fixed, _)| fixed).sum::<f64>() / held().map(|(_, rate)| rate).sum::<f64>();
        let rates: Vec<f64> =
            rates.iter().map(|rate| if to_held > 0.0 { rate * to_held } else { *rate }).collect();
        let mut theta = self.assemble(carma, &rates, [1.0, 0.0, 0.1 * sample.spread.powi(2)]);

        if self.ignores_scale() {
            theta[layout.scale()] = sample.spread;
            return Ok((self.loss(&theta)?, theta));
        }

        // The mean is proportional to scale × rates, and the variance to scale² × rates.
        let sampled = self.system(&theta)?.0;
        let slots = (0..sample.schedule.slots()).step_by(sample.schedule.slots().div_ceil(16));
        let variance_ratio =
            sample.spread.powi(2) / mean(slots.flat_map(|slot| sampled.autocovariances(slot).next()));
        let drift_level = theta[layout.drift()] * sampled.carma().gain();
        let jump_level = mean(sampled.means().iter().copied()) - drift_level;
        let mean_ratio = (sample.mean - drift_level).abs().max(sample.spread / 10.0) / jump_level.abs();
        let rate_ratio = match (self.fixed[layout.scale()], to_held > 0.0) {
            (Some(_), false) => variance_ratio,
            (None, false) if self.uses_model_mean() && mean_ratio.is_finite() => {
                mean_ratio * mean_ratio / variance_ratio
            }
            _ => 1.0,
        };
        theta[layout.rates()].iter_mut().for_each(|rate| *rate *= rate_ratio);
        if self.fixed[layout.scale()].is_none() {
            theta[layout.scale()] = (variance_ratio / rate_ratio).sqrt();
        }
        if self.fixed[layout.drift()].is_none() {
            let level = mean(self.system(&theta)?.0.means().iter().copied());
            theta[layout.drift()] = zero_if_missing((sample.mean - level) / sampled.carma().gain());
        }
        Ok((self.loss(&theta)?, theta))
    }

    /// The autocorrelations of the deviations from the periodic mean, at lags 0..=`lags`.
    fn correlations(&self, lags: usize) -> Vec<f64> {
        let (deviations, variance) = (&self.sample.deviations, self.sample.spread.powi(2));
        let (mut sums, mut counts) = (vec![0.0; lags + 1], vec![0.0; lags + 1]);
        for (n, value) in deviations.iter().enumerate() {
            for ((sum, count), later) in sums.iter_mut().zip(&mut counts).zip(&deviations[n..]) {
                *sum += zero_if_missing(value * later);
                *count += f64::from(!(value * later).is_nan());
            }
        }
        sums.iter().zip(counts).map(|(sum, count)| zero_if_missing(sum / count / variance)).collect()
    }

    /// Rates in proportion to each piece's length and to the variance of an AR(1)'s errors there.
    fn relative_rates(&self, correlation: f64) -> Vec<f64> {
        let Self { sample, partition, .. } = self;
        let middle = |(from, to): (f64, f64)| partition.piece_at(to - (to - from).min(sample.gap) / 2.0);
        let pieces: Vec<usize> = sample.schedule.intervals().map(middle).collect();
        let errors = sample
            .deviations
            .windows(2)
            .map(|pair| ((pair[1] - correlation * pair[0]) / sample.spread).powi(2));
        let variances = group_means(errors.zip(pieces.iter().copied().cycle().skip(1)), partition.pieces());
        let floor = variances.iter().copied().fold(1e-12, f64::max) / 100.0;
        variances
            .iter()
            .zip(partition.lengths())
            .map(|(variance, length)| variance.max(floor) * length / sample.gap)
            .collect()
    }
}

/// The roots of a(z) and b(z), per step.
struct Roots(Vec<Complex64>, Vec<Complex64>);

impl Roots {
    fn carma(&self, unit: f64) -> Result<Carma, Error> {
        let [ar, ma] =
            [&self.0, &self.1].map(|roots| roots.iter().map(|root| root * unit).collect::<Vec<_>>());
        Ok(Carma::from_roots(&ar, &ma)?)
    }

    /// Puts q roots of b(z) among these: each lies a share `lean` of the way, by factors, to the next faster one.
    fn interlaced(mut ar: Vec<Complex64>, q: usize, lean: f64) -> Self {
        ar.sort_by(|x, y| x.norm().total_cmp(&y.norm()));
        let between =
            |pair: &[Complex64]| pair[0].norm() * (pair[1].norm() / pair[0].norm()).max(3.0).powf(lean);
        let ma = ar.windows(2).take(q).map(|pair| (-between(pair)).into()).collect();
        Self(ar, ma)
    }
}

/// Groups of candidate roots, the most useful first. Each group sends its best to the optimiser, which keeps the starts varied.
fn families(p: usize, q: usize, correlations: &[f64]) -> Vec<Vec<Roots>> {
    let leans: &[f64] = if q == 0 { &[0.0] } else { &[0.2, 0.5, 0.85] };
    let with_leans =
        |ar: Vec<Complex64>| leans.iter().map(move |&lean| Roots::interlaced(ar.clone(), q, lean));
    let slow = -zero_if_missing(correlations[3] / correlations[1]).clamp(0.05, 0.99).ln() / 2.0;
    let ladder = |slow: f64, fast: f64| -> Vec<Complex64> {
        (0..p).map(|k| (-slow * (fast / slow).powf(k as f64 / (p.max(2) - 1) as f64)).into()).collect()
    };
    if p == 1 {
        return [slow, BRISK].map(|rate| with_leans(ladder(rate, rate)).collect()).into();
    }

    let up_to = |fast: f64| ladder(slow.min(fast / 2.0), fast);
    let fitted = yule_walker_roots(p, correlations).unwrap_or_else(|| up_to(2.0 * GENTLE));
    let shapes = [up_to(BRISK), fitted, up_to(SUDDEN), up_to(GENTLE), ladder(slow / 10.0, 3.0 * slow)];
    let mut families: Vec<Vec<Roots>> = shapes.map(|roots| with_leans(roots).collect()).into();
    // Higher orders have more local minima, so they also get scattered starts: the same ones for all data.
    let mut rng = Pcg64::seed_from_u64(p as u64);
    for _ in 0..2 * (p - 2) {
        let mut scattered = || {
            let mut roots = Vec::new();
            while roots.len() < p {
                let decay = -(slow / 10.0) * (30.0 / slow).powf(rng.random());
                if roots.len() + 2 <= p && rng.random_bool(0.5) {
                    let frequency = rng.random_range(0.05..2.5);
                    roots.extend([Complex64::new(decay, frequency), Complex64::new(decay, -frequency)]);
                } else {
                    roots.push(decay.into());
                }
            }
            Roots::interlaced(roots, q, rng.random())
        };
        families.push((0..8).map(|_| scattered()).collect());
    }
    families
}

/// The roots that the autocorrelations follow, by the extended Yule-Walker equations. This finds oscillations.
fn yule_walker_roots(p: usize, correlations: &[f64]) -> Option<Vec<Complex64>> {
    let phi = regress(correlations.len() - p, p, |row, lag| correlations[p + row - lag])?;
    let decays = Carma::new(&phi.iter().map(|c| -c).collect::<Vec<_>>(), &[]).ok()?.roots();
    let root = |decay: &Complex64| {
        // A negative real factor is a mode too fast to see.
        let root = if decay.im == 0.0 && decay.re <= 0.0 { BRISK.into() } else { decay.ln() };
        Complex64::new(-root.re.abs().clamp(1e-3, 10.0), root.im)
    };
    Some(decays.iter().map(root).collect())
}
