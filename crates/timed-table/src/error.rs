//! The crate's error type.

use std::{fmt, io};

use sslcarma_advice::Message;

/// The result of this crate's operations.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why data could not be read or measured.
///
/// The message names the cause, the place and the remedy. `Display` spells an option as a flag of the `sslcarma`
/// command, and each flag has a method on this crate's builders. [`message`](Self::message) gives the options as
/// values, for a program to act on or to spell in its own way.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message())]
pub struct Error(Box<Details>);

/// Boxed, so that the result of reading a row fits in a register.
#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    place: Option<String>,
    message: Message,
}

/// The broad class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system could not read the input.
    Io(io::ErrorKind),
    /// An option is malformed, or does not suit the other options or the data.
    Options,
    /// The input is damaged, or is not what was asked for.
    Data,
    /// The input can be read in more than one way, and an option must choose.
    Ambiguous,
    /// The input is past a stated limit of size.
    Limit,
}

impl Error {
    /// The broad class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The place, the cause and the remedy.
    pub fn message(&self) -> Message {
        let place = self.0.place.as_ref().map(|place| format!("{place}: "));
        Message::from(place.unwrap_or_default()).then(self.0.message.clone())
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        Self(Box::new(Details { kind, place: None, message: message.into() }))
    }

    #[doc(hidden)]
    pub fn data(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Data, message)
    }

    #[doc(hidden)]
    pub fn options(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Options, message)
    }

    #[doc(hidden)]
    pub fn ambiguous(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Ambiguous, message)
    }

    #[doc(hidden)]
    pub fn limit(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// Names the place, unless a more exact one is already known.
    #[doc(hidden)]
    pub fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.place.get_or_insert_with(|| place.to_string());
        self
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Self::new(ErrorKind::Io(error.kind()), error.to_string()))
    }
}
