//! A series with its clock: where the reader's stamps meet a model's time.

use carma_statespace::{Model, StoredColumns};
use ls_estimation::{Placement, Sample, Warning};
use timed_table::{Clock, ColumnNames, Observations, SeriesReader};

/// Values to fit or filter, with the name and the clock that their file gave them.
#[derive(Debug, Clone)]
pub struct Series<'a> {
    pub(crate) name: String,
    pub(crate) columns: StoredColumns,
    /// With a clock of stamps, its times count steps.
    pub(crate) sample: Sample<'a>,
    pub(crate) clock: Option<Clock>,
    /// The true time of each row, if the wall clock changes.
    pub(crate) elapsed: Option<Vec<f64>>,
    /// The missing values before the file's first row, which reach back to slot 1.
    pub(crate) leading: usize,
}

impl<'a> From<Sample<'a>> for Series<'a> {
    fn from(sample: Sample<'a>) -> Self {
        Self {
            name: "value".into(),
            columns: StoredColumns::default(),
            sample,
            clock: None,
            elapsed: None,
            leading: 0,
        }
    }
}

impl From<Observations> for Series<'_> {
    fn from(read: Observations) -> Self {
        let mut sample = Sample::new(read.values);
        sample.times = read.times.map(Into::into);
        sample.errors = read.errors.map(Into::into);
        sample.regressors = read.regressors.into_iter().map(|(name, column)| (name, column.into())).collect();
        sample.period = read.period;
        sample = read.bands.into_iter().fold(sample, Sample::with_bands);
        sample.natural_periods = read.clock.iter().flat_map(Clock::natural_periods).collect();
        let (mut columns, ColumnNames { value, time, errors, bands, missing, .. }) =
            (StoredColumns::default(), read.names);
        (columns.value, columns.time, columns.errors, columns.bands, columns.missing) =
            (value, time, errors, bands, missing);
        Self {
            name: read.name,
            columns,
            sample,
            clock: read.clock,
            elapsed: read.elapsed,
            leading: read.leading,
        }
    }
}

impl Series<'_> {
    /// A reader that places a file's rows on the model's clock and in its slots, and takes the columns that it was fitted to.
    ///
    /// # Errors
    /// If the model's clock is damaged.
    pub fn reader_for(model: &Model) -> Result<SeriesReader, timed_table::Error> {
        let names: Vec<String> = model.regressors().iter().map(|regressor| regressor.name.clone()).collect();
        let (mut columns, StoredColumns { value, time, errors, bands, missing, .. }) =
            (ColumnNames::default(), model.columns().clone());
        (columns.value, columns.time, columns.errors, columns.bands, columns.missing) =
            (value, time, errors, bands, missing);
        let mut reader = SeriesReader::new().regressors(&names).like(columns);
        if model.clock().is_none() {
            // Its unit of time is that of the file's own numbers.
            reader = reader.keep_numbers();
        }
        if model.slots() > 1 && model.harmonics().is_none() {
            reader = reader.period(model.slots());
        }
        Ok(clock_of(model)?.into_iter().fold(reader, SeriesReader::clock))
    }

    pub(crate) fn is_dated(&self) -> bool {
        self.clock.as_ref().is_some_and(Clock::is_dated)
    }

    /// Puts the times in the unit of a model with this `step` and so many `slots`, and returns how they are to be used.
    pub(crate) fn place(
        &mut self,
        asked: Placement,
        step: f64,
        slots: f64,
        notes: &mut Vec<Warning>,
    ) -> Placement {
        if asked == Placement::Regular || self.sample.times.is_none() {
            self.clock = None;
        }
        if self.clock.is_none() {
            return asked;
        }
        notes.extend(self.skip_repeated_hour());
        let scale = if self.is_dated() { step } else { 1.0 };
        if let Some(places) = self.sessions(slots) {
            (self.sample.times, self.clock) = (Some(places.into()), None);
            notes.push(Warning::Sessions { slots: slots as usize });
        }
        self.sample.times.iter_mut().flat_map(|times| times.to_mut()).for_each(|time| *time *= scale);
        Placement::Irregular
    }

    /// Where the clock goes back, an hour's slots are already taken. Its second pass is taken as missing.
    fn skip_repeated_hour(&mut self) -> Option<Warning> {
        let (times, elapsed) = (self.sample.times.as_deref()?, self.elapsed.as_deref()?);
        let mut count = 0;
        for n in (1..times.len()).filter(|&n| times[n] == times[n - 1] && elapsed[n] != elapsed[n - 1]) {
            count += usize::from(!std::mem::replace(&mut self.sample.values.to_mut()[n], f64::NAN).is_nan());
        }
        (count > 0).then_some(Warning::RepeatedHour { count })
    }

    /// The times in steps, if the stamps keep to `slots` times of each day or week, as trading hours and working days do.
    /// Those are then the slots of a period, and the time between sessions does not count.
    pub(crate) fn sessions(&self, slots: f64) -> Option<Vec<f64>> {
        let times = self.sample.times.as_deref().filter(|_| slots > 1.0 && self.sample.bands.is_none())?;
        let in_sessions = |&cycle: &f64| {
            let phase = |time: &f64| (time - times[0]).rem_euclid(cycle);
            let mut phases: Vec<f64> = times.iter().map(phase).collect();
            phases.sort_by(f64::total_cmp);
            phases.dedup();
            let (mut session, mut last) = (-1.0, f64::NAN);
            let place = |time: &f64| {
                let number = (time - times[0]).div_euclid(cycle);
                session += f64::from(std::mem::replace(&mut last, number) != number);
                session * slots + phases.partition_point(|&other| other <= phase(time)) as f64
            };
            (slots < cycle && phases.len() as f64 == slots && times.len() > phases.len())
                .then(|| times.iter().map(place).collect())
        };
        self.sample.natural_periods.iter().find_map(in_sessions)
    }
}

/// What the times of a model count, if it was fitted to a file that said so.
///
/// # Errors
/// If the stored clock is damaged.
pub fn clock_of(model: &Model) -> Result<Option<Clock>, timed_table::Error> {
    model
        .clock()
        .map(|clock| Clock::from_parts(&clock.origin, clock.unit.as_deref(), clock.zone.as_deref()))
        .transpose()
}
