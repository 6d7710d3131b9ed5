//! Values that are means over a step, against a closed form and a dense computation.

use carma_statespace::{Complex64, Model, Sampling};
use faer::linalg::solvers::Solve;
use faer::{Col, Mat, Side};
use ls_estimation::{Estimator, FilterRequest, Job, Method, Placement, Sample};
use proptest::prelude::*;
use semilevy_process::DriverKind;

use crate::support::*;

#[test]
fn an_ornstein_uhlenbeck_mean_has_its_closed_form() {
    for (decay, step) in [(0.5, 1.0), (0.001, 0.25), (40.0, 2.0)] {
        let model = model(&[decay], &[], &[step], &[3.0], step).with_sampling(Sampling::Mean).unwrap();
        let (point, x) = (32.0 * 3.0 / step / (2.0 * decay), decay * step);
        let at = |lag: i32| match lag {
            0 => 2.0 * point * (x + (-x).exp_m1()) / (x * x),
            _ => point * ((-x).exp_m1() / x).powi(2) * (-x * f64::from(lag - 1)).exp(),
        };
        let found: Vec<f64> = model.sampled().autocovariances(0).take(6).collect();
        assert_close(&found, &(0..6).map(at).collect::<Vec<_>>(), 1e-10);
        assert_close(model.periodic_mean(), &[4.0 * 3.0 / step / decay], 1e-12);
    }
}

/// The means and covariance of the values at `times`, by Gauss-Legendre quadrature over the time of a jump.
fn dense(model: &Model, times: &[f64]) -> (Vec<f64>, Mat<f64>) {
    const RULE: [(f64, f64); 3] = [
        (0.0, 0.568_888_888_888_888_9),
        (0.538_469_310_105_683_1, 0.478_628_670_499_366_5),
        (0.906_179_845_938_664, 0.236_926_885_056_189_1),
    ];
    let (modes, step) = (model.carma().modes().unwrap(), model.step());
    // What a unit jump at `jump` adds to the mean over the step before `time`
    let effect = |time: f64, jump: f64| {
        let integral = |age: f64| {
            modes.iter().map(|x| x.weight * (x.root * age.max(0.0)).exp() / x.root).sum::<Complex64>()
        };
        (integral(time - jump) - integral(time - step - jump)).re / step
    };
    // The pieces' edges are multiples of 1/8.
    let mut edges: Vec<f64> =
        (-800..=8 * times[times.len() - 1].ceil() as i32).map(|k| f64::from(k) / 8.0).collect();
    edges.extend(times.iter().flat_map(|&time| [time - step, time]));
    edges.sort_by(f64::total_cmp);
    let intensities: Vec<f64> = model.matched_driver().arrivals().intensities().collect();
    let (mut means, mut covariance) = (Col::<f64>::zeros(times.len()), Mat::zeros(times.len(), times.len()));
    for pair in edges.windows(2) {
        let (middle, half) = (pair[0].midpoint(pair[1]), (pair[1] - pair[0]) / 2.0);
        for (node, weight) in RULE.into_iter().chain(RULE[1..].iter().map(|&(node, weight)| (-node, weight)))
        {
            let effects = Col::from_fn(times.len(), |n| effect(times[n], middle + half * node));
            let count = half * weight * intensities[model.partition().piece_at(middle)];
            means += &effects * (4.0 * count);
            covariance += &effects * effects.transpose() * (32.0 * count);
        }
    }
    (means.iter().copied().collect(), covariance)
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn the_filter_of_step_means_matches_a_dense_computation(
        carma in any_carma(),
        extra in prop::collection::vec(prop_oneof![Just(0.0), 0.0..2.0_f64], 12),
        is_regular in any::<bool>(),
        noise in prop_oneof![Just(0.0), Just(0.3)],
    ) {
        let model = model(carma.ar(), carma.ma(), &[1.25, 0.375, 0.625], &[1.0, 4.0, 0.5], 0.75);
        let model = model.with_noise_variance(noise).unwrap().with_sampling(Sampling::Mean).unwrap();
        let mut clock = 0.0;
        let times: Vec<f64> = extra.iter().map(|x| { clock += 0.75 + if is_regular { 0.0 } else { *x }; clock }).collect();
        let values = model.simulate(4, 1).unwrap();

        let (means, mut covariance) = dense(&model, &times);
        (0..12).for_each(|n| covariance[(n, n)] += noise);
        let factor = covariance.llt(Side::Lower).unwrap();
        let deviations = Col::from_fn(12, |n| values[n] - means[n]);
        let weights = factor.solve(&deviations);
        let log_determinant: f64 = (0..12).map(|n| 2.0 * factor.L()[(n, n)].ln()).sum();
        let exact = -(12.0 * std::f64::consts::TAU.ln() + log_determinant + deviations.transpose() * &weights) / 2.0;

        let mut request = FilterRequest::default();
        (request.placement, request.smooth) = (if is_regular { Placement::Regular } else { Placement::Irregular }, true);
        let sample = if is_regular { Sample::new(&values) } else { Sample::new(&values).with_times(&times) };
        let found = request.run(&model, sample, &Job::default()).unwrap();
        assert_close(&[found.log_likelihood], &[exact], 1e-8);
        assert_close(&found.smoothed, &(0..12).map(|n| values[n] - noise * weights[n]).collect::<Vec<_>>(), 1e-8);
    }
}

