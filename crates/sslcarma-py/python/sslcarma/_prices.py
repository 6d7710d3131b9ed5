"""From prices to a realized measure."""

import datetime as dt
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, Unpack, overload

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import doubles
from ._parallel import Executor
from ._result import Data, FilePath, Shown, warn
from ._series import RealizedSeries, TableOptions
from ._symbols import BySymbol, each, keyed, reported, tables_of
from ._tables import ArrowTable, CalendarLike, DatedLike, as_table, calendar_settings, dated, is_arrow
from ._zones import as_index, zone_name

PricesLike: TypeAlias = "pd.DataFrame | pd.Series[float] | ArrowTable | ArrayLike | FilePath | Sequence[FilePath]"

BAR = ("open", "high", "low", "close")
HARMLESS = ("volume", "size", "amount", "vwap", "count", "trades", "adj close", "dividends", "stock splits")


class _FormatOptions(TableOptions, total=False):
    symbol: str | None
    columns: str | Mapping[str, str | int | None] | None
    conditions: str | Sequence[str | int] | None
    exchanges: str | Sequence[str | int] | None
    time_format: str | None
    date: str | dt.date | None
    row_order: Literal["oldest-first", "newest-first"] | None


class PriceOptions(_FormatOptions, total=False):
    """The flags of `sslcarma rv`, as keyword arguments. Whatever is left out is inferred from the prices.

    `every` is `"5m"` and `window` is `"30m"` where the bars and the hours allow. `from_` stands for `--from`.
    `calendar` is a file or table with the columns `date,close`, or a mapping from dates to closes. None is a holiday.
    `actions` is a file or table with the columns `date,split,dividend`.
    """

    market: str | None
    calendar: "CalendarLike | None"
    actions: "DatedLike | None"
    session: str | None
    tz: str | dt.tzinfo | None
    input_tz: str | dt.tzinfo | None
    stamp: Literal["start", "end"] | None
    bar: str | dt.timedelta | None
    every: str | dt.timedelta
    window: str | dt.timedelta
    measure: Literal["rv", "vol", "bipower", "medrv", "rs-down", "rs-up", "quarticity", "robust", "kernel", "two-scale"]
    bandwidth: int | None
    scales: str | int | tuple[int, int] | None
    grid: Literal["clock", "sequence"]
    from_: str | dt.date | None
    to: str | dt.date | None
    complete_days: bool
    drop_suspect: bool
    drop_stale: bool
    closing_auction: bool
    adjust_rolls: bool


class _RvOptions(PriceOptions, total=False):
    times: ArrayLike | None
    returns: bool
    signature: bool
    executor: Executor | None
    threads: int | None


@overload
def rv(prices: Mapping[str, PricesLike], **options: Unpack[_RvOptions]) -> BySymbol[RealizedSeries]: ...
@overload
def rv(prices: PricesLike, *, by: str | int, **options: Unpack[_RvOptions]) -> BySymbol[RealizedSeries]: ...
@overload
def rv(prices: PricesLike, *, by: None = None, **options: Unpack[_RvOptions]) -> RealizedSeries: ...
def rv(
    prices: "PricesLike | Mapping[str, PricesLike]",
    *,
    times: ArrayLike | None = None,
    returns: bool = False,
    signature: bool = False,
    by: str | int | None = None,
    executor: Executor | None = None,
    threads: int | None = None,
    **options: Unpack[PriceOptions],
) -> RealizedSeries | BySymbol[RealizedSeries]:
    """The realized variance of each slot of each trading day.

    Args:
        prices: A frame of bars or ticks from pandas, polars or any other Arrow table; a series of closes indexed by
            time; an array of closes with `times`; or one or more files of one instrument. The zone of the times is
            the market's, unless it is UTC or `tz` or `market` says otherwise.
        times: The stamps of an array of closes.
        returns: Adds the returns and ranges that forecasters use.
        signature: Adds the signature plot to the summary and to `account`, as `sslcarma inspect` shows it.
        by: Measures every symbol: of this column, of each file ("file"), or of each column of a wide table. A mapping
            from symbols to prices needs none. A symbol that fails gives a warning, and the others go on.
        executor: A `concurrent.futures` executor or a Dask client, which gets one task for each symbol.
        threads: For many symbols without an executor. By default one for each core.
        options: See `PriceOptions`.

    Raises:
        ValueError: If the prices can be read in more than one way, or the options do not suit them.
        OSError: If a file cannot be read.
    """
    if is_many(prices, by, times, executor):
        return reported(
            measured_symbols(prices, by, {"returns": returns, "signature": signature}, options, executor, threads)
        )
    source, settings = prepare(prices, times, options)
    return measured(*_native.measure(source, settings | {"returns": returns, "signature": signature}))


def is_many(prices: object, by: object, times: object, executor: object) -> bool:
    many = by is not None or isinstance(prices, Mapping)
    if many and times is not None:
        raise TypeError("times go with one array of closes, not with many symbols")
    if not many and executor is not None:
        raise TypeError("an executor shares out symbols; pass by=, or a mapping")
    return many


def measured(parts: Data, account: Shown, label: str = "") -> RealizedSeries:
    zone = account[0]["zone"]["value"]
    warn(label + warning for warning in account[0]["warnings"])
    return RealizedSeries._of(parts, None if zone == "none" else zone, account)


