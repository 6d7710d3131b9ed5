//! Gamma, inverse Gaussian and NIG drivers, and a caller's own jump law.

use carma_statespace::Model;
use ls_estimation::{Estimator, Method};
use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64;
use semilevy_process::{CompoundPoisson, DriverKind, InfiniteActivity, JumpLaw, Jumps};

use crate::support::*;

/// Each driver's keys, and the cumulants of a unit of its activity, from its cumulant generating function.
const DRIVERS: [(&str, [f64; 4]); 4] = [
    (r#""kind": "gamma", "scale": 2"#, [2.0, 4.0, 16.0, 96.0]),
    (r#""kind": "inverse-gaussian", "scale": 2"#, [2.0, 4.0, 24.0, 240.0]),
    (r#""kind": "nig", "scale": 2"#, [0.0, 4.0, 0.0, 48.0]),
    (r#""kind": "nig", "scale": 2, "skew": -1"#, [-1.0, 5.0, -15.0, 135.0]),
];

fn driven_by(keys: &str, decay: f64) -> Model {
    let driver = format!(r#"{{{keys}, "lengths": [1.5, 0.5], "rates": [1.5, 3]}}"#);
    Model::from_json(&format!(r#"{{"format": 2, "ar": [{decay}], "step": 1, "driver": {driver}}}"#)).unwrap()
}

#[track_caller]
fn assert_cumulants(draws: &[f64], [first, second, third, fourth]: [f64; 4]) {
    for (power, moment) in (1..).zip([0.0, second, third, fourth + 3.0 * second * second]) {
        assert_mean(draws.iter().map(|x| (x - first).powi(power)), moment);
    }
}

#[test]
fn increments_have_their_cumulants_however_finely_they_are_cut() {
    let mut rng = Pcg64::seed_from_u64(1);
    for (keys, cumulants) in DRIVERS {
        let model = driven_by(keys, 1.0);
        let process = InfiniteActivity::new(model.driver_kind(), model.matched_driver().law()).unwrap();
        assert_close(&process.cumulants(), &cumulants, 1e-14);
        assert_eq!(model.poisson_driver(), None);
        for parts in [1, 20] {
            let mut total = || (0..parts).map(|_| process.increment(2.0 / f64::from(parts), &mut rng)).sum();
            assert_cumulants(
                &(0..100_000).map(|_| total()).collect::<Vec<f64>>(),
                cumulants.map(|x| 2.0 * x),
            );
        }
        assert!((0..1000).all(|_| process.increment(1e-200, &mut rng).is_finite()));
    }
}

#[test]
fn simulated_values_have_the_cumulants_of_their_slot() {
    const DECAY: f64 = 1.5;
    for (keys, unit) in DRIVERS {
        let model = driven_by(keys, DECAY);
        assert_eq!(Model::from_json(&model.to_json()).unwrap(), model);
        // The cumulant of order k is the unit's times ∫ exp(-k a u) dΛ. A period ends with 0.5 at 6, after 1.5 at 1.
        let cumulant = |k: usize| {
            let (rate, left) = (k as f64 * DECAY, |age: f64| (-(k as f64) * DECAY * age).exp());
            unit[k - 1] * (6.0 * (1.0 - left(0.5)) + left(0.5) - left(2.0)) / rate / (1.0 - left(2.0))
        };
        let path = model.simulate(60_000, 2).unwrap();
        let ends: Vec<f64> = path.iter().copied().skip(1).step_by(4).collect();
        assert_cumulants(&ends, [1, 2, 3, 4].map(cumulant));
        assert_close(
            &[model.periodic_mean()[1], model.sampled().variance(1)],
            &[cumulant(1), cumulant(2)],
            1e-12,
        );
        assert!(model.driver_kind() == DriverKind::Nig || path.iter().all(|&value| value > 0.0));
    }
}

#[test]
fn quasi_likelihood_recovers_each_driver() {
    for (keys, _) in &DRIVERS[..3] {
        let truth = driven_by(keys, 0.5);
        let estimator = Estimator::new(Method::QuasiLikelihood).lengths(&[1.5, 0.5]).order(1, 0);
        let fit = estimator.driver(truth.driver_kind()).fit(&truth.simulate(3000, 3).unwrap()).unwrap();
        assert_eq!(fit.model.driver_kind(), truth.driver_kind());
        let rate = if fit.model.has_stated_mean() { ("beta_lambda2", 12.0) } else { ("lambda2", 3.0) };
        for (name, value) in [("a1", 0.5), rate] {
            let found = fit.parameter(name).unwrap();
            let error = found.standard_error.unwrap();
            assert!((found.estimate - value).abs() < 4.0 * error && error < 0.2 * value, "{keys}: {found:?}");
        }
        let refusal = Estimator::new(Method::FullLikelihood).driver(truth.driver_kind()).fit(&[1.0; 99]);
        assert!(refusal.unwrap_err().to_string().contains("use the method qml"));
    }
}

#[test]
fn a_drivers_keys_are_checked() {
    for keys in
        [r#""kind": "gamma""#, r#""kind": "gamma", "scale": 1, "skew": 1"#, r#""kind": "nig", "scale": 0"#]
    {
        let text = format!(
            r#"{{"format": 2, "ar": [1], "step": 1, "driver": {{{keys}, "lengths": [1], "rates": [1]}}}}"#
        );
        assert!(Model::from_json(&text).unwrap_err().to_string().contains("scale"), "{keys}");
    }
}

#[test]
fn a_callers_own_law_drives_a_model() {
    /// A jump is 1, or one time in ten 11.
    struct Rare;
    impl JumpLaw for Rare {
        fn mean(&self) -> f64 {
            2.0
        }
        fn second_moment(&self) -> f64 {
            13.0
        }
        fn is_non_negative(&self) -> bool {
            true
        }
        fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
            if rng.random_bool(0.1) { 11.0 } else { 1.0 }
        }
    }
    let other = model(&[6.0], &[], &[1.0], &[6.0], 1.0);
    assert!(other.simulation_with_law(Rare, 1, Pcg64::seed_from_u64(1)).is_err());
    let driver =
        CompoundPoisson::new(other.matched_driver().arrivals().clone(), Jumps::matching(&Rare).unwrap());
    let model = Model::new(other.carma().clone(), driver, 1.0).unwrap();
    let path: Vec<f64> = model.simulation_with_law(Rare, 200_000, Pcg64::seed_from_u64(1)).unwrap().collect();
    assert_cumulants(&path, [1, 2, 3, 4].map(|k| (0.9 + 0.1 * 11.0_f64.powi(k)) / f64::from(k)));
}
