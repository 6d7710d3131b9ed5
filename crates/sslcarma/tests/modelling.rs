//! `simulate`, `filter` and `fit`, end to end.

use std::fs;

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

const MODEL: &str = r#"{"format": 1, "ar": [3, 0.5], "ma": [2], "step": 1,
    "driver": {"lengths": [10, 2, 1], "rates": [10, 15, 3], "jumps": {"law": "exponential", "rate": 0.25}}}"#;

/// A folder with `model.json` and a path of it in `path.csv`.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("model.json", MODEL);
        folder.run("simulate model.json --periods 200 --seed 1 --out path.csv");
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn command(&self, arguments: &str) -> assert_cmd::assert::Assert {
        Command::new(env!("CARGO_BIN_EXE_sslcarma"))
            .current_dir(self.0.path())
            .args(arguments.split(' '))
            .assert()
    }

    fn run(&self, arguments: &str) -> String {
        String::from_utf8(self.command(arguments).success().get_output().stdout.clone()).unwrap()
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    fn error(&self, arguments: &str) -> String {
        String::from_utf8(self.command(arguments).code(1).get_output().stderr.clone()).unwrap()
    }

    /// Writes a series file from the path's (n, value), counted from 1.
    fn derive(&self, name: &str, header: &str, row: impl Fn(usize, f64) -> Option<String>) {
        let rows = (1..).zip(path()).filter_map(|(n, value)| row(n, value));
        self.write(name, format!("{header}\n{}\n", rows.collect::<Vec<_>>().join("\n")));
    }
}

fn path() -> Vec<f64> {
    carma_statespace::Model::paper().simulate(200, 1).unwrap()
}

fn numbers(list: &Value) -> Vec<f64> {
    serde_json::from_value(list.clone()).unwrap()
}

#[track_caller]
fn assert_near(found: &Value, expected: &Value) {
    let (found, expected) = (found.as_f64().unwrap(), expected.as_f64().unwrap());
    assert!((found / expected - 1.0).abs() < 1e-9, "{found} against {expected}");
}

#[test]
fn simulate_prints_every_digit() {
    let folder = Folder::new();
    let text = folder.run("simulate model.json --periods 200 --seed 1");
    assert!(text.starts_with("time,value\n1.0,"));
    assert_eq!(
        text.lines()
            .skip(1)
            .map(|line| line.split_once(',').unwrap().1.parse().unwrap())
            .collect::<Vec<f64>>(),
        path()
    );
    assert_eq!(numbers(&folder.json("simulate model.json --periods 200 --seed 1")["value"]), path());
}

#[test]
fn gaps_can_be_empty_cells_skipped_slots_or_uneven_times() {
    let folder = Folder::new();
    let kept = |n: usize| n > 3 && !n.is_multiple_of(7);
    folder.derive("cells.csv", "time,value", |n, x| {
        Some(if kept(n) { format!("{n},{x}") } else { format!("{n},") })
    });
    folder.derive("slots.csv", "slot,rv", |n, x| kept(n).then(|| format!("{},{x}", (n - 1) % 13 + 1)));
    folder.derive("times.csv", "time,value", |n, x| kept(n).then(|| format!("{n},{x}")));
    let [cells, slots, times] = ["cells", "slots", "times"]
        .map(|name| folder.json(&format!("filter model.json {name}.csv --smooth --ahead 3")));
    assert_eq!(numbers(&cells["predictions"])[3..], numbers(&slots["predictions"]));
    for other in [slots, times] {
        assert_near(&other["log_likelihood"], &cells["log_likelihood"]);
        assert_near(&other["forecasts"][2], &cells["forecasts"][2]);
        assert_near(&other["smoothed"][0], &cells["smoothed"][3]);
    }
    let fit = |name: &str| folder.json(&format!("fit {name}.csv --lengths 10,2,1 --method ls"));
    assert_near(&fit("times")["sse"], &fit("cells")["sse"]);
}

