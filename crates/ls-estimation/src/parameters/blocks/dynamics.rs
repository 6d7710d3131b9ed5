//! The polynomials a(z) and b(z).
//!
//! Together, the coefficients of each are a product of stable [`Factors`]. With one held, the others move freely, and the
//! loss refuses an unstable combination.

use std::f64::consts::PI;

use crate::parameters::belief::Belief;
use crate::parameters::block::{Block, Entry, Prior, Setting, Sizes, Support};
use crate::parameters::chart::{Axis, Chart, Map};
use crate::parameters::factors::{Factors, roots};
use crate::parameters::id::ParameterId;
use crate::sample::Centred;

/// The slowest decay, per span of the series, and the fastest, per step. Beyond them the data cannot tell a mode
/// from a constant, or from white noise.
const SLOWEST: f64 = 0.1;
const FASTEST: f64 = 50.0;

/// How much further a last descent may go. It leaves a mode that decays by 0.5% over the whole series.
const SLOWER: f64 = 20.0;

/// The largest root of b(z), per step. Beyond it the factor is a constant, and the order q one lower.
const FASTEST_MA: f64 = 1000.0;

/// Any loss is flat in the fastest root, so a unit of its coordinate moves this much further.
const FASTEST_ROOT_STRIDE: f64 = 3.0;

/// An oscillation is sharp if it keeps its phase, within the series, for more than 1/this radians.
const SHARP: f64 = 0.02;

/// A sharp oscillation may decay this many times more slowly than [`SLOWEST`], since a pulsating star keeps its phase.
const COHERENT: f64 = 1e3;

/// Under this many timescales to the span, the restricted likelihood of a decay levels off.
const KNEE: f64 = 8.0;

/// a_1, ..., a_p.
pub(crate) struct Autoregression {
    pub p: usize,
}

/// b_0, ..., b_(q-1).
pub(crate) struct MovingAverage {
    pub q: usize,
}

impl Autoregression {
    /// The decay that is expected of the process beside components, which take all that is slow. Its memory is three
    /// gaps in a series of a hundred, and grows slowly with the length.
    pub fn decay_beside_components(centred: &Centred) -> f64 {
        (3.0 * centred.gap * (centred.span / centred.gap / 100.0).powf(0.25)).recip()
    }

    /// Whether a(z) oscillates faster than π over the typical gap, as only irregular times can show.
    pub fn is_past_nyquist(ar: &[f64], centred: &Centred) -> bool {
        let nyquist = PI / centred.gap;
        centred.highest_frequency > nyquist && roots(ar).iter().any(|root| root.im > nyquist)
    }

    /// For each pair of complex roots, from slow to fast: the width of its peak over its frequency, if it is sharp.
    pub fn sharp_peaks(ar: &[f64], centred: &Centred) -> Vec<Option<f64>> {
        let pairs = roots(ar).into_iter().filter(|root| root.im > 0.0);
        let widths = pairs.map(|root| root.re.abs().max(centred.span.recip()) / root.im);
        widths.map(|width| (width < SHARP).then_some(width)).collect()
    }
}

impl Block for Autoregression {
    fn entries(&self) -> Vec<Entry> {
        (1..=self.p).map(|k| Entry::new(ParameterId::Ar(k), Support::Positive)).collect()
    }

    fn chart(&self, k: usize, _: f64, sizes: &Sizes<'_>) -> Chart {
        coefficient(k + 1, FASTEST, sizes.centred)
    }

    fn priors(&self, sizes: &Sizes<'_>) -> Vec<Prior> {
        Vec::from_iter(
            (self.p == 1 && sizes.has_components)
                .then(|| Prior::new(0, Self::decay_beside_components(sizes.centred), 1.2)),
        )
    }

    fn belief(&self, k: usize, setting: &Setting<'_>) -> Belief {
        let Centred { gap, span, .. } = *setting.sizes.centred;
        match self.p {
            1 if setting.sizes.has_components => setting.usual_belief(self, k),
            1 => Belief::SlowRate { unit: gap.recip(), knee: KNEE / span },
            _ => Belief::rate(gap, k + 1),
        }
    }

