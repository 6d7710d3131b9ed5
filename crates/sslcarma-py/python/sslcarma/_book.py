"""A forecaster for each of many symbols, and the risk of a book of them."""

import html
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, Self, TypeAlias, Unpack

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import iso_dates, numbers
from ._forecast import Forecast, losses_row, span_row, span_settings
from ._parallel import Executor, gather
from ._prices import PriceOptions, PricesLike, measured_symbols
from ._result import Data, FilePath, Result, Summarized, Summary, warn, write
from ._series import RealizedSeries, SeriesLike, parts, within
from ._symbols import BySymbol, each, keyed, long_form, not_empty, realized_symbols
from ._tables import ArrowTable, CalendarLike, DatedLike, as_table, calendar_settings, dated

SymbolsLike: TypeAlias = "Mapping[str, SeriesLike] | SeriesLike | list[FilePath]"
WeightsLike: TypeAlias = "Mapping[str, float] | pd.Series[float] | pd.DataFrame | ArrowTable | FilePath"


class Risk(Result):
    """The result of `risk`. In a notebook it shows as its page."""

    html: str
    """The page: one file that needs no other, no script and no network."""
    failures: dict[str, str]
    """Why a symbol has no forecast of its own, or why its last update failed."""

    def __init__(self, report: Data) -> None:
        super().__init__(report["risk"])
        self._report, self.html, self.failures = report, report["html"], dict(self._data["failures"])
        self.warnings = warn(self._data["warnings"] + self._data.get("backtest", {}).get("warnings", []))

    @property
    def horizons(self) -> pd.DataFrame:
        """A row for each span, with the columns of `Forecast.horizons`, whose losses are log returns.

        `var99_lost` and the like are shares of the book's value, and with `value` `var99_money` is the amount.
        """
        rows = (
            span_row(span) | {"return_variance": span["return_variance"]} | _valued(span)
            for span in self._data["horizons"]
        )
        return pd.DataFrame(rows).set_index("days")

    @property
    def contributions(self) -> "pd.Series[float]":
        """Each position's part of the annual volatility over the shortest span. They add up to the book's."""
        parts: dict[str, float] = self._data["contributions"]
        return pd.Series(list(parts.values()), pd.Index(parts, name="symbol"), name="volatility")

    @property
    def positions(self) -> pd.DataFrame:
        """A row for each span and position, with its weight and its part of each figure of `horizons`."""
        rows = (
            {key: position[key] for key in ("symbol", "weight", "own_volatility")}
            | {key: part[key] for key in ("days", "share", "volatility")}
            | losses_row(part)
            | _valued(part)
            for position in self._data["positions"]
            for part in position["horizons"]
        )
        return pd.DataFrame(rows).set_index(["days", "symbol"]).sort_index()

    @property
    def covariance(self) -> pd.DataFrame:
        """The forecast of the next day's covariances from close to close, among all symbols."""
        _, symbols, values = self._report["covariance"]
        return pd.DataFrame(values.reshape(len(symbols), -1), index=symbols, columns=symbols, copy=True)

    @property
    def tests(self) -> pd.DataFrame:
        """The backtest's tests of the value at risk and the expected shortfall, beside RiskMetrics'."""
        self._paths()
        return pd.DataFrame(self._data["backtest"]["risk"]).set_index(["ahead", "level", "model"])

    @property
    def forecasts(self) -> pd.DataFrame:
        """The backtest as `date,forecast,return,var95,var99,days`. The date is the span's first."""
        dates, paths = self._paths()
        tables = [
            pd.DataFrame({"date": pd.to_datetime(dates[: len(own["forecast"])])})
            .assign(**{name: own[name] for name in ("forecast", "return", "var95", "var99")})
            .assign(days=days)
            for model, days, own in paths
            if model == self._data["model"]
        ]
        return pd.concat(tables, ignore_index=True)

    @property
    def covariances(self) -> pd.DataFrame:
        """Each test day's forecast matrix, as `date,first,second,covariance`."""
        if not self._report["covariances"]:
            raise ValueError("the matrices were not kept; pass covariances=True")
        return long_form(self._report["covariances"])

    def save(self, path: FilePath = "risk.html") -> None:
        """Writes the page."""
        write(path, self.html)

    def _paths(self) -> Any:
        if self._report["paths"] is None:
            raise ValueError("there was no backtest; pass train=0.5")
        return self._report["paths"]

    def _repr_html_(self) -> str:
        style = "width: 100%; height: 48em; border: 0"
        return f'<iframe sandbox title="Risk" style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'


