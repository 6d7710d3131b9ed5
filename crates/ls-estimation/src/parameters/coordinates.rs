//! The map between the optimiser's box and the natural parameters.

use std::f64::consts::PI;
use std::ops::Range;

use carma_statespace::Carma;
use semilevy_process::Jumps;

use super::factors::Factors;
use super::family::Family;
use super::layout::Layout;

/// The slowest decay, per span of the series, and the fastest, per step. Beyond them the data cannot tell a mode
/// from a constant, or from white noise.
const SLOWEST: f64 = 0.1;
const FASTEST: f64 = 50.0;

/// How much further a last descent may go. It leaves a mode that decays by 0.5% over the whole series.
const SLOWER: f64 = 20.0;

/// The largest root of b(z), per step. Beyond it the factor is a constant, and the order q one lower.
const FASTEST_MA: f64 = 1000.0;

/// A rate may fall to this share of a typical one. At 0, a value could be predicted with no error at all.
const LEAST_RATE: f64 = 1e-6;

/// Where only the ratios of the rates count, this multiple of a typical one completes their bound.
const GREATEST_SHARE: f64 = 10.0;

/// Under this share of its typical size, a non-negative parameter moves linearly rather than by factors.
const KNEE: f64 = 0.05;

/// The same where only the ratios of the rates count. A sum of squares often has its minimum at a ratio near 0.001.
const RATIO_KNEE: f64 = 0.002;

/// A rate or a noise variance stays under e^this times its typical size, and the jumps' scale within e^±[`SCALE_REACH`].
/// No data come near these bounds, which only keep a wild step from overflowing.
const RATE_REACH: f64 = 20.0;
const SCALE_REACH: f64 = 100.0;
const SIGNED_REACH: f64 = 1e12;

/// A likelihood that sees jumps grows without limit as the noise vanishes from noise-free values. It stops at this share
/// of the typical noise variance, where its covariances still have six good digits.
const LEAST_NOISE: f64 = 1e-8;

/// The range of a jump law's shape. A log-normal σ stops early, where the jumps' variance lies past the filter's last node.
const SHAPES: [f64; 2] = [0.05, 200.0];
const GREATEST_SIGMA: f64 = 2.5;

/// The largest coefficient of the log intensity. It makes one season 22,000 times as active as the opposite one.
const WAVE_REACH: f64 = 5.0;

/// Any loss is flat in the fastest root, and one that sees only gains is flatter still in the rates. A unit of those
/// coordinates moves this much further, so that the loss curves about equally in all.
const FASTEST_ROOT_STRIDE: f64 = 3.0;
const GAIN_STRIDE: f64 = 10.0;

/// A sharp oscillation may decay this many times more slowly than [`SLOWEST`], since a pulsating star keeps its phase.
const COHERENT: f64 = 1e3;

/// A coordinate this close to a bound is at it.
const AT_BOUND: f64 = 1e-6;

/// A non-negative parameter under this share of its knee is 0 but for rounding.
const ROUNDING: f64 = 1e-14;

/// How a loss depends on the rates.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RateScale {
    /// Through the variances of the predictions, which pin them down.
    Variances,
    /// Only through the filter's gains, and so weakly.
    Gains,
}

impl RateScale {
    /// Whether the loss is blind to the size of the jumps.
    pub fn ignores_jump_size(self, family: &Family<'_>) -> bool {
        self == Self::Gains && family.form.fixed[family.form.layout.noise()].is_some()
    }
}

/// How one parameter follows one coordinate x.
#[derive(Clone, Copy)]
enum Map {
    /// unit × exp(x).
    Positive,
    /// unit × (exp(x) - knee). Unlike a logarithm, this reaches 0 with its gradient intact.
    NonNegative { knee: f64 },
    /// unit × x.
    Real,
}

#[derive(Clone)]
enum Block {
    Ar(Factors),
    Ma(Factors),
    Single { index: usize, map: Map, unit: f64 },
}

pub(crate) struct Coordinates {
    layout: Layout,
    /// θ, of which only the fixed entries matter.
    held: Vec<f64>,
    /// Whether a common factor on the rates leaves the loss as it is.
    only_ratios: bool,
    /// Each block, with its coordinates.
    blocks: Vec<(Block, Range<usize>)>,
    /// The box, before each coordinate is divided by its stride.
    bounds: Vec<(f64, f64)>,
    strides: Vec<f64>,
}

