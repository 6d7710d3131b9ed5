//! Charts as SVG.

mod axis;
mod calendar;
mod chart;
mod draw;
mod histogram;
mod thin;

pub(crate) use axis::Axis;
pub(crate) use chart::{BLUE, Chart, GREEN, GREY, INK, ORANGE, PURPLE};
pub(crate) use draw::svg;
pub(crate) use histogram::Bins;

/// A correlogram with more lags than this is drawn as a line.
const MAX_BARS: usize = 120;

/// The sample autocorrelations from lag 0, with the band that holds 95% of those of white noise.
pub(crate) fn correlogram(title: &str, lags: &str, acf: &[f64], count: usize, period: usize) -> Chart {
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
