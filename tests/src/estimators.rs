//! What each estimator recovers, and what it refuses.

use carma_statespace::{Carma, Complex64, Model};
use ls_estimation::{Bootstrap, Error, Estimator, Fit, Mean, Method, Status, Study, periodic_mean};
use periodic_kalman::System;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::support::*;

fn estimator(method: Method) -> Estimator {
    Estimator::new(method).lengths(&LENGTHS)
}

fn estimates(fit: &Fit, names: &[&str]) -> Vec<f64> {
    names.iter().map(|name| fit.parameter(name).unwrap().estimate).collect()
}

#[track_caller]
fn assert_recovers(fit: &Fit, truth: &[(&str, f64)]) {
    assert_eq!(fit.status, Status::Converged, "{fit}");
    for &(name, value) in truth {
        let parameter = fit.parameter(name).unwrap();
        let error = parameter.standard_error.unwrap_or_else(|| panic!("{name} has no standard error\n{fit}"));
        assert!(
            (parameter.estimate - value).abs() < 4.5 * error && error < 0.35 * value.abs(),
            "{name}\n{fit}"
        );
    }
}

#[test]
fn least_squares_beats_the_truth_and_matches_fifty_random_starts() {
    let study = Study::new(Model::paper());
    let matches = |index: usize| {
        let values = study.path(index).unwrap();
        let fit = estimator(Method::LeastSquares).fit(&values).unwrap();
        let truth = Model::paper().with_periodic_mean(&periodic_mean(&values, 13).unwrap()).unwrap();
        assert!(fit.sse <= System::from_model(&truth).likelihood(&values).unwrap().sse);

        let mut rng = rand_pcg::Pcg64::seed_from_u64(index as u64);
        let from_random_start = |_| {
            let mut draw = |low: f64, high: f64| low * (high / low).powf(rng.random());
            let (slow, fast, b0) = (draw(0.01, 1.0), draw(0.3, 40.0), draw(0.05, 30.0));
            let rates = LENGTHS.map(|length| length * draw(0.01, 100.0));
            let start = model(&[slow + fast, slow * fast], &[b0], &LENGTHS, &rates, 1.0);
            estimator(Method::LeastSquares).start(&start).fit(&values).unwrap().sse
        };
        fit.sse <= (0..50).map(from_random_start).fold(f64::INFINITY, f64::min) * (1.0 + 1e-4)
    };
    let count = (0..100).into_par_iter().filter(|&index| matches(index)).count();
    println!("{count} of 100 fits match the best of 50 random starts");
    assert!(count >= 95, "{count}");
}

#[test]
fn no_fit_is_worse_than_the_truth_at_other_orders() {
    let root = |re: f64, im: f64| [Complex64::new(re, im), Complex64::new(re, -im)];
    let real = |roots: &[f64]| roots.iter().map(Complex64::from).collect::<Vec<_>>();
    let shapes = [
        (real(&[-0.4]), vec![]),
        (root(-0.3, 1.1).to_vec(), real(&[-0.7])),
        (root(-0.05, 2.4).to_vec(), vec![]),
        (real(&[-0.5; 3]), real(&[-0.2])),
        (real(&[-0.02, -0.3, -2.0]), real(&[-0.06, -1.0])),
        (
            [&root(-0.2, 1.0)[..], &root(-0.9, 0.3), &real(&[-1.1])].concat(),
            [&root(-0.4, 0.3)[..], &real(&[-1.6])].concat(),
        ),
    ];
    shapes.par_iter().for_each(|(ar, ma)| {
        let carma = Carma::from_roots(ar, ma).unwrap();
        let truth = model(carma.ar(), carma.ma(), &[2.5, 1.5, 2.0], &[2.0, 9.0, 4.0], 1.0);
        for seed in 0..3 {
            let values = series(&truth, 3000, if seed == 0 { 0.03 } else { 0.0 }, seed);
            let fit = |method| {
                Estimator::new(method)
                    .lengths(&[2.5, 1.5, 2.0])
                    .order(ar.len(), ma.len())
                    .intervals(false)
                    .fit(&values)
                    .unwrap()
            };
            let at = |model: &Model| System::from_model(model).likelihood(&values).unwrap();
            let centred = truth.clone().with_periodic_mean(&periodic_mean(&values, 6).unwrap()).unwrap();
            let (squares, quasi) = (fit(Method::LeastSquares), fit(Method::QuasiLikelihood));
            assert!(squares.sse <= at(&centred).sse, "{squares}");
            assert!(quasi.log_likelihood >= at(&truth).log_likelihood, "{quasi}");
            assert_close(&[at(&squares.model).sse, at(&quasi.model).sse], &[squares.sse, quasi.sse], 1e-9);
        }
    });
}

