//! Error bars, regressors, harmonics, Brownian drivers and conditional paths, against dense computations.

use std::f64::consts::TAU;

use carma_statespace::{Carma, Complex64, Harmonics, Mode, Model};
use faer::linalg::solvers::Solve;
use faer::{Col, Mat, Side};
use ls_estimation::{Estimator, FilterRequest, Job, Method, Placement, Sample};
use periodic_kalman::{Loss, System, modal_gradient, model_likelihood};
use proptest::prelude::*;
use semilevy_process::DriverKind;

use crate::support::*;

/// Cov(Y(s), Y(t)) = ∫ g(s - u) g(t - u) σ²(u) du, where `variance_rate` gives σ² during the step that ends at a whole time.
///
/// It repeats after `cycle` steps, so the whole past is a geometric series.
fn covariance(carma: &Carma, variance_rate: impl Fn(i32) -> f64, cycle: i32, s: f64, t: f64) -> f64 {
    let modes = carma.modes().unwrap();
    let last = s.min(t).ceil() as i32;
    let of_pair = |(x, y): (&Mode, &Mode)| {
        let rate = x.root + y.root;
        let primitive = |u: f64| -x.weight * y.weight * (x.root * (s - u) + y.root * (t - u)).exp() / rate;
        let during =
            |n: i32| variance_rate(n) * (primitive(f64::from(n).min(s).min(t)) - primitive(f64::from(n - 1)));
        during(last)
            + (last - cycle..last).map(during).sum::<Complex64>() / (1.0 - (rate * f64::from(cycle)).exp())
    };
    modes.iter().flat_map(|x| modes.iter().map(move |y| (x, y))).map(of_pair).sum::<Complex64>().re
}

/// The Gaussian law of a signal at some times, of which the first few have noisy values.
struct Dense {
    means: Vec<f64>,
    covariance: Mat<f64>,
    noise: Vec<f64>,
}

impl Dense {
    /// The log-likelihood, and the mean and covariance of the signal given the values.
    fn given(&self, values: &[f64]) -> (f64, Vec<f64>, Mat<f64>) {
        let known: Vec<usize> = (0..values.len()).filter(|&n| !values[n].is_nan()).collect();
        let noise = |i: usize, j: usize| if i == j { self.noise[known[i]] } else { 0.0 };
        let matrix = Mat::from_fn(known.len(), known.len(), |i, j| {
            self.covariance[(known[i], known[j])] + noise(i, j)
        });
        let cross = Mat::from_fn(known.len(), self.means.len(), |i, n| self.covariance[(known[i], n)]);
        let errors = Col::from_fn(known.len(), |i| values[known[i]] - self.means[known[i]]);
        let factor = matrix.llt(Side::Lower).unwrap();
        let weights = factor.solve(&errors);
        let terms =
            (0..known.len()).map(|i| TAU.ln() + 2.0 * factor.L()[(i, i)].ln() + errors[i] * weights[i]);
        let shift = cross.transpose() * &weights;
        let means = self.means.iter().zip(shift.iter()).map(|(mean, shift)| mean + shift).collect();
        (-terms.sum::<f64>() / 2.0, means, &self.covariance - cross.transpose() * factor.solve(&cross))
    }
}

/// For each row: the gap before it, the value, its error bar and a regressor. Some gaps are 0, and some values missing.
fn any_rows() -> impl Strategy<Value = Vec<[f64; 4]>> {
    let gap = prop_oneof![1 => Just(0.0), 8 => 0.05..3.0];
    let value = prop_oneof![1 => Just(f64::NAN), 6 => -5.0..5.0];
    prop::collection::vec((gap, value, 0.1..1.0, -2.0..2.0).prop_map(<[f64; 4]>::from), 8..20)
}

fn column(rows: &[[f64; 4]], k: usize) -> Vec<f64> {
    rows.iter().map(|row| row[k]).collect()
}

fn times(rows: &[[f64; 4]]) -> Vec<f64> {
    rows.iter().scan(-3.3, |time, row| Some(std::mem::replace(time, *time + row[0]) + row[0])).collect()
}

/// One piece, whose driver has the variance 32 per unit of time.
fn stationary(carma: &Carma) -> Model {
    model(carma.ar(), carma.ma(), &[1.0], &[1.0], 1.0)
}

