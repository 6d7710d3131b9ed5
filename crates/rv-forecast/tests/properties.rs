//! What must hold for every model, on any series.

mod common;
#[path = "properties/updates.rs"]
mod updates;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rv_data::{Event, Events, RealizedSeries};
use rv_forecast::{
    Backtest, BacktestResult, ForecastOptions, Forecaster, ModelSpec, Refit, Target, Train, Window,
};

const TRAIN: usize = 14;
const DAYS: usize = 22;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        max_shrink_iters: 8,
        ..Default::default()
    }
}

/// A series with return columns, and with some slots missing or zero.
fn rough_series() -> impl Strategy<Value = RealizedSeries> {
    (any::<u64>(), 5_usize..8, prop::collection::vec((any::<prop::sample::Index>(), any::<bool>()), 0..6))
        .prop_map(|(seed, slots, holes)| {
            let series = common::market(seed, DAYS, slots);
            let mut values = series.values().to_vec();
            for (place, zero) in holes {
                *place.get_mut(&mut values) = if zero { 0.0 } else { f64::NAN };
            }
            with_values(&series, values)
        })
}

/// The returns and ranges follow from the values, so they change wherever the values do.
fn with_values(series: &RealizedSeries, values: Vec<f64>) -> RealizedSeries {
    let returns: Vec<f64> =
        values.iter().enumerate().map(|(n, v)| v.sqrt() * (n as f64 * 1.7).sin()).collect();
    let opening = |(n, &r): (usize, &f64)| if n % series.slots() == 0 { 2.0 * r } else { f64::NAN };
    let overnight = returns.iter().enumerate().map(opening).collect();
    let column = |of: fn(f64) -> f64, turn: f64| {
        values.iter().zip(0..).map(|(&v, n)| of(v) * (turn * f64::from(n)).sin().exp()).collect()
    };
    let columns = [
        ("return", returns),
        ("overnight", overnight),
        ("realized_range", column(|v| v, 0.7)),
        ("range", column(f64::sqrt, 1.3)),
        ("last_range", column(f64::sqrt, 2.1)),
        ("break", column(|v| v.sqrt() / 8.0, 2.9)),
    ];
    let series = RealizedSeries::new(series.dates().to_vec(), series.slots(), values).unwrap();
    columns.into_iter().fold(series, |series, (name, column)| series.with_column(name, column).unwrap())
}

/// Two kinds of event: one on every third day, and one on Saturdays, which falls in Monday's night.
fn events(series: &RealizedSeries) -> Events {
    let days = series.dates().iter().step_by(3).map(|&date| Event::new(date, None, "day"));
    let fridays = series.dates().iter().skip(4).step_by(5);
    days.chain(fridays.map(|date| Event::new(date.tomorrow().unwrap(), None, "night")))
        .collect::<Vec<_>>()
        .into()
}

fn run(backtest: &Backtest, series: &RealizedSeries) -> BacktestResult {
    let result =
        backtest.clone().events(events(series)).train(Train::Days(TRAIN)).ahead([1, 3]).run(series).unwrap();
    assert_eq!(result.scores.failures, []);
    assert_eq!(result.paths.models.len(), 2 * ModelSpec::all().len());
    result
}

