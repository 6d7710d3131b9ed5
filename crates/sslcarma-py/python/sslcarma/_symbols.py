"""One result for each of many symbols."""

import os
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

import pandas as pd

from . import _native
from ._parallel import Executor, gather
from ._result import Data, Summarized, Summary, warn
from ._series import RealizedSeries, realized
from ._tables import as_table

T = TypeVar("T")
U = TypeVar("U")


class BySymbol(Summarized, dict[str, T]):
    """A dictionary from each symbol to its result."""

    failures: dict[str, str]
    """Why each of the other symbols has none."""

    def __init__(self, results: Mapping[str, T], failures: Mapping[str, str], text: str | None = None) -> None:
        super().__init__(sorted(results.items()))
        self.failures, self._table = dict(sorted(failures.items())), text

    @property
    def frame(self) -> pd.DataFrame:
        """The results' own frames one below another, after a column `symbol`."""
        results: Mapping[str, Any] = self
        frames: dict[str, pd.DataFrame] = {symbol: result.frame for symbol, result in results.items()}
        return pd.concat(frames, names=["symbol"]).reset_index(0)

    def summary(self) -> Summary:
        """The symbols, and why any failed."""
        table = self._table or f"{len(self)} symbols: {', '.join(self)}"
        return Summary("\n".join([table.rstrip("\n"), *self._problems()]))

    def _problems(self) -> list[str]:
        return [f"{symbol} failed: {why}" for symbol, why in self.failures.items()]


def tables_of(data: Any) -> list[Any]:
    """A table, a file, a folder or a list of those, in the forms that Rust reads."""
    return [as_table(one) for one in (data if isinstance(data, list | tuple) else [data])]


def keyed(data: Mapping[Any, T]) -> BySymbol[T]:
    if strange := [symbol for symbol in data if not isinstance(symbol, str)]:
        raise TypeError(f"a symbol must be text, not {strange[0]!r}")
    return BySymbol(data, getattr(data, "failures", {}))


def each(work: Callable[[T], U], items: BySymbol[T], executor: Executor | None, threads: int | None) -> BySymbol[U]:
    """Does the work for each symbol as a task of its own. One that is refused joins the failures."""
    tasks = (partial(_attempt, work, item) for item in items.values())
    if executor is None:
        if threads is not None and threads < 1:
            raise ValueError(f"threads is {threads}; give at least 1")
        with ThreadPoolExecutor(threads or os.cpu_count()) as pool:
            outcomes = gather(pool, tasks)
    else:
        outcomes = gather(executor, tasks)
    results = {
        symbol: outcome[0] for symbol, outcome in zip(items, outcomes, strict=True) if isinstance(outcome, tuple)
    }
    failures = {symbol: outcome for symbol, outcome in zip(items, outcomes, strict=True) if isinstance(outcome, str)}
    return not_empty(BySymbol(results, items.failures | failures))


def _attempt(work: Callable[[T], U], item: T) -> list[tuple[U] | str]:
    try:
        return [(work(item),)]
    except (ValueError, OSError) as error:
        return [str(error)]


def not_empty(results: BySymbol[T]) -> BySymbol[T]:
    if not results:
        raise ValueError("\n  ".join(["there is no symbol that can be used", *results._problems()[:3]]))
    return results


def reported(results: BySymbol[T]) -> BySymbol[T]:
    warn(results._problems())
    return results


def realized_symbols(
    series: Any, by: str | int | None, threads: int | None, period: int | None = None
) -> BySymbol[RealizedSeries]:
    """Each symbol's realized series, from a mapping, a long table, or files."""
    if not isinstance(series, Mapping):
        if isinstance(series, pd.DataFrame) and {"date", "slot"} <= set(series.columns) and series.index.name == "time":
            series = series.reset_index(drop=True)
        found, failures, doubts = _native.read_symbols(
            tables_of(series), {"by": by, "period": period, "threads": threads}
        )
        warn(doubts)
        return BySymbol({symbol: RealizedSeries._of(parts, None) for symbol, parts in found.items()}, failures)
    read: BySymbol[RealizedSeries] = BySymbol({}, keyed(series).failures)
    for symbol in sorted(series):
        try:
            read[symbol] = realized(series[symbol], period)
        except (ValueError, OSError) as error:
            read.failures[symbol] = str(error)
    return not_empty(read)


def long_form(matrices: list[tuple[str, list[str], Any]]) -> pd.DataFrame:
    """Matrices as rows of `date,first,second,covariance`."""

    def rows(date: str, symbols: list[str], values: Any) -> pd.DataFrame:
        names = pd.Index(symbols)
        pairs: Data = {"first": names.repeat(len(names)), "second": symbols * len(symbols)}
        return pd.DataFrame({"date": pd.Timestamp(date)} | pairs | {"covariance": values})

    return pd.concat([rows(*matrix) for matrix in matrices], ignore_index=True)
