// Written by ../guides.py. Do not edit.

#[test]
fn carma_statespace_1() -> Result<(), impl std::fmt::Debug> {
use carma_statespace::Model;

let model = Model::from_json(
    r#"{"format": 1, "ar": [3, 0.5], "ma": [2], "step": 1,
        "driver": {"lengths": [10, 2, 1], "rates": [10, 15, 3],
                   "jumps": {"law": "exponential", "rate": 0.25}}}"#,
)?;
let values = model.simulate(200, 7)?; // 200 periods of 13 steps, from seed 7
assert_eq!(values.len(), 2600);
Ok::<(), carma_statespace::Error>(())
}

#[test]
fn carma_statespace_2() -> Result<(), impl std::fmt::Debug> {
let carma = carma_statespace::Carma::new(&[3.0, 0.5], &[2.0])?;
let half_life = 2.0_f64.ln() / -carma.roots()[0].re;
assert_eq!(format!("{half_life:.2}"), "3.91");
assert!(carma.has_non_negative_kernel()); // so positive jumps give a positive process
Ok::<(), carma_statespace::Error>(())
}

#[test]
fn carma_statespace_3() -> Result<(), impl std::fmt::Debug> {
let model = carma_statespace::Model::paper();
let mean = model.periodic_mean()[0];
let autocovariances: Vec<f64> = model.sampled().autocovariances(0).take(3).collect();
assert_eq!(format!("{mean:.2}, {:.2}", autocovariances[0]), "44.28, 137.01");
Ok::<(), ()>(())
}

#[test]
fn ls_estimation_1() -> Result<(), impl std::fmt::Debug> {
use ls_estimation::{FitRequest, Job, Sample};

let values = ls_estimation::carma_statespace::Model::paper().simulate(200, 1)?;
let report = FitRequest::default().run(Sample::new(&values), &Job::default())?;

assert_eq!(report.fit.model.partition().lengths(), [10.0, 2.0, 1.0]);
println!("{report}");
Ok::<(), ls_estimation::Error>(())
}

#[test]
fn ls_estimation_2() -> Result<(), impl std::fmt::Debug> {
use ls_estimation::carma_statespace::Model;
use ls_estimation::{Estimator, Method};

let values = Model::paper().with_step(0.25)?.simulate(200, 1)?;
let fit = Estimator::new(Method::QuasiLikelihood).lengths(&[10.0, 2.0, 1.0]).step(0.25).fit(&values)?;

let a1 = fit.parameter("a1").unwrap();
assert!(a1.interval.unwrap().contains(3.0));
Ok::<(), ls_estimation::Error>(())
}

#[test]
fn ls_estimation_3() -> Result<(), impl std::fmt::Debug> {
use ls_estimation::{Estimator, Method, Warning};

let values = ls_estimation::carma_statespace::Model::paper().simulate(200, 1)?;
let fit = Estimator::new(Method::LeastSquares).lengths(&[10.0, 2.0, 1.0]).fit(&values)?;

assert!(fit.typed_warnings.iter().any(|warning| matches!(warning, Warning::OnlyRatios { .. })));
Ok::<(), ls_estimation::Error>(())
}

#[test]
fn periodic_kalman_1() -> Result<(), impl std::fmt::Debug> {
use periodic_kalman::{Slot, System};

// An AR(1) process, seen through noise, whose shocks are four times as variable in every second slot.
let calm = Slot { transition: &[0.8], shock_covariance: &[1.0], loading: &[1.0], mean: 0.0, noise_variance: 0.1 };
let system = System::stationary(&[calm, Slot { shock_covariance: &[4.0], ..calm }])?;
let values = [0.3, 1.2, f64::NAN, 2.0];

let filtered = system.filter(&values)?;
assert!(filtered.variances[3] > filtered.variances[1]); // the gap costs information

let filled = system.smooth(&values)?.values[2];
assert_eq!(format!("{filled:.2}"), "1.16");
Ok::<(), periodic_kalman::Error>(())
}

