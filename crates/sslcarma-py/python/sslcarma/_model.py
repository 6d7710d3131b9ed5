"""A model, its paths and its filter."""

import json
from collections.abc import Callable, Mapping
from typing import Any, Generic, Literal, Self, TypeVar, Unpack, cast, overload

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, doubles, from_csv, numbers, optional_doubles
from ._given import Given, SeriesLike, SeriesOptions, given, is_evenly_dated
from ._result import Data, FilePath, Result, Summarized, Summary, write
from ._series import RealizedSeries
from ._values import Values

Column = TypeVar("Column")

# The name of each list of `sslcarma filter --json`, and of its column in the table.
ROWS = {
    "predictions": "prediction",
    "variances": "variance",
    "jump_probabilities": "jump_probability",
    "smoothed": "smoothed",
    "smoothed_variances": "smoothed_variance",
    "increments": "increment",
    "increment_variances": "increment_variance",
}


class Filtered(Summarized, Generic[Column]):
    """The result of `Model.filter`. Its columns are arrays for an array, and series on the same index for pandas."""

    predictions: Column
    """The prediction of each value from those before it."""
    variances: Column
    """The variance of each prediction's error."""
    jump_probabilities: Column | None
    """From the jump filter, the chance that each step held a jump."""
    smoothed: Column | None
    """With `smooth`, the estimate of each value from the whole series."""
    smoothed_variances: Column | None
    components: pd.DataFrame | None
    """With `smooth`, a column for each of the model's components, on the scale of its transform."""
    component_variances: pd.DataFrame | None
    increments: Column | None
    """With `increments`, the estimate of what the driver added during each step."""
    increment_variances: Column | None
    forecasts: Column
    """The next `ahead` values. As a series it is indexed by the steps ahead."""
    forecast_variances: Column
    quantile_levels: list[float]
    forecast_quantiles: pd.DataFrame | None
    """A row for each step ahead and a column for each level."""
    forecast_times: "pd.Index[Any]"
    """The stamp or time of each forecast."""
    paths: Array | None
    """With `paths`, a row for each conditional path, with a column for each value and each forecast."""
    notes: list[str]
    """What was inferred from the data."""
    sse: float
    """The sum of squared errors."""
    log_likelihood: float
    """The Gaussian log-likelihood of the errors, or the jump filter's full one."""

    def __init__(self, data: Data, series: Given) -> None:
        values = Values(data["predictions"], series.index)
        self.sse, self.log_likelihood, self._index = data["sse"], data["log_likelihood"], values.index
        for name, label in ROWS.items():
            setattr(self, name, values.like(data[name], label) if data[name] is not None else None)
        self.components, self.component_variances = (
            pd.DataFrame({part[0]: part[k] for part in data["components"]}, values.index)
            if data["components"]
            else None
            for k in (1, 2)
        )
        self.notes = series.notes + data["notes"]
        self.paths = np.stack(data["paths"]) if data["paths"] else None
        self.forecast_times = _stamps(data["forecast_times"], series.index)
        ahead = pd.RangeIndex(1, len(data["forecasts"]) + 1, name="ahead")
        self.quantile_levels = list(data["quantile_levels"])
        quantiles = dict(zip(self.quantile_levels, data["forecast_quantiles"], strict=True))
        self.forecast_quantiles = pd.DataFrame(quantiles, index=ahead) if quantiles else None
        steps = None if values.index is None else ahead
        for name in ("forecasts", "forecast_variances"):
            setattr(self, name, Values(data[name], steps).like(data[name], name[:-1]))
        self._text = (
            f"Steps:          {len(values.array)}\n"
            f"Sum of squares: {self.sse:.9e}\nLog-likelihood: {self.log_likelihood:.6f}"
        )

    @property
    def frame(self) -> pd.DataFrame:
        """A row for each value, with the columns that were asked for."""
        columns = {label: getattr(self, name) for name, label in ROWS.items()}
        present = {label: np.asarray(column) for label, column in columns.items() if column is not None}
        return pd.DataFrame(present, index=self._index)

    def _repr_html_(self) -> str:
        return super()._repr_html_() + self.frame.to_html(max_rows=10, float_format="{:.6g}".format)


def _stamps(times: list[Any], index: "pd.Index[Any] | None") -> "pd.Index[Any]":
    """Numbers as they are, and text as times in the zone of the `index`."""
    if not any(isinstance(time, str) for time in times):
        numbers: pd.Index[Any] = pd.Index(times, dtype=float)
        return numbers
    zone = getattr(index, "tz", None) or pd.Timestamp(times[0]).tz
    if pd.Timestamp(times[0]).tz is None:
        return pd.DatetimeIndex(pd.to_datetime(times, format="ISO8601"))
    return pd.DatetimeIndex(pd.to_datetime(times, format="ISO8601", utc=True)).tz_convert(zone)


