//! `sslcarma._native`, the private half of the Python package.
//!
//! Settings come in as dictionaries, and results go out as plain data with their printed form. The classes that
//! users see are in `python/sslcarma`, and `_native.pyi` there has the type of everything here.

mod arrow;
mod book;
mod convert;
mod density;
mod error;
mod fit;
mod forecast;
mod job;
mod many;
mod model;
mod observations;
mod prices;
mod report;
mod series;
mod study;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::process::ExitCode;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::arrow::{arrow_bytes, column_zone, frame_bytes};
    #[pymodule_export]
    use crate::book::{Book, check_risk, read_symbols, split, track};
    #[pymodule_export]
    use crate::density::LogDensity;
    #[pymodule_export]
    use crate::fit::{bootstrap_run, bootstrap_summary, fit, fit_page, posterior_spectrum};
    #[pymodule_export]
    use crate::forecast::{Forecaster, backtest, backtest_plan, compare, panel};
    #[pymodule_export]
    use crate::many::{evaluate, gather_keys, pack_key, run_keys, split_keys};
    #[pymodule_export]
    use crate::model::Model;
    #[pymodule_export]
    use crate::observations::Observations;
    #[pymodule_export]
    use crate::prices::{jumps, measure};
    #[pymodule_export]
    use crate::report::{analyze, simulate_prices};
    #[pymodule_export]
    use crate::series::{Part, read_realized, read_values, series_csv, series_within};
    #[pymodule_export]
    use crate::study::{study_plan, study_report, study_run};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command line, and says whether it succeeded.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> bool {
        py.detach(|| sslcarma::exit_code(sslcarma::run_from(arguments)) == ExitCode::SUCCESS)
    }
}
