"""Fitting, checking a fit, and bootstrapping it."""

import html
from collections.abc import Mapping
from functools import partial
from typing import Literal, Unpack

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, numbers
from ._density import LogDensity
from ._given import SeriesLike, SeriesOptions, given
from ._model import Model
from ._parallel import Executor, replicate
from ._result import Data, FilePath, Result, Shown, write

Intervals = dict[str, tuple[float | None, float | None]]


class Estimates(Result):
    """A table of parameters."""

    warnings: list[str]
    """What the data could not settle, in sentences."""

    def __init__(self, shown: Shown, parameters: list[Data]) -> None:
        super().__init__(shown)
        self._parameters, self.warnings = parameters, list(self._data["warnings"])

    @property
    def frame(self) -> pd.DataFrame:
        """A row for each parameter. An open end of an interval is infinite, and what a method lacks is NaN."""
        rows = pd.DataFrame(self._parameters).set_index("name").astype({"standard_error": float})
        ends = [row["interval"] or (np.nan, np.nan) for row in self._parameters]
        rows["low"] = [-np.inf if low is None else low for low, _ in ends]
        rows["high"] = [np.inf if high is None else high for _, high in ends]
        return rows[["estimate", "standard_error", "low", "high", "at_bound", "fixed"]]

    @property
    def estimates(self) -> "pd.Series[float]":
        """The estimates, under the names `a1`, ..., `b0`, ..., `lambda1`, ...."""
        return self.frame["estimate"]

    @property
    def standard_errors(self) -> "pd.Series[float]":
        """NaN where the method has none, or the interval is open."""
        return self.frame["standard_error"]

    @property
    def intervals(self) -> Intervals:
        """The 95% intervals, where the method has them. An end is None if the data set no limit there."""
        return {name: (low, high) for name, (low, high) in self._data.get("intervals", {}).items()}


class Bootstrap(Estimates):
    """The result of `Fit.bootstrap`: the fit's estimates, with the spread and percentile intervals of the refits."""

    draws: pd.DataFrame
    """The estimates of each refit, NaN where it failed."""

    def __init__(self, shown: Shown, parameters: list[Data], refits: list[Data]) -> None:
        super().__init__(shown, parameters)
        rows = [{row["name"]: row["estimate"] for row in refit["parameters"]} for refit in refits]
        self.draws = pd.DataFrame(rows, index=pd.RangeIndex(1, len(rows) + 1, name="replication"))


class Diagnostics(Result):
    """Checks of a fit's standardised innovations. A test has a `statistic` and a `p_value`, or is None."""

    def __init__(self, shown: Shown) -> None:
        super().__init__(shown)
        self.lags: int = self._data["lags"]
        self.portmanteau: dict[str, float] | None = self._data["portmanteau"]
        self.periodic_correlation: dict[str, float] | None = self._data["periodic_correlation"]
        self.skewness: float = self._data["skewness"]
        self.kurtosis: float = self._data["kurtosis"]


class Fit(Estimates):
    """The result of `fit`. It refers to the values that were fitted, for `bootstrap` and `report`."""

    model: Model
    """The fitted model."""
    status: Literal["converged", "not_converged"]
    at_bound: list[str]
    """The parameters at which the search met a bound."""
    ranking: pd.DataFrame | None
    """Every model that was tried, the best first, if the order or the lengths were chosen."""
    notes: list[str]
    """What was inferred from the data because the call left it open."""

    def __init__(self, shown: Shown, parts: Data) -> None:
        super().__init__(shown, parts["fit"]["parameters"])
        self._fit: Data = parts["fit"]
        self._values: Array = parts["values"]
        self._parts = parts
        self.notes, data = parts["notes"], self._data
        self.model = Model._of(_native.Model(data["model"]))
        self.status, self.at_bound = data["status"], list(data["at_bound"])
        self.method: str = data["method"]
        self.sse: float = data["sse"]
        self.log_likelihood: float = data["log_likelihood"]
        self.aic: float = data["aic"]
        self.bic: float = data["bic"]
        self.observations: int = data["observations"]
        self.ranking = pd.DataFrame(data["ranking"]) if "ranking" in data else None

    def diagnostics(self) -> Diagnostics:
        """Tests whether the innovations are uncorrelated, and free of any period."""
        return Diagnostics(self._parts["diagnostics"])

    def log_density(self) -> LogDensity:
        """The log-likelihood that this fit maximised, with its gradient. It needs the method "qml" or "ml"."""
        return LogDensity(self._values, self._parts)

    def report(self, path: FilePath | None = None, title: str = "Fit") -> str:
        """The page of `sslcarma fit --report`, which is also written to `path` if that is given."""
        page = _native.fit_page(self._values, self._parts, title)
        if path is not None:
            write(path, page)
        return page

    def _repr_html_(self) -> str:
        page = html.escape(self.report())
        return f'<iframe sandbox title="Fit" style="width:100%;height:640px;border:0" srcdoc="{page}"></iframe>'

    def bootstrap(
        self,
        replications: int,
        seed: int = 1,
        *,
        executor: Executor | None = None,
        chunk: int | None = None,
        threads: int | None = None,
    ) -> Bootstrap:
        """Refits at least 20 paths of the fitted model. The keyword arguments are those of `montecarlo`."""
        run = partial(_refit, self._fit, self._values, seed)
        refits = replicate(run, replications, 20, executor, chunk, threads)
        return Bootstrap(*_native.bootstrap_summary(self._fit, self._values, seed, refits), refits)