fn request() -> FilterRequest {
    let mut request = FilterRequest::default();
    (request.smooth, request.placement) = (true, Placement::Irregular);
    request
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn error_bars_and_regressors_match_dense_conditioning(carma in any_hard_carma(), rows in any_rows(), slope in -3.0..3.0) {
        let (times, errors, regressor) = (times(&rows), column(&rows, 2), column(&rows, 3));
        // The last two rows hold the regressor's future values.
        let mut values = column(&rows, 1);
        let known = values.len() - 2;
        values[known - 1..].copy_from_slice(&[1.0, f64::NAN, f64::NAN]);
        let model = stationary(&carma).with_noise_variance(0.2).unwrap().with_regressor("x", slope).unwrap();
        let dense = Dense {
            means: regressor.iter().map(|x| 4.0 * carma.gain() + slope * x).collect(),
            covariance: Mat::from_fn(times.len(), times.len(), |i, j| covariance(&carma, |_| 32.0, 1, times[i], times[j])),
            noise: errors.iter().map(|error| 0.2 + error * error).collect(),
        };
        let (log_likelihood, means, covariances) = dense.given(&values);

        let mut request = request();
        request.ahead = 2;
        let sample = Sample::new(&values).with_times(&times).with_errors(&errors).with_regressor("x", &regressor);
        let report = request.run(&model, sample, &Job::default()).unwrap();
        assert_close(&[report.log_likelihood], &[log_likelihood], 1e-9);
        assert_close(&report.smoothed, &means, 1e-9);
        assert_close(&report.smoothed_variances, &(0..times.len()).map(|n| covariances[(n, n)]).collect::<Vec<_>>(), 1e-8);
        assert_close(&report.forecasts, &means[known..], 1e-8);
        assert_close(&report.forecast_variances, &[known, known + 1].map(|n| covariances[(n, n)] + dense.noise[n]), 1e-8);
    }

    #[test]
    fn harmonics_match_dense_conditioning(
        carma in any_hard_carma(),
        rows in any_rows(),
        quarters in 65..200,
        mean in prop::array::uniform5(-3.0..3.0),
        waves in prop::array::uniform4(-1.0..1.0),
        on_grid in any::<bool>(),
    ) {
        let period = f64::from(quarters) / 4.0;
        let sum = |coefficients: &[f64], time: f64| {
            let [first, second] = [1.0, 2.0].map(|k| Complex64::cis(TAU * k * time / period));
            coefficients[0] * first.re + coefficients[1] * first.im + coefficients[2] * second.re + coefficients[3] * second.im
        };
        // A period expects 7 jumps, whose second moment is 32.
        let relative = |n: i32| sum(&waves, f64::from(n) - 0.5).exp();
        let factor = 4.0 * 7.0 * 32.0 / (1..=quarters).map(relative).sum::<f64>();
        let times = if on_grid { (0..rows.len()).map(|n| 1000.0 + 3.0 * n as f64).collect() } else { times(&rows) };
        let dense = Dense {
            means: times.iter().map(|&time| mean[0] + sum(&mean[1..], time)).collect(),
            covariance: Mat::from_fn(times.len(), times.len(), |i, j| covariance(&carma, |n| factor * relative(n), quarters, times[i], times[j])),
            noise: vec![0.3; times.len()],
        };
        let mut values = column(&rows, 1);
        values[0] = 1.0;
        let (log_likelihood, means, _) = dense.given(&values);

        let driver = model(&[1.0], &[], &[period], &[7.0], period).matched_driver().clone();
        let model = Model::harmonic(carma, driver, 1.0, Harmonics::new(&mean, &waves)).unwrap().with_noise_variance(0.3).unwrap();
        prop_assert_eq!(&Model::from_json(&model.to_json()).unwrap(), &model);
        let report = request().run(&model, Sample::new(&values).with_times(&times), &Job::default()).unwrap();
        assert_close(&[report.log_likelihood], &[log_likelihood], 1e-9);
        assert_close(&report.smoothed, &means, 1e-8);
    }

    #[test]
    fn conditional_paths_have_the_dense_mean_and_covariance(carma in any_hard_carma(), rows in any_rows()) {
        let (times, errors) = (times(&rows), column(&rows, 2));
        let mut values = column(&rows, 1);
        values[0] = 1.0;
        let count = times.len();
        let dense = Dense {
            means: vec![4.0 * carma.gain(); count],
            covariance: Mat::from_fn(count, count, |i, j| covariance(&carma, |_| 32.0, 1, times[i], times[j])),
            noise: errors.iter().map(|error| error * error).collect(),
        };
        let (_, means, covariances) = dense.given(&values);

        // A path is linear in its normal draws, so a 1 in the place of each gives its covariance exactly.
        let system = System::from_model_at(&stationary(&carma), &times).unwrap().with_errors(&errors).unwrap();
        let path = |place: usize| {
            let mut draws = (1..).map(|k| f64::from(k == place));
            system.simulate_given(&values, || draws.next().unwrap()).unwrap()
        };
        let centre = path(0);
        let paths: Vec<Vec<f64>> = (1..=(count + 1) * (carma.ar().len() + 1)).map(path).collect();
        let effects = Mat::from_fn(count, paths.len(), |n, k| paths[k][n] - centre[n]);
        assert_close(&centre, &means, 1e-9);
        assert_close(&flat(&effects * effects.transpose()), &flat(covariances), 1e-8);
    }

    /// The models have one piece or several, and repeated roots too. Gaps go down to 1e-8 of a step.
    #[test]
    fn a_models_likelihood_equals_its_systems(
        model in any_model(),
        (seed, stretch, missing) in (any::<u64>(), -18.0..3.0_f64, 0.0..0.95),
        stated in 0..3_usize,
    ) {
        let values = series(&model, 300, missing, seed);
        let means: Vec<f64> = (0..model.slots()).map(|slot| (slot * (stated % 2)) as f64).collect();
        let model = if stated == 0 { model } else { model.with_periodic_mean(&means).unwrap() };
        let wobble = |n: usize| ((n * n) as f64).sin();
        let times: Vec<f64> = (0..300).map(|n| (n as f64 + wobble(n) / 2.0) * stretch.exp() - 7.0).collect();
        let spread = model.sampled().autocovariances(0).next().unwrap().sqrt();
        let errors: Vec<f64> = (0..300).map(|n| spread * (0.11 + 0.1 * wobble(n))).collect();
        let steps: Vec<f64> = (1..=300).map(|n| f64::from(n) * model.step()).collect();

        let at = |times| System::from_model_at(&model, times).unwrap().with_errors(&errors).unwrap();
        for (system, times, errors) in [
            (System::from_model(&model), None, None),
            (at(&times), Some(&times[..]), Some(&errors[..])),
            (at(&steps), None, Some(&errors[..])),
        ] {
            let (plain, quick) = (system.likelihood(&values).unwrap(), model_likelihood(&model, &values, times, errors).unwrap());
            prop_assert_eq!(quick.observations, plain.observations);
            assert_close(&[quick.log_likelihood, quick.standardized_sse], &[plain.log_likelihood, plain.standardized_sse], 1e-8);
        }
        for bad in [[1.0, 0.5], [0.0, f64::NAN]] {
            prop_assert!(model_likelihood(&model, &[1.0, f64::NAN], Some(&bad), None).is_err());
        }
        prop_assert!(model_likelihood(&model, &[1.0, 2.0], None, Some(&[1.0, -1.0])).is_err());
    }

    #[test]
    fn the_modal_likelihood_equals_the_systems_or_declines(model in any_model(), rows in any_rows(), stretch in -8.0..1.0_f64) {
        let times: Vec<f64> = times(&rows).iter().map(|time| time * stretch.exp()).collect();
        check_modal(model.carma(), &times, &rows);
    }

    #[test]
    fn the_modal_likelihood_does_not_decline_distinct_roots(carma in any_carma(), rows in any_rows()) {
        prop_assert!(check_modal(&carma, &times(&rows), &rows));
    }
}