#[test]
fn a_fitted_model_filters_to_the_fits_own_sums() {
    let folder = Folder::new();
    for method in ["ls", "qml", "pathwise"] {
        let fit = folder.json(&format!("fit path.csv --lengths 10,2,1 --method {method} --save fitted.json"));
        assert_eq!(fit["status"], "converged");
        assert_eq!(fit["intervals"]["lambda1"].is_array(), method != "ls");
        // As PowerShell would redirect it.
        folder.write(
            "whole.json",
            format!("\u{feff}{fit}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        );
        for model in ["fitted.json", "whole.json"] {
            let filtered = folder.json(&format!("filter {model} path.csv"));
            assert_near(&filtered["sse"], &fit["sse"]);
            assert_near(&filtered["log_likelihood"], &fit["log_likelihood"]);
        }
    }
}

#[test]
fn a_bare_series_gets_its_period_and_partition() {
    let folder = Folder::new();
    folder.derive("bare.csv", "value", |_, x| Some(x.to_string()));
    let fit = folder.json("fit bare.csv");
    assert_eq!(numbers(&fit["model"]["driver"]["lengths"]), [10.0, 2.0, 1.0]);
    assert!(fit["ranking"].as_array().unwrap().len() > 10);
    assert!(folder.run("fit bare.csv").contains("Model ranking"));
}

#[test]
fn the_step_comes_from_evenly_spaced_times_and_the_bootstrap_from_its_seed() {
    let folder = Folder::new();
    folder.run("simulate model.json --periods 50 --step 0.25 --out fine.csv");
    let fit = |seed: u64| {
        folder.json(&format!("fit fine.csv --lengths 10,2,1 --fix a1=3 --bootstrap 20 --seed {seed}"))
    };
    let first = fit(1);
    assert_eq!((&first["model"]["step"], &first["model"]["ar"][0]), (&0.25.into(), &3.0.into()));
    assert_eq!(first, fit(1));
    assert_ne!(first["bootstrap"]["intervals"], fit(2)["bootstrap"]["intervals"]);
}

#[test]
fn bad_input_gets_one_clear_message() {
    let folder = Folder::new();
    folder.write("unstable.json", MODEL.replace("[3, 0.5]", "[3, -0.5]"));
    folder.write("typo.json", MODEL.replace("\"ma\"", "\"mas\""));
    folder.derive("constant.csv", "value", |_, _| Some("1e-7".into()));
    folder.derive("short.csv", "value", |n, x| (n < 9).then(|| x.to_string()));
    folder.derive("noisy.csv", "value", |n, x| Some((x + (n as f64).powi(2).sin()).to_string()));
    folder.derive("slots.csv", "slot,rv", |n, x| Some(format!("{},{x}", (n - 1) % 13 + 1)));
    folder.derive("epoch.csv", "time,value", |n, x| Some(format!("{},{x}", 1800 * n + 63_000 * (n / 13))));
    let messages = [
        "simulate unstable.json",
        "simulate model.json --periods 99999999999",
        "filter typo.json path.csv",
        "filter model.json epoch.csv",
        "fit constant.csv --lengths 10,2,1",
        "fit short.csv --lengths 10,2,1",
        "fit noisy.csv --lengths 10,2,1 --method pathwise",
        "fit slots.csv --lengths 10,2",
        "fit path.csv --lengths 10,-2,1",
        "fit path.csv --lengths 10,2,1 --fix c=1",
    ]
    .map(|arguments| format!("$ sslcarma {arguments}\n{}", folder.error(arguments)));
    insta::assert_snapshot!(messages.join("\n"));

    folder.write("infinite.csv", "value\n1\ninf\n2\n");
    folder.write("empty.csv", "time,value\n1,\n2,\n");
    assert!(folder.error("filter model.json infinite.csv").contains("inf"));
    assert!(folder.error("fit empty.csv").contains("empty.csv"));
}
