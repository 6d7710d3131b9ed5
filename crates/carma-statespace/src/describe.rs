//! What a model looks like in time and in frequency.

use std::f64::consts::{LN_2, TAU};
use std::fmt;

use num_complex::Complex64;
use semilevy_process::JumpLaw;
use serde::Serialize;

use crate::polynomial::evaluate;
use crate::{Component, Model, Transform};

/// The points on a curve, before those that an oscillation adds.
const POINTS: usize = 200;

/// The kernel is followed for this many half-lives of the slowest root, when 1/64 is left of that mode.
const HALF_LIVES: f64 = 6.0;

/// The spectrum reaches this factor past the slowest and the fastest root, where it is a straight line on log axes.
const MARGIN: f64 = 10.0;

/// The autocovariances reach two periods of lags, within these limits.
const LAGS: [usize; 2] = [20, 400];

/// The most autocovariances. A long period gets fewer lags.
const MAX_COVARIANCES: usize = 1_000_000;

/// The result of [`Model::describe`]. It prints as tables, and serialises as the JSON of `sslcarma describe`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Description {
    /// The roots of a(z) as [real part, imaginary part], from the slowest decay to the fastest.
    pub roots: Vec<[f64; 2]>,
    /// For each root, the time ln 2/|Re η| in which its mode halves.
    pub half_lives: Vec<f64>,
    /// For each root, the period 2π/|Im η| of its oscillation, unless it is real.
    pub oscillation_periods: Vec<Option<f64>>,
    /// The roots of b(z).
    pub ma_roots: Vec<[f64; 2]>,
    /// What a unit jump adds to Y after each time.
    pub kernel: Kernel,
    /// The spectral density, averaged over the period.
    pub spectrum: Spectrum,
    /// The mean of each slot.
    pub periodic_mean: Vec<f64>,
    /// For each slot, the covariance of its value with those 0, 1, ... steps later, measurement noise included.
    pub autocovariances: Vec<Vec<f64>>,
    /// The components. The spectrum and the autocovariances include them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub components: Vec<Component>,
    /// The function of the values that all this describes, unless it is the values themselves.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transform: Option<Transform>,
}

/// Points of [`crate::Carma::kernel`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Kernel {
    /// The times since the jump.
    pub times: Vec<f64>,
    /// g(t).
    pub values: Vec<f64>,
}

/// Points of [`Model::spectral_density`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Spectrum {
    /// Cycles per unit of time.
    pub frequencies: Vec<f64>,
    /// S(f).
    pub density: Vec<f64>,
}

impl Model {
    /// S(f) = σ² |b(2πif)/a(2πif)|², where σ² is the driver's variance per unit of time, averaged over the period.
    /// The densities of any components are added.
    ///
    /// The `frequency` is in cycles per unit of time. The density is two-sided: its integral over all f, negative ones
    /// too, is the mean variance of Y. It is that of the continuous path, without measurement noise or aliasing.
    ///
    /// Brockwell (2001), *Lévy-driven CARMA processes*, Annals of the Institute of Statistical Mathematics 53, 113-124.
    pub fn spectral_density(&self, frequency: f64) -> f64 {
        let driver = self.matched_driver();
        let variance_rate =
            driver.law().second_moment() * driver.arrivals().total_rate() / self.partition().period();
        let z = Complex64::new(0.0, TAU * frequency);
        let own = variance_rate
            * (evaluate(&self.carma().ma_tail(), z) / evaluate(self.carma().ar(), z)).norm_sqr();
        self.components().iter().fold(own, |sum, component| sum + component.spectral_density(frequency))
    }

    /// The roots, half-lives, kernel, spectrum and periodic autocovariances.
    ///
    /// ```
    /// let description = carma_statespace::Model::paper().describe();
    /// assert!((description.half_lives[0] - 3.913).abs() < 1e-3);
    /// ```
    pub fn describe(&self) -> Description {
        let carma = self.carma();
        let roots = carma.roots();
        let half_lives: Vec<f64> = roots.iter().map(|root| LN_2 / root.re.abs()).collect();
        let pairs = |roots: &[Complex64]| roots.iter().map(|root| [root.re, root.im]).collect();
        let times: Vec<f64> =
            (0..=POINTS).map(|k| HALF_LIVES * half_lives[0] * k as f64 / POINTS as f64).collect();
        let frequencies = frequencies(self);
        let seasons = self
            .components()
            .iter()
            .filter_map(Component::period)
            .map(|period| (period / self.step()) as usize);
        let longest = seasons.fold(self.slots(), usize::max);
        let lags = longest.saturating_mul(2).clamp(LAGS[0], LAGS[1]).min(MAX_COVARIANCES / self.slots());
        let of_components =
            |lag: usize| self.components().iter().map(|x| x.covariance(lag as f64 * self.step())).sum();
        let added: Vec<f64> = (0..=lags).map(of_components).collect();
        let covariances = |slot: usize| {
            let mut row: Vec<f64> =
                self.sampled().autocovariances(slot).zip(&added).map(|(x, y)| x + y).collect();
            row[0] += self.error_variance(slot);
            row
        };
        Description {
            roots: pairs(&roots),
            half_lives,
            oscillation_periods: roots
                .iter()
                .map(|root| (root.im != 0.0).then(|| TAU / root.im.abs()))
                .collect(),
            ma_roots: pairs(&carma.ma_roots()),
            kernel: Kernel { values: times.iter().map(|&time| carma.kernel(time)).collect(), times },
            spectrum: Spectrum {
                density: frequencies.iter().map(|&f| self.spectral_density(f)).collect(),
                frequencies,
            },
            periodic_mean: self.periodic_mean().to_vec(),
            autocovariances: (0..self.slots()).map(covariances).collect(),
            components: self.components().to_vec(),
            transform: Some(self.transform()).filter(|&transform| transform != Transform::None),
        }
    }
}

