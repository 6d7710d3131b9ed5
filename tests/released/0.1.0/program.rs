//! A program written for release 0.1.0. The libraries must give what that release's command gave.

use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use carma_statespace::Model;
use ls_estimation::{Estimator, Method, Status, Study, minimize};
use periodic_kalman::System;
use rv_data::{Market, PriceFormat, RealizedSeries, RvOptions, SeriesReader};
use rv_forecast::{Backtest, ForecastOptions, Forecaster, ModelSpec, Progress, Refit, Train};
use semilevy_process::{CompoundPoisson, Exponential, Partition, PeriodicPoisson};
use serde_json::{json, to_value};
use sslcarma_report::{Analyzer, StudyReport, SyntheticPrices};

use crate::{Match, RELEASES, parse, parse_csv};

fn path(name: &str) -> PathBuf {
    Path::new(RELEASES).join("0.1.0").join(name)
}

fn model(name: &str) -> Model {
    Model::from_json(&fs::read_to_string(path(name)).unwrap()).unwrap()
}

fn series(name: &str) -> RealizedSeries {
    SeriesReader::new().read_realized(path(name)).unwrap()
}

#[test]
fn simulating_and_filtering() {
    let noisy = model("files/noisy.json");
    let values = noisy.simulate(8, 2).unwrap();
    Match::Exact.assert(&parse(&path("files/short.csv"))["value"], &json!(values));

    let system = System::from_model(&noisy);
    let filtered = system.filter(&values).unwrap();
    let released = parse(&path("outputs/exact/filter.json"));
    Match::Exact.assert(&released["predictions"], &json!(filtered.predictions));
    Match::Exact.assert(&released["log_likelihood"], &json!(filtered.log_likelihood));
    Match::Exact.assert(&released["smoothed"], &json!(system.smooth(&values).unwrap().values));
    let forecasts: Vec<f64> = system.forecast(&filtered.state, 4).unwrap().iter().map(|x| x.mean).collect();
    Match::Exact.assert(&released["forecasts"], &json!(forecasts));
}

#[test]
fn building_a_driver() {
    let arrivals =
        PeriodicPoisson::new(Partition::new(&[10.0, 2.0, 1.0]).unwrap(), &[10.0, 15.0, 3.0]).unwrap();
    let driver = CompoundPoisson::new(arrivals, Exponential::new(0.25).unwrap());
    Match::Exact.assert(&json!(28.0 * 4.0), &json!(driver.mean(13.0)));
}

#[test]
fn fitting() {
    let values = model("files/model.json").simulate(60, 1).unwrap();
    let estimator = Estimator::new("qml".parse().unwrap()).lengths(&[10.0, 2.0, 1.0]).order(2, 1).step(0.25);
    let fit = estimator.fit(&values).unwrap();
    assert_eq!(fit.status, Status::Converged);
    let released = parse(&path("outputs/fitted/fit-qml.json"));
    Match::Fitted.assert(&released["model"], &serde_json::from_str(&fit.model.to_json()).unwrap());
    Match::Fitted.assert(&released["aic"], &json!(fit.aic()));
    Match::Fitted
        .assert(&released["estimates"]["lambda2"], &json!(fit.parameter("lambda2").unwrap().estimate));

    let parabola = |x: &[f64], gradient: &mut [f64]| {
        gradient[0] = 2.0 * (x[0] - 3.0);
        (x[0] - 3.0).powi(2)
    };
    Match::Exact.assert(&json!([2.0]), &json!(minimize(&[0.0], &[(-1.0, 2.0)], parabola).unwrap().point));
}

#[test]
fn running_a_study() {
    let methods = ["qml".parse().unwrap(), Method::Pathwise];
    let study = Study::new(model("files/model.json")).periods(60).seed(3).methods(&methods);
    let report: Result<_, sslcarma_report::Error> =
        StudyReport::new(&study, study.run(0..2, || true).unwrap());
    let released = parse(&path("outputs/fitted/estimates.csv"));
    Match::Fitted.assert(&released, &parse_csv(&report.unwrap().estimates_csv()));
}

#[test]
fn measuring_prices() {
    let mut prices = Vec::new();
    SyntheticPrices::new(&Model::paper(), 2, 3).unwrap().write_csv(&mut prices).unwrap();
    assert_eq!(prices, fs::read(path("files/prices.csv")).unwrap());

    let options = RvOptions::new().market("nyse".parse::<Market>().unwrap()).returns(true);
    let measured = options.read_files(&PriceFormat::new(), [path("files/prices.csv")]).unwrap();
    let released = parse(&path("outputs/exact/rv.csv"));
    Match::Exact.assert(&released["rv"], &json!(measured.series.values()));
    Match::Exact.assert(&released["return"], &json!(measured.series.returns()));
}

#[test]
fn resuming_a_forecaster() {
    let saved = fs::read_to_string(path("files/forecaster-adaptive.json")).unwrap();
    let mut forecaster = Forecaster::from_json(&saved).unwrap();
    assert_eq!(forecaster.update(&series("files/later.csv")).unwrap(), 3);
    let forecast = forecaster.forecast(&ForecastOptions::new().level(0.8)).unwrap();
    Match::Exact.assert(&parse(&path("outputs/exact/update-adaptive.json")), &to_value(forecast).unwrap());
}

#[test]
fn backtesting_and_reporting() {
    let series = series("files/rv.csv");
    let models = ["har-d", "seasonal-mean"].map(|name| name.parse::<ModelSpec>().unwrap());
    let left = AtomicUsize::new(usize::MAX);
    let watch = |progress: Progress| {
        left.fetch_min(progress.total - progress.done, Ordering::Relaxed);
        ControlFlow::Continue(())
    };
    let backtest = Backtest::new().models(models.clone()).train(Train::Share(0.8)).refit(Refit::Never);
    let scores = backtest.run_with_progress(&series, watch).unwrap().scores;
    Match::Fitted.assert(&parse(&path("outputs/fitted/backtest.json")), &to_value(scores).unwrap());
    assert_eq!(left.into_inner(), 0);

    let analyzer = Analyzer::new().model(models[0].clone()).models(models).ahead(2).days_per_year(250.0);
    let analysis = analyzer.run(&series, None).unwrap();
    let forecast = to_value(analysis.forecast().unwrap()).unwrap();
    Match::Fitted.assert(&parse(&path("outputs/fitted/forecast.json")), &forecast);
    assert!(analysis.html().contains("<svg"));
}
