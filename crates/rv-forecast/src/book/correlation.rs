//! Forecasts of the correlations between a book's symbols.
//!
//! A day's returns are the night's and each slot's. Each is added to its neighbour, which is a Bartlett kernel of
//! one lag: a move that a thinly traded symbol shows one slot late still counts. Scaled to length 1, the sums are the
//! symbol's *direction* for the day, and the dot products of the directions are the day's realized correlations.
//!
//! The forecast is the mean of a fast and a slow running mean of those. Each day adds a Gram matrix, so it is positive
//! semi-definite. A small step towards equal correlations makes it definite.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::stats::Average;

/// The daily decays of the two running means.
const DECAYS: [f64; 2] = [0.85, 0.98];
/// The half-life in days of the mean correlations, which is about that of the slow decay.
const HALF_LIFE: f64 = 35.0;
/// The correlation between stocks of which nothing is known. It counts as one day.
const PRIOR: f64 = 0.3;
/// Neither a stand-in nor the matrix that is shrunk towards may be singular.
const MOST_CORRELATED: f64 = 0.99;
/// Shrinking steadies the inverse but blurs a hedge, so it stops here however many the symbols are.
const MOST_SHRUNK: f64 = 0.2;

/// The sums of a day's neighbouring `returns`, scaled so that their dot products are the kernel's covariances.
pub(super) fn kernel(returns: &[f64]) -> Vec<f64> {
    let at = |k: Option<usize>| k.and_then(|k| returns.get(k)).copied().unwrap_or(0.0);
    (0..=returns.len()).map(|k| (at(k.checked_sub(1)) + at(Some(k))) * FRAC_1_SQRT_2).collect()
}