/// Frequencies evenly spaced by factors, and the top and shoulders of each peak, which may be far narrower.
fn frequencies(model: &Model) -> Vec<f64> {
    let mut roots = model.carma().roots();
    for component in model.components() {
        roots.extend(
            component
                .harmonics()
                .map(|(frequency, _)| Complex64::new(-component.timescale().recip(), frequency)),
        );
    }
    let low = roots.iter().map(|root| root.norm()).fold(f64::INFINITY, f64::min) / MARGIN;
    let high = roots.iter().map(|root| root.norm()).fold(0.0, f64::max) * MARGIN;
    let even = (0..=POINTS).map(|k| low * (high / low).powf(k as f64 / POINTS as f64));
    let peak =
        |root: &Complex64| [-9.0, -3.0, -1.0, 0.0, 1.0, 3.0, 9.0].map(|widths| root.im + widths * root.re);
    let peaks = roots.iter().filter(|root| root.im > 0.0).flat_map(peak).filter(|x| (low..high).contains(x));
    let mut all: Vec<f64> = even.chain(peaks).map(|angular| angular / TAU).collect();
    all.sort_by(f64::total_cmp);
    all
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// The rows shown of each curve.
        const ROWS: usize = 10;
        let number = |x: f64| {
            if x == 0.0 || (0.01..1e6).contains(&x.abs()) { format!("{x:.4}") } else { format!("{x:.4e}") }
        };
        if let Some(transform) = self.transform {
            writeln!(f, "This describes the values after the transform {transform}.\n")?;
        }
        let mut table = |titles: &[&str], rows: &mut dyn Iterator<Item = Vec<String>>| {
            let titles = titles.iter().map(|&title| title.to_owned()).collect();
            for row in std::iter::once(titles).chain(rows) {
                writeln!(
                    f,
                    "{}",
                    row.iter().map(|cell| format!("{cell:>18}")).collect::<String>().trim_end()
                )?;
            }
            writeln!(f)
        };
        let root = |k: usize| {
            let [real, imaginary] = self.roots[k];
            let oscillation = self.oscillation_periods[k].map(number).unwrap_or_default();
            vec![number(real), number(imaginary), number(self.half_lives[k]), oscillation]
        };
        table(&["root: real", "imaginary", "half-life", "period"], &mut (0..self.roots.len()).map(root))?;
        if !self.components.is_empty() {
            let row = |(component, name): (&Component, String)| {
                let sizes =
                    [Some(component.covariance(0.0)), Some(component.timescale()), component.period()];
                std::iter::once(name).chain(sizes.map(|size| size.map(number).unwrap_or_default())).collect()
            };
            let rows = &mut self.components.iter().zip(Component::names(&self.components)).map(row);
            table(&["component", "variance", "timescale", "period"], rows)?;
        }
        for (titles, x, y) in [
            (["time", "kernel"], &self.kernel.times, &self.kernel.values),
            (["frequency", "spectral density"], &self.spectrum.frequencies, &self.spectrum.density),
        ] {
            table(
                &titles,
                &mut x.iter().zip(y).step_by(x.len() / ROWS).map(|(&x, &y)| vec![number(x), number(y)]),
            )?;
        }
        let slot = |k: usize| {
            let moments = [self.periodic_mean[k], self.autocovariances[k][0], self.autocovariances[k][1]];
            std::iter::once((k + 1).to_string()).chain(moments.map(number)).collect()
        };
        let slots = self.periodic_mean.len();
        table(
            &["slot", "mean", "variance", "next covariance"],
            &mut (0..slots).step_by(slots.div_ceil(3 * ROWS)).map(slot),
        )
    }
}
