//! `montecarlo`, end to end.

use std::fs;

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use carma_statespace::Model;
use ls_estimation::{Method, Study};
use serde_json::Value;
use tempfile::TempDir;

/// A CARMA(1,0) with two pieces, whose noise defeats the pathwise estimator.
const NOISY: &str = r#"{"format": 1, "ar": [0.7], "ma": [], "step": 0.5, "noise_variance": 0.5,
    "driver": {"lengths": [2, 1], "rates": [1, 4], "jumps": {"law": "exponential", "rate": 1}}}"#;

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("noisy.json"), NOISY).unwrap();
        Self(folder)
    }

    fn command(&self, flags: &str) -> Assert {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sslcarma"));
        command.current_dir(self.0.path()).arg("montecarlo").args(flags.split(' ')).assert()
    }

    fn run(&self, flags: &str) -> String {
        String::from_utf8(self.command(flags).success().get_output().stdout.clone()).unwrap()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join("target/montecarlo").join(name)).unwrap()
    }

    fn rows(&self, name: &str) -> Vec<Vec<String>> {
        self.read(name).lines().map(|line| line.split(',').map(String::from).collect()).collect()
    }
}

#[test]
fn the_default_study_has_every_method_beside_the_paper() {
    let folder = Folder::new();
    let printed = folder.run("--replications 3");
    let titles = ["Least squares", "Quasi-likelihood", "Pathwise", "Printed in the paper", "Floor"];
    for table in [printed, folder.read("table.md"), folder.read("table.tex")] {
        assert!(titles.map(|title| table.find(title).expect(title)).is_sorted());
        // The paper's bias for a1 with its sign, and the floor √(10/200).
        assert!(table.contains("-0.0854") && table.contains("0.2236"), "{table}");
    }
    let estimates = folder.rows("estimates.csv");
    assert_eq!(estimates[0].join(","), "method,replication,a1,a2,b0,lambda1,lambda2,lambda3,status");
    assert_eq!((estimates.len(), estimates[1][..2].join(" ")), (10, "ls 1".into()));
    assert_eq!(folder.read("distributions.svg").matches("True value").count(), 18);
    assert!(folder.read("figure1.svg").contains("Sample autocorrelation"));
}

#[test]
fn estimates_keep_every_bit_and_the_table_follows_from_them() {
    let folder = Folder::new();
    let printed = folder.run("--replications 4 --methods pathwise --seed 7 --json");
    let b0: Vec<f64> = folder.rows("estimates.csv")[1..].iter().map(|row| row[4].parse().unwrap()).collect();
    let fits = Study::new(Model::paper()).seed(7).methods(&[Method::Pathwise]).run(0..4, || true).unwrap();
    assert_eq!(b0, fits.iter().map(|fit| fit.parameter("b0").unwrap().estimate).collect::<Vec<_>>());

    let mean = b0.iter().sum::<f64>() / 4.0;
    let std_dev = (b0.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / 3.0).sqrt();
    let (table, json) = (folder.rows("table.csv"), serde_json::from_str::<Value>(&printed).unwrap());
    for (name, expected) in [("mean", mean), ("bias", mean - 2.0), ("std_dev", std_dev)] {
        let found: f64 =
            table[3][table[0].iter().position(|column| column == name).unwrap()].parse().unwrap();
        assert!((found - expected).abs() < 1e-12, "{name}: {found} against {expected}");
        assert_eq!(json["methods"][0]["parameters"][2][name], found);
    }
}

#[test]
fn threads_change_nothing() {
    let folder = Folder::new();
    let with = |threads: usize| {
        (
            folder.run(&format!("--replications 5 --periods 40 --threads {threads}")),
            folder.read("estimates.csv"),
        )
    };
    assert_eq!(with(1), with(3));
}

#[test]
fn the_papers_figures_stand_only_beside_its_design() {
    for flags in ["--step 0.5", "--periods 100", "--model noisy.json"] {
        let printed = Folder::new().run(&format!("--replications 2 --methods pathwise {flags}"));
        assert!(!printed.contains("paper") && printed.contains("Floor"), "{printed}");
    }
}

#[test]
fn a_model_sets_the_columns_and_failed_fits_are_kept() {
    let folder = Folder::new();
    let printed = folder.run("--model noisy.json --replications 2 --methods qml,pathwise").replace('\n', " ");
    assert!(printed.contains("at step 0.5") && printed.contains("2 failed. The first failure: the pathwise"));
    let estimates = folder.read("estimates.csv");
    assert!(estimates.starts_with("method,replication,a1,lambda1,lambda2,status\n"));
    assert!(estimates.ends_with("pathwise,1,,,,failed\npathwise,2,,,,failed\n"), "{estimates}");
}

#[test]
fn bad_flags_are_named() {
    let folder = Folder::new();
    for (flags, expected) in [
        ("--replications 0", "--replications"),
        ("--threads 0", "--threads"),
        ("--methods mle", "use ls, qml, pathwise or ml"),
        ("--step 0.3", "--step 0.3"),
        ("--step -1", "--step -1"),
        ("--periods 0", "--periods"),
        ("--periods 999999999", "past the limit"),
        ("--model absent.json", "absent.json"),
        ("--out noisy.json", "--out"),
    ] {
        let message = String::from_utf8(folder.command(flags).failure().get_output().stderr.clone()).unwrap();
        assert!(message.contains(expected), "{flags}: {message}");
    }
}
