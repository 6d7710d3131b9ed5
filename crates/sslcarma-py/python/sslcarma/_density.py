"""The log-likelihood of a fit, for an optimiser or a sampler of your own."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array
from ._model import Model
from ._result import Data, Summarized


class LogDensity(Summarized):
    """The result of `Fit.log_density`: the log-likelihood as a function of a point in a box.

    Every point in the box is a stable model, unless a coefficient is held. No prior and no Jacobian is added.
    """

    def __init__(self, values: Array, parts: Data) -> None:
        self._arguments = values, parts
        self._native = native = _native.LogDensity(values, parts)
        self.start: Array = np.array(native.start())
        """A guess from the data."""
        self.bounds: list[tuple[float, float]] = native.bounds()
        """(low, high) for each coordinate."""
        self.dimension: int = len(self.bounds)
        self._text = f"A log-likelihood of {self.dimension} coordinates"

    def __reduce__(self) -> tuple[type["LogDensity"], tuple[Array, Data]]:
        return LogDensity, self._arguments

    def value(self, point: ArrayLike) -> float:
        """The log-likelihood."""
        return self.value_and_gradient(point)[0]

    def value_and_gradient(self, point: ArrayLike) -> tuple[float, Array]:
        """The log-likelihood and its exact gradient."""
        return self._native.value_and_gradient(_listed(point))

    def scores(self, point: ArrayLike) -> Array:
        """The gradient of each value's term, a row to a value."""
        return self._native.scores(_listed(point))

    def parameters(self, point: ArrayLike) -> "pd.Series[float]":
        """The parameters, under the names of `Fit.estimates`."""
        return pd.Series(dict(self._native.parameters(_listed(point))), dtype=float)

    def model(self, point: ArrayLike) -> Model:
        """The model at a point."""
        return Model._of(_native.Model(self._native.model(_listed(point))))


def _listed(point: ArrayLike) -> list[float]:
    return [float(x) for x in np.ravel(point)]
