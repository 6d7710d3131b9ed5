//! Models with components: against dense conditioning, and what a bare fit chooses.

use std::f64::consts::TAU;

use carma_statespace::{Component, Model, Transform};
use faer::linalg::solvers::{DenseSolveCore, Solve};
use faer::{Mat, Side};
use ls_estimation::{
    ComponentKind, Components, Estimator, FilterReport, FilterRequest, FitReport, FitRequest, Job, Method,
    Order, Sample, Warning,
};
use periodic_kalman::System;
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use serde_json::json;

use crate::support::*;

/// The covariance by the formulas of the model file.
fn covariance(component: &Component, lag: f64) -> f64 {
    let decay = lag.abs() / component.timescale();
    match component {
        Component::Level { variance, .. } => variance * (-decay).exp(),
        Component::Trend { variance, .. } => variance * (1.0 + decay) * (-decay).exp(),
        Component::Season { period, variances, .. } => (1..)
            .zip(variances)
            .map(|(j, v)| v * (TAU * f64::from(j) * lag / period).cos() * (-decay).exp())
            .sum(),
        _ => unreachable!(),
    }
}

/// The covariance of the signal at these times, and that of the values.
fn dense(model: &Model, times: &[f64], errors: Option<&[f64]>) -> [Mat<f64>; 2] {
    let sampled = model.sampled_at(times).unwrap();
    let own: Vec<Vec<f64>> =
        (0..times.len()).map(|n| sampled.autocovariances(n).take(times.len() - n).collect()).collect();
    let added = |lag: f64| model.components().iter().map(|component| covariance(component, lag)).sum::<f64>();
    let signal = Mat::from_fn(times.len(), times.len(), |i, j| {
        own[i.min(j)][i.abs_diff(j)] + added(times[i] - times[j])
    });
    let noise = |n: usize| {
        model.noise_variance() + errors.and_then(|errors| errors.get(n)).map_or(0.0, |error| error * error)
    };
    let values =
        Mat::from_fn(times.len(), times.len(), |i, j| signal[(i, j)] + if i == j { noise(i) } else { 0.0 });
    [signal, values]
}

fn part(matrix: &Mat<f64>, rows: &[usize], columns: &[usize]) -> Mat<f64> {
    Mat::from_fn(rows.len(), columns.len(), |i, j| matrix[(rows[i], columns[j])])
}

fn log_determinant(matrix: &Mat<f64>) -> f64 {
    let factor = matrix.llt(Side::Lower).unwrap();
    (0..matrix.nrows()).map(|k| 2.0 * factor.L()[(k, k)].ln()).sum()
}

fn any_components() -> impl Strategy<Value = Vec<Component>> {
    let size = |low: f64, high: f64| (low.ln()..high.ln()).prop_map(f64::exp);
    let variances = prop::collection::vec(prop_oneof![1 => Just(0.0), 4 => size(0.01, 30.0)], 1..5);
    let period = prop_oneof![Just(6.0), Just(7.0), 2.5..30.0];
    let one = (0..3, size(0.01, 300.0), size(0.5, 3000.0), period, variances);
    let one = one.prop_map(|(kind, variance, timescale, period, variances)| match kind {
        0 => Component::Level { variance, timescale },
        1 => Component::Trend { variance, timescale },
        _ => Component::Season { period, timescale, variances },
    });
    prop::collection::vec(one, 1..5)
}

fn filter(model: &Model, sample: Sample<'_>, ahead: usize, paths: usize) -> FilterReport {
    let mut request = FilterRequest::default();
    (request.ahead, request.smooth, request.paths) = (ahead, true, paths);
    request.run(model, sample, &Job::default()).unwrap()
}

fn uneven_times(count: usize) -> Vec<f64> {
    (1..=count).map(|n| n as f64 + 0.4 * ((n * n) as f64).sin()).collect()
}