#[test]
fn periodic_kalman_2() -> Result<(), impl std::fmt::Debug> {
use periodic_kalman::{Slot, System};

// A random walk has no stationary law, so `System::new` takes the mean and variance of its start.
let walk = Slot { transition: &[1.0], shock_covariance: &[1.0], loading: &[1.0], mean: 0.0, noise_variance: 0.0 };
let system = System::new(&[walk], &[0.0], &[0.0])?;

let mut state = system.start();
system.update(&mut state, 1.5)?;
let third = system.forecast(&state, 3)?[2];
assert_eq!((third.mean, third.variance), (1.5, 3.0));
Ok::<(), periodic_kalman::Error>(())
}

#[test]
fn periodic_kalman_3() -> Result<(), impl std::fmt::Debug> {
use periodic_kalman::{Loss, Slot, System};

// Gradient descent on the coefficient of an AR(1) process that halves at each step.
let mut phi = 0.0;
for _ in 0..20 {
    let slot = Slot { transition: &[phi], shock_covariance: &[1.0], loading: &[1.0], mean: 0.0, noise_variance: 0.0 };
    let gradient = System::new(&[slot], &[8.0], &[0.0])?.gradient(&[4.0, 2.0, 1.0], Loss::SumOfSquares)?;
    phi -= 0.005 * gradient.transitions[0];
}
assert!((phi - 0.5).abs() < 1e-9);
Ok::<(), periodic_kalman::Error>(())
}

#[test]
fn rv_data_1() -> Result<(), impl std::fmt::Debug> {
use rv_data::{Market, RvOptions, Source};

// A path such as "dax.csv.gz" would do as well: text, JSON, gzip, zip, xlsx, Arrow or Parquet.
let file = Source::from_bytes(
    "dax.csv",
    "Datum;Uhrzeit;Eröffnung;Schluss
     15.03.2024;09:00;17.950,0;17.962,5
     15.03.2024;09:05;17.962,5;17.941,0
     15.03.2024;09:10;17.941,0;17.955,5",
);
let measured = RvOptions::new().market(Market::Xetra).read_file(file)?;
eprintln!("{}", measured.summary.brief()); // What was inferred and dropped, and any warnings.

let series = measured.series;
assert_eq!((series.days(), series.slots()), (1, 17));
assert!((series.values()[0] - 2.5717e-6).abs() < 1e-10);
assert!(series.values()[1].is_nan()); // A slot without prices is missing, never zero.
Ok::<(), rv_data::Error>(())
}

#[test]
fn rv_data_2() -> Result<(), impl std::fmt::Debug> {
use rv_data::{Measure, RvOptions, Session, Zone};

let options = RvOptions::new()
    .session("10:00-16:00".parse::<Session>()?)
    .tz("Australia/Sydney".parse::<Zone>()?)
    .every("1m".parse()?)
    .window("15m".parse()?)
    .measure(Measure::Bipower);
Ok::<(), rv_data::Error>(())
}

#[test]
fn rv_data_3() -> Result<(), impl std::fmt::Debug> {
use rv_data::{DateOrder, Market, PriceFormat, RvOptions, Source};

let rows = "time,close\n03/04/2024 10:00,101.5\n03/04/2024 10:05,101.7\n03/04/2024 10:10,101.6";
let file = Source::from_bytes("short.csv", rows);
let options = RvOptions::new().market(Market::Lse);

let message = options.read_file(file.clone()).unwrap_err().message();
assert!(message.remedies().all(|remedy| remedy.option == "date_order"));

let format = PriceFormat::new().date_order(DateOrder::DayFirst);
let measured = options.read_files(&format, [file])?;
assert_eq!(measured.series.dates()[0].to_string(), "2024-04-03");
Ok::<(), rv_data::Error>(())
}

#[test]
fn rv_data_4() -> Result<(), impl std::fmt::Debug> {
use rv_data::{RealizedSeries, SeriesReader, Source, jiff::civil::date};

let series = RealizedSeries::new(vec![date(2024, 3, 4)], 2, vec![4e-6, 1e-6])?;
let mut csv = Vec::new();
series.write_csv(&mut csv)?;

let again = SeriesReader::new().read_realized(Source::from_bytes("rv.csv", csv))?;
assert_eq!(again.values(), series.values());
Ok::<(), rv_data::Error>(())
}

