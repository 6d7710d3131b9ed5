//! The Lomb-Scargle periodogram (Lomb, 1976; Scargle, 1982): how much a sine wave of each frequency explains.

use std::f64::consts::TAU;
use std::ops::Range;

use carma_statespace::Complex64;

use crate::stats::mean;

/// The frequencies to a peak's width, which is 2π over the span.
const OVERSAMPLING: usize = 4;

/// The most pairs of a value and a frequency, which take about a tenth of a second.
const MAX_WORK: f64 = 4e7;

/// The fewest values that are read, however much work they are.
const MIN_VALUES: usize = 32;

pub(crate) struct Periodogram {
    /// The angular frequencies are 1, 2, ... times this.
    spacing: f64,
    /// The sum of squares that each explains.
    powers: Vec<f64>,
}

impl Periodogram {
    /// The periodogram up to the angular frequency `highest`. Of a long series it reads the densest stretch.
    pub fn new(times: &[f64], values: &[f64], highest: f64) -> Self {
        let all: Vec<(f64, f64)> =
            times.iter().copied().zip(values.iter().copied()).filter(|x| !x.1.is_nan()).collect();
        let span = |points: &[(f64, f64)]| points[points.len() - 1].0 - points[0].0;
        let frequencies = |points: &[(f64, f64)]| highest * span(points) / TAU * OVERSAMPLING as f64;
        let mut points = &all[..];
        while points.len() > 2 * MIN_VALUES && frequencies(points) * points.len() as f64 > MAX_WORK {
            points = all
                .windows(points.len() * 3 / 4)
                .min_by(|x, y| span(x).total_cmp(&span(y)))
                .unwrap_or(points);
        }
        let spacing = TAU / span(points) / OVERSAMPLING as f64;
        let centre = mean(points.iter().map(|point| point.1));

        // Each value's phase exp(iωt) turns by a fixed angle from one frequency to the next.
        let turns: Vec<Complex64> =
            points.iter().map(|point| Complex64::cis(spacing * (point.0 - points[0].0))).collect();
        let mut phases = vec![Complex64::ONE; points.len()];
        let count = points.len() as f64;
        let power = |_| {
            // z = Σ y exp(iωt) and w = Σ exp(2iωt) give the normal equations of the sine and the cosine.
            let (mut z, mut w) = (Complex64::ZERO, Complex64::ZERO);
            for ((phase, turn), point) in phases.iter_mut().zip(&turns).zip(points) {
                *phase *= turn;
                z += *phase * (point.1 - centre);
                w += *phase * *phase;
            }
            // Where the two are collinear, the floor keeps the power that of one of them.
            2.0 * (count * z.norm_sqr() - (z * z * w.conj()).re) / (count * count - w.norm_sqr()).max(count)
        };
        Self { spacing, powers: (0..frequencies(points).min(MAX_WORK / count) as usize).map(power).collect() }
    }

    /// The width of the narrowest peak that the stretch can show.
    pub fn resolution(&self) -> f64 {
        self.spacing * OVERSAMPLING as f64
    }

    /// The frequencies of the `count` highest peaks in a band, the highest first.
    pub fn peaks(&self, band: Range<f64>, count: usize) -> Vec<f64> {
        let frequency = |k: usize| (k + 1) as f64 * self.spacing;
        let is_peak =
            |&k: &usize| self.powers[k - 1] < self.powers[k] && self.powers[k] >= self.powers[k + 1];
        let inner = 1..self.powers.len().saturating_sub(1);
        let mut peaks: Vec<usize> = inner.filter(|&k| band.contains(&frequency(k))).filter(is_peak).collect();
        peaks.sort_by(|&j, &k| self.powers[k].total_cmp(&self.powers[j]));
        peaks.into_iter().take(count).map(frequency).collect()
    }

    /// The power at a peak, over the mean power from two to six widths away.
    pub fn prominence(&self, frequency: f64) -> f64 {
        let peak = (frequency / self.spacing).round() as usize - 1;
        let beside =
            (2 * OVERSAMPLING..=6 * OVERSAMPLING).flat_map(|by| [peak.checked_sub(by), Some(peak + by)]);
        self.powers[peak] / mean(beside.filter_map(|k| self.powers.get(k?).copied()))
    }
}
