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

/// The summary of a file of `bars/`, and the forecast from its series.
fn measured_and_forecast(arguments: &str, market: &str) -> (Value, Value) {
    let arguments = format!("../bars/{arguments} --market {market} --returns");
    let mut command = Command::new(env!("CARGO_BIN_EXE_sslcarma"));
    let series = command.current_dir(format!("{CASES}/markets")).arg("rv").args(arguments.split_whitespace());
    let series = String::from_utf8(series.output().unwrap().stdout).unwrap();
    (rv(&arguments), json(&format!("forecast - --market {market}"), &series))
}

#[track_caller]
fn assert_percent(share: &Value, percent: f64, within: f64) {
    assert!((100.0 * share.as_f64().unwrap() - percent).abs() < within, "{share} is not {percent}%");
}

#[test]
fn faulty_bars_get_a_warning_and_its_remedy_gives_the_forecast_of_the_clean_ones() {
    let (found, clean) = measured_and_forecast("clean_bars.csv", "nyse");
    assert_eq!(found["summary"]["warnings"], serde_json::json!([]));
    assert_percent(&clean["days"][0]["value_at_risk"]["99"], 3.45, 0.01);
    for (file, code, says, remedy, within) in [
        (
            "adjusted_open.csv",
            "inconsistent-bars",
            "outside the range",
            "--columns open=none,high=none,low=none",
            1.5,
        ),
        ("bad_wick.csv", "suspect-prints", "88.84", "--drop-suspect", 0.1),
        ("one_day_shifted.csv", "day-shifted", "2024-10-21", "--complete-days", 0.5),
    ] {
        let advice = warning(&measured_and_forecast(file, "nyse").0, code);
        assert!(advice.contains(says) && advice.contains(remedy), "{advice}");
        let (_, forecast) = measured_and_forecast(&format!("{file} {remedy}"), "nyse");
        assert_percent(&forecast["rest_of_day"]["volatility"]["forecast"], 20.3, within);
    }
    let (found, forecast) = measured_and_forecast("running_slot.csv", "nyse");
    assert!(warning(&found, "unfinished-slot").contains("12:30-13:00 of 2024-11-07"));
    assert_percent(&forecast["rest_of_day"]["volatility"]["forecast"], 19.5, 0.1);
}

#[test]
fn bars_of_so_many_trades_are_ticks() {
    let found = rv("../bars/tick_bars.csv --market nyse --returns");
    let closes = rv("../bars/tick_bars.csv --market nyse --returns --columns open=none");
    assert!(found["summary"]["bar"]["value"] == "ticks" && found["rv"] == closes["rv"]);
}

#[test]
fn vendors_marks_and_times_are_read() {
    let total = |file: &str| numbers(&rv(&format!("../bars/{file} --market nyse"))["rv"]).iter().sum::<f64>();
    assert!((total("databento_null.csv") / 1.0007e-4 - 1.0).abs() < 1e-4);

    // A trade each minute from 09:30:30, so every fifth one ends a return interval.
    let text = fs::read_to_string(format!("{CASES}/bars/daily_taq_20240306.txt")).unwrap();
    let prices: Vec<f64> = text.lines().filter_map(|line| line.split('|').nth(5)?.parse().ok()).collect();
    let grid: Vec<f64> = prices[..1].iter().chain(prices.iter().skip(4).step_by(5)).copied().collect();
    let squares: f64 = grid.windows(2).map(|pair| (pair[1] / pair[0]).ln().powi(2)).sum();
    assert!((total("daily_taq_20240306.txt") / squares - 1.0).abs() < 1e-9);
}

#[test]
fn a_bonus_issue_is_reported_and_removed_by_a_list_of_actions() {
    let flags = "bonus_issue.csv --every 15m --stamp start";
    let codes = |found: &Value| found["summary"]["warning_codes"].as_array().unwrap().clone();
    assert!(codes(&measured_and_forecast(flags, "nyse").0).contains(&"possible-split".into()));
    let (found, forecast) =
        measured_and_forecast(&format!("{flags} --actions ../bars/bonus_actions.csv"), "nyse");
    assert!(!codes(&found).contains(&"possible-split".into()));
    assert_percent(&forecast["days"][0]["value_at_risk"]["99"], 2.60, 0.02);
}

#[test]
fn nobody_is_told_to_drop_days_that_are_locked_at_a_limit() {
    let flags = "../bars/limit_down.csv --market shanghai --stamp end --returns";
    assert!(!warning(&rv(flags), "locked-days").contains("--drop-stale"));
    let advice = warning(&rv(&format!("{flags} --drop-stale")), "ends-early");
    assert!(advice.contains("go on to 2024-12-19 and move by -27.1%"), "{advice}");
}

#[test]
fn the_jumps_command_lists_a_jump_and_its_slots_variation() {
    let text = fs::read_to_string(format!("{CASES}/bars/clean_bars.csv")).unwrap();
    let shifted = |line: &str| {
        let (time, close) = (&line[..16], line.rsplit(',').next().unwrap().parse::<f64>().unwrap());
        format!("{time},{}\n", if time >= "2024-10-21 11:10" { 1.02 * close } else { close })
    };
    let prices = "time,close\n".to_owned() + &text.lines().skip(1).map(shifted).collect::<String>();
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_sslcarma"));
    command
        .current_dir(folder.path())
        .args("jumps - --market nyse --level 0.001 --slots slots.csv".split(' '));
    let listed = String::from_utf8(command.write_stdin(prices.clone()).output().unwrap().stdout).unwrap();
    assert!(listed.starts_with("date,time,return,statistic\n2024-10-21,11:15:00,"), "{listed}");

    let found = json("jumps - --market nyse --level 0.001", &prices);
    let square = found["jumps"][0]["return"].as_f64().unwrap().powi(2);
    assert_eq!(found["jump_rate"][3], 1.0 / 36.0);
    let slots = fs::read_to_string(folder.path().join("slots.csv")).unwrap();
    let row = slots.lines().find(|row| row.starts_with("2024-10-21,4,11:00,11:30,")).unwrap();
    assert!(row.ends_with(&format!(",{square:e}")), "{row}");
}
