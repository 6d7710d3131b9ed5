//! Systems that are not CARMA processes: every matrix changes with the slot, and the start is arbitrary.

use faer::linalg::solvers::Solve;
use faer::{Mat, Side};
use periodic_kalman::{Error, Loss, Slot, System};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// The parts of a system, in the order of the fields of `Gradient`.
#[derive(Clone)]
struct Parts([Vec<f64>; 7]);

impl Parts {
    fn random(d: usize, slots: usize, rng: &mut Pcg64) -> Self {
        let mut numbers =
            |count: usize, size: f64| (0..count).map(|_| rng.random_range(-size..size)).collect::<Vec<_>>();
        let covariances = |roots: Vec<f64>| -> Vec<f64> {
            let entry = |root: &[f64], k: usize| {
                (0..d).map(|m| root[k / d * d + m] * root[k % d * d + m]).sum::<f64>()
                    + f64::from(k / d == k % d)
            };
            roots.chunks(d * d).flat_map(|root| (0..d * d).map(|k| entry(root, k))).collect()
        };
        Self([
            numbers(slots * d * d, 0.9 / (d as f64).sqrt()),
            covariances(numbers(slots * d * d, 1.0)),
            numbers(slots * d, 1.0),
            numbers(slots, 3.0),
            numbers(slots, 1.0).iter().map(|x| x.abs() + 0.1).collect(),
            numbers(d, 3.0),
            covariances(numbers(d * d, 2.0)),
        ])
    }

    fn system(&self) -> System {
        let [transitions, shocks, loadings, means, noises, mean, covariance] = &self.0;
        let d = mean.len();
        let slot = |n: usize| Slot {
            transition: &transitions[n * d * d..][..d * d],
            shock_covariance: &shocks[n * d * d..][..d * d],
            loading: &loadings[n * d..][..d],
            mean: means[n],
            noise_variance: noises[n],
        };
        System::new(&(0..means.len()).map(slot).collect::<Vec<_>>(), mean, covariance).unwrap()
    }
}

fn values(count: usize, missing: f64, rng: &mut Pcg64) -> Vec<f64> {
    (0..count)
        .map(|_| if rng.random_bool(missing) { f64::NAN } else { rng.random_range(-5.0..5.0) })
        .collect()
}

fn plain_log_likelihood(system: &System, values: &[f64]) -> f64 {
    let mut state = system.start();
    let terms = values.iter().map(|&value| (value, system.update(&mut state, value).unwrap()));
    let terms = terms
        .map(|(value, x)| (std::f64::consts::TAU * x.variance).ln() + (value - x.mean).powi(2) / x.variance);
    -terms.filter(|term| !term.is_nan()).sum::<f64>() / 2.0
}

/// From the joint law of all the values.
fn dense_log_likelihood(system: &System, values: &[f64]) -> f64 {
    let (d, count, start) = (system.dimension(), values.len(), system.start());
    let matrix =
        |entries: &[f64]| Mat::from_fn(d, entries.len() / d, |i, j| entries[i * entries.len() / d + j]);
    let (mut mean, mut covariance) = (matrix(start.mean()), matrix(start.covariance()));
    let (mut errors, mut joint) = (Mat::<f64>::zeros(count, 1), Mat::<f64>::zeros(count, count));
    for n in 0..count {
        let (slot, transition) = (system.slot(n), matrix(system.slot(n).transition));
        (mean, covariance) = (
            &transition * mean,
            &transition * covariance * transition.transpose() + matrix(slot.shock_covariance),
        );
        errors[(n, 0)] = values[n] - slot.mean - (matrix(slot.loading).transpose() * &mean)[(0, 0)];
        let mut cross = &covariance * matrix(slot.loading);
        for later in n..count {
            joint[(later, n)] = (matrix(system.slot(later).loading).transpose() * &cross)[(0, 0)];
            cross = matrix(system.slot(later + 1).transition) * cross;
        }
        joint[(n, n)] += slot.noise_variance;
    }
    let factor = joint.llt(Side::Lower).unwrap();
    let log_determinant: f64 =
        (0..count).map(|n| (std::f64::consts::TAU * factor.L()[(n, n)].powi(2)).ln()).sum();
    -(log_determinant + (errors.transpose() * factor.solve(&errors))[(0, 0)]) / 2.0
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_likelihood_is_that_of_the_joint_law(d in 1..15_usize, slots in 1..6_usize, seed: u64) {
        let mut rng = Pcg64::seed_from_u64(seed);
        let (system, values) = (Parts::random(d, slots, &mut rng).system(), values(20, 0.0, &mut rng));
        let (found, dense) = (system.likelihood(&values).unwrap().log_likelihood, dense_log_likelihood(&system, &values));
        prop_assert!((found - dense).abs() < 1e-11 * dense.abs());
    }

    #[test]
    fn the_fast_likelihood_and_gradient_follow_the_plain_recursion(d in 1..13_usize, slots in 1..6_usize, gaps: bool, seed: u64) {
        let mut rng = Pcg64::seed_from_u64(seed);
        let (parts, direction) = (Parts::random(d, slots, &mut rng), Parts::random(d, slots, &mut rng));
        let values = values(1200, if gaps { 0.004 } else { 0.0 }, &mut rng);
        let found = parts.system().gradient(&values, Loss::NegativeLogLikelihood).unwrap();
        let plain = plain_log_likelihood(&parts.system(), &values);
        prop_assert!((found.likelihood.log_likelihood - plain).abs() < 1e-11 * plain.abs());
        prop_assert_eq!(found.likelihood, parts.system().likelihood(&values).unwrap());

        let gradients = [found.transitions, found.shock_covariances, found.loadings, found.means, found.noise_variances, found.initial_mean, found.initial_covariance];
        for (part, gradient) in gradients.iter().enumerate() {
            let loss = |by: f64| {
                let mut moved = parts.clone();
                moved.0[part].iter_mut().zip(&direction.0[part]).for_each(|(x, step)| *x += by * step);
                -plain_log_likelihood(&moved.system(), &values)
            };
            let exact: f64 = gradient.iter().zip(&direction.0[part]).map(|(x, step)| x * step).sum();
            let numeric = (loss(1e-5) - loss(-1e-5)) / 2e-5;
            prop_assert!((exact - numeric).abs() < 1e-6 * exact.abs() + 1e-8 * plain.abs(), "part {}: {} against {}", part, exact, numeric);
        }
    }
}

