//! Each model against something independent of it.

mod common;

use common::market;
use rv_data::{RealizedSeries, Seasonality};
use rv_forecast::{Backtest, CarmaSettings, Model, ModelSpec, Observation, compare};

fn with_values(slots: usize, values: Vec<f64>) -> RealizedSeries {
    RealizedSeries::new(market(0, values.len() / slots, 1).dates().to_vec(), slots, values).unwrap()
}

fn only(name: &str) -> Backtest {
    Backtest::new().models([name.parse().unwrap()])
}

/// The expected values are from the same regression in NumPy and pandas. With four slots, two windows coincide.
#[test]
fn har_matches_pandas_on_a_series_with_gaps_and_zeros() {
    for (slots, expected) in [(5, 0.299356699922), (4, 0.323530252121)] {
        let value = |n: usize| match n {
            _ if n % 37 == 11 || (200..207).contains(&n) => f64::NAN,
            _ if n % 53 == 7 => 0.0,
            _ => 1e-6 * ((n as f64 / 11.0).sin() + ((n * n) as f64).sin() + (n % slots) as f64 / 3.0).exp(),
        };
        let mut paths =
            only("har-d").run(&with_values(slots, (0..80 * slots).map(value).collect())).unwrap().paths;
        // The reference scores the positive values.
        paths.qlike_offset = 0.0;
        let losses: Vec<f64> = paths.losses(&paths.models[0], rv_forecast::Loss::Qlike).flatten().collect();
        assert!((losses.iter().sum::<f64>() / losses.len() as f64 / expected - 1.0).abs() < 1e-9);
    }
}

/// Where a model is linear in what it observes, a forecast of many steps is one step, fed back many times.
#[test]
fn many_steps_equal_one_step_fed_back() {
    let series = market(1, 70, 5);
    for name in ["component", "sslcarma", "carma", "seasonal-mean"] {
        let mut predictor = name.parse::<ModelSpec>().unwrap().fit(&series).unwrap();
        let observations: Vec<Observation> = Observation::all(&series).collect();
        observations[..302].iter().for_each(|observation| predictor.update(observation).unwrap());
        let path = predictor.predict(&observations[302..].iter().map(|next| next.date).collect::<Vec<_>>());
        for (mut next, expected) in observations[302..].iter().copied().zip(path) {
            next.value = predictor.predict(&[next.date])[0];
            assert!((next.value / expected - 1.0).abs() < 1e-9, "{name}");
            predictor.update(&next).unwrap();
        }
    }
}

#[test]
fn every_model_takes_an_empty_slot_a_dead_slot_and_an_outage() {
    let series = market(2, 60, 6);
    let value = |(n, &value): (usize, &f64)| match n % 6 {
        _ if (50..80).contains(&n) || (220..250).contains(&n) => f64::NAN,
        1 if n < 180 => f64::NAN,
        3 => 0.0,
        _ => value,
    };
    let result = Backtest::new()
        .run(&with_values(6, series.values().iter().enumerate().map(value).collect()))
        .unwrap();
    assert_eq!(result.scores.failures, []);
    assert!(result.scores.horizons[0].models.iter().all(|score| score.qlike < 5.0), "{}", result.scores);
}

#[test]
fn the_default_learns_a_weekday_spike_and_a_change_of_shape() {
    let series = market(3, 400, 6);
    let wednesday_noon = |n: usize| n % 30 == 15;
    let late_shape = |n: usize| n >= 1200 && n % 6 == 1;
    for (raised, limit) in [(&wednesday_noon as &dyn Fn(usize) -> bool, 0.85), (&late_shape, 0.85)] {
        let values = series.values().iter().enumerate().map(|(n, v)| if raised(n) { 8.0 * v } else { *v });
        let backtest = Backtest::new().models(ModelSpec::parse_list(["score", "default"]).unwrap());
        let scores = backtest.run(&with_values(6, values.collect())).unwrap().scores;
        assert!(scores.horizons[0].models[1].relative.unwrap() < limit, "{scores}");
    }
}

#[test]
fn the_default_forgets_a_bad_print() {
    let series = market(4, 100, 13);
    let mut values = series.values().to_vec();
    values[900] *= 1e8;
    let path = |series| only("default").run(&series).unwrap().paths.models.remove(0).forecast;
    let (clean, dirty) = (path(series), path(with_values(13, values)));
    let later = clean.iter().zip(&dirty).skip(250 + 5 * 13);
    assert!(later.map(|(clean, dirty)| dirty / clean).all(|ratio| (0.6..1.6).contains(&ratio)));
}

#[test]
fn the_comparison_is_in_the_units_of_the_values() {
    let mut values = market(5, 60, 13).values().to_vec();
    values[100] = f64::NAN;
    let comparison = compare(&values, 13, &CarmaSettings::new()).unwrap();
    assert_eq!((comparison.observations, &comparison.lengths[..]), (779, &[10.0, 2.0, 1.0][..]));
    assert!((comparison.sslcarma.sse / comparison.sslcarma.fit.sse - 1.0).abs() < 1e-9);

    let pattern = Seasonality::estimate(&values, 13).unwrap();
    assert_eq!(comparison.deseasonalised[17], Some(pattern.remove_at(17, values[17])));
    let in_filtered_units =
        |(n, error): (usize, &Option<f64>)| Some(((*error)? / pattern.scales()[n % 13]).powi(2));
    let sse: f64 = comparison.carma.errors.iter().enumerate().filter_map(in_filtered_units).sum();
    assert!((sse / comparison.carma.fit.sse - 1.0).abs() < 1e-9);
    assert!(compare(&values[..20], 13, &CarmaSettings::new()).unwrap_err().to_string().contains("two days"));
}

#[test]
fn a_model_is_shown_and_saved_under_the_name_that_parses_to_it() {
    let error = "?".parse::<ModelSpec>().unwrap_err().to_string();
    let names: Vec<&str> = error.split_once("choose from ").unwrap().1.split(", ").collect();
    assert!(names.contains(&"har-d") && names.contains(&"gjr-garch"));
    for name in names {
        let model: ModelSpec = name.parse().unwrap();
        assert!(model.to_string() == name && !model.description().is_empty());
        let saved = format!(r#"{{"name":"{name}","order":null,"lengths":null}}"#);
        assert_eq!(serde_json::to_string(&model).unwrap(), saved);
        assert_eq!(serde_json::from_str::<ModelSpec>(&saved).unwrap(), model);
    }
}
