"""Out-of-sample comparison of forecasters, on one series or many."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Literal, TypeAlias, TypedDict, Unpack, overload

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, names, numbers
from ._forecast import span_settings
from ._parallel import Executor, gather, task_threads
from ._result import Data, FilePath, Result, Shown, warn
from ._series import RealizedSeries, SeriesLike, parts, realized, within
from ._symbols import realized_symbols
from ._tables import CalendarLike, DatedLike, calendar_settings, dated

Paths: TypeAlias = list[tuple[str, int, dict[str, Array]]]
Outcome: TypeAlias = tuple[Shown, Paths] | str


class Backtest(Result):
    """The result of `backtest` on one series."""

    benchmark: str
    """The model that the others are measured against."""
    failures: dict[str, str]
    """Why each model that is absent could not be scored."""

    def __init__(self, shown: Shown, paths: Paths, series: RealizedSeries) -> None:
        super().__init__(shown)
        self._paths, self._series = paths, series if paths else None
        self.benchmark = self._data["benchmark"]
        self.failures = {failure["model"]: failure["message"] for failure in self._data["failures"]}
        self.warnings: list[str] = list(self._data["warnings"])

    @property
    def frame(self) -> pd.DataFrame:
        """The losses and tests of each model at each horizon."""
        horizons = self._data["horizons"]
        rows = [_row(horizon["ahead"], score) for horizon in horizons for score in horizon["models"]]
        return pd.DataFrame(rows).set_index(["ahead", "model"])

    @property
    def risk(self) -> pd.DataFrame:
        """The tests of each model's value at risk. It is empty unless whole days with returns were forecast."""
        return pd.DataFrame(self._data["risk"]).set_index(["level", "model"]) if self._data["risk"] else pd.DataFrame()

    @property
    def best(self) -> dict[int, str]:
        """The model with the lowest loss at each horizon. The summary says whether that may be chance."""
        return {horizon["ahead"]: horizon["verdict"]["best"] for horizon in self._data["horizons"]}

    @property
    def forecasts(self) -> pd.DataFrame:
        """Every forecast with its interval and the actual value, on the index of the series' frame.

        Whole days have a plain index, and also the columns `return`, `var95` and `var99`. For totals of several
        days, `ahead` is their number and `date` the first.
        """
        if self._series is None:
            raise ValueError("the forecasts were not kept; leave out forecasts=False")
        if self._data["target"] == "day":
            blank = dict.fromkeys(("forecast", "actual", "return", "var95", "var99", "low", "high"), np.nan)
            dates = self._series.dates[-self._data["test_days"] :]
            days = [
                pd.DataFrame({"date": dates[: len(own["forecast"])], "model": model} | blank | own | {"ahead": ahead})
                for model, ahead, own in self._paths
            ]
            whole = pd.concat(days, ignore_index=True)
            return whole if (whole["ahead"] > 1).any() else whole.drop(columns="ahead")
        slots, tables = self._series.frame[["date", "slot", "rv"]], []
        for model, ahead, own in self._paths:
            targets = slots.iloc[len(slots) - len(own["forecast"]) :]
            columns: Data = {"model": model, "forecast": own["forecast"], "actual": targets["rv"].to_numpy()}
            columns |= {"ahead": ahead, "low": own.get("low", np.nan), "high": own.get("high", np.nan)}
            tables.append(targets[["date", "slot"]].assign(**columns))
        return pd.concat(tables)

    def _problems(self) -> list[str]:
        return self.warnings + [f"{model} could not be scored: {why}" for model, why in self.failures.items()]


def _row(ahead: int, score: Data) -> Data:
    test = score["diebold_mariano"] or {}
    row = {"ahead": ahead} | {key: value for key, value in score.items() if key != "diebold_mariano"}
    row |= {"dm_statistic": test.get("statistic"), "dm_p_value": test.get("p_value")}
    return {key: np.nan if value is None else value for key, value in row.items()}


