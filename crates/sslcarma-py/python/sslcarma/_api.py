"""The public names."""

from ._backtest import Backtest, Panel, backtest
from ._book import Book, Risk, risk
from ._compare import Comparison, compare
from ._density import LogDensity
from ._evaluate import Evaluation, evaluate
from ._fit import Bootstrap, Diagnostics, Fit, fit
from ._forecast import Forecast, Forecaster, forecast
from ._jumps import Jumps, jumps
from ._many import Fits
from ._model import Filtered, Model
from ._posterior import Posterior
from ._prices import PriceOptions, rv
from ._report import Analysis, analyze
from ._result import DataWarning
from ._series import RealizedSeries
from ._study import Study, montecarlo
from ._symbols import BySymbol

__all__ = [
    "Analysis",
    "Backtest",
    "Book",
    "Bootstrap",
    "BySymbol",
    "Comparison",
    "DataWarning",
    "Diagnostics",
    "Evaluation",
    "Filtered",
    "Fit",
    "Fits",
    "Forecast",
    "Forecaster",
    "Jumps",
    "LogDensity",
    "Model",
    "Panel",
    "Posterior",
    "PriceOptions",
    "RealizedSeries",
    "Risk",
    "Study",
    "analyze",
    "backtest",
    "compare",
    "evaluate",
    "fit",
    "forecast",
    "jumps",
    "montecarlo",
    "risk",
    "rv",
]
