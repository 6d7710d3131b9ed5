//! `sslcarma simulate`.

use std::path::PathBuf;

use anyhow::Result;
use carma_statespace::Model;
use serde::{Serialize, Serializer};
use sslcarma_report::SyntheticPrices;

use crate::{input, output};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The model file [default: the model of the paper's study]
    model: Option<PathBuf>,
    /// The number of periods, which with --prices are days
    #[arg(long, default_value_t = 200, value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..))]
    periods: usize,
    /// The same seed gives the same path
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Sample at this step instead of the model's
    #[arg(long)]
    step: Option<f64>,
    /// Write synthetic one-minute prices, on New York's hours, whose variance follows the model
    #[arg(long, conflicts_with = "json")]
    prices: bool,
    /// Keep those prices to the NYSE's holidays and early closes
    #[arg(long, requires = "prices")]
    skip_holidays: bool,
    /// Write to this file instead of standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print JSON, with the lists `time` and `value`
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        // Values that stream to a terminal or a pipe are their own sign of progress.
        if self.out.is_some() { output::watched("Simulating", |_| self.write()) } else { self.write() }
    }

    fn write(&self) -> Result<()> {
        output::spare_inputs(self.out.as_deref(), &self.model)?;
        let mut model = self.model.as_deref().map_or_else(|| Ok(Model::paper()), input::model)?;
        if let Some(step) = self.step {
            model = model.with_step(step)?;
        }
        if self.prices {
            let prices =
                SyntheticPrices::new(&model, self.periods, self.seed)?.skip_holidays(self.skip_holidays);
            return output::write(self.out.as_deref(), |out| Ok(prices.write_csv(out)?));
        }
        if model.regressors().iter().any(|regressor| regressor.coefficient != 0.0) {
            output::note("note: the path leaves out the terms of the model's regressors");
        }
        output::warnings(ls_estimation::Warning::for_paths(&model)?);
        let values = model.simulation(self.periods, self.seed)?;
        let times = (1..=values.len()).map(|n| n as f64 * model.step());
        if self.json {
            return output::json(
                self.out.as_deref(),
                &Columns { time: Stream::new(times), value: Stream::new(values) },
            );
        }
        output::write(self.out.as_deref(), |out| {
            let mut table = csv::Writer::from_writer(out);
            table.write_record(["time", "value"])?;
            times.zip(values).try_for_each(|row| table.serialize(row))?;
            Ok(table.flush()?)
        })
    }
}

#[derive(Serialize)]
struct Columns<T, V> {
    time: T,
    value: V,
}

/// Serialises an iterator as a list, once, without collecting it.
struct Stream<I>(std::cell::RefCell<I>);

impl<I> Stream<I> {
    fn new(items: I) -> Self {
        Self(items.into())
    }
}

impl<I: Iterator<Item = f64>> Serialize for Stream<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&mut *self.0.borrow_mut())
    }
}