class Panel(Result):
    """The result of `backtest` on many series."""

    series: dict[str, Backtest]
    """The backtest of each series that could be scored."""
    errors: dict[str, str]
    """Why each of the others could not."""

    def __init__(self, outcomes: Mapping[str, Backtest | str]) -> None:
        self.series = {name: outcome for name, outcome in outcomes.items() if isinstance(outcome, Backtest)}
        self.errors = {name: outcome for name, outcome in outcomes.items() if isinstance(outcome, str)}
        entries = [(name, self.errors.get(name) or self.series[name]._data) for name in outcomes]
        super().__init__(_native.panel(entries))

    @property
    def frame(self) -> pd.DataFrame:
        """The losses and tests of each series, horizon and model."""
        return pd.concat({name: result.frame for name, result in self.series.items()}, names=["series"])

    @property
    def means(self) -> pd.DataFrame:
        """Each model's wins, mean coverage, and geometric mean of its loss over the benchmark's."""
        return pd.DataFrame(self._data["means"]).set_index(["ahead", "model"])


class _Options(TypedDict, total=False):
    models: str | Iterable[str]
    train: float | int
    refit: int | Literal["never"]
    window: int | Literal["expanding", "rolling"]
    ahead: int | Iterable[int]
    loss: Literal["qlike", "mse", "mae"]
    benchmark: str | None
    level: float
    confidence: float
    seed: int
    lengths: ArrayLike | None
    order: tuple[int, int] | None
    ignore_returns: bool
    market: str | None
    calendar: "CalendarLike | None"
    target: Literal["slot", "day"]
    events: "DatedLike | None"
    outside: "DatedLike | None"
    levels: float | Iterable[float] | None
    short: bool
    forecasts: bool
    executor: Executor | None
    threads: int | None