def _refit(fit: Data, values: Array, seed: int, indices: tuple[int, int], threads: int | None) -> list[Data]:
    return _native.bootstrap_run(fit, values, {"seed": seed}, indices, threads)


def fit(
    values: SeriesLike,
    lengths: ArrayLike | None = None,
    order: tuple[int, int] | Literal["auto"] | None = None,
    method: Literal["ls", "qml", "pathwise", "ml"] = "qml",
    *,
    step: float | None = None,
    times: ArrayLike | None = None,
    period: float | None = None,
    harmonics: int | None = None,
    driver: Literal["poisson", "brownian", "gamma", "inverse-gaussian", "nig"] = "poisson",
    sampling: Literal["point", "mean"] = "point",
    mean: Literal["model", "sample"] | None = None,
    noise: bool = False,
    noise_law: Literal["normal", "gamma"] = "normal",
    drift: bool = False,
    jumps: str | None = None,
    jump_shape: bool = False,
    total_rate: float | None = None,
    fix: Mapping[str, float] | None = None,
    bootstrap: int | None = None,
    seed: int = 1,
    threads: int | None = None,
    **options: Unpack[SeriesOptions],
) -> Fit:
    """Fits a model.

    Args:
        values: An array of consecutive steps from slot 1, with NaN for a missing one; a series or frame whose index
            or columns hold dates, times or slots; a `RealizedSeries`; or the path of a series file.
        lengths: The lengths of the pieces of one period. By default they are chosen from the data.
        order: (p, q), or "auto". By default (2, 1) with `lengths`, and otherwise chosen from the data.
        method: The paper's least squares, quasi-likelihood, the pathwise estimator, or the full likelihood.
        step: The time between values. By default the spacing of evenly spaced `times`, or 1.
        times: The times of the values as numbers, in order, if they are irregular. Time 0 starts the first piece.
        period: The steps in a period, such as 24 or 365.25. By default it comes from the lengths or the data.
        harmonics: Gives the mean and the log intensity this many harmonics, in place of slot means and pieces.
        driver: "brownian" gives a Gaussian process. The last three make infinitely many small jumps.
        sampling: "mean" if each value is the mean over the step before it.
        mean: Where the periodic mean comes from. By default the one that suits the method and the data.
        noise: Estimates measurement noise.
        noise_law: "gamma" for noise in proportion to the signal, which needs the method "ml".
        drift: Estimates a drift.
        jumps: "exponential" (the default), "gamma:SHAPE", "lognormal:SIGMA" or "normal:STD_DEV".
        jump_shape: Estimates the law's shape too, starting from `jumps`. It needs the method "ml".
        total_rate: What the rates sum to when the fit sees only their ratios. By default 1.
        fix: Parameters to hold at a value, such as `{"a1": 3}`.
        bootstrap: Adds a bootstrap of this many refits to the summary. `Fit.bootstrap` gives the draws too.
        seed: The seed of that bootstrap.
        threads: By default one for each core. The result does not depend on it.
        options: `errors` and `regressors`, as arrays or names of columns; `column`, `time_column`, `station`, `tz`,
            `origin`, `regular`, `irregular`; and the table options of `rv`.

    Raises:
        ValueError: If the settings conflict, or the series is constant, too short or has an infinite value.
    """
    series = given(values, times, options, period)
    settings = series.settings | {
        "lengths": numbers(lengths, "lengths"),
        "order": order,
        "period": period,
        "harmonics": harmonics,
        "driver": driver,
        "sampling": sampling,
        "noise_law": noise_law,
        "jump_shape": jump_shape,
        "method": method,
        "step": step,
        "mean": mean,
        "noise": noise,
        "drift": drift,
        "jumps": jumps,
        "total_rate": total_rate,
        "fix": [] if fix is None else list(fix.items()),
        "bootstrap": bootstrap,
        "seed": seed,
        "threads": threads,
    }
    shown, parts = _native.fit(series.values, series.times, settings)
    return Fit(shown, {"values": series.values, **parts, "notes": series.notes + parts["notes"]})
