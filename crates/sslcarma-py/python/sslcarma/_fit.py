"""Fitting, checking a fit, and bootstrapping it."""

import html
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Literal, TypeAlias, Unpack, cast, overload

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array
from ._density import LogDensity
from ._fit_options import DrawOptions, Period, model_settings
from ._given import SeriesLike, SeriesOptions, given
from ._many import Fits, KeyedLike, LongLike, Tables, is_many, run_many, zone_of
from ._model import Model
from ._parallel import Executor, replicate
from ._posterior import Posterior
from ._result import Data, FilePath, Result, Shown, warn, write

Order: TypeAlias = tuple[int, int] | Literal["auto"] | None
Method: TypeAlias = Literal["ls", "qml", "pathwise", "ml"]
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


class Fit(Estimates, Tables):
    """The result of `fit`. It refers to the values that were fitted, for `bootstrap` and `report`."""

    model: Model
    """The fitted model."""
    status: Literal["converged", "not_converged"]
    at_bound: list[str]
    """The parameters at which the search met a bound."""
    ranking: pd.DataFrame | None
    """Every model that was tried, the best first, if the order or the lengths were chosen."""
    posterior: Posterior | None
    """The posterior, if it was asked for."""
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
        self.posterior = Posterior(parts["posterior"]) if parts.get("posterior") else None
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
        result = Bootstrap(*_native.bootstrap_summary(self._fit, self._values, seed, refits), refits)
        warn(result.warnings)
        return result


def _refit(fit: Data, values: Array, seed: int, indices: tuple[int, int], threads: int | None) -> list[Data]:
    return _native.bootstrap_run(fit, values, {"seed": seed}, indices, threads)


@overload
def fit(
    values: KeyedLike,
    lengths: ArrayLike | None = None,
    order: Order = None,
    method: Method = "qml",
    *,
    by: str | None = None,
    ahead: int = 0,
    **options: Unpack[DrawOptions],
) -> Fits: ...
@overload
def fit(
    values: SeriesLike,
    lengths: ArrayLike | None = None,
    order: Order = None,
    method: Method = "qml",
    *,
    by: None = None,
    ahead: int = 0,
    **options: Unpack[DrawOptions],
) -> Fit: ...
@overload
def fit(
    values: LongLike,
    lengths: ArrayLike | None = None,
    order: Order = None,
    method: Method = "qml",
    *,
    by: str | int,
    ahead: int = 0,
    **options: Unpack[DrawOptions],
) -> Fits: ...
def fit(
    values: "SeriesLike | LongLike | KeyedLike",
    lengths: ArrayLike | None = None,
    order: Order = None,
    method: Method = "qml",
    *,
    step: float | None = None,
    times: ArrayLike | None = None,
    period: Period | None = None,
    harmonics: int | None = None,
    components: str | Sequence[str] | None = None,
    transform: Literal["auto", "none", "log", "log1p"] | None = None,
    delays: bool = False,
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
    posterior: bool = False,
    prior: Mapping[str, str] | None = None,
    samples: int | None = None,
    draws: FilePath | None = None,
    seed: int = 1,
    ahead: int = 0,
    level: float = 0.95,
    forecasts: FilePath | None = None,
    table: FilePath | None = None,
    by: str | int | None = None,
    executor: Executor | None = None,
    chunk: int | None = None,
    threads: int | None = None,
    **options: Unpack[SeriesOptions],
) -> Fit | Fits:
    """Fits a model to a series, or to each of many, and forecasts.

    Args:
        values: An array of consecutive steps from slot 1, with NaN for a missing one; a series or frame whose index
            or columns hold dates, times or slots; a `RealizedSeries`; or the path of a series file. For many series, a
            mapping of any of those, or with `by` a long table, a folder or a list of files.
        lengths: The lengths of the pieces of one period. By default they are chosen from the data.
        order: (p, q), or "auto". By default (2, 1) with `lengths`, and otherwise chosen from the data.
        method: The paper's least squares, quasi-likelihood, the pathwise estimator, or the full likelihood.
        step: The time between values. By default the spacing of evenly spaced `times`, or 1.
        times: The times of the values as numbers, in order, if they are irregular. Time 0 starts the first piece.
        period: The steps in a period, such as 24 or 365.25, or for dated values a duration such as "1d", "1w" or "1y".
            By default it comes from the lengths or the data.
        harmonics: Gives the mean and the log intensity this many harmonics, in place of slot means and pieces.
        components: "auto", "none", or some of "level", "trend", "season:PERIOD" and "cycle". By default "auto", but
            "none" if another argument fixes the model, as `lengths`, `order`, `harmonics`, `mean` and `method` do.
        transform: The function of the values that is modelled. Its default follows the same rule.
        delays: Estimates how far each band lags the first.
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
        posterior: Also draws from the posterior, into `Fit.posterior`. Forecasts then average over the draws.
        prior: Laws that replace default priors, such as `{"a1": "lognormal:-4,1"}`.
        samples: The draws of each of the four chains. By default 1000, or 400 for the slower likelihoods.
        draws: A file to write the draws to, as CSV.
        seed: The seed of the bootstrap and of the posterior.
        ahead: The steps to forecast, into the result's `forecasts`.
        level: The chance that a forecast's interval holds the value.
        forecasts, table: Files to write those two tables to, as CSV.
        by: The column of keys, or "file". Each key gets a fit of its own, and one that fails does not stop the others.
        executor: A `concurrent.futures` executor or a Dask client, to hand the keys to.
        chunk: The keys in each of its tasks. By default there are at most 200 tasks.
        threads: By default one for each core. The result does not depend on it.
        options: `errors` and `regressors`, as arrays or names of columns; `column`, `time_column`, `station`, `tz`,
            `origin`, `missing`, `regular`, `irregular`; and the table options of `rv`.

    Raises:
        ValueError: If the settings conflict, or the series is constant, too short or has an infinite value.
    """
    if forecasts is not None and not ahead:
        raise TypeError("forecasts needs ahead, the number of steps")
    asked = {
        "lengths": lengths,
        "components": components,
        "transform": transform,
        "delays": delays,
        "ahead": ahead,
        "level": level,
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
        "fix": fix,
        "bootstrap": bootstrap,
        "posterior": posterior,
        "prior": prior,
        "samples": samples,
        "draws": draws,
        "seed": seed,
        "threads": threads,
    }
    settings, files = model_settings(asked), {"table": table, "forecasts": forecasts, "draws": draws}
    if is_many(values, by, times, executor):
        parts, labels = run_many(values, by, options, settings, executor, chunk, evaluates=False)
        return Fits(parts, files, labels, zone_of(values))
    series = given(cast("SeriesLike", values), times, options, settings["period"])
    shown, parts = _native.fit(series.values, series.times, series.settings | settings)
    fitted = Fit(shown, {"values": series.values, **parts, "notes": series.notes + parts["notes"]})
    fitted._take_tables(parts, files, None, zone_of(values))
    warn(fitted.warnings)
    return fitted