@overload
def backtest(series: Mapping[str, SeriesLike], **options: Unpack[_Options]) -> Panel: ...
@overload
def backtest(series: "SeriesLike | list[FilePath]", *, by: str | int, **options: Unpack[_Options]) -> Panel: ...
@overload
def backtest(series: SeriesLike, *, by: None = None, **options: Unpack[_Options]) -> Backtest: ...
def backtest(
    series: Any,
    *,
    models: str | Iterable[str] = "all",
    train: float | int = 0.5,
    refit: int | Literal["never"] = "never",
    window: int | Literal["expanding", "rolling"] = "expanding",
    ahead: int | Iterable[int] = 1,
    loss: Literal["qlike", "mse", "mae"] = "qlike",
    benchmark: str | None = None,
    level: float = 0.9,
    confidence: float = 0.9,
    seed: int = 0,
    lengths: ArrayLike | None = None,
    order: tuple[int, int] | None = None,
    ignore_returns: bool = False,
    market: str | None = None,
    calendar: "CalendarLike | None" = None,
    target: Literal["slot", "day"] = "slot",
    events: "DatedLike | None" = None,
    outside: "DatedLike | None" = None,
    levels: float | Iterable[float] | None = None,
    short: bool = False,
    by: str | int | None = None,
    forecasts: bool = True,
    executor: Executor | None = None,
    threads: int | None = None,
) -> Backtest | Panel:
    """Fits each model on early days and scores its forecasts of later ones.

    Args:
        series: What `sslcarma.forecast` takes, or a mapping from names to such series. In a mapping, a series that
            cannot be read or scored gives a warning and an entry in `Panel.errors`, and the others go on.
        models: The names that `sslcarma.forecast` lists, or "all".
        train: The days before the first forecast: a share, or a whole number of days.
        refit: The days between fits.
        window: The days that each fit sees; "rolling" keeps the length of the training.
        ahead: The horizons to score, in slots. For whole days, the numbers of days whose totals are scored.
        loss: The loss that ranks the models and enters the tests.
        benchmark: By default "har" or "har-d", or else the first model.
        level: The level of the intervals whose coverage is measured.
        confidence: The confidence of the model confidence set.
        seed: The seed of the confidence set's bootstrap.
        lengths: The lengths of the SSLCARMA's pieces, in slots that add up to a day.
        order: The order of the CARMA models.
        ignore_returns: Leaves the series' returns unused.
        market: The market whose holidays and early closes apply, such as "nyse".
        calendar: Holidays and early closes of your own, as in `PriceOptions`.
        target: "day" forecasts whole days with their value at risk, and adds the daily benchmarks to "all".
        events: Past and coming events: a file or a table with the columns date, time and name, on the market's clock.
        outside: Your own forecasts of the one series: a file or a table with the columns date, slot, model and
            forecast, or for days date, model, forecast, var95 and var99.
        levels: The levels at which the losses of whole days are tested. By default 0.95 and 0.99.
        short: Tests the losses of a short position.
        by: Tests every symbol: of this column, or of each file ("file").
        forecasts: Keeps every forecast, at 24 bytes each, for `Backtest.forecasts`.
        executor: A `concurrent.futures` executor or a Dask client, which gets one task for each series.
        threads: By default one for each core, or one in each task of an executor.

    Raises:
        ValueError: If a setting is out of range, or no series can be scored.
    """
    if by is not None:
        series = realized_symbols(series, by, threads)
    if outside is not None and isinstance(series, Mapping) and len(series) > 1:
        raise ValueError("outside holds the forecasts of one series; give one series")
    days = calendar_settings(market, calendar)
    plan = _native.backtest_plan(
        {
            "models": names(models),
            "train": train,
            "refit": refit,
            "window": window,
            "ahead": list(ahead) if isinstance(ahead, Iterable) else [ahead],
            "loss": loss,
            "benchmark": benchmark,
            "level": level,
            "confidence": confidence,
            "seed": seed,
            "lengths": numbers(lengths, "lengths"),
            "order": order,
            "target": target,
            "events": dated(events, "events"),
            "tz": series.tz if isinstance(series, RealizedSeries) else None,
            "outside": dated(outside, "outside"),
        }
        | span_settings((), levels, short)
        | days
    )
    read = _read_each(series) if isinstance(series, Mapping) else {"": realized(series)}
    usable = {name: within(item, days) for name, item in read.items() if isinstance(item, RealizedSeries)}
    inputs = [parts(item, ignore_returns) for item in usable.values()]
    if executor is None:
        scored = _score(plan, inputs, forecasts, threads)
    else:
        scored = gather(executor, (partial(_score, plan, [one], forecasts, task_threads(threads)) for one in inputs))

    outcomes: dict[str, Backtest | str] = {name: item if isinstance(item, str) else "" for name, item in read.items()}
    for (name, item), outcome in zip(usable.items(), scored, strict=True):
        outcomes[name] = outcome if isinstance(outcome, str) else Backtest(*outcome, item)
    return _panel(outcomes) if isinstance(series, Mapping) else _single(outcomes[""])


def _read_each(series: Mapping[Any, SeriesLike]) -> dict[str, RealizedSeries | str]:
    read: dict[str, RealizedSeries | str] = dict(getattr(series, "failures", {}))
    for name, item in series.items():
        if not isinstance(name, str):
            raise TypeError(f"the name of a series must be text, not {name!r}")
        try:
            read[name] = realized(item)
        except (ValueError, OSError) as error:
            read[name] = str(error)
    return read


def _score(plan: Data, series: list[Data], keep: bool, threads: int | None) -> list[Outcome]:
    return _native.backtest(plan, series, keep, threads)


def _single(outcome: Backtest | str) -> Backtest:
    if isinstance(outcome, str):
        raise ValueError(outcome)
    warn(outcome._problems())
    return outcome


def _panel(outcomes: Mapping[str, Backtest | str]) -> Panel:
    panel = Panel(outcomes)
    errors = [f"{name}: {error}" for name, error in panel.errors.items()]
    if not panel.series:
        raise ValueError("\n  ".join(["there is no series that can be scored", *errors]))
    warn(errors + [f"{name}: {problem}" for name, result in panel.series.items() for problem in result._problems()])
    return panel
