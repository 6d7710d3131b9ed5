"""From prices to the report."""

import html
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Unpack, overload

import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import iso_dates, names, numbers
from ._backtest import Backtest
from ._forecast import Forecast
from ._parallel import Executor
from ._prices import PriceOptions, PricesLike, is_many, measured, prepare, prepare_symbols
from ._result import Data, FilePath, Result, warn, write
from ._series import RealizedSeries
from ._symbols import BySymbol, each, reported
from ._tables import DatedLike, dated


class Analysis(Result):
    """The result of `analyze`. In a notebook it shows as the report."""

    html: str
    """The report: one page that needs no other file, no script and no network."""
    series: RealizedSeries
    forecast: Forecast | None
    backtest: Backtest | None
    unavailable: dict[str, str]
    """Each part that the data could not support, with the reason."""

    def __init__(self, report: Data, label: str = "") -> None:
        super().__init__(report["analysis"])
        self.html, self.series = report["html"], measured(report["series"][0], report["series"][1], label)
        self.forecast = report["forecast"] and Forecast(report["forecast"], self.series.tz, label)
        self.backtest = report["backtest"] and Backtest(report["backtest"][0], report["backtest"][1], self.series)
        self.unavailable = dict(self._data["unavailable"])
        self.warnings = self.series.warnings + (self.forecast.warnings if self.forecast else [])
        self.warnings += warn(label + problem for problem in (self.backtest._problems() if self.backtest else []))
        self.warnings += warn(f"{label}there is no {part}: {reason}" for part, reason in self.unavailable.items())

    def save(self, path: FilePath = "report.html") -> None:
        """Writes the report."""
        write(path, self.html)

    def _repr_html_(self) -> str:
        style = "width: 100%; height: 48em; border: 0"
        return f'<iframe sandbox title="Report" style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'


class _Options(PriceOptions, total=False):
    times: ArrayLike | None
    title: str | None
    model: str
    ahead: int | None
    level: float
    holidays: Iterable[Any]
    events: "DatedLike | None"
    days_per_year: float | None
    models: str | Iterable[str]
    train: float | int
    refit: int | Literal["never"]
    lengths: ArrayLike | None
    order: tuple[int, int] | None
    executor: Executor | None
    threads: int | None


@overload
def analyze(prices: Mapping[str, PricesLike], **options: Unpack[_Options]) -> BySymbol[Analysis]: ...
@overload
def analyze(prices: PricesLike, *, by: str | int, **options: Unpack[_Options]) -> BySymbol[Analysis]: ...
@overload
def analyze(prices: PricesLike, *, by: None = None, **options: Unpack[_Options]) -> Analysis: ...
def analyze(
    prices: "PricesLike | Mapping[str, PricesLike]",
    *,
    times: ArrayLike | None = None,
    title: str | None = None,
    model: str = "default",
    ahead: int | None = None,
    level: float = 0.9,
    holidays: Iterable[Any] = (),
    events: "DatedLike | None" = None,
    days_per_year: float | None = None,
    models: str | Iterable[str] = "all",
    train: float | int = 0.5,
    refit: int | Literal["never"] = "never",
    lengths: ArrayLike | None = None,
    order: tuple[int, int] | None = None,
    by: str | int | None = None,
    executor: Executor | None = None,
    threads: int | None = None,
    **options: Unpack[PriceOptions],
) -> "Analysis | BySymbol[Analysis]":
    """Measures the prices, forecasts, backtests, repeats the paper's comparison, and makes the report.

    Args:
        prices: What `sslcarma.rv` takes. The series has its returns, as with `returns=True` there.
        times: The stamps of an array of closes.
        title: The report's heading. By default the symbol, or the file's name.
        model: The model that forecasts.
        ahead: The number of slots to forecast. By default to the end of the next whole day.
        level: The share of outcomes that an interval should hold.
        holidays: Coming dates on which the market is closed.
        events: Past and coming events: a file or a table with the columns date, time and name, on the market's clock.
        days_per_year: For annualising. By default 252 for a five-day week, and 365 for seven.
        models: The models of the backtest, besides `model`.
        train: The days before the backtest's first forecast: a share, or a whole number of days.
        refit: The days between the backtest's fits.
        lengths: The lengths of the SSLCARMA's pieces, in slots that add up to a day.
        order: The order of the CARMA models.
        by: Analyses every symbol, as in `sslcarma.rv`.
        executor: A `concurrent.futures` executor or a Dask client, which gets one task for each symbol.
        threads: By default one for each core. The result does not depend on it.
        options: See `PriceOptions`.

    Returns:
        An `Analysis`, or for many symbols a `BySymbol` of them, each headed by its symbol.
    """
    more: Data = {
        "synthetic": prices.attrs.get("synthetic") if isinstance(prices, pd.DataFrame | pd.Series) else None,
        "title": title,
        "model": model,
        "ahead": ahead,
        "level": level,
        "holidays": iso_dates(holidays, "holidays"),
        "events": dated(events, "events"),
        "days_per_year": days_per_year,
        "models": names(models),
        "train": train,
        "refit": refit,
        "lengths": numbers(lengths, "lengths"),
        "order": order,
        "threads": threads,
    }
    if is_many(prices, by, times, executor):
        reports = each(_analyze, prepare_symbols(prices, by, options, more), executor, threads)
        analyses = {symbol: Analysis(report, f"{symbol}: ") for symbol, report in reports.items()}
        return reported(BySymbol(analyses, reports.failures))
    source, settings = prepare(prices, times, options)
    return Analysis(_native.analyze(source, settings | more))


def _analyze(prepared: tuple[Data, Data]) -> Data:
    source, settings = prepared
    return _native.analyze(source, settings | {"title": settings["of"], "threads": 1})
