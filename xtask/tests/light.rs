//! `cargo xtask montecarlo` builds only what the study needs.

use std::process::Command;

#[test]
fn xtask_builds_no_price_reader_or_forecaster() {
    let tree = ["tree", "--locked", "-p=xtask", "--edges=normal,build", "--prefix=none"];
    let done = Command::new(env!("CARGO")).args(tree).output().unwrap();
    let listed = String::from_utf8(done.stdout).unwrap();
    let names: Vec<&str> = listed.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(names.contains(&"ls-estimation"), "{}", String::from_utf8_lossy(&done.stderr));
    for heavy in ["rv-data", "rv-forecast", "calamine", "zip", "jiff", "encoding_rs"] {
        assert!(!names.contains(&heavy), "xtask depends on {heavy}");
    }
}
