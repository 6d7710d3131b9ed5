//! `fit --ahead`, `evaluate` and `--by`.

use std::f64::consts::TAU;
use std::fs;

use rand::{RngExt, SeedableRng};
use serde_json::Value;

use super::{Folder, numbers};

const AR1: &str = "--order 1,0 --period 1 --mean sample";

/// An autoregression about 50, with a daily wave of this size if the values are hourly.
fn values(count: usize, seed: u64, wave: f64) -> Vec<f64> {
    let (mut rng, mut state) = (rand_pcg::Pcg64::seed_from_u64(seed), 0.0);
    let value = |n: usize| {
        state = 0.7 * state + (0..4).map(|_| rng.random_range(-1.0..1.0)).sum::<f64>();
        50.0 + state + wave * (TAU * n as f64 / 24.0).sin()
    };
    (0..count).map(value).collect()
}

fn hour(n: usize) -> String {
    (jiff::civil::date(2024, 1, 1).at(0, 0, 0, 0) + jiff::SignedDuration::from_hours(n as i64)).to_string()
}

/// The first is a Monday.
fn day(n: usize) -> String {
    hour(24 * n)[..10].to_owned()
}

fn file(header: &str, rows: impl IntoIterator<Item = String>) -> String {
    rows.into_iter().fold(format!("{header}\n"), |text, row| text + &row + "\n")
}

fn dated(values: &[f64], stamp: impl Fn(usize) -> String) -> String {
    file("time,value", values.iter().enumerate().map(|(n, value)| format!("{},{value}", stamp(n))))
}

impl Folder {
    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn column(&self, name: &str, column: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.0.path().join(name)).unwrap();
        let at = reader.headers().unwrap().iter().position(|name| name == column).expect(column);
        reader.records().map(|row| row.unwrap()[at].to_owned()).collect()
    }

    fn refusal(&self, arguments: &str) -> String {
        let (succeeded, _, message) = self.run(arguments);
        assert!(!succeeded && !message.contains("panicked"), "{arguments}: {message}");
        message
    }
}

fn field(rows: &Value, name: &str) -> Vec<f64> {
    rows.as_array().unwrap().iter().map(|row| row[name].as_f64().unwrap()).collect()
}

fn mean(numbers: impl IntoIterator<Item = f64>) -> f64 {
    let all = Vec::from_iter(numbers);
    all.iter().sum::<f64>() / all.len() as f64
}

#[track_caller]
fn assert_same(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-9 * expected.abs(), "{found} is not {expected}");
}

#[test]
fn a_fit_forecasts_as_its_saved_model_does_and_logs_skew_the_interval() {
    let folder = Folder::new();
    folder.write("y.csv", dated(&values(240, 1, 9.0), hour));
    let flags = "--components season:1d --transform log --ahead 3 --level 0.9";
    let fit =
        folder.json(&format!("fit y.csv {flags} --forecasts next.csv --save model.json --report page.html"));
    assert_eq!(fit["model"]["components"][0]["period"], 24.0);
    assert!(folder.read("next.csv").starts_with("time,forecast,median,low,high\n2024-01-11T00:00:00,"));

    let filtered = folder.json("filter model.json y.csv --ahead 3");
    let written =
        |name| folder.column("next.csv", name).iter().map(|x| x.parse().unwrap()).collect::<Vec<f64>>();
    assert_eq!(written("forecast"), numbers(&filtered["forecasts"]));
    assert_eq!(written("forecast"), field(&fit["forecasts"], "forecast"));
    assert_same(written("low")[2], numbers(&filtered["forecast_quantiles"][1])[2]);
    assert_same(written("median")[2].powi(2), written("low")[2] * written("high")[2]);

    let page = folder.read("page.html");
    for text in ["Season of 24 steps", "log(value)", "8 Jan 2024"] {
        assert!(page.contains(text), "{text}");
    }
    folder.json("fit y.csv --report bare.html");
    assert!(folder.read("bare.html").contains("Repeating the last 24 values missed by"));
}

#[test]
fn a_duration_is_counted_on_the_series_own_clock() {
    let folder = Folder::new();
    folder.write("hours.csv", dated(&values(240, 1, 9.0), hour));
    folder.write("bare.csv", file("value", values(240, 1, 9.0).iter().map(f64::to_string)));
    let [by_duration, by_steps] = ["1d", "24"]
        .map(|period| folder.json(&format!("fit hours.csv --order 1,0 --harmonics 1 --period {period}")));
    assert_eq!(by_duration, by_steps);
    assert!(folder.refusal("fit bare.csv --period 1d").contains("give a number of steps"));
    assert!(folder.refusal("fit hours.csv --period 30m").contains("shorter than the series' step of 1h"));
    assert!(folder.refusal("fit hours.csv --components season:1M").contains("a duration such as"));
}

