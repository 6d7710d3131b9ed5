//! `sslcarma compare`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use rv_forecast::{ComparedFit, Comparison};
use serde_json::json;

use crate::forecast_args::CarmaArgs;
use crate::output;
use crate::table_args::SeriesFormatArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A series file with a value or rv column; - is standard input
    #[arg(value_name = "RV")]
    file: PathBuf,
    #[command(flatten)]
    carma: CarmaArgs,
    /// Write the one-step predictions as CSV: n,slot,rv,deseasonalised,sslcarma,carma
    #[arg(long, value_name = "FILE")]
    predictions: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    format: SeriesFormatArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let (settings, name) = (self.carma.settings()?, self.file.display());
        output::spare_inputs(self.predictions.as_deref(), [&self.file])?;
        let series = self.format.added_to(timed_table::SeriesReader::new()).read(&self.file)?;
        output::warnings(&series.warnings);
        let slots = match (series.period, &self.carma.lengths) {
            (Some(slots), _) => slots,
            (None, Some(lengths)) => lengths.iter().sum::<f64>().round().max(1.0) as usize,
            (None, None) => {
                bail!("{name} does not show how many slots a day has; give --lengths, such as 10,2,1")
            }
        };
        let comparison =
            output::watched("Fitting", |_| rv_forecast::compare(&series.values, slots, &settings))
                .with_context(|| name.to_string())?;

        for (model, compared) in [("sslcarma", &comparison.sslcarma), ("carma", &comparison.carma)] {
            output::warnings(compared.fit.warnings.iter().map(|warning| format!("{model}: {warning}")));
        }
        if let Some(path) = &self.predictions {
            output::write(Some(path), |out| write_predictions(out, &comparison))?;
        }
        if !self.json {
            return output::text(None, &comparison.to_string());
        }
        let summary = |ComparedFit { mae, sse, non_positive, fit, .. }: &ComparedFit| json!({ "mae": mae, "sse": sse, "non_positive": non_positive, "fit": fit });
        let Comparison { observations, lengths, sslcarma, carma, .. } = &comparison;
        let (sslcarma, carma) = (summary(sslcarma), summary(carma));
        let all = json!({
            "observations": observations, "slots": slots, "lengths": lengths, "sslcarma": sslcarma, "carma": carma,
        });
        output::json(None, &all)
    }
}

fn write_predictions(out: &mut dyn Write, comparison: &Comparison) -> Result<()> {
    writeln!(out, "n,slot,rv,deseasonalised,sslcarma,carma")?;
    for (index, &value) in comparison.values.iter().enumerate() {
        let (value, deseasonalised) = (output::cell(value), output::cell(comparison.deseasonalised[index]));
        let (sslcarma, carma) = (comparison.sslcarma.predictions[index], comparison.carma.predictions[index]);
        let slot = index % comparison.slots + 1;
        writeln!(out, "{},{slot},{value},{deseasonalised},{sslcarma:e},{carma:e}", index + 1)?;
    }
    Ok(())
}
