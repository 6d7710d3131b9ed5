//! Values with their times, error bars and regressors.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use sslcarma_advice::words::quoted;
use sslcarma_advice::{Warning, WarningCode, message};

use super::columns::{self, Plan, Rows};
use super::layout::Layout;
use super::stamps::{self, Form, Written};
use super::stations::{Keys, Selection};
use super::time_columns::{Candidate, Rank, Source as TimeSource};
use super::timeline::{Arranger, Timeline, pick};
use super::{Clock, SeriesReader, names, place, sentinels};
use crate::prices::{StampReader, find_stamps};
use crate::table::{Head, Row, Table};
use crate::{DateOrder, Decimal, Error, Result, Source, cell};

/// The rows of a series file in time order. Every list has the length of `values`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Observations {
    /// The name of the column of values, or `value` if it has none.
    pub name: String,
    /// The values, with NaN for a missing one. Rows with an empty value are kept, as they may carry regressors.
    pub values: Vec<f64>,
    /// Each value's standard deviation. It is finite and not negative wherever the value is present.
    pub errors: Option<Vec<f64>>,
    /// Each regressor's name and numbers, with NaN for an empty cell.
    pub regressors: Vec<(String, Vec<f64>)>,
    /// The times, which never decrease and may repeat. Without them, the rows are consecutive steps.
    ///
    /// Stamps are counted on their wall clock. After it is put back, the time stands still until it has caught up.
    pub times: Option<Vec<f64>>,
    /// The true elapsed times, if the unit is less than a day and the clock changes within the file. They never
    /// decrease, and equal `times` at the first row.
    pub elapsed: Option<Vec<f64>>,
    /// What the times count, unless they are the file's own numbers.
    pub clock: Option<Clock>,
    /// The file's line of each row, counted from 1, or 0 for a slot that has no row.
    pub lines: Vec<u64>,
    /// How many NaN were put before the file's first row to reach back to slot 1.
    pub leading: usize,
    /// The number of slots in a period, if it was given, or the file has a `slot` column that comes round again.
    pub period: Option<usize>,
    /// What was inferred, and what may be wrong.
    pub warnings: Vec<Warning>,
}

/// The cells of each row besides its value and slot, in the file's order.
struct Beside<'a> {
    head: &'a Head,
    layout: &'a Layout,
    decimal: Decimal,
    time_columns: Vec<usize>,
    stamp_reader: Option<stamps::Reader>,
    /// Whether an unreadable time only means that the rows cannot be sorted.
    is_lenient: bool,
    /// Whether every row has had a time.
    is_timed: bool,
    stamps: Vec<Written>,
    numbers: Vec<f64>,
    prints: Vec<u64>,
    errors: Vec<f64>,
    regressors: Vec<Vec<f64>>,
    keys: Vec<Keys>,
}

