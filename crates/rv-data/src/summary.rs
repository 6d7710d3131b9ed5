//! The account of what was read, inferred and dropped.

use std::fmt;

use jiff::civil::Date;
use serde::Serialize;
use sslcarma_advice::words::{count, list};
use sslcarma_advice::{Message, Warning, WarningCode, as_flag};
use timed_table::named;

use crate::span::Span;

/// The characters in the longest bar of the signature plot.
const SIGNATURE_WIDTH: f64 = 40.0;

/// What was read, inferred and dropped on the way from prices to a series.
///
/// `Display` gives the full account, and [`brief`](Self::brief) a few lines. Names and examples are text from
/// the user's files: escape them before they go into a page.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// How each file was understood.
    pub inputs: Vec<InputSummary>,
    /// The rows of data, usable or not.
    pub rows: u64,
    /// The first stamp, on the market's clock.
    pub first: String,
    /// The last stamp, on the market's clock.
    pub last: String,
    /// The length of a bar, or `ticks`.
    pub bar: Choice,
    /// Which end of its bar a stamp marks.
    pub stamp: Choice,
    /// The trading hours.
    pub session: Choice,
    /// The market's zone, or `none` if none was given or found.
    pub zone: Choice,
    /// The return interval.
    pub every: Choice,
    /// The length of a slot.
    pub window: Choice,
    /// What the calendar, futures rolls, splits and dividends changed.
    pub notes: Vec<String>,
    /// What was wrong with the rows, or set them aside.
    pub findings: Vec<Finding>,
    /// The days of the series.
    pub days: usize,
    /// The slots in a day.
    pub slots: usize,
    /// The slots of the series that are missing.
    pub missing_slots: usize,
    /// The slots in which the measure is zero.
    pub zero_slots: usize,
    /// The days with missing slots, and how many each has. Days that were dropped for it are included.
    pub incomplete_days: Vec<(Date, usize)>,
    /// The signature plot, if it was asked for. Noise shows as a rise toward the short intervals.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub signature: Vec<SignaturePoint>,
    /// What may make the result wrong, each with its remedy.
    pub warnings: Vec<String>,
    /// The same warnings, with their codes and remedies as values. JSON has their codes, as `warning_codes`.
    #[serde(rename = "warning_codes")]
    pub typed_warnings: Vec<Warning>,
}

/// The realized variance at one return interval.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct SignaturePoint {
    /// The return interval.
    pub seconds: u64,
    /// The mean over the days of the sum of their slots' realized variances.
    pub variance: f64,
}

/// How one file was understood.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct InputSummary {
    /// The file's name.
    pub name: String,
    /// The first five titles and comments above its data, each cut to 60 characters.
    pub comments: Vec<String>,
    /// Its compression, encoding, delimiter and decimal mark.
    pub format: String,
    /// The columns that were used, in the form that [`Columns`](crate::Columns) parses.
    pub columns: String,
    /// How its stamps are written.
    pub stamps: String,
    /// The symbol that was read, if the file names one.
    pub symbol: Option<String>,
    /// Its rows of data.
    pub rows: u64,
    /// Whether it runs from the newest row to the oldest.
    pub newest_first: bool,
}

/// A setting, and where it came from.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Choice {
    /// The setting.
    pub value: String,
    /// The grounds on which it was inferred or assumed; `None` if it was given.
    pub inferred: Option<String>,
}

impl Choice {
    pub(crate) const NO_ZONE: &str = "none";
    pub(crate) const DEFAULT: &str = "the default";

    pub(crate) fn new(value: impl ToString, inferred: Option<impl Into<String>>) -> Self {
        Self { value: value.to_string(), inferred: inferred.map(Into::into) }
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.value)?;
        self.inferred.iter().try_for_each(|grounds| write!(f, " ({grounds})"))
    }
}

/// What can be amiss with a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Flaw {
    /// A header, comment or total among the data.
    NotData,
    /// The stamp or the price makes no sense, or the row is cut or shifted.
    Unreadable,
    /// The row is for a symbol that was not asked for.
    OtherSymbol,
    /// The price is empty, or a word such as `NaN`.
    NoPrice,
    /// The price is zero, negative or infinite.
    NotPositive,
    /// The clock was put forward past the stamp.
    NoSuchTime,
    /// A later row has the same stamp.
    Repeated,
    /// The row goes against the order of its file. It is put in its place.
    OutOfOrder,
    /// The bar's open is empty or not positive, so the bar is used as if it had none.
    NoOpen,
    /// A price at least 15 typical moves away, from which the market is back within three bars; or a high or
    /// a low that lies further from the rest of its bar than the market moves in days.
    Suspect,
    /// The price has stood still for 30 minutes of bars or more.
    Stale,
    /// The bar ends outside the trading hours.
    OutsideHours,
    /// The row is an order or a cancellation, in a log that also has trades.
    NoTrade,
    /// The price is one value that repeats far from all others, and so stands for a missing one.
    MissingMark,
    /// The close lies above the bar's high or below its low.
    OutsideRange,
    /// The trade's sale condition says that its price is not the market's at its time.
    Condition,
    /// The trade was corrected or cancelled.
    Corrected,
    /// The row is from an exchange that was not asked for.
    OtherExchange,
}