impl Coordinates {
    /// The box for the parameters that are not `fixed`, with sizes judged from θ.
    pub fn new(family: &Family<'_>, rates: RateScale, fixed: &[Option<f64>], theta: &[f64]) -> Self {
        let layout = family.form.layout;
        let typical = family.typical(theta);
        let unit = family.centred.gap.recip();
        let slowest = (SLOWEST * family.centred.gap / family.centred.span).ln();
        let held = fixed.iter().map(|value| value.unwrap_or(0.0)).collect();
        let only_ratios = rates == RateScale::Gains && family.form.sees_only_ratios();
        let mut this =
            Self { layout, held, only_ratios, blocks: Vec::new(), bounds: Vec::new(), strides: Vec::new() };

        let peaks = family.sharp_peaks(theta);
        for (range, is_ar) in [(layout.ar(), true), (layout.ma(), false)] {
            let degree = range.len();
            let fastest = if is_ar { FASTEST } else { FASTEST_MA }.ln();
            if fixed[range.clone()].iter().all(Option::is_none) {
                // Only a θ that is already past π over the typical gap gets the room that irregular times allow. Its
                // ceiling is doubled, since frequencies only creep towards a ceiling.
                let ceiling = if family.is_past_nyquist(theta) {
                    2.0 * family.centred.highest_frequency
                } else {
                    PI * unit
                };
                let sharp = peaks.iter().map(|width| is_ar && width.is_some()).collect();
                let factors = Factors {
                    degree,
                    unit,
                    max_frequency: if is_ar { ceiling } else { f64::INFINITY },
                    sharp,
                };
                // Each coordinate's bounds and stride
                let coordinate =
                    |k: usize| match (k % 2, peaks.get(k / 2).copied().flatten().filter(|_| is_ar)) {
                        (0, Some(_)) => ((slowest - COHERENT.ln(), fastest), 1.0),
                        (_, Some(width)) => ((2.0 * slowest, 2.0 * (ceiling / unit).ln()), width),
                        (0, None) => (
                            (slowest, fastest),
                            if is_ar && k == 0 && degree > 1 { FASTEST_ROOT_STRIDE } else { 1.0 },
                        ),
                        // The second coordinate of a pair must also reach a fast oscillation that is barely damped.
                        (_, None) => ((slowest, 2.0 * fastest - slowest), 1.0),
                    };
                this.push(
                    if is_ar { Block::Ar(factors) } else { Block::Ma(factors) },
                    (0..degree).map(coordinate),
                );
                continue;
            }
            // With a coefficient held, the others move freely, and the loss refuses an unstable combination.
            for index in range.clone().filter(|&index| fixed[index].is_none()) {
                let power = if is_ar { index + 1 } else { range.end - index };
                let bounds = (power as f64 * slowest, power as f64 * fastest);
                this.push(
                    Block::Single { index, map: Map::Positive, unit: unit.powi(power as i32) },
                    [(bounds, 1.0)],
                );
            }
        }
        let (knee, highest_rate) =
            if only_ratios { (RATIO_KNEE, GREATEST_SHARE.ln()) } else { (KNEE, RATE_REACH) };
        for index in (layout.rates().start..layout.len()).filter(|&index| fixed[index].is_none()) {
            let (map, bounds) = match index {
                _ if layout.waves().contains(&index) => (Map::Real, (-WAVE_REACH, WAVE_REACH)),
                _ if family.is_signed(index) => (Map::Real, (-SIGNED_REACH, SIGNED_REACH)),
                _ if Some(index) == layout.jump_shape() => {
                    let is_log_normal = matches!(family.form.law, Jumps::LogNormal(_));
                    let greatest = if is_log_normal { GREATEST_SIGMA } else { SHAPES[1] };
                    (Map::Positive, ((SHAPES[0] / typical[index]).ln(), (greatest / typical[index]).ln()))
                }
                _ if index == layout.scale() => (Map::Positive, (-SCALE_REACH, SCALE_REACH)),
                _ if index == layout.noise() && family.form.sees_jumps => {
                    (Map::Positive, (LEAST_NOISE.ln(), RATE_REACH))
                }
                _ if index == layout.noise() => (Map::NonNegative { knee: KNEE }, (KNEE.ln(), RATE_REACH)),
                _ => (Map::NonNegative { knee }, ((knee + LEAST_RATE).ln(), highest_rate)),
            };
            let stride =
                if rates == RateScale::Gains && layout.rates().contains(&index) { GAIN_STRIDE } else { 1.0 };
            this.push(Block::Single { index, map, unit: typical[index] }, [(bounds, stride)]);
        }
        this
    }

    /// The box, grown where it must be to hold the polynomials of θ.
    pub fn holding(mut self, theta: &[f64]) -> Self {
        let point = self.stretched(&self.encode(theta));
        let is_shape = |block: &Block| !matches!(block, Block::Single { index, .. } if *index >= self.layout.shape().end);
        for k in self.blocks.iter().filter(|(block, _)| is_shape(block)).flat_map(|(_, range)| range.clone())
        {
            self.bounds[k] = (self.bounds[k].0.min(point[k]), self.bounds[k].1.max(point[k]));
        }
        self
    }

    /// The box, with room for roots of a(z) that are [`SLOWER`] times as slow.
    pub fn slower(mut self) -> Self {
        for (_, range) in self.blocks.iter().filter(|(block, _)| matches!(block, Block::Ar(_))) {
            self.bounds[range.clone()].iter_mut().for_each(|bounds| bounds.0 -= SLOWER.ln());
        }
        self
    }

    fn push(&mut self, block: Block, coordinates: impl IntoIterator<Item = ((f64, f64), f64)>) {
        let first = self.bounds.len();
        for (bounds, stride) in coordinates {
            self.bounds.push(bounds);
            self.strides.push(stride);
        }
        self.blocks.push((block, first..self.bounds.len()));
    }

