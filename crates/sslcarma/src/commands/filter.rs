//! `sslcarma filter`.

use std::borrow::Cow;
use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use dated_fit::{Series, SeriesFilter, Stamp};
use ls_estimation::{FilterRequest, Method};

use crate::series_args::SeriesArgs;
use crate::{advice, input, output};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The model file
    model: PathBuf,
    /// The series: a table with a column of values, or `-` for standard input
    #[arg(value_name = "SERIES")]
    file: PathBuf,
    /// ml runs the jump filter, which adds each step's chance of a jump and gives skewed quantiles
    #[arg(long, default_value = "qml")]
    method: Method,
    /// Also estimate each value from the whole series, which fills gaps and takes out noise
    #[arg(long)]
    smooth: bool,
    /// Also forecast this many steps
    #[arg(long, value_name = "K", default_value_t = 0, value_parser = clap::value_parser!(u32).range(..=10_000_000))]
    ahead: u32,
    /// Also estimate what the driver added during each step
    #[arg(long)]
    increments: bool,
    /// Also draw this many paths given the data, through the gaps and ahead
    #[arg(long, value_name = "N", default_value_t = 0)]
    paths: usize,
    /// The seed of those paths, and of the jump filter's quantiles [default: 1]
    #[arg(long)]
    seed: Option<u64>,
    /// Write the table to this file as CSV at full precision, or the JSON with --json
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    series: SeriesArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        output::spare_inputs(self.out.as_deref(), [&self.model, &self.file])?;
        let model = input::model(&self.model)?;
        let (series, _) = self.series.read(&self.file, Series::reader_for(&model)?)?;
        let mut request = FilterRequest::default();
        request.placement = self.series.placement();
        request.method = self.method;
        request.smooth = self.smooth;
        request.ahead = self.ahead as usize;
        request.increments = self.increments;
        request.paths = self.paths;
        request.seed = self.seed;

        let result = output::watched("Filtering", |job| series.filter(&model, &request, job))
            .map_err(advice::error)?;
        advice::notes(&result.report.notes);
        let table = Table::new(&result, self.method == Method::FullLikelihood || !model.is_plain());
        match (self.json, self.out.as_deref()) {
            (true, out) => output::json(out, &result),
            (false, None) => output::write(None, |out| table.write_text(out)),
            (false, out) => {
                output::write(out, |out| table.write_csv(out))?;
                output::write(None, |out| table.write_sums(out))
            }
        }
    }
}

/// A name, the numbers for the rows of the series, and those for the forecasts.
type Column<'a> = (String, Cow<'a, [f64]>, &'a [f64]);

/// A row for each time. Forecasts continue the predictions, and stamps come last.
struct Table<'a> {
    result: &'a SeriesFilter,
    columns: Vec<Column<'a>>,
    is_dated: bool,
}

impl<'a> Table<'a> {
    /// Quantiles that a mean and a variance would give by themselves are left to the JSON.
    fn new(result: &'a SeriesFilter, has_quantiles: bool) -> Self {
        let report = &result.report;
        let rows = ..report.first_forecast;
        let named: [(&str, &[f64], &[f64]); 9] = [
            ("time", &report.times[..report.first_forecast + report.forecasts.len()], &[]),
            ("value", &result.values, &[]),
            ("prediction", &report.predictions[rows], &report.forecasts),
            ("variance", &report.variances[rows], &report.forecast_variances),
            ("jump_probability", &report.jump_probabilities, &[]),
            ("smoothed", &report.smoothed, &[]),
            ("smoothed_variance", &report.smoothed_variances, &[]),
            ("increment", &report.increments, &[]),
            ("increment_variance", &report.increment_variances, &[]),
        ];
        let asked = named.into_iter().filter(|(_, first, then)| first.len() + then.len() > 0);
        let paths = (1..).zip(&report.paths).map(|(k, path)| (format!("path{k}"), path.into(), &[][..]));
        let components = report.components.iter().flat_map(|part| {
            [(part.name.clone(), &part.values), (format!("{}_variance", part.name), &part.variances)]
                .map(|(name, list)| (name, list.into(), &[][..]))
        });
        let quantiles =
            report.quantile_levels.iter().zip(&report.forecast_quantiles).map(|(level, ahead)| {
                (format!("quantile_{level}"), vec![f64::NAN; report.first_forecast].into(), &ahead[..])
            });
        let columns = asked
            .map(|(name, first, then)| (name.to_owned(), first.into(), then))
            .chain(components)
            .chain(quantiles.filter(|_| has_quantiles))
            .chain(paths)
            .collect();
        Self { result, columns, is_dated: matches!(result.stamp(0.0), Stamp::Date(_)) }
    }

    /// The header and the rows, with each number written by `number`.
    fn lines(&self, number: impl Fn(f64) -> String) -> impl Iterator<Item = Vec<String>> {
        let names =
            self.columns.iter().map(|column| column.0.clone()).chain(self.is_dated.then(|| "stamp".into()));
        let row = move |(n, &time): (usize, &f64)| {
            let cells = self
                .columns
                .iter()
                .map(|(_, first, then)| first.iter().chain(*then).nth(n).filter(|x| !x.is_nan()));
            let stamp = if let Stamp::Date(stamp) = self.result.stamp(time) { Some(stamp) } else { None };
            cells.map(|cell| cell.map(|&x| number(x)).unwrap_or_default()).chain(stamp).collect()
        };
        std::iter::once(names.collect()).chain(self.columns[0].1.iter().enumerate().map(row))
    }

    fn write_csv(&self, out: &mut dyn Write) -> Result<()> {
        // Debug formatting gives the shortest text that reads back exactly. No cell needs quotes.
        Ok(self.lines(|x| format!("{x:?}")).try_for_each(|cells| writeln!(out, "{}", cells.join(",")))?)
    }

    fn write_text(&self, out: &mut dyn Write) -> Result<()> {
        let widths = self.columns.iter().map(|column| column.0.len().max(12) + 2).chain([27]);
        let number = |x: f64| {
            if x == 0.0 || (0.01..1e7).contains(&x.abs()) { format!("{x:.4}") } else { format!("{x:.5e}") }
        };
        for cells in self.lines(number) {
            let line: String =
                cells.iter().zip(widths.clone()).map(|(cell, width)| format!("{cell:>width$}")).collect();
            writeln!(out, "{}", line.trim_end())?;
        }
        writeln!(out)?;
        self.write_sums(out)
    }

    fn write_sums(&self, out: &mut dyn Write) -> Result<()> {
        let report = &self.result.report;
        Ok(writeln!(out, "Sum of squares: {:.9e}\nLog-likelihood: {:.6}", report.sse, report.log_likelihood)?)
    }
}