#[test]
fn the_scores_are_those_of_fits_to_shortened_files() {
    let (folder, y) = (Folder::new(), values(120, 2, 0.0));
    folder.write("y.csv", dated(&y, day));
    let scored =
        folder.json(&format!("evaluate y.csv --ahead 10 --origins 2 --level 0.6 --forecasts held.csv {AR1}"));
    let expected = [100, 110].map(|cut| {
        folder.write("past.csv", dated(&y[..cut], day));
        let forecasts = &folder.json(&format!("fit past.csv --ahead 10 --level 0.6 {AR1}"))["forecasts"];
        let [median, low, high] = ["median", "low", "high"].map(|name| field(forecasts, name));
        let scale = mean((7..cut).map(|n| (y[n] - y[n - 7]).abs()));
        let over = |score: &dyn Fn(usize, f64) -> f64| mean((0..10).map(|k| score(k, y[cut + k])));
        [
            over(&|k, value| (value - median[k]).abs()) / scale,
            over(&|k, value| {
                high[k] - low[k] + 5.0 * ((low[k] - value).max(0.0) + (value - high[k]).max(0.0))
            }) / scale,
            over(&|k, value| f64::from((low[k]..=high[k]).contains(&value))),
            over(&|k, value| (value - y[cut - 7 + k % 7]).abs()) / scale,
        ]
    });
    for (k, name) in ["mase", "msis", "coverage", "naive_mase"].into_iter().enumerate() {
        assert_same(scored[name].as_f64().unwrap(), expected[0][k].midpoint(expected[1][k]));
    }
    assert!(scored["coverage"].as_f64() < Some(1.0), "no miss was scored");
    assert_eq!(folder.column("held.csv", "time"), (100..120).map(day).collect::<Vec<_>>());
    assert_eq!(folder.column("held.csv", "origin")[10], day(109));
}

#[test]
fn held_out_values_reach_neither_the_fit_nor_its_choices() {
    let (folder, mut y) = (Folder::new(), values(150, 3, 9.0));
    let medians = [0.0, -1000.0].map(|shock| {
        y[140..].iter_mut().for_each(|value| *value += shock);
        folder.write("y.csv", dated(&y, hour));
        field(&folder.json("evaluate y.csv --ahead 10")["origins"][0]["forecasts"], "median")
    });
    assert_eq!(medians[0], medians[1]);
}

#[test]
fn absent_rows_count_as_steps_however_the_times_are_written() {
    let (folder, y) = (Folder::new(), values(100, 4, 0.0));
    let mase = |text: String| {
        folder.write("y.csv", text);
        let scored = folder.json(&format!("evaluate y.csv --ahead 8 --season 3 {AR1}"));
        assert_eq!(scored["origins"][0]["forecasts"].as_array().unwrap().len(), 6);
        ["mase", "naive_mase"].map(|name| scored[name].as_f64().unwrap())
    };
    let kept = || (0..100).filter(|n| ![92, 95].contains(n));
    let marked = mase(file(
        "value",
        (0..103).map(|n| kept().find(|&k| k == n).map_or("NA".into(), |n| y[n].to_string())),
    ));
    for stamp in [day, |n| (n as f64 / 4.0 + 7.0).to_string()] {
        let [found, naive] = mase(file("time,value", kept().map(|n| format!("{},{}", stamp(n), y[n]))));
        // Another step is another search, which ends within its tolerance.
        assert!((found / marked[0] - 1.0).abs() < 1e-4, "{found} is not {}", marked[0]);
        assert_same(naive, marked[1]);
    }
}

#[test]
fn working_days_are_the_steps_of_a_series_without_weekends() {
    let (folder, y) = (Folder::new(), values(100, 5, 0.0));
    folder.write("y.csv", dated(&y, |n| day(n / 5 * 7 + n % 5)));
    let scored = folder.json(&format!("evaluate y.csv --ahead 10 {AR1}"));
    assert_eq!(field(&scored["origins"][0]["forecasts"], "value"), y[90..]);
    assert_eq!(scored["season"], 5);
    assert_same(
        scored["origins"][0]["scale"].as_f64().unwrap(),
        mean((5..90).map(|n| (y[n] - y[n - 5]).abs())),
    );
}

#[test]
fn irregular_times_are_forecast_where_they_fall() {
    let (folder, y) = (Folder::new(), values(80, 6, 0.0));
    let time = |n: usize| n as f64 + 0.45 * (n as f64).sin();
    folder.write("y.csv", dated(&y, |n| time(n).to_string()));
    let scored = folder.json(&format!("evaluate y.csv --ahead 4 {AR1}"));
    folder.write("past.csv", dated(&y[..76], |n| time(n).to_string()));
    let fit = folder.json(&format!("fit past.csv {AR1}"));
    // The forecast of an Ornstein-Uhlenbeck process decays toward its mean.
    let [rate, level] =
        [&fit["estimates"]["a1"], &fit["model"]["periodic_mean"][0]].map(|x| x.as_f64().unwrap());
    for (n, median) in (76..80).zip(field(&scored["origins"][0]["forecasts"], "median")) {
        assert_same(median, level + (y[75] - level) * (-rate * (time(n) - time(75))).exp());
    }
}