#[test]
fn simulated_means_have_the_models_moments_with_every_driver() {
    let base =
        model(&[3.0, 0.5], &[2.0], &[1.5, 0.5], &[1.0, 3.0], 1.0).with_sampling(Sampling::Mean).unwrap();
    let centred = Model::from_json(
        &base
            .to_json()
            .replace("exponential", "normal")
            .replace(r#""rate": 0.25"#, r#""mean": 0, "std_dev": 2"#),
    )
    .unwrap();
    for model in [
        base.clone(),
        base.with_driver_kind(DriverKind::Gamma).unwrap(),
        centred.with_driver_kind(DriverKind::Brownian).unwrap(),
    ] {
        assert_eq!(Model::from_json(&model.to_json()).unwrap(), model);
        let path = model.simulate(60_000, 1).unwrap();
        let deviation = |n: usize| path[n] - model.periodic_mean()[n % 2];
        for slot in 0..2 {
            let far_apart = || (slot..path.len() - 2).step_by(30);
            assert_mean(far_apart().map(deviation), 0.0);
            for (lag, covariance) in model.sampled().autocovariances(slot).take(2).enumerate() {
                assert_mean(far_apart().map(|n| deviation(n) * deviation(n + lag)), covariance);
            }
        }
    }
}

#[test]
fn every_likelihood_recovers_a_model_from_its_means_where_points_mislead() {
    let truth = model(&[0.8], &[], &[1.0], &[0.5], 1.0).with_sampling(Sampling::Mean).unwrap();
    let values = truth.with_noise_variance(1e-3).unwrap().simulate(4000, 1).unwrap();
    let decay = |method, sampling| {
        let estimator = Estimator::new(method).order(1, 0).sampling(sampling).intervals(false);
        estimator.fit(&values).unwrap().model.carma().ar()[0]
    };
    assert!(decay(Method::QuasiLikelihood, Sampling::Point) < 0.6);
    for (method, tolerance) in
        [(Method::LeastSquares, 0.1), (Method::QuasiLikelihood, 0.1), (Method::FullLikelihood, 0.01)]
    {
        assert_close(&[decay(method, Sampling::Mean)], &[0.8], tolerance);
    }
}

#[test]
fn means_that_would_overlap_are_refused() {
    let model = Model::paper().with_sampling(Sampling::Mean).unwrap();
    assert!(model.sampled_at(&[1.0, 2.5, 3.0]).unwrap_err().to_string().contains("time 3 is only 0.5 after"));
    let pathwise =
        Estimator::new(Method::Pathwise).sampling(Sampling::Mean).fit(&model.simulate(50, 1).unwrap());
    assert!(pathwise.unwrap_err().to_string().contains("point values"));
}
