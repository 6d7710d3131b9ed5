//! The flags that say how a table is written, for every command that reads one.

use rv_data::{DateOrder, Decimal, Delimiter, Encoding, TableFormat};
use timed_table::SeriesReader;

#[derive(clap::Args)]
#[command(next_help_heading = "File format (worked out when absent)")]
pub(crate) struct TableArgs {
    /// The order of the fields in a date such as 03/04/2024
    #[arg(long, value_name = "dmy|mdy|ymd")]
    pub(crate) date_order: Option<DateOrder>,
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

impl TableArgs {
    pub(crate) fn format(&self) -> TableFormat {
        TableFormat::new()
            .delimiter(self.delimiter)
            .decimal(self.decimal)
            .encoding(self.encoding)
            .sheet(self.sheet.clone())
            .skip_rows(self.skip_rows)
            .header_rows(self.header_rows)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "File format (worked out when absent)")]
pub(crate) struct SeriesFormatArgs {
    /// The column of values, by name or number
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// Further marks of a missing value, such as -99999
    #[arg(long, value_name = "A,B", value_delimiter = ',', allow_hyphen_values = true)]
    missing: Vec<String>,
    #[command(flatten)]
    table: TableArgs,
}

impl SeriesFormatArgs {
    pub(crate) fn added_to(&self, reader: SeriesReader) -> SeriesReader {
        let reader =
            reader.table(self.table.format()).date_order(self.table.date_order).missing(&self.missing);
        self.column.iter().fold(reader, SeriesReader::column)
    }
}
