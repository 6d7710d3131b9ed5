//! Origins, dates, totals and the saved file.

mod common;

use common::market;
use jiff::civil::date;
use rv_data::{RealizedSeries, SlotTime};
use rv_forecast::{ForecastOptions, Forecaster, ModelSpec};

/// The series as it stood after `count` slots.
fn so_far(series: &RealizedSeries, count: usize) -> RealizedSeries {
    let values =
        series.values().iter().enumerate().map(|(n, &v)| if n < count { v } else { f64::NAN }).collect();
    RealizedSeries::new(series.dates().to_vec(), series.slots(), values).unwrap()
}

fn fit(series: &RealizedSeries) -> Forecaster {
    Forecaster::fit(&ModelSpec::default(), series).unwrap()
}

#[test]
fn a_day_under_way_is_finished_before_the_weekend_is_skipped() {
    let times = (0..4).map(|slot| SlotTime::from_seconds(3600 * (9 + slot), 3600 * (10 + slot)).unwrap());
    let series = so_far(&market(1, 41, 4), 158).with_slot_times(times.collect()).unwrap();
    let mut forecaster = fit(&series);
    assert_eq!(forecaster.origin().to_string(), "2024-02-23, slot 2 (10:00-11:00)");

    let forecast = forecaster.forecast(&ForecastOptions::new().ahead(3)).unwrap();
    let starts: Vec<String> =
        forecast.slots.iter().map(|slot| slot.target.start.unwrap().to_string()).collect();
    assert_eq!(starts, ["2024-02-23T11:00:00", "2024-02-23T12:00:00", "2024-02-26T09:00:00"]);
    let (next, total) = (&forecast.slots[0], &forecast.rest_of_day);
    assert_eq!(total.variance.forecast, next.variance.forecast + forecast.slots[1].variance.forecast);
    assert!((next.volatility.high.powi(2) / (next.variance.high * 4.0 * 252.0) - 1.0).abs() < 1e-14);
    assert!(
        (total.volatility.forecast.powi(2) / (total.variance.forecast * 2.0 * 252.0) - 1.0).abs() < 1e-14
    );
    assert!(next.variance.high - next.variance.median > 2.0 * (next.variance.median - next.variance.low));

    forecaster.end_day().unwrap();
    let total =
        forecaster.forecast(&ForecastOptions::new().holidays([date(2024, 2, 26)])).unwrap().rest_of_day;
    assert_eq!((total.date, total.first_slot, total.last_slot), (date(2024, 2, 27), 1, 4));
}

#[test]
fn slot_by_slot_updates_equal_one_update() {
    let series = market(2, 30, 4);
    let (mut stepwise, mut at_once) = (fit(&series.slice(..25)), fit(&series.slice(..25)));
    for count in 101..=120 {
        assert_eq!(stepwise.update(&so_far(&series, count)).unwrap(), 1);
    }
    assert_eq!((at_once.update(&series).unwrap(), at_once.update(&series).unwrap()), (20, 0));
    assert_eq!(stepwise.to_json(), at_once.to_json());
    let message = at_once.update(&market(2, 40, 5)).unwrap_err().to_string();
    assert!(message.contains("5 slots a day, not the fitted 4"), "{message}");
}

/// Over 600 days the coverage has a standard error near 2%, the training sample's included.
#[test]
fn day_totals_are_unbiased_and_their_intervals_cover() {
    let series = market(3, 1200, 8);
    let mut forecaster = fit(&series.slice(..600));
    let (mut covered, mut ratios) = (0.0, 0.0);
    for day in (600..1200).map(|day| series.slice(day..=day)) {
        let total = forecaster.forecast(&ForecastOptions::new().level(0.8)).unwrap().rest_of_day.variance;
        let actual: f64 = day.values().iter().sum();
        covered += f64::from((total.low..=total.high).contains(&actual)) / 600.0;
        ratios += actual / total.forecast / 600.0;
        forecaster.update(&day).unwrap();
    }
    assert!((0.74..0.86).contains(&covered) && (0.9..1.1).contains(&ratios), "{covered} {ratios}");
}

#[test]
fn a_changed_file_is_refused_but_a_reformatted_one_is_not() {
    let text = fit(&market(4, 10, 3)).to_json();
    let value: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(Forecaster::from_json(&format!("\u{feff}{value:#}\r\n")).unwrap().to_json(), text);
    for (damaged, expected) in [
        (text.replace("\"slots\":3", "\"slots\":0"), "was changed"),
        (text.replace("\"format\":1", "\"format\":2"), "has format 2"),
        (text.replace("\"modes\"", "\"nodes\""), "is damaged"),
        (text[..200].to_owned(), "not a saved forecaster"),
    ] {
        let message = Forecaster::from_json(&damaged).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_currency_markets_weekend_is_passed_over() {
    // Sunday has only its last slot, and Friday all but that one. The series ends on Friday 2024-02-23.
    let days = (0..48).map(|day| date(2024, 1, 7) + jiff::Span::new().days(day));
    let dates: Vec<_> = days.filter(|day| day.weekday().to_monday_one_offset() != 6).collect();
    let mut values = market(1, dates.len(), 8).values().to_vec();
    for (day, slots) in dates.iter().zip(values.chunks_mut(8)) {
        match day.weekday().to_monday_one_offset() {
            5 => slots[7] = f64::NAN,
            7 => slots[..7].fill(f64::NAN),
            _ => {}
        }
    }
    let forecaster = fit(&RealizedSeries::new(dates, 8, values).unwrap());
    let forecast = forecaster.forecast(&ForecastOptions::new().ahead(2)).unwrap();
    let targets: Vec<_> = forecast.slots.iter().map(|slot| (slot.target.date, slot.target.slot)).collect();
    assert_eq!(targets, [(date(2024, 2, 25), 8), (date(2024, 2, 26), 1)]);
    assert_eq!((forecast.days_per_year, forecast.rest_of_day.variance), (252.0, forecast.slots[0].variance));
}

#[test]
fn no_short_fit_explodes_far_ahead() {
    for (seed, model) in (0..40).flat_map(|seed| ["har-d", "score", "default"].map(|model| (seed, model))) {
        let series = market(seed, 7, 13);
        let forecaster = Forecaster::fit(&model.parse().unwrap(), &series).unwrap();
        let largest = series.values().iter().copied().fold(0.0, f64::max);
        let forecast = forecaster.forecast(&ForecastOptions::new().ahead(400)).unwrap();
        assert!(forecast.slots.iter().all(|slot| slot.variance.forecast < 10.0 * largest), "{model} {seed}");
    }
}
