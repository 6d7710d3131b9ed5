//! The order and partition of the CARMA models.

use carma_statespace::MAX_ORDER;
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// The order and partition of the models that are fitted through the Kalman filter.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CarmaSettings {
    pub(crate) order: Option<(usize, usize)>,
    pub(crate) lengths: Option<Vec<f64>>,
}

impl CarmaSettings {
    /// Each model's own order and partition.
    pub fn new() -> Self {
        Self::default()
    }

    /// The order (p, q). By default (2, 1) for the paper's models, and (3, 2) for `log-sslcarma`.
    pub fn order(self, p: usize, q: usize) -> Self {
        Self { order: Some((p, q)), ..self }
    }

    /// The lengths of the driver's pieces, in slots. They must add up to a day.
    ///
    /// By default `sslcarma` divides the day as 10 : 2 : 1, to whole slots, and `log-sslcarma` sets the first
    /// and the last slot apart.
    pub fn lengths(self, lengths: &[f64]) -> Self {
        Self { lengths: Some(lengths.to_vec()), ..self }
    }

    /// Checks what does not depend on the series and, if their number is known, that the lengths fill a day's `slots`.
    ///
    /// # Errors
    ///
    /// If the order or the lengths are out of range.
    pub fn check(&self, slots: Option<usize>) -> Result<()> {
        let refuse = |message: String| Err(Error::Settings(message));
        if let Some((p, q)) = self.order.filter(|&(p, q)| q >= p || p > MAX_ORDER) {
            return refuse(format!(
                "there is no order {p},{q}; give p above q and at most {MAX_ORDER}, such as 2,1"
            ));
        }
        let Some(lengths) = &self.lengths else { return Ok(()) };
        if !lengths.iter().all(|length| length.is_finite() && *length > 0.0) {
            return refuse("give positive lengths, such as 10,2,1".to_owned());
        }
        let sum: f64 = lengths.iter().sum();
        match slots.filter(|&slots| (sum / slots as f64 - 1.0).abs() >= 1e-9) {
            Some(slots) => refuse(format!(
                "the lengths add up to {sum}, but a day has {slots} slots; give lengths that add up to {slots}"
            )),
            None => Ok(()),
        }
    }

    /// The given lengths, or those of the paper.
    pub(crate) fn paper_lengths(&self, slots: usize) -> Result<Vec<f64>> {
        let part = |thirteenths: f64| (thirteenths * slots as f64 / 13.0).round().max(1.0);
        self.lengths_or(slots, [slots as f64 - part(2.0) - part(1.0), part(2.0), part(1.0)])
    }

    /// The given lengths, or the first and the last slot apart from the rest.
    pub(crate) fn edge_lengths(&self, slots: usize) -> Result<Vec<f64>> {
        self.lengths_or(slots, [1.0, slots as f64 - 2.0, 1.0])
    }

    fn lengths_or(&self, slots: usize, usual: [f64; 3]) -> Result<Vec<f64>> {
        self.check(Some(slots))?;
        Ok(self.lengths.clone().unwrap_or(if slots < 3 { vec![1.0; slots] } else { usual.to_vec() }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_partition_scales_to_any_day() {
        let lengths = |slots| CarmaSettings::new().paper_lengths(slots).unwrap();
        assert_eq!([lengths(13), lengths(48), lengths(3)], [[10.0, 2.0, 1.0], [37.0, 7.0, 4.0], [1.0; 3]]);
        assert_eq!(lengths(1), [1.0]);
        assert!(CarmaSettings::new().lengths(&[10.0, 2.0, 1.0]).paper_lengths(8).is_err());
    }
}
