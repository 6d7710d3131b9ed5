//! Series as people have them, end to end. `tests/cases/series` has the files.

#[path = "series/many.rs"]
mod many;

use std::f64::consts::TAU;
use std::fs;
use std::path::Path;

use assert_cmd::Command;
use serde_json::{Value, json};
use tempfile::TempDir;

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases/series");
const PLAIN: &str = "--lengths 1 --order 1,0 --mean sample";

/// A folder to run in. In a command, `@name` is a case, and `$VARIABLE/name` a file of real data.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    /// Whether it succeeded, its standard output and its standard error.
    fn run(&self, arguments: &str) -> (bool, String, String) {
        let expand = |word: &str| match (
            word.strip_prefix('@'),
            word.strip_prefix('$').and_then(|x| x.split_once('/')),
        ) {
            (Some(name), _) if name.contains('.') => format!("{CASES}/{name}"),
            (Some(name), _) => format!("{CASES}/{name}.csv"),
            (_, Some((variable, name))) => format!("{}/{name}", std::env::var(variable).expect(variable)),
            _ => word.to_owned(),
        };
        let mut command = Command::new(env!("CARGO_BIN_EXE_sslcarma"));
        let output = command.current_dir(&self.0).args(arguments.split(' ').map(expand)).output().unwrap();
        (
            output.status.success(),
            String::from_utf8(output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    fn json(&self, arguments: &str) -> Value {
        let (succeeded, out, notes) = self.run(&format!("{arguments} --json"));
        assert!(succeeded, "{arguments}: {notes}");
        serde_json::from_str(&out).unwrap()
    }
}

fn fit(arguments: &str) -> Value {
    Folder::new().json(&format!("fit {arguments}"))
}

fn case(name: &str) -> String {
    fs::read_to_string(Path::new(CASES).join(format!("{name}.csv"))).unwrap()
}

fn numbers(list: &Value) -> Vec<f64> {
    serde_json::from_value(list.clone()).unwrap()
}

fn period(fit: &Value) -> f64 {
    numbers(&fit["model"]["driver"]["lengths"]).iter().sum()
}

fn has(list: &Value, code: &str) -> bool {
    list.as_array().unwrap().iter().any(|warning| warning["code"] == code)
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= tolerance, "{found} against {expected}");
}

#[test]
fn an_offset_leaves_the_interval_alone_and_a_drift_hides_the_rate() {
    let folder = Folder::new();
    let values = case("offset").lines().skip(1).map(|x| x.parse::<f64>().unwrap()).collect::<Vec<_>>();
    for offset in [0.0, -9995.0, -10_000.0, -10_050.0] {
        folder.write(
            "moved.csv",
            format!("value\n{}", values.iter().map(|x| format!("{}\n", x + offset)).collect::<String>()),
        );
        let interval = &folder.json("fit moved.csv")["intervals"]["a1"];
        assert_near(&interval[0], 0.0305, 0.001);
        assert_near(&interval[1], 0.1305, 0.001);
    }
    let with_drift = fit("@offset --lengths 1 --order 1,0 --drift");
    assert_near(&with_drift["intervals"]["a1"][1], 0.1305, 0.001);
    assert!(["lambda1", "mean_jump"].iter().all(|name| with_drift["intervals"][name] == json!([null, null])));
}

#[test]
fn a_negative_mean_is_the_samples_and_the_fit_says_so() {
    let fit = fit("@negative_mean");
    assert_near(&fit["estimates"]["a1"], 1.0 / 3.0, 0.1);
    assert!(has(&fit["notes"], "sample_mean_for_sign"));
}

#[test]
fn a_later_file_is_filtered_in_the_phase_of_the_fit() {
    let folder = Folder::new();
    folder.json("fit @hourly_history --lengths 24 --order 1,0 --mean sample --save model.json");
    let [whole, recent] = ["history", "recent"]
        .map(|name| folder.json(&format!("filter model.json @hourly_{name} --ahead 12")));
    for k in 0..12 {
        assert_near(&recent["forecasts"][k], whole["forecasts"][k].as_f64().unwrap(), 1e-9);
        assert_near(&recent["forecasts"][k], if k < 8 { 100.0 } else { 130.0 }, 1.0);
    }
    assert_eq!(recent["forecast_times"][8], "2024-01-15T08:00:00");
    assert_eq!(recent["predictions"].as_array().unwrap().len(), 100);
    assert!(folder.run("filter model.json @hourly_recent --ahead 1").1.contains("2024-01-15T00:00:00"));
}

#[test]
fn evenly_spaced_numbers_keep_their_phase_too() {
    let folder = Folder::new();
    let rows = case("hourly_history")
        .lines()
        .skip(1)
        .zip(500..)
        .map(|(row, n)| format!("{n},{}\n", &row[20..]))
        .collect::<Vec<_>>();
    folder.write("all.csv", format!("time,value\n{}", rows.concat()));
    folder.write("end.csv", format!("time,value\n{}", rows[301..].concat()));
    folder.json("fit all.csv --lengths 24 --order 1,0 --mean sample --save model.json");
    let filtered = folder.json("filter model.json end.csv --ahead 9");
    assert_near(&filtered["forecasts"][7], 100.0, 1.0);
    assert_near(&filtered["forecasts"][8], 130.0, 1.0);
    assert_eq!(filtered["forecast_times"][0], 836.0);
}

#[test]
fn values_keep_their_wall_clock_slots_when_the_clock_changes() {
    let folder = Folder::new();
    let fit = folder.json("fit @clock_change --lengths 24 --order 1,0 --mean sample --save model.json");
    assert_near(&fit["estimates"]["a1"], 0.2, 0.05);
    let filtered = folder.json("filter model.json @clock_change --ahead 9");
    assert_eq!(filtered["forecast_times"][8], "2024-03-24T08:00:00-04:00");
    assert_near(&filtered["forecasts"][8], 130.0, 1.0);
}

#[test]
fn absent_rows_are_gaps() {
    let hourly = fit("@absent_hours --order 1,0 --mean sample");
    assert_near(&hourly["estimates"]["a1"], 0.223, 0.01);
    assert_eq!(period(&hourly), 24.0);
    for name in ["absent_days", "mjd"] {
        assert_near(&fit(&format!("@{name} {PLAIN}"))["estimates"]["a1"], 0.0815, 1e-4);
    }
}

#[test]
fn stamps_within_trading_hours_are_the_slots_of_the_period() {
    let folder = Folder::new();
    let (_, path, _) = folder.run("simulate --periods 28 --seed 2");
    let stamp = |n: usize| format!("2023-02-{:02} {}:{}0", n / 13 + 1, 10 + n % 13 / 2, n % 13 % 2 * 3);
    let rows = path
        .lines()
        .skip(1)
        .enumerate()
        .map(|(n, row)| format!("{},{}\n", stamp(n), row.split_once(',').unwrap().1));
    folder.write("stamped.csv", format!("timestamp,value\n{}", rows.collect::<String>()));
    folder.write("plain.csv", &path);
    let [stamped, plain] = ["stamped", "plain"]
        .map(|name| folder.json(&format!("fit {name}.csv --lengths 10,2,1 --save model.json")));
    assert_eq!(stamped["model"], plain["model"]);
    assert_near(&folder.json("filter model.json stamped.csv")["sse"], plain["sse"].as_f64().unwrap(), 1e-6);
}

#[test]
fn error_bars_are_used_and_times_may_repeat() {
    let with_bars = fit(&format!("@error_bars {PLAIN}"));
    assert_near(&with_bars["estimates"]["a1"], 0.0101, 1e-4);
    assert_near(&with_bars["log_likelihood"], 238.0, 0.01);
    assert_near(&fit(&format!("@error_bars {PLAIN} --errors none"))["estimates"]["a1"], 0.457, 1e-3);
    let [asked, inferred] = [" --noise", ""].map(|flag| fit(&format!("@repeated_times {PLAIN}{flag}")));
    assert_eq!((&asked["status"], &asked["model"]), (&json!("converged"), &inferred["model"]));
    assert!(has(&inferred["notes"], "noise_for_repeated_times"));
}

#[test]
fn irregular_times_show_a_frequency_past_the_typical_gaps() {
    let folder = Folder::new();
    let fit =
        folder.json("fit @fast_oscillation --lengths 1 --order 2,1 --mean sample --noise --save model.json");
    assert!(fit["log_likelihood"].as_f64().unwrap() > -253.7);
    assert_near(&folder.json("describe model.json")["oscillation_periods"][0], TAU / 8.976, 0.01);
}

#[test]
fn forecast_variances_allow_for_slot_means_from_two_values() {
    let folder = Folder::new();
    folder.json("fit @two_years_weekly --lengths 52 --order 1,0 --mean sample --save model.json");
    // The process gives 37.5. This sample's own variance, which rests on 52 degrees of freedom, is 15% lower.
    assert_near(
        &folder.json("filter model.json @two_years_weekly --ahead 52")["forecast_variances"][51],
        31.9,
        0.2,
    );
}

#[test]
fn smooth_seasons_are_found_and_a_period_need_not_be_whole() {
    for name in ["five_years_weekly", "ten_years_weekly"] {
        assert_eq!(period(&fit(&format!("@{name} --order 1,0 --mean sample"))), 52.0);
    }
    for flags in ["--period 365.25", "--lengths 365.25", "--period 365.25 --harmonics 2 --driver brownian"] {
        let fit = fit(&format!("@daily_temperature --order 1,0 {flags}"));
        assert_eq!((period(&fit), &fit["status"]), (365.25, &json!("converged")));
    }
}

#[test]
fn a_bare_fit_of_hourly_load_takes_the_sample_mean() {
    let folder = Folder::new();
    folder.write("load.csv", case("absent_hours").replace("value", "load"));
    let bare = folder.json("fit load.csv");
    assert_eq!(bare["model"], folder.json("fit load.csv --mean sample --period 24")["model"]);
    assert!(has(&bare["notes"], "sample_mean_fits_better"));
}

#[test]
fn least_squares_simulates_the_datas_spread_and_warns_of_negative_variances() {
    let folder = Folder::new();
    let fit = folder.json("fit @rv_like --lengths 10,2,1 --method ls --save model.json");
    assert!(has(&fit["typed_warnings"], "negative_values"));
    let data: Vec<f64> =
        case("rv_like").lines().skip(1).map(|row| row.rsplit(',').next().unwrap().parse().unwrap()).collect();
    let path = numbers(&folder.json("simulate model.json --periods 5000")["value"]);
    assert_near(
        &json!(ls_estimation::stats::std_dev(&path) / ls_estimation::stats::std_dev(&data)),
        1.0,
        0.1,
    );
    assert!(folder.run("simulate model.json").2.contains("are negative"));
}

#[test]
fn regressors_take_their_future_values_from_rows_without_a_value() {
    let folder = Folder::new();
    let heat = |n: usize| (n * n % 17) as f64;
    let row = |(n, row): (usize, &str)| {
        let load =
            if n < 297 { (row.parse::<f64>().unwrap() + 3.0 * heat(n)).to_string() } else { String::new() };
        format!("{load},{}\n", heat(n))
    };
    folder.write(
        "load.csv",
        format!("load,<heat>\n{}", case("offset").lines().skip(1).enumerate().map(row).collect::<String>()),
    );
    let fit = folder.json(
        "fit load.csv --lengths 1 --order 1,0 --regressors <heat> --save model.json --report page.html",
    );
    assert_near(&fit["estimates"]["coef_<heat>"], 3.0, 0.02);
    assert!(!fs::read_to_string(folder.0.path().join("page.html")).unwrap().contains("<heat>"));
    let filtered = folder.json("filter model.json load.csv --ahead 3 --paths 2");
    (0..3).for_each(|k| assert_near(&filtered["forecasts"][k], 10_000.0 + 3.0 * heat(297 + k), 3.0));
    assert_eq!(filtered["paths"][1].as_array().unwrap().len(), 300);
    assert!(folder.run("filter model.json load.csv --ahead 4").2.contains("future values"));
}

#[test]
fn doubtful_files_get_a_clear_error_or_note() {
    let folder = Folder::new();
    let rows = |row: &dyn Fn(usize) -> String| {
        (1..=12).map(|n| row(n) + &format!(",{}\n", n * n % 7)).collect::<String>()
    };
    for (contents, flags, words) in [
        (format!("date,value\n{}", rows(&|n| format!("{n:02}/01/2024"))), "", "--date-order"),
        (format!("time,error,value\n{}", rows(&|n| format!("{n},{}", 5.5 - n as f64))), "", "line 7"),
        (
            format!("time,value\n{}", rows(&|n| format!("2024-03-10 {n:02}:00"))),
            " --tz America/New_York",
            "line 3",
        ),
    ] {
        folder.write("doubtful.csv", contents);
        let (_, _, said) = folder.run(&format!("fit doubtful.csv {PLAIN}{flags}"));
        assert!(said.contains(words), "{said}");
    }
}

#[test]
#[ignore = "needs the real series in SSLCARMA_SERIES"]
fn light_curves_reach_celerite2s_best_and_show_the_period() {
    for (file, best) in [
        ("ogle_lpv_7.dat", 1373.547),
        ("mcg_6_30_15.txt", 5703.149),
        ("rr_lyrae.csv --errors none --noise", 35.1),
    ] {
        let fit = fit(&format!("$SSLCARMA_SERIES/{file} --lengths 1 --order 2,1"));
        assert!(fit["log_likelihood"].as_f64().unwrap() > best - 0.05, "{fit}");
    }
    // celerite2's best at this order has a root slower than the usual box holds.
    let fit = fit("$SSLCARMA_SERIES/mcg_6_30_15.txt --order 5,3 --driver brownian --mean sample");
    assert!(fit["log_likelihood"].as_f64().unwrap() > 5737.70, "{fit}");
    let folder = Folder::new();
    assert_near(&folder.json("fit $SSLCARMA_SERIES/rr_lyrae.csv")["period"], 0.5638, 1e-4);
    folder.json("fit $SSLCARMA_SERIES/rr_lyrae.csv --components none --save model.json");
    assert_near(&folder.json("describe model.json")["oscillation_periods"][0], 0.5638, 1e-4);
}

#[test]
#[ignore = "needs the real series in SSLCARMA_SERIES"]
fn real_series_go_to_a_report_with_their_natural_periods() {
    for (file, expected) in [
        ("choptank_flow.txt", 365.25),
        ("new_york_weather.csv.gz --station JFK --column temp", 24.0),
        ("power_se3.csv.gz --column SpotPriceEUR", 168.0),
        ("ogle_lpv_7.dat", 1.0),
    ] {
        let folder = Folder::new();
        let fit = folder.json(&format!("fit $SSLCARMA_SERIES/{file} --report page.html"));
        let mut components = fit["model"]["components"].as_array().into_iter().flatten();
        assert!(period(&fit) == expected || components.any(|x| x["period"] == expected), "{fit}");
        let page = fs::read_to_string(folder.0.path().join("page.html")).unwrap();
        assert!(page.len() < 1_000_000 && !page.contains("NaN"));
    }
}

#[test]
#[ignore = "needs real price files in SSLCARMA_PRICES"]
fn on_realized_variances_no_order_ends_below_one_that_it_nests() {
    let spy = fit("$SSLCARMA_PRICES/expected/spy_1min_2023_2025.csv --lengths 1,11,1 --order 2,1 --noise");
    assert!(spy["log_likelihood"].as_f64().unwrap() >= 60049.3);
    for (name, lengths) in [
        ("spy_1min_2023_2025", "1,11,1"),
        ("spx_15min_2008_2020", "10,2,1"),
        ("sse_composite_1min_2015_2019", "1"),
        ("nifty_1min_2017_2018", "1"),
        ("btcusdt_5min_2018", "1"),
        ("ger30_cfd_5min_2026", "1"),
    ] {
        let ranking = &fit(&format!("$SSLCARMA_PRICES/expected/{name}.csv --lengths {lengths} --order auto"))
            ["ranking"];
        let rungs: Vec<_> = ranking
            .as_array()
            .unwrap()
            .iter()
            .map(|x| (numbers(&x["order"]), x["log_likelihood"].as_f64().unwrap()))
            .collect();
        assert_eq!(rungs.len(), 6);
        for (order, height) in &rungs {
            let mut nested = rungs.iter().filter(|(other, _)| other[0] <= order[0] && other[1] <= order[1]);
            assert!(nested.all(|(_, other)| *height > other - 0.5), "{name}: {rungs:?}");
        }
    }
}

#[test]
fn a_vague_fit_points_to_the_full_likelihood_which_filters_and_reports_jumps() {
    let folder = Folder::new();
    let model = carma_statespace::Model::paper().with_noise_variance(0.01).unwrap();
    folder.write("true.json", model.to_json());
    let output = |arguments: &str| {
        let (succeeded, out, error) = folder.run(arguments);
        assert!(succeeded, "{arguments}: {error}");
        (out, error)
    };
    output("simulate true.json --periods 60 --out path.csv");
    assert!(output("fit path.csv --lengths 10,2,1 --noise").1.contains("--method ml"));
    output("fit path.csv --lengths 10,2,1 --method ml --save fitted.json --report fit.html");
    assert!(fs::read_to_string(folder.0.path().join("fit.html")).unwrap().contains("Jumps at the end"));

    let filtered: Value =
        serde_json::from_str(&output("filter fitted.json path.csv --method ml --ahead 2 --json").0).unwrap();
    assert_eq!(filtered["jump_probabilities"].as_array().unwrap().len(), 780);
    let [low, high] = [0, 6].map(|level| filtered["forecast_quantiles"][level][0].as_f64().unwrap());
    let mean = filtered["forecasts"][0].as_f64().unwrap();
    assert!(high - mean > 2.0 * (mean - low), "{low} {mean} {high}");
    let table = output("filter fitted.json path.csv --method ml --ahead 2").0;
    assert!(table.contains("jump_probability") && table.contains("quantile_0.975"));
}

/// A case fitted at order (1,0): the fit, its forecasts, and what the fit said on standard error.
struct Case {
    fit: Value,
    ahead: Value,
    said: String,
}

impl Case {
    /// The `flags` go to the fit alone, so the model must remember what it needs of them.
    fn new(name: &str, flags: &str, ahead: usize) -> Self {
        let folder = Folder::new();
        let (succeeded, out, said) =
            folder.run(format!("fit @{name} --order 1,0 --save m.json --json {flags}").trim());
        assert!(succeeded, "{name}: {said}");
        let ahead = folder.json(&format!("filter m.json @{name} --ahead {ahead}"));
        Self { fit: serde_json::from_str(&out).unwrap(), ahead, said }
    }

    fn a1(&self) -> &Value {
        &self.fit["estimates"]["a1"]
    }
}

#[test]
fn hours_that_end_their_intervals_survive_the_autumn() {
    for name in ["hour_25", "hour_ending"] {
        let case = Case::new(name, "", 1);
        // The deviations from each hour's mean have a lag-one autocorrelation of exp(-0.158).
        assert_near(case.a1(), 0.158, 0.001);
        assert_eq!(
            (period(&case.fit), &case.ahead["forecast_times"][0]),
            (24.0, &json!("2024-12-01T01:00:00"))
        );
        assert!(!case.said.contains("warning"), "{}", case.said);
    }
}

#[test]
fn an_interval_is_stamped_by_its_start() {
    let case = Case::new("interval_stamps", "", 9);
    assert_near(case.a1(), 0.204, 0.001);
    assert_eq!(case.ahead["forecast_times"][8], "2023-11-06T08:00:00");
    assert_near(&case.ahead["forecasts"][8], 130.1, 0.1);
    assert_near(&case.ahead["forecast_variances"][8], 3.8, 0.1);
}

#[test]
fn numbers_are_read_in_the_way_that_makes_them_regular() {
    assert_near(Case::new("integer_ds", "--column y", 1).a1(), 0.086, 0.001);
    let weeks = Case::new("yyyyww", "", 1);
    assert_near(weeks.a1(), 0.355, 0.001);
    assert_near(&period(&weeks.fit).into(), 52.18, 0.01);
    assert_eq!(
        Case::new("decimal_years", "", 3).ahead["forecast_times"],
        json!(["2020-01-01", "2020-02-01", "2020-03-01"])
    );
    let century = Case::new("two_digit_years", "", 1);
    assert_eq!(century.ahead["forecast_times"][0], "2024-01-31");
    assert_near(&century.ahead["forecasts"][0], 46.5, 0.1);
}

#[test]
fn local_midnights_in_utc_keep_their_week() {
    let case = Case::new("midnight_in_utc", "", 6);
    assert_eq!(case.ahead["forecast_times"][5], "2024-01-06");
    assert_near(&case.ahead["forecasts"][5], 70.36, 0.01);
    assert_eq!(case.ahead, Case::new("midnight_in_utc", "--tz Europe/Berlin", 6).ahead);
    assert!(case.said.contains("--tz Europe/Berlin"), "{}", case.said);
}

#[test]
fn working_days_are_followed_by_a_working_day() {
    let case = Case::new("business_days", "", 6);
    let times = &case.ahead["forecast_times"];
    assert_eq!([&times[0], &times[5]], ["2024-07-01", "2024-07-08"]);
    assert_near(&case.ahead["forecasts"][0], 122.0, 1.0);
}

#[test]
fn a_finer_step_late_in_a_series_gives_smooth_forecasts() {
    let case = Case::new("hourly_then_15min", "--period 96 --mean sample", 4);
    numbers(&case.ahead["forecasts"])
        .into_iter()
        .for_each(|forecast| assert_near(&forecast.into(), 63.2, 0.7));
    assert_near(&case.ahead["forecast_variances"][0], 0.36, 0.06);
}

#[test]
fn a_period_in_the_wrong_steps_is_given_as_a_duration() {
    let warnings =
        |period: &str| fit(&format!("@groundwater --order 1,0 --period {period}"))["warnings"].to_string();
    assert!(warnings("365.25").contains("lasts 14 years. One year is 26.09 steps"));
    assert!(!warnings("26.09").contains("lasts"));
}

#[test]
fn bands_are_found_under_any_name() {
    let (folder, file) = (Folder::new(), case("two_bands"));
    let numbered = file.replace("zg", "1").replace("zr", "2");
    for (name, file, first) in
        [("filtercode", &file, "zr"), ("well", &file, "zr"), ("fid", &numbered, "2"), ("oid", &numbered, "2")]
    {
        folder.write("bands.csv", file.replace("filtercode", name));
        let (station, said) =
            (format!("--station {name}={first}"), folder.run("fit bands.csv --order 1,0").2);
        assert!(said.contains(&station), "{said}");
        assert_near(
            &folder.json(&format!("fit bands.csv --order 1,0 {station}"))["estimates"]["a1"],
            0.01,
            0.002,
        );
    }
}

#[test]
fn following_the_advice_on_a_mark_gives_the_right_answer() {
    assert!(Case::new("sentinel", "", 1).said.contains("--missing -99999"));
    assert_near(&Case::new("sentinel", "--missing -99999", 1).ahead["forecasts"][0], 31.4, 0.1);
    assert!(Case::new("mag_99", "", 1).said.contains("--missing 99.99"));
    let marked = Case::new("mag_99", "--missing 99.99", 1);
    assert_near(marked.a1(), 0.0176, 0.0001);
    assert_eq!(marked.fit["observations"], 561);
}

#[test]
fn units_flags_and_months_across_are_read() {
    assert_near(Case::new("buoy.txt", "--column WVHT", 1).a1(), 0.0497, 0.0001);
    assert!(Case::new("flagged_values.tsv", "", 1).said.contains("taken for flags"));
    let months = Case::new("months_across", "", 1);
    assert_near(months.a1(), 0.1, 0.03);
    assert_eq!(
        (&months.fit["observations"], &months.ahead["forecast_times"][0]),
        (&json!(720), &json!("2020-01-01"))
    );
}

#[test]
fn a_model_remembers_its_columns_by_name() {
    let folder = Folder::new();
    let row = |n: u32| {
        let (x, z) = (f64::from(n * n % 7), f64::from(n * n * n % 11));
        format!(
            "{},{x},{z},0.{},{}\n",
            5.0 * x - 2.0 * z + f64::from(n * n % 13) / 4.0,
            1 + n % 3,
            n * n % 17
        )
    };
    let rows: String = (0..200).map(row).collect();
    folder.write("a.csv", format!("load,x,z,wobble,other\n{rows}"));
    let fitted = folder.json(
        "fit a.csv --lengths 1 --order 1,0 --column load --errors wobble --regressors x,z --save m.json",
    );
    assert_eq!(fitted["model"]["columns"], json!({"value": "load", "errors": "wobble"}));
    for flags in ["", " --regressors z,x", " --regressors z,2"] {
        assert_near(
            &folder.json(&format!("filter m.json a.csv{flags}"))["log_likelihood"],
            fitted["log_likelihood"].as_f64().unwrap(),
            1e-6,
        );
    }
    folder.write("b.csv", format!("load,x,z,shake,other\n{rows}"));
    assert!(folder.run("filter m.json b.csv").2.contains("the error bars \"wobble\", which the file lacks"));

    // A model with plain names is written as before, and says what it cannot check.
    assert_eq!(folder.json(&format!("fit @absent_days {PLAIN} --save plain.json"))["model"]["format"], 2);
    folder.write("c.csv", "date,value,wobble\n2024-01-01,1,0.5\n2024-01-02,2,0.7\n");
    assert!(folder.run("filter plain.json c.csv").2.contains("does not record its columns"));
}

#[test]
fn bands_are_fitted_together_and_remembered() {
    let case = Case::new("two_bands", "--bands filtercode", 1);
    assert_near(case.a1(), 0.01, 0.005);
    assert_near(&case.ahead["log_likelihood"], case.fit["log_likelihood"].as_f64().unwrap(), 1e-6);
}