fn normals(count: usize, seed: u64) -> Vec<f64> {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(seed);
    (0..count)
        .map(|_| (-2.0 * (1.0 - rng.random::<f64>()).ln()).sqrt() * (TAU * rng.random::<f64>()).cos())
        .collect()
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn filter_smoother_and_forecasts_match_dense_conditioning(
        carma in any_carma(), components in any_components(), is_uneven: bool, is_periodic: bool, seed: u64,
    ) {
        let (lengths, rates): (&[f64], &[f64]) = if is_periodic { (&[2.5, 1.5], &[0.5, 2.0]) } else { (&[1.0], &[0.5]) };
        let model = model(carma.ar(), carma.ma(), lengths, rates, 1.0).with_noise_variance(0.3).unwrap();
        let model = Model::from_json(&model.with_components(components).unwrap().to_json()).unwrap();
        let (count, values) = (30, series(&model, 30, 0.2, seed));
        let mut times = if is_uneven { uneven_times(count) } else { (1..=count).map(|n| n as f64).collect() };
        let errors = is_uneven.then(|| times.iter().map(|time| 1.0 + time.cos() / 2.0).collect::<Vec<_>>());
        let mut sample = Sample::new(&values).with_times(times.clone());
        sample.errors = errors.as_deref().map(Into::into);
        let found = filter(&model, sample, 3, 0);
        times.extend([1.0, 2.0, 3.0].map(|ahead| times[count - 1] + ahead));

        let ([signal, whole], means) = (dense(&model, &times, errors.as_deref()), model.sampled_at(&times).unwrap().means().to_vec());
        let known: Vec<usize> = (0..count).filter(|&n| !values[n].is_nan()).collect();
        let (inverse, all) = (part(&whole, &known, &known).llt(Side::Lower).unwrap().inverse(), Vec::from_iter(0..count + 3));
        let deviations = Mat::from_fn(known.len(), 1, |i, _| values[known[i]] - means[known[i]]);
        let given = |prior: &Mat<f64>| {
            let cross = part(prior, &all, &known);
            let (mean, explained) = (&cross * &inverse * &deviations, &cross * &inverse * cross.transpose());
            all.iter().map(|&n| (mean[(n, 0)], prior[(n, n)] - explained[(n, n)])).unzip::<_, _, Vec<f64>, Vec<f64>>()
        };
        let squares = (deviations.transpose() * &inverse * &deviations)[(0, 0)];
        let deviance = known.len() as f64 * TAU.ln() + log_determinant(&part(&whole, &known, &known)) + squares;
        assert_close(&[found.log_likelihood], &[-deviance / 2.0], 1e-8);
        let (mean, variance) = given(&signal);
        let mean: Vec<f64> = mean.iter().zip(&means).map(|(x, y)| x + y).collect();
        assert_close(&[&found.smoothed[..], &found.forecasts].concat(), &mean, 1e-8);
        let without_noise: Vec<f64> = found.forecast_variances.iter().map(|variance| variance - 0.3).collect();
        assert_close(&[&found.smoothed_variances[..], &without_noise].concat(), &variance, 1e-8);
        for (component, smoothed) in model.components().iter().zip(&found.components) {
            let (mean, variance) = given(&Mat::from_fn(count + 3, count + 3, |i, j| covariance(component, times[i] - times[j])));
            assert_close(&smoothed.values, &mean[..count], 1e-8);
            assert_close(&smoothed.variances, &variance[..count], 1e-8);
        }

        // The dense system has the components too.
        let system = System::from_model_at(&model, &times[..count]).unwrap();
        let system = errors.as_deref().into_iter().try_fold(system, System::with_errors).unwrap();
        assert_close(&system.filter(&values).unwrap().predictions, &found.predictions, 1e-8);
    }

    #[test]
    fn the_restricted_likelihood_and_its_gradient_match_dense_algebra(
        route in 0..4, order in prop_oneof![Just((1, 0)), Just((3, 1))], moves in prop::collection::vec(-1.0..1.0_f64, 30), seed: u64,
    ) {
        let (count, noise) = (60, normals(120, seed));
        let (regressor, mut times) = (&noise[count..], (1..=count).map(|n| n as f64).collect::<Vec<_>>());
        let value = |n: usize| if n % 13 == 5 { f64::NAN } else { 0.1 * n as f64 + (n % 4) as f64 + noise[n] + regressor[n] };
        let mut sample = Sample::new((0..count).map(value).collect::<Vec<_>>()).with_regressor("x", regressor);
        let kinds = [ComponentKind::Level, ComponentKind::Trend, ComponentKind::Season(4.0), ComponentKind::Season(11.5), ComponentKind::Cycle];
        let mut estimator = Estimator::new(Method::QuasiLikelihood).order(order.0, order.1).noise(true).components(&kinds);
        match route {
            0 => estimator = estimator.lengths(&[2.5, 1.5]),
            1 => (times, sample) = (uneven_times(count), sample.with_times(uneven_times(count)).with_errors(vec![0.5; count])),
            _ => {}
        }
        let density = estimator.log_density(sample.clone()).unwrap();
        let known: Vec<usize> = (0..count).filter(|&n| !sample.values[n].is_nan()).collect();
        let columns = Mat::from_fn(known.len(), 3, |i, k| [1.0, regressor[known[i]], sample.values[known[i]]][k]);
        // With the values as the last column, the determinant of their products holds the sum of squares too.
        let restricted = |point: &[f64]| {
            let matrix = part(&dense(&density.model(point).unwrap(), &times, sample.errors.as_deref())[1], &known, &known);
            let products = columns.transpose() * matrix.llt(Side::Lower).unwrap().solve(&columns);
            let of_mean = log_determinant(&part(&products, &[0, 1], &[0, 1]));
            let squares = (log_determinant(&products) - of_mean).exp();
            -((known.len() - 2) as f64 * TAU.ln() + log_determinant(&matrix) + of_mean + squares) / 2.0
        };
        let point: Vec<f64> = density.start().iter().zip(&moves).map(|(x, by)| x + by).collect();
        let mut gradient = vec![0.0; point.len()];
        let value = density.value_and_gradient(&point, &mut gradient).unwrap();
        assert_close(&[value], &[restricted(&point)], 1e-8);
        // Two directions test every entry. A sixth-order difference is good to about 1e-9 of the value.
        for direction in [&moves[..], &moves[moves.len() - point.len()..]] {
            let at = |by: f64| restricted(&point.iter().zip(direction).map(|(x, d)| x + by * d).collect::<Vec<_>>());
            let terms = [(1.0, 45.0), (2.0, -9.0), (3.0, 1.0)].map(|(k, weight)| weight * (at(0.01 * k) - at(-0.01 * k)) / 0.6);
            let exact: f64 = gradient.iter().zip(direction).map(|(x, d)| x * d).sum();
            prop_assert!((exact - terms.iter().sum::<f64>()).abs() < 1e-8 * value.abs(), "{exact} against {terms:?}");
        }
    }
}

