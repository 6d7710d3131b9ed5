//! One test for each place where the project departs from the paper (docs/paper.md).
//!
//! The rest are elsewhere: several boundaries in a step and repeated roots are reference cases, the scale of the
//! rates is an identity, and `rv-data` tests the two grids.

use carma_statespace::Model;
use ls_estimation::{Method, Study, periodic_mean};
use periodic_kalman::{Slot, System};

use crate::support::*;

#[test]
fn table_1_must_add_the_shock_of_the_slot_being_entered() {
    let (model, values) = (Model::paper(), Model::paper().simulate(2, 1).unwrap());
    let system = System::from_model(&model);
    let late = |n: usize| Slot { shock_covariance: system.slot(n + 12).shock_covariance, ..system.slot(n) };
    let as_printed = System::stationary(&(0..13).map(late).collect::<Vec<_>>()).unwrap();

    // Slot 11 is the first of the busy piece.
    let exact = condition(&model, &values, 0..10, 10).variance;
    assert_close(&[system.filter(&values).unwrap().variances[10]], &[exact], 1e-10);
    assert!(as_printed.filter(&values).unwrap().variances[10] < exact / 5.0);
}

#[test]
fn a_mirrored_driver_would_not_be_periodic() {
    // For p = 1, Var X(0) = Σ_j (βλ_j/|B_j|) ∫ exp(-2au) du over the ages u that piece j has had.
    let variance = |by_age: [(f64, f64); 3]| {
        let (mut age, mut sum) = (0.0_f64, 0.0);
        for (length, rate) in by_age {
            sum += 32.0 * rate / length * ((-0.8 * age).exp() - (-0.8 * (age + length)).exp()) / 0.8;
            age += length;
        }
        sum / (1.0 - (-0.8 * age).exp())
    };
    let (periodic, mirrored) = (
        variance([(1.0, 3.0), (2.0, 15.0), (10.0, 10.0)]),
        variance([(10.0, 10.0), (2.0, 15.0), (1.0, 3.0)]),
    );
    let model = model(&[0.4], &[], &LENGTHS, &[10.0, 15.0, 3.0], 1.0);
    assert_close(model.sampled().initial_covariance(), &[periodic], 1e-13);
    assert_close(model.sampled().state_covariance(12), &[periodic], 1e-13);
    assert!(mirrored < periodic / 3.0);
}

#[test]
fn the_moving_average_of_lemma_3_3_depends_on_the_slot() {
    let cubic = model(&[2.5, 2.0, 0.4], &[0.6, 1.5], &[1.5, 2.5], &[6.0, 1.0], 1.0);
    for model in [Model::paper(), cubic] {
        let (system, arma, slots) = (System::from_model(&model), model.weak_arma(), model.slots());
        let steady = system.steady_state().unwrap();
        let (thetas, p) = (steady.moving_average(&arma.ar), arma.ar.len());
        // In the paper's model θ_1 varies by about 1%, and the check below holds it to 1e-9.
        assert!(thetas.iter().any(|theta| (theta[0] / thetas[0][0] - 1.0).abs() > 0.005), "{thetas:?}");

        // The autocovariances of θ(B)e must be those of Theorem 3.4, which come from no filter.
        let back = |n: usize, lag: usize| (n + slots * p - lag) % slots;
        let theta = |n: usize, j: usize| if j == 0 { 1.0 } else { thetas[n][j - 1] };
        for n in 0..slots {
            let covariance = |lag: usize| {
                (lag..=p)
                    .map(|j| theta(n, j) * theta(back(n, lag), j - lag) * steady.variances()[back(n, j)])
                    .sum()
            };
            assert_close(&(0..p).map(covariance).collect::<Vec<_>>(), &arma.autocovariances[n], 1e-9);
            assert!(theta(n, p).abs() < 1e-10);
        }
    }
}

#[test]
fn the_noise_of_theorem_3_4_has_the_stated_mean() {
    let (arma, values) = (Model::paper().weak_arma(), Model::paper().simulate(5000, 2).unwrap());
    for slot in 0..13 {
        let noise = |n: usize| values[n] - arma.ar[0] * values[n - 1] - arma.ar[1] * values[n - 2];
        assert_mean((13 + slot..values.len()).step_by(13).map(noise), arma.means[slot]);
    }
}

#[test]
fn the_periodic_mean_keeps_the_last_slot_and_a_partial_period() {
    assert_eq!(periodic_mean(&[1.0, 2.0, 3.0, 5.0, f64::NAN, 7.0, 9.0], 3).unwrap(), [5.0, 2.0, 5.0]);
}

#[test]
fn the_bias_is_signed_and_table_2_is_under_the_floor() {
    let study = Study::new(Model::paper()).methods(&[Method::LeastSquares]);
    let summary = study.summarize(&study.run(0..20, || true).unwrap());
    let statistics = &summary.methods[0].parameters;
    for (statistics, (_, truth)) in statistics.iter().zip(&summary.truth) {
        assert_close(&[statistics.mean - statistics.bias], &[*truth], 1e-12);
    }
    // The rates sum to 28 in every fit, so their biases cancel.
    assert!(statistics[3..].iter().map(|x| x.bias).sum::<f64>().abs() < 1e-9);
    for (floor, printed) in summary.floors.iter().flatten().zip([0.0269, 0.0250, 0.0222]) {
        assert!(*floor > 5.0 * printed);
    }
}
