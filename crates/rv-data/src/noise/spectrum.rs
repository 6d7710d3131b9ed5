//! The periodogram of a slot's returns, in bands of frequency.
//!
//! The cosine transform X_j of N log prices diagonalises both a random walk and white noise. With s_j = 4 sin²(πj/2N), the
//! numbers y_j = s_j X_j² add up to the squared returns, and each has the mean σ² + ω²s_j. So the true price sets the level
//! at low frequencies, where noise vanishes.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

/// A slot is cut into blocks of 2^k prices, with k at most this. Noise is forgotten long before such a block ends.
const LARGEST_BLOCK: u32 = 14;

/// Two to each halving of s, down to the lowest frequency of the largest block. The spectrum is nearly straight within one.
const BANDS: usize = 4 * LARGEST_BLOCK as usize;

/// Sums over the frequencies of one band.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Band {
    pub count: f64,
    /// Σ s_j.
    pub frequency: f64,
    /// Σ y_j.
    pub power: f64,
}

/// The bands of one slot or of several, from the highest frequency down.
#[derive(Clone, Debug)]
pub(crate) struct Spectrum {
    pub(super) bands: [Band; BANDS],
    pub(super) slots: usize,
}

impl Default for Spectrum {
    fn default() -> Self {
        Self { bands: [Band::default(); BANDS], slots: 0 }
    }
}

impl Spectrum {
    /// The number of returns.
    pub(super) fn count(&self) -> f64 {
        self.bands.iter().map(|band| band.count).sum()
    }

    /// The sum of their squares.
    pub(super) fn total(&self) -> f64 {
        self.bands.iter().map(|band| band.power).sum()
    }

    /// Adds a slot in units of its own mean squared return, so that a wild slot counts no more than a calm one.
    pub(crate) fn pool(&mut self, slot: &Self) {
        let unit = slot.total() / slot.count();
        if unit > 0.0 {
            self.add(slot, 1.0, unit);
            self.slots += 1;
        }
    }

    /// Adds each frequency of `other` with this `weight`, and with its power in this `unit`.
    pub(super) fn add(&mut self, other: &Self, weight: f64, unit: f64) {
        for (own, other) in self.bands.iter_mut().zip(&other.bands) {
            own.count += weight * other.count;
            own.frequency += weight * other.frequency;
            own.power += weight * other.power / unit;
        }
    }
}

/// What the transform of N = 2^k prices needs.
struct Size {
    /// 1/(2 cos(π(i + ½)/N)) for i < N/2.
    secants: Vec<f64>,
    /// s_j for j < N.
    frequencies: Vec<f64>,
    /// Each band that has some j, with their number and their Σ s_j, from j = 1 up.
    bands: Vec<(usize, usize, f64)>,
}

impl Size {
    fn new(prices: usize) -> Self {
        let angle = |i: f64| PI * i / prices as f64;
        let frequencies: Vec<f64> = (0..prices).map(|j| 4.0 * angle(j as f64 / 2.0).sin().powi(2)).collect();
        let band_of = |s: &f64| ((-2.0 * (s / 4.0).log2()) as usize).min(BANDS - 1);
        let bands = frequencies[1..].chunk_by(|a, b| band_of(a) == band_of(b));
        Self {
            secants: (0..prices / 2).map(|i| 0.5 / angle(i as f64 + 0.5).cos()).collect(),
            bands: bands.map(|run| (band_of(&run[0]), run.len(), run.iter().sum())).collect(),
            frequencies,
        }
    }
}

/// Computes spectra, and keeps its tables from one slot to the next.
#[derive(Default)]
pub(crate) struct Periodogram {
    /// For k = 0, 1, ..., as far as was needed.
    sizes: Vec<Size>,
    block: Vec<f64>,
    scratch: Vec<f64>,
}

