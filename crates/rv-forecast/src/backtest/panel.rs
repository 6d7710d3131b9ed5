//! Backtests of several series, side by side.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::scoreboard::horizon_title;
use super::{RiskScore, Score, Scoreboard};
use crate::stats::mean;
use crate::table::{self, optional, percent, row};

/// The scores of one backtest on several series. They may have been computed anywhere, in any order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Panel {
    /// The series, in the order given.
    pub series: Vec<PanelEntry>,
    /// One for each horizon and model.
    pub means: Vec<PanelMean>,
}

/// One series of a [`Panel`]. It has either scores or an error.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PanelEntry {
    /// The name of the series.
    pub name: String,
    /// Its scores.
    pub scores: Option<Scoreboard>,
    /// Why it has none.
    pub error: Option<String>,
}

/// How one model did at one horizon, over the series on which it was scored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PanelMean {
    /// The model's name.
    pub model: String,
    /// The horizon, in slots.
    pub ahead: usize,
    /// The number of series.
    pub series: usize,
    /// The geometric mean of [`Score::relative`], over the series that share the most common benchmark and loss.
    pub relative: Option<f64>,
    /// The number of series on which it did best.
    pub wins: usize,
    /// The mean coverage.
    #[serde(deserialize_with = "super::scoreboard::nan_if_null")]
    pub coverage: f64,
}

impl Panel {
    /// Gathers named outcomes. A series that failed keeps its place, with its error.
    pub fn new<E: fmt::Display>(outcomes: impl IntoIterator<Item = (String, Result<Scoreboard, E>)>) -> Self {
        let entry = |(name, outcome): (String, Result<Scoreboard, E>)| match outcome {
            Ok(scores) => PanelEntry { name, scores: Some(scores), error: None },
            Err(error) => PanelEntry { name, scores: None, error: Some(format!("{error:#}")) },
        };
        let mut panel = Self { series: outcomes.into_iter().map(entry).collect(), means: Vec::new() };
        let mut keys: Vec<(usize, &str)> = Vec::new();
        for horizon in panel.boards().flat_map(|(_, board)| &board.horizons) {
            for key in horizon.models.iter().map(|score| (horizon.ahead, &*score.model)) {
                if !keys.contains(&key) {
                    keys.push(key);
                }
            }
        }
        keys.sort_by_key(|key| key.0);
        panel.means = keys.into_iter().map(|(ahead, model)| panel.mean(ahead, model)).collect();
        panel
    }

    fn boards(&self) -> impl Iterator<Item = (&str, &Scoreboard)> {
        self.series.iter().filter_map(|entry| Some((&*entry.name, entry.scores.as_ref()?)))
    }

    /// A series with the most common benchmark and loss. They differ only where the benchmark failed.
    fn usual(&self) -> Option<&Scoreboard> {
        let mut counts: Vec<(&Scoreboard, usize)> = Vec::new();
        for (_, board) in self.boards() {
            match counts.iter_mut().find(|(other, _)| alike(board, other)) {
                Some((_, count)) => *count += 1,
                None => counts.push((board, 1)),
            }
        }
        counts.into_iter().max_by_key(|&(_, count)| count).map(|(board, _)| board)
    }

    fn mean(&self, ahead: usize, model: &str) -> PanelMean {
        let usual = self.usual();
        let (mut logs, mut coverages, mut wins) = (Vec::new(), Vec::new(), 0);
        for (_, board) in self.boards() {
            let Some(horizon) = board.horizons.iter().find(|horizon| horizon.ahead == ahead) else {
                continue;
            };
            let Some(score) = horizon.get(model) else { continue };
            logs.extend(
                score.relative.filter(|_| usual.is_some_and(|usual| alike(board, usual))).map(f64::ln),
            );
            coverages.push(score.coverage);
            wins += usize::from(horizon.verdict.best == model);
        }
        let (series, relative) = (coverages.len(), mean(logs).map(f64::exp));
        let coverage = mean(coverages).unwrap_or(f64::NAN);
        PanelMean { model: model.to_owned(), ahead, series, relative, wins, coverage }
    }
}

fn alike(a: &Scoreboard, b: &Scoreboard) -> bool {
    (&a.benchmark, a.loss) == (&b.benchmark, b.loss)
}

impl fmt::Display for Panel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for means in self.means.chunk_by(|a, b| a.ahead == b.ahead) {
            let mut rows = vec![[row!["series"], Score::header()].concat()];
            for (name, board) in self.boards() {
                let horizons = board.horizons.iter().filter(|horizon| horizon.ahead == means[0].ahead);
                rows.extend(
                    horizons.flat_map(|horizon| &horizon.models).map(|s| [row![name], s.row()].concat()),
                );
            }
            writeln!(
                f,
                "{}",
                horizon_title(means[0].ahead, self.usual().map(|board| board.target).unwrap_or_default())
            )?;
            table::write(f, &rows, 2)?;

            let mut rows = vec![row!["model", "series", "geometric mean ratio", "wins", "mean coverage"]];
            rows.extend(means.iter().map(|mean| {
                let relative = optional(mean.relative, |ratio| format!("{ratio:.3}"));
                row![mean.model, mean.series, relative, mean.wins, percent(mean.coverage)]
            }));
            writeln!(f)?;
            table::write(f, &rows, 1)?;
            writeln!(f)?;
        }
        let risks = self.boards().flat_map(|(name, board)| {
            board.risk.iter().map(move |risk| [row![name], risk.row(), row![risk.ahead]].concat())
        });
        let rows: Vec<_> = std::iter::once([row!["series"], RiskScore::header(), row!["span"]].concat())
            .chain(risks)
            .collect();
        if rows.len() > 1 {
            writeln!(f, "Value at risk")?;
            table::write(f, &rows, 2)?;
            writeln!(f)?;
        }
        for PanelEntry { name, scores, error } in &self.series {
            let failures = scores.iter().flat_map(|scores| &scores.failures).map(ToString::to_string);
            for problem in error.iter().map(|error| format!("not scored: {error}")).chain(failures) {
                writeln!(f, "{name}: {problem}\n")?;
            }
        }
        self.usual().map_or(Ok(()), |board| board.legend(f))
    }
}
