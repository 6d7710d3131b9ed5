"""The values that are filtered or fitted, with what is known of their place in the period."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, doubles
from ._result import warn
from ._series import RealizedSeries
from ._tables import as_table

ValuesLike: TypeAlias = ArrayLike | RealizedSeries | pd.DataFrame


@dataclass(frozen=True)
class Values:
    array: Array
    """From slot 1."""
    index: "pd.Index[Any] | None" = None
    """The labels of the rows, if they came from pandas."""
    leading: int = 0
    """How many of the values come before the first row."""
    period: int | None = None

    def like(self, column: Array, name: str) -> "Array | pd.Series[float]":
        """A column of results, as the same kind of object as the values."""
        rows = column[self.leading :]
        return rows if self.index is None else pd.Series(rows, index=self.index, name=name, copy=False)


def placed(values: ValuesLike, period: int | None = None) -> Values:
    """`period` is what the slots of the values must fit, if that is known."""
    if isinstance(values, RealizedSeries):
        if period not in (None, 1, values.slots):
            raise ValueError(f"the series has {values.slots} slots in a day, but the period has {period}")
        return Values(values.values, values.frame.index, period=values.slots)
    if isinstance(values, pd.DataFrame):
        return _from_frame(values, None if period == 1 else period)
    if not isinstance(values, pd.Series):
        return Values(doubles(values))
    if isinstance(values.index, pd.DatetimeIndex) and not values.index.is_monotonic_increasing:
        raise ValueError("the values are not in the order of time; use sort_index()")
    return Values(doubles(values), values.index)


def _from_frame(frame: pd.DataFrame, period: int | None) -> Values:
    columns = {str(name).lower(): name for name in frame.columns}
    if "slot" not in columns:
        raise TypeError('a frame needs a slot column; otherwise pass one column, such as frame["value"]')
    array, leading, period, warnings = _native.read_values(as_table(frame, index=False), {"period": period})
    warn(warnings)
    given = next((frame[columns[name]] for name in ("rv", "value") if name in columns), None)
    in_place = given is not None and np.array_equal(array[leading:], doubles(given), equal_nan=True)
    return Values(array, frame.index if in_place else pd.RangeIndex(len(array) - leading), leading, period)
