//! The tables and figures of a Monte Carlo study.

mod data;
mod figures;
mod layout;
mod paper;
mod table;

use ls_estimation::{Replication, Study, StudySummary};
use serde::Serialize;

use crate::Error;
use paper::Printed;
use table::Table;

/// A finished Monte Carlo study, ready to print or save.
///
/// It prints as the table, and serialises as the [`StudySummary`] with the paper's figures under `paper` when the
/// design is the paper's.
///
/// ```
/// use ls_estimation::{Method, Study, carma_statespace::Model};
/// use sslcarma_figures::StudyReport;
///
/// let study = Study::new(Model::paper()).methods(&[Method::Pathwise]);
/// let report = StudyReport::new(&study, study.run(0..4, || true)?)?;
/// assert!(report.markdown().contains("| Std. dev. | 0.0611 |")); // the paper's, beside ours
/// assert_eq!(report.estimates_csv().lines().count(), 5);
/// # Ok::<(), sslcarma_figures::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
pub struct StudyReport {
    #[serde(flatten)]
    summary: StudySummary,
    paper: Option<Printed>,
    #[serde(skip)]
    replications: Vec<Replication>,
    #[serde(skip)]
    first_path: Vec<f64>,
}

impl StudyReport {
    /// Summarises the `replications` that `study` ran.
    ///
    /// # Errors
    /// If the study's paths are too long to draw, in which case it cannot have run.
    pub fn new(study: &Study, mut replications: Vec<Replication>) -> Result<Self, Error> {
        let summary = study.summarize(&replications);
        let rank = |x: &Replication| summary.methods.iter().position(|own| own.method == x.method);
        replications.sort_by_key(|replication| (rank(replication), replication.index));
        Ok(Self { paper: Printed::for_design(&summary), summary, replications, first_path: study.path(0)? })
    }

    /// The statistics behind the table.
    pub fn summary(&self) -> &StudySummary {
        &self.summary
    }

    /// The table as Markdown.
    pub fn markdown(&self) -> String {
        self.table().markdown()
    }

    /// The table as a LaTeX `table` environment that needs no package.
    pub fn latex(&self) -> String {
        self.table().latex()
    }

    /// The table at full precision, with a row for each method and parameter.
    pub fn table_csv(&self) -> String {
        data::statistics(&self.summary, self.paper.as_ref())
    }

    /// Every estimate at full precision. Replications count from 1, and a failed fit has empty cells.
    pub fn estimates_csv(&self) -> String {
        data::estimates(&self.summary, &self.replications)
    }

    /// The paper's Figure 1 as SVG: the first path and its sample autocorrelation.
    pub fn path_svg(&self) -> String {
        figures::path(&self.summary.model, &self.first_path)
    }

    /// The sampling distribution of each estimate by each method, as SVG.
    pub fn distributions_svg(&self) -> String {
        figures::distributions(&self.summary, &self.replications)
    }

    /// All of the above, each with its usual file name.
    pub fn files(&self) -> Vec<(&'static str, String)> {
        vec![
            ("estimates.csv", self.estimates_csv()),
            ("table.csv", self.table_csv()),
            ("table.md", self.markdown()),
            ("table.tex", self.latex()),
            ("figure1.svg", self.path_svg()),
            ("distributions.svg", self.distributions_svg()),
        ]
    }

    fn table(&self) -> Table {
        layout::table(&self.summary, self.paper.as_ref())
    }
}

impl std::fmt::Display for StudyReport {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.table().text())
    }
}