fn gaussian(components: serde_json::Value) -> Model {
    let driver = json!({"kind": "brownian", "lengths": [1], "variances": [1]});
    serde_json::from_value(
        json!({"format": 3, "ar": [0.7], "step": 1, "driver": driver, "components": components}),
    )
    .unwrap()
}

fn fit<'a>(sample: Sample<'a>, change: impl FnOnce(&mut FitRequest)) -> FitReport<'a> {
    let mut request = FitRequest::default();
    change(&mut request);
    request.run(sample, &Job::default()).unwrap()
}

#[test]
fn paths_have_the_components_covariances_and_conditional_paths_the_smoothers() {
    let model = gaussian(json!([
        {"kind": "level", "variance": 2, "timescale": 9}, {"kind": "trend", "variance": 3, "timescale": 4},
        {"kind": "season", "period": 5, "timescale": 20, "variances": [1, 0.5]}]));
    let paths: Vec<Vec<f64>> = (0..4000).map(|seed| model.simulate(8, seed).unwrap()).collect();
    for lag in [0, 1, 3, 5] {
        let added: f64 = model.components().iter().map(|component| covariance(component, lag as f64)).sum();
        let expected = added + (-0.7 * lag as f64).exp() / 1.4;
        assert_mean(paths.iter().map(|path| path[2] * path[2 + lag]), expected);
        assert_close(&[model.describe().autocovariances[0][lag]], &[expected], 1e-12);
    }
    let variance: f64 =
        (0..400_000).map(|k| 2.0 * model.spectral_density((f64::from(k) + 0.5) * 1e-3) * 1e-3).sum();
    assert_close(&[variance], &[6.5 + 1.0 / 1.4], 1e-3);

    let found = filter(&model, Sample::new(&[1.0, f64::NAN, 3.0, -1.0]), 2, 4000);
    assert_mean(
        found.paths.iter().map(|path| (path[1] - found.smoothed[1]).powi(2)),
        found.smoothed_variances[1],
    );
    assert_mean(
        found.paths.iter().map(|path| (path[5] - found.forecasts[1]).powi(2)),
        found.forecast_variances[1],
    );
}

