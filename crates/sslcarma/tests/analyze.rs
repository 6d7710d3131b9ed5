//! `simulate --prices` and `analyze`, end to end.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use rv_data::SeriesReader;
use rv_forecast::{Backtest, CarmaSettings, ForecastOptions, Forecaster, ModelSpec, compare};
use serde_json::Value;
use tempfile::TempDir;

/// A folder with so many days of synthetic prices in `prices.csv`.
struct Folder(TempDir);

impl Folder {
    fn new(days: usize) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.run(&format!("simulate --prices --periods {days} --seed 1 --out prices.csv"));
        folder
    }

    fn command(&self, arguments: &str) -> Assert {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sslcarma"));
        command.current_dir(self.0.path()).args(arguments.split(' ')).assert()
    }

    fn run(&self, arguments: &str) -> String {
        String::from_utf8(self.command(arguments).success().get_output().stdout.clone()).unwrap()
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }
}

#[test]
fn one_command_takes_prices_to_a_report() {
    let folder = Folder::new(40);
    let printed = folder.run("analyze prices.csv --market nyse --out out.html");
    assert!(printed.contains("synthetic") && printed.contains("All of 2024-02-27"), "{printed}");
    let html = folder.read("out.html");
    for part in ["Synthetic data.", "Tue 27 Feb 2024", "Verdict", "Figure 2.", "Table 3.", "Figure 5."] {
        assert!(html.contains(part), "{part}");
    }
    assert!(!html.contains(r#"class="absent""#));
}

#[test]
fn the_report_agrees_with_the_steps_taken_one_by_one() {
    let folder = Folder::new(40);
    let analysis = folder.json("analyze prices.csv --market nyse --lengths 1,10,2 --models har-d");
    folder.run("rv prices.csv --market nyse --returns --out rv.csv");
    let series = SeriesReader::new().read_realized(folder.0.path().join("rv.csv")).unwrap();

    let forecaster = Forecaster::fit(&ModelSpec::default(), &series).unwrap();
    let day = forecaster.forecast(&ForecastOptions::new()).unwrap().rest_of_day;
    assert_eq!(analysis["forecast"]["rest_of_day"], serde_json::to_value(&day).unwrap());
    let headline = format!("<strong>{:.1}%</strong>", 100.0 * day.volatility.forecast);
    assert!(folder.read("report.html").contains(&headline));

    let compared = compare(series.values(), 13, &CarmaSettings::new().lengths(&[1.0, 10.0, 2.0])).unwrap();
    assert_eq!(analysis["comparison"]["sslcarma"]["mae"], compared.sslcarma.mae);

    let models = ModelSpec::parse_list(["default", "har-d"]).unwrap();
    let scores = Backtest::new().models(models).run(&series).unwrap().scores;
    for (k, score) in scores.horizons[0].models.iter().enumerate() {
        assert_eq!(analysis["backtest"]["horizons"][0]["models"][k]["qlike"], score.qlike);
    }
}

#[test]
fn only_marked_prices_are_called_synthetic() {
    let folder = Folder::new(3);
    folder.write("plain.csv", folder.read("prices.csv").split_once('\n').unwrap().1);
    assert_eq!(folder.json("analyze prices.csv")["synthetic"], true);
    assert_eq!(folder.json("analyze plain.csv")["synthetic"], false);
    assert!(!folder.read("report.html").to_lowercase().contains("synthetic"));
}

#[test]
fn one_day_gives_a_report_that_says_what_it_lacks() {
    let folder = Folder::new(1);
    let analysis = folder.json("analyze prices.csv --market nyse");
    assert!(analysis["forecast"].is_null() && analysis["unavailable"]["forecast"].is_string());
    assert_eq!(analysis["profile"].as_array().unwrap().len(), 13);
    assert!(folder.read("report.html").contains("No forecast: "));
}

#[test]
fn a_day_in_progress_is_forecast_through_the_next() {
    let folder = Folder::new(10);
    let prices = folder.read("prices.csv");
    folder.write("noon.csv", &prices[..prices.find("2024-01-15 12:00").unwrap()]);
    let forecast = &folder.json("analyze noon.csv --models har-d --holidays 2024-01-16")["forecast"];
    assert_eq!(forecast["slots"][8]["date"], "2024-01-17");
    assert_eq!(forecast["slots"].as_array().unwrap().len(), 8 + 13);
    assert!(folder.read("report.html").contains("rest of Mon 15 Jan 2024"));
}

#[test]
fn bad_flags_are_refused_and_nothing_is_written() {
    let folder = Folder::new(3);
    let prices = folder.read("prices.csv");
    for (arguments, expected) in [
        ("analyze prices.csv --lengths 10,2", "add up to 13"),
        ("analyze prices.csv --lengths 14,-1", "positive lengths"),
        ("analyze prices.csv --order 2,2", "2,2"),
        ("analyze prices.csv --level 90", "such as 0.9"),
        ("analyze prices.csv --days-per-year 0", "1 to 366"),
        ("analyze prices.csv --ahead 0", "0 slots ahead"),
        ("analyze prices.csv --models garch", "har-d"),
        ("analyze prices.csv --measure vol", "forecasts a variance"),
        ("analyze prices.csv --out nowhere/report.html", "--out"),
        ("analyze prices.csv --out prices.csv", "would replace"),
        ("analyze absent.csv", "absent.csv"),
        ("simulate --prices --json", "--json"),
        ("simulate --prices --periods 100001 --out prices.csv", "1 to 100000"),
    ] {
        let message =
            String::from_utf8(folder.command(arguments).failure().get_output().stderr.clone()).unwrap();
        assert!(message.contains(expected), "{arguments}: {message}");
    }
    assert!(!folder.0.path().join("report.html").exists() && folder.read("prices.csv") == prices);
}

#[test]
#[ignore = "needs the market files in SSLCARMA_PRICES"]
fn twelve_real_years_make_a_small_and_complete_report() {
    let prices = std::env::var_os("SSLCARMA_PRICES").expect("SSLCARMA_PRICES names the folder of prices");
    let folder = Folder::new(1);
    fs::copy(Path::new(&prices).join("series/spx_15min_2008_2020.csv.gz"), folder.0.path().join("spx.gz"))
        .unwrap();
    let analysis = folder.json("analyze spx.gz --market nyse --stamp start --every 15m");
    assert_eq!(analysis["unavailable"], serde_json::json!({}));
    assert!(folder.read("report.html").len() < 2_000_000);
}