#[test]
fn estimates_do_not_depend_on_the_unit_of_the_values() {
    for (seed, &method) in (0..9).zip(Method::ALL.iter().cycle()) {
        let values = Model::paper().simulate(200, seed).unwrap();
        let fit = |factor: f64| {
            estimator(method).fit(&values.iter().map(|x| x * factor).collect::<Vec<_>>()).unwrap()
        };
        let names = ["a1", "a2", "b0", "lambda1", "lambda2", "lambda3"];
        let plain = fit(1.0);
        for factor in [1e-9, 1e9] {
            let scaled = fit(factor);
            assert_close(&estimates(&scaled, &names), &estimates(&plain, &names), 1e-6);
            assert_close(&[scaled.sse / factor / factor], &[plain.sse], 1e-8);
        }
    }
}

#[test]
fn estimates_follow_the_unit_of_time() {
    let values = Model::paper().with_step(0.25).unwrap().simulate(100, 1).unwrap();
    for &method in Method::ALL {
        let fit = |unit: f64| {
            Estimator::new(method).lengths(&LENGTHS.map(|x| x * unit)).step(0.25 * unit).fit(&values).unwrap()
        };
        let names = ["a1", "a2", "b0", "lambda2"];
        let in_seconds = estimates(&fit(1800.0), &names);
        let converted: Vec<f64> =
            in_seconds.iter().zip([1, 2, 1, 0]).map(|(x, power)| x * 1800.0_f64.powi(power)).collect();
        assert_close(&converted, &estimates(&fit(1.0), &names), 1e-4);
    }
}

#[test]
fn quasi_likelihood_recovers_noise_and_drift_through_gaps() {
    let truth = with_drift(&Model::paper().with_step(0.25).unwrap(), 3.0).with_noise_variance(4.0).unwrap();
    let fit = estimator(Method::QuasiLikelihood)
        .step(0.25)
        .noise(true)
        .drift(true)
        .fit(&series(&truth, 100_000, 0.05, 1))
        .unwrap();
    let rates = [("lambda1", 10.0), ("lambda2", 15.0), ("lambda3", 3.0), ("mean_jump", 4.0)];
    assert_recovers(
        &fit,
        &[&rates[..], &[("a1", 3.0), ("a2", 0.5), ("b0", 2.0), ("noise_variance", 4.0), ("drift", 3.0)]]
            .concat(),
    );
}

#[test]
fn the_sample_mean_identifies_only_the_products() {
    let values = Model::paper().with_step(0.25).unwrap().simulate(1000, 2).unwrap();
    let fit = estimator(Method::QuasiLikelihood).step(0.25).mean(Mean::Sample).fit(&values).unwrap();
    assert_recovers(
        &fit,
        &[("a1", 3.0), ("beta_lambda1", 320.0), ("beta_lambda2", 480.0), ("beta_lambda3", 96.0)],
    );
    assert!(fit.parameter("lambda1").unwrap().interval.is_none() && fit.parameter("mean_jump").is_none());
    assert!(fit.warnings.iter().any(|warning| warning.contains("only the products")));
}

