//! The Lomb-Scargle periodogram (Lomb, 1976; Scargle, 1982): how much a sine wave of each frequency explains.

use std::f64::consts::TAU;
use std::ops::Range;

use carma_statespace::Complex64;
use pulp::{Arch, Simd, WithSimd};

use crate::stats::mean;

/// The frequencies to a peak's width, which is 2π over the span.
const OVERSAMPLING: usize = 4;

/// The most pairs of a value and a frequency, which take about 10 ms.
const MAX_WORK: f64 = 4e7;

/// The fewest values that are read, however much work they are.
const MIN_VALUES: usize = 32;

/// The values that share the vector lanes.
const LANES: usize = 4;

/// A few values, each with its phase exp(iωt) and the turn of that from one frequency to the next, as real and
/// imaginary parts.
#[derive(Default)]
struct Phases {
    values: [f64; LANES],
    phases: [[f64; LANES]; 2],
    turns: [[f64; LANES]; 2],
}

/// Turns the phases, and gives z = Σ y exp(iωt) and w = Σ exp(2iωt) for the normal equations of the sine and the cosine.
struct NextFrequency<'a>(&'a mut [Phases]);

impl WithSimd for NextFrequency<'_> {
    type Output = (Complex64, Complex64);

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        let mut sums = [[0.0; LANES]; 4];
        for Phases { values, phases: [re, im], turns: [cosine, sine] } in self.0 {
            for k in 0..LANES {
                (re[k], im[k]) = (re[k] * cosine[k] - im[k] * sine[k], re[k] * sine[k] + im[k] * cosine[k]);
                sums[0][k] += re[k] * values[k];
                sums[1][k] += im[k] * values[k];
                sums[2][k] += re[k] * re[k] - im[k] * im[k];
                sums[3][k] += re[k] * im[k];
            }
        }
        let [a, b, c, d] = std::hint::black_box(sums).map(|lanes| lanes.iter().sum::<f64>());
        (Complex64::new(a, b), Complex64::new(c, 2.0 * d))
    }
}

pub(crate) struct Periodogram {
    /// The angular frequencies are 1, 2, ... times this.
    spacing: f64,
    /// The sum of squares that each explains.
    powers: Vec<f64>,
}

impl Periodogram {
    /// The periodogram up to the angular frequency `highest`. Of a long series it reads the densest stretch.
    pub fn new(times: &[f64], values: &[f64], highest: f64) -> Self {
        Self::within(times, values, highest, MAX_WORK / OVERSAMPLING as f64)
    }

    /// The same, for at most this much `work`: the cycles in the stretch at the highest frequency, times its values.
    pub fn within(times: &[f64], values: &[f64], highest: f64, work: f64) -> Self {
        let work = work * OVERSAMPLING as f64;
        let all: Vec<(f64, f64)> =
            times.iter().copied().zip(values.iter().copied()).filter(|x| !x.1.is_nan()).collect();
        let span = |points: &[(f64, f64)]| points[points.len() - 1].0 - points[0].0;
        let frequencies = |points: &[(f64, f64)]| highest * span(points) / TAU * OVERSAMPLING as f64;
        let mut points = &all[..];
        while points.len() > 2 * MIN_VALUES && frequencies(points) * points.len() as f64 > work {
            points = all
                .windows(points.len() * 3 / 4)
                .min_by(|x, y| span(x).total_cmp(&span(y)))
                .unwrap_or(points);
        }
        let spacing = TAU / span(points) / OVERSAMPLING as f64;
        let centre = mean(points.iter().map(|point| point.1));

        let count = points.len() as f64;
        let mut groups: Vec<Phases> = points.chunks(LANES).map(|_| Phases::default()).collect();
        for (n, (time, value)) in points.iter().enumerate() {
            let (group, k) = (&mut groups[n / LANES], n % LANES);
            (group.turns[1][k], group.turns[0][k]) = (spacing * (time - points[0].0)).sin_cos();
            (group.phases[0][k], group.values[k]) = (1.0, value - centre);
        }
        let power = |_| {
            let (z, w) = Arch::new().dispatch(NextFrequency(&mut groups));
            // Where the sine and the cosine are collinear, the floor keeps the power that of one of them.
            2.0 * (count * z.norm_sqr() - (z * z * w.conj()).re) / (count * count - w.norm_sqr()).max(count)
        };
        Self { spacing, powers: (0..frequencies(points).min(work / count) as usize).map(power).collect() }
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
        let mut highest: Vec<usize> = Vec::new();
        for k in inner.filter(|&k| band.contains(&frequency(k))) {
            let is_high =
                highest.len() < count || highest.last().is_some_and(|&j| self.powers[j] < self.powers[k]);
            if is_high && is_peak(&k) {
                highest.insert(highest.partition_point(|&j| self.powers[j] >= self.powers[k]), k);
                highest.truncate(count);
            }
        }
        highest.into_iter().map(frequency).collect()
    }

    /// The power at a peak, over the mean power from two to six widths away.
    pub fn prominence(&self, frequency: f64) -> f64 {
        let peak = (frequency / self.spacing).round() as usize - 1;
        let beside =
            (2 * OVERSAMPLING..=6 * OVERSAMPLING).flat_map(|by| [peak.checked_sub(by), Some(peak + by)]);
        self.powers[peak] / mean(beside.filter_map(|k| self.powers.get(k?).copied()))
    }
}
