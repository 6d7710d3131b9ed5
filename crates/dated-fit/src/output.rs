//! How fits and evaluations are laid out: as rows, as text and as JSON.

use std::fmt::{self, Display, Formatter};

use ls_estimation::{Marginal, Parameter, Status};
use serde::ser::{Serialize, SerializeMap, Serializer};
use sslcarma_advice::words::count;

use crate::by_key::{ByKey, Cells, Row};
use crate::evaluate::{Evaluation, Origin};
use crate::fit::SeriesFit;
use crate::forecast::Forecast;
use crate::scores::Scores;
use crate::summary::FitSummary;
use crate::table::{Cell, Table};

fn named<const N: usize>(cells: [(&str, Cell); N]) -> Cells {
    cells.map(|(name, cell)| (name.to_owned(), cell)).into()
}

fn forecast_row(forecast: &Forecast) -> Vec<Cell> {
    let Forecast { ref time, forecast, median, low, high, .. } = *forecast;
    std::iter::once(time.into()).chain([forecast, median, low, high].map(Cell::Number)).collect()
}

impl Row for FitSummary {
    const FORECAST_COLUMNS: &'static [&'static str] = &["time", "forecast", "median", "low", "high"];

    fn status(&self) -> &'static str {
        self.status.name()
    }

    fn warnings(&self) -> Vec<&str> {
        self.warnings.iter().map(|warning| &**warning).collect()
    }

    fn cells(&self) -> [Cells; 2] {
        let main = named([
            ("log_likelihood", Cell::Number(self.log_likelihood)),
            ("period", self.period.into()),
            ("unit", self.unit.as_deref().map_or(Cell::Empty, Cell::from)),
            ("observations", Cell::Count(self.observations)),
            ("model", Cell::from(&*self.formula)),
        ]);
        let estimate = |Parameter { name, estimate, interval, .. }: &Parameter| {
            let ends = interval.iter().flat_map(|x| {
                let [low, high] = [x.low.unwrap_or(f64::NEG_INFINITY), x.high.unwrap_or(f64::INFINITY)];
                [(format!("{name}_low"), Cell::Number(low)), (format!("{name}_high"), Cell::Number(high))]
            });
            Vec::from_iter(std::iter::once((name.clone(), Cell::Number(*estimate))).chain(ends))
        };
        let drawn = |Marginal { name, median, low, high, r_hat, ess, .. }: &Marginal| {
            [("median", median), ("low", low), ("high", high), ("r_hat", r_hat), ("ess", ess)]
                .map(|(part, &number)| (format!("{name}_posterior_{part}"), Cell::Number(number)))
        };
        [
            main,
            self.parameters.iter().flat_map(estimate).chain(self.posterior.iter().flat_map(drawn)).collect(),
        ]
    }

    fn posterior(&self) -> (&[Marginal], usize) {
        (&self.posterior, self.draws)
    }

    fn forecast_rows(&self) -> Vec<Vec<Cell>> {
        self.forecasts.iter().map(forecast_row).collect()
    }
}

impl Row for Evaluation {
    const FORECAST_COLUMNS: &'static [&'static str] =
        &["time", "forecast", "median", "low", "high", "value", "origin"];

    fn status(&self) -> &'static str {
        let stuck =
            self.origins.iter().map(|origin| origin.status).find(|&status| status != Status::Converged);
        stuck.unwrap_or(Status::Converged).name()
    }

    fn warnings(&self) -> Vec<&str> {
        let mut seen = std::collections::HashSet::new();
        let all = self.origins.iter().flat_map(|origin| &origin.warnings);
        all.map(|warning| &**warning).filter(|&warning| seen.insert(warning)).collect()
    }

    fn cells(&self) -> [Cells; 2] {
        let mut main = named(self.scores.named().map(|(name, score)| (name, Cell::Number(score))));
        let model = self.origins.last().map_or(Cell::Empty, |origin| Cell::from(&*origin.model));
        main.extend(named([("season", Cell::Count(self.season)), ("model", model)]));
        [main, Vec::new()]
    }

    fn forecast_rows(&self) -> Vec<Vec<Cell>> {
        let row = |origin: &Origin, forecast: &Forecast| {
            [forecast_row(forecast), vec![forecast.value.into(), Cell::from(&origin.time)]].concat()
        };
        self.origins.iter().flat_map(|origin| origin.forecasts.iter().map(move |x| row(origin, x))).collect()
    }
}

