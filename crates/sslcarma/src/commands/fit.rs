//! `sslcarma fit`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use ls_estimation::{
    Bootstrap, BootstrapSummary, Estimator, Fit, Mean, Method, Parameter, Selection, Selector, suggest_period,
};
use rv_data::Series;
use semilevy_process::Jumps;
use serde_json::{Value, json};

use crate::series_args::{SeriesArgs, even_spacing, onto_grid};
use crate::{carma_args, output};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The lengths of the pieces of one period, such as 10,2,1 [default: chosen from the data]
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
    lengths: Option<Vec<f64>>,
    /// The order, or `auto` [default: 2,1 with --lengths, and otherwise chosen from the data]
    #[arg(long, value_name = "P,Q", value_parser = parse_order)]
    order: Option<Order>,
    /// The time between values [default: the spacing of a `time` column, or 1]
    #[arg(long, allow_hyphen_values = true)]
    step: Option<f64>,
    /// The slots in a period, when the lengths are to be chosen [default: from a `slot` column, or the data]
    #[arg(long, value_name = "SLOTS", conflicts_with = "lengths")]
    period: Option<usize>,
    /// ls (the paper's least squares), qml (quasi-likelihood) or pathwise
    #[arg(long, default_value = "qml")]
    method: Method,
    /// Where the periodic mean comes from: model or sample [default: sample for ls, otherwise model]
    #[arg(long)]
    mean: Option<Mean>,
    /// Estimate measurement noise
    #[arg(long)]
    noise: bool,
    /// Estimate a drift
    #[arg(long)]
    drift: bool,
    /// The jump law: exponential, gamma:SHAPE, lognormal:SIGMA or normal:STD_DEV, the last as a multiple of the mean
    #[arg(long, value_name = "LAW", default_value = "exponential")]
    jumps: Jumps,
    /// Scale the rates to this sum, when the fit sees only their ratios [default: 1]
    #[arg(long, value_name = "JUMPS", allow_hyphen_values = true)]
    total_rate: Option<f64>,
    /// Hold a parameter at a value, such as a1=3; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = parse_fixed)]
    fix: Vec<(String, f64)>,
    /// Also run a parametric bootstrap with this many replications
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(20..))]
    bootstrap: Option<u32>,
    /// The seed of the bootstrap
    #[arg(long, default_value_t = 1, requires = "bootstrap")]
    seed: u64,
    /// Save the fitted model to this file
    #[arg(long, visible_alias = "out", value_name = "FILE")]
    save: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    series: SeriesArgs,
}

#[derive(Clone, Copy)]
enum Order {
    Auto,
    Given(usize, usize),
}

fn parse_order(text: &str) -> Result<Order> {
    if text == "auto" {
        return Ok(Order::Auto);
    }
    carma_args::parse_order(text).map(|(p, q)| Order::Given(p, q))
}

