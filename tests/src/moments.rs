//! Simulated paths against theory.

use carma_statespace::Model;
use periodic_kalman::{System, driver_increments};
use rand::SeedableRng;
use rayon::prelude::*;

use crate::support::*;

/// Many short paths, so that the very first values are what is tested.
fn check_first_values(model: &Model, paths: u64) {
    let (slots, sampled) = (model.slots(), model.sampled());
    let paths: Vec<Vec<f64>> =
        (0..paths).into_par_iter().map(|seed| model.simulate(2, seed).unwrap()).collect();
    let centred = |path: &[f64], n: usize| path[n] - model.periodic_mean()[n % slots];
    for slot in 0..slots {
        assert_mean(paths.iter().map(|path| centred(path, slot)), 0.0);
        for (lag, covariance) in sampled.autocovariances(slot).take(2).enumerate() {
            let noise = if lag == 0 { model.noise_variance() } else { 0.0 };
            assert_mean(
                paths.iter().map(|path| centred(path, slot) * centred(path, slot + lag)),
                covariance + noise,
            );
        }
    }
}

#[test]
fn the_papers_model_is_stationary_from_its_first_value() {
    check_first_values(&Model::paper(), 10_000);
}

#[test]
fn complex_roots_with_drift_noise_and_boundaries_off_the_grid() {
    let model = with_drift(&model(&[0.6, 1.3], &[0.7], &[0.7, 0.1, 1.2], &[4.0, 3.0, 0.0], 0.5), -2.0);
    check_first_values(&model.with_noise_variance(30.0).unwrap(), 10_000);
}

#[test]
fn a_triple_root_and_a_stated_mean() {
    let model = model(&[1.5, 0.75, 0.125], &[0.2], &[2.0, 1.0], &[3.0, 9.0], 1.0);
    check_first_values(&model.with_periodic_mean(&[-5.0, 0.0, 5.0]).unwrap(), 5000);
}

#[test]
fn stiff_roots() {
    // Only jumps in the last 1/400 of a step reach the fast mode. These paths hold hundreds of them in each slot.
    check_first_values(&model(&[401.0, 400.0], &[5.0], &[2.0, 1.0], &[40.0, 40.0], 1.0), 10_000);
}

#[test]
fn a_root_too_slow_to_burn_in() {
    check_first_values(&with_drift(&model(&[1.0, 1e-7], &[0.5], &[1.0], &[30.0], 1.0), 3.0), 60);
}

#[test]
fn steps_without_a_jump_follow_the_autoregression_exactly() {
    // Five steps make a period, which has no jump with probability exp(-0.2).
    let model = model(&[3.3, 4.69, 4.407, 2.626, 0.7395], &[0.3, 1.7, 2.4], &[3.0, 2.0], &[0.1, 0.1], 1.0);
    let (values, phi) = (model.simulate(400, 1).unwrap(), model.weak_arma().ar);
    let residual = |window: &[f64]| {
        window[5] - phi.iter().zip(window[..5].iter().rev()).map(|(c, y)| c * y).sum::<f64>()
    };
    let quiet = values.windows(6).filter(|window| residual(window).abs() < 1e-12).count();
    assert!((quiet as f64 / 1995.0 - (-0.2_f64).exp()).abs() < 0.08, "{quiet}");
}

#[test]
fn a_longer_path_extends_a_shorter_one() {
    let (short, long) = (Model::paper().simulate(3, 9).unwrap(), Model::paper().simulate(5, 9).unwrap());
    assert_eq!(short, long[..39]);
    assert!(long.iter().all(|&value| value > 0.0));
    assert_ne!(short, Model::paper().simulate(3, 10).unwrap());
}

#[test]
fn recovered_increments_are_unbiased_with_the_stated_error() {
    // The values are built from a known path of the driver and the kernel, without the simulator.
    let model = Model::paper().with_step(0.25).unwrap();
    let errors = |seed: u64| {
        let path = model
            .poisson_driver()
            .unwrap()
            .path(-130.0, 13.0, &mut rand_pcg::Pcg64::seed_from_u64(seed))
            .unwrap();
        let modes = model.carma().modes().unwrap();
        let kernel =
            |age: f64| modes.iter().map(|mode| mode.weight.re * (mode.root.re * age).exp()).sum::<f64>();
        let value = |time: f64| {
            path.jumps()
                .iter()
                .filter(|jump| jump.time <= time)
                .map(|jump| jump.size * kernel(time - jump.time))
                .sum()
        };
        let values: Vec<f64> = (1..=52).map(|n| value(f64::from(n) / 4.0)).collect();
        let increments = driver_increments(&model, &values).unwrap();
        assert!(increments.variances[43] < 0.02 * 32.0 * 7.5 / 4.0);
        (increments.estimates[43] - path.increment(10.75, 11.0)) / increments.variances[43].sqrt()
    };
    let errors: Vec<f64> = (0..2000).into_par_iter().map(errors).collect();
    assert_mean(errors.iter().copied(), 0.0);
    assert_mean(errors.iter().map(|x| x * x), 1.0);
}

#[test]
fn innovations_have_the_predicted_variance_in_each_slot() {
    let (model, values) = (Model::paper(), Model::paper().simulate(20_000, 3).unwrap());
    let errors = System::from_model(&model).filter(&values).unwrap().standardized_innovations(&values);
    for slot in 0..13 {
        assert_mean(errors.iter().skip(slot).step_by(13).map(|x| x * x), 1.0);
    }
}