impl Beside<'_> {
    /// Takes a row, unless it has neither a value nor a time.
    fn take(&mut self, row: Row<'_>) -> Result<bool> {
        let has_value = !cell::is_missing(row.cell(self.layout.value));
        if let Some(time) = self.layout.time.as_ref().filter(|_| self.is_timed) {
            if !has_value && self.time_columns.iter().all(|&column| cell::is_missing(row.cell(column))) {
                return Ok(false);
            }
            match self.take_time(row, time) {
                Err(_) if self.is_lenient => self.is_timed = false,
                outcome => outcome?,
            }
        }
        if let Some(column) = self.layout.errors {
            let error = columns::number(row.cell(column), self.decimal)?;
            if has_value && (error.is_nan() || error < 0.0) {
                let (text, column) = (quoted(row.cell(column)), self.head.describe(column));
                return Err(Error::data(message!(
                    "the error bar {text} in {column} is not a standard deviation, which is a number of at least 0; \
                     correct it, leave the value empty, or pass " {errors = "none"}
                )));
            }
            self.errors.push(error);
        }
        for (list, &column) in self.regressors.iter_mut().zip(&self.layout.regressors) {
            let text = row.cell(column);
            let truth =
                [b"false".as_slice(), b"true"].iter().position(|word| text.eq_ignore_ascii_case(word));
            list.push(truth.map_or_else(|| columns::number(text, self.decimal), |truth| Ok(truth as f64))?);
        }
        self.keys.iter_mut().for_each(|keys| keys.push(row));
        Ok(true)
    }

    fn take_time(&mut self, row: Row<'_>, time: &Candidate) -> Result<()> {
        let malformed = |what: &str| {
            let cells: Vec<&[u8]> = self.time_columns.iter().map(|&column| row.cell(column)).collect();
            let text = quoted(cells.join(&b' '));
            Error::data(message!("{text} is not {what}; correct it, or pass " {ignore_times}))
        };
        if let Some(reader) = &mut self.stamp_reader {
            let stamp =
                reader.read(row).ok_or_else(|| malformed("a date that exists, written like the others"))?;
            self.stamps.push(Written { offset: stamp.offset.or(time.is_named_utc.then_some(0)), ..stamp });
        } else {
            let number = cell::number(row.cell(self.time_columns[0]), self.decimal)
                .filter(|number| number.is_finite());
            self.numbers.push(number.ok_or_else(|| malformed("a time like the others"))?);
        }
        let mut hasher = DefaultHasher::new();
        let skipped = usize::from(columns::is_unnamed_index(self.head, 0));
        row.cells().take(row.width()).skip(skipped).for_each(|cell| cell.hash(&mut hasher));
        self.prints.push(hasher.finish());
        Ok(())
    }

    /// A number for each row's time, which is the same for the same time.
    fn moments(&self, rows: &Rows) -> Option<Vec<f64>> {
        if let Some((slots, days)) = rows.slots.as_ref().zip(rows.stamps.as_ref()) {
            let moment =
                |(&slot, day): (&usize, &i64)| (day / crate::time::DAY * (1 << 20) + slot as i64) as f64;
            return Some(slots.iter().zip(days).map(moment).collect());
        }
        let stamps = self.stamps.iter().map(|stamp| stamp.wall as f64);
        self.is_timed.then(|| stamps.chain(self.numbers.iter().copied()).collect())
    }
}

pub(super) fn read(source: &Source, reader: &SeriesReader) -> Result<Observations> {
    let mut table = Table::open(source, &reader.table)?;
    let mut head = Head::read(&mut table, &reader.table)?;
    names::settle(&mut head);
    let layout = Layout::find(&head, reader)?;
    let (mut rows, mut beside) = gather(&mut table, &head, &layout, reader)?;
    let mut warnings = [layout.warnings.clone(), std::mem::take(&mut rows.warnings)].concat();

    let moments = beside.moments(&rows);
    for keys in &beside.keys {
        warnings.extend(keys.check(&head, moments.as_deref())?);
    }
    let numbers =
        [(&layout.value, &rows.values)].into_iter().chain(layout.regressors.iter().zip(&beside.regressors));
    warnings.extend(
        numbers
            .filter_map(|(&column, numbers)| sentinels::check(&head.describe(column), numbers, &rows.lines)),
    );
    if let Some((time, moments)) = layout.time.as_ref().zip(moments)
        && is_one_field(time, &moments, reader)
    {
        beside.is_timed = false;
        let (columns, selector) = (time.describe(&head), names::selector(&head, time.columns()[0]));
        warnings.push(WarningCode::ColumnUnused.says(message!(
            "{columns} repeats too often to be the time, so the rows are taken as consecutive steps; if it is the \
             time, pass " {time_column = selector}
        )));
    }
    let timeline = arrange(&head, &rows, &beside, reader, &mut warnings)?;

    let name = |column: usize, unnamed: String| {
        Some(head.name(column).to_owned()).filter(|name| !name.is_empty()).unwrap_or(unnamed)
    };
    let order = &timeline.order;
    let regressor = |(&column, numbers): (&usize, &Vec<f64>)| {
        (name(column, (column + 1).to_string()), pick(numbers, order))
    };
    let found = Observations {
        name: name(layout.value, "value".to_owned()),
        values: pick(&rows.values, order),
        errors: layout.errors.map(|_| pick(&beside.errors, order)),
        regressors: layout.regressors.iter().zip(&beside.regressors).map(regressor).collect(),
        lines: pick(&rows.lines, order),
        times: timeline.times,
        elapsed: timeline.elapsed,
        clock: timeline.clock,
        leading: 0,
        period: reader.period,
        warnings,
    };
    if rows.slots.is_some() { in_slots(found, rows) } else { Ok(found) }
}