named!(Flaw, "a flaw", {
    NotData => "not-data",
    Unreadable => "unreadable",
    OtherSymbol => "other-symbol",
    NoPrice => "no-price",
    NotPositive => "not-positive",
    NoSuchTime => "no-such-time",
    Repeated => "repeated",
    OutOfOrder => "out-of-order",
    NoOpen => "no-open",
    Suspect => "suspect",
    Stale => "stale",
    OutsideHours => "outside-hours",
    NoTrade => "no-trade",
    MissingMark => "missing-mark",
    OutsideRange => "outside-range",
    Condition => "condition",
    Corrected => "corrected",
    OtherExchange => "other-exchange",
});

/// The rows that share a flaw. `Display` says it in words, as in "3 rows with no price".
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The flaw.
    pub flaw: Flaw,
    /// How many rows have it.
    pub count: u64,
    /// Whether they were left out.
    pub dropped: bool,
    /// Where the first few are.
    pub examples: Vec<String>,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (noun, what) = match self.flaw {
            Flaw::NotData => ("row", " of text"),
            Flaw::Unreadable => ("unreadable row", ""),
            Flaw::OtherSymbol => ("row", " for other symbols"),
            Flaw::NoPrice => ("row", " with no price"),
            Flaw::NotPositive => ("row", " with a zero, negative or infinite price"),
            Flaw::NoSuchTime => ("row", " at a time that the clock skipped"),
            Flaw::Repeated => ("row", " with a repeated stamp"),
            Flaw::OutOfOrder => ("row", " out of order"),
            Flaw::NoOpen => ("bar", " with no usable open"),
            Flaw::Suspect => ("suspect print", ""),
            Flaw::Stale => ("stale price", ""),
            Flaw::NoTrade => ("row", " with no trade"),
            Flaw::MissingMark => ("row", " with a mark for a missing price"),
            Flaw::OutsideRange => ("close", " outside the bar's range"),
            Flaw::Condition => ("trade", " with an irregular sale condition"),
            Flaw::Corrected => ("corrected trade", ""),
            Flaw::OtherExchange => ("row", " from other exchanges"),
            Flaw::OutsideHours => ("row", " outside the hours"),
        };
        write!(f, "{}{what}", count(self.count, noun))
    }
}

impl Summary {
    /// How many rows have a flaw.
    pub fn count(&self, flaw: Flaw) -> u64 {
        self.findings.iter().find(|finding| finding.flaw == flaw).map_or(0, |finding| finding.count)
    }

    /// The summary with the options in its [`warnings`](Self::warnings) spelled as [`Message::spelled`] does.
    pub fn spelled(self, spell: impl Fn(&str, Option<&str>) -> String) -> Self {
        let warnings = self.typed_warnings.iter().map(|warning| warning.message.spelled(&spell)).collect();
        Self { warnings, ..self }
    }

    pub(crate) fn warn(&mut self, code: WarningCode, message: impl Into<Message>) {
        if code.is_note() {
            self.notes.push(message.into().to_string())
        } else {
            self.typed_warnings.push(code.says(message))
        }
    }

    /// A few lines on what was read, inferred and dropped, and then the warnings. Inferred settings are
    /// spelled as flags.
    pub fn brief(&self) -> String {
        let kind =
            if self.bar.value == "ticks" { "ticks".to_owned() } else { format!("{} bars", self.bar.value) };
        let mut lines =
            vec![format!("read {} of {kind}, {} to {}", count(self.rows, "row"), self.first, self.last)];
        let spans = [("every", &self.every), ("window", &self.window)];
        for (option, choice) in
            [("session", &self.session), ("tz", &self.zone), ("stamp", &self.stamp)].into_iter().chain(spans)
        {
            if choice.inferred.as_ref().is_some_and(|grounds| grounds != Choice::DEFAULT)
                && choice.value != Choice::NO_ZONE
            {
                lines.push(format!("inferred {} {choice}", as_flag(option, None)));
            }
        }
        for (verb, dropped) in [("dropped", true), ("kept", false)] {
            let findings: Vec<_> =
                self.findings.iter().filter(|finding| finding.dropped == dropped).collect();
            if !findings.is_empty() {
                lines.push(format!("{verb} {}", list(findings, "and")));
            }
        }
        lines.extend(self.notes.iter().cloned());
        lines.push(self.outcome());
        lines.extend(self.warnings.iter().map(|warning| format!("warning: {warning}")));
        lines.join("\n")
    }

