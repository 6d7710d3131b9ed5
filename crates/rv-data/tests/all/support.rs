//! Made-up prices, and their realized variances by direct summation.

use rv_data::jiff::civil::{Date, date};
use rv_data::jiff::{ToSpan, ZonedDateTime};
use rv_data::{Market, Measured, PriceFormat, RvOptions, Session, Source, Stamp, Zone};

#[derive(Clone)]
pub struct Bar {
    pub start: ZonedDateTime,
    pub open: f64,
    pub high: f64,
    pub low: f64,
    pub close: f64,
}

impl Bar {
    pub fn at(&self, pattern: &str) -> String {
        self.start.strftime(pattern).to_string()
    }

    pub fn ends(&self, pattern: &str) -> String {
        (&self.start + 5.minutes()).strftime(pattern).to_string()
    }

    pub fn utc(&self, pattern: &str) -> String {
        self.start.timestamp().strftime(pattern).to_string()
    }

    pub fn epoch(&self) -> i64 {
        self.start.timestamp().as_second()
    }

    pub fn ohlc(&self, between: &str) -> String {
        [self.open, self.high, self.low, self.close].map(|price| format!("{price:.2}")).join(between)
    }
}

/// Uniform numbers in [0, 1).
pub fn uniform(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// Five-minute bars in whole cents that wander about 1000.
pub fn walk(starts: impl IntoIterator<Item = ZonedDateTime>) -> Vec<Bar> {
    let (mut draw, mut cents) = (uniform(7), 100_000.0);
    let mut step = move |size: f64| (size * (draw() - 0.5)).round();
    let bar = |start| {
        let open = cents + step(9.0);
        cents = open + step(200.0);
        let (high, low) = (open.max(cents) + step(30.0).abs(), open.min(cents) - step(30.0).abs());
        Bar { start, open: open / 100.0, high: high / 100.0, low: low / 100.0, close: cents / 100.0 }
    };
    starts.into_iter().map(bar).collect()
}

/// The starts of `count` five-minute bars.
pub fn run(
    day: Date,
    hour: i8,
    minute: i8,
    zone: &str,
    count: i64,
) -> impl Iterator<Item = ZonedDateTime> + use<> {
    let first = day.at(hour, minute, 0, 0).in_tz(zone).unwrap();
    (0..count).map(move |bar| &first + (5 * bar).minutes())
}

pub fn new_york(days: &[Date]) -> Vec<Bar> {
    walk(days.iter().flat_map(|&day| run(day, 9, 30, "America/New_York", 78)))
}

/// Three days on either side of a clock change.
pub const DAYS: [Date; 3] = [date(2024, 3, 8), date(2024, 3, 11), date(2024, 3, 13)];

pub fn bars() -> Vec<Bar> {
    new_york(&DAYS)
}

/// The realized variances of whole days of `per_day` bars, in slots of six.
pub fn expected(bars: &[Bar], per_day: usize, with_open: bool) -> Vec<f64> {
    let squared = |n: usize| {
        let from = match n % per_day {
            0 if with_open => bars[n].open,
            0 => bars[n].close,
            _ => bars[n - 1].close,
        };
        (bars[n].close.ln() - from.ln()).powi(2)
    };
    (0..bars.len() / 6).map(|slot| (6 * slot..6 * slot + 6).map(squared).sum()).collect()
}

pub fn table(header: &str, bars: &[Bar], row: impl Fn(&Bar) -> String) -> String {
    let header = if header.is_empty() { String::new() } else { format!("{header}\n") };
    bars.iter().fold(header, |text, bar| text + &row(bar) + "\n")
}

pub const ISO: &str = "%Y-%m-%d %H:%M:%S";

pub fn csv(bars: &[Bar]) -> String {
    table("time,open,high,low,close", bars, |bar| format!("{},{}", bar.at(ISO), bar.ohlc(",")))
}

pub fn nyse() -> RvOptions {
    RvOptions::new().market(Market::Nyse)
}

pub fn hours(session: &str, tz: &str) -> RvOptions {
    RvOptions::new().session(session.parse::<Session>().unwrap()).tz(zone(tz)).stamp(Stamp::Start)
}

pub fn zone(name: &str) -> Zone {
    name.parse().unwrap()
}

pub fn try_read(
    file: impl Into<Vec<u8>>,
    options: &RvOptions,
    format: &PriceFormat,
) -> rv_data::Result<Measured> {
    options.read_files(format, [Source::from_bytes("prices.csv", file)])
}

#[track_caller]
pub fn read(file: impl Into<Vec<u8>>, options: &RvOptions) -> Measured {
    try_read(file, options, &PriceFormat::new()).unwrap()
}

#[track_caller]
pub fn refusal(file: impl Into<Vec<u8>>, options: &RvOptions) -> String {
    try_read(file, options, &PriceFormat::new()).map(|measured| measured.summary).unwrap_err().to_string()
}

pub fn same(actual: &[f64], expected: &[f64]) -> bool {
    let agree = |(a, b): (&f64, &f64)| (a.is_nan() && b.is_nan()) || (a - b).abs() <= 1e-9 * b.abs();
    actual.len() == expected.len() && actual.iter().zip(expected).all(agree)
}

#[track_caller]
pub fn assert_same(actual: &[f64], expected: &[f64]) {
    assert!(same(actual, expected), "got {actual:?}\nexpected {expected:?}");
}

#[track_caller]
pub fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "{text:?} does not say {part:?}");
}

/// Checks that each file gives the realized variances of [`bars`], with no flag but the market and no warning.
#[track_caller]
pub fn assert_all_read<F: Into<Vec<u8>>>(
    with_open: bool,
    files: impl IntoIterator<Item = (&'static str, F)>,
) {
    let expected = expected(&bars(), 78, with_open);
    let fault = |(name, file): (&str, F)| match try_read(file, &nyse(), &PriceFormat::new()) {
        Ok(got)
            if same(got.series.values(), &expected)
                && got.series.dates() == DAYS
                && got.summary.warnings.is_empty() =>
        {
            None
        }
        Ok(got) => Some(format!("{name}: misread\n{}", got.summary)),
        Err(error) => Some(format!("{name}: {error}")),
    };
    let faults: Vec<String> = files.into_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