/// Reads the rows of the chosen station.
fn gather<'a>(
    table: &mut Table,
    head: &'a Head,
    layout: &'a Layout,
    reader: &SeriesReader,
) -> Result<(Rows, Beside<'a>)> {
    let time_columns = layout.time.as_ref().map(Candidate::columns).unwrap_or_default();
    let form = layout.time.as_ref().and_then(|time| match &time.source {
        TimeSource::Stamps(form) => Some(form),
        TimeSource::Numbers(_) => None,
    });
    let mut plan = Plan::of_values(layout.value);
    plan.slot = layout.slot;
    plan.others = layout.numeric();
    plan.stamp = match form {
        Some(Form::Full(stamp)) => Some(stamp.clone()),
        _ => layout
            .slot
            .and_then(|_| find_stamps(head, true))
            .filter(|stamp| !stamp.all_columns().contains(&layout.value)),
    };
    // A date that is parted at its spaces may start with a word.
    let mut keys = (time_columns.iter().copied())
        .chain(plan.stamp.iter().flat_map(|stamp| stamp.all_columns()))
        .chain(layout.slot);
    let has_digits = |&column: &usize| head.mostly(column, |text| text.iter().any(u8::is_ascii_digit));
    let is_key = |&column: &usize| column != layout.value && head.mostly(column, cell::is_value);
    let key = keys.find(has_digits).or((0..head.width).find(is_key));
    drop(keys);
    plan.key = key;

    let station = reader.station.as_deref();
    let keeps_all = station.is_some_and(|station| station == "all");
    let selection = match station.filter(|_| !keeps_all) {
        Some(station) => Selection::find(table, head, &layout.keys, station)?,
        None => Selection::default(),
    };
    let (decimal, order) = columns::settle(table, head, &plan, reader)?;
    let is_timed = layout.time.is_some() && order.is_ok();
    let order = if reader.ignore_times && layout.slot.is_none() {
        order.unwrap_or(DateOrder::DayFirst)
    } else {
        order?
    };
    let mut beside = Beside {
        head,
        layout,
        decimal,
        time_columns,
        stamp_reader: form.map(|form| stamps::Reader::new(form.clone(), order)),
        is_lenient: reader.ignore_times,
        is_timed,
        stamps: Vec::new(),
        numbers: Vec::new(),
        prints: Vec::new(),
        errors: Vec::new(),
        regressors: vec![Vec::new(); layout.regressors.len()],
        keys: Keys::watch(head, if keeps_all { &[] } else { &layout.keys }),
    };
    let days =
        plan.stamp.clone().filter(|_| layout.slot.is_some()).map(|stamp| StampReader::new(stamp, order));
    let mut taken = 0;
    let rows = Rows::gather(table, head, &plan, reader, decimal, days, &mut |row| {
        let is_taken = selection.admits(row) && beside.take(row)?;
        taken += usize::from(is_taken);
        Ok(is_taken)
    })?;
    // Blank lines count as rows only in a file that starts as a lone column.
    let has_more = !plan.others.is_empty() || plan.key.is_some() || !beside.keys.is_empty();
    if taken != rows.values.len() && (has_more || layout.time.is_some()) {
        return Err(Error::data(
            "the rows at the top have one cell each, and blank lines follow; remove those lines",
        ));
    }
    Ok((rows, beside))
}

