"""NumPy and pandas objects as the contiguous doubles that Rust borrows."""

import io
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]


def doubles(values: ArrayLike, name: str = "values") -> Array:
    """The values with NaN for missing ones. Contiguous doubles are neither copied nor read."""
    if isinstance(values, pd.api.extensions.ExtensionArray):
        values = pd.Series(values)
    if isinstance(values, pd.Series | pd.Index) and (values.dtype == object or not isinstance(values.dtype, np.dtype)):
        kind = None if values.dtype.kind in "mM" else object if values.dtype == object else np.float64
        values = values.to_numpy(dtype=kind, na_value=np.nan)
    array = np.asarray(values)
    if array.dtype.kind in "cmM":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    if array.ndim != 1:
        raise ValueError(f"{name} must have one dimension, but the shape is {array.shape}")
    if isinstance(values, np.ma.MaskedArray):
        array = np.where(np.ma.getmaskarray(values), np.nan, array)
    try:
        return np.require(array, np.float64, ("C", "A"))
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must be numbers, with NaN for missing ones: {error}") from None


def optional_doubles(values: ArrayLike | None, name: str) -> Array | None:
    return None if values is None else doubles(values, name)


def numbers(values: ArrayLike | None, name: str) -> list[float] | None:
    return None if values is None else doubles(values, name).tolist()


def names(given: str | Iterable[str]) -> list[str]:
    """Names from a list, or from text with commas."""
    return [name.strip() for name in given.split(",")] if isinstance(given, str) else list(given)


def marks(given: str | float | Iterable[str | float] | None) -> list[str] | None:
    """Marks of a missing value, as the flag takes them."""
    if given is None or isinstance(given, str):
        return None if given is None else names(given)
    return [str(mark) for mark in given] if isinstance(given, Iterable) else [str(given)]


def from_csv(text: bytes, **options: Any) -> pd.DataFrame:
    """A table that Rust wrote, to the last bit."""
    # Later versions read numbers exactly without being asked.
    if tuple(int(part) for part in pd.__version__.split(".")[:2]) < (3, 1):
        options["float_precision"] = "round_trip"
    table: pd.DataFrame = pd.read_csv(io.BytesIO(text), **options)
    return table


def iso_dates(dates: Iterable[Any], name: str) -> list[str]:
    listed = [dates] if isinstance(dates, str) else list(dates)
    if any(isinstance(date, int | float | np.number) for date in listed):
        raise TypeError(f"{name} must be dates, not numbers")
    return [pd.Timestamp(date).date().isoformat() for date in listed]
