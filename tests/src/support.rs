//! Models, comparisons and a dense oracle.

use carma_statespace::{Carma, Complex64, Model};
use faer::linalg::solvers::Solve;
use faer::{Mat, Side};
use periodic_kalman::{Prediction, System};
use proptest::prelude::*;
use semilevy_process::{CompoundPoisson, Exponential, Jumps, Partition, PeriodicPoisson};

pub const LENGTHS: [f64; 3] = [10.0, 2.0, 1.0];

pub fn config(cases: u32) -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1912);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// A model with exponential jumps of mean 4.
pub fn model(ar: &[f64], ma: &[f64], lengths: &[f64], rates: &[f64], step: f64) -> Model {
    let arrivals = PeriodicPoisson::new(Partition::new(lengths).unwrap(), rates).unwrap();
    let driver = CompoundPoisson::new(arrivals, Jumps::Exponential(Exponential::new(0.25).unwrap()));
    Model::new(Carma::new(ar, ma).unwrap(), driver, step).unwrap()
}

pub fn with_pieces(base: &Model, lengths: &[f64], rates: &[f64]) -> Model {
    let arrivals = PeriodicPoisson::new(Partition::new(lengths).unwrap(), rates).unwrap();
    let driver = CompoundPoisson::new(arrivals, *base.matched_driver().law())
        .with_drift(base.matched_driver().drift())
        .unwrap();
    Model::new(base.carma().clone(), driver, base.step())
        .unwrap()
        .with_noise_variance(base.noise_variance())
        .unwrap()
}

pub fn with_drift(base: &Model, drift: f64) -> Model {
    Model::new(base.carma().clone(), base.matched_driver().clone().with_drift(drift).unwrap(), base.step())
        .unwrap()
}

/// Real, repeated and complex roots.
fn roots(degree: usize) -> impl Strategy<Value = Vec<Complex64>> {
    prop::collection::vec((0.15..2.5_f64, 0.1..2.5_f64, 0..4), degree.div_ceil(2)).prop_map(move |pairs| {
        let pair = |(k, &(x, y, kind)): (usize, &(f64, f64, i32))| match kind {
            _ if 2 * k + 1 == degree => vec![(-x).into()],
            0 => vec![(-x).into(); 2],
            1 => vec![Complex64::new(-x, y), Complex64::new(-x, -y)],
            _ => vec![(-x).into(), (-y).into()],
        };
        pairs.iter().enumerate().flat_map(pair).collect()
    })
}

/// One or two roots that strain the numerics: stiff, slow, barely damped, or close together on or off the real line.
///
/// `nearest` is the logarithm of the least relative distance between two.
fn hard_roots(count: usize, nearest: f64) -> impl Strategy<Value = Vec<Complex64>> {
    let scales = (3.0..7.0_f64, -7.0..-2.0_f64, nearest..-3.0);
    (0.15..2.5_f64, 0.1..2.5_f64, scales, 0..3 * count).prop_map(move |(x, y, (fast, slow, gap), kind)| {
        let real = |first: f64, second: f64| [-first, -second].map(Complex64::from);
        let pair = |decay: f64, frequency: f64| [frequency, -frequency].map(|im| Complex64::new(-decay, im));
        let roots = match kind {
            0 => real(fast.exp(), y),
            1 => real(slow.exp(), y),
            2 => real(slow.exp(), fast.exp()),
            3 => pair(slow.exp(), y),
            4 => real(x, x * (1.0 + gap.exp())),
            _ => pair(x, x * gap.exp()),
        };
        roots[..count].to_vec()
    })
}

/// Half the time, [`hard_roots`] stand among the [`roots`].
fn ar_roots(degree: usize) -> impl Strategy<Value = Vec<Complex64>> {
    let hard = (hard_roots(degree.min(2), -20.0), roots(degree.saturating_sub(2)));
    prop_oneof![roots(degree), hard.prop_map(|(hard, others)| [hard, others].concat())]
}

/// Stable models of orders up to 8, whose piece boundaries are off the grid, with drift and sometimes noise.
pub fn any_model() -> impl Strategy<Value = Model> {
    let order =
        prop_oneof![3 => 1..4_usize, 1 => 4..9_usize].prop_flat_map(|p| (Just(p), p.saturating_sub(4)..p));
    let pieces = prop::collection::vec((0.1..1.0_f64, 0.3..6.0_f64), 1..5);
    let polynomials = order.prop_flat_map(|(p, q)| (ar_roots(p), roots(q)));
    (polynomials, pieces, 1..9, 0.5..1.5_f64, -1.0..1.0, any::<bool>()).prop_map(
        |((ar, ma), pieces, slots, step, drift, noisy)| {
            let (shares, rates): (Vec<f64>, Vec<f64>) = pieces.into_iter().unzip();
            let stretch = f64::from(slots) * step / shares.iter().sum::<f64>();
            let lengths: Vec<f64> = shares.iter().map(|share| share * stretch).collect();
            let carma = Carma::from_roots(&ar, &ma).unwrap();
            let model = with_drift(&model(carma.ar(), carma.ma(), &lengths, &rates, step), drift);
            let noise = if noisy { 0.1 * model.sampled().autocovariances(0).next().unwrap() } else { 0.0 };
            model.with_noise_variance(noise).unwrap()
        },
    )
}