#[test]
fn fixed_parameters_stay_put_and_sharpen_the_rest() {
    let values = Model::paper().simulate(400, 3).unwrap();
    let fit = estimator(Method::QuasiLikelihood).fix("a1", 3.0).fix("lambda3", 3.0).fit(&values).unwrap();
    assert_eq!(estimates(&fit, &["a1", "lambda3"]), [3.0, 3.0]);
    assert!(fit.parameter("a1").unwrap().fixed && fit.estimated == 5);
    assert_recovers(&fit, &[("a2", 0.5), ("b0", 2.0), ("lambda1", 10.0), ("mean_jump", 4.0)]);
}

#[test]
fn a_fit_with_nothing_free_is_the_model_itself() {
    let values = Model::paper().simulate(50, 3).unwrap();
    let names = ["a1", "a2", "b0", "lambda1", "lambda2", "lambda3", "mean_jump"];
    let held = names.into_iter().zip([3.0, 0.5, 2.0, 10.0, 15.0, 3.0, 4.0]);
    let settings = held.fold(estimator(Method::QuasiLikelihood), |settings, (name, x)| settings.fix(name, x));
    let exact = System::from_model(&Model::paper()).likelihood(&values).unwrap().log_likelihood;
    assert_close(&[settings.fit(&values).unwrap().log_likelihood], &[exact], 1e-12);
}

#[test]
fn a_fit_at_irregular_times_equals_the_fit_with_gaps() {
    let values = series(&Model::paper().with_step(0.25).unwrap(), 4000, 0.6, 4);
    let present = (1..).zip(&values).filter(|(_, value)| !value.is_nan());
    let (times, kept): (Vec<f64>, Vec<f64>) = present.map(|(n, value)| (f64::from(n) / 4.0, *value)).unzip();
    for mean in [Mean::Model, Mean::Sample] {
        let settings = estimator(Method::QuasiLikelihood).step(0.25).mean(mean).intervals(false);
        let (regular, irregular) = (settings.fit(&values).unwrap(), settings.fit_at(&times, &kept).unwrap());
        let names = ["a1", "a2", "b0", "lambda1", "lambda2", "lambda3"];
        assert_close(&estimates(&irregular, &names), &estimates(&regular, &names), 1e-5);
    }
}

#[test]
fn intervals_cover_and_open_where_the_data_are_silent() {
    // 200 paths put a standard error of 0.015 on a coverage of 0.95.
    for (step, least_open, most_open) in [(0.25, 0.0, 0.02), (1.0, 0.3, 1.0)] {
        let study = Study::new(Model::paper().with_step(step).unwrap()).methods(&[Method::QuasiLikelihood]);
        let summary = &study.summarize(&study.run(0..200, || true).unwrap()).methods[0];
        assert_eq!((summary.failed, summary.not_converged), (0, 0));
        assert!(summary.parameters.iter().all(|x| x.coverage.unwrap() >= 0.89), "{summary:?}");
        assert!((least_open..=most_open).contains(&summary.parameters[0].open.unwrap()), "{summary:?}");
    }
    let fits = (0..10).map(|seed| {
        estimator(Method::QuasiLikelihood).fit(&Model::paper().simulate(200, seed).unwrap()).unwrap()
    });
    for fit in fits.filter(|fit| fit.parameters[0].interval.unwrap().is_open()) {
        assert!(fit.warnings.iter().any(|warning| warning.starts_with("a1 is weakly identified")));
    }
}

#[test]
fn pathwise_works_down_to_six_digits() {
    type Rounding = fn(f64) -> f64;
    let roundings: [(Rounding, f64); 4] = [
        (|x| x, 1e-11),
        (|x| f64::from(x as f32), 1e-4),
        (|x| format!("{x:.4}").parse().unwrap(), 1e-3),
        (|x| format!("{x:.5e}").parse().unwrap(), 1e-3),
    ];
    for (round, tolerance) in roundings {
        (0..10).into_par_iter().for_each(|seed| {
            let values: Vec<f64> = series(&Model::paper(), 2600, 0.01, seed).into_iter().map(round).collect();
            let fit = estimator(Method::Pathwise).fit(&values).unwrap();
            assert_close(fit.model.carma().ar(), &[3.0, 0.5], tolerance);
            assert!((fit.model.carma().ma()[0] - 2.0).abs() < 0.12, "{fit}");
        });
    }
}

