//! The jump filter against a particle filter and the Kalman filter, and the fits that rest on it.

use carma_statespace::{Model, NoiseLaw};
use ls_estimation::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;

use crate::support::*;

fn noisy_paper(noise: f64) -> Model {
    Model::paper().with_noise_variance(noise * noise).unwrap()
}

fn filter(model: &Model, sample: Sample<'_>, method: Method, ahead: usize) -> Result<FilterReport, Error> {
    let mut request = FilterRequest::default();
    (request.method, request.ahead) = (method, ahead);
    request.run(model, sample, &Job::default())
}

fn estimator() -> Estimator {
    Estimator::new(Method::FullLikelihood).lengths(&[10.0, 2.0, 1.0])
}

/// The log density and the chance of a jump of each value of the paper's model, from exact paths of its two modes.
fn particle_filter(values: &[f64], noise: f64) -> Vec<[f64; 2]> {
    const PARTICLES: usize = 200_000;
    let roots = [-1.5 + 1.75_f64.sqrt(), -1.5 - 1.75_f64.sqrt()];
    let shares = [0, 1].map(|k| (2.0 + roots[k]) / (roots[k] - roots[1 - k]));
    let decays = roots.map(f64::exp);
    let mut rng = Pcg64::seed_from_u64(7);
    let mut states = vec![[0.0; 2]; PARTICLES];
    let mut step = |slot: usize, value: f64| {
        let intensity = [1.0, 7.5, 3.0][usize::from(slot >= 10) + usize::from(slot == 12)];
        let mut exponential = || -(1.0 - rng.random::<f64>()).ln();
        let (mut total, mut jumped, mut cumulative) = (0.0, 0.0, Vec::with_capacity(PARTICLES));
        for state in &mut states {
            *state = [state[0] * decays[0], state[1] * decays[1]];
            let mut age = exponential() / intensity;
            let has_jump = age < 1.0;
            while age < 1.0 {
                let size = 4.0 * exponential();
                (0..2).for_each(|k| state[k] += size * shares[k] * (roots[k] * age).exp());
                age += exponential() / intensity;
            }
            let weight = if value.is_nan() {
                1.0
            } else {
                (-((value - state[0] - state[1]) / noise).powi(2) / 2.0).exp()
            };
            (total, jumped) = (total + weight, jumped + weight * f64::from(has_jump));
            cumulative.push(total);
        }
        let pick = |k: usize| {
            states[cumulative.partition_point(|&x| x < (k as f64 + 0.5) / PARTICLES as f64 * total)]
        };
        states = (0..PARTICLES).map(pick).collect();
        [(total / PARTICLES as f64 / noise / std::f64::consts::TAU.sqrt()).ln(), jumped / total]
    };
    // Three periods without values bring the particles to the stationary law.
    (0..39).for_each(|n| _ = step(n % 13, f64::NAN));
    values.iter().enumerate().map(|(n, &value)| step(n % 13, value)).collect()
}

#[test]
fn the_jump_filter_matches_a_particle_filter() {
    [0.1, 0.5].into_par_iter().for_each(|noise| {
        let model = noisy_paper(noise);
        let mut values = model.simulate(10, 3).unwrap();
        values[40..42].fill(f64::NAN);
        let exact = particle_filter(&values, noise);
        let exact_sum: f64 = exact.iter().zip(&values).filter(|x| !x.1.is_nan()).map(|x| x.0[0]).sum();
        let [full, gaussian] = [Method::FullLikelihood, Method::QuasiLikelihood]
            .map(|method| filter(&model, Sample::new(&values), method, 0).unwrap());
        let [error, gaussian_error] =
            [&full, &gaussian].map(|report| (report.log_likelihood - exact_sum) / 128.0);
        let misses =
            full.jump_probabilities.iter().zip(&exact).map(|(found, exact)| (found - exact[1]).abs());
        let miss = stats::mean(misses);
        println!(
            "noise {noise}: per value {error:.4}, Gaussian {gaussian_error:.4}, chance of a jump {miss:.4}"
        );
        assert!(error.abs() < 0.02 && gaussian_error < -0.2 && miss < 0.03);
    });
}

#[test]
fn with_very_many_jumps_it_is_the_kalman_filter() {
    let times: Vec<f64> = (1..=60).map(|n| f64::from(n) + 0.4 * f64::from(n).sin()).collect();
    let errors: Vec<f64> = times.iter().map(|time| 3e4 * (1.5 + time.cos())).collect();
    // Real, repeated and complex roots
    for (ar, ma) in [(&[0.5][..], &[][..]), (&[2.0, 1.0], &[3.0]), (&[1.4, 4.4, 4.0], &[0.5, 1.0])] {
        let model = model(ar, ma, &[1.5, 2.5], &[1e9, 4e9], 1.0).with_noise_variance(1e9).unwrap();
        let model =
            model.with_periodic_mean(&[1e4, 0.0, -2e4, 0.0]).unwrap().with_regressor("x", 300.0).unwrap();
        let values: Vec<f64> = times
            .iter()
            .map(|time| if *time as usize % 9 == 4 { f64::NAN } else { 1e5 * (time * time).sin() })
            .collect();
        let sample = Sample::new(&values).with_times(&times).with_errors(&errors).with_regressor("x", &times);
        let [full, gaussian] = [Method::FullLikelihood, Method::QuasiLikelihood]
            .map(|method| filter(&model, sample.clone(), method, 0).unwrap());
        // The jumps' skewness is about 1e-4.
        assert_close(&full.predictions, &gaussian.predictions, 1e-3);
        assert_close(&full.variances, &gaussian.variances, 1e-3);
        assert_close(&[full.log_likelihood], &[gaussian.log_likelihood], 1e-4);
    }
}

