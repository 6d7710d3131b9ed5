//! Advice that each front end words in its own way.

use serde::Serialize;

/// A change to a [`FitRequest`](crate::FitRequest) that answers an error or a warning.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Remedy {
    /// The name of the option, such as `total_rate`.
    pub option: &'static str,
    /// The value to give it, if a particular one is meant. A switch has the value `true`.
    pub value: Option<&'static str>,
}

impl Remedy {
    pub(crate) fn new(option: &'static str, value: impl Into<Option<&'static str>>) -> Self {
        Self { option, value: value.into() }
    }

    /// `message`, followed by the `remedies` as `spell` writes an option and its value.
    ///
    /// ```
    /// let error = ls_estimation::Error::MeanNotPositive;
    /// let text = ls_estimation::Remedy::after("No", &error.remedies(), |option, _| format!("--{option}"));
    /// assert_eq!(text, "No (--mean, or --drift)");
    /// ```
    pub fn after(
        message: impl ToString,
        remedies: &[Self],
        spell: impl Fn(&str, Option<&str>) -> String,
    ) -> String {
        let spelled: Vec<String> = remedies.iter().map(|remedy| spell(remedy.option, remedy.value)).collect();
        let message = message.to_string();
        if spelled.is_empty() { message } else { format!("{message} ({})", spelled.join(", or ")) }
    }
}
