"""Every kind of table in the two forms that Rust reads: the path of a file, or an Arrow stream."""

import datetime as dt
import os
from collections.abc import Mapping
from typing import Any, Protocol, TypeAlias, TypeGuard

import numpy as np
import pandas as pd

from . import _native
from ._arrays import doubles
from ._result import Data, FilePath
from ._zones import zone_name


class ArrowTable(Protocol):
    """Any table that speaks the Arrow PyCapsule interface, such as a polars or PyArrow one."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


DatedLike: TypeAlias = "FilePath | pd.DataFrame | ArrowTable"
CalendarLike: TypeAlias = "FilePath | pd.DataFrame | ArrowTable | Mapping[Any, str | dt.time | None]"


def is_arrow(table: object) -> TypeGuard[ArrowTable]:
    """Pandas objects speak the interface too, but only with PyArrow installed. A lone column is no table."""
    is_table = hasattr(table, "columns") or not hasattr(table, "__array__")
    return hasattr(table, "__arrow_c_stream__") and is_table and not isinstance(table, pd.DataFrame)


def as_table(table: Any, name: str = "the table", *, index: bool = True) -> str | bytes:
    """The levels of a frame's `index` become columns, unless they only number the rows or are columns already."""
    if isinstance(table, str | os.PathLike):
        return os.fsdecode(table)
    if is_arrow(table):
        return _native.arrow_bytes(table.__arrow_c_stream__())
    if not isinstance(table, pd.DataFrame):
        raise TypeError(f"{name} must be a file or a table, not {type(table).__name__}")
    columns = [(str(label), _column(column)) for label, column in table.items()]
    for level in reversed(range(table.index.nlevels if index else 0)):
        labels = table.index.get_level_values(level)
        if labels.name is not None and str(labels.name) not in dict(columns):
            columns.insert(0, (str(labels.name), _column(labels)))
        elif labels.name is None and not counts_rows(labels):
            columns.insert(0, ("timestamp" if is_temporal(labels) else "", _column(labels)))
    return _native.frame_bytes(columns)


def counts_rows(index: "pd.Index[Any]") -> bool:
    """Whether an index says nothing about the rows but their order."""
    is_integer = index.name is None and index.nlevels == 1 and index.dtype.kind in "iu"
    return is_integer and ((isinstance(index, pd.RangeIndex) and index.step == 1) or bool((np.diff(index) == 1).all()))


def is_temporal(index: "pd.Index[Any]") -> bool:
    return index.dtype.kind in "mM" or index.inferred_type in ("date", "datetime", "period")


def _column(values: Any) -> object:
    """Stamps, lengths of time and numbers stay as they are. Anything else is text."""
    if isinstance(values.dtype, pd.CategoricalDtype) or values.dtype == object:
        values = pd.Series(values.astype(object)).infer_objects()
    if isinstance(values.dtype, pd.PeriodDtype):
        values = pd.PeriodIndex(values).to_timestamp()
    if values.dtype.kind == "M":
        stamps = pd.DatetimeIndex(values)
        zone, instants = ("", stamps) if stamps.tz is None else (f', "{zone_name(stamps.tz)}"', stamps.tz_convert(None))
        return instants.to_numpy().view(np.int64), f"Timestamp({stamps.unit}{zone})"
    if values.dtype.kind == "m":
        lengths = pd.TimedeltaIndex(values)
        return lengths.to_numpy().view(np.int64), f"Duration({lengths.unit})"
    if values.dtype.kind == "i":
        return values.to_numpy(np.int64, na_value=np.iinfo(np.int64).min if values.hasnans else 0), "Int64"
    if values.dtype.kind == "f":
        return doubles(values)
    return [None if is_missing else str(value) for value, is_missing in zip(values, values.isna(), strict=True)]


def dated(table: Any, name: str) -> str | bytes | None:
    """The path or the contents of a table of dates, if there is one."""
    has_dates = isinstance(table, pd.DataFrame) and "date" in (str(column).lower() for column in table.columns)
    return None if table is None else as_table(table, name, index=not has_dates)


def calendar_settings(market: str | None, calendar: "CalendarLike | None") -> Data:
    if isinstance(calendar, Mapping):
        calendar = pd.DataFrame({"date": list(calendar), "close": list(calendar.values())})
    return {"market": market, "calendar": dated(calendar, "calendar")}
