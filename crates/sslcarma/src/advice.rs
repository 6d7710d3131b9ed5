//! The errors and notes of a fit, with their remedies spelled as flags.

use ls_estimation::{Remedy, Warning};

use crate::output;

pub(crate) fn error(error: ls_estimation::Error) -> anyhow::Error {
    anyhow::Error::msg(Remedy::after(&error, &error.remedies(), flag))
}

/// Prints the notes, and returns them too.
pub(crate) fn notes(notes: &[Warning]) -> Vec<String> {
    let worded: Vec<String> = notes.iter().map(|note| Remedy::after(note, &note.remedies(), flag)).collect();
    worded.iter().for_each(|note| output::note(format_args!("note: {note}")));
    worded
}

/// A switch takes no value.
fn flag(option: &str, value: Option<&str>) -> String {
    rv_data::as_flag(option, value.filter(|&value| value != "true"))
}