#[test]
fn forecasts_carry_the_error_of_the_mean_and_the_regressors() {
    let model = gaussian(json!([{"kind": "level", "variance": 4, "timescale": 30}]));
    let column: Vec<f64> = (0..53).map(|n| f64::from(n) / 10.0).collect();
    let mut values: Vec<f64> =
        model.simulate(50, 2).unwrap().iter().zip(&column).map(|(y, x)| 9.0 + y + 2.0 * x).collect();
    values.resize(53, f64::NAN);
    let sample = Sample::new(&values).with_regressor("x", &column);
    let fitted = fit(sample.clone(), |request| {
        (request.components, request.order) = ("level".parse().ok(), Some(Order::Given(1, 0)))
    })
    .fit;
    let found = filter(&Model::from_json(&fitted.model.to_json()).unwrap(), sample, 3, 0);
    assert_close(&[found.log_likelihood], &[fitted.log_likelihood], 1e-12);

    // Universal kriging: the weights solve the covariances, bordered by the mean's columns.
    let [_, whole] = dense(&fitted.model, &(1..=53).map(f64::from).collect::<Vec<_>>(), None);
    let bordered = |i: usize, row: usize| if i < 50 { whole[(i, row)] } else { [1.0, column[row]][i - 50] };
    let system = Mat::from_fn(52, 52, |i, j| if i.min(j) < 50 { bordered(i.max(j), i.min(j)) } else { 0.0 });
    let right = Mat::from_fn(52, 1, |i, _| bordered(i, 52));
    let weights = system.partial_piv_lu().solve(&right);
    assert_close(&found.forecasts[2..], &[(0..50).map(|i| weights[(i, 0)] * values[i]).sum()], 1e-8);
    assert_close(
        &found.forecast_variances[2..],
        &[whole[(52, 52)] - (weights.transpose() * right)[(0, 0)]],
        1e-8,
    );
}

#[test]
fn a_transform_gives_log_normal_forecasts_and_a_jacobian() {
    let plain = gaussian(json!([{"kind": "level", "variance": 1, "timescale": 30}]));
    let (model, logs) = (plain.clone().with_transform(Transform::Log), plain.simulate(40, 1).unwrap());
    let values = model.simulate(40, 1).unwrap();
    let (found, of_logs) =
        (filter(&model, Sample::new(&values), 1, 0), filter(&plain, Sample::new(&logs), 1, 0));
    assert_close(&[found.log_likelihood], &[of_logs.log_likelihood - logs.iter().sum::<f64>()], 1e-12);
    let (mean, variance) = (of_logs.forecasts[0], of_logs.forecast_variances[0]);
    assert_close(&found.forecasts, &[(mean + variance / 2.0).exp()], 1e-12);
    assert_close(&found.forecast_quantiles[0], &[(mean - 1.959_963_984_54 * variance.sqrt()).exp()], 1e-9);
    let refusal =
        FilterRequest::default().run(&model, Sample::new(&[1.0, 0.0]), &Job::default()).unwrap_err();
    assert_eq!(refusal.to_string(), "value 2 is 0, but the transform log needs it to be positive");
}

#[test]
fn a_bare_fit_adds_nothing_to_the_papers_paths() {
    let is_plain = |seed: u64| {
        let values = Model::paper().simulate(200, seed).unwrap();
        fit(Sample::new(&values), |request| request.intervals = Some(false)).fit.model.is_plain()
    };
    assert!((101..121).into_par_iter().filter(|&seed| is_plain(seed)).count() >= 19);
}

#[test]
fn growing_seasons_get_their_period_logarithms_and_honest_bands() {
    let covered = |seed: u64| {
        let (shocks, mut level) = (normals(288, seed), 4.6);
        let value = |n: usize| {
            level += 0.01 + 0.01 * shocks[n];
            (level + 0.2 * (TAU * n as f64 / 12.0).sin() + 0.02 * shocks[144 + n]).exp()
        };
        let values: Vec<f64> = (0..144).map(value).collect();
        let fitted = fit(Sample::new(&values[..120]), |_| ()).fit;
        assert_eq!((fitted.period(), fitted.model.transform()), (Some(12.0), Transform::Log), "{seed}");
        let bands = filter(&fitted.model, Sample::new(&values[..120]), 24, 0).forecast_quantiles;
        (0..24).filter(|&k| (bands[0][k]..bands[6][k]).contains(&values[120 + k])).count() as f64 / 24.0
    };
    assert_mean((0..30).into_par_iter().map(covered).collect::<Vec<_>>().into_iter(), 0.95);
}

