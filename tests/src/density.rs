//! The public log density, against the filter and against differences.

use carma_statespace::Model;
use ls_estimation::{Estimator, FilterRequest, Job, Mean, Method, Sample};

use crate::support::*;

#[test]
fn the_density_is_the_filters_likelihood_with_its_gradient_and_scores() {
    let values = Model::paper().with_noise_variance(0.5).unwrap().simulate(20, 3).unwrap();
    let times: Vec<f64> = (1..=values.len()).map(|n| n as f64 + 0.4 * (n as f64).sin()).collect();
    let quasi = || Estimator::new(Method::QuasiLikelihood);
    for (estimator, sample) in [
        (quasi().lengths(&LENGTHS).noise(true), Sample::new(&values)),
        (quasi().lengths(&LENGTHS).mean(Mean::Sample).total_rate(28.0), Sample::new(&values)),
        (quasi().order(3, 1), Sample::new(&values).with_times(&times).with_regressor("x", &times)),
    ] {
        let density = estimator.log_density(sample.clone()).unwrap();
        let (point, mut gradient) = (density.start(), vec![0.0; density.dimension()]);
        let value = density.value_and_gradient(point, &mut gradient).unwrap();
        let model = density.model(point).unwrap();
        let filtered = FilterRequest::default().run(&model, sample, &Job::default()).unwrap();
        assert!(
            (value / filtered.log_likelihood - 1.0).abs() < 1e-9,
            "{value} against {}",
            filtered.log_likelihood
        );

        let scores = density.scores(point).unwrap();
        for (k, exact) in gradient.into_iter().enumerate() {
            let moved =
                |by: f64| density.value(&[&point[..k], &[point[k] + by], &point[k + 1..]].concat()).unwrap();
            for other in [(moved(1e-5) - moved(-1e-5)) / 2e-5, scores.iter().map(|row| row[k]).sum()] {
                assert!((exact - other).abs() < 1e-4 * (1.0 + exact.abs()), "{k}: {exact} against {other}");
            }
        }
        assert!(density.value(&point[1..]).unwrap_err().to_string().contains("finite numbers"));
    }
    let refusal = Estimator::new(Method::LeastSquares).log_density(Sample::new(&values)).err().unwrap();
    assert!(refusal.to_string().contains("no likelihood"));
}

#[test]
fn regressors_go_with_the_models_mean_too() {
    let path = Model::paper().simulate(200, 5).unwrap();
    let column: Vec<f64> = (0..path.len()).map(|n| 5.0 + ((n * n) as f64).sin()).collect();
    let values: Vec<f64> = path.iter().zip(&column).map(|(y, x)| y + 3.0 * x).collect();
    let estimator = Estimator::new(Method::QuasiLikelihood).lengths(&LENGTHS).mean(Mean::Model);
    let fit = estimator.run(&Sample::new(&values).with_regressor("x", &column), &Job::default()).unwrap();
    for (name, truth) in [("coef_x", 3.0), ("lambda2", 15.0), ("mean_jump", 4.0)] {
        let parameter = fit.parameter(name).unwrap();
        assert!(
            (parameter.estimate - truth).abs() < 4.5 * parameter.standard_error.unwrap(),
            "{name}\n{fit}"
        );
    }
}
