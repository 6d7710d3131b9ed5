//! Zeros, events, whole days and outside forecasts.

mod common;

use jiff::civil::{Date, date, time};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rv_data::{Event, Events, ListedForecast, RealizedSeries, SeriesReader, SlotTime, Source};
use rv_forecast::{Backtest, Forecast, ForecastOptions, Forecaster, ModelSpec, Target, WarningCode};

fn case(name: &str) -> RealizedSeries {
    SeriesReader::new()
        .read_realized(format!("{}/../../tests/cases/forecasts/{name}.csv", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn forecast(series: &RealizedSeries, events: Option<&Events>) -> Forecast {
    Forecaster::fit_with_events(&ModelSpec::default(), series, events)
        .unwrap()
        .forecast(&ForecastOptions::new())
        .unwrap()
}

fn backtest(models: &[&str]) -> Backtest {
    Backtest::new().models(ModelSpec::parse_list(models).unwrap())
}

/// Hourly slots from 10:00 whose RV is a sum of 12 squared normal returns, with `scale(day, slot)` times the variance
/// 1e-5. Slot 0 is the night, with half the variance of a plain day.
fn normal_market(days: usize, scale: impl Fn(usize, usize) -> f64) -> RealizedSeries {
    let mut random = Pcg64::seed_from_u64(4);
    let mut normal = || {
        (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt()
            * (std::f64::consts::TAU * random.random::<f64>()).cos()
    };
    let (mut values, mut returns, mut nights) = (Vec::new(), Vec::new(), Vec::new());
    for (day, slot) in (0..days).flat_map(|day| (1..=6).map(move |slot| (day, slot))) {
        let moves: Vec<f64> = (0..12).map(|_| normal() * (1e-5 * scale(day, slot) / 12.0).sqrt()).collect();
        values.push(moves.iter().map(|r| r * r).sum());
        returns.push(moves.iter().sum());
        nights.push(if slot == 1 { normal() * (3e-5 * scale(day, 0)).sqrt() } else { f64::NAN });
    }
    let times =
        (10..16).map(|hour| SlotTime::from_seconds(3600 * hour, 3600 * (hour + 1)).unwrap()).collect();
    let series = RealizedSeries::new(dates(days), 6, values).unwrap().with_slot_times(times).unwrap();
    series.with_returns(returns).unwrap().with_overnight(nights).unwrap()
}

fn dates(days: usize) -> Vec<Date> {
    common::market(0, days, 1).dates().to_vec()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() < share, "{found} is not within {share} of {expected}");
}

#[test]
fn zeros_count_in_the_forecast_and_in_the_ranking() {
    let series = case("many_zeros");
    let day = forecast(&series, None).rest_of_day.volatility;
    assert!(day.low < 0.125 && 0.125 < day.high);
    // One forecast follows the last few values, so the level shows in the mean over many origins.
    let forecasts = &backtest(&["default"]).run(&series).unwrap().paths.models[0].forecast;
    assert_near((forecasts.iter().sum::<f64>() / 30.0 * 252.0).sqrt(), 0.125, 0.1);
    assert!(day.low < day.forecast && day.forecast < day.high);

    // The mean of the positive values must lose to the mean of all.
    let tested = series.slice(series.days() / 2..);
    let (sum, positive) =
        tested.values().iter().fold((0.0, 0.0), |(sum, count), &v| (sum + v, count + f64::from(v > 0.0)));
    let mut text = "date,slot,model,forecast\n".to_owned();
    for (date, slot) in
        tested.dates().iter().flat_map(|date| (1..=tested.slots()).map(move |slot| (date, slot)))
    {
        text += &format!(
            "{date},{slot},all,{}\n{date},{slot},positive,{}\n",
            sum / tested.values().len() as f64,
            sum / positive
        );
    }
    let outside = ListedForecast::read(Source::from_bytes("own.csv", text)).unwrap();
    let scores = backtest(&["default"]).outside(outside).run(&series).unwrap().scores;
    let qlike = |model| scores.horizons[0].get(model).unwrap().qlike;
    assert_eq!(scores.horizons[0].scored, tested.values().len());
    assert!(qlike("positive") > 1.1 * qlike("all").max(qlike("default")), "{scores}");
}

#[test]
fn a_slot_that_is_always_zero_is_forecast_as_zero_and_leaves_the_others_alone() {
    let series = case("zero_slot");
    for (slot, &last) in forecast(&series, None).slots.iter().zip(series.slice(series.days() - 1..).values())
    {
        let variance = slot.variance;
        assert!(
            if last == 0.0 {
                (variance.forecast, variance.high) == (0.0, 0.0)
            } else {
                variance.low > 0.05 * variance.forecast
            },
            "{slot:?}"
        );
    }
    assert!(
        backtest(&["default", "har-d"]).run(&series).unwrap().scores.horizons[0]
            .models
            .iter()
            .all(|score| score.qlike < 1.0)
    );
}

#[test]
fn a_daily_file_has_one_slot() {
    let series = case("daily_rv");
    assert_eq!(series.slots(), 1);
    assert_near(forecast(&series, None).days[0].volatility.forecast, 0.159, 0.1);
    let scores = backtest(&["default", "har", "harq"]).target(Target::Day).run(&series).unwrap().scores;
    assert_eq!((&*scores.benchmark, scores.risk.len(), &scores.failures[..]), ("har", 0, &[][..]));
    assert!(
        SeriesReader::new()
            .read_realized(Source::from_bytes("prices.csv", "date,close\n2024-01-02,470.1\n2024-01-03,468.3"))
            .is_err()
    );
}

#[test]
fn a_changed_week_is_followed() {
    assert_eq!(forecast(&case("week_changed"), None).rest_of_day.date, date(2026, 2, 27));
}

#[test]
fn values_that_are_no_variances_are_refused_or_doubted() {
    let series = common::market(1, 30, 6);
    let roots =
        RealizedSeries::new(dates(30), 6, series.values().iter().map(|value| 3.0 * value.sqrt()).collect())
            .unwrap();
    assert_eq!(forecast(&roots, None).warning_codes, [WarningCode::ImplausibleScale]);
    let marked = roots.with_column("variance_power", vec![0.5; 180]).unwrap().without_returns();
    assert!(
        Forecaster::fit(&ModelSpec::default(), &marked).unwrap_err().to_string().contains("volatilities")
    );
}

#[test]
fn skipped_days_are_named() {
    let series = common::market(1, 60, 6);
    let fitted = Forecaster::fit(&ModelSpec::default(), &series.slice(..50)).unwrap();
    let warnings = |first: usize, holidays: &[Date]| {
        let mut forecaster = fitted.clone();
        forecaster.update(&series.slice(first..)).unwrap();
        forecaster.forecast(&ForecastOptions::new().holidays(holidays.iter().copied())).unwrap().warnings
    };
    let skipped = &series.dates()[50..57];
    assert!(skipped.iter().all(|date| warnings(57, &[])[0].contains(&date.to_string())));
    assert!(warnings(57, skipped).is_empty() && warnings(50, &[]).is_empty() && warnings(0, &[]).is_empty());
}

#[test]
fn events_are_learned_by_kind_in_the_day_and_in_the_night() {
    let scale = |day: usize, slot: usize| match (day % 10, slot) {
        (1, 5) => 8.0,
        (2, 0) => 10.0,
        _ => 1.0,
    };
    let series = normal_market(602, scale);
    let of_day = |(day, date): (usize, Date)| match day % 10 {
        1 => vec![
            Event::new(date, time(14, 0, 0, 0), "rates"),
            Event::new(date, time(16, 5, 0, 0), "earnings"),
        ],
        3 => vec![Event::new(date, time(12, 0, 0, 0), "speech")],
        _ => Vec::new(),
    };
    let events: Events = dates(610).into_iter().enumerate().flat_map(of_day).collect::<Vec<_>>().into();

    let before = forecast(&series.slice(..601), Some(&events));
    for slot in &before.slots {
        assert_near(slot.variance.forecast, 1e-5 * scale(601, slot.target.slot), 0.25);
    }
    let (hours, total) = (before.days[0].variance, before.days[0].close_to_close.unwrap());
    assert_near(total.forecast - hours.forecast, 3e-5, 0.25);
    assert_eq!((before.events.len(), before.events[0].target.slot), (1, 5));
    let after = &forecast(&series, Some(&events)).days[0];
    assert_near(after.close_to_close.unwrap().forecast, 6e-5 + 3e-4, 0.3);
    assert_near(forecast(&series.slice(..593), Some(&events)).events[0].factor.unwrap(), 1.0, 0.05);

    let new: Events = vec![Event::new(dates(603)[602], None, "election")].into();
    assert_eq!(forecast(&series, Some(&new)).warning_codes, [WarningCode::NewEvent]);
    assert!(
        Forecaster::fit_with_events(&ModelSpec::default(), &common::market(1, 30, 6), Some(&events)).is_err()
    );
}

#[test]
fn the_risk_of_normal_returns_is_the_normal_laws() {
    let series = normal_market(2000, |_, _| 1.0);
    let forecaster = Forecaster::fit(&ModelSpec::default(), &series).unwrap();
    let days = forecaster.forecast(&ForecastOptions::new().ahead(7)).unwrap().days;
    let deviation = 9e-5_f64.sqrt();
    assert_eq!(days.len(), 2);
    for day in days {
        assert_near(day.variance.forecast, 6e-5, 0.1);
        assert_near(day.close_to_close.unwrap().forecast, 9e-5, 0.1);
        let losses =
            [day.value_at_risk, day.expected_shortfall].into_iter().flat_map(|losses| losses.unwrap().both());
        losses
            .zip([1.645, 2.326, 2.063, 2.665])
            .for_each(|(loss, normal)| assert_near(loss, normal * deviation, 0.1));
    }

    let result = backtest(&["default", "har", "harq", "gjr-garch"]).target(Target::Day).run(&series).unwrap();
    for (path, score) in result.paths.models.iter().zip(&result.scores.horizons[0].models) {
        assert_near(path.forecast.iter().sum::<f64>() / 1000.0, 9e-5, 0.1);
        assert_near(score.coverage, 0.9, 0.04);
    }
    assert!(
        result.scores.risk.len() == 8 && result.scores.risk.iter().all(|risk| risk.coverage_p_value > 0.01),
        "{}",
        result.scores
    );

    // The forecaster repeats the backtest.
    let mut forecaster = Forecaster::fit(&ModelSpec::default(), &series.slice(..1000)).unwrap();
    forecaster = Forecaster::from_json(&forecaster.to_json()).unwrap();
    forecaster.update(&series.slice(..1500)).unwrap();
    let (day, path) =
        (&forecaster.forecast(&ForecastOptions::new()).unwrap().days[0], &result.paths.models[0]);
    assert_eq!(
        (day.close_to_close.unwrap().forecast, day.value_at_risk.unwrap()),
        (path.forecast[500], path.value_at_risk[500])
    );
}

#[test]
fn outside_forecasts_are_scored_as_the_models_are() {
    let (series, backtest) = (normal_market(80, |_, _| 1.0), backtest(&["har"]).target(Target::Day));
    let paths = backtest.run(&series).unwrap().paths;
    let row = |(day, date): (usize, &Date)| {
        let (forecast, [at_95, at_99]) =
            (paths.models[0].forecast[day], paths.models[0].value_at_risk[day].both());
        format!("{date},mine,{forecast},{at_95},{at_99}\n")
    };
    let rows: Vec<String> = paths.dates.iter().enumerate().map(row).collect();
    let run = |rows: &[String]| {
        let file =
            Source::from_bytes("mine.csv", format!("date,model,forecast,var95,var99\n{}", rows.concat()));
        backtest
            .clone()
            .outside(ListedForecast::read(file).unwrap())
            .run(&series)
            .map_err(|error| error.to_string())
    };
    let scores = run(&rows).unwrap().scores;
    assert_eq!(
        (scores.horizons[0].models[1].relative, scores.risk[1].quantile_loss),
        (Some(1.0), scores.risk[0].quantile_loss)
    );
    assert!(run(&rows[1..]).unwrap_err().contains(&format!("no forecast for {}", paths.dates[0])));
    assert!(run(&[&rows[..], &rows[..1]].concat()).unwrap_err().contains("twice"));
}

#[test]
fn a_daily_series_learns_the_day_after_an_event() {
    let slots = normal_market(1001, |day, _| if day % 10 == 1 { 6.0 } else { 1.0 });
    let series =
        RealizedSeries::new(dates(1001), 1, slots.values().chunks(6).map(|day| day.iter().sum()).collect())
            .unwrap();
    let events: Vec<Event> = dates(1001)
        .into_iter()
        .step_by(10)
        .map(|date| Event::new(date, time(16, 30, 0, 0), "earnings"))
        .collect();
    assert_near(forecast(&series, Some(&events.into())).days[0].variance.forecast, 3.6e-4, 0.25);
}

#[test]
fn a_split_leaves_the_losses_in_order_and_values_that_hold_the_night_have_none() {
    let series = normal_market(90, |_, _| 1.0);
    let shortfall = |series: &RealizedSeries| forecast(series, None).days[0].expected_shortfall;
    let mut nights = series.overnight().unwrap().to_vec();
    nights[300] = 0.25_f64.ln();
    let (clean, split) =
        (shortfall(&series).unwrap(), shortfall(&series.clone().with_overnight(nights).unwrap()).unwrap());
    assert!(split.at_95 < split.at_99 && split.at_95 < 2.0 * clean.at_95, "{split:?} against {clean:?}");
    assert_eq!(shortfall(&series.with_column("night_included", vec![1.0; 540]).unwrap()), None);
}