#[test]
fn forecast_quantiles_are_calibrated() {
    const PATHS: u64 = 1500;
    let model = noisy_paper(0.5);
    let below = |seed: u64| {
        let (path, seen) = (model.simulate(3, seed).unwrap(), 13 + seed as usize % 13);
        let mut request = FilterRequest::default();
        (request.method, request.ahead, request.seed) = (Method::FullLikelihood, 2, Some(seed));
        let report = request.run(&model, Sample::new(&path[..seen]), &Job::default()).unwrap();
        let at = |level: f64| {
            &report.forecast_quantiles[report.quantile_levels.iter().position(|&x| x == level).unwrap()]
        };
        [0.05, 0.95].map(|level| [0, 1].map(|k| f64::from(path[seen + k] < at(level)[k])))
    };
    let found: Vec<[[f64; 2]; 2]> = (0..PATHS).into_par_iter().map(below).collect();
    for (index, level) in [0.05, 0.95].into_iter().enumerate() {
        for ahead in 0..2 {
            let share = stats::mean(found.iter().map(|path| path[index][ahead]));
            println!("level {level}, {} ahead: {share:.3}", ahead + 1);
            assert!((share - level).abs() < 4.5 * (0.05 * 0.95 / PATHS as f64).sqrt());
        }
    }
}

#[test]
fn a_fit_is_sharp_where_quasi_likelihood_is_vague_whatever_the_unit() {
    let values = noisy_paper(0.1).simulate(200, 5).unwrap();
    let fit = estimator().fit(&values).unwrap();
    assert_eq!((fit.status, &fit.warnings[..]), (Status::Converged, &[][..]));
    for (name, truth, widest) in
        [("a1", 3.0, 0.25), ("b0", 2.0, 0.15), ("lambda1", 10.0, 0.7), ("noise_variance", 0.01, 0.003)]
    {
        let parameter = fit.parameter(name).unwrap();
        let error = parameter.standard_error.unwrap();
        assert!(error < widest && (parameter.estimate - truth).abs() < 4.5 * error, "{parameter:?}");
    }
    let filtered = filter(&fit.model, Sample::new(&values), Method::FullLikelihood, 0).unwrap();
    assert_close(&[filtered.log_likelihood], &[fit.log_likelihood], 1e-9);

    let small = estimator().fit(&values.iter().map(|x| x * 1e-7).collect::<Vec<_>>()).unwrap();
    assert_close(small.model.carma().ar(), fit.model.carma().ar(), 1e-3);
}

#[test]
fn complex_roots_are_fitted_at_irregular_times() {
    let truth = model(&[0.6, 1.3], &[0.7], &[1.0], &[0.3], 0.25).with_noise_variance(0.01).unwrap();
    let mut rng = Pcg64::seed_from_u64(1);
    let kept = (1..).zip(truth.simulate(500, 2).unwrap()).filter(|_| rng.random::<f64>() < 0.3);
    let (times, values): (Vec<f64>, Vec<f64>) = kept.map(|(n, value)| (0.25 * f64::from(n), value)).unzip();
    let fit = Estimator::new(Method::FullLikelihood).fit_at(&times, &values).unwrap();
    assert_close(fit.model.carma().ar(), &[0.6, 1.3], 0.02);
    assert_eq!(fit.typed_warnings, [Warning::BiasNotCorrected]);
}