def _valued(entry: Data) -> Data:
    return {f"{name}_{unit}": x for unit in ("lost", "money") for name, x in losses_row(entry.get(unit, {})).items()}


class Book(Summarized):
    """A forecaster for each symbol, fitted once and then kept up to date. It gives forecasts and a book's risk.

    `series` is the result of `sslcarma.rv` with `by=`, a mapping from symbols to series, or a long table or files with
    `by`. For `risk` it needs the returns. The other arguments are those of `sslcarma.forecast`.
    """

    def __init__(
        self,
        series: SymbolsLike,
        model: str = "default",
        *,
        by: str | int | None = None,
        lengths: ArrayLike | None = None,
        order: tuple[int, int] | None = None,
        ignore_returns: bool = False,
        market: str | None = None,
        calendar: "CalendarLike | None" = None,
        events: "DatedLike | None" = None,
        executor: Executor | None = None,
        threads: int | None = None,
    ) -> None:
        self._calendar, self._threads = calendar_settings(market, calendar), threads
        settings: Data = {"model": model, "lengths": numbers(lengths, "lengths"), "order": order}
        self._zones: dict[str, str | None] = {}
        read = self._read(series, by, ignore_returns, None)
        self._native = _fit(read, settings | {"events": dated(events, "events")}, executor, threads)
        warn(BySymbol({}, self.failures)._problems())

    def _read(self, series: SymbolsLike, by: Any, ignore_returns: bool, period: int | None) -> BySymbol[Data]:
        read = realized_symbols(series, by, self._threads, period)
        self._zones |= {symbol: one.tz for symbol, one in read.items() if one.tz}
        kept = {symbol: parts(within(one, self._calendar), ignore_returns) for symbol, one in read.items()}
        return BySymbol(kept, read.failures)

    @classmethod
    def from_json(cls, text: str, *, market: str | None = None, calendar: "CalendarLike | None" = None) -> Self:
        """Reads a saved book."""
        book = cls.__new__(cls)
        book._native, book._calendar = _native.Book.from_json(text), calendar_settings(market, calendar)
        book._zones, book._threads = {}, None
        return book

    def to_json(self) -> str:
        """The text that `--save` writes for `sslcarma risk` and `sslcarma forecast --by`."""
        return self._native.to_json()

    def save(self, path: FilePath) -> None:
        """Writes `to_json` to a file."""
        write(path, self.to_json() + "\n")

    @property
    def failures(self) -> dict[str, str]:
        """Why a symbol has no forecaster, or why its last update failed."""
        return self._native.failures()

    def update(self, series: SymbolsLike, *, by: str | int | None = None, ignore_returns: bool = False) -> int:
        """Takes in each symbol's new slots without refitting, and returns their number. A new symbol is fitted."""
        read = self._read(series, by, ignore_returns, self._native.slots())
        self._native, count, doubts = self._native.updated((read, read.failures), self._threads)
        warn(doubts + BySymbol({}, self.failures)._problems())
        return count

    def set_events(self, events: DatedLike) -> None:
        """As `Forecaster.set_events`, for every symbol."""
        self._native = self._native.with_events({"events": dated(events, "events")})

    def end_day(self) -> None:
        """As `Forecaster.end_day`, for every symbol."""
        self._native = self._native.after_day()

    def forecast(
        self,
        ahead: int | None = None,
        *,
        level: float = 0.9,
        holidays: Iterable[Any] = (),
        days_per_year: float | None = None,
        days: int | Iterable[int] = (),
        levels: float | Iterable[float] | None = None,
        short: bool = False,
    ) -> BySymbol[Forecast]:
        """Each symbol's own forecast. The arguments are those of `sslcarma.forecast`."""
        settings = _outlook(level, holidays, days_per_year) | span_settings(days, levels, short) | self._calendar
        shown, failures, text = self._native.forecast(settings | {"ahead": ahead, "threads": self._threads})
        forecasts = {symbol: Forecast(one, self._zones.get(symbol), f"{symbol}: ") for symbol, one in shown.items()}
        return BySymbol(forecasts, failures, text)

    def risk(
        self,
        weights: "WeightsLike | None" = None,
        *,
        value: float | None = None,
        days: int | Iterable[int] = 1,
        levels: float | Iterable[float] | None = None,
        short: bool = False,
        level: float = 0.9,
        holidays: Iterable[Any] = (),
        days_per_year: float | None = None,
        title: str = "Book",
    ) -> Risk:
        """The risk of these positions. The arguments are those of `sslcarma.risk`."""
        _check_clocks(self._zones)
        settings = _outlook(level, holidays, days_per_year) | span_settings(days, levels, short) | self._calendar
        settings |= {"weights": _weights(weights), "value": value, "title": title, "warnings": []}
        return Risk(self._native.risk(settings | {"threads": self._threads}, None))

    def realized_covariances(self) -> pd.DataFrame:
        """Each past day's realized covariances, the night included, as `date,first,second,covariance`."""
        _check_clocks(self._zones)
        return long_form(self._native.realized_covariances())

    def summary(self) -> Summary:
        """The model, and the last slot that each symbol has seen."""
        origins = (f"{symbol}: {origin}" for symbol, origin in self._native.origins().items())
        return Summary(
            "\n".join([f"Model: {self._native.model()}", *origins, *BySymbol({}, self.failures)._problems()])
        )

    def __reduce__(self) -> tuple[Callable[[str], Self], tuple[str], Data]:
        return type(self).from_json, (self.to_json(),), {"_calendar": self._calendar, "_zones": self._zones}


