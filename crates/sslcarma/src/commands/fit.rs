//! `sslcarma fit`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use dated_fit::{ByKey, FitSummary, SeriesRequest, SeriesSet};
use sslcarma_report::FitPage;

use crate::fit_args::{FitArgs, Input};
use crate::series_args::doubts;
use crate::{advice, output};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("random").args(["bootstrap", "posterior"]).multiple(true))]
pub(crate) struct Args {
    /// Also forecast this many steps
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..))]
    ahead: Option<u32>,
    /// Also run a parametric bootstrap with this many replications
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(20..))]
    bootstrap: Option<u32>,
    /// The seed of the bootstrap and of the posterior
    #[arg(long, default_value_t = 1, requires = "random")]
    seed: u64,
    /// Save the fitted model to this file. With --by, save each as KEY.json in this folder.
    #[arg(long, visible_alias = "out", value_name = "FILE")]
    save: Option<PathBuf>,
    /// Write one HTML page on the fit to this file
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Write the posterior's draws as CSV: chain,draw and each parameter
    #[arg(long, value_name = "FILE", requires = "posterior")]
    draws: Option<PathBuf>,
    #[command(flatten)]
    fit: FitArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        ensure!(
            self.report.is_none() || !self.fit.is_many(),
            "a page shows one series; leave out --report, or pick one with --station COLUMN=KEY in place of --by"
        );
        let mut request = self.fit.request(self.ahead.unwrap_or(0) as usize);
        request.fit.bootstrap = self.bootstrap.map(|count| count as usize);
        request.fit.seed = Some(self.seed);
        match self.fit.input(&request, &[&self.save, &self.report, &self.draws])? {
            Input::One(file) => self.one(file, &request),
            Input::Many(set) => self.many(*set, &request),
        }
    }

    fn write(&self, fits: &ByKey<FitSummary>) -> Result<()> {
        let tables = self.fit.write(fits);
        let path = self.draws.as_deref().filter(|_| fits.check().is_ok());
        path.map_or(Ok(()), |path| output::write(Some(path), |out| Ok(fits.draws().write_csv(out)?)))
            .and(tables)
    }

    fn one(&self, file: &Path, request: &SeriesRequest) -> Result<()> {
        let (series, read) = self.fit.series.read(file, request.reader())?;
        let fitted =
            output::watched("Fitting", |job| series.fit_and_forecast(request, job)).map_err(advice::error)?;
        let report = &fitted.report;
        let mut notes: Vec<String> = read.iter().map(|warning| warning.message.to_string()).collect();
        notes.extend(advice::notes(&report.notes));
        // The fit is printed even if a file cannot be written, and saved even if nobody reads it.
        let saved =
            self.save.as_deref().map(|path| output::text(Some(path), &(report.fit.model.to_json() + "\n")));
        let written = self.write(&ByKey::single(FitSummary::from(&fitted), doubts(&read)));
        let drawn = self.report.as_deref().map(|path| {
            let title = file.file_name().unwrap_or_default().to_string_lossy();
            let page = FitPage::of(report, &fitted.name, &title, &notes);
            output::text(Some(path), &output::watched("Drawing", |_| page.html())?)
        });
        let printed = match self.fit.forecasts.is_some() && !self.fit.json {
            true => output::result(false, report),
            false => output::result(self.fit.json, &fitted),
        };
        saved.into_iter().chain([written]).chain(drawn).chain([printed]).collect()
    }

    fn many(&self, set: SeriesSet<'_>, request: &SeriesRequest) -> Result<()> {
        if let Some(folder) = &self.save {
            fs::create_dir_all(folder)
                .with_context(|| format!("cannot make the folder {}", folder.display()))?;
        }
        let set = set.keep_reports(self.fit.json || self.save.is_some() || self.draws.is_some());
        let fits = output::watched("Fitting", |job| set.fit(request, job)).map_err(advice::error)?;
        let written = self.write(&fits);
        fits.check()?;
        let saved = self.save.as_deref().map(|folder| save_all(folder, &fits));
        let mut printed = output::result(self.fit.json, &fits);
        if self.ahead.is_some() && self.fit.forecasts.is_none() && !self.fit.json {
            printed = printed.and_then(|()| output::text(None, &format!("\n{}", fits.forecasts())));
        }
        saved.into_iter().chain([written, printed]).collect()
    }
}

/// Saves every model that can be saved, and gives the first failure.
fn save_all(folder: &Path, fits: &ByKey<FitSummary>) -> Result<()> {
    let save = |(key, fit): (&str, &FitSummary)| {
        let model = fit.model().with_context(|| format!("cannot save the model of {key:?}"))?;
        output::text(Some(&folder.join(file_name(key))), &(model.to_json() + "\n"))
    };
    fits.results().map(save).collect::<Vec<_>>().into_iter().collect()
}

/// A key is users' text, so what could leave the folder or hide the file is escaped as in a URL.
fn file_name(key: &str) -> String {
    let escaped = |(at, letter): (usize, char)| match letter {
        _ if letter.is_alphanumeric() || "-_+ ".contains(letter) || (letter == '.' && at > 0) => {
            letter.to_string()
        }
        _ => letter.to_string().bytes().map(|byte| format!("%{byte:02X}")).collect(),
    };
    key.char_indices().map(escaped).collect::<String>() + ".json"
}
