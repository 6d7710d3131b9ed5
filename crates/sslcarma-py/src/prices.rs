//! From prices, in arrays or files, to a realized series.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rv_data::{Measured, PriceArrays, PriceFormat, RvOptions, Source, Zone};

use crate::convert::{Settings, Shown, Values, With, shown, slice};
use crate::error::{Result, as_keyword};
use crate::job;
use crate::series::{Table, calendar, table_format, to_parts};

#[pyfunction]
pub(crate) fn measure<'py>(
    py: Python<'py>,
    prices: Settings<'py>,
    settings: Settings<'py>,
) -> Result<(Bound<'py, PyDict>, Shown<'py>)> {
    let measured = read(py, &prices, &settings, |options| options)?;
    Ok((to_parts(py, &measured.series)?, shown(py, &measured.summary)?))
}

/// The series with its summary, and its jumps.
type Found<'py> = ((Bound<'py, PyDict>, Shown<'py>), Option<Shown<'py>>);

#[pyfunction]
pub(crate) fn jumps<'py>(
    py: Python<'py>,
    prices: Settings<'py>,
    settings: Settings<'py>,
) -> Result<Found<'py>> {
    let level: f64 = settings.require("level")?;
    let Measured { series, summary, jumps, .. } =
        read(py, &prices, &settings, |options| options.jumps(level))?;
    Ok(((to_parts(py, &series)?, shown(py, &summary)?), jumps.map(|jumps| shown(py, &jumps)).transpose()?))
}

/// Measures the prices with what is asked for `besides` the settings, and words the summary's warnings for Python.
pub(crate) fn read(
    py: Python<'_>,
    prices: &Settings<'_>,
    settings: &Settings<'_>,
    besides: impl FnOnce(RvOptions) -> RvOptions,
) -> Result<Measured> {
    let mut measured = read_any(py, prices, settings, besides(options(settings)?))?;
    measured.summary = measured.summary.spelled(as_keyword);
    Ok(measured)
}

/// `prices` holds either `tables`, or `times` and the columns that go with them.
fn read_any(
    py: Python<'_>,
    prices: &Settings<'_>,
    settings: &Settings<'_>,
    options: RvOptions,
) -> Result<Measured> {
    if let Some(tables) = prices.get::<Vec<Table<'_>>>("tables")? {
        let (format, sources): (_, Vec<Source>) =
            (format(settings)?, tables.into_iter().map(Into::into).collect());
        return job::owning(py, Some(1), move |_| Ok(options.read_files(&format, sources)?));
    }
    let (times, closes): (PyReadonlyArray1<'_, i64>, Values<'_>) =
        (prices.require("times")?, prices.require("close")?);
    let (opens, highs, lows) = (prices.get("open")?, prices.get("high")?, prices.get("low")?);
    let stamped = if prices.flag("utc")? { PriceArrays::utc } else { PriceArrays::naive };
    let arrays = stamped(times.as_slice()?, closes.as_slice()?)
        .zone(prices.parse::<Zone>("tz")?)
        .opens(slice(opens.as_ref())?)
        .highs(slice(highs.as_ref())?)
        .lows(slice(lows.as_ref())?);
    job::borrowing(py, Some(1), |_| Ok(options.read_arrays(&arrays)?))
}

fn options(settings: &Settings<'_>) -> Result<RvOptions> {
    Ok(RvOptions::new()
        .market(settings.parse::<rv_data::Market>("market")?)
        .calendar(calendar(settings)?)
        .actions(actions(settings)?)
        .session(settings.parse::<rv_data::Session>("session")?)
        .tz(settings.parse::<Zone>("tz")?)
        .input_tz(settings.parse::<Zone>("input_tz")?)
        .stamp(settings.parse::<rv_data::Stamp>("stamp")?)
        .bar(settings.parse::<rv_data::Span>("bar")?)
        .with(settings.parse("every")?, RvOptions::every)
        .with(settings.parse("window")?, RvOptions::window)
        .with(settings.parse("measure")?, RvOptions::measure)
        .bandwidth(settings.get::<usize>("bandwidth")?)
        .scales(settings.parse::<rv_data::Scales>("scales")?)
        .signature(settings.flag("signature")?)
        .with(settings.parse("grid")?, RvOptions::grid)
        .from(settings.parse::<jiff::civil::Date>("from_")?)
        .to(settings.parse::<jiff::civil::Date>("to")?)
        .complete_days(settings.flag("complete_days")?)
        .drop_suspect(settings.flag("drop_suspect")?)
        .drop_stale(settings.flag("drop_stale")?)
        .closing_auction(settings.flag("closing_auction")?)
        .adjust_rolls(settings.flag("adjust_rolls")?)
        .returns(settings.flag("returns")?))
}

/// The actions, or if the prices are those `of` one symbol among many, its own.
fn actions(settings: &Settings<'_>) -> Result<Option<rv_data::Actions>> {
    let all = settings.get::<Table<'_>>("actions")?.map(rv_data::Actions::read).transpose()?;
    let own = all.as_ref().zip(settings.get::<String>("of")?).map(|(all, symbol)| all.of_symbol(&symbol));
    Ok(own.or(all))
}

pub(crate) fn format(settings: &Settings<'_>) -> Result<PriceFormat> {
    Ok(PriceFormat::new()
        .table(table_format(settings)?)
        .symbol(settings.parse::<String>("symbol")?)
        .columns(settings.parse::<rv_data::Columns>("columns")?)
        .conditions(settings.parse::<String>("conditions")?)
        .exchanges(settings.parse::<String>("exchanges")?)
        .date_order(settings.parse::<rv_data::DateOrder>("date_order")?)
        .time_format(settings.parse::<rv_data::TimeFormat>("time_format")?)
        .date(settings.parse::<jiff::civil::Date>("date")?)
        .row_order(settings.parse::<rv_data::RowOrder>("row_order")?))
}