/// Interleaved keys on two clocks, and two that cannot be fitted.
fn stores() -> (Folder, [String; 2]) {
    let (folder, [a, b]) = (Folder::new(), [7, 8].map(|seed| values(120, seed, 0.0)));
    let rows = |n: usize| {
        format!("{},{},12\n{},{},=b\n{},4,flat\n{},NA,void", hour(n), a[n], day(n), b[n], day(n), day(n))
    };
    folder.write("long.csv", file("time,value,store", (0..120).map(rows)));
    (folder, [dated(&a, hour), dated(&b, day)])
}

#[test]
fn each_key_is_fitted_as_its_own_file_and_a_failure_gets_a_row() {
    let (folder, own) = stores();
    let flags = format!("--by store --ahead 2 --table fits.csv --forecasts next.csv --save models {AR1}");
    let all = folder.json(&format!("fit long.csv {flags}"));
    for (key, text) in ["12", "=b"].into_iter().zip(own) {
        folder.write("own.csv", text);
        assert_eq!(all["keys"][key], folder.json(&format!("fit own.csv --ahead 2 {AR1}")));
    }
    assert!(folder.read("fits.csv").starts_with("store,status,warnings,log_likelihood,period,"));
    assert_eq!(folder.column("fits.csv", "store"), ["12", "'=b", "flat", "void"]);
    assert_eq!(folder.column("fits.csv", "status"), ["converged", "converged", "failed", "failed"]);
    assert!(folder.column("fits.csv", "warnings")[2].contains("constant"));
    assert_eq!(
        folder.column("fits.csv", "a1")[0].parse().ok(),
        all["keys"]["12"]["estimates"]["a1"].as_f64()
    );
    assert_eq!(folder.column("next.csv", "time"), [hour(120), hour(121), day(120), day(121)]);
    assert_eq!(
        serde_json::from_str::<Value>(&folder.read("models/%3Db.json")).unwrap(),
        all["keys"]["=b"]["model"]
    );
}

#[test]
fn keys_are_averaged_alike_from_a_table_or_a_folder_on_any_threads() {
    let (folder, own) = stores();
    let long = folder.json(&format!("evaluate long.csv --by store --ahead 5 --origins 3 {AR1}"));
    let mase = |key: &str| long["keys"][key]["mase"].as_f64().unwrap();
    assert_same(long["mase"].as_f64().unwrap(), mase("12").midpoint(mase("=b")));
    assert_eq!([&long["keys"]["12"]["season"], &long["keys"]["=b"]["season"]], [24, 7]);
    assert_eq!(long["failures"].as_object().unwrap().len(), 2);

    fs::create_dir(folder.0.path().join("stores")).unwrap();
    ["12", "=b"]
        .into_iter()
        .zip(own)
        .for_each(|(key, text)| folder.write(&format!("stores/{key}.csv"), text));
    for threads in ["1", "5"] {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_sslcarma"));
        command.current_dir(&folder.0).env("RAYON_NUM_THREADS", threads);
        let flags = format!("evaluate stores --by file --ahead 5 --origins 3 --json {AR1}");
        let printed = command.args(flags.split(' ')).output().unwrap().stdout;
        assert_eq!(serde_json::from_slice::<Value>(&printed).unwrap()["keys"], long["keys"]);
    }
}

#[test]
fn keys_share_their_column_of_values_and_their_order_of_dates() {
    let (folder, y) = (Folder::new(), values(40, 9, 0.0));
    let rows = (0..40).flat_map(|n| {
        let daily = format!("{:02}/{:02}/2024", n % 31 + 1, n / 31 + 1);
        let monthly = format!("01/{:02}/{}", n % 12 + 1, 2020 + n / 12);
        [
            format!("1,{daily},{},0.1", y[n]),
            format!("2,{monthly},{},0.2", y[n]),
            format!("3,{daily},,0.{}", n + 1),
        ]
    });
    folder.write("stars.csv", file("star,date,mag,magerr", rows));
    folder.json(&format!("fit stars.csv --by star --table fits.csv {AR1}"));
    assert_eq!(folder.column("fits.csv", "unit"), ["1d", "1mo", ""]);
}

