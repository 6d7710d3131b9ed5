//! Messages that name options without fixing how a front end spells them.

use std::fmt;

/// An option that a [`Message`] tells the user to set or check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remedy {
    /// The option, named as the builder's method that sets it, such as `date_order`.
    pub option: &'static str,
    /// The value to give it, as the option's type parses it, if the message suggests one. In a value of
    /// `columns`, `N` stands for a number that the user must choose.
    pub value: Option<String>,
}

/// Spells an option as a flag of the `sslcarma` command, such as `--date-order dmy`. The flag of
/// `ignore_times` is `--regular`.
pub fn as_flag(option: &str, value: Option<&str>) -> String {
    let option = if option == "ignore_times" { "regular" } else { option };
    let flag = format!("--{}", option.replace('_', "-"));
    value.map_or(flag.clone(), |value| format!("{flag} {value}"))
}

/// The text of an error or a warning, with each option in it kept as a [`Remedy`].
///
/// `Display` spells the options with [`as_flag`]. Another front end passes its own function to
/// [`spelled`](Self::spelled).
///
/// ```
/// use rv_data::{PriceFormat, RvOptions, Source};
///
/// let file = Source::from_bytes("prices.csv", "time,close\n03/04/2024 10:00,101.5\n03/04/2024 10:05,101.7");
/// let message = RvOptions::new().read_files(&PriceFormat::new(), [file]).unwrap_err().message();
///
/// let first = message.remedies().next().unwrap();
/// assert_eq!((first.option, first.value.as_deref()), ("date_order", Some("dmy")));
/// assert!(message.to_string().contains("pass --date-order dmy if it is 2024-04-03"));
///
/// let in_a_menu = message.spelled(|option, value| format!("[{option}: {}]", value.unwrap_or("any")));
/// assert!(in_a_menu.contains("pass [date_order: dmy] if it is 2024-04-03"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message(
    /// Each stretch of text, with the option that follows it.
    pub(crate) Vec<(String, Option<Remedy>)>,
);

/// Builds a [`Message`] from format strings, each of which an `{option}` or an `{option = value}` may follow:
///
/// ```text
/// message!("{name} has no header; pass " {header_rows = 0} " and " {columns})
/// ```
macro_rules! message {
    ($($text:literal $({ $option:ident $(= $value:expr)? })?)+) => {
        $crate::message::Message(vec![$((
            format!($text),
            None$(.or(Some($crate::message::Remedy {
                option: stringify!($option),
                value: None$(.or(Some($value.to_string())))?,
            })))?,
        )),+])
    };
}
pub(crate) use message;

impl Message {
    /// The options that the message names, in order. Several may be alternatives to each other.
    pub fn remedies(&self) -> impl Iterator<Item = &Remedy> {
        self.0.iter().filter_map(|(_, remedy)| remedy.as_ref())
    }

    /// The text, with `spell(option, value)` in the place of each option.
    pub fn spelled(&self, spell: impl Fn(&str, Option<&str>) -> String) -> String {
        let spell = |remedy: &Remedy| spell(remedy.option, remedy.value.as_deref());
        self.0
            .iter()
            .flat_map(|(text, remedy)| [Some(text.clone()), remedy.as_ref().map(spell)])
            .flatten()
            .collect()
    }

    pub(crate) fn then(self, rest: impl Into<Self>) -> Self {
        Self([self.0, rest.into().0].concat())
    }
}

impl<T: Into<String>> From<T> for Message {
    fn from(text: T) -> Self {
        Self(vec![(text.into(), None)])
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(as_flag))
    }
}