def measured_symbols(
    prices: Any, by: Any, more: Data, options: PriceOptions, executor: Executor | None, threads: int | None
) -> BySymbol[RealizedSeries]:
    found = each(_measure, prepare_symbols(prices, by, options, more), executor, threads)
    return BySymbol({symbol: measured(*one, f"{symbol}: ") for symbol, one in found.items()}, found.failures)


def _measure(prepared: tuple[Data, Data]) -> tuple[Data, Shown]:
    return _native.measure(*prepared)


def prepare_symbols(prices: Any, by: Any, options: PriceOptions, more: Data) -> BySymbol[tuple[Data, Data]]:
    """What `prepare` gives, for each symbol, with `more` settings."""
    if isinstance(prices, Mapping):
        given = keyed(prices)
        sources, failures = {symbol: prepare(one, None, options)[0] for symbol, one in given.items()}, given.failures
    else:
        tables, failures = _native.split(tables_of(prices), _settings(options) | {"by": by})
        sources = {symbol: {"tables": own} for symbol, own in tables.items()}
    settings = _settings(options) | more
    return BySymbol({symbol: (source, settings | {"of": symbol}) for symbol, source in sources.items()}, failures)


def _settings(options: PriceOptions) -> Data:
    if unknown := sorted(options.keys() - PriceOptions.__optional_keys__):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}; sslcarma.PriceOptions lists the options")
    given = {name: value for name, value in options.items() if value is not None}
    settings = {name: _spelled(value) for name, value in given.items() if name not in ("calendar", "actions")}
    settings["actions"] = dated(given.get("actions"), "actions")
    if options.get("calendar") is not None:
        settings["calendar"] = calendar_settings(None, options["calendar"])["calendar"]
    return settings


def prepare(prices: Any, times: ArrayLike | None, options: PriceOptions) -> tuple[Data, Data]:
    """The prices and the options in the forms that Rust reads."""
    settings = _settings(options)
    if times is None and is_arrow(prices):
        return {"tables": [as_table(prices)]}, settings
    files: Any = [prices] if isinstance(prices, str | os.PathLike) else prices
    if isinstance(files, list | tuple) and files and all(isinstance(file, str | os.PathLike) for file in files):
        if times is not None:
            raise TypeError("times go with an array of closes, not with files")
        return {"tables": [os.fspath(file) for file in files]}, settings

    frame = _frame(prices, times)
    index = frame.index
    zone = zone_name(index.tz) if isinstance(index, pd.DatetimeIndex) else None
    bars = _bars(frame)
    if isinstance(index, pd.DatetimeIndex) and bars and not settings.keys() & _FormatOptions.__optional_keys__:
        naive = index if zone is None else index.tz_convert(None)
        nanoseconds = naive if naive.unit == "ns" else naive.as_unit("ns")
        stamps = np.require(nanoseconds.to_numpy().view(np.int64), requirements=["C", "A"])
        return {"times": stamps, "utc": zone is not None, "tz": zone, **bars}, settings

    # Any other layout goes through the reader of files, which tells dates, quotes and symbols apart.
    return {"tables": [as_table(frame)]}, settings


def _spelled(value: object) -> object:
    if isinstance(value, dt.timedelta):
        return f"{value.total_seconds()}s"
    if isinstance(value, dt.tzinfo):
        return zone_name(value)
    if isinstance(value, dt.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, Mapping):
        return ",".join(f"{key}={'none' if column is None else column}" for key, column in value.items())
    if isinstance(value, list | tuple):
        return ",".join(map(str, value))
    return value


def _frame(prices: Any, times: Any) -> pd.DataFrame:
    """The prices, with their times as the index if they have one column of them."""
    if times is not None:
        times = as_index(times)
        if pd.api.types.is_numeric_dtype(times):
            raise TypeError(
                'times must be datetimes; for epoch numbers use pandas.to_datetime(times, unit="s", utc=True)'
            )
        closes, index = doubles(prices, "prices"), pd.DatetimeIndex(times)
        if len(closes) != len(index):
            raise ValueError(f"there are {len(index)} times but {len(closes)} prices")
        return pd.DataFrame({"close": closes}, index=index, copy=False)
    if isinstance(prices, pd.Series):
        return prices.to_frame("close")
    if not isinstance(prices, pd.DataFrame):
        raise TypeError("prices must be a pandas frame or series, an Arrow table, files, or an array with times=")
    stamps = [name for name, dtype in prices.dtypes.items() if dtype.kind == "M"]
    is_unindexed = prices.index.name is None and pd.api.types.is_integer_dtype(prices.index)
    return prices.set_index(stamps) if is_unindexed and len(stamps) == 1 else prices


def _bars(frame: pd.DataFrame) -> Data | None:
    """The columns of prices, if the frame is plainly one instrument's."""
    columns = {str(name).strip().lower(): name for name in frame.columns}
    if len(columns) < frame.shape[1] or any(dtype.kind not in "fiu" for dtype in frame.dtypes):
        return None
    if "price" in columns and "close" not in columns:
        columns["close"] = columns.pop("price")
    # Other columns may tell instruments apart, or orders from trades.
    if "close" not in columns or not columns.keys() <= {*BAR, *HARMLESS}:
        return None
    return {name: doubles(frame[columns[name]], name) for name in BAR if name in columns}
