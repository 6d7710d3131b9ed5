//! A forecaster that is fed day by day, with revisions, ends where one that is fed the whole series does.

use jiff::civil::Date;
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rv_data::{Event, Events, RealizedSeries};
use rv_forecast::{Forecast, ForecastOptions, Forecaster, WarningCode};

use crate::{common, config};

const SLOTS: usize = 3;
const FITTED: usize = 24;
const DAYS: usize = 44;

/// A day's open, and the price after each of the two returns of each slot.
#[derive(Clone)]
struct Day {
    date: Date,
    prices: Vec<f64>,
}

fn days(seed: u64) -> Vec<Day> {
    let (market, mut random, mut price) =
        (common::market(seed, DAYS, SLOTS), Pcg64::seed_from_u64(seed), 50.0);
    let day = |(&date, variances): (&Date, &[f64])| {
        let steps = (0..=2 * SLOTS).map(|step| 5.0 * variances[step.saturating_sub(1) / 2].sqrt());
        let walk = |size: f64| {
            price *= random.random_range(-size..size).exp();
            price
        };
        Day { date, prices: steps.map(walk).collect() }
    };
    market.dates().iter().zip(market.values().chunks(SLOTS)).map(day).collect()
}

/// What measuring these days alone gives, so that the first has no night.
fn measure(days: &[Day]) -> RealizedSeries {
    let each = |of: &dyn Fn(usize, usize, &[f64]) -> f64| -> Vec<f64> {
        let slot = |index: usize| (index / SLOTS, index % SLOTS);
        (0..days.len() * SLOTS)
            .map(slot)
            .map(|(day, slot)| of(day, slot, &days[day].prices[2 * slot..][..3]))
            .collect()
    };
    let values = each(&|_, _, x| (x[1] / x[0]).ln().powi(2) + (x[2] / x[1]).ln().powi(2));
    let night = |day: usize, slot: usize, x: &[f64]| match (day, slot) {
        (1.., 0) => (x[0] / days[day - 1].prices[2 * SLOTS]).ln(),
        _ => f64::NAN,
    };
    let series = RealizedSeries::new(days.iter().map(|day| day.date).collect(), SLOTS, values).unwrap();
    let series = series.with_returns(each(&|_, _, x| (x[2] / x[0]).ln())).unwrap();
    series.with_overnight(each(&night)).unwrap().with_column("last_price", each(&|_, _, x| x[2])).unwrap()
}

fn scaled(days: &[Day], factor: f64) -> Vec<Day> {
    days.iter()
        .map(|day| Day { prices: day.prices.iter().map(|price| price * factor).collect(), ..*day })
        .collect()
}

fn forecast(forecaster: &Forecaster) -> Forecast {
    forecaster.forecast(&ForecastOptions::new().ahead(2 * SLOTS)).unwrap()
}

#[track_caller]
fn assert_same(found: &Forecaster, expected: &Forecaster) {
    let numbers = |forecast: Forecast| -> Vec<f64> {
        let slots = forecast.slots.iter().flat_map(|slot| [slot.variance.forecast, slot.variance.high]);
        let days =
            forecast.days.iter().flat_map(|day| [day.volatility.low, day.expected_shortfall.unwrap().at_99]);
        slots.chain(days).collect()
    };
    assert_eq!((found.origin(), forecast(found).warnings), (expected.origin(), forecast(expected).warnings));
    for (x, y) in numbers(forecast(found)).into_iter().zip(numbers(forecast(expected))) {
        assert!((x / y - 1.0).abs() < 1e-9, "{x:e} against {y:e}");
    }
}

fn fitted(days: &[Day]) -> Forecaster {
    Forecaster::fit(&"score".parse().unwrap(), &measure(&days[..FITTED])).unwrap()
}

proptest! {
    #![proptest_config(config(24))]

    /// A day first comes right, with one wrong price, or not at all. Up to nine days later it comes again: alone, with
    /// the days since, or with the whole history.
    #[test]
    fn day_by_day_with_revisions_equals_the_whole_series(
        seed: u64,
        model in prop::sample::select(vec!["default", "score", "har-d", "component", "carma", "seasonal-mean"]),
        has_events: bool,
        plans in prop::collection::vec((0..6, 0..=2 * SLOTS, 0..10_usize, 0..3_usize), DAYS),
    ) {
        let right = days(seed);
        let events: Vec<Event> = right.iter().step_by(4).map(|day| Event::new(day.date, None, "news")).collect();
        let events = has_events.then(|| Events::from(events));
        let mut whole = Forecaster::fit_with_events(&model.parse().unwrap(), &measure(&right[..FITTED]), events.as_ref()).unwrap();
        let (mut daily, mut vendor, mut due) = (whole.clone(), right.clone(), Vec::new());
        whole.update(&measure(&right)).unwrap();

        for (today, &(fault, place, delay, span)) in plans.iter().enumerate().skip(FITTED) {
            if fault < 3 {
                vendor[today].prices[place] *= 1.02;
                due.push(((today + delay).min(DAYS - 1), today, span));
            }
            if fault != 0 {
                daily.update(&measure(&vendor[today..=today])).unwrap();
            }
            for &(_, day, span) in due.iter().filter(|revision| revision.0 == today) {
                vendor[day] = right[day].clone();
                daily.update(&measure(&vendor[[day..=day, day..=today, 0..=today][span].clone()])).unwrap();
            }
            daily = Forecaster::from_json(&daily.to_json()).unwrap();
        }
        assert_same(&daily, &whole);
    }
}

