//! A series with its times, error bars and regressors.

use std::borrow::Cow;
use std::collections::HashMap;

use carma_statespace::{Model, Transform, ZeroSlots};

use crate::error::{Error, check_size};
use crate::require;

/// The most regressors. Each costs one more pass of the filter in every step of a search.
const MAX_REGRESSORS: usize = 100;

/// A series, with what is known of its values. It borrows or owns its numbers.
///
/// ```
/// use periodic_kalman::Sample;
///
/// let magnitudes = Sample::new(&[17.3, f64::NAN, 17.7]).with_times(&[0.5, 1.25, 4.0]).with_errors(&[0.02; 3]);
/// let load = Sample::new(&[451.0, 492.0, 521.0]).with_regressor("temperature", &[3.5, 2.0, 1.5]);
/// # assert!(magnitudes.errors.is_some() && load.times.is_none());
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Sample<'a> {
    /// The values. NaN marks a missing one.
    pub values: Cow<'a, [f64]>,
    /// The time of each value, in order, where time 0 starts the first piece. Without times, the values are
    /// consecutive steps from the first slot.
    pub times: Option<Cow<'a, [f64]>>,
    /// The standard deviation of each value's measurement error.
    pub errors: Option<Cow<'a, [f64]>>,
    /// Columns that enter the mean linearly, with their names.
    pub regressors: Vec<(String, Cow<'a, [f64]>)>,
    /// The number of slots in a period, if the data state it.
    pub period: Option<usize>,
    /// Periods to look for before any other, in steps: for hourly values, a day, a week and a year.
    pub natural_periods: Vec<f64>,
    /// If several bands see the process: their names, and for each value the index of its band. See [`Sample::with_bands`].
    pub bands: Option<(Vec<String>, Cow<'a, [f64]>)>,
}

impl<'a> Sample<'a> {
    /// Values at consecutive steps.
    pub fn new(values: impl Into<Cow<'a, [f64]>>) -> Self {
        let (regressors, natural_periods) = Default::default();
        Self {
            values: values.into(),
            times: None,
            errors: None,
            regressors,
            period: None,
            natural_periods,
            bands: None,
        }
    }

    /// The same values, seen at these times.
    pub fn with_times(self, times: impl Into<Cow<'a, [f64]>>) -> Self {
        Self { times: Some(times.into()), ..self }
    }

    /// The same values, with an error bar of one standard deviation on each.
    pub fn with_errors(self, errors: impl Into<Cow<'a, [f64]>>) -> Self {
        Self { errors: Some(errors.into()), ..self }
    }

    /// The same values, with one more column in their mean.
    pub fn with_regressor(mut self, name: &str, column: impl Into<Cow<'a, [f64]>>) -> Self {
        self.regressors.push((name.to_owned(), column.into()));
        self
    }

    /// The same values, each seen through the band with this label. The bands are counted in the order that they appear.
    pub fn with_bands(self, labels: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let (mut names, mut known) = (Vec::new(), HashMap::new());
        let mut index = |label: &str| {
            *known.entry(label.to_owned()).or_insert_with(|| {
                names.push(label.to_owned());
                (names.len() - 1) as f64
            })
        };
        let of: Vec<f64> = labels.into_iter().map(|label| index(label.as_ref())).collect();
        Self { bands: Some((names, of.into())), ..self }
    }

    /// The index of each value's band. Without bands there are none.
    #[doc(hidden)]
    pub fn band_indices(&self) -> Vec<usize> {
        self.bands.iter().flat_map(|(_, of)| of.iter().map(|&index| index as usize)).collect()
    }

    /// The sample at these `times` instead of its own, in their order, and the new place of each row.
    #[doc(hidden)]
    pub fn reordered(&self, times: &[f64]) -> (Sample<'static>, Vec<usize>) {
        let (mut order, mut places): (Vec<usize>, _) = ((0..times.len()).collect(), vec![0; times.len()]);
        order.sort_by(|&m, &n| times[m].total_cmp(&times[n]));
        order.iter().enumerate().for_each(|(place, &row)| places[row] = place);
        let sorted = |column: &[f64]| order.iter().map(|&row| column[row]).collect::<Cow<'static, [f64]>>();
        (Sample { times: Some(sorted(times)), ..self.map(sorted) }, places)
    }

    /// The same sample, which owns its numbers.
    pub fn into_owned(self) -> Sample<'static> {
        self.map(|column| column.to_vec().into())
    }

    /// The same sample, which borrows this one's numbers.
    #[doc(hidden)]
    pub fn borrowed(&self) -> Sample<'_> {
        self.map(Cow::Borrowed)
    }

    /// The sample with each column passed through `change`.
    #[doc(hidden)]
    pub fn map<'s, 'b>(&'s self, change: impl Fn(&'s [f64]) -> Cow<'b, [f64]>) -> Sample<'b> {
        Sample {
            values: change(&self.values),
            times: self.times.as_deref().map(&change),
            errors: self.errors.as_deref().map(&change),
            regressors: self.regressors.iter().map(|(name, column)| (name.clone(), change(column))).collect(),
            period: self.period,
            bands: self.bands.as_ref().map(|(names, of)| (names.clone(), change(of))),
            natural_periods: self.natural_periods.clone(),
        }
    }

    /// The sample as a model describes it, and the logarithm of that map's Jacobian. Slots of zeros are missing. The values are
    /// transformed, and their error bars with them, to first order.
    #[doc(hidden)]
    pub fn described(
        mut self,
        transform: Transform,
        zeros: Option<&ZeroSlots>,
        step: f64,
    ) -> Result<(Self, f64), Error> {
        if let Some(zeros) = zeros {
            let times = self.times_or_steps(step).into_owned();
            let rows = self.values.to_mut().iter_mut().zip(times);
            rows.filter(|(_, time)| zeros.contains(time / step)).for_each(|(value, _)| *value = f64::NAN);
        }
        let mut log_jacobian = 0.0;
        if transform != Transform::None {
            for (n, value) in self.values.to_mut().iter_mut().enumerate().filter(|(_, value)| !value.is_nan())
            {
                let needs = if transform == Transform::Log { "positive" } else { "0 or more" };
                require!(
                    transform.admits(*value),
                    "value {} is {value}, but the transform {transform} needs it to be {needs}",
                    n + 1
                );
                self.errors.iter_mut().for_each(|errors| errors.to_mut()[n] *= transform.derivative(*value));
                log_jacobian += transform.derivative(*value).ln();
                *value = transform.apply(*value);
            }
        }
        Ok((self, log_jacobian))
    }

    /// The time of each value: its own, or h, 2h, ... for h = `step`.
    pub fn times_or_steps(&self, step: f64) -> Cow<'_, [f64]> {
        match &self.times {
            Some(times) => Cow::Borrowed(times),
            None => (1..=self.values.len()).map(|n| n as f64 * step).collect(),
        }
    }

    /// The times to filter at, unless every period has the same equations. Error bars make each value's differ.
    #[doc(hidden)]
    pub fn own_times(&self, step: f64) -> Option<Cow<'_, [f64]>> {
        (self.times.is_some() || self.errors.is_some() || self.bands.is_some())
            .then(|| self.times_or_steps(step))
    }

    /// The first value that shares its time with an earlier one, and has no error bar to tell them apart.
    #[doc(hidden)]
    pub fn repeated_time(&self) -> Option<usize> {
        let times = self.times.as_deref()?;
        let is_exact = |&n: &usize| {
            !self.values[n].is_nan() && self.errors.as_ref().is_none_or(|errors| errors[n] == 0.0)
        };
        let exact = || (0..times.len()).filter(is_exact);
        exact().zip(exact().skip(1)).find(|&(m, n)| times[m] == times[n]).map(|(_, n)| n)
    }

    /// Checks that the columns fit the values.
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), Error> {
        let count = self.values.len();
        for (name, column) in [("times", &self.times), ("errors", &self.errors)] {
            let length = column.as_ref().map_or(count, |column| column.len());
            require!(length == count, "there are {length} {name} but {count} values");
        }
        for (n, (error, value)) in
            (1..).zip(self.errors.iter().flat_map(|x| x.iter()).zip(self.values.iter()))
        {
            require!(
                value.is_nan() || (*error >= 0.0 && error.is_finite()),
                "the error of value {n} is {error}, but a standard deviation must be finite and not negative"
            );
        }
        if let Some((names, of)) = &self.bands {
            require!(of.len() == count, "there are {} bands' labels but {count} values", of.len());
            require!(
                of.iter().all(|index| (0.0..names.len() as f64).contains(index)),
                "a value's band has no name"
            );
        }
        check_size("regressors", self.regressors.len(), MAX_REGRESSORS)?;
        for (k, (name, column)) in self.regressors.iter().enumerate() {
            require!(
                column.len() == count,
                "the regressor {name} has {} entries, but there are {count} values",
                column.len()
            );
            require!(!column.iter().any(|x| x.is_infinite()), "the regressor {name} has an infinite entry");
            require!(
                self.regressors[..k].iter().all(|other| other.0 != *name),
                "the regressor {name} is named twice"
            );
        }
        Ok(())
    }
}

/// What the regressors add to the mean of each value.
pub fn regression_terms(model: &Model, sample: &Sample<'_>) -> Result<Vec<f64>, Error> {
    let names: Vec<&str> = model.regressors().iter().map(|regressor| &*regressor.name).collect();
    require!(
        names.len() == sample.regressors.len(),
        "the model has {} regressors{}, but the series comes with {}",
        names.len(),
        if names.is_empty() { String::new() } else { format!(" ({})", names.join(", ")) },
        sample.regressors.len()
    );
    let mut terms = vec![0.0; sample.values.len()];
    for (regressor, (_, column)) in model.regressors().iter().zip(&sample.regressors) {
        sslcarma_linalg::dense::add_scaled(&mut terms, regressor.coefficient, column);
    }
    Ok(terms)
}
