//! The backtest's bookkeeping, checked with models whose forecasts are known.

mod common;

use std::ops::ControlFlow;
use std::sync::Mutex;

use common::market;
use jiff::civil::Date;
use rv_data::RealizedSeries;
use rv_forecast::{
    Backtest, BacktestResult, Error, Form, Loss, Model, ModelSpec, Observation, Panel, Predictor, Refit,
    Result, Train, Window,
};

/// Forecasts the last value less `shift`, and notes the days of each fit.
#[derive(Default)]
struct LastValue {
    name: &'static str,
    shift: f64,
    fits: Mutex<Vec<(Date, usize)>>,
}

struct Following(f64, f64);

impl Model for LastValue {
    fn name(&self) -> &str {
        self.name
    }

    fn fit(&self, history: &RealizedSeries) -> Result<Box<dyn Predictor>> {
        self.fits.lock().unwrap().push((history.dates()[0], history.days()));
        Ok(Box::new(Following(history.values()[0], self.shift)))
    }
}

impl Predictor for Following {
    fn update(&mut self, observation: &Observation) -> Result<()> {
        self.0 = if observation.value > 0.0 { observation.value } else { self.0 };
        Ok(())
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        vec![self.0 - self.1; dates.len()]
    }

    fn form(&self) -> Form {
        if self.1 == 0.0 { Form::Positive } else { Form::Linear }
    }
}

fn last_value(name: &'static str, shift: f64) -> LastValue {
    LastValue { name, shift, ..Default::default() }
}

fn run(backtest: &Backtest, models: &[&dyn Model], series: &RealizedSeries) -> BacktestResult {
    backtest.run_models(models, series, |_| ControlFlow::Continue(())).unwrap()
}

fn quick() -> Backtest {
    Backtest::new().models(ModelSpec::parse_list(["default", "har-d", "seasonal-mean"]).unwrap())
}

#[test]
fn losses_floors_and_horizons_match_a_count_by_hand() {
    let values = vec![2.0, 2.0, 2.0, 4.0, 8.0, f64::NAN, 0.0, 2.0];
    let series = RealizedSeries::new(market(0, 4, 2).dates().to_vec(), 2, values).unwrap();
    let result =
        run(&Backtest::new().ahead([2, 1]), &[&last_value("last", 0.0), &last_value("low", 5.0)], &series);

    assert_eq!(result.paths.get("last", 1).unwrap().forecast, [4.0, 8.0, 8.0, 8.0]);
    assert_eq!(result.paths.get("low", 2).unwrap().forecast, [-1.0, 3.0, 3.0]);
    let [one, two] = &result.scores.horizons[..] else { panic!() };
    let (last, low) = (one.get("last").unwrap(), one.get("low").unwrap());
    assert_eq!((one.scored, last.mae, last.mse), (3, 6.0, 116.0 / 3.0));
    // The zero counts, with a tenth of the median positive value added to both sides.
    let qlike =
        [8.5 / 4.5, 0.5 / 8.5, 2.5 / 8.5].map(|ratio: f64| ratio - ratio.ln() - 1.0).iter().sum::<f64>()
            / 3.0;
    assert!((last.qlike - qlike).abs() < 1e-15);
    assert_eq!((low.floor, low.non_positive, low.mae), (Some(2.0), 0.25, 10.0 / 3.0));
    assert_eq!((two.scored, two.get("last").unwrap().mae), (2, 7.0));
    assert!(one.verdict.text.ends_with("too few to tell whether that is chance."), "{}", one.verdict.text);
}

#[test]
fn windows_end_where_their_test_days_begin() {
    let series = market(1, 20, 3);
    let fits = |window| {
        let model = last_value("last", 0.0);
        let result = run(&Backtest::new().refit(Refit::Every(4)).window(window), &[&model], &series);
        assert_eq!(result.paths.models[0].forecast, series.values()[29..59]);
        let day = |date| series.dates().binary_search(&date).unwrap();
        let mut fits: Vec<_> =
            model.fits.lock().unwrap().iter().map(|&(d, n)| (day(d), day(d) + n)).collect();
        fits.sort();
        fits
    };
    assert_eq!(fits(Window::Expanding), [(0, 10), (0, 14), (0, 18)]);
    assert_eq!(fits(Window::Rolling), [(0, 10), (4, 14), (8, 18)]);
    assert_eq!(fits(Window::Days(12)), [(0, 10), (2, 14), (6, 18)]);
}

#[test]
fn a_broken_model_does_not_lose_the_others() {
    let (series, broken) = (market(2, 20, 3), last_value("broken", f64::NAN));
    let scores = run(&Backtest::new(), &[&broken, &last_value("last", 0.0)], &series).scores;
    assert_eq!((&*scores.benchmark, scores.horizons[0].models.len()), ("last", 1));
    let expected =
        "broken failed, fitted on 2024-01-01 to 2024-01-12: it forecast NaN for a slot of 2024-01-01";
    assert_eq!(scores.failures[0].to_string(), expected);
    assert!(Backtest::new().run_models(&[&broken], &series, |_| ControlFlow::Continue(())).is_err());
}

