//! The flags of the commands that read realized variances.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use rv_data::{DateOrder, Decimal, Delimiter, Encoding, SeriesReader, TableFormat};

#[derive(clap::Args)]
#[command(next_help_heading = "File format (worked out when absent)")]
pub(crate) struct RealizedArgs {
    /// The column of values, by name or number
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The order of the fields in a date such as 03/04/2024
    #[arg(long, value_name = "dmy|mdy|ymd")]
    date_order: Option<DateOrder>,
    /// comma, semicolon, tab, pipe, space, or aligned (two spaces or more)
    #[arg(long, value_name = "NAME")]
    delimiter: Option<Delimiter>,
    /// The decimal mark
    #[arg(long, value_name = "point|comma")]
    decimal: Option<Decimal>,
    /// The text encoding, such as utf-8, windows-1251 or gbk
    #[arg(long, value_name = "LABEL")]
    encoding: Option<Encoding>,
    /// The sheet of a workbook, by name or number
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Rows to ignore at the top
    #[arg(long, value_name = "N")]
    skip_rows: Option<usize>,
    /// Header rows after those; 0 for none
    #[arg(long, value_name = "N")]
    header_rows: Option<usize>,
}

impl RealizedArgs {
    pub(crate) fn reader(&self) -> SeriesReader {
        let table = TableFormat::new()
            .delimiter(self.delimiter)
            .decimal(self.decimal)
            .encoding(self.encoding)
            .sheet(self.sheet.clone())
            .skip_rows(self.skip_rows)
            .header_rows(self.header_rows);
        let reader = SeriesReader::new().table(table).date_order(self.date_order);
        self.column.iter().fold(reader, SeriesReader::column)
    }
}

/// Refuses an output that would replace one of the inputs.
pub(crate) fn protect_inputs(output: Option<&Path>, inputs: &[PathBuf]) -> Result<()> {
    let Some(target) = output.and_then(|path| path.canonicalize().ok()) else { return Ok(()) };
    let is_input = inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target));
    ensure!(!is_input, "{} is an input, and would be overwritten; write to another file", target.display());
    Ok(())
}
