//! Where results, notes and progress go.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use ls_estimation::{Job, Progress};
use serde::Serialize;

use crate::draft;

/// Writes to the file at `path`, or to standard output without one.
///
/// A file appears whole or not at all: a failure or Ctrl-C leaves whatever was there before.
pub fn write(path: Option<&Path>, contents: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    match path {
        None => buffered(io::stdout().lock(), contents),
        Some(path) => replace(path, contents).with_context(|| format!("cannot write {}", path.display())),
    }
}

/// Writes `text` as [`write()`] does.
pub fn text(path: Option<&Path>, text: &str) -> Result<()> {
    write(path, |out| Ok(out.write_all(text.as_bytes())?))
}

/// Writes `value` as JSON, as [`write()`] does.
pub fn json(path: Option<&Path>, value: &impl Serialize) -> Result<()> {
    write(path, |out| {
        serde_json::to_writer_pretty(&mut *out, value).map_err(io::Error::from)?;
        Ok(writeln!(out)?)
    })
}

/// Prints a result as JSON or as text.
pub fn result(as_json: bool, value: &(impl Serialize + Display)) -> Result<()> {
    if as_json { json(None, value) } else { text(None, &value.to_string()) }
}

/// A number as a cell of a CSV file, at full precision.
pub fn cell(number: Option<f64>) -> String {
    number.map(|number| format!("{number:e}")).unwrap_or_default()
}

/// Writes each warning as a [`note`].
pub fn warnings(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

/// Writes one line to standard error. If that is closed or full, the line is lost and the command goes on.
pub fn note(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Refuses an `output` file that is one of the `inputs`.
pub fn spare_inputs<'a>(output: Option<&Path>, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    let target = output.and_then(|path| path.canonicalize().ok()).filter(|path| path.is_file());
    let Some(target) = target else { return Ok(()) };
    let is_input = inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == target));
    ensure!(!is_input, "the output would replace the input {}; choose another name", target.display());
    Ok(())
}

/// A progress bar on standard error, drawn only on a terminal.
pub fn progress(label: &'static str, steps: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len} ({eta} left)")
        .expect("the template is well formed");
    ProgressBar::new(steps).with_style(style).with_message(label)
}

/// Does `work` as a job. Once it has run for a second, a terminal shows its progress, and any other standard error gets a
/// line now and then.
pub fn watched<T>(label: &'static str, work: impl FnOnce(&Job<'_>) -> T) -> T {
    /// When progress first shows, how often a terminal is redrawn, and how often anything else gets a line.
    const PATIENCE: Duration = Duration::from_secs(1);
    const REDRAW: Duration = Duration::from_millis(200);
    const LINES: Duration = Duration::from_secs(10);

    let latest = Mutex::new(Progress::new(0, 0));
    let record = |progress| {
        latest
            .lock()
            .map(|mut latest| *latest = progress)
            .map_or(ControlFlow::Break(()), ControlFlow::Continue)
    };
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let latest = &latest;
        scope.spawn(move || {
            let (started, spinner, mut wait) = (Instant::now(), ProgressBar::new_spinner(), PATIENCE);
            while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let Ok(Progress { done, total, .. }) = latest.lock().map(|latest| *latest) else { break };
                let steps =
                    if total > 0 { format!("{done} of {total} steps so far, ") } else { String::new() };
                let line = format!("{label}: {steps}{} s", started.elapsed().as_secs());
                if spinner.is_hidden() {
                    note(line)
                } else {
                    spinner.set_message(line)
                }
                spinner.tick();
                wait = if spinner.is_hidden() { LINES } else { REDRAW };
            }
            spinner.finish_and_clear();
        });
        let _running = running;
        work(&Job::new(0, &record))
    })
}

/// Prints a failure as one message. A reader that closes the pipe early, as `head` does, is no failure.
pub fn exit_code(outcome: Result<()>) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    if error.chain().any(is_closed_pipe) {
        return ExitCode::SUCCESS;
    }
    note(format_args!("error: {error:#}"));
    ExitCode::FAILURE
}

fn is_closed_pipe(cause: &(dyn std::error::Error + 'static)) -> bool {
    let io_error = match cause.downcast_ref::<csv::Error>().map(csv::Error::kind) {
        Some(csv::ErrorKind::Io(error)) => Some(error),
        _ => cause.downcast_ref::<io::Error>(),
    };
    io_error.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

fn buffered(sink: impl Write, contents: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    contents(&mut out)?;
    Ok(out.flush()?)
}

fn replace(path: &Path, contents: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        // Renaming over a device or a pipe would destroy it.
        return buffered(File::create(path)?, contents);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = draft::create(folder)?;
    buffered(&mut file, contents)?;
    draft::publish(file, folder, &target, existing.map(|found| found.permissions()))?;
    Ok(())
}
