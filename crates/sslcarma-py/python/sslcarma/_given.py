"""What `fit` and `filter` take: arrays, which are used in place, or tables, which the series reader places."""

import datetime as dt
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, doubles, marks, names, optional_doubles
from ._result import Data, FilePath, warn
from ._series import RealizedSeries, TableOptions
from ._tables import ArrowTable, as_table, counts_rows, is_arrow, is_temporal
from ._values import ValuesLike, placed
from ._zones import as_index, zone_name

SeriesLike: TypeAlias = ValuesLike | ArrowTable | FilePath
Regressors: TypeAlias = str | Sequence[str] | Mapping[str, ArrayLike] | pd.DataFrame


class SeriesOptions(TableOptions, total=False):
    """How to read a series. Each is a flag of `sslcarma fit` and `sslcarma filter`."""

    errors: ArrayLike | str | None
    """The standard deviation of each value: an array, the name of a column, or "none"."""
    regressors: Regressors | None
    """Columns that enter the mean: their names, or a frame or mapping of them. Rows without a value hold the future."""
    missing: str | float | Sequence[str | float] | None
    """Further marks of a missing value, such as -99999."""
    column: str | int | None
    time_column: str | int | None
    station: str | None
    bands: str | int | None
    tz: dt.tzinfo | str | None
    origin: str | float | dt.date | None
    regular: bool
    irregular: bool


@dataclass(frozen=True)
class Given:
    values: Array | _native.Observations
    times: Array | None
    settings: Data
    index: "pd.Index[Any] | None" = None
    """The labels of the rows, if they came from pandas."""
    notes: list[str] = field(default_factory=list)


def reading(options: SeriesOptions, period: float | str | None) -> Data:
    """The options that name columns or say how to read them, as the reader takes them."""
    if unknown := sorted(options.keys() - SeriesOptions.__optional_keys__):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
    slots = (
        int(period) if period is not None and not isinstance(period, str) and period > 1 and period % 1 == 0 else None
    )
    settings: Data = {**options, "period": slots, "tz": zone_name(options.get("tz"))}
    settings["missing"] = marks(options.get("missing"))
    if (regressors := options.get("regressors")) is not None and not isinstance(regressors, Mapping | pd.DataFrame):
        settings["regressors"] = names(regressors)
    return settings


def as_keyed_table(values: SeriesLike) -> str | bytes:
    """One of many series, as the table that the reader takes."""
    if isinstance(values, RealizedSeries):
        return as_table(values.frame, index=False)
    if isinstance(values, str | os.PathLike | pd.DataFrame) or is_arrow(values):
        return as_table(values)
    index = values.index if isinstance(values, pd.Series) else None
    return as_table(pd.DataFrame({"value": doubles(cast("ArrayLike", values))}, index))


