//! The scores of a backtest on one series.

use std::fmt;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{Refit, RiskScore, Target, Window};
use crate::table::{self, level, optional, p_value, percent, row, scientific};
use crate::{DieboldMariano, Loss, WarningCode};

/// The losses and tests of a backtest. `Display` gives tables, without the warnings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scoreboard {
    /// The number of slots in a day, which is 1 if whole days are forecast.
    pub slots: usize,
    /// The days in the first fit.
    pub train_days: usize,
    /// The days forecast.
    pub test_days: usize,
    /// The first of them.
    pub first_test_date: Date,
    /// The last of them.
    pub last_test_date: Date,
    /// How often the models were fitted.
    pub refit: Refit,
    /// The days that each fit saw.
    pub window: Window,
    /// The loss that ranks the models and enters the tests.
    pub loss: Loss,
    /// The model that the others are measured against.
    pub benchmark: String,
    /// The level of the intervals.
    pub level: f64,
    /// The confidence of the model confidence set.
    pub confidence: f64,
    /// The scores at each horizon, nearest first.
    pub horizons: Vec<Horizon>,
    /// The models that could not be scored.
    pub failures: Vec<Failure>,
    /// Reasons for caution.
    pub warnings: Vec<String>,
    /// The code of each warning.
    #[serde(default)]
    pub warning_codes: Vec<WarningCode>,
    /// Whether slots or whole days were forecast.
    #[serde(default)]
    pub target: Target,
    /// What QLIKE added to both the value and the forecast, so that zeros count. It is 0 if they are rare.
    #[serde(default)]
    pub qlike_offset: f64,
    /// The tests of each value at risk, if whole days with returns were forecast.
    #[serde(default)]
    pub risk: Vec<RiskScore>,
    /// Whether those are of a short position.
    #[serde(default)]
    pub short: bool,
}

/// The scores at one horizon.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Horizon {
    /// The horizon in slots, or the number of days in a total.
    pub ahead: usize,
    /// The slots on which the ranking loss was scored. They are the same for every model.
    pub scored: usize,
    /// The models, in the order given.
    pub models: Vec<Score>,
    /// Which did best.
    pub verdict: Verdict,
}

/// How one model did at one horizon.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Score {
    /// The model's name.
    pub model: String,
    /// The mean QLIKE. It leaves out zeros only if they are under 1% of the values.
    pub qlike: f64,
    /// The mean squared error.
    pub mse: f64,
    /// The mean absolute error.
    pub mae: f64,
    /// The ranking loss over the benchmark's, unless that is zero.
    pub relative: Option<f64>,
    /// The test against the benchmark, whose statistic is negative if this model did better. The benchmark has
    /// none, nor does a test that is too short.
    pub diebold_mariano: Option<DieboldMariano>,
    /// The p-value in the model confidence set, unless the test is too short.
    pub set_p_value: Option<f64>,
    /// Whether the model stays in that set.
    pub in_set: bool,
    /// The share of values that fell within their intervals. It is NaN for outside forecasts, which have none.
    #[serde(deserialize_with = "nan_if_null")]
    pub coverage: f64,
    /// The share of forecasts that were zero or negative.
    pub non_positive: f64,
    /// For a model whose forecasts can be negative, what lower ones were raised to before scoring.
    pub floor: Option<f64>,
}

/// Which model did best, and whether that may be chance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The model with the lowest ranking loss.
    pub best: String,
    /// What it is compared with: the benchmark or, if that won, the runner-up.
    pub rival: Option<String>,
    /// The two-sided Diebold-Mariano p-value of that pair.
    pub p_value: Option<f64>,
    /// Whether it is below 0.05.
    pub significant: bool,
    /// All this in plain sentences.
    pub text: String,
}

/// A model that could not be scored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    /// The model's name.
    pub model: String,
    /// Which fit failed, and why.
    pub message: String,
}

pub(super) fn nan_if_null<'de, D: serde::Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(input)?.unwrap_or(f64::NAN))
}

impl Horizon {
    /// The score of a model.
    pub fn get(&self, model: &str) -> Option<&Score> {
        self.models.iter().find(|score| score.model == model)
    }
}

impl Score {
    /// The mean of a loss.
    pub fn loss(&self, loss: Loss) -> f64 {
        match loss {
            Loss::Qlike => self.qlike,
            Loss::Mse => self.mse,
            Loss::Mae => self.mae,
        }
    }