/// Whether a column such as `year` or `hour` is only one field of the time, as its repeats show.
fn is_one_field(time: &Candidate, moments: &[f64], reader: &SeriesReader) -> bool {
    let distinct = || moments.iter().map(|moment| moment.to_bits()).collect::<HashSet<_>>().len();
    time.rank == Rank::Count && reader.time_column.is_none() && 3 * distinct() <= 2 * moments.len()
}

fn arrange(
    head: &Head,
    rows: &Rows,
    beside: &Beside<'_>,
    reader: &SeriesReader,
    warnings: &mut Vec<Warning>,
) -> Result<Timeline> {
    let Some(time) = beside.layout.time.as_ref().filter(|_| beside.is_timed) else {
        warnings.extend(without_times(beside.layout, reader)?);
        return Ok(Timeline { order: (0..rows.values.len()).collect(), ..Timeline::default() });
    };
    let columns = time.describe(head);
    let is_evident = time.rank == Rank::Time || reader.ignore_times;
    if beside.stamp_reader.is_none() && !is_evident {
        let message = message!(
            "took {columns} as the times; to take the rows as consecutive steps, pass " {ignore_times}
        );
        warnings.push(WarningCode::TimesInferred.says(message));
    }
    let arranger = Arranger {
        reader,
        columns,
        lines: &rows.lines,
        values: &rows.values,
        prints: &beside.prints,
        warnings,
    };
    match &beside.stamp_reader {
        Some(stamps) => arranger.by_stamps(&beside.stamps, &stamps.zone_names),
        None => arranger.by_numbers(&beside.numbers),
    }
}

/// What becomes of the options on time when the rows have none.
fn without_times(layout: &Layout, reader: &SeriesReader) -> Result<Option<Warning>> {
    let placing = match layout.slot {
        Some(_) => "the `slot` column places the rows",
        None => "the file has no times, so its rows are taken as consecutive from slot 1",
    };
    let message = match reader {
        SeriesReader { ignore_times: true, .. } if layout.time.is_some() => {
            message!("the times cannot all be read in one way, so the rows keep the file's order; check " {date_order})
        }
        SeriesReader { ignore_times: true, .. } => return Ok(None),
        SeriesReader { origin: Some(_), .. } => {
            return Err(Error::options(
                message!("" {origin} " needs times, but {placing}; name them with " {time_column}),
            ));
        }
        SeriesReader { clock: Some(_), .. } => {
            message!(
                "the model has a clock, but {placing}; the phase may be wrong unless you name times with " {time_column}
            )
        }
        SeriesReader { tz: Some(_), .. } => message!("{placing}, and " {tz} " has no effect"),
        _ => return Ok(None),
    };
    Ok(Some(WarningCode::ClockUnused.says(message)))
}

/// Spreads rows that are in the file's order over their slots.
fn in_slots(mut found: Observations, rows: Rows) -> Result<Observations> {
    fn spread<T: Copy>(column: &mut Vec<T>, indices: &[usize], length: usize, absent: T) {
        let placed = std::mem::replace(column, vec![absent; length]);
        indices.iter().zip(placed).for_each(|(&index, entry)| column[index] = entry);
    }
    let indices = place::indices(&rows, found.period)?;
    let series = place::series(rows, found.period)?;
    let length = series.values.len();
    for column in found.errors.iter_mut().chain(found.regressors.iter_mut().map(|regressor| &mut regressor.1))
    {
        spread(column, &indices, length, f64::NAN);
    }
    spread(&mut found.lines, &indices, length, 0);
    found.warnings.extend(series.typed_warnings);
    Ok(Observations { values: series.values, leading: series.leading, period: series.period, ..found })
}
