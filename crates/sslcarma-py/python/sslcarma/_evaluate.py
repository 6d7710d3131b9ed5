"""Scoring a fit's forecasts of values that it did not see."""

from collections.abc import Hashable, Mapping
from typing import Any, Unpack, cast

from numpy.typing import ArrayLike

from . import _native
from ._fit_options import FitOptions, ModelOptions, Period, model_settings, period_setting
from ._given import SeriesLike, SeriesOptions, given
from ._many import Keyed, KeyedLike, LongLike, is_many, run_many, zone_of
from ._result import Data


class Evaluation(Keyed):
    """The result of `evaluate`. Its `forecasts` also have each `value`, and the `origin` that it was forecast from.

    The scores are means over the origins, and then over the keys that did not fail. Their scale is the training values'
    mean absolute change over a season, as in the M4 competition.
    """

    mase: float
    """The mean absolute error of the median, over the scale."""
    msis: float
    """The mean interval score, over the scale."""
    coverage: float
    """The share of the values that lay within their interval."""
    naive_mase: float
    """The `mase` of repeating the last season."""

    def __init__(self, parts: Data, files: Data, labels: Mapping[str, Hashable] | None, zone: Any) -> None:
        super().__init__(parts, files, labels, zone)
        scores = (self._data[name] for name in ("mase", "msis", "coverage", "naive_mase"))
        self.mase, self.msis, self.coverage, self.naive_mase = scores


def evaluate(
    values: "SeriesLike | LongLike | KeyedLike",
    ahead: int,
    *,
    origins: int = 1,
    season: Period | None = None,
    by: str | int | None = None,
    lengths: ArrayLike | None = None,
    order: tuple[int, int] | str | None = None,
    method: str = "qml",
    **options: Unpack[FitOptions],
) -> Evaluation:
    """Fits afresh before each of the last `origins` spans of `ahead` steps, and scores the forecasts of each span.

    Args:
        values: As for `fit`: one series, a mapping of series, or with `by` a long table.
        ahead: The steps in each span.
        origins: The number of spans.
        season: The lag of the naive forecast and of the errors' scale, in steps or as a duration such as "1d". By
            default the shortest of a day, a week and a year of dated values; otherwise `period`, or 1.
        by, lengths, order, method, options: As for `fit`.

    Raises:
        ValueError: If the spans leave too few values to fit, or those never change over a season.
    """
    rest: Data = dict(options)
    files = {name: rest.pop(name, None) for name in ("table", "forecasts")}
    executor, chunk, times = (rest.pop(name, None) for name in ("executor", "chunk", "times"))
    model = {name: rest.pop(name) for name in ModelOptions.__optional_keys__ & rest.keys()}
    settings = model_settings(model | {"lengths": lengths, "order": order, "method": method})
    settings |= {"ahead": ahead, "origins": origins, "season": period_setting(season)}
    reading = cast("SeriesOptions", rest)
    if is_many(values, by, times, executor):
        parts, labels = run_many(values, by, reading, settings, executor, chunk, evaluates=True)
        return Evaluation(parts, files, labels, zone_of(values))
    series = given(cast("SeriesLike", values), times, reading, settings["period"])
    parts = _native.gather_keys(None, _native.evaluate(series.values, series.times, series.settings | settings), True)
    return Evaluation(parts | {"notes": series.notes + parts["notes"]}, files, None, zone_of(values))