fn rv_forecast_1() -> Result<(), impl std::fmt::Debug> {
use rv_forecast::rv_data::{Market, RvOptions};
use rv_forecast::{ForecastOptions, Forecaster, ModelSpec};

let series = RvOptions::new().market(Market::Nyse).returns(true).read_file("SPY_1min.csv.gz")?.series;
let forecast = Forecaster::fit(&ModelSpec::default(), &series)?.forecast(&ForecastOptions::new())?;
println!("{forecast}"); // Each slot up to the next close, and the day's value at risk.
Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn rv_forecast_2() -> Result<(), impl std::fmt::Debug> {
use rv_forecast::rv_data::{RealizedSeries, jiff::{ToSpan, civil::date}};
use rv_forecast::{ForecastOptions, Forecaster, ModelSpec};

// Sixty made-up days of four slots.
let dates = date(2024, 1, 1).series(1.day()).take(60).collect();
let values = (0..240).map(|n| 1e-6 * (f64::from(n) / 9.0).sin().exp() * f64::from(1 + n % 7)).collect();
let series = RealizedSeries::new(dates, 4, values)?;

let saved = Forecaster::fit(&ModelSpec::default(), &series.slice(..50))?.to_json();

// Ten days later:
let mut forecaster = Forecaster::from_json(&saved)?;
assert_eq!(forecaster.update(&series)?, 40);
let next = forecaster.forecast(&ForecastOptions::new().ahead(1))?.slots[0].variance;
assert!(0.0 < next.low && next.low < next.high);
Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn rv_forecast_3() -> Result<(), impl std::fmt::Debug> {
use rv_forecast::{Backtest, ModelSpec};
use rv_forecast::rv_data::{RealizedSeries, jiff::{ToSpan, civil::date}};
let dates = date(2024, 1, 1).series(1.day()).take(60).collect();
let values = (0..240).map(|n| 1e-6 * (f64::from(n) / 9.0).sin().exp() * f64::from(1 + n % 7)).collect();
let series = RealizedSeries::new(dates, 4, values)?;

let models = ModelSpec::parse_list(["default", "har-d", "seasonal-mean"])?;
let scores = Backtest::new().models(models).run(&series)?.scores;
println!("{scores}");
assert_eq!(scores.horizons[0].scored, 120);
Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn rv_forecast_4() -> Result<(), impl std::fmt::Debug> {
use std::ops::ControlFlow;

use rv_forecast::rv_data::{self, jiff::civil::Date};
use rv_forecast::{Backtest, Model, ModelSpec, Observation, Predictor, Result};
use rv_forecast::rv_data::{RealizedSeries, jiff::{ToSpan, civil::date}};
let dates = date(2024, 1, 1).series(1.day()).take(60).collect();
let values = (0..240).map(|n| 1e-6 * (f64::from(n) / 9.0).sin().exp() * f64::from(1 + n % 7)).collect();
let series = RealizedSeries::new(dates, 4, values)?;

struct LastValue(f64);

impl Model for LastValue {
    fn name(&self) -> &str {
        "last-value"
    }

    fn fit(&self, _history: &rv_data::RealizedSeries) -> Result<Box<dyn Predictor>> {
        Ok(Box::new(LastValue(self.0)))
    }
}

impl Predictor for LastValue {
    fn update(&mut self, observation: &Observation) -> Result<()> {
        if observation.value > 0.0 {
            self.0 = observation.value;
        }
        Ok(())
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        vec![self.0; dates.len()]
    }
}

let har: ModelSpec = "har-d".parse()?;
let result = Backtest::new().run_models(&[&LastValue(1e-6), &har], &series, |_| ControlFlow::Continue(()))?;
assert_eq!(result.scores.horizons[0].verdict.best, "har-d");
Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn semilevy_process_1() -> Result<(), impl std::fmt::Debug> {
use semilevy_process::rand::SeedableRng;
use semilevy_process::{Partition, PeriodicPoisson};

// A week: 100 orders over five weekdays, and none at the weekend.
let orders = PeriodicPoisson::new(Partition::new(&[5.0, 2.0])?, &[100.0, 0.0])?;
assert_eq!(orders.intensity(1.5), 20.0); // per day

let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
let times: Vec<f64> = orders.arrivals(0.0, 7.0, &mut rng)?.collect();
assert!(times.iter().all(|&day| day <= 5.0));
Ok::<(), semilevy_process::Error>(())
}

#[test]
fn semilevy_process_2() -> Result<(), impl std::fmt::Debug> {
use semilevy_process::rand::SeedableRng;
use semilevy_process::{CompoundPoisson, Exponential, Partition, PeriodicPoisson};

let arrivals = PeriodicPoisson::new(Partition::new(&[10.0, 2.0, 1.0])?, &[10.0, 15.0, 3.0])?;
let process = CompoundPoisson::new(arrivals, Exponential::new(0.25)?);
assert_eq!(process.mean(13.0), 28.0 * 4.0); // 28 jumps of mean 4

let path = process.path(-13.0, 26.0, &mut rand_pcg::Pcg64::seed_from_u64(1))?;
assert!(path.increment(0.0, 13.0) > 0.0);
Ok::<(), semilevy_process::Error>(())
}

#[test]
fn sslcarma_figures_1() -> Result<(), impl std::fmt::Debug> {
use ls_estimation::{Method, Study, carma_statespace::Model};
use sslcarma_figures::StudyReport;

let study = Study::new(Model::paper()).methods(&[Method::Pathwise]);
let report = StudyReport::new(&study, study.run(0..4, || true)?)?;
assert!(report.latex().starts_with(r"\begin{table}"));
Ok::<(), sslcarma_figures::Error>(())
}

#[test]
fn sslcarma_report_1() -> Result<(), impl std::fmt::Debug> {
use sslcarma_report::rv_data::{PriceFormat, RvOptions};
use sslcarma_report::{Analyzer, SyntheticPrices, carma_statespace::Model};

// Thirty days of made-up one-minute bars. Your own price file goes here.
let prices = tempfile::NamedTempFile::new()?;
SyntheticPrices::new(&Model::paper(), 30, 1)?.write_csv(&prices)?;
let measured = RvOptions::new().returns(true).read_files(&PriceFormat::new(), [prices.path()])?;

let analysis = Analyzer::new().title("Example").run(&measured.series, Some(&measured.summary))?;
let tomorrow = analysis.forecast()?.rest_of_day.volatility;
assert!(tomorrow.low < tomorrow.forecast && tomorrow.forecast < tomorrow.high);
assert!(analysis.html().contains("Synthetic data"));
Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn one_crate_1() -> Result<(), impl std::fmt::Debug> {
use periodic_kalman::{Error, Slot, System};

fn main() -> Result<(), Error> {
    let hour = |h: usize| Slot {
        transition: &[0.9], // 90% of a deviation is left an hour later
        shock_covariance: if (7..22).contains(&h) { &[4.0] } else { &[0.5] },
        loading: &[1.0],
        mean: 50.0 + 10.0 * (h as f64 / 24.0 * std::f64::consts::TAU).sin(),
        noise_variance: 0.2, // of the meter
    };
    let system = System::stationary(&(0..24).map(hour).collect::<Vec<_>>())?;
    let load = [51.0, 54.1, f64::NAN, 59.0, 60.2, 60.9];

    let smoothed = system.smooth(&load)?;
    let missing = format!("{:.1} ± {:.1}", smoothed.values[2], smoothed.variances[2].sqrt());
    assert_eq!(missing, "56.6 ± 0.6");

    let next = system.forecast(&system.filter(&load)?.state, 1)?[0];
    assert_eq!(format!("{:.1} ± {:.1}", next.mean, next.variance.sqrt()), "61.2 ± 0.9");
    Ok(())
}
main()
}

#[test]
fn one_crate_2() -> Result<(), impl std::fmt::Debug> {
use periodic_kalman::carma_statespace::Model;
use periodic_kalman::{Error, System};

fn main() -> Result<(), Error> {
    let model = Model::paper();
    let system = System::from_model(&model);
    let filtered = system.filter(&model.simulate(200, 1)?)?;

    // Slot 11 expects 7.5 times as many jumps as slot 10, so it is much harder to predict.
    assert_eq!(format!("{:.1?}", &filtered.variances[9..11]), "[17.8, 132.7]");

    // The same process as a periodic ARMA(2,1), with one θ for each of the 13 slots.
    let thetas = system.steady_state()?.moving_average(&model.weak_arma().ar);
    assert_eq!(thetas.len(), 13);
    Ok(())
}
main()
}