/// An Ornstein-Uhlenbeck process with a jump in every second step.
fn bursts(jumps: &str, noise: &str) -> Model {
    let driver = format!(r#"{{"lengths": [1], "rates": [0.5], "jumps": {jumps}}}"#);
    Model::from_json(&format!(r#"{{"format": 2, "ar": [0.2], "step": 1, {noise}, "driver": {driver}}}"#))
        .unwrap()
}

#[track_caller]
fn assert_found(fit: &Fit, truths: &[(&str, f64)]) {
    for &(name, truth) in truths {
        let parameter = fit.parameter(name).unwrap();
        let error = parameter.standard_error.unwrap_or(f64::NAN);
        assert!(error < 0.2 * truth && (parameter.estimate - truth).abs() < 4.0 * error, "{parameter:?}");
    }
}

#[test]
fn the_jumps_shape_is_estimated_when_asked() {
    for (law, start, shape) in [
        (r#"{"law": "gamma", "shape": 4, "rate": 1}"#, "exponential", 4.0),
        (r#"{"law": "lognormal", "mu": 1, "sigma": 0.5}"#, "lognormal:1", 0.5),
    ] {
        let values = bursts(law, r#""noise_variance": 0.04"#).simulate(2000, 1).unwrap();
        let estimator = Estimator::new(Method::FullLikelihood).order(1, 0).jumps(start.parse().unwrap());
        let fit = estimator.jump_shape(true).fit(&values).unwrap();
        assert_found(&fit, &[("jump_shape", shape), ("a1", 0.2), ("lambda1", 0.5)]);
        assert_eq!(
            fit.model.matched_driver().law().shape().map(|x| x as f32),
            fit.parameter("jump_shape").map(|x| x.estimate as f32)
        );
    }
}

#[test]
fn relative_noise_is_fitted_in_any_unit_and_filtered_one_value_at_a_time() {
    let truth = bursts(
        r#"{"law": "lognormal", "mu": -16, "sigma": 1}"#,
        r#""noise_variance": 0.05, "noise_law": "gamma""#,
    );
    let mut values = truth.simulate(3000, 1).unwrap();
    values[100] = f64::NAN;
    let estimator = Estimator::new(Method::FullLikelihood).order(1, 0).jumps(*truth.matched_driver().law());
    let fit = estimator.clone().noise_law(NoiseLaw::Gamma).fit(&values).unwrap();
    assert_found(&fit, &[("a1", 0.2), ("lambda1", 0.5), ("noise_variance", 0.05)]);
    assert!(fit.log_likelihood > estimator.fit(&values).unwrap().log_likelihood + 100.0);

    // Both filters know the variance of their errors.
    let whole = filter(&truth, Sample::new(&values), Method::FullLikelihood, 0).unwrap();
    for found in [&whole, &filter(&truth, Sample::new(&values), Method::QuasiLikelihood, 0).unwrap()] {
        assert_mean(
            (101..3000).map(|n| (values[n] - found.predictions[n]).powi(2) / found.variances[n]),
            1.0,
        );
    }
    let mut stream = JumpFilter::new(truth).unwrap();
    for (n, &value) in values[..200].iter().enumerate() {
        assert_close(&stream.forecast(1), &whole.predictions[n..=n], 1e-12);
        assert!(stream.update(-value.abs().max(1.0)).unwrap_err().to_string().contains("positive values"));
        assert_eq!(stream.update(value).unwrap(), whole.jump_probabilities[n]);
        if n == 150 {
            stream = serde_json::from_str(&serde_json::to_string(&stream).unwrap()).unwrap();
        }
    }
}

#[test]
fn a_wrong_jump_law_is_reported() {
    let values: Vec<f64> = noisy_paper(0.1).simulate(60, 1).unwrap().iter().map(|x| 150.0 - x).collect();
    let fit = Estimator::new(Method::FullLikelihood)
        .order(1, 0)
        .fix("lambda1", 0.5)
        .mean(Mean::Sample)
        .fit(&values)
        .unwrap();
    assert!(fit.typed_warnings.contains(&Warning::GaussianFitsBetter), "{:?}", fit.warnings);
}

#[test]
fn what_the_full_likelihood_cannot_do_is_refused() {
    let values = noisy_paper(0.1).simulate(20, 1).unwrap();
    let message = |estimator: Estimator| estimator.fit(&values).unwrap_err().to_string();
    assert!(message(estimator().fix("noise_variance", 0.0)).contains("needs measurement noise"));
    assert!(message(estimator().driver(semilevy_process::DriverKind::Brownian)).contains("has no jumps"));
    assert!(message(estimator().mean(Mean::Sample).total_rate(28.0)).contains("absolute rates"));
    let error = filter(&Model::paper(), Sample::new(&values), Method::FullLikelihood, 0).unwrap_err();
    assert!(error.to_string().contains("needs measurement noise"));
    assert!(Study::new(Model::paper()).noise(-0.1).is_err());
}

#[test]
fn only_the_full_likelihood_has_a_filter_of_its_own() {
    let model = Model::paper().with_noise_variance(0.25).unwrap();
    let values = model.simulate(3, 1).unwrap();
    let run = |method| filter(&model, Sample::new(&values), method, 0).unwrap();
    let kalman = periodic_kalman::System::from_model(&model).filter(&values).unwrap();
    for method in [Method::LeastSquares, Method::QuasiLikelihood, Method::Pathwise] {
        assert_eq!(run(method).predictions, kalman.predictions);
    }

    let mut request = periodic_kalman::FilterRequest::default();
    request.filter = periodic_kalman::FilterKind::Jumps;
    let jumps = request.run(&model, &Sample::new(&values)).unwrap();
    assert_eq!(jumps.predictions, run(Method::FullLikelihood).predictions);
    assert_ne!(jumps.predictions, kalman.predictions);
}
