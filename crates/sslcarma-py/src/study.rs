//! The Monte Carlo study, in three steps so that the middle one can run anywhere.

use ls_estimation::{Method, Study};
use pyo3::prelude::*;
use sslcarma_report::StudyReport;

use crate::convert::{Object, Settings, Shown, plain, restore, shown};
use crate::error::Result;
use crate::job;
use crate::model::Model;

#[pyfunction]
pub(crate) fn study_plan<'py>(
    py: Python<'py>,
    model: &Model,
    settings: Settings<'py>,
) -> Result<Object<'py>> {
    let names: Vec<String> = settings.require("methods")?;
    let methods = names.iter().map(|name| name.parse()).collect::<Result<Vec<Method>, _>>()?;
    let study = Study::new(model.model.clone()).methods(&methods);
    let study = settings.get("noise")?.into_iter().try_fold(study, Study::noise)?;
    plain(py, &study.periods(settings.require("periods")?).seed(settings.require("seed")?))
}

#[pyfunction]
pub(crate) fn study_run<'py>(
    plan: &Object<'py>,
    indices: (usize, usize),
    threads: Option<i64>,
) -> Result<Object<'py>> {
    let study: Study = restore(plan)?;
    let run = move |stop: &job::Stop| Ok(study.run(indices.0..indices.1, || stop.proceed())?);
    plain(plan.py(), &job::owning(plan.py(), threads, run)?)
}

/// The summary, and the files that the command line writes.
#[pyfunction]
pub(crate) fn study_report<'py>(
    plan: &Object<'py>,
    replications: &Object<'py>,
) -> Result<(Shown<'py>, Vec<(&'static str, String)>)> {
    let (py, study, replications) = (plan.py(), restore(plan)?, restore(replications)?);
    let (report, files) = job::owning(py, Some(1), move |_| {
        let report = StudyReport::new(&study, replications)?;
        let files = report.files();
        Ok((report, files))
    })?;
    Ok((shown(py, &report)?, files))
}
