//! `sslcarma rv` and `sslcarma inspect`, end to end.

use std::path::{Path, PathBuf};
use std::{env, fs};

use assert_cmd::Command;
use serde_json::{Value, json};

const PRICES: &str = "\
# Made-up prices
Date;Time;Open;Close
15.03.2024;09:30;100;200
15.03.2024;09:35;200;100
15.03.2024;09:40;100;0
15.03.2024;09:45;100;100
18.03.2024;09:30;400;400
18.03.2024;09:35;400;200
";
const FLAGS: &str = "- --session 09:30-09:50 --tz America/New_York --window 10m --stamp start";

struct Outcome {
    succeeded: bool,
    stdout: String,
    stderr: String,
}

fn run<'a>(arguments: impl IntoIterator<Item = &'a str>, stdin: &str) -> Outcome {
    let output =
        Command::new(env!("CARGO_BIN_EXE_sslcarma")).args(arguments).write_stdin(stdin).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { succeeded: output.status.success(), stdout, stderr }
}

fn piped(command: &str, extra: &str) -> Outcome {
    run([command].into_iter().chain(FLAGS.split(' ')).chain(extra.split_whitespace()), PRICES)
}

#[test]
fn rv_prints_the_series_and_says_what_it_read() {
    let outcome = piped("rv", "");
    let square = 2_f64.ln().powi(2);
    let expected = format!(
        "date,slot,start,end,rv\n2024-03-15,1,09:30,09:40,{:e}\n2024-03-15,2,09:40,09:50,0e0\n\
         2024-03-18,1,09:30,09:40,{square:e}\n2024-03-18,2,09:40,09:50,\n",
        2.0 * square
    );
    assert_eq!(outcome.stdout, expected);
    assert!(outcome.stderr.starts_with("read 6 rows of 5m bars, 2024-03-15 09:30 to 2024-03-18 09:35\n"));
    assert!(outcome.stderr.contains("dropped 1 row with a zero, negative or infinite price"));
}

#[test]
fn rv_gives_json_with_returns() {
    let found: Value = serde_json::from_str(&piped("rv", "--json --returns --measure rs-up").stdout).unwrap();
    assert_eq!(found["dates"], json!(["2024-03-15", "2024-03-18"]));
    assert_eq!(found["rv"], json!([[2_f64.ln().powi(2), 0.0], [0.0, null]]));
    assert_eq!(found["overnight"], json!([[null, null], [4_f64.ln(), null]]));
    assert_eq!(found["summary"]["findings"][0]["flaw"], "not-positive");
}

#[test]
fn out_takes_the_series_but_never_replaces_the_prices() {
    let folder = tempfile::tempdir().unwrap();
    let [prices, out] = ["prices.csv", "rv.csv"].map(|name| folder.path().join(name).display().to_string());
    fs::write(&prices, PRICES).unwrap();
    let to = |out: &str| run(["rv", &prices, "--out", out].into_iter().chain(FLAGS.split(' ').skip(1)), "");
    assert!(to(&out).stdout.is_empty());
    assert_eq!(fs::read_to_string(&out).unwrap(), piped("rv", "").stdout);
    assert!(to(&prices).stderr.contains("would replace the input"));
    assert_eq!(fs::read_to_string(&prices).unwrap(), PRICES);
}

#[test]
fn inspect_describes_a_file_even_when_no_series_can_be_made() {
    let outcome = piped("inspect", "--every 1m");
    assert!(outcome.succeeded);
    for part in [
        "comment   # Made-up prices",
        "format    UTF-8 text, delimiter semicolon",
        "columns   date=1,time=2,open=3,close=4",
        "date order dmy",
        "standard input, line 5",
        "no series can be made: --every 1m is finer than the bars",
    ] {
        assert!(outcome.stdout.contains(part), "{part} is not in\n{}", outcome.stdout);
    }
}

