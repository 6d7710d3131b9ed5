//! Prices that are already in memory.

use timed_table::{Error, Result, Zone};

use crate::bars::Intake;
use crate::options::RvOptions;
use crate::summary::InputSummary;

/// Borrowed columns of prices, in any order of time. NaN is a missing price, and `i64::MIN` a missing time.
///
/// ```
/// use rv_data::{PriceArrays, RvOptions, Stamp};
///
/// // Prices at 00:00, 00:05 and 00:10 on 1 January 1970.
/// let times = [0, 300_000_000_000, 600_000_000_000];
/// let prices = PriceArrays::naive(&times, &[100.0, 101.0, 100.0]);
/// let options = RvOptions::new().session("00:00-00:10".parse::<rv_data::Session>()?).stamp(Stamp::End);
/// let measured = options.window("10m".parse()?).read_arrays(&prices)?;
/// assert!((measured.series.values()[0] / 1.01_f64.ln().powi(2) - 2.0).abs() < 1e-12);
/// # Ok::<(), rv_data::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PriceArrays<'a> {
    times: &'a [i64],
    is_utc: bool,
    zone: Option<Zone>,
    /// Opens, highs, lows and closes.
    prices: [Option<&'a [f64]>; 4],
}

impl<'a> PriceArrays<'a> {
    /// Closes stamped with instants: nanoseconds since 1970 UTC.
    pub fn utc(times: &'a [i64], closes: &'a [f64]) -> Self {
        Self { times, is_utc: true, zone: None, prices: [None, None, None, Some(closes)] }
    }

    /// Closes stamped with wall times: nanoseconds since 1970 on the clock of [`RvOptions::input_tz`].
    pub fn naive(times: &'a [i64], closes: &'a [f64]) -> Self {
        Self { is_utc: false, ..Self::utc(times, closes) }
    }

    /// The zone that the times were shown in. It is the market's zone unless the options give one.
    pub fn zone(self, zone: impl Into<Option<Zone>>) -> Self {
        Self { zone: zone.into(), ..self }
    }

    /// Adds the opens.
    pub fn opens(self, opens: impl Into<Option<&'a [f64]>>) -> Self {
        self.with(0, opens.into())
    }

    /// Adds the highs, which only the ranges use.
    pub fn highs(self, highs: impl Into<Option<&'a [f64]>>) -> Self {
        self.with(1, highs.into())
    }

    /// Adds the lows, which only the ranges use.
    pub fn lows(self, lows: impl Into<Option<&'a [f64]>>) -> Self {
        self.with(2, lows.into())
    }

    fn with(mut self, index: usize, column: Option<&'a [f64]>) -> Self {
        self.prices[index] = column;
        self
    }

    pub(crate) fn take(&self, options: &RvOptions) -> Result<Intake> {
        let columns = ["opens", "highs", "lows", "closes"].into_iter().zip(self.prices);
        let columns: Vec<_> = columns.filter_map(|(name, column)| Some((name, column?.len()))).collect();
        if let Some((name, length)) = columns.iter().find(|column| column.1 != self.times.len()) {
            return Err(Error::data(format!("there are {} times but {length} {name}", self.times.len())));
        }
        let mut intake = Intake::new(options);
        // UTC is where instants are kept, and says nothing of where the market is.
        intake.named_zone = self.zone.clone().filter(|zone| *zone != Zone::utc());
        let zone = options.input_tz.clone().or(self.zone.clone()).or_else(|| options.given_zone());
        intake.begin_input(zone, None);
        intake.push_columns(self.times, self.is_utc, self.prices, |index| format!("index {index}"))?;
        intake.end_input(InputSummary {
            name: "prices".to_owned(),
            format: "arrays".to_owned(),
            columns: columns.iter().map(|column| column.0).collect::<Vec<_>>().join(","),
            stamps: if self.is_utc { "instants" } else { "wall times" }.to_owned(),
            rows: self.times.len() as u64,
            ..InputSummary::default()
        })?;
        Ok(intake)
    }
}
