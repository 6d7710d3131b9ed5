//! Advice that each front end words in its own way.

/// A change to a [`FitRequest`](crate::FitRequest) that answers an error or a warning.
///
/// ```
/// let error = ls_estimation::Error::MeanNotPositive;
/// let text = ls_estimation::Remedy::after("No", &error.remedies(), |option, _| format!("--{option}"));
/// assert_eq!(text, "No (--mean, or --drift)");
/// ```
pub type Remedy = sslcarma_advice::Remedy<&'static str>;
