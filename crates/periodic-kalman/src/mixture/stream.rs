//! The jump filter, one value at a time.

use carma_statespace::Model;
use serde::{Deserialize, Serialize};
use sslcarma_linalg::dense::{add_scaled, apply, dot};
use sslcarma_linalg::dual::{Dual, values};

use super::filter::Filter;
use super::tables::check_value;
use crate::error::Error;
use crate::require;
use crate::sample::Sample;

/// The full likelihood's filter for values that arrive one by one on the model's grid, from its first slot.
///
/// It serialises with its state, and then goes on exactly as it would have. For a whole series, error bars or irregular
/// times, use a [`FilterRequest`](crate::FilterRequest).
///
/// ```
/// use periodic_kalman::JumpFilter;
/// use periodic_kalman::carma_statespace::Model;
///
/// let mut filter = JumpFilter::new(Model::paper().with_noise_variance(0.01)?)?;
/// filter.update(30.0)?;
/// assert!(filter.update(45.0)? > 0.99); // Only a jump explains such a rise.
/// assert_eq!(filter.forecast(3).len(), 3);
/// # Ok::<(), periodic_kalman::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct JumpFilter {
    model: Model,
    steps: usize,
    filter: Filter<0>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Stored {
    model: Model,
    steps: usize,
    /// The weight, mean and covariance of each component.
    components: [(f64, Vec<f64>, Vec<f64>); 2],
}

impl JumpFilter {
    /// The filter before the first value.
    ///
    /// # Errors
    /// Unless the model has a compound Poisson driver and noise, and no regressors.
    pub fn new(model: Model) -> Result<Self, Error> {
        require!(model.regressors().is_empty(), "a model with regressors needs a FilterRequest");
        require!(model.is_plain(), "the jump filter takes no components, transform or slots of zeros");
        Ok(Self { filter: Filter::of_model(&model, &Sample::new(Vec::new()))?, model, steps: 0 })
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The number of values taken in, missing ones included.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Takes in the next value, or NaN for a missing one, and returns the chance that its step held a jump.
    ///
    /// # Errors
    /// If the value is infinite or overflows the filter, or if the noise is relative and the value is not positive. The
    /// filter then stays as it was.
    pub fn update(&mut self, value: f64) -> Result<f64, Error> {
        check_value(self.model.noise_law(), self.steps, value)?;
        let before = self.filter.components.clone();
        let steps =
            self.filter.run(self.steps, &[value], None).inspect_err(|_| self.filter.components = before)?;
        self.steps += 1;
        Ok(steps[0].jump_probability)
    }

    /// The mean of each of the next `count` values.
    pub fn forecast(&self, count: usize) -> Vec<f64> {
        let tables = &self.filter.tables;
        let (loading, transition) = (values(tables.loading()), values(tables.slot(0).transition));
        let mut state = vec![0.0; loading.len()];
        for component in &self.filter.components {
            add_scaled(&mut state, component.weight.value, &values(&component.mean));
        }
        let next = |index: usize| {
            state = apply(&transition, &state).collect();
            tables.mean(index).value + dot(&loading, &state)
        };
        (self.steps..self.steps + count).map(next).collect()
    }
}

impl std::fmt::Debug for JumpFilter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        Stored::from(self.clone()).fmt(f)
    }
}

impl From<JumpFilter> for Stored {
    fn from(JumpFilter { model, steps, filter }: JumpFilter) -> Self {
        let components = filter.components.map(|x| (x.weight.value, values(&x.mean), values(&x.covariance)));
        Self { model, steps, components }
    }
}

impl TryFrom<Stored> for JumpFilter {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self, Error> {
        let mut this = Self { steps: stored.steps, ..Self::new(stored.model)? };
        for (component, (weight, mean, covariance)) in
            this.filter.components.iter_mut().zip(stored.components)
        {
            let fits = mean.len() == component.mean.len() && covariance.len() == component.covariance.len();
            require!(fits, "the stored state does not have the size of its model's");
            component.weight = weight.into();
            component.mean = mean.into_iter().map(Dual::from).collect();
            component.covariance = covariance.into_iter().map(Dual::from).collect();
        }
        Ok(this)
    }
}
