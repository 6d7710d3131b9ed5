//! A desk that updates a saved forecaster every day, on the files of `tests/cases/daily`.

use std::fs;

use serde_json::Value;

use crate::Desk;

const TESTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests");
const HOURS: &str = "--market nyse --every 15m --stamp start --returns";

/// A folder with the cases, and `saved.json` from the history up to 26 November.
fn desk() -> Desk {
    let desk = Desk(tempfile::tempdir().unwrap());
    for file in fs::read_dir(format!("{TESTS}/cases/daily")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), desk.0.path().join(file.file_name())).unwrap();
    }
    desk.ok(&format!("rv history.csv.gz {HOURS} --out history.csv"));
    desk.ok("forecast history.csv --market nyse --save saved.json");
    desk
}

/// The next day's 99% value at risk in percent, and the codes of the warnings.
fn risk(forecast: &Value) -> (String, Vec<&str>) {
    let codes = forecast["warning_codes"].as_array().unwrap().iter().map(|code| code.as_str().unwrap());
    (format!("{:.2}", 100.0 * forecast["days"][0]["value_at_risk"]["99"].as_f64().unwrap()), codes.collect())
}

#[test]
fn a_file_of_one_day_keeps_its_night_and_the_calendar() {
    let desk = desk();
    desk.ok(&format!("rv gap_day.csv.gz {HOURS} --out day.csv"));
    desk.ok(&format!("rv history.csv.gz gap_day.csv.gz {HOURS} --out whole.csv"));
    for file in ["day.csv", "whole.csv"] {
        let forecast = desk.json(&format!("forecast {file} --load saved.json"));
        assert_eq!(
            (risk(&forecast), &forecast["days"][0]["date"]),
            (("5.66".into(), vec![]), &"2024-11-29".into())
        );
    }
    assert!(desk.run("forecast day.csv --load saved.json").err.contains("last price: -10.62%"));
}

#[test]
fn a_series_that_lacks_a_markets_holidays_is_not_forecast_on_one() {
    let desk = desk();
    desk.ok(&format!("rv history.csv.gz gap_day.csv.gz {HOURS} --out whole.csv"));
    let forecast = desk.json("forecast whole.csv");
    assert_eq!(
        (risk(&forecast).1, &forecast["days"][0]["date"]),
        (vec!["calendar-inferred"], &"2024-11-29".into())
    );
    assert!(risk(&desk.json("forecast history.csv")).1.is_empty());
}

#[test]
fn another_instrument_is_refused_however_much_of_it_is_given() {
    let desk = desk();
    for from in ["2024-04-01", "2024-11-20", "2024-11-26", "2024-11-27"] {
        desk.ok(&format!("rv other_ticker.csv.gz {HOURS} --from {from} --out other.csv"));
        let outcome = desk.run("forecast other.csv --load saved.json --save saved.json");
        assert!(!outcome.succeeded && outcome.err.contains("does not continue"), "{from}: {}", outcome.err);
    }
}

#[test]
fn a_corrected_close_is_taken_in() {
    let desk = desk();
    desk.ok(&format!("rv history_bad_close.csv.gz {HOURS} --out bad.csv"));
    assert_eq!(risk(&desk.json("forecast bad.csv --market nyse --save bad.json")).0, "8.63");
    let revised = risk(&desk.json("forecast history.csv --load bad.json")).0;
    assert!((revised.parse::<f64>().unwrap() - 3.20).abs() < 0.1, "{revised}");
    assert!(desk.run("forecast history.csv --load bad.json").err.contains("revisions of 2024-11-26"));
}

#[test]
fn months_are_not_annualised_as_days() {
    let desk = desk();
    let refusal = desk.run("forecast monthly_rv.csv");
    assert!(!refusal.succeeded && refusal.err.contains("about 12, as the days per year"), "{}", refusal.err);
    let forecast = desk.json("forecast monthly_rv.csv --days-per-year 12");
    assert!((forecast["days"][0]["volatility"]["forecast"].as_f64().unwrap() - 0.167).abs() < 0.005);
    assert_eq!(forecast["warning_codes"], serde_json::json!(["sparse-dates"]));
}

#[test]
fn a_released_forecaster_says_what_it_lacks() {
    let desk = Desk(tempfile::tempdir().unwrap());
    for name in ["forecaster-adaptive.json", "later.csv"] {
        fs::copy(format!("{TESTS}/released/0.1.0/files/{name}"), desk.0.path().join(name)).unwrap();
    }
    let update = |file: &str| {
        desk.run(&format!("forecast {file} --load forecaster-adaptive.json --save next.json")).err
    };
    assert!(update("later.csv").contains("saved without its days, its last price and its calendar"));
    assert!(!desk.run("forecast later.csv --load next.json").err.contains("warning"));

    desk.ok("simulate --prices --periods 61 --seed 4 --out prices.csv");
    let prices = desk.read("prices.csv");
    let day: Vec<&str> =
        prices.lines().filter(|line| line.starts_with("time") || line.starts_with("2024-03-26")).collect();
    fs::write(desk.0.path().join("prices.csv"), day.join("\n")).unwrap();
    desk.ok("rv prices.csv --market nyse --window 130m --returns --out day.csv");
    assert!(update("day.csv").contains("the night before 2024-03-26 is not known"));
}
