"""A realized measure, day by day and slot by slot."""

import datetime as dt
import os
from collections.abc import Iterable
from functools import cached_property
from typing import Any, Literal, Self, TypeAlias, TypedDict, Unpack

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, doubles, iso_dates, marks
from ._result import Data, FilePath, Shown, Summarized, warn, write
from ._tables import ArrowTable, as_table, is_arrow
from ._zones import SECOND, instants, wall_times, zone_name

COLUMNS = (
    "rv",
    "return",
    "overnight",
    "range",
    "realized_range",
    "last_range",
    "break",
    "night_included",
    "variance_power",
    "last_price",
)
DAY_SECONDS = 86_400


class TableOptions(TypedDict, total=False):
    """How a file is written. Whatever is left out is worked out from the file."""

    date_order: Literal["dmy", "mdy", "ymd"] | None
    delimiter: str | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None
    sheet: str | int | None
    skip_rows: int | None
    header_rows: int | None


class RealizedSeries(Summarized):
    """A table of days by slots, with NaN for a missing slot. `sslcarma.rv` makes one from prices.

    To make one from your own numbers, give a row of `values` for each of `dates`, or use `from_pandas` or `read`.
    """

    tz: str | None
    """The market's zone, if it is known."""
    account: Data | None
    """What was read, inferred and dropped, if the series came from prices."""

    def __init__(self, values: ArrayLike, dates: Iterable[Any]) -> None:
        table, days = np.asanyarray(values), iso_dates(dates, "dates")
        if table.ndim != 2 or len(table) != len(days):
            raise ValueError(f"values must have a row of slots for each of {len(days)} dates, not shape {table.shape}")
        parts = {"dates": days, "slots": table.shape[1], "rv": doubles(table.ravel())}
        _native.series_csv(parts)  # refuses what is no series
        self._set(parts, None, None)

    def _set(self, parts: Data, tz: str | None, account: Shown | None) -> Self:
        self._parts, self.tz, self.account = parts, tz, account[0] if account else None
        dates, missing = parts["dates"], np.isnan(parts["rv"]).sum()
        span = f", {dates[0]} to {dates[-1]}" if dates else ""
        own = f"{len(dates)} days of {parts['slots']} slots{span}; {missing} missing"
        self._text = account[1] if account else own
        return self

    @classmethod
    def _of(cls, parts: Data, tz: str | None, account: Shown | None = None) -> Self:
        return cls.__new__(cls)._set(parts, tz, account)

    @classmethod
    def read(
        cls,
        path: FilePath,
        *,
        column: str | int | None = None,
        period: int | None = None,
        missing: str | float | Iterable[str | float] | None = None,
        tz: dt.tzinfo | str | None = None,
        **options: Unpack[TableOptions],
    ) -> Self:
        """Reads a file with the columns `date,slot,rv`. A file names no zone, so `tz` gives the index one.

        `missing` lists further marks of a missing value.

        `date_order`, `delimiter`, `decimal`, `encoding`, `sheet`, `skip_rows` and `header_rows` are as in `rv`.
        """
        if unknown := sorted(options.keys() - TableOptions.__optional_keys__):
            raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
        settings = {"column": column, "period": period, "missing": marks(missing), **options}
        return cls._of(_read(os.fspath(path), settings), zone_name(tz))

    @classmethod
    def from_pandas(
        cls,
        data: "pd.DataFrame | pd.Series[float]",
        *,
        stamp: Literal["start", "end"] = "end",
        period: int | None = None,
    ) -> Self:
        """Takes a frame with the columns `date`, `slot` and `rv`, or values indexed by time.

        With only an index, each time of day that occurs is a slot, and `stamp` says which end of it the time marks.
        `period` is the slots in a day, for a frame whose rows do not reach the last.
        """
        frame = data.to_frame("rv") if isinstance(data, pd.Series) else data
        tz = zone_name(frame.index.tz) if isinstance(frame.index, pd.DatetimeIndex) else None
        if "slot" in frame.index.names:
            frame = frame.reset_index()
        columns = {str(name).lower() for name in frame.columns}
        if "slot" not in columns and (isinstance(frame.index, pd.DatetimeIndex) or "date" not in columns):
            frame = _slotted(frame, stamp)
        table = as_table(frame, index=str(frame.index.name).lower() == "date" and "date" not in frame)
        return cls._of(_read(table, {"period": period}), tz)

    @property
    def values(self) -> Array:
        """All values, day after day. `values.reshape(-1, slots)` is the table."""
        values: Array = self._parts["rv"].view()
        values.flags.writeable = False
        return values

    @property
    def slots(self) -> int:
        """The slots in a day."""
        return int(self._parts["slots"])

    @property
    def dates(self) -> pd.DatetimeIndex:
        """The trading dates."""
        return pd.DatetimeIndex(self._parts["dates"], name="date")

    @property
    def warnings(self) -> list[str]:
        """What may make the series wrong, each with its remedy."""
        return list(self.account["warnings"]) if self.account else []

    @cached_property
    def frame(self) -> pd.DataFrame:
        """The columns of `sslcarma rv`, indexed by each slot's end in the market's zone if the hours are known."""
        days, times = len(self.dates), self._parts.get("times")
        dates = self.dates.repeat(self.slots)
        columns: Data = {"date": dates, "slot": np.tile(np.arange(1, self.slots + 1), days)}
        index = None
        if times:
            columns["start"] = [_clock(start % DAY_SECONDS) for start, _ in times] * days
            columns["end"] = [_clock((end - 1) % DAY_SECONDS + 1) for _, end in times] * days
            ends = pd.to_timedelta(np.tile([end for _, end in times], days), unit="s")
            index = instants(dates + ends, self.tz).rename("time")
        columns |= {name: self._parts[name] for name in COLUMNS if self._parts.get(name) is not None}
        return pd.DataFrame(columns, index=index)

    def save(self, path: FilePath) -> None:
        """Writes the series file that `sslcarma rv` writes."""
        write(path, _native.series_csv(self._parts))

    def __getstate__(self) -> Data:
        return {key: value for key, value in vars(self).items() if key != "frame"}

    def _repr_html_(self) -> str:
        return super()._repr_html_() + self.frame.to_html(max_rows=10, float_format="{:.4e}".format)


