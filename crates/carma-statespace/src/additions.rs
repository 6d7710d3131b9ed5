//! What a model may add to its own process: components, bands, a transform, slots of zeros, and the error of an estimated mean.

use sslcarma_linalg::dense::is_covariance;

use crate::band::Band;
use crate::component::Component;
use crate::error::Error;
use crate::harmonics::Harmonics;
use crate::model::Model;
use crate::transform::Transform;
use crate::zeros::ZeroSlots;

impl Model {
    /// Adds these components to the values, in place of any that the model had.
    ///
    /// # Errors
    /// Unless each timescale and period is positive and no variance is negative. Past 16 components or 450 harmonics.
    pub fn with_components(mut self, components: Vec<Component>) -> Result<Self, Error> {
        Component::check(&components)?;
        self.additions.components = components;
        Ok(self)
    }

    /// Makes this the signal that several bands see. Each row of a sample must then name its band. Paths are of the signal.
    ///
    /// # Errors
    /// If a gain is 0, a noise variance is negative or a name repeats. Past 50 bands.
    pub fn with_bands(mut self, bands: Vec<Band>) -> Result<Self, Error> {
        Band::check(&bands)?;
        self.additions.bands = bands;
        Ok(self)
    }

    /// The bands that see the signal. Forecasts are for the first.
    pub fn bands(&self) -> &[Band] {
        &self.additions.bands
    }

    /// Makes this a model of the transformed values.
    ///
    /// Paths, and the results of a filter request, are in the unit of the values. Means, covariances and systems are those of
    /// the transformed values.
    pub fn with_transform(mut self, transform: Transform) -> Self {
        self.additions.transform = transform;
        self
    }

    /// Makes the value 0 in these slots.
    pub fn with_zero_slots(mut self, slots: ZeroSlots) -> Self {
        self.additions.zero_slots = Some(slots);
        self
    }

    /// Records the covariance of the estimates in the mean, row by row, so that forecasts allow for their error.
    ///
    /// It covers the coefficients of [`Model::mean_terms`], and then those of the regressors. So add it after both.
    ///
    /// # Errors
    /// Unless it is a covariance matrix of such a size, and the model has a stated mean.
    pub fn with_mean_covariance(mut self, covariance: &[f64]) -> Result<Self, Error> {
        let size = covariance.len().isqrt();
        let seasonal = self.harmonics().map_or(self.slots(), |harmonics| harmonics.mean.len());
        let fits = size * size == covariance.len()
            && [1, seasonal].contains(&size.saturating_sub(self.regressors().len()))
            && covariance.iter().all(|entry| entry.is_finite());
        if !(fits && self.has_stated_mean() && is_covariance(covariance)) {
            return Err(Error::Conflict(
                "the mean's covariance must be a covariance matrix, with a row for the constant or for each term of the \
                 periodic mean, and one for each regressor",
            ));
        }
        self.additions.mean_covariance = covariance.to_vec();
        Ok(self)
    }

    /// The levels, trends and seasons that are added to the process.
    pub fn components(&self) -> &[Component] {
        &self.additions.components
    }

    /// The function of the values that the model describes.
    pub fn transform(&self) -> Transform {
        self.additions.transform
    }

    /// The slots in which the value is always 0.
    pub fn zero_slots(&self) -> Option<&ZeroSlots> {
        self.additions.zero_slots.as_ref()
    }

    /// Whether the value at this time is always 0.
    pub fn is_zero_at(&self, time: f64) -> bool {
        self.zero_slots().is_some_and(|slots| slots.contains(time / self.step()))
    }

    /// See [`Model::with_mean_covariance`]. It is empty if the mean is taken as known.
    pub fn mean_covariance(&self) -> &[f64] {
        &self.additions.mean_covariance
    }

    /// What each estimated coefficient of the mean multiplies at this time: a constant, or else the harmonics or a 1 for the slot.
    pub fn mean_terms(&self, time: f64) -> Vec<f64> {
        let count = self.mean_covariance().len().isqrt().saturating_sub(self.regressors().len());
        if count == 1 || self.harmonics().is_some() {
            return std::iter::once(1.0)
                .chain(Harmonics::waves(time / self.period(), count / 2))
                .take(count)
                .collect();
        }
        let slot = self.sampled().schedule().slot_at(time);
        (0..count).map(|k| f64::from(k == slot)).collect()
    }

    /// Whether the values are the process itself, with its noise and regressors: no component, band, transform or slot of zeros.
    pub fn is_plain(&self) -> bool {
        self.components().is_empty()
            && self.bands().is_empty()
            && self.transform() == Transform::None
            && self.zero_slots().is_none()
    }
}
