//! Charts as SVG.

mod axis;
mod draw;
mod histogram;
mod layers;
mod thin;

pub use axis::Axis;
pub use draw::svg;
pub use histogram::Bins;
pub use layers::{BLUE, Chart, GREEN, GREY, INK, ORANGE, PURPLE};

/// A correlogram with more lags than this is drawn as a line.
const MAX_BARS: usize = 120;

/// The [`correlogram`] of a series over four periods, and at most `max_lags` lags. NaN is a missing value.
pub fn series_correlogram(title: &str, lags: &str, values: &[f64], period: usize, max_lags: usize) -> Chart {
    let last = (4 * period).clamp(20, max_lags).min(values.len() / 2);
    let count = values.iter().filter(|value| !value.is_nan()).count();
    correlogram(title, lags, &ls_estimation::autocorrelation(values, last).unwrap_or_default(), count, period)
}

/// The sample autocorrelations from lag 0, with the band that holds 95% of those of white noise.
pub fn correlogram(title: &str, lags: &str, acf: &[f64], count: usize, period: usize) -> Chart {
    let limit = 1.96 / (count as f64).sqrt();
    let end = acf.len() as f64 - 0.4;
    let x = Axis::whole(lags, -0.6, end, period);
    let y = Axis::linear("Autocorrelation", acf.iter().copied().chain([-limit, limit]));
    let band = [[-0.6, -limit, limit], [end, -limit, limit]];
    let chart = Chart::new(title, x, y).band("95% band of white noise", GREY, band);
    if acf.len() > MAX_BARS {
        return chart.line("", BLUE, acf.iter().zip(0..).map(|(&r, lag)| (f64::from(lag), r)));
    }
    chart.bars(
        "",
        BLUE,
        acf.iter().zip(0..).map(|(&r, lag)| [f64::from(lag) - 0.3, f64::from(lag) + 0.3, 0.0, r]),
    )
}
