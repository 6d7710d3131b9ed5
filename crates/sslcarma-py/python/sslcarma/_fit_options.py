"""The keyword arguments that `fit` and `evaluate` share. `fit` says what each means."""

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import Literal, TypeAlias, TypedDict

from numpy.typing import ArrayLike

from ._arrays import names, numbers
from ._given import SeriesOptions
from ._parallel import Executor
from ._result import Data, FilePath

Period: TypeAlias = float | str | dt.timedelta


class ModelOptions(TypedDict, total=False):
    step: float | None
    period: Period | None
    harmonics: int | None
    components: str | Sequence[str] | None
    transform: Literal["auto", "none", "log", "log1p"] | None
    delays: bool
    driver: Literal["poisson", "brownian", "gamma", "inverse-gaussian", "nig"]
    sampling: Literal["point", "mean"]
    mean: Literal["model", "sample"] | None
    noise: bool
    noise_law: Literal["normal", "gamma"]
    drift: bool
    jumps: str | None
    jump_shape: bool
    total_rate: float | None
    fix: Mapping[str, float] | None
    bootstrap: int | None
    posterior: bool
    prior: Mapping[str, str] | None
    samples: int | None
    seed: int
    level: float
    threads: int | None


class FitOptions(ModelOptions, SeriesOptions, total=False):
    times: ArrayLike | None
    table: FilePath | None
    forecasts: FilePath | None
    executor: Executor | None
    chunk: int | None


class DrawOptions(FitOptions, total=False):
    draws: FilePath | None


def period_setting(period: Period | None) -> float | str | None:
    return f"{period.total_seconds()}s" if isinstance(period, dt.timedelta) else period


def model_settings(options: Data) -> Data:
    """The options in the forms that Rust takes."""
    components = options.get("components")
    for name in ("prior", "samples", "draws"):
        if options.get(name) is not None and not options.get("posterior"):
            raise TypeError(f"{name} needs posterior=True")
    if not isinstance(options.get("prior") or {}, Mapping):
        raise TypeError("prior maps names to laws, such as {'a1': 'lognormal:-4,1'}")
    return options | {
        "lengths": numbers(options.get("lengths"), "lengths"),
        "period": period_setting(options.get("period")),
        "components": None if components is None else ",".join(names(components)) or "none",
        "prior": list((options.get("prior") or {}).items()),
        "fix": list((options.get("fix") or {}).items()),
    }
