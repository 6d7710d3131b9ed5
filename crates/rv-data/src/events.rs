//! Scheduled events, such as a central bank's statements.

use jiff::civil::{Date, Time};
use serde::{Deserialize, Serialize};
use timed_table::{Result, Source, Zone, cell, list};

/// Something that is known in advance to happen, on the market's clock.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Event {
    /// The calendar date.
    pub date: Date,
    /// The time of day. An event without one starts at the open.
    pub time: Option<Time>,
    /// What it is called.
    pub name: String,
}

impl Event {
    /// An event of the kind `name`.
    pub fn new(date: Date, time: impl Into<Option<Time>>, name: impl Into<String>) -> Self {
        Self { date, time: time.into(), name: name.into() }
    }

    /// The name without its case, accents and punctuation. Events of one kind are expected to have the same effect.
    pub fn kind(&self) -> String {
        // The letter keeps leading digits, as in "10-year auction".
        cell::normalise(&format!("x{}", self.name))[1..].to_owned()
    }
}

/// Past and coming events, in order and each once.
///
/// ```
/// use rv_data::{Events, Source};
///
/// let events = Events::read(Source::from_bytes("events.csv", "date,time,name\n2024-03-20,14:00,FOMC\n2024-01-31,14:00,FOMC"))?;
/// assert_eq!(events.all()[0].date.to_string(), "2024-01-31");
/// assert_eq!(events.all()[0].kind(), "fomc");
/// # Ok::<(), rv_data::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<Event>")]
pub struct Events(Vec<Event>);

impl Events {
    /// Reads a table with the columns `date,time,name`. Events without a name are all of the kind `event`.
    ///
    /// # Errors
    ///
    /// If a date or a time cannot be read.
    pub fn read(source: impl Into<Source>) -> Result<Self> {
        Self::read_in(source, None)
    }

    /// As [`read`](Self::read), with stamps that have an offset or a zone put on the clock of the market's `zone`.
    ///
    /// # Errors
    ///
    /// If a date or a time cannot be read, or stamps are in UTC and no zone is given.
    pub fn read_in(source: impl Into<Source>, zone: Option<&Zone>) -> Result<Self> {
        let event = |entry: list::Entry| {
            Event::new(
                entry.date,
                entry.time,
                Some(entry.name.trim()).filter(|name| !name.is_empty()).unwrap_or("event"),
            )
        };
        Ok(list::read(&source.into(), "time", &[], zone)?.into_iter().map(event).collect::<Vec<_>>().into())
    }

    /// Every event.
    pub fn all(&self) -> &[Event] {
        &self.0
    }

    /// Those from the date `first` to the date `last`.
    pub fn between(&self, first: Date, last: Date) -> &[Event] {
        let later = &self.0[self.0.partition_point(|event| event.date < first)..];
        &later[..later.partition_point(|event| event.date <= last)]
    }
}

impl From<Vec<Event>> for Events {
    fn from(mut events: Vec<Event>) -> Self {
        events.sort();
        events.dedup();
        Self(events)
    }
}