fn scaled(series: &RealizedSeries, factor: f64) -> RealizedSeries {
    with_values(series, series.values().iter().map(|value| value * factor).collect())
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn later_data_never_change_an_earlier_forecast(
        series in rough_series(),
        cut in any::<prop::sample::Index>(),
        window in prop::sample::select(vec![Window::Expanding, Window::Rolling]),
        change in prop::sample::select(vec![1e-3, 30.0]),
    ) {
        let slots = series.slots();
        let kept = cut.index((DAYS - TRAIN - 3) * slots);
        let mut values = series.values().to_vec();
        for (n, value) in values.iter_mut().enumerate().skip(TRAIN * slots + kept) {
            *value = if n % 7 == 3 { f64::NAN } else { change * (1e-6 + value.max(0.0)) };
        }
        let backtest = Backtest::new().refit(Refit::Every(3)).window(window);
        let before = run(&backtest, &series);
        let changed = run(&backtest, &with_values(&series, values));

        // Entry i has its origin after i test slots.
        for (a, b) in before.paths.models.iter().zip(&changed.paths.models) {
            prop_assert_eq!(&a.forecast[..=kept], &b.forecast[..=kept], "{}", a.model);
            prop_assert_eq!((&a.low[..=kept], &a.high[..=kept]), (&b.low[..=kept], &b.high[..=kept]));
            prop_assert_eq!(a.floor, b.floor);
            prop_assert!(a.ahead > 1 || a.forecast != b.forecast, "{} never saw the change", a.model);
        }
    }

    #[test]
    fn later_data_never_change_an_earlier_day(seed in any::<u64>(), kept in 0_usize..8, change in prop::sample::select(vec![1e-3, 30.0])) {
        let series = common::market(seed, 40, 4);
        let later = series.values().iter().enumerate().map(|(n, value)| value * if n / 4 >= 30 + kept { change } else { 1.0 });
        let backtest = Backtest::new().target(Target::Day).events(events(&series)).train(Train::Days(30)).refit(Refit::Every(4));
        let [before, changed] = [series.values().to_vec(), later.collect()].map(|values| backtest.run(&with_values(&series, values)).unwrap());
        prop_assert_eq!(before.paths.models.len(), ModelSpec::all().len() + 4);
        for (a, b) in before.paths.models.iter().zip(&changed.paths.models) {
            prop_assert_eq!(&a.forecast[..=kept], &b.forecast[..=kept], "{}", a.model);
            prop_assert_eq!((&a.high[..=kept], &a.value_at_risk[..=kept]), (&b.high[..=kept], &b.value_at_risk[..=kept]));
            prop_assert!(a.value_at_risk != b.value_at_risk, "{} never saw the change", a.model);
        }
    }

    /// A power of four scales values and returns without rounding, so the forecasts must scale to the last bit.
    #[test]
    fn scaling_by_a_power_of_four_is_exact(series in rough_series(), power in -40..40) {
        let factor = 4f64.powi(power);
        let (plain, scaled) = (run(&Backtest::new(), &series), run(&Backtest::new(), &scaled(&series, factor)));
        for (a, b) in plain.paths.models.iter().zip(&scaled.paths.models) {
            for (a, b, name) in [(&a.forecast, &b.forecast, &a.model), (&a.low, &b.low, &a.model), (&a.high, &b.high, &a.model)] {
                prop_assert_eq!(&a.iter().map(|value| value * factor).collect::<Vec<_>>(), b, "{}", name);
            }
        }
    }

    /// Any other factor rounds the data, which moves an optimiser's stopping point.
    #[test]
    fn scaling_the_data_scales_the_forecasts(series in rough_series(), exponent in -9.0..9.0) {
        let factor = 10f64.powf(exponent);
        let (plain, scaled) = (run(&Backtest::new(), &series), run(&Backtest::new(), &scaled(&series, factor)));
        for (a, b) in plain.paths.models.iter().zip(&scaled.paths.models) {
            for (x, y) in a.forecast.iter().zip(&b.forecast) {
                prop_assert!((y / factor - x).abs() < 1e-3 * x.max(a.floor.unwrap_or(0.0)).max(-x), "{}: {x} {y}", a.model);
            }
        }
    }
}

proptest! {
    #![proptest_config(config(3))]

    #[test]
    fn a_saved_and_updated_forecaster_repeats_the_backtest(series in rough_series()) {
        let paths = run(&Backtest::new(), &series).paths;
        let complete = |day: usize| !series.values()[day * series.slots() - 1].is_nan();
        prop_assume!(complete(TRAIN) && complete(TRAIN + 4));
        for model in ModelSpec::all() {
            let mut forecaster = Forecaster::fit_with_events(&model, &series.slice(..TRAIN), Some(&events(&series))).unwrap();
            for days in [TRAIN..TRAIN + 2, 0..TRAIN + 4] {
                forecaster = Forecaster::from_json(&forecaster.to_json()).unwrap();
                forecaster.update(&series.slice(days)).unwrap();
            }
            let forecast = forecaster.forecast(&ForecastOptions::new().ahead(3)).unwrap();
            for ahead in [1, 3] {
                let (path, entry) = (paths.get(&model.to_string(), ahead).unwrap(), 4 * series.slots());
                let found = forecast.slots[ahead - 1].variance;
                let expected = (path.forecast[entry].max(path.floor.unwrap_or(0.0)), path.low[entry], path.high[entry]);
                prop_assert_eq!((found.forecast, found.low, found.high), expected, "{}", model);
            }
        }
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn the_default_stays_positive_on_any_variances(
        slots in 1_usize..6,
        values in prop::collection::vec(
            prop_oneof![Just(0.0), Just(f64::NAN), Just(1e-6), (-30.0..30.0).prop_map(|e| 10f64.powf(e))],
            10..80,
        ),
    ) {
        let days = values.len() / slots;
        let series = with_values(&common::market(0, days, slots), values[..days * slots].to_vec());
        prop_assume!(series.values().chunks(slots).filter(|day| day.iter().any(|&v| v > 0.0)).count() >= 2);
        let forecaster = Forecaster::fit(&ModelSpec::default(), &series).unwrap();
        let forecaster = Forecaster::from_json(&forecaster.to_json()).unwrap();
        for slot in forecaster.forecast(&ForecastOptions::new().ahead(30)).unwrap().slots {
            let v = slot.variance;
            let has_moved = series.values().iter().skip(slot.target.slot - 1).step_by(slots).any(|&value| value > 0.0);
            prop_assert!((v.forecast > 0.0 || !has_moved) && v.forecast.is_finite(), "{v:?}");
            prop_assert!(0.0 <= v.low && v.low <= v.median && v.median <= v.high && v.high.is_finite(), "{v:?}");
        }
    }
}