    fn joint_chart(&self, own: &[f64], sizes: &Sizes<'_>) -> Option<Chart> {
        let (centred, unit) = (sizes.centred, sizes.centred.gap.recip());
        let (slowest, fastest) = log_decays(FASTEST, centred);
        // Only a θ that is already past π over the typical gap gets the room that irregular times allow. Its ceiling is
        // doubled, since frequencies only creep towards a ceiling.
        let max_frequency =
            if Self::is_past_nyquist(own, centred) { 2.0 * centred.highest_frequency } else { PI * unit };
        let peaks = Self::sharp_peaks(own, centred);
        let axis = |k: usize| {
            // The fastest root sets the sum a_1 of the roots, and the slowest their product a_p.
            let usual = Axis { slack: SLOWER.ln(), ..factor_axis(k, (slowest, fastest), [self.p - 1, 0]) };
            match (k % 2, peaks.get(k / 2).copied().flatten()) {
                (0, Some(_)) => {
                    Axis { bounds: (slowest - COHERENT.ln(), fastest), governs: [Some(0); 2], ..usual }
                }
                (_, Some(width)) => Axis {
                    bounds: (2.0 * slowest, 2.0 * (max_frequency / unit).ln()),
                    stride: width,
                    ..usual
                },
                _ if k == 0 && self.p > 1 => Axis { stride: FASTEST_ROOT_STRIDE, ..usual },
                _ => usual,
            }
        };
        let sharp = peaks.iter().map(Option::is_some).collect();
        let factors = Factors { unit, max_frequency, sharp, is_ascending: false };
        Some(Chart { map: Map::Polynomial(factors), axes: (0..self.p).map(axis).collect() })
    }
}

impl Block for MovingAverage {
    fn entries(&self) -> Vec<Entry> {
        (0..self.q).map(|k| Entry::new(ParameterId::Ma(k), Support::Positive)).collect()
    }

    fn chart(&self, k: usize, _: f64, sizes: &Sizes<'_>) -> Chart {
        coefficient(self.q - k, FASTEST_MA, sizes.centred)
    }

    fn belief(&self, k: usize, setting: &Setting<'_>) -> Belief {
        Belief::rate(setting.sizes.centred.gap, self.q - k)
    }

    fn joint_chart(&self, _: &[f64], sizes: &Sizes<'_>) -> Option<Chart> {
        let (unit, decays) = (sizes.centred.gap.recip(), log_decays(FASTEST_MA, sizes.centred));
        let factors = Factors { unit, max_frequency: f64::INFINITY, sharp: Vec::new(), is_ascending: true };
        let axes = (0..self.q).map(|k| factor_axis(k, decays, [0, self.q - 1])).collect();
        Some(Chart { map: Map::Polynomial(factors), axes })
    }
}

/// The logarithms of the slowest decay and of the `fastest`, per typical gap.
fn log_decays(fastest: f64, centred: &Centred) -> (f64, f64) {
    ((SLOWEST * centred.gap / centred.span).ln(), fastest.ln())
}

/// Coordinate `k` of a product of factors. The second of a pair must also reach a fast oscillation that is barely damped.
fn factor_axis(k: usize, (slowest, fastest): (f64, f64), governs: [usize; 2]) -> Axis {
    let highest = if k.is_multiple_of(2) { fastest } else { 2.0 * fastest - slowest };
    Axis { governs: governs.map(Some), is_soft: true, ..Axis::new((slowest, highest)) }
}

/// A coefficient that is a sum of products of `power` roots.
fn coefficient(power: usize, fastest: f64, centred: &Centred) -> Chart {
    let (slowest, fastest) = log_decays(fastest, centred);
    let axis = Axis { is_soft: true, ..Axis::new((power as f64 * slowest, power as f64 * fastest)) };
    Chart::single(Map::Log { unit: centred.gap.recip().powi(power as i32) }, axis)
}
