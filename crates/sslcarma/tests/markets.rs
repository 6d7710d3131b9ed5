//! What real markets do: each gets its right answer, or a warning whose remedy works.

use std::fs;

use assert_cmd::Command;
use serde_json::Value;

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases");

fn json(arguments: &str, stdin: &str) -> Value {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sslcarma"));
    let output =
        command.current_dir(format!("{CASES}/markets")).args(arguments.split_whitespace()).arg("--json");
    let output = output.write_stdin(stdin).output().unwrap();
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn rv(arguments: &str) -> Value {
    json(&format!("rv {arguments}"), "")
}

/// The one warning, which must have this code.
#[track_caller]
fn warning(found: &Value, code: &str) -> String {
    assert_eq!(
        found["summary"]["warning_codes"],
        serde_json::json!([code]),
        "{}",
        found["summary"]["warnings"]
    );
    found["summary"]["warnings"][0].as_str().unwrap().to_owned()
}

/// The result of following the advice after "pass", which must raise no warning.
#[track_caller]
fn remedied(arguments: &str, code: &str) -> Value {
    let advice = warning(&rv(arguments), code);
    let flags = advice.rsplit("pass ").next().unwrap().split(" to ").next().unwrap();
    let found = rv(&format!("{arguments} {flags}"));
    assert_eq!(found["summary"]["warnings"], serde_json::json!([]), "{flags}");
    found
}

fn numbers(table: &Value) -> Vec<f64> {
    table
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|day| day.as_array().unwrap())
        .filter_map(Value::as_f64)
        .collect()
}

#[test]
fn a_roll_is_reported_and_removed_by_a_flag_or_a_column_of_contracts() {
    let hours = "--session 18:00-17:00 --tz America/New_York";
    let expected = numbers(&rv(&format!("futures_roll_adjusted.csv {hours}"))["rv"]);
    let text = fs::read_to_string(format!("{CASES}/markets/futures_roll.csv")).unwrap();
    let adjusted = fs::read_to_string(format!("{CASES}/markets/futures_roll_adjusted.csv")).unwrap();
    let with_column = |name: &str| {
        let label =
            |(row, other): (&str, &str)| format!("{row},{}\n", if row == other { "ESH4" } else { "ESM4" });
        text.lines().zip(adjusted.lines()).map(label).collect::<String>().replacen("ESH4", name, 1)
    };
    for found in [
        remedied(&format!("futures_roll.csv {hours}"), "possible-roll"),
        json(&format!("rv - {hours}"), &with_column("contract")),
        json(&format!("rv - {hours} --adjust-rolls"), &with_column("symbol")),
    ] {
        // The two files round their prices to cents on different scales.
        let found = numbers(&found["rv"]);
        assert!(
            found.len() == expected.len()
                && found.iter().zip(&expected).all(|(x, y)| (x / y - 1.0).abs() < 0.05)
        );
    }
}

#[test]
fn a_halt_is_reported_and_the_days_returns_add_up() {
    let found = rv("halt.csv --market nyse --returns");
    assert!(warning(&found, "halt").contains("2024-02-12"));
    let day =
        |column: &str| found[column][1].as_array().unwrap().iter().filter_map(Value::as_f64).sum::<f64>();
    assert!(
        (day("return") + day("overnight") + 0.219).abs() < 1e-3,
        "{} {}",
        day("return"),
        day("overnight")
    );
}

#[test]
fn thin_trading_gets_an_interval_that_works() {
    let found = remedied("sparse_trades.csv --market nyse --bar 1m", "thin-trading");
    let yearly =
        numbers(&found["rv"]).iter().sum::<f64>() / found["dates"].as_array().unwrap().len() as f64 * 252.0;
    assert!((0.175..0.205).contains(&yearly.sqrt()), "{}", yearly.sqrt());
}

#[test]
fn negative_prices_are_reported() {
    let found = rv("negative_prices.csv --market nyse");
    assert!(found["summary"]["warnings"][0].as_str().unwrap().ends_with("--to 2024-02-11"));
    assert_eq!(found["summary"]["warning_codes"][0], "negative-prices");
}

#[test]
fn changed_hours_are_named() {
    for flags in ["", "--market tokyo"] {
        let advice = warning(&rv(&format!("hours_changed.csv {flags}")), "hours-changed");
        assert!(
            advice.contains("on 2024-11-05: the market closes at 15:30 from then on, and at 15:00 before"),
            "{advice}"
        );
        for part in advice.split("with ").skip(1) {
            let summary =
                &rv(&format!("hours_changed.csv {flags} {}", part.trim_end_matches(" and ")))["summary"];
            assert!(
                summary["missing_slots"] == 0 && summary["warnings"] == serde_json::json!([]),
                "{summary}"
            );
        }
    }
}

#[test]
fn a_closing_auction_is_reported_and_included() {
    let flags = "closing_auction.csv --market tokyo --stamp start";
    assert!(rv(flags)["summary"]["warnings"][0].as_str().unwrap().contains("pass --closing-auction"));
    let found = rv(&format!("{flags} --closing-auction"));
    assert!((found["rv"][0][10].as_f64().unwrap() / 9.9e-5 - 1.0).abs() < 0.2, "{}", found["rv"][0][10]);
}

#[test]
fn a_currency_file_on_another_clock_is_told_which() {
    for (file, zone) in [("fx_server_clock.csv", "NY+7"), ("fx_fixed_est.csv", "UTC-05:00")] {
        assert!(warning(&rv(&format!("{file} --market fx")), "hours-misfit").ends_with(zone));
        assert_eq!(
            remedied(&format!("{file} --market fx"), "hours-misfit")["dates"].as_array().unwrap().len(),
            10
        );
    }
}

#[test]
fn a_weekday_may_follow_the_date() {
    for file in ["weekday_en.csv", "weekday_zh.csv"] {
        let found = rv(&format!("{file} --session 09:25-09:55 --stamp end"));
        assert_eq!(found["dates"], serde_json::json!(["2024-01-15", "2024-01-16", "2024-01-17"]));
    }
}

#[test]
fn a_forecast_passes_over_a_holiday_and_stops_at_an_early_close() {
    let days = ["18", "19", "20", "21", "22", "25", "26", "27"];
    let row = |n: usize| format!("2024-11-{},{},{}e-6\n", days[n / 13], n % 13 + 1, 1 + n * n % 7);
    let series = "date,slot,rv\n".to_owned() + &(0..13 * days.len()).map(row).collect::<String>();
    let found = json("forecast - --market nyse --ahead 8", &series);
    assert!(
        found["rest_of_day"]["date"] == "2024-11-29" && found["rest_of_day"]["last_slot"] == 7,
        "{found}"
    );
    assert!(found["slots"][7]["date"] == "2024-12-02" && found["slots"][7]["slot"] == 1, "{found}");

    let unknown = json("forecast - --market nyse", &series.replace("2024-", "1996-"));
    assert!(unknown["warning_codes"].as_array().unwrap().contains(&"calendar-unknown".into()));
}
