//! `cargo xtask montecarlo` and a dated fit build only what they need.

use std::process::Command;

fn assert_lacks(package: &str, heavy: &[&str]) {
    let tree = ["tree", "--locked", "-p", package, "--edges=normal,build", "--prefix=none"];
    let done = Command::new(env!("CARGO")).args(tree).output().unwrap();
    let listed = String::from_utf8(done.stdout).unwrap();
    let names: Vec<&str> = listed.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(names.contains(&"ls-estimation"), "{}", String::from_utf8_lossy(&done.stderr));
    for heavy in heavy {
        assert!(!names.contains(heavy), "{package} depends on {heavy}");
    }
}

#[test]
fn xtask_builds_no_price_reader_or_forecaster() {
    assert_lacks(
        "xtask",
        &["rv-data", "rv-forecast", "timed-table", "calamine", "zip", "jiff", "encoding_rs"],
    );
}

#[test]
fn a_dated_fit_builds_no_pages_or_prices() {
    assert_lacks("dated-fit", &["rv-data", "rv-forecast", "maud", "plotters"]);
}
