"""Many series: cutting them apart, handing them out, and the tables of their results."""

import operator
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, TypeAlias, cast

import pandas as pd

from . import _native
from ._given import SeriesLike, SeriesOptions, as_keyed_table, reading
from ._model import Model
from ._parallel import Executor, gather, task_threads
from ._result import Data, FilePath, Result, warn, write
from ._tables import ArrowTable, as_table

LongLike: TypeAlias = "pd.DataFrame | ArrowTable | FilePath | Sequence[pd.DataFrame | ArrowTable | FilePath]"
KeyedLike: TypeAlias = "Mapping[Any, SeriesLike]"

MOST_TASKS = 200
"""Enough to keep a cluster's workers evenly busy, and few enough that scheduling costs little."""


class Tables:
    """The two tables of a fit or an evaluation, which the command line writes with `--table` and `--forecasts`."""

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each key, under that key. One with the `status` "failed" has its cause in `warnings`."""
        table = _frame(self._tables["table"], *self._dress)
        return table if self._dress[0] is None else table.set_index(table.columns[0])

    @cached_property
    def forecasts(self) -> pd.DataFrame:
        """A row for each forecast: any key, `time`, `forecast` (the mean), `median`, `low`, `high`."""
        return _frame(self._tables["forecasts"], *self._dress)

    def _take_tables(self, parts: Data, files: Data, labels: Mapping[str, Hashable] | None, zone: Any) -> None:
        """Keys come back as text, and `labels` has what some of them stood for. `files` says where to write each."""
        self._tables, self._dress = {name: parts[name][0] for name in files}, (labels, zone)
        for name, path in files.items():
            if path is not None:
                write(path, parts[name][1])


class Keyed(Result, Tables):
    """Results that may be of many keys."""

    failures: dict[Hashable, str]
    """The cause for each key that has no result."""
    notes: list[str]
    """What was inferred, with one line for all the keys of which the same was said."""

    def __init__(self, parts: Data, files: Data, labels: Mapping[str, Hashable] | None, zone: Any) -> None:
        super().__init__(parts["shown"])
        self._labels, self.notes = labels or {}, parts["notes"]
        self.failures = {self._labels.get(key, key): cause for key, cause in self._data.get("failures", {}).items()}
        self._take_tables(parts, files, labels, zone)


class Fits(Keyed):
    """The result of `fit` for many series."""

    @cached_property
    def models(self) -> dict[Hashable, Model]:
        """The fitted model of each key."""
        fits = self._data["keys"].items()
        return {self._labels.get(key, key): Model._of(_native.Model(fit["model"])) for key, fit in fits}


def _frame(table: Data, labels: Mapping[str, Hashable] | None, zone: Any) -> pd.DataFrame:
    columns = [pd.Series([row[k] for row in table["rows"]], name=name) for k, name in enumerate(table["columns"])]
    if labels:
        columns[0] = pd.Series([labels.get(key, key) for key in columns[0]], name=columns[0].name)
    for k in range(labels is not None, len(columns)):
        if columns[k].name in ("time", "origin"):
            columns[k] = _times(columns[k], zone)
        elif columns[k].name == "period":
            columns[k] = columns[k].astype(float)
    return pd.concat(columns, axis=1)


def _times(times: "pd.Series[Any]", zone: Any) -> "pd.Series[Any]":
    """Stamps as times, unless the keys mix numbers, stamps with offsets and stamps without."""
    kinds = {isinstance(time, str) and ("naive", "aware")[time[-6:-5] in ("+", "-") and "T" in time] for time in times}
    if kinds == {"aware"}:
        return pd.to_datetime(times, format="ISO8601", utc=True).dt.tz_convert(zone or "UTC")
    return pd.to_datetime(times, format="ISO8601") if kinds == {"naive"} else times


def zone_of(values: Any) -> Any:
    """The zone in which the caller has the stamps, if any."""
    first = next(iter(values.values()), None) if isinstance(values, Mapping) else values
    if not isinstance(first, pd.Series | pd.DataFrame):
        return None
    levels = [first.index.get_level_values(level).dtype for level in range(first.index.nlevels)]
    kinds = levels + (list(first.dtypes) if isinstance(first, pd.DataFrame) else [])
    return next((kind.tz for kind in kinds if isinstance(kind, pd.DatetimeTZDtype)), None)


def is_many(values: object, by: str | int | None, times: object, executor: Executor | None) -> bool:
    """Whether the call is for many series. It refuses the arguments that suit only the other kind."""
    many = by is not None or isinstance(values, Mapping)
    if many and times is not None:
        raise TypeError("with many series, name their column of times with time_column")
    if not many and executor is not None:
        raise TypeError("executor spreads many series; give by, or a mapping")
    return many


def run_many(
    values: object,
    by: str | int | None,
    options: SeriesOptions,
    settings: Data,
    executor: Executor | None,
    chunk: int | None,
    evaluates: bool,
) -> tuple[Data, dict[str, Hashable]]:
    """The parts of the result, and the caller's own label for each key that has one."""
    read = reading(options, settings.get("period"))
    if not isinstance(read.get("errors"), str | None) or isinstance(options.get("regressors"), Mapping | pd.DataFrame):
        raise TypeError("with many series, name their columns of errors and regressors")
    if isinstance(values, Mapping):
        labels: dict[str, Hashable] = {str(key): key for key in values}
        if len(labels) < len(values):
            raise ValueError("two keys are the same when written as text; rename one")
        name = "key" if by is None else str(by)
        pieces = [(str(key), _native.pack_key(as_keyed_table(one))) for key, one in values.items()]
    else:
        tables = [as_table(one, "a long table") for one in (values if isinstance(values, list | tuple) else [values])]
        if by == "file" and not all(isinstance(table, str) for table in tables):
            raise TypeError('by="file" takes paths; for frames give a mapping from each key to its frame')
        name, pieces = _native.split_keys(tables, str(by), read)
        labels = _labels(values, name)

    size = max(1, -(-len(pieces) // MOST_TASKS)) if chunk is None else operator.index(chunk)
    if size < 1:
        raise ValueError(f"chunk is {chunk}; give at least 1 series for each task")
    if executor is None:
        outcomes = _run(pieces, read, settings, evaluates)
    else:
        settings = settings | {"threads": task_threads(settings.get("threads"))}
        chunks = (pieces[start : start + size] for start in range(0, len(pieces), size))
        outcomes = gather(executor, (partial(_run, some, read, settings, evaluates) for some in chunks))
    parts = _native.gather_keys(name, outcomes, evaluates)
    warn(parts["problems"])
    return parts, labels


def _run(pieces: list[tuple[str, bytes]], read: Data, settings: Data, evaluates: bool) -> list[Data]:
    return _native.run_keys(pieces, read, settings, evaluates)


def _labels(values: object, name: str) -> dict[str, Hashable]:
    if not isinstance(values, pd.DataFrame) or name not in (*values.columns, *values.index.names):
        return {}
    keys = values[name] if name in values.columns else values.index.get_level_values(name)
    return {str(key): cast("Hashable", key) for key in keys.unique().tolist()}
