//! Plain-text tables.

use std::fmt;

/// Writes rows in aligned columns, the first `labels` to the left and the others to the right.
pub(crate) fn write(f: &mut fmt::Formatter<'_>, rows: &[Vec<String>], labels: usize) -> fmt::Result {
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|c| c.chars().count()).max();
    let widths: Vec<usize> = (0..).map_while(width).collect();
    for row in rows {
        let pad = |(column, (cell, &width)): (usize, (&String, &usize))| {
            if column < labels { format!("{cell:<width$}  ") } else { format!("{cell:>width$}  ") }
        };
        writeln!(f, "{}", row.iter().zip(&widths).enumerate().map(pad).collect::<String>().trim_end())?;
    }
    Ok(())
}

/// A row of anything printable.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(crate) use row;

pub(crate) fn scientific(value: f64) -> String {
    format!("{value:.3e}")
}

pub(crate) fn percent(share: f64) -> String {
    if share.is_nan() { "-".to_owned() } else { format!("{:.1}%", 100.0 * share) }
}

/// A level such as `90%` or `99.5%`.
pub(crate) fn level(share: f64) -> String {
    format!("{}%", (1e4 * share).round() / 100.0)
}

pub(crate) fn p_value(p: f64) -> String {
    if p < 0.001 { "<0.001".to_owned() } else { format!("{p:.3}") }
}

/// A cell that may have nothing to show.
pub(crate) fn optional<T>(value: Option<T>, show: impl FnOnce(T) -> String) -> String {
    value.map_or_else(|| "-".to_owned(), show)
}