#[test]
fn bad_input_gives_one_message_and_no_output() {
    let cases = [
        ("rv - --tz EDT", "use America/New_York"),
        ("rv - --market nse --window 30m", "25m"),
        ("rv - --market moon", "use nyse, lse"),
        ("rv - --from 3/15/2024", "YYYY-MM-DD"),
        ("rv - --columns close=Last", "there is no column \"Last\""),
        ("rv no-such-file.csv", "no-such-file.csv: "),
    ];
    for (arguments, part) in cases {
        let outcome = run(arguments.split(' '), PRICES);
        assert!(!outcome.succeeded && outcome.stdout.is_empty(), "{arguments}");
        assert!(outcome.stderr.starts_with("error: ") && outcome.stderr.contains(part), "{}", outcome.stderr);
    }
}

fn real_prices() -> PathBuf {
    env::var_os("SSLCARMA_PRICES").expect("SSLCARMA_PRICES names the folder of real price files").into()
}

/// The date and slot of each row, and its last cell.
fn slots(csv: &str) -> Vec<(Vec<&str>, Option<f64>)> {
    let rows = csv.lines().skip(1);
    rows.map(|row| (row.split(',').take(2).collect(), row.rsplit(',').next().unwrap().parse().ok())).collect()
}

#[test]
#[ignore = "needs real price files in SSLCARMA_PRICES"]
fn real_files_match_with_and_without_their_stamp() {
    assert_cases(&real_prices(), |stderr| !stderr.contains("assumed"));
}

#[test]
fn every_vendors_case_matches() {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases/prices");
    assert_cases(&folder, |stderr| !stderr.contains("usually cover 09:30-16:00"));
    for (file, names) in
        [("wrds_taq_suffix.csv", "XYZ and XYZ.L"), ("databento_trades_two_ids.csv", "38 and 57")]
    {
        let outcome = run(["rv", folder.join(file).to_str().unwrap(), "--market", "nyse"], "");
        assert!(!outcome.succeeded && outcome.stderr.contains(names), "{}", outcome.stderr);
    }
}

fn assert_cases(folder: &Path, is_quiet: fn(&str) -> bool) {
    let cases: Vec<Value> = serde_json::from_slice(&fs::read(folder.join("cases.json")).unwrap()).unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let [file, flags, expected] = ["file", "flags", "expected"].map(|key| case[key].as_str().unwrap());
        let (path, expected) = (folder.join(file), fs::read_to_string(folder.join(expected)).unwrap());
        for flags in [flags, &flags.replace("--stamp start", "").replace("--stamp end", "")] {
            let outcome = run(["rv", path.to_str().unwrap()].into_iter().chain(flags.split_whitespace()), "");
            assert!(is_quiet(&outcome.stderr), "{file}: {}", outcome.stderr);
            let (ours, theirs) = (slots(&outcome.stdout), slots(&expected));
            assert_eq!(ours.len(), theirs.len(), "{file} {flags}: {}", outcome.stderr);
            for (ours, theirs) in ours.iter().zip(&theirs) {
                let agree =
                    ours.1.zip(theirs.1).map_or(ours.1 == theirs.1, |(a, b)| (a - b).abs() <= 1e-8 * b);
                assert!(ours.0 == theirs.0 && agree, "{file} {flags}: {ours:?} against {theirs:?}");
            }
        }
    }
}

#[test]
#[ignore = "needs real price files in SSLCARMA_PRICES"]
fn the_papers_dates_give_1300_values() {
    let path = real_prices().join("series/spx_15min_2008_2020.csv.gz");
    let flags = "--market nyse --stamp start --every 15m --from 2017-10-03 --to 2018-02-27 --complete-days";
    let outcome = run(["rv", path.to_str().unwrap()].into_iter().chain(flags.split(' ')), "");
    let values: Vec<f64> = slots(&outcome.stdout).iter().map(|slot| slot.1.unwrap()).collect();
    assert_eq!(values.len(), 1300);
    assert_eq!(format!("{:.6e}", values.iter().sum::<f64>() / 1300.0), "2.922579e-6");
}
