//! `sslcarma backtest`, `forecast` and `compare`, end to end.

#[path = "forecasting/books.rs"]
mod books;
#[path = "forecasting/daily.rs"]
mod daily;

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use jiff::ToSpan;
use serde_json::Value;
use tempfile::TempDir;

const HEADER: &str = "date,slot,start,end,rv\n";
const SLOTS: usize = 4;

struct Desk(TempDir);

struct Outcome {
    succeeded: bool,
    out: String,
    err: String,
}

/// Weekdays from Monday 2024-01-01, with one empty slot on day 30.
fn rows(days: usize) -> Vec<String> {
    let dates =
        jiff::civil::date(2024, 1, 1).series(1.day()).filter(|day| day.weekday().to_monday_one_offset() < 6);
    let slots = dates.take(days).flat_map(|date| (0..SLOTS).map(move |slot| (date, slot)));
    let row = |(n, (date, slot)): (usize, (jiff::civil::Date, usize))| {
        let value =
            [4e-6, 2e-6, 1e-6, 2e-6][slot] * ((n as f64 / 9.0).sin() + 0.6 * ((n * n) as f64).sin()).exp();
        let cell = if n == 121 { String::new() } else { format!("{value:e}") };
        format!("{date},{},{}:00,{}:00,{cell}\n", slot + 1, slot + 10, slot + 11)
    };
    slots.enumerate().map(row).collect()
}

impl Desk {
    /// A folder with 45 days in `rv.csv`.
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("rv.csv", &rows(45));
        desk
    }

    fn write(&self, name: &str, rows: &[String]) {
        fs::write(self.0.path().join(name), format!("{HEADER}{}", rows.concat())).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn run(&self, line: &str) -> Outcome {
        let output =
            cargo_bin_cmd!("sslcarma").current_dir(self.0.path()).args(line.split(' ')).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome { succeeded: output.status.success(), out: text(output.stdout), err: text(output.stderr) }
    }

    fn ok(&self, line: &str) -> String {
        let outcome = self.run(line);
        assert!(outcome.succeeded, "{line}: {}", outcome.err);
        outcome.out
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{line} --json"))).unwrap()
    }
}

#[test]
fn the_forecasts_file_reproduces_the_table() {
    let desk = Desk::new();
    let scores =
        desk.json("backtest rv.csv --train 0.5 --refit never --models default,har-d --forecasts f.csv");
    let file = desk.read("f.csv");
    let rows: Vec<Vec<&str>> = file.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0], ["date", "slot", "model", "forecast", "actual"]);
    assert_eq!((rows.len(), &rows[1][..3]), (1 + 2 * 23 * SLOTS, &["2024-01-31", "1", "default"][..]));

    for (index, model) in ["default", "har-d"].into_iter().enumerate() {
        let present = rows.iter().filter(|row| row[2] == model && !row[4].is_empty());
        let ratios = present.map(|row| row[4].parse::<f64>().unwrap() / row[3].parse::<f64>().unwrap());
        let qlike = ratios.map(|ratio| ratio - ratio.ln() - 1.0).sum::<f64>() / 91.0;
        assert!(
            (scores["horizons"][0]["models"][index]["qlike"].as_f64().unwrap() / qlike - 1.0).abs() < 1e-12
        );
    }
}

#[test]
fn the_table_reads_well() {
    insta::assert_snapshot!(
        Desk::new().ok("backtest rv.csv --models har-d,seasonal-mean --refit 10 --window rolling")
    );
}

#[test]
fn all_models_run_by_default_on_any_number_of_threads() {
    let desk = Desk::new();
    let scores = desk.json("backtest rv.csv --refit 12 --ahead 1,4 --threads 1");
    assert_eq!(scores["horizons"][1]["models"].as_array().unwrap().len(), 8);
    assert_eq!(scores, desk.json("backtest rv.csv --refit 12 --ahead 1,4 --threads 3"));
}

