//! The study's CSV files. Every cell is a number or one of our own names, so none needs quoting.

use std::fmt::Write;

use ls_estimation::{Replication, Statistics, StudySummary};

use super::paper::Printed;

type Column = fn(&Statistics) -> Option<f64>;

const COLUMNS: [(&str, Column); 11] = [
    ("mean", |s| Some(s.mean)),
    ("bias", |s| Some(s.bias)),
    ("std_dev", |s| Some(s.std_dev)),
    ("rmse", |s| Some(s.rmse)),
    ("median", |s| Some(s.median)),
    ("robust_spread", |s| Some(s.robust_spread)),
    ("bias_error", |s| Some(s.bias_error)),
    ("std_dev_error", |s| Some(s.std_dev_error)),
    ("at_bound", |s| Some(s.at_bound)),
    ("coverage", |s| s.coverage),
    ("open", |s| s.open),
];

pub(super) fn statistics(summary: &StudySummary, paper: Option<&Printed>) -> String {
    let names = COLUMNS.map(|(name, _)| name).join(",");
    let mut out = format!(
        "method,parameter,true,{names},floor,paper_mean,paper_std_dev,replications,not_converged,failed\n"
    );
    for own in &summary.methods {
        for (k, (name, truth)) in summary.truth.iter().enumerate() {
            let ours = COLUMNS.map(|(_, column)| own.parameters.get(k).and_then(column));
            let beside = [summary.floors[k], paper.map(|p| p.mean[k]), paper.map(|p| p.std_dev[k])];
            out += &format!("{},{name}", own.method);
            push_cells(&mut out, [Some(*truth)].into_iter().chain(ours).chain(beside));
            out += &format!(",{},{},{}\n", own.replications, own.not_converged, own.failed);
        }
    }
    out
}

pub(super) fn estimates(summary: &StudySummary, replications: &[Replication]) -> String {
    let names: Vec<&str> = summary.truth.iter().map(|(name, _)| &**name).collect();
    let mut out = format!("method,replication,{},status\n", names.join(","));
    for replication in replications {
        out += &format!("{},{}", replication.method, replication.index + 1);
        push_cells(
            &mut out,
            names.iter().map(|name| replication.parameter(name).map(|found| found.estimate)),
        );
        out.extend([",", replication.status(), "\n"]);
    }
    out
}

/// Appends each number in the shortest form that reads back to the same bits.
fn push_cells(out: &mut String, cells: impl Iterator<Item = Option<f64>>) {
    for cell in cells {
        out.push(',');
        if let Some(number) = cell {
            write!(out, "{number:?}").expect("writing to a string cannot fail");
        }
    }
}
