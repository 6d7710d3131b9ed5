"""The Monte Carlo study."""

import base64
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import pandas as pd

from . import _native
from ._arrays import from_csv, names
from ._model import Model
from ._parallel import Executor, replicate
from ._result import Data, FilePath, Result, Shown, write


class Study(Result):
    """The result of `montecarlo`."""

    files: dict[str, str]
    """The tables, estimates and figures that the command line writes, by file name."""

    def __init__(self, shown: Shown, files: Iterable[tuple[str, str]]) -> None:
        super().__init__(shown)
        self.files = dict(files)

    @property
    def estimates(self) -> pd.DataFrame:
        """A row for each method and replication. A fit that failed has NaN."""
        return self._table("estimates.csv")

    @property
    def frame(self) -> pd.DataFrame:
        """The mean, bias, spread and coverage of each method and parameter."""
        return self._table("table.csv").set_index(["method", "parameter"])

    def save(self, folder: FilePath) -> None:
        """Writes the `files`, and makes the folder if need be."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        for name, text in self.files.items():
            write(Path(folder, name), text)

    def _table(self, name: str) -> pd.DataFrame:
        return from_csv(self.files[name].encode())

    def _repr_html_(self) -> str:
        figure = base64.b64encode(self.files["distributions.svg"].encode()).decode()
        image = f'<img alt="The distribution of each estimate" src="data:image/svg+xml;base64,{figure}">'
        return super()._repr_html_() + image


def _run(plan: Data, indices: tuple[int, int], threads: int | None) -> list[Data]:
    return _native.study_run(plan, indices, threads)


def montecarlo(
    model: Model | None = None,
    *,
    replications: int = 1000,
    seed: int = 1,
    methods: str | Iterable[str] = ("ls", "qml", "pathwise"),
    step: float | None = None,
    noise: float | None = None,
    periods: int = 200,
    executor: Executor | None = None,
    chunk: int | None = None,
    threads: int | None = None,
) -> Study:
    """Simulates paths of a model and fits each with several methods.

    The estimates are the same to the last bit whatever `executor`, `chunk` and `threads` are.

    Args:
        model: By default the paper's.
        replications: The number of paths, at most a million.
        seed: The seed of the whole study.
        methods: The estimators to compare, on the same paths.
        step: The time between values. By default the model's.
        noise: The standard deviation of Gaussian noise on the values. By default the model's.
        periods: The periods in each path.
        executor: A `concurrent.futures` executor or a Dask client. By default the work stays in this process.
        chunk: The replications in one task of the executor. By default 10, and more past 20,000 replications.
        threads: By default one for each core, or one in each task of an executor.
    """
    if not isinstance(model, Model | None):
        raise TypeError(f"model must be a Model, not {model!r}")
    model = Model.paper() if model is None else model
    model = model if step is None else model.with_step(step)
    settings = {"methods": names(methods), "noise": noise, "periods": periods, "seed": seed}
    plan = _native.study_plan(model._native, settings)
    fits = replicate(partial(_run, plan), replications, 1, executor, chunk, threads)
    return Study(*_native.study_report(plan, fits))
