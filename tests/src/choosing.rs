//! Choosing a model and checking it.

use carma_statespace::Model;
use ls_estimation::*;
use rayon::prelude::*;

use crate::support::*;

fn stationary() -> Model {
    with_pieces(&Model::paper(), &[13.0], &[13.0])
}

/// The share of 400 paths on which a test rejects at 5%. Its standard error is 0.011.
fn rejections(model: &Model, test: impl Fn(&[f64]) -> Test + Sync) -> f64 {
    (0..400).into_par_iter().filter(|&seed| test(&model.simulate(100, seed).unwrap()).p_value <= 0.05).count()
        as f64
        / 400.0
}

#[test]
fn the_test_for_periodic_correlation_keeps_its_size_on_skewed_data_and_has_power() {
    let test = |values: &[f64]| periodic_correlation_test(values, 13).unwrap();
    let with_periodic_mean = stationary().with_periodic_mean(Model::paper().periodic_mean()).unwrap();
    let (size, power) = (rejections(&with_periodic_mean, test), rejections(&Model::paper(), test));
    println!("periodic correlation: size {size}, power {power}");
    assert!((0.02..=0.085).contains(&size) && power > 0.95, "{size}, {power}");
}

#[test]
fn the_portmanteau_test_keeps_its_size_on_skewed_data_and_has_power() {
    let test = |p: usize, q: usize| {
        move |values: &[f64]| {
            let fit = Estimator::new(Method::QuasiLikelihood)
                .lengths(&LENGTHS)
                .order(p, q)
                .intervals(false)
                .fit(values)
                .unwrap();
            let innovations = periodic_kalman::System::from_model(&fit.model)
                .filter(values)
                .unwrap()
                .standardized_innovations(values);
            portmanteau_test(&innovations, 26, p + q).unwrap()
        }
    };
    let oscillating = model(&[0.6, 1.3], &[0.7], &LENGTHS, &[10.0, 15.0, 3.0], 1.0);
    let (size, power) = (rejections(&Model::paper(), test(2, 1)), rejections(&oscillating, test(1, 0)));
    println!("portmanteau: size {size}, power {power}");
    assert!((0.02..=0.085).contains(&size) && power > 0.95, "{size}, {power}");
}

#[test]
fn sample_autocorrelations_approach_the_models() {
    let model = Model::paper();
    let found = periodic_autocorrelation(&model.simulate(40_000, 1).unwrap(), 13, 3).unwrap();
    let covariance = |slot: usize, lag: usize| model.sampled().autocovariances(slot).nth(lag).unwrap();
    for (slot, row) in found.iter().enumerate() {
        let exact = |lag: usize| {
            covariance(slot + 13 - lag, lag) / (covariance(slot, 0) * covariance(slot + 13 - lag, 0)).sqrt()
        };
        assert_close(row, &[0, 1, 2, 3].map(exact), 0.03);
    }
    assert_close(&autocorrelation(&[1.0, 2.0, 3.0, 4.0], 2).unwrap(), &[1.0, 0.25, -0.3], 1e-15);
}

#[test]
fn the_period_is_found_and_not_invented() {
    let oscillating = model(&[0.2, 1.0], &[0.7], &[1.0], &[1.0], 1.0);
    for seed in 0..5 {
        let period = |model: &Model| suggest_period(&series(model, 4000, 0.02, seed)).unwrap();
        assert_eq!(period(&Model::paper()), Some(13));
        assert_eq!(period(&Model::paper().with_step(0.25).unwrap()), Some(52));
        assert_eq!(period(&Model::paper().with_periodic_mean(&[0.0; 13]).unwrap()), Some(13));
        assert_eq!((period(&stationary()), period(&oscillating)), (None, None));
    }
}

#[test]
fn the_order_and_the_partition_are_found() {
    let oscillating = model(&[0.6, 1.3], &[0.7], &[3.0, 5.0], &[9.0, 2.0], 1.0);
    let first_order = model(&[0.4], &[], &[7.0], &[7.0], 1.0);
    for truth in [Model::paper().with_step(0.25).unwrap(), oscillating, first_order] {
        let selector = Selector::new(Estimator::new(Method::QuasiLikelihood).step(truth.step()));
        let selection = selector
            .choose_order()
            .choose_lengths(truth.slots())
            .select(&truth.simulate(400, 1).unwrap())
            .unwrap();
        assert_eq!(selection.fit.model.carma().order(), truth.carma().order(), "{selection}");
        assert_eq!(selection.fit.model.partition(), truth.partition(), "{selection}");
        assert!(selection.ranking.is_sorted_by_key(|candidate| candidate.criterion));
    }
}