def _outlook(level: float, holidays: Iterable[Any], days_per_year: float | None) -> Data:
    return {"level": level, "holidays": iso_dates(holidays, "holidays"), "days_per_year": days_per_year}


def _weights(weights: "WeightsLike | None") -> object:
    if isinstance(weights, Mapping | pd.Series):
        return [(str(symbol), float(np.nan if pd.isna(weight) else weight)) for symbol, weight in weights.items()]
    return None if weights is None else as_table(weights, "weights")


def _check_clocks(zones: Mapping[str, str | None]) -> None:
    if len(examples := {zone: symbol for symbol, zone in zones.items() if zone}) > 1:
        found = ", ".join(f"{zone} for {symbol}" for zone, symbol in examples.items())
        raise ValueError(f"the symbols are on different clocks ({found}); pass market=, or tz= and session=")


def _fit(series: BySymbol[Data], settings: Data, executor: Executor | None, threads: int | None) -> _native.Book:
    if executor is None:
        book = _native.Book((series, series.failures), settings | {"threads": threads})
    else:
        empty = _native.Book(({}, series.failures), settings)
        book = empty.joined(gather(executor, (partial(_fit_one, *entry, settings) for entry in series.items())))
    not_empty(BySymbol(book.origins(), book.failures()))
    return book


def _fit_one(symbol: str, series: Data, settings: Data) -> list[str]:
    return [_native.Book(({symbol: series}, {}), settings | {"threads": 1}).to_json()]


def _track(settings: Data, series: Data) -> Data:
    return _native.track(series, settings)


