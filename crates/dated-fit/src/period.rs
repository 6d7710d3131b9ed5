//! Periods that are given in steps or as durations.

use std::str::FromStr;

use ls_estimation::{Components, Error};

const DAY: f64 = 86_400e6;
const YEAR: f64 = 365.25 * DAY;

/// Each unit in microseconds, which a double holds exactly. So `1y` is exactly 12 steps of `1mo`.
const UNITS: [(&str, f64); 11] = [
    ("us", 1.0),
    ("ms", 1e3),
    ("s", 1e6),
    ("m", 60e6),
    ("min", 60e6),
    ("h", 3600e6),
    ("d", DAY),
    ("w", 7.0 * DAY),
    ("mo", YEAR / 12.0),
    ("q", YEAR / 4.0),
    ("y", YEAR),
];

/// A number of steps, such as `24`, or a duration, such as `12h`, `1d`, `1w` or `1y`. A year has 365.25 days.
///
/// ```
/// use dated_fit::Period;
///
/// assert_eq!("1w".parse::<Period>()?, "168h".parse()?);
/// assert_eq!("24".parse::<Period>()?, Period::from(24.0));
/// # Ok::<(), dated_fit::ls_estimation::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Period(Length);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Length {
    Steps(f64),
    Microseconds(f64),
}

impl From<f64> for Period {
    fn from(steps: f64) -> Self {
        Self(Length::Steps(steps))
    }
}

impl FromStr for Period {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        // pandas writes a day as 1D and a week as 1W, but its 1M is a month.
        let lower = if text.ends_with('M') { text.to_owned() } else { text.to_lowercase() };
        let duration = |&(name, size): &(&str, f64)| {
            let length = lower.strip_suffix(name)?.trim_end().parse::<f64>().ok()? * size;
            (length > 0.0 && length.is_finite()).then_some(Length::Microseconds(length))
        };
        let length = text.parse().ok().map(Length::Steps).or_else(|| UNITS.iter().find_map(duration));
        length.map(Self).ok_or_else(|| {
            Error::Settings(
                "give a number of steps, or a duration such as 30m, 12h, 1d, 1w, 1mo or 1y".into(),
            )
        })
    }
}

impl Period {
    /// The steps, if it was given as a number of them.
    pub(crate) fn steps(self) -> Option<f64> {
        if let Length::Steps(steps) = self.0 { Some(steps) } else { None }
    }

    /// The steps on a clock with this `unit`, or with none.
    pub(crate) fn in_steps_of(self, unit: Option<&str>) -> Result<f64, Error> {
        match (self.0, unit.and_then(|unit| Some((unit, unit.parse::<Self>().ok()?.0)))) {
            (Length::Steps(steps), _) => Ok(steps),
            (Length::Microseconds(length), Some((_, Length::Microseconds(step)))) if length >= step => {
                Ok(length / step)
            }
            (_, Some((unit, _))) => Err(Error::Settings(format!(
                "a period is shorter than the series' step of {unit}; give a longer duration, or a number of steps"
            ))),
            (_, None) => Err(Error::Settings(
                "a duration needs values that are placed by their dates, on a clock that runs between sessions too; give \
                 a number of steps"
                    .into(),
            )),
        }
    }
}

/// [`Components`] whose seasons may be durations. It parses from text such as `level,season:1d,season:1w`.
#[derive(Debug, Clone, PartialEq)]
pub struct DatedComponents(String);

impl FromStr for DatedComponents {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // Any distinct numbers of steps show whether the rest is well formed.
        let (list, mut stand_in) = (Self(text.to_owned()), 100.5);
        list.with_steps(|period| {
            stand_in += 1.0;
            Ok(period.steps().unwrap_or(stand_in))
        })?;
        Ok(list)
    }
}

impl DatedComponents {
    /// The components, with each season's period turned into `steps`.
    pub(crate) fn with_steps(
        &self,
        mut steps: impl FnMut(Period) -> Result<f64, Error>,
    ) -> Result<Components, Error> {
        let item = |item: &str| match item.trim().strip_prefix("season:") {
            Some(period) => Ok(format!("season:{}", steps(period.parse()?)?)),
            None => Ok(item.to_owned()),
        };
        self.0.split(',').map(item).collect::<Result<Vec<_>, Error>>()?.join(",").parse()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn steps(text: &str, unit: &str) -> Result<f64, Error> {
        text.parse::<Period>()?.in_steps_of(Some(unit))
    }

    #[test]
    fn a_duration_counts_the_steps_of_each_clock_exactly() {
        let cases = [
            ("1d", "1h", 24.0),
            ("1W", "30m", 336.0),
            ("1y", "1d", 365.25),
            ("1y", "1mo", 12.0),
            ("1y", "3mo", 4.0),
            ("11y", "1y", 11.0),
            ("1.5h", "500ms", 10_800.0),
            ("1e2", "1h", 100.0),
        ];
        for (text, unit, expected) in cases {
            assert_eq!(steps(text, unit), Ok(expected), "{text} in {unit}");
        }
    }

    #[test]
    fn doubtful_durations_are_refused() {
        for text in ["1M", "d", "0d", "-1d", "infd", "1 fortnight", "1h", ""] {
            assert!(steps(text, "1d").is_err(), "{text}");
        }
        assert!("1d".parse::<Period>().unwrap().in_steps_of(None).is_err());
        assert!("level,season:soon".parse::<DatedComponents>().is_err());
    }
}