fn parse_fixed(text: &str) -> Result<(String, f64)> {
    let pair = text
        .split_once('=')
        .and_then(|(name, value)| Some((name.trim().to_owned(), value.trim().parse().ok()?)));
    pair.context("give a name and a number, such as a1=3")
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        output::spare_inputs(self.save.as_deref(), [&self.series.file])?;
        let series = self.series.read(self.period)?;
        let step = self.step_for(&series);
        let mut times = self.series.irregular_times(&series, step)?;
        let grid = times.and_then(|times| onto_grid(times, &series.values, step));
        times = times.filter(|_| grid.is_none());
        let values = grid.as_deref().unwrap_or(&series.values);

        let (fit, selection) = self.fit(values, times, step, series.period).map_err(with_flags)?;
        if let Some(period) =
            series.period.filter(|&period| fit.model.slots() > 1 && period != fit.model.slots())
        {
            anyhow::bail!(
                "the file has {period} slots in a period, but --lengths and --step give {}",
                fit.model.slots()
            );
        }
        if let Some(path) = &self.save {
            output::text(Some(path), &(fit.model.to_json() + "\n"))?;
        }
        let diagnostics = fit.diagnostics(values, times)?;
        let bootstrap = self.bootstrap.map(|count| bootstrap(&fit, values, self.seed, count)).transpose()?;

        if !self.json {
            let ranking = selection.map(|selection| format!("{selection}\n")).unwrap_or_default();
            let bootstrap = bootstrap.map(|summary| format!("\n{summary}")).unwrap_or_default();
            return output::text(None, &format!("{ranking}{fit}\n{diagnostics}{bootstrap}"));
        }
        let mut result = json!({
            "model": fit.model, "method": fit.method(), "sse": fit.sse, "log_likelihood": fit.log_likelihood,
            "aic": fit.aic(), "bic": fit.bic(), "observations": fit.observations,
            "status": fit.status, "at_bound": fit.at_bound(), "warnings": fit.warnings,
            "estimates": by_name(&fit.parameters, |x| Some(x.estimate)), "diagnostics": diagnostics,
        });
        add_uncertainty(&mut result, &fit.parameters);
        if let Some(selection) = selection {
            result["ranking"] = json!(selection.ranking);
        }
        if let Some(summary) = bootstrap {
            result["bootstrap"] = json!({"replications": summary.replications, "seed": self.seed, "warnings": summary.warnings});
            add_uncertainty(&mut result["bootstrap"], &summary.parameters);
        }
        output::json(None, &result)
    }

    /// Evenly spaced times give the step, unless it would not divide the period: then they are in another unit.
    fn step_for(&self, series: &Series) -> f64 {
        let spacing = series.times.as_deref().and_then(even_spacing);
        let from_times = spacing.and_then(|spacing| {
            let Some(period) = self.lengths.as_ref().map(|lengths| lengths.iter().sum::<f64>()) else {
                return Some(spacing);
            };
            let step = period / (period / spacing).round();
            ((step / spacing - 1.0).abs() < 1e-6).then_some(step)
        });
        self.step.or(from_times).unwrap_or(1.0)
    }

    fn fit(
        &self,
        values: &[f64],
        times: Option<&[f64]>,
        step: f64,
        slots: Option<usize>,
    ) -> Result<(Fit, Option<Selection>)> {
        let estimator = self.estimator(step);
        let choose_order = matches!((self.order, &self.lengths), (Some(Order::Auto), _) | (None, None));
        if let Some(times) = times {
            ensure!(
                self.lengths.is_some() && !choose_order,
                "a model is chosen only on a grid; at irregular times give --lengths, and no `--order auto`"
            );
            return Ok((estimator.fit_at(times, values)?, None));
        }
        if self.lengths.is_some() && !choose_order {
            return Ok((estimator.fit(values)?, None));
        }
        let mut selector = Selector::new(estimator);
        if choose_order {
            selector = selector.choose_order();
        }
        if self.lengths.is_none() {
            selector =
                selector.choose_lengths(self.period.or(slots).map_or_else(|| suggested_period(values), Ok)?);
        }
        let selection = selector.select(values)?;
        Ok((selection.fit.clone(), Some(selection)))
    }

    fn estimator(&self, step: f64) -> Estimator {
        let mut estimator =
            Estimator::new(self.method).step(step).noise(self.noise).drift(self.drift).jumps(self.jumps);
        if let Some(lengths) = &self.lengths {
            estimator = estimator.lengths(lengths);
        }
        if let Some(Order::Given(p, q)) = self.order {
            estimator = estimator.order(p, q);
        }
        if let Some(mean) = self.mean {
            estimator = estimator.mean(mean);
        }
        if let Some(total) = self.total_rate {
            estimator = estimator.total_rate(total);
        }
        self.fix.iter().fold(estimator, |estimator, (name, value)| estimator.fix(name, *value))
    }
}

/// Adds the flags that a message from the library cannot name.
fn with_flags(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref() {
        Some(ls_estimation::Error::MeanNotPositive) => anyhow::anyhow!("{error} (--mean sample, or --drift)"),
        _ => error,
    }
}

fn suggested_period(values: &[f64]) -> Result<usize> {
    let period = suggest_period(values)?;
    match period {
        Some(slots) => output::note(format_args!(
            "note: the series suggests a period of {slots} slots; --period overrides that"
        )),
        None => output::note(
            "note: the series shows no period, so the model is stationary; --period overrides that",
        ),
    }
    Ok(period.unwrap_or(1))
}

fn bootstrap(fit: &Fit, values: &[f64], seed: u64, count: u32) -> Result<BootstrapSummary> {
    let (bootstrap, bar) = (Bootstrap::new(fit, values, seed)?, output::progress("Bootstrap", count.into()));
    let refits = bootstrap.run(0..count as usize, || {
        bar.inc(1);
        true
    });
    bar.finish_and_clear();
    Ok(bootstrap.summarize(&refits?)?)
}

fn add_uncertainty(result: &mut Value, parameters: &[Parameter]) {
    if parameters.iter().any(|parameter| parameter.interval.is_some()) {
        result["standard_errors"] = by_name(parameters, |x| x.interval.map(|_| x.standard_error));
        result["intervals"] = by_name(parameters, |x| x.interval);
    }
}

/// An object from the names of the parameters to a part of each, leaving out those that lack it.
fn by_name<T: serde::Serialize>(parameters: &[Parameter], part: impl Fn(&Parameter) -> Option<T>) -> Value {
    parameters
        .iter()
        .filter_map(|parameter| Some((parameter.name.clone(), json!(part(parameter)?))))
        .collect()
}