class Description(Result):
    """The result of `Model.describe`."""

    def __init__(self, shown: tuple[Data, str]) -> None:
        super().__init__(shown)
        data, kernel, spectrum = self._data, self._data["kernel"], self._data["spectrum"]
        self.roots = [complex(*root) for root in data["roots"]]
        self.half_lives: Array = np.array(data["half_lives"])
        self.oscillation_periods: Array = np.array(data["oscillation_periods"], dtype=float)
        self.kernel = pd.Series(kernel["values"], pd.Index(kernel["times"], name="time"), name="kernel")
        self.spectrum = pd.Series(spectrum["density"], pd.Index(spectrum["frequencies"], name="frequency"))
        self.autocovariances: Array = np.array(data["autocovariances"])


class Model(Summarized):
    """A stable CARMA process with a periodic driver, observed every `step`. It is immutable.

    The arguments give a compound Poisson driver. `from_json` reads any model, and `fit` makes them.

    Args:
        ar: a1, ..., ap.
        ma: b0, ..., b(q-1), where bq is 1.
        lengths: The lengths of the pieces of one period.
        rates: The expected number of jumps in each piece.
        jumps: The law of a jump as in a model file, such as `{"law": "exponential", "rate": 0.25}`.
        step: The time between values, which must divide the period.
        drift: The driver's drift.
        noise_variance: The variance of Gaussian measurement noise.
        periodic_mean: A mean for each slot, in place of the one that the driver implies.

    Raises:
        ValueError: If the process is unstable, or a number is out of range.
    """

    def __init__(
        self,
        ar: ArrayLike,
        ma: ArrayLike = (),
        *,
        lengths: ArrayLike,
        rates: ArrayLike,
        jumps: Mapping[str, str | float],
        step: float = 1,
        drift: float = 0,
        noise_variance: float = 0,
        periodic_mean: ArrayLike | None = None,
    ) -> None:
        step, drift, noise_variance = float(step), float(drift), float(noise_variance)
        quick = _native.Model.of_plain((ar, ma, lengths, rates), jumps, step, drift, noise_variance)
        if quick is not None and periodic_mean is None:
            self._native = quick
            return
        if not isinstance(jumps, Mapping):
            raise TypeError('jumps must be a mapping, such as {"law": "exponential", "rate": 0.25}')
        law = {key: value if key == "law" else float(value) for key, value in jumps.items()}
        driver = {"lengths": numbers(lengths, "lengths"), "rates": numbers(rates, "rates"), "jumps": law}
        self._native = _native.Model(
            {
                "format": 1,
                "ar": numbers(ar, "ar"),
                "ma": numbers(ma, "ma"),
                "step": step,
                "driver": driver | {"drift": drift},
                "noise_variance": noise_variance,
                "periodic_mean": numbers(periodic_mean, "periodic_mean"),
            }
        )

    @classmethod
    def _of(cls, native: _native.Model) -> Self:
        model = cls.__new__(cls)
        model._native = native
        return model

    @classmethod
    def from_json(cls, text: str) -> Self:
        """Reads the text of a model file."""
        return cls._of(_native.Model.from_json(text))

    @classmethod
    def paper(cls) -> Self:
        """The model of the paper's simulation study."""
        return cls._of(_native.Model.paper())

    def to_json(self) -> str:
        """The text of the model file, which reads back to exactly this model."""
        return self._native.to_json()

    def to_dict(self) -> Data:
        """The contents of the model file."""
        return self._native.file()

    def save(self, path: FilePath) -> None:
        """Writes the model file."""
        write(path, self.to_json() + "\n")

    def with_step(self, step: float) -> Self:
        """The same process seen at another step."""
        return self._of(self._native.with_step(step))

    @property
    def ar(self) -> Array:
        return np.array(self.to_dict()["ar"])

    @property
    def ma(self) -> Array:
        return np.array(self.to_dict()["ma"])

    @property
    def order(self) -> tuple[int, int]:
        return len(self.ar), len(self.ma)

    @property
    def lengths(self) -> Array:
        return np.array(self.to_dict()["driver"]["lengths"])

    @property
    def rates(self) -> Array:
        """The expected jumps in each piece. A Brownian driver has none."""
        return np.array(self.to_dict()["driver"].get("rates", []))

    @property
    def jumps(self) -> dict[str, str | float]:
        return dict(self.to_dict()["driver"].get("jumps", {}))

    @property
    def drift(self) -> float:
        return float(self.to_dict()["driver"]["drift"])

    @property
    def step(self) -> float:
        return float(self.to_dict()["step"])

    @property
    def noise_variance(self) -> float:
        return float(self.to_dict().get("noise_variance", 0))

    @property
    def components(self) -> list[Data]:
        """The levels, trends and seasons that are added to the process, as the model file lists them."""
        return list(self.to_dict().get("components", []))

    @property
    def transform(self) -> str:
        """The function of the values that the model describes: "none", "log" or "log1p"."""
        return str(self.to_dict().get("transform", "none"))

    @property
    def slots(self) -> int:
        """The values in a period."""
        return self._native.slots()

    @property
    def periodic_mean(self) -> Array:
        """The mean of each slot."""
        return self._native.periodic_mean()

    @property
    def roots(self) -> list[complex]:
        """The roots of the autoregressive polynomial."""
        return [complex(*root) for root in self._native.roots()]

    def describe(self) -> Description:
        """The roots, half-lives, kernel, spectrum and periodic autocovariances."""
        return Description(self._native.describe())

    def simulate(self, periods: int = 200, seed: int = 1) -> Array:
        """An exact path at times `step`, `2 * step`, ..., in the periodic stationary regime."""
        return self._native.simulate({"periods": periods, "seed": seed})

    def simulate_prices(self, periods: int = 200, seed: int = 1, *, skip_holidays: bool = False) -> pd.DataFrame:
        """The synthetic prices of `sslcarma simulate --prices`, with a trading day for each period.

        They are one-minute bars, stamped at their starts on New York's clock. `attrs` marks them for the report.
        `skip_holidays` keeps to the NYSE's holidays and early closes.
        """
        text = _native.simulate_prices(self._native, {"periods": periods, "seed": seed, "skip_holidays": skip_holidays})
        bars = from_csv(text, comment="#", index_col=0, parse_dates=True)
        bars.attrs["synthetic"] = True
        return bars

    def log_likelihood(
        self, values: SeriesLike, *, times: ArrayLike | None = None, **options: Unpack[SeriesOptions]
    ) -> float:
        """The Gaussian log-likelihood of the one-step errors. The arguments are those of `filter`."""
        is_plain = len(options) == ("errors" in options)
        if is_plain and (found := self._native.log_likelihood(values, times, options.get("errors"))) is not None:
            return found
        if not options and not self._native.has_clock() and is_evenly_dated(values):
            values = doubles(cast("ArrayLike", values))
        series = self._given(values, times, options)
        errors = series.settings.get("error_array")
        if is_plain and (found := self._native.log_likelihood(series.values, series.times, errors)) is not None:
            return found
        return float(self._native.filter(series.values, series.times, series.settings | {"ahead": 0})["log_likelihood"])

    def _given(self, values: SeriesLike, times: ArrayLike | None, options: SeriesOptions) -> Given:
        if type(values) is np.ndarray and not options:
            return Given(doubles(values), optional_doubles(times, "times"), {})
        return given(values, times, options, self.slots if isinstance(values, RealizedSeries) else None, self._native)

    @overload
    def filter(
        self,
        values: "pd.Series[float] | pd.DataFrame | RealizedSeries",
        *,
        times: ArrayLike | None = None,
        method: Literal["qml", "ml"] = "qml",
        smooth: bool = False,
        ahead: int = 0,
        increments: bool = False,
        paths: int = 0,
        seed: int | None = None,
        **options: Unpack[SeriesOptions],
    ) -> "Filtered[pd.Series[float]]": ...

    @overload
    def filter(
        self,
        values: ArrayLike | FilePath,
        *,
        times: ArrayLike | None = None,
        method: Literal["qml", "ml"] = "qml",
        smooth: bool = False,
        ahead: int = 0,
        increments: bool = False,
        paths: int = 0,
        seed: int | None = None,
        **options: Unpack[SeriesOptions],
    ) -> Filtered[Array]: ...

    def filter(
        self,
        values: SeriesLike,
        *,
        times: ArrayLike | None = None,
        method: Literal["qml", "ml"] = "qml",
        smooth: bool = False,
        ahead: int = 0,
        increments: bool = False,
        paths: int = 0,
        seed: int | None = None,
        **options: Unpack[SeriesOptions],
    ) -> Filtered[Any]:
        """Runs the Kalman filter, or the jump filter.

        Args:
            values: As for `fit`. Stamps are placed on the clock that a fitted model remembers.
            times: The times of the values as numbers, in order, if they are irregular. Time 0 starts the first piece.
            method: "ml" runs the jump filter, which adds each step's chance of a jump and gives skewed quantiles.
            smooth: Also estimates each value from the whole series.
            ahead: Also forecasts this many steps.
            increments: Also estimates what the driver added during each step.
            paths: Also draws this many paths given the data, through the gaps and ahead.
            seed: The seed of those paths and quantiles. By default 1.
            options: As for `fit`. The future values of regressors stand in rows whose value is NaN.
        """
        series = self._given(values, times, options)
        settings = {"smooth": smooth, "ahead": ahead, "increments": increments, "paths": paths, "seed": seed}
        found = self._native.filter(series.values, series.times, series.settings | settings | {"method": method})
        return Filtered(found, series)

    def summary(self) -> Summary:
        """The call that makes this model."""
        file = self.to_dict()
        if file["format"] > 1:
            return Summary(f"Model.from_json({json.dumps(file)!r})")
        fields = {"ar": file.pop("ar"), "ma": file.pop("ma"), **file.pop("driver"), **file}
        lines = (f"    {name}={value!r},\n" for name, value in fields.items() if name != "format")
        return Summary(f"Model(\n{''.join(lines)})")

    def __eq__(self, other: object) -> bool:
        return self.to_json() == other.to_json() if isinstance(other, Model) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.to_json())

    def __reduce__(self) -> tuple[Callable[[str], Self], tuple[str]]:
        return type(self).from_json, (self.to_json(),)