#[test]
fn a_day_and_a_week_are_found_without_stamps_in_any_unit() {
    let noise = normals(8 * 84, 1);
    let value = |n: usize| 20.0 * (TAU * n as f64 / 12.0).sin() - 15.0 * f64::from(n % 84 >= 60) + noise[n];
    let forecasts = |unit: f64| {
        let values: Vec<f64> = (0..7 * 84).map(|n| unit * value(n)).collect();
        let model = fit(Sample::new(&values), |_| ()).fit.model;
        let mut periods: Vec<f64> = model.components().iter().filter_map(Component::period).collect();
        periods.dedup();
        assert_eq!(periods, [12.0, 84.0]);
        filter(&model, Sample::new(&values), 84, 0).forecasts.iter().map(|x| x / unit).collect::<Vec<_>>()
    };
    let found = forecasts(1.0);
    assert!(found.iter().zip(7 * 84..).map(|(x, n)| (x - value(n)).powi(2)).sum::<f64>() / 84.0 < 1.5);
    assert_close(&forecasts(1e-7), &found, 1e-4);

    // A model that is fixed says what it leaves out.
    let values: Vec<f64> = (0..8 * 84).map(|n| value(n) + 0.1 * n as f64).collect();
    let fixed = fit(Sample::new(&values), |request| {
        (request.period, request.order) = (Some(12.0), Some(Order::Given(1, 0)))
    })
    .fit;
    for warning in [Warning::TrendLeftOut, Warning::SeasonLeftOut { steps: 84.0 }] {
        assert!(fixed.typed_warnings.contains(&warning), "{fixed}");
    }
}

#[test]
fn slots_that_are_always_zero_get_a_band_of_zero() {
    let noise = normals(240, 3);
    let value =
        |n: usize| if n % 8 < 3 { 0.0 } else { (50.0 + 9.0 * (n % 8) as f64) * (0.2 * noise[n]).exp() };
    // The series starts in the middle of a period.
    let sample = Sample::new((5..240).map(value).collect::<Vec<_>>())
        .with_times((6..=240).map(f64::from).collect::<Vec<_>>());
    let placed = |request: &mut FitRequest| request.placement = ls_estimation::Placement::Irregular;
    let model = Model::from_json(&fit(sample.clone(), placed).fit.model.to_json()).unwrap();
    let mut request = FilterRequest::default();
    (request.ahead, request.placement) = (8, ls_estimation::Placement::Irregular);
    let found = request.run(&model, sample, &Job::default()).unwrap();
    for (k, (low, high)) in found.forecast_quantiles[0].iter().zip(&found.forecast_quantiles[6]).enumerate() {
        assert!(
            if k < 3 { (*low, *high) == (0.0, 0.0) } else { *low > 30.0 && *high < 200.0 },
            "{k}: {low} to {high}"
        );
    }
}

#[test]
fn a_periodic_variance_and_a_cycle_are_recovered_beside_components() {
    let driver = json!({"kind": "brownian", "lengths": [6, 2], "variances": [3, 16]});
    let components = json!([{"kind": "season", "period": 8, "timescale": 400, "variances": [9, 4]},
        {"kind": "season", "period": 29.3, "timescale": 900, "variances": [9]}]);
    let model = json!({"format": 3, "ar": [0.7], "step": 1, "driver": driver, "components": components});
    let values = serde_json::from_value::<Model>(model).unwrap().simulate(100, 4).unwrap();
    let fitted = fit(Sample::new(&values), |request| {
        (request.lengths, request.components) = (Some(vec![6.0, 2.0]), "cycle,season:8".parse().ok());
        request.driver = semilevy_process::DriverKind::Brownian;
    })
    .fit;
    for (name, truth) in [("a1", 0.7), ("variance1", 3.0), ("variance2", 16.0), ("cycle_period", 29.3)] {
        let parameter = fitted.parameter(name).unwrap();
        let error = parameter.standard_error.unwrap();
        assert!((parameter.estimate - truth).abs() < 3.5 * error && error < 0.4 * truth, "{name}\n{fitted}");
    }
}