#[test]
fn one_bad_file_does_not_lose_the_others() {
    let desk = Desk::new();
    desk.write("=sum.csv", &rows(50));
    desk.write("short.csv", &rows(2));
    let outcome =
        desk.run("backtest rv.csv short.csv absent.csv =sum.csv --models har-d --ahead 2 --forecasts f.csv");
    assert!(!outcome.succeeded && outcome.err.contains("short.csv") && outcome.err.contains("absent.csv"));
    assert_eq!(outcome.out.lines().filter(|line| line.contains(".csv  ")).count(), 2, "{}", outcome.out);
    let file = desk.read("f.csv");
    assert!(file.starts_with("date,slot,model,forecast,actual,ahead,series\n2024-01-31,2,har-d,"), "{file}");
    assert!(file.ends_with(",2,'=sum.csv\n"));
}

#[test]
fn a_forecast_reads_well() {
    let desk = Desk::new();
    desk.write("rv.csv", &rows(45)[..178]);
    let outcome = desk.run("forecast rv.csv --model har-d --ahead 3");
    insta::assert_snapshot!(outcome.err + &outcome.out);
}

#[test]
fn a_saved_forecaster_takes_in_new_slots() {
    let desk = Desk::new();
    desk.write("early.csv", &rows(22));
    desk.write("new.csv", &rows(23)[88..90]);
    let first = desk.json("forecast early.csv --save state.json");
    assert_eq!(first, desk.json("forecast --load state.json"));
    let next = desk.json("forecast new.csv --load state.json --save state.json --ahead 1");
    assert_eq!(next, desk.json("forecast --load state.json --ahead 1"));

    desk.ok("backtest rv.csv --models default --forecasts f.csv");
    let expected =
        format!("2024-01-31,3,default,{:e},", next["slots"][0]["variance"]["forecast"].as_f64().unwrap());
    assert!(desk.read("f.csv").contains(&expected), "{expected}");
    assert_eq!(next["slots"][0]["start"], "2024-01-31T12:00:00");
    assert_eq!(desk.json("forecast --load state.json --end-day")["slots"][0]["date"], "2024-02-01");
}

#[test]
fn compare_gives_both_models_errors() {
    let desk = Desk::new();
    let comparison = desk.json("compare rv.csv --lengths 2,1,1 --predictions p.csv");
    let file = desk.read("p.csv");
    for (column, model) in [(4, "sslcarma"), (5, "carma")] {
        let error = |line: &str| {
            let cells: Vec<&str> = line.split(',').collect();
            Some((cells[2].parse::<f64>().ok()? - cells[column].parse::<f64>().ok()?).abs())
        };
        let errors = || file.lines().filter_map(error);
        let (mae, sse) = (errors().sum::<f64>() / 179.0, errors().map(|error| error * error).sum::<f64>());
        assert!((comparison[model]["mae"].as_f64().unwrap() / mae - 1.0).abs() < 1e-12);
        assert!((comparison[model]["sse"].as_f64().unwrap() / sse - 1.0).abs() < 1e-12);
    }
    let table = desk.ok("compare rv.csv");
    assert!(["a1", "b0", "lambda3", "mean absolute error"].iter().all(|row| table.contains(row)), "{table}");
}

#[test]
fn bad_input_gets_one_message_and_loses_nothing() {
    let desk = Desk::new();
    let before = desk.read("rv.csv");
    for (line, expected) in [
        ("backtest rv.csv --models garch", "choose from default"),
        ("backtest rv.csv --train 1.5", "between 0 and 1"),
        ("backtest rv.csv --train 45", "leaves none to test"),
        ("backtest rv.csv --refit weekly", "give never, or days"),
        ("backtest rv.csv --forecasts ./rv.csv", "would replace the input"),
        ("forecast rv.csv --ahead 10001", "1 to 10000"),
        ("forecast rv.csv --level 95", "such as 0.9"),
        ("forecast rv.csv --save rv.csv", "would replace the input"),
        ("forecast --load rv.csv", "not a saved forecaster"),
        ("compare rv.csv --lengths 10,2,1", "add up to 13, but a day has 4"),
        ("compare rv.csv --order 1,1", "p above q"),
    ] {
        let outcome = desk.run(line);
        assert!(
            !outcome.succeeded && outcome.out.is_empty() && outcome.err.contains(expected),
            "{line}: {}",
            outcome.err
        );
    }
    assert_eq!(desk.read("rv.csv"), before);
}
