//! What holds for every command: lost notes, Ctrl-C, and options that do nothing.

#[path = "streams/options.rs"]
mod options;

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

fn broken_pipe() -> Stdio {
    let (_, writer) = std::io::pipe().unwrap();
    writer.into()
}

fn full_device() -> Stdio {
    // macOS has no /dev/full.
    File::options().write(true).open("/dev/full").map_or_else(|_| broken_pipe(), Stdio::from)
}

#[test]
fn lost_notes_change_neither_the_results_nor_the_exit_code() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str, redirection: &str, stderr: Stdio| {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec \"$0\" {line} {redirection}"), env!("CARGO_BIN_EXE_sslcarma")]);
        shell.current_dir(&folder).stderr(stderr).output().unwrap()
    };
    run("simulate --prices --periods 8 --out prices.csv", "", Stdio::inherit());
    run("rv prices.csv --window 130m --out rv.csv", "", Stdio::null());
    for (line, code) in [
        ("rv prices.csv", 0),
        ("backtest rv.csv --models seasonal-mean", 0),
        ("montecarlo --replications 2 --periods 50 --methods pathwise", 0),
        ("fit absent.csv", 1),
        ("fit --no-such-flag", 2),
    ] {
        let heard = run(line, "", Stdio::piped());
        assert!(!heard.stderr.is_empty(), "{line} has nothing to say");
        for (redirection, stderr) in [("2>&-", Stdio::null()), ("", broken_pipe()), ("", full_device())] {
            let unheard = run(line, redirection, stderr);
            assert_eq!((unheard.status.code(), &unheard.stdout), (Some(code), &heard.stdout), "{line}");
        }
    }
}

#[test]
fn ctrl_c_leaves_no_partial_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("path.csv"), "earlier").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_sslcarma"));
    command.args(["simulate", "--periods", "100000000", "--out", "path.csv"]).current_dir(&folder);
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    // The first line of progress comes after a second of writing.
    let progress = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    // A test that runs in the background inherits an ignored SIGINT, and SIGTERM ends the command in the same way.
    Command::new("sh").args(["-c", "kill -INT $0; kill -TERM $0", &child.id().to_string()]).output().unwrap();
    assert!(!child.wait().unwrap().success() && progress.starts_with("Simulating"), "{progress}");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert_eq!(fs::read_to_string(folder.path().join("path.csv")).unwrap(), "earlier");
}