    pub(super) fn header() -> Vec<String> {
        row!["model", "QLIKE", "MSE", "MAE", "ratio", "DM", "p", "set p", "coverage", "≤ 0", "floor"]
    }

    pub(super) fn row(&self) -> Vec<String> {
        let star = if self.in_set { "*" } else { " " };
        row![
            self.model,
            format!("{:.4}", self.qlike),
            scientific(self.mse),
            scientific(self.mae),
            optional(self.relative, |ratio| format!("{ratio:.3}")),
            optional(self.diebold_mariano, |test| format!("{:.2}", test.statistic)),
            optional(self.diebold_mariano, |test| p_value(test.p_value)),
            optional(self.set_p_value, |p| p_value(p) + star),
            percent(self.coverage),
            optional(self.floor, |_| percent(self.non_positive)),
            optional(self.floor, scientific),
        ]
    }
}

impl Scoreboard {
    pub(super) fn warn(&mut self, warnings: Vec<rv_data::Warning>) {
        self.warning_codes.extend(warnings.iter().map(|warning| warning.code));
        self.warnings.extend(warnings.iter().map(|warning| warning.message.to_string()));
    }

    /// What the columns mean.
    pub(super) fn legend(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { loss, benchmark, .. } = self;
        let (confidence, intervals) = (level(self.confidence), level(self.level));
        writeln!(
            f,
            "ratio, DM, p: {loss} over that of {benchmark}, and the Diebold-Mariano test of the difference.\n\
             set p: * marks the {confidence} model confidence set. coverage: of {intervals} intervals.\n\
             ≤ 0, floor: the share of non-positive forecasts, and the least forecast that is scored."
        )?;
        if !self.risk.is_empty() {
            writeln!(
                f,
                "coverage p, independence p: below 0.05, the breaches are too many or too few, or they cluster.\n\
 light: Basel's zone over the last 250 days. ES ratio, p: the losses of the breaches over their expected\n\
 shortfall; below 0.05, the losses beyond the value at risk are too large. Tests use spans that do not overlap."
            )?;
        }
        if self.qlike_offset > 0.0 {
            writeln!(
                f,
                "QLIKE counts the zeros, by adding {} to each value and forecast.",
                scientific(self.qlike_offset)
            )?;
        }
        Ok(())
    }
}

pub(super) fn horizon_title(ahead: usize, target: Target) -> String {
    match (ahead, target) {
        (1, _) => format!("1 {target} ahead"),
        (_, Target::Day) => format!("Totals of {ahead} days"),
        (_, Target::Slot) => format!("{ahead} slots ahead"),
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} failed, {}", self.model, self.message)
    }
}

impl fmt::Display for Scoreboard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { train_days, test_days, first_test_date, last_test_date, window, target, .. } = self;
        write!(
            f,
            "Trained on {train_days} days, tested on {test_days} ({first_test_date} to {last_test_date}), "
        )?;
        match self.refit {
            Refit::Never => writeln!(f, "fitted once")?,
            Refit::Every(1) => writeln!(f, "refitted daily on {window}")?,
            Refit::Every(days) => writeln!(f, "refitted every {days} days on {window}")?,
        }
        for horizon in &self.horizons {
            let unit = if *target == Target::Day && horizon.ahead > 1 {
                "span".to_owned()
            } else {
                target.to_string()
            };
            writeln!(f, "\n{}, {} {unit}s scored", horizon_title(horizon.ahead, *target), horizon.scored)?;
            let rows = std::iter::once(Score::header()).chain(horizon.models.iter().map(Score::row));
            table::write(f, &rows.collect::<Vec<_>>(), 1)?;
            writeln!(f, "\n{}", horizon.verdict.text.replace(". ", ".\n"))?;
        }
        for scores in self.risk.chunk_by(|a, b| a.ahead == b.ahead) {
            let (side, count) = (if self.short { " of a short position" } else { "" }, scores[0].days);
            match scores[0].ahead {
                1 => writeln!(f, "\nValue at risk{side}, on {count} days")?,
                days => writeln!(f, "\nValue at risk{side} over {days} days, on {count} spans")?,
            }
            let rows = std::iter::once(RiskScore::header()).chain(scores.iter().map(RiskScore::row));
            table::write(f, &rows.collect::<Vec<_>>(), 1)?;
        }
        self.failures.iter().try_for_each(|failure| writeln!(f, "\n{failure}"))?;
        writeln!(f)?;
        self.legend(f)
    }
}
