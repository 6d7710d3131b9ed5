//! `sslcarma filter`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use periodic_kalman::{System, driver_increments};
use serde::Serialize;

use crate::series_args::{SeriesArgs, sample};
use crate::{advice, input, output};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The model file
    model: PathBuf,
    /// Also estimate each value from the whole series, which fills gaps and takes out noise
    #[arg(long)]
    smooth: bool,
    /// Also forecast this many steps
    #[arg(long, value_name = "K", default_value_t = 0, value_parser = clap::value_parser!(u32).range(..=10_000_000))]
    ahead: u32,
    /// Also estimate what the driver added during each step
    #[arg(long)]
    increments: bool,
    /// Write the table to this file as CSV at full precision, or the JSON with --json
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    series: SeriesArgs,
}

/// Each list but the forecasts has an entry for each step from the file's first row to its last.
#[derive(Serialize)]
struct Output {
    predictions: Vec<f64>,
    variances: Vec<f64>,
    sse: f64,
    log_likelihood: f64,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    smoothed: Vec<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    smoothed_variances: Vec<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    increments: Vec<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    increment_variances: Vec<f64>,
    forecasts: Vec<f64>,
    forecast_variances: Vec<f64>,
    #[serde(skip)]
    times: Vec<f64>,
    #[serde(skip)]
    values: Vec<f64>,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        output::spare_inputs(self.out.as_deref(), [&self.model, &self.series.file])?;
        let result = self.filter()?;
        match (self.json, self.out.as_deref()) {
            (true, out) => output::json(out, &result),
            (false, None) => output::write(None, |out| result.write_text(out)),
            (false, out) => {
                output::write(out, |out| result.write_csv(out))?;
                output::write(None, |out| result.write_sums(out))
            }
        }
    }

    fn filter(&self) -> Result<Output> {
        let model = input::model(&self.model)?;
        let series = self.series.read(Some(model.slots()))?;
        let mut sample = sample(&series);
        self.series
            .placement()
            .apply(&mut sample, model.step())
            .map_err(advice::error)?
            .inspect(advice::note);
        let (values, irregular) = (&series.values, sample.times.as_deref());
        ensure!(
            !self.increments || irregular.is_none(),
            "--increments needs consecutive steps, with gaps as empty cells"
        );

        let mut times = irregular
            .map_or_else(|| (1..=values.len()).map(|n| n as f64 * model.step()).collect(), <[f64]>::to_vec);
        let last = times[times.len() - 1];
        times.extend((1..=self.ahead).map(|k| last + f64::from(k) * model.step()));
        let system = if irregular.is_some() {
            System::from_model_at(&model, &times)?
        } else {
            System::from_model(&model)
        };

        let filtered = system.filter(values)?;
        let forecasts = system.forecast(&filtered.state, self.ahead as usize)?;
        let smoothed = self.smooth.then(|| system.smooth(values)).transpose()?;
        let (smoothed, smoothed_variances) = smoothed.map(|x| (x.values, x.variances)).unwrap_or_default();
        let increments = self.increments.then(|| driver_increments(&model, values)).transpose()?;
        let (increments, increment_variances) =
            increments.map(|x| (x.estimates, x.variances)).unwrap_or_default();

        // The steps before the file's first row were only there to reach back to slot 1.
        let rows = |mut list: Vec<f64>| list.split_off(series.leading.min(list.len()));
        Ok(Output {
            predictions: rows(filtered.predictions),
            variances: rows(filtered.variances),
            sse: filtered.sse,
            log_likelihood: filtered.log_likelihood,
            smoothed: rows(smoothed),
            smoothed_variances: rows(smoothed_variances),
            increments: rows(increments),
            increment_variances: rows(increment_variances),
            forecasts: forecasts.iter().map(|forecast| forecast.mean).collect(),
            forecast_variances: forecasts.iter().map(|forecast| forecast.variance).collect(),
            times: rows(times),
            values: rows(values.clone()),
        })
    }
}

impl Output {
    /// The names of the columns, and the rows. Forecasts continue the predictions.
    fn table(&self) -> (Vec<&'static str>, impl Iterator<Item = Vec<Option<f64>>>) {
        let mut columns: Vec<(&str, &[f64], &[f64])> = vec![
            ("time", &self.times, &[]),
            ("value", &self.values, &[]),
            ("prediction", &self.predictions, &self.forecasts),
            ("variance", &self.variances, &self.forecast_variances),
            ("smoothed", &self.smoothed, &[]),
            ("smoothed_variance", &self.smoothed_variances, &[]),
            ("increment", &self.increments, &[]),
            ("increment_variance", &self.increment_variances, &[]),
        ];
        columns.retain(|column| !column.1.is_empty());
        let names = columns.iter().map(|column| column.0).collect();
        let cell = |n: usize, first: &[f64], then: &[f64]| {
            first.iter().chain(then).nth(n).copied().filter(|x| !x.is_nan())
        };
        (
            names,
            (0..self.times.len())
                .map(move |n| columns.iter().map(|column| cell(n, column.1, column.2)).collect()),
        )
    }

    fn write_csv(&self, out: &mut dyn Write) -> Result<()> {
        let ((names, mut rows), mut table) = (self.table(), csv::Writer::from_writer(out));
        table.write_record(names)?;
        rows.try_for_each(|row| table.serialize(row))?;
        Ok(table.flush()?)
    }

    fn write_text(&self, out: &mut dyn Write) -> Result<()> {
        let (names, rows) = self.table();
        let widths: Vec<usize> = names.iter().map(|name| name.len().max(12) + 2).collect();
        let number = |x: f64| {
            if x == 0.0 || (0.01..1e7).contains(&x.abs()) { format!("{x:.4}") } else { format!("{x:.5e}") }
        };
        let header = names.iter().map(|&name| name.to_owned()).collect::<Vec<_>>();
        for cells in std::iter::once(header)
            .chain(rows.map(|row| row.into_iter().map(|x| x.map(number).unwrap_or_default()).collect()))
        {
            let line: String =
                cells.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
            writeln!(out, "{}", line.trim_end())?;
        }
        writeln!(out)?;
        self.write_sums(out)
    }

    fn write_sums(&self, out: &mut dyn Write) -> Result<()> {
        Ok(writeln!(out, "Sum of squares: {:.9e}\nLog-likelihood: {:.6}", self.sse, self.log_likelihood)?)
    }
}
