//! What the commands share when they take many symbols.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rv_data::{BySymbol, Events, Message, RealizedSeries};
use rv_forecast::Book;

use crate::{input, output};

/// A saved book takes about 400 kB for each symbol and year of days.
const MAX_SAVED_BYTES: u64 = 4 << 30;

/// The `paths`, with each folder's files.
pub(crate) fn files(paths: &[PathBuf]) -> Vec<PathBuf> {
    let inside = paths.iter().flat_map(std::fs::read_dir).flatten().flatten().map(|entry| entry.path());
    inside.chain(paths.iter().cloned()).collect()
}

/// Refuses an output that could not be written, before the work is done.
pub(crate) fn check_folder(path: &Path, option: &str) -> Result<()> {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    ensure!(
        folder.is_dir() && !path.is_dir(),
        "cannot write {}; give {option} the name of a file in a folder that exists",
        path.display()
    );
    Ok(())
}

/// Reports the symbols that failed. The others go on.
pub(crate) fn report<'a>(failures: impl IntoIterator<Item = (&'a String, &'a Message)>) {
    output::warnings(
        failures.into_iter().map(|(symbol, why)| format!("{} failed: {why}", symbol.escape_debug())),
    );
}

/// A spreadsheet would run a name that starts like a formula.
pub(crate) fn as_text(name: &str) -> String {
    if name.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{name}") } else { name.to_owned() }
}

/// A symbol as a cell of a CSV file.
pub(crate) fn cell(symbol: &str) -> String {
    let text = as_text(symbol);
    if text.contains([',', ';', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

/// The text of a saved forecaster or book.
pub(crate) fn saved(path: &Path) -> Result<String> {
    input::read(path, MAX_SAVED_BYTES).with_context(|| format!("cannot load {}", path.display()))
}

/// The book that was saved as `text`, after it has taken in what `read` gives.
pub(crate) fn resumed(
    path: &Path,
    text: &str,
    events: Option<&Events>,
    read: impl FnOnce(&Book) -> Result<BySymbol<RealizedSeries>>,
) -> Result<Book> {
    let mut book = Book::from_json(text).with_context(|| format!("cannot load {}", path.display()))?;
    events.into_iter().try_for_each(|events| book.set_events(events))?;
    let series = read(&book)?;
    if !series.symbols.is_empty() {
        let updates = output::watched("Updating", |_| book.update(&series));
        let slots: usize = updates.values().map(|update| update.new_slots).sum();
        let days: usize = updates.values().map(|update| update.revised.len()).sum();
        output::note(format_args!("note: new slots: {slots}; revised days: {days}"));
        for (symbol, update) in &updates {
            let doubts = update.warnings.iter().filter(|warning| !warning.code.is_note());
            output::warnings(doubts.map(|warning| format!("{}: {}", symbol.escape_debug(), warning.message)));
        }
    }
    Ok(book)
}
