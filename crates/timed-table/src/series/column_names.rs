//! The columns that a series was read from, so that a later file can be read in the same way.

use sslcarma_advice::words::{list, quoted};
use sslcarma_advice::{Warning, WarningCode, message};

use super::SeriesReader;
use super::layout::Layout;
use crate::names::{plain, selector};
use crate::stamp::Candidate;
use crate::table::Head;

/// The names that a reader of a later file needs. There are none if the columns are found without any option.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnNames {
    /// The column of values.
    pub value: Option<String>,
    /// The column of times, if an option chose it.
    pub time: Option<String>,
    /// The column of error bars, or `none`.
    pub errors: Option<String>,
    /// The column of bands.
    pub bands: Option<String>,
    /// The marks of a missing value.
    pub missing: Vec<String>,
}

impl ColumnNames {
    pub(super) fn of(head: &Head, layout: &Layout, reader: &SeriesReader) -> Self {
        let name = |column: usize| Some(head.name(column).to_owned()).filter(|name| !name.is_empty());
        let unasked = SeriesReader { column: None, errors: None, time_column: None, ..reader.clone() };
        let time_in = |layout: &Layout| layout.time.as_ref().map(Candidate::columns);
        let is_same = |found: Layout| {
            (found.value, found.errors, time_in(&found)) == (layout.value, layout.errors, time_in(layout))
        };
        let has_options = reader.column.is_some() || reader.errors.is_some() || reader.time_column.is_some();
        if reader.missing.is_empty()
            && reader.bands.is_none()
            && (!has_options || Layout::find(head, &unasked).is_ok_and(is_same))
        {
            return Self::default();
        }
        let time = reader.time_column.as_ref().zip(time_in(layout));
        Self {
            value: name(layout.value).or(reader.column.clone()),
            time: time.map(|(given, columns)| name(columns[0]).unwrap_or(given.clone())),
            errors: layout.errors.and_then(name).or(reader.errors.clone()),
            bands: layout.bands.and_then(name).or(reader.bands.clone()),
            missing: reader.missing.clone(),
        }
    }

    /// The `reader` with these names wherever it has none of its own, as far as the file has such columns.
    pub(super) fn fill(&self, head: &Head, mut reader: SeriesReader) -> SeriesReader {
        let known = |name: &Option<String>| name.clone().filter(|name| head.select(name).is_ok());
        // Error bars belong to their own values.
        let column = |name: &Option<String>| head.select(name.as_ref()?).ok();
        if reader.column.is_none()
            || self.value.is_none()
            || column(&self.value).is_none()
            || column(&reader.column) == column(&self.value)
        {
            reader.errors =
                reader.errors.or(known(&self.errors)).or(self.errors.clone().filter(|name| name == "none"));
        }
        SeriesReader {
            column: reader.column.or(known(&self.value)),
            time_column: reader.time_column.or(known(&self.time)),
            bands: reader.bands.or(known(&self.bands)),
            ..reader
        }
    }

    /// What a file lacks of these columns, or what cannot be checked for want of names. The `reader` has been filled.
    pub(super) fn check(&self, head: &Head, layout: &Layout, reader: &SeriesReader) -> Vec<Warning> {
        let (mut warnings, taken) = (Vec::new(), head.describe(layout.value));
        let is_anonymous = head.name(layout.value).is_empty() || plain(head, layout.value) == "value";
        if let Some(name) =
            self.value.as_ref().filter(|_| reader.column.is_none() && !is_anonymous).map(quoted)
        {
            warnings.push(WarningCode::ColumnAbsent.says(message!(
                "the model was fitted to {name}, which the file lacks, so the values come from {taken}; if that is meant, pass "
                {column = selector(head, layout.value)}
            )));
        }
        let lacks_errors = reader.errors.is_none() && layout.errors.is_none();
        if let Some(name) = self.errors.as_ref().filter(|_| lacks_errors).map(quoted) {
            warnings.push(WarningCode::ColumnAbsent.says(message!(
                "the model was fitted with the error bars {name}, which the file lacks; name them with " {errors} ", or pass " {errors = "none"}
            )));
        }
        if *self == Self::default() && lacks_errors && layout.slot.is_none() && !layout.unused.is_empty() {
            let unused = list(layout.unused.iter().map(|&column| head.describe(column)), "or");
            warnings.push(WarningCode::ColumnsUnrecorded.says(message!(
                "the model does not record its columns; if it was fitted to {unused}, or had error bars there, pass " {column} " or " {errors}
            )));
        }
        warnings
    }
}