#[test]
fn pathwise_is_not_misled_by_a_tiny_jump() {
    // In these paths, a window with a jump lies within six digits of the quiet ones' hyperplane.
    for index in [11, 519] {
        let fit = estimator(Method::Pathwise)
            .fit(&Study::new(Model::paper()).seed(1).path(index).unwrap())
            .unwrap();
        assert_close(fit.model.carma().ar(), &[3.0, 0.5], 1e-11);
    }
}

#[test]
fn the_share_of_quiet_steps_sharpens_the_rates() {
    let error = |settings: Estimator| {
        let fit = |seed| settings.fit(&Model::paper().simulate(200, seed).unwrap()).unwrap();
        (0..60)
            .into_par_iter()
            .map(|seed| (estimates(&fit(seed), &["lambda1"])[0] - 10.0).powi(2))
            .sum::<f64>()
    };
    let plain = estimator(Method::QuasiLikelihood).fix("a1", 3.0).fix("a2", 0.5).fix("b0", 2.0);
    assert!(error(estimator(Method::Pathwise).fix("b0", 2.0)) < 0.8 * error(plain));
}

#[test]
fn the_share_of_quiet_steps_exposes_a_wrong_jump_law() {
    let values = Model::paper().simulate(400, 1).unwrap();
    let warns = |law: &str| {
        let fit = estimator(Method::Pathwise).jumps(law.parse().unwrap()).fit(&values).unwrap();
        fit.warnings.iter().any(|warning| warning.contains("the jump law"))
    };
    assert!(warns("gamma:10") && !warns("exponential"));
}

#[test]
fn pathwise_finds_other_orders_and_drift() {
    let shapes: [(&[f64], &[f64]); 5] = [
        (&[0.4], &[]),
        (&[0.6, 1.3], &[0.7]),
        (&[3.0, 0.5], &[2.0]),
        (&[3.0, 0.5], &[5.0]),
        (&[3.2, 2.6, 0.4], &[0.6, 1.9]),
    ];
    for ((ar, ma), drift) in shapes.into_iter().flat_map(|shape| [(shape, 0.0), (shape, 1.5)]) {
        let truth = with_drift(&model(ar, ma, &[4.0, 2.0], &[2.0, 6.0], 1.0), drift);
        let settings = Estimator::new(Method::Pathwise)
            .lengths(&[4.0, 2.0])
            .order(ar.len(), ma.len())
            .drift(drift != 0.0);
        let fit = settings.fit(&truth.simulate(1500, 5).unwrap()).unwrap();
        assert_close(fit.model.carma().ar(), ar, 1e-8);
        assert_close(fit.model.carma().ma(), ma, 0.25);
        assert_close(fit.model.matched_driver().arrivals().rates(), &[2.0, 6.0], 0.2);
        assert_close(&[fit.model.matched_driver().drift()], &[drift], 0.4);
    }
}

#[test]
fn pathwise_is_exact_or_refuses_on_a_smooth_path() {
    let ar = [5.4, 10.73, 9.66, 3.87, 0.54];
    let values = model(&ar, &[], &[4.0, 2.0], &[2.0, 4.0], 0.5).simulate(150, 1).unwrap();
    let settings =
        Estimator::new(Method::Pathwise).lengths(&[4.0, 2.0]).order(5, 0).step(0.5).intervals(false);
    assert_close(settings.fit(&values).unwrap().model.carma().ar(), &ar, 1e-7);
    let rounded: Vec<f64> = values.iter().map(|x| format!("{x:.5e}").parse().unwrap()).collect();
    assert!(matches!(settings.fit(&rounded), Err(Error::Pathwise(_))));
}

