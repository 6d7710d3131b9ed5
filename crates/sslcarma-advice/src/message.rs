//! Messages that name options without fixing how a front end spells them.

use std::fmt;

use serde::Serialize;

/// An option that a [`Message`] tells the user to set or check. `V` is the type of its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Remedy<V = String> {
    /// The option, named as the field or the builder's method that sets it, such as `date_order`.
    pub option: &'static str,
    /// The value to give it, as the option's type parses it, if a particular one is meant. A switch has the value
    /// `true`. In a value of `columns`, `N` stands for a number that the user must choose.
    pub value: Option<V>,
}

impl Remedy<&'static str> {
    /// A remedy whose value does not depend on the data.
    pub fn new(option: &'static str, value: impl Into<Option<&'static str>>) -> Self {
        Self { option, value: value.into() }
    }

    /// `message`, followed by the `remedies` as `spell` writes an option and its value.
    pub fn after(
        message: impl ToString,
        remedies: &[Self],
        spell: impl Fn(&str, Option<&str>) -> String,
    ) -> String {
        Message::from(message.to_string()).offering(remedies).spelled(spell)
    }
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
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message(
    /// Each stretch of text, with the option that follows it.
    Vec<(String, Option<Remedy>)>,
);

/// Builds a [`Message`] from format strings, each of which an `{option}` or an `{option = value}` may follow:
///
/// ```text
/// message!("{name} has no header; pass " {header_rows = 0} " and " {columns})
/// ```
#[macro_export]
macro_rules! message {
    ($($text:literal $({ $option:ident $(= $value:expr)? })?)+) => {
        $crate::Message::from("")$(
            .then(format!($text))$(.naming(stringify!($option), None$(.or(Some($value.to_string())))?))?
        )+
    };
}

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

    /// This message, and then the `rest`.
    pub fn then(mut self, rest: impl Into<Self>) -> Self {
        self.0.extend(rest.into().0);
        self
    }

    /// This message, and then an option.
    pub fn naming(mut self, option: &'static str, value: Option<String>) -> Self {
        self.0.push((String::new(), Some(Remedy { option, value })));
        self
    }

    /// This message, and then the `remedies` in brackets, as alternatives.
    pub fn offering(self, remedies: &[Remedy<&str>]) -> Self {
        let offer = |message: Self, (index, remedy): (usize, &Remedy<&str>)| {
            message
                .then(if index == 0 { " (" } else { ", or " })
                .naming(remedy.option, remedy.value.map(str::to_owned))
        };
        remedies.iter().enumerate().fold(self, offer).then(if remedies.is_empty() { "" } else { ")" })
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
