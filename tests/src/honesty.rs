//! A fit finds the best optimum, and claims no more than the data show.

use carma_statespace::Model;
use ls_estimation::*;
use rayon::prelude::*;

use crate::support::*;

fn fit(request: &FitRequest, sample: Sample<'_>) -> Result<Fit, Error> {
    request.run(sample, &Job::default()).map(|report| report.fit)
}

fn first_order() -> FitRequest {
    let mut request = FitRequest::default();
    (request.lengths, request.order) = (Some(vec![1.0]), Some(Order::Given(1, 0)));
    request
}

/// An Ornstein-Uhlenbeck path with a1 = 0.2 and a standard deviation of 1, about this mean.
fn offset_path(length: usize, mean: f64, seed: u64) -> Vec<f64> {
    let model = model(&[0.2], &[], &[1.0], &[2.0], 1.0);
    model.simulate(length, seed).unwrap().iter().map(|x| (x - 40.0) / 160.0_f64.sqrt() + mean).collect()
}

#[test]
fn intervals_cover_whatever_the_offset() {
    let covered = |length: usize| {
        let covers = |&seed: &u64| {
            let mut request = first_order();
            request.drift = seed % 2 == 1;
            let values = offset_path(length, [0.0, -50.0, 1e4][seed as usize % 3], seed);
            fit(&request, Sample::new(values)).unwrap().parameters[0].interval.unwrap().contains(0.2)
        };
        let count = (0..1200).into_par_iter().filter(covers).count();
        println!("{length} values: {count} of 1200");
        count
    };
    // 95% is 1140, with a standard error of 7.5. Three of those allow 93.1% to 96.9%.
    assert!((1117..=1163).contains(&covered(3000)));
    assert!((1117..=1163).contains(&covered(400)));
}

#[test]
fn an_offset_moves_no_interval_of_a_periodic_fit_with_drift() {
    let values = Model::paper().with_step(0.25).unwrap().simulate(100, 1).unwrap();
    let settings = Estimator::new(Method::QuasiLikelihood).lengths(&LENGTHS).step(0.25).drift(true);
    let ends = |offset: f64| {
        let fit = settings.fit(&values.iter().map(|x| x + offset).collect::<Vec<_>>()).unwrap();
        let intervals = fit.parameters[..7].iter().map(|parameter| parameter.interval.unwrap());
        intervals.flat_map(|interval| [interval.low.unwrap(), interval.high.unwrap()]).collect::<Vec<_>>()
    };
    [-750.0, 1.5e5].into_iter().for_each(|offset| assert_close(&ends(offset), &ends(0.0), 0.01));
}

#[test]
fn no_model_ends_below_one_that_it_nests() {
    // Noise makes the data ask for roots past the usual bounds.
    let values = model(&[0.05], &[], &LENGTHS, &[0.5, 2.0, 0.1], 1.0)
        .with_noise_variance(30.0)
        .unwrap()
        .simulate(300, 1)
        .unwrap();
    let orders = [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2), (4, 1)];
    let rungs: Vec<_> = orders.into_iter().flat_map(|order| [(order, false), (order, true)]).collect();
    let height = |&((p, q), noise): &((usize, usize), bool)| {
        let settings = Estimator::new(Method::QuasiLikelihood).lengths(&LENGTHS).order(p, q).noise(noise);
        settings.intervals(false).fit(&values).unwrap().log_likelihood
    };
    let fitted: Vec<_> = rungs.par_iter().map(|rung| (rung, height(rung))).collect();
    for (((p, q), noise), larger) in &fitted {
        for (rung, smaller) in
            fitted.iter().filter(|((order, other), _)| order.0 <= *p && order.1 <= *q && other <= noise)
        {
            assert!(
                *larger > smaller - 0.1,
                "({p},{q}) with noise {noise} has {larger}, and {rung:?} has {smaller}"
            );
        }
    }
}

#[test]
fn nearly_regular_times_get_no_alias_and_a_model_is_chosen_there() {
    let truth = model(&[0.3, 1.5], &[], &[1.0], &[4.0], 0.01);
    (0..6).into_par_iter().for_each(|seed| {
        let path = truth.simulate(400, seed).unwrap();
        let rows = (1..399).map(|n: usize| 100 * n + n * n % 3);
        let (times, values): (Vec<f64>, Vec<f64>) =
            rows.map(|row| ((row + 1) as f64 / 100.0, path[row])).unzip();
        let fit = fit(&FitRequest::default(), Sample::new(values).with_times(times)).unwrap();
        let roots = fit.model.carma().roots();
        assert!(roots.iter().any(|root| (root.im - 1.22).abs() < 0.15), "{fit}");
    });
}

#[test]
fn forecast_variances_allow_for_estimated_slot_means() {
    let truth = model(&[1.5], &[], &[20.0], &[200.0], 1.0);
    let settings = Estimator::new(Method::QuasiLikelihood)
        .lengths(&[20.0])
        .order(1, 0)
        .mean(Mean::Sample)
        .intervals(false);
    let mut request = FilterRequest::default();
    request.ahead = 20;
    let excess = |seed: u64| {
        let path = truth.simulate(4, seed).unwrap();
        let model = settings.fit(&path[..60]).unwrap().model;
        let report = request.run(&model, Sample::new(&path[..60]), &Job::default()).unwrap();
        (0..20)
            .map(|k| (path[60 + k] - report.forecasts[k]).powi(2) - report.forecast_variances[k])
            .sum::<f64>()
    };
    assert_mean((0..400).into_par_iter().map(excess).collect::<Vec<_>>().into_iter(), 0.0);
}

#[test]
fn bad_columns_name_their_cause() {
    let values = offset_path(400, 3.0, 1);
    let column = |entry: fn(f64) -> f64| (0..400).map(|n| entry(f64::from(n))).collect::<Vec<_>>();
    let plain = || Sample::new(&values);
    let with_x = || plain().with_regressor("x", column(f64::sin));
    for (sample, words) in [
        (with_x().with_regressor("y", column(|n| 3.0 - 2.0 * n.sin())), "regressor y is collinear"),
        (plain().with_regressor("one", column(|_| 0.1)), "regressor one is collinear"),
        (with_x().with_regressor("x", column(f64::cos)), "named twice"),
        (plain().with_regressor("x", vec![1.0]), "has 1 entries"),
        (plain().with_errors(column(|n| 7.0 - n)), "error of value 9 is -1"),
        (plain().with_times(column(|_| 1.0)), "the same time"),
    ] {
        let error = fit(&first_order(), sample).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let model = fit(&first_order(), with_x()).unwrap().model;
    let mut request = FilterRequest::default();
    request.ahead = 1;
    let error = |sample| request.run(&model, sample, &Job::default()).unwrap_err().to_string();
    assert!(error(with_x()).contains("future values") && error(plain()).contains("1 regressors (x)"));
}

#[test]
fn a_bootstrap_that_cannot_run_is_refused_before_the_fit() {
    let (values, column) =
        (offset_path(400, 3.0, 1), (0..400).map(|n| 2.0 + f64::from(n).sin()).collect::<Vec<_>>());
    let plain = || Sample::new(&values);
    // A fit that had begun would end as interrupted.
    let job = Job::new(0, &|_| std::ops::ControlFlow::Break(()));
    for (sample, count, words) in [
        (plain().with_errors(&column), 50, "simulates on a grid"),
        (plain().with_regressor("x", &column), 50, "simulates on a grid"),
        (plain(), 5, "needs 20 refits"),
        (plain(), 50, "interrupted"),
    ] {
        let mut request = first_order();
        request.bootstrap = Some(count);
        let error = request.run(sample, &job).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