    fn outcome(&self) -> String {
        let (days, slots) = (count(self.days as u64, "day"), count(self.slots as u64, "slot"));
        let zeros = if self.zero_slots > 0 { format!(", {} zero", self.zero_slots) } else { String::new() };
        format!("{days} of {slots}, {} missing{zeros}", count(self.missing_slots as u64, "slot"))
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for input in &self.inputs {
            writeln!(f, "{}", input.name)?;
            input.comments.iter().try_for_each(|comment| writeln!(f, "  comment   {comment}"))?;
            let order = if input.newest_first { ", newest first" } else { "" };
            writeln!(f, "  format    {}", input.format)?;
            writeln!(f, "  columns   {}", input.columns)?;
            writeln!(f, "  stamps    {}", input.stamps)?;
            input.symbol.iter().try_for_each(|symbol| writeln!(f, "  symbol    {symbol}"))?;
            writeln!(f, "  rows      {}{order}\n", input.rows)?;
        }
        writeln!(f, "Time\n  from      {}\n  to        {}", self.first, self.last)?;
        for (name, choice) in [
            ("bar", &self.bar),
            ("stamp", &self.stamp),
            ("session", &self.session),
            ("tz", &self.zone),
            ("every", &self.every),
            ("window", &self.window),
        ] {
            writeln!(f, "  {name:<10}{choice}")?;
        }
        writeln!(f, "\nRows\n  read      {}", self.rows)?;
        for finding in &self.findings {
            writeln!(f, "  {:<10}{finding}", if finding.dropped { "dropped" } else { "kept" })?;
            finding.examples.iter().try_for_each(|example| writeln!(f, "              {example}"))?;
        }
        if self.days > 0 {
            writeln!(f, "\nSeries\n  {}", self.outcome())?;
            self.notes.iter().try_for_each(|note| writeln!(f, "  {note}"))?;
            for (date, missing) in &self.incomplete_days {
                writeln!(f, "  {date} lacks {}", count(*missing as u64, "slot"))?;
            }
        }
        let highest = self.signature.iter().map(|point| point.variance).fold(0.0, f64::max);
        if highest > 0.0 {
            writeln!(f, "\nSignature plot: a day's realized variance by return interval")?;
            for &SignaturePoint { seconds, variance } in &self.signature {
                let bar = "#".repeat((SIGNATURE_WIDTH * variance / highest).round() as usize);
                writeln!(f, "  {:<10}{variance:.3e}  {bar}", Span(seconds as i32))?;
            }
        }
        if !self.warnings.is_empty() {
            writeln!(f, "\nWarnings")?;
        }
        self.warnings.iter().try_for_each(|warning| writeln!(f, "  {warning}"))
    }
}

/// Counts flaws as they are met.
#[derive(Default)]
pub(crate) struct Tally(Vec<Finding>);

impl Tally {
    /// Counts `rows` with a flaw. `place` is asked for the first few only.
    pub(crate) fn add(&mut self, flaw: Flaw, rows: u64, place: impl FnOnce() -> Option<String>) {
        const EXAMPLES: usize = 10;
        if rows == 0 {
            return;
        }
        let index = self.0.iter().position(|finding| finding.flaw == flaw).unwrap_or_else(|| {
            let dropped = !matches!(flaw, Flaw::OutOfOrder | Flaw::NoOpen | Flaw::OutsideRange);
            self.0.push(Finding { flaw, count: 0, dropped, examples: Vec::new() });
            self.0.len() - 1
        });
        let finding = &mut self.0[index];
        finding.count += rows;
        if finding.examples.len() < EXAMPLES {
            finding.examples.extend(place());
        }
    }

    pub(crate) fn get(&self, flaw: Flaw) -> Option<&Finding> {
        self.0.iter().find(|finding| finding.flaw == flaw)
    }

    /// The findings, of which those with a flaw in `kept` were only reported.
    pub(crate) fn findings(&self, kept: impl Fn(Flaw) -> bool) -> Vec<Finding> {
        let mut findings = self.0.clone();
        findings.iter_mut().for_each(|finding| finding.dropped &= !kept(finding.flaw));
        findings.sort_by_key(|finding| finding.flaw);
        findings
    }
}
