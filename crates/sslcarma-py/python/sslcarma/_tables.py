"""Tables that are not pandas objects, and short lists of dates, in the forms that Rust reads."""

import datetime as dt
import os
from collections.abc import Mapping
from typing import Any, Protocol, TypeAlias, TypeGuard

import pandas as pd

from . import _native
from ._arrays import as_csv
from ._result import Data, FilePath


class ArrowTable(Protocol):
    """Any table that speaks the Arrow PyCapsule interface, such as a polars or PyArrow one."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


DatedLike: TypeAlias = "FilePath | pd.DataFrame | ArrowTable"
CalendarLike: TypeAlias = "FilePath | pd.DataFrame | ArrowTable | Mapping[Any, str | dt.time | None]"


def is_arrow(table: object) -> TypeGuard[ArrowTable]:
    """Pandas objects speak the interface too, but only with PyArrow installed. A lone column is no table."""
    is_table = hasattr(table, "columns") or not hasattr(table, "__array__")
    return hasattr(table, "__arrow_c_stream__") and is_table and not isinstance(table, pd.DataFrame)


def as_arrow(table: ArrowTable) -> bytes:
    return _native.arrow_bytes(table.__arrow_c_stream__())


def dated(table: Any, name: str) -> str | bytes | None:
    """The path or the contents of a table of dates, if there is one."""
    if table is None:
        return None
    if isinstance(table, str | os.PathLike):
        return str(os.fspath(table))
    if isinstance(table, pd.DataFrame):
        has_dates = "date" in (str(column).lower() for column in table.columns)
        return as_csv(table, index=not has_dates and not pd.api.types.is_integer_dtype(table.index))
    if is_arrow(table):
        return as_arrow(table)
    raise TypeError(f"{name} must be a file or a table, not {type(table).__name__}")


def calendar_settings(market: str | None, calendar: "CalendarLike | None") -> Data:
    if isinstance(calendar, Mapping):
        calendar = pd.DataFrame({"date": list(calendar), "close": list(calendar.values())})
    return {"market": market, "calendar": dated(calendar, "calendar")}
