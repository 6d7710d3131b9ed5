"""The posterior of a fit."""

import importlib
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array
from ._model import Model
from ._result import Result


class Posterior(Result):
    """Draws from the posterior of a fit's parameters. Its warnings are among the fit's."""

    @property
    def frame(self) -> pd.DataFrame:
        """A row for each parameter: `median`, the 95% interval `low` and `high`, `r_hat` and `ess`."""
        return pd.DataFrame(self._data["parameters"]).set_index("name").drop(columns="draws")

    @property
    def arrays(self) -> dict[str, Array]:
        """The draws of each parameter, with a row for each chain."""
        return {row["name"]: np.reshape(row["draws"], (self._data["chains"], -1)) for row in self._data["parameters"]}

    @property
    def draws(self) -> pd.DataFrame:
        """A row for each draw, under its `chain` and `draw`."""
        places = [range(self._data["chains"]), range(self._data["draws"])]
        index = pd.MultiIndex.from_product(places, names=["chain", "draw"])
        return pd.DataFrame({row["name"]: row["draws"] for row in self._data["parameters"]}, index=index)

    @property
    def divergences(self) -> int:
        """The number of draws whose trajectory diverged."""
        return int(sum(self._data["diverging"]))

    @cached_property
    def models(self) -> list[Model]:
        """The models of up to 200 evenly spaced draws."""
        return [Model._of(_native.Model(model)) for model in self._data["models"]]

    def spectrum(self, frequencies: ArrayLike, level: float = 0.95) -> pd.DataFrame:
        """The spectral density's `median`, `low` and `high`, at frequencies in cycles per unit of time."""
        if not 0 < level < 1:
            raise ValueError(f"the level is {level}, but it must lie between 0 and 1")
        index = pd.Index(np.asarray(frequencies, dtype=float).ravel(), name="frequency")
        curves = _native.posterior_spectrum(self._data, index.tolist(), [0.5, (1 - level) / 2, (1 + level) / 2])
        return pd.DataFrame(dict(zip(("median", "low", "high"), curves, strict=True)), index=index)

    def to_arviz(self) -> Any:
        """The draws and their divergences, as the installed ArviZ holds them."""
        arviz = importlib.import_module("arviz")
        diverging = np.reshape(self._data["diverging"], (self._data["chains"], -1))
        groups = {"posterior": self.arrays, "sample_stats": {"diverging": diverging}}
        # From version 1 on, ArviZ takes the groups as one mapping.
        return arviz.from_dict(**groups) if arviz.__version__.startswith("0.") else arviz.from_dict(groups)