impl Periodogram {
    /// The spectrum of these log prices. Neighbouring blocks share a price, so every return counts once.
    pub(crate) fn of(&mut self, mut prices: &[f64]) -> Spectrum {
        let mut spectrum = Spectrum { slots: 1, ..Spectrum::default() };
        while prices.len() > 1 {
            let k = prices.len().ilog2().min(LARGEST_BLOCK) as usize;
            let length = 1 << k;
            self.sizes.extend((self.sizes.len()..=k).map(|k| Size::new(1 << k)));
            self.block.clear();
            self.block.extend(prices[..length].iter().map(|price| price - prices[0]));
            self.scratch.resize(length, 0.0);
            cosine_transform(&mut self.block, &mut self.scratch, &self.sizes[..=k]);

            // y_j = s_j X_j², where the orthonormal X_j is √(2/N) times the sum.
            let mut terms = self.block.iter().zip(&self.sizes[k].frequencies).skip(1);
            for &(index, count, frequency) in &self.sizes[k].bands {
                let power: f64 = terms.by_ref().take(count).map(|(sum, s)| s * sum * sum).sum();
                let band = &mut spectrum.bands[index];
                band.count += count as f64;
                band.frequency += frequency;
                band.power += power * 2.0 / length as f64;
            }
            prices = &prices[length - 1..];
        }
        spectrum
    }
}

/// x_j ← Σ_i x_i cos(π(i + ½)j/N), by Lee's recursion. The last of the `sizes` is N's.
fn cosine_transform(x: &mut [f64], scratch: &mut [f64], sizes: &[Size]) {
    let [smaller @ .., size] = sizes else { return };
    let pair = |a: f64, b: f64| (a + b, (a - b) * FRAC_1_SQRT_2);
    match x {
        [a, b] => (*a, *b) = pair(*a, *b),
        [a, b, c, d] => {
            let (even, odd) =
                (pair(*a + *d, *b + *c), pair((*a - *d) * size.secants[0], (*b - *c) * size.secants[1]));
            (*a, *b, *c, *d) = (even.0, odd.0 + odd.1, even.1, odd.1);
        }
        _ => {
            let half = x.len() / 2;
            let ((front, back), (even, odd)) = (x.split_at_mut(half), scratch.split_at_mut(half));
            let mirrored = front.iter().zip(back.iter().rev()).zip(&size.secants);
            for ((even, odd), ((a, b), secant)) in even.iter_mut().zip(odd.iter_mut()).zip(mirrored) {
                (*even, *odd) = (a + b, (a - b) * secant);
            }
            cosine_transform(even, front, smaller);
            cosine_transform(odd, back, smaller);
            let (pairs, _) = x.as_chunks_mut::<2>();
            for (i, pair) in pairs.iter_mut().enumerate() {
                *pair = [even[i], odd[i] + odd.get(i + 1).unwrap_or(&0.0)];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn prices(count: usize) -> Vec<f64> {
        (0..count).map(|i| (i * i * 37 % 101) as f64 - 0.3 * i as f64).collect()
    }

    #[test]
    fn the_transform_matches_its_definition() {
        for k in 1..=7 {
            let (x, sizes) = (prices(1 << k), (0..=k).map(|k| Size::new(1 << k)).collect::<Vec<_>>());
            let mut found = x.clone();
            cosine_transform(&mut found, &mut x.clone(), &sizes);
            for (j, found) in found.iter().enumerate() {
                let term = |(i, value): (usize, &f64)| {
                    value * (PI * (i as f64 + 0.5) * j as f64 / x.len() as f64).cos()
                };
                assert!((found - x.iter().enumerate().map(term).sum::<f64>()).abs() < 1e-9, "{j} of 2^{k}");
            }
        }
    }

    #[test]
    fn the_bands_add_up_to_the_squared_returns() {
        for count in [2, 3, 7, 1801, 40_000] {
            let (x, mut periodogram) = (prices(count), Periodogram::default());
            let (spectrum, squares) =
                (periodogram.of(&x), x.windows(2).map(|x| (x[1] - x[0]).powi(2)).sum::<f64>());
            assert_eq!(spectrum.count(), (count - 1) as f64);
            assert!((spectrum.total() / squares - 1.0).abs() < 1e-9, "{count}");
        }
    }
}