def risk(
    prices: "PricesLike | Mapping[str, PricesLike] | Mapping[str, RealizedSeries]",
    weights: "WeightsLike | None" = None,
    *,
    by: str | int | None = None,
    value: float | None = None,
    days: int | Iterable[int] = 1,
    levels: float | Iterable[float] | None = None,
    short: bool = False,
    model: str = "default",
    level: float = 0.9,
    holidays: Iterable[Any] = (),
    days_per_year: float | None = None,
    end_day: bool = False,
    events: "DatedLike | None" = None,
    train: float | int | None = None,
    forecasts: bool = False,
    covariances: bool = False,
    title: str = "Book",
    executor: Executor | None = None,
    threads: int | None = None,
    **options: Unpack[PriceOptions],
) -> Risk:
    """A book's volatility, value at risk and expected shortfall, with each position's contribution.

    Args:
        prices: A long table, a wide table of closes, a folder or list of files, or a mapping from symbols to prices.
            The result of `sslcarma.rv` with `by=` and `returns=True` does too.
        weights: Each position's value as a share of the book's, negative for a short: a mapping, a pandas series,
            or a file or table with the columns `symbol,weight`. By default they are equal.
        by: The column of symbols, or "file". By default it is worked out.
        value: The amount of money that a weight of 1 stands for.
        days: The numbers of trading days to give totals for, such as (1, 10).
        levels: The levels of the losses. By default 0.95 and 0.99.
        short: Turns every position round.
        model: The model of each symbol's variance.
        level: The share of outcomes that an interval of the volatility should hold.
        holidays: Coming dates on which the market is closed.
        days_per_year: For annualising. By default 252 for a five-day week, and 365 for seven.
        end_day: The last day closed early, so its empty slots are not still to come.
        events: The market's past and coming events, as for `sslcarma.forecast`.
        train: Adds a backtest that is trained on this share or number of days.
        forecasts: Adds a backtest, by default trained on half of the days.
        covariances: The same, and keeps each test day's matrix for `Risk.covariances`.
        title: The page's heading.
        executor: A `concurrent.futures` executor or a Dask client, which gets tasks of one symbol each.
        threads: By default one for each core. The result depends on neither.
        options: See `PriceOptions`.

    Raises:
        ValueError: If a setting is out of range, or a weight names a symbol that is unknown or has no forecast.
    """
    fitting: Data = {"model": model, "events": dated(events, "events"), "for_days": True}
    calendar = calendar_settings(options.get("market"), options.get("calendar"))
    settings = _outlook(level, holidays, days_per_year) | span_settings(days, levels, short) | calendar | fitting
    settings |= {"weights": _weights(weights), "value": value, "train": train}
    _native.check_risk(settings)

    given: Any = prices
    if isinstance(given, Mapping) and given and all(isinstance(one, RealizedSeries) for one in given.values()):
        if unused := sorted(options.keys() - {"market", "calendar"}):
            raise TypeError(f"{unused[0]}= is for prices, and these series are measured already")
        read = BySymbol({symbol: within(one, calendar) for symbol, one in given.items()}, keyed(given).failures)
    else:
        read = measured_symbols(given, by, {"returns": True}, options, executor, threads)
    _check_clocks({symbol: one.tz for symbol, one in read.items()})
    series = BySymbol({symbol: one._parts for symbol, one in read.items()}, read.failures)
    book = _fit(series, fitting, executor, threads)

    tracks = None
    if train is not None or forecasts or covariances:
        settings["dates"] = sorted({date for one in series.values() for date in one["dates"]})
        made = each(partial(_track, settings | {"weights": None}), series, executor, threads)
        tracks = (made, made.failures)
    warnings = [f"{symbol}: {warning}" for symbol, one in read.items() for warning in one.warnings]
    settings |= {"title": title, "warnings": warnings, "covariances": covariances, "threads": threads}
    return Risk((book.after_day() if end_day else book).risk(settings, tracks))
