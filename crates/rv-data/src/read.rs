//! The way from prices to a series: the rows are taken in, and then measured.

use sslcarma_advice::{WarningCode, message};
use timed_table::{Result, Source};

use crate::bars;
use crate::measure::Measure;
use crate::options::{Grid, Measured, RvOptions};
use crate::prices::{self, PriceArrays, PriceFormat};
use crate::summary::Summary;

impl RvOptions {
    /// Measures one file, whose format is worked out from its contents.
    ///
    /// # Errors
    ///
    /// As [`read_files`](Self::read_files).
    pub fn read_file(&self, source: impl Into<Source>) -> Result<Measured> {
        self.read_files(&PriceFormat::new(), [source])
    }

    /// Measures one or more files as one series. Their rows may come in any order.
    ///
    /// Memory does not grow with the number of rows: past about half a million they go to a temporary file.
    ///
    /// # Errors
    ///
    /// If a file cannot be read in exactly one way, if the options do not suit the data, or if no slot is left.
    pub fn read_files<S: Into<Source>>(
        &self,
        format: &PriceFormat,
        sources: impl IntoIterator<Item = S>,
    ) -> Result<Measured> {
        bars::check_options(self)?;
        bars::measure(prices::read(sources.into_iter().map(Into::into).collect(), format, self)?, self)
    }

    /// The summary of [`read_files`](Self::read_files) alone. Options that do not suit the data give a warning
    /// here, in place of an error.
    ///
    /// # Errors
    ///
    /// If a file cannot be read in exactly one way.
    pub fn inspect_files<S: Into<Source>>(
        &self,
        format: &PriceFormat,
        sources: impl IntoIterator<Item = S>,
    ) -> Result<Summary> {
        let mut intake = prices::read(sources.into_iter().map(Into::into).collect(), format, self)?;
        if self.measure != Measure::Variance || self.grid != Grid::Clock {
            let message =
                message!("" {measure} " and " {grid} " are only checked, as inspecting gives no values");
            intake.warnings.push(WarningCode::OptionUnused.says(message));
        }
        bars::inspect(intake, self)
    }

    /// Measures prices that are in memory, with the same rules and inference as for a file.
    ///
    /// # Errors
    ///
    /// If the arrays differ in length, if the options do not suit the data, or if no slot is left.
    pub fn read_arrays(&self, prices: &PriceArrays<'_>) -> Result<Measured> {
        bars::check_options(self)?;
        bars::measure(prices.take(self)?, self)
    }
}