const WALK: Slot =
    Slot { transition: &[1.0], shock_covariance: &[1.0], loading: &[1.0], mean: 0.0, noise_variance: 1.0 };

#[test]
fn a_random_walk_in_noise_settles_at_the_golden_ratio() {
    let (system, golden) = (System::new(&[WALK], &[0.0], &[1e6]).unwrap(), (1.0 + 5.0_f64.sqrt()) / 2.0);
    let steady = system.steady_state().unwrap();
    assert!(
        (steady.gain(0)[0] - 1.0 / golden).abs() < 1e-11
            && (steady.variances()[0] - golden.powi(2)).abs() < 1e-11
    );
    assert_eq!(System::stationary(&[WALK]), Err(Error::Unstable));
}

#[test]
fn a_state_that_is_never_forgotten_takes_the_full_recursion() {
    let values = values(5000, 0.0, &mut Pcg64::seed_from_u64(1));
    for variance in [0.0, 4.0] {
        let system = System::new(&[Slot { shock_covariance: &[0.0], ..WALK }], &[3.0], &[variance]).unwrap();
        assert!(
            (system.likelihood(&values).unwrap().log_likelihood / plain_log_likelihood(&system, &values)
                - 1.0)
                .abs()
                < 1e-12
        );
    }
}

#[test]
fn bad_input_names_its_cause() {
    let system = System::new(&[WALK], &[0.0], &[1.0]).unwrap();
    let mut values = vec![0.5; 5000];
    values[4000] = f64::NEG_INFINITY;
    assert_eq!(system.likelihood(&values), Err(Error::Infinite { position: 4001 }));
    assert_eq!(system.smooth(&values), Err(Error::Infinite { position: 4001 }));
    assert_eq!(system.likelihood(&[1e200]), Err(Error::Overflow));

    let exact =
        System::new(&[Slot { shock_covariance: &[0.0], noise_variance: 0.0, ..WALK }], &[0.0], &[0.3])
            .unwrap();
    assert_eq!(exact.filter(&[1.0, 1.0]), Err(Error::Degenerate { position: 2 }));

    let pair =
        Slot { transition: &[0.0; 4], shock_covariance: &[1.0, 2.0, 2.0, 1.0], loading: &[1.0; 2], ..WALK };
    for (slots, words) in [
        (&[][..], "at least one slot"),
        (&[pair], "shock covariance of slot 1 must be symmetric and positive"),
        (&[WALK, pair], "transition of slot 2 must be 1 numbers"),
        (&[Slot { mean: f64::NAN, ..WALK }], "must be finite"),
    ] {
        let error = System::stationary(slots).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn the_stationary_start_sums_a_cycle_of_components_in_any_units() {
    // Each component passes to the next with the factor 0.9, so no power of F has F_ij F_ji ≠ 0.
    for unit in [1.0, 1e-30] {
        let transition = [0.0, 0.9 * unit, 0.0, 0.0, 0.0, 0.9, 0.9 / unit, 0.0, 0.0];
        let shock_covariance = [unit * unit, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
        let slot =
            Slot { transition: &transition, shock_covariance: &shock_covariance, loading: &[1.0; 3], ..WALK };
        let start = System::stationary(&[slot]).unwrap().start();
        for (found, shock) in start.covariance().iter().zip(shock_covariance) {
            assert!((found * (1.0 - 0.81) - shock).abs() <= 1e-14 * shock);
        }
    }
    let turn =
        Slot { transition: &[0.6, 0.8, -0.8, 0.6], shock_covariance: &[0.0; 4], loading: &[1.0; 2], ..WALK };
    assert_eq!(System::stationary(&[turn]), Err(Error::Unstable));
}
