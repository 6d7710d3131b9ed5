//! A program written for commit a5a5137. The libraries must give what that commit's command gave.

use std::fs;
use std::path::{Path, PathBuf};

use carma_statespace::{Model, Sampling};
use ls_estimation::{Estimator, FilterRequest, FitRequest, Job, Method, Order, Sample};
use rv_data::{Events, ExchangeCalendar, Market, SeriesReader};
use rv_forecast::{ForecastOptions, Forecaster, ModelSpec};
use semilevy_process::DriverKind;
use serde_json::{Value, json, to_value};
use sslcarma_report::Series;

use crate::{Match, RELEASES, parse};

fn path(name: &str) -> PathBuf {
    Path::new(RELEASES).join("a5a5137").join(name)
}

fn model(name: &str) -> Model {
    Model::from_json(&fs::read_to_string(path(&format!("files/{name}.json"))).unwrap()).unwrap()
}

fn output(name: &str) -> Value {
    parse(&path(&format!("outputs/{name}")))
}

#[test]
fn simulating_and_filtering_every_driver() {
    let mut request = FilterRequest::default();
    (request.smooth, request.ahead) = (true, 2);
    for name in ["seasons", "means", "nig", "inverse-gaussian", "relative"] {
        let model = model(name);
        let simulated = output(&format!("exact/simulate-{name}.csv"));
        Match::Exact.assert(&simulated["value"], &json!(model.simulate(2, 5).unwrap()));

        let values = model.simulate(12, 6).unwrap();
        let report = request.run(&model, Sample::new(&values[..12]), &Job::default()).unwrap();
        let released = output(&format!("exact/filter-{name}.json"));
        Match::Exact.assert(&released["smoothed"], &json!(report.smoothed));
        Match::Exact.assert(&released["forecast_variances"], &json!(report.forecast_variances));
    }
}

#[test]
fn model_files_are_written_as_they_were() {
    for name in ["load", "star"] {
        let written: Value = serde_json::from_str(&model(name).to_json()).unwrap();
        assert_eq!(written, parse(&path(&format!("files/{name}.json"))));
    }
}

#[test]
fn finding_jumps() {
    let mut request = FilterRequest::default();
    request.method = Method::FullLikelihood;
    let values = model("noisy").simulate(5, 2).unwrap();
    let report = request.run(&model("noisy"), Sample::new(&values), &Job::default()).unwrap();
    Match::Exact.assert(&output("exact/jumps.json")["jump_probabilities"], &json!(report.jump_probabilities));
}

#[test]
fn fitting_step_means() {
    let estimator = Estimator::new(Method::QuasiLikelihood).lengths(&[1.0]).order(1, 0);
    let estimator = estimator.driver(DriverKind::Gamma).sampling(Sampling::Mean);
    let fit = estimator.fit(&model("means").simulate(600, 1).unwrap()).unwrap();
    let written = serde_json::from_str(&fit.model.to_json()).unwrap();
    Match::Fitted.assert(&output("fitted/fit-means.json")["model"], &written);
}

#[test]
fn fitting_and_filtering_dated_files() {
    let star = Series::from(SeriesReader::new().read_observations(path("files/star.csv")).unwrap());
    let mut request = FitRequest::default();
    (request.order, request.driver) = (Some(Order::Given(2, 1)), DriverKind::Brownian);
    let fitted = star.fit(&request, &Job::default()).unwrap();
    Match::Fitted.assert(&output("fitted/fit-star.json"), &to_value(&fitted.report).unwrap());
    assert!(fitted.page("Star", &[]).html().unwrap().contains("<svg"));

    let reader = Series::reader_for(&model("load")).unwrap().column("load").station("north");
    let load = Series::from(reader.read_observations(path("files/load.csv")).unwrap());
    let mut request = FilterRequest::default();
    request.ahead = 3;
    let filtered = load.filter(&model("load"), &request, &Job::default()).unwrap();
    Match::Exact.assert(&output("exact/filter-load.json"), &to_value(&filtered).unwrap());
}

#[test]
fn forecasting_with_events_and_a_calendar() {
    let series = SeriesReader::new().read_realized(path("files/later.csv")).unwrap();
    let events = Events::read(path("files/events.csv")).unwrap();
    let calendar = ExchangeCalendar::of(Some(Market::Nyse), Some(path("files/days.csv"))).unwrap().unwrap();

    let saved = fs::read_to_string(path("files/forecaster-adaptive.json")).unwrap();
    let mut forecaster = Forecaster::from_json(&saved).unwrap();
    assert_eq!(forecaster.to_json(), saved.trim_end());
    forecaster.set_events(&events).unwrap();
    assert_eq!(forecaster.update(&series.within(&calendar).0).unwrap(), 4);
    let forecast = forecaster.forecast(&ForecastOptions::new().ahead(7).calendar(calendar)).unwrap();
    Match::Exact.assert(&output("exact/update-adaptive.json"), &to_value(forecast).unwrap());

    let forecaster = Forecaster::fit_with_events(&ModelSpec::default(), &series, Some(&events)).unwrap();
    let forecast = forecaster.forecast(&ForecastOptions::new().calendar(Market::Nyse.calendar())).unwrap();
    Match::Fitted.assert(&output("fitted/forecast.json"), &to_value(forecast).unwrap());
}
