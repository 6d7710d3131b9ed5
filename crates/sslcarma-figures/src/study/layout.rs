//! Which rows and notes the study's table has.

use ls_estimation::{Method, MethodSummary, Statistics, StudySummary};

use super::paper::{Printed, WHY_THEY_DIFFER};
use super::table::{Block, Row, Table};
use crate::number::{counted, decimal, list, percent, short, signed};

type Cell = fn(&Statistics) -> Option<String>;

const ROWS: [(&str, Cell); 11] = [
    ("Mean", |s| Some(decimal(s.mean))),
    ("Bias", |s| Some(signed(s.bias))),
    ("Std. dev.", |s| Some(decimal(s.std_dev))),
    ("RMSE", |s| Some(decimal(s.rmse))),
    ("Median", |s| Some(decimal(s.median))),
    ("Robust spread", |s| Some(decimal(s.robust_spread))),
    ("MC error of bias", |s| Some(decimal(s.bias_error))),
    ("MC error of std. dev.", |s| Some(decimal(s.std_dev_error))),
    ("At a bound", |s| Some(percent(s.at_bound))),
    ("95% interval covers", |s| s.coverage.map(percent)),
    ("Interval is open", |s| s.open.map(percent)),
];

const KEY: &str = "Bias is the mean less the true value. The robust spread is the interquartile range over 1.349. \
    MC errors are Monte Carlo standard errors. Fits at a bound and unconverged fits count in every statistic. The \
    floor is the standard deviation of the best unbiased estimator of a rate if every jump could be seen: the \
    square root of the rate over the number of periods.";

pub(super) fn table(summary: &StudySummary, paper: Option<&Printed>) -> Table {
    let truth = || summary.truth.iter().map(|&(_, value)| value);
    let mut blocks = vec![Block::new("", vec![row("True value", truth().map(decimal))])];
    blocks.extend(summary.methods.iter().map(method_block));
    if let Some(Printed { mean, std_dev }) = paper {
        let rows = vec![
            row("Mean", mean.map(decimal)),
            row("Bias", mean.iter().zip(truth()).map(|(mean, truth)| signed(mean - truth))),
            row("Std. dev.", std_dev.map(decimal)),
        ];
        blocks.push(Block::new("Printed in the paper (its Table 2, not computed here)", rows));
    }
    let floors = summary.floors.iter().map(|floor| floor.map(decimal).unwrap_or_default());
    blocks.push(Block::new("Floor (theory, if every jump were seen)", vec![row("Std. dev.", floors)]));

    let mut notes: Vec<String> = summary.methods.iter().map(|own| outcome(summary, own)).collect();
    notes.push(KEY.into());
    notes.extend(paper.map(|_| WHY_THEY_DIFFER.into()));
    let parameters = summary.truth.iter().map(|(name, _)| name.clone()).collect();
    Table { caption: caption(summary), parameters, blocks, notes }
}

fn caption(summary: &StudySummary) -> String {
    let (model, (p, q)) = (&summary.model, summary.model.carma().order());
    let noise = if model.noise_variance() > 0.0 {
        let kind = if model.noise_law() == Default::default() { "" } else { "relative " };
        format!(", with {kind}noise of standard deviation {}", short(model.noise_variance().sqrt()))
    } else {
        String::new()
    };
    format!(
        "Monte Carlo study of SSLCARMA({p},{q}) with piece lengths ({}): {} of {} at step {} ({} each){noise}, seed {}.",
        list(model.partition().lengths()),
        counted(summary.methods.first().map_or(0, |own| own.replications), "replication"),
        counted(summary.periods, "period"),
        short(model.step()),
        counted(summary.periods * model.slots(), "value"),
        summary.seed,
    )
}

fn method_block(own: &MethodSummary) -> Block {
    let title = format!("{} ({})", own.method.title(), own.method);
    if own.parameters.is_empty() {
        return Block::new(&format!("{title}: no statistics, which need two estimates"), Vec::new());
    }
    let rows = ROWS
        .iter()
        .map(|(label, cell)| row(label, own.parameters.iter().map(|s| cell(s).unwrap_or_default())));
    Block::new(&title, rows.filter(|row| row.cells.iter().any(|cell| !cell.is_empty())).collect())
}

/// How a method's fits ended.
fn outcome(summary: &StudySummary, own: &MethodSummary) -> String {
    let MethodSummary { at_bound, not_converged, failed, .. } = own;
    let mut note = format!(
        "{}: of {}, {at_bound} ended at a bound, {not_converged} did not converge and {failed} failed.",
        own.method.title(),
        counted(own.replications, "fit"),
    );
    if let Some(reason) = &own.failure {
        note += &format!(" The first failure: {reason}.");
    }
    if own.method == Method::LeastSquares {
        let total = short(summary.model.matched_driver().arrivals().total_rate());
        note += &format!(" It sees only the rates' ratios, so they are scaled to their true total, {total}.");
    }
    note
}

fn row(label: &'static str, cells: impl IntoIterator<Item = String>) -> Row {
    Row { label, cells: cells.into_iter().collect() }
}
