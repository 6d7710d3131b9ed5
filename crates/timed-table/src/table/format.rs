//! Overrides for the guesses about a table's form.

use std::fmt;
use std::str::FromStr;

use sslcarma_advice::words::quoted;

use crate::cell::Decimal;
use crate::error::{Error, Result};
use crate::{named, setters};

/// How a table is written. Whatever is not set is worked out from the file.
#[derive(Clone, Debug, Default)]
pub struct TableFormat {
    pub(crate) delimiter: Option<Delimiter>,
    #[doc(hidden)]
    pub decimal: Option<Decimal>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) sheet: Option<String>,
    pub(crate) skip_rows: Option<usize>,
    pub(crate) header_rows: Option<usize>,
}

impl TableFormat {
    /// A format with everything left to be worked out.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        /// What separates the cells of a text file.
        delimiter: impl Into<Option<Delimiter>>,
        /// The decimal mark. The other mark, spaces and apostrophes may separate thousands.
        decimal: impl Into<Option<Decimal>>,
        /// The encoding of a text file that has no byte-order mark.
        encoding: impl Into<Option<Encoding>>,
        /// The sheet of a workbook, by name or by number from 1.
        sheet: impl Into<Option<String>>,
        /// The number of rows to ignore at the top.
        skip_rows: impl Into<Option<usize>>,
        /// The number of header rows after the skipped ones; 0 for none.
        header_rows: impl Into<Option<usize>>,
    }
}

/// What separates the cells of a text file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Delimiter {
    /// `,`
    Comma,
    /// `;`
    Semicolon,
    /// A tab.
    Tab,
    /// `|`
    Pipe,
    /// Any run of spaces and tabs.
    Space,
    /// A run of two spaces or more, so that a cell may hold single ones.
    Aligned,
}

named!(Delimiter, "a delimiter", {
    Comma => "comma" | ",",
    Semicolon => "semicolon" | ";",
    Tab => "tab" | "\\t" | "",
    Pipe => "pipe" | "|",
    Space => "space" | "spaces",
    Aligned => "aligned",
});

impl Delimiter {
    #[doc(hidden)]
    pub fn is_blank(self) -> bool {
        matches!(self, Self::Space | Self::Aligned)
    }
}

/// A text encoding, parsed from a label such as `utf-8`, `utf-16le`, `windows-1251`, `gbk` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self> {
        let standard = match label.to_ascii_lowercase().as_str() {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            "utf16" => "utf-16",
            _ => label,
        };
        encoding_rs::Encoding::for_label_no_replacement(standard.as_bytes()).map(Self).ok_or_else(|| {
            let examples = "utf-8, utf-16le, windows-1252, gbk or shift_jis";
            Error::options(format!("{} is not an encoding; use a label such as {examples}", quoted(label)))
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}