#[test]
fn pathwise_refuses_without_quiet_steps_and_names_qml() {
    let noisy = Model::paper().with_noise_variance(1e-2).unwrap().simulate(2000, 1).unwrap();
    let busy = with_pieces(&Model::paper(), &LENGTHS, &[100.0, 150.0, 30.0]).simulate(200, 1).unwrap();
    let whole: Vec<f64> =
        Model::paper().simulate(200, 1).unwrap().iter().map(|x| (x / 10.0).round()).collect();
    let first_order = model(&[0.4], &[], &LENGTHS, &[10.0, 15.0, 3.0], 1.0).simulate(200, 1).unwrap();
    for values in [noisy, busy, whole, first_order] {
        let error = estimator(Method::Pathwise).fit(&values).unwrap_err();
        assert!(matches!(error, Error::Pathwise(_)) && error.to_string().contains("qml"), "{error}");
    }
}

#[test]
fn bad_series_and_settings_name_their_cause() {
    let good = Model::paper().simulate(20, 1).unwrap();
    let periodic: Vec<f64> = (0..260).map(|n| f64::from(n % 13) * 0.1).collect();
    for &method in Method::ALL {
        let error = |values: &[f64]| estimator(method).fit(values).unwrap_err();
        assert_eq!(error(&[1e-7; 260]), Error::Constant);
        assert_eq!(error(&periodic), Error::Constant);
        assert_eq!(error(&[f64::NAN; 260]), Error::NoValues);
        assert_eq!(error(&[]), Error::NoValues);
        assert!(matches!(error(&good[..20]), Error::TooShort { present: 20, .. }));
        assert_eq!(error(&[&good[..], &[f64::INFINITY]].concat()), Error::Infinite { position: 261 });
        assert!(matches!(error(&good.iter().map(|x| x * 1e200).collect::<Vec<_>>()), Error::Scale { .. }));
    }
    let quasi = || estimator(Method::QuasiLikelihood);
    for (settings, words) in [
        (quasi().order(2, 2), "q < p"),
        (quasi().step(0.7), "does not divide"),
        (quasi().fix("a3", 1.0), "no parameter \"a3\""),
        (quasi().fix("a1", -1.0), "unstable"),
        (quasi().order(3, 0).fix("a1", 1.0).fix("a2", 1.0).fix("a3", 5.0), "unstable"),
        (quasi().fix("b0", 0.0), "sample mean"),
        (quasi().total_rate(28.0), "absolute rates"),
        (estimator(Method::LeastSquares).drift(true), "absorbs a drift"),
        (quasi().interrupt(std::sync::Arc::new(true.into())), "interrupted"),
    ] {
        let error = settings.fit(&good).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    assert_eq!(
        quasi().fit(&good.iter().map(|x| -x).collect::<Vec<_>>()).unwrap_err(),
        Error::MeanNotPositive
    );
}

#[test]
fn replications_are_the_same_for_any_threads_and_any_split() {
    let study = Study::new(Model::paper()).periods(100).seed(5);
    let on = |threads: usize| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let whole = on(1).install(|| study.run(0..6, || true)).unwrap();
    assert_eq!(whole, on(3).install(|| [0..2, 2..6].map(|part| study.run(part, || true).unwrap())).concat());
    assert_eq!(study.run(0..6, || false), Err(Error::Interrupted));
}

#[test]
fn the_bootstrap_agrees_with_the_sandwich() {
    let values = Model::paper().with_step(0.25).unwrap().simulate(400, 6).unwrap();
    let fit = estimator(Method::QuasiLikelihood).step(0.25).fit(&values).unwrap();
    let stored: Fit = serde_json::from_str(&serde_json::to_string(&fit).unwrap()).unwrap();
    let bootstrap = Bootstrap::new(&stored, &values, 1).unwrap();
    let refits = bootstrap.run(0..100, || true).unwrap();
    assert_eq!(refits[7..9], Bootstrap::new(&fit, &values, 1).unwrap().run(7..9, || true).unwrap());
    for (drawn, sandwich) in bootstrap.summarize(&refits).unwrap().parameters.iter().zip(&fit.parameters) {
        let ratio = drawn.standard_error.unwrap() / sandwich.standard_error.unwrap();
        assert!((0.6..1.6).contains(&ratio), "{}: {ratio}", drawn.name);
    }
}