def given(
    values: SeriesLike,
    times: ArrayLike | None,
    options: SeriesOptions,
    period: float | str | None = None,
    model: _native.Model | None = None,
) -> Given:
    """`period` is what a slot column must fit. With a `model`, stamps go on its clock and its regressors are taken."""
    settings = reading(options, period)
    errors, regressors = options.get("errors"), options.get("regressors")
    arrays: dict[str, Array] = {}
    if isinstance(regressors, Mapping | pd.DataFrame):
        arrays = {str(name): _beside(values, column, f"the regressor {name}") for name, column in regressors.items()}
        settings["regressors"] = list(arrays)
    error_array = None if errors is None or isinstance(errors, str) else _beside(values, errors, "errors")

    if isinstance(values, str | os.PathLike) or is_arrow(values):
        if times is not None or arrays or error_array is not None:
            raise TypeError("with a file or an Arrow table, name its columns of times, errors and regressors")
        return _read(as_table(values), settings, model)
    if times is not None and is_temporal(stamps := as_index(times)):
        column = (
            values if isinstance(values, pd.DataFrame | pd.Series) else pd.Series(doubles(cast("ArrayLike", values)))
        )
        values, times = column.set_axis(stamps), None
    is_labelled = isinstance(values, pd.Series) and times is None and not counts_rows(values.index)
    if isinstance(values, pd.DataFrame) or is_labelled or settings["missing"]:
        frame = values if isinstance(values, pd.DataFrame) else _as_frame(values)
        if not isinstance(values, pd.DataFrame):
            settings["column"] = frame.columns[0]
        if error_array is not None:
            arrays["error"], settings["errors"] = error_array, "error"
        if times is not None:
            arrays["time"], settings["time_column"], settings["irregular"] = doubles(times, "times"), "time", True
        return _from_frame(frame.assign(**arrays), settings, model)

    if (regressors is not None and not arrays) or (isinstance(errors, str) and errors != "none"):
        raise TypeError("only a frame or a file has named columns; give errors and regressors as arrays")
    if ignored := [
        name for name in ("tz", "origin", "time_column", "station", "bands") if settings.get(name) is not None
    ]:
        raise TypeError(f"{ignored[0]} needs a frame, a file, or a series indexed by time")
    if model is not None and set(model.regressors()) == set(arrays):
        arrays = {name: arrays[name] for name in model.regressors()}
    plain = placed(cast("ValuesLike", values), settings["period"])
    settings |= {"error_array": error_array, "regressor_arrays": list(arrays.items()), "stated_period": plain.period}
    return Given(plain.array, optional_doubles(times, "times"), settings, plain.index)


def _beside(values: SeriesLike, column: Any, name: str) -> Array:
    """A column that goes with the values, row by row."""
    both_labelled = isinstance(column, pd.Series) and isinstance(values, pd.Series | pd.DataFrame)
    if both_labelled and not column.index.equals(getattr(values, "index", None)):
        raise ValueError(f"{name} and the values have different indexes; join them first, with NaN for future values")
    return doubles(column, name)


def _as_frame(values: Any) -> pd.DataFrame:
    """A series keeps its name, unless that has another use."""
    if isinstance(values, RealizedSeries):
        raise TypeError("a realized series has NaN for its missing values, and takes no other marks")
    column = values if isinstance(values, pd.Series) else pd.Series(doubles(values))
    others = ("time", "timestamp", "error", "slot", *column.index.names)
    is_usable = isinstance(column.name, str) and not column.name.isdigit() and column.name not in ("", *others)
    return column.to_frame(column.name if is_usable else "value")


def is_evenly_dated(values: SeriesLike) -> bool:
    """Whether an index of stamps has one spacing, on a clock that never changes."""
    if not isinstance(values, pd.Series) or not isinstance(values.index, pd.DatetimeIndex) or values.index.tz:
        return False
    gaps = np.diff(values.index.to_numpy())
    return len(gaps) > 0 and bool(gaps[0] > np.timedelta64(0, "s") and (gaps == gaps[0]).all())


def _from_frame(frame: pd.DataFrame, settings: Data, model: _native.Model | None) -> Given:
    labels = {str(name).lower() for name in frame.columns}
    if is_temporal(frame.index) and "slot" not in labels and settings.get("time_column") is None:
        settings["time_column"] = "timestamp" if frame.index.name is None else str(frame.index.name)
    try:
        read = _read(as_table(frame, index="slot" not in labels), settings, model)
    except ValueError as error:
        if labels & {"slot", "value", "rv"} or settings.get("column") is not None or "close" not in labels:
            raise
        raise TypeError(f"{error}; or pass one column, or a frame with a slot column") from None
    assert isinstance(read.values, _native.Observations)
    # The header is line 1.
    rows = read.values.lines().astype(np.int64) - 2
    index = frame.index[rows] if ((rows >= 0) & (rows < len(frame))).all() else pd.RangeIndex(len(rows))
    if np.array_equal(rows, np.arange(len(frame))):
        index = frame.index
    return Given(read.values, None, settings, index, read.notes)


def _read(table: bytes | str, settings: Data, model: _native.Model | None) -> Given:
    read = _native.Observations(table, settings, None if model is None else model.file())
    messages = read.messages()
    warn(message for message, is_note in messages if not is_note)
    return Given(read, None, settings, None, [message for message, _ in messages])