impl Display for SeriesFit<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.report)?;
        if self.forecasts.is_empty() {
            return Ok(());
        }
        let columns = FitSummary::FORECAST_COLUMNS.iter().map(|&name| name.to_owned()).collect();
        write!(f, "\n{}", Table { columns, rows: self.forecasts.iter().map(forecast_row).collect() })
    }
}

impl Serialize for SeriesFit<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(serde::Serialize)]
        struct Both<'a, Report> {
            #[serde(flatten)]
            report: Report,
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            forecasts: &'a [Forecast],
        }
        Both { report: &self.report, forecasts: &self.forecasts }.serialize(serializer)
    }
}

fn write_scores(f: &mut Formatter<'_>, scores: Scores, level: f64) -> fmt::Result {
    let Scores { mase, msis, coverage, naive_mase } = scores;
    writeln!(f, "MASE      {mase:8.3}   the seasonal naive forecast has {naive_mase:.3}")?;
    writeln!(f, "MSIS      {msis:8.3}")?;
    writeln!(f, "Coverage  {:7.1}%   of {}% intervals", 100.0 * coverage, (100.0 * level) as f32)
}

impl Display for Evaluation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let row = |origin: &Origin| {
            let scores = origin.scores.named().map(|(_, score)| Cell::Number(score));
            [&[Cell::from(&origin.time)], &scores[..], &[Cell::from(&*origin.model)]].concat()
        };
        let names = self.scores.named().map(|(name, _)| name);
        let columns = [&["origin"], &names[..], &["model"]].concat().into_iter().map(str::to_owned).collect();
        writeln!(f, "{}", Table { columns, rows: self.origins.iter().map(row).collect() })?;
        let unit = if self.irregular { "row" } else { "step" };
        let [ahead, season] = [self.ahead, self.season].map(|steps| count(steps as u64, unit));
        writeln!(f, "{} of {ahead}, with a season of {season}", count(self.origins.len() as u64, "span"))?;
        write_scores(f, self.scores, self.level)?;
        self.warnings().iter().try_for_each(|warning| writeln!(f, "Warning: {warning}"))
    }
}

impl ByKey<Evaluation> {
    /// The means over the keys that have a result, each counting alike.
    pub fn scores(&self) -> Scores {
        Scores::mean(self.results().map(|(_, evaluation)| evaluation.scores))
    }
}

impl<T> ByKey<T> {
    fn write_counts(&self, f: &mut Formatter<'_>, verb: &str) -> fmt::Result {
        let failed = Some(self.failures().count()).filter(|&failed| failed > 0);
        let failed = failed.map(|failed| format!(", and {failed} failed")).unwrap_or_default();
        writeln!(f, "{} series {verb}{failed}", self.results().count())
    }

    /// Each result is turned into `json` only as it is written.
    fn write_keys<'a, M: SerializeMap, J: Serialize>(
        &'a self,
        mut map: M,
        json: fn(&'a T) -> J,
    ) -> Result<M::Ok, M::Error> {
        struct Entries<I>(I);
        impl<K: Serialize, V: Serialize, I: Iterator<Item = (K, V)> + Clone> Serialize for Entries<I> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_map(self.0.clone())
            }
        }
        map.serialize_entry("by", &self.by)?;
        map.serialize_entry("failures", &Entries(self.failures()))?;
        let warned = self.outcomes.iter().filter(|outcome| !outcome.warnings.is_empty());
        map.serialize_entry(
            "data_warnings",
            &Entries(warned.map(|outcome| (&outcome.key, &outcome.warnings))),
        )?;
        map.serialize_entry("keys", &Entries(self.results().map(|(key, result)| (key, json(result)))))?;
        map.end()
    }
}

impl Display for ByKey<FitSummary> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.rows(false))?;
        self.write_counts(f, "fitted")
    }
}

impl Serialize for ByKey<FitSummary> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.write_keys(serializer.serialize_map(None)?, FitSummary::report)
    }
}

impl Display for ByKey<Evaluation> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.rows(false))?;
        self.write_counts(f, "scored")?;
        self.results().next().map_or(Ok(()), |(_, first)| write_scores(f, self.scores(), first.level))
    }
}

impl Serialize for ByKey<Evaluation> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.scores().named().iter().try_for_each(|(name, score)| map.serialize_entry(name, score))?;
        self.write_keys(map, |evaluation| evaluation)
    }
}