#[test]
fn the_tenth_day_back_is_revised_and_the_eleventh_is_named() {
    let right = days(1);
    for (back, is_taken) in [(10, true), (11, false)] {
        let (mut forecaster, mut expected, mut wrong) = (fitted(&right), fitted(&right), right.clone());
        wrong[DAYS - back].prices[3] *= 1.02;
        forecaster.update(&measure(&wrong)).unwrap();
        let (update, date) = (forecaster.take_in(&measure(&right)).unwrap(), right[DAYS - back].date);
        assert_eq!(update.revised, Vec::from_iter(is_taken.then_some(date)));
        if is_taken {
            expected.update(&measure(&right)).unwrap();
            assert_same(&forecaster, &expected);
        } else {
            assert_eq!(forecast(&forecaster).warning_codes, [WarningCode::RevisionIgnored]);
            assert!(forecast(&forecaster).warnings[0].contains(&date.to_string()));
        }
    }
}

#[test]
fn a_history_that_the_vendor_rescaled_is_no_revision_and_sets_the_last_price() {
    let right = days(2);
    let (mut forecaster, mut expected, halved) = (fitted(&right), fitted(&right), scaled(&right, 0.5));
    assert!(
        forecaster
            .update(&measure(&halved[FITTED..=FITTED]))
            .unwrap_err()
            .to_string()
            .contains("does not continue")
    );
    assert!(forecaster.take_in(&measure(&halved[FITTED - 1..=FITTED])).unwrap().revised.is_empty());
    forecaster.update(&measure(&halved[FITTED + 1..])).unwrap();
    expected.update(&measure(&right)).unwrap();
    assert_same(&forecaster, &expected);
}

#[test]
fn each_doubt_about_an_update_stays_until_the_next() {
    let right = days(3);
    let next = measure(&right[FITTED..=FITTED]);
    let with_values = |dates: &[Day], values| {
        RealizedSeries::new(dates.iter().map(|day| day.date).collect(), SLOTS, values).unwrap()
    };
    let percentages =
        with_values(&right[FITTED..=FITTED], next.values().iter().map(|value| value * 1e4).collect());
    for (series, codes) in [
        (measure(&scaled(&right[FITTED..=FITTED], 0.75)), &[WarningCode::HistoryBreak][..]),
        (next.without_returns(), &[WarningCode::NightLost]),
        (percentages, &[WarningCode::HistoryBreak, WarningCode::NightLost]),
        (with_values(&right[FITTED..=FITTED], vec![f64::NAN; SLOTS]), &[WarningCode::EarlyOrigin]),
    ] {
        let mut forecaster = fitted(&right);
        forecaster.update(&series).unwrap();
        assert!(
            forecast(&Forecaster::from_json(&forecaster.to_json()).unwrap()).warning_codes.starts_with(codes),
            "{codes:?}"
        );
        forecaster.update(&measure(&right)).unwrap();
        let mut expected = fitted(&right);
        expected.update(&measure(&right)).unwrap();
        assert_same(&forecaster, &expected);
    }
}

#[test]
fn a_change_to_the_journal_is_refused_like_any_other() {
    let mut file: serde_json::Value = serde_json::from_str(&fitted(&days(4)).to_json()).unwrap();
    file["state"]["inputs"]["journal"]["days"][0]["rows"][0][0] = 1.0.into();
    assert!(Forecaster::from_json(&file.to_string()).unwrap_err().to_string().contains("was changed"));

    // Without the later keys it is a file as the first release wrote them.
    let state = file["state"].as_object_mut().unwrap();
    assert!(state.remove("inputs").is_some() && state.remove("whole_checksum").is_some());
    assert!(state.remove("past").is_some());
    assert_same(&Forecaster::from_json(&file.to_string()).unwrap(), &fitted(&days(4)));
}
