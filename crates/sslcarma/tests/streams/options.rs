//! No option is silently without effect. `options.txt` has the cases, and clap's own list shows what they lack.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use rayon::prelude::*;

/// Each command's group, its usual input, and flags that make it quick. A case replaces a flag by naming it, or drops it
/// by giving it the value `-`.
const COMMANDS: &[(&str, &str, &str, &str)] = &[
    ("rv", "prices", "prices.csv", ""),
    ("inspect", "prices", "prices.csv", ""),
    ("jumps", "prices", "prices.csv", "--slots slots.csv"),
    ("analyze", "prices", "prices.csv", "--window 130m --model seasonal-mean --models har-d"),
    ("risk", "prices", "prices.csv", "--window 130m --model seasonal-mean"),
    ("forecast", "forecasts", "rv.csv", "--model seasonal-mean"),
    ("backtest", "forecasts", "rv.csv", "--models har-d,seasonal-mean"),
    ("compare", "forecasts", "rv.csv", ""),
    ("fit", "series", "series.csv --column y", "--lengths 4 --order 1,0"),
    ("evaluate", "series", "series.csv --column y", "--lengths 4 --order 1,0 --ahead 8"),
    ("filter", "series", "series.csv --column y", ""),
    ("describe", "", "model.json", ""),
    ("simulate", "", "", "--periods 2"),
    ("montecarlo", "", "", "--replications 2 --periods 20 --methods ls"),
];

struct Case {
    command: &'static str,
    option: &'static str,
    without: Vec<&'static str>,
    with: Vec<&'static str>,
    words: Option<&'static str>,
}

/// The flags of all `parts`, of which a later one replaces an earlier one of its name.
fn arguments(parts: &[&'static str]) -> Vec<&'static str> {
    let words: Vec<&str> = parts.iter().flat_map(|part| part.split_whitespace()).collect();
    let flags: Vec<&[&str]> = words.chunk_by(|_, next| !next.starts_with("--")).collect();
    let is_last = |index: usize| flags[index + 1..].iter().all(|later| later[0] != flags[index][0]);
    let kept = (0..flags.len()).filter(|&index| is_last(index) && flags[index].get(1) != Some(&"-"));
    kept.flat_map(|index| flags[index]).copied().collect()
}

fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for line in include_str!("options.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let cells: Vec<&str> = line.split('|').map(str::trim).collect();
        for name in cells[0].split(' ') {
            let named: Vec<_> = COMMANDS.iter().filter(|entry| name == entry.0 || name == entry.1).collect();
            assert!(!named.is_empty(), "{line}: COMMANDS lacks {name}");
            for &(command, _, usual, quick) in named {
                let model = if command == "filter" { "model.json" } else { "" };
                let (files, flags) = cells[1].split_at(cells[1].find("--").unwrap_or(cells[1].len()));
                let base = [command, model, if files.trim() == "*" { usual } else { files }, quick, flags];
                cases.push(Case {
                    command,
                    option: cells[2].split(' ').next().unwrap(),
                    without: arguments(&base),
                    with: arguments(&[&base[..], &cells[2..3]].concat()),
                    words: cells.get(3).copied(),
                });
            }
        }
    }
    cases
}

#[derive(PartialEq)]
struct Outcome {
    code: Option<i32>,
    /// Standard output, and the files that were written.
    output: Vec<Vec<u8>>,
    /// Standard error and the warnings of `inspect`, without the lines that only show progress.
    said: BTreeSet<String>,
}

fn run(inputs: &Path, arguments: &[&str]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let files = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    for input in files(inputs) {
        std::os::unix::fs::symlink(&input, folder.path().join(input.file_name().unwrap())).unwrap();
    }
    let done =
        Command::new(env!("CARGO_BIN_EXE_sslcarma")).args(arguments).current_dir(&folder).output().unwrap();
    let written: BTreeSet<_> = files(folder.path()).filter(|path| !path.is_symlink()).collect();
    let remarks = [&done.stderr[..], if arguments[0] == "inspect" { &done.stdout } else { &[] }].concat();
    let mut output = vec![done.stdout];
    output.extend(
        written
            .iter()
            .map(|path| fs::read(path).unwrap_or(path.file_name().unwrap().as_encoded_bytes().into())),
    );
    let said = String::from_utf8_lossy(&remarks)
        .lines()
        .filter(|line| !line.ends_with(" s"))
        .map(Into::into)
        .collect();
    Outcome { code: done.status.code(), output, said }
}

#[test]
fn every_option_has_a_case() {
    let (cases, mut lacking) = (cases(), Vec::new());
    for command in sslcarma::command().get_subcommands() {
        for option in
            command.get_arguments().filter_map(|argument| Some(format!("--{}", argument.get_long()?)))
        {
            if !cases.iter().any(|case| (case.command, case.option) == (command.get_name(), &option)) {
                lacking.push(format!("{} | * | {option}", command.get_name()));
            }
        }
    }
    assert!(lacking.is_empty(), "options.txt needs cases such as:\n{}", lacking.join("\n"));
}

#[test]
fn every_option_changes_the_output_or_says_why_not() {
    let inputs = tempfile::tempdir().unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_sslcarma")).parent().unwrap();
    let mut bash = Command::new("bash");
    bash.args(["-euo", "pipefail", "-c", include_str!("options.sh")]).current_dir(&inputs);
    let made =
        bash.env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap())).output().unwrap();
    assert!(made.status.success(), "{}", String::from_utf8_lossy(&made.stderr));

    let cases = cases();
    let lines: BTreeSet<&Vec<&str>> = cases.iter().flat_map(|case| [&case.without, &case.with]).collect();
    let outcomes: BTreeMap<_, _> =
        lines.into_par_iter().map(|line| (line, run(inputs.path(), line))).collect();
    let fault = |case: &Case| {
        let (without, with) = (&outcomes[&case.without], &outcomes[&case.with]);
        let news: Vec<&String> = with.said.difference(&without.said).collect();
        let fault = match case.words {
            _ if without.code != Some(0) => format!("fails without the option: {:?}", without.said),
            // 2 is clap's own refusal, which here means that the case is mistyped.
            _ if !matches!(with.code, Some(0 | 1)) => format!("ends with {:?}: {news:?}", with.code),
            Some("same") if with != without => "changes something".to_owned(),
            Some(words) if words != "same" && !news.iter().any(|line| line.contains(words)) => {
                format!("does not say {words:?}, but {news:?}")
            }
            None if with.output == without.output && news.is_empty() => {
                "changes nothing, and says nothing".to_owned()
            }
            _ => return None,
        };
        Some(format!("{} ({}): {fault}", case.with.join(" "), case.option))
    };
    let faults: Vec<String> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
