"""The peers' CARMA likelihoods, each computed from the model file's numbers alone."""

from collections.abc import Callable
from dataclasses import dataclass

import celerite2
import numpy as np
from numpy.typing import NDArray
from scipy.linalg import expm, solve_continuous_lyapunov
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

Array = NDArray[np.float64]

# E J and E J^2 for exponential jumps with rate 0.25.
KAPPA, BETA = 4.0, 32.0


@dataclass(frozen=True)
class Model:
    """A model at step 1, whose pieces have whole lengths."""

    ar: tuple[float, ...]
    ma: tuple[float, ...]
    lengths: tuple[int, ...]
    rates: tuple[float, ...]

    def file(self) -> dict[str, object]:
        driver = {"lengths": self.lengths, "rates": self.rates, "jumps": {"law": "exponential", "rate": 1 / KAPPA}}
        return {"format": 1, "ar": self.ar, "ma": self.ma, "step": 1, "driver": driver}


def kernel(ar: Array, ma: Array, *, rate: float = 1, deviation: float | None = None) -> celerite2.terms.Term:
    """The autocovariance of a(z) and b(z), given the driver's variance `rate` or the process's `deviation`."""
    roots = np.roots(ar).astype(complex)
    above, below = np.polyval(ma, roots) * np.polyval(ma, -roots), np.polyval(np.polyder(ar), roots)
    weights = rate * above / (below * np.polyval(ar, -roots))
    if deviation is not None:
        weights *= deviation**2 / weights.sum().real
    terms = []
    for root, weight in zip(roots, weights, strict=True):
        if root.imag == 0:
            terms.append(celerite2.terms.RealTerm(a=weight.real, c=-root.real))
        elif root.imag > 0:
            terms.append(celerite2.terms.ComplexTerm(a=2 * weight.real, b=-2 * weight.imag, c=-root.real, d=root.imag))
    return celerite2.terms.TermSum(*terms)


def process_of(model: Model) -> celerite2.GaussianProcess:
    """It handles one piece only."""
    (length,), (rate,) = model.lengths, model.rates
    a, b = np.array([1, *model.ar]), np.array([1, *model.ma[::-1]])
    mean = KAPPA * rate / length * b[-1] / a[-1]
    return celerite2.GaussianProcess(kernel(a, b, rate=BETA * rate / length), mean=mean)


def with_celerite2(model: Model, values: Array) -> Callable[[], float]:
    """Dropping the gaps and finding the kernel's terms are left out of its time."""
    process = process_of(model)
    present = np.flatnonzero(~np.isnan(values))
    times, kept = present.astype(float), values[present]

    def evaluate() -> float:
        process.compute(times, check_sorted=False)
        return float(process.log_likelihood(kept))

    return evaluate


def with_statsmodels(model: Model, values: Array) -> Callable[[], float]:
    """Its bare Kalman filter, with a time-varying state covariance. Building the matrices is left out of its time."""
    p = len(model.ar)
    companion, unit = np.eye(p, k=1), np.eye(p)[-1]
    companion[-1] = -np.array(model.ar[::-1])
    loading = np.array([*model.ma, 1] + [0] * p, dtype=float)[:p]
    transition = expm(companion)
    whole = solve_continuous_lyapunov(companion, -np.outer(unit, unit))
    shock = whole - transition @ whole @ transition.T
    shift = np.linalg.solve(companion, (transition - np.eye(p)) @ unit)
    intensities = np.repeat(np.divide(model.rates, model.lengths), model.lengths)

    # A hundred periods bring the moments to their periodic regime; one more step reaches the first value.
    mean, covariance = np.zeros(p), np.zeros((p, p))
    for intensity in np.resize(intensities, 100 * len(intensities) + 1):
        mean = transition @ mean + KAPPA * intensity * shift
        covariance = transition @ covariance @ transition.T + BETA * intensity * shock
    entering = np.resize(np.roll(intensities, -1), len(values))

    kalman = KalmanFilter(k_endog=1, k_states=p)
    kalman.bind(values[:, None].copy())
    kalman["design"], kalman["transition"], kalman["selection"] = loading[None], transition, np.eye(p)
    kalman["state_intercept"] = KAPPA * shift[:, None] * entering
    kalman["state_cov"] = BETA * shock[:, :, None] * entering
    kalman.initialize_known(mean, covariance)
    return lambda: float(kalman.loglike())