    pub fn bounds(&self) -> Vec<(f64, f64)> {
        self.bounds
            .iter()
            .zip(&self.strides)
            .map(|((low, high), stride)| (low / stride, high / stride))
            .collect()
    }

    fn stretched(&self, point: &[f64]) -> Vec<f64> {
        point.iter().zip(&self.strides).map(|(x, stride)| x * stride).collect()
    }

    pub fn decode(&self, point: &[f64]) -> Vec<f64> {
        let point = self.stretched(point);
        let mut theta = self.held.clone();
        for (block, range) in &self.blocks {
            let own = &point[range.clone()];
            match *block {
                Block::Ar(ref factors) => {
                    self.layout.ar().zip(factors.decode(own)).for_each(|(i, c)| theta[i] = c)
                }
                Block::Ma(ref factors) => {
                    self.layout.ma().rev().zip(factors.decode(own)).for_each(|(i, c)| theta[i] = c)
                }
                Block::Single { index, map, unit } => theta[index] = unit * map.value(own[0]),
            }
        }
        theta
    }

    /// The coordinates of θ, which may lie outside the box.
    pub fn encode(&self, theta: &[f64]) -> Vec<f64> {
        let carma = Carma::new(&theta[self.layout.ar()], &theta[self.layout.ma()]);
        let coordinates = |(block, _): &(Block, _)| match *block {
            Block::Ar(ref factors) => factors.encode(&carma.as_ref().map(Carma::roots).unwrap_or_default()),
            Block::Ma(ref factors) => {
                factors.encode(&carma.as_ref().map(Carma::ma_roots).unwrap_or_default())
            }
            Block::Single { index, map, unit } => vec![map.coordinate(theta[index] / unit)],
        };
        self.blocks.iter().flat_map(coordinates).zip(&self.strides).map(|(x, stride)| x / stride).collect()
    }

    /// Turns the gradient of the loss `in_theta` into its `gradient` in the coordinates.
    pub fn pull_back(&self, point: &[f64], in_theta: &[f64], gradient: &mut [f64]) {
        let point = self.stretched(point);
        for (block, range) in &self.blocks {
            let (own, gradient) = (&point[range.clone()], &mut gradient[range.clone()]);
            match *block {
                Block::Ar(ref factors) => {
                    factors.pull_back(own, in_theta[self.layout.ar()].iter().copied(), gradient)
                }
                Block::Ma(ref factors) => {
                    factors.pull_back(own, in_theta[self.layout.ma()].iter().rev().copied(), gradient)
                }
                Block::Single { index, map, unit } => {
                    gradient[0] = in_theta[index] * unit * map.derivative(own[0])
                }
            }
        }
        gradient.iter_mut().zip(&self.strides).for_each(|(entry, stride)| *entry *= stride);
    }

    /// The parameters at a bound. A root's bound is put down to the coefficient that it governs: the fastest
    /// root sets the sum of the roots, and the slowest their product.
    pub fn at_bound(&self, point: &[f64]) -> Vec<usize> {
        let point = self.stretched(point);
        let mut found = Vec::new();
        for (block, range) in &self.blocks {
            for k in range.clone() {
                let (is_low, is_high) =
                    (point[k] < self.bounds[k].0 + AT_BOUND, point[k] > self.bounds[k].1 - AT_BOUND);
                let (sum, product) = match *block {
                    // The damping of an oscillation governs the sum.
                    Block::Ar(ref factors) if factors.is_sharp(k / 2) && k % 2 == 0 => (0, 0),
                    Block::Ar(_) => (0, self.layout.p - 1),
                    Block::Ma(_) => (self.layout.ma().end - 1, self.layout.p),
                    Block::Single { index, .. } => (index, index),
                };
                // A ratio is at its bound only when the lesser rate is.
                let is_high = is_high && !(self.only_ratios && self.layout.rates().contains(&sum));
                found.extend(is_low.then_some(product).or(is_high.then_some(sum)));
            }
        }
        found
    }

    /// The least and greatest values of a parameter that has a coordinate to itself.
    pub fn limits(&self, index: usize) -> (f64, f64) {
        let (low, high): (Vec<f64>, Vec<f64>) = self.bounds().into_iter().unzip();
        (self.decode(&low)[index], self.decode(&high)[index])
    }
}

impl Map {
    fn value(self, x: f64) -> f64 {
        match self {
            Self::Positive => x.exp(),
            // The bound ln(knee) must give exactly 0.
            Self::NonNegative { knee } => {
                Some(x.exp() - knee).filter(|&value| value > ROUNDING * knee).unwrap_or(0.0)
            }
            Self::Real => x,
        }
    }

    fn derivative(self, x: f64) -> f64 {
        if matches!(self, Self::Real) { 1.0 } else { x.exp() }
    }

    fn coordinate(self, value: f64) -> f64 {
        match self {
            Self::Positive => value.max(f64::MIN_POSITIVE).ln(),
            Self::NonNegative { knee } => (value + knee).ln(),
            Self::Real => value,
        }
    }
}
