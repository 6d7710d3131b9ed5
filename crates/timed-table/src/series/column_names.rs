//! The columns that a series was read from, so that a later file can be read in the same way.

use sslcarma_advice::words::{list, quoted};
use sslcarma_advice::{Warning, WarningCode, message};

use super::SeriesReader;
use super::layout::{self, Layout, titled};
use crate::names::{plain, selector};
use crate::table::Head;

/// The names that a reader of a later file needs. Those that any reader would take, such as `value`, are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColumnNames {
    /// The column of values.
    pub value: Option<String>,
    /// The column of times, if another would be taken unasked.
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
        let is_titled = titled(head).is_some_and(|titled| titled == [layout.value]);
        let time = reader.time_column.as_ref().zip(layout.time.as_ref()).filter(|(_, time)| {
            layout::times(head, reader, &[layout.value], None)
                .first()
                .is_none_or(|best| best.columns() != time.columns())
        });
        let errors = layout.errors.filter(|&column| plain(head, column) != "error");
        Self {
            value: name(layout.value).or(reader.column.clone()).filter(|_| !is_titled),
            time: time.map(|(given, time)| name(time.columns()[0]).unwrap_or(given.clone())),
            errors: errors
                .and_then(name)
                .or(reader.errors.clone().filter(|_| errors.is_some() || layout.errors.is_none())),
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
