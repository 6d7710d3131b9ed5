//! Counting values into bins.

use super::Axis;
use super::axis::extent;

/// Bins of equal width, on a plain or a logarithmic scale.
pub struct Bins {
    edges: Vec<f64>,
    log: bool,
}

impl Bins {
    /// `count` bins that span the `values`, which must be positive if the scale is `log`.
    pub fn spanning(values: impl IntoIterator<Item = f64>, count: usize, log: bool) -> Self {
        let (least, most) = match extent(values).unwrap_or((1.0, 1.0)) {
            (least, most) if least < most => (least, most),
            (0.0, _) => (-1.0, 1.0),
            (only, _) => (only - 0.1 * only.abs(), only + 0.1 * only.abs()),
        };
        let edge = |k: usize| match k as f64 / count as f64 {
            1.0 => most,
            share if log => least * (most / least).powf(share),
            share => least + (most - least) * share,
        };
        Self { edges: (0..=count).map(edge).collect(), log }
    }

    /// How many of the `values` fall in each bin. The last bin includes its upper edge.
    pub fn count(&self, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut counts = vec![0.0; self.edges.len() - 1];
        let last = counts.len();
        for value in values.into_iter().filter(|value| (self.edges[0]..=self.edges[last]).contains(value)) {
            counts[self.edges[1..last].partition_point(|&edge| edge <= value)] += 1.0;
        }
        counts
    }

    /// A bar for each bin, from its foot to its top.
    pub fn bars(&self, spans: impl IntoIterator<Item = (f64, f64)>) -> Vec<[f64; 4]> {
        self.edges.windows(2).zip(spans).map(|(edges, (foot, top))| [edges[0], edges[1], foot, top]).collect()
    }

    /// An axis that holds the bins.
    pub fn axis(&self, title: &str) -> Axis {
        let edges = self.edges.iter().copied();
        if self.log { Axis::log(title, edges) } else { Axis::linear(title, edges) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ends_are_counted() {
        let values = [1.0, 3.0, 30.0, 50.0, 100.0];
        assert_eq!(Bins::spanning(values, 2, true).count(values), [2.0, 3.0]);
        assert_eq!(Bins::spanning(values, 2, false).count(values.into_iter().chain([101.0])), [4.0, 1.0]);
        assert_eq!(Bins::spanning([5.0; 2], 3, false).count([5.0; 2]), [0.0, 2.0, 0.0]);
    }
}
