//! The data, and what can be said of them without a model.

mod centred;
mod folding;
mod moments;
mod period;
mod periodogram;
mod seasons;
mod slot_means;
mod waves;

pub(crate) use centred::{Centred, Season};
pub(crate) use folding::likely_periods;
pub use moments::{autocorrelation, periodic_autocorrelation, periodic_mean};
pub(crate) use moments::{count_present, standardize};
pub use period::suggest_period;
pub(crate) use period::{find_natural_period, find_period};
pub use periodic_kalman::Sample;
pub(crate) use periodic_kalman::internal::regression_terms;
pub(crate) use periodogram::Periodogram;
pub(crate) use seasons::{candidate_periods, zero_slots};
pub(crate) use waves::Waves;

/// The most gaps that a Toeplitz matrix takes in its stride. Each costs a tenth of the whole again.
const FEW_GAPS: usize = 40;

/// The rows from the first value to the last.
pub(crate) fn present_rows(values: &[f64]) -> std::ops::Range<usize> {
    let end = values.iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1);
    values.iter().position(|value| !value.is_nan()).unwrap_or(0)..end
}

/// Whether the values fill a grid but for a few gaps, and have no error bars.
pub(crate) fn has_few_gaps(sample: &Sample<'_>) -> bool {
    let gaps = sample.values[present_rows(&sample.values)].iter().filter(|value| value.is_nan());
    sample.times.is_none() && sample.errors.is_none() && sample.bands.is_none() && gaps.count() <= FEW_GAPS
}