SeriesLike: TypeAlias = "RealizedSeries | pd.DataFrame | pd.Series[float] | ArrowTable | FilePath"


def realized(series: SeriesLike, period: int | None = None) -> RealizedSeries:
    if isinstance(series, RealizedSeries):
        return series
    if isinstance(series, pd.DataFrame | pd.Series):
        return RealizedSeries.from_pandas(series, period=period)
    if isinstance(series, str | os.PathLike):
        return RealizedSeries.read(series, period=period)
    if is_arrow(series):
        return RealizedSeries._of(_read(as_table(series), {"period": period}), None)
    raise TypeError(f"a {type(series).__name__} has no dates; use RealizedSeries(values, dates) or sslcarma.rv(prices)")


def within(series: RealizedSeries, calendar: Data) -> RealizedSeries:
    """The series without the holidays of a calendar, and the slots after its early closes."""
    if all(value is None for value in calendar.values()):
        return series
    kept, warnings = _native.series_within(series._parts, calendar)
    warn(warnings)
    return RealizedSeries._of(kept, series.tz)


def parts(series: RealizedSeries, ignore_returns: bool) -> Data:
    return series._parts | dict.fromkeys(set(COLUMNS) - {"rv", "variance_power"}) if ignore_returns else series._parts


def _read(table: Any, settings: Data) -> Data:
    found, warnings = _native.read_realized(table, settings)
    warn(warnings)
    return found


def _clock(second: int) -> str:
    return f"{second // 3600:02}:{second // 60 % 60:02}" + (f":{second % 60:02}" if second % 60 else "")


def _slotted(frame: pd.DataFrame, stamp: str) -> pd.DataFrame:
    """Adds the columns that place each row, from the index."""
    if not isinstance(frame.index, pd.DatetimeIndex) or frame.index.hasnans:
        raise ValueError("a realized series needs the columns date, slot and rv, or a DatetimeIndex without NaT")
    if stamp not in ("start", "end"):
        raise ValueError(f'stamp is {stamp!r}; give "start" or "end"')
    wall = wall_times(frame.index) if stamp == "end" else frame.index.tz_localize(None)
    dates = wall.normalize()
    if (wall == dates).all():
        return frame.assign(date=dates, slot=1)
    if stamp == "end":
        dates = (wall - SECOND).normalize()
    marks, slots = np.unique((wall - dates).total_seconds().astype(int), return_inverse=True)
    placed = frame.assign(date=dates, slot=slots + 1)
    if len(marks) < 2:
        return placed
    length = np.diff(marks).min()
    starts = marks - length if stamp == "end" else marks
    start, end = (np.array([_clock(second) for second in edge]) for edge in (starts, starts + length))
    fits = starts[0] >= 0 and starts[-1] + length <= DAY_SECONDS
    return placed.assign(start=start[slots], end=end[slots]) if fits else placed