/// Whether the modal gradient gave a result, which must then be the system's.
fn check_modal(carma: &Carma, times: &[f64], rows: &[[f64; 4]]) -> bool {
    let model = stationary(carma).with_periodic_mean(&[0.0]).unwrap();
    let spread = model.sampled().autocovariances(0).next().unwrap().sqrt();
    let [values, errors] =
        [1, 2].map(|k| column(rows, k).iter().map(|x| x * spread / 10.0).collect::<Vec<_>>());
    let Some(modal) = modal_gradient(carma, 32.0, times, &values, |n| errors[n].powi(2), 1e-5) else {
        assert!(carma.ar().len() > 1);
        return false;
    };
    let system = System::from_model_at(&model, times).unwrap().with_errors(&errors).unwrap();
    let mut exact = system.gradient(&values, Loss::NegativeLogLikelihood).unwrap();
    assert_close(&[modal.likelihood.log_likelihood], &[exact.likelihood.log_likelihood], 1e-7);
    assert_close(&modal.deviations, &exact.means.iter().map(|x| -x).collect::<Vec<_>>(), 1e-6);
    assert_close(&[modal.noise_variance], &[exact.noise_variances.iter().sum()], 1e-6);
    exact.means.fill(0.0);
    let exact = model.sampled_at(times).unwrap().pull_back((&exact).into()).unwrap();
    let found = [modal.ar, modal.ma, vec![modal.variance_rate]].concat();
    assert_close(&found, &[exact.ar, exact.ma, exact.variance_rates].concat(), 1e-5);
    true
}