/// Distinct roots, real or in a pair, so that the kernel is a sum of modes.
pub fn any_carma() -> impl Strategy<Value = Carma> {
    (0.3..1.0_f64, 0.3..2.5_f64, 0..5, 0.2..2.0_f64).prop_map(|(decay, other, kind, ma)| {
        let pair = [Complex64::new(-decay, other), Complex64::new(-decay, -other)];
        let real = [-decay, -decay - other].map(Complex64::from);
        match kind {
            0 => Carma::from_roots(&real[..1], &[]),
            1 => Carma::from_roots(&real, &[(-ma).into()]),
            2 => Carma::from_roots(&pair, &[]),
            3 => Carma::from_roots(&[&pair[..], &real[1..]].concat(), &[(-ma).into()]),
            _ => Carma::from_roots(&[pair, real].concat(), &[(-ma).into(), (-2.0 * ma).into()]),
        }
        .unwrap()
    })
}

/// [`any_carma`], or one with [`hard_roots`] that a sum of modes still gives to ten digits.
pub fn any_hard_carma() -> impl Strategy<Value = Carma> {
    let hard = ((1..3_usize).prop_flat_map(|p| hard_roots(p, -5.0)), 0.2..2.0_f64).prop_map(|(roots, ma)| {
        Carma::from_roots(&roots, &[Complex64::from(-ma)][..roots.len() - 1]).unwrap()
    });
    prop_oneof![any_carma(), hard]
}

/// A path in which each value is missing with the given probability.
pub fn series(model: &Model, length: usize, missing: f64, seed: u64) -> Vec<f64> {
    use rand::{RngExt, SeedableRng};
    let mut rng = rand_pcg::Pcg64::seed_from_u64(!seed);
    let path = model.simulation(length.div_ceil(model.slots()), seed).unwrap().take(length);
    path.map(|value| if rng.random_bool(missing) { f64::NAN } else { value }).collect()
}

/// The plain recursion.
pub fn stream(system: &System, values: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let mut state = system.start();
    values
        .iter()
        .map(|&value| system.update(&mut state, value).unwrap())
        .map(|x| (x.mean, x.variance))
        .unzip()
}

/// Agreement relative to the largest expected value.
#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    let scale = expected.iter().fold(0.0_f64, |largest, x| largest.max(x.abs()));
    for (n, (x, y)) in found.iter().zip(expected).enumerate() {
        assert!(
            (x - y).abs() <= tolerance * scale,
            "entry {n}: {x:e} against {y:e}, on a scale of {scale:e}"
        );
    }
}

/// Checks the mean of independent draws.
#[track_caller]
pub fn assert_mean(draws: impl Iterator<Item = f64>, expected: f64) {
    let draws: Vec<f64> = draws.collect();
    let mean = draws.iter().sum::<f64>() / draws.len() as f64;
    let error = draws.iter().map(|x| (x - mean).powi(2)).sum::<f64>().sqrt() / draws.len() as f64;
    assert!(
        (mean - expected).abs() <= 4.5 * error,
        "{mean} against {expected}, with a standard error of {error}"
    );
}

/// The law of the signal at `target` given the values at `known`, from the full covariance matrix.
pub fn condition(
    model: &Model,
    values: &[f64],
    known: impl Iterator<Item = usize>,
    target: usize,
) -> Prediction {
    let known: Vec<usize> = known.filter(|&n| !values[n].is_nan()).collect();
    let table: Vec<Vec<f64>> = (0..model.slots())
        .map(|n| model.sampled().autocovariances(n).take(values.len() + target + 1).collect())
        .collect();
    let covariance = |m: usize, n: usize| table[m.min(n) % model.slots()][m.abs_diff(n)];
    let mean = |n: usize| model.periodic_mean()[n % model.slots()];
    let noise = |i: usize, j: usize| if i == j { model.noise_variance() } else { 0.0 };
    let matrix = Mat::from_fn(known.len(), known.len(), |i, j| covariance(known[i], known[j]) + noise(i, j));
    let cross = Mat::from_fn(known.len(), 1, |i, _| covariance(known[i], target));
    let weights = matrix.llt(Side::Lower).unwrap().solve(&cross);
    let weighted =
        |term: &dyn Fn(usize) -> f64| (0..known.len()).map(|i| weights[(i, 0)] * term(i)).sum::<f64>();
    Prediction {
        mean: mean(target) + weighted(&|i| values[known[i]] - mean(known[i])),
        variance: covariance(target, target) - weighted(&|i| cross[(i, 0)]),
    }
}

pub fn square(entries: &[f64]) -> Mat<f64> {
    let size = entries.len().isqrt();
    Mat::from_fn(size, size, |i, j| entries[i * size + j])
}

pub fn flat(matrix: Mat<f64>) -> Vec<f64> {
    matrix.row_iter().flat_map(|row| row.iter().copied()).collect()
}