#[test]
fn the_result_does_not_depend_on_the_threads_and_survives_json() {
    let series = market(3, 40, 4);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Backtest::new().refit(Refit::Every(7)).ahead([1, 4]).run(&series).unwrap())
    };
    let result = on(1);
    assert_eq!(result, on(5));
    assert_eq!(result, serde_json::from_str(&serde_json::to_string(&result).unwrap()).unwrap());
}

#[test]
fn progress_reaches_the_total_or_cancels() {
    let (series, seen) = (market(4, 30, 3), Mutex::new(Vec::new()));
    let backtest = quick().refit(Refit::Every(5));
    let until = |limit| {
        seen.lock().unwrap().clear();
        backtest.run_with_progress(&series, |progress| {
            seen.lock().unwrap().push((progress.done, progress.total));
            if progress.done < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })
    };
    assert!(matches!(until(2), Err(Error::Interrupted)));
    assert_eq!(seen.lock().unwrap().last(), Some(&(2, 9)));
    assert!(until(99).is_ok());
    let seen = seen.lock().unwrap();
    assert!(seen.is_sorted() && seen.last() == Some(&(9, 9)));
}

/// Over 4800 slots the coverage has a standard error near 0.6%, and more at longer horizons.
#[test]
fn intervals_cover_and_every_model_beats_the_seasonal_mean() {
    let scores = Backtest::new().ahead([1, 8]).level(0.8).run(&market(5, 1200, 8)).unwrap().scores;
    for score in scores.horizons.iter().flat_map(|horizon| &horizon.models) {
        assert!((0.76..0.84).contains(&score.coverage), "{score:?}");
    }
    let horizon = &scores.horizons[0];
    let naive = horizon.get("seasonal-mean").unwrap();
    assert!(!naive.in_set && naive.diebold_mariano.unwrap().statistic > 3.0);
    assert!(horizon.models.iter().all(|score| score == naive || score.mse < naive.mse), "{scores}");
    assert!(horizon.get(&horizon.verdict.best).unwrap().set_p_value == Some(1.0));
}

#[test]
fn a_panel_takes_geometric_means_and_keeps_failures() {
    let scores = |seed| quick().loss(Loss::Mae).run(&market(seed, 40, 4)).map(|result| result.scores);
    let ratio =
        |seed| scores(seed).map(|s| s.horizons[0].models[0].mae / s.horizons[0].models[1].mae).unwrap();
    let bad = Err(Error::Data("no rows".into()));
    let panel = Panel::new([("a".into(), scores(6)), ("b".into(), bad), ("c".into(), scores(7))]);
    assert!((panel.means[0].relative.unwrap() - (ratio(6) * ratio(7)).sqrt()).abs() < 1e-12);
    assert_eq!((panel.means[0].series, panel.means.iter().map(|mean| mean.wins).sum()), (2, 2));
    assert!(panel.to_string().contains("b: not scored: no rows"));
}

#[test]
fn bad_settings_and_data_are_named() {
    let series = market(8, 10, 3);
    let message = |backtest: Backtest| backtest.run(&series).unwrap_err().to_string();
    for (backtest, expected) in [
        (quick().train(Train::Share(f64::NAN)), "training share is NaN"),
        (quick().train(Train::Share(0.15)), "at least 2 days"),
        (quick().train(Train::Days(10)), "leaves none to test"),
        (quick().refit(Refit::Every(0)), "every 0 days"),
        (quick().window(Window::Rolling), "only with refits"),
        (quick().ahead([0]), "0 slots ahead"),
        (quick().ahead([16]), "no positive value to score at horizon 16"),
        (quick().level(90.0), "such as 0.9"),
        (quick().benchmark("score"), "not among the models"),
        (quick().models([]), "at least one model"),
    ] {
        let message = message(backtest);
        assert!(message.contains(expected), "{message}");
    }
    let mut values = series.values().to_vec();
    values[28] = -1.0;
    let negative = RealizedSeries::new(series.dates().to_vec(), 3, values).unwrap();
    assert!(quick().run(&negative).unwrap_err().to_string().starts_with("slot 2 of 2024-01-12 holds -1e0"));
}

/// A built-in model whose every fit starts afresh.
struct Afresh(ModelSpec);

impl Model for Afresh {
    fn name(&self) -> &str {
        "afresh"
    }

    fn fit(&self, history: &RealizedSeries) -> Result<Box<dyn Predictor>> {
        self.0.fit(history)
    }
}

#[test]
fn resumed_refits_forecast_as_well_as_fresh_ones() {
    let series = market(5, 260, 6);
    for name in ["default", "score", "component", "log-sslcarma", "carma"] {
        let model: ModelSpec = name.parse().unwrap();
        for window in [Window::Expanding, Window::Rolling] {
            let backtest = Backtest::new().train(Train::Days(150)).refit(Refit::Every(15)).window(window);
            let models: [&dyn Model; 2] = [&model, &Afresh(model.clone())];
            let result = backtest.run_models(&models, &series, |_| ControlFlow::Continue(())).unwrap();
            let [resumed, fresh] = &result.scores.horizons[0].models[..] else { panic!("{name} failed") };
            assert!((resumed.qlike / fresh.qlike - 1.0).abs() < 0.005, "{resumed:?} against {fresh:?}");
        }
    }
}
