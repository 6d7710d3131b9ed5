"""Semi-Lévy CARMA processes and intraday volatility forecasts.

From prices: `rv`, `jumps`, `forecast`, `backtest`, `compare`, `analyze` and `risk`. For the process itself: `Model`,
`fit`, `evaluate` and `montecarlo`. Names, defaults and numbers are those of the `sslcarma` command.

>>> import sslcarma
>>> values = sslcarma.Model.paper().simulate(periods=200, seed=1)
>>> sslcarma.fit(values, lengths=(10, 2, 1), method="pathwise").estimates["a2"].round(6).item()
0.5
"""

import importlib as _importlib
import typing as _typing

from ._native import VERSION as _VERSION

__version__ = _VERSION

# The names load on first use, so that the command starts without waiting for pandas.
if _typing.TYPE_CHECKING:
    from ._api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            api = _importlib.import_module("._api", __name__)
            if name in ("__all__", *api.__all__):
                return globals().setdefault(name, getattr(api, name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*{*globals(), *__getattr__("__all__")}]
