"""The paper's in-sample comparison."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import numbers
from ._model import Model
from ._result import Result, Shown, warn
from ._values import Values, ValuesLike, placed

MODELS = ("sslcarma", "carma")
ERRORS = ("mae", "sse", "non_positive")


class Comparison(Result):
    """The result of `compare`."""

    frame: pd.DataFrame
    """The `mae`, `sse` and share of `non_positive` predictions of `sslcarma` and `carma`, in the units of RV."""
    predictions: pd.DataFrame
    """Each value, deseasonalised too, and its one-step prediction by each model."""
    models: dict[str, Model]
    """The fitted models. That of `carma` is of the deseasonalised values."""

    def __init__(self, shown: Shown, values: Values) -> None:
        full, text = shown
        data = {key: full[key] for key in ("observations", "slots", "lengths")}
        super().__init__((data | {name: {key: full[name][key] for key in (*ERRORS, "fit")} for name in MODELS}, text))
        self.frame = pd.DataFrame({key: {name: full[name][key] for name in MODELS} for key in ERRORS})
        self.models = {name: Model._of(_native.Model(full[name]["fit"]["model"])) for name in MODELS}
        columns = {"rv": full["values"], "deseasonalised": full["deseasonalised"]}
        columns |= {name: full[name]["predictions"] for name in MODELS}
        rows = {name: np.array(column, dtype=float)[values.leading :] for name, column in columns.items()}
        self.predictions = pd.DataFrame(rows, index=values.index)
        self.warnings = warn(f"{name}: {warning}" for name in MODELS for warning in full[name]["fit"]["warnings"])


def compare(
    values: ValuesLike,
    lengths: ArrayLike | None = None,
    order: tuple[int, int] | None = None,
    *,
    threads: int | None = None,
) -> Comparison:
    """Fits an SSLCARMA, and a CARMA to deseasonalised values, by least squares, and measures both in sample.

    In-sample errors flatter a model: use `backtest` to choose one for forecasting.

    Args:
        values: Realized variances, in any form that `fit` takes.
        lengths: The lengths of the pieces, in slots that add up to a day. By default they are as 10 : 2 : 1.
        order: By default (2, 1).
        threads: By default one for each core.
    """
    given, pieces = placed(values), numbers(lengths, "lengths")
    if given.period is None and not pieces:
        raise ValueError("the values do not show how many slots a day has; give lengths, such as (10, 2, 1)")
    slots = given.period or int(np.clip(np.nan_to_num(np.round(np.sum(pieces or []))), 1, 2**31))
    settings = {"slots": slots, "lengths": pieces, "order": order, "threads": threads}
    return Comparison(_native.compare(given.array, settings), given)