#[test]
fn the_columns_of_statsforecast_need_no_flags() {
    let (folder, y) = (Folder::new(), values(80, 11, 0.0));
    folder.write(
        "long.csv",
        file("unique_id,ds,y", (0..80).map(|n| format!("{},{},{}", n % 2, n / 2 + 1, y[n]))),
    );
    let scored = folder.json(&format!("evaluate long.csv --by unique_id --ahead 1 {AR1}"));
    assert_eq!(field(&scored["keys"]["1"]["origins"][0]["forecasts"], "value"), [y[79]]);
}

#[test]
fn what_cannot_be_done_is_refused_with_its_cause() {
    let (folder, own) = stores();
    folder.write("y.csv", &own[1]);
    folder.write("weekly.csv", dated(&(0..70).map(|n| f64::from(n % 7)).collect::<Vec<_>>(), day));
    for (arguments, cause) in [
        ("evaluate y.csv --ahead 60 --origins 2", "it has 120 steps, and 120 are to be held out"),
        ("evaluate y.csv --ahead 0", "at least 1 step"),
        ("evaluate y.csv --ahead 5 --origins 0", "origins is 0"),
        ("evaluate y.csv --ahead 5 --season 2.5", "whole number"),
        ("evaluate y.csv --ahead 5 --season 1e30", "have no pair"),
        ("evaluate weekly.csv --ahead 5", "never change over the season of 7 steps"),
        ("fit y.csv --ahead 5 --level 95", "between 0 and 1"),
        ("fit y.csv --forecasts next.csv", "--ahead"),
        ("fit y.csv --table y.csv", "would replace the input"),
        ("fit . --by file --table y.csv", "would replace the input"),
        ("fit y.csv --table none/fits.csv", "a folder that exists"),
        ("fit y.csv weekly.csv", "--by file"),
        ("fit long.csv --by shop", "there is no column \"shop\""),
        ("fit long.csv --by store --report page.html", "a page shows one series"),
        ("evaluate long.csv --by store --ahead 500", "every series failed"),
    ] {
        let message = folder.refusal(arguments);
        assert!(message.contains(cause), "{arguments}: {message}");
    }
}

#[test]
fn a_page_cautions_against_correlated_errors_and_not_against_a_routine_remark() {
    let folder = Folder::new();
    let cautions = |wave: f64| {
        folder.write("y.csv", dated(&values(400, 10, wave), hour));
        let fit = folder.json(&format!("fit y.csv {AR1} --report page.html"));
        assert!(super::has(&fit["typed_warnings"], "only_products"));
        let page = folder.read("page.html");
        page.split("class=\"caution\"")
            .skip(1)
            .map(|rest| rest.split("</p>").next().unwrap())
            .collect::<String>()
    };
    assert_eq!(cautions(0.0), "");
    assert!(cautions(9.0).contains("are correlated"));
}

#[test]
fn a_posterior_reaches_the_json_the_draws_the_forecasts_and_the_page() {
    let folder = Folder::new();
    folder.write("days.csv", dated(&values(40, 1, 0.0), day));
    let run = |flags: &str| {
        let (succeeded, out, error) =
            folder.run(format!("fit days.csv {AR1} --ahead 9 --json {flags}").trim_end());
        assert!(succeeded, "{error}");
        serde_json::from_str::<Value>(&out).unwrap()
    };
    let (plain, drawn) =
        (run(""), run("--posterior --samples 100 --seed 3 --draws draws.csv --report page.html"));
    let names = |key: &str| drawn[key].as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    assert_eq!((names("posterior"), &drawn["estimates"]), (names("estimates"), &plain["estimates"]));
    assert!(
        folder.read("draws.csv").starts_with(&format!("chain,draw,{}\n0,0,", names("estimates").join(",")))
    );
    let high = drawn["posterior"]["a1"]["high"].as_f64().unwrap();
    let above = folder.column("draws.csv", "a1").iter().filter(|x| x.parse::<f64>().unwrap() > high).count();
    assert!((8..=10).contains(&above), "{above} of 400");
    let (first, second) = (&plain["forecasts"][8], &drawn["forecasts"][8]);
    assert!(first["time"] == second["time"] && second["high"].as_f64() > first["high"].as_f64());
    assert!(folder.read("page.html").contains("Effective draws"));

    let rows = |key: u64| values(40, key, 0.0).into_iter().map(move |value| format!("k{key},{value}"));
    folder.write("long.csv", file("key,value", rows(1).chain(rows(2))));
    let (succeeded, _, error) =
        folder.run(&format!("fit long.csv --by key {AR1} --posterior --samples 20 --draws all.csv"));
    assert!(succeeded && folder.column("all.csv", "key") == [["k1"; 80], ["k2"; 80]].concat(), "{error}");
    let (succeeded, _, error) =
        folder.run(&format!("fit days.csv {AR1} --posterior --prior lambda1=gamma:2,1"));
    assert!(!succeeded && error.contains("a1, beta_lambda1 can"), "{error}");
}
