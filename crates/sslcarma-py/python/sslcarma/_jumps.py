"""The jumps in prices."""

from typing import Unpack

import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._prices import PriceOptions, PricesLike, measured, prepare
from ._result import Result, Shown
from ._series import RealizedSeries


class Jumps(Result):
    """The result of `jumps`."""

    series: RealizedSeries
    """The realized measure of the same prices."""

    def __init__(self, shown: Shown, series: RealizedSeries) -> None:
        super().__init__(shown)
        self.series = series

    def __len__(self) -> int:
        return len(self._data["jumps"])

    @property
    def frame(self) -> pd.DataFrame:
        """A row for each jump, with the columns `date,time,return,statistic`. The time ends the jump's interval."""
        return pd.DataFrame(self._data["jumps"], columns=["date", "time", "return", "statistic"])

    @property
    def jump_variation(self) -> pd.DataFrame:
        """The sum of the squared jumps, with a row for each day and a column for each slot."""
        return pd.DataFrame(self._data["jump_variation"], self.series.dates, self.jump_rate.index, dtype=float)

    @property
    def jump_rate(self) -> "pd.Series[float]":
        """The mean number of jumps in each slot of the day."""
        rates: list[float] = self._data["jump_rate"]
        return pd.Series(rates, index=pd.RangeIndex(1, len(rates) + 1, name="slot"), name="jump_rate")


def jumps(
    prices: PricesLike, *, times: ArrayLike | None = None, level: float = 0.01, **options: Unpack[PriceOptions]
) -> Jumps:
    """Tests each return for a jump, by a Lee-Mykland test that allows for the time of day.

    Args:
        prices: As in `rv`.
        times: The stamps of an array of closes.
        level: The chance of a false alarm in a day.
        options: See `PriceOptions`. `every` is the interval of the returns that are tested.
    """
    source, settings = prepare(prices, times, options)
    series, found = _native.jumps(source, settings | {"level": level})
    return Jumps(found, measured(*series))
