//! Files and programs of each release still give what they gave. `tests/released/README.md` has the rules.

use std::mem::discriminant;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use serde_json::{Map, Value, json};

/// A release's Rust: the signatures, whose test is that they compile, and the programs of its guides.
macro_rules! release {
    ($module:ident: $($part:ident),* in $folder:literal) => {
        // What a release used may be deprecated since.
        #[allow(warnings, clippy::all)]
        mod $module {
            $(mod $part {
                include!(concat!("../../../tests/released/", $folder, "/", stringify!($part), ".rs"));
            })*
        }
    };
}

#[allow(deprecated)]
#[path = "../../../tests/released/0.1.0/program.rs"]
mod program_0_1_0;
#[allow(deprecated)]
#[path = "../../../tests/released/a5a5137/program.rs"]
mod program_a5a5137;

release!(release_0_1_0: signatures in "0.1.0");
release!(release_a5a5137: signatures, guides in "a5a5137");

const RELEASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/released");

/// Keys that hold advice and sentences. Their wording and number may change.
const PROSE: [&str; 5] = ["warnings", "typed_warnings", "warning_codes", "notes", "text"];

/// Released fits to short series, whose intervals were too narrow. All else in them must stay.
const CORRECTED: [&str; 4] = ["fit-load.json", "fit-noise.json", "fit-seasons.json", "fit-star.json"];

/// How closely an output must match the released one. It may always gain keys or columns.
#[derive(Clone, Copy, PartialEq)]
enum Match {
    /// The result of a formula, which only rounding may move.
    Exact,
    /// The result of a search, which may stop a little elsewhere on a flat optimum.
    Fitted,
    /// Only the keys, and the kinds of their values.
    Keys,
}

impl Match {
    fn tolerance(self) -> f64 {
        match self {
            Self::Exact => 1e-9,
            Self::Fitted => 1e-3,
            Self::Keys => f64::INFINITY,
        }
    }

    #[track_caller]
    fn assert(self, released: &Value, found: &Value) {
        let differences = self.differences("", released, found);
        assert!(differences.is_empty(), "{}", differences.join("\n"));
    }

    fn differences(self, place: &str, released: &Value, found: &Value) -> Vec<String> {
        let is_same = match (released, found) {
            (Value::Object(released), Value::Object(found)) => {
                let of_key = |(key, value): (&String, &Value)| {
                    let is_prose = PROSE.contains(&key.as_str());
                    match found.get(key) {
                        Some(found) if is_prose && discriminant(value) == discriminant(found) => Vec::new(),
                        Some(found) => self.differences(&format!("{place}/{key}"), value, found),
                        None => vec![format!("{place}/{key} is gone")],
                    }
                };
                return released.iter().flat_map(of_key).collect();
            }
            (Value::Array(released), Value::Array(found))
                if self == Self::Keys || released.len() == found.len() =>
            {
                let pairs = released.iter().zip(found).enumerate();
                return pairs
                    .flat_map(|(k, (x, y))| self.differences(&format!("{place}/{k}"), x, y))
                    .collect();
            }
            _ if self == Self::Keys => released.is_null() || discriminant(released) == discriminant(found),
            _ => match (released.as_f64(), found.as_f64()) {
                (Some(x), Some(y)) => (x - y).abs() <= self.tolerance() * x.abs(),
                _ => released == found,
            },
        };
        if is_same { Vec::new() } else { vec![format!("{place} was {released}, and is {found}")] }
    }
}

fn parse(path: &Path) -> Value {
    let text = fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let mut parsed = if path.extension().unwrap() == "csv" {
        parse_csv(&text)
    } else {
        serde_json::from_str(&text).unwrap()
    };
    if CORRECTED.iter().any(|name| path.ends_with(name)) {
        let report = parsed.as_object_mut().unwrap();
        assert!(report.remove("intervals").is_some() && report.remove("standard_errors").is_some());
    }
    parsed
}

/// Each column by its name, and under `#` the place of each, since scripts also cut columns by number.
fn parse_csv(text: &str) -> Value {
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
    let mut columns = Map::new();
    let mut places = Map::new();
    for (k, name) in rows[0].iter().enumerate() {
        let cell = |row: &Vec<&str>| match row[k] {
            "" => Value::Null,
            text => text.parse::<f64>().map_or_else(|_| json!(text), Value::from),
        };
        columns.insert(name.to_string(), rows[1..].iter().map(cell).collect());
        places.insert(name.to_string(), json!(k));
    }
    columns.insert("#".into(), places.into());
    columns.into()
}

fn entries(folder: &Path) -> impl Iterator<Item = fs::DirEntry> + use<> {
    fs::read_dir(folder).unwrap().map(Result::unwrap)
}

/// Runs a shell script in `folder`, with this build's command on the path.
fn run(script: &Path, folder: &Path) {
    let programs = Path::new(env!("CARGO_BIN_EXE_sslcarma")).parent().unwrap();
    let search_path = format!("{}:{}", programs.display(), env::var("PATH").unwrap());
    let mut bash = Command::new("bash");
    bash.args(["-euxo", "pipefail"]).arg(script).current_dir(folder).env("PATH", search_path);
    let done = bash.output().unwrap();
    assert!(done.status.success(), "{}: {}", script.display(), String::from_utf8_lossy(&done.stderr));
}

#[test]
#[ignore = "slow; `cargo xtask compat` runs it"]
fn released_guides_still_run() {
    let folders = entries(Path::new(RELEASES)).map(|x| x.path().join("guides")).filter(|x| x.is_dir());
    let scripts: Vec<_> = folders
        .flat_map(|x| entries(&x))
        .map(|x| x.path())
        .filter(|x| x.extension().unwrap() == "sh")
        .collect();
    assert!(!scripts.is_empty());
    scripts.iter().for_each(|script| run(script, tempfile::tempdir().unwrap().path()));
}

#[test]
fn released_scripts_give_the_released_outputs() {
    let mut differences = Vec::new();
    let mut compared = 0;
    for release in entries(Path::new(RELEASES)).map(|x| x.path()).filter(|x| x.join("program.sh").exists()) {
        let folder = tempfile::tempdir().unwrap();
        for file in entries(&release.join("files")) {
            fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
        }
        run(&release.join("program.sh"), folder.path());

        for (kind, rule) in [("exact", Match::Exact), ("fitted", Match::Fitted), ("keys", Match::Keys)] {
            for file in entries(&release.join("outputs").join(kind)) {
                let found = parse(&folder.path().join(kind).join(file.file_name()));
                let name = format!(
                    "{}/{kind}/{}",
                    release.file_name().unwrap().display(),
                    file.file_name().display()
                );
                differences.extend(rule.differences(&name, &parse(&file.path()), &found));
                compared += 1;
            }
        }
    }
    assert!(compared > 0 && differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn the_comparison_allows_only_additions_and_rounding() {
    let released = json!({"rv": [1e-7, null], "status": "converged", "warnings": []});
    let count = |rule: Match, found: Value| rule.differences("", &released, &found).len();
    let grown = json!({"rv": [1.00000000001e-7, null], "status": "converged", "warnings": ["new"], "new": 1});
    assert_eq!(count(Match::Exact, grown), 0);
    assert_eq!(count(Match::Exact, json!({"rv": [1.00001e-7, 0], "status": "failed"})), 4);
    assert_eq!(count(Match::Fitted, json!({"rv": [1e-7], "status": "converged", "warnings": "none"})), 2);
    assert_eq!(count(Match::Keys, json!({"rv": [5, 6], "status": 1, "warnings": []})), 1);
}