/// Their direction, unless the price stood still.
pub(super) fn direction(sums: &[f64]) -> Option<Vec<f64>> {
    let length = dot(sums, sums).sqrt();
    (length > 0.0).then(|| sums.iter().map(|sum| sum / length).collect())
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(super) struct Correlations {
    /// For each decay, the weighted sum of each pair's correlations, below the diagonal and row by row.
    sums: [Vec<f64>; 2],
    weights: [f64; 2],
    /// Each symbol's mean correlation with the others, once it has traded, and the mean of all pairs.
    own: Vec<Option<Average>>,
    common: Average,
    /// The number of returns in a day.
    returns: usize,
}

/// Where the pairs of a symbol with those before it are kept.
fn row(symbol: usize) -> std::ops::Range<usize> {
    let start = symbol * symbol.saturating_sub(1) / 2;
    start..start + symbol
}

impl Correlations {
    pub(super) fn new(symbols: usize, returns: usize) -> Self {
        let sums = [(); 2].map(|()| vec![0.0; row(symbols).start]);
        Self { sums, weights: [0.0; 2], own: vec![None; symbols], common: Average::default(), returns }
    }

    /// Takes in a day's directions. A symbol that has none, being suspended, locked or not yet listed, stands in
    /// as a multiple of the others' mean that keeps its mean correlation with them, plus a move of its own.
    pub(super) fn add(&mut self, directions: &[Option<Vec<f64>>]) {
        let count = directions.iter().flatten().count() as f64;
        if count == 0.0 {
            return;
        }
        let along = |k: usize| directions.iter().flatten().map(|z| z[k]).sum::<f64>() / count;
        let centre: Vec<f64> = (0..=self.returns).map(along).collect();
        let length = dot(&centre, &centre).sqrt();
        let usual = self.common.shrunk(PRIOR, 1.0);
        let entry = |k: usize, (direction, own): (&Option<Vec<f64>>, &Option<Average>)| match direction {
            Some(z) => z[k],
            None if length > 0.0 => {
                let loading = own.unwrap_or_default().shrunk(usual, 1.0) / length;
                loading.clamp(-MOST_CORRELATED, MOST_CORRELATED) * centre[k] / length
            }
            None => 0.0,
        };
        let column = |k| directions.iter().zip(&self.own).map(|symbol| entry(k, symbol)).collect();
        let columns: Vec<Vec<f64>> = (0..centre.len()).map(column).collect();

        let mut today = Vec::new();
        for symbol in 0..directions.len() {
            today.clear();
            today.resize(symbol, 0.0);
            for column in &columns {
                let own = column[symbol];
                today.iter_mut().zip(column).for_each(|(sum, other)| *sum += own * other);
            }
            for (sums, decay) in self.sums.iter_mut().zip(DECAYS) {
                sums[row(symbol)].iter_mut().zip(&today).for_each(|(sum, new)| *sum = decay * *sum + new);
            }
        }
        self.weights = [0, 1].map(|k| DECAYS[k] * self.weights[k] + 1.0);

        // A lone symbol has no others, and an average passes over NaN.
        let with_others =
            |z: &[f64]| if count > 1.0 { (count * dot(z, &centre) - 1.0) / (count - 1.0) } else { f64::NAN };
        for (own, z) in self.own.iter_mut().zip(directions).filter_map(|(own, z)| Some((own, z.as_ref()?))) {
            own.get_or_insert_default().add(with_others(z), HALF_LIFE);
        }
        self.common.add(with_others(&centre), HALF_LIFE);
    }

    /// Whether a symbol's price has ever moved.
    pub(super) fn knows(&self, symbol: usize) -> bool {
        self.own[symbol].is_some()
    }

    /// The forecast for these `symbols`, which are in rising order, row by row.
    pub(super) fn matrix(&self, symbols: &[usize]) -> Vec<f64> {
        // The sampling noise in the small eigenvalues grows with the symbols for each return.
        let crowding = self.own.iter().flatten().count() as f64 / (self.returns as f64 * self.weights[1]);
        let (shrunk, shares) = match self.weights[1] > 0.0 {
            true => {
                let shrunk = crowding.powi(2).min(MOST_SHRUNK);
                (shrunk, self.weights.map(|weight| (1.0 - shrunk) / 2.0 / weight))
            }
            false => (1.0, [0.0; 2]),
        };
        let equal = shrunk * self.common.shrunk(PRIOR, 1.0).clamp(0.0, MOST_CORRELATED);
        let size = symbols.len();
        let mut matrix = vec![1.0; size * size];
        for (i, &symbol) in symbols.iter().enumerate() {
            let [fast, slow] = self.sums.each_ref().map(|sums| &sums[row(symbol)]);
            for (j, &other) in symbols[..i].iter().enumerate() {
                let correlation = shares[0] * fast[other] + shares[1] * slow[other] + equal;
                (matrix[i * size + j], matrix[j * size + i]) = (correlation, correlation);
            }
        }
        matrix
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_days_covariance_is_that_of_the_bartlett_kernel() {
        let (a, b) = ([1.0, -2.0, 0.5, 3.0], [0.0, 1.0, -2.0, 0.5]);
        let expected = dot(&a, &b) + (dot(&a[1..], &b) + dot(&a, &b[1..])) / 2.0;
        assert!((dot(&kernel(&a), &kernel(&b)) - expected).abs() < 1e-14);
        assert_eq!(direction(&[0.0; 4]), None);
    }

    #[test]
    fn the_forecast_is_the_mean_of_two_running_means() {
        let (mut correlations, angles) = (Correlations::new(2, 1000), [0.3_f64, 1.2, 2.0]);
        for angle in angles {
            let unit = |angle: f64| Some([vec![angle.cos(), angle.sin()], vec![0.0; 999]].concat());
            correlations.add(&[unit(0.0), unit(angle)]);
        }
        let running = |d: f64| dot(&angles.map(f64::cos), &[d * d, d, 1.0]) / (d * d + d + 1.0);
        assert!((correlations.matrix(&[0, 1])[1] - running(0.85).midpoint(running(0.98))).abs() < 1e-6);
    }
}
