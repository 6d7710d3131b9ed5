//! Many series, each fitted by itself.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ls_estimation::{Error, Job, Remedy, Warning};
use sslcarma_advice::as_flag;
use timed_table::{Piece, SeriesReader, Source};

use crate::by_key::{ByKey, Outcome};
use crate::evaluate::Evaluation;
use crate::parallel;
use crate::request::SeriesRequest;
use crate::series::Series;
use crate::summary::FitSummary;

/// Writes an option and its value as a front end takes them.
type Spelling = fn(&str, Option<&str>) -> String;

/// Series with keys, such as the stores in a table of sales.
///
/// Each key is read and fitted as if it had a file of its own, so it has its own clock and its own model. The keys run side by
/// side on the current rayon pool, and no result depends on its size. A key that fails does not stop the others.
///
/// ```
/// use dated_fit::ls_estimation::{Job, Order};
/// use dated_fit::timed_table::{SeriesReader, Source};
/// use dated_fit::{SeriesRequest, SeriesSet};
///
/// let rows = (1..=28).map(|day| format!("north,2024-02-{day:02},{}\nsouth,2024-02-{day:02},7\n", day * day % 11));
/// let file = Source::from_bytes("sales.csv", format!("store,date,sales\n{}", rows.collect::<String>()));
/// let mut request = SeriesRequest::default();
/// (request.fit.order, request.ahead) = (Some(Order::Given(1, 0)), 2);
///
/// let fits = SeriesSet::read(SeriesReader::new(), [file], "store")?.fit(&request, &Job::default())?;
/// assert!(fits.forecasts().to_string().contains("north  2024-03-01"));
/// assert!(matches!(fits.failures().next(), Some(("south", cause)) if cause.contains("constant")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct SeriesSet<'a> {
    by: String,
    members: Vec<(String, Member<'a>)>,
    reader: SeriesReader,
    spell: Spelling,
    keeps_reports: bool,
}

#[derive(Debug, Clone)]
enum Member<'a> {
    Unread(Piece),
    Read(Box<Series<'a>>),
}

impl<'a> SeriesSet<'a> {
    /// These series, in this order. `by` is what their keys are called.
    pub fn new(by: &str, series: impl IntoIterator<Item = (String, Series<'a>)>) -> Self {
        let members = series.into_iter().map(|(key, series)| (key, Member::Read(series.into()))).collect();
        let spell: Spelling = |option, value| as_flag(option, value.filter(|&value| value != "true"));
        Self { by: by.to_owned(), members, reader: SeriesReader::new(), spell, keeps_reports: true }
    }

    /// The series in long tables, in the order of their keys. A folder stands for the files in it.
    ///
    /// `by` is the name or number of the column of keys, or several with commas. With `file`, each file is a series, and goes
    /// by its name. A table is read once, and past 128 MiB its rows wait in a temporary file.
    ///
    /// # Errors
    /// If a long table cannot be read, lacks the column or leaves open which holds the values; past 100,000 keys in one.
    pub fn read<S: Into<Source>>(
        reader: SeriesReader,
        sources: impl IntoIterator<Item = S>,
        by: &str,
    ) -> Result<Self, timed_table::Error> {
        let (by, pieces) = reader.split(sources.into_iter().map(Into::into).collect(), by)?;
        Ok(Self::of_pieces(reader, &by, pieces))
    }

    #[doc(hidden)]
    pub fn of_pieces(
        reader: SeriesReader,
        by: &str,
        pieces: impl IntoIterator<Item = (String, Piece)>,
    ) -> Self {
        let members = pieces.into_iter().map(|(key, piece)| (key, Member::Unread(piece))).collect();
        Self { members, reader, ..Self::new(by, []) }
    }

    /// How messages write an option and its value. By default they write a flag.
    pub fn spelling(self, spell: Spelling) -> Self {
        Self { spell, ..self }
    }

    /// Whether each [`FitSummary`] keeps its model and its whole report, at a few kilobytes. By default it does.
    pub fn keep_reports(self, keeps_reports: bool) -> Self {
        Self { keeps_reports, ..self }
    }

    /// [`Series::fit_and_forecast`] for each key.
    ///
    /// # Errors
    /// If the request is malformed, or the job is stopped.
    pub fn fit(&self, request: &SeriesRequest, job: &Job<'_>) -> Result<ByKey<FitSummary>, Error> {
        request.check()?;
        self.each(job, |series, notes, job| {
            let fitted = series.fit_and_forecast(request, job)?;
            notes.extend(self.worded(&fitted.report.notes));
            Ok(FitSummary::new(&fitted, self.keeps_reports))
        })
    }

    /// [`Series::evaluate`] for each key.
    ///
    /// # Errors
    /// If the request is malformed, or the job is stopped.
    pub fn evaluate(&self, request: &SeriesRequest, job: &Job<'_>) -> Result<ByKey<Evaluation>, Error> {
        request.check_for_evaluation()?;
        self.each(job, |series, notes, job| {
            series.evaluate(request, job).inspect(|scored| notes.extend(self.worded(scored.notes())))
        })
    }

    fn worded(&self, notes: &[Warning]) -> Vec<String> {
        notes.iter().map(|note| Remedy::after(note, &note.remedies(), self.spell)).collect()
    }

    fn each<T: Send>(
        &self,
        job: &Job<'_>,
        work: impl Fn(Series<'a>, &mut Vec<String>, &Job<'_>) -> Result<T, Error> + Sync,
    ) -> Result<ByKey<T>, Error> {
        let outcome = |(key, member): &(String, Member<'a>), job: &Job<'_>| {
            let (mut notes, mut warnings) = (Vec::new(), Vec::new());
            let attempt = || {
                let series = match member {
                    Member::Read(series) => Series::clone(series),
                    Member::Unread(piece) => {
                        let read =
                            piece.read(&self.reader).map_err(|error| error.message().spelled(self.spell))?;
                        for warning in &read.warnings {
                            let list = if warning.code.is_note() { &mut notes } else { &mut warnings };
                            list.push(warning.message.spelled(self.spell));
                        }
                        read.into()
                    }
                };
                work(series, &mut notes, job)
                    .map_err(|error| Remedy::after(&error, &error.remedies(), self.spell))
            };
            let result = catch_unwind(AssertUnwindSafe(attempt))
                .unwrap_or_else(|_| Err("a bug in sslcarma; standard error has the place".to_owned()));
            Outcome { key: key.clone(), result, warnings, notes }
        };
        Ok(ByKey::new(Some(self.by.clone()), parallel::each(&self.members, job, outcome)?))
    }
}