#[test]
fn the_modal_likelihood_does_not_decline_stiff_roots_or_high_orders() {
    let rows: Vec<[f64; 4]> =
        (1..40).map(f64::from).map(|n| [1.1 + n.sin(), 4.0 * (n * n).sin(), 0.5, 0.0]).collect();
    let roots = [
        (-0.002, 0.0),
        (-300.0, 0.0),
        (-0.1, 1.0),
        (-0.1, -1.0),
        (-3.0, 0.0),
        (-0.4, 6.0),
        (-0.4, -6.0),
        (-20.0, 0.0),
    ]
    .map(|(re, im)| Complex64::new(re, im));
    let ma = [-0.05, -0.7, -1.5, -8.0].map(Complex64::from);
    for p in [2, 4, 5, 7, 8] {
        assert!(
            check_modal(&Carma::from_roots(&roots[..p], &ma[..p / 2]).unwrap(), &times(&rows), &rows),
            "order {p}"
        );
    }
}

fn brownian() -> Model {
    let text = r#"{"format": 2, "ar": [0.6, 1.3], "ma": [0.7], "step": 0.5,
        "driver": {"kind": "brownian", "lengths": [1.25, 0.75], "variances": [1, 6], "drift": 2}}"#;
    Model::from_json(text).unwrap()
}

#[test]
fn a_brownian_path_is_gaussian_with_the_models_moments_from_its_first_value() {
    let model = brownian();
    assert_eq!(Model::from_json(&model.to_json()).unwrap(), model);
    let paths: Vec<Vec<f64>> = (0..20_000).map(|seed| model.simulate(2, seed).unwrap()).collect();
    for slot in 0..4 {
        let centred = |path: &Vec<f64>, n: usize| path[n] - 2.0 * 0.7 / 1.3;
        let covariances: Vec<f64> = model.sampled().autocovariances(slot).take(2).collect();
        let moment = |power: i32| paths.iter().map(move |path| centred(path, slot).powi(power));
        for (power, expected) in [(1, 0.0), (2, covariances[0]), (3, 0.0), (4, 3.0 * covariances[0].powi(2))]
        {
            assert_mean(moment(power), expected);
        }
        assert_mean(paths.iter().map(|path| centred(path, slot) * centred(path, slot + 1)), covariances[1]);
    }
}

#[test]
fn a_fit_recovers_a_brownian_driver_harmonics_and_regressors() {
    let wave =
        |rate: f64| (0..6000).map(|n| (rate * f64::from(n).powi(2)).sin() + 2020.0).collect::<Vec<_>>();
    let (first, second) = (wave(0.7), wave(0.3));
    let text = r#"{"format": 2, "ar": [0.4], "step": 1, "harmonics": {"mean": [-9, 3, 1], "log_intensity": [0.8, -0.3]},
        "driver": {"kind": "brownian", "lengths": [52.18], "variances": [100]}}"#;
    let path = Model::from_json(text).unwrap().simulate(115, 1).unwrap();
    let values: Vec<f64> = (0..6000).map(|n| path[n] + 2.0 * first[n] - 0.5 * second[n]).collect();
    let sample = Sample::new(&values).with_regressor("u", &first).with_regressor("v", &second);
    let settings = Estimator::new(Method::QuasiLikelihood).lengths(&[52.18]).order(1, 0).harmonics(1);
    let fit = settings.driver(DriverKind::Brownian).run(&sample, &Job::default()).unwrap();
    let truth = [
        ("a1", 0.4),
        ("variance1", 100.0),
        ("intensity_cos1", 0.8),
        ("intensity_sin1", -0.3),
        ("coef_u", 2.0),
        ("coef_v", -0.5),
    ];
    for (name, value) in truth {
        let parameter = fit.parameter(name).unwrap();
        let error = parameter.standard_error.unwrap();
        assert!(
            (parameter.estimate - value).abs() < 4.5 * error && error < 0.15 * value.abs(),
            "{name}\n{fit}"
        );
    }
    let filtered = FilterRequest::default().run(&fit.model, sample, &Job::default()).unwrap();
    assert_close(&[filtered.log_likelihood], &[fit.log_likelihood], 1e-9);
}

#[test]
fn the_spectrum_integrates_to_the_mean_variance() {
    let model = brownian().with_step(0.001).unwrap();
    let description = model.describe();
    let variance = description.autocovariances.iter().map(|row| row[0]).sum::<f64>() / 2000.0;
    // With f = tan x the integrand is smooth and periodic, so the midpoint rule is exact to rounding.
    let term = |k: i32| {
        let angle = (f64::from(k) + 0.5) / 2000.0 * TAU / 2.0;
        model.spectral_density(angle.tan()) / angle.cos().powi(2) * TAU / 4000.0
    };
    assert_close(&[(0..2000).map(term).sum()], &[variance], 1e-6);
    assert_close(
        &[description.half_lives[0], description.oscillation_periods[0].unwrap()],
        &[2.0_f64.ln() / 0.3, TAU / 1.1],
        1e-12,
    );
}