#[test]
fn components_that_cannot_be_fitted_are_refused_by_name() {
    let values = normals(50, 1);
    for (components, method, message) in [
        (
            "season:80",
            Method::QuasiLikelihood,
            "a season of 80 steps is longer than the series, which covers 50",
        ),
        ("season:1", Method::QuasiLikelihood, "too short"),
        ("level", Method::FullLikelihood, "components need the method qml"),
    ] {
        let mut request = FitRequest::default();
        (request.components, request.method) = (components.parse().ok(), method);
        let refusal = request.run(Sample::new(&values), &Job::default()).unwrap_err().to_string();
        assert!(refusal.contains(message), "{refusal}");
    }
    assert!("level,week".parse::<Components>().unwrap_err().to_string().contains("no component \"week\""));
    let crowded = Component::Season { period: 8766.0, timescale: 1e5, variances: vec![1.0; 4383] };
    assert!(
        Model::paper()
            .with_components(vec![crowded])
            .unwrap_err()
            .to_string()
            .contains("harmonics in the seasons")
    );
}

/// Three bands of a damped random walk at uneven times, the second of them late by this `delay`.
fn three_bands(count: usize, delay: f64, seed: u64) -> Sample<'static> {
    let (times, draws) = (uneven_times(count), normals(2 * count, seed));
    let seen = |n: usize| times[n] - if n % 3 == 1 { delay } else { 0.0 };
    let kernel = Mat::from_fn(count, count, |i, j| {
        (-(seen(i) - seen(j)).abs() / 15.0).exp() + 1e-12 * f64::from(i == j)
    });
    let signal = kernel.llt(Side::Lower).unwrap().L() * Mat::from_fn(count, 1, |n, _| draws[n]);
    let value = |n: usize| {
        [17.0, 19.0, 5.0][n % 3] + [1.0, 2.0, 0.5][n % 3] * signal[(n, 0)] + 0.1 * draws[count + n]
    };
    let sample = Sample::new((0..count).map(value).collect::<Vec<_>>())
        .with_times(times.clone())
        .with_errors(vec![0.08; count]);
    sample.with_bands((0..count).map(|n| ["g", "r", "i"][n % 3]))
}

#[test]
fn bands_match_dense_conditioning_and_the_restricted_gradient_its_differences() {
    let mut file =
        serde_json::to_value(gaussian(json!([{"kind": "trend", "variance": 2, "timescale": 9}]))).unwrap();
    file["bands"] = json!([{"name": "r", "offset": 19, "gain": 2, "noise_variance": 0.3}, {"name": "i", "offset": 5, "gain": -0.5, "delay": 4.3},
        {"name": "g", "offset": 17, "gain": 1, "noise_variance": 0.1, "delay": -1.5}]);
    let (model, mut sample): (Model, _) = (serde_json::from_value(file).unwrap(), three_bands(30, 0.0, 1));
    sample.values.to_mut()[7] = f64::NAN;
    let (band, times) = (|n: usize| &model.bands()[(n + 2) % 3], uneven_times(30));
    let signal = Mat::from_fn(30, 30, |i, j| {
        let lag = (times[i] - band(i).delay - times[j] + band(j).delay).abs();
        band(i).gain * band(j).gain * ((-0.7 * lag).exp() / 1.4 + covariance(&model.components()[0], lag))
    });
    let whole =
        Mat::from_fn(30, 30, |i, j| signal[(i, j)] + f64::from(i == j) * (0.0064 + band(i).noise_variance));
    let (known, all) = (Vec::from_iter((0..30).filter(|&n| n != 7)), Vec::from_iter(0..30));
    let deviations = Mat::from_fn(29, 1, |i, _| sample.values[known[i]] - band(known[i]).offset);
    let (inverse, cross) =
        (part(&whole, &known, &known).llt(Side::Lower).unwrap().inverse(), part(&signal, &all, &known));
    let (found, mean, explained) = (
        filter(&model, sample, 0, 0),
        &cross * &inverse * &deviations,
        &cross * &inverse * cross.transpose(),
    );
    let squares = (deviations.transpose() * &inverse * &deviations)[(0, 0)];
    assert_close(
        &[found.log_likelihood],
        &[-(29.0 * TAU.ln() + log_determinant(&part(&whole, &known, &known)) + squares) / 2.0],
        1e-8,
    );
    assert_close(&found.smoothed, &Vec::from_iter((0..30).map(|n| band(n).offset + mean[(n, 0)])), 1e-8);
    assert_close(
        &found.smoothed_variances,
        &Vec::from_iter((0..30).map(|n| signal[(n, n)] - explained[(n, n)])),
        1e-8,
    );

    let estimator = Estimator::new(Method::QuasiLikelihood).order(2, 1).components(&[ComponentKind::Level]);
    let density = estimator.log_density(three_bands(45, 0.0, 2)).unwrap();
    let (point, mut gradient) = (density.start(), vec![0.0; density.dimension()]);
    density.value_and_gradient(point, &mut gradient).unwrap();
    let moved = |k: usize, by: f64| {
        density.value(&[&point[..k], &[point[k] + by], &point[k + 1..]].concat()).unwrap()
    };
    assert_close(
        &gradient,
        &Vec::from_iter(
            (0..point.len()).map(|k| {
                (8.0 * (moved(k, 0.005) - moved(k, -0.005)) - moved(k, 0.01) + moved(k, -0.01)) / 0.06
            }),
        ),
        1e-7,
    );
}

