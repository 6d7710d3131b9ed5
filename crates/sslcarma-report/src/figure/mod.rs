//! Charts as SVG.

mod axis;
mod chart;
mod draw;
mod histogram;
mod thin;

pub(crate) use axis::Axis;
pub(crate) use chart::{BLUE, Chart, GREY, INK, ORANGE};
pub(crate) use draw::svg;
pub(crate) use histogram::Bins;

/// The sample autocorrelations from lag 0, with the band that holds 95% of those of white noise.
pub(crate) fn correlogram(title: &str, lags: &str, acf: &[f64], count: usize, period: usize) -> Chart {
    let limit = 1.96 / (count as f64).sqrt();
    let end = acf.len() as f64 - 0.4;
    let x = Axis::whole(lags, -0.6, end, period);
    let y = Axis::linear("Autocorrelation", acf.iter().copied().chain([-limit, limit]));
    let half = if acf.len() > 100 { 0.5 } else { 0.3 };
    let bars = acf.iter().zip(0..).map(|(&r, lag)| [f64::from(lag) - half, f64::from(lag) + half, 0.0, r]);
    Chart::new(title, x, y)
        .band("95% band of white noise", GREY, [[-0.6, -limit, limit], [end, -limit, limit]])
        .bars("", BLUE, bars)
}