#[test]
fn gains_and_a_delay_are_recovered_and_a_thin_band_is_named() {
    let fitted = fit(three_bands(150, 6.0, 3), |request| {
        (request.order, request.delays) = (Some(Order::Given(1, 0)), true)
    })
    .fit;
    for (name, truth) in [("delay_r", 6.0), ("delay_i", 0.0), ("gain_r", 2.0), ("gain_i", 0.5)] {
        let interval = fitted.parameter(name).unwrap().interval.unwrap();
        assert!(
            interval.contains(truth) && interval.high.unwrap() - interval.low.unwrap() < 3.0,
            "{name}\n{fitted}"
        );
    }
    let thin = three_bands(30, 0.0, 1).with_bands((0..30).map(|n| if n < 2 { "u" } else { "g" }));
    let refusal = FitRequest::default().run(thin, &Job::default()).unwrap_err().to_string();
    assert!(refusal.contains("the band u has too few values"), "{refusal}");
}

#[test]
fn a_saw_tooth_seen_on_a_few_nights_gets_its_own_period_and_lists_the_aliases() {
    let (draws, period) = (normals(180, 5), 0.5713);
    let times: Vec<f64> =
        (0..60).map(|n| (7.0 * n as f64 + 2.0 * draws[n].tanh()).round() + 0.04 * draws[60 + n]).collect();
    let shape =
        |time: f64| (1..=4).map(|j| (TAU * f64::from(j) * time / period).sin() / f64::from(j)).sum::<f64>();
    let values: Vec<f64> = times
        .iter()
        .zip(&draws[120..])
        .map(|(&time, error)| 17.0 + 0.3 * shape(time) + 0.02 * error)
        .collect();
    let fitted = fit(Sample::new(values).with_times(times).with_errors(vec![0.02; 60]), |_| ()).fit;
    assert!(fitted.parameter("cycle_period").unwrap().interval.unwrap().contains(period), "{fitted}");
    assert!((fitted.period().unwrap() / period - 1.0).abs() < 1e-4, "{fitted}");
    assert!(
        fitted.rivals.iter().any(|rival| ((1.0 / rival.period - 1.0 / period).abs() - 1.0).abs() < 0.01),
        "{fitted}"
    );
}

#[test]
fn a_periodic_variance_is_not_taken_for_a_season_left_out() {
    let truth = Model::paper().with_step(0.25).unwrap();
    for seed in 1..=4 {
        let found = fit(Sample::new(truth.simulate(60, seed).unwrap()), |request| {
            (request.lengths, request.step) = (Some(vec![10.0, 2.0, 1.0]), Some(0.25));
        })
        .fit;
        assert!(!found.typed_warnings.iter().any(|x| matches!(x, Warning::SeasonLeftOut { .. })), "{found}");
    }
}
